//! The views of a render pass instance against what the imageless framebuffer was promised.

use std::sync::Arc;

use ash::vk;

use super::pass::{Role::*, *};
use super::views::*;
use crate::case::*;
use crate::support::{Chain, Script};

#[test]
fn a_view_is_exactly_as_promised() {
    let pass = pass().with(Color, color());
    for (view, id) in [
        (color().flags(Create::MUTABLE_FORMAT), "framebuffer-03209"),
        (color().usage(COLOR | Usage::SAMPLED), "framebuffer-04627"),
        (color().size(65, 64), "framebuffer-03211"),
        (color().half_of(64, 128), "framebuffer-03211"),
        (color().size(64, 65), "framebuffer-03212"),
        (color().array_of(2), "framebuffer-03213"),
    ] {
        pass.given(view).begin_reports(&[id]);
    }
    let narrowed = color().usage(COLOR | Usage::SAMPLED).view_usage(COLOR);
    for view in [narrowed, color().half_of(129, 129), color().array_of(2).layers(1, REMAINING)] {
        pass.given(view).begin_reports(&[]);
    }
}

#[test]
fn the_format_list_is_the_promised_set() {
    const LIST: [Format; 2] = [Format::R8G8B8A8_UNORM, Format::R8G8B8A8_SRGB];
    let list = vk::ImageFormatListCreateInfo::default().view_formats(&LIST);
    let pass = pass().with(Color, color().flags(Create::MUTABLE_FORMAT).image_struct(list));
    let promising = |formats: &[Format]| pass.last(|attachment| attachment.promised_formats = formats.to_vec());
    promising(&[LIST[1], LIST[0]]).begin_reports(&[]);
    promising(&LIST[..1]).begin_reports(&["framebuffer-03214"]);
    promising(&[LIST[0], Format::R8G8B8A8_UINT]).begin_reports(&["framebuffer-03215"]);
    promising(&[LIST[0], LIST[0]]).begin_reports(&["framebuffer-03215"]);
}

#[test]
fn flags_and_usage_in_the_promises_chain_replace_its_members() {
    let chain =
        Chain::new().with(wide(extended_flags::IMAGE_FLAGS, 0)).with(wide(extended_flags::IMAGE_USAGE, COLOR.as_raw()));
    let pass = pass_on(device().extended_flags()).with(Color, color());
    let pass = pass.promising(|image| Promise { p_next: chain.head(), ..image.flags(!Create::empty()).usage(!COLOR) });
    pass.begin_reports(&[]);
    pass.given(color().usage(COLOR | Usage::SAMPLED)).begin_reports(&["framebuffer-04627"]);
}

#[test]
fn a_single_sampled_views_format_supports_the_rendered_samples() {
    // As on real devices, an image that is a cube or has storage usage is never multisampled.
    let device = device().fake_only().with_single_sampled_rendering().script(|script| {
        script.image_format = Arc::new(|info| {
            let single = info.flags.contains(Create::CUBE_COMPATIBLE) || info.usage.contains(Usage::STORAGE);
            let counts = if single || info.format == Format::R32_UINT { 0b1 } else { 0b101 };
            Ok(Script::IMAGE_LIMITS.sample_counts(vk::SampleCountFlags::from_raw(counts)))
        });
        script
    });
    let (pass, view) = (pass_on(device).rendered_with(FOUR), color().flags(TO_SINGLE_SAMPLED));
    let id = ["VkRenderPassAttachmentBeginInfo-pAttachments-07010"];
    pass.with(Color, view.clone()).is_valid();
    pass.with(Color, view.clone()).last(|attachment| attachment.samples = FOUR).begin_reports(&[]);
    pass.with(Color, view.usage(COLOR | Usage::STORAGE)).is_valid();
    pass.with(Color, view.flags(TO_SINGLE_SAMPLED | Create::CUBE_COMPATIBLE).image_layers(6)).is_valid();
    pass.with(Color, view.flags(TO_SINGLE_SAMPLED | Create::MUTABLE_FORMAT).view_format(Format::R32_UINT))
        .begin_reports(&id);
    pass.with(Color, view).rendered_with(vk::SampleCountFlags::TYPE_8).begin_reports(&id);
}

#[test]
fn a_usage_that_the_view_narrowed_is_traced_to_its_struct() {
    let view = color().usage(COLOR | Usage::SAMPLED);
    let (findings, _) = pass().with(Color, view.clone()).given(view.view_usage(COLOR)).begin_findings();
    assert!(findings[0].text.contains("narrowed by its VkImageViewUsageCreateInfo"), "{findings:#?}");
}

#[test]
fn the_remaining_slices_are_one_layer_in_a_2d_view() {
    let slices = pass().with(Color, color().slices_from(0));
    for (view_type, promised) in [(Type::TYPE_2D_ARRAY, 4), (Type::TYPE_2D, 1)] {
        let pass = slices.given(color().slices_from(0).view_type(view_type));
        pass.promising(|image| image.layer_count(promised)).begin_reports(&[]);
        pass.promising(|image| image.layer_count(2)).begin_reports(&["framebuffer-03213"]);
    }
}
