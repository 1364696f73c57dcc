//! Clears, copies, blits and resolves by each of their commands. They go from the image before the newest to the newest.

use std::ffi::c_void;
use std::ptr::{null_mut, without_provenance_mut};

use ash::vk::{self, StructureType as S};

use super::chain::chain;
use super::{Device, Input, Objects, Step};

/// `VkResolveImageModeInfoKHR`, which is newer than ash.
const RESOLVE_MODE_INFO: S = S::from_raw(1_000_630_004);

const RECORDED: [Step; 6] = [clear, copy, upload, download, blit, resolve];
const ON_HOST: [Step; 3] = [host_upload, host_download, host_copy];

pub fn transfer(device: &Device, input: &mut Input, objects: &mut Objects) {
    let on_host = device.profile.has_extensions() && input.byte() % 4 == 1;
    input.pick(if on_host { &ON_HOST[..] } else { &RECORDED })(device, input, objects);
}

fn source(input: &mut Input, objects: &Objects) -> (vk::Image, vk::ImageLayout) {
    let images = &objects.images;
    let but_newest = &images[..images.len().saturating_sub(usize::from(input.byte() < 192))];
    (input.handle(but_newest), layout(input))
}

fn destination(input: &mut Input, objects: &Objects) -> (vk::Image, vk::ImageLayout) {
    (input.handle(&objects.images), layout(input))
}

fn layout(input: &mut Input) -> vk::ImageLayout {
    if input.byte() < 128 { input.layout() } else { vk::ImageLayout::from_raw(input.among(&[6, 7, 1_000_111_000])) }
}

fn layers(input: &mut Input, objects: &Objects) -> vk::ImageSubresourceLayers {
    vk::ImageSubresourceLayers {
        aspect_mask: input.aspects(objects.format),
        mip_level: input.word(0),
        base_array_layer: input.word(0),
        layer_count: input.word(1),
    }
}

fn offset(input: &mut Input, usual: [u32; 3]) -> vk::Offset3D {
    let [x, y, z] = usual.map(|usual| input.word(usual).cast_signed());
    vk::Offset3D { x, y, z }
}

fn extent(input: &mut Input) -> vk::Extent3D {
    vk::Extent3D { width: input.word(32), height: input.word(32), depth: input.word(1) }
}

fn transform(input: &mut Input, objects: &Objects) -> *const c_void {
    chain(input, objects, &[S::COPY_COMMAND_TRANSFORM_INFO_QCOM])
}

/// Whether to call the command whose name ends in 2.
fn is_second_form(input: &mut Input) -> bool {
    input.byte() % 2 == 1
}

/// A region of two images that share an extent.
macro_rules! between {
    ($type:ident, $input:ident, $objects:ident $(, $rest:expr)?) => {
        $input.array(|input| vk::$type {
            src_subresource: layers(input, $objects),
            src_offset: offset(input, [0; 3]),
            dst_subresource: layers(input, $objects),
            dst_offset: offset(input, [0; 3]),
            extent: extent(input),
            $(..$rest)?
        })
    };
}

/// The info of a command that names two images.
macro_rules! two_images {
    ($type:ident { $($member:ident: $value:expr),* }, $src:ident, $dst:ident, $regions:expr) => {{
        let (region_count, regions) = $regions;
        vk::$type {
            src_image: $src.0,
            src_image_layout: $src.1,
            dst_image: $dst.0,
            dst_image_layout: $dst.1,
            region_count,
            p_regions: regions,
            $($member: $value,)*
            ..Default::default()
        }
    }};
}

fn clear(device: &Device, input: &mut Input, objects: &mut Objects) {
    let (v1_0, commands) = (device.rig.device.fp_v1_0(), device.commands);
    let (image, layout) = destination(input, objects);
    let (count, ranges) =
        input.array(|input| vk::ImageSubresourceRange { aspect_mask: input.aspects(objects.format), ..input.range() });
    let value = vec![[input.word(0), 0, 0, 0]];
    let value = if input.byte() < 224 { input.keep(value) } else { null_mut() };
    // SAFETY: the input keeps the ranges and the value, which is large enough for either kind.
    unsafe {
        if input.byte().is_multiple_of(2) {
            (v1_0.cmd_clear_color_image)(commands, image, layout, value.cast(), count, ranges);
        } else {
            (v1_0.cmd_clear_depth_stencil_image)(commands, image, layout, value.cast(), count, ranges);
        }
    }
}

fn copy(device: &Device, input: &mut Input, objects: &mut Objects) {
    let (ash, src, dst) = (&device.rig.device, source(input, objects), destination(input, objects));
    // SAFETY: the input keeps the regions.
    unsafe {
        if is_second_form(input) {
            let regions = between!(ImageCopy2, input, objects, Default::default());
            ash.cmd_copy_image2(device.commands, &two_images!(CopyImageInfo2 {}, src, dst, regions));
        } else {
            let (count, regions) = between!(ImageCopy, input, objects);
            (ash.fp_v1_0().cmd_copy_image)(device.commands, src.0, src.1, dst.0, dst.1, count, regions);
        }
    }
}

fn resolve(device: &Device, input: &mut Input, objects: &mut Objects) {
    let (ash, src, dst) = (&device.rig.device, source(input, objects), destination(input, objects));
    // SAFETY: the input keeps the regions and the chain.
    unsafe {
        if is_second_form(input) {
            let modes = chain(input, objects, &[RESOLVE_MODE_INFO]);
            let regions = between!(ImageResolve2, input, objects, Default::default());
            let info = two_images!(ResolveImageInfo2 { p_next: modes }, src, dst, regions);
            ash.cmd_resolve_image2(device.commands, &info);
        } else {
            let (count, regions) = between!(ImageResolve, input, objects);
            (ash.fp_v1_0().cmd_resolve_image)(device.commands, src.0, src.1, dst.0, dst.1, count, regions);
        }
    }
}

fn blit_region(input: &mut Input, objects: &Objects) -> vk::ImageBlit {
    let corners = |input: &mut Input| [offset(input, [0; 3]), offset(input, [32, 32, 1])];
    vk::ImageBlit {
        src_subresource: layers(input, objects),
        src_offsets: corners(input),
        dst_subresource: layers(input, objects),
        dst_offsets: corners(input),
    }
}

fn blit(device: &Device, input: &mut Input, objects: &mut Objects) {
    let (ash, src, dst) = (&device.rig.device, source(input, objects), destination(input, objects));
    let filter = vk::Filter::from_raw(input.among(&[0, 1, 1_000_015_000]));
    // SAFETY: the input keeps the regions and the chains.
    unsafe {
        if is_second_form(input) {
            let weights = chain(input, objects, &[S::BLIT_IMAGE_CUBIC_WEIGHTS_INFO_QCOM]);
            let regions = input.array(|input| {
                let vk::ImageBlit { src_subresource, src_offsets, dst_subresource, dst_offsets } =
                    blit_region(input, objects);
                let p_next = transform(input, objects);
                vk::ImageBlit2 {
                    p_next,
                    src_subresource,
                    src_offsets,
                    dst_subresource,
                    dst_offsets,
                    ..Default::default()
                }
            });
            let info = two_images!(BlitImageInfo2 { p_next: weights, filter: filter }, src, dst, regions);
            ash.cmd_blit_image2(device.commands, &info);
        } else {
            let (count, regions) = input.array(|input| blit_region(input, objects));
            (ash.fp_v1_0().cmd_blit_image)(device.commands, src.0, src.1, dst.0, dst.1, count, regions, filter);
        }
    }
}

fn buffer_region(input: &mut Input, objects: &Objects) -> vk::BufferImageCopy {
    vk::BufferImageCopy {
        buffer_offset: input.wide(0),
        buffer_row_length: input.word(0),
        buffer_image_height: input.word(0),
        image_subresource: layers(input, objects),
        image_offset: offset(input, [0; 3]),
        image_extent: extent(input),
    }
}

fn buffer_region2(input: &mut Input, objects: &Objects) -> vk::BufferImageCopy2<'static> {
    let region = buffer_region(input, objects);
    vk::BufferImageCopy2 { p_next: transform(input, objects), ..Default::default() }
        .buffer_offset(region.buffer_offset)
        .buffer_row_length(region.buffer_row_length)
        .buffer_image_height(region.buffer_image_height)
        .image_subresource(region.image_subresource)
        .image_offset(region.image_offset)
        .image_extent(region.image_extent)
}

fn upload(device: &Device, input: &mut Input, objects: &mut Objects) {
    let (ash, buffer, (image, layout)) =
        (&device.rig.device, input.handle(&objects.buffers), destination(input, objects));
    // SAFETY: the input keeps the regions and their chains.
    unsafe {
        if is_second_form(input) {
            let (region_count, regions) = input.array(|input| buffer_region2(input, objects));
            let info = vk::CopyBufferToImageInfo2 { region_count, p_regions: regions, ..Default::default() };
            let info = info.src_buffer(buffer).dst_image(image).dst_image_layout(layout);
            ash.cmd_copy_buffer_to_image2(device.commands, &info);
        } else {
            let (count, regions) = input.array(|input| buffer_region(input, objects));
            (ash.fp_v1_0().cmd_copy_buffer_to_image)(device.commands, buffer, image, layout, count, regions);
        }
    }
}

fn download(device: &Device, input: &mut Input, objects: &mut Objects) {
    let (ash, buffer, (image, layout)) = (&device.rig.device, input.handle(&objects.buffers), source(input, objects));
    // SAFETY: the input keeps the regions and their chains.
    unsafe {
        if is_second_form(input) {
            let (region_count, regions) = input.array(|input| buffer_region2(input, objects));
            let info = vk::CopyImageToBufferInfo2 { region_count, p_regions: regions, ..Default::default() };
            let info = info.src_image(image).src_image_layout(layout).dst_buffer(buffer);
            ash.cmd_copy_image_to_buffer2(device.commands, &info);
        } else {
            let (count, regions) = input.array(|input| buffer_region(input, objects));
            (ash.fp_v1_0().cmd_copy_image_to_buffer)(device.commands, image, layout, buffer, count, regions);
        }
    }
}

fn host_commands(device: &Device) -> ash::ext::host_image_copy::Device {
    ash::ext::host_image_copy::Device::new(&device.rig.instance, &device.rig.device)
}

fn host_flags(input: &mut Input) -> vk::HostImageCopyFlagsEXT {
    vk::HostImageCopyFlagsEXT::from_raw(input.word(0))
}

/// Nothing is at the host pointer, which the layer must not follow.
macro_rules! host_regions {
    ($type:ident, $input:ident, $objects:ident) => {
        $input.array(|input| {
            let region = buffer_region(input, $objects);
            vk::$type::default()
                .host_pointer(without_provenance_mut((region.buffer_offset ^ 0x1000) as usize))
                .memory_row_length(region.buffer_row_length)
                .memory_image_height(region.buffer_image_height)
                .image_subresource(region.image_subresource)
                .image_offset(region.image_offset)
                .image_extent(region.image_extent)
        })
    };
}

fn host_upload(device: &Device, input: &mut Input, objects: &mut Objects) {
    let ((image, layout), flags) = (destination(input, objects), host_flags(input));
    let (region_count, regions) = host_regions!(MemoryToImageCopyEXT, input, objects);
    let info = vk::CopyMemoryToImageInfoEXT { flags, region_count, p_regions: regions, ..Default::default() };
    // SAFETY: the input keeps the regions, and the fake copies nothing.
    _ = unsafe { host_commands(device).copy_memory_to_image(&info.dst_image(image).dst_image_layout(layout)) };
}

fn host_download(device: &Device, input: &mut Input, objects: &mut Objects) {
    let ((image, layout), flags) = (source(input, objects), host_flags(input));
    let (region_count, regions) = host_regions!(ImageToMemoryCopyEXT, input, objects);
    let info = vk::CopyImageToMemoryInfoEXT { flags, region_count, p_regions: regions, ..Default::default() };
    // SAFETY: the input keeps the regions, and the fake copies nothing.
    _ = unsafe { host_commands(device).copy_image_to_memory(&info.src_image(image).src_image_layout(layout)) };
}

fn host_copy(device: &Device, input: &mut Input, objects: &mut Objects) {
    let (src, dst, flags) = (source(input, objects), destination(input, objects), host_flags(input));
    let regions = between!(ImageCopy2, input, objects, Default::default());
    let info = two_images!(CopyImageToImageInfoEXT { flags: flags }, src, dst, regions);
    // SAFETY: the input keeps the regions, and the fake copies nothing.
    _ = unsafe { host_commands(device).copy_image_to_image(&info) };
}
