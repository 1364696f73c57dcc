//! Each command that needs a layout, on one range of one image.
//!
//! Every `unsafe` call here passes live handles and structs that point to locals.

use super::*;
use crate::descriptor::with_sampler;
use crate::support::descriptors::{Compute, binding, stage};
use crate::support::transfers::{self, Region, Transfer};
use crate::support::{AREA, spirv, view_info_for};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Use {
    Clear,
    Copy(Side, Form),
    Blit(Side, Form),
    Resolve(Side, Form),
    /// With a buffer, or with the host's memory.
    Buffer(Side, Form),
    Dispatch(Kind),
    /// Only the scripted driver takes its pipeline.
    Draw,
    RenderTo,
    ResolveRenderingTo,
}

#[derive(Clone, Copy)]
pub struct Image {
    pub handle: vk::Image,
    pub info: vk::ImageCreateInfo<'static>,
}

impl Image {
    pub fn new(scene: &Scene, info: vk::ImageCreateInfo<'static>) -> Self {
        Self { handle: scene.bound_image(&info), info }
    }

    /// In `layout`, with nothing pending.
    pub fn in_layout(scene: &Scene, info: vk::ImageCreateInfo<'static>, layout: Layout) -> Self {
        let image = Self::new(scene, info);
        scene.run(scene.recorded(|buffer| scene.barriers(buffer, &[image.barrier(ALL, UNDEFINED, layout)])));
        scene.device_idle();
        image
    }

    pub fn barrier(self, range: Range, old: Layout, new: Layout) -> vk::ImageMemoryBarrier<'static> {
        vk::ImageMemoryBarrier::default().image(self.handle).subresource_range(range).old_layout(old).new_layout(new)
    }

    pub fn view_info(self, range: Range) -> vk::ImageViewCreateInfo<'static> {
        let view_type = match self.info.array_layers {
            _ if self.info.image_type == vk::ImageType::TYPE_3D => vk::ImageViewType::TYPE_3D,
            1 => vk::ImageViewType::TYPE_2D,
            _ => vk::ImageViewType::TYPE_2D_ARRAY,
        };
        view_info_for(self.handle, self.info.format).view_type(view_type).subresource_range(range)
    }

    pub fn view(self, scene: &Scene, range: Range) -> vk::ImageView {
        scene.view(&self.view_info(range))
    }

    /// A shader that reads binding 0.
    pub fn shader(self, stage: &str, kind: Kind) -> Vec<u32> {
        let (shape, at) = match self.view_info(ALL).view_type {
            vk::ImageViewType::TYPE_2D => ("2D", "ivec2(0)"),
            vk::ImageViewType::TYPE_3D => ("3D", "ivec3(0)"),
            _ => ("2DArray", "ivec3(0)"),
        };
        let (variable, read) = match kind {
            Kind::STORAGE_IMAGE => (format!(", rgba8) uniform image{shape}"), format!("imageLoad(it, {at})")),
            Kind::SAMPLED_IMAGE => (format!(") uniform texture{shape}"), format!("texelFetch(it, {at}, 0)")),
            _ => (format!(") uniform sampler{shape}"), format!("texelFetch(it, {at}, 0)")),
        };
        let extension = "#extension GL_EXT_samplerless_texture_functions : require";
        spirv::glsl(stage, &format!("{extension}\nlayout(binding = 0{variable} it; void main() {{ {read}; }}"))
    }

    /// A compute pipeline that reads `view`.
    pub fn reader(self, scene: &Scene, kind: Kind, view: vk::ImageView, layout: Layout) -> Compute {
        let compute = scene.compute(&self.shader("comp", kind), &[binding(0, kind)]);
        scene.write_images(compute.set, 0, kind, &[with_sampler(scene, view).image_layout(layout)]);
        compute
    }
}

pub fn graphics(scene: &Scene, info: vk::GraphicsPipelineCreateInfo) -> vk::Pipeline {
    // SAFETY: see the module's comment.
    let pipelines = unsafe { scene.device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None) };
    scene.own_pipeline(pipelines.unwrap()[0])
}

/// Binds `pipeline` with the set of `sets`.
pub fn bind_graphics(scene: &Scene, buffer: vk::CommandBuffer, pipeline: vk::Pipeline, sets: Compute) {
    let point = vk::PipelineBindPoint::GRAPHICS;
    // SAFETY: see the module's comment.
    unsafe {
        scene.device.cmd_bind_pipeline(buffer, point, pipeline);
        scene.device.cmd_bind_descriptor_sets(buffer, point, sets.layout, 0, &[sets.set], &[]);
    }
}

pub fn draw(scene: &Scene, buffer: vk::CommandBuffer) {
    // SAFETY: see the module's comment.
    unsafe { scene.device.cmd_draw(buffer, 3, 1, 0, 0) }
}

/// Room for a texel of each layer.
pub fn staging_buffer(scene: &Scene) -> vk::Buffer {
    let usage = vk::BufferUsageFlags::TRANSFER_SRC | vk::BufferUsageFlags::TRANSFER_DST;
    scene.bound_buffer(&vk::BufferCreateInfo::default().size(256).usage(usage))
}

impl Use {
    /// A transfer takes the first mip of `range`, and its first layer unless it counts them.
    pub fn record(self, scene: &Scene, buffer: vk::CommandBuffer, image: Image, range: Range, layout: Layout) {
        let (one, four) = (vk::SampleCountFlags::TYPE_1, vk::SampleCountFlags::TYPE_4);
        let transfer = |kind: transfers::Kind, side, form| {
            let layer_count = if range.layer_count == vk::REMAINING_ARRAY_LAYERS { 1 } else { range.layer_count };
            let Range { aspect_mask, base_mip_level: mip_level, base_array_layer, .. } = range;
            let layers = vk::ImageSubresourceLayers { aspect_mask, mip_level, base_array_layer, layer_count };
            let (mut transfer, mut texels) = (Transfer::new(kind, form), [0u32; 64]);
            (transfer.regions, transfer.ranges) = (vec![Region::new(layers, [1; 3])], vec![range]);
            (*transfer.image(side), *transfer.layout(side)) = (image.handle, layout);
            for &other in kind.sides().iter().filter(|&&other| other != side) {
                let samples = if kind == transfers::Kind::Resolve && other == Side::From { four } else { one };
                *transfer.image(other) = Image::in_layout(scene, image.info.samples(samples), GENERAL).handle;
            }
            if matches!(self, Self::Buffer(..)) {
                (transfer.buffer, transfer.host_memory) = (staging_buffer(scene), texels.as_mut_ptr().cast());
            }
            transfer.call(scene, buffer);
        };
        let device = &scene.device;
        // SAFETY: see the module's comment.
        unsafe {
            match self {
                Self::Clear if range.aspect_mask == Aspect::COLOR => {
                    transfer(transfers::Kind::ClearColor, Side::To, Form::Original)
                }
                Self::Clear => transfer(transfers::Kind::ClearDepthStencil, Side::To, Form::Original),
                Self::Copy(side, form) => transfer(transfers::Kind::Copy, side, form),
                Self::Blit(side, form) => transfer(transfers::Kind::Blit, side, form),
                Self::Resolve(side, form) => transfer(transfers::Kind::Resolve, side, form),
                Self::Buffer(Side::To, form) => transfer(transfers::Kind::Upload, Side::To, form),
                Self::Buffer(Side::From, form) => transfer(transfers::Kind::Download, Side::From, form),
                Self::Dispatch(kind) => {
                    image.reader(scene, kind, image.view(scene, range), layout).dispatch(scene, buffer)
                }
                Self::Draw => {
                    let sets = image.reader(scene, COMBINED, image.view(scene, range), layout);
                    let stages = [stage(vk::ShaderStageFlags::FRAGMENT, scene.module(&image.shader("frag", COMBINED)))];
                    bind_graphics(
                        scene,
                        buffer,
                        graphics(scene, vk::GraphicsPipelineCreateInfo::default().stages(&stages)),
                        sets,
                    );
                    draw(scene, buffer);
                }
                Self::RenderTo | Self::ResolveRenderingTo => {
                    let (view, attachment) = (image.view(scene, range), vk::RenderingAttachmentInfo::default());
                    let colors = [match self {
                        Self::RenderTo => attachment.image_view(view).image_layout(layout),
                        _ => (attachment.image_layout(GENERAL).resolve_mode(vk::ResolveModeFlags::AVERAGE))
                            .image_view(
                                Image::in_layout(scene, color().usage(Usage::COLOR_ATTACHMENT).samples(four), GENERAL)
                                    .view(scene, ALL),
                            )
                            .resolve_image_view(view)
                            .resolve_image_layout(layout),
                    }];
                    let info = vk::RenderingInfo::default().render_area(AREA).layer_count(1);
                    device.cmd_begin_rendering(buffer, &info.color_attachments(&colors));
                    device.cmd_end_rendering(buffer);
                }
            }
        }
    }
}
