//! Render passes, framebuffers and dynamic rendering.

use std::sync::Arc;

use ash::vk::{self, Handle};
use smallvec::SmallVec;

use super::command_buffers::record;
use super::{Callbacks, PENDING, RENDERING};
use crate::decode::render_pass::{begin_views, framebuffer_views, promised_images};
use crate::decode::{self, array, created};
use crate::layer::call::Call;
use crate::layer::table::hooks;
use crate::model::{
    Extent, ExternalFormat, Framebuffer, ImageCreation, ObjectKind, ObjectRef, Platform, RenderPass,
    RenderingAttachment, Role,
};
use crate::registry::{Format, Samples};
use crate::report::Verdict;
use crate::rules::{
    AttachmentList, BeginView, FramebufferPromise, FramebufferSize, FramebufferView, RenderTo, RenderWithMap, Slot,
};
use crate::settings::Checks;

const ATTACHMENTS: Checks = Checks::ATTACHMENTS;

#[inline]
fn color_format_for(call: Call, external_format: u64) -> Option<Format> {
    let format = ExternalFormat { platform: Platform::ANDROID, value: external_format };
    format.is_some().then(|| call.state.formats.external(format)?.color_format)?
}

fn slot<'a>(call: Call<'a>, pass: Option<&'a RenderPass>, index: usize) -> Slot<'a> {
    let pass = pass.and_then(|pass| Some((pass, pass.attachments.get(index)?)));
    let external_color_format =
        pass.and_then(|(_, attachment)| color_format_for(call, attachment.resolves_to_external));
    Slot { device: &call.device.abilities, index, pass, external_color_format }
}

unsafe fn check_framebuffer(call: Call, info: &vk::FramebufferCreateInfo) -> Verdict {
    let (render_pass, pass) =
        call.find(&call.state.render_passes, ObjectKind::RenderPass.of(info.render_pass.as_raw()));
    let size = FramebufferSize { extent: Extent::flat(info.width, info.height), layers: info.layers };
    // SAFETY: the hook's contract.
    let (views, promises) =
        unsafe { framebuffer_views(info).map_or_else(|| (None, promised_images(info)), |v| (Some(v), vec![])) };
    // With another number of attachments, nothing says which view is meant for which.
    let pass = pass.as_deref().filter(|pass| pass.attachments.len() == info.attachment_count as usize);
    let is_missing = info.attachment_count > 0 && views.is_some_and(<[_]>::is_empty);
    let list = AttachmentList {
        count: info.attachment_count,
        is_missing,
        is_for_begin: false,
        render_pass: Some(render_pass),
    };
    let mut verdict = call.judge(&list, []);
    for (index, handle) in views.into_iter().flatten().enumerate() {
        let room = &mut None;
        let view = call.use_view(handle.as_raw(), room);
        let case = FramebufferView { slot: slot(call, pass, index), size, view };
        verdict = verdict.max(call.judge(&case, [view.reference.object, render_pass.object]));
    }
    for (index, promised) in promises.iter().enumerate() {
        verdict = verdict.max(
            call.judge(&FramebufferPromise { slot: slot(call, pass, index), size, promised }, [render_pass.object]),
        );
    }
    verdict
}

unsafe fn add_framebuffer(call: Call, handle: u64, info: &vk::FramebufferCreateInfo) {
    // SAFETY: the hook's contract.
    let framebuffer = match unsafe { framebuffer_views(info) } {
        Some(views) => {
            Framebuffer::Views(views.iter().map(|view| call.state.views.object_ref(view.as_raw())).collect())
        }
        // SAFETY: the hook's contract.
        None => Framebuffer::Imageless(unsafe { promised_images(info) }),
    };
    call.state.framebuffers.insert(handle, Arc::new(framebuffer));
}

#[inline(always)]
fn refer(call: Call, buffer: vk::CommandBuffer, views: &[ObjectRef], verdict: Verdict) -> Verdict {
    if call.checks(PENDING) && verdict != Verdict::Blocked {
        record(call, buffer, |recording| views.iter().for_each(|&view| recording.referred.add_view(view)));
    }
    verdict
}

unsafe fn begin_pass(call: Call, buffer: vk::CommandBuffer, info: &vk::RenderPassBeginInfo) -> Option<Verdict> {
    let (state, framebuffer) = (&call.state, ObjectKind::Framebuffer.of(info.framebuffer.as_raw()));
    let record = state.framebuffers.get(framebuffer.handle).live()?;
    let promises = match &*record {
        Framebuffer::Views(views) => return Some(refer(call, buffer, views, Verdict::Valid)),
        Framebuffer::Imageless(promises) => promises,
    };
    // SAFETY: the hook's contract.
    let (count, handles) = unsafe { begin_views(info) }?;
    let views: SmallVec<[ObjectRef; 8]> = handles.iter().map(|view| state.views.object_ref(view.as_raw())).collect();
    if !call.checks(ATTACHMENTS) {
        return Some(refer(call, buffer, &views, Verdict::Valid));
    }
    let pass = state
        .render_passes
        .get(info.render_pass.as_raw())
        .live()
        .filter(|pass| pass.attachments.len() == handles.len());
    let buffer_object = ObjectKind::CommandBuffer.of(buffer.as_raw());
    let list =
        AttachmentList { count, is_missing: count > 0 && handles.is_empty(), is_for_begin: true, render_pass: None };
    let mut verdict = call.judge(&list, [framebuffer, buffer_object]);
    for (index, handle) in handles.iter().enumerate() {
        let room = &mut None;
        let (view, slot) = (call.use_view(handle.as_raw(), room), slot(call, pass.as_deref(), index));
        let image = view
            .facts
            .as_ref()
            .and_then(|facts| Some((facts.view.image_handle, state.images.follow(facts.view.image).live()?)));
        let chain = image.as_ref().and_then(|(handle, image)| state.image_chain(*handle, image));
        let view_formats = image.as_ref().map_or(&[][..], |(_, image)| image.view_formats(chain.as_deref()));
        let is_rendered = slot.pass.is_some_and(|(_, attachment)| attachment.rendered_samples != Samples::EMPTY);
        let limits = view
            .facts
            .as_ref()
            .filter(|_| is_rendered)
            .and_then(|facts| call.image_limits(&ImageCreation::for_samples_of(facts.view.format, &facts.image)?));
        let promised = promises.get(index).filter(|_| promises.len() == handles.len());
        let case =
            BeginView { slot, view, promised, view_formats, supported_samples: limits.map(|limits| limits.samples) };
        verdict = verdict.max(call.judge(&case, [view.reference.object, framebuffer, buffer_object]));
    }
    Some(refer(call, buffer, &views, verdict))
}

#[inline(always)]
unsafe fn begin_dynamic(call: Call, buffer: vk::CommandBuffer, info: &vk::RenderingInfo) -> Verdict {
    // SAFETY: the hook's contract.
    let (rendering, colors, depth, stencil) = unsafe {
        let colors = array(info.p_color_attachments, info.color_attachment_count);
        (
            &decode::rendering::rendering(info),
            colors,
            info.p_depth_attachment.as_ref(),
            info.p_stencil_attachment.as_ref(),
        )
    };
    let (device, judges, buffer_object) =
        (&call.abilities, call.checks(ATTACHMENTS), ObjectKind::CommandBuffer.of(buffer.as_raw()));
    let (mut verdict, mut views) = (Verdict::Valid, SmallVec::<[ObjectRef; 12]>::new());
    let (mut earlier, mut depth_in_use) = (None::<(RenderingAttachment, Samples)>, None);
    let (depth_at, stencil_at) = (colors.len(), colors.len() + 1);
    for position in 0..=stencil_at {
        let (given, role) = match position {
            _ if position == depth_at => (depth, Role::Depth),
            _ if position == stencil_at => (stencil, Role::Stencil),
            _ => (colors.get(position), Role::Color),
        };
        // SAFETY: the hook's contract.
        let Some(attachment) = &given.and_then(|given| unsafe { decode::rendering::attachment(given, role, position) })
        else {
            continue;
        };
        let (room, resolve_room) = (&mut None, &mut None);
        let view = call.use_view(attachment.view, room);
        let resolve = if attachment.resolve_view == 0 {
            None
        } else {
            Some(call.use_view(attachment.resolve_view, resolve_room))
        };
        resolve.inspect(|resolve| views.push(resolve.object));
        views.push(view.object);
        if judges {
            let external_color_format =
                resolve.and_then(|resolve| color_format_for(call, resolve.facts.as_ref()?.external_format));
            let (earlier, depth) =
                (earlier.as_ref().map(|(attachment, samples)| (attachment, *samples)), depth_in_use.as_ref());
            let case = RenderTo { device, rendering, attachment, view, resolve, earlier, depth, external_color_format };
            verdict = verdict.max(call.judge(&case, [view.reference.object, buffer_object]));
        }
        if let (None, Some(facts)) = (&earlier, &view.facts) {
            earlier = Some((*attachment, facts.image.samples));
        }
        if role == Role::Depth && stencil.is_some() {
            depth_in_use = Some(*attachment);
        }
    }
    for (is_density, handle) in [(true, rendering.density_map.view), (false, rendering.shading_rate.view)] {
        if handle != 0 {
            let room = &mut None;
            let view = call.use_view(handle, room);
            views.push(view.object);
            if judges {
                verdict = verdict.max(call.judge(
                    &RenderWithMap { device, rendering, is_density, view },
                    [view.reference.object, buffer_object],
                ));
            }
        }
    }
    refer(call, buffer, &views, verdict)
}

hooks! { attachments;
    for ATTACHMENTS, fn create_pass(device: vk::Device, info: *const vk::RenderPassCreateInfo, allocator: Callbacks, output: *mut vk::RenderPass)
        -> vk::Result = "vkCreateRenderPass" {
        after |call, result| {
            let (handle, info) = (created(result, output)?, info.as_ref()?);
            call.state.render_passes.insert(handle, Arc::new(decode::render_pass::render_pass(info).unwrap_or_default()))
        };
    }
    for ATTACHMENTS, fn create_pass2(device: vk::Device, info: *const vk::RenderPassCreateInfo2, allocator: Callbacks, output: *mut vk::RenderPass)
        -> vk::Result = "vkCreateRenderPass2" | "vkCreateRenderPass2KHR" in V1_2 {
        after |call, result| {
            let (handle, info) = (created(result, output)?, info.as_ref()?);
            call.state.render_passes.insert(handle, Arc::new(decode::render_pass::render_pass2(info).unwrap_or_default()))
        };
    }
    for ATTACHMENTS, fn destroy_pass(device: vk::Device, pass: vk::RenderPass, allocator: Callbacks) = "vkDestroyRenderPass" {
        before |call| _ = call.state.render_passes.remove(pass.as_raw());
    }

    for RENDERING, fn create_framebuffer(device: vk::Device, info: *const vk::FramebufferCreateInfo, allocator: Callbacks, output: *mut vk::Framebuffer)
        -> vk::Result = "vkCreateFramebuffer" {
        before |call| info.as_ref().filter(|_| call.checks(ATTACHMENTS)).map_or(Verdict::Valid, |info| check_framebuffer(call, info));
        after |call, result| add_framebuffer(call, created(result, output)?, info.as_ref()?);
    }
    for RENDERING, fn destroy_framebuffer(device: vk::Device, framebuffer: vk::Framebuffer, allocator: Callbacks) = "vkDestroyFramebuffer" {
        before |call| _ = call.state.framebuffers.remove(framebuffer.as_raw());
    }

    for RENDERING, fn begin_render_pass(buffer: vk::CommandBuffer, info: *const vk::RenderPassBeginInfo, contents: vk::SubpassContents)
        = "vkCmdBeginRenderPass" {
        before |call| info.as_ref().and_then(|info| begin_pass(call, buffer, info)).unwrap_or_default();
    }
    for RENDERING, fn begin_render_pass2(buffer: vk::CommandBuffer, info: *const vk::RenderPassBeginInfo, subpass: *const vk::SubpassBeginInfo)
        = "vkCmdBeginRenderPass2" | "vkCmdBeginRenderPass2KHR" in V1_2 {
        before |call| info.as_ref().and_then(|info| begin_pass(call, buffer, info)).unwrap_or_default();
    }
    for RENDERING, fn begin_rendering(buffer: vk::CommandBuffer, info: *const vk::RenderingInfo) = "vkCmdBeginRendering" | "vkCmdBeginRenderingKHR" in V1_3 {
        before |call| info.as_ref().map_or(Verdict::Valid, |info| begin_dynamic(call, buffer, info));
    }
}
