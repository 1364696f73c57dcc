//! The rules of a struct, in the other commands that take it.
//!
//! Every `unsafe` call here has its command's type, passes locals, and is kept from a real driver if it is invalid.

use std::ffi::c_void;
use std::ptr::{from_ref, null};

use ash::vk;

use crate::case::*;
use crate::support::descriptors::descriptor;
use crate::support::{Chain, Message, RawStruct, Rig, image_info, view_info};

const TRANSIENT: Usage = Usage::TRANSIENT_ATTACHMENT;

fn judge_format_query(rig: &Rig, chain: &Chain, rules: &[&str]) {
    let query = Query { p_next: chain.head(), ..Default::default() };
    let query = query.format(Format::D32_SFLOAT_S8_UINT).ty(vk::ImageType::TYPE_2D).usage(Usage::SAMPLED);
    // SAFETY: see the module's comment.
    judge_call(rig, ["vkGetPhysicalDeviceImageFormatProperties2", ""], rules, || unsafe {
        let ask = rig.instance.fp_v1_1().get_physical_device_image_format_properties2;
        ask(rig.physical_device, &query, &mut Default::default())
    });
}

/// Chained structs that are wrong in themselves, each with its rule and its nearest valid neighbour.
fn lists_and_compression() -> [(RawStruct, &'static str, RawStruct); 4] {
    use vk::ImageCompressionFlagsEXT as Mode;
    let list = vk::ImageFormatListCreateInfo::default();
    let control = |mode| vk::ImageCompressionControlEXT::default().flags(mode).into();
    let no_array = vk::ImageFormatListCreateInfo { view_format_count: 1, ..list };
    let undefined = list.view_formats(&[Format::UNDEFINED]);
    [
        (no_array.into(), "VkImageFormatListCreateInfo-pViewFormats-parameter", list.into()),
        (undefined.into(), "VkImageFormatListCreateInfo-viewFormatCount-09540", list.into()),
        (
            control(Mode::DISABLED | Mode::FIXED_RATE_DEFAULT),
            "VkImageCompressionControlEXT-flags-06747",
            control(Mode::DISABLED),
        ),
        (
            control(Mode::FIXED_RATE_EXPLICIT),
            "VkImageCompressionControlEXT-flags-06748",
            control(Mode::FIXED_RATE_DEFAULT),
        ),
    ]
}

#[test]
fn a_format_query_has_a_sound_stencil_usage() {
    let stencil = |usage| Chain::new().with(vk::ImageStencilUsageCreateInfo::default().stencil_usage(usage));
    for rig in case().api(2).rigs() {
        judge_format_query(&rig, &stencil(Usage::SAMPLED), &[]);
        judge_format_query(
            &rig,
            &stencil(TRANSIENT | Usage::SAMPLED),
            &["VkImageStencilUsageCreateInfo-stencilUsage-02539"],
        );
        judge_format_query(
            &rig,
            &stencil(Usage::empty()),
            &["VkImageStencilUsageCreateInfo-stencilUsage-requiredbitmask"],
        );
    }
    let rig = case().extended_flags().fake_rig();
    let stencil = |usage: Usage| Chain::new().with(wide(extended_flags::STENCIL_USAGE, usage.as_raw()));
    judge_format_query(&rig, &stencil(TRANSIENT | Usage::INPUT_ATTACHMENT), &[]);
    judge_format_query(
        &rig,
        &stencil(TRANSIENT | Usage::SAMPLED),
        &["VkImageStencilUsage2CreateInfoKHR-stencilUsage-12443"],
    );
}

#[test]
fn a_format_query_and_a_swapchain_have_sound_lists_and_compression() {
    let rig = case().presenting().api(2).extensions(&["VK_EXT_image_compression_control"]).fake_rig();
    for (wrong, rule, valid) in lists_and_compression() {
        for (item, rules) in [(wrong, &[rule][..]), (valid, &[])] {
            let chain = Chain::new().with(item);
            judge_format_query(&rig, &chain, rules);
            let info = vk::SwapchainCreateInfoKHR { p_next: chain.head(), ..rig.swapchain_info() };
            let vuids: Vec<_> = rules.iter().map(|rule| vuid(rule)).collect();
            // SAFETY: see the module's comment.
            let create = || unsafe { rig.swapchain_commands().create_swapchain(&info, None) };
            let (made, _) = rig.expect(&vuids.iter().map(String::as_str).collect::<Vec<_>>(), create);
            assert_eq!(made.map(|made| rig.destroy_swapchain(made)).is_ok(), rules.is_empty());
        }
    }
}

fn judge_memory_query(rig: &Rig, image: &vk::ImageCreateInfo, rules: &[&str]) -> Vec<Message> {
    let info = vk::DeviceImageMemoryRequirements::default().create_info(image);
    // SAFETY: see the module's comment.
    unsafe {
        judge_under(rig, ["vkGetDeviceImageSparseMemoryRequirements", "VkImageCreateInfo"], rules, || {
            rig.device.get_device_image_sparse_memory_requirements_len(&info)
        });
        let ask = || rig.device.get_device_image_memory_requirements(&info, &mut Default::default());
        judge_under(rig, ["vkGetDeviceImageMemoryRequirements", "VkImageCreateInfo"], rules, ask).1
    }
}

#[test]
fn a_memory_query_describes_a_valid_image() {
    for rig in case().api(3).rigs() {
        judge_memory_query(&rig, &image_info(), &[]);
        judge_memory_query(&rig, &image_info().mip_levels(0), &["mipLevels-00947"]);
        let general = image_info().initial_layout(vk::ImageLayout::GENERAL);
        let text = judge_memory_query(&rig, &general, &["initialLayout-00993"]).remove(0).text;
        assert!(text.contains("pInfo->pCreateInfo->initialLayout = "), "{text}");
    }
}

#[test]
fn a_memory_query_is_not_held_to_what_the_driver_supports() {
    let rig = case().api(3).refusing(|_| true).fake_rig();
    judge_creation(&rig, &image_info(), &["imageCreateMaxMipLevels-02251"]);
    judge_memory_query(&rig, &image_info(), &[]);
}

#[test]
fn a_layout_query_describes_a_valid_image() {
    const COMMAND: &str = "vkGetDeviceImageSubresourceLayoutKHR";
    let (rig, subresource) = (case().api(3).extensions(&["VK_KHR_maintenance5"]).fake_rig(), Default::default());
    for (image, rules) in [(image_info(), &[][..]), (image_info().array_layers(0), &["arrayLayers-00948"])] {
        let info = vk::DeviceImageSubresourceInfoKHR::default().create_info(&image).subresource(&subresource);
        // SAFETY: see the module's comment.
        judge_under(&rig, [COMMAND, "VkImageCreateInfo"], rules, || unsafe {
            let ask: vk::PFN_vkGetDeviceImageSubresourceLayoutKHR = rig.command(COMMAND);
            ask(rig.device.handle(), &info, &mut Default::default())
        });
    }
}

fn judge_get(rig: &Rig, kind: vk::DescriptorType, image: *const vk::DescriptorImageInfo, rules: &[&str]) {
    let info = vk::DescriptorGetInfoEXT::default().ty(kind).data(vk::DescriptorDataEXT { p_sampled_image: image });
    // SAFETY: see the module's comment.
    judge_under(rig, ["vkGetDescriptorEXT", "VkDescriptorImageInfo"], rules, || unsafe {
        let get: vk::PFN_vkGetDescriptorEXT = rig.command("vkGetDescriptorEXT");
        get(rig.device.handle(), &info, 8, [0_u8; 8].as_mut_ptr().cast())
    });
}

#[test]
fn a_descriptor_for_a_buffer_keeps_the_rules_of_its_image_info() {
    use vk::DescriptorType as Kind;
    let device = fake().api(2).extensions(&["VK_EXT_descriptor_buffer"]);
    let (rig, depth) = (device.fake_rig(), device.format(Format::D32_SFLOAT_S8_UINT));
    let both = descriptor(depth.aspect(Aspect::DEPTH | Aspect::STENCIL).live_view(&rig));
    let one = descriptor(depth.aspect(Aspect::DEPTH).live_view(&rig));
    // The view has no usage for the last two, but only a write to a set has that rule under its id.
    for kind in [Kind::SAMPLED_IMAGE, Kind::COMBINED_IMAGE_SAMPLER, Kind::STORAGE_IMAGE, Kind::INPUT_ATTACHMENT] {
        judge_get(&rig, kind, &both, &["imageView-01976"]);
        judge_get(&rig, kind, &one, &[]);
    }
    judge_get(&rig, Kind::SAMPLED_IMAGE, null(), &[]);
    judge_get(&rig, Kind::UNIFORM_BUFFER, std::ptr::dangling(), &[]);

    for (is_ignored, rules) in [(false, &["imageLayout-09426"][..]), (true, &[])] {
        let features = vk::PhysicalDeviceDescriptorBufferFeaturesEXT::default();
        let rig = device.features(features.descriptor_buffer_image_layout_ignored(is_ignored)).fake_rig();
        let info = descriptor(device.live_view(&rig)).image_layout(vk::ImageLayout::DEPTH_READ_ONLY_OPTIMAL);
        judge_get(&rig, Kind::SAMPLED_IMAGE, &info, rules);
    }
}

/// `VkResourceDescriptorInfoEXT`, which is newer than ash.
#[repr(C)]
struct Resource(i32, *const c_void, vk::DescriptorType, *const ImageDescriptor);

/// `VkImageDescriptorInfoEXT`.
#[repr(C)]
struct ImageDescriptor(i32, *const c_void, *const c_void, vk::ImageLayout);

/// Writes a buffer's descriptor, a null one, and one for `view`.
fn judge_heap_write(rig: &Rig, view: &vk::ImageViewCreateInfo, rules: &[&str]) -> Vec<Message> {
    type Write = unsafe extern "system" fn(vk::Device, u32, *const Resource, *const [usize; 2]) -> vk::Result;
    const COMMAND: &str = "vkWriteResourceDescriptorsEXT";
    let image = ImageDescriptor(1_000_135_001, null(), from_ref(view).cast(), vk::ImageLayout::GENERAL);
    let resources = [
        (vk::DescriptorType::UNIFORM_BUFFER, std::ptr::dangling()),
        (vk::DescriptorType::STORAGE_IMAGE, null()),
        (vk::DescriptorType::SAMPLED_IMAGE, from_ref(&image)),
    ];
    let resources = resources.map(|(kind, data)| Resource(1_000_135_002, null(), kind, data));
    // SAFETY: see the module's comment. The fake writes no descriptor.
    judge_call(rig, [COMMAND, "VkImageViewCreateInfo"], rules, || unsafe {
        rig.command::<Write>(COMMAND)(rig.device.handle(), 3, resources.as_ptr(), [[0; 2]; 3].as_ptr())
    })
}

#[test]
fn a_descriptor_for_a_heap_describes_a_valid_view() {
    let rig = fake().api(3).extensions(&["VK_EXT_descriptor_heap"]).fake_rig();
    let view = view_info(rig.bound_image(&image_info()));
    judge_heap_write(&rig, &view, &[]);
    let text = judge_heap_write(&rig, &view.format(Format::R8G8B8A8_SRGB), &["image-12397"]).remove(0).text;
    assert!(text.contains("pResources[2].data.pImage->pView->format = VK_FORMAT_R8G8B8A8_SRGB"), "{text}");
    let range = view.subresource_range;
    judge_heap_write(
        &rig,
        &view.subresource_range(range.level_count(0)),
        &["VkImageSubresourceRange-levelCount-01720"],
    );
    judge_heap_write(&rig, &view.image(rig.unbound_image(&image_info())), &["image-01020"]);
    // That rule is vkCreateImageView's own.
    let sibling = rig.sibling();
    judge_heap_write(&rig, &view.image(sibling.bound_image(&image_info())), &[]);
}

fn judge_sampler(rig: &Rig, item: impl Into<RawStruct>, rules: &[&str]) {
    let chain = Chain::new().with(item);
    let info = vk::SamplerCreateInfo { p_next: chain.head(), ..Default::default() };
    // SAFETY: see the module's comment.
    judge_call(rig, ["vkCreateSampler", ""], rules, || unsafe {
        let made = rig.device.create_sampler(&info, None);
        made.map(|made| rig.device.destroy_sampler(made, None)).err().unwrap_or(vk::Result::SUCCESS)
    });
}

#[test]
fn a_sampler_has_a_live_conversion_and_a_valid_border_swizzle() {
    let rig = fake().ycbcr().extensions(&["VK_EXT_border_color_swizzle"]).fake_rig();
    let info = vk::SamplerYcbcrConversionInfo::default();
    judge_sampler(&rig, info.conversion(rig.conversion(&Rig::conversion_info(TWO_PLANES))), &[]);
    judge_sampler(&rig, info, &["VkSamplerYcbcrConversionInfo-conversion-parameter"]);
    let border = |r| {
        let components = vk::ComponentMapping { r, ..Default::default() };
        vk::SamplerBorderColorComponentMappingCreateInfoEXT::default().components(components)
    };
    judge_sampler(&rig, border(Swizzle::A), &[]);
    judge_sampler(&rig, border(Swizzle::from_raw(7)), &["VkComponentMapping-r-parameter"]);
}
