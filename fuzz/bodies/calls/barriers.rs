//! Image barriers by each command that takes them, and host transitions.

use ash::vk;

use super::{Device, Input, Objects};
use crate::support::BarrierCommand as Command;

fn family(input: &mut Input) -> u32 {
    let reserved = [vk::QUEUE_FAMILY_IGNORED, 0, vk::QUEUE_FAMILY_EXTERNAL, vk::QUEUE_FAMILY_FOREIGN_EXT];
    input.among(&reserved.map(u32::cast_signed)).cast_unsigned()
}

/// Usually `GENERAL`, which the other uses name.
fn layout(input: &mut Input) -> vk::ImageLayout {
    let rarer = [1_000_241_003, 1_000_232_000, 1_000_024_000, 1_000_620_000];
    if input.byte() < 192 { input.layout() } else { vk::ImageLayout::from_raw(input.among(&rarer)) }
}

fn barrier(input: &mut Input, objects: &Objects) -> vk::ImageMemoryBarrier<'static> {
    vk::ImageMemoryBarrier {
        image: input.handle(&objects.images),
        old_layout: if input.byte() == 0 { vk::ImageLayout::UNDEFINED } else { layout(input) },
        new_layout: layout(input),
        src_queue_family_index: family(input),
        dst_queue_family_index: family(input),
        subresource_range: input.range(),
        ..Default::default()
    }
}

pub fn barriers(device: &Device, input: &mut Input, objects: &mut Objects) {
    let command = input.pick(&Command::ALL[..Command::ALL.len() - usize::from(!device.profile.has_extensions())]);
    let barriers: Vec<_> = (0..(input.byte() % 4 + 1) % 4).map(|_| barrier(input, objects)).collect();
    command.call(&device.rig, device.commands, vk::Event::null(), &barriers);
}
