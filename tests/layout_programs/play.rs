//! Runs a program on a device.
//!
//! Every `unsafe` call here passes live handles and structs that point to locals.

use ash::vk::{self, Handle, ImageCreateFlags as Flags, ImageUsageFlags as Usage};

use super::record::Recorder;
use super::{Abilities, Buffer, Image, Program};
use crate::support::descriptors::{Compute, binding};
use crate::support::{Backend, Builder, Message, Rig, image_info, spirv};

const MAINTENANCE_9_FEATURES: i32 = 1_000_584_000;

/// Nothing is blocked: a wrong layout does a software driver no harm.
pub fn device(backend: Backend, abilities: Abilities) -> Builder {
    let features_12 = vk::PhysicalDeviceVulkan12Features::default();
    let builder = Rig::on(backend)
        .api(1, 3)
        .features(features_12.timeline_semaphore(true).separate_depth_stencil_layouts(true))
        .features(vk::PhysicalDeviceVulkan13Features::default().dynamic_rendering(true).synchronization2(true))
        .script(|script| script.queue_families = script.queue_families.repeat(abilities.queues as usize))
        .queues(&Vec::from_iter(0..abilities.queues))
        .blocking(false)
        .quiet();
    match abilities.has_slices {
        true => builder.extensions(&["VK_KHR_maintenance9"]).raw_feature(MAINTENANCE_9_FEATURES, 0),
        false => builder,
    }
}

/// A device with what all its programs share. It keeps their objects until it is dropped.
pub struct Stage {
    pub rig: Rig,
    pub(super) staging: vk::Buffer,
    /// Each reads one sampled image: a 2D array, and a 3D one.
    pub(super) readers: [Compute; 2],
    pools: Vec<vk::CommandPool>,
}

/// The program's image that a message names, and the message.
pub type Report = (Option<Image>, Message);

impl Image {
    pub(super) fn format(self) -> vk::Format {
        match self {
            Self::DepthStencil => vk::Format::D32_SFLOAT_S8_UINT,
            Self::Planes => vk::Format::G8_B8R8_2PLANE_420_UNORM,
            _ => vk::Format::R8G8B8A8_UNORM,
        }
    }

    fn create(self, rig: &Rig) -> vk::Image {
        let (transfer, extent) =
            (Usage::TRANSFER_SRC | Usage::TRANSFER_DST, vk::Extent3D { width: 16, height: 16, depth: 1 });
        let info =
            image_info().format(self.format()).extent(extent).mip_levels(self.mips()).array_layers(self.layers_at(0));
        let color = info.usage(transfer | Usage::SAMPLED | Usage::COLOR_ATTACHMENT);
        rig.bound_image(&match self {
            Self::Single | Self::Array | Self::Multisampled => color.samples(self.samples()),
            Self::DepthStencil => info.usage(transfer | Usage::SAMPLED | Usage::DEPTH_STENCIL_ATTACHMENT),
            Self::Volume => color
                .image_type(vk::ImageType::TYPE_3D)
                .flags(Flags::TYPE_2D_ARRAY_COMPATIBLE)
                .extent(extent.depth(self.layers_at(0)))
                .array_layers(1),
            Self::Planes => {
                let image = rig.unbound_image(&info.usage(transfer).flags(Flags::DISJOINT));
                rig.bind_planes(image, self.aspects());
                return image;
            }
        })
    }
}

fn staging_buffer(rig: &Rig) -> vk::Buffer {
    let usage = vk::BufferUsageFlags::TRANSFER_SRC | vk::BufferUsageFlags::TRANSFER_DST;
    rig.bound_buffer(&vk::BufferCreateInfo::default().size(4096).usage(usage))
}

impl Stage {
    pub fn new(builder: Builder) -> Self {
        let (families, rig) = (builder.queue_families.clone(), builder.build());
        // The fake makes no buffers, and reads none.
        let staging = if rig.backend == Backend::Fake { vk::Buffer::from_raw(1) } else { staging_buffer(&rig) };
        let readers = ["texture2DArray", "texture3D"].map(|kind| {
            let source = format!(
                "#extension GL_EXT_samplerless_texture_functions : require
                layout(binding = 0) uniform {kind} source;
                shared vec4 texel;
                void main() {{ texel = texelFetch(source, ivec3(0), 0); }}"
            );
            rig.compute(&spirv::glsl("comp", &source), &[binding(0, vk::DescriptorType::SAMPLED_IMAGE)])
        });
        let pools = families.iter().map(|&family| rig.command_pool(family)).collect();
        Self { rig, staging, readers, pools }
    }

    /// Runs it to its end on new images, and returns all that was reported.
    pub fn play(&self, program: &Program) -> Vec<Report> {
        let images: Vec<_> = program.abilities.images().iter().map(|image| image.create(&self.rig)).collect();
        let recorder = Recorder { stage: self, images: &images, has_slices: program.abilities.has_slices };
        let mut buffers = vec![vk::CommandBuffer::null(); program.buffers.len()];
        for &number in &program.recording_order {
            buffers[number] = self.record(&recorder, &program.buffers[number]);
        }
        self.submit(program, &buffers);
        let named = |message: &Message| {
            images.iter().position(|image| {
                // At vkCmdExecuteCommands the Khronos layer names it only in its text.
                message
                    .objects
                    .iter()
                    .any(|object| (object.kind, object.handle) == (vk::ObjectType::IMAGE, image.as_raw()))
                    || message.text.contains(&format!("VkImage {image:?} "))
            })
        };
        let report = |message| (named(&message).map(|position| Image::ALL[position]), message);
        self.rig.take_messages().into_iter().map(report).collect()
    }

    fn record(&self, recorder: &Recorder, buffer: &Buffer) -> vk::CommandBuffer {
        let primary = self.begin(buffer.queue, vk::CommandBufferLevel::PRIMARY);
        for stretch in &buffer.stretches {
            // A render pass object begins only in a primary command buffer.
            let has_pass = stretch.commands.iter().any(|command| command.kind == super::Kind::RenderPass);
            let secondary = (stretch.is_secondary && !has_pass)
                .then(|| self.begin(buffer.queue, vk::CommandBufferLevel::SECONDARY));
            stretch.commands.iter().for_each(|command| recorder.record(secondary.unwrap_or(primary), command));
            if let Some(secondary) = secondary {
                self.rig.end(secondary);
                // SAFETY: see the module's comment.
                unsafe { self.rig.device.cmd_execute_commands(primary, &[secondary]) }
            }
        }
        self.rig.end(primary);
        primary
    }

    fn begin(&self, queue: u32, level: vk::CommandBufferLevel) -> vk::CommandBuffer {
        let info = vk::CommandBufferAllocateInfo::default().command_pool(self.pools[queue as usize]).level(level);
        let inheritance = vk::CommandBufferInheritanceInfo::default();
        let begin = vk::CommandBufferBeginInfo::default().flags(vk::CommandBufferUsageFlags::SIMULTANEOUS_USE);
        // SAFETY: see the module's comment.
        unsafe {
            let buffer = self.rig.device.allocate_command_buffers(&info.command_buffer_count(1)).unwrap()[0];
            self.rig.device.begin_command_buffer(buffer, &begin.inheritance_info(&inheritance)).unwrap();
            buffer
        }
    }

    fn timeline(&self) -> vk::Semaphore {
        let mut kind = vk::SemaphoreTypeCreateInfo::default().semaphore_type(vk::SemaphoreType::TIMELINE);
        let info = vk::SemaphoreCreateInfo::default().push_next(&mut kind);
        // SAFETY: see the module's comment.
        unsafe {
            let semaphore = self.rig.device.create_semaphore(&info, None).unwrap();
            self.rig.defer(move |rig| rig.device.destroy_semaphore(semaphore, None));
            semaphore
        }
    }

    fn submit(&self, program: &Program, buffers: &[vk::CommandBuffer]) {
        let (device, gate) = (&self.rig.device, self.timeline());
        let timelines: Vec<_> = self.pools.iter().map(|_| self.timeline()).collect();
        let all = vk::SemaphoreSubmitInfo::default().stage_mask(vk::PipelineStageFlags2::ALL_COMMANDS);
        let end_of =
            |batch: usize| all.semaphore(timelines[program.batches[batch].queue as usize]).value(batch as u64 + 1);
        for &number in &program.submission_order {
            let batch = &program.batches[number];
            let mut waits: Vec<_> = batch.after.iter().map(|&earlier| end_of(earlier)).collect();
            waits.extend(batch.waits_for_host.then_some(all.semaphore(gate).value(1)));
            let buffer = |&buffer: &usize| vk::CommandBufferSubmitInfo::default().command_buffer(buffers[buffer]);
            let (buffers, signals) = (Vec::from_iter(batch.buffers.iter().map(buffer)), [end_of(number)]);
            let info = vk::SubmitInfo2::default().wait_semaphore_infos(&waits).signal_semaphore_infos(&signals);
            let infos = [info.command_buffer_infos(&buffers)];
            // SAFETY: see the module's comment.
            unsafe { device.queue_submit2(self.rig.queue(batch.queue), &infos, vk::Fence::null()) }.unwrap();
        }
        // SAFETY: see the module's comment.
        unsafe {
            device.signal_semaphore(&vk::SemaphoreSignalInfo::default().semaphore(gate).value(1)).unwrap();
            device.device_wait_idle().unwrap();
        }
    }
}
