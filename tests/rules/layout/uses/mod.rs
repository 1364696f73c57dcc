//! The layouts that transfers, descriptors and presents need, and the message that all wrong layouts share.

mod commands;
mod descriptors;
mod draws;
mod helps;
pub mod messages;
mod presents;
mod program;
mod read_only;
mod transfers;

use ash::vk::{self, ImageAspectFlags as Aspect, ImageLayout as Layout, ImageUsageFlags as Usage};

use crate::descriptor::{COMBINED, Kind};
use crate::pending::scene::{Scene, everywhere, fake, on, target_usage};
use crate::support::transfers::{Form, Side};
use crate::support::{Backend, Message, image_info};
use commands::Use;
use program::{Pass, Program, Step::*};

const UNDEFINED: Layout = Layout::UNDEFINED;
const GENERAL: Layout = Layout::GENERAL;
const SRC: Layout = Layout::TRANSFER_SRC_OPTIMAL;
const DST: Layout = Layout::TRANSFER_DST_OPTIMAL;
const READ: Layout = Layout::SHADER_READ_ONLY_OPTIMAL;
const COLOR: Layout = Layout::COLOR_ATTACHMENT_OPTIMAL;
const PRESENT: Layout = Layout::PRESENT_SRC_KHR;
const DEPTH_STENCIL: Layout = Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL;
const DEPTH_STENCIL_READ: Layout = Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL;

const DISPATCH: &str = "VUID-vkCmdDispatch-None-09600";
const DRAW: &str = "VUID-vkCmdDraw-None-09600";
const UPLOAD: &str = "VUID-vkCmdCopyBufferToImage-dstImageLayout-00180";
const WRONG_OLD: &str = "VUID-VkImageMemoryBarrier-oldLayout-01197";

const SAMPLE: Use = Use::Dispatch(COMBINED);
const UPLOADING: Use = Use::Buffer(Side::To, Form::Original);

type Range = vk::ImageSubresourceRange;

/// All of a colour image.
const ALL: Range = Range {
    aspect_mask: Aspect::COLOR,
    base_mip_level: 0,
    level_count: vk::REMAINING_MIP_LEVELS,
    base_array_layer: 0,
    layer_count: vk::REMAINING_ARRAY_LAYERS,
};
const BOTH: Range = Range { aspect_mask: Aspect::from_raw(Aspect::DEPTH.as_raw() | Aspect::STENCIL.as_raw()), ..ALL };
const DEPTH: Range = Range { aspect_mask: Aspect::DEPTH, ..ALL };
const STENCIL: Range = Range { aspect_mask: Aspect::STENCIL, ..ALL };

fn mips(base: u32, count: u32) -> Range {
    ALL.base_mip_level(base).level_count(count)
}

fn layers(base: u32, count: u32) -> Range {
    ALL.base_array_layer(base).layer_count(count)
}

fn color() -> vk::ImageCreateInfo<'static> {
    image_info().usage(target_usage())
}

fn depth_stencil() -> vk::ImageCreateInfo<'static> {
    let usage = Usage::DEPTH_STENCIL_ATTACHMENT | Usage::SAMPLED | Usage::TRANSFER_DST;
    image_info().format(vk::Format::D32_SFLOAT_S8_UINT).usage(usage)
}

/// Eight slices that 2D array views can take.
fn volume() -> vk::ImageCreateInfo<'static> {
    let image = color().image_type(vk::ImageType::TYPE_3D).flags(vk::ImageCreateFlags::TYPE_2D_ARRAY_COMPATIBLE);
    image.extent(vk::Extent3D { depth: 8, ..image.extent })
}

fn with_separate_layouts() -> Scene {
    let features = vk::PhysicalDeviceSeparateDepthStencilLayoutsFeatures::default();
    Scene::new(on(Backend::Fake).features(features.separate_depth_stencil_layouts(true)))
}

fn with_maintenance9() -> crate::support::Builder {
    crate::help::enable(
        on(Backend::Fake).extensions(&["VK_KHR_maintenance9"]),
        "VkPhysicalDeviceMaintenance9FeaturesKHR::maintenance9",
    )
    .unwrap()
}

/// The host can use the general layout and the two for transfers.
fn host_copying(backend: Backend) -> crate::support::Builder {
    let features = vk::PhysicalDeviceHostImageCopyFeaturesEXT::default().host_image_copy(true);
    let device = on(backend).extensions(&["VK_EXT_host_image_copy"]).features(features);
    device.script(|script| script.host_layouts = [(); 2].map(|()| vec![GENERAL, SRC, DST]))
}

fn with_host_copies(backend: Backend) -> Scene {
    Scene::new(host_copying(backend))
}

#[track_caller]
fn assert_says(message: &Message, parts: &[&str]) {
    for part in parts {
        assert!(message.text.contains(part), "no {part:?} in\n{}", message.text);
    }
}
