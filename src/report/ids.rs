//! What derives from a rule's id.

/// The id number that the Khronos layer gives the same VUID.
pub fn number(id: &str) -> u32 {
    xxhash_rust::xxh32::xxh32(id.as_bytes(), 8)
}

/// The specification's page for each beginning of a VUID's struct or command. All others are on the resources page.
const PAGES: &[(&str, &str)] = &[
    ("RuntimeSpirv", "appendices/spirvenv"),
    ("VkDescriptorImageInfo", "chapters/descriptorsets"),
    ("VkWriteDescriptorSet", "chapters/descriptorsets"),
    ("VkFramebuffer", "chapters/renderpass"),
    ("VkRender", "chapters/renderpass"),
    ("vkCmdDispatchGraph", "chapters/executiongraphs"),
    ("vkCmdDispatch", "chapters/dispatch"),
    ("vkCmdSubpassShading", "chapters/dispatch"),
    ("vkCmdDraw", "chapters/drawing"),
    ("vkCmdTraceRays", "chapters/raytracing"),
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

#[cfg(test)]
mod tests {
    #[test]
    fn the_number_matches_the_khronos_layer() {
        assert_eq!(super::number("VUID-VkBufferCreateInfo-size-00912"), 0x7c54_445e);
    }
}
