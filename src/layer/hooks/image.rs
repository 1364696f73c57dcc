//! Creating and destroying images.

use ash::vk::{self, Handle};

use super::Callbacks;
use crate::decode;
use crate::layer::commands::{Outcome, next};
use crate::layer::device::{Call, enter};
use crate::model::{ImageCreation, ImageTraits, ObjectKind};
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
    let mut creation = None;
    // SAFETY: the hook's contract.
    unsafe {
        let blocked = call.blocks(|| {
            let verdict = call.judge_create(info, allocator, output, true);
            let Some(info) = info.as_ref() else { return verdict };
            let creation = creation.insert(decode::image::request(&call.abilities, info, !allocator.is_null()));
            let own = check(call, creation);
            let traits = &mut creation.image.desc.traits;
            *traits = traits.with(ImageTraits::INVALID, own != Verdict::Valid);
            verdict.max(own)
        });
        if blocked {
            return Outcome::BLOCKED;
        }
        call.record(next!(call, create_image(device, info, allocator, output)), output, |handle| match &creation {
            Some(ImageCreation { image, .. }) => {
                call.state.add_image(handle, image, call.chosen_modifier(handle, &image.desc));
                call.note_creation(ObjectKind::Image.of(handle));
            }
            None => call.state.mark_incomplete(),
        })
    }
}

#[inline]
fn check(call: Call, creation: &ImageCreation) -> Verdict {
    let (state, device, image) = (&call.state, &call.abilities, &creation.image);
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
        external_format_unseen: call.is_unseen(image.external_format),
        collection_choice: choice.as_ref(),
    };
    // Reported before the driver is asked anything, in case the question is what brings it down.
    let verdict = call.judge(&case, []);
    let needs_features = image.desc.flags.has(ImageFlags::DISJOINT) || image.desc.usage.has(Usage::HOST_TRANSFER);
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
    verdict.max(call.judge(&support, []))
}

pub unsafe extern "system" fn destroy_image(device: vk::Device, image: vk::Image, allocator: Callbacks) {
    let call = enter!(device, "vkDestroyImage");
    let blocked = call.blocks(|| {
        let found = call.state.images.get(image.as_raw());
        let target = call.reference(ObjectKind::Image.of(image.as_raw()), &found);
        let object = found.object_ref();
        let traits = found.live().map(|image| image.desc.traits);
        let presentable = traits.is_some_and(|traits| traits.has(ImageTraits::PRESENTABLE));
        let case = DestroyCall {
            target,
            // SAFETY: the hook's contract.
            allocator: decode::allocator(unsafe { allocator.as_ref() }),
            made_with_allocator: traits.filter(|_| !presentable).map(|traits| traits.has(ImageTraits::HAS_ALLOCATOR)),
            presentable,
        };
        call.destroy(case, object, |image| call.state.remove_image(image))
    });
    if !blocked {
        // SAFETY: the hook's contract.
        unsafe { next!(call, destroy_image(device, image, allocator)) }
    }
}
