//! Applies a help to a [`Trial`]. A member must be one that the command has, under its C name.

use super::*;
use crate::help::{Edit, Repairable, enable, number};
use crate::support::Message;

impl Repairable for Trial {
    fn apply(&mut self, edit: &Edit, finding: &Message) -> Option<()> {
        match edit {
            Edit::Enable(what) => {
                let device = enable(self.device.clone(), what)?;
                *self = self.device(|_| device);
            }
            Edit::Set { member, value } => {
                let value = number(value).or_else(|| Some(value.parse::<i64>().ok()? as u64))?;
                let word = value as u32;
                (self.set_in_call(member, value))
                    .or_else(|| set_in_range(self.transfer.ranges.get_mut(index(finding, "pRanges[")?)?, member, word))
                    .or_else(|| self.set_in_region(index(finding, "pRegions[")?, member, value))?
            }
            Edit::Add { bits, .. } if bits.starts_with("VK_BUFFER_USAGE_") => {
                self.buffer.usage |= vk::BufferUsageFlags::from_raw(number(bits)? as u32)
            }
            Edit::Add { to, .. } => {
                let side = self.side_named(to).unwrap_or(self.side);
                self.images[side as usize].apply(edit, finding)?
            }
            Edit::Remove { .. } | Edit::Barrier { .. } => return None,
        }
        Some(())
    }
}

/// The element of an array that the finding is about.
fn index(finding: &Message, array: &str) -> Option<usize> {
    finding.text.split_once(array)?.1.split_once(']')?.0.parse().ok()
}

fn set_in_range(range: &mut vk::ImageSubresourceRange, member: &str, value: u32) -> Option<()> {
    match member {
        "aspectMask" => range.aspect_mask = Aspect::from_raw(value),
        "baseMipLevel" => range.base_mip_level = value,
        "levelCount" => range.level_count = value,
        "baseArrayLayer" => range.base_array_layer = value,
        "layerCount" => range.layer_count = value,
        _ => return None,
    }
    Some(())
}

fn set_in_place(place: &mut Place, is_blit: bool, member: &str, value: u32) -> Option<()> {
    let (outer, inner) = member.split_once('.')?;
    let point = match (outer, is_blit) {
        ("Offset", false) | ("Offsets[0]", true) => &mut place.offset,
        ("Offsets[1]", true) => &mut place.corner,
        ("Subresource", _) => {
            match inner {
                "aspectMask" => place.subresource.aspect_mask = Aspect::from_raw(value),
                "mipLevel" => place.subresource.mip_level = value,
                "baseArrayLayer" => place.subresource.base_array_layer = value,
                "layerCount" => place.subresource.layer_count = value,
                _ => return None,
            }
            return Some(());
        }
        _ => return None,
    };
    *[&mut point.x, &mut point.y, &mut point.z].into_iter().nth("xyz".find(inner)?)? = value as i32;
    Some(())
}

impl Trial {
    fn side_named(&self, text: &str) -> Option<Side> {
        self.transfer.kind.sides().iter().copied().find(|&side| text.contains(["src", "dst"][side as usize]))
    }

    fn set_in_call(&mut self, member: &str, value: u64) -> Option<()> {
        let (word, is_clear) = (value as i32, !WITH_REGIONS.contains(&self.transfer.kind));
        match member {
            "imageLayout" if is_clear => self.transfer.dst_layout = Layout::from_raw(word),
            "srcImageLayout" | "dstImageLayout" if !is_clear => {
                *self.transfer.layout(self.side_named(member)?) = Layout::from_raw(word)
            }
            "filter" => self.transfer.filter = vk::Filter::from_raw(word),

            "resolveMode" => self.transfer.resolve_mode.as_mut()?.mode = vk::ResolveModeFlags::from_raw(word as u32),
            "stencilResolveMode" => {
                self.transfer.resolve_mode.as_mut()?.stencil_mode = vk::ResolveModeFlags::from_raw(word as u32)
            }
            "flags" => self.transfer.resolve_mode.as_mut()?.flags = word as u32,
            "VkBufferCreateInfo::size" => self.buffer.size = value,
            _ => return None,
        }
        Some(())
    }

    fn set_in_region(&mut self, index: usize, member: &str, value: u64) -> Option<()> {
        let (has_memory, is_blit, word) = (WITH_MEMORY.contains(&self.transfer.kind), self.is(Blit), value as u32);
        let side = if has_memory { Some(self.side) } else { self.side_named(member) };
        let memory = if on_host(self) { "memory" } else { "buffer" };
        let region = self.transfer.regions.get_mut(index)?;
        if let Some(axis) = member.strip_prefix(if has_memory { "imageExtent." } else { "extent." }) {
            match axis {
                "width" if !is_blit => region.extent.width = word,
                "height" if !is_blit => region.extent.height = word,
                "depth" if !is_blit => region.extent.depth = word,
                _ => return None,
            }
            return Some(());
        }
        match member.strip_prefix(memory).filter(|_| has_memory) {
            Some("Offset") if memory == "buffer" => region.memory_offset = value,
            Some("RowLength") => region.row_length = word,
            Some("ImageHeight") => region.image_height = word,
            _ => {
                let prefix = if has_memory { "image" } else { ["src", "dst"][side? as usize] };
                set_in_place(region.place(side?), is_blit, member.strip_prefix(prefix)?, word)?
            }
        }
        Some(())
    }
}
