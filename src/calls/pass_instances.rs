//! Render pass instances: the transitions of a render pass object, and the barriers and the end of either kind.

use std::sync::Arc;

use ash::vk::{self, Handle};
use smallvec::SmallVec;

use super::{Call, LayoutSteps, Needed};
use crate::model::{
    AspectLayouts, Attached, Barrier, BegunPass, BindPoint, Image, ImageDesc, Mover, ObjectKind, ObjectRef,
    PassInstance, PassKind, Purpose, Range, RenderPass, RenderedLayers, View, ViewTraits,
};
use crate::registry::{Aspects, Layout};
use crate::rules::{self, BarrierInPass, PassLayoutUsage};
use crate::state::Found;

pub const NEEDED: Needed = Needed::FOR_RENDERING;

/// `pass` is `None` where it is unknown, or where the framebuffer or this call has broken a rule.
pub(super) fn begin(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    (handle, pass): (vk::RenderPass, Option<Arc<RenderPass>>),
    views: &[ObjectRef],
    layers: u32,
) {
    let pass = pass.filter(|pass| pass.attachments.len() == views.len() && !pass.has_invalid_layout);
    let Some(pass) = pass else { return begin_unknown(call, command_buffer, Some(views)) };
    let mut attached = SmallVec::<[Attached; 12]>::new();
    // A colour attachment that is resolved to an external format may have no view.
    for (index, &view) in (0..).zip(views).filter(|(_, view)| **view != ObjectRef::NONE) {
        match followed_view(call, view) {
            Some((view, image, aspects)) => {
                attached.push(Attached::new(index, &view, &image, aspects, Layout::UNKNOWN))
            }
            None => return begin_unknown(call, command_buffer, Some(views)),
        }
    }
    if !has_usages(call, command_buffer, handle, &pass, &attached) {
        return begin_unknown(call, command_buffer, Some(views));
    }
    let layers = RenderedLayers { count: layers, view_mask: pass.view_mask };
    call.record_layouts(command_buffer, |steps, rest| {
        rest.pass.end();
        for (position, one) in attached.iter().enumerate() {
            if !attached[..position].iter().any(|earlier| overlap(call, earlier, one)) {
                need_initial(steps, one, pass.attachments[one.index as usize].initial, layers);
            }
            let of_aspect = |aspects| Attached { range: Range { aspects, ..one.range }, ..*one };
            rest.pass.attachments.extend(one.range.aspects.bits().map(of_aspect));
        }
        rest.pass.kind = PassKind::Object(BegunPass { pass, subpass: 0, layers, begin: steps.command() });
        move_attachments(call, steps, rest.pass, Mover::Subpass);
    });
    end_if_blocked(call, command_buffer);
}

/// Reports at most one layout for each attachment.
#[inline]
fn has_usages(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    handle: vk::RenderPass,
    pass: &RenderPass,
    attached: &[Attached],
) -> bool {
    let (handle, buffer) =
        (ObjectKind::RenderPass.of(handle.as_raw()), ObjectKind::CommandBuffer.of(command_buffer.as_raw()));
    let mut reported = SmallVec::<[u32; 4]>::new();
    for named in pass.named_layouts() {
        let Some(one) = attached.iter().find(|one| one.index == named.attachment) else { continue };
        let case = PassLayoutUsage { named, image: &one.desc };
        if !rules::passes(&case) && !reported.contains(&one.index) {
            let image = ObjectKind::Image.of(call.state.images.handle_of(one.image).unwrap_or(0));
            call.judge(&case, [image, handle, buffer]);
            reported.push(one.index);
        }
    }
    reported.is_empty()
}

/// Whether a pipeline barrier passes the rules of the render pass instance that it may be in.
#[inline]
pub(super) fn admits(call: &Call, instance: &PassInstance, barrier: &Barrier, found: &Found<Image>) -> bool {
    let device = call.abilities();
    // Without having seen every command, we cannot be sure that the instance has not ended.
    if matches!(instance.kind, PassKind::Outside) || device.is_newer_than_registry() || call.state.is_incomplete() {
        return true;
    }
    let &Found::Live(image, ref record) = found else { return true };
    call.subresources(&record.desc).is_none_or(|subresources| {
        call.judge(
            &BarrierInPass { device, barrier, image, subresources, instance },
            [ObjectKind::Image.of(barrier.image)],
        )
    })
}

/// Begins an instance that we cannot follow. `views` is `None` if not even they are known.
#[cold]
pub(super) fn begin_unknown(call: &Call, command_buffer: vk::CommandBuffer, views: Option<&[ObjectRef]>) {
    if !call.proceeds() {
        return;
    }
    call.record_layouts(command_buffer, |steps, rest| {
        rest.pass.end();
        rest.pass.kind = PassKind::Unknown;
        let Some(views) = views else { return call.state.lose_layouts() };
        for &view in views.iter().filter(|&&view| view != ObjectRef::NONE) {
            match call.state.views.follow(view).live() {
                Some(view) if view.image != ObjectRef::NONE => steps.forget(view.image),
                _ => call.state.lose_layouts(),
            }
        }
    });
}

pub(super) fn end_if_blocked(call: &Call, command_buffer: vk::CommandBuffer) {
    if !call.proceeds() {
        call.record(command_buffer, |recording| recording.pass.end());
    }
}

/// A view, its image, and the aspects that a render pass moves through it. `None` if those are in doubt.
fn followed_view(call: &Call, view: ObjectRef) -> Option<(View, ImageDesc, Aspects)> {
    let view = call.state.views.follow(view).live().filter(|view| !view.is(ViewTraits::UNJUDGED))?;
    let image = call.state.images.follow(view.image).live()?.desc;
    let (own, all) = (view.range.aspects, call.subresources(&image)?.aspects);
    // Planes that are not disjoint have one layout, and nothing says what a pass on one of them does to it.
    let is_clear = view.range.mips == 1 && (all.has(Aspects::PLANES) || !own.has(Aspects::PLANES));
    let aspects = if own.has(Aspects::PLANES) { own } else { all };
    is_clear.then_some((view, image, aspects))
}

#[inline]
fn overlap(call: &Call, a: &Attached, b: &Attached) -> bool {
    a.image == b.image && call.subresources(&a.desc).is_some_and(|all| all.overlap(a.range, b.range))
}

fn need_initial(steps: &mut LayoutSteps, attached: &Attached, initial: AspectLayouts, layers: RenderedLayers) {
    let all = attached.range.aspects;
    let apart = if initial.stencil.is_some() { all & Aspects::STENCIL } else { Aspects::EMPTY };
    for (aspects, is_stencil) in [(all.without(apart), false), (apart, true)] {
        let (layout, purpose) =
            (initial.of(aspects), Purpose::InitialLayout { attachment: attached.index, is_stencil });
        if !aspects.is_empty() && !matches!(layout, Layout::UNDEFINED | Layout::UNKNOWN) {
            for range in layers.within(Range { aspects, ..attached.range }) {
                steps.need(attached.image, &attached.desc, range, layout, purpose);
            }
        }
    }
}

/// Puts each attachment in its final layout, or in that of the current subpass.
fn move_attachments(call: &Call, steps: &mut LayoutSteps, instance: &mut PassInstance, by: Mover) {
    let PassInstance { kind: PassKind::Object(BegunPass { pass, subpass, layers, .. }), attachments, .. } = instance
    else {
        return;
    };
    for one in attachments.iter_mut() {
        one.layout = match by {
            Mover::FinalLayout => pass.attachments[one.index as usize].last.of(one.range.aspects),
            _ => pass.layout_in(*subpass, one.index, one.range.aspects),
        };
    }
    for one in attachments.iter() {
        let is_disputed = attachments.iter().any(|other| other.layout != one.layout && overlap(call, one, other));
        // The text says both that the whole view moves, and that the rendered layers do.
        if layers.within(one.range).next() != Some(one.range) || is_disputed {
            steps.transition(one.image, &one.desc, one.range, Layout::UNKNOWN, by);
        }
        for range in layers.within(one.range).filter(|_| !is_disputed) {
            steps.transition(one.image, &one.desc, range, one.layout, by);
        }
    }
}

/// Hooks vkCmdNextSubpass and vkCmdNextSubpass2.
pub fn next_subpass(call: &Call, command_buffer: vk::CommandBuffer) {
    call.record_layouts(command_buffer, |steps, rest| {
        if let PassKind::Object(begun) = &mut rest.pass.kind {
            begun.subpass = begun.subpass.saturating_add(1);
        }
        move_attachments(call, steps, rest.pass, Mover::Subpass);
        rest.pass.targets.advance(1);
        rest.bound[BindPoint::Graphics as usize].recheck_targets();
    });
}

/// Hooks vkCmdEndRenderPass, vkCmdEndRenderPass2, vkCmdEndRendering and vkCmdEndRendering2KHR.
pub fn end(call: &Call, command_buffer: vk::CommandBuffer) {
    call.record_layouts(command_buffer, |steps, rest| {
        if let PassKind::Object(begun) = &rest.pass.kind {
            // That is the call which names the render pass, and so leads to its finalLayout.
            steps.continue_command(begun.begin);
        }
        move_attachments(call, steps, rest.pass, Mover::FinalLayout);
        rest.pass.end();
    });
}
