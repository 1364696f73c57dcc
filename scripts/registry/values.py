"""Enumerations and bitmasks: their values, C names, and what enables each."""

import os
import re

from spelling import needs
from vulkan_object import EnumField, Flag, VulkanObject

ENUMERATIONS = {
    "VkChromaLocation": "ChromaLocation",
    "VkColorSpaceKHR": "ColorSpace",
    "VkComponentSwizzle": "Swizzle",
    "VkDescriptorType": "DescriptorType",
    "VkFilter": "Filter",
    "VkFormat": "Format",
    "VkImageLayout": "Layout",
    "VkImageTiling": "Tiling",
    "VkImageTilingControlEXT": "TilingControl",
    "VkImageType": "ImageType",
    "VkImageViewType": "ViewType",
    "VkPresentModeKHR": "PresentMode",
    "VkSamplerYcbcrModelConversion": "YcbcrModel",
    "VkSamplerYcbcrRange": "YcbcrRange",
    "VkSharingMode": "SharingMode",
}
BITMASKS = {
    "VkBufferUsageFlagBits2": "BufferUsage",
    "VkExportMetalObjectTypeFlagBitsEXT": "MetalObjectTypes",
    "VkExternalMemoryHandleTypeFlagBits": "HandleTypes",
    "VkExternalMemoryHandleTypeFlagBitsNV": "HandleTypesNv",
    "VkFormatFeatureFlagBits2": "FormatFeatures",
    "VkImageAspectFlagBits": "Aspects",
    "VkImageCompressionFlagBitsEXT": "CompressionFlags",
    "VkImageCreateFlagBits": "ImageFlags",
    "VkImageUsageFlagBits": "Usage",
    "VkImageViewCreateFlagBits": "ViewFlags",
    "VkMemoryAllocateFlagBits": "AllocateFlags",
    "VkQueueFlagBits": "QueueFlags",
    "VkRenderingAttachmentFlagBitsKHR": "AttachmentFlags",
    "VkResolveModeFlagBits": "ResolveModes",
    "VkResolveImageFlagBitsKHR": "ResolveFlags",
    "VkSampleCountFlagBits": "Samples",
    "VkShaderStageFlagBits": "Stages",
    "VkSurfaceTransformFlagBitsKHR": "Transforms",
    "VkSwapchainCreateFlagBitsKHR": "SwapchainFlags",
    "VkVideoCodecOperationFlagBitsKHR": "Codecs",
    "VkVideoEncodeCapabilityFlagBitsKHR": "EncodeCapabilities",
}
# One 64-bit Rust type stands for both widths.
WIDENED = {"VkImageCreateFlagBits": "VkImageCreateFlagBits2KHR", "VkImageUsageFlagBits": "VkImageUsageFlagBits2KHR"}
# Messages use the older name of a bit where it has one, since that is what most programs spell.
OLDER_NAMES = {"VkBufferUsageFlagBits2": "VkBufferUsageFlagBits", "VkFormatFeatureFlagBits2": "VkFormatFeatureFlagBits"}


def rows(items: list[EnumField] | list[Flag], shown: dict[int, str]) -> list[str]:
    prefix = os.path.commonprefix([item.name for item in items]).rpartition("_")[0] + "_"
    lines = []
    for item in items:
        constant = re.sub(r"_BIT(?=_|$)", "", item.name.removeprefix(prefix)).upper()
        constant = f"TYPE_{constant}" if constant[0].isdigit() else constant
        value = hex(item.value) if isinstance(item, Flag) else item.value
        name = shown.get(item.value, item.name)
        # A value that is part of its type from the start is available wherever the type is.
        needed = needs(item.definingRequirements, item.extensions) if item.extending else needs([], [])
        lines.append(f'    {constant} = {value}, "{name}", {needed};')
    return lines


def single_bits(registry: VulkanObject, name: str) -> list[Flag]:
    return sorted((flag for flag in registry.bitmasks[name].flags if flag.bitpos is not None), key=lambda f: f.value)


def types(registry: VulkanObject) -> list[str]:
    lines = ["use crate::registry::{Extension, Needs, Version, bitmask, enumeration};"]
    for name, rust in ENUMERATIONS.items():
        original = sorted(field.value for field in registry.enums[name].fields if not field.extending)
        if original != list(range(len(original))):
            raise ValueError(f"the original values of {name} do not count up from zero")
        lines += [f'enumeration! {{ {rust}, "{name}";', *rows(registry.enums[name].fields, {}), "}"]
    for name, rust in BITMASKS.items():
        flags = single_bits(registry, name)
        if name in WIDENED and [f.value for f in single_bits(registry, WIDENED[name])] != [f.value for f in flags]:
            raise ValueError(f"{WIDENED[name]} no longer has the bits of {name}: give it a type of its own")
        width = 64 if name in WIDENED else registry.bitmasks[name].bitWidth
        shown = {f.value: f.name for f in single_bits(registry, OLDER_NAMES.get(name, name))}
        lines += [f'bitmask! {{ {rust}(u{width}), "{name}";', *rows(flags, shown), "}"]
    return lines
