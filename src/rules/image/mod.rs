//! The rules of `vkCreateImage`.

mod external;
mod extras;
mod flags;
mod format;
mod limits;
mod members;
mod modifier;
mod remedy;
mod shape;
mod sparse;
mod swapchain;
mod usage;
mod video;

pub(super) use external::check_unseen_format;
pub use limits::may_ask_driver;

use super::catalog::Rule;
use super::{Case, Sink, chain};
use crate::model::{Abilities, ImageCreation, ImageDesc, ImageLimits, ImageStructs, Reference, Swapchain};
use crate::registry::{Extension, FormatFeatures, HandleTypes, ImageFlags, SharingMode, Tiling, Usage};

/// The rules that need no answer from the driver.
#[derive(Clone, Copy)]
pub struct CreateImage<'a> {
    pub device: &'a Abilities,
    pub creation: &'a ImageCreation,
    /// Where the image is for a swapchain's memory.
    pub swapchain: Option<(Reference, Option<&'a Swapchain>)>,
    pub sparse_use: SparseUse,
    /// Its external format is none that the platform has told the application of.
    pub external_format_unseen: bool,
    /// What Fuchsia's allocator chose for its buffer collection.
    pub collection_choice: Option<&'a ImageDesc>,
}

/// At least how much sparse address space live images take.
#[derive(Clone, Copy, Default)]
pub struct SparseUse {
    pub total: u64,
    /// Of that, by images whose usage keeps them out of the extended address space.
    pub ordinary: u64,
}

/// The rules that compare an image with the driver's answers.
#[derive(Clone, Copy)]
pub struct ImageSupport<'a> {
    pub case: &'a CreateImage<'a>,
    pub limits: Option<&'a ImageLimits>,
    pub features: Option<FormatFeatures>,
    /// The number of planes of its explicit DRM format modifier.
    pub modifier_planes: Option<u32>,
    /// Asks the driver about a changed image, to find out why it refuses this one.
    pub ask: &'a dyn Fn(&ImageCreation) -> Option<ImageLimits>,
}

impl Case for CreateImage<'_> {
    fn structure(&self) -> &'static str {
        "VkImageCreateInfo"
    }

    fn context(&self) -> Option<String> {
        Some(format!("new image: {}", self.creation.image.desc))
    }

    #[inline(always)]
    fn check(&self, sink: &mut impl Sink) {
        let Self { device, creation, .. } = *self;
        let (image, given) = (&creation.image.desc, &creation.given);
        chain::check(sink, &creation.chain);
        members::check(sink, device, creation);
        shape::check_size(sink, image);
        shape::check_samples(sink, device, creation);
        usage::check(sink, device, image);
        if creation.sharing.mode == SharingMode::CONCURRENT {
            members::check_sharing(sink, device, &creation.sharing);
        }
        if !Usage::EVERYDAY.has_all(image.usage) {
            usage::check_special(sink, device, image);
        }
        if given.stencil_usage.is_some() || given.stencil_usage2.is_some() {
            usage::check_stencil_alone(sink, given.stencil_usage, given.stencil_usage2);
            usage::check_stencil(sink, device, creation);
        }
        if !ImageFlags::MUTABLE_FORMAT.has_all(image.flags) {
            flags::check(sink, device, creation);
        }
        if image.flags.has(ImageFlags::SPARSE) {
            sparse::check(sink, device, image, self.sparse_use);
        }
        if let Some(facts) = image.format.facts().filter(|_| device.allows(image.format)) {
            format::check(sink, device, image, facts);
            if let Some(count) = given.view_format_count {
                let formats = &creation.image.view_formats;
                format::check_list_alone(sink, formats, count, formats.iter().copied().find(|&f| !device.allows(f)));
                format::check_list(sink, device, &creation.image, count, facts);
            }
        }
        if image.handle_types != HandleTypes::EMPTY
            || creation.image.external_format.is_some()
            || creation.extras.is_some()
        {
            external::check(sink, self);
        }
        if self.external_format_unseen {
            check_unseen_format(sink, creation.image.external_format);
        }
        if image.tiling == Tiling::DRM_FORMAT_MODIFIER_EXT || creation.extras.is_some() {
            modifier::check(sink, device, creation);
        }
        if video::applies(creation) {
            video::check(sink, device, creation);
        }
        if let Some(extras) = &creation.extras {
            if let Some(control) = &extras.queried.compression {
                extras::check_compression_alone(sink, control, device.is_newer_than_registry());
            }
            extras::check(sink, device, creation, extras);
        }
        if let Some((reference, record)) = self.swapchain {
            swapchain::check(sink, creation, reference, record);
        }
        if device.has_extension(Extension::KHR_portability_subset) {
            flags::check_portability(sink, device, image);
        }
    }
}

impl Case for ImageSupport<'_> {
    fn context(&self) -> Option<String> {
        self.case.context()
    }

    #[inline(always)]
    fn check(&self, sink: &mut impl Sink) {
        let creation = self.case.creation;
        if let Some(features) = self.features {
            limits::check_features(sink, &creation.image.desc, features);
        }
        if let Some(limits) = self.limits {
            limits::check(sink, self, limits);
            limits::check_size(sink, self.case.device, &creation.image.desc, limits);
            if creation.extras.is_some() {
                modifier::check_support(sink, creation, limits, self.modifier_planes);
                video::check_support(sink, creation, limits);
            }
        }
    }
}

/// No device is known to a query, so this leaves out the rules on what is enabled.
impl Case for ImageStructs {
    fn check(&self, sink: &mut impl Sink) {
        usage::check_stencil_alone(sink, self.stencil_usage, self.stencil_usage2);
        format::check_list_alone(sink, &self.view_formats.items, self.view_formats.count, None);
        if let Some(control) = &self.compression {
            extras::check_compression_alone(sink, control, true);
        }
    }
}

pub(super) fn catalog(rules: &mut Vec<Rule>) {
    let topics = [
        external::catalog,
        extras::catalog,
        flags::catalog,
        format::catalog,
        limits::catalog,
        members::catalog,
        modifier::catalog,
        shape::catalog,
        sparse::catalog,
        swapchain::catalog,
        usage::catalog,
        video::catalog,
    ];
    topics.iter().for_each(|list| list(rules));
}
