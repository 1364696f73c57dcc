//! `vkGetImageSubresourceLayout` and its second form.

use super::{LayoutQuery, QueriedImage};
use crate::model::{ImageDesc, QueriedSubresource, count};
use crate::registry::{Aspects, Format, HandleTypes, Tiling};
use crate::rules::rules;

/// The aspects of which a query may name one.
fn offered_aspects(target: &QueriedImage) -> Aspects {
    match target.desc.format.facts() {
        _ if target.has_modifier() => target.memory_planes(),
        Some(facts) if facts.is_multi_planar() => facts.plane_aspects(),
        Some(facts) if facts.is_depth_or_stencil() => facts.aspects,
        _ => Aspects::COLOR,
    }
}

rules! {
    pub fn check_call(case: &LayoutQuery) {
        because "The driver reads the image's record, and writes the answer through the pointer." {
            rule ["vkGetImageSubresourceLayout-image-parameter" | "vkGetImageSubresourceLayout2-image-parameter"] {
                is live_handle("image", case.image)
            }
            rule ["vkGetImageSubresourceLayout-pLayout-parameter" | "vkGetImageSubresourceLayout2-pLayout-parameter"] {
                is not_null("pLayout", case.output)
            }
        }
    }

    pub fn check_image(case: &LayoutQuery, target: &QueriedImage) {
        let ImageDesc { tiling, handle_types, .. } = target.desc;

        because "Offsets and pitches exist only for an image whose arrangement in memory is settled and public." {
            rule ["vkGetImageSubresourceLayout-image-07790"] {
                means "The image is linear, or has a DRM format modifier.";
                when (!case.by_struct && tiling == Tiling::OPTIMAL);
                cause "an optimal image has no offsets or pitches to ask for";
                show "the image's tiling = {tiling}";
                help "reach its texels by a copy to or from a buffer, or create the image with linear tiling";
            }
            rule ["vkGetImageSubresourceLayout-image-09432" | "vkGetImageSubresourceLayout2-image-09434"] {
                means "An image for an Android hardware buffer is bound before its layout is asked for.";
                when (target.is_unbound && handle_types.has(HandleTypes::ANDROID_HARDWARE_BUFFER_ANDROID));
                cause "this image gets its layout from an Android hardware buffer, and is not bound to one yet";
                show "the image's handleTypes = {handle_types}";
                help "bind the image to its memory before this query";
            }
        }
    }

    pub fn check_subresource(case: &LayoutQuery, target: &QueriedImage, subresource: QueriedSubresource) {
        let QueriedSubresource { aspects, mip, layer } = subresource;
        let ImageDesc { format, tiling, mip_levels, array_layers, .. } = target.desc;
        let path = if case.by_struct { "pSubresource->imageSubresource." } else { "pSubresource->" };
        let offered = offered_aspects(target);
        let is_new = !Aspects::KNOWN.has_all(aspects) && case.device.is_newer_than_registry();
        let is_one = aspects.0.is_power_of_two() && !is_new;
        let facts = format.facts().filter(|_| is_one && format != Format::UNDEFINED);
        // The rules on depth and on stencil would each refuse the other aspect, and a modifier's planes too.
        let is_foreign = !offered.has(aspects) && !target.has_modifier();

        because "A layout is that of one mip and layer which the image has." {
            rule [
                "vkGetImageSubresourceLayout-mipLevel-01716" | "vkGetImageSubresourceLayout2-mipLevel-01716" => ("mipLevel", "mip"),
                "vkGetImageSubresourceLayout-arrayLayer-01717" | "vkGetImageSubresourceLayout2-arrayLayer-01717" => ("arrayLayer", "layer"),
            ] {
                for (member, noun);
                means "The image has the {noun} that is asked about.";
                when (let (index, total) = if noun == "mip" { (mip, mip_levels) } else { (layer, array_layers) }
                    && let Some(last) = total.checked_sub(1) && index > last);
                let counted = count(total, noun);
                cause "the image has {counted}, so there is no {noun} {index}";
                show "{path}{member} = {index}";
                help "set {member} = {last}: that is the last {noun}";
                fix "keep {member} below the image's number of {noun}s";
            }
        }

        because "Each aspect or plane lies apart in memory, so a layout is that of exactly one." {
            rule ["vkGetImageSubresourceLayout-aspectMask-00997" | "vkGetImageSubresourceLayout2-aspectMask-00997"] {
                means "aspectMask is a single bit.";
                when (!aspects.0.is_power_of_two());
                let named = count(aspects.0.count_ones(), "aspect");
                cause "a layout is that of one aspect, but the query names {named}";
                show "{path}aspectMask = {aspects}";
                help "set aspectMask = {offered:#}";
                fix "ask about one aspect or plane in each call";
            }
            rule ["vkGetImageSubresourceLayout-format-08886" | "vkGetImageSubresourceLayout2-format-08886"] {
                means "A colour image of one plane, without a DRM format modifier, is asked about its colour aspect.";
                when (facts.is_some() && offered == Aspects::COLOR && is_foreign);
                cause "this image has only a colour aspect";
                show "{path}aspectMask = {aspects}", "the image's format = {format}";
                help "set aspectMask = VK_IMAGE_ASPECT_COLOR_BIT";
            }
            rule [
                "vkGetImageSubresourceLayout-format-04462" | "vkGetImageSubresourceLayout2-format-04462" => (Aspects::DEPTH, "depth"),
                "vkGetImageSubresourceLayout-format-04463" | "vkGetImageSubresourceLayout2-format-04463" => (Aspects::STENCIL, "stencil"),
            ] {
                for (own, name);
                means "An image with {name} is asked about that aspect. Viewfinder accepts either aspect of a combined format.";
                when (facts.is_some() && offered.has(own) && is_foreign);
                cause "this image has {name}, but no {aspects}";
                show "{path}aspectMask = {aspects}", "the image's format = {format}";
                help "set aspectMask = {own}";
            }
            rule ["vkGetImageSubresourceLayout-format-04464" | "vkGetImageSubresourceLayout2-format-04464"] {
                means "Only an image with depth or stencil is asked about those aspects.";
                when (aspects.has(Aspects::DEPTH_STENCIL) && facts.is_some_and(|facts| !facts.is_depth_or_stencil()));
                cause "this image has neither depth nor stencil";
                show "{path}aspectMask = {aspects}", "the image's format = {format}";
                help "set aspectMask = {offered:#}";
                fix "name the colour aspect, or a plane";
            }
            rule ["vkGetImageSubresourceLayout-tiling-08717" | "vkGetImageSubresourceLayout2-tiling-08717"] {
                means "A linear multi-planar image is asked about one of its planes.";
                when (tiling == Tiling::LINEAR && is_foreign && let Some(facts) = facts && facts.is_multi_planar());
                let planes = facts.planes.len();
                cause "{aspects} is none of this image's {planes} planes";
                show "{path}aspectMask = {aspects}", "the image's format = {format}";
                help "set aspectMask = {offered:#}";
                fix "name one plane of the image's format";
            }
            rule ["vkGetImageSubresourceLayout-tiling-09433" | "vkGetImageSubresourceLayout2-tiling-09435"] {
                means "An image with a DRM format modifier is asked about one of the modifier's memory planes.";
                when (is_one && target.has_modifier() && target.lacks_memory_plane(aspects));
                cause "{aspects} is not a memory plane of the image's DRM format modifier";
                show "{path}aspectMask = {aspects}", "the image's tiling = {tiling}";
                help "set aspectMask = {offered:#}";
                fix "name a memory plane below the modifier's drmFormatModifierPlaneCount";
            }
        }
    }
}
