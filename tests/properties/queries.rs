//! Arbitrary swapchains on arbitrary surfaces, and arbitrary queries about arbitrary images.

use std::collections::BTreeSet;

use ash::vk;

use crate::bodies::calls::{Device, Input, Profile};
use crate::support::queries::ImageQuery;
use crate::support::swapchains::SwapchainInput;
use crate::support::{Rig, image_info};
use crate::{for_seeds, must_end};

const UNORM: vk::Format = vk::Format::B8G8R8A8_UNORM;

fn change_window(rig: &Rig, input: &mut Input) {
    let mut window = rig.fake().window.lock();
    window.capabilities = vk::SurfaceCapabilitiesKHR::default()
        .min_image_count(input.word(2))
        .max_image_count(input.word(8))
        .min_image_extent(input.extent())
        .max_image_extent(input.extent())
        .max_image_array_layers(input.word(1))
        .supported_usage_flags(vk::ImageUsageFlags::from_raw(input.word(0x1f)));
    window.formats =
        (0..input.word(1) % 9).map(|_| vk::SurfaceFormatKHR::default().format(input.format(UNORM))).collect();
}

fn swapchain(rig: &Rig, valid: &SwapchainInput, input: &mut Input) {
    change_window(rig, input);
    _ = rig.surface_capabilities(valid.info.surface);
    change_window(rig, input);
    let formats: Vec<_> = (0..input.byte() % 4).map(|_| input.format(UNORM)).collect();
    let case = valid.listing(&formats).with(|info| {
        info.flags(vk::SwapchainCreateFlagsKHR::from_raw(input.word(0)))
            .min_image_count(input.word(2))
            .image_format(input.format(UNORM))
            .image_color_space(vk::ColorSpaceKHR::from_raw(input.word(0).cast_signed()))
            .image_extent(input.extent())
            .image_array_layers(input.word(1))
            .image_usage(vk::ImageUsageFlags::from_raw(input.word(0x10)))
            .present_mode(vk::PresentModeKHR::from_raw(input.word(2).cast_signed()))
    });
    // The fake would make as many images as it is asked for.
    rig.fake().fail_next("vkCreateSwapchainKHR", vk::Result::ERROR_OUT_OF_HOST_MEMORY);
    _ = case.try_on(rig);
}

fn queries(rig: &Rig, input: &mut Input) {
    let mut modifiers = vk::ImageDrmFormatModifierListCreateInfoEXT::default().drm_format_modifiers(&[1]);
    let info = image_info()
        .flags(vk::ImageCreateFlags::from_raw(input.word(0)))
        .format(input.format(vk::Format::G8_B8R8_2PLANE_420_UNORM))
        .tiling(vk::ImageTiling::from_raw(input.among(&[1, 0, vk::ImageTiling::DRM_FORMAT_MODIFIER_EXT.as_raw()])))
        .mip_levels(input.word(1))
        .array_layers(input.word(1));
    let image = rig.create_image(&info.push_next(&mut modifiers)).unwrap();
    let aspect_mask = vk::ImageAspectFlags::from_raw(input.word(0x10));
    let asked = vk::ImageSubresource { aspect_mask, mip_level: input.word(0), array_layer: input.word(0) };
    let of_memory =
        [ImageQuery::Requirements, ImageQuery::Requirements2(None), ImageQuery::Requirements2(Some(aspect_mask))];
    of_memory
        .into_iter()
        .chain([ImageQuery::Layout(asked), ImageQuery::Layout2(asked)])
        .for_each(|query| query.ask(rig, image));
    rig.destroy_image(image);
}

#[test]
fn arbitrary_swapchains_and_queries() {
    must_end(|| {
        let (device, mut reported) = (Device::new(Profile::Everything), BTreeSet::new());
        let valid = SwapchainInput::new(&device.rig);
        for_seeds(300, |random| {
            let one_in = [1, 4, 16][random.usize(..3)];
            let bytes: Vec<_> = (0..200).map(|_| if random.u8(..one_in) == 0 { random.u8(..) } else { 0 }).collect();
            let mut input = Input::new(&bytes);
            queries(&device.rig, &mut input);
            swapchain(&device.rig, &valid, &mut input);
            reported.extend(device.take_findings().into_iter().map(|message| message.vuid));
        });
        // Otherwise the inputs have stopped reaching the rules.
        for (owner, fewest) in [
            ("VkSwapchainCreateInfoKHR", 9),
            ("vkGetImageSubresourceLayout2", 6),
            ("VkImageMemoryRequirementsInfo2", 2),
        ] {
            assert!(reported.iter().filter(|id| id.contains(owner)).count() >= fewest, "{owner} among {reported:#?}");
        }
    });
}
