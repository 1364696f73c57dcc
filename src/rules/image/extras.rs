//! Compression, alignment and tiling control, capture data, and Metal objects.

use crate::model::{Abilities, CompressionControl, ImageCreation, ImageDesc, ImageExtras};
use crate::registry::{Aspects, CompressionFlags, Feature, ImageFlags, Tiling, TilingControl};
use crate::rules::rules;

const CAPTURE_REPLAY: ImageFlags = ImageFlags::DESCRIPTOR_HEAP_CAPTURE_REPLAY_EXT;

pub fn is_one_mode(flags: CompressionFlags) -> bool {
    flags.0.count_ones() <= 1 && CompressionFlags::KNOWN.has_all(flags)
}

fn is_one_plane(aspects: Aspects) -> bool {
    aspects.0.is_power_of_two() && aspects.has(Aspects::PLANES)
}

rules! {
    /// With `may_be_newer`, a mode that the registry lacks may be a valid one.
    pub fn check_compression_alone(control: &CompressionControl, may_be_newer: bool) {
        because "Compression control picks one mode for the image, and with an explicit mode a rate for each plane." {
            rule ["VkImageCompressionControlEXT-flags-06747"] {
                means "Compression control names one mode.";
                when (!is_one_mode(control.flags)
                    && (CompressionFlags::KNOWN.has_all(control.flags) || !may_be_newer));
                let modes = control.flags;
                let one_mode = (modes & CompressionFlags::KNOWN).bits().next().unwrap_or(CompressionFlags::EMPTY);
                cause "the compression flags do not name exactly one mode";
                show "VkImageCompressionControlEXT::flags = {modes}";
                help "set VkImageCompressionControlEXT::flags = {one_mode}: the modes cannot be combined";
                fix "give one of the VK_IMAGE_COMPRESSION values: they cannot be combined";
            }
            rule ["VkImageCompressionControlEXT-flags-06748"] {
                means "Explicit compression comes with its rates.";
                when (control.flags.has(CompressionFlags::FIXED_RATE_EXPLICIT_EXT) && !control.has_rates);
                cause "explicit compression is asked for without rates";
                show "VkImageCompressionControlEXT::pFixedRateFlags = NULL";
                help "point pFixedRateFlags at a rate for each plane, or set VkImageCompressionControlEXT::flags = VK_IMAGE_COMPRESSION_FIXED_RATE_DEFAULT_EXT";
            }
        }
    }

    pub fn check(device: &Abilities, creation: &ImageCreation, extras: &ImageExtras) {
        let ImageDesc { format, tiling, flags, .. } = creation.image.desc;
        let planes = format.facts().map(|facts| facts.planes.len().max(1));
        let compression = extras.queried.compression.as_ref();
        let explicit_rates = compression.filter(|control| control.flags.has(CompressionFlags::FIXED_RATE_EXPLICIT_EXT));
        let explicit_modifier = extras.queried.explicit_modifier.is_some();
        let alignment = extras.alignment.unwrap_or(0);
        let control = extras.tiling_control.unwrap_or_default();
        let steers_tiling = control != TilingControl::DEFAULT_EXT && device.allows(control);

        because "Compression control picks one mode for the image, and with an explicit mode a rate for each plane." {
            rule ["VkImageCreateInfo-pNext-06743" => (true, "a rate for each plane"), "VkImageCreateInfo-pNext-06744" => (false, "one rate for a single plane")] {
                for (planar, what);
                means "Explicit compression gives {what}.";
                when (let (Some(control), Some(planes)) = (explicit_rates, planes) && (planes > 1) == planar && control.rates.count as usize != planes);
                let count = control.rates.count;
                cause "the number of compression rates is not that of the format's planes";
                show "compressionControlPlaneCount = {count}", "pCreateInfo->format = {format}";
                help "set compressionControlPlaneCount = {planes}";
                fix "make compressionControlPlaneCount the number of the format's planes, which is 1 for most";
            }
        }

        because "Only one struct can decide the layout, and only where the tiling leaves the driver a choice." {
            rule ["VkImageCreateInfo-pNext-06746"] {
                means "An image with an explicit modifier has no compression control.";
                when (explicit_modifier && compression.is_some());
                cause "the explicit modifier already fixes this image's compression";
                show "the chain holds VkImageDrmFormatModifierExplicitCreateInfoEXT and VkImageCompressionControlEXT";
                help "take VkImageCompressionControlEXT out of the chain";
            }
            rule ["VkImageCreateInfo-pNext-12480"] {
                means "An image with an explicit modifier has no tiling control.";
                when (explicit_modifier && extras.tiling_control.is_some());
                cause "the explicit modifier already fixes this image's tiling";
                show "the chain holds VkImageDrmFormatModifierExplicitCreateInfoEXT and VkImageTilingControlCreateInfoEXT";
                help "take VkImageTilingControlCreateInfoEXT out of the chain";
            }
            rule ["VkImageTilingControlCreateInfoEXT-tilingControl-parameter"] {
                is valid_value("VkImageTilingControlCreateInfoEXT::tilingControl", device, control)
            }
            rule ["VkImageTilingControlCreateInfoEXT-imageTiling-12481"] {
                is needs_feature("Tiling control", steers_tiling, device, Feature::ImageTilingControl)
            }
            rule ["VkImageTilingControlCreateInfoEXT-imageTiling-12479"] {
                means "A linear image has the default tiling control.";
                when (steers_tiling && tiling == Tiling::LINEAR);
                cause "a linear image has no tiling to control";
                show "pCreateInfo->tiling = {tiling}", "tilingControl = {control}";
                help "set tiling = VK_IMAGE_TILING_OPTIMAL, or take VkImageTilingControlCreateInfoEXT out of the chain";
            }
            rule ["VkImageAlignmentControlCreateInfoMESA-imageAlignmentControl-09657"] {
                is needs_feature("VkImageAlignmentControlCreateInfoMESA", extras.alignment.is_some(), device, Feature::ImageAlignmentControl)
            }
            rule ["VkImageCreateInfo-pNext-09653"] {
                means "An image with alignment control has optimal tiling.";
                when (extras.alignment.is_some() && tiling != Tiling::OPTIMAL && device.understands(tiling));
                cause "alignment control is for optimal tiling only";
                show "pCreateInfo->tiling = {tiling}";
                help "set tiling = VK_IMAGE_TILING_OPTIMAL, or take VkImageAlignmentControlCreateInfoMESA out of the chain";
            }
            rule ["VkImageCreateInfo-pNext-09654"] {
                means "An image for external memory has no alignment control.";
                when (extras.alignment.is_some() && creation.given.external_memory);
                cause "alignment control would change a layout that others rely on";
                show "the chain holds VkExternalMemoryImageCreateInfo and VkImageAlignmentControlCreateInfoMESA";
                help "take VkImageAlignmentControlCreateInfoMESA out of the chain";
            }
            rule ["VkImageAlignmentControlCreateInfoMESA-maximumRequestedAlignment-09655"] {
                means "A requested alignment is 0 or a power of two.";
                when (alignment.count_ones() > 1);
                cause "the requested alignment is not a power of two";
                show "maximumRequestedAlignment = {alignment}";
                help "set maximumRequestedAlignment = 0, or one bit of supportedImageAlignmentMask";
            }
            rule ["VkImageAlignmentControlCreateInfoMESA-maximumRequestedAlignment-09656"] {
                means "A requested alignment is one that the device supports.";
                when (alignment.is_power_of_two() && alignment & device.limits.image_alignments == 0);
                let supported = device.limits.image_alignments;
                cause "the device does not support the requested alignment";
                show "maximumRequestedAlignment = {alignment:#x}", "supportedImageAlignmentMask = {supported:#x}";
                help "set maximumRequestedAlignment = 0, or one bit of supportedImageAlignmentMask";
            }
        }

        because "Replaying puts an image back at its captured address, which the driver reserves only when told." {
            rule [
                "VkImageCreateInfo-pNext-08105" => (false, "VkOpaqueCaptureDescriptorDataCreateInfoEXT"),
                "VkImageCreateInfo-flags-11281" => (true, "VkOpaqueCaptureDataCreateInfoEXT"),
            ] {
                for (of_heap, structure);
                means "An image with data in a {structure} has the capture and replay flag.";
                when (!flags.has(CAPTURE_REPLAY) && if of_heap { extras.capture_data_size.is_some() } else { extras.has_descriptor_data });
                let with_flag = flags | CAPTURE_REPLAY;
                cause "this image replays captured data without the flag for it";
                show "pCreateInfo->flags = {flags}", "the chain holds a {structure}";
                help "set flags = {with_flag}";
                fix "add VK_IMAGE_CREATE_DESCRIPTOR_HEAP_CAPTURE_REPLAY_BIT_EXT to flags";
            }
            rule ["VkImageCreateInfo-pData-11286"] {
                means "Captured image data has the size that the device states.";
                when (flags.has(CAPTURE_REPLAY) && let (Some(size), Some(needed)) = (extras.capture_data_size, device.limits.capture_data_size) && size != needed);
                cause "the captured data is not of this device's size";
                show "pData->size = {size}", "imageCaptureReplayOpaqueDataSize = {needed}";
                help "set pData->size = {needed}, with the data from vkGetImageOpaqueCaptureDataEXT on the same driver";
                fix "pass all the data from vkGetImageOpaqueCaptureDataEXT on the same driver";
            }
        }

        because "On Metal, each plane of an image is one texture." {
            rule ["VkImageCreateInfo-pNext-06783"] {
                means "An image exports to Metal as a texture or an IOSurface.";
                when (let Some(exported) = extras.other_metal_export);
                cause "an image cannot be exported as this kind of Metal object";
                show "VkExportMetalObjectCreateInfoEXT::exportObjectType = {exported}";
                help "set exportObjectType = VK_EXPORT_METAL_OBJECT_TYPE_METAL_TEXTURE_BIT_EXT, or VK_EXPORT_METAL_OBJECT_TYPE_METAL_IOSURFACE_BIT_EXT";
            }
            rule ["VkImageCreateInfo-pNext-06784"] {
                means "An imported Metal texture stands for one plane.";
                when (let Some(plane) = extras.metal_planes.iter().find(|&&plane| !is_one_plane(plane)));
                cause "this imported Metal texture names no plane";
                show "VkImportMetalTextureInfoEXT::plane = {plane}";
                help "set plane = VK_IMAGE_ASPECT_PLANE_0_BIT, also for a format with one plane";
            }
            rule ["VkImageCreateInfo-pNext-06785" => (1, "one plane"), "VkImageCreateInfo-pNext-06786" => (2, "two planes")] {
                for (count, what);
                means "A Metal texture imported for a format with {what} stands for a plane that it has.";
                when (planes == Some(count)
                    && let Some(plane) = extras.metal_planes.iter().find(|&&plane| is_one_plane(plane) && plane.plane_index() >= Some(count)));
                cause "this imported Metal texture stands for a plane that the format lacks";
                show "VkImportMetalTextureInfoEXT::plane = {plane}", "pCreateInfo->format = {format}, with {what}";
                help "set plane = VK_IMAGE_ASPECT_PLANE_0_BIT, or another that the format has";
            }
        }
    }
}
