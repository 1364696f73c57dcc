//! The aspects that a barrier covers. Several rules forbid most wrong masks; the one that says most is reported.

use super::CheckBarrier;
use crate::model::{Barrier, ImageDesc};
use crate::registry::format::FormatFacts;
use crate::registry::{Aspects, Feature, ImageFlags, Layout as L};
use crate::rules::rules;
use crate::rules::subresource_range::is_well_formed;

/// Each member that holds one aspect's layout for writing or for reading, with the layout of both in its place.
fn with_combined_names(barrier: &Barrier, written: L, read: L) -> String {
    let combined = |(member, layout)| match layout {
        _ if layout == written => Some(format!("{member} = {}", L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL)),
        _ if layout == read => Some(format!("{member} = {}", L::DEPTH_STENCIL_READ_ONLY_OPTIMAL)),
        _ => None,
    };
    let members = [("oldLayout", barrier.old), ("newLayout", barrier.new)];
    members.into_iter().filter_map(combined).collect::<Vec<_>>().join(" and ")
}

rules! {
    /// For a mask that is not just the format's own aspects.
    pub fn check(case: &CheckBarrier, image: &ImageDesc, facts: &FormatFacts) {
        let (device, noun, aspects) = (case.device, case.noun(), case.barrier.range.aspects);
        let (format, own, planes) = (facts.format, facts.aspects, facts.plane_aspects());
        let is_judged = !own.is_empty() && is_well_formed(device, aspects);
        let is_one_piece = !planes.is_empty() && image.lacks(ImageFlags::DISJOINT);
        let has_planes = !planes.is_empty() && !is_one_piece;
        let (has_both, may_part) = (own == Aspects::DEPTH_STENCIL, device.has(Feature::SeparateDepthStencilLayouts));
        let names_enough = if has_both && !may_part { aspects.has_all(own) } else { aspects.has(own | planes) };

        because "Each aspect that an image has is in a layout, and no other is." {
            rule [
                "VkImageMemoryBarrier-image-09241" | "VkImageMemoryBarrier2-image-09241"
                    | "VkHostImageLayoutTransitionInfo-image-09241" => ("colour", Aspects::COLOR),
                "VkImageMemoryBarrier-image-10749" | "VkImageMemoryBarrier2-image-10749"
                    | "VkHostImageLayoutTransitionInfo-image-10749" => ("depth", Aspects::DEPTH),
                "VkImageMemoryBarrier-image-10750" | "VkImageMemoryBarrier2-image-10750"
                    | "VkHostImageLayoutTransitionInfo-image-10750" => ("stencil", Aspects::STENCIL),
            ] {
                for (kind, only);
                means "For a format that has one plane and only {kind}, aspectMask is {only}.";
                when (is_judged && own == only && planes.is_empty());
                cause "this {noun} names an aspect that a {kind} image does not have";
                show "subresourceRange.aspectMask = {aspects}", "{format} has {own}";
                help "set aspectMask = {only}";
            }
            rule ["VkImageMemoryBarrier-image-09242" | "VkImageMemoryBarrier2-image-09242"
                | "VkHostImageLayoutTransitionInfo-image-09242"] {
                means "For a colour image that is not disjoint, aspectMask is VK_IMAGE_ASPECT_COLOR_BIT.";
                when (is_judged && is_one_piece);
                cause "the planes of an image that is not disjoint change layout together";
                show "subresourceRange.aspectMask = {aspects}", "the image lacks VK_IMAGE_CREATE_DISJOINT_BIT";
                help "set aspectMask = VK_IMAGE_ASPECT_COLOR_BIT";
            }
            rule ["VkImageMemoryBarrier-image-01672" | "VkImageMemoryBarrier2-image-01672"
                | "VkHostImageLayoutTransitionInfo-image-01672"] {
                means "For a disjoint image, aspectMask has VK_IMAGE_ASPECT_COLOR_BIT or a plane of its format.";
                when (is_judged && has_planes && !names_enough);
                cause "this {noun} names no plane that the image has";
                show "subresourceRange.aspectMask = {aspects}", "{format} has {planes}";
                help "set aspectMask = VK_IMAGE_ASPECT_COLOR_BIT for all planes, or the bits of some of them";
            }
            rule ["VkImageMemoryBarrier-image-03319" | "VkImageMemoryBarrier2-image-03319"
                | "VkHostImageLayoutTransitionInfo-image-03319"] {
                means "For a format with both depth and stencil, aspectMask has one of them or both.";
                when (is_judged && has_both && may_part && !names_enough);
                cause "this {noun} names neither the depth nor the stencil of the image";
                show "subresourceRange.aspectMask = {aspects}", "{format} has {own}";
                help "set aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT, or one of the two";
            }
            rule ["VkImageMemoryBarrier-subresourceRange-09601" | "VkImageMemoryBarrier2-subresourceRange-09601"
                | "VkHostImageLayoutTransitionInfo-subresourceRange-09601"] {
                means "aspectMask has only aspects and planes of the image's format.";
                when (is_judged && (has_both || has_planes) && names_enough && !(own | planes).has_all(aspects));
                let (offered, extra) = (own | planes, aspects.without(own | planes));
                let fitting = aspects & offered;
                cause "the image's format has no {extra:#}";
                show "subresourceRange.aspectMask = {aspects}", "{format} has {offered}";
                help "set aspectMask = {fitting}";
                fix "keep aspectMask within the aspects of the image's format";
            }
        }

        because "Some hardware keeps depth and stencil together, and cannot rearrange one without the other." {
            rule ["VkImageMemoryBarrier-image-03320" | "VkImageMemoryBarrier2-image-03320"
                | "VkHostImageLayoutTransitionInfo-image-03320"] {
                means "Without separateDepthStencilLayouts, the depth and stencil of an image change layout together.";
                when (is_judged && has_both && !may_part && !names_enough);
                let (left_out, feature) = (own.without(aspects), Feature::SeparateDepthStencilLayouts);
                let other_way = if aspects.has(own) { format!(", or enable {feature}") } else { String::new() };
                cause "this {noun} leaves out {left_out}, but depth and stencil have to change layout together";
                show "subresourceRange.aspectMask = {aspects}", "{format} has {own}";
                help "set aspectMask = {own}{other_way}";
                fix "name both aspects, or enable separateDepthStencilLayouts";
            }
        }
    }

    pub fn check_layouts(case: &CheckBarrier, own: Aspects) {
        let (noun, aspects) = (case.noun(), case.barrier.range.aspects);

        because "A layout of one aspect says nothing of how the other is arranged." {
            rule [
                "VkImageMemoryBarrier-aspectMask-08702" | "VkImageMemoryBarrier2-aspectMask-08702"
                    | "VkHostImageLayoutTransitionInfo-aspectMask-08702"
                    => (Aspects::DEPTH, "stencil", L::STENCIL_ATTACHMENT_OPTIMAL, L::STENCIL_READ_ONLY_OPTIMAL),
                "VkImageMemoryBarrier-aspectMask-08703" | "VkImageMemoryBarrier2-aspectMask-08703"
                    | "VkHostImageLayoutTransitionInfo-aspectMask-08703"
                    => (Aspects::STENCIL, "depth", L::DEPTH_ATTACHMENT_OPTIMAL, L::DEPTH_READ_ONLY_OPTIMAL),
            ] {
                for (aspect, other, written, read);
                means "A range with {aspect} is not moved to or from {written} or {read}.";
                when ((aspects & own).has(aspect) && let Some((member, layout)) = case.member_with(&[written, read]));
                let repair = with_combined_names(case.barrier, written, read);
                cause "this {noun} gives {aspect} a layout that is for {other} alone";
                show "subresourceRange.aspectMask = {aspects}", "{member} = {layout}";
                help "set {repair}, or give each aspect a {noun} and a layout of its own";
                fix "name a layout of both aspects, or move each aspect on its own";
            }
        }
    }
}
