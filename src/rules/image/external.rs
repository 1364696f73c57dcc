//! External memory, external formats and Fuchsia's buffer collections.

use super::CreateImage;
use super::shape::has_too_many_mips;
use crate::model::{Extent, ExternalFormat, ImageDesc, ImageTraits, Platform};
use crate::registry::{Feature, Format, HandleTypes, HandleTypesNv, ImageFlags, ImageType, Layout, Tiling, Usage};
use crate::rules::rules;

const ANDROID: Platform = Platform::ANDROID;
const QNX: Platform = Platform::QNX;
const ANDROID_BUFFER: HandleTypes = HandleTypes::ANDROID_HARDWARE_BUFFER_ANDROID;
const SCREEN_BUFFER: HandleTypes = HandleTypes::SCREEN_BUFFER_QNX;
const RESOLVING: Usage = Usage::of([Usage::INPUT_ATTACHMENT, Usage::COLOR_ATTACHMENT]);

/// Without what the application may choose for itself in a buffer collection's image.
fn fixed_by_collection(image: &ImageDesc) -> ImageDesc {
    let (usage, stencil_usage, traits) = (Usage::EMPTY, Usage::EMPTY, ImageTraits::default());
    ImageDesc { extent: Extent::default(), usage, stencil_usage, traits, handle_types: HandleTypes::EMPTY, ..*image }
}

rules! {
    pub fn check(case: &CreateImage) {
        let CreateImage { device, creation, .. } = *case;
        let image = &creation.image.desc;
        let ImageDesc { flags, usage, format, image_type, mip_levels, tiling, initial_layout, handle_types, .. } = *image;
        let external = creation.image.external_format;
        let nv_types = creation.queried().and_then(|queried| queried.handle_types_nv);

        because "Another process or API sees the same memory, and has to agree on its layout and contents." {
            rule ["VkExternalMemoryImageCreateInfoNV-handleTypes-parameter"] {
                is valid_value("VkExternalMemoryImageCreateInfoNV::handleTypes", device, nv_types.unwrap_or_default())
            }
            rule ["VkImageCreateInfo-pNext-00988"] {
                means "NVIDIA's external memory struct and the standard one are not chained together.";
                when (nv_types.is_some() && creation.given.external_memory);
                cause "this image states its external handle types twice";
                show "the chain holds VkExternalMemoryImageCreateInfo and VkExternalMemoryImageCreateInfoNV";
                help "take VkExternalMemoryImageCreateInfoNV out of the chain";
            }
            rule ["VkImageCreateInfo-pNext-01443"] {
                means "An image for external memory starts out undefined.";
                when ((!handle_types.is_empty() || nv_types.is_some_and(|types| types != HandleTypesNv::EMPTY))
                    && matches!(initial_layout, Layout::PREINITIALIZED | Layout::ZERO_INITIALIZED_EXT));
                cause "an image for external memory must start out undefined";
                show "pCreateInfo->initialLayout = {initial_layout}";
                help "set initialLayout = VK_IMAGE_LAYOUT_UNDEFINED: a barrier from VK_QUEUE_FAMILY_EXTERNAL brings in the contents";
            }
            rule ["VkImageCreateInfo-pNext-02393" => ANDROID_BUFFER, "VkImageCreateInfo-pNext-08951" => SCREEN_BUFFER] {
                for (handle_type);
                means "An image for {handle_type} is 2D.";
                when (handle_types.has(handle_type) && matches!(image_type, ImageType::TYPE_1D | ImageType::TYPE_3D));
                cause "the platform's buffers hold only 2D images";
                show "pCreateInfo->imageType = {image_type}", "handleTypes = {handle_types}";
                help "make the image VK_IMAGE_TYPE_2D";
            }
            rule ["VkImageCreateInfo-pNext-02394" => ANDROID_BUFFER, "VkImageCreateInfo-pNext-08952" => SCREEN_BUFFER] {
                for (handle_type);
                means "An image for {handle_type} has one mip or all of them.";
                when (handle_types.has(handle_type) && mip_levels > 1 && mip_levels != image.full_mip_count() && !has_too_many_mips(image));
                let full_chain = image.full_mip_count();
                cause "the platform's buffers hold one mip or a full chain";
                show "pCreateInfo->mipLevels = {mip_levels}", "handleTypes = {handle_types}";
                help "set mipLevels = {full_chain}, or 1";
                fix "give the image one mip or a full chain";
            }
            rule ["vkCreateImage-pNext-06389"] {
                means "An image for a buffer collection is the one that Sysmem chose, but for its extent and usage.";
                when (let Some(chosen) = case.collection_choice && fixed_by_collection(chosen) != fixed_by_collection(image));
                let (chosen_flags, chosen_tiling) = (chosen.flags, chosen.tiling);
                cause "this image differs from the one chosen for its buffer collection";
                show "asked for: {image}, {tiling}, flags = {flags}", "chosen: {chosen}, {chosen_tiling}, flags = {chosen_flags}";
                help "start from the imageCreateInfo that VkBufferCollectionPropertiesFUCHSIA::createInfoIndex names";
            }
        }

        because "Only the platform knows an external format, so Vulkan can do little more than sample it as it is." {
            rule ["VkImageCreateInfo-pNext-01974"] {
                means "An image with an Android external format has no format of its own.";
                when (external.platform == ANDROID && format != Format::UNDEFINED);
                cause "this image has both a format and an external format";
                show "pCreateInfo->format = {format}", "{external}";
                help "set format = VK_FORMAT_UNDEFINED";
            }
            rule ["VkImageCreateInfo-pNext-02396" => ANDROID, "VkImageCreateInfo-pNext-08953" => QNX] {
                for (platform);
                means "An image with a {platform} is not mutable.";
                when (external.platform == platform && flags.has(ImageFlags::MUTABLE_FORMAT));
                let other_flags = flags.without(ImageFlags::MUTABLE_FORMAT);
                cause "an image with an external format cannot be mutable";
                show "pCreateInfo->flags = {flags}", "{external}";
                help "set flags = {other_flags}";
                fix "take VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT out of flags";
            }
            rule [
                "VkImageCreateInfo-pNext-02397" => (ANDROID, Usage::of([Usage::SAMPLED, RESOLVING])),
                "VkImageCreateInfo-pNext-08954" => (QNX, Usage::SAMPLED),
            ] {
                for (platform, allowed);
                means "An image with a {platform} has no usage beyond {allowed}.";
                when (external.platform == platform && !allowed.has_all(usage));
                let (extra, allowed_usage) = (usage.without(allowed), (usage & allowed) | Usage::SAMPLED);
                cause "an image with an external format cannot have {extra:#}";
                show "pCreateInfo->usage = {usage}", "{external}";
                help "set usage = {allowed_usage}";
                fix "keep usage within {allowed}";
            }
            rule ["VkImageCreateInfo-pNext-09457"] {
                is needs_feature("Attachment usage with an Android external format", external.platform == ANDROID && usage.has(RESOLVING), device, Feature::ExternalFormatResolve)
            }
            rule ["VkImageCreateInfo-pNext-02398" => ANDROID, "VkImageCreateInfo-pNext-08955" => QNX] {
                for (platform);
                means "An image with a {platform} has optimal tiling.";
                when (external.platform == platform && tiling != Tiling::OPTIMAL && device.understands(tiling));
                cause "an image with an external format must have optimal tiling";
                show "pCreateInfo->tiling = {tiling}", "{external}";
                help "set tiling = VK_IMAGE_TILING_OPTIMAL";
            }
        }
    }

    /// For a format that the platform has not told the application of.
    pub fn check_unseen_format(external: ExternalFormat) {
        because "External format numbers are the driver's own, and may differ from one run to the next." {
            rule [
                "VkExternalFormatANDROID-externalFormat-01894" => (ANDROID, "vkGetAndroidHardwareBufferPropertiesANDROID"),
                "VkExternalFormatQNX-externalFormat-08956" => (QNX, "vkGetScreenBufferPropertiesQNX"),
            ] {
                for (platform, query);
                means "An external format is one that {query} has returned.";
                when (external.platform == platform);
                cause "no buffer has been seen to have this external format";
                show "{external}";
                help "take externalFormat from {query} for the buffer";
            }
        }
    }
}
