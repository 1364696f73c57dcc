//! The aspects that a view covers.

use crate::model::{Abilities, ViewRequest};
use crate::registry::Aspects;
use crate::registry::format::FormatFacts;
use crate::rules::rules;

#[inline]
fn mixes_color_and_planes(aspects: Aspects) -> bool {
    aspects.has(Aspects::COLOR) && aspects.has(Aspects::PLANES)
}

rules! {
    pub fn check_alone(device: &Abilities, request: &ViewRequest) {
        let aspects = request.range.aspects;
        let allowed = device.allows(aspects);

        because "The aspect mask picks the part of each texel that the view shows: colour, depth, stencil or one plane." {
            rule ["VkImageSubresourceRange-aspectMask-parameter"] {
                is valid_value("subresourceRange.aspectMask", device, aspects)
            }
            rule ["VkImageSubresourceRange-aspectMask-requiredbitmask"] {
                means "A range has at least one aspect.";
                when (aspects.is_empty());
                let own = request.format.facts().map(|facts| facts.aspects).filter(|own| !own.is_empty()).unwrap_or(Aspects::COLOR);
                cause "this view covers no aspect";
                show "subresourceRange.aspectMask = 0";
                help "set aspectMask = {own}";
                fix "give aspectMask the colour, depth or stencil bit, as the format has";
            }
            rule ["VkImageSubresourceRange-aspectMask-01670"] {
                means "A range covers the whole colour image or planes of it, not both.";
                when (allowed && mixes_color_and_planes(aspects));
                cause "this view asks for both the whole image and a plane of it";
                show "subresourceRange.aspectMask = {aspects}";
                help "set aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, or one plane's bit alone";
            }
            rule ["VkImageSubresourceRange-aspectMask-02278"] {
                means "A range does not name memory planes, which are only for binding and layout queries.";
                when (allowed && aspects.has(Aspects::MEMORY_PLANES));
                cause "a view cannot select a memory plane";
                show "subresourceRange.aspectMask = {aspects}";
                help "set aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, or the bit of one plane of a multi-planar format";
            }
        }
    }

    pub fn check(device: &Abilities, aspects: Aspects, image_format: &FormatFacts) {
        let FormatFacts { format, aspects: own, .. } = *image_format;
        let planes = image_format.plane_aspects();
        let well_formed =
            aspects != own && device.understands(aspects) && !mixes_color_and_planes(aspects) && !aspects.has(Aspects::MEMORY_PLANES);

        because "An image has only the aspects and planes of its format, and a view's format describes one plane." {
            rule ["VkImageViewCreateInfo-subresourceRange-09594"] {
                means "The view's aspects are ones that the image's format has.";
                when (well_formed && !(own | planes).has_all(aspects));
                let (extra, offered) = (aspects.without(own | planes), own | planes);
                let fitting_aspects = if aspects.has(own) { aspects & own } else { own };
                cause "the image's format has no {extra:#}";
                show "subresourceRange.aspectMask = {aspects}", "{format} has {offered}";
                help "set aspectMask = {fitting_aspects}";
                fix "keep aspectMask within the aspects of the image's format";
            }
            rule ["VkImageViewCreateInfo-subresourceRange-07818"] {
                means "A view selects at most one plane.";
                when (well_formed && (aspects & planes).0.count_ones() > 1);
                cause "this view selects several planes";
                show "subresourceRange.aspectMask = {aspects}";
                help "set aspectMask = VK_IMAGE_ASPECT_COLOR_BIT for the whole image, or make one view for each plane";
            }
        }
    }
}
