//! Images for a swapchain's memory.

use super::*;

const DIFFERS: &str = "VkImageSwapchainCreateInfoKHR-swapchain-00995";

/// Like the images of `Rig::swapchain_info`.
fn presentable() -> Case {
    case().presenting().api(2).format(Format::B8G8R8A8_UNORM).usage(Usage::COLOR_ATTACHMENT)
}

#[track_caller]
fn judge_for(rig: &Rig, swapchain: vk::SwapchainKHR, image: &Case, vuids: &[&str]) {
    let image = image.image_struct(vk::ImageSwapchainCreateInfoKHR::default().swapchain(swapchain));
    let findings = judge_creation(rig, &image.create_info(), vuids);
    follow(&image, &findings, |repaired| judge_creation(rig, &repaired.create_info(), &[]));
}

#[test]
fn the_image_is_like_the_swapchains_own() {
    let image = presentable();
    for rig in image.rigs() {
        let (swapchain, _) = rig.create_swapchain(&rig.swapchain_info());
        judge_for(&rig, swapchain, &image, &[]);
        let shapes =
            [image.size(32, 64), image.size(64, 32), image.image_mips(2), image.image_layers(2), image.sample_count(4)];
        let kinds = [image.format(RGBA), image.usage(Usage::SAMPLED), image.flags(Create::MUTABLE_FORMAT)];
        for other in shapes.iter().chain(&kinds).chain([&image.size(8, 8).format(RGBA)]) {
            judge_for(&rig, swapchain, other, &[DIFFERS]);
            judge_for(&rig, vk::SwapchainKHR::null(), other, &[]);
        }
        rig.destroy_swapchain(swapchain);
        judge_for(&rig, swapchain, &image, &["VkImageSwapchainCreateInfoKHR-swapchain-parameter"]);
    }
}

#[test]
fn sharing_and_implied_flags_match_too() {
    let image = presentable().two_families().extensions(&["VK_KHR_swapchain_mutable_format"]);
    for rig in image.rigs() {
        let mut list = vk::ImageFormatListCreateInfo::default().view_formats(&[Format::B8G8R8A8_UNORM]);
        let info = rig.swapchain_info().flags(vk::SwapchainCreateFlagsKHR::MUTABLE_FORMAT).push_next(&mut list);
        let (swapchain, _) =
            rig.swapchain(&info.image_sharing_mode(vk::SharingMode::CONCURRENT).queue_family_indices(&[0, 1]));
        let mutable = image.flags(Create::MUTABLE_FORMAT | Create::EXTENDED_USAGE);
        judge_for(&rig, swapchain, &mutable.shared(&[0, 1]), &[]);
        judge_for(&rig, swapchain, &mutable, &[DIFFERS]);
        judge_for(&rig, swapchain, &mutable.shared(&[0, 1]).linear(), &[DIFFERS]);
        judge_for(&rig, swapchain, &mutable.shared(&[0, 1]).linear().starting_in(Layout::PREINITIALIZED), &[DIFFERS]);
        judge_for(&rig, swapchain, &mutable.shared(&[0, 1]).volume(4), &[DIFFERS]);
        judge_for(&rig, swapchain, &image.shared(&[0, 1]), &[DIFFERS]);
        let (exclusive, _) = rig.swapchain(&info);
        judge_for(&rig, exclusive, &mutable.shared(&[0, 1]), &[DIFFERS]);
    }
}
