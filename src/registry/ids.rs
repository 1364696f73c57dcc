//! What derives from a rule's id, and the ways in which people name a rule.

use super::retired::RETIRED;

use super::Pattern;

/// The id number that the Khronos layer gives the same VUID.
pub fn number(id: &str) -> u32 {
    xxhash_rust::xxh32::xxh32(id.as_bytes(), 8)
}

/// How the ids of the Khronos layer begin, besides VUIDs.
pub const KHRONOS_STARTS: [&str; 7] =
    ["UNASSIGNED-", "SYNC-", "BestPractices-", "WARNING-", "UNDEFINED-", "VALIDATION-", "GPU-"];

/// The five digits that end an explicit rule's id.
pub fn digits(id: &str) -> Option<&str> {
    id.rsplit('-').next().filter(|last| last.len() == 5 && last.bytes().all(|byte| byte.is_ascii_digit()))
}

/// One way in which a person names a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum IdPattern {
    /// With or without `VUID-`, in any letter case.
    Whole(String),
    Digits(String),
    Number(u32),
    /// Like a whole id, but in lower case and with a `*`.
    Wildcard(Pattern),
}

impl IdPattern {
    /// For text that cannot be parsed.
    pub const ADVICE: &str = "write a VUID, its five digits or an id number; * stands for any text";

    pub fn parse(text: &str) -> Option<Self> {
        let is_decimal = !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
        if text.contains('*') {
            Some(Self::Wildcard(Pattern(text.to_ascii_lowercase())))
        } else if is_decimal && text.len() <= 5 {
            // A spreadsheet drops the leading zeros.
            Some(Self::Digits(format!("{text:0>5}")))
        } else if let Some(hex) = text.strip_prefix("0x").or(text.strip_prefix("0X")) {
            u32::from_str_radix(hex, 16).ok().map(Self::Number)
        } else if let Some(number) = text.parse().ok().or(text.parse().ok().map(i32::cast_unsigned)) {
            Some(Self::Number(number))
        } else {
            let is_id = text.contains('-') && text.starts_with(|first: char| first.is_ascii_alphabetic());
            is_id.then(|| Self::Whole(text.to_owned()))
        }
    }

    /// Whether it names this very id.
    pub fn names(&self, id: &str) -> bool {
        match self {
            Self::Whole(whole) => {
                [Some(id), id.strip_prefix("VUID-")].iter().flatten().any(|id| id.eq_ignore_ascii_case(whole))
            }
            Self::Digits(wanted) => digits(id) == Some(wanted),
            Self::Number(wanted) => number(id) == *wanted,
            Self::Wildcard(pattern) => {
                let id = id.to_ascii_lowercase();
                [Some(&*id), id.strip_prefix("vuid-"), digits(&id)].iter().flatten().any(|id| pattern.matches(id))
            }
        }
    }

    /// A retired rule had an id under each of its commands, so the digits decide.
    fn names_retired(&self, old: &str) -> bool {
        match self {
            Self::Wildcard(_) => false,
            Self::Whole(whole) if digits(old).is_some() => digits(whole) == digits(old),
            _ => self.names(old),
        }
    }

    /// The row of [`RETIRED`] that it names.
    pub fn retired(&self) -> Option<(&'static str, &'static [&'static str])> {
        RETIRED.iter().copied().find(|(old, _)| self.names_retired(old))
    }

    /// Whether it names this rule, or one that this rule has replaced.
    pub fn matches(&self, id: &str) -> bool {
        let replaces = |own| RETIRED.iter().any(|(old, current)| current.contains(&own) && self.names_retired(old));
        self.names(id) || digits(id).is_some_and(replaces)
    }
}

/// The specification's page for each beginning of a VUID's struct or command. All others are on the resources page.
const PAGES: &[(&str, &str)] = &[
    ("RuntimeSpirv", "appendices/spirvenv"),
    ("VkDescriptorImageInfo", "chapters/descriptorsets"),
    ("VkWriteDescriptorSet", "chapters/descriptorsets"),
    ("VkAttachment", "chapters/renderpass"),
    ("vkCmdBeginRender", "chapters/renderpass"),
    ("VkImageMemoryBarrier", "chapters/synchronization"),
    ("VkHostImageLayoutTransitionInfo", "chapters/synchronization"),
    ("vkCmdPipelineBarrier", "chapters/synchronization"),
    ("vkCmdClear", "chapters/clears"),
    ("vkCmdCopy", "chapters/copies"),
    ("VkCopy", "chapters/copies"),
    ("vkCmdBlit", "chapters/copies"),
    ("VkBlit", "chapters/copies"),
    ("vkCmdResolve", "chapters/copies"),
    ("VkResolve", "chapters/copies"),
    ("VkImageCopy", "chapters/copies"),
    ("VkImageBlit", "chapters/copies"),
    ("VkImageResolve", "chapters/copies"),
    ("VkImageSubresourceLayers", "chapters/copies"),
    ("VkBufferImageCopy", "chapters/copies"),
    ("VkMemoryToImageCopy", "chapters/copies"),
    ("VkImageToMemoryCopy", "chapters/copies"),
    ("VkPresentInfoKHR", "chapters/VK_KHR_surface/wsi"),
    ("VkFramebuffer", "chapters/renderpass"),
    ("VkRender", "chapters/renderpass"),
    ("vkCmdDispatchGraph", "chapters/executiongraphs"),
    ("vkCmdDispatch", "chapters/dispatch"),
    ("vkCmdSubpassShading", "chapters/dispatch"),
    ("vkCmdDraw", "chapters/drawing"),
    ("vkCmdTraceRays", "chapters/raytracing"),
    ("vkEndCommandBuffer", "chapters/cmdbuffers"),
    ("vkCmdExecuteCommands", "chapters/cmdbuffers"),
    ("vkQueueSubmit", "chapters/cmdbuffers"),
    ("VkMemoryDedicatedAllocateInfo", "chapters/memory"),
    ("VkSwapchainCreateInfoKHR", "chapters/VK_KHR_surface/wsi"),
    ("vkFreeMemory", "chapters/memory"),
    ("vkDestroySwapchainKHR", "chapters/VK_KHR_surface/wsi"),
    ("vkDestroyDevice", "chapters/devsandqueues"),
    ("VkSamplerYcbcrConversion", "chapters/samplers"),
    ("vkCreateSamplerYcbcrConversion", "chapters/samplers"),
    ("vkDestroySamplerYcbcrConversion", "chapters/samplers"),
];

/// `None` for an id of our own.
pub fn spec_link(id: &str) -> Option<String> {
    let owner = id.strip_prefix("VUID-")?;
    let page = PAGES.iter().find(|(prefix, _)| owner.starts_with(prefix)).map_or("chapters/resources", |row| row.1);
    Some(format!("https://docs.vulkan.org/spec/latest/{page}.html#{id}"))
}

/// For any VUID, ours or not: the reference page of its command or struct.
pub fn reference_link(id: &str) -> Option<String> {
    let owner = id.strip_prefix("VUID-")?.split('-').next()?;
    Some(format!("https://docs.vulkan.org/refpages/latest/refpages/source/{owner}.html#{id}"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_number_matches_the_khronos_layer() {
        assert_eq!(super::number("VUID-VkBufferCreateInfo-size-00912"), 0x7c54_445e);
    }
}
