//! Handles, and what they turn out to stand for.

use std::fmt;

use ash::vk;
use bytemuck::{Pod, Zeroable};

use super::{AppText, Origin};

/// A whole word, as is [`HandleStatus`]: copying a byte with its padding just after writing it stalls the processor.
#[repr(u64)]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ObjectKind {
    Buffer,
    CommandBuffer,
    Conversion,
    DescriptorSet,
    Device,
    Fence,
    Framebuffer,
    Image,
    Memory,
    Pipeline,
    Queue,
    RenderPass,
    Sampler,
    Semaphore,
    Shader,
    Swapchain,
    View,
}

impl ObjectKind {
    /// In the order of the variants.
    const TABLE: &[(Self, vk::ObjectType, &str, &str)] = &[
        (Self::Buffer, vk::ObjectType::BUFFER, "buffer", "vkCreateBuffer"),
        (Self::CommandBuffer, vk::ObjectType::COMMAND_BUFFER, "command buffer", "vkAllocateCommandBuffers"),
        (Self::Conversion, vk::ObjectType::SAMPLER_YCBCR_CONVERSION, "conversion", "vkCreateSamplerYcbcrConversion"),
        (Self::DescriptorSet, vk::ObjectType::DESCRIPTOR_SET, "descriptor set", "vkAllocateDescriptorSets"),
        (Self::Device, vk::ObjectType::DEVICE, "device", "vkCreateDevice"),
        (Self::Fence, vk::ObjectType::FENCE, "fence", "vkCreateFence"),
        (Self::Framebuffer, vk::ObjectType::FRAMEBUFFER, "framebuffer", "vkCreateFramebuffer"),
        (Self::Image, vk::ObjectType::IMAGE, "image", "vkCreateImage"),
        (Self::Memory, vk::ObjectType::DEVICE_MEMORY, "memory", "vkAllocateMemory"),
        (Self::Pipeline, vk::ObjectType::PIPELINE, "pipeline", "vkCreateGraphicsPipelines"),
        (Self::Queue, vk::ObjectType::QUEUE, "queue", "vkGetDeviceQueue"),
        (Self::RenderPass, vk::ObjectType::RENDER_PASS, "render pass", "vkCreateRenderPass"),
        (Self::Sampler, vk::ObjectType::SAMPLER, "sampler", "vkCreateSampler"),
        (Self::Semaphore, vk::ObjectType::SEMAPHORE, "semaphore", "vkCreateSemaphore"),
        (Self::Shader, vk::ObjectType::SHADER_EXT, "shader", "vkCreateShadersEXT"),
        (Self::Swapchain, vk::ObjectType::SWAPCHAIN_KHR, "swapchain", "vkCreateSwapchainKHR"),
        (Self::View, vk::ObjectType::IMAGE_VIEW, "view", "vkCreateImageView"),
    ];

    pub fn from_vk(object_type: vk::ObjectType) -> Option<Self> {
        Self::TABLE.iter().find(|row| row.1 == object_type).map(|row| row.0)
    }

    pub fn to_vk(self) -> vk::ObjectType {
        Self::TABLE[self as usize].1
    }

    /// The command that makes such an object.
    pub fn maker(self) -> &'static str {
        Self::TABLE[self as usize].3
    }

    pub fn of(self, handle: u64) -> Object {
        Object { kind: self, handle }
    }
}

impl fmt::Display for ObjectKind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(Self::TABLE[*self as usize].2)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Object {
    pub kind: ObjectKind,
    pub handle: u64,
}

/// Names one object for as long as it lives. Unlike a handle, it does not pass to a later object.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, PartialOrd, Ord, Pod, Zeroable)]
pub struct ObjectRef(pub u64);

impl ObjectRef {
    pub const NONE: Self = Self(0);

    /// No two live objects of one kind have the same, and a later one may take it over.
    pub fn slot(self) -> u32 {
        self.0 as u32
    }

    /// Tells it from the other objects that have had its slot.
    pub fn generation(self) -> u32 {
        (self.0 >> 32) as u32
    }
}

#[repr(u64)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum HandleStatus {
    Live,
    /// Stands for several objects, or for one that we may not have seen made.
    Unjudged,
    Null,
    Destroyed,
    /// An image whose swapchain has been destroyed.
    WentWithSwapchain,
    /// Destroyed long ago, or never made.
    Unknown,
    /// Belongs to another device.
    Foreign,
}

/// A handle that a call passed.
#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub object: Object,
    pub status: HandleStatus,
}

impl Reference {
    #[inline]
    pub fn live(object: Object) -> Self {
        Self { object, status: HandleStatus::Live }
    }

    #[inline]
    pub fn is_null(self) -> bool {
        self.status == HandleStatus::Null
    }

    /// Not null, and no object of any device.
    #[inline]
    pub fn is_dangling(self) -> bool {
        matches!(self.status, HandleStatus::Destroyed | HandleStatus::WentWithSwapchain | HandleStatus::Unknown)
    }
}

impl fmt::Display for Reference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.is_null() { f.write_str("VK_NULL_HANDLE") } else { write!(f, "{:#x}", self.object.handle) }
    }
}

/// What is kept about an object only to word messages.
#[derive(Clone, Debug, Default)]
pub struct Notes {
    pub name: Option<AppText>,
    pub created: Origin,
    pub destroyed: Origin,
    /// The destroyed swapchain that it was an image of.
    pub went_with_swapchain: Option<ObjectRef>,
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_follows_the_variants() {
        for (position, row) in ObjectKind::TABLE.iter().enumerate() {
            assert_eq!(row.0 as usize, position);
        }
    }
}
