//! Creating and destroying image views.

use ash::vk::{self, Handle};

use super::Callbacks;
use crate::decode;
use crate::layer::commands::{Outcome, next};
use crate::layer::device::{Call, enter};
use crate::layer::pass::{Full, Pass, Quick};
use crate::model::{Binding, ImageTraits, ObjectKind, View, ViewTraits};
use crate::report::Verdict;
use crate::rules::{CreateView, DestroyCall, ViewFormat, ViewTarget};
use crate::state::Found;

pub unsafe extern "system" fn create_view(
    device: vk::Device,
    info: *const vk::ImageViewCreateInfo,
    allocator: Callbacks,
    output: *mut vk::ImageView,
) -> vk::Result {
    let call = enter!(device, "vkCreateImageView");
    let mut view = View::unjudged();
    // SAFETY: the hook's contract.
    unsafe {
        let blocked = call.blocks(|| {
            let verdict = call.judge_create(info, allocator, output, true);
            let Some(info) = info.as_ref() else { return verdict };
            verdict.max(check::<Quick>(call, info, &mut view).unwrap_or_else(|| check_fully(call, info, &mut view)))
        });
        if blocked {
            return Outcome::BLOCKED;
        }
        view.traits = view.traits.with(ViewTraits::HAS_ALLOCATOR, !allocator.is_null());
        call.record(next!(call, create_view(device, info, allocator, output)), output, |handle| {
            call.state.views.insert(handle, view);
            call.note_creation(ObjectKind::View.of(handle));
        })
    }
}

#[inline(never)]
unsafe fn check_fully(call: Call, info: &vk::ImageViewCreateInfo, view: &mut View) -> Verdict {
    *view = View::unjudged();
    // SAFETY: the hook's contract.
    unsafe { check::<Full>(call, info, view) }.unwrap_or_default()
}

/// Also leaves the view's record in `view`.
#[inline(always)]
unsafe fn check<P: Pass>(call: Call, info: &vk::ImageViewCreateInfo, view: &mut View) -> Option<Verdict> {
    P::unless_rare(!info.p_next.is_null())?;
    // SAFETY: the hook's contract.
    let request = &unsafe { decode::view::request(&call.abilities, info) };
    let state = &call.state;
    let (image, found) = P::find(&call, &state.images, ObjectKind::Image.of(request.image))?;
    let found_conversion =
        request.conversion.map(|handle| call.find(&state.conversions, ObjectKind::Conversion.of(handle)));
    let (conversion, conversion_record) =
        (found_conversion.map(|found| found.0), found_conversion.and_then(|found| found.1));
    let mut case = CreateView { device: &call.abilities, request, image, conversion, target: None };
    let chain;
    if let Found::Live(image_ref, record) = &found {
        let desc = &record.desc;
        P::unless_rare(desc.is(ImageTraits::HAS_CHAIN_RECORD))?;
        chain = if P::IS_QUICK { None } else { state.image_chain(request.image, record) };
        let chain = chain.as_deref();
        *view = View::resolve(request, *image_ref, desc);
        view.conversion = conversion_record.as_ref().map_or(0, |conversion| conversion.identity());
        if !view.is(ViewTraits::USAGE_UNSURE)
            && let Some(features) = call.view_features(request.format, desc, chain)
        {
            (view.features, view.traits) = (features, view.traits.with(ViewTraits::FEATURES_KNOWN, true));
        }
        let binding = match state.binding(record, chain, request.range.aspects) {
            // A newer extension may have another way to give an image memory.
            Binding::Unbound if call.abilities.is_newer_than_registry() || state.is_incomplete() => Binding::Backed,
            binding => binding,
        };
        case.target = Some(ViewTarget {
            image: desc,
            view,
            view_formats: record.view_formats(chain),
            external_format: chain.map(|chain| chain.external_format).unwrap_or_default(),
            binding,
            conversion: conversion_record.as_ref(),
        });
    }
    let conversion_object = ObjectKind::Conversion.of(request.conversion.unwrap_or_default());
    let mut verdict = P::judge(call, &case, [image.object, conversion_object])?;
    if verdict != Verdict::Valid || conversion.is_some() != conversion_record.is_some() {
        view.traits = view.traits.with(ViewTraits::UNJUDGED, true);
    }
    if call.instance.settings.warns_of_compressed_formats {
        let format = ViewFormat { device: &call.abilities, format: request.format };
        verdict = verdict.max(P::judge(call, &format, [image.object])?);
    }
    Some(verdict)
}

pub unsafe extern "system" fn destroy_view(device: vk::Device, view: vk::ImageView, allocator: Callbacks) {
    let call = enter!(device, "vkDestroyImageView");
    let blocked = call.blocks(|| {
        let found = call.state.view_traits(view.as_raw());
        let object = found.object_ref();
        let case = DestroyCall {
            target: call.reference(ObjectKind::View.of(view.as_raw()), &found),
            // SAFETY: the hook's contract.
            allocator: decode::allocator(unsafe { allocator.as_ref() }),
            made_with_allocator: found.live().map(|traits| traits.has(ViewTraits::HAS_ALLOCATOR)),
            presentable: false,
        };
        call.destroy(case, object, |_| call.state.views.remove_found(object))
    });
    if !blocked {
        // SAFETY: the hook's contract.
        unsafe { next!(call, destroy_view(device, view, allocator)) }
    }
}
