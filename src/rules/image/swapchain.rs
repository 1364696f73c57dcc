//! Images that are to be bound to a swapchain's memory.

use std::fmt::Display;

use crate::model::{ImageCreation, ImageTraits, Reference, Swapchain, list};
use crate::rules::rules;

/// Each member that differs: its name, the image's value and the swapchain's.
fn differences(creation: &ImageCreation, swapchain: &Swapchain) -> Vec<(&'static str, String, String)> {
    let (ours, theirs) = (&creation.image.desc, &swapchain.image.desc);
    let mut found = Vec::new();
    let mut note =
        |name, ours: &dyn Display, theirs: &dyn Display| found.push((name, ours.to_string(), theirs.to_string()));
    macro_rules! compare {
        ($($name:literal: $($field:ident).+),+) => {
            $(if ours.$($field).+ != theirs.$($field).+ {
                note($name, &ours.$($field).+, &theirs.$($field).+);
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
    let same_mode = ours.mode == theirs.mode;
    if !same_mode {
        note("sharingMode", &ours.mode, &theirs.mode);
    }
    let (ours, theirs) = (&ours.families.items, &theirs.families.items);
    let same_families = ours.len() == theirs.len() && theirs.iter().all(|family| ours.contains(family));
    if !same_families && (same_mode || !theirs.is_empty()) {
        note("pQueueFamilyIndices", &format_args!("{{{}}}", list(ours)), &format_args!("{{{}}}", list(theirs)));
    }
    found
}

rules! {
    pub fn check(creation: &ImageCreation, reference: Reference, swapchain: Option<&Swapchain>) {
        because "The image is a second name for one of the swapchain's, so both have to read its memory the same way." {
            rule ["VkImageSwapchainCreateInfoKHR-swapchain-parameter"] {
                is own_live_handle("VkImageSwapchainCreateInfoKHR::swapchain", Some(reference))
            }
            rule ["VkImageSwapchainCreateInfoKHR-swapchain-00995"] {
                means "An image for a swapchain's memory has the parameters of the swapchain's own images.";
                when (let Some(found) = swapchain.map(|swapchain| differences(creation, swapchain)) && !found.is_empty());
                let members = list(found.iter().map(|(member, ..)| member));
                let given = list(found.iter().map(|(member, given, _)| format!("{member} = {given}")));
                let implied = found.iter().map(|(member, _, implied)| format!("{member} = {implied}")).collect::<Vec<_>>().join(", ");
                about reference.object;
                cause "this image differs from those of its swapchain in {members}";
                show "pCreateInfo->{given}";
                help "set {implied}, as the swapchain's images have";
                fix "take the image's parameters from the swapchain's create-info";
            }
        }
    }
}
