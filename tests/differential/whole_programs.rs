//! Whole programs, compared by the images that each layer finds in a wrong layout.

use ash::vk::DebugUtilsMessageSeverityFlagsEXT as Severity;

use crate::layout_programs::{Abilities, Command, Image, Kind, Program, Stage, device};
use crate::pair::{Both, Vuids};
use crate::random::{Choose, Rng, seed};
use crate::support::{Backend, Layer};
use crate::tally::{Allowances, Only, Settled, Tally};

const DEVICES: usize = 12;
const PROGRAMS_PER_DEVICE: usize = 50;

static ALLOWANCES: Allowances<Program> = Allowances {
    our_premises: &[],
    khronos_premises: &[],
    settled: &[
        Settled {
            name: "Two names for a depth or stencil layout in a secondary command buffer",
            only: Only::Khronos,
            ids: &["DepthStencil"],
            decides_validity: true,
            when: |program| has_in_secondary(program, Image::DepthStencil),
        },
        Settled {
            name: "Several barriers for one image in a call",
            only: Only::Ours,
            ids: &["Array", "DepthStencil", "Volume", "Multisampled"],
            decides_validity: true,
            when: |program| program.wrong_uses().iter().all(|(command, _)| is_several_barriers(command)),
        },
        Settled {
            name: "A resolve's layouts at the submit",
            only: Only::Ours,
            ids: &["Single", "Array", "Multisampled"],
            decides_validity: true,
            when: |program| program.wrong_uses().iter().all(|(command, _)| command.kind == Kind::Resolve),
        },
    ],
};

fn is_several_barriers(command: &Command) -> bool {
    matches!(command.kind, Kind::Barrier | Kind::Barrier2) && command.parts.len() > 1
}

fn has_in_secondary(program: &Program, image: Image) -> bool {
    let secondaries = program.buffers.iter().flat_map(|buffer| &buffer.stretches).filter(|one| one.is_secondary);
    secondaries.flat_map(|one| &one.commands).flat_map(|command| &command.parts).any(|part| part.range.image == image)
}

/// The layers file one wrong layout under different rules, so each is named after its image.
fn verdict(stage: &Stage, program: &Program) -> Vuids {
    let own_rules = program.commands().flat_map(|command| command.kind.rules());
    let rules: Vec<_> = own_rules.chain(&["09600", "00344", "vkCmdExecuteCommands-commandBuffer-00001"]).collect();
    let errors = stage.play(program).into_iter().filter(|(_, message)| message.severity == Severity::ERROR);
    let name = errors.map(|(image, message)| match image {
        Some(image) if rules.iter().any(|rule| message.vuid.ends_with(*rule)) => format!("layout-of-{image:?}"),
        _ => message.vuid,
    });
    name.collect()
}

fn compare(backend: Backend) {
    let abilities = Abilities { queues: 1, has_planes: false, has_slices: false };
    let (mut random, mut tally) = (Rng::with_seed(seed()), Tally::new(&ALLOWANCES));
    for _ in 0..DEVICES {
        let layers = Both { ours: Layer::Ours, khronos: Layer::Khronos };
        let stages = layers.map(|&layer| Stage::new(device(backend, abilities).layers(&[layer])));
        for _ in 0..PROGRAMS_PER_DEVICE {
            let mut program = Program::valid(abilities, &mut random);
            if random.percent(60) {
                program.plant_mistake(&mut random);
            }
            let verdicts = stages.map(|stage| verdict(stage, &program));
            let by_table = program.wrong_uses().into_iter().map(|(_, image)| format!("layout-of-{image:?}"));
            assert_eq!(verdicts.ours, by_table.collect(), "{program:?}");
            tally.add(&program, &verdicts);
        }
    }
    tally.conclude(DEVICES * PROGRAMS_PER_DEVICE, abilities.images().len());
}

#[test]
fn on_lavapipe() {
    compare(Backend::Lavapipe);
}

#[test]
fn on_lavapipe_25() {
    compare(Backend::Lavapipe25);
}

#[test]
fn on_swiftshader() {
    compare(Backend::SwiftShader);
}
