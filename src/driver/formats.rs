//! Format features.

use std::ffi::c_void;
use std::sync::Arc;

use ash::vk::{self, Handle};

use super::Device;
use super::{Physical, enumerate};
use crate::model::{Conversion, ExternalFormat, ImageChain, ImageDesc, ImageTraits, Platform};
use crate::registry::format::FormatFacts;
use crate::registry::{Extension, Feature, Format, FormatFeatures, Needs, Tiling, Version};
use crate::state::{Modifier, TilingFeatures};

const WIDE_FEATURES: Needs = Needs::core_or(Version::V1_3, &[Extension::KHR_format_feature_flags2]);

impl Physical {
    /// Returns whether the query could be made.
    ///
    /// # Safety
    /// `chained` is a struct that the device supports in `VkFormatProperties2`.
    unsafe fn format_properties(&self, format: Format, chained: *mut c_void) -> bool {
        let Some(query) = self.chainable(
            self.instance.next.vkGetPhysicalDeviceFormatProperties2,
            self.instance.next.vkGetPhysicalDeviceFormatProperties2KHR,
        ) else {
            return false;
        };
        let mut head = vk::FormatProperties2 { p_next: chained, ..Default::default() };
        // SAFETY: this function's contract.
        unsafe { query(self.handle, vk::Format::from_raw(format.0), &mut head) };
        true
    }
}

impl Device {
    /// The features of `format` when it is laid out like `image`; `None` where we cannot know.
    #[inline]
    pub fn view_features(
        &self,
        format: Format,
        image: &ImageDesc,
        chain: Option<&ImageChain>,
    ) -> Option<FormatFeatures> {
        if image.is(ImageTraits::HAS_EXTERNAL_FORMAT) {
            return Some(self.formats.external(chain?.external_format)?.features);
        }
        match image.tiling {
            _ if image.is(ImageTraits::FROM_BUFFER_COLLECTION) => None,
            Tiling::OPTIMAL => Some(self.tiling_features(format)?.optimal),
            Tiling::LINEAR => Some(self.tiling_features(format)?.linear),
            _ => {
                let chosen = chain?.drm_modifier?;
                Some(
                    self.modifiers(format)?
                        .iter()
                        .find(|m| m.modifier == chosen)
                        .map_or_else(Default::default, |m| m.features),
                )
            }
        }
    }

    /// What a colour attachment has to be, to be resolved into an Android external format.
    pub fn color_format_for(&self, external_format: u64) -> Option<Format> {
        let format = ExternalFormat { platform: Platform::ANDROID, value: external_format };
        format.is_some().then(|| self.formats.external(format)?.color_format)?
    }

    /// The features of a conversion's format with any tiling.
    pub fn potential_features(&self, conversion: &Conversion) -> Option<FormatFeatures> {
        if conversion.external_format.is_some() {
            return Some(self.formats.external(conversion.external_format)?.features);
        }
        let TilingFeatures { linear, optimal } = self.tiling_features(conversion.format)?;
        let modifiers = self.modifiers(conversion.format).unwrap_or_default();
        Some(modifiers.iter().fold(linear | optimal, |all, modifier| all | modifier.features))
    }

    #[inline]
    pub fn tiling_features(&self, format: Format) -> Option<TilingFeatures> {
        self.abilities.allows(format).then(|| self.formats.tilings(format, || self.ask_tiling_features(format)))?
    }

    #[cold]
    fn ask_tiling_features(&self, format: Format) -> TilingFeatures {
        let physical = &self.physical;
        let mut wide = vk::FormatProperties3::default();
        // SAFETY: `may_query` says that the device supports the struct.
        if physical.may_query(&WIDE_FEATURES) && unsafe { physical.format_properties(format, (&raw mut wide).cast()) } {
            let [linear, optimal] =
                [wide.linear_tiling_features, wide.optimal_tiling_features].map(|f| FormatFeatures(f.as_raw()));
            return TilingFeatures { linear, optimal };
        }
        let mut narrow = vk::FormatProperties::default();
        // SAFETY: a Vulkan 1.0 query with room for what it writes.
        unsafe {
            self.physical.instance.next.vkGetPhysicalDeviceFormatProperties(
                physical.handle,
                vk::Format::from_raw(format.0),
                &mut narrow,
            )
        };
        let [linear, optimal] =
            [narrow.linear_tiling_features, narrow.optimal_tiling_features].map(|f| self.widen(format, f));
        TilingFeatures { linear, optimal }
    }

    /// Adds the bits that do not fit in 32 and that the format may have.
    pub fn widen(&self, format: Format, narrow: vk::FormatFeatureFlags) -> FormatFeatures {
        let features = FormatFeatures(narrow.as_raw().into());
        let unseen = self.physical.supports(&WIDE_FEATURES);
        let storage = |feature| features.has(FormatFeatures::STORAGE_IMAGE) && (unseen || self.abilities.has(feature));
        let compares = features.has(FormatFeatures::SAMPLED_IMAGE)
            && (unseen || format.facts().is_some_and(FormatFacts::is_depth_or_stencil));
        let implied = [
            (storage(Feature::ShaderStorageImageReadWithoutFormat), FormatFeatures::STORAGE_READ_WITHOUT_FORMAT),
            (storage(Feature::ShaderStorageImageWriteWithoutFormat), FormatFeatures::STORAGE_WRITE_WITHOUT_FORMAT),
            (compares, FormatFeatures::SAMPLED_IMAGE_DEPTH_COMPARISON),
        ];
        implied.iter().filter(|row| row.0).fold(features, |all, row| all | row.1)
    }

    /// The DRM format modifiers that the device has for a format.
    pub fn modifiers(&self, format: Format) -> Option<Arc<[Modifier]>> {
        let askable = self.abilities.has_extension(Extension::EXT_image_drm_format_modifier)
            && self.abilities.understands(format);
        askable.then(|| self.formats.modifiers(format, || self.ask_modifiers(format)))
    }

    fn ask_modifiers(&self, format: Format) -> Arc<[Modifier]> {
        macro_rules! ask {
            ($list:ident, $features:expr) => {
                enumerate(|count, items| {
                    let mut list = vk::$list {
                        drm_format_modifier_count: *count,
                        p_drm_format_modifier_properties: items,
                        ..Default::default()
                    };
                    // SAFETY: the extension that adds the list is enabled, and `items` is null or has room for `count`.
                    unsafe { self.physical.format_properties(format, (&raw mut list).cast()) };
                    *count = list.drm_format_modifier_count;
                })
                .iter()
                .map(|entry| Modifier {
                    modifier: entry.drm_format_modifier,
                    planes: entry.drm_format_modifier_plane_count,
                    features: $features(entry.drm_format_modifier_tiling_features),
                })
                .collect()
            };
        }
        if self.physical.may_query(&WIDE_FEATURES) {
            ask!(DrmFormatModifierPropertiesList2EXT, |wide: vk::FormatFeatureFlags2| FormatFeatures(wide.as_raw()))
        } else {
            ask!(DrmFormatModifierPropertiesListEXT, |narrow| self.widen(format, narrow))
        }
    }

    /// The modifier that the driver chose for an image that it has just created.
    pub fn chosen_modifier(&self, image: u64, desc: &ImageDesc) -> Option<u64> {
        if desc.tiling != Tiling::DRM_FORMAT_MODIFIER_EXT
            || !self.abilities.has_extension(Extension::EXT_image_drm_format_modifier)
        {
            return None;
        }
        let mut properties = vk::ImageDrmFormatModifierPropertiesEXT::default();
        // SAFETY: the extension is enabled, and the image is alive and has this tiling.
        let result = unsafe {
            self.next.vkGetImageDrmFormatModifierPropertiesEXT(self.handle, vk::Image::from_raw(image), &mut properties)
        };
        (result == vk::Result::SUCCESS).then_some(properties.drm_format_modifier)
    }
}
