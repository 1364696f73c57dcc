//! Creating and destroying image views.

use ash::vk::{self, Handle};

use super::Callbacks;
use super::pass::{Full, Pass, Quick};
use crate::decode;
use crate::layer::call::{Call, enter};
use crate::layer::commands::{Outcome, next};
use crate::model::{Binding, ImageTraits, Object, ObjectKind, Reference, View, ViewTraits};
use crate::report::Verdict;
use crate::rules::{CreateView, DestroyCall, ViewFormat, ViewTarget, passes};
use crate::state::Found;

pub unsafe extern "system" fn create_view(
    device: vk::Device,
    info: *const vk::ImageViewCreateInfo,
    allocator: Callbacks,
    output: *mut vk::ImageView,
) -> vk::Result {
    let call = enter!(device, "vkCreateImageView");
    // SAFETY: the hook's contract.
    unsafe {
        let quick = call.quickly(|| {
            Quick::unless_rare(!passes(&call.create_call(info, allocator, output, true)))?;
            check::<Quick>(call, info.as_ref()?)
        });
        let Some((_, view)) = quick else { return create_fully(call, info, allocator, output) };
        let view = made_with(view, allocator);
        call.record(next!(call, create_view(device, info, allocator, output)), output, |handle| {
            call.state.views.insert(handle, view);
        })
    }
}

#[inline(never)]
unsafe fn create_fully(
    call: Call,
    info: *const vk::ImageViewCreateInfo,
    allocator: Callbacks,
    output: *mut vk::ImageView,
) -> vk::Result {
    let mut view = View::unjudged();
    // SAFETY: the hook's contract.
    unsafe {
        let blocked = call.blocks(|| {
            let verdict = call.judge(&call.create_call(info, allocator, output, true), []);
            let Some(checked) = info.as_ref().and_then(|info| check::<Full>(call, info)) else { return verdict };
            view = checked.1;
            verdict.max(checked.0)
        });
        if blocked {
            return Outcome::BLOCKED;
        }
        call.record(next!(call, create_view(call.handle, info, allocator, output)), output, |handle| {
            call.state.views.insert(handle, made_with(view, allocator));
            call.note_creation(ObjectKind::View.of(handle));
        })
    }
}

#[inline(always)]
fn made_with(view: View, allocator: Callbacks) -> View {
    View { traits: view.traits.with(ViewTraits::HAS_ALLOCATOR, !allocator.is_null()), ..view }
}

/// Also gives the view's record.
#[inline(always)]
unsafe fn check<P: Pass>(call: Call, info: &vk::ImageViewCreateInfo) -> Option<(Verdict, View)> {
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
    let (mut view, chain);
    if let Found::Live(image_ref, record) = &found {
        let desc = &record.desc;
        P::unless_rare(desc.is(ImageTraits::HAS_CHAIN_RECORD) || !record.view_formats(None).is_empty())?;
        chain = if P::IS_QUICK { None } else { state.image_chain(request.image, record) };
        let chain = chain.as_deref();
        view = View::resolve(request, *image_ref, desc);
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
            view: &view,
            view_formats: if P::IS_QUICK { &[] } else { record.view_formats(chain) },
            external_format: chain.map(|chain| chain.external_format).unwrap_or_default(),
            binding,
            conversion: conversion_record.as_ref(),
        });
    } else {
        view = View::unjudged();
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
    Some((verdict, view))
}

pub unsafe extern "system" fn destroy_view(device: vk::Device, view: vk::ImageView, allocator: Callbacks) {
    let call = enter!(device, "vkDestroyImageView");
    let object = ObjectKind::View.of(view.as_raw());
    // SAFETY: the hook's contract.
    unsafe {
        let is_gone = call.destroy_quickly(&call.state.views, object, |target, entry| {
            Some(destroy_call(target, Some(entry.traits()), allocator))
        });
        if is_gone || !blocks_destroying(call, object, allocator) {
            next!(call, destroy_view(device, view, allocator))
        }
    }
}

#[inline(never)]
unsafe fn blocks_destroying(call: Call, object: Object, allocator: Callbacks) -> bool {
    call.blocks(|| {
        let found = call.state.views.get(object.handle);
        let (target, place) = (call.reference(object, &found), found.object_ref());
        // SAFETY: the hook's contract.
        let case = unsafe { destroy_call(target, found.live().map(|view| view.traits), allocator) };
        call.destroy(case, place, |view| call.state.views.remove(view))
    })
}

#[inline(always)]
unsafe fn destroy_call(target: Reference, traits: Option<ViewTraits>, allocator: Callbacks) -> DestroyCall {
    DestroyCall {
        target,
        // SAFETY: the hook's contract.
        allocator: decode::allocator(unsafe { allocator.as_ref() }),
        made_with_allocator: traits.map(|traits| traits.has(ViewTraits::HAS_ALLOCATOR)),
        presentable: false,
    }
}
