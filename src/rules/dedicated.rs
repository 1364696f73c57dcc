//! Allocating memory that is dedicated to an image.

use super::{Case, Sink, rules};
use crate::model::{ImageDesc, Memory, MemoryTraits};
use crate::registry::{HandleTypes, ImageFlags};

pub struct DedicatedAllocation<'a> {
    pub memory: &'a Memory,
    pub image: &'a ImageDesc,
    /// The size in the image's requirements, where the driver may be asked for it.
    pub needed: Option<u64>,
}

impl Case for DedicatedAllocation<'_> {
    fn check(&self, sink: &mut impl Sink) {
        check(sink, self);
    }
}

rules! {
    fn check(case: &DedicatedAllocation) {
        let (size, flags) = (case.memory.size, case.image.flags);
        let is_sized = !case.memory.is(MemoryTraits::SIZE_UNKNOWN) && !case.memory.imported.has(HandleTypes::PLATFORM_BUFFERS);

        because "Dedicated memory holds one whole image, as one piece." {
            rule ["VkMemoryDedicatedAllocateInfo-image-02964"] {
                means "Memory that is dedicated to an image is as large as the image requires, unless it is a buffer of the platform's.";
                when (is_sized && let Some(needed) = case.needed && size < needed);
                cause "the image needs {needed} bytes, but its dedicated memory has {size}";
                show "pAllocateInfo->allocationSize = {size}", "VkMemoryRequirements::size = {needed}";
                help "set allocationSize = {needed}: the size comes from the memory requirements, not from counting texels";
                fix "allocate the size from the image's memory requirements";
            }
            rule [
                "VkMemoryDedicatedAllocateInfo-image-01434" => (ImageFlags::SPARSE_BINDING, "sparse", "block by block"),
                "VkMemoryDedicatedAllocateInfo-image-01797" => (ImageFlags::DISJOINT, "disjoint", "plane by plane"),
            ] {
                for (flag, kind, how);
                means "Memory is not dedicated to a {kind} image.";
                when (flags.has(flag));
                cause "a {kind} image is bound {how}, so no memory can be dedicated to it";
                show "the image's flags = {flags}";
                help "take VkMemoryDedicatedAllocateInfo out of the chain";
            }
        }
    }
}
