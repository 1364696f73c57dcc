//! Every form of clear, copy, blit and resolve.

use ash::vk::{self, Handle};

use super::{Given, array, chain};
use crate::model::Range;
use crate::model::transfer::{
    Chained, Form, ImageBox, MemoryRows, Region, Regions, ResolveMode, Transfer, TransferImage,
};
use crate::registry::structs::ResolveImageModeInfoKHR;
use crate::registry::{Aspects, Filter, Layout, ResolveModes};

/// An element of any command's `pRegions` or `pRanges`.
pub trait GivenRegion: Sized {
    fn region(given: Given<Self>) -> Region;
}

impl<T: GivenRegion> Regions for Given<'_, [T]> {
    fn count(&self) -> usize {
        self.len()
    }

    fn get(&self, index: usize) -> Region {
        T::region(Given(&self.0[index]))
    }
}

/// A struct that holds all of a command's parameters.
pub trait TransferInfo: Sized {
    fn decode(given: Given<Self>) -> (Transfer, impl Regions);
}

pub fn in_layout(image: vk::Image, layout: vk::ImageLayout) -> Option<TransferImage> {
    Some(TransferImage { handle: image.as_raw(), layout: Layout(layout.as_raw()) })
}

fn between_corners(layers: vk::ImageSubresourceLayers, corners: [vk::Offset3D; 2], chained: Chained) -> ImageBox {
    let [start, stop] = corners.map(|vk::Offset3D { x, y, z }| [x, y, z].map(i64::from));
    let subresource = Range {
        aspects: Aspects(layers.aspect_mask.as_raw()),
        base_mip: layers.mip_level,
        mips: 1,
        base_layer: layers.base_array_layer,
        layers: layers.layer_count,
    };
    ImageBox { subresource, start, stop, chained }
}

fn with_extent(layers: vk::ImageSubresourceLayers, at: vk::Offset3D, size: vk::Extent3D, chained: Chained) -> ImageBox {
    let (empty, size) = (between_corners(layers, [at; 2], chained), [size.width, size.height, size.depth]);
    ImageBox { stop: std::array::from_fn(|axis| empty.start[axis] + i64::from(size[axis])), ..empty }
}

fn unchained<T>(_: Given<T>) -> Chained {
    Chained::Nothing
}

fn chained(region: Given<impl vk::TaggedStructure>) -> Chained {
    use vk::SurfaceTransformFlagsKHR as Transform;
    const TURNS: [Transform; 4] =
        [Transform::IDENTITY, Transform::ROTATE_90, Transform::ROTATE_180, Transform::ROTATE_270];
    if chain::of(region).any(|link| link.kind().could_be_newer()) {
        return Chained::Unknown;
    }
    let Some(info) = chain::of(region).find_map(chain::Link::get::<vk::CopyCommandTransformInfoQCOM>) else {
        return Chained::Nothing;
    };
    TURNS
        .iter()
        .position(|&turn| turn == info.transform)
        .map_or(Chained::Unknown, |turns| Chained::Rotation(turns as u8))
}

/// The structs of a row have the same names for all that we read. Each comes with the reader of its chain.
macro_rules! regions {
    ($($($given:ty: $reader:ident),+ => |$it:ident, $chained:pat_param| $region:expr;)+) => {$($(
        impl GivenRegion for $given {
            fn region($it: Given<Self>) -> Region {
                let $chained = $reader($it);
                $region
            }
        }
    )+)+};
}

regions! {
    vk::ImageSubresourceRange: unchained => |it, _| Region::Clear(super::view::range(&it));
    vk::ImageCopy: unchained, vk::ImageCopy2<'_>: chained, vk::ImageResolve: unchained, vk::ImageResolve2<'_>: chained =>
        |it, chained| Region::Images {
            src: with_extent(it.src_subresource, it.src_offset, it.extent, chained),
            dst: with_extent(it.dst_subresource, it.dst_offset, it.extent, chained),
        };
    vk::ImageBlit: unchained, vk::ImageBlit2<'_>: chained => |it, chained| Region::Images {
        src: between_corners(it.src_subresource, it.src_offsets, chained),
        dst: between_corners(it.dst_subresource, it.dst_offsets, chained),
    };
    vk::BufferImageCopy: unchained, vk::BufferImageCopy2<'_>: chained => |it, chained| Region::Memory {
        image: with_extent(it.image_subresource, it.image_offset, it.image_extent, chained),
        rows: MemoryRows { offset: it.buffer_offset, row_length: it.buffer_row_length, image_height: it.buffer_image_height },
    };
    vk::MemoryToImageCopyEXT<'_>: chained, vk::ImageToMemoryCopyEXT<'_>: chained => |it, chained| Region::Memory {
        image: with_extent(it.image_subresource, it.image_offset, it.image_extent, chained),
        rows: MemoryRows {
            offset: it.p_host_pointer.addr() as u64,
            row_length: it.memory_row_length,
            image_height: it.memory_image_height,
        },
    };
}

/// Each row gives a struct's form, its source and destination, and the members that only some commands have.
macro_rules! infos {
    ($($given:ty => $form:ident, |$it:ident| $src:expr, $dst:expr $(, $member:ident: $value:expr)*;)+) => {$(
        impl TransferInfo for $given {
            fn decode($it: Given<Self>) -> (Transfer, impl Regions) {
                let has_unknown_struct = chain::of($it).any(|link| link.kind().could_be_newer());
                let plain = Transfer::new(&Form::$form, $src, $dst, $it.region_count);
                // SAFETY: the module's contract.
                let regions = Given(unsafe { array($it.p_regions, $it.region_count) });
                (Transfer { has_unknown_struct, $($member: $value,)* ..plain }, regions)
            }
        }
    )+};
}

infos! {
    vk::CopyImageInfo2<'_> => COPY2, |it| in_layout(it.src_image, it.src_image_layout), in_layout(it.dst_image, it.dst_image_layout);
    vk::BlitImageInfo2<'_> => BLIT2, |it| in_layout(it.src_image, it.src_image_layout), in_layout(it.dst_image, it.dst_image_layout),
        filter: Filter(it.filter.as_raw()), selects_cubic_weights: selects_cubic_weights(it);
    vk::ResolveImageInfo2<'_> => RESOLVE2,
        |it| in_layout(it.src_image, it.src_image_layout), in_layout(it.dst_image, it.dst_image_layout), resolve: resolve_mode(it);
    vk::CopyBufferToImageInfo2<'_> => UPLOAD2,
        |it| None, in_layout(it.dst_image, it.dst_image_layout), buffer: it.src_buffer.as_raw();
    vk::CopyImageToBufferInfo2<'_> => DOWNLOAD2,
        |it| in_layout(it.src_image, it.src_image_layout), None, buffer: it.dst_buffer.as_raw();
    vk::CopyMemoryToImageInfoEXT<'_> => HOST_UPLOAD,
        |it| None, in_layout(it.dst_image, it.dst_image_layout), is_memcpy: is_memcpy(it.flags);
    vk::CopyImageToMemoryInfoEXT<'_> => HOST_DOWNLOAD,
        |it| in_layout(it.src_image, it.src_image_layout), None, is_memcpy: is_memcpy(it.flags);
    vk::CopyImageToImageInfoEXT<'_> => HOST_COPY,
        |it| in_layout(it.src_image, it.src_image_layout), in_layout(it.dst_image, it.dst_image_layout), is_memcpy: is_memcpy(it.flags);
}

fn is_memcpy(flags: vk::HostImageCopyFlagsEXT) -> bool {
    flags.contains(vk::HostImageCopyFlagsEXT::MEMCPY)
}

fn selects_cubic_weights(info: Given<vk::BlitImageInfo2>) -> bool {
    let weights = chain::of(info).find_map(chain::Link::get::<vk::BlitImageCubicWeightsInfoQCOM>);
    weights.is_some_and(|weights| weights.cubic_weights != vk::CubicFilterWeightsQCOM::CATMULL_ROM)
}

fn resolve_mode(info: Given<vk::ResolveImageInfo2>) -> Option<ResolveMode> {
    /// `VK_RESOLVE_IMAGE_SKIP_TRANSFER_FUNCTION_BIT_KHR` and `VK_RESOLVE_IMAGE_ENABLE_TRANSFER_FUNCTION_BIT_KHR`.
    const TRANSFER_FUNCTION: u32 = 0b11;
    chain::of(info).find_map(chain::Link::get::<ResolveImageModeInfoKHR>).map(|given| ResolveMode {
        chooses_transfer_function: given.flags & TRANSFER_FUNCTION != 0,
        mode: ResolveModes(given.resolve_mode),
        stencil_mode: ResolveModes(given.stencil_resolve_mode),
    })
}
