"""The facts of each format."""

from vulkan_object import Format, VulkanObject

# These two have no chroma subsampling, yet are sampled through a conversion like the G, B, R formats.
RGBA_WITH_CONVERSION = {
    "VK_FORMAT_R10X6G10X6B10X6A10X6_UNORM_4PACK16",
    "VK_FORMAT_R12X4G12X4B12X4A12X4_UNORM_4PACK16",
}


def constant(name: str) -> str:
    return "Format::" + name.removeprefix("VK_FORMAT_").upper()


def facts(format_: Format, classes: list[str]) -> str:
    components = {component.type: component for component in format_.components}
    bits = [
        "0" if c not in components else components[c].bits.replace("compressed", "COMPRESSED_BITS") for c in "RGBADS"
    ]
    aspects = (2 if "D" in components else 0) | (4 if "S" in components else 0) or 1
    planes = [
        f"Plane {{ format: {constant(p.compatible)}, divisor: [{p.widthDivisor}, {p.heightDivisor}] }}"
        for p in format_.planes
    ]
    conversion = format_.name in RGBA_WITH_CONVERSION or (format_.chroma and not format_.name.startswith("VK_FORMAT_R"))
    fields = {
        "format": constant(format_.name),
        "class": classes.index(format_.className),
        "block_bytes": format_.blockSize,
        "block_extent": f"[{', '.join(format_.blockExtent or ['1'] * 3)}]",
        "bits": f"[{', '.join(bits)}]",
        "aspects": f"Aspects({aspects})",
        "numeric": f"Numeric::{format_.components[0].numericFormat.capitalize()}",
        "compression": f"Compression::{(format_.compressed or 'None').title().replace(' ', '')}",
        "half_width": str(format_.chroma in ("420", "422")).lower(),
        "half_height": str(format_.chroma == "420").lower(),
        "needs_conversion": str(bool(conversion)).lower(),
        "planes": f"&[{', '.join(planes)}]",
    }
    return f"    FormatFacts {{ {', '.join(f'{key}: {value}' for key, value in fields.items())} }},"


def table(registry: VulkanObject) -> list[str]:
    numbers = {field.name: field.value for field in registry.enums["VkFormat"].fields}
    ordered = sorted(registry.formats.values(), key=lambda format_: numbers[format_.name])
    classes = list(dict.fromkeys(format_.className for format_ in ordered))
    return [
        "use crate::registry::format::{COMPRESSED_BITS, Compression, FormatFacts, Numeric, Plane};",
        "use crate::registry::{Aspects, Format};",
        f"pub static CLASS_NAMES: [&str; {len(classes)}] = [",
        *(f'    "{name}",' for name in classes),
        "];",
        "/// Ordered by value, starting with `VK_FORMAT_UNDEFINED`.",
        f"pub static FORMATS: [FormatFacts; {len(ordered) + 1}] = [",
        "    FormatFacts::UNDEFINED,",
        *(facts(format_, classes) for format_ in ordered),
        "];",
    ]
