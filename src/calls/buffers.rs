//! Buffers, which are recorded for the rules of transfers and not checked themselves.

use ash::vk::{self, Handle};

use super::{Call, Needed, Record, on_success};
use crate::decode::{self, Given, Output, Returned};
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::By(Checks::TRANSFERS);

/// Hooks vkCreateBuffer.
pub fn create(
    call: &Call,
    create_info: Option<Given<vk::BufferCreateInfo>>,
    buffer: Output<vk::Buffer>,
) -> impl Record {
    move |returned| match (buffer.created(returned), create_info) {
        (Some(handle), Some(info)) => {
            call.state.buffers.insert_at(handle, decode::buffer::request(info), call.origin());
        }
        (Some(_), None) => call.state.mark_incomplete(),
        (None, _) => {}
    }
}

/// Hooks vkDestroyBuffer.
pub fn destroy(call: &Call, buffer: vk::Buffer) {
    call.state.buffers.remove_at(buffer.as_raw(), call.origin());
}

/// Hooks vkBindBufferMemory.
pub fn bind(call: &Call, buffer: vk::Buffer, memory: vk::DeviceMemory, memory_offset: u64) -> impl Record {
    on_success(move || call.state.bind_buffer(buffer.as_raw(), memory.as_raw(), memory_offset))
}

/// Hooks vkBindBufferMemory2.
pub fn bind_several(call: &Call, bind_infos: Given<[vk::BindBufferMemoryInfo]>) -> impl Record {
    // Where one of several binds fails, any of the others may have been made.
    move |returned: Returned| {
        for info in bind_infos.iter() {
            if returned.is_success() {
                call.state.bind_buffer(info.buffer.as_raw(), info.memory.as_raw(), info.memory_offset);
            } else if bind_infos.len() > 1 {
                call.state.bind_buffer(info.buffer.as_raw(), 0, 0);
            }
        }
    }
}
