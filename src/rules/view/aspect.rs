//! The aspects that a view covers.

use crate::model::Abilities;
use crate::registry::Aspects;
use crate::registry::format::FormatFacts;
use crate::rules::rules;
use crate::rules::subresource_range::is_well_formed;

rules! {
    pub fn check(device: &Abilities, aspects: Aspects, image_format: &FormatFacts) {
        let FormatFacts { format, aspects: own, .. } = *image_format;
        let planes = image_format.plane_aspects();
        let well_formed = aspects != own && is_well_formed(device, aspects);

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
