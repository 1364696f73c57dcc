//! Surfaces that change, and those that may not be asked. The fake fails a test in which the layer asks invalidly.

use ash::vk::{Handle, PresentModeKHR as Mode};

use super::*;
use crate::support::{Chain, RawStruct};

const CAPABILITIES: &str = "vkGetPhysicalDeviceSurfaceCapabilitiesKHR";
const FORMATS: &str = "vkGetPhysicalDeviceSurfaceFormatsKHR";
const SUPPORT: &str = "vkGetPhysicalDeviceSurfaceSupportKHR";

fn rig() -> Rig {
    let of_instance = [
        "VK_KHR_get_surface_capabilities2",
        "VK_EXT_surface_maintenance1",
        "VK_EXT_display_surface_counter",
        "VK_GOOGLE_surfaceless_query",
    ];
    let device = fake().presenting().api(1).device(|device| device.instance_extensions(&of_instance));
    device.extensions(&["VK_EXT_swapchain_maintenance1", "VK_EXT_full_screen_exclusive"]).fake_rig()
}

fn chainable(rig: &Rig) -> ash::khr::get_surface_capabilities2::Instance {
    ash::khr::get_surface_capabilities2::Instance::new(&rig.entry, &rig.instance)
}

fn ask2(rig: &Rig, surface: vk::SurfaceKHR, chain: Chain) {
    let info = vk::PhysicalDeviceSurfaceInfo2KHR { p_next: chain.head(), surface, ..Default::default() };
    // SAFETY: the chain outlives the call.
    unsafe {
        chainable(rig).get_physical_device_surface_capabilities2(rig.physical_device, &info, &mut Default::default())
    }
    .unwrap();
}

fn ask_with_counters(rig: &Rig, surface: vk::SurfaceKHR) {
    let commands = ash::ext::display_surface_counter::Instance::new(&rig.entry, &rig.instance);
    let ask = commands.fp().get_physical_device_surface_capabilities2_ext;
    // SAFETY: the surface is alive, and the output is a local.
    unsafe { ask(rig.physical_device, surface, &mut Default::default()) }.result().unwrap();
}

fn for_mode(mode: Mode) -> Chain {
    Chain::new().with(vk::SurfacePresentModeEXT::default().present_mode(mode))
}

fn full_screen() -> Chain {
    Chain::new().with(vk::SurfaceFullScreenExclusiveInfoEXT::default())
}

#[test]
fn the_size_last_told_and_the_size_now_are_both_valid() {
    let queries: [fn(&Rig, vk::SurfaceKHR); 6] = [
        |rig, surface| _ = rig.surface_capabilities(surface),
        |rig, surface| ask2(rig, surface, Chain::new()),
        |rig, surface| ask2(rig, surface, for_mode(Mode::FIFO)),
        |rig, surface| ask2(rig, surface, full_screen()),
        |rig, surface| ask2(rig, surface, Chain::new().with(RawStruct::new(NEWER_THAN_REGISTRY))),
        ask_with_counters,
    ];
    let rig = rig();
    for ask in queries {
        let [input, on_another] = [(); 2].map(|()| SwapchainInput::new(&rig));
        for (width, height) in [(640, 480), (800, 600)] {
            resize(&rig, width, height);
            ask(&rig, input.info.surface);
        }
        resize(&rig, 1024, 768);
        for (width, height) in [(1024, 768), (800, 600)] {
            judge_swapchain(&rig, &input.sized(width, height), &[]);
        }
        for wrong in [input.sized(640, 480), input.sized(800, 768), on_another.sized(800, 600)] {
            let findings = judge_swapchain(&rig, &wrong, &[OUT_OF_SIZE]);
            assert!(findings[0].text.contains("the surface takes only 1024x768"), "{}", findings[0].text);
        }
    }
}

#[test]
fn a_format_that_was_offered_stays_valid() {
    let queries: [fn(&Rig, vk::SurfaceKHR); 3] = [
        |rig, surface| _ = rig.surface_formats(surface),
        |rig, surface| {
            let (info, mut out) =
                (vk::PhysicalDeviceSurfaceInfo2KHR::default().surface(surface), [Default::default(); 4]);
            // SAFETY: there is room for each of the window's formats.
            unsafe { chainable(rig).get_physical_device_surface_formats2(rig.physical_device, &info, &mut out) }
                .unwrap();
        },
        |rig, _| _ = rig.surface_formats(vk::SurfaceKHR::null()),
    ];
    for ask in queries {
        let rig = rig();
        let input = SwapchainInput::new(&rig);
        ask(&rig, input.info.surface);
        window(&rig, |window| {
            window.formats = vec![vk::SurfaceFormatKHR::default().format(Format::R5G6B5_UNORM_PACK16)]
        });
        for (format, rules) in
            [(UNORM, &[][..]), (Format::R5G6B5_UNORM_PACK16, &[]), (Format::R8_UNORM, &["imageFormat-01273"])]
        {
            judge_swapchain(&rig, &input.with(|info| info.image_format(format)), rules);
        }
    }
}

#[test]
fn a_present_modes_image_count_holds_for_that_mode_alone() {
    let rig = rig();
    window(&rig, |window| (window.capabilities.min_image_count, window.fewest_images) = (4, vec![(Mode::FIFO, 2)]));
    let (input, too_few) = (SwapchainInput::new(&rig), &["presentMode-02839"]);
    let modes = Chain::new().with(vk::SwapchainPresentModesCreateInfoEXT::default().present_modes(&[Mode::FIFO]));
    let only_one = input.with(|info| info.min_image_count(1)).chained(&modes);
    judge_swapchain(&rig, &input, too_few);
    judge_swapchain(&rig, &only_one, &[]);

    ask2(&rig, input.info.surface, for_mode(Mode::FIFO));
    judge_swapchain(&rig, &input.chained(&modes), &[]);
    judge_swapchain(&rig, &only_one, too_few);
    judge_swapchain(&rig, &input.with(|info| info.present_mode(Mode::MAILBOX)), too_few);
}

#[test]
fn the_driver_is_not_asked_what_the_application_was_told() {
    let rig = rig();
    let input = SwapchainInput::new(&rig);
    _ = rig.surface_capabilities(input.info.surface);
    rig.surface_formats(input.info.surface);
    rig.fake().take_calls();
    judge_swapchain(&rig, &input, &[]);
    assert_eq!([SUPPORT, CAPABILITIES, FORMATS].map(|command| rig.fake().count(command)), [0; 3]);
}

#[test]
fn a_surface_that_cannot_answer_forbids_nothing() {
    let rig = rig();
    let input = SwapchainInput::new(&rig);
    resize(&rig, 800, 600);
    _ = rig.surface_capabilities(input.info.surface);
    judge_swapchain(&rig, &input, &[OUT_OF_SIZE]);
    for command in [SUPPORT, CAPABILITIES, FORMATS] {
        rig.fake().fail_next(command, vk::Result::ERROR_SURFACE_LOST_KHR);
        judge_swapchain(&rig, &input, &[]);
    }
    judge_swapchain(&rig, &input.chained(&full_screen()), &[]);

    let headless = ash::ext::headless_surface::Instance::new(&rig.entry, &rig.instance);
    // SAFETY: the create-info has no pointers.
    let destroyed = unsafe { headless.create_headless_surface(&Default::default(), None) }.unwrap();
    _ = rig.surface_capabilities(destroyed);
    // SAFETY: it has no swapchain.
    unsafe { rig.surface_commands().destroy_surface(destroyed, None) };
    rig.surface_formats(vk::SurfaceKHR::null());
    for surface in [destroyed, vk::SurfaceKHR::null(), vk::SurfaceKHR::from_raw(0xbad0)] {
        judge_swapchain(&rig, &input.with(|info| info.surface(surface)), &[]);
    }
    window(&rig, |window| window.is_supported = false);
    judge_swapchain(&rig, &input, &[]);
}

#[test]
fn a_device_group_is_not_held_to_one_devices_answers() {
    let group = vk::DeviceGroupDeviceCreateInfo { physical_device_count: 2, ..Default::default() };
    let rig = fake().presenting().api(1).features(group).fake_rig();
    resize(&rig, 800, 600);
    judge_swapchain(&rig, &SwapchainInput::new(&rig), &[]);
}
