//! Binding images to memory.

use ash::vk::{self, Handle};
use smallvec::SmallVec;

use crate::decode;
use crate::layer::commands::{Outcome, next};
use crate::layer::device::{Call, enter};
use crate::layer::pass::{Full, Pass, Quick};
use crate::model::{BindRequest, ImageTraits, ObjectKind, ObjectRef, Requirements};
use crate::registry::ImageFlags;
use crate::report::Verdict;
use crate::rules::{BindCall, BindImage, BindTarget, Siblings, SwapchainBind};

/// What a pass has found out, for the steps after it.
#[derive(Clone, Copy, Default)]
struct Seen {
    image: ObjectRef,
    memory: ObjectRef,
    requirements: Option<Requirements>,
}

pub unsafe extern "system" fn bind_image(
    device: vk::Device,
    image: vk::Image,
    memory: vk::DeviceMemory,
    offset: u64,
) -> vk::Result {
    let call = enter!(device, "vkBindImageMemory");
    let request = || BindRequest { image: image.as_raw(), memory: memory.as_raw(), offset, ..BindRequest::default() };
    let mut seen = Seen::default();
    let blocked = call.blocks(|| {
        let quickly = check::<Quick>(call, &request(), Siblings::default(), &mut seen);
        quickly.unwrap_or_else(|| check_fully(call, &request(), Siblings::default(), seen))
    });
    if blocked {
        return Outcome::BLOCKED;
    }
    // SAFETY: the hook's contract.
    let result = unsafe { next!(call, bind_image(device, image, memory, offset)) };
    if result == vk::Result::SUCCESS {
        call.guard(|| match seen.image {
            ObjectRef::NONE => call.state.bind_image(&request()),
            image => call.state.bind_whole(image, seen.memory),
        });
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
                .map(|(request, siblings)| check_fully(call, request, siblings, Seen::default()));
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

#[inline(never)]
fn check_fully(call: Call, request: &BindRequest, siblings: Siblings, mut seen: Seen) -> Verdict {
    check::<Full>(call, request, siblings, &mut seen).unwrap_or_default()
}

#[inline(always)]
fn check<P: Pass>(call: Call, request: &BindRequest, siblings: Siblings, seen: &mut Seen) -> Option<Verdict> {
    let state = &call.state;
    let (image, found_image) = P::find(&call, &state.images, ObjectKind::Image.of(request.image))?;
    let (memory, found_memory) = P::find(&call, &state.memory, ObjectKind::Memory.of(request.memory))?;
    (seen.image, seen.memory) = (found_image.object_ref(), found_memory.object_ref());
    let (image_record, memory_record) = (found_image.live(), found_memory.live());
    P::unless_rare(image_record.as_ref().is_some_and(|record| record.desc.is(ImageTraits::HAS_CHAIN_RECORD)))?;
    let swapchain = request
        .swapchain
        .map(|(handle, index)| (call.find(&state.swapchains, ObjectKind::Swapchain.of(handle)), index));
    let swapchain = swapchain.as_ref().map(|((reference, record), index)| SwapchainBind {
        reference: *reference,
        index: *index,
        record: record.as_deref(),
        image_count: record.as_ref().and_then(|_| call.swapchain_image_count(reference.object.handle)),
    });
    let chain =
        image_record.as_ref().filter(|_| !P::IS_QUICK).and_then(|record| state.image_chain(request.image, record));
    let mut target = None;
    if let Some(record) = &image_record {
        let (desc, chain) = (&record.desc, chain.as_deref());
        let plane_count = desc.flags.has(ImageFlags::DISJOINT).then(|| call.plane_count(desc, chain)).flatten();
        // Memory that is not the image's to get is not held to its requirements.
        let for_swapchain = swapchain.is_some() || chain.is_some_and(|chain| chain.swapchain != 0);
        let memory = memory_record.as_ref().filter(|_| !for_swapchain);
        let is_split = request.device_group.as_ref().is_some_and(|group| !group.regions.items.is_empty());
        if let (Some(memory), None) = (memory, seen.requirements) {
            seen.requirements = call.requirements(request, desc, plane_count, memory);
        }
        let requirements = seen.requirements;
        let block = is_split.then(|| call.sparse_block(desc)).flatten();
        target = Some(BindTarget { image: record, chain, memory, requirements, plane_count, block });
    }
    let case = BindImage { device: &call.abilities, request, image, memory, swapchain, siblings, target };
    P::judge(call, &case, [image.object, memory.object])
}
