//! Turns a command into Vulkan's.
//!
//! Every `unsafe` call here passes live handles and structs that point to locals, and records in a buffer that is begun.

use ash::vk;

use super::{Command, Image, Kind, Part, Range, Stage};
use crate::support::descriptors::{Compute, descriptor};
use crate::support::view_info_for;

/// Every mip and plane has room for it.
const CORNER: vk::Extent2D = vk::Extent2D { width: 2, height: 2 };

pub struct Recorder<'a> {
    pub stage: &'a Stage,
    pub images: &'a [vk::Image],
    pub has_slices: bool,
}

impl Range {
    fn with_slices(&self) -> vk::ImageSubresourceRange {
        vk::ImageSubresourceRange {
            aspect_mask: self.aspects,
            base_mip_level: self.mips.start,
            level_count: self.mips.len() as u32,
            base_array_layer: self.layers.start,
            layer_count: self.layers.len() as u32,
        }
    }

    /// A volume has one layer.
    fn with_layers(&self) -> vk::ImageSubresourceRange {
        let range = self.with_slices();
        if self.image == Image::Volume { range.base_array_layer(0).layer_count(1) } else { range }
    }

    fn of_one_mip(&self) -> vk::ImageSubresourceLayers {
        let vk::ImageSubresourceRange { aspect_mask, base_array_layer, layer_count, .. } = self.with_layers();
        vk::ImageSubresourceLayers { aspect_mask, mip_level: self.mips.start, base_array_layer, layer_count }
    }
}

impl Recorder<'_> {
    fn image(&self, part: &Part) -> vk::Image {
        self.images[part.range.image as usize]
    }

    pub fn record(&self, buffer: vk::CommandBuffer, Command { kind, parts }: &Command) {
        match (*kind, &parts[..]) {
            (Kind::Barrier2, _) => self.barrier2(buffer, parts),
            (Kind::Barrier, _) => self.barrier(buffer, parts, vk::QUEUE_FAMILY_IGNORED, vk::QUEUE_FAMILY_IGNORED),
            (Kind::Release { from, to } | Kind::Acquire { from, to }, _) => self.barrier(buffer, parts, from, to),
            (Kind::Clear, [part]) => self.clear(buffer, part),
            (Kind::Upload | Kind::Download, [part]) => self.stage(buffer, *kind, part),
            (Kind::Copy | Kind::Blit | Kind::Resolve, [from, to]) => self.copy(buffer, *kind, from, to),
            (Kind::Rendering, [part]) => self.rendering(buffer, part),
            (Kind::RenderPass, [part]) => self.render_pass(buffer, part),
            (Kind::Dispatch, [part]) => self.dispatch(buffer, part),
            _ => panic!("{kind:?} cannot have {parts:?}"),
        }
    }

    fn barrier_range(&self, range: &Range) -> vk::ImageSubresourceRange {
        match range.image {
            Image::Volume if !self.has_slices => range.with_layers(),
            _ if range.layers.end == range.image.layers_at(range.mips.start) => {
                range.with_slices().layer_count(vk::REMAINING_ARRAY_LAYERS)
            }
            _ => range.with_slices(),
        }
    }

    fn barrier(&self, buffer: vk::CommandBuffer, parts: &[Part], from: u32, to: u32) {
        let barrier = |part: &Part| vk::ImageMemoryBarrier {
            image: self.image(part),
            subresource_range: self.barrier_range(&part.range),
            old_layout: part.needs,
            new_layout: part.leaves.unwrap(),
            src_queue_family_index: from,
            dst_queue_family_index: to,
            ..Default::default()
        };
        let (barriers, all) = (Vec::from_iter(parts.iter().map(barrier)), vk::PipelineStageFlags::ALL_COMMANDS);
        // SAFETY: see the module's comment.
        unsafe { self.stage.rig.device.cmd_pipeline_barrier(buffer, all, all, Default::default(), &[], &[], &barriers) }
    }

    fn barrier2(&self, buffer: vk::CommandBuffer, parts: &[Part]) {
        let barrier = |part: &Part| vk::ImageMemoryBarrier2 {
            image: self.image(part),
            subresource_range: self.barrier_range(&part.range),
            old_layout: part.needs,
            new_layout: part.leaves.unwrap(),
            src_stage_mask: vk::PipelineStageFlags2::ALL_COMMANDS,
            dst_stage_mask: vk::PipelineStageFlags2::ALL_COMMANDS,
            ..Default::default()
        };
        let barriers = Vec::from_iter(parts.iter().map(barrier));
        let info = vk::DependencyInfo::default().image_memory_barriers(&barriers);
        // SAFETY: see the module's comment.
        unsafe { self.stage.rig.device.cmd_pipeline_barrier2(buffer, &info) }
    }

    fn clear(&self, buffer: vk::CommandBuffer, part: &Part) {
        let (device, image, ranges) = (&self.stage.rig.device, self.image(part), [part.range.with_layers()]);
        // SAFETY: see the module's comment.
        unsafe {
            if part.range.image == Image::DepthStencil {
                device.cmd_clear_depth_stencil_image(buffer, image, part.needs, &Default::default(), &ranges);
            } else {
                device.cmd_clear_color_image(buffer, image, part.needs, &Default::default(), &ranges);
            }
        }
    }

    fn stage(&self, buffer: vk::CommandBuffer, kind: Kind, part: &Part) {
        let (device, staging, image) = (&self.stage.rig.device, self.stage.staging, self.image(part));
        let mut region =
            vk::BufferImageCopy::default().image_subresource(part.range.of_one_mip()).image_extent(CORNER.into());
        if part.range.image == Image::Volume {
            region.image_offset.z = part.range.layers.start as i32;
            region.image_extent.depth = part.range.layers.len() as u32;
        }
        // SAFETY: see the module's comment.
        unsafe {
            if kind == Kind::Upload {
                device.cmd_copy_buffer_to_image(buffer, staging, image, part.needs, &[region]);
            } else {
                device.cmd_copy_image_to_buffer(buffer, image, part.needs, staging, &[region]);
            }
        }
    }

    fn copy(&self, buffer: vk::CommandBuffer, kind: Kind, from: &Part, to: &Part) {
        let (device, source, target) = (&self.stage.rig.device, self.image(from), self.image(to));
        let (src_subresource, dst_subresource) = (from.range.of_one_mip(), to.range.of_one_mip());
        let corners = [vk::Offset3D::default(), vk::Offset3D { x: 2, y: 2, z: 1 }];
        // SAFETY: see the module's comment.
        unsafe {
            if kind == Kind::Copy {
                let region =
                    vk::ImageCopy { src_subresource, dst_subresource, extent: CORNER.into(), ..Default::default() };
                device.cmd_copy_image(buffer, source, from.needs, target, to.needs, &[region]);
            } else if kind == Kind::Resolve {
                let region =
                    vk::ImageResolve { src_subresource, dst_subresource, extent: CORNER.into(), ..Default::default() };
                device.cmd_resolve_image(buffer, source, from.needs, target, to.needs, &[region]);
            } else {
                let region =
                    vk::ImageBlit { src_subresource, src_offsets: corners, dst_subresource, dst_offsets: corners };
                device.cmd_blit_image(buffer, source, from.needs, target, to.needs, &[region], vk::Filter::NEAREST);
            }
        }
    }

    fn view(&self, part: &Part, kind: vk::ImageViewType, range: vk::ImageSubresourceRange) -> vk::ImageView {
        let info = view_info_for(self.image(part), part.range.image.format());
        self.stage.rig.view(&info.view_type(kind).subresource_range(range))
    }

    fn attachment(&self, part: &Part) -> vk::ImageView {
        self.view(part, vk::ImageViewType::TYPE_2D_ARRAY, part.range.with_slices())
    }

    fn rendering(&self, buffer: vk::CommandBuffer, part: &Part) {
        let attachments =
            [vk::RenderingAttachmentInfo::default().image_view(self.attachment(part)).image_layout(part.needs)];
        let info = vk::RenderingInfo::default().render_area(CORNER.into()).layer_count(part.range.layers.len() as u32);
        let info = match part.range.image {
            Image::DepthStencil => info.depth_attachment(&attachments[0]).stencil_attachment(&attachments[0]),
            _ => info.color_attachments(&attachments),
        };
        // SAFETY: see the module's comment.
        unsafe {
            self.stage.rig.device.cmd_begin_rendering(buffer, &info);
            self.stage.rig.device.cmd_end_rendering(buffer);
        }
    }

    fn render_pass(&self, buffer: vk::CommandBuffer, part: &Part) {
        let (rig, views) = (&self.stage.rig, [self.attachment(part)]);
        let attachments = [vk::AttachmentDescription::default()
            .format(part.range.image.format())
            .samples(part.range.image.samples())
            .load_op(vk::AttachmentLoadOp::DONT_CARE)
            .stencil_load_op(vk::AttachmentLoadOp::DONT_CARE)
            .initial_layout(part.needs)
            .final_layout(part.leaves.unwrap())];
        let references = [vk::AttachmentReference::default().layout(vk::ImageLayout::ATTACHMENT_OPTIMAL)];
        let subpasses = [match part.range.image {
            Image::DepthStencil => vk::SubpassDescription::default().depth_stencil_attachment(&references[0]),
            _ => vk::SubpassDescription::default().color_attachments(&references),
        }];
        let info = vk::RenderPassCreateInfo::default().attachments(&attachments).subpasses(&subpasses);
        let size = vk::FramebufferCreateInfo::default().width(2).height(2).layers(part.range.layers.len() as u32);
        // SAFETY: see the module's comment.
        unsafe {
            let pass = rig.device.create_render_pass(&info, None).unwrap();
            let framebuffer = rig.device.create_framebuffer(&size.render_pass(pass).attachments(&views), None).unwrap();
            rig.defer(move |rig| {
                rig.device.destroy_framebuffer(framebuffer, None);
                rig.device.destroy_render_pass(pass, None);
            });
            let begin = vk::RenderPassBeginInfo::default().render_pass(pass).framebuffer(framebuffer);
            rig.device.cmd_begin_render_pass(buffer, &begin.render_area(CORNER.into()), vk::SubpassContents::INLINE);
            rig.device.cmd_end_render_pass(buffer);
        }
    }

    fn dispatch(&self, buffer: vk::CommandBuffer, part: &Part) {
        let (rig, is_volume) = (&self.stage.rig, part.range.image == Image::Volume);
        let kind = if is_volume { vk::ImageViewType::TYPE_3D } else { vk::ImageViewType::TYPE_2D_ARRAY };
        let image = descriptor(self.view(part, kind, part.range.with_layers())).image_layout(part.needs);
        let reader = self.stage.readers[usize::from(is_volume)];
        let set = rig.descriptor_set(reader.set_layout);
        rig.write_images(set, 0, vk::DescriptorType::SAMPLED_IMAGE, &[image]);
        Compute { set, ..reader }.dispatch(rig, buffer);
    }
}
