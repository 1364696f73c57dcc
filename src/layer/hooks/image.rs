//! Creating and destroying images.

use ash::vk::{self, Handle};

use super::Callbacks;
use crate::decode;
use crate::layer::commands::{Outcome, next};
use crate::layer::device::{Call, enter};
use crate::layer::pass::{Full, Pass, Quick};
use crate::model::{Image, ImageChain, ImageCreation, ImageTraits, ObjectKind};
use crate::registry::{ImageFlags, Usage};
use crate::report::Verdict;
use crate::rules::{CreateImage, DestroyCall, ImageSupport, SparseUse};

pub unsafe extern "system" fn create_image(
    device: vk::Device,
    info: *const vk::ImageCreateInfo,
    allocator: Callbacks,
    output: *mut vk::Image,
) -> vk::Result {
    let call = enter!(device, "vkCreateImage");
    let (mut record, mut chain) = (None, None);
    // SAFETY: the hook's contract.
    unsafe {
        let blocked = call.blocks(|| {
            let verdict = call.judge_create(info, allocator, output, true);
            let Some(info) = info.as_ref() else { return verdict };
            let has_allocator = !allocator.is_null();
            if let Some((_, image, None)) = check::<Quick>(call, info, has_allocator) {
                record = Some(image);
                return verdict;
            }
            verdict.max(check_fully(call, info, has_allocator, &mut record, &mut chain))
        });
        if blocked {
            return Outcome::BLOCKED;
        }
        call.record(next!(call, create_image(device, info, allocator, output)), output, |handle| {
            let Some(image) = record else { return call.state.mark_incomplete() };
            let drm_modifier = chain.as_ref().and_then(|_| call.chosen_modifier(handle, &image.desc));
            call.state.add_image(handle, image, chain.map(|chain| ImageChain { drm_modifier, ..chain }));
            call.note_creation(ObjectKind::Image.of(handle));
        })
    }
}

#[inline(never)]
unsafe fn check_fully(
    call: Call,
    info: &vk::ImageCreateInfo,
    has_allocator: bool,
    record: &mut Option<Image>,
    chain: &mut Option<ImageChain>,
) -> Verdict {
    // SAFETY: the hook's contract.
    let Some((verdict, image, rest)) = (unsafe { check::<Full>(call, info, has_allocator) }) else {
        return Verdict::Valid;
    };
    (*record, *chain) = (Some(image), rest);
    verdict
}

/// Also gives the image's records.
#[inline(always)]
unsafe fn check<P: Pass>(
    call: Call,
    info: &vk::ImageCreateInfo,
    has_allocator: bool,
) -> Option<(Verdict, Image, Option<ImageChain>)> {
    P::unless_rare(!info.p_next.is_null() || info.sharing_mode != vk::SharingMode::EXCLUSIVE)?;
    // SAFETY: the hook's contract.
    let creation = unsafe { decode::image::request(&call.abilities, info, has_allocator) };
    let verdict = judge::<P>(call, &creation)?;
    let (mut image, chain) = Image::new(&creation.image);
    image.desc.traits = image.desc.traits.with(ImageTraits::INVALID, verdict != Verdict::Valid);
    Some((verdict, image, chain))
}

#[inline(always)]
fn judge<P: Pass>(call: Call, creation: &ImageCreation) -> Option<Verdict> {
    let (state, device, image) = (&call.state, &call.abilities, &creation.image);
    let needs_features = image.desc.flags.has(ImageFlags::DISJOINT) || image.desc.usage.has(Usage::HOST_TRANSFER);
    P::unless_rare(needs_features || image.desc.flags.has(ImageFlags::SPARSE_BINDING))?;
    let swapchain =
        (image.swapchain != 0).then(|| call.find(&state.swapchains, ObjectKind::Swapchain.of(image.swapchain)));
    let choice = creation.extras.as_ref().and_then(|extras| state.collections.choice(extras.buffer_collection?));
    let sparse_use = image.desc.flags.has(ImageFlags::SPARSE_BINDING).then(|| SparseUse {
        total: state.sparse.bytes(|_| true),
        ordinary: state.sparse.bytes(|usage| !device.limits.extended_sparse_usage.has_all(usage)),
    });
    let case = CreateImage {
        device,
        creation,
        swapchain: swapchain.as_ref().map(|(reference, record)| (*reference, record.as_deref())),
        sparse_use: sparse_use.unwrap_or_default(),
        external_format_unseen: image.external_format.is_some() && call.is_unseen(image.external_format),
        collection_choice: choice.as_ref(),
    };
    // Reported before the driver is asked anything, in case the question is what brings it down.
    let verdict = P::judge(call, &case, [])?;
    let limits = if P::IS_QUICK { Some(call.known_image_limits(creation)?) } else { call.image_limits(creation) };
    let support = ImageSupport {
        case: &case,
        limits: limits.as_ref(),
        features: needs_features.then(|| call.creation_features(creation)).flatten(),
        modifier_planes: creation
            .queried()
            .and_then(|queried| call.modifier_planes(&image.desc, queried.explicit_modifier?)),
        ask: &|changed| call.image_limits(changed),
    };
    Some(verdict.max(P::judge(call, &support, [])?))
}

pub unsafe extern "system" fn destroy_image(device: vk::Device, image: vk::Image, allocator: Callbacks) {
    let call = enter!(device, "vkDestroyImage");
    let blocked = call.blocks(|| {
        let found = call.state.image_traits(image.as_raw());
        let target = call.reference(ObjectKind::Image.of(image.as_raw()), &found);
        let object = found.object_ref();
        let (traits, is_plain) = found.live().unzip();
        let presentable = traits.is_some_and(|traits| traits.has(ImageTraits::PRESENTABLE));
        let case = DestroyCall {
            target,
            // SAFETY: the hook's contract.
            allocator: decode::allocator(unsafe { allocator.as_ref() }),
            made_with_allocator: traits.filter(|_| !presentable).map(|traits| traits.has(ImageTraits::HAS_ALLOCATOR)),
            presentable,
        };
        call.destroy(case, object, |image| match is_plain {
            Some(true) => call.state.images.remove_found(object),
            _ => call.state.remove_image(image),
        })
    });
    if !blocked {
        // SAFETY: the hook's contract.
        unsafe { next!(call, destroy_image(device, image, allocator)) }
    }
}
