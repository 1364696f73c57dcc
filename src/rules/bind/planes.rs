//! Binding the planes of a disjoint image.

use super::{BindImage, BindTarget};
use crate::model::ImageDesc;
use crate::registry::{Aspects, ImageFlags, Tiling};
use crate::rules::rules;

/// The aspect bits by which an image's `count` planes are bound.
pub fn plane_bits(image: &ImageDesc, count: usize) -> Aspects {
    let first =
        if image.tiling == Tiling::DRM_FORMAT_MODIFIER_EXT { Aspects::MEMORY_PLANE_0_EXT } else { Aspects::PLANE_0 };
    Aspects(((1 << count.min(4)) - 1) * first.0)
}

rules! {
    pub fn check(case: &BindImage, target: &BindTarget) {
        let (image, plane) = (&target.image.desc, case.request.plane);
        let ImageDesc { flags, format, tiling, .. } = *image;
        let (disjoint, by_struct) = (flags.has(ImageFlags::DISJOINT), case.request.chain.is_some());
        let well_formed = plane.filter(|&plane| plane.0.is_power_of_two() && case.device.allows(plane));
        let offered = target.plane_count.map(|count| plane_bits(image, count));
        let names_a_real_plane = plane.zip(offered).is_some_and(|(plane, offered)| offered.has(plane));

        because "Each plane of a disjoint image has its own memory; any other image has one piece." {
            rule ["vkBindImageMemory-image-01608"] {
                means "A disjoint image is not bound with vkBindImageMemory.";
                when (disjoint && !by_struct);
                cause "this image is disjoint, and cannot be bound as one piece";
                show "the image's flags = {flags}";
                help "use vkBindImageMemory2 with a VkBindImagePlaneMemoryInfo for each plane, or drop VK_IMAGE_CREATE_DISJOINT_BIT";
            }
            rule ["VkBindImageMemoryInfo-image-07736"] {
                means "Each bind of a disjoint image names a plane.";
                when (disjoint && by_struct && plane.is_none() && target.plane_count != Some(0));
                cause "this image is disjoint, but the bind names no plane";
                show "the image's flags = {flags}";
                help "give each plane its own entry, with a VkBindImagePlaneMemoryInfo";
            }
            rule ["VkBindImageMemoryInfo-pNext-01618"] {
                means "Only a disjoint image is bound by plane.";
                when (let Some(plane) = plane && image.lacks(ImageFlags::DISJOINT));
                cause "this bind names a plane, but the image is not disjoint";
                show "VkBindImagePlaneMemoryInfo::planeAspect = {plane}", "the image's flags = {flags}";
                help "take VkBindImagePlaneMemoryInfo out of the chain, or create the image with VK_IMAGE_CREATE_DISJOINT_BIT";
            }
            rule ["VkBindImagePlaneMemoryInfo-planeAspect-parameter"] {
                means "planeAspect is exactly one aspect bit, of the version in force or an enabled extension.";
                when (let Some(plane) = plane && well_formed.is_none());
                let planes = plane_bits(image, target.plane_count.unwrap_or(1).max(1));
                cause "planeAspect is not exactly one aspect bit that this device knows";
                show "VkBindImagePlaneMemoryInfo::planeAspect = {plane}";
                help "set planeAspect = {planes:#}: each entry binds one plane";
                fix "name one plane in each entry";
            }
            rule [
                "VkBindImagePlaneMemoryInfo-planeAspect-02283" => (false, "a plane of the image's format"),
                "VkBindImagePlaneMemoryInfo-planeAspect-02284" => (true, "a memory plane of the image's DRM format modifier"),
            ] {
                for (by_modifier, what);
                means "planeAspect is {what}, where the image has that tiling.";
                when (disjoint && (tiling == Tiling::DRM_FORMAT_MODIFIER_EXT) == by_modifier
                    && let (Some(plane), Some(offered)) = (well_formed, offered) && !offered.is_empty() && !offered.has(plane));
                cause "{plane} is not {what}";
                show "the image's format = {format}, tiling = {tiling}";
                help "set planeAspect = {offered:#}";
                fix "make planeAspect {what}";
            }
            rule ["vkBindImageMemory2-pBindInfos-02858"] {
                means "One call binds all the planes of a disjoint image.";
                when (disjoint && names_a_real_plane && let (Some(bound), Some(count)) = (case.siblings.planes, target.plane_count)
                    && let all = (1 << count.min(4)) - 1 && bound & !all == 0 && all & !(bound | target.image.bound_planes) != 0);
                let missing = plane_bits(image, count).bits().filter(|bit| bit.plane_index().is_some_and(|plane| (bound | target.image.bound_planes) & 1 << plane == 0));
                let missing = Aspects(missing.map(|bit| bit.0).sum());
                let entries = format!("{missing:#}").replace(" or ", " and one for ");
                cause "this call leaves planes of a disjoint image unbound";
                show "the image's format = {format}", "no entry has planeAspect = {missing:#}";
                help "give this call an entry for {entries}";
                fix "give every plane an entry in the same call";
            }
        }
    }
}
