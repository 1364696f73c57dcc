//! From the C names in a help to numbers, chained structs and device options.

use VkLayer_viewfinder::registry::{FEATURE_SWITCHES, StructType};
use ash::vk;

use crate::support::{Builder, Chain, RawStruct};

/// Lines of the form `NAME = value, "C name", needs;`.
const CONSTANTS: &str = include_str!("../../../src/registry/generated/values.rs");

/// A number, or constants joined by `|`.
pub fn number(text: &str) -> Option<u64> {
    let literal = |text: &str| match text.strip_prefix("0x") {
        Some(digits) => u64::from_str_radix(digits, 16).ok(),
        None => text.parse().ok(),
    };
    let s_type = |kind: vk::StructureType| Some(kind.as_raw() as u64);
    let one = |name: &str| match name {
        "NULL" | "VK_FALSE" | "VK_NULL_HANDLE" | "VK_RESOLVE_MODE_NONE" => Some(0),
        "VK_SWAPCHAIN_CREATE_MUTABLE_FORMAT_BIT_KHR" => {
            Some(vk::SwapchainCreateFlagsKHR::MUTABLE_FORMAT.as_raw().into())
        }
        "VK_STRUCTURE_TYPE_BIND_IMAGE_MEMORY_INFO" => s_type(vk::StructureType::BIND_IMAGE_MEMORY_INFO),
        "VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO" => s_type(vk::StructureType::IMAGE_CREATE_INFO),
        "VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO" => s_type(vk::StructureType::IMAGE_VIEW_CREATE_INFO),
        "VK_STRUCTURE_TYPE_SAMPLER_YCBCR_CONVERSION_CREATE_INFO" => {
            s_type(vk::StructureType::SAMPLER_YCBCR_CONVERSION_CREATE_INFO)
        }
        "VK_QUEUE_FAMILY_IGNORED" => Some(vk::QUEUE_FAMILY_IGNORED.into()),
        _ if name.starts_with("VK_REMAINING_") => Some(u32::MAX.into()),
        _ if name.starts_with("VK_") => literal(CONSTANTS.split_once(&format!(", \"{name}\""))?.0.rsplit(' ').next()?),
        _ => literal(name),
    };
    text.split(" | ").try_fold(0, |all, name| Some(all | one(name)?))
}

/// The first member of a struct of flags. The bits in these tests fit 32.
pub fn first_word(item: &RawStruct) -> u64 {
    item.body().first_chunk().map_or(0, |&bytes| u32::from_ne_bytes(bytes).into())
}

pub fn is_named(item: &RawStruct, name: &str) -> bool {
    StructType(item.s_type()).to_string().starts_with(name)
}

/// Edits the structs whose name starts with `name`, of which there has to be one.
pub fn edit_struct(chain: &mut Chain, name: &str, edit: impl Fn(RawStruct) -> RawStruct) -> Option<()> {
    chain.items().iter().find(|item| is_named(item, name))?;
    let edited = |item: &RawStruct| if is_named(item, name) { edit(item.clone()) } else { item.clone() };
    *chain = chain.items().iter().map(edited).fold(Chain::new(), Chain::with);
    Some(())
}

pub fn remove_struct(chain: &mut Chain, name: &str) -> Option<()> {
    chain.items().iter().find(|item| is_named(item, name))?;
    *chain = chain.items().iter().filter(|item| !is_named(item, name)).cloned().fold(Chain::new(), Chain::with);
    Some(())
}

/// Members of chained structs, each with its struct and its place there in 32-bit words.
const CHAINED: &[(&str, &str, usize)] = &[
    ("VkImageCompressionControlEXT::flags", "VkImageCompressionControlEXT", 0),
    ("compressionControlPlaneCount", "VkImageCompressionControlEXT", 1),
    ("decodeMode", "VkImageViewASTCDecodeModeEXT", 0),
    ("dedicatedAllocation", "VkDedicatedAllocationImageCreateInfoNV", 0),
    ("deviceIndexCount", "VkBindImageMemoryDeviceGroupInfo", 0),
    ("drmFormatModifierCount", "VkImageDrmFormatModifierListCreateInfoEXT", 0),
    ("drmFormatModifierPlaneCount", "VkImageDrmFormatModifierExplicitCreateInfoEXT", 2),
    ("exportObjectType", "VkExportMetalObjectCreateInfoEXT", 0),
    ("filterCenter.x", "VkImageViewSampleWeightCreateInfoQCOM", 0),
    ("filterCenter.y", "VkImageViewSampleWeightCreateInfoQCOM", 1),
    ("filterSize.width", "VkImageViewSampleWeightCreateInfoQCOM", 2),
    ("filterSize.height", "VkImageViewSampleWeightCreateInfoQCOM", 3),
    ("handleTypes", "VkExternalMemoryImageCreateInfo", 0),
    ("maximumRequestedAlignment", "VkImageAlignmentControlCreateInfoMESA", 0),
    ("minLod", "VkImageViewMinLodCreateInfoEXT", 0),
    ("numPhases", "VkImageViewSampleWeightCreateInfoQCOM", 4),
    ("plane", "VkImportMetalTextureInfoEXT", 0),
    ("rasterizationSamples", "VkMultisampledRenderToSingleSampledInfoEXT", 1),
    ("sliceCount", "VkImageViewSlicedCreateInfoEXT", 1),
    ("sliceOffset", "VkImageViewSlicedCreateInfoEXT", 0),
    ("stencilUsage", "VkImageStencilUsage", 0),
];

pub fn set_chained(chain: &mut Chain, member: &str, value: u32) -> Option<()> {
    let &(_, name, place) = CHAINED.iter().find(|known| known.0 == member)?;
    let word = if member == "minLod" { (value as f32).to_bits() } else { value };
    // A larger count needs a larger array, whose pointer comes next.
    static ZEROES: [u64; 64] = [0; 64];
    let array = member.starts_with("drm").then(|| ZEROES.as_ptr().expose_provenance() as u64);
    edit_struct(chain, name, |item| {
        array.iter().fold(item.u32_at(place, word), |item, &at| item.u64_at(place / 2 + 1, at))
    })
}

/// Enables a version, an extension, or a feature with the first provider that `what` names.
pub fn enable(device: Builder, what: &str) -> Option<Builder> {
    let name = what.split(' ').next()?;
    if what == "Vulkan 1.0" {
        return Some(device);
    }
    if let Some(minor) = what.strip_prefix("Vulkan 1.") {
        let api_version = device.api_version.max(vk::make_api_version(0, 1, minor.parse().ok()?, 0));
        return Some(Builder { api_version, ..device }.script(|script| _ = script.version(1, 4)));
    }
    if name.starts_with("VK_") {
        return Some(device.extensions(&[name]));
    }
    let is_it = |feature: String| feature.split(' ').next() == Some(name);
    let &(s_type, place, feature) = FEATURE_SWITCHES.iter().find(|switch| is_it(switch.2.to_string()))?;
    let home = feature.to_string();
    let providers = what.split_once(" (from ").or(home.split_once(" (from ")).map_or("Vulkan 1.0", |parts| parts.1);
    enable(device.raw_feature(s_type, place), providers.trim_end_matches(')').split(" or ").next()?)
}
