//! Every form of copy, blit and resolve.

use ash::vk::{self, Handle};

use super::{Given, array};
use crate::model::{ImageBox, MemoryRows, Range, Region, Side, Transfer, TransferImage};
use crate::registry::{Aspects, Layout};

pub trait Regions: Iterator<Item = Region> + Clone {}

impl<T: Iterator<Item = Region> + Clone> Regions for T {}

/// An element of any command's `pRegions`.
pub trait GivenRegion {
    /// A region between an image and memory has the memory as its source.
    fn region(&self) -> Region;
}

/// A struct that holds all of a command's parameters.
pub trait TransferInfo {
    /// # Safety
    /// The module's contract.
    unsafe fn transfer(&self) -> Transfer<impl Regions>;
}

pub fn image(image: vk::Image, layout: vk::ImageLayout) -> TransferImage {
    TransferImage { handle: image.as_raw(), layout: Layout(layout.as_raw()) }
}

pub fn between(src: TransferImage, dst: TransferImage, regions: &[impl GivenRegion]) -> Transfer<impl Regions> {
    Transfer { src: Some(src), dst: Some(dst), regions: regions.iter().map(GivenRegion::region) }
}

pub fn upload(dst: TransferImage, regions: &[impl GivenRegion]) -> Transfer<impl Regions> {
    Transfer { src: None, dst: Some(dst), regions: regions.iter().map(GivenRegion::region) }
}

pub fn download(src: TransferImage, regions: &[impl GivenRegion]) -> Transfer<impl Regions> {
    let reversed = regions.iter().map(GivenRegion::region).map(|Region { src, dst }| Region { src: dst, dst: src });
    Transfer { src: Some(src), dst: None, regions: reversed }
}

pub fn transfer<T: TransferInfo>(info: Given<T>) -> Transfer<impl Regions> {
    // SAFETY: the module's contract.
    unsafe { info.0.transfer() }
}

fn between_corners(layers: vk::ImageSubresourceLayers, corners: [vk::Offset3D; 2]) -> ImageBox {
    let [start, end] = corners.map(|vk::Offset3D { x, y, z }| [x, y, z].map(i64::from));
    let subresource = Range {
        aspects: Aspects(layers.aspect_mask.as_raw()),
        base_mip: layers.mip_level,
        mips: 1,
        base_layer: layers.base_array_layer,
        layers: layers.layer_count,
    };
    ImageBox { subresource, start, end }
}

fn with_extent(layers: vk::ImageSubresourceLayers, offset: vk::Offset3D, extent: vk::Extent3D) -> Side {
    let (empty, size) = (between_corners(layers, [offset; 2]), [extent.width, extent.height, extent.depth]);
    Side::Image(ImageBox { end: std::array::from_fn(|axis| empty.start[axis] + i64::from(size[axis])), ..empty })
}

fn with_memory(offset: u64, row_length: u32, image_height: u32, image: Side) -> Region {
    Region { src: Side::Memory(MemoryRows { offset, row_length, image_height }), dst: image }
}

/// The structs of a row have the same names for all that we read.
macro_rules! regions {
    ($($($given:ty),+ => |$it:ident| $region:expr;)+) => {$($(
        impl GivenRegion for $given {
            fn region(&self) -> Region {
                let $it = self;
                $region
            }
        }
    )+)+};
}

regions! {
    vk::ImageCopy, vk::ImageCopy2<'_>, vk::ImageResolve, vk::ImageResolve2<'_> => |it| Region {
        src: with_extent(it.src_subresource, it.src_offset, it.extent),
        dst: with_extent(it.dst_subresource, it.dst_offset, it.extent),
    };
    vk::ImageBlit, vk::ImageBlit2<'_> => |it| Region {
        src: Side::Image(between_corners(it.src_subresource, it.src_offsets)),
        dst: Side::Image(between_corners(it.dst_subresource, it.dst_offsets)),
    };
    vk::BufferImageCopy, vk::BufferImageCopy2<'_> => |it| {
        let image = with_extent(it.image_subresource, it.image_offset, it.image_extent);
        with_memory(it.buffer_offset, it.buffer_row_length, it.buffer_image_height, image)
    };
    vk::MemoryToImageCopyEXT<'_>, vk::ImageToMemoryCopyEXT<'_> => |it| {
        let image = with_extent(it.image_subresource, it.image_offset, it.image_extent);
        with_memory(it.p_host_pointer.addr() as u64, it.memory_row_length, it.memory_image_height, image)
    };
}

/// The same for the structs that hold a command's parameters.
macro_rules! infos {
    ($($($given:ty),+ => |$it:ident, $regions:ident| $transfer:expr;)+) => {$($(
        impl TransferInfo for $given {
            unsafe fn transfer(&self) -> Transfer<impl Regions> {
                // SAFETY: the module's contract.
                let ($it, $regions) = (self, unsafe { array(self.p_regions, self.region_count) });
                $transfer
            }
        }
    )+)+};
}

infos! {
    vk::CopyImageInfo2<'_>, vk::BlitImageInfo2<'_>, vk::ResolveImageInfo2<'_>, vk::CopyImageToImageInfoEXT<'_> =>
        |it, regions| between(image(it.src_image, it.src_image_layout), image(it.dst_image, it.dst_image_layout), regions);
    vk::CopyBufferToImageInfo2<'_>, vk::CopyMemoryToImageInfoEXT<'_> =>
        |it, regions| upload(image(it.dst_image, it.dst_image_layout), regions);
    vk::CopyImageToBufferInfo2<'_>, vk::CopyImageToMemoryInfoEXT<'_> =>
        |it, regions| download(image(it.src_image, it.src_image_layout), regions);
}
