//! Runs of binds and pushes through layouts that are nearly compatible, and a dispatch that reads one set.

use std::ops::Range;

use super::{device, pair};
use crate::random::{Choose, Rng};
use crate::support::Backend;
use crate::support::set_binds::{Layout, Set, SetStock};
use crate::tally::{Allowances, Only, Premise, Settled, Tally};

const FAMILIES: usize = 20;
const DISPATCHES_PER_FAMILY: usize = 450;
const SETS: usize = 3;
const KINDS: &[Set] = {
    use Set::*;
    &[Plain, Plain, Wide, WideReversed, Array, ComputeOnly, ImmutableNearest, ImmutableLinear]
};

#[derive(Debug)]
struct Case {
    binds: Vec<(Layout, Range<usize>)>,
    layout: Layout,
    set: usize,
}

const ALLOWANCES: Allowances<Case> = Allowances { our_premises: &[], khronos_premises: &[], settled: &[] };

/// A layout, and others that each differ from it in one way.
fn family(can_push: bool, random: &mut Rng) -> Vec<Layout> {
    let mut first = Layout::of(&[(); SETS].map(|()| random.pick(KINDS)));
    (first.push_constant_bytes, first.is_independent) = (random.pick(&[0, 16]), random.percent(30));
    if can_push && random.percent(30) {
        first.sets[random.usize(..SETS)] = Set::Pushed;
    }
    let mut all = vec![first; 5];
    for layout in &mut all[1..] {
        match random.u8(..8) {
            0 => layout.push_constant_bytes += 4,
            1 => layout.is_independent = !layout.is_independent,
            2 => _ = layout.sets.pop(),
            3 | 4 if layout.is_independent => layout.sets[random.usize(..SETS)] = Set::Null,
            _ => layout.sets[random.usize(..SETS)] = random.pick(KINDS),
        }
    }
    all
}

fn case(family: &[Layout], random: &mut Rng) -> Case {
    let mut binds =
        Vec::from_iter((0..SETS).filter(|_| random.percent(90)).map(|set| (family[0].clone(), set..set + 1)));
    random.shuffle(&mut binds);
    for _ in 0..random.usize(..4) {
        let layout = family[random.usize(..family.len())].clone();
        let first = random.usize(..layout.sets.len());
        let end = random.usize(first + 1..=layout.sets.len());
        let end = if layout.sets[first..end].contains(&Set::Pushed) { first + 1 } else { end };
        binds.insert(random.usize(binds.len() / 2..=binds.len()), (layout, first..end));
    }
    let layout = &family[if random.percent(70) { 0 } else { random.usize(..family.len()) }];
    // Only a library's layout may leave sets out.
    let layout = if layout.sets.contains(&Set::Null) { &family[0] } else { layout };
    Case { binds, layout: layout.clone(), set: random.usize(..layout.sets.len()) }
}

fn compare(backend: Backend, random: &mut Rng) {
    let can_push = backend != Backend::SwiftShader;
    let pair = pair(device(backend).extensions(can_push.then_some("VK_KHR_push_descriptor").as_slice()));
    let (stocks, buffers) = (pair.map(SetStock::new), pair.map(|rig| rig.recording()));
    let mut tally = Tally::new(&ALLOWANCES);
    for _ in 0..FAMILIES {
        let family = family(can_push, random);
        for _ in 0..DISPATCHES_PER_FAMILY {
            let case = case(&family, random);
            stocks.zip(&buffers).map(|&(stock, &buffer)| {
                case.binds.iter().for_each(|(layout, numbers)| stock.bind(buffer, layout, numbers.clone()));
                stock.bind_reader(buffer, &case.layout, case.set as u32);
            });
            pair.assert_silent(&case);
            pair.zip(&buffers).map(|&(rig, &buffer)| super::dispatch_and_restart(rig, buffer));
            tally.add(&case, &pair.verdicts());
        }
    }
    tally.conclude(FAMILIES * DISPATCHES_PER_FAMILY, 1);
}

super::on_each_driver!();
