//! Resolving an attachment, and the depth and stencil attachments as a pair.

use super::RenderTo;
use crate::model::{Abilities, Object, RenderingAttachment, Role};
use crate::registry::{Aspects, Format, ResolveModes as Modes, Samples};
use crate::rules::rules;

/// The help for an attachment and a resolve view of two formats, and the view that it changes.
fn common_format_help(case: &RenderTo, format: Format, resolve_format: Format) -> (String, Object) {
    let role = case.attachment.role;
    let aspect = [Aspects::COLOR, Aspects::DEPTH, Aspects::STENCIL][role as usize];
    let suits = |format: Format| format.facts().is_some_and(|facts| facts.aspects.has(aspect));
    let is_integer = |format: Format| format.facts().is_some_and(|facts| facts.numeric.is_integer());
    // A colour is often resolved into a swapchain's image, whose format is the harder one to change.
    let is_like_color = role == Role::Color && is_integer(format) == is_integer(resolve_format);
    if suits(resolve_format) && (is_like_color || !suits(format)) {
        (format!("use an image with format = {resolve_format} for imageView too"), case.view.reference.object)
    } else if suits(format) {
        (format!("use an image with format = {format} for resolveImageView too"), case.resolve_object())
    } else {
        (format!("use one {role} format for both views"), case.view.reference.object)
    }
}

rules! {
    pub fn check(case: &RenderTo) {
        let RenderTo { device, attachment, .. } = *case;
        let RenderingAttachment { role, resolve_mode: mode, resolve_view, .. } = *attachment;
        let (source, target) = (case.view.facts.as_ref(), case.resolve.and_then(|resolve| resolve.facts.as_ref()));
        let (resolves, to_single) = (!mode.is_empty(), case.rendering.rendered_samples.is_some());
        let single_sampled = source.is_some_and(|facts| facts.image.samples == Samples::TYPE_1);
        let new_target = target.filter(|_| !case.repeats_depth(true));
        let by_hardware = resolves && mode != Modes::CUSTOM_EXT && Modes::KNOWN.has_all(mode);
        let color = source.and_then(|facts| facts.view.format.facts()).filter(|format| format.aspects == Aspects::COLOR);

        because "Hardware averages floats, picks one sample of integers, and offers its own set of modes for depth and stencil." {
            rule [
                "VkRenderingAttachmentInfo-imageView-06129" => (false, Modes::AVERAGE, "non-integer"),
                "VkRenderingAttachmentInfo-imageView-06130" => (true, Modes::SAMPLE_ZERO, "integer"),
            ] {
                for (integer, fitting_mode, kind);
                means "A colour attachment whose format is {kind} resolves by {fitting_mode}, or in a shader.";
                when (by_hardware && let Some(facts) = color && facts.numeric.is_integer() == integer && mode != fitting_mode);
                let format = facts.format;
                cause "this resolve mode is not for {kind} colour formats";
                show "{attachment}resolveMode = {mode}", "the view's format = {format}";
                help "set resolveMode = {fitting_mode}";
            }
            rule ["VkRenderingInfo-pDepthAttachment-06102" => Role::Depth, "VkRenderingInfo-pStencilAttachment-06103" => Role::Stencil] {
                for (kind);
                means "The {kind} attachment resolves by a mode that the device supports for {kind}.";
                when (by_hardware && role == kind
                    && let supported = if kind == Role::Depth { device.limits.depth_resolve_modes } else { device.limits.stencil_resolve_modes }
                    && !(mode.0.is_power_of_two() && supported.has(mode)));
                let property = if kind == Role::Depth { "supportedDepthResolveModes" } else { "supportedStencilResolveModes" };
                cause "the device cannot resolve {kind} by this mode";
                show "{attachment}resolveMode = {mode}", "{property} = {supported}";
                help "set resolveMode = VK_RESOLVE_MODE_SAMPLE_ZERO_BIT: every device supports it";
            }
        }

        because "Resolving turns the samples of one image into the single sample of another of the same format." {
            rule ["VkRenderingAttachmentInfo-imageView-06861"] {
                means "Only a multisampled attachment is resolved.";
                when (resolves && !to_single && single_sampled && !case.rendering.has_unknown_struct);
                cause "this attachment is to be resolved, but has one sample";
                show "{attachment}resolveMode = {mode}";
                help "set resolveMode = VK_RESOLVE_MODE_NONE, or render to a multisampled image";
            }
            rule ["VkRenderingAttachmentInfo-imageView-06862"] {
                means "An attachment that is resolved has a resolve view.";
                when (resolves && !to_single && resolve_view == 0 && !single_sampled && !case.rendering.has_unknown_struct);
                cause "this attachment is to be resolved, but has no resolve view";
                show "{attachment}resolveMode = {mode}, resolveImageView = VK_NULL_HANDLE";
                help "set resolveMode = VK_RESOLVE_MODE_NONE, or give a resolveImageView";
            }
            rule ["VkRenderingAttachmentInfo-imageView-06863"] {
                means "A single-sampled attachment that is rendered to multisampled is its own resolve target.";
                when (to_single && single_sampled && resolve_view != 0);
                cause "this attachment resolves into itself, but has a resolve view too";
                show "{attachment}resolveImageView = {resolve_view:#x}";
                help "set resolveImageView = VK_NULL_HANDLE";
            }
            rule ["VkRenderingAttachmentInfo-None-12256"] {
                means "A single-sampled attachment that is rendered to multisampled and stored has a resolve mode.";
                when (to_single && single_sampled && attachment.stores && !resolves);
                let is_averaged = color.is_some_and(|facts| !facts.numeric.is_integer());
                let fitting_mode = if is_averaged { Modes::AVERAGE } else { Modes::SAMPLE_ZERO };
                cause "this attachment is stored, but nothing says how to resolve its samples";
                show "{attachment}resolveMode = VK_RESOLVE_MODE_NONE, storeOp = VK_ATTACHMENT_STORE_OP_STORE";
                help "set resolveMode = {fitting_mode}";
                fix "give the attachment a resolveMode that suits its format";
            }
            rule ["VkRenderingAttachmentInfo-imageView-06864"] {
                means "A resolve view has one sample.";
                when (let Some(target) = new_target && target.image.samples != Samples::TYPE_1);
                let samples = target.image.samples;
                about case.resolve_object();
                cause "this resolve view is multisampled";
                show "{attachment}resolveImageView has {samples}";
                help "use an image with samples = VK_SAMPLE_COUNT_1_BIT for resolveImageView";
            }
            rule ["VkRenderingAttachmentInfo-imageView-06865"] {
                means "Unless a shader resolves it, an attachment and its resolve view have the same format.";
                when (by_hardware && let (Some(source), Some(target)) = (source, target) && source.view.format != target.view.format
                    && !(case.repeats_depth(false) && case.repeats_depth(true)));
                let (format, resolve_format) = (source.view.format, target.view.format);
                let (help, object) = common_format_help(case, format, resolve_format);
                about object;
                cause "this attachment and its resolve view differ in format";
                show "{attachment}imageView has {format}", "{attachment}resolveImageView has {resolve_format}";
                help "{help}";
                fix "give the two views the same format";
            }
            rule ["VkRenderingAttachmentInfo-resolveImageView-10728"] {
                means "A resolve view is not in tile memory.";
                when (new_target.is_some_and(|target| target.in_tile_memory));
                about case.resolve_object();
                cause "this resolve view is bound to tile memory";
                show "{attachment}resolveImageView = {resolve_view:#x}";
                help "bind its image to memory from a heap without VK_MEMORY_HEAP_TILE_MEMORY_BIT_QCOM";
            }
        }
    }

    pub fn check_pair(device: &Abilities, depth: &RenderingAttachment, stencil: &RenderingAttachment) {
        let (depth_mode, stencil_mode, limits) = (depth.resolve_mode, stencil.resolve_mode, &device.limits);
        let both_resolve = !depth_mode.is_empty() && !stencil_mode.is_empty();

        because "Depth and stencil share one attachment in hardware, and on many devices one resolve operation." {
            rule ["VkRenderingInfo-pDepthAttachment-06085"] {
                means "The depth and stencil attachments are the same view.";
                when (depth.view != stencil.view);
                let (depth_view, stencil_view) = (depth.view, stencil.view);
                cause "the depth and stencil attachments are different views";
                show "pDepthAttachment->imageView = {depth_view:#x}", "pStencilAttachment->imageView = {stencil_view:#x}";
                help "pass one view of a combined depth/stencil image for both";
            }
            rule ["VkRenderingInfo-pDepthAttachment-06086"] {
                means "Where both are resolved, depth and stencil resolve into the same view.";
                when (depth.resolve_view != stencil.resolve_view && depth.resolve_view != 0 && stencil.resolve_view != 0);
                let (depth_view, stencil_view) = (depth.resolve_view, stencil.resolve_view);
                cause "depth and stencil resolve into different views";
                show "pDepthAttachment->resolveImageView = {depth_view:#x}", "pStencilAttachment->resolveImageView = {stencil_view:#x}";
                help "pass one view of a combined depth/stencil image for both";
            }
            rule [
                "VkRenderingInfo-pDepthAttachment-06104" => (false, "independentResolveNone", "even if one is not resolved"),
                "VkRenderingInfo-pDepthAttachment-06105" => (true, "independentResolve", "where both are resolved"),
            ] {
                for (for_both, property, case);
                means "Without {property}, depth and stencil have the same resolve mode, {case}.";
                when (depth_mode != stencil_mode && (both_resolve || !for_both)
                    && !if for_both { limits.independent_resolve } else { limits.independent_resolve_none });
                let [depth_mode, stencil_mode] = [depth_mode, stencil_mode].map(|mode| if mode.is_empty() { "VK_RESOLVE_MODE_NONE".into() } else { mode.to_string() });
                cause "this device cannot resolve depth and stencil differently";
                show "pDepthAttachment->resolveMode = {depth_mode}", "pStencilAttachment->resolveMode = {stencil_mode}", "{property} = VK_FALSE";
                help "set resolveMode = VK_RESOLVE_MODE_SAMPLE_ZERO_BIT for both, with the same resolveImageView";
            }
        }
    }

    pub fn check_external(case: &RenderTo) {
        let (attachment, without_color) = (case.attachment, case.device.limits.null_color_attachment_with_external_format_resolve);
        let target = case.resolve.and_then(|resolve| resolve.facts.as_ref());

        because "Rendering to an external format goes through the platform's own resolve, which sets its terms." {
            rule ["VkRenderingAttachmentInfo-resolveMode-09324"] {
                means "An external format resolve has a resolve view.";
                when (attachment.resolve_view == 0);
                cause "this external format resolve has no view to resolve into";
                show "{attachment}resolveImageView = VK_NULL_HANDLE";
                help "pass a view of the image with the external format";
            }
            rule ["VkRenderingAttachmentInfo-resolveMode-09326"] {
                means "An external format resolve goes into an image with an Android external format.";
                when (let Some(target) = target && target.external_format == 0);
                let format = target.view.format;
                about case.resolve_object();
                cause "the resolve mode is for external formats, but the resolve view has none";
                show "{attachment}resolveImageView has {format}";
                help "use an ordinary resolveMode, or an image created with a VkExternalFormatANDROID";
            }
            rule ["VkRenderingAttachmentInfo-nullColorAttachmentWithExternalFormatResolve-09325"] {
                means "Where the device needs no colour attachment, the external resolve view has one sample.";
                when (without_color && let Some(target) = target && target.image.samples != Samples::TYPE_1);
                let samples = target.image.samples;
                about case.resolve_object();
                cause "this external resolve view is multisampled";
                show "{attachment}resolveImageView has {samples}";
                help "use an image with samples = VK_SAMPLE_COUNT_1_BIT for resolveImageView";
            }
            rule ["VkRenderingAttachmentInfo-resolveMode-09327"] {
                means "An external resolve view has one layer.";
                when (let Some(target) = target && target.view.range.layers != 1);
                let layers = target.view.range.layers;
                about case.resolve_object();
                cause "this external resolve view covers {layers} layers";
                show "{attachment}resolveImageView: layerCount comes to {layers}";
                help "use a view with layerCount = 1";
            }
            rule [
                "VkRenderingAttachmentInfo-resolveMode-09328" => (true, "VK_TRUE", "no", "set imageView = VK_NULL_HANDLE"),
                "VkRenderingAttachmentInfo-resolveMode-09329" => (false, "VK_FALSE", "a", "pass a view in the buffer's colorAttachmentFormat as imageView"),
            ] {
                for (null_wanted, property, article, advice);
                means "Where nullColorAttachmentWithExternalFormatResolve is {property}, an external format resolve has {article} colour view.";
                when (without_color == null_wanted && (attachment.view == 0) != null_wanted);
                let view = attachment.view;
                cause "this device takes {article} colour view for an external format resolve";
                show "{attachment}imageView = {view:#x}", "nullColorAttachmentWithExternalFormatResolve = {property}";
                help "{advice}";
            }
            rule ["VkRenderingAttachmentInfo-resolveMode-09330"] {
                means "The colour view of an external format resolve has the format that the platform names for it.";
                when (!without_color && let (Some(source), Some(wanted)) = (&case.view.facts, case.external_color_format) && source.view.format != wanted);
                let format = source.view.format;
                cause "this colour attachment lacks the format that its external format resolve needs";
                show "{attachment}imageView has {format}", "colorAttachmentFormat = {wanted}";
                help "use an image with format = {wanted} for imageView";
                fix "render to an image of the hardware buffer's colorAttachmentFormat";
            }
        }
    }
}
