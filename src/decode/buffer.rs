//! Buffers.

use ash::vk;

use super::{Given, chain};
use crate::model::{Buffer, BufferTraits};
use crate::registry::BufferUsage;

pub fn request(info: Given<vk::BufferCreateInfo>) -> Buffer {
    let has_unknown = chain::of(info).any(|link| link.kind().could_be_newer());
    let usage = match chain::of(info).find_map(|link| link.get::<vk::BufferUsageFlags2CreateInfoKHR>()) {
        _ if has_unknown => BufferUsage::KNOWN,
        Some(wider) => BufferUsage(wider.usage.as_raw()),
        None => BufferUsage(info.usage.as_raw().into()),
    };
    let traits = BufferTraits::default()
        .with(BufferTraits::SPARSE, info.flags.contains(vk::BufferCreateFlags::SPARSE_BINDING))
        .with(BufferTraits::MAY_BE_BOUND, has_unknown);
    Buffer { size: info.size, usage, traits, ..Buffer::default() }
}
