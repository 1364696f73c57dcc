//! View flags and the rarer chained structs: ASTC decoding, minimum LOD, slices, capture data and Metal export.

use crate::model::{Abilities, ImageDesc, Range, Slices, View, ViewExtras, ViewRequest, count};
use crate::registry::format::Compression;
use crate::registry::{Feature, Format, ImageType, ViewFlags, ViewType};
use crate::rules::rules;
use crate::rules::subresource_range::{overruns, start_help};

const DYNAMIC: ViewFlags = ViewFlags::FRAGMENT_DENSITY_MAP_DYNAMIC_EXT;
const DEFERRED: ViewFlags = ViewFlags::FRAGMENT_DENSITY_MAP_DEFERRED_EXT;
const CAPTURE_REPLAY: ViewFlags = ViewFlags::DESCRIPTOR_BUFFER_CAPTURE_REPLAY_EXT;
const DECODE_MODES: [Format; 3] = [Format::R16G16B16A16_SFLOAT, Format::R8G8B8A8_UNORM, Format::E5B9G9R9_UFLOAT_PACK32];

rules! {
    pub fn check_flags(device: &Abilities, flags: ViewFlags) {
        because "Each view flag changes when or how the driver reads the view, which it prepares for only if told." {
            rule [
                "VkImageViewCreateInfo-flags-02572" => (DYNAMIC, Feature::FragmentDensityMapDynamic),
                "VkImageViewCreateInfo-flags-03567" => (DEFERRED, Feature::FragmentDensityMapDeferred),
                "VkImageViewCreateInfo-flags-08106" => (CAPTURE_REPLAY, Feature::DescriptorBufferCaptureReplay),
            ] {
                for (flag, feature);
                means "{flag} needs {feature}.";
                when (flags.has(flag) && !device.has(feature));
                cause "{flag} needs a feature that is not enabled";
                show "pCreateInfo->flags = {flags}";
                help "enable {feature}, or drop the flag";
            }
            rule ["VkImageViewCreateInfo-flags-03568"] {
                means "A density map view is dynamic or deferred, not both.";
                when (flags.has_all(DYNAMIC | DEFERRED) && device.allows(DYNAMIC | DEFERRED));
                let one_of_the_two = flags.without(DEFERRED);
                cause "this density map view is both dynamic and deferred";
                show "pCreateInfo->flags = {flags}";
                help "set flags = {one_of_the_two}";
                fix "keep one of the two flags";
            }
        }
    }

    pub fn check_alone(device: &Abilities, request: &ViewRequest, extras: &ViewExtras) {
        let ViewRequest { flags, format, .. } = *request;
        let decode_mode = extras.astc_decode_mode;

        because "The decode mode sets the precision to which the hardware unpacks ASTC blocks, from a short list." {
            rule ["VkImageViewASTCDecodeModeEXT-decodeMode-parameter"] {
                is valid_value("VkImageViewASTCDecodeModeEXT::decodeMode", device, decode_mode.unwrap_or_default())
            }
            rule ["VkImageViewASTCDecodeModeEXT-decodeMode-02230"] {
                means "ASTC decodes to 16-bit floats, 8-bit UNORM or the shared exponent format.";
                when (let Some(mode) = decode_mode && device.allows(mode) && !DECODE_MODES.contains(&mode));
                cause "ASTC blocks cannot be decoded to this format";
                show "VkImageViewASTCDecodeModeEXT::decodeMode = {mode}";
                help "set decodeMode = VK_FORMAT_R16G16B16A16_SFLOAT, or VK_FORMAT_R8G8B8A8_UNORM for LDR data";
            }
            rule ["VkImageViewASTCDecodeModeEXT-decodeMode-02231"] {
                means "Decoding to the shared exponent format needs the decodeModeSharedExponent feature.";
                when (decode_mode == Some(Format::E5B9G9R9_UFLOAT_PACK32) && !device.has(Feature::DecodeModeSharedExponent));
                let feature = Feature::DecodeModeSharedExponent;
                cause "decoding to a shared exponent needs a feature that is not enabled";
                show "VkImageViewASTCDecodeModeEXT::decodeMode = VK_FORMAT_E5B9G9R9_UFLOAT_PACK32";
                help "set decodeMode = VK_FORMAT_R16G16B16A16_SFLOAT, or enable {feature}";
                fix "decode to VK_FORMAT_R16G16B16A16_SFLOAT, or enable decodeModeSharedExponent";
            }
            rule ["VkImageViewASTCDecodeModeEXT-decodeMode-02232"] {
                means "A view that decodes to 8-bit UNORM holds no HDR blocks.";
                unchecked "It depends on the texel data, which the device may write at any time.";
                fix "set decodeMode = VK_FORMAT_R16G16B16A16_SFLOAT for HDR data";
            }
            rule ["VkImageViewASTCDecodeModeEXT-format-04084"] {
                means "Only an ASTC view has a decode mode.";
                when (decode_mode.is_some() && device.allows(format)
                    && format.facts().is_some_and(|facts| !matches!(facts.compression, Compression::AstcLdr | Compression::AstcHdr)));
                cause "this view has an ASTC decode mode, but no ASTC format";
                show "pCreateInfo->format = {format}";
                help "take VkImageViewASTCDecodeModeEXT out of the chain";
            }
        }

        because "The driver acts on these structs only for a feature or flag that it has prepared for." {
            rule ["VkImageViewMinLodCreateInfoEXT-minLod-06455"] {
                means "A minimum LOD other than 0 needs the minLod feature.";
                when (let Some(lod) = extras.min_lod && lod != 0.0 && !device.has(Feature::MinLod));
                let feature = Feature::MinLod;
                cause "clamping a view's LOD needs a feature that is not enabled";
                show "VkImageViewMinLodCreateInfoEXT::minLod = {lod}";
                help "set minLod = 0, or enable {feature}";
                fix "leave minLod at 0, or enable the minLod feature";
            }
            rule ["VkImageViewSlicedCreateInfoEXT-None-07871"] {
                means "A sliced view needs the imageSlicedViewOf3D feature.";
                when (extras.slices.is_some() && !device.has(Feature::ImageSlicedViewOf3D));
                let feature = Feature::ImageSlicedViewOf3D;
                cause "sliced views need a feature that is not enabled";
                show "the chain holds a VkImageViewSlicedCreateInfoEXT";
                help "enable {feature}";
                fix "enable imageSlicedViewOf3D";
            }
            rule ["VkImageViewCreateInfo-pNext-08107"] {
                means "A view with captured descriptor data has the capture and replay flag.";
                when (extras.has_capture_data && !flags.has(CAPTURE_REPLAY));
                cause "this view replays captured descriptor data without the flag for it";
                show "pCreateInfo->flags = {flags}", "the chain holds a VkOpaqueCaptureDescriptorDataCreateInfoEXT";
                help "add VK_IMAGE_VIEW_CREATE_DESCRIPTOR_BUFFER_CAPTURE_REPLAY_BIT_EXT to flags";
            }
            rule ["VkImageViewCreateInfo-pNext-06787"] {
                means "A view exports to Metal only as a texture.";
                when (let Some(exported) = extras.other_metal_export);
                cause "a view cannot be exported as this kind of Metal object";
                show "VkExportMetalObjectCreateInfoEXT::exportObjectType = {exported}";
                help "set exportObjectType = VK_EXPORT_METAL_OBJECT_TYPE_METAL_TEXTURE_BIT_EXT";
            }
        }
    }

    pub fn check(extras: &ViewExtras, image: &ImageDesc, view: &View) {
        let Range { base_mip, mips, .. } = view.range;
        let last_mip = base_mip.saturating_add(mips.saturating_sub(1));

        because "The clamp counts from the image's first mip, and past the view's last there is nothing left to sample." {
            rule ["VkImageViewMinLodCreateInfoEXT-minLod-06456"] {
                means "The minimum LOD is at most the number of the view's last mip.";
                when (let Some(lod) = extras.min_lod && mips > 0 && base_mip < image.mip_levels && (lod.is_nan() || lod > last_mip as f32));
                cause "this view's minimum LOD lies beyond its last mip";
                show "VkImageViewMinLodCreateInfoEXT::minLod = {lod}", "the view covers mips {base_mip} to {last_mip}";
                help "set minLod = {last_mip}, or less";
                fix "keep minLod at or below baseMipLevel + levelCount - 1";
            }
        }
    }

    pub fn check_slices(device: &Abilities, slices: Slices, image: &ImageDesc, view: &View) {
        let (Slices { offset, count: slice_count }, image_type) = (slices, image.image_type);
        let View { view_type, range: Range { base_mip, mips, .. }, .. } = *view;
        let has_depth = image_type == ImageType::TYPE_3D && base_mip < image.mip_levels;
        let depth = image.mip_extent(base_mip).depth;

        because "A sliced view is a window on the depth of one mip of a 3D image." {
            rule ["VkImageViewSlicedCreateInfoEXT-image-07869"] {
                means "Only a 3D image can be sliced.";
                when (image_type != ImageType::TYPE_3D);
                cause "this view slices an image that is not 3D";
                show "the image's imageType = {image_type}";
                help "take VkImageViewSlicedCreateInfoEXT out of the chain";
            }
            rule ["VkImageViewSlicedCreateInfoEXT-viewType-07909"] {
                means "A sliced view is a 3D view.";
                when (image_type == ImageType::TYPE_3D && view_type != ViewType::TYPE_3D && device.understands(view_type));
                cause "only a 3D view can be sliced";
                show "pCreateInfo->viewType = {view_type}";
                help "set viewType = VK_IMAGE_VIEW_TYPE_3D, or take VkImageViewSlicedCreateInfoEXT out of the chain";
            }
            rule ["VkImageViewSlicedCreateInfoEXT-None-07870"] {
                means "A sliced view has one mip.";
                when (mips > 1);
                cause "this sliced view covers {mips} mips, whose depths differ";
                show "levelCount comes to {mips}";
                help "set levelCount = 1";
            }
            rule ["VkImageViewSlicedCreateInfoEXT-sliceOffset-07867"] {
                means "The first slice lies within the depth of the view's mip.";
                when (has_depth && offset >= depth);
                let (total, help) = (count(depth, "slice"), start_help("sliceOffset", depth));
                cause "this view starts at slice {offset}, but mip {base_mip} of the image has {total}";
                show "VkImageViewSlicedCreateInfoEXT::sliceOffset = {offset}";
                help "{help}";
                fix "keep sliceOffset below the depth of the mip";
            }
            rule ["VkImageViewSlicedCreateInfoEXT-sliceCount-07868"] {
                means "There is at least one slice, and the last lies within the depth of the view's mip.";
                when (slice_count == 0 || (has_depth && overruns(offset, slice_count, depth)));
                let (total, slices_left) = (count(depth, "slice"), depth.saturating_sub(offset).max(1));
                let fault = if slice_count == 0 { "covers none of" } else { "runs past" };
                cause "this view {fault} the {total} of mip {base_mip}";
                show "VkImageViewSlicedCreateInfoEXT::sliceOffset = {offset}, sliceCount = {slice_count}";
                help "set sliceCount = {slices_left}, or VK_REMAINING_3D_SLICES_EXT";
                fix "keep sliceOffset + sliceCount within the depth of the mip, or use VK_REMAINING_3D_SLICES_EXT";
            }
        }
    }
}
