//! Creating images.

use std::sync::Arc;

use ash::vk;

use crate::case::*;
use crate::support::{Script, image_info};

#[test]
fn extended_usage_is_judged_by_the_drivers_answer_and_not_by_format_features() {
    const BC1: Format = Format::BC1_RGB_UNORM_BLOCK;
    let flags = Create::MUTABLE_FORMAT | Create::BLOCK_TEXEL_VIEW_COMPATIBLE | Create::EXTENDED_USAGE;
    let image = case().bc_formats().format(BC1).usage(Usage::SAMPLED | Usage::STORAGE).flags(flags);
    for answer in [Ok(Script::IMAGE_LIMITS), Err(vk::Result::ERROR_FORMAT_NOT_SUPPORTED)] {
        let image = image.script(|script| {
            script.image_format = Arc::new(move |_| answer);
            script.format(BC1, Feature::SAMPLED_IMAGE)
        });
        for rig in image.rigs() {
            let rules: &[&str] = if image.is_supported_on(&rig) { &[] } else { &["imageCreateMaxMipLevels-02251"] };
            judge_creation(&rig, &image.create_info(), rules);
        }
    }
}

#[test]
fn the_family_list_is_ignored_under_exclusive_sharing() {
    for p_queue_family_indices in [std::ptr::null(), std::ptr::dangling()] {
        case()
            .image(|image| vk::ImageCreateInfo { queue_family_index_count: 3, p_queue_family_indices, ..image })
            .creates();
    }
    for rig in case().presenting().api(1).rigs() {
        let info = rig.swapchain_info().queue_family_indices(&[0]);
        let mut source = vk::ImageSwapchainCreateInfoKHR::default().swapchain(rig.swapchain(&info).0);
        let image = image_info().format(info.image_format).usage(info.image_usage).push_next(&mut source);
        judge_creation(&rig, &image, &[]);
        judge_creation(&rig, &image.queue_family_indices(&[0]), &[]);
    }
}

#[test]
fn a_minimised_window_gives_an_empty_image() {
    case().size(0, 0).breaks_all(&["extent-00944", "extent-00945"]);
    case().size(0, 0).image_mips(4).breaks_all(&["extent-00944", "extent-00945"]);
}

#[test]
fn compatibility_flags_on_the_wrong_kind_of_image() {
    let layered = case().api(1).image_layers(6);
    layered.flags(Create::TYPE_2D_ARRAY_COMPATIBLE).breaks("flags-00950");
    layered.flags(Create::CUBE_COMPATIBLE).size(64, 32).breaks("flags-08865");
    layered.flags(Create::CUBE_COMPATIBLE).image_layers(7).creates();
}
