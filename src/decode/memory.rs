//! Memory allocations and image binds.

use std::cell::Cell;

use ash::vk::{self, Handle};

use super::chain::{self, Link};
use super::{Given, listed, rect};
use crate::model::{Abilities, BindRequest, DeviceGroupBind, Memory, MemoryTraits, Requirements};
use crate::registry::{AllocateFlags, Aspects, HandleTypes, chains, structs};

/// Importing one of these takes the size from the object.
const SELF_SIZED: HandleTypes = HandleTypes::of([
    HandleTypes::D3D11_TEXTURE,
    HandleTypes::D3D11_TEXTURE_KMT,
    HandleTypes::D3D12_RESOURCE,
    HandleTypes::MTLTEXTURE_EXT,
]);

pub fn allocation(info: Given<vk::MemoryAllocateInfo>) -> Memory {
    let mut memory = Memory { size: info.allocation_size, type_index: info.memory_type_index, ..Memory::default() };
    // SAFETY: the module's contract.
    for link in unsafe { chain::links(info.p_next) } {
        let mut mark = |fact, holds| memory.traits = memory.traits.with(fact, holds || memory.traits.has(fact));
        let imported = imported_type(link);
        mark(MemoryTraits::HAS_UNKNOWN_STRUCT, link.kind().could_be_newer());
        mark(MemoryTraits::FROM_BUFFER_COLLECTION, link.is::<vk::ImportMemoryBufferCollectionFUCHSIA>());
        mark(MemoryTraits::FROM_ANDROID_BUFFER, imported == HandleTypes::ANDROID_HARDWARE_BUFFER_ANDROID);
        let sized_elsewhere = link.is::<vk::ImportMemoryWin32HandleInfoNV>() || link.kind().could_be_newer();
        mark(MemoryTraits::SIZE_UNKNOWN, sized_elsewhere || imported.has(SELF_SIZED) || info.allocation_size == 0);
        if let Some(dedicated) = link.get::<vk::MemoryDedicatedAllocateInfo>() {
            mark(MemoryTraits::FOR_IMAGE, !dedicated.image.is_null());
            mark(MemoryTraits::FOR_BUFFER, !dedicated.buffer.is_null());
            memory.owner = memory.owner.max(dedicated.image.as_raw());
        } else if let Some(dedicated) = link.get::<vk::DedicatedAllocationMemoryAllocateInfoNV>() {
            mark(MemoryTraits::FOR_IMAGE_NV, !dedicated.image.is_null());
            mark(MemoryTraits::FOR_BUFFER_NV, !dedicated.buffer.is_null());
            memory.owner = memory.owner.max(dedicated.image.as_raw());
        } else if let Some(export) = link.get::<vk::ExportMemoryAllocateInfo>() {
            memory.exported = HandleTypes(export.handle_types.as_raw());
        } else if let Some(flags) = link.get::<vk::MemoryAllocateFlagsInfo>() {
            (memory.flags, memory.device_mask) = (AllocateFlags(flags.flags.as_raw()), flags.device_mask);
        }
        memory.imported = memory.imported | imported;
    }
    memory
}

/// Empty unless the struct imports something.
fn imported_type(link: Link) -> HandleTypes {
    let of_buffer = |is_null: bool, handle_type: HandleTypes| if is_null { 0 } else { handle_type.0 };
    let raw = (link.get::<vk::ImportMemoryFdInfoKHR>().map(|i| i.handle_type.as_raw()))
        .or_else(|| link.get::<vk::ImportMemoryWin32HandleInfoKHR>().map(|i| i.handle_type.as_raw()))
        .or_else(|| link.get::<vk::ImportMemoryHostPointerInfoEXT>().map(|i| i.handle_type.as_raw()))
        .or_else(|| link.get::<vk::ImportMemoryZirconHandleInfoFUCHSIA>().map(|i| i.handle_type.as_raw()))
        .or_else(|| link.get::<structs::ImportMemoryMetalHandleInfoEXT>().map(|i| i.handle_type))
        .or_else(|| {
            let import = link.get::<vk::ImportAndroidHardwareBufferInfoANDROID>()?;
            Some(of_buffer(import.buffer.is_null(), HandleTypes::ANDROID_HARDWARE_BUFFER_ANDROID))
        })
        .or_else(|| {
            link.get::<vk::ImportScreenBufferInfoQNX>()
                .map(|i| of_buffer(i.buffer.is_null(), HandleTypes::SCREEN_BUFFER_QNX))
        })
        .or_else(|| {
            let import = link.get::<structs::ImportNativeBufferInfoOHOS>()?;
            Some(of_buffer(import.buffer.is_null(), HandleTypes::OH_NATIVE_BUFFER_OHOS))
        });
    HandleTypes(raw.unwrap_or(0))
}

#[inline]
pub fn requirements(answer: &vk::MemoryRequirements) -> Requirements {
    Requirements { size: answer.size, alignment: answer.alignment, types: answer.memory_type_bits, dedicated: false }
}

#[inline]
pub fn bind(device: &Abilities, info: Given<vk::BindImageMemoryInfo>) -> BindRequest {
    let (image, memory) = (info.image.as_raw(), info.memory.as_raw());
    let mut request = BindRequest { image, memory, offset: info.memory_offset, ..BindRequest::default() };
    let visit = |link: Link| {
        if let Some(plane) = link.get::<vk::BindImagePlaneMemoryInfo>() {
            request.plane = Some(Aspects(plane.plane_aspect.as_raw()));
        } else if let Some(swapchain) = link.get::<vk::BindImageMemorySwapchainInfoKHR>() {
            request.swapchain = Some((swapchain.swapchain.as_raw(), swapchain.image_index));
        } else if let Some(group) = link.get::<vk::BindImageMemoryDeviceGroupInfo>() {
            // SAFETY: the module's contract.
            request.device_group = Some(Box::new(unsafe {
                DeviceGroupBind {
                    indices: listed(group.p_device_indices, group.device_index_count, |&index| index),
                    regions: listed(group.p_split_instance_bind_regions, group.split_instance_bind_region_count, rect),
                }
            }));
        }
    };
    // SAFETY: the module's contract.
    let chain = unsafe { chain::inspect(device, &chains::BIND_IMAGE_MEMORY_INFO, (info.s_type, info.p_next), visit) };
    BindRequest { chain: Some(chain), ..request }
}

/// The result of this one bind, if the application has asked for it.
pub fn own_result<'a>(info: Given<'a, vk::BindImageMemoryInfo>) -> Option<&'a Cell<vk::Result>> {
    // SAFETY: the module's contract; the result is an output that no other thread touches during the call.
    unsafe { chain::find::<vk::BindMemoryStatusKHR>(info.p_next)?.p_result.cast::<Cell<vk::Result>>().as_ref() }
}
