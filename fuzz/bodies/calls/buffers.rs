//! Buffers, from their creation to their end.

use ash::vk::{self, StructureType as S};

use super::chain::chain;
use super::{Device, Input, Objects};

const USAGE: u32 = vk::BufferUsageFlags::TRANSFER_SRC.as_raw() | vk::BufferUsageFlags::TRANSFER_DST.as_raw();

pub fn buffer(device: &Device, input: &mut Input, objects: &mut Objects) {
    let info = vk::BufferCreateInfo {
        p_next: chain(
            input,
            objects,
            &[S::BUFFER_USAGE_FLAGS_2_CREATE_INFO_KHR, S::EXTERNAL_MEMORY_BUFFER_CREATE_INFO],
        ),
        flags: vk::BufferCreateFlags::from_raw(input.word(0)),
        size: input.wide(1 << 16),
        usage: vk::BufferUsageFlags::from_raw(input.word(USAGE)),
        ..Default::default()
    };
    // SAFETY: the input keeps what the info points to.
    objects.buffers.extend(unsafe { device.rig.device.create_buffer(&info, None) });
}

pub fn bind(device: &Device, input: &mut Input, objects: &mut Objects) {
    let (device, one_alone) = (&device.rig.device, input.byte() >= 128);
    let one = |input: &mut Input| vk::BindBufferMemoryInfo {
        p_next: chain(input, objects, &[S::BIND_MEMORY_STATUS_KHR]),
        buffer: input.handle(&objects.buffers),
        memory: input.handle(&objects.memory),
        memory_offset: input.wide(1 << 19),
        ..Default::default()
    };
    // SAFETY: the input keeps what the infos point to.
    unsafe {
        if one_alone {
            let info = one(input);
            _ = device.bind_buffer_memory(info.buffer, info.memory, info.memory_offset);
        } else {
            let (count, infos) = input.array(one);
            _ = (device.fp_v1_1().bind_buffer_memory2)(device.handle(), count, infos);
        }
    }
}

/// The handle stays among the objects, so later steps use it after its end.
pub fn destroy(device: &Device, input: &mut Input, objects: &mut Objects) {
    if input.byte() % 8 == 1 {
        // SAFETY: the fake takes any handle.
        unsafe { device.rig.device.destroy_buffer(input.handle(&objects.buffers), None) }
    }
}
