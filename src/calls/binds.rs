//! Binding images to memory.

use ash::vk::{self, Handle};
use smallvec::SmallVec;

use super::{Call, Needed, Record, on_success};
use crate::decode::memory::{bind, own_result};
use crate::decode::{Given, Returned};
use crate::model::{BindRequest, BoundTo, ObjectKind};
use crate::registry::ImageFlags;
use crate::rules::{BindCall, BindImage, BindTarget, Siblings, SwapchainBind};

pub const NEEDED: Needed = Needed::Always;

/// Hooks vkBindImageMemory.
pub fn bind_image(call: &Call, image: vk::Image, memory: vk::DeviceMemory, memory_offset: u64) -> impl Record {
    let request =
        BindRequest { image: image.as_raw(), memory: memory.as_raw(), offset: memory_offset, ..BindRequest::default() };
    check(call, &request, Siblings::default());
    on_success(move || call.state.bind_image(&request))
}

/// Hooks vkBindImageMemory2.
pub fn bind_images(call: &Call, bind_info_count: u32, bind_infos: Given<[vk::BindImageMemoryInfo]>) -> impl Record {
    let requests: SmallVec<[BindRequest; 2]> = bind_infos.iter().map(|info| bind(call.abilities(), info)).collect();
    call.judge(&BindCall { count: bind_info_count, is_missing: bind_info_count > 0 && bind_infos.is_empty() }, []);
    requests.iter().zip(Siblings::among(&requests)).for_each(|(request, siblings)| check(call, request, siblings));
    if !call.proceeds() {
        bind_infos.iter().filter_map(own_result).for_each(|result| result.set(vk::Result::ERROR_VALIDATION_FAILED_EXT));
    }
    move |returned: Returned| {
        for (info, request) in bind_infos.iter().zip(&requests) {
            if returned.is_success() || own_result(info).is_some_and(|own| own.get() == vk::Result::SUCCESS) {
                call.state.bind_image(request);
            }
        }
    }
}

fn check(call: &Call, request: &BindRequest, siblings: Siblings) {
    let (state, driver) = (&call.state, &call.driver);
    let (image, image_record) = call.find(&state.images, ObjectKind::Image.of(request.image));
    let (memory, memory_record) = call.find(&state.memory, ObjectKind::Memory.of(request.memory));
    let swapchain = request
        .swapchain
        .map(|(handle, index)| (call.find(&state.swapchains, ObjectKind::Swapchain.of(handle)), index));
    let swapchain = swapchain.as_ref().map(|((reference, record), index)| SwapchainBind {
        reference: *reference,
        index: *index,
        record: record.as_deref(),
        image_count: record.as_ref().and_then(|_| driver.swapchain_image_count(reference.object.handle)),
    });
    let chain = image_record.as_ref().and_then(|record| state.image_chain(request.image, record));
    let mut target = None;
    if let Some(record) = &image_record {
        let (desc, chain) = (&record.desc, chain.as_deref());
        let plane_count = desc.flags.has(ImageFlags::DISJOINT).then(|| driver.plane_count(desc, chain)).flatten();
        // Memory that is not the image's to get is not held to its requirements.
        let for_swapchain = swapchain.is_some() || chain.is_some_and(|chain| chain.swapchain != 0);
        let memory = memory_record.as_ref().filter(|_| !for_swapchain);
        let is_split = request.device_group.as_ref().is_some_and(|group| !group.regions.items.is_empty());
        let requirements = memory.and_then(|memory| {
            driver
                .queried_requirements(request, record, memory)
                .or_else(|| driver.requirements(request, desc, plane_count, memory))
        });
        let block = is_split.then(|| driver.sparse_block(desc)).flatten();
        let bound_to = state.bound_to(record, chain, request.plane);
        target = Some(BindTarget { image: record, chain, bound_to, memory, requirements, plane_count, block });
    }
    let earlier_memory = match target.as_ref().and_then(|target| target.bound_to) {
        Some(BoundTo::Memory(handle)) => handle,
        _ => 0,
    };
    let case = BindImage { device: call.abilities(), request, image, memory, swapchain, siblings, target };
    call.judge(&case, [image.object, memory.object, ObjectKind::Memory.of(earlier_memory)]);
}
