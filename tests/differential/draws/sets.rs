//! Runs of binds and pushes through layouts that are nearly compatible, and a draw or dispatch that reads one set.

use std::ops::Range;

use ash::vk::{self, PipelineBindPoint as Point};

use super::{device, dispatch_and_restart, pair, restart};
use crate::random::{Choose, Rng};
use crate::support::set_binds::{Layout, Set, SetStock};
use crate::support::{AREA, Backend, Rig};
use crate::tally::{Allowances, Only, Settled, Tally};

const FAMILIES: usize = 20;
const CASES_PER_FAMILY: usize = 450;
const SETS: usize = 3;
const KINDS: &[Set] = {
    use Set::*;
    &[Plain, Plain, Wide, WideReversed, Array, FewerStages, ImmutableNearest, ImmutableLinear]
};

#[derive(Debug)]
struct Case {
    binds: Vec<(Layout, Range<usize>)>,
    layout: Layout,
    set: usize,
}

impl Case {
    /// The binds after the last one of the set that is read, by their places.
    fn later_binds(&self) -> Range<usize> {
        let last = self.binds.iter().rposition(|(_, numbers)| numbers.contains(&self.set));
        last.map_or(0..0, |last| last + 1..self.binds.len())
    }

    fn fills_a_gap_below(&self) -> bool {
        self.later_binds().any(|place| {
            let (layout, numbers) = &self.binds[place];
            let was_bound = |number| self.binds[..place].iter().any(|(_, earlier)| earlier.contains(&number));
            *layout != self.layout && numbers.start < self.set && !numbers.clone().all(was_bound)
        })
    }

    fn mixes_independent_sets(&self) -> bool {
        let differs = |(layout, _): &(Layout, _)| layout.is_independent && layout.sets != self.layout.sets;
        self.binds.iter().any(differs)
    }

    /// The set was pushed and the shader's is not, or the other way round.
    fn differs_in_pushing(&self) -> bool {
        let is_pushed = |layout: &Layout| layout.sets.get(self.set) == Some(&Set::Pushed);
        self.layout.is_independent && self.binds.iter().any(|(layout, _)| is_pushed(layout) != is_pushed(&self.layout))
    }
}

const fn only_khronos(name: &'static str, when: fn(&Case) -> bool) -> Settled<Case> {
    Settled { name, only: Only::Khronos, ids: &["08600"], decides_validity: true, when }
}

const ALLOWANCES: Allowances<Case> = Allowances {
    our_premises: &[],
    khronos_premises: &[],
    settled: &[
        only_khronos("A bind that replaces no set", Case::fills_a_gap_below),
        only_khronos("Independent sets", Case::mixes_independent_sets),
        Settled { only: Only::Ours, ..only_khronos("Independent sets", Case::differs_in_pushing) },
    ],
};

/// A layout, and others that each differ from it in one way.
fn family(point: Point, can_push: bool, random: &mut Rng) -> Vec<Layout> {
    let is_graphics = point == Point::GRAPHICS;
    let mut first = Layout::of(&[(); SETS].map(|()| random.pick(KINDS)));
    (first.push_constant_bytes, first.is_independent) = (random.pick(&[0, 16]), is_graphics && random.percent(60));
    if can_push && random.percent(30) {
        first.sets[random.usize(..SETS)] = Set::Pushed;
    }
    let mut all = vec![first; 5];
    for layout in &mut all[1..] {
        match random.u8(..8) {
            0 => layout.push_constant_bytes += 4,
            1 if is_graphics => layout.is_independent = !layout.is_independent,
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

fn draw_and_restart(rig: &Rig, buffer: vk::CommandBuffer) {
    // SAFETY: the buffer is recording, and is never submitted.
    unsafe {
        rig.device.cmd_begin_rendering(buffer, &vk::RenderingInfo::default().render_area(AREA).layer_count(1));
        rig.device.cmd_draw(buffer, 3, 1, 0, 0);
    }
    restart(rig, buffer);
}

fn compare(backend: Backend, random: &mut Rng) {
    let can_push = backend != Backend::SwiftShader;
    let pair = pair(device(backend).extensions(can_push.then_some("VK_KHR_push_descriptor").as_slice()));
    let (stocks, buffers) = (
        [Point::GRAPHICS, Point::COMPUTE].map(|point| pair.map(|rig| SetStock::at(rig, point))),
        pair.map(|rig| rig.recording()),
    );
    let mut tally = Tally::new(&ALLOWANCES);
    for stocks in stocks.iter().cycle().take(FAMILIES) {
        let point = stocks.ours.point;
        let family = family(point, can_push, random);
        for _ in 0..CASES_PER_FAMILY {
            let case = case(&family, random);
            stocks.zip(&buffers).map(|&(stock, &buffer)| {
                case.binds.iter().for_each(|(layout, numbers)| stock.bind(buffer, layout, numbers.clone()));
                stock.bind_reader(buffer, &case.layout, case.set as u32);
            });
            pair.assert_silent(&case);
            pair.zip(&buffers).map(|&(rig, &buffer)| match point {
                Point::COMPUTE => dispatch_and_restart(rig, buffer),
                _ => draw_and_restart(rig, buffer),
            });
            tally.add(&case, &pair.verdicts());
        }
    }
    tally.conclude(FAMILIES * CASES_PER_FAMILY, 2);
}

super::on_each_driver!();
