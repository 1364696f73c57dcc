//! The density map and shading rate attachments.

use super::{RenderTo, RenderWithMap, reach_words, view_member};
use crate::model::{Abilities, Axis, Extent, HandleStatus, UsedView, ViewFacts, layers_for};
use crate::registry::{Feature, ImageFlags, Layout, ResolveModes, Usage, Version};
use crate::rules::attachment::covering;
use crate::rules::rules;
use crate::rules::used_view::{fault, more_layers, swizzle, usage_words};

const DENSITY: &str = "density map";
const RATE: &str = "shading rate attachment";

fn across(axis: Axis) -> Axis {
    if axis == Axis::Width { Axis::Height } else { Axis::Width }
}

fn is_offered(device: &Abilities, texel: Extent) -> bool {
    let (least, most) = (device.limits.min_rate_texel, device.limits.max_rate_texel);
    let fits = |axis| {
        texel.along(axis).is_power_of_two() && (least.along(axis)..=most.along(axis)).contains(&texel.along(axis))
    };
    fits(Axis::Width) && fits(Axis::Height)
}

rules! {
    pub fn check_members(case: &RenderWithMap) {
        let RenderWithMap { rendering, is_density, view, .. } = *case;
        let (layout, reference) = (if is_density { rendering.density_map } else { rendering.shading_rate }.layout, view.reference);

        because "Fixed-function hardware reads these maps while it rasterizes, from a layout made for that." {
            rule [
                "VkRenderingFragmentDensityMapAttachmentInfoEXT-imageView-parameter" => (true, DENSITY),
                "VkRenderingFragmentShadingRateAttachmentInfoKHR-imageView-parameter" => (false, RATE),
            ] {
                for (of_density, role);
                means "The {role} is a live view of this device, whose image and memory are alive too.";
                when (is_density == of_density && (view.is_dead() || reference.status == HandleStatus::Foreign));
                let (cause, help) = fault(view);
                cause "{cause}";
                show "the {role}'s imageView = {reference}";
                help "{help}";
                fix "pass a live view";
            }
            rule [
                "VkRenderingFragmentDensityMapAttachmentInfoEXT-imageView-06157" => (true, DENSITY, Layout::FRAGMENT_DENSITY_MAP_OPTIMAL_EXT),
                "VkRenderingFragmentShadingRateAttachmentInfoKHR-imageView-06147" => (false, RATE, Layout::FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL_KHR),
            ] {
                for (of_density, role, optimal);
                means "The {role} is in the general layout or in {optimal}.";
                when (is_density == of_density && layout != Layout::GENERAL && layout != optimal);
                cause "the {role} cannot be read in this layout";
                show "its imageLayout = {layout}";
                help "set imageLayout = {optimal}, and move the image to it with a barrier";
            }
            rule ["VkRenderingInfo-imageView-06126"] {
                means "The shading rate attachment is not also the density map.";
                when (!is_density && rendering.shading_rate.view == rendering.density_map.view);
                cause "one view is both the shading rate attachment and the density map";
                show "imageView = {reference}";
                help "use a separate image for each, or leave one of them out";
            }
            rule ["VkRenderingInfo-imageView-10643"] {
                means "Tile shading does not go with a density map.";
                when (is_density && rendering.shades_tiles);
                cause "tile shading is enabled together with a density map";
                show "VkRenderPassTileShadingCreateInfoQCOM::flags has VK_TILE_SHADING_RENDER_PASS_ENABLE_BIT_QCOM";
                help "leave out the density map or the tile shading";
            }
        }
    }

    pub fn check_texel_size(device: &Abilities, texel: Extent) {
        let (least, most, ratio) = (device.limits.min_rate_texel, device.limits.max_rate_texel, device.limits.max_rate_texel_ratio);

        because "Each texel of a shading rate attachment governs a block of pixels, in the sizes that the rasterizer works in." {
            rule [
                "VkRenderingFragmentShadingRateAttachmentInfoKHR-imageView-06149" => Axis::Width,
                "VkRenderingFragmentShadingRateAttachmentInfoKHR-imageView-06152" => Axis::Height,
            ] {
                for (axis);
                means "The shading rate texel's {axis} is a power of two.";
                when (!texel.along(axis).is_power_of_two());
                let (least, most) = (least.along(axis), most.along(axis));
                let nearest = texel.along(axis).checked_next_power_of_two().unwrap_or(most).max(least).min(most);
                cause "the shading rate texel's {axis} is not a power of two";
                show "shadingRateAttachmentTexelSize = {texel}";
                help "set shadingRateAttachmentTexelSize.{axis} = {nearest}: the device takes the powers of two from {least} to {most}";
                fix "use a power of two within the device's limits for shading rate texels";
            }
            rule [
                "VkRenderingFragmentShadingRateAttachmentInfoKHR-imageView-06150" => (Axis::Width, true, "most"),
                "VkRenderingFragmentShadingRateAttachmentInfoKHR-imageView-06151" => (Axis::Width, false, "least"),
                "VkRenderingFragmentShadingRateAttachmentInfoKHR-imageView-06153" => (Axis::Height, true, "most"),
                "VkRenderingFragmentShadingRateAttachmentInfoKHR-imageView-06154" => (Axis::Height, false, "least"),
            ] {
                for (axis, is_upper, bound);
                means "The shading rate texel's {axis} is at {bound} the device's limit.";
                when (let (length, limit) = (texel.along(axis), if is_upper { most } else { least }.along(axis))
                    && length != 0 && if is_upper { length > limit } else { length < limit });
                cause "the shading rate texel's {axis} has to be at {bound} {limit}";
                show "shadingRateAttachmentTexelSize = {texel}", "the device takes {least} to {most}";
                help "set shadingRateAttachmentTexelSize.{axis} = {limit}";
                fix "keep the {axis} between minFragmentShadingRateAttachmentTexelSize and maxFragmentShadingRateAttachmentTexelSize";
            }
            rule [
                "VkRenderingFragmentShadingRateAttachmentInfoKHR-imageView-06155" => Axis::Width,
                "VkRenderingFragmentShadingRateAttachmentInfoKHR-imageView-06156" => Axis::Height,
            ] {
                for (axis);
                means "The shading rate texel's {axis} exceeds its other side by no more than the device's ratio.";
                when (texel.along(axis).checked_div(texel.along(across(axis))).is_some_and(|quotient| quotient > ratio));
                let longest = texel.along(across(axis)).saturating_mul(ratio);
                cause "the shading rate texel is too far from square";
                show "shadingRateAttachmentTexelSize = {texel}", "maxFragmentShadingRateAttachmentTexelSizeAspectRatio = {ratio}";
                help "set shadingRateAttachmentTexelSize.{axis} = {longest}, or less";
                fix "keep the texel's sides within maxFragmentShadingRateAttachmentTexelSizeAspectRatio of each other";
            }
        }
    }

    pub fn check_view(case: &RenderWithMap, facts: &ViewFacts) {
        let RenderWithMap { device, rendering, is_density, .. } = *case;
        let (extent, layers, view_mask) = (facts.extent(), facts.view.range.layers, rendering.view_mask);
        let texel = if is_density { device.limits.max_density_texel } else { rendering.shading_rate.texel };
        let is_read_robustly = device.reads_shading_rate_robustly() && facts.view.range.base_mip == 0;
        let may_be_small = rendering.has_unknown_struct || (!is_density && (is_read_robustly || !is_offered(device, texel)));

        because "Fixed-function hardware reads these maps as they are, and only from images made for it." {
            rule [
                "VkRenderingFragmentDensityMapAttachmentInfoEXT-imageView-06158" => (true, DENSITY, Usage::FRAGMENT_DENSITY_MAP_EXT),
                "VkRenderingFragmentShadingRateAttachmentInfoKHR-imageView-06148" => (false, RATE, Usage::FRAGMENT_SHADING_RATE_ATTACHMENT_KHR),
            ] {
                for (of_density, role, needed);
                means "The {role}'s view has {needed}.";
                when (is_density == of_density && facts.lacks_usage(needed));
                let (usage, help) = usage_words(facts, needed);
                cause "this view is used as the {role}, which its usage does not allow";
                show "the view's usage = {usage}";
                help "{help}";
                fix "add {needed} to the image's usage, and to the view's if it has its own";
            }
            rule ["VkRenderingInfo-imageView-09486" => (true, DENSITY), "VkRenderingInfo-imageView-09485" => (false, RATE)] {
                for (of_density, role);
                means "The {role} has the identity swizzle.";
                when (is_density == of_density && !facts.view.has_identity_swizzle());
                let swizzle = swizzle(facts);
                cause "the {role}'s view swizzles";
                show "its components come to {swizzle}";
                help "use a view with VK_COMPONENT_SWIZZLE_IDENTITY throughout";
            }
            rule ["VkRenderingFragmentDensityMapAttachmentInfoEXT-imageView-06159"] {
                means "The density map is not subsampled.";
                when (is_density && facts.is_subsampled());
                let flags = facts.image.flags;
                cause "this density map is itself subsampled";
                show "the image's flags = {flags}";
                help "take VK_IMAGE_CREATE_SUBSAMPLED_BIT_EXT out of its flags";
            }
        }

        because "Each texel of a density or shading rate map governs a tile of the render area, and every tile needs one." {
            rule [
                "VkRenderingInfo-pNext-06112" => (true, DENSITY, false, Axis::Width, "the render area"),
                "VkRenderingInfo-pNext-06114" => (true, DENSITY, false, Axis::Height, "the render area"),
                "VkRenderingInfo-pNext-06113" => (true, DENSITY, true, Axis::Width, "each device's render area"),
                "VkRenderingInfo-pNext-06115" => (true, DENSITY, true, Axis::Height, "each device's render area"),
                "VkRenderingInfo-pNext-06119" => (false, RATE, false, Axis::Width, "the render area"),
                "VkRenderingInfo-pNext-06121" => (false, RATE, false, Axis::Height, "the render area"),
                "VkRenderingInfo-pNext-06120" => (false, RATE, true, Axis::Width, "each device's render area"),
                "VkRenderingInfo-pNext-06122" => (false, RATE, true, Axis::Height, "each device's render area"),
            ] {
                for (of_density, role, per_device, axis, area);
                means "The {axis} of the {role} covers {area}.";
                when (is_density == of_density && rendering.area_per_device == per_device && !may_be_small
                    && let needed = covering(rendering.reach[axis as usize], texel.along(axis)) && i64::from(extent.along(axis)) < needed);
                let reach = reach_words(rendering, axis);
                cause "the {axis} of the {role} does not cover the render area";
                show "it is {extent}, each texel covering {texel}", "{reach}";
                help "give it a {axis} of {needed} or more";
                fix "make its {axis} at least the area's far edge divided by the texel's {axis}, rounded up";
            }
            rule ["VkRenderingInfo-imageView-06108"] {
                means "With multiview, the density map has a layer for the highest view.";
                when (is_density && layers < layers_for(view_mask));
                let array_view = more_layers(facts, layers_for(view_mask));
                cause "the density map has no layer for the highest view";
                show "its layerCount comes to {layers}", "viewMask = {view_mask:#b}";
                help "{array_view}";
                fix "use an array view with a layer for each view, up to the highest bit of viewMask";
            }
            rule [
                "VkRenderingInfo-imageView-06109" => (false, "Without a view mask"),
                "VkRenderingFragmentDensityMapAttachmentInfoEXT-apiVersion-07908" => (true, "On Vulkan 1.0 without the multiview feature"),
            ] {
                for (by_version, case);
                means "{case}, the density map has one layer.";
                when (is_density && layers != 1
                    && if by_version { device.supported_version < Version::V1_1 && !device.has(Feature::Multiview) } else { view_mask == 0 && !device.may_layer_density_maps() });
                cause "the density map has {layers} layers without multiview";
                show "its layerCount comes to {layers}", "viewMask = {view_mask:#b}";
                help "use a view with layerCount = 1";
            }
            rule ["VkRenderingInfo-imageView-06124" => (true, "view"), "VkRenderingInfo-imageView-06123" => (false, "rendered layer")] {
                for (multiview, each);
                means "The shading rate attachment has one layer, or one for each {each}.";
                when (!is_density && (view_mask != 0) == multiview && layers != 1
                    && let needed = if multiview { layers_for(view_mask) } else { rendering.layers } && layers < needed);
                let wanted = rendering.layers;
                let array_view = more_layers(facts, needed);
                cause "the shading rate attachment has neither one layer nor one for each {each}";
                show "its layerCount comes to {layers}", "VkRenderingInfo::layerCount = {wanted}, viewMask = {view_mask:#b}";
                help "use a view with layerCount = 1, or {array_view}";
                fix "use a view with one layer, or with one for each {each}";
            }
        }
    }

    pub fn check_attachment(case: &RenderTo) {
        let RenderTo { device, rendering, attachment, .. } = *case;
        let view = Some(case.view).filter(|_| !case.repeats_depth(false));
        let resolve = case.resolve.filter(|_| !case.repeats_depth(true));
        let is_plain = |view: &&UsedView| view.facts.is_some_and(|facts| facts.image.lacks(ImageFlags::SUBSAMPLED_EXT));

        because "A map steers how the other attachments are rendered, so it cannot be one of them, and they have to follow it." {
            rule ["VkRenderingInfo-imageView-06107"] {
                means "With a density map, the attachments are subsampled, unless a feature lifts that.";
                when (rendering.density_map.view != 0 && !device.has(Feature::FragmentDensityMapNonSubsampledImages)
                    && let Some(plain) = [view, resolve].into_iter().flatten().find(is_plain));
                let reference = plain.reference;
                let member = view_member(reference.object.handle != attachment.view);
                about reference.object;
                cause "there is a density map, but this attachment is not subsampled";
                show "{attachment}{member} = {reference}";
                help "add VK_IMAGE_CREATE_SUBSAMPLED_BIT_EXT to its image's flags, or enable VkPhysicalDeviceFragmentDensityMapFeaturesEXT::fragmentDensityMapNonSubsampledImages";
            }
            rule ["VkRenderingInfo-imageView-06116" => (true, DENSITY), "VkRenderingInfo-imageView-06125" => (false, RATE)] {
                for (of_density, role);
                means "The {role} is not also rendered or resolved to.";
                when (let map = if of_density { rendering.density_map.view } else { rendering.shading_rate.view }
                    && map != 0 && [view, resolve].into_iter().flatten().any(|used| used.reference.object.handle == map));
                let member = view_member(map != attachment.view);
                cause "the view of the {role} is also rendered to";
                show "{attachment}{member} = {map:#x}";
                help "use a separate image for the {role}";
            }
            rule ["VkRenderingInfo-resolveMode-09321" => (true, DENSITY), "VkRenderingInfo-resolveMode-09322" => (false, RATE)] {
                for (of_density, role);
                means "An external format resolve has no {role}.";
                when (attachment.resolve_mode == ResolveModes::EXTERNAL_FORMAT_DOWNSAMPLE_ANDROID
                    && if of_density { rendering.density_map.view } else { rendering.shading_rate.view } != 0);
                cause "an external format resolve cannot have a {role}";
                show "{attachment}resolveMode = VK_RESOLVE_MODE_EXTERNAL_FORMAT_DOWNSAMPLE_BIT_ANDROID";
                help "leave the {role} out";
            }
        }
    }
}
