//! DRM format modifiers.

use crate::model::{Abilities, ImageCreation, ImageDesc, ImageLimits, Listed, Refusals};
use crate::registry::{ImageFlags, Tiling};
use crate::rules::rules;

const BY_MODIFIER: Tiling = Tiling::DRM_FORMAT_MODIFIER_EXT;

rules! {
    pub fn check(device: &Abilities, creation: &ImageCreation) {
        let ImageDesc { tiling, flags, array_layers, extent, .. } = creation.image.desc;
        let list = creation.queried().and_then(|queried| queried.modifier_list.as_ref());
        let explicit = creation.extras.as_ref().filter(|extras| extras.queried.explicit_modifier.is_some());
        let layouts = explicit.map(|extras| &extras.plane_layouts);
        let planes = layouts.map_or(&[][..], |layouts| &layouts.items);
        let structs = usize::from(list.is_some()) + usize::from(explicit.is_some());

        because "With this tiling the modifier alone describes the layout, to the driver and to whoever shares the image." {
            rule ["VkImageCreateInfo-tiling-02261"] {
                means "An image tiled by modifier has a modifier list or an explicit modifier, not both.";
                when (tiling == BY_MODIFIER && device.allows(tiling) && structs != 1 && (structs == 2 || !creation.chain.has_unknown));
                let has = if structs == 0 { "neither a modifier list nor" } else { "both a modifier list and" };
                cause "this image is tiled by DRM format modifier, but has {has} an explicit modifier";
                show "pCreateInfo->tiling = {tiling}";
                help "chain either VkImageDrmFormatModifierListCreateInfoEXT to export, or VkImageDrmFormatModifierExplicitCreateInfoEXT to import";
            }
            rule ["VkImageCreateInfo-pNext-02262"] {
                means "Only an image tiled by modifier has a modifier struct.";
                when (structs > 0 && tiling != BY_MODIFIER && device.understands(tiling));
                cause "this image names DRM format modifiers, but is not tiled by one";
                show "pCreateInfo->tiling = {tiling}";
                help "set tiling = VK_IMAGE_TILING_DRM_FORMAT_MODIFIER_EXT";
            }
            rule ["VkImageCreateInfo-tiling-02353"] {
                means "A mutable image tiled by modifier lists its view formats.";
                when (tiling == BY_MODIFIER && flags.has(ImageFlags::MUTABLE_FORMAT) && creation.given.view_format_count.unwrap_or(0) == 0);
                cause "this mutable image is tiled by modifier, but lists no view formats";
                show "pCreateInfo->flags = {flags}, tiling = {tiling}";
                help "chain a VkImageFormatListCreateInfo with the formats of its views";
            }
            rule ["VkImageDrmFormatModifierListCreateInfoEXT-drmFormatModifierCount-arraylength"] {
                is not_empty("drmFormatModifierCount", list.map_or(1, |list| list.count))
            }
            rule ["VkImageDrmFormatModifierListCreateInfoEXT-pDrmFormatModifiers-parameter"] {
                is array_given("pDrmFormatModifiers", list.map_or(0, |list| list.count), list.is_some_and(Listed::is_missing))
            }
            rule ["VkImageDrmFormatModifierExplicitCreateInfoEXT-drmFormatModifierPlaneCount-arraylength"] {
                is not_empty("drmFormatModifierPlaneCount", layouts.map_or(1, |layouts| layouts.count))
            }
            rule ["VkImageDrmFormatModifierExplicitCreateInfoEXT-pPlaneLayouts-parameter"] {
                is array_given("pPlaneLayouts", layouts.map_or(0, |layouts| layouts.count), layouts.is_some_and(Listed::is_missing))
            }
        }

        because "The driver works out a plane's size itself, and a pitch has no meaning along an axis of length 1." {
            rule ["VkImageDrmFormatModifierExplicitCreateInfoEXT-size-02267"] {
                means "An explicit plane layout has a size of 0.";
                when (let Some(plane) = planes.iter().position(|layout| layout.size != 0));
                let size = planes[plane].size;
                cause "the layout of plane {plane} states a size";
                show "pPlaneLayouts[{plane}].size = {size}";
                help "set size = 0 in each of pPlaneLayouts";
            }
            rule ["VkImageDrmFormatModifierExplicitCreateInfoEXT-arrayPitch-02268"] {
                means "With one layer, an explicit plane layout has an arrayPitch of 0.";
                when (array_layers == 1 && let Some(plane) = planes.iter().position(|layout| layout.array_pitch != 0));
                let pitch = planes[plane].array_pitch;
                cause "the layout of plane {plane} has an array pitch, but the image has one layer";
                show "pPlaneLayouts[{plane}].arrayPitch = {pitch}";
                help "set arrayPitch = 0 in each of pPlaneLayouts";
            }
            rule ["VkImageDrmFormatModifierExplicitCreateInfoEXT-depthPitch-02269"] {
                means "With a depth of 1, an explicit plane layout has a depthPitch of 0.";
                when (extent.depth == 1 && let Some(plane) = planes.iter().position(|layout| layout.depth_pitch != 0));
                let pitch = planes[plane].depth_pitch;
                cause "the layout of plane {plane} has a depth pitch, but the image has a depth of 1";
                show "pPlaneLayouts[{plane}].depthPitch = {pitch}";
                help "set depthPitch = 0 in each of pPlaneLayouts";
            }
        }
    }

    pub fn check_support(creation: &ImageCreation, limits: &ImageLimits, modifier_planes: Option<u32>) {
        let ImageDesc { format, usage, flags, .. } = creation.image.desc;
        let explicit = creation.queried().is_some_and(|queried| queried.explicit_modifier.is_some());
        let (modifier, given_planes) = (limits.refused_modifier, creation.extras.as_ref().map_or(0, |extras| extras.plane_layouts.count));

        because "A driver supports each modifier for some formats and usages only, with a set number of memory planes." {
            rule [
                "VkImageDrmFormatModifierListCreateInfoEXT-pDrmFormatModifiers-02263" => (false, "Each listed"),
                "VkImageDrmFormatModifierExplicitCreateInfoEXT-drmFormatModifier-02264" => (true, "An explicit"),
            ] {
                for (is_explicit, which);
                means "{which} modifier is one that the driver supports for this image.";
                when (explicit == is_explicit && limits.refusals.has(Refusals::MODIFIER));
                cause "the driver does not support modifier {modifier:#x} for this image";
                show "pCreateInfo->format = {format}, usage = {usage}, flags = {flags}";
                help "use only modifiers that vkGetPhysicalDeviceImageFormatProperties2 accepts with these parameters";
            }
            rule ["VkImageDrmFormatModifierExplicitCreateInfoEXT-drmFormatModifierPlaneCount-02265"] {
                means "An explicit modifier comes with a layout for each of its memory planes.";
                when (let Some(planes) = modifier_planes && given_planes != planes && given_planes != 0);
                cause "the number of plane layouts is {given_planes}, but the modifier takes {planes}";
                show "drmFormatModifierPlaneCount = {given_planes}", "pCreateInfo->format = {format}";
                help "set drmFormatModifierPlaneCount = {planes}, with a layout for each";
                fix "give as many layouts as the modifier's drmFormatModifierPlaneCount";
            }
        }
    }
}
