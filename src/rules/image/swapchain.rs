//! Images that are to be bound to a swapchain's memory.

use crate::model::{ImageCreation, ImageTraits, Reference, Swapchain, list};
use crate::rules::rules;

/// The first member that differs: its name, the image's value and the swapchain's.
fn difference(creation: &ImageCreation, swapchain: &Swapchain) -> Option<(&'static str, String, String)> {
    let (ours, theirs) = (&creation.image.desc, &swapchain.image.desc);
    macro_rules! compare {
        ($($name:literal: $($field:ident).+),+) => {
            $(if ours.$($field).+ != theirs.$($field).+ {
                return Some(($name, ours.$($field).+.to_string(), theirs.$($field).+.to_string()));
            })+
        };
    }
    compare!("imageType": image_type, "format": format, "mipLevels": mip_levels, "arrayLayers": array_layers);
    compare!("extent.width": extent.width, "extent.height": extent.height, "extent.depth": extent.depth);
    compare!("samples": samples, "tiling": tiling, "initialLayout": initial_layout);
    if !ours.is(ImageTraits::HAS_UNKNOWN_STRUCT) && !theirs.is(ImageTraits::HAS_UNKNOWN_STRUCT) {
        compare!("flags": flags, "usage": usage);
    }
    let (ours, theirs) = (&creation.sharing, &swapchain.sharing);
    if ours.mode != theirs.mode {
        return Some(("sharingMode", ours.mode.to_string(), theirs.mode.to_string()));
    }
    let (ours, theirs) = (&ours.families.items, &theirs.families.items);
    let same_families = ours.len() == theirs.len() && theirs.iter().all(|family| ours.contains(family));
    (!same_families).then(|| ("pQueueFamilyIndices", list(ours), list(theirs)))
}

rules! {
    pub fn check(creation: &ImageCreation, reference: Reference, swapchain: Option<&Swapchain>) {
        because "The image is a second name for one of the swapchain's, so both have to read its memory the same way." {
            rule ["VkImageSwapchainCreateInfoKHR-swapchain-parameter"] {
                is own_live_handle("VkImageSwapchainCreateInfoKHR::swapchain", Some(reference))
            }
            rule ["VkImageSwapchainCreateInfoKHR-swapchain-00995"] {
                means "An image for a swapchain's memory has the parameters of the swapchain's own images.";
                when (let Some((member, given, implied_value)) = swapchain.and_then(|swapchain| difference(creation, swapchain)));
                about reference.object;
                cause "this image differs from those of its swapchain in {member}";
                show "pCreateInfo->{member} = {given}", "the swapchain's images have {implied_value}";
                help "set {member} = {implied_value}";
                fix "take the image's parameters from the swapchain's create-info";
            }
        }
    }
}
