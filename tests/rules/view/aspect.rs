//! The aspect mask against the image's format.

use crate::case::*;

const FOR_FORMAT: &str = "subresourceRange-09594";

#[test]
fn each_kind_of_format_has_its_own_aspects() {
    let both = Aspect::DEPTH | Aspect::STENCIL;
    let masks = [Aspect::COLOR, Aspect::DEPTH, Aspect::STENCIL, both, Aspect::COLOR | Aspect::DEPTH, Aspect::METADATA];
    let formats: [(Format, &[Aspect]); 4] = [
        (Format::R8G8B8A8_UNORM, &[Aspect::COLOR]),
        (Format::D32_SFLOAT, &[Aspect::DEPTH]),
        (Format::S8_UINT, &[Aspect::STENCIL]),
        (Format::D32_SFLOAT_S8_UINT, &[Aspect::DEPTH, Aspect::STENCIL, both]),
    ];
    for (format, valid) in formats {
        for mask in masks {
            println!("{format:?} {mask:?}");
            let view = case().format(format).aspect(mask);
            if valid.contains(&mask) { view.is_valid() } else { view.reports(FOR_FORMAT) }
        }
    }
}

fn two_planes() -> Case {
    case().ycbcr().format(TWO_PLANES).flags(Create::MUTABLE_FORMAT)
}

#[test]
fn a_plane_aspect_names_a_plane_that_the_format_has() {
    case().api(1).aspect(Aspect::PLANE_0).reports(FOR_FORMAT);
    two_planes().view_format(Format::R8_UNORM).aspect(Aspect::PLANE_0).is_valid();
    two_planes().view_format(Format::R8_UNORM).aspect(Aspect::PLANE_2).reports(FOR_FORMAT);
    two_planes().conversion(TWO_PLANES).aspect(Aspect::DEPTH).reports(FOR_FORMAT);
}

#[test]
fn a_view_takes_one_plane_or_the_colour() {
    let plane = two_planes().view_format(Format::R8_UNORM);
    plane.aspect(Aspect::PLANE_0 | Aspect::PLANE_1).reports("subresourceRange-07818");
    plane.aspect(Aspect::PLANE_0 | Aspect::COLOR).reports("VkImageSubresourceRange-aspectMask-01670");
}

#[test]
fn memory_planes_cannot_be_viewed() {
    let view = fake().api(2).extensions(&["VK_EXT_image_drm_format_modifier"]);
    view.is_valid();
    let planes = [
        Aspect::MEMORY_PLANE_0_EXT,
        Aspect::MEMORY_PLANE_1_EXT,
        Aspect::MEMORY_PLANE_2_EXT,
        Aspect::MEMORY_PLANE_3_EXT,
    ];
    for plane in planes {
        view.aspect(plane).reports("VkImageSubresourceRange-aspectMask-02278");
        view.aspect(plane | Aspect::COLOR).reports("VkImageSubresourceRange-aspectMask-02278");
    }
}

#[test]
fn the_mask_has_known_bits_and_at_least_one() {
    case().aspect(Aspect::empty()).reports("VkImageSubresourceRange-aspectMask-requiredbitmask");
    case()
        .format(Format::D32_SFLOAT)
        .aspect(Aspect::empty())
        .reports("VkImageSubresourceRange-aspectMask-requiredbitmask");
    for mask in [Aspect::COLOR | Aspect::from_raw(1 << 30), Aspect::PLANE_0, Aspect::MEMORY_PLANE_0_EXT] {
        case().aspect(mask).reports("VkImageSubresourceRange-aspectMask-parameter");
    }
}
