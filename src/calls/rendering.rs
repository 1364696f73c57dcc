//! Dynamic rendering.

use ash::vk::{self, Handle};
use smallvec::SmallVec;

use super::{Call, Needed};
use crate::decode::{self, Given};
use crate::model::{ObjectKind, ObjectRef, RenderingAttachment, Role};
use crate::registry::Samples;
use crate::rules::{RenderTo, RenderWithMap};
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::FOR_RENDERING;

/// Hooks vkCmdBeginRendering.
pub fn begin(call: &Call, command_buffer: vk::CommandBuffer, rendering_info: Option<Given<vk::RenderingInfo>>) {
    let Some(info) = rendering_info else { return };
    let (device, rendering, judges) =
        (call.abilities(), &decode::rendering::rendering(info), call.checks(Checks::ATTACHMENTS));
    let buffer = ObjectKind::CommandBuffer.of(command_buffer.as_raw());
    let mut views = SmallVec::<[ObjectRef; 12]>::new();
    let (mut first, mut depth) = (None::<(RenderingAttachment, Samples)>, None);
    for attachment in decode::rendering::attachments(info) {
        let attachment = &attachment;
        let (room, resolve_room) = (&mut None, &mut None);
        let view = call.use_view(attachment.view, room);
        let resolve = (attachment.resolve_view != 0).then(|| call.use_view(attachment.resolve_view, resolve_room));
        views.extend(resolve.map(|resolve| resolve.object));
        views.push(view.object);
        if judges {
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
            call.judge(&case, [view.reference.object, buffer]);
        }
        if let (None, Some(facts)) = (&first, &view.facts) {
            first = Some((*attachment, facts.image.samples));
        }
        if attachment.role == Role::Depth {
            depth = Some(*attachment);
        }
    }
    for (is_density, handle) in [(true, rendering.density_map.view), (false, rendering.shading_rate.view)] {
        if handle != 0 {
            let room = &mut None;
            let view = call.use_view(handle, room);
            views.push(view.object);
            if judges {
                call.judge(&RenderWithMap { device, rendering, is_density, view }, [view.reference.object, buffer]);
            }
        }
    }
    call.refer_to_views(command_buffer, &views);
}
