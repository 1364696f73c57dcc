//! A struct's `sType` and `pNext` chain.

use super::rules;
use crate::model::Chain;

/// The cause and the help for a chain that holds something it may not.
fn intruder(chain: &Chain) -> (String, String) {
    let head = chain.head.kind;
    match (chain.misplaced, chain.disabled) {
        _ if chain.endless => (
            format!("the chain loops, or holds more than {} structs", Chain::MAX_LENGTH),
            "set pNext = NULL in the last struct, and chain each struct once".into(),
        ),
        (Some(kind), _) => (
            format!("{kind} does not extend {head}"),
            format!("take {kind} out of the chain, or correct its sType if you meant another struct"),
        ),
        (_, Some(extender)) => (
            format!("{} is chained, but nothing that adds it is enabled", extender.kind),
            format!("enable {}, or take {} out of the chain", extender.needs, extender.kind),
        ),
        _ => Default::default(),
    }
}

rules! {
    pub fn check(chain: &Chain) {
        let (head, kind, kind_name) = (chain.head.kind, chain.kind, chain.head.kind_name);

        because "The driver and the layers know a struct only by its sType, and follow pNext until it is null." {
            rule ["VkImageViewCreateInfo-sType-sType" | "VkImageCreateInfo-sType-sType" | "VkBindImageMemoryInfo-sType-sType"
                | "VkSamplerYcbcrConversionCreateInfo-sType-sType"] {
                means "The struct's sType is its own.";
                when (kind != head);
                let number = kind.0;
                cause "this {head} has the wrong sType";
                show "sType = {number}, which marks {kind}";
                help "set sType = {kind_name}";
                fix "give sType the constant that is named after the struct";
            }
            rule ["VkImageViewCreateInfo-pNext-pNext" | "VkImageCreateInfo-pNext-pNext" | "VkBindImageMemoryInfo-pNext-pNext"
                | "VkSamplerYcbcrConversionCreateInfo-pNext-pNext"] {
                means "The chain ends, and holds only structs that extend this one and whose version or extension is enabled.";
                when (chain.endless || chain.misplaced.is_some() || chain.disabled.is_some());
                let (cause, help) = intruder(chain);
                cause "{cause}";
                show "in the pNext chain of {head}";
                help "{help}";
                fix "initialise every sType and pNext, and enable the version or extension that adds each struct";
            }
            rule ["VkImageViewCreateInfo-sType-unique" | "VkImageCreateInfo-sType-unique" | "VkBindImageMemoryInfo-sType-unique"
                | "VkSamplerYcbcrConversionCreateInfo-sType-unique"] {
                means "No struct type occurs twice in the chain, except the few that are made for it.";
                when (let Some(repeated) = chain.repeated && !chain.endless);
                cause "{repeated} is chained more than once";
                show "in the pNext chain of {head}";
                help "keep one {repeated} and take the others out";
                fix "keep one struct of each type and take the others out";
            }
        }

        because "A chained struct with another sType cannot be recognised, so it counts as one that does not belong." {
            rule [
                "VkImageViewASTCDecodeModeEXT-sType-sType" => "VkImageViewASTCDecodeModeEXT",
                "VkImageViewMinLodCreateInfoEXT-sType-sType" => "VkImageViewMinLodCreateInfoEXT",
                "VkImageViewSampleWeightCreateInfoQCOM-sType-sType" => "VkImageViewSampleWeightCreateInfoQCOM",
                "VkImageViewSlicedCreateInfoEXT-sType-sType" => "VkImageViewSlicedCreateInfoEXT",
                "VkImageViewUsage2CreateInfoKHR-sType-sType" => "VkImageViewUsage2CreateInfoKHR",
                "VkImageViewUsageCreateInfo-sType-sType" => "VkImageViewUsageCreateInfo",
                "VkSamplerYcbcrConversionInfo-sType-sType" => "VkSamplerYcbcrConversionInfo",
            ] {
                for (structure);
                means "A {structure} has its own sType.";
                through "VkImageViewCreateInfo-pNext-pNext";
            }
            rule [
                "VkDedicatedAllocationImageCreateInfoNV-sType-sType" => "VkDedicatedAllocationImageCreateInfoNV",
                "VkExternalFormatANDROID-sType-sType" => "VkExternalFormatANDROID",
                "VkExternalFormatQNX-sType-sType" => "VkExternalFormatQNX",
                "VkExternalMemoryImageCreateInfo-sType-sType" => "VkExternalMemoryImageCreateInfo",
                "VkExternalMemoryImageCreateInfoNV-sType-sType" => "VkExternalMemoryImageCreateInfoNV",
                "VkImageAlignmentControlCreateInfoMESA-sType-sType" => "VkImageAlignmentControlCreateInfoMESA",
                "VkImageCompressionControlEXT-sType-sType" => "VkImageCompressionControlEXT",
                "VkImageCreateFlags2CreateInfoKHR-sType-sType" => "VkImageCreateFlags2CreateInfoKHR",
                "VkImageDrmFormatModifierExplicitCreateInfoEXT-sType-sType" => "VkImageDrmFormatModifierExplicitCreateInfoEXT",
                "VkImageDrmFormatModifierListCreateInfoEXT-sType-sType" => "VkImageDrmFormatModifierListCreateInfoEXT",
                "VkImageFormatListCreateInfo-sType-sType" => "VkImageFormatListCreateInfo",
                "VkImageStencilUsage2CreateInfoKHR-sType-sType" => "VkImageStencilUsage2CreateInfoKHR",
                "VkImageStencilUsageCreateInfo-sType-sType" => "VkImageStencilUsageCreateInfo",
                "VkImageSwapchainCreateInfoKHR-sType-sType" => "VkImageSwapchainCreateInfoKHR",
                "VkImageTilingControlCreateInfoEXT-sType-sType" => "VkImageTilingControlCreateInfoEXT",
                "VkImageUsageFlags2CreateInfoKHR-sType-sType" => "VkImageUsageFlags2CreateInfoKHR",
            ] {
                for (structure);
                means "A {structure} has its own sType.";
                through "VkImageCreateInfo-pNext-pNext";
            }
            rule [
                "VkBindImageMemoryDeviceGroupInfo-sType-sType" => "VkBindImageMemoryDeviceGroupInfo",
                "VkBindImageMemorySwapchainInfoKHR-sType-sType" => "VkBindImageMemorySwapchainInfoKHR",
                "VkBindImagePlaneMemoryInfo-sType-sType" => "VkBindImagePlaneMemoryInfo",
            ] {
                for (structure);
                means "A {structure} has its own sType.";
                through "VkBindImageMemoryInfo-pNext-pNext";
            }
        }
    }
}
