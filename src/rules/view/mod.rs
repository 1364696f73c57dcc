//! The rules of `vkCreateImageView`.

mod aspect;
mod extras;
mod format;
mod members;
mod range;
mod sample_weight;
mod shape;
mod special_usage;
mod usage;
mod ycbcr;

use super::catalog::Rule;
use super::{Case, Sink, chain, sampler, subresource_range, swizzle};
use crate::model::{Abilities, Binding, Conversion, ExternalFormat, ImageDesc, Reference, View, ViewRequest};
use crate::registry::{Extension, Format};

pub struct CreateView<'a> {
    pub device: &'a Abilities,
    pub request: &'a ViewRequest,
    pub image: Reference,
    /// Where a `VkSamplerYcbcrConversionInfo` is chained.
    pub conversion: Option<Reference>,
    /// `None` unless the image is one that we have a record of.
    pub target: Option<ViewTarget<'a>>,
}

/// The image, and the view as it resolves against it.
pub struct ViewTarget<'a> {
    pub image: &'a ImageDesc,
    pub view: &'a View,
    pub view_formats: &'a [Format],
    pub external_format: ExternalFormat,
    pub binding: Binding,
    pub conversion: Option<&'a Conversion>,
}

impl Case for CreateView<'_> {
    fn structure(&self) -> &'static str {
        "VkImageViewCreateInfo"
    }

    fn context(&self) -> Option<String> {
        self.target.as_ref().map(|target| format!("new view: {}", target.view.describe(Some(target.image))))
    }

    #[inline(always)]
    fn check(&self, sink: &mut impl Sink) {
        let Self { device, request, .. } = *self;
        chain::check(sink, &request.chain);
        members::check(sink, self);
        sampler::check_conversion(sink, self.conversion);
        swizzle::check(sink, device, request.components);
        shape::check_alone(sink, device, request);
        subresource_range::check(sink, device, &request.range, "view", request.format, Some(request.view_type));
        if request.own_usage().is_some() {
            usage::check_own_alone(sink, device, request);
        }
        if !request.flags.is_empty() {
            extras::check_flags(sink, device, request.flags);
        }
        if let Some(extras) = &request.extras {
            extras::check_alone(sink, device, request, extras);
        }
        if let Some(target) = &self.target {
            self.check_against_image(sink, target);
        }
    }
}

impl CreateView<'_> {
    #[inline(always)]
    fn check_against_image(&self, sink: &mut impl Sink, target: &ViewTarget) {
        let Self { device, request, .. } = *self;
        let ViewTarget { image, view, .. } = *target;
        let is_special = special_usage::applies(image, view);
        members::check_binding(sink, target.binding);
        range::check(sink, &request.range, image, view);
        if shape::applies(image, view) && device.understands(request.view_type) {
            shape::check(sink, &request.range, image, view);
        }
        usage::check(sink, device, target, is_special);
        if request.own_usage().is_some() {
            usage::check_own(sink, device, image, view);
        }
        if is_special {
            special_usage::check(sink, device, request, image, view);
        }
        if target.external_format.is_some() {
            ycbcr::check_external(sink, self, target);
        } else if let Some(image_format) = image.format.facts() {
            aspect::check(sink, device, request.range.aspects, image_format);
            if let Some(view_format) = request.format.facts().filter(|_| device.allows(request.format)) {
                if format::applies(target, image_format) {
                    format::check(sink, device, target, image_format, view_format);
                }
                if view_format.needs_conversion || self.conversion.is_some() {
                    ycbcr::check(sink, self, target, view_format);
                }
                if device.has_extension(Extension::KHR_portability_subset) {
                    format::check_portability(sink, device, request, image_format, view_format);
                }
            }
        }
        if let Some(extras) = &request.extras {
            extras::check(sink, extras, image, view);
            if let Some(slices) = extras.slices {
                extras::check_slices(sink, device, slices, image, view);
            }
            if let Some(weight) = &extras.sample_weight {
                sample_weight::check(sink, device, request, weight, image, view);
            }
        }
    }
}

pub(super) fn catalog(rules: &mut Vec<Rule>) {
    let topics = [
        aspect::catalog,
        extras::catalog,
        format::catalog,
        members::catalog,
        range::catalog,
        sample_weight::catalog,
        shape::catalog,
        special_usage::catalog,
        usage::catalog,
        ycbcr::catalog,
    ];
    topics.iter().for_each(|list| list(rules));
}
