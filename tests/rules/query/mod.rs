//! The queries of an image's subresource layout and memory requirements.

mod layout;
mod requirements;

use ash::vk::{self, ExternalMemoryHandleTypeFlags as HandleType};

use crate::case::*;
use crate::help::{Edit, Repairable, follow, number};
use crate::support::fake::{DrmModifier, FormatFeatures};
use crate::support::queries::ImageQuery;
use crate::support::{Chain, Message, RawStruct, Rig, image_info};

const MEMORY_PLANES: [Aspect; 3] = [Aspect::MEMORY_PLANE_0_EXT, Aspect::MEMORY_PLANE_1_EXT, Aspect::MEMORY_PLANE_2_EXT];

impl Repairable for ImageQuery {
    fn apply(&mut self, edit: &Edit, _: &Message) -> Option<()> {
        match (self, edit) {
            (Self::Layout(asked) | Self::Layout2(asked), Edit::Set { member, value }) => match member.as_str() {
                "aspectMask" => asked.aspect_mask = Aspect::from_raw(number(value)? as u32),
                "mipLevel" => asked.mip_level = number(value)? as u32,
                "arrayLayer" => asked.array_layer = number(value)? as u32,
                _ => return None,
            },
            (Self::Requirements2(plane), Edit::Set { member, value }) if member == "planeAspect" => {
                *plane = Some(Aspect::from_raw(number(value)? as u32));
            }
            (Self::Requirements2(plane), Edit::Remove { .. }) => *plane = None,
            _ => return None,
        }
        Some(())
    }
}

/// The query reports exactly `rules`, and each help makes it wholly valid.
#[track_caller]
fn judge_query(rig: &Rig, image: vk::Image, query: ImageQuery, rules: &[&str]) {
    let command = query.command();
    let owner = if matches!(query, ImageQuery::Requirements2(_)) { "VkImageMemoryRequirementsInfo2" } else { command };
    let (_, findings) = judge_under(rig, [command, owner], rules, || query.ask(rig, image));
    follow(&query, &findings, |repaired| {
        rig.expect_silence(|| repaired.ask(rig, image));
        Vec::new()
    });
}

/// A fake with all four queries, platform buffers, and a DRM format modifier of two planes.
fn capable() -> Rig {
    let any = vk::ExternalMemoryProperties::default().compatible_handle_types(HandleType::from_raw(0x7fff_ffff));
    let device = fake().ycbcr().extensions(&["VK_KHR_maintenance5", "VK_EXT_image_drm_format_modifier", ANDROID, QNX]);
    let device = device.script(|script| {
        script.drm_modifiers = vec![DrmModifier { modifier: 7, planes: 2, features: FormatFeatures::ALL }];
        script.answer(vk::ExternalImageFormatProperties::default().external_memory_properties(any))
    });
    device.fake_rig()
}

fn with_modifier(rig: &Rig, info: vk::ImageCreateInfo) -> vk::Image {
    let mut list = vk::ImageDrmFormatModifierListCreateInfoEXT::default().drm_format_modifiers(&[7]);
    rig.unbound_image(&info.tiling(vk::ImageTiling::DRM_FORMAT_MODIFIER_EXT).push_next(&mut list))
}

fn for_platform(rig: &Rig, handle_type: HandleType) -> vk::Image {
    let mut external = vk::ExternalMemoryImageCreateInfo::default().handle_types(handle_type);
    rig.unbound_image(&image_info().tiling(vk::ImageTiling::LINEAR).push_next(&mut external))
}

/// Binds an image of the fake's without asking for its requirements.
fn bind_unasked(rig: &Rig, image: vk::Image) {
    let memory = rig.allocate(rig.fake().script.memory_requirements);
    rig.defer(move |rig| rig.free(memory));
    // SAFETY: both are alive.
    unsafe { rig.device.bind_image_memory(image, memory, 0) }.unwrap();
}

fn false_images(rig: &Rig) -> [vk::Image; 3] {
    let destroyed = rig.create_image(&image_info()).unwrap();
    rig.destroy_image(destroyed);
    [destroyed, vk::Image::null(), vk::Handle::from_raw(0xbad0)]
}

fn unknown_struct() -> Chain {
    Chain::new().with(RawStruct::new(NEWER_THAN_REGISTRY))
}
