//! `vkGetImageMemoryRequirements` and its second form.

use super::{QueriedImage, RequirementsQuery};
use crate::model::{ImageDesc, QueriedPart};
use crate::registry::{Aspects, Format, HandleTypes, ImageFlags};
use crate::rules::rules;

fn is_multi_planar(format: Format) -> bool {
    format.facts().is_some_and(|facts| facts.is_multi_planar())
}

rules! {
    pub fn check_call(case: &RequirementsQuery) {
        because "The driver reads the image's record." {
            rule ["vkGetImageMemoryRequirements-image-parameter" | "VkImageMemoryRequirementsInfo2-image-parameter"] {
                is live_handle("image", case.image)
            }
        }
    }

    pub fn check_image(target: &QueriedImage, part: Option<QueriedPart>) {
        let ImageDesc { flags, format, tiling, handle_types, .. } = target.desc;
        let disjoint = flags.has(ImageFlags::DISJOINT);

        because "Each plane of a disjoint image has requirements of its own, and the image as a whole has none." {
            rule ["vkGetImageMemoryRequirements-image-01588"] {
                means "A disjoint image is not asked about with vkGetImageMemoryRequirements.";
                when (disjoint && part.is_none());
                cause "this image is disjoint, and has no requirements as one piece";
                show "the image's flags = {flags}";
                help "use vkGetImageMemoryRequirements2, which can name each plane in a VkImagePlaneMemoryRequirementsInfo";
            }
            rule [
                "VkImageMemoryRequirementsInfo2-image-01589" => (false, "a multi-planar format"),
                "VkImageMemoryRequirementsInfo2-image-02279" => (true, "a DRM format modifier"),
            ] {
                for (by_modifier, what);
                means "A query about a disjoint image with {what} names a plane.";
                when (disjoint && part == Some(QueriedPart::Whole) && target.has_modifier() == by_modifier
                    && (by_modifier || is_multi_planar(format)));
                cause "this image is disjoint, but the query names no plane";
                show "the image's flags = {flags}, format = {format}, tiling = {tiling}";
                help "ask once for each plane, with a VkImagePlaneMemoryRequirementsInfo";
            }
        }

        because "An image for a buffer of the platform's gets its size from that buffer, when it is bound." {
            rule [
                "vkGetImageMemoryRequirements-image-04004" | "VkImageMemoryRequirementsInfo2-image-01897"
                    => (HandleTypes::ANDROID_HARDWARE_BUFFER_ANDROID, "an Android hardware buffer"),
                "vkGetImageMemoryRequirements-image-08960" | "VkImageMemoryRequirementsInfo2-image-08961"
                    => (HandleTypes::SCREEN_BUFFER_QNX, "a QNX Screen buffer"),
            ] {
                for (handle_type, what);
                means "An image for {what} is bound before its requirements are asked for.";
                when (target.is_unbound && handle_types.has(handle_type));
                cause "this image is for {what}, and has no requirements until it is bound";
                show "the image's handleTypes = {handle_types}";
                help "leave this query out, and take the size and memory types from the properties of the platform's buffer";
            }
        }
    }

    pub fn check_plane(target: &QueriedImage, plane: Aspects) {
        let ImageDesc { flags, format, tiling, .. } = target.desc;
        let disjoint = flags.has(ImageFlags::DISJOINT);
        let facts = format.facts().filter(|_| format != Format::UNDEFINED && !target.has_modifier());

        because "Only the planes of a disjoint image have requirements of their own." {
            rule ["VkImageMemoryRequirementsInfo2-image-01590"] {
                means "Only a disjoint image is asked about by plane.";
                when (target.desc.lacks(ImageFlags::DISJOINT));
                cause "the query names a plane, but the image is not disjoint";
                show "VkImagePlaneMemoryRequirementsInfo::planeAspect = {plane}", "the image's flags = {flags}";
                help "take VkImagePlaneMemoryRequirementsInfo out of the chain";
            }
            rule ["VkImageMemoryRequirementsInfo2-image-02280"] {
                means "An image of one plane, without a DRM format modifier, is not asked about by plane.";
                when (facts.is_some_and(|facts| !facts.is_multi_planar()));
                cause "the query names a plane, but the image's format has no separate planes";
                show "VkImagePlaneMemoryRequirementsInfo::planeAspect = {plane}", "the image's format = {format}, tiling = {tiling}";
                help "take VkImagePlaneMemoryRequirementsInfo out of the chain";
            }
            rule ["VkImagePlaneMemoryRequirementsInfo-planeAspect-02281"] {
                means "planeAspect is one plane of the image's format, unless the image has a DRM format modifier.";
                when (disjoint && let Some(facts) = facts && facts.is_multi_planar() && let offered = facts.plane_aspects()
                    && !(plane.0.is_power_of_two() && offered.has(plane)));
                cause "planeAspect is not one plane of the image's format";
                show "VkImagePlaneMemoryRequirementsInfo::planeAspect = {plane}", "the image's format = {format}";
                help "set planeAspect = {offered:#}";
                fix "name one plane of the image's format";
            }
            rule ["VkImagePlaneMemoryRequirementsInfo-planeAspect-02282"] {
                means "planeAspect is one memory plane of the image's DRM format modifier, if it has one.";
                when (disjoint && target.has_modifier() && target.lacks_memory_plane(plane));
                let offered = target.memory_planes();
                cause "planeAspect is not one memory plane of the image's DRM format modifier";
                show "VkImagePlaneMemoryRequirementsInfo::planeAspect = {plane}", "the image's tiling = {tiling}";
                help "set planeAspect = {offered:#}";
                fix "name a memory plane below the modifier's drmFormatModifierPlaneCount";
            }
        }
    }
}
