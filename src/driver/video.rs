//! What the driver's video hardware asks of images.

use std::cell::Cell;

use ash::vk;

use super::Device;
use super::chain::{QueryChain, RawStruct};
use super::enumerate;
use super::image_limits::query_info;
use crate::decode::flat_extent;
use crate::model::{ImageCreation, ImageLimits, Refusals, VideoProfile};
use crate::registry::video::ENCODER_CAPABILITIES;
use crate::registry::{EncodeCapabilities, Extension, ImageFlags, Usage, structs};

/// Several times the size of any codec's capabilities.
const CODEC_CAPABILITY_WORDS: usize = 256;

pub fn is_refusal(result: vk::Result) -> bool {
    let refusals =
        vk::Result::ERROR_VIDEO_PROFILE_CODEC_NOT_SUPPORTED_KHR..=vk::Result::ERROR_IMAGE_USAGE_NOT_SUPPORTED_KHR;
    refusals.contains(&result)
}

/// Video profiles as the driver reads them.
pub struct Profiles {
    infos: Vec<vk::VideoProfileInfoKHR<'static>>,
    /// What the chains of `infos` point into.
    _parts: Vec<Vec<RawStruct<4>>>,
}

impl Profiles {
    pub fn new(profiles: &[VideoProfile]) -> Self {
        let parts_of = |profile: &VideoProfile| {
            profile.parts.iter().map(|&(kind, members)| RawStruct::new(kind.0, members)).collect()
        };
        let mut parts: Vec<Vec<_>> = profiles.iter().map(parts_of).collect();
        let info = |(profile, parts): (&VideoProfile, &mut Vec<_>)| {
            let mut chain = QueryChain::new();
            parts.iter_mut().for_each(|part| chain.add_raw(part));
            vk::VideoProfileInfoKHR {
                p_next: chain.first(),
                video_codec_operation: vk::VideoCodecOperationFlagsKHR::from_raw(profile.operation.0),
                chroma_subsampling: vk::VideoChromaSubsamplingFlagsKHR::from_raw(profile.picture[0]),
                luma_bit_depth: vk::VideoComponentBitDepthFlagsKHR::from_raw(profile.picture[1]),
                chroma_bit_depth: vk::VideoComponentBitDepthFlagsKHR::from_raw(profile.picture[2]),
                ..Default::default()
            }
        };
        Self { infos: profiles.iter().zip(&mut parts).map(info).collect(), _parts: parts }
    }

    pub fn list(&self) -> Option<vk::VideoProfileListInfoKHR<'_>> {
        (!self.infos.is_empty()).then(|| vk::VideoProfileListInfoKHR::default().profiles(&self.infos))
    }
}

impl Device {
    /// `None` for a failure that says nothing about the image.
    pub(super) fn ask_video_limits(&self, creation: &ImageCreation, limits: &mut ImageLimits) -> Option<()> {
        if !self.abilities.has_extension(Extension::KHR_video_queue) {
            return Some(());
        }
        let profiles = Profiles::new(creation.video_profiles());
        if !self.lists_video_format(creation, &profiles)? {
            limits.refuse(Refusals::VIDEO_FORMAT);
        }
        if let ([profile], true) = (&profiles.infos[..], creation.image.desc.usage.has(Usage::VIDEO_ENCODE_MAPS)) {
            self.ask_encoder(profile, limits)?;
        }
        Some(())
    }

    fn lists_video_format(&self, creation: &ImageCreation, profiles: &Profiles) -> Option<bool> {
        let (image, mut list) = (&creation.image.desc, profiles.list());
        let asked = query_info(image);
        let mut chain = QueryChain::new();
        chain.add(list.as_mut());
        let info = vk::PhysicalDeviceVideoFormatInfoKHR {
            p_next: chain.first(),
            image_usage: asked.usage,
            ..Default::default()
        };
        let result = Cell::new(vk::Result::SUCCESS);
        let listed: Vec<vk::VideoFormatPropertiesKHR> = enumerate(|count, items| {
            // SAFETY: the extension is enabled, and `items` is null or has room for `count`.
            result.set(unsafe {
                self.physical.instance.next.vkGetPhysicalDeviceVideoFormatPropertiesKHR(
                    self.physical.handle,
                    &info,
                    count,
                    items,
                )
            });
        });
        let flags =
            vk::ImageCreateFlags::from_raw(image.flags.without(ImageFlags::VIDEO_PROFILE_INDEPENDENT_KHR).0 as u32);
        let fits = |listed: &vk::VideoFormatPropertiesKHR| {
            (listed.format, listed.image_type, listed.image_tiling) == (asked.format, asked.ty, asked.tiling)
                && listed.image_create_flags.contains(flags)
                && (listed.image_usage_flags.contains(asked.usage) || image.flags.has(ImageFlags::EXTENDED_USAGE))
        };
        match result.get() {
            vk::Result::SUCCESS => Some(listed.iter().any(fits)),
            result => (is_refusal(result) || result == vk::Result::ERROR_FORMAT_NOT_SUPPORTED).then_some(false),
        }
    }

    fn ask_encoder(&self, profile: &vk::VideoProfileInfoKHR, limits: &mut ImageLimits) -> Option<()> {
        let codec = ENCODER_CAPABILITIES.iter().find(|row| row.0 == profile.video_codec_operation.as_raw());
        let Some(&(_, codec_kind)) = codec else { return Some(()) };
        let mut codec = RawStruct::new(codec_kind, [0; CODEC_CAPABILITY_WORDS]);
        let mut encode = vk::VideoEncodeCapabilitiesKHR::default();
        let mut maps = structs::VideoEncodeQuantizationMapCapabilitiesKHR::default();
        let mut chain = QueryChain::new();
        chain.add_raw(&mut codec);
        chain.add(Some(&mut encode));
        chain.add(Some(&mut maps));
        let mut capabilities = vk::VideoCapabilitiesKHR { p_next: chain.first(), ..Default::default() };
        // SAFETY: the chain has the structs that an encode profile's query requires, each with room for its members.
        let result = unsafe {
            self.physical.instance.next.vkGetPhysicalDeviceVideoCapabilitiesKHR(
                self.physical.handle,
                profile,
                &mut capabilities,
            )
        };
        if result != vk::Result::SUCCESS {
            return is_refusal(result).then_some(());
        }
        limits.encode_capabilities = EncodeCapabilities(encode.flags.as_raw());
        limits.max_quantization_map = flat_extent(maps.max_quantization_map_extent);
        Some(())
    }
}
