//! Each command that needs a layout, on one range of one image.
//!
//! Every `unsafe` call here passes live handles and structs that point to locals.

use ash::ext;
use ash::vk::Handle;

use super::*;
use crate::descriptor::with_sampler;
use crate::support::descriptors::{Compute, binding, stage};
use crate::support::{AREA, spirv, view_info_for};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Side {
    From,
    To,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Form {
    Original,
    Second,
    Host,
}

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
    if scene.backend == Backend::Fake {
        return vk::Buffer::from_raw(1);
    }
    let usage = vk::BufferUsageFlags::TRANSFER_SRC | vk::BufferUsageFlags::TRANSFER_DST;
    // SAFETY: see the module's comment, and the rig destroys both objects once.
    unsafe {
        let buffer = scene.device.create_buffer(&vk::BufferCreateInfo::default().size(256).usage(usage), None).unwrap();
        let memory = scene.allocate(scene.device.get_buffer_memory_requirements(buffer));
        scene.device.bind_buffer_memory(buffer, memory, 0).unwrap();
        scene.defer(move |rig| {
            rig.device.destroy_buffer(buffer, None);
            rig.free(memory);
        });
        buffer
    }
}

const TEXEL: vk::Extent3D = vk::Extent3D { width: 1, height: 1, depth: 1 };
const CORNERS: [vk::Offset3D; 2] = [vk::Offset3D { x: 0, y: 0, z: 0 }, vk::Offset3D { x: 1, y: 1, z: 1 }];

/// One side of a transfer.
type End = (vk::Image, Layout, vk::ImageSubresourceLayers);

impl Use {
    /// A transfer takes the first mip of `range`, and its first layer unless it counts them.
    pub fn record(self, scene: &Scene, buffer: vk::CommandBuffer, image: Image, range: Range, layout: Layout) {
        let layer_count = if range.layer_count == vk::REMAINING_ARRAY_LAYERS { 1 } else { range.layer_count };
        let Range { aspect_mask, base_mip_level: mip_level, base_array_layer, .. } = range;
        let own = (
            image.handle,
            layout,
            vk::ImageSubresourceLayers { aspect_mask, mip_level, base_array_layer, layer_count },
        );
        let ends = |side, samples| {
            let other = (Image::in_layout(scene, image.info.samples(samples), GENERAL).handle, GENERAL, own.2);
            if side == Side::From { (own, other) } else { (other, own) }
        };
        let (one, four) = (vk::SampleCountFlags::TYPE_1, vk::SampleCountFlags::TYPE_4);
        let device = &scene.device;
        // SAFETY: see the module's comment.
        unsafe {
            match self {
                Self::Clear if aspect_mask == Aspect::COLOR => {
                    device.cmd_clear_color_image(buffer, image.handle, layout, &Default::default(), &[range])
                }
                Self::Clear => {
                    device.cmd_clear_depth_stencil_image(buffer, image.handle, layout, &Default::default(), &[range])
                }
                Self::Copy(side, form) => copy(scene, buffer, form, ends(side, one)),
                Self::Blit(side, form) => blit(scene, buffer, form, ends(side, one)),
                Self::Resolve(side, form) => {
                    resolve(scene, buffer, form, ends(side, if side == Side::To { four } else { one }))
                }
                Self::Buffer(side, Form::Host) => copy_with_memory(scene, side, own),
                Self::Buffer(side, form) => copy_with_buffer(scene, buffer, side, form, own),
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

/// The structs of a transfer between images have the same names for these.
macro_rules! region {
    ($region:ty, $src:ident, $dst:ident) => {
        <$region>::default().src_subresource($src.2).dst_subresource($dst.2)
    };
}

macro_rules! info {
    ($info:ty, $src:ident, $dst:ident) => {
        <$info>::default().src_image($src.0).src_image_layout($src.1).dst_image($dst.0).dst_image_layout($dst.1)
    };
}

fn host(scene: &Scene) -> ext::host_image_copy::Device {
    ext::host_image_copy::Device::new(&scene.instance, &scene.device)
}

unsafe fn copy(scene: &Scene, buffer: vk::CommandBuffer, form: Form, (src, dst): (End, End)) {
    let (first, second) =
        ([region!(vk::ImageCopy, src, dst).extent(TEXEL)], [region!(vk::ImageCopy2, src, dst).extent(TEXEL)]);
    // SAFETY: see the module's comment.
    unsafe {
        match form {
            Form::Original => scene.device.cmd_copy_image(buffer, src.0, src.1, dst.0, dst.1, &first),
            Form::Second => scene.device.cmd_copy_image2(buffer, &info!(vk::CopyImageInfo2, src, dst).regions(&second)),
            Form::Host => {
                _ = host(scene).copy_image_to_image(&info!(vk::CopyImageToImageInfoEXT, src, dst).regions(&second))
            }
        }
    }
}

unsafe fn blit(scene: &Scene, buffer: vk::CommandBuffer, form: Form, (src, dst): (End, End)) {
    let first = [region!(vk::ImageBlit, src, dst).src_offsets(CORNERS).dst_offsets(CORNERS)];
    let second = [region!(vk::ImageBlit2, src, dst).src_offsets(CORNERS).dst_offsets(CORNERS)];
    // SAFETY: see the module's comment.
    unsafe {
        match form {
            Form::Original => {
                scene.device.cmd_blit_image(buffer, src.0, src.1, dst.0, dst.1, &first, vk::Filter::NEAREST)
            }
            _ => scene.device.cmd_blit_image2(buffer, &info!(vk::BlitImageInfo2, src, dst).regions(&second)),
        }
    }
}

unsafe fn resolve(scene: &Scene, buffer: vk::CommandBuffer, form: Form, (src, dst): (End, End)) {
    let first = [region!(vk::ImageResolve, src, dst).extent(TEXEL)];
    let second = [region!(vk::ImageResolve2, src, dst).extent(TEXEL)];
    // SAFETY: see the module's comment.
    unsafe {
        match form {
            Form::Original => scene.device.cmd_resolve_image(buffer, src.0, src.1, dst.0, dst.1, &first),
            _ => scene.device.cmd_resolve_image2(buffer, &info!(vk::ResolveImageInfo2, src, dst).regions(&second)),
        }
    }
}

unsafe fn copy_with_buffer(
    scene: &Scene,
    buffer: vk::CommandBuffer,
    side: Side,
    form: Form,
    (image, layout, layers): End,
) {
    let (device, staging) = (&scene.device, staging_buffer(scene));
    let first = [vk::BufferImageCopy::default().image_subresource(layers).image_extent(TEXEL)];
    let second = [vk::BufferImageCopy2::default().image_subresource(layers).image_extent(TEXEL)];
    let upload = vk::CopyBufferToImageInfo2::default().src_buffer(staging).dst_image(image).dst_image_layout(layout);
    let download = vk::CopyImageToBufferInfo2::default().dst_buffer(staging).src_image(image).src_image_layout(layout);
    // SAFETY: see the module's comment.
    unsafe {
        match (side, form) {
            (Side::To, Form::Original) => device.cmd_copy_buffer_to_image(buffer, staging, image, layout, &first),
            (Side::To, _) => device.cmd_copy_buffer_to_image2(buffer, &upload.regions(&second)),
            (Side::From, Form::Original) => device.cmd_copy_image_to_buffer(buffer, image, layout, staging, &first),
            (Side::From, _) => device.cmd_copy_image_to_buffer2(buffer, &download.regions(&second)),
        }
    }
}

unsafe fn copy_with_memory(scene: &Scene, side: Side, (image, layout, layers): End) {
    let mut texels = [0u32; 64];
    let memory = texels.as_mut_ptr().cast::<std::ffi::c_void>();
    let up = [vk::MemoryToImageCopyEXT::default().host_pointer(memory).image_subresource(layers).image_extent(TEXEL)];
    let down = [vk::ImageToMemoryCopyEXT::default().host_pointer(memory).image_subresource(layers).image_extent(TEXEL)];
    let upload = vk::CopyMemoryToImageInfoEXT::default().dst_image(image).dst_image_layout(layout);
    let download = vk::CopyImageToMemoryInfoEXT::default().src_image(image).src_image_layout(layout);
    // SAFETY: see the module's comment.
    _ = unsafe {
        match side {
            Side::To => host(scene).copy_memory_to_image(&upload.regions(&up)),
            Side::From => host(scene).copy_image_to_memory(&download.regions(&down)),
        }
    };
}
