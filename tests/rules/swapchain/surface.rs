//! A swapchain against a surface that does not change, and against what the driver supports.

use ash::vk::{ColorSpaceKHR as Space, PresentModeKHR as Mode};

use super::*;
use crate::support::Chain;

const NOT_OFFERED: &str = "imageFormat-01273";
const UNSUPPORTED: &str = "imageFormat-01778";

#[test]
fn each_limit_of_the_surface_holds_whether_or_not_the_application_asked() {
    for rig in case().presenting().rigs() {
        if rig.backend == Backend::Fake {
            window(&rig, |window| {
                let own = window.capabilities.min_image_count(2).max_image_array_layers(2);
                window.capabilities = own.supported_usage_flags(Usage::COLOR_ATTACHMENT | Usage::TRANSFER_DST);
            });
        }
        let asked = SwapchainInput::new(&rig);
        let unasked = asked.with(|info| info.surface(rig.surface()));
        let own = rig.surface_capabilities(asked.info.surface);
        let last_offered = rig.surface_formats(asked.info.surface).pop().unwrap().format;
        let vk::Extent2D { width, height } = own.max_image_extent;
        for input in [asked, unasked] {
            let images = |count| input.with(|info| info.min_image_count(count));
            judge_swapchain(&rig, &images(own.min_image_count), &[]);
            judge_swapchain(&rig, &images(own.min_image_count - 1), &["presentMode-02839"]);

            judge_swapchain(&rig, &input.sized(width, 1), &[]);
            judge_swapchain(&rig, &input.sized(width + 1, 1), &[OUT_OF_SIZE]);
            judge_swapchain(&rig, &input.sized(1, height + 1), &[OUT_OF_SIZE]);

            let layers = |count| input.with(|info| info.image_array_layers(count));
            judge_swapchain(&rig, &layers(own.max_image_array_layers), &[]);
            judge_swapchain(&rig, &layers(own.max_image_array_layers + 1), &["imageArrayLayers-01275"]);

            let usage = |usage| input.with(|info| info.image_usage(usage));
            judge_swapchain(&rig, &usage(Usage::TRANSFER_DST), &[]);
            judge_swapchain(&rig, &usage(Usage::DEPTH_STENCIL_ATTACHMENT), &["presentMode-01427"]);
            judge_swapchain(
                &rig,
                &usage(Usage::TRANSFER_DST | Usage::DEPTH_STENCIL_ATTACHMENT),
                &["presentMode-01427"],
            );

            judge_swapchain(&rig, &input.with(|info| info.image_format(last_offered)), &[]);
            judge_swapchain(&rig, &input.with(|info| info.image_format(Format::R8_UNORM)), &[NOT_OFFERED]);
        }
    }
}

#[test]
fn a_greatest_image_count_of_zero_is_no_limit() {
    let rig = fake().presenting().fake_rig();
    let input = SwapchainInput::new(&rig).with(|info| info.min_image_count(9));
    for (most, rules) in [(0, &[][..]), (9, &[]), (8, &["minImageCount-01272"])] {
        window(&rig, |window| window.capabilities.max_image_count = most);
        judge_swapchain(&rig, &input, rules);
    }
}

#[test]
fn format_and_colour_space_are_offered_as_a_pair() {
    let rig =
        fake().presenting().device(|device| device.instance_extensions(&["VK_EXT_swapchain_colorspace"])).fake_rig();
    let (input, deep) = (SwapchainInput::new(&rig), Format::A2B10G10R10_UNORM_PACK32);
    let pair = |format, space| input.with(|info| info.image_format(format).image_color_space(space));
    let offer = |pairs: &[(Format, Space)]| {
        let entry = |&(format, color_space): &_| vk::SurfaceFormatKHR { format, color_space };
        window(&rig, |window| window.formats = pairs.iter().map(entry).collect());
    };
    offer(&[(UNORM, Space::SRGB_NONLINEAR), (SRGB, Space::SRGB_NONLINEAR), (deep, Space::HDR10_ST2084_EXT)]);
    judge_swapchain(&rig, &pair(deep, Space::HDR10_ST2084_EXT), &[]);
    let helps = [
        (pair(deep, Space::SRGB_NONLINEAR), "set imageColorSpace = VK_COLOR_SPACE_HDR10_ST2084_EXT"),
        (pair(Format::R8G8B8A8_SRGB, Space::SRGB_NONLINEAR), "set imageFormat = VK_FORMAT_B8G8R8A8_SRGB"),
        (
            pair(Format::R8G8B8A8_UNORM, Space::DOLBYVISION_EXT),
            "set imageFormat = VK_FORMAT_B8G8R8A8_UNORM and imageColorSpace = VK_COLOR_SPACE_SRGB_NONLINEAR_KHR",
        ),
    ];
    for (wrong, help) in helps {
        assert_eq!(judge_swapchain(&rig, &wrong, &[NOT_OFFERED])[0].help(), help);
    }
    offer(&[(Format::R8G8B8A8_UNORM, Space::SRGB_NONLINEAR), (UNORM, Space::SRGB_NONLINEAR)]);
    let findings = judge_swapchain(&rig, &pair(SRGB, Space::SRGB_NONLINEAR), &[NOT_OFFERED]);
    assert_eq!(findings[0].help(), "set imageFormat = VK_FORMAT_B8G8R8A8_UNORM");
    // An early driver's way to offer everything.
    offer(&[(Format::UNDEFINED, Space::SRGB_NONLINEAR)]);
    judge_swapchain(&rig, &input, &[]);
}

#[test]
fn a_shared_image_and_a_scaled_one_have_limits_of_their_own() {
    let extensions = ["VK_KHR_shared_presentable_image", "VK_EXT_swapchain_maintenance1"];
    let rig = fake().presenting().extensions(&extensions).fake_rig();
    let input = SwapchainInput::new(&rig);
    window(&rig, |window| {
        window.capabilities = window.capabilities.min_image_count(2).supported_usage_flags(Usage::COLOR_ATTACHMENT);
    });
    for mode in [Mode::SHARED_DEMAND_REFRESH, Mode::SHARED_CONTINUOUS_REFRESH] {
        judge_swapchain(
            &rig,
            &input.with(|info| info.present_mode(mode).min_image_count(1).image_usage(Usage::SAMPLED)),
            &[],
        );
    }
    resize(&rig, 800, 600);
    for (behavior, rules) in [(vk::PresentScalingFlagsEXT::STRETCH, &[][..]), (Default::default(), &[OUT_OF_SIZE])] {
        let scaling = Chain::new().with(vk::SwapchainPresentScalingCreateInfoEXT::default().scaling_behavior(behavior));
        judge_swapchain(&rig, &input.chained(&scaling), rules);
    }
}

#[test]
fn the_driver_supports_the_implied_images() {
    let refuses = |query: &Query| {
        let is_for_views = query.flags.contains(Create::EXTENDED_USAGE);
        query.format == SRGB && query.usage.contains(Usage::STORAGE) && !is_for_views
    };
    let rig = fake().presenting().api(2).extensions(&["VK_KHR_swapchain_mutable_format"]).refusing(refuses).fake_rig();
    let input = SwapchainInput::new(&rig);
    let stored = input.with(|info| info.image_usage(Usage::COLOR_ATTACHMENT | Usage::STORAGE));
    let in_srgb = stored.with(|info| info.image_format(SRGB));
    judge_swapchain(&rig, &stored, &[]);
    judge_swapchain(&rig, &in_srgb, &[UNSUPPORTED]);
    judge_swapchain(&rig, &in_srgb.with(|info| info.image_usage(Usage::STORAGE)), &[UNSUPPORTED]);
    judge_swapchain(&rig, &in_srgb.mutable().listing(&[SRGB, UNORM]), &[]);

    window(&rig, |window| window.capabilities.max_image_extent.width = u32::MAX);
    judge_swapchain(&rig, &input.sized(16384, 1), &[]);
    judge_swapchain(&rig, &input.sized(16385, 1), &[UNSUPPORTED]);
}
