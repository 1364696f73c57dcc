//! Binding an image to a swapchain's memory.

use ash::vk::{self, Handle};

use super::binding::*;
use crate::case::*;
use crate::help::follow_by_hand;
use crate::support::{Chain, Message, Rig, image_info};

const DEAD: &str = "VkBindImageMemorySwapchainInfoKHR-swapchain-parameter";
const NEVER_ACQUIRED: &str = "VkBindImageMemorySwapchainInfoKHR-swapchain-07756";

fn image_for(rig: &Rig, swapchain: vk::SwapchainKHR) -> vk::Image {
    let mut source = vk::ImageSwapchainCreateInfoKHR::default().swapchain(swapchain);
    rig.unbound_image(
        &image_info().format(Format::B8G8R8A8_UNORM).usage(Usage::COLOR_ATTACHMENT).push_next(&mut source),
    )
}

fn memory_of(swapchain: vk::SwapchainKHR, index: u32) -> Chain {
    Chain::new().with(vk::BindImageMemorySwapchainInfoKHR::default().swapchain(swapchain).image_index(index))
}

#[track_caller]
fn judge_index(rig: &Rig, image: vk::Image, swapchain: vk::SwapchainKHR, index: u32, rules: &[&str]) -> Vec<Message> {
    judge_binds(rig, &[entry(image, vk::DeviceMemory::null(), &memory_of(swapchain, index))], rules)
}

#[test]
fn an_image_made_for_a_swapchain_is_bound_to_that_one_alone() {
    for rig in case().presenting().api(1).rigs() {
        let [own, other] = [(); 2].map(|()| rig.swapchain(&rig.swapchain_info()).0);
        let (image, memory) = (image_for(&rig, own), ample_memory(&rig));
        judge_index(&rig, image, other, 0, &["image-01630"]);
        judge_binds(&rig, &[plain_entry(image, memory)], &["image-01630"]);
        judge_binds(&rig, &[plain_entry(image, vk::DeviceMemory::null())], &["image-01630"]);
        let findings = judge_binds(&rig, &[entry(image, memory, &memory_of(own, 0))], &["pNext-01631"]);
        follow_by_hand(&findings, |repair| {
            let memory = vk::DeviceMemory::from_raw(repair.value_of("memory"));
            judge_binds(&rig, &[entry(image_for(&rig, own), memory, &memory_of(own, 0))], &[])
        });
        // The offset is ignored.
        judge_binds(&rig, &[entry(image, vk::DeviceMemory::null(), &memory_of(own, 0)).memory_offset(1)], &[]);
        judge_index(&rig, image, own, 1, &["image-07460"]);
    }
}

#[test]
fn a_swapchains_own_image_is_already_bound() {
    for rig in case().presenting().api(1).rigs() {
        let (_, images) = rig.swapchain(&rig.swapchain_info());
        judge_bind(&rig, images[0], ample_memory(&rig), 0, &["image-07460"]);
    }
}

#[test]
fn the_index_is_of_an_image_whether_or_not_they_were_fetched() {
    for rig in case().presenting().api(1).rigs() {
        let info = rig.swapchain_info();
        let count = rig.swapchain(&rig.swapchain_info()).1.len() as u32;
        // SAFETY: the surface is alive and has no other swapchain.
        let swapchain = unsafe { rig.swapchain_commands().create_swapchain(&info, None) }.unwrap();
        rig.defer(move |rig| rig.destroy_swapchain(swapchain));
        let image = image_for(&rig, swapchain);
        for index in [count, u32::MAX] {
            let findings =
                judge_index(&rig, image, swapchain, index, &["VkBindImageMemorySwapchainInfoKHR-imageIndex-01644"]);
            follow_by_hand(&findings, |repair| {
                judge_index(&rig, image_for(&rig, swapchain), swapchain, repair.value_of("imageIndex") as u32, &[])
            });
        }
        judge_index(&rig, image, swapchain, count - 1, &[]);
    }
}

#[test]
fn the_swapchain_is_alive() {
    for rig in case().presenting().api(1).rigs() {
        let (swapchain, _) = rig.create_swapchain(&rig.swapchain_info());
        let image = image_for(&rig, swapchain);
        rig.destroy_swapchain(swapchain);
        judge_index(&rig, image, swapchain, 0, &[DEAD]);
        for swapchain in [vk::SwapchainKHR::null(), vk::SwapchainKHR::from_raw(0xbad0)] {
            judge_index(&rig, rig.unbound_image(&image_info()), swapchain, 0, &[DEAD]);
        }
    }
}

#[test]
fn lavapipe_defers_memory_too() {
    let features = vk::PhysicalDeviceSwapchainMaintenance1FeaturesEXT::default().swapchain_maintenance1(true);
    let surfaces = ["VK_KHR_get_surface_capabilities2", "VK_EXT_surface_maintenance1"];
    let device = recent().presenting().api(1).extensions(&["VK_EXT_swapchain_maintenance1"]).features(features);
    for rig in device.device(|device| device.instance_extensions(&surfaces)).rigs() {
        let info = rig.swapchain_info().flags(vk::SwapchainCreateFlagsKHR::DEFERRED_MEMORY_ALLOCATION_EXT);
        let swapchain = rig.swapchain(&info).0;
        judge_index(&rig, image_for(&rig, swapchain), swapchain, 0, &[NEVER_ACQUIRED]);
    }
}

#[test]
fn deferred_memory_exists_once_its_image_has_been_acquired() {
    for rig in case().presenting().api(1).fake_only().extensions(&["VK_EXT_swapchain_maintenance1"]).rigs() {
        let info = rig.swapchain_info().flags(vk::SwapchainCreateFlagsKHR::DEFERRED_MEMORY_ALLOCATION_EXT);
        let (swapchain, commands) = (rig.swapchain(&info).0, rig.swapchain_commands());
        let bind = |index, rules: &[&str]| judge_index(&rig, image_for(&rig, swapchain), swapchain, index, rules);
        // SAFETY: the swapchain is alive, and the fake signals nothing.
        let acquire = || unsafe { commands.acquire_next_image(swapchain, 0, Default::default(), Default::default()) };
        rig.fake().fail_next("vkAcquireNextImageKHR", vk::Result::NOT_READY);
        assert!(acquire().is_err());
        follow_by_hand(&bind(0, &[NEVER_ACQUIRED]), |repair| {
            assert_eq!(acquire(), Ok((repair.value_of("the acquired index") as u32, false)));
            bind(0, &[])
        });
        bind(1, &[NEVER_ACQUIRED]);
        // SAFETY: the swapchain is alive, and the info points to nothing.
        let second =
            unsafe { commands.acquire_next_image2(&vk::AcquireNextImageInfoKHR::default().swapchain(swapchain)) };
        assert_eq!(second, Ok((1, false)));
        bind(1, &[]);
        bind(0, &[]);
    }
}
