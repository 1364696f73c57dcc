//! Which function a command's name leads to.

use std::ffi::{CStr, CString};

use ash::vk;

use crate::support::environment::OUR_LAYER;
use crate::support::probes::*;
use crate::support::{Backend, Chain, Rig, image_info, view_info, view_info_for};

fn of_device(rig: &Rig, name: &CStr) -> Option<usize> {
    // SAFETY: the device is alive.
    unsafe { rig.instance.get_device_proc_addr(rig.device.handle(), name.as_ptr()) }.map(|found| found as usize)
}

fn of_instance(rig: &Rig, name: &CStr) -> Option<usize> {
    // SAFETY: the instance is alive.
    unsafe { rig.entry.get_instance_proc_addr(rig.instance.handle(), name.as_ptr()) }.map(|found| found as usize)
}

#[test]
fn an_unhooked_command_is_the_drivers_own_function() {
    for builder in everywhere() {
        let (bare, layered) = (builder.clone().layers(&[]).build(), builder.build());
        for name in [c"vkCmdSetLineWidth", c"vkCmdClearAttachments"] {
            assert!(of_device(&bare, name).is_some());
            assert_eq!(of_device(&layered, name), of_device(&bare, name), "{name:?}");
        }
        assert_ne!(of_device(&layered, c"vkCreateImageView"), of_device(&bare, c"vkCreateImageView"));
    }
}

#[test]
fn an_unhooked_instance_command_is_the_next_layers_own_function() {
    let (bare, layered) = (fake().layers(&[]).build(), fake().build());
    for name in [c"vkEnumeratePhysicalDevices", c"vkGetPhysicalDeviceFormatProperties", c"vkCmdSetLineWidth"] {
        assert!(of_instance(&bare, name).is_some());
        assert_eq!(of_instance(&layered, name), of_instance(&bare, name), "{name:?}");
    }
}

#[test]
fn a_disabled_or_unknown_command_is_null() {
    for builder in everywhere() {
        let rig = builder.without_messenger().build();
        let disabled = [c"vkCreateSwapchainKHR", c"vkBindImageMemory2KHR", c"vkCreateSamplerYcbcrConversionKHR"];
        for name in disabled.into_iter().chain([c"vkCreateDevice", c"vkDestroyInstance", c"vkNoSuchCommand"]) {
            assert_eq!(of_device(&rig, name), None, "{name:?} on {}", rig.backend);
        }
        for name in [c"vkCreateDebugUtilsMessengerEXT", c"vkCreateDebugReportCallbackEXT", c"vkNoSuchCommand"] {
            assert_eq!(of_instance(&rig, name), None, "{name:?} on {}", rig.backend);
        }
    }
}

#[test]
fn a_hooked_command_that_the_driver_lacks_is_null() {
    let rig = fake().api(1, 1).script(|script| script.missing_commands = vec!["vkBindImageMemory2"]).build();
    assert_eq!((of_device(&rig, c"vkBindImageMemory2"), of_instance(&rig, c"vkBindImageMemory2")), (None, None));
    assert_eq!(of_device(&fake().build(), c"vkCreateSamplerYcbcrConversion"), None);
}

#[test]
fn a_device_command_fetched_from_the_instance_is_checked() {
    for rig in everywhere().map(|builder| builder.build()) {
        let (faulty, mut view) = (faulty_view(&rig), vk::ImageView::null());
        let create = of_instance(&rig, c"vkCreateImageView").unwrap();
        // SAFETY: the command has the type of its name, and the view is blocked.
        let (result, _) = rig.expect(&[NOT_CUBE], || unsafe {
            let create = std::mem::transmute::<usize, vk::PFN_vkCreateImageView>(create);
            create(rig.device.handle(), &faulty, std::ptr::null(), &mut view)
        });
        assert_eq!(result.result(), BLOCKED);
    }
}

#[test]
fn the_layer_lists_its_one_device_extension_and_hides_none() {
    for builder in everywhere() {
        let count = |rig: &Rig, layer| {
            let (enumerate, mut count) = (rig.instance.fp_v1_0().enumerate_device_extension_properties, u32::MAX);
            // SAFETY: this only asks for the count.
            unsafe { enumerate(rig.physical_device, layer, &mut count, std::ptr::null_mut()) }.result().unwrap();
            count
        };
        let builder = builder.script(|script| script.extensions.push("VK_KHR_swapchain".into()));
        let (bare, layered) = (builder.clone().layers(&[]).build(), builder.build());
        assert_eq!(count(&layered, CString::new(OUR_LAYER).unwrap().as_ptr()), 1);
        assert_eq!(count(&layered, std::ptr::null()), count(&bare, std::ptr::null()));
    }
}

#[test]
fn a_failure_below_comes_back_unchanged_and_records_nothing() {
    const FAILURE: vk::Result = vk::Result::ERROR_OUT_OF_HOST_MEMORY;
    let rig = fake().build();
    let image = rig.bound_image(&image_info());
    rig.fake().fail_next("vkCreateImage", FAILURE);
    rig.fake().fail_next("vkCreateImageView", FAILURE);
    assert_eq!(rig.create_image(&image_info()), Err(FAILURE));
    assert_eq!(rig.create_view(&view_info(image)), Err(FAILURE));
    rig.expect_silence(|| rig.destroy_device());
}

#[test]
fn the_bind_alias_works_in_vulkan_1_0() {
    for rig in everywhere().map(|builder| builder.extensions(&["VK_KHR_bind_memory2"]).build()) {
        let image = rig.unbound_image(&image_info());
        let bind = ash::khr::bind_memory2::Device::new(&rig.instance, &rig.device).fp().bind_image_memory2_khr;
        judge(&rig, &view_info(image), &[UNBOUND]);
        let info = vk::BindImageMemoryInfo::default().image(image).memory(crate::bindings::memory_for(&rig, image));
        // SAFETY: the memory was allocated for this image.
        unsafe { bind(rig.device.handle(), 1, &info) }.result().unwrap();
        judge(&rig, &view_info(image), &[]);
    }
}

#[test]
fn conversions_are_tracked_under_the_core_names_and_the_aliases() {
    const FORMAT: vk::Format = vk::Format::G8_B8R8_2PLANE_420_UNORM;
    const EXTENSIONS: [&str; 4] = [
        "VK_KHR_sampler_ycbcr_conversion",
        "VK_KHR_maintenance1",
        "VK_KHR_bind_memory2",
        "VK_KHR_get_memory_requirements2",
    ];
    let feature = vk::PhysicalDeviceSamplerYcbcrConversionFeatures::default().sampler_ycbcr_conversion(true);
    for builder in both_loaders(Backend::SwiftShader).chain([fake()]) {
        let builder = builder.instance_extensions(&[PROPERTIES_2]).extensions(&EXTENSIONS).features(feature);
        // Whether the alias creates, and whether it destroys.
        for (minor, aliases) in [(0, [true, true]), (1, [true, false]), (1, [false, true])] {
            let rig = builder.clone().api(1, minor).build();
            let khr = ash::khr::sampler_ycbcr_conversion::Device::new(&rig.instance, &rig.device);
            let (khr, core) = (khr.fp(), rig.device.fp_v1_1());
            let create = [core.create_sampler_ycbcr_conversion, khr.create_sampler_ycbcr_conversion_khr];
            let destroy = [core.destroy_sampler_ycbcr_conversion, khr.destroy_sampler_ycbcr_conversion_khr];
            let (create, destroy) = (create[usize::from(aliases[0])], destroy[usize::from(aliases[1])]);
            let (device, mut conversion) = (rig.device.handle(), Default::default());
            // SAFETY: the feature is enabled.
            unsafe { create(device, &Rig::conversion_info(FORMAT), std::ptr::null(), &mut conversion) }
                .result()
                .unwrap();
            let view = view_info_for(rig.bound_image(&image_info().format(FORMAT)), FORMAT);
            let chain = Chain::new().with(vk::SamplerYcbcrConversionInfo::default().conversion(conversion));
            judge_chained(&rig, &view, &chain, &[]);
            // SAFETY: nothing uses the conversion any more.
            unsafe { destroy(device, conversion, std::ptr::null()) };
            judge_chained(&rig, &view, &chain, &["VUID-VkSamplerYcbcrConversionInfo-conversion-parameter"]);
        }
    }
}
