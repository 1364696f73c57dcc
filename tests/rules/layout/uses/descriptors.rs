//! The layout that a descriptor is written with.

use super::*;
use crate::case::{case, fake};
use crate::descriptor::judge_write;
use crate::support::descriptors::{binding, descriptor};

const RULES: [(Kind, &str); 4] = [
    (Kind::SAMPLED_IMAGE, "VkWriteDescriptorSet-descriptorType-04149"),
    (COMBINED, "VkWriteDescriptorSet-descriptorType-04150"),
    (Kind::INPUT_ATTACHMENT, "VkWriteDescriptorSet-descriptorType-04151"),
    (Kind::STORAGE_IMAGE, "VkWriteDescriptorSet-descriptorType-04152"),
];

const ANY_USAGE: Usage =
    Usage::from_raw(Usage::SAMPLED.as_raw() | Usage::STORAGE.as_raw() | Usage::INPUT_ATTACHMENT.as_raw());

#[test]
fn no_type_takes_the_colour_attachment_layout() {
    for (kind, rule) in RULES {
        case().usage(ANY_USAGE).written_in(COLOR, kind, &[rule]);
        case().usage(ANY_USAGE).written_in(GENERAL, kind, &[]);
    }
}

#[test]
fn each_type_has_its_own_list() {
    let (color, depth) =
        (fake().usage(ANY_USAGE), fake().usage(ANY_USAGE).format(vk::Format::D32_SFLOAT).aspect(Aspect::DEPTH));
    for (view, layout, is_taken) in [
        (&color, READ, [true, true, true, false]),
        (&color, Layout::READ_ONLY_OPTIMAL, [true, true, true, false]),
        (&color, Layout::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT, [true, true, true, false]),
        (&color, Layout::RENDERING_LOCAL_READ_KHR, [false, false, true, true]),
        (&color, Layout::SHARED_PRESENT_KHR, [true; 4]),
        (&color, UNDEFINED, [false; 4]),
        (&color, DST, [false; 4]),
        (&color, Layout::ATTACHMENT_OPTIMAL, [false; 4]),
        (&color, Layout::from_raw(77), [false; 4]),
        (&depth, Layout::DEPTH_READ_ONLY_OPTIMAL, [true, true, true, false]),
        (&depth, Layout::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL, [true, true, true, false]),
        (&depth, DEPTH_STENCIL, [false; 4]),
    ] {
        for ((kind, rule), is_taken) in RULES.into_iter().zip(is_taken) {
            view.written_in(layout, kind, &[rule][..usize::from(!is_taken)]);
        }
    }
}

#[test]
fn a_null_descriptor_and_a_newer_device_may_have_any_layout() {
    let (null, target) = (descriptor(vk::ImageView::null()).image_layout(UNDEFINED), binding(0, Kind::SAMPLED_IMAGE));
    judge_write(&fake().null_descriptors().fake_rig(), target, null, &[]);
    fake().extensions(&["VK_KHR_from_the_future"]).written_in(DST, Kind::SAMPLED_IMAGE, &[]);
}

#[test]
fn an_invalid_layout_that_goes_through_is_not_reported_again_at_the_dispatch() {
    let program = Program::new(color(), &[Move(ALL, UNDEFINED, READ), Needs(SAMPLE, ALL, DST)]);
    crate::support::unblocked(|| program.finding(&super::fake(), &format!("VUID-{}", RULES[1].1)));
}
