//! What only a copy between images on the device asks: that their types, aspects and formats go together.

use super::bounds::members;
use super::refit::help_to_flatten;
use crate::model::Axis::{Depth, Height};
use crate::model::transfer::{End, Part};
use crate::model::{Abilities, ImageDesc, count, list};
use crate::registry::format::FormatFacts;
use crate::registry::{Aspects, Extension, Feature, Format, ImageType, Version};
use crate::rules::rules;

const TYPE_1D: ImageType = ImageType::TYPE_1D;
const TYPE_2D: ImageType = ImageType::TYPE_2D;

/// These rules go by the device's version, not the application's.
fn predates(device: &Abilities, extension: Extension) -> bool {
    device.supported_version < Version::V1_1 && !device.has_extension(extension)
}

pub fn predates_maintenance1(device: &Abilities) -> bool {
    predates(device, Extension::KHR_maintenance1)
}

fn stands_alone(facts: &FormatFacts) -> bool {
    facts.is_depth_or_stencil() || facts.format == Format::A8_UNORM
}

fn are_size_compatible(src: &FormatFacts, dst: &FormatFacts) -> bool {
    src.format == dst.format || (src.block_bytes == dst.block_bytes && !stands_alone(src) && !stands_alone(dst))
}

/// The colour formats that can hold one aspect of a depth/stencil image.
fn color_formats_for(part: &Part) -> &'static [Format] {
    match part.block_bytes() {
        1 => &[Format::R8_UINT, Format::R8_SINT, Format::R8_UNORM, Format::R8_SNORM],
        2 => &[Format::R16_UINT, Format::R16_SINT, Format::R16_UNORM, Format::R16_SNORM, Format::R16_SFLOAT],
        _ => &[Format::R32_UINT, Format::R32_SINT, Format::R32_SFLOAT],
    }
}

/// The part at `end`, and then the other.
fn from<'a>(end: End, src: &'a Part, dst: &'a Part) -> (&'a Part<'a>, &'a Part<'a>) {
    end.pick((src, dst), (dst, src))
}

rules! {
    pub fn check_images(device: &Abilities, src: &ImageDesc, dst: &ImageDesc) {
        let (src_type, dst_type, src_samples, dst_samples) = (src.image_type, dst.image_type, src.samples, dst.samples);

        because "A copy moves stored bits, so both images have to be of a like shape." {
            rule ["vkCmdCopyImage-srcImage-00136" | "VkCopyImageInfo2-srcImage-00136"] {
                means "Both images of a copy have the same number of samples.";
                when (src_samples != dst_samples);
                cause "this copy is between images with different numbers of samples";
                show "srcImage has {src_samples}, and dstImage has {dst_samples}";
                help "create both with the same number, or use vkCmdResolveImage to make a single sample of several";
            }
            rule ["vkCmdCopyImage-apiVersion-07933" | "VkCopyImageInfo2-apiVersion-07933"] {
                means "Before maintenance1, both images of a copy have the same type.";
                when (src_type != dst_type && predates_maintenance1(device));
                cause "this copy is between images of different types, which this device allows only with maintenance1";
                show "srcImage is {src_type}, and dstImage is {dst_type}";
                help "copy through a buffer: VK_KHR_maintenance1 allows a copy between layers and slices";
            }
            rule ["vkCmdCopyImage-srcImage-07743" | "VkCopyImageInfo2-srcImage-07743"] {
                means "Without maintenance5, a 1D image is copied only to or from another.";
                when ((src_type == TYPE_1D) != (dst_type == TYPE_1D) && !device.has(Feature::Maintenance5) && !predates_maintenance1(device));
                let feature = Feature::Maintenance5;
                cause "this copy is between a 1D image and one of another type, which needs the maintenance5 feature";
                show "srcImage is {src_type}, and dstImage is {dst_type}";
                help "enable {feature}, or copy through a buffer";
                fix "enable maintenance5, or copy through a buffer";
            }
        }
    }

    pub fn check_aspects(device: &Abilities, src: &Part, dst: &Part) {
        let (src_aspects, dst_aspects) = (src.aspects, dst.aspects);
        let may_differ = device.has(Feature::Maintenance8);
        let differ = src_aspects != dst_aspects && !(src_aspects | dst_aspects).has(Aspects::PLANES);
        let is_old = predates(device, Extension::KHR_sampler_ycbcr_conversion);

        because "Depth, stencil and colour are stored in different ways, and a copy does not convert." {
            rule ["VkImageCopy-apiVersion-07940" | "VkImageCopy2-apiVersion-07940" => (true, "On Vulkan 1.0"),
                "vkCmdCopyImage-srcImage-01551"
                | "VkCopyImageInfo2-srcImage-01551" => (false, "Without maintenance8")] {
                for (of_old, where_it_holds);
                means "{where_it_holds}, a region names the same aspects of both images.";
                when (differ && !may_differ && is_old == of_old);
                cause "this copy reads one aspect and writes another";
                show "srcSubresource.aspectMask = {src_aspects}", "dstSubresource.aspectMask = {dst_aspects}";
                help "name the same aspects on both sides, or copy through a buffer: between colour and depth or stencil, maintenance8 allows it";
            }
            rule ["vkCmdCopyImage-pRegions-12201" | "VkCopyImageInfo2-pRegions-12201"] {
                means "Depth is not copied to stencil, or stencil to depth.";
                when (differ && may_differ && !(src_aspects | dst_aspects).has(Aspects::COLOR));
                cause "this copy reads and writes different aspects of depth/stencil images";
                show "srcSubresource.aspectMask = {src_aspects}", "dstSubresource.aspectMask = {dst_aspects}";
                help "name the same aspects on both sides";
            }
            rule ["vkCmdCopyImage-srcSubresource-10214" | "VkCopyImageInfo2-srcSubresource-10214" => (End::Dst),
                "vkCmdCopyImage-dstSubresource-10215" | "VkCopyImageInfo2-dstSubresource-10215" => (End::Src)] {
                for (end);
                means "Colour is copied to or from depth or stencil, but not both at once.";
                when (let (part, other) = from(end, src, dst)
                    && may_differ && (part.aspects, other.aspects) == (Aspects::DEPTH_STENCIL, Aspects::COLOR));
                let member = part.side.subresource();
                let one = if other.block_bytes() == 1 { Aspects::STENCIL } else { Aspects::DEPTH };
                cause "this copy pairs a colour image with both depth and stencil";
                show "{member}.aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT | VK_IMAGE_ASPECT_STENCIL_BIT";
                help "set {member}.aspectMask = {one}: each aspect takes a colour image of its own";
                fix "copy each aspect to or from a colour image of its own";
            }
            rule ["vkCmdCopyImage-srcImage-01556" | "VkCopyImageInfo2-srcImage-01556" => (End::Dst),
                "vkCmdCopyImage-dstImage-01557" | "VkCopyImageInfo2-dstImage-01557" => (End::Src)] {
                for (end);
                means "A plane is copied to or from another plane, or colour.";
                when (let (part, other) = from(end, src, dst)
                    && other.aspects.has(Aspects::PLANES) && part.aspects.has(Aspects::DEPTH_STENCIL));
                cause "this copy pairs a plane with depth or stencil";
                show "srcSubresource.aspectMask = {src_aspects}", "dstSubresource.aspectMask = {dst_aspects}";
                help "copy through a buffer";
            }
        }
    }

    pub fn check_formats(src: &Part, dst: &Part) {
        let (src_format, dst_format) = (src.format.format, dst.format.format);
        let (src_bytes, dst_bytes) = (src.format.block_bytes, dst.format.block_bytes);
        let has_plane = (src.aspects | dst.aspects).has(Aspects::PLANES);
        let is_mixed = src.format.is_depth_or_stencil() != dst.format.is_depth_or_stencil();
        let fit = is_mixed || are_size_compatible(src.format, dst.format);

        because "A copy moves bits block for block, and converts nothing." {
            rule ["vkCmdCopyImage-srcImage-01548" | "VkCopyImageInfo2-srcImage-01548" => (false, "Both formats"),
                "vkCmdCopyImage-None-01549"
                | "VkCopyImageInfo2-None-01549" => (true, "A plane's format and the other")] {
                for (of_plane, formats);
                means "{formats} have blocks of the same size. A depth/stencil format or VK_FORMAT_A8_UNORM goes only with itself.";
                when (!fit && has_plane == of_plane);
                let reason = match [src.format, dst.format].into_iter().find(|format| stands_alone(format)) {
                    Some(alone) => format!("{} goes only with itself", alone.format),
                    None => format!("a texel or block has {} in one and {dst_bytes} in the other", count(src_bytes, "byte")),
                };
                let converts = if has_plane || src.format.is_depth_or_stencil() { "in a shader" } else { "with vkCmdBlitImage" };
                cause "this copy is between formats that do not fit: {reason}";
                show "the source is copied as {src_format}, and the destination as {dst_format}";
                help "give both the same format, or convert {converts}";
                fix "give both the same format, or convert with a blit or a shader";
            }
            rule ["vkCmdCopyImage-srcImage-09247" | "VkCopyImageInfo2-srcImage-09247"] {
                means "Two compressed formats have blocks of the same extent.";
                when (fit && src.format.is_compressed() && dst.format.is_compressed() && src.format.block_extent != dst.format.block_extent);
                cause "this copy is between compressed formats whose blocks cover different areas";
                show "srcImage has {src_format}, and dstImage has {dst_format}";
                help "give both the same format, or copy through a buffer";
            }
            rule ["vkCmdCopyImage-srcSubresource-10211" | "VkCopyImageInfo2-srcSubresource-10211" => (End::Src),
                "vkCmdCopyImage-srcSubresource-10212" | "VkCopyImageInfo2-srcSubresource-10212" => (End::Dst)] {
                for (end);
                means "Depth or stencil is copied to or from a colour format with one component of its size.";
                when (let (color, other) = from(end, src, dst)
                    && is_mixed && color.aspects == Aspects::COLOR && !color_formats_for(other).contains(&color.format.format));
                let (aspect, formats) = (other.aspects, list(color_formats_for(other)));
                cause "this copy pairs {aspect} with a colour format that cannot hold it";
                show "srcImage has {src_format}, and dstImage has {dst_format}";
                help "give the colour image one of these formats: {formats}";
                fix "give the colour image a format with one red component of the aspect's size";
            }
        }
    }

    pub fn check_flat_images(device: &Abilities, src: &Part, dst: &Part) {
        let types = [src.image.image_type, dst.image.image_type];
        let is_old = predates_maintenance1(device);
        let counts_texels = !(src.format.is_compressed() && dst.format.is_compressed());
        let (is_source_1d, depth) = (types[0] == TYPE_1D, src.length(Depth));

        because "Along a dimension that its type lacks, an image is one texel thick. Layers are chosen by the subresource." {
            rule ["vkCmdCopyImage-srcImage-00146" | "VkCopyImageInfo2-srcImage-00146" => (Height),
                "vkCmdCopyImage-srcImage-01785" | "VkCopyImageInfo2-srcImage-01785" => (Depth)] {
                for (axis);
                means "A region of a 1D source runs from 0 to 1 in {axis}.";
                when (types[0] == TYPE_1D && (src.start(axis), src.stop(axis)) != (0, 1));
                let (members, help) = (members(src, axis), help_to_flatten(src, axis));
                cause "this copy reads a 1D image as if it had a {axis}";
                show "{members}";
                help "{help}";
                fix "start at 0 and give the region a {axis} of 1";
            }
            rule ["vkCmdCopyImage-srcImage-01787" | "VkCopyImageInfo2-srcImage-01787" => (End::Src, TYPE_2D, Depth),
                "vkCmdCopyImage-dstImage-01788" | "VkCopyImageInfo2-dstImage-01788" => (End::Dst, TYPE_2D, Depth),
                "vkCmdCopyImage-dstImage-01786" | "VkCopyImageInfo2-dstImage-01786" => (End::Dst, TYPE_1D, Depth),
                "vkCmdCopyImage-dstImage-00152" | "VkCopyImageInfo2-dstImage-00152" => (End::Dst, TYPE_1D, Height)] {
                for (end, image_type, axis);
                means "A region of a {image_type} image has no offset in {axis}.";
                when (let part = end.pick(src, dst) && part.image.image_type == image_type && part.start(axis) != 0);
                let (name, offset, x, start) = (part.side.image(), part.side.offset(), axis.coordinate(), part.start(axis));
                cause "this copy starts at {x} = {start} of {name}, but a {image_type} image has no {axis}";
                show "{offset}.{x} = {start}";
                help "set {offset}.{x} = 0: layers are chosen by baseArrayLayer";
                fix "set that offset to 0";
            }
            rule ["vkCmdCopyImage-srcImage-10908" | "VkCopyImageInfo2-srcImage-10908" => (Height),
                "vkCmdCopyImage-srcImage-10907" | "VkCopyImageInfo2-srcImage-10907" => (Depth)] {
                for (axis);
                means "A copy into a 1D image has a {axis} of one texel.";
                when (types[1] == TYPE_1D && !is_source_1d && counts_texels && src.blocks(axis) != 1);
                let (length, one) = (src.length(axis), src.block(axis).min(src.edge(axis)));
                cause "this copy writes a 1D image as if it had a {axis}";
                show "extent.{axis} = {length}";
                help "set extent.{axis} = {one}";
                fix "give the extent a {axis} of one texel or block";
            }
            rule ["vkCmdCopyImage-apiVersion-08969"
                | "VkCopyImageInfo2-apiVersion-08969" => (true, " before maintenance1"),
                "vkCmdCopyImage-srcImage-01790" | "VkCopyImageInfo2-srcImage-01790" => (false, "")] {
                for (of_old, where_it_holds);
                means "A copy between 2D images{where_it_holds} has a depth of 1.";
                when (types == [TYPE_2D; 2] && depth != 1 && is_old == of_old);
                cause "this copy between 2D images has a depth of {depth}";
                show "extent.depth = {depth}";
                help "set extent.depth = 1: layers are counted by layerCount";
            }
        }
    }
}
