//! Creating and destroying images.

use ash::vk::{self, Handle};

use super::Callbacks;
use crate::decode;
use crate::layer::call::{Call, enter};
use crate::layer::commands::{Outcome, next};
use crate::model::{
    Image, ImageChain, ImageCreation, ImageDesc, ImageLimits, ImageTraits, Object, ObjectKind, Reference, Refusals,
};
use crate::registry::{ImageFlags, Usage};
use crate::report::Verdict;
use crate::rules::{CreateImage, DestroyCall, ImageSize, ImageSupport, SparseUse, passes};
use crate::state::ImageEntry;

pub unsafe extern "system" fn create_image(
    device: vk::Device,
    info: *const vk::ImageCreateInfo,
    allocator: Callbacks,
    output: *mut vk::Image,
) -> vk::Result {
    let call = enter!(device, "vkCreateImage");
    // SAFETY: the hook's contract.
    unsafe {
        let quick = call.quickly(|| {
            let has_sound_pointers = passes(&call.create_call(info, allocator, output, true));
            check_quickly(
                call,
                decode::image::bare(info.as_ref().filter(|_| has_sound_pointers)?, !allocator.is_null())?,
            )
        });
        let Some(image) = quick else { return create_fully(call, info, allocator, output) };
        call.record(next!(call, create_image(device, info, allocator, output)), output, |handle| {
            call.state.images.insert(handle, image);
        })
    }
}

/// Passes a valid image of a kind that has passed before.
#[inline(always)]
fn check_quickly(call: Call, image: ImageDesc) -> Option<Image> {
    let limits = call.state.passed_kinds.known(image.bare_kind()?)?;
    passes(&ImageSize { device: &call.abilities, image: &image, limits: &limits }).then(|| Image::bare(image))
}

#[inline(never)]
unsafe fn create_fully(
    call: Call,
    info: *const vk::ImageCreateInfo,
    allocator: Callbacks,
    output: *mut vk::Image,
) -> vk::Result {
    let mut records = None;
    // SAFETY: the hook's contract.
    unsafe {
        let blocked = call.blocks(|| {
            let verdict = call.judge(&call.create_call(info, allocator, output, true), []);
            let Some(info) = info.as_ref() else { return verdict };
            let creation = decode::image::request(&call.abilities, info, !allocator.is_null());
            let (own_verdict, limits) = judge(call, &creation);
            let (mut image, chain) = Image::new(&creation.image);
            image.desc.traits = image.desc.traits.with(ImageTraits::INVALID, own_verdict != Verdict::Valid);
            records = Some((image, chain));
            if own_verdict == Verdict::Valid {
                decode::image::bare(info, false)
                    .zip(limits)
                    .inspect(|(image, limits)| note_passed(call, image, limits));
            }
            verdict.max(own_verdict)
        });
        if blocked {
            return Outcome::BLOCKED;
        }
        call.record(next!(call, create_image(call.handle, info, allocator, output)), output, |handle| {
            let Some((image, chain)) = records else { return call.state.mark_incomplete() };
            let drm_modifier = chain.as_ref().and_then(|_| call.chosen_modifier(handle, &image.desc));
            call.state.add_image(handle, image, chain.map(|chain| ImageChain { drm_modifier, ..chain }));
            call.note_creation(ObjectKind::Image.of(handle));
        })
    }
}

fn note_passed(call: Call, image: &ImageDesc, limits: &ImageLimits) {
    if let Some(kind) =
        image.bare_kind().filter(|_| ImageSize::suffices_for(image) && limits.refusals == Refusals::default())
    {
        call.state.passed_kinds.get(kind, || Some(*limits));
    }
}

/// Also gives the driver's limits for the image.
fn judge(call: Call, creation: &ImageCreation) -> (Verdict, Option<ImageLimits>) {
    let (state, device, image) = (&call.state, &call.abilities, &creation.image);
    let needs_features = image.desc.flags.has(ImageFlags::DISJOINT) || image.desc.usage.has(Usage::HOST_TRANSFER);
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
    let verdict = call.judge(&case, []);
    let limits = call.image_limits(creation);
    let support = ImageSupport {
        case: &case,
        limits: limits.as_ref(),
        features: needs_features.then(|| call.creation_features(creation)).flatten(),
        modifier_planes: creation
            .queried()
            .and_then(|queried| call.modifier_planes(&image.desc, queried.explicit_modifier?)),
        ask: &|changed| call.image_limits(changed),
    };
    (verdict.max(call.judge(&support, [])), limits)
}

pub unsafe extern "system" fn destroy_image(device: vk::Device, image: vk::Image, allocator: Callbacks) {
    let call = enter!(device, "vkDestroyImage");
    let object = ObjectKind::Image.of(image.as_raw());
    // SAFETY: the hook's contract.
    unsafe {
        let case = |target, entry: &ImageEntry| Some(destroy_call(target, Some(entry.plain_traits()?), allocator));
        if call.destroy_quickly(&call.state.images, object, case) || !blocks_destroying(call, object, allocator) {
            next!(call, destroy_image(device, image, allocator))
        }
    }
}

#[inline(never)]
unsafe fn blocks_destroying(call: Call, object: Object, allocator: Callbacks) -> bool {
    call.blocks(|| {
        let found = call.state.images.get(object.handle);
        let (target, place) = (call.reference(object, &found), found.object_ref());
        // SAFETY: the hook's contract.
        let case = unsafe { destroy_call(target, found.live().map(|image| image.desc.traits), allocator) };
        call.destroy(case, place, |image| call.state.remove_image(image))
    })
}

#[inline(always)]
unsafe fn destroy_call(target: Reference, traits: Option<ImageTraits>, allocator: Callbacks) -> DestroyCall {
    let presentable = traits.is_some_and(|traits| traits.has(ImageTraits::PRESENTABLE));
    DestroyCall {
        target,
        // SAFETY: the hook's contract.
        allocator: decode::allocator(unsafe { allocator.as_ref() }),
        made_with_allocator: traits.filter(|_| !presentable).map(|traits| traits.has(ImageTraits::HAS_ALLOCATOR)),
        presentable,
    }
}
