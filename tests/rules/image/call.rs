//! The device, the pointers and the chain that `vkCreateImage` is given.

use std::ptr::{null, null_mut};

use super::*;
use crate::help::{follow_by_hand, follow_out_of_loop};
use crate::support::{allocator, image_info};

#[test]
fn the_device_and_the_pointers() {
    for rig in case().rigs() {
        let (device, info, mut out) = (rig.device.handle(), image_info(), vk::Image::null());
        let (out, lacking) = (&raw mut out, allocator().pfn_free(None));
        let calls = [
            ("vkCreateImage-device-parameter", vk::Device::null(), &raw const info, null(), out),
            ("vkCreateImage-pCreateInfo-parameter", device, null(), null(), out),
            ("vkCreateImage-pAllocator-parameter", device, &raw const info, &raw const lacking, out),
            ("vkCreateImage-pImage-parameter", device, &raw const info, null(), null_mut()),
        ];
        for (vuid, device, info, callbacks, out) in calls {
            // SAFETY: the layer keeps each of these calls from the driver, until it is repaired.
            let create = |callbacks| unsafe { (rig.device.fp_v1_0().create_image)(device, info, callbacks, out) };
            let (result, findings) = judge(&rig, "vkCreateImage", &[vuid], || create(callbacks));
            assert_eq!(result, FAILED);
            follow_by_hand(&findings, |repair| {
                let reported = rig.capture(|| create(repair.value_of("pAllocator") as *const _)).1;
                // SAFETY: the repaired call has written it.
                rig.destroy_image(unsafe { *out });
                reported
            });
        }
        // SAFETY: the callbacks work, and the image is destroyed with them.
        rig.expect_silence(|| unsafe {
            let image = rig.device.create_image(&info, Some(&allocator())).unwrap();
            rig.device.destroy_image(image, Some(&allocator()));
        });
    }
}

#[test]
fn the_device_has_a_queue_and_a_family_for_images() {
    use vk::QueueFlags as Queue;
    let device = fake().offering("VK_KHR_maintenance9").enabling(MAINTENANCE_9_FEATURES);
    device.creates();
    device.device(|device| device.queues(&[])).breaks("vkCreateImage-device-queuecount");
    let with_family = |family| fake().device(|d| d.script(|script| script.queue_families = vec![family]));
    with_family(Queue::PROTECTED).breaks("vkCreateImage-device-09666");
    let general = [Queue::GRAPHICS, Queue::COMPUTE, Queue::TRANSFER, Queue::SPARSE_BINDING];
    for family in general.into_iter().chain([Queue::VIDEO_DECODE_KHR, Queue::VIDEO_ENCODE_KHR, Queue::OPTICAL_FLOW_NV])
    {
        with_family(family).creates();
    }
}

#[test]
fn the_chain_holds_enabled_extenders_once_each() {
    let s_type = vk::StructureType::BUFFER_CREATE_INFO;
    case().image(|image| vk::ImageCreateInfo { s_type, ..image }).breaks("sType-sType");
    case().api(2).listing(&[RGBA]).creates();
    case().extensions(&["VK_KHR_image_format_list"]).listing(&[RGBA]).creates();
    case().api(1).listing(&[RGBA]).breaks("pNext-pNext");
    case().api(2).listing(&[RGBA]).listing(&[RGBA]).breaks("sType-unique");
    case().api(2).image_struct(vk::ImageViewUsageCreateInfo::default()).breaks("pNext-pNext");
    case().image_struct(RawStruct::new(999)).breaks("pNext-pNext");
    // A struct whose extension is off is still held to its own rules.
    case().listing(&[RGBA, Format::R8G8B8A8_SRGB]).breaks_all(&["pNext-pNext", "flags-04738"]);
}

#[test]
fn the_chain_ends() {
    let rig = fake().api(2).fake_rig();
    follow_out_of_loop(vk::ImageFormatListCreateInfo::default(), |p_next, rules| {
        judge_creation(&rig, &vk::ImageCreateInfo { p_next, ..image_info() }, rules)
    });
}

#[test]
fn a_struct_from_a_newer_extension_silences_what_it_could_change() {
    let newer = fake().api(3).image_struct(RawStruct::new(1_000_990_000));
    newer.refusing(|_| true).creates();
    newer.format(Format::UNDEFINED).creates();
    newer.size(0, 64).breaks("extent-00944");
}

#[test]
fn a_chained_struct_without_its_type_does_not_belong() {
    let structs: [(&str, RawStruct); 16] = [
        ("VkDedicatedAllocationImageCreateInfoNV", vk::DedicatedAllocationImageCreateInfoNV::default().into()),
        ("VkExternalFormatANDROID", vk::ExternalFormatANDROID::default().into()),
        ("VkExternalFormatQNX", vk::ExternalFormatQNX::default().into()),
        ("VkExternalMemoryImageCreateInfo", vk::ExternalMemoryImageCreateInfo::default().into()),
        ("VkExternalMemoryImageCreateInfoNV", vk::ExternalMemoryImageCreateInfoNV::default().into()),
        ("VkImageAlignmentControlCreateInfoMESA", controls::alignment(0)),
        ("VkImageCompressionControlEXT", vk::ImageCompressionControlEXT::default().into()),
        ("VkImageCreateFlags2CreateInfoKHR", wide(extended_flags::IMAGE_FLAGS, 8)),
        ("VkImageDrmFormatModifierExplicitCreateInfoEXT", modifier::explicit(1, &modifier::ONE_PLANE).into()),
        ("VkImageDrmFormatModifierListCreateInfoEXT", modifier::list(&[1]).into()),
        ("VkImageFormatListCreateInfo", vk::ImageFormatListCreateInfo::default().into()),
        ("VkImageStencilUsage2CreateInfoKHR", wide(extended_flags::STENCIL_USAGE, 4)),
        (
            "VkImageStencilUsageCreateInfo",
            vk::ImageStencilUsageCreateInfo::default().stencil_usage(Usage::SAMPLED).into(),
        ),
        ("VkImageSwapchainCreateInfoKHR", vk::ImageSwapchainCreateInfoKHR::default().into()),
        ("VkImageTilingControlCreateInfoEXT", controls::tiling_control(0)),
        ("VkImageUsageFlags2CreateInfoKHR", wide(extended_flags::IMAGE_USAGE, 4)),
    ];
    let extensions = [
        "VK_NV_dedicated_allocation",
        "VK_NV_external_memory",
        "VK_EXT_image_compression_control",
        "VK_EXT_image_tiling_control",
        "VK_KHR_swapchain",
        ANDROID,
        QNX,
        modifier::EXTENSION,
    ];
    let enabled = controls::aligning().extended_flags().extensions(&extensions);
    for (name, item) in structs {
        let tiling = if name.contains("Drm") { Tiling::DRM_FORMAT_MODIFIER_EXT } else { Tiling::OPTIMAL };
        enabled.tiled(tiling).image_struct(item.clone()).creates();
        let untyped = case().api(2).image_struct(item.with_s_type(0));
        for rig in untyped.rigs() {
            judge_creation(&rig, &untyped.create_info(), &["pNext-pNext"]);
            rig.record_coverage(&format!("VUID-{name}-sType-sType"));
        }
    }
}
