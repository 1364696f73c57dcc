//! Small changes to a fitting view. Most make it invalid; some do not, and those find false alarms.

use ash::vk::{self, Handle, ImageAspectFlags as Aspect, ImageUsageFlags as Usage};

use super::case::{Conversion, Link, ViewCase};
use crate::formats;
use crate::images::ImageCase;
use crate::random::{BAD_ENUMS, Choose, Rng, UNKNOWN_HANDLE};

pub fn mutate(view: &mut ViewCase, image: &ImageCase, random: &mut Rng) {
    let all_layers = if view.shows_slices_of(image) { image.depth_at(view.range.base_mip_level) } else { image.layers };
    let range = &mut view.range;
    match random.u32(..100) {
        0..16 => view.view_type = vk::ImageViewType::from_raw(random.i32(0..=6)),
        16..27 => view.format = formats::any(random),
        27..33 => view.format = formats::compatible_with(view.format, random),
        33..35 => view.format = random.pick(&[image.format, vk::Format::UNDEFINED]),
        35..40 => range.base_mip_level = near_edge(image.mips, random),
        40..47 => range.level_count = near_edge(image.mips.saturating_sub(range.base_mip_level), random),
        47..53 => range.base_array_layer = near_edge(all_layers, random),
        53..63 => range.layer_count = near_edge(all_layers.saturating_sub(range.base_array_layer), random),
        63..74 => range.aspect_mask = other_aspects(range.aspect_mask, random),
        74..77 => view.swizzle[random.usize(..4)] = vk::ComponentSwizzle::from_raw(random.i32(0..=6)),
        77..93 => add_link(view, image, random),
        _ => break_member(view, random),
    }
}

fn near_edge(edge: u32, random: &mut Rng) -> u32 {
    random.pick(&[0, 1, 2, 6, edge.saturating_sub(1), edge, edge + 1, u32::MAX - 1, u32::MAX, u32::MAX])
}

fn other_aspects(aspects: Aspect, random: &mut Rng) -> Aspect {
    let bit = match random.u32(..10) {
        0 => random.pick(&[Aspect::METADATA, Aspect::MEMORY_PLANE_0_EXT, Aspect::from_raw(1 << 20)]),
        1..=4 => random.pick(&formats::PLANES),
        _ => random.pick(&[Aspect::COLOR, Aspect::DEPTH, Aspect::STENCIL]),
    };
    if random.bool() { bit } else { aspects ^ bit }
}

fn add_link(view: &mut ViewCase, image: &ImageCase, random: &mut Rng) {
    let link = match random.u32(..20) {
        0..10 => {
            let bit = Usage::from_raw(1 << random.pick(&[0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 30]));
            Link::Usage(random.pick(&[
                bit,
                image.usage ^ bit,
                image.stencil_usage.unwrap_or(image.usage),
                Usage::empty(),
            ]))
        }
        10..15 => Link::Conversion(random.pick(&[
            Conversion::Null,
            Conversion::Unknown,
            Conversion::For(vk::Format::G8_B8R8_2PLANE_420_UNORM),
            Conversion::For(vk::Format::G8_B8_R8_3PLANE_420_UNORM),
        ])),
        15 | 16 => Link::MinLod(random.pick(&[0.0, 0.5, 1.0, 20.0])),
        17 => Link::AstcDecode(random.pick(&[
            vk::Format::R16G16B16A16_SFLOAT,
            vk::Format::E5B9G9R9_UFLOAT_PACK32,
            vk::Format::R8_UNORM,
        ])),
        18 => Link::Sliced { offset: random.u32(..3), count: near_edge(image.extent.depth, random) },
        _ => Link::Misplaced,
    };
    // Now and then the struct is left in the chain twice, with equal contents.
    view.chain.retain(|other| std::mem::discriminant(other) != std::mem::discriminant(&link));
    view.chain.extend(std::iter::repeat_n(link, if random.percent(4) { 2 } else { 1 }));
}

fn break_member(view: &mut ViewCase, random: &mut Rng) {
    let bad_enum = random.pick(BAD_ENUMS);
    match random.u32(..7) {
        0 => view.s_type = vk::StructureType::BUFFER_VIEW_CREATE_INFO,
        1 => view.flags = vk::ImageViewCreateFlags::from_raw(1 << random.pick(&[0, 1, 2, 20])),
        2 => view.bad_image = Some(vk::Image::from_raw(random.pick(&[0, UNKNOWN_HANDLE]))),
        3 => view.view_type = vk::ImageViewType::from_raw(bad_enum),
        4 => view.format = vk::Format::from_raw(bad_enum),
        _ => view.swizzle[random.usize(..4)] = vk::ComponentSwizzle::from_raw(bad_enum),
    }
}
