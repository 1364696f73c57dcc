"""Extensions, and the features that rules ask about with every struct that can enable them."""

from spelling import extension_variant, needs
from vulkan_object import Struct, VulkanObject

FEATURES = [
    "attachmentFeedbackLoopLayout",
    "attachmentFragmentShadingRate",
    "decodeModeSharedExponent",
    "dedicatedAllocationImageAliasing",
    "descriptorBufferCaptureReplay",
    "descriptorBufferImageLayoutIgnored",
    "descriptorHeapCaptureReplay",
    "dynamicRenderingLocalRead",
    "dynamicRenderingUnusedAttachments",
    "extendedSparseAddressSpace",
    "externalFormatResolve",
    "formatRgba10x6WithoutYCbCrSampler",
    "fragmentDensityMapDeferred",
    "fragmentDensityMapDynamic",
    "fragmentDensityMapNonSubsampledImages",
    "fragmentDensityMapOffset",
    "hostImageCopy",
    "image2DViewOf3D",
    "imageAlignmentControl",
    "imageCubeArray",
    "imageSlicedViewOf3D",
    "imageTilingControl",
    "imageView2DOn3DImage",
    "imageViewFormatReinterpretation",
    "imageViewFormatSwizzle",
    "invocationMask",
    "linearColorAttachment",
    "maintenance10",
    "maintenance11",
    "maintenance5",
    "maintenance7",
    "maintenance8",
    "maintenance9",
    "minLod",
    "multisampleArrayImage",
    "multisampledRenderToSingleSampled",
    "multiview",
    "nullDescriptor",
    "protectedMemory",
    "sampler2DViewOf3D",
    "samplerYcbcrConversion",
    "selectableCubicWeights",
    "separateDepthStencilLayouts",
    "shaderStorageImageMultisample",
    "shaderStorageImageReadWithoutFormat",
    "shaderStorageImageWriteWithoutFormat",
    "shadingRateImage",
    "sparseBinding",
    "sparseResidency16Samples",
    "sparseResidency2Samples",
    "sparseResidency4Samples",
    "sparseResidency8Samples",
    "sparseResidencyAliased",
    "sparseResidencyImage2D",
    "sparseResidencyImage3D",
    "synchronization2",
    "textureCompressionASTC_LDR",
    "textureCompressionBC",
    "textureCompressionETC2",
    "textureSampleWeighted",
    "tileMemoryHeap",
    "videoDecodeVP9",
    "videoEncodeAV1",
    "videoEncodeQuantizationMap",
    "videoEncodeRgbConversion",
    "videoMaintenance1",
    "ycbcr2plane444Formats",
    "ycbcrDegamma",
    "zeroInitializeDeviceMemory",
]


def extensions(registry: VulkanObject) -> list[str]:
    names = sorted(registry.extensions)
    return [
        "#[allow(non_camel_case_types)]",
        "#[derive(Clone, Copy, Debug, PartialEq, Eq)]",
        "pub enum Extension {",
        *(f"    {extension_variant(name)}," for name in names),
        "}",
        "/// Ordered by name, like the variants.",
        f"pub static EXTENSIONS: [(&str, Extension); {len(names)}] = [",
        *(f'    ("{name}", Extension::{extension_variant(name)}),' for name in names),
        "];",
    ]


def stype_value(registry: VulkanObject, stype: str | None) -> int:
    return int(next(field.value for field in registry.enums["VkStructureType"].fields if field.name == stype))


def features(registry: VulkanObject) -> list[str]:
    core = registry.structs["VkPhysicalDeviceFeatures"]
    holders: list[Struct] = [core, *(s for s in registry.structs.values() if "VkDeviceCreateInfo" in s.extends)]
    variants, homes, switches = [], [], []
    for feature in FEATURES:
        variant = feature[0].upper() + feature[1:]
        found = [s for s in holders if any(member.name == feature for member in s.members)]
        home = next(s for s in found if not s.name.startswith("VkPhysicalDeviceVulkan1"))
        variants.append(f"    {variant},")
        homes.append(f'    ("{home.name}::{feature}", {needs(home.definingRequirements, home.extensions)}),')
        for holder in found:
            index = [member.name for member in holder.members if member.type == "VkBool32"].index(feature)
            stype = registry.structs["VkPhysicalDeviceFeatures2"].sType if holder is core else holder.sType
            switches.append(f"    ({stype_value(registry, stype)}, {index}, Feature::{variant}),")
    return [
        "use crate::registry::{Extension, Needs, Version};"
        if "Version::" in "".join(homes)
        else "use crate::registry::{Extension, Needs};",
        "#[allow(non_camel_case_types)]",
        "#[derive(Clone, Copy, Debug, PartialEq, Eq)]",
        "pub enum Feature {",
        *variants,
        "}",
        "/// For each variant, the member that enables it and what adds that member's struct.",
        f"pub static FEATURE_HOMES: [(&str, Needs); {len(homes)}] = [",
        *homes,
        "];",
        "/// Every way to enable a feature: a struct's `sType`, and the position among its `VkBool32` members.",
        f"pub static FEATURE_SWITCHES: [(i32, usize, Feature); {len(switches)}] = [",
        *switches,
        "];",
    ]
