//! Framebuffers, and the render pass instances that use them.

use std::sync::Arc;

use ash::vk::{self, Handle};
use smallvec::SmallVec;

use super::{Call, Needed, Record, record_in};
use crate::decode::render_pass::{begin_views, framebuffer_views, promised_images};
use crate::decode::{Given, Output};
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
    if let Some(info) = create_info.filter(|_| call.checks(Checks::ATTACHMENTS)) {
        check(call, info);
    }
    record_in(&call.state.framebuffers, create_info, framebuffer, |info| {
        Arc::new(match framebuffer_views(info) {
            Some(views) => {
                Framebuffer::Views(views.iter().map(|view| call.state.views.object_ref(view.as_raw())).collect())
            }
            None => Framebuffer::Imageless(promised_images(info)),
        })
    })
}

fn check(call: &Call, info: Given<vk::FramebufferCreateInfo>) {
    let (render_pass, pass) =
        call.find(&call.state.render_passes, ObjectKind::RenderPass.of(info.render_pass.as_raw()));
    let size = FramebufferSize { extent: Extent::flat(info.width, info.height), layers: info.layers };
    let (count, views) = (info.attachment_count, framebuffer_views(info));
    // With another number of attachments, nothing says which view is meant for which.
    let pass = pass.as_deref().filter(|pass| pass.attachments.len() == count as usize);
    let is_missing = count > 0 && views.is_some_and(<[_]>::is_empty);
    call.judge(&AttachmentList { count, is_missing, is_for_begin: false, render_pass: Some(render_pass) }, []);
    let Some(views) = views else {
        for (index, promised) in promised_images(info).iter().enumerate() {
            call.judge(&FramebufferPromise { slot: slot(call, pass, index), size, promised }, [render_pass.object]);
        }
        return;
    };
    for (index, handle) in views.iter().enumerate() {
        let room = &mut None;
        let view = call.use_view(handle.as_raw(), room);
        call.judge(
            &FramebufferView { slot: slot(call, pass, index), size, view },
            [view.reference.object, render_pass.object],
        );
    }
}

fn slot<'a>(call: &'a Call, pass: Option<&'a RenderPass>, index: usize) -> Slot<'a> {
    let pass = pass.and_then(|pass| Some((pass, pass.attachments.get(index)?)));
    let external_color_format =
        pass.and_then(|(_, attachment)| call.driver.color_format_for(attachment.resolves_to_external));
    Slot { device: call.abilities(), index, pass, external_color_format }
}

/// Hooks vkDestroyFramebuffer.
pub fn destroy(call: &Call, framebuffer: vk::Framebuffer) {
    call.state.framebuffers.remove(framebuffer.as_raw());
}

/// Hooks vkCmdBeginRenderPass and vkCmdBeginRenderPass2.
pub fn begin_render_pass(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    render_pass_begin: Option<Given<vk::RenderPassBeginInfo>>,
) {
    let Some(info) = render_pass_begin else { return };
    match call.state.framebuffers.get(info.framebuffer.as_raw()).live().as_deref() {
        Some(Framebuffer::Views(views)) => call.refer_to_views(command_buffer, views),
        Some(Framebuffer::Imageless(promises)) => {
            let Some((count, handles)) = begin_views(info) else { return };
            if call.checks(Checks::ATTACHMENTS) {
                check_imageless(
                    call,
                    ObjectKind::CommandBuffer.of(command_buffer.as_raw()),
                    info,
                    promises,
                    count,
                    handles,
                );
            }
            let views: SmallVec<[ObjectRef; 8]> =
                handles.iter().map(|view| call.state.views.object_ref(view.as_raw())).collect();
            call.refer_to_views(command_buffer, &views);
        }
        None => {}
    }
}

fn check_imageless(
    call: &Call,
    buffer: Object,
    info: Given<vk::RenderPassBeginInfo>,
    promises: &[PromisedImage],
    count: u32,
    handles: &[vk::ImageView],
) {
    let (state, framebuffer) = (&call.state, ObjectKind::Framebuffer.of(info.framebuffer.as_raw()));
    let pass = state
        .render_passes
        .get(info.render_pass.as_raw())
        .live()
        .filter(|pass| pass.attachments.len() == handles.len());
    let is_missing = count > 0 && handles.is_empty();
    call.judge(&AttachmentList { count, is_missing, is_for_begin: true, render_pass: None }, [framebuffer, buffer]);
    for (index, handle) in handles.iter().enumerate() {
        let room = &mut None;
        let (view, slot) = (call.use_view(handle.as_raw(), room), slot(call, pass.as_deref(), index));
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
        call.judge(&case, [view.reference.object, framebuffer, buffer]);
    }
}
