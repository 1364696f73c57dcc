//! External memory, external formats and Fuchsia's buffer collections.

use ash::vk::{ExternalMemoryHandleTypeFlagsNV as HandleTypeNv, Handle};

use super::*;
use crate::attachment::views::ask_about_buffer;

/// The external format that the platform tells of.
const KNOWN: u64 = 7;

pub fn nvidia(types: HandleTypeNv) -> Case {
    let device = fake().offering("VK_NV_external_memory");
    let device = device.device(|device| device.instance_extensions(&["VK_NV_external_memory_capabilities"]));
    device.image_struct(vk::ExternalMemoryImageCreateInfoNV::default().handle_types(types))
}

#[test]
fn handle_types_are_defined_and_compatible() {
    let image = case().api(1).extensions(&["VK_KHR_external_memory_fd"]);
    image.handles(HandleType::empty()).creates();
    image.handles(HandleType::OPAQUE_FD).creates();
    image.handles(HandleType::from_raw(1 << 30)).breaks("VkExternalMemoryImageCreateInfo-handleTypes-parameter");
    image.handles(HandleType::DMA_BUF_EXT).breaks("VkExternalMemoryImageCreateInfo-handleTypes-parameter");
    let compatible = |types| {
        let properties = vk::ExternalMemoryProperties::default().compatible_handle_types(types);
        image.script(|script| {
            script.answer(vk::ExternalImageFormatProperties::default().external_memory_properties(properties))
        })
    };
    let both = HandleType::OPAQUE_FD | HandleType::OPAQUE_WIN32;
    compatible(HandleType::OPAQUE_FD).handles(both).breaks("pNext-00990");
    compatible(both).fake_only().handles(both).creates();
}

#[test]
fn external_images_start_undefined() {
    let written = |image: Case| image.linear().starting_in(Layout::PREINITIALIZED);
    written(case().api(1).handles(HandleType::empty())).creates();
    written(case().api(1).handles(HandleType::OPAQUE_FD)).breaks("pNext-01443");
    written(nvidia(HandleTypeNv::empty())).creates();
    written(nvidia(HandleTypeNv::OPAQUE_WIN32)).breaks("pNext-01443");
}

#[test]
fn nvidias_handle_types() {
    let both = nvidia(HandleTypeNv::OPAQUE_WIN32 | HandleTypeNv::D3D11_IMAGE);
    both.creates();
    both.handles(HandleType::empty()).breaks("pNext-00988");
    both.device(|d| d.script(|script| script.compatible_handle_types_nv = HandleTypeNv::OPAQUE_WIN32))
        .breaks("pNext-00991");
    nvidia(HandleTypeNv::from_raw(16)).breaks("VkExternalMemoryImageCreateInfoNV-handleTypes-parameter");
}

#[test]
fn platform_buffers_are_2d_with_one_mip_or_all() {
    let platforms = [
        (ANDROID, HandleType::ANDROID_HARDWARE_BUFFER_ANDROID, "pNext-02393", "pNext-02394"),
        (QNX, HandleType::SCREEN_BUFFER_QNX, "pNext-08951", "pNext-08952"),
    ];
    for (extension, handle_type, type_rule, mip_rule) in platforms {
        let image = fake().offering(extension).handles(handle_type);
        image.creates();
        image.image_mips(7).creates();
        image.volume(1).breaks(type_rule);
        image.image_mips(6).breaks(mip_rule);
    }
}

fn android(format: u64) -> Case {
    let properties = vk::AndroidHardwareBufferFormatPropertiesANDROID::default().external_format(KNOWN);
    let device = fake().offering(ANDROID).script(|script| script.answer(properties)).format(Format::UNDEFINED);
    device.image_struct(vk::ExternalFormatANDROID::default().external_format(format))
}

fn qnx(format: u64) -> Case {
    let properties = vk::ScreenBufferFormatPropertiesQNX::default().external_format(KNOWN);
    let device = fake().offering(QNX).script(|script| script.answer(properties)).format(Format::UNDEFINED);
    device.image_struct(vk::ExternalFormatQNX::default().external_format(format))
}

/// The image's device, once the application has asked its platform about a buffer.
fn rig_that_asked(image: &Case) -> Rig {
    let rig = image.fake_rig();
    if !rig.fake().script.extensions.iter().any(|name| name == QNX) {
        ask_about_buffer(&rig);
        return rig;
    }
    let mut format = vk::ScreenBufferFormatPropertiesQNX::default();
    let mut all = vk::ScreenBufferPropertiesQNX::default().push_next(&mut format);
    // SAFETY: the type is the command's, the output is made of locals, and the fake does not read the buffer.
    let result = unsafe {
        let ask: vk::PFN_vkGetScreenBufferPropertiesQNX = rig.command("vkGetScreenBufferPropertiesQNX");
        ask(rig.device.handle(), std::ptr::dangling(), &mut all)
    };
    assert_eq!(result, vk::Result::SUCCESS);
    rig
}

#[track_caller]
fn after_asking(image: &Case, vuids: &[&str]) {
    let findings = judge_creation(&rig_that_asked(image), &image.create_info(), vuids);
    follow(image, &findings, |repaired| image_findings(&rig_that_asked(repaired), &repaired.create_info()));
}

#[track_caller]
fn external_format_rules(image: fn(u64) -> Case, [unseen, mutable, usage, tiling]: [&str; 4]) {
    after_asking(&image(KNOWN).refusing(|_| true), &[]);
    after_asking(&image(KNOWN + 1), &[unseen]);
    after_asking(&image(KNOWN).flags(Create::MUTABLE_FORMAT), &[mutable]);
    after_asking(&image(KNOWN).usage(Usage::SAMPLED | Usage::TRANSFER_SRC), &[usage]);
    after_asking(&image(KNOWN).linear(), &[tiling]);
    after_asking(&image(KNOWN).tiled(NO_SUCH_TILING), &["tiling-parameter"]);
    image(0).breaks("pNext-01975");
    image(0).format(RGBA).linear().flags(Create::MUTABLE_FORMAT).usage(Usage::STORAGE).creates();
}

#[test]
fn android_formats() {
    external_format_rules(
        android,
        ["VkExternalFormatANDROID-externalFormat-01894", "pNext-02396", "pNext-02397", "pNext-02398"],
    );
    after_asking(&android(KNOWN).format(RGBA), &["pNext-01974"]);
    after_asking(&android(KNOWN).size(16385, 1), &["extent-02252"]);
    after_asking(&android(KNOWN).sample_count(4), &["samples-02258"]);
    for usage in [Usage::COLOR_ATTACHMENT, Usage::INPUT_ATTACHMENT] {
        let target = android(KNOWN).usage(usage).offering("VK_ANDROID_external_format_resolve");
        after_asking(&target, &["pNext-09457"]);
        after_asking(&target.enabling(s_type::<vk::PhysicalDeviceExternalFormatResolveFeaturesANDROID>()), &[]);
    }
}

#[test]
fn qnx_formats() {
    external_format_rules(
        qnx,
        ["VkExternalFormatQNX-externalFormat-08956", "pNext-08953", "pNext-08954", "pNext-08955"],
    );
    // With an external format, the driver's answer for `format` does not count.
    after_asking(&qnx(KNOWN).format(RGBA).refusing(|_| true), &[]);
}

#[test]
fn a_buffer_collections_image_is_the_one_chosen() {
    let collection = vk::BufferCollectionFUCHSIA::from_raw(0xc011);
    let chosen = vk::BufferCollectionPropertiesFUCHSIA::default().create_info_index(1);
    let image = fake().offering("VK_FUCHSIA_buffer_collection").script(|script| script.answer(chosen));
    let plain = image.create_info();
    let offers = [plain.format(Format::B8G8R8A8_UNORM), plain]
        .map(|info| vk::ImageFormatConstraintsInfoFUCHSIA::default().image_create_info(info));
    let image = image.image_struct(vk::BufferCollectionImageCreateInfoFUCHSIA::default().collection(collection));
    for rig in image.rigs() {
        let constraints = vk::ImageConstraintsInfoFUCHSIA::default().format_constraints(&offers);
        // SAFETY: the types are the commands', and the structs outlive the calls.
        unsafe {
            let offer: vk::PFN_vkSetBufferCollectionImageConstraintsFUCHSIA =
                rig.command("vkSetBufferCollectionImageConstraintsFUCHSIA");
            let ask: vk::PFN_vkGetBufferCollectionPropertiesFUCHSIA =
                rig.command("vkGetBufferCollectionPropertiesFUCHSIA");
            offer(rig.device.handle(), collection, &constraints).result().unwrap();
            ask(rig.device.handle(), collection, &mut Default::default()).result().unwrap();
        }
        judge_creation(&rig, &image.size(32, 16).usage(Usage::TRANSFER_SRC).create_info(), &[]);
        for other in [image.format(Format::B8G8R8A8_UNORM), image.linear(), image.image_mips(2)] {
            judge_creation(&rig, &other.create_info(), &["vkCreateImage-pNext-06389"]);
        }
    }
}
