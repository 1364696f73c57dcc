//! Images that come from a swapchain.

use ash::vk;

use crate::support::probes::*;
use crate::support::{Handles, Rig, image_info, view_info_for};

const UNORM: vk::Format = vk::Format::B8G8R8A8_UNORM;
const SRGB: vk::Format = vk::Format::B8G8R8A8_SRGB;

#[track_caller]
fn judge_all(rig: &Rig, images: &[vk::Image], format: vk::Format, vuids: &[&str]) {
    assert!(!images.is_empty());
    for &image in images {
        judge(rig, &view_info_for(image, format), vuids);
    }
}

fn create_unfetched(rig: &Rig, info: &vk::SwapchainCreateInfoKHR) -> vk::SwapchainKHR {
    // SAFETY: the create-info is valid.
    unsafe { rig.swapchain_commands().create_swapchain(info, None) }.unwrap()
}

fn fetch(rig: &Rig, swapchain: vk::SwapchainKHR, mut room: u32) -> (vk::Result, Vec<vk::Image>) {
    let mut images = vec![vk::Image::null(); room as usize];
    let get = rig.swapchain_commands().fp().get_swapchain_images_khr;
    // SAFETY: the array is as long as its count.
    let result = unsafe { get(rig.device.handle(), swapchain, &mut room, images.as_mut_ptr()) };
    images.truncate(room as usize);
    (result, images)
}

#[test]
fn images_may_be_fetched_in_part_and_again() {
    for rig in presenting().map(|builder| builder.build()) {
        let swapchain = create_unfetched(&rig, &rig.swapchain_info());
        let mut images = Vec::new();
        for room in [1, 1, 16, 1, 16] {
            let result;
            (result, images) = fetch(&rig, swapchain, room);
            assert_eq!(result, if room == 1 { vk::Result::INCOMPLETE } else { vk::Result::SUCCESS });
            judge_all(&rig, &images, UNORM, &[]);
            judge_all(&rig, &images, SRGB, &[NOT_MUTABLE]);
        }
        rig.destroy_swapchain(swapchain);
        judge_all(&rig, &images, UNORM, &[NO_SUCH_IMAGE]);
        rig.expect_silence(|| rig.destroy_device());
    }
}

#[test]
fn a_mutable_swapchain_allows_the_formats_of_its_list() {
    for rig in presenting().map(|builder| builder.api(1, 2).extensions(&["VK_KHR_swapchain_mutable_format"]).build()) {
        let mut formats = [UNORM, SRGB];
        let mut list = vk::ImageFormatListCreateInfo::default().view_formats(&formats);
        let info = rig.swapchain_info().flags(vk::SwapchainCreateFlagsKHR::MUTABLE_FORMAT).push_next(&mut list);
        let swapchain = create_unfetched(&rig, &info);
        // Before the images are fetched, which is when a layer that kept the pointer would read it.
        std::hint::black_box(&mut formats).fill(vk::Format::R8G8B8A8_UNORM);
        let (_, images) = fetch(&rig, swapchain, 16);
        judge_all(&rig, &images, SRGB, &[]);
        judge_all(&rig, &images, vk::Format::R8G8B8A8_UNORM, &[NOT_LISTED]);
        rig.destroy_swapchain(swapchain);
    }
}

#[test]
fn a_recreated_swapchain_is_judged_by_its_own_parameters() {
    let reordering = fake().swapchains().script(|script| script.reuse_swapchain_images = true);
    let reusing = fake().swapchains().script(|script| script.handles = Handles::ReuseAtOnce);
    for rig in presenting().chain([reordering, reusing]).map(|builder| builder.build()) {
        let info = rig.swapchain_info();
        let (mut old, _) = rig.create_swapchain(&info);
        for (format, other) in [(SRGB, UNORM), (SRGB, UNORM), (UNORM, SRGB), (SRGB, UNORM)] {
            let (new, images) = rig.create_swapchain(&info.old_swapchain(old).image_format(format));
            judge_all(&rig, &images, format, &[]);
            rig.destroy_swapchain(std::mem::replace(&mut old, new));
            judge_all(&rig, &images, format, &[]);
            judge_all(&rig, &images, other, &[NOT_MUTABLE]);
        }
        rig.destroy_swapchain(old);
        rig.expect_silence(|| rig.destroy_device());
    }
}

#[test]
fn handles_taken_over_may_be_fetched_after_the_old_swapchain_is_gone() {
    let rig = fake().swapchains().script(|script| script.reuse_swapchain_images = true).build();
    let info = rig.swapchain_info();
    let (old, old_images) = rig.create_swapchain(&info);
    let new = create_unfetched(&rig, &info.old_swapchain(old).image_format(SRGB));
    rig.destroy_swapchain(old);
    let (_, images) = fetch(&rig, new, 16);
    assert_eq!(images, [old_images[1], old_images[0]]);
    judge_all(&rig, &images, SRGB, &[]);
    judge_all(&rig, &images, UNORM, &[NOT_MUTABLE]);
    rig.destroy_swapchain(new);
    judge_all(&rig, &images, SRGB, &[NO_SUCH_IMAGE]);
}

#[test]
fn shared_swapchains_each_have_their_own_parameters() {
    let rig = fake().swapchains().extensions(&["VK_KHR_display_swapchain"]).build();
    let infos = [UNORM, SRGB].map(|format| rig.swapchain_info().image_format(format));
    let commands = ash::khr::display_swapchain::Device::new(&rig.instance, &rig.device);
    // SAFETY: the create-infos are valid.
    let swapchains = unsafe { commands.create_shared_swapchains(&infos, None) }.unwrap();
    for (swapchain, vuids) in std::iter::zip(swapchains, [&[][..], &[NOT_MUTABLE]]) {
        judge_all(&rig, &fetch(&rig, swapchain, 16).1, UNORM, vuids);
        rig.destroy_swapchain(swapchain);
    }
}

#[test]
fn an_image_bound_to_swapchain_memory_is_bound() {
    for rig in presenting().map(|builder| builder.api(1, 1).build()) {
        let (swapchain, _) = rig.swapchain(&rig.swapchain_info());
        let mut source = vk::ImageSwapchainCreateInfoKHR::default().swapchain(swapchain);
        let info = image_info().format(UNORM).usage(vk::ImageUsageFlags::COLOR_ATTACHMENT);
        let image = rig.unbound_image(&info.push_next(&mut source));
        judge_all(&rig, &[image], UNORM, &[UNBOUND]);
        let mut memory = vk::BindImageMemorySwapchainInfoKHR::default().swapchain(swapchain);
        let bind = vk::BindImageMemoryInfo::default().image(image).push_next(&mut memory);
        // SAFETY: the image was made for this swapchain.
        unsafe { rig.device.bind_image_memory2(&[bind]) }.unwrap();
        judge_all(&rig, &[image], UNORM, &[]);
        rig.expect_silence(|| rig.destroy_device());
    }
}

#[test]
fn swapchains_with_equal_handles_report_nothing() {
    for fetch_second in [false, true] {
        let rig = fake().swapchains().script(|script| script.handles = Handles::Equal).build();
        let (first, images) = rig.create_swapchain(&rig.swapchain_info());
        let second = create_unfetched(&rig, &rig.swapchain_info().image_format(SRGB));
        assert_eq!(first, second);
        if fetch_second {
            judge_all(&rig, &fetch(&rig, second, 16).1, SRGB, &[]);
        }
        judge_all(&rig, &images, UNORM, &[]);
        rig.destroy_swapchain(first);
        rig.destroy_swapchain(second);
        rig.expect_silence(|| rig.destroy_device());
    }
}
