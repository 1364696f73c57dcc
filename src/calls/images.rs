//! Creating and destroying images.

use ash::vk::{self, Handle};

use super::{Call, Needed, Record};
use crate::decode::{self, Given, Output};
use crate::model::{Allocator, Checked, Image, ImageChain, ImageCreation, ImageTraits, ObjectKind};
use crate::registry::{ImageFlags, Usage};
use crate::rules::{CreateImage, DestroyCall, ImageSupport, SparseUse};

pub const NEEDED: Needed = Needed::Always;

/// Hooks vkCreateImage.
pub fn create(
    call: &Call,
    create_info: Option<Given<vk::ImageCreateInfo>>,
    allocator: Allocator,
    image: Output<vk::Image>,
) -> impl Record {
    call.count(Checked::Image);
    call.judge_create(create_info.is_some(), allocator, &image);
    let records = create_info.map(|info| {
        let creation = decode::image::request(call.abilities(), info, allocator.is_given());
        let (mut record, chain) = Image::new(&creation.image);
        record.desc.traits = record.desc.traits.with(ImageTraits::INVALID, !check(call, &creation));
        (record, chain)
    });
    move |returned| {
        let Some(handle) = image.created(returned) else { return };
        let Some((record, chain)) = records else { return call.state.mark_incomplete() };
        let chain =
            chain.map(|chain| ImageChain { drm_modifier: call.driver.chosen_modifier(handle, &record.desc), ..chain });
        call.state.add_image(handle, record, chain, call.origin());
    }
}

/// Returns whether the image is valid.
pub(super) fn check(call: &Call, creation: &ImageCreation) -> bool {
    let (state, driver, device, image) = (&call.state, &call.driver, call.abilities(), &creation.image);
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
        external_format_unseen: call.is_unseen(image.external_format),
        collection_choice: choice.as_ref(),
    };
    let passes = call.judge(&case, []);
    // Before the driver is asked anything, in case the question is what brings it down.
    call.report();
    let limits = driver.image_limits(creation);
    let support = ImageSupport {
        case: &case,
        limits: limits.as_ref(),
        features: needs_features.then(|| driver.creation_features(creation)).flatten(),
        modifier_planes: creation
            .queried()
            .and_then(|queried| driver.modifier_planes(&image.desc, queried.explicit_modifier?)),
        ask: &|changed| driver.image_limits(changed),
    };
    call.judge(&support, []) && passes
}

/// Hooks vkDestroyImage.
pub fn destroy(call: &Call, image: vk::Image, allocator: Allocator) {
    let found = call.state.images.get(image.as_raw());
    let (target, image) = (call.reference(ObjectKind::Image.of(image.as_raw()), &found), found.object_ref());
    let traits = found.live().map(|image| image.desc.traits);
    let presentable = traits.is_some_and(|traits| traits.has(ImageTraits::PRESENTABLE));
    let made_with_allocator = traits.filter(|_| !presentable).map(|traits| traits.has(ImageTraits::HAS_ALLOCATOR));
    let case = DestroyCall { target, allocator, made_with_allocator, presentable };
    call.destroy(case, image, |image| call.state.remove_image(image, call.origin()));
}
