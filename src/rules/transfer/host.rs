//! What only the host's copies ask.

use crate::model::transfer::{MemoryRows, Part};
use crate::model::{Axis, Extent, ImageDesc, ImageTraits};
use crate::rules::rules;

/// The first parameter in which two images differ, with both its values.
fn difference(src: &ImageDesc, dst: &ImageDesc) -> Option<String> {
    fn of<T: PartialEq + std::fmt::Display>(member: &str, src: T, dst: T) -> Option<String> {
        (src != dst).then(|| format!("{member} is {src} for srcImage and {dst} for dstImage"))
    }
    let sharing = |image: &ImageDesc| if image.is(ImageTraits::CONCURRENT) { "concurrent" } else { "exclusive" };
    of("imageType", src.image_type, dst.image_type)
        .or_else(|| of("format", src.format, dst.format))
        .or_else(|| of("extent", src.extent, dst.extent))
        .or_else(|| of("mipLevels", src.mip_levels, dst.mip_levels))
        .or_else(|| of("arrayLayers", src.array_layers, dst.array_layers))
        .or_else(|| of("samples", src.samples, dst.samples))
        .or_else(|| of("tiling", src.tiling, dst.tiling))
        .or_else(|| of("flags", src.flags, dst.flags))
        .or_else(|| of("usage", src.usage, dst.usage))
        .or_else(|| of("sharingMode", sharing(src), sharing(dst)))
        .or_else(|| of("initialLayout", src.initial_layout, dst.initial_layout))
}

rules! {
    pub fn check_images(src: &ImageDesc, dst: &ImageDesc) {
        let are_known = [src, dst].iter().all(|image| !image.is(ImageTraits::HAS_UNKNOWN_STRUCT));

        because "The host copies between images without converting, which works only if both are stored in the same way." {
            rule ["VkCopyImageToImageInfo-srcImage-09069"] {
                means "The host copies only between images that were created alike.";
                when (are_known && let Some(difference) = difference(src, dst));
                cause "the host copies between two images that were not created alike";
                show "{difference}";
                help "create both from the same VkImageCreateInfo, or copy with vkCmdCopyImage";
            }
            rule ["VkCopyMemoryToImageInfo-dstImage-09109" | "VkCopyImageToMemoryInfo-srcImage-09109"
                | "VkCopyImageToImageInfo-srcImage-09109" | "VkCopyImageToImageInfo-dstImage-09109"] {
                means "The parts of a sparse image that the host copies are bound.";
                unchecked "Sparse binds take effect on a queue, at a moment that a layer does not see.";
                fix "bind those parts, and wait for the bind before the copy";
            }
        }
    }

    /// `partner` is the box in the other image.
    pub fn check_whole_mip(part: &Part, partner: Option<&Part>) {
        let (offset, extent) = (part.side.offset(), part.side.extent());
        let (Extent { width, height, depth }, [x, y, z]) = (part.size, part.start);

        because "With VK_HOST_IMAGE_COPY_MEMCPY_BIT the data stays in the driver's own arrangement, which cannot be cut." {
            rule ["VkCopyMemoryToImageInfo-imageOffset-09114" | "VkCopyImageToMemoryInfo-imageOffset-09114"
                | "VkCopyImageToImageInfo-srcOffset-09114" | "VkCopyImageToImageInfo-dstOffset-09114"] {
                means "A copy with VK_HOST_IMAGE_COPY_MEMCPY_BIT starts at the corner of its mip.";
                when (part.start != [0; 3]);
                cause "this copy has VK_HOST_IMAGE_COPY_MEMCPY_BIT, but starts inside the mip";
                show "{offset} = ({x}, {y}, {z})";
                help "set {offset}.x = 0, {offset}.y = 0 and {offset}.z = 0: such a copy takes the whole mip";
                fix "copy the whole mip, or leave out the flag";
            }
            rule ["VkCopyMemoryToImageInfo-dstImage-09115" | "VkCopyImageToMemoryInfo-srcImage-09115"
                | "VkCopyImageToImageInfo-srcImage-09115" | "VkCopyImageToImageInfo-dstImage-09115"] {
                means "A copy with VK_HOST_IMAGE_COPY_MEMCPY_BIT has the extent of its mip.";
                when (part.start == [0; 3] && Axis::ALL.iter().any(|&axis| part.stop(axis) != part.edge(axis)));
                let ([across, down, deep], mip) = (part.stop, part.describe_mip());
                let help = match partner.is_some_and(|other| other.size != part.size) {
                    true => "name mips and planes of the same size on both sides".into(),
                    false => format!("set {extent}.width = {width}, {extent}.height = {height} and {extent}.depth = {depth}"),
                };
                cause "this copy has VK_HOST_IMAGE_COPY_MEMCPY_BIT, but not the extent of its mip: {mip}";
                show "{extent} = {across}x{down}x{deep}";
                help "{help}";
                fix "copy the whole mip, or leave out the flag";
            }
        }
    }

    pub fn check_pointer(memory: MemoryRows) {
        because "The driver follows the pointer at once." {
            rule ["VkMemoryToImageCopy-pHostPointer-09061" | "VkImageToMemoryCopy-pHostPointer-09066"] {
                means "pHostPointer points to enough memory for the region. A layer can tell only when it is null.";
                when (memory.offset == 0);
                cause "this copy has no memory on the host";
                show "pHostPointer = NULL";
                help "point pHostPointer at memory that holds the whole region";
            }
        }
    }
}
