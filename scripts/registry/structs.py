"""Struct names, what may extend what, and the definitions of structs that are newer than ash."""

import re

from capabilities import stype_value
from spelling import needs, snake_case
from vulkan_object import Member, VulkanObject

CHAIN_HEADS = [
    "VkBindImageMemoryInfo",
    "VkImageCreateInfo",
    "VkImageViewCreateInfo",
    "VkSamplerYcbcrConversionCreateInfo",
]
NEWER_THAN_ASH = [
    "VkAttachmentFeedbackLoopInfoEXT",
    "VkCopyDeviceMemoryImageInfoKHR",
    "VkCopyMemoryToImageIndirectInfoKHR",
    "VkCustomResolveCreateInfoEXT",
    "VkDataGraphOpticalFlowImageFormatInfoARM",
    "VkExternalFormatOHOS",
    "VkImageAlignmentControlCreateInfoMESA",
    "VkImageCreateFlags2CreateInfoKHR",
    "VkImageDescriptorInfoEXT",
    "VkImageStencilUsage2CreateInfoKHR",
    "VkImageTilingControlCreateInfoEXT",
    "VkImageUsageFlags2CreateInfoKHR",
    "VkImageViewUsage2CreateInfoKHR",
    "VkImportMemoryMetalHandleInfoEXT",
    "VkImportNativeBufferInfoOHOS",
    "VkOpaqueCaptureDataCreateInfoEXT",
    "VkPastPresentationTimingInfoEXT",
    "VkPastPresentationTimingPropertiesEXT",
    "VkPhysicalDeviceDescriptorHeapPropertiesEXT",
    "VkPhysicalDeviceImageAlignmentControlPropertiesMESA",
    "VkPhysicalDeviceMaintenance7PropertiesKHR",
    "VkPhysicalDeviceMaintenance9PropertiesKHR",
    "VkRenderPassTileShadingCreateInfoQCOM",
    "VkRenderingAttachmentFlagsInfoKHR",
    "VkResolveImageModeInfoKHR",
    "VkResourceDescriptorInfoEXT",
    "VkTileMemoryRequirementsQCOM",
    "VkVideoEncodeProfileRgbConversionInfoVALVE",
    "VkVideoEncodeQuantizationMapCapabilitiesKHR",
]
SCALARS = {
    "VkBool32": "u32",
    "VkDeviceAddress": "u64",
    "VkDeviceSize": "u64",
    "VkExtent2D": "vk::Extent2D",
    # A union of pointers.
    "VkResourceDescriptorDataEXT": "*mut c_void",
    "VkStridedDeviceAddressRangeKHR": "[u64; 3]",
    "VkStructureType": "vk::StructureType",
    "size_t": "usize",
    "uint32_t": "u32",
    "uint64_t": "u64",
}


def names(registry: VulkanObject) -> list[str]:
    named = {s.sType: s.name for s in registry.structs.values() if s.sType}
    fields = sorted(registry.enums["VkStructureType"].fields, key=lambda field: field.value)
    return [
        "/// Every `sType`, in order.",
        f"pub static STRUCT_TYPES: [i32; {len(fields)}] = [",
        *(f"    {', '.join(str(field.value) for field in fields[at : at + 8])}," for at in range(0, len(fields), 8)),
        "];",
        "",
        "/// A line for each of those. As one text, it needs no pointer and relocation for each name.",
        'pub static STRUCT_NAMES: &str = "\\',
        *(named.get(field.name, field.name) for field in fields),
        '";',
    ]


def chains(registry: VulkanObject) -> list[str]:
    lines = ["use crate::registry::{ChainHead, Extender, Extension, Needs, StructType, Version};"]
    for name in CHAIN_HEADS:
        head = registry.structs[name]
        lines.append(
            f"pub static {snake_case(name.removeprefix('Vk')).upper()}: ChainHead = ChainHead {{ "
            f'kind: StructType({stype_value(registry, head.sType)}), kind_name: "{head.sType}", extenders: &['
        )
        for extender in (registry.structs[extender_name] for extender_name in head.extendedBy):
            lines.append(
                f"    Extender {{ kind: StructType({stype_value(registry, extender.sType)}), "
                f"repeatable: {str(extender.allowDuplicate).lower()}, "
                f"needs: {needs(extender.definingRequirements, extender.extensions)} }},"
            )
        lines.append("] };")
    return lines


def member_type(registry: VulkanObject, member: Member) -> str:
    if member.pointer:
        return "*mut c_void"
    if member.type in SCALARS:
        return SCALARS[member.type]
    if member.type in registry.enums:
        return "i32"
    if member.type in registry.handles:
        return "u64"
    return f"u{(registry.flags.get(member.type) or registry.bitmasks[member.type]).bitWidth}"


def definitions(registry: VulkanObject) -> list[str]:
    lines = ["use std::ffi::c_void;", "use ash::vk;", "use crate::registry::tagged_struct;"]
    for struct in (registry.structs[name] for name in NEWER_THAN_ASH):
        lines.append(f"tagged_struct! {{ {struct.name.removeprefix('Vk')} = {stype_value(registry, struct.sType)};")
        for member in struct.members:
            name = "kind" if member.name == "type" else snake_case(member.name)
            lines.append(f"    {name}: {member_type(registry, member)},")
        lines.append("}")
    return lines


def video(registry: VulkanObject) -> list[str]:
    """What it takes to copy a video profile and to ask for a codec's capabilities."""
    parts = [registry.structs[name] for name in registry.structs["VkVideoProfileInfoKHR"].extendedBy]
    for part in parts:
        if len(part.members) > 2 + 4 or any(member.pointer or "int64" in member.type for member in part.members[2:]):
            raise ValueError(f"{part.name} is no longer up to four 32-bit members")
    operations = {flag.name: flag.value for flag in registry.bitmasks["VkVideoCodecOperationFlagBitsKHR"].flags}
    encoders = [
        (operations[codec.value], registry.structs[name].sType)
        for codec in registry.videoCodecs.values()
        if codec.value and "ENCODE" in codec.value
        for name in codec.capabilities
        if re.fullmatch(r"VkVideoEncode[A-Z0-9]+CapabilitiesKHR", name)
    ]
    return [
        "/// The `sType` of each struct that extends a video profile, and its number of 32-bit members.",
        f"pub static PROFILE_PARTS: [(i32, usize); {len(parts)}] = [",
        *(f"    ({stype_value(registry, part.sType)}, {len(part.members) - 2})," for part in parts),
        "];",
        "/// Each encode operation, and the `sType` of the struct that a query of its capabilities must chain.",
        f"pub static ENCODER_CAPABILITIES: [(u32, i32); {len(encoders)}] = [",
        *(f"    ({operation:#x}, {stype_value(registry, stype)})," for operation, stype in encoders),
        "];",
    ]
