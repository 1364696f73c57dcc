//! Binding images to memory.

use ash::vk::{self, Handle};
use smallvec::SmallVec;

use crate::decode;
use crate::layer::call::{Call, enter};
use crate::layer::commands::{Outcome, next};
use crate::layer::device::Device;
use crate::model::{BindRequest, ObjectKind, Reference};
use crate::registry::ImageFlags;
use crate::report::Verdict;
use crate::rules::{BindCall, BindImage, BindTarget, Siblings, SwapchainBind, passes_plainly};
use crate::state::{ImageEntry, MemoryEntry};

pub unsafe extern "system" fn bind_image(
    device: vk::Device,
    image: vk::Image,
    memory: vk::DeviceMemory,
    offset: u64,
) -> vk::Result {
    let call = enter!(device, "vkBindImageMemory");
    let Some((image_entry, memory_entry)) =
        call.guard(|| check_quickly(call, &request(image, memory, offset))).flatten()
    else {
        // SAFETY: the hook's contract.
        return unsafe { bind_fully(call, image, memory, offset) };
    };
    // SAFETY: the hook's contract.
    let result = unsafe { next!(call, bind_image(device, image, memory, offset)) };
    if result == vk::Result::SUCCESS {
        call.guard(|| image_entry.bind_whole(memory_entry.take_image()));
    }
    result
}

#[inline(always)]
fn request(image: vk::Image, memory: vk::DeviceMemory, offset: u64) -> BindRequest {
    BindRequest { image: image.as_raw(), memory: memory.as_raw(), offset, ..BindRequest::default() }
}

#[inline(never)]
unsafe fn bind_fully(call: Call, image: vk::Image, memory: vk::DeviceMemory, offset: u64) -> vk::Result {
    let request = request(image, memory, offset);
    if call.blocks(|| check(call, &request, Siblings::default())) {
        return Outcome::BLOCKED;
    }
    // SAFETY: the hook's contract.
    let result = unsafe { next!(call, bind_image(call.handle, image, memory, offset)) };
    if result == vk::Result::SUCCESS {
        call.guard(|| call.state.bind_image(&request));
    }
    result
}

pub unsafe extern "system" fn bind_images(
    device: vk::Device,
    count: u32,
    first: *const vk::BindImageMemoryInfo,
) -> vk::Result {
    let call = enter!(device, "vkBindImageMemory2");
    let mut requests = SmallVec::<[BindRequest; 4]>::new();
    // SAFETY: the hook's contract.
    unsafe {
        let infos = decode::array(first, count);
        let blocked = call.blocks(|| {
            requests.extend(infos.iter().map(|info| decode::memory::bind(&call.abilities, info)));
            let verdicts = requests
                .iter()
                .zip(Siblings::among(&requests))
                .map(|(request, siblings)| check(call, request, siblings));
            verdicts.fold(call.judge(&BindCall { count, is_missing: count > 0 && infos.is_empty() }, []), Verdict::max)
        });
        if blocked {
            infos
                .iter()
                .filter_map(|info| decode::memory::bind_result(info))
                .for_each(|result| *result = Outcome::BLOCKED);
            return Outcome::BLOCKED;
        }
        let result = next!(call, bind_images(device, count, first));
        call.guard(|| {
            for (info, request) in infos.iter().zip(&requests) {
                if result == vk::Result::SUCCESS
                    || decode::memory::bind_result(info).is_some_and(|own| *own == vk::Result::SUCCESS)
                {
                    call.state.bind_image(request);
                }
            }
        });
        result
    }
}

/// Passes a valid bind of an ordinary image whose requirements the application has asked for.
#[inline(always)]
fn check_quickly<'a>(call: Call<'a>, request: &BindRequest) -> Option<(ImageEntry<'a>, MemoryEntry<'a>)> {
    let Device { state, abilities: device, .. } = call.device;
    let entries = (state.images.try_entry(request.image)?, state.memory.try_entry(request.memory)?);
    let (image, memory) = (&entries.0.load()?, &entries.1.load()?);
    let requirements = Some(call.told_requirements(request, image, memory)?);
    let case = BindImage {
        device,
        request,
        image: Reference::live(ObjectKind::Image.of(request.image)),
        memory: Reference::live(ObjectKind::Memory.of(request.memory)),
        swapchain: None,
        siblings: Siblings::default(),
        target: Some(BindTarget {
            image,
            chain: None,
            memory: Some(memory),
            requirements,
            plane_count: None,
            block: None,
        }),
    };
    passes_plainly(&case).then_some(entries)
}

#[inline(never)]
fn check(call: Call, request: &BindRequest, siblings: Siblings) -> Verdict {
    let state = &call.state;
    let (image, image_record) = call.find(&state.images, ObjectKind::Image.of(request.image));
    let (memory, memory_record) = call.find(&state.memory, ObjectKind::Memory.of(request.memory));
    let swapchain = request
        .swapchain
        .map(|(handle, index)| (call.find(&state.swapchains, ObjectKind::Swapchain.of(handle)), index));
    let swapchain = swapchain.as_ref().map(|((reference, record), index)| SwapchainBind {
        reference: *reference,
        index: *index,
        record: record.as_deref(),
        image_count: record.as_ref().and_then(|_| call.swapchain_image_count(reference.object.handle)),
    });
    let chain = image_record.as_ref().and_then(|record| state.image_chain(request.image, record));
    let mut target = None;
    if let Some(record) = &image_record {
        let (desc, chain) = (&record.desc, chain.as_deref());
        let plane_count = desc.flags.has(ImageFlags::DISJOINT).then(|| call.plane_count(desc, chain)).flatten();
        // Memory that is not the image's to get is not held to its requirements.
        let for_swapchain = swapchain.is_some() || chain.is_some_and(|chain| chain.swapchain != 0);
        let memory = memory_record.as_ref().filter(|_| !for_swapchain);
        let is_split = request.device_group.as_ref().is_some_and(|group| !group.regions.items.is_empty());
        let requirements = memory.and_then(|memory| {
            call.told_requirements(request, record, memory)
                .or_else(|| call.requirements(request, desc, plane_count, memory))
        });
        let block = is_split.then(|| call.sparse_block(desc)).flatten();
        target = Some(BindTarget { image: record, chain, memory, requirements, plane_count, block });
    }
    let case = BindImage { device: &call.abilities, request, image, memory, swapchain, siblings, target };
    call.judge(&case, [image.object, memory.object])
}
