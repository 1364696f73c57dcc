//! Exported and imported memory.

use std::ptr::dangling_mut;

use ash::vk::{self, ExternalMemoryHandleTypeFlags as Handle};

use super::binding::*;
use crate::case::*;
use crate::support::RawStruct;

/// A fake that can share images by any handle type.
pub fn sharing(extensions: &[&str]) -> Bind {
    bind_on(&sharing_device(extensions))
}

pub fn sharing_device(extensions: &[&str]) -> Case {
    let any = Handle::from_raw(0x7fff_ffff);
    let properties = vk::ExternalMemoryProperties::default().compatible_handle_types(any).external_memory_features(
        vk::ExternalMemoryFeatureFlags::EXPORTABLE | vk::ExternalMemoryFeatureFlags::IMPORTABLE,
    );
    let answer = vk::ExternalImageFormatProperties::default().external_memory_properties(properties);
    fake().api(1).extensions(extensions).script(|script| script.answer(answer))
}

fn export(types: Handle) -> vk::ExportMemoryAllocateInfo<'static> {
    vk::ExportMemoryAllocateInfo::default().handle_types(types)
}

#[test]
fn exportable_memory_shares_a_handle_type_with_the_image() {
    let real = bind_on(&case().api(1).extensions(&["VK_KHR_external_memory_fd"]));
    real.memory_struct(export(Handle::OPAQUE_FD)).reports("memory-02728");
    // SwiftShader refuses to allocate this.
    sharing(&[]).memory_struct(export(Handle::empty())).is_valid();
    let image = sharing(&["VK_KHR_external_memory_fd", "VK_EXT_external_memory_dma_buf"]).external(Handle::OPAQUE_FD);
    image.is_valid();
    image.memory_struct(export(Handle::OPAQUE_FD | Handle::DMA_BUF_EXT)).is_valid();
    image.memory_struct(export(Handle::DMA_BUF_EXT)).reports("memory-02728");
}

#[test]
fn imported_memory_has_one_of_the_images_handle_types() {
    type Import = fn(Handle) -> RawStruct;
    let imports: [(_, _, Import); 5] = [
        ("VK_EXT_external_memory_dma_buf", Handle::DMA_BUF_EXT, |handle| {
            vk::ImportMemoryFdInfoKHR::default().handle_type(handle).into()
        }),
        ("VK_KHR_external_memory_win32", Handle::OPAQUE_WIN32, |handle| {
            vk::ImportMemoryWin32HandleInfoKHR::default().handle_type(handle).into()
        }),
        ("VK_EXT_external_memory_host", Handle::HOST_ALLOCATION_EXT, |handle| {
            vk::ImportMemoryHostPointerInfoEXT::default().handle_type(handle).into()
        }),
        ("VK_FUCHSIA_external_memory", Handle::ZIRCON_VMO_FUCHSIA, |handle| {
            vk::ImportMemoryZirconHandleInfoFUCHSIA::default().handle_type(handle).into()
        }),
        (QNX, Handle::SCREEN_BUFFER_QNX, |handle| {
            let buffer = if handle.is_empty() { std::ptr::null_mut() } else { dangling_mut() };
            vk::ImportScreenBufferInfoQNX { buffer, ..Default::default() }.into()
        }),
    ];
    for (extension, handle, import) in imports {
        let bind = sharing(&["VK_KHR_external_memory_fd", extension]);
        bind.external(handle).memory_struct(import(handle)).is_valid();
        bind.memory_struct(import(handle)).reports("memory-02989");
        bind.external(Handle::OPAQUE_FD).memory_struct(import(handle)).reports("memory-02989");
        // Without a handle type, the struct imports nothing.
        bind.memory_struct(import(Handle::empty())).is_valid();
    }
}

#[test]
fn lavapipe_imports_host_memory() {
    #[repr(align(4096))]
    struct Pages([u8; 1 << 16]);
    let (mut pages, host) = (Box::new(Pages([0; _])), Handle::HOST_ALLOCATION_EXT);
    let import =
        vk::ImportMemoryHostPointerInfoEXT::default().handle_type(host).host_pointer(pages.0.as_mut_ptr().cast());
    let bind = bind_on(&case().only_on(Backend::Lavapipe25).api(1).extensions(&["VK_EXT_external_memory_host"]));
    let bind = bind.memory_struct(import).placed(|_, _| (size_of::<Pages>() as u64, 0));
    bind.external(host).is_valid();
    bind.reports("memory-02989");
}

#[test]
fn an_android_buffer_needs_an_image_made_for_one() {
    let import = |buffer| vk::ImportAndroidHardwareBufferInfoANDROID { buffer, ..Default::default() };
    let bind = sharing(&[ANDROID]);
    bind.external(Handle::ANDROID_HARDWARE_BUFFER_ANDROID).memory_struct(import(dangling_mut())).is_valid();
    bind.memory_struct(import(dangling_mut())).reports("memory-02990");
    bind.memory_struct(import(std::ptr::null_mut())).is_valid();
}

#[test]
fn a_size_that_the_platform_supplies_is_not_judged() {
    let android = Handle::ANDROID_HARDWARE_BUFFER_ANDROID;
    let exported = sharing(&[ANDROID]).external(android).memory_struct(export(android)).dedicated(Owner::Itself);
    exported.placed(|_, _| (0, 0)).is_valid();
    let tiny = |handle| {
        let import = vk::ImportMemoryWin32HandleInfoKHR::default().handle_type(handle);
        sharing(&["VK_KHR_external_memory_win32"]).external(handle).memory_struct(import).placed(|_, _| (1, 0))
    };
    tiny(Handle::D3D11_TEXTURE).is_valid();
    tiny(Handle::OPAQUE_WIN32).reports_each("None-10737", "pNext-01617");
}

#[test]
fn a_buffer_collections_images_and_memory_go_together() {
    let bind = sharing(&["VK_FUCHSIA_external_memory", "VK_FUCHSIA_buffer_collection"]);
    let collection = vk::Handle::from_raw(0xc011);
    let image = bind.image_struct(vk::BufferCollectionImageCreateInfoFUCHSIA::default().collection(collection));
    let import = vk::ImportMemoryBufferCollectionFUCHSIA::default().collection(collection);
    image.memory_struct(import).is_valid();
    image.first_reports(&["image-06392"]);
    bind.memory_struct(import).reports("VkImageCreateInfo-pNext-06390");
}
