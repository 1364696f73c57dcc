//! Framebuffers, and the render pass instances that use them.

use std::sync::Arc;

use ash::vk::{self, Handle};
use smallvec::SmallVec;

use super::{Call, Needed, Record, pass_instances, record_in, render_targets};
use crate::decode::render_pass::{begin_views, framebuffer_views, promised_images};
use crate::decode::{Given, Output};
use crate::model::FramebufferAttachments::{Imageless, Views};
use crate::model::{Extent, Framebuffer, ImageCreation, Object, ObjectKind, ObjectRef, PromisedImage, RenderPass};
use crate::registry::Samples;
use crate::rules::{AttachmentList, BeginView, FramebufferPromise, FramebufferSize, FramebufferView, Slot};
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::FOR_RENDERING;

/// Hooks vkCreateFramebuffer.
pub fn create(
    call: &Call,
    create_info: Option<Given<vk::FramebufferCreateInfo>>,
    framebuffer: Output<vk::Framebuffer>,
) -> impl Record {
    let is_valid = create_info.filter(|_| call.checks(Checks::ATTACHMENTS)).is_none_or(|info| check(call, info));
    record_in(&call.state.framebuffers, create_info, framebuffer, move |info| {
        let attachments = match framebuffer_views(info) {
            Some(views) => Views(views.iter().map(|view| call.state.views.object_ref(view.as_raw())).collect()),
            None => Imageless(promised_images(info)),
        };
        Arc::new(Framebuffer { attachments, layers: info.layers, is_valid })
    })
}

fn check(call: &Call, info: Given<vk::FramebufferCreateInfo>) -> bool {
    let (render_pass, pass) =
        call.find(&call.state.render_passes, ObjectKind::RenderPass.of(info.render_pass.as_raw()));
    let size = FramebufferSize { extent: Extent::flat(info.width, info.height), layers: info.layers };
    let (count, views) = (info.attachment_count, framebuffer_views(info));
    // With another number of attachments, nothing says which view is meant for which.
    let pass = pass.as_deref().filter(|pass| pass.attachments.len() == count as usize);
    let is_missing = count > 0 && views.is_some_and(<[_]>::is_empty);
    let mut is_valid =
        call.judge(&AttachmentList { count, is_missing, is_for_begin: false, render_pass: Some(render_pass) }, []);
    let Some(views) = views else {
        for (index, promised) in promised_images(info).iter().enumerate() {
            is_valid &=
                call.judge(&FramebufferPromise { slot: slot(call, pass, index), size, promised }, [render_pass.object]);
        }
        return is_valid;
    };
    for (index, handle) in views.iter().enumerate() {
        let room = &mut None;
        let view = call.use_view(handle.as_raw(), room);
        is_valid &= call.judge(
            &FramebufferView { slot: slot(call, pass, index), size, view },
            [view.reference.object, render_pass.object],
        );
    }
    is_valid
}

fn slot<'a>(call: &'a Call, pass: Option<&'a RenderPass>, index: usize) -> Slot<'a> {
    let pass = pass.and_then(|pass| Some((pass, pass.attachments.get(index)?)));
    let external_color_format =
        pass.and_then(|(_, attachment)| call.driver.color_format_for(attachment.resolves_to_external));
    Slot { device: call.abilities(), index, pass, external_color_format }
}

/// Hooks vkDestroyFramebuffer.
pub fn destroy(call: &Call, framebuffer: vk::Framebuffer) {
    let (framebuffers, handle) = (&call.state.framebuffers, framebuffer.as_raw());
    let object = (ObjectKind::Framebuffer, framebuffers.object_ref(handle));
    call.state.end_object(object, || framebuffers.remove_at(handle, call.origin()));
}

/// Hooks vkCmdBeginRenderPass and vkCmdBeginRenderPass2.
pub fn begin_render_pass(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    render_pass_begin: Option<Given<vk::RenderPassBeginInfo>>,
) {
    let Some(info) = render_pass_begin else { return };
    let found = call.state.framebuffers.get(info.framebuffer.as_raw());
    let (own, framebuffer, given) = ([(ObjectKind::Framebuffer, found.object_ref())], found.live(), begin_views(info));
    let pass = call.state.render_passes.get(info.render_pass.as_raw()).live();
    let imageless: SmallVec<[ObjectRef; 8]>;
    let (framebuffer, views, is_valid) = match (framebuffer.as_deref(), given) {
        (Some(framebuffer @ Framebuffer { attachments: Views(views), .. }), _) => (framebuffer, &views[..], true),
        (Some(framebuffer @ Framebuffer { attachments: Imageless(promises), .. }), Some((count, handles))) => {
            let buffer = ObjectKind::CommandBuffer.of(command_buffer.as_raw());
            let is_valid = !call.checks(Checks::ATTACHMENTS)
                || check_imageless(call, buffer, info, pass.as_deref(), promises, (count, handles));
            imageless = handles.iter().map(|view| call.state.views.object_ref(view.as_raw())).collect();
            (framebuffer, &imageless[..], is_valid)
        }
        (Some(Framebuffer { attachments: Imageless(promises), .. }), None) if promises.is_empty() => {
            pass_instances::begin_unknown(call, command_buffer, Some(&[]));
            return call.refer_to(command_buffer, own.into_iter());
        }
        _ => return pass_instances::begin_unknown(call, command_buffer, None),
    };
    let pass = pass.filter(|_| is_valid && framebuffer.is_valid);
    let for_draws = pass.as_ref().filter(|_| render_targets::may_judge_passes(call)).cloned();
    if call.checks(Checks::LAYOUTS) {
        pass_instances::begin(call, command_buffer, (info.render_pass, pass), views, framebuffer.layers);
    } else {
        pass_instances::begin_unknown(call, command_buffer, Some(&[]));
    }
    if let Some(pass) = for_draws {
        render_targets::begin_pass(call, command_buffer, pass, views);
    }
    call.refer_to(command_buffer, views.iter().map(|&view| (ObjectKind::View, view)).chain(own));
}

fn check_imageless(
    call: &Call,
    buffer: Object,
    info: Given<vk::RenderPassBeginInfo>,
    pass: Option<&RenderPass>,
    promises: &[PromisedImage],
    (count, handles): (u32, &[vk::ImageView]),
) -> bool {
    let (state, framebuffer) = (&call.state, ObjectKind::Framebuffer.of(info.framebuffer.as_raw()));
    let pass = pass.filter(|pass| pass.attachments.len() == handles.len());
    let is_missing = count > 0 && handles.is_empty();
    let mut is_valid =
        call.judge(&AttachmentList { count, is_missing, is_for_begin: true, render_pass: None }, [framebuffer, buffer]);
    for (index, handle) in handles.iter().enumerate() {
        let room = &mut None;
        let (view, slot) = (call.use_view(handle.as_raw(), room), slot(call, pass, index));
        let facts = view.facts.as_ref();
        let image =
            facts.and_then(|facts| Some((facts.view.image_handle, state.images.follow(facts.view.image).live()?)));
        let chain = image.as_ref().and_then(|(handle, image)| state.image_chain(*handle, image));
        let view_formats = image.as_ref().map_or(&[][..], |(_, image)| image.view_formats(chain.as_deref()));
        let is_rendered = slot.pass.is_some_and(|(_, attachment)| attachment.rendered_samples != Samples::EMPTY);
        let limits = facts.filter(|_| is_rendered).and_then(|facts| {
            call.driver.image_limits(&ImageCreation::for_samples_of(facts.view.format, &facts.image)?)
        });
        let promised = promises.get(index).filter(|_| promises.len() == handles.len());
        let case =
            BeginView { slot, view, promised, view_formats, supported_samples: limits.map(|limits| limits.samples) };
        is_valid &= call.judge(&case, [view.reference.object, framebuffer, buffer]);
    }
    is_valid
}
