//! Creating and destroying image views.

use ash::vk::{self, Handle};

use super::{Call, Needed, Record};
use crate::decode::{self, Given, Output};
use crate::model::{Allocator, Checked, Object, ObjectKind, View, ViewTraits};
use crate::rules::{CreateView, DestroyCall, ViewFormat, ViewTarget};
use crate::state::Found;

pub const NEEDED: Needed = Needed::Always;

/// Hooks vkCreateImageView.
pub fn create(
    call: &Call,
    create_info: Option<Given<vk::ImageViewCreateInfo>>,
    allocator: Allocator,
    view: Output<vk::ImageView>,
) -> impl Record {
    call.count(Checked::View);
    call.judge_create(create_info.is_some(), allocator, &view);
    let mut record =
        create_info.map_or_else(View::unjudged, |info| check(call, info, |case, objects| call.judge(case, objects)));
    record.traits = record.traits.with(ViewTraits::HAS_ALLOCATOR, allocator.is_given());
    move |returned| {
        if let Some(handle) = view.created(returned) {
            call.state.views.insert_at(handle, record, call.origin());
            call.trace(ObjectKind::View.of(handle), "creates");
        }
    }
}

/// Has `judge` say whether a view passes, and gives its record.
pub(super) fn check(
    call: &Call,
    info: Given<vk::ImageViewCreateInfo>,
    judge: impl FnOnce(&CreateView, [Object; 2]) -> bool,
) -> View {
    let (device, state) = (call.abilities(), &call.state);
    let request = &decode::view::request(device, info);
    let found = state.images.get(request.image);
    let image = call.reference(ObjectKind::Image.of(request.image), &found);
    let (conversion, conversion_record) =
        request.conversion.map(|handle| call.find(&state.conversions, ObjectKind::Conversion.of(handle))).unzip();
    let conversion_record = conversion_record.flatten();
    let mut case = CreateView { device, request, image, conversion, target: None };
    let mut view = View::unjudged();
    let chain;
    if let Found::Live(image_ref, record) = &found {
        chain = state.image_chain(request.image, record);
        let chain = chain.as_deref();
        view = View::resolve(request, *image_ref, &record.desc);
        view.conversion = conversion_record.as_ref().map_or(0, |conversion| conversion.identity());
        if !view.is(ViewTraits::USAGE_UNSURE)
            && let Some(features) = call.driver.view_features(request.format, &record.desc, chain)
        {
            (view.features, view.traits) = (features, view.traits.with(ViewTraits::FEATURES_KNOWN, true));
        }
        case.target = Some(ViewTarget {
            image: &record.desc,
            view: &view,
            view_formats: record.view_formats(chain),
            external_format: chain.map(|chain| chain.external_format).unwrap_or_default(),
            binding: call.binding(request.image, record, chain, request.range.aspects),
            conversion: conversion_record.as_ref(),
        });
    }
    let passes = judge(&case, [image.object, ObjectKind::Conversion.of(request.conversion.unwrap_or_default())]);
    if !passes || conversion.is_some() != conversion_record.is_some() {
        view.traits = view.traits.with(ViewTraits::UNJUDGED, true);
    } else if let Some(slices) = request.extras.as_ref().and_then(|extras| extras.slices)
        && let Found::Live(_, image) = &found
    {
        view.slice(slices, &image.desc);
    }
    if call.instance.settings.warns_of_compressed_formats {
        call.judge(&ViewFormat { device, format: request.format }, [image.object]);
    }
    view
}

/// Hooks vkDestroyImageView.
pub fn destroy(call: &Call, image_view: vk::ImageView, allocator: Allocator) {
    let found = call.state.views.get(image_view.as_raw());
    let (target, view) = (call.reference(ObjectKind::View.of(image_view.as_raw()), &found), found.object_ref());
    let made_with_allocator = found.live().map(|view| view.is(ViewTraits::HAS_ALLOCATOR));
    let case = DestroyCall { target, allocator, made_with_allocator, presentable: false };
    call.destroy(case, view, |view| call.state.views.remove_at(view, call.origin()));
}
