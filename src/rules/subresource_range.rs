//! What `VkImageSubresourceRange` asks of a range, whatever has it.

use crate::model::{Abilities, Range};
use crate::registry::{Aspects, Format, ViewType};
use crate::rules::rules;

/// Whether a stated count runs past `total`. A bad start is another rule's.
#[inline]
pub fn overruns(first: u32, count: u32, total: u32) -> bool {
    count != Range::REMAINING && first < total && count > total - first
}

/// Help for a first index that lies outside `total` items.
pub fn start_help(member: &str, total: u32) -> String {
    match total {
        0..=1 => format!("set {member} = 0"),
        _ => format!("use {member} 0 to {}", total - 1),
    }
}

#[inline]
fn mixes_color_and_planes(aspects: Aspects) -> bool {
    aspects.has(Aspects::COLOR) && aspects.has(Aspects::PLANES)
}

/// Whether further rules can compare a mask with a format's aspects.
#[inline]
pub fn is_well_formed(device: &Abilities, aspects: Aspects) -> bool {
    !aspects.is_empty()
        && device.understands(aspects)
        && !mixes_color_and_planes(aspects)
        && !aspects.has(Aspects::MEMORY_PLANES)
}

rules! {
    /// `user` is what has the range: a view, a barrier or a transition.
    pub fn check(device: &Abilities, given: &Range, user: &str, format: Format, view_type: Option<ViewType>) {
        let aspects = given.aspects;
        let allowed = device.allows(aspects);

        because "A range of nothing is of no use to a view or a barrier; a zeroed struct is the usual cause." {
            rule ["VkImageSubresourceRange-levelCount-01720"] {
                means "A range has at least one mip.";
                when (given.mips == 0);
                cause "this {user} covers no mips";
                show "subresourceRange.levelCount = 0";
                help "set levelCount = 1, or VK_REMAINING_MIP_LEVELS for all";
            }
            rule ["VkImageSubresourceRange-layerCount-01721"] {
                means "A range has at least one layer.";
                when (given.layers == 0);
                let layers = match view_type {
                    Some(ViewType::CUBE | ViewType::CUBE_ARRAY) => "6",
                    None | Some(ViewType::TYPE_1D_ARRAY | ViewType::TYPE_2D_ARRAY) => "1, or VK_REMAINING_ARRAY_LAYERS for all",
                    _ => "1",
                };
                cause "this {user} covers no layers";
                show "subresourceRange.layerCount = 0";
                help "set layerCount = {layers}";
                fix "give layerCount the number of layers that you want, or VK_REMAINING_ARRAY_LAYERS";
            }
        }

        because "The aspect mask picks the part of each texel that is meant: colour, depth, stencil or one plane." {
            rule ["VkImageSubresourceRange-aspectMask-parameter"] {
                is valid_value("subresourceRange.aspectMask", device, aspects)
            }
            rule ["VkImageSubresourceRange-aspectMask-requiredbitmask"] {
                means "A range has at least one aspect.";
                when (aspects.is_empty());
                let own = format.facts().map(|facts| facts.aspects).filter(|own| !own.is_empty()).unwrap_or(Aspects::COLOR);
                cause "this {user} covers no aspect";
                show "subresourceRange.aspectMask = 0";
                help "set aspectMask = {own}";
                fix "give aspectMask the colour, depth or stencil bit, as the format has";
            }
            rule ["VkImageSubresourceRange-aspectMask-01670"] {
                means "A range covers the whole colour image or planes of it, not both.";
                when (allowed && mixes_color_and_planes(aspects));
                cause "this {user} asks for both the whole image and a plane of it";
                show "subresourceRange.aspectMask = {aspects}";
                help "set aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, or one plane's bit alone";
            }
            rule ["VkImageSubresourceRange-aspectMask-02278"] {
                means "A range does not name memory planes, which are only for binding and layout queries.";
                when (allowed && aspects.has(Aspects::MEMORY_PLANES));
                cause "a {user} cannot select a memory plane";
                show "subresourceRange.aspectMask = {aspects}";
                help "set aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, or the bit of one plane of a multi-planar format";
            }
        }
    }
}
