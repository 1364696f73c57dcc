//! The views of a framebuffer against its size and its render pass.

use super::{FramebufferView, covering};
use crate::model::{Axis, PassAttachment, RenderPass, Roles, View, ViewFacts, layers_for};
use crate::registry::{Feature, ImageFlags, Usage, ViewType};
use crate::rules::rules;
use crate::rules::used_view::{larger_view, more_layers, usage_words};

const RENDERED: [Roles; 5] =
    [Roles::INPUT, Roles::COLOR, Roles::RESOLVE, Roles::DEPTH_STENCIL, Roles::DEPTH_STENCIL_RESOLVE];

/// The usage that each role in a render pass takes.
const NEEDS: [(&[Roles], Usage); 5] = [
    (&[Roles::COLOR, Roles::RESOLVE], Usage::COLOR_ATTACHMENT),
    (&[Roles::DEPTH_STENCIL], Usage::DEPTH_STENCIL_ATTACHMENT),
    (&[Roles::DEPTH_STENCIL_RESOLVE], Usage::DEPTH_STENCIL_ATTACHMENT),
    (&[Roles::INPUT], Usage::INPUT_ATTACHMENT),
    (&[Roles::SHADING_RATE], Usage::FRAGMENT_SHADING_RATE_ATTACHMENT_KHR),
];

rules! {
    pub fn check_alone(index: usize, facts: &ViewFacts) {
        let format = facts.view.format;

        because "Depth hardware cannot address the slices of a 3D image." {
            rule ["VkFramebufferCreateInfo-pAttachments-00891"] {
                means "An attachment made of a 3D image's slices is not depth/stencil.";
                when (View::takes_slices(&facts.image, facts.view.view_type) && format.facts().is_some_and(|facts| facts.is_depth_or_stencil()));
                cause "slices of a 3D depth/stencil image cannot be an attachment";
                show "pAttachments[{index}]: the view's format = {format}";
                help "use a 2D image with a layer for each slice";
            }
        }
    }

    pub fn check(case: &FramebufferView, pass: &RenderPass, attachment: &PassAttachment, facts: &ViewFacts) {
        let (index, roles, size) = (case.slot.index, attachment.roles, case.size);
        let (extent, layers, base_mip) = (facts.extent(), facts.view.range.layers, facts.view.range.base_mip);
        let rendered = RENDERED.iter().any(|&role| roles.has(role));
        let has_layers = rendered && facts.view.view_type != ViewType::TYPE_3D;
        let (density_map, flags, view_mask) = (roles.has(Roles::DENSITY_MAP), facts.image.flags, pass.view_mask);

        because "The driver prepares a view for rendering only if its usage says so." {
            rule [
                "VkFramebufferCreateInfo-pAttachments-00877" => (0, "colour or resolve"),
                "VkFramebufferCreateInfo-pAttachments-02633" => (1, "depth/stencil"),
                "VkFramebufferCreateInfo-pAttachments-02634" => (2, "depth/stencil resolve"),
                "VkFramebufferCreateInfo-pAttachments-00879" => (3, "input"),
                "VkFramebufferCreateInfo-flags-04548" => (4, "shading rate"),
            ] {
                for (row, role);
                means "A view that the render pass uses as its {role} attachment has the usage for that.";
                when (let (cast_as, needed) = NEEDS[row] && cast_as.iter().any(|&one| roles.has(one)) && facts.lacks_usage_in_own_aspects(needed));
                let (usage, help) = usage_words(facts, needed);
                cause "the render pass uses this view as its {role} attachment, which its usage does not allow";
                show "pAttachments[{index}]: the view's usage = {usage}";
                help "{help}";
                fix "add the attachment usage to the image, and to the view if it has its own";
            }
        }

        because "Rendering may touch every texel and layer of the framebuffer, in the mip that each view selects." {
            rule ["VkFramebufferCreateInfo-flags-04533" => Axis::Width, "VkFramebufferCreateInfo-flags-04534" => Axis::Height] {
                for (axis);
                means "The {axis} of each attachment's mip is at least the framebuffer's.";
                when (rendered && extent.along(axis) < size.extent.along(axis));
                let (wanted, available, larger) = (size.extent, extent.along(axis), larger_view(facts));
                cause "this attachment's {axis} is less than the framebuffer's";
                show "pAttachments[{index}]: {extent} at mip {base_mip}", "the framebuffer is {wanted}";
                help "set {axis} = {available} in the framebuffer, or use {larger}";
                fix "lower the framebuffer's {axis}, or use a larger image or an earlier mip";
            }
            rule ["VkFramebufferCreateInfo-flags-04535"] {
                means "Each attachment has at least the framebuffer's layers.";
                when (has_layers && layers < size.layers);
                let wanted = size.layers;
                let array_view = more_layers(facts, wanted);
                cause "this attachment has fewer layers than the framebuffer";
                show "pAttachments[{index}]: layerCount comes to {layers}", "pCreateInfo->layers = {wanted}";
                help "set layers = {layers} in the framebuffer, or {array_view}";
                fix "lower the framebuffer's layers, or use an array view with as many";
            }
            rule ["VkFramebufferCreateInfo-renderPass-04536"] {
                means "With multiview, each attachment has a layer for the highest view.";
                when (has_layers && layers < layers_for(view_mask));
                let array_view = more_layers(facts, layers_for(view_mask));
                cause "this attachment has no layer for the render pass's highest view";
                show "pAttachments[{index}]: layerCount comes to {layers}", "the view masks together = {view_mask:#b}";
                help "{array_view}";
                fix "use an array view with a layer for each view, up to the highest bit of the view mask";
            }
        }

        because "With a density map, attachments are stored at a varying resolution; the map itself is not." {
            rule ["VkFramebufferCreateInfo-pAttachments-02552"] {
                means "The density map is not subsampled.";
                when (density_map && facts.is_subsampled());
                cause "this density map is itself subsampled";
                show "pAttachments[{index}]: the image's flags = {flags}";
                help "take VK_IMAGE_CREATE_SUBSAMPLED_BIT_EXT out of its flags";
            }
            rule ["VkFramebufferCreateInfo-renderPass-02553"] {
                means "With a density map, the other attachments are subsampled, unless a feature lifts that.";
                when (pass.has_density_map && !density_map && facts.image.lacks(ImageFlags::SUBSAMPLED_EXT)
                    && !case.slot.device.has(Feature::FragmentDensityMapNonSubsampledImages));
                cause "the render pass has a density map, but this attachment is not subsampled";
                show "pAttachments[{index}]: the image's flags = {flags}";
                help "add VK_IMAGE_CREATE_SUBSAMPLED_BIT_EXT to its flags, or enable VkPhysicalDeviceFragmentDensityMapFeaturesEXT::fragmentDensityMapNonSubsampledImages";
            }
        }
    }

    pub fn check_maps(case: &FramebufferView, pass: &RenderPass, attachment: &PassAttachment, facts: &ViewFacts) {
        let (device, index, size, view_mask) = (case.slot.device, case.slot.index, case.size, pass.view_mask);
        let (extent, layers) = (facts.extent(), facts.view.range.layers);
        let (density_map, shading_rate) = (attachment.roles.has(Roles::DENSITY_MAP), attachment.roles.has(Roles::SHADING_RATE));
        let rate_may_be_small = device.reads_shading_rate_robustly() && facts.view.range.base_mip == 0;

        because "Each texel of a density or shading rate map governs a tile of the framebuffer, and every tile needs one." {
            rule [
                "VkFramebufferCreateInfo-pAttachments-02555" => (true, Axis::Width, "density map"),
                "VkFramebufferCreateInfo-pAttachments-02556" => (true, Axis::Height, "density map"),
                "VkFramebufferCreateInfo-flags-04539" => (false, Axis::Width, "shading rate attachment"),
                "VkFramebufferCreateInfo-flags-04540" => (false, Axis::Height, "shading rate attachment"),
            ] {
                for (is_density, axis, role);
                means "The {axis} of the {role} covers the framebuffer's.";
                when ((if is_density { density_map } else { shading_rate && !rate_may_be_small })
                    && let texel = if is_density { device.limits.max_density_texel } else { attachment.rate_texel }
                    && let needed = covering(size.extent.along(axis).into(), texel.along(axis))
                    && i64::from(extent.along(axis)) < needed);
                let wanted = size.extent;
                cause "the {axis} of this {role} does not cover the framebuffer";
                show "pAttachments[{index}]: {extent}, each texel covering {texel}", "the framebuffer is {wanted}";
                help "give it a {axis} of {needed} or more";
                fix "make its {axis} at least the framebuffer's divided by the texel's, rounded up";
            }
            rule ["VkFramebufferCreateInfo-renderPass-02746"] {
                means "The density map has one layer or, with multiview, one for the highest view.";
                when (density_map && layers != 1 && if view_mask == 0 { !device.may_layer_density_maps() } else { layers < layers_for(view_mask) });
                cause "this density map has neither one layer nor one for each view";
                show "pAttachments[{index}]: layerCount comes to {layers}", "the view masks together = {view_mask:#b}";
                help "use a view with layerCount = 1";
            }
            rule [
                "VkFramebufferCreateInfo-flags-04537" => (true, "view"),
                "VkFramebufferCreateInfo-flags-04538" => (false, "layer of the framebuffer"),
            ] {
                for (multiview, each);
                means "The shading rate attachment has one layer, or one for each {each}.";
                when (shading_rate && (view_mask != 0) == multiview && layers != 1
                    && let needed = if multiview { layers_for(view_mask) } else { size.layers } && layers < needed);
                let wanted = size.layers;
                let array_view = more_layers(facts, needed);
                cause "this shading rate attachment has neither one layer nor one for each {each}";
                show "pAttachments[{index}]: layerCount comes to {layers}", "pCreateInfo->layers = {wanted}, the view masks together = {view_mask:#b}";
                help "use a view with layerCount = 1, or {array_view}";
                fix "use a view with one layer, or with one for each {each}";
            }
        }
    }
}
