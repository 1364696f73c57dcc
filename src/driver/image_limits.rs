//! The specification's image creation limits.

use ash::vk;

use super::Device;
use super::chain::QueryChain;
use super::video::Profiles;
use crate::decode;
use crate::model::{Extent, ImageCreation, ImageDesc, ImageLimits, ImageTraits, Platform, Refusals};
use crate::registry::{
    Extension, FormatFeatures, HandleTypes, HandleTypesNv, Needs, Samples, Tiling, Version, structs,
};
use crate::rules::may_ask_driver;

const EXTERNAL_QUERIES: Needs = Needs::core_or(Version::V1_1, &[Extension::KHR_external_memory_capabilities]);

/// One answer of the driver: `None` if it has no such images.
type Answer = Option<Supported>;

struct Supported {
    limits: vk::ImageFormatProperties,
    compatible_handle_types: u32,
}

/// `None` for a failure that says nothing about the image.
fn answer(result: vk::Result, supported: Supported) -> Option<Answer> {
    match result {
        vk::Result::SUCCESS => Some(Some(supported)),
        vk::Result::ERROR_FORMAT_NOT_SUPPORTED | vk::Result::ERROR_IMAGE_USAGE_NOT_SUPPORTED_KHR => Some(None),
        _ if super::video::is_refusal(result) => Some(None),
        _ => None,
    }
}

/// The members that every form of the query takes. Wide flags go in structs of their own.
pub(super) fn query_info(image: &ImageDesc) -> vk::PhysicalDeviceImageFormatInfo2<'static> {
    vk::PhysicalDeviceImageFormatInfo2::default()
        .format(vk::Format::from_raw(image.format.0))
        .ty(vk::ImageType::from_raw(image.image_type.0))
        .tiling(vk::ImageTiling::from_raw(image.tiling.0))
        .usage(vk::ImageUsageFlags::from_raw(image.usage.0 as u32))
        .flags(vk::ImageCreateFlags::from_raw(image.flags.0 as u32))
}

/// Of the `wanted` handle types, the most that go with any one of them.
fn largest_compatible_set(wanted: u32, compatible_with_each: impl Iterator<Item = u32>) -> u32 {
    compatible_with_each.map(|compatible| compatible & wanted).max_by_key(|set| set.count_ones()).unwrap_or(0)
}

impl Device {
    /// `None` where the driver may not be asked, or did not say.
    #[inline]
    pub fn image_limits(&self, creation: &ImageCreation) -> Option<ImageLimits> {
        if creation.image.external_format.platform == Platform::ANDROID {
            let (side, max_layers) = (self.abilities.limits.max_image_2d, self.abilities.limits.max_image_layers);
            let max_extent = Extent { width: side, height: side, depth: side };
            return Some(ImageLimits { max_extent, max_layers, samples: Samples::TYPE_1, ..ImageLimits::NONE });
        }
        may_ask_driver(&self.abilities, creation)
            .then(|| self.image_limits.get(creation.kind(), || self.ask_image_limits(creation)))?
    }

    /// The format features that an image will have whichever modifier it gets.
    pub fn creation_features(&self, creation: &ImageCreation) -> Option<FormatFeatures> {
        let image = &creation.image.desc;
        if image.is(ImageTraits::HAS_EXTERNAL_FORMAT) {
            return Some(self.formats.external(creation.image.external_format)?.features);
        }
        if image.tiling != Tiling::DRM_FORMAT_MODIFIER_EXT {
            return self.view_features(image.format, image, None).filter(|_| creation.chain.is_sound());
        }
        let offered = self.modifiers(image.format)?;
        let possible = offered.iter().filter(|offered| creation.modifiers().contains(&offered.modifier));
        possible.map(|modifier| modifier.features).reduce(|all, features| all & features)
    }

    #[cold]
    fn ask_image_limits(&self, creation: &ImageCreation) -> Option<ImageLimits> {
        let mut limits = ImageLimits::NONE;
        let wanted = creation.image.desc.handle_types;
        let handle_types: Vec<HandleTypes> = if wanted.is_empty() { vec![wanted] } else { wanted.bits().collect() };
        let mut modifiers: Vec<Option<u64>> = creation.modifiers().iter().copied().map(Some).collect();
        modifiers.resize(modifiers.len().max(1), None);
        for modifier in modifiers {
            let answers = handle_types.iter().map(|&handle_type| self.ask_one(creation, modifier, handle_type));
            let supported: Vec<Supported> = answers.collect::<Option<Vec<Answer>>>()?.into_iter().flatten().collect();
            let compatible = largest_compatible_set(wanted.0, supported.iter().map(|s| s.compatible_handle_types));
            match modifier {
                Some(modifier) if supported.is_empty() => {
                    limits.refused_modifier = modifier;
                    limits.refuse(Refusals::MODIFIER);
                }
                _ if !supported.is_empty() && compatible != wanted.0 => {
                    limits.compatible_handle_types = compatible;
                    limits.refuse(Refusals::HANDLE_TYPES);
                }
                _ if supported.len() < handle_types.len() => limits.refuse(Refusals::UNSUPPORTED),
                _ => {}
            }
            for Supported { limits: given, .. } in supported.iter().filter(|s| s.limits.max_mip_levels > 0) {
                limits.max_extent = limits.max_extent.min(decode::extent(given.max_extent));
                limits.max_mips = limits.max_mips.min(given.max_mip_levels);
                limits.max_layers = limits.max_layers.min(given.max_array_layers);
                limits.samples = limits.samples & Samples(given.sample_counts.as_raw());
            }
        }
        if let Some(wanted) = creation.queried().and_then(|queried| queried.handle_types_nv) {
            self.ask_handle_types_nv(&creation.image.desc, wanted, &mut limits)?;
        }
        if !creation.video_profiles().is_empty() {
            self.ask_video_limits(creation, &mut limits)?;
        }
        Some(limits)
    }

    fn ask_one(&self, creation: &ImageCreation, modifier: Option<u64>, handle_type: HandleTypes) -> Option<Answer> {
        let (image, next) = (&creation.image.desc, &self.physical.instance.next);
        if !handle_type.is_empty() && !self.abilities.meets(&EXTERNAL_QUERIES) {
            return None;
        }
        let Some(query) = self.physical.chainable(
            next.vkGetPhysicalDeviceImageFormatProperties2,
            next.vkGetPhysicalDeviceImageFormatProperties2KHR,
        ) else {
            if creation.extras.is_some() {
                return None;
            }
            let vk::PhysicalDeviceImageFormatInfo2 { format, ty, tiling, usage, flags, .. } = query_info(image);
            let mut limits = vk::ImageFormatProperties::default();
            // SAFETY: a Vulkan 1.0 query of values that the device may be given, with room for what it writes.
            let result = unsafe {
                self.physical.instance.next.vkGetPhysicalDeviceImageFormatProperties(
                    self.physical.handle,
                    format,
                    ty,
                    tiling,
                    usage,
                    flags,
                    &mut limits,
                )
            };
            return answer(result, Supported { limits, compatible_handle_types: 0 });
        };
        let mut external = vk::ExternalImageFormatProperties::default();
        let mut outputs = QueryChain::new();
        outputs.add((!handle_type.is_empty()).then_some(&mut external));
        let mut properties = vk::ImageFormatProperties2 { p_next: outputs.first(), ..Default::default() };
        let result = with_query_chain(creation, modifier, handle_type, |inputs| {
            let info = vk::PhysicalDeviceImageFormatInfo2 { p_next: inputs.first(), ..query_info(image) };
            // SAFETY: each chained struct mirrors one that the application has enabled, and lives through the call.
            unsafe { query(self.physical.handle, &info, &mut properties) }
        });
        let compatible_handle_types = external.external_memory_properties.compatible_handle_types.as_raw();
        answer(result, Supported { limits: properties.image_format_properties, compatible_handle_types })
    }

    fn ask_handle_types_nv(&self, image: &ImageDesc, wanted: HandleTypesNv, limits: &mut ImageLimits) -> Option<()> {
        if !self.abilities.has_extension(Extension::NV_external_memory_capabilities)
            || limits.refusals != Refusals::default()
        {
            return Some(());
        }
        let vk::PhysicalDeviceImageFormatInfo2 { format, ty, tiling, usage, flags, .. } = query_info(image);
        let ask = |handle_type: HandleTypesNv| {
            let (one, mut out) = (vk::ExternalMemoryHandleTypeFlagsNV::from_raw(handle_type.0), Default::default());
            // SAFETY: the extension is enabled, and there is room for what the query writes.
            let result = unsafe {
                self.physical.instance.next.vkGetPhysicalDeviceExternalImageFormatPropertiesNV(
                    self.physical.handle,
                    format,
                    ty,
                    tiling,
                    usage,
                    flags,
                    one,
                    &mut out,
                )
            };
            let vk::ExternalImageFormatPropertiesNV {
                image_format_properties: limits,
                compatible_handle_types: types,
                ..
            } = out;
            answer(result, Supported { limits, compatible_handle_types: types.as_raw() })
        };
        let answers = wanted.bits().map(ask).collect::<Option<Vec<Answer>>>()?;
        let compatible = largest_compatible_set(wanted.0, answers.iter().flatten().map(|s| s.compatible_handle_types));
        if compatible != wanted.0 {
            limits.compatible_handle_types = compatible;
            limits.refuse(Refusals::HANDLE_TYPES_NV);
        }
        Some(())
    }
}

/// Makes a query's chain from the structs of `creation` that can change the answer.
fn with_query_chain<T>(
    creation: &ImageCreation,
    modifier: Option<u64>,
    handle_type: HandleTypes,
    query: impl FnOnce(&QueryChain) -> T,
) -> T {
    let (image, given, queried) = (&creation.image.desc, &creation.given, creation.queried());
    let formats: Vec<_> = creation.image.view_formats.iter().map(|format| vk::Format::from_raw(format.0)).collect();
    let mut list = (!formats.is_empty()).then(|| vk::ImageFormatListCreateInfo::default().view_formats(&formats));
    let mut flags2 =
        given.flags2.then(|| structs::ImageCreateFlags2CreateInfoKHR { flags: image.flags.0, ..Default::default() });
    let mut usage2 =
        given.usage2.then(|| structs::ImageUsageFlags2CreateInfoKHR { usage: image.usage.0, ..Default::default() });
    let stencil_usage = image.stencil_usage.0;
    let mut stencil2 =
        given.stencil_usage2.map(|_| structs::ImageStencilUsage2CreateInfoKHR { stencil_usage, ..Default::default() });
    let mut stencil = (given.stencil_usage.filter(|_| stencil2.is_none())).map(|_| {
        vk::ImageStencilUsageCreateInfo::default().stencil_usage(vk::ImageUsageFlags::from_raw(stencil_usage as u32))
    });
    let mut external = (!handle_type.is_empty()).then(|| {
        vk::PhysicalDeviceExternalImageFormatInfo::default()
            .handle_type(vk::ExternalMemoryHandleTypeFlags::from_raw(handle_type.0))
    });
    let mut modifier = modifier.map(|modifier| {
        vk::PhysicalDeviceImageDrmFormatModifierInfoEXT::default()
            .drm_format_modifier(modifier)
            .sharing_mode(vk::SharingMode::from_raw(creation.sharing.mode.0))
            .queue_family_indices(&creation.sharing.families.items)
    });
    let control = queried.and_then(|queried| queried.compression.as_ref());
    let rates = control.iter().flat_map(|control| &control.rates.items);
    let mut rates: Vec<_> = rates.map(|&rate| vk::ImageCompressionFixedRateFlagsEXT::from_raw(rate)).collect();
    let mut compression = control.map(|control| {
        let flags = vk::ImageCompressionFlagsEXT::from_raw(control.flags.0);
        vk::ImageCompressionControlEXT::default().flags(flags).fixed_rate_flags(&mut rates)
    });
    let mut flow_nv = (queried.and_then(|queried| queried.optical_flow_nv))
        .map(|usage| vk::OpticalFlowImageFormatInfoNV::default().usage(vk::OpticalFlowUsageFlagsNV::from_raw(usage)));
    let mut flow_arm = (queried.and_then(|queried| queried.optical_flow_arm))
        .map(|usage| structs::DataGraphOpticalFlowImageFormatInfoARM { usage, ..Default::default() });
    let profiles = Profiles::new(creation.video_profiles());
    let mut video = profiles.list();
    let mut chain = QueryChain::new();
    chain.add(list.as_mut());
    chain.add(flags2.as_mut());
    chain.add(usage2.as_mut());
    chain.add(stencil.as_mut());
    chain.add(stencil2.as_mut());
    chain.add(external.as_mut());
    chain.add(modifier.as_mut());
    chain.add(compression.as_mut());
    chain.add(flow_nv.as_mut());
    chain.add(flow_arm.as_mut());
    chain.add(video.as_mut());
    query(&chain)
}
