//! Random programs on several queues report just what a table with one cell for each subresource finds wrong.

use ash::vk::{ImageAspectFlags as Aspect, ImageLayout as Layout};

use crate::for_seeds;
use crate::layout_programs::*;
use crate::support::Backend;

const DEVICES: u64 = 30;
const PROGRAMS_PER_DEVICE: usize = 50;

fn for_programs(mut case: impl FnMut(&Stage, Program, &mut fastrand::Rng)) {
    for_seeds(DEVICES, |random| {
        let abilities = Abilities { queues: 3, has_planes: true, has_slices: random.bool() };
        let stage = Stage::new(device(Backend::Fake, abilities));
        (0..PROGRAMS_PER_DEVICE).for_each(|_| case(&stage, Program::valid(abilities, random), random));
    });
}

#[test]
fn valid_programs_report_nothing() {
    let (mut waits_before_signals, mut resubmissions) = (0, 0);
    for_programs(|stage, program, _| {
        assert!(program.wrong_uses().is_empty(), "the generator is wrong: {program:?}");
        let reports = stage.play(&program);
        assert!(reports.is_empty(), "{}\n{program:?}", reports[0].1.text);
        let turn = |batch| program.submission_order.iter().position(|&submitted| submitted == batch);
        let mut batches = program.batches.iter().enumerate();
        waits_before_signals +=
            usize::from(batches.any(|(own, batch)| batch.after.iter().any(|&other| turn(other) > turn(own))));
        let submitted: usize = program.batches.iter().map(|batch| batch.buffers.len()).sum();
        resubmissions += usize::from(submitted > program.buffers.len());
    });
    assert!(waits_before_signals > 200 && resubmissions > 200, "{waits_before_signals}, {resubmissions}");
}

#[test]
fn one_mistake_is_reported_once() {
    let (mut wrong_names, mut missing_barriers) = (0, 0);
    for_programs(|stage, mut program, random| {
        program.plant_mistake(random);
        let (wrong, reports) = (program.wrong_uses(), stage.play(&program));
        let texts = Vec::from_iter(reports.iter().map(|(_, message)| message.text.as_str())).join("\n");
        let expected = match program.mistake {
            _ if wrong.is_empty() => 0..=0,
            // A range that several commands have left may be found wrong once for each of them.
            Some(Mistake::MissingBarrier { movers, .. }) => {
                missing_barriers += 1;
                1..=movers
            }
            _ => {
                wrong_names += 1;
                1..=1
            }
        };
        assert!(expected.contains(&reports.len()), "expected {expected:?} of {wrong:?}:\n{texts}\n{program:?}");
        for (image, message) in &reports {
            let mut rules =
                wrong.iter().filter(|(_, own)| Some(*own) == *image).flat_map(|(command, _)| command.kind.rules());
            assert!(rules.any(|rule| message.vuid.ends_with(rule)), "not one of {wrong:?}:\n{texts}\n{program:?}");
        }
    });
    assert!(wrong_names > 500 && missing_barriers > 100, "{wrong_names}, {missing_barriers}");
}

#[test]
fn a_clear_of_a_3d_image_needs_every_slice() {
    let abilities = Abilities { queues: 1, has_planes: false, has_slices: true };
    let slices = |layers| Range { image: Image::Volume, aspects: Aspect::COLOR, mips: 0..1, layers };
    let command =
        |kind, layers, needs, leaves| Command { kind, parts: vec![Part { range: slices(layers), needs, leaves }] };
    for (moved, findings) in [(0..3, 1), (0..4, 0)] {
        let commands = vec![
            command(Kind::Barrier, moved, Layout::UNDEFINED, Some(Layout::GENERAL)),
            command(Kind::Clear, 0..4, Layout::GENERAL, None),
        ];
        let program = Program {
            abilities,
            buffers: vec![Buffer { queue: 0, stretches: vec![Stretch { is_secondary: false, commands }] }],
            batches: vec![Batch { queue: 0, buffers: vec![0], after: Vec::new(), waits_for_host: false }],
            recording_order: vec![0],
            submission_order: vec![0],
            mistake: None,
        };
        assert_eq!(Stage::new(device(Backend::Fake, abilities)).play(&program).len(), findings);
    }
}
