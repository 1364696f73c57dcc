//! Aspects and planes.

use super::*;

fn aspects(case: &Case, aspects: Aspect) -> Transition {
    transition(&case.aspect(aspects))
}

#[test]
fn a_format_of_one_aspect_takes_just_that() {
    for (format, own, rule) in [
        (Format::R8G8B8A8_UNORM, Aspect::COLOR, "image-09241"),
        (Format::D16_UNORM, Aspect::DEPTH, "image-10749"),
        (Format::S8_UINT, Aspect::STENCIL, "image-10750"),
    ] {
        let image = fake().format(format);
        aspects(&image, own).is_valid();
        aspects(&image, BOTH_ASPECTS).reports(rule);
        aspects(&image, own | Aspect::METADATA).reports(rule);
    }
    aspects(&case(), Aspect::DEPTH).reports("image-09241");
    aspects(&case().format(Format::D16_UNORM), Aspect::COLOR).recorded().reports("image-10749");
}

#[test]
fn depth_and_stencil_move_together_without_the_feature() {
    let image = depth_stencil(&case());
    transition(&image).recorded().is_valid();
    aspects(&image, Aspect::DEPTH).recorded().reports("image-03320");
    for mask in [Aspect::DEPTH, Aspect::STENCIL, Aspect::COLOR] {
        aspects(&image.fake_only(), mask).reports("image-03320");
    }
    aspects(&image.fake_only(), BOTH_ASPECTS | Aspect::COLOR).reports("subresourceRange-09601");
}

#[test]
fn with_the_feature_either_will_do() {
    let image = with_separate_layouts(&depth_stencil(&fake()));
    aspects(&image, Aspect::DEPTH).is_valid();
    aspects(&image, Aspect::STENCIL).is_valid();
    aspects(&image, Aspect::COLOR).reports("image-03319");
    aspects(&image, Aspect::DEPTH | Aspect::COLOR).reports("subresourceRange-09601");
}

#[test]
fn only_a_disjoint_image_has_planes_to_name() {
    let one_piece = fake().ycbcr().format(TWO_PLANES);
    transition(&one_piece).is_valid();
    aspects(&one_piece, Aspect::PLANE_0).reports("image-09242");
    aspects(&one_piece.image_struct(wide(NEWER_THAN_REGISTRY, 0)), Aspect::PLANE_0).is_valid();
    let planes = disjoint(TWO_PLANES);
    for mask in [Aspect::COLOR, Aspect::PLANE_1, Aspect::PLANE_0 | Aspect::PLANE_1] {
        aspects(&planes, mask).is_valid();
    }
    aspects(&planes, Aspect::PLANE_2).reports("image-01672");
    aspects(&planes, Aspect::DEPTH).reports("image-01672");
    aspects(&planes, Aspect::PLANE_0 | Aspect::PLANE_2).reports("subresourceRange-09601");
}

#[test]
fn the_layout_of_one_aspect_is_not_for_the_other() {
    let image = with_separate_layouts(&depth_stencil(&fake()));
    for (own, other, written, read, rule) in [
        (
            Aspect::STENCIL,
            Aspect::DEPTH,
            L::STENCIL_ATTACHMENT_OPTIMAL,
            L::STENCIL_READ_ONLY_OPTIMAL,
            "aspectMask-08702",
        ),
        (Aspect::DEPTH, Aspect::STENCIL, L::DEPTH_ATTACHMENT_OPTIMAL, L::DEPTH_READ_ONLY_OPTIMAL, "aspectMask-08703"),
    ] {
        aspects(&image, own).layouts(written, read).is_valid();
        aspects(&image, other).to(written).reports(rule);
        aspects(&image, BOTH_ASPECTS).layouts(read, L::GENERAL).reports(rule);
        aspects(&image, BOTH_ASPECTS).layouts(written, read).reports(rule);
    }
    let depth = image.format(Format::D16_UNORM);
    aspects(&depth, BOTH_ASPECTS).to(L::DEPTH_ATTACHMENT_OPTIMAL).reports("image-10749");
}

#[test]
fn each_plane_in_the_range_has_memory() {
    transition(&case().binding(Binding::Unbound)).reports("image-01932");
    let partly = disjoint(THREE_PLANES).binding(Binding::Planes(&[Aspect::PLANE_0, Aspect::PLANE_1]));
    aspects(&partly, Aspect::PLANE_0 | Aspect::PLANE_1).is_valid();
    aspects(&partly, Aspect::PLANE_1 | Aspect::PLANE_2).reports("image-01932");
    assert!(transition(&partly).reports("image-01932").contains("plane 2"));
    transition(&fake().flags(Create::SPARSE_BINDING).binding(Binding::Unbound)).is_valid();
}
