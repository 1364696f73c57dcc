//! A barrier as plain values, and the changes to it.

use ash::vk::{self, Handle, ImageAspectFlags as Aspect, ImageLayout as L, ImageUsageFlags as Usage};

use crate::formats::{DEPTH_AND_STENCIL, Kind, PLANES};
use crate::images::{Binding, ImageCase};
use crate::pair::take_errors;
use crate::profiles::Profile;
use crate::random::{BAD_ENUMS, Choose, Rng, UNKNOWN_HANDLE};
use crate::support::{Backend, BarrierCommand as Command, Builder, Rig};

const IGNORED: u32 = vk::QUEUE_FAMILY_IGNORED;
const REMAINING: u32 = vk::REMAINING_MIP_LEVELS;

/// Layouts of Vulkan 1.0, each with a usage that allows it.
const PLAIN_LAYOUTS: &[(L, Usage)] = &[
    (L::GENERAL, Usage::empty()),
    (L::COLOR_ATTACHMENT_OPTIMAL, Usage::COLOR_ATTACHMENT),
    (L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL, Usage::DEPTH_STENCIL_ATTACHMENT),
    (L::DEPTH_STENCIL_READ_ONLY_OPTIMAL, Usage::DEPTH_STENCIL_ATTACHMENT),
    (L::SHADER_READ_ONLY_OPTIMAL, Usage::SAMPLED),
    (L::TRANSFER_SRC_OPTIMAL, Usage::TRANSFER_SRC),
    (L::TRANSFER_DST_OPTIMAL, Usage::TRANSFER_DST),
];
const OTHER_LAYOUTS: &[L] = &[
    L::UNDEFINED,
    L::PREINITIALIZED,
    L::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
    L::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
    L::DEPTH_ATTACHMENT_OPTIMAL,
    L::DEPTH_READ_ONLY_OPTIMAL,
    L::STENCIL_ATTACHMENT_OPTIMAL,
    L::STENCIL_READ_ONLY_OPTIMAL,
    L::READ_ONLY_OPTIMAL,
    L::ATTACHMENT_OPTIMAL,
    L::RENDERING_LOCAL_READ_KHR,
    L::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT,
    L::PRESENT_SRC_KHR,
];

/// A profile, with what only barriers need.
#[derive(Clone, Copy, Debug)]
pub struct Device {
    pub profile: &'static Profile,
    /// Host copies, feedback loops and the foreign queue family, which one driver has.
    pub has_extensions: bool,
}

impl Device {
    pub fn new(profile: &'static Profile, backend: Backend) -> Self {
        Self { profile, has_extensions: backend == Backend::Lavapipe25 && profile.minor >= 2 }
    }

    pub fn builder(self, backend: Backend) -> Builder {
        let mut builder = self.profile.builder(backend);
        if self.profile.has_features_of(2) {
            let features = vk::PhysicalDeviceSeparateDepthStencilLayoutsFeatures::default();
            builder = builder.features(features.separate_depth_stencil_layouts(true));
        }
        if self.profile.has_features_of(3) {
            builder = builder.features(vk::PhysicalDeviceSynchronization2Features::default().synchronization2(true));
        }
        if self.has_extensions {
            let loops = vk::PhysicalDeviceAttachmentFeedbackLoopLayoutFeaturesEXT::default();
            builder = builder
                .extensions(&["VK_EXT_host_image_copy", "VK_KHR_copy_commands2", "VK_KHR_format_feature_flags2"])
                .extensions(&["VK_EXT_attachment_feedback_loop_layout", "VK_EXT_queue_family_foreign"])
                .features(vk::PhysicalDeviceHostImageCopyFeaturesEXT::default().host_image_copy(true))
                .features(loops.attachment_feedback_loop_layout(self.profile.has_features_of(3)));
        }
        builder
    }
}

#[derive(Debug)]
pub struct Case {
    pub device: Device,
    pub image: ImageCase,
    pub command: Command,
    /// What the whole image is moved to first.
    pub current: L,
    /// Stands for the image's own.
    pub handle: Option<u64>,
    pub range: vk::ImageSubresourceRange,
    pub old: L,
    pub new: L,
    pub families: [u32; 2],
}

fn own_aspects(image: &ImageCase) -> Aspect {
    if let Kind::DepthStencil(aspects) = image.kind() { aspects } else { Aspect::COLOR }
}

/// A first index and a count within `total`.
fn part_of(total: u32, random: &mut Rng) -> (u32, u32) {
    let first = random.u32(..total);
    (first, if random.percent(30) { REMAINING } else { random.u32(1..=total - first) })
}

fn any_layout(random: &mut Rng) -> L {
    match random.u32(..20) {
        0 => L::from_raw(random.pick(BAD_ENUMS)),
        1..8 => random.pick(PLAIN_LAYOUTS).0,
        _ => random.pick(OTHER_LAYOUTS),
    }
}

impl Case {
    pub fn valid(device: Device, image: ImageCase, random: &mut Rng) -> Self {
        let command = match random.u32(..3) {
            0 if device.has_extensions && !image.flags.contains(vk::ImageCreateFlags::DISJOINT) => Command::Host,
            1 if device.profile.has_features_of(3) => {
                random.pick(&[Command::Pipeline2, Command::Pipeline2, Command::Set2, Command::Wait2])
            }
            _ => random.pick(&[Command::Pipeline, Command::Pipeline, Command::Wait]),
        };
        let usage = image.usage & image.stencil_usage.unwrap_or(image.usage);
        let allowed: Vec<_> = PLAIN_LAYOUTS.iter().filter(|row| usage.contains(row.1)).map(|row| row.0).collect();
        let (current, new) = (random.pick(&allowed), random.pick(&allowed));
        let aspect_mask = match image.kind() {
            Kind::DepthStencil(DEPTH_AND_STENCIL) if device.profile.has_features_of(2) => {
                random.pick(&[Aspect::DEPTH, Aspect::STENCIL, DEPTH_AND_STENCIL])
            }
            Kind::Planar(planes) if image.flags.contains(vk::ImageCreateFlags::DISJOINT) && random.bool() => {
                random.pick(&PLANES[..planes.len()])
            }
            _ => own_aspects(&image),
        };
        let ((base_mip_level, level_count), (base_array_layer, layer_count)) =
            (part_of(image.mips, random), part_of(image.layers, random));
        let range =
            vk::ImageSubresourceRange { aspect_mask, base_mip_level, level_count, base_array_layer, layer_count };
        let (old, families) = (random.pick(&[L::UNDEFINED, current]), [random.pick(&[0, IGNORED]); 2]);
        Self { device, image, command, current, handle: None, range, old, new, families }
    }

    pub fn mutate(&mut self, random: &mut Rng) {
        let near = |total: u32, random: &mut Rng| random.pick(&[0, 1, total - 1, total, total + 1, REMAINING]);
        let (mips, layers) = (self.image.mips, random.pick(&[self.image.layers, self.image.extent.depth]));
        match random.u32(..32) {
            0..6 => self.old = any_layout(random),
            6..14 => self.new = any_layout(random),
            14..16 => (self.old, self.new) = [any_layout(random); 2].into(),
            16 | 17 => self.range.base_mip_level = near(mips, random),
            18 => self.range.level_count = near(mips, random),
            19 | 20 => self.range.base_array_layer = near(layers, random),
            21 => self.range.layer_count = near(layers, random),
            22..27 => {
                let bits = [Aspect::COLOR, Aspect::DEPTH, Aspect::STENCIL, Aspect::METADATA, PLANES[0], PLANES[2]];
                let bit = random.pick(&bits);
                self.range.aspect_mask = if random.bool() { bit } else { self.range.aspect_mask ^ bit };
            }
            27 => self.handle = Some(random.pick(&[0, UNKNOWN_HANDLE])),
            // Events have rules of their own against transfers, which are outside Viewfinder's scope.
            _ if matches!(self.command, Command::Pipeline | Command::Pipeline2) => {
                let families = [0, 1, IGNORED, vk::QUEUE_FAMILY_EXTERNAL, vk::QUEUE_FAMILY_FOREIGN_EXT];
                self.families[random.usize(..2)] = random.pick(&families);
            }
            _ => {}
        }
    }

    pub fn submit(&self, rig: &Rig, image: vk::Image, buffer: vk::CommandBuffer, event: vk::Event) {
        // SAFETY: the buffer is never submitted.
        unsafe { rig.device.reset_command_buffer(buffer, Default::default()) }.expect("the buffer is reset");
        rig.begin(buffer);
        let whole = vk::ImageSubresourceRange::default().level_count(REMAINING).layer_count(REMAINING);
        let first = vk::ImageMemoryBarrier::default().image(image).new_layout(self.current);
        let first = first.subresource_range(whole.aspect_mask(own_aspects(&self.image)));
        if self.image.binding == Binding::Bound {
            let command = if self.command == Command::Host { Command::Host } else { Command::Pipeline };
            command.call(rig, buffer, event, &[first]);
        }
        take_errors(rig);
        let barrier = vk::ImageMemoryBarrier::default()
            .image(self.handle.map_or(image, vk::Image::from_raw))
            .subresource_range(self.range)
            .old_layout(self.old)
            .new_layout(self.new)
            .src_queue_family_index(self.families[0])
            .dst_queue_family_index(self.families[1]);
        self.command.call(rig, buffer, event, &[barrier]);
    }
}
