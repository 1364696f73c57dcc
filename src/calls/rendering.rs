//! Dynamic rendering.

use ash::vk::{self, Handle};
use smallvec::SmallVec;

use super::{Call, Needed, pass_instances, render_targets};
use crate::decode::{self, Given};
use crate::model::{
    Attached, BindPoint, ObjectKind, ObjectRef, PassKind, Purpose, RenderedLayers, Rendering, RenderingAttachment,
    Role, Target, TargetSource, UsedView,
};
use crate::registry::{Aspects, Layout, ResolveModes, Samples};
use crate::rules::{RenderTo, RenderWithMap};
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::FOR_RENDERING;

/// A view that has to be in a layout already, since dynamic rendering makes no transitions.
struct Use {
    attached: Attached,
    purpose: Purpose,
    may_be_untouched: bool,
}

impl Use {
    #[inline]
    fn of(view: &UsedView, layout: Layout, purpose: Purpose, may_be_untouched: bool) -> Option<Self> {
        let facts = view.facts.as_ref()?;
        let (index, aspects) = match purpose {
            Purpose::Attachment { role: Role::Depth, .. } => (0, Aspects::DEPTH),
            Purpose::Attachment { role: Role::Stencil, .. } => (0, Aspects::STENCIL),
            Purpose::Attachment { index, .. } => (index, facts.view.range.aspects),
            _ => (0, facts.view.range.aspects),
        };
        Some(Self {
            attached: Attached::new(index, &facts.view, &facts.image, aspects, layout),
            purpose,
            may_be_untouched,
        })
    }
}

/// Hooks vkCmdBeginRendering.
pub fn begin(call: &Call, command_buffer: vk::CommandBuffer, rendering_info: Option<Given<vk::RenderingInfo>>) {
    let Some(info) = rendering_info else { return };
    let (device, rendering, judges) =
        (call.abilities(), &decode::rendering::rendering(info), call.checks(Checks::ATTACHMENTS));
    let buffer = ObjectKind::CommandBuffer.of(command_buffer.as_raw());
    let mut views = SmallVec::<[ObjectRef; 12]>::new();
    let mut uses = SmallVec::<[Use; 12]>::new();
    let follows = call.checks(Checks::LAYOUTS) && !rendering.has_unknown_struct;
    let (mut first, mut depth) = (None::<(RenderingAttachment, Samples)>, None);
    let mut targets = decode::render_targets::of_rendering(info);
    for attachment in decode::rendering::attachments(info) {
        let attachment = &attachment;
        let (room, resolve_room) = (&mut None, &mut None);
        let view = call.use_view(attachment.view, room);
        let resolve = (attachment.resolve_view != 0).then(|| call.use_view(attachment.resolve_view, resolve_room));
        views.extend(resolve.map(|resolve| resolve.object));
        views.push(view.object);
        let is_valid = !judges || {
            let external_color_format =
                resolve.and_then(|resolve| call.driver.color_format_for(resolve.facts.as_ref()?.external_format));
            let earlier = first.as_ref().map(|(attachment, samples)| (attachment, *samples));
            let case = RenderTo {
                device,
                rendering,
                attachment,
                view,
                resolve,
                earlier,
                depth: depth.as_ref(),
                external_color_format,
            };
            call.judge(&case, [view.reference.object, buffer])
        };
        if let Some(target) = targets.get_mut(attachment.role, attachment.index) {
            let is_external = attachment.resolve_mode == ResolveModes::EXTERNAL_FORMAT_DOWNSAMPLE_ANDROID;
            *target = if is_valid && !is_external { Target::of(view) } else { Target::Unknown };
        }
        if follows && is_valid {
            let purpose =
                |is_resolve| Purpose::Attachment { role: attachment.role, index: attachment.index, is_resolve };
            uses.extend(Use::of(view, attachment.layout, purpose(false), attachment.may_be_untouched));
            uses.extend(resolve.and_then(|view| Use::of(view, attachment.resolve_layout, purpose(true), false)));
        }
        if let (None, Some(facts)) = (&first, &view.facts) {
            first = Some((*attachment, facts.image.samples));
        }
        if attachment.role == Role::Depth {
            depth = Some(*attachment);
        }
    }
    for (purpose, map) in [(Purpose::DensityMap, rendering.density_map), (Purpose::ShadingRate, rendering.shading_rate)]
    {
        if map.view != 0 {
            let room = &mut None;
            let view = call.use_view(map.view, room);
            views.push(view.object);
            let case = RenderWithMap { device, rendering, is_density: purpose == Purpose::DensityMap, view };
            if (!judges || call.judge(&case, [view.reference.object, buffer])) && follows {
                uses.extend(Use::of(view, map.layout, purpose, false));
            }
        }
    }
    if call.checks(Checks::LAYOUTS) {
        follow(call, command_buffer, rendering, &uses);
    } else {
        pass_instances::begin_unknown(call, command_buffer, Some(&[]));
    }
    if !rendering.has_unknown_struct {
        render_targets::begin(call, command_buffer, |own| own.begin(TargetSource::Rendering, targets));
    }
    call.refer_to_views(command_buffer, &views);
}

/// A resumed instance has the same attachments as the suspended one, and no barrier between them, so it is no special case.
fn follow(call: &Call, command_buffer: vk::CommandBuffer, rendering: &Rendering, uses: &[Use]) {
    call.record_layouts(command_buffer, |steps, rest| {
        rest.pass.end();
        rest.pass.kind = PassKind::Dynamic;
        // Whether a draw may write depth and stencil depends on their layouts.
        rest.bound[BindPoint::Graphics as usize].valid_at = None;
        for Use { attached, purpose, may_be_untouched } in uses {
            // Without multiview, a density map's first layer may serve them all.
            let count = if *purpose == Purpose::DensityMap { 1 } else { rendering.layers };
            let layers = RenderedLayers { count, view_mask: rendering.view_mask };
            for range in layers.within(attached.range).filter(|_| !may_be_untouched) {
                steps.need(attached.image, &attached.desc, range, attached.layout, *purpose);
            }
            if matches!(purpose, Purpose::Attachment { is_resolve: false, .. }) {
                rest.pass.attachments.push(*attached);
            }
        }
    });
    pass_instances::end_if_blocked(call, command_buffer);
}
