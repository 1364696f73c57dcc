//! The rules that hold on any surface.

use super::*;
use crate::support::{Chain, RawStruct};

#[test]
fn a_minimised_window_gets_no_swapchain() {
    for rig in case().presenting().rigs() {
        let input = SwapchainInput::new(&rig);
        judge_swapchain(&rig, &input, &[]);
        for (width, height) in [(0, 0), (0, 64), (64, 0)] {
            judge_swapchain(&rig, &input.sized(width, height), &["imageExtent-01689"]);
        }
        judge_swapchain(&rig, &input.with(|info| info.image_array_layers(0)), &["imageArrayLayers-01275"]);
    }
    // The surface's own limits are then 0x0, which allows nothing.
    let rig = fake().presenting().fake_rig();
    let input = SwapchainInput::new(&rig);
    resize(&rig, 0, 0);
    _ = rig.surface_capabilities(input.info.surface);
    judge_swapchain(&rig, &input.sized(0, 0), &["imageExtent-01689"]);
    assert!(judge_swapchain(&rig, &input, &[OUT_OF_SIZE])[0].help().starts_with("skip the frame"));
}

fn mutable_device() -> Case {
    fake().presenting().api(2).extensions(&["VK_KHR_swapchain_mutable_format"])
}

#[test]
fn the_format_list_goes_with_the_mutable_flag() {
    let rig = mutable_device().fake_rig();
    let (plain, other_class) = (SwapchainInput::new(&rig), Format::R16G16B16A16_SFLOAT);
    let mutable = plain.mutable();
    for valid in
        [plain.listing(&[]), plain.listing(&[UNORM]), mutable.listing(&[UNORM]), mutable.listing(&[SRGB, UNORM])]
    {
        judge_swapchain(&rig, &valid, &[]);
    }
    for without_its_own in [mutable.clone(), mutable.listing(&[]), mutable.listing(&[SRGB])] {
        judge_swapchain(&rig, &without_its_own, &["flags-03168"]);
    }
    judge_swapchain(&rig, &mutable.listing(&[UNORM, other_class]), &["pNext-04099"]);
    judge_swapchain(&rig, &plain.listing(&[other_class]), &["pNext-04099"]);
    judge_swapchain(&rig, &plain.listing(&[UNORM, SRGB]), &["flags-04100"]);
}

#[test]
fn an_unknown_struct_leaves_only_the_empty_image_certain() {
    let (rig, unknown) = (mutable_device().fake_rig(), Chain::new().with(RawStruct::new(NEWER_THAN_REGISTRY)));
    let input = SwapchainInput::new(&rig).chained(&unknown);
    resize(&rig, 800, 600);
    for unsure in [input.mutable(), input.listing(&[UNORM, Format::R8_UNORM]), input.clone()] {
        judge_swapchain(&rig, &unsure, &[]);
    }
    judge_swapchain(&rig, &input.sized(0, 0), &["imageExtent-01689"]);
}

#[test]
fn shared_swapchains_are_told_apart_by_their_index() {
    let rig = fake().presenting().extensions(&["VK_KHR_display_swapchain"]).fake_rig();
    let infos = [rig.swapchain_info(), SwapchainInput::new(&rig).sized(0, 0).info];
    let commands = ash::khr::display_swapchain::Device::new(&rig.instance, &rig.device);
    // SAFETY: the infos chain nothing.
    let create = || unsafe { commands.create_shared_swapchains(&infos, None) };
    let (made, findings) = rig.expect(&["VUID-VkSwapchainCreateInfoKHR-imageExtent-01689"], create);
    assert!(made.is_err() && findings[0].text.contains("pCreateInfos[1].imageExtent = 0x0"), "{}", findings[0].text);
}
