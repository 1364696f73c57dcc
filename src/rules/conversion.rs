//! The rules of `vkCreateSamplerYcbcrConversion`.

use super::{Case, Sink, chain, image, rules, swizzle};
use crate::model::{Abilities, Chain, Conversion};
use crate::registry::format::{FormatFacts, Numeric};
use crate::registry::{
    ChromaLocation, Feature, Filter, Format, FormatFeatures as Can, Swizzle, YcbcrModel, YcbcrRange,
};

const ANY_CHROMA: Can = Can::of([Can::MIDPOINT_CHROMA_SAMPLES, Can::COSITED_CHROMA_SAMPLES]);

pub struct CreateConversion<'a> {
    pub device: &'a Abilities,
    pub chain: &'a Chain,
    pub conversion: &'a Conversion,
    pub has_degamma_struct: bool,
    /// The format's features with any tiling.
    pub features: Option<Can>,
    pub external_format_unseen: bool,
}

impl Case for CreateConversion<'_> {
    fn structure(&self) -> &'static str {
        "VkSamplerYcbcrConversionCreateInfo"
    }

    fn check(&self, sink: &mut impl Sink) {
        let Self { device, conversion, .. } = *self;
        chain::check(sink, self.chain);
        check_members(sink, device, conversion);
        if !conversion.external_format.is_some() {
            swizzle::check(sink, device, conversion.components);
        }
        if self.external_format_unseen {
            image::check_unseen_format(sink, conversion.external_format);
        }
        let own_format =
            !conversion.external_format.is_some() && !self.chain.has_unknown && device.allows(conversion.format);
        let facts = conversion.format.facts().filter(|_| own_format);
        if let Some(facts) = facts {
            check_format(sink, self, facts);
        }
        if let Some(facts) = facts.filter(|&facts| is_unorm(facts)) {
            check_components(sink, device, conversion, facts);
        }
        if let Some(features) = self.features.filter(|_| !self.chain.has_unknown && facts.is_none_or(is_unorm)) {
            check_features(sink, conversion, facts, features);
        }
    }
}

fn is_unorm(facts: &FormatFacts) -> bool {
    facts.numeric == Numeric::Unorm && facts.format != Format::UNDEFINED
}

/// Names the UNORM format with the same components, if there is one.
fn unorm_help(facts: &FormatFacts) -> String {
    let components = |facts: &FormatFacts| facts.format.to_string().split('_').nth(2).map(String::from);
    let is_sibling = |other: &&FormatFacts| {
        is_unorm(other) && other.is_compatible_with(facts) && components(other) == components(facts)
    };
    match FormatFacts::all().find(is_sibling) {
        Some(sibling) => format!("set format = {}, here and in the views that use the conversion", sibling.format),
        None => "use a UNORM format, the same here as in the views that use the conversion".into(),
    }
}

/// The width of the format's component that a swizzle picks; `None` for a constant or an unknown swizzle.
fn bits_picked(facts: &FormatFacts, swizzle: Swizzle) -> Option<u8> {
    facts.bits[..4].get(usize::try_from(swizzle.0.checked_sub(Swizzle::R.0)?).ok()?).copied()
}

rules! {
    fn check_members(device: &Abilities, conversion: &Conversion) {
        let Conversion { format, external_format, degamma, .. } = *conversion;

        because "Drivers index tables with these values, and know only those of what was enabled." {
            rule ["vkCreateSamplerYcbcrConversion-None-01648"] { is needs_feature("A Y'CbCr conversion", true, device, Feature::SamplerYcbcrConversion) }
            rule ["VkSamplerYcbcrConversionCreateInfo-format-parameter"] { is valid_value("pCreateInfo->format", device, format) }
            rule ["VkSamplerYcbcrConversionCreateInfo-ycbcrModel-parameter"] { is valid_value("pCreateInfo->ycbcrModel", device, conversion.model) }
            rule ["VkSamplerYcbcrConversionCreateInfo-ycbcrRange-parameter"] { is valid_value("pCreateInfo->ycbcrRange", device, conversion.range) }
            rule ["VkSamplerYcbcrConversionCreateInfo-xChromaOffset-parameter"] {
                is valid_value("pCreateInfo->xChromaOffset", device, conversion.x_chroma_offset)
            }
            rule ["VkSamplerYcbcrConversionCreateInfo-yChromaOffset-parameter"] {
                is valid_value("pCreateInfo->yChromaOffset", device, conversion.y_chroma_offset)
            }
            rule ["VkSamplerYcbcrConversionCreateInfo-chromaFilter-parameter"] {
                is valid_value("pCreateInfo->chromaFilter", device, conversion.chroma_filter)
            }
            rule ["VkSamplerYcbcrConversionCreateInfo-components-parameter"] {
                means "components obeys the rules of VkComponentMapping.";
                through "VkComponentMapping-r-parameter";
            }
            rule ["VkSamplerYcbcrConversionCreateInfo-pNext-09207"] { is needs_feature("enableYDegamma", degamma[0] != 0, device, Feature::YcbcrDegamma) }
            rule ["VkSamplerYcbcrConversionCreateInfo-pNext-09208"] { is needs_feature("enableCbCrDegamma", degamma[1] != 0, device, Feature::YcbcrDegamma) }
            rule ["VkSamplerYcbcrConversionCreateInfo-format-01904"] {
                means "A conversion for an external format has no format of its own.";
                when (external_format.is_some() && format != Format::UNDEFINED);
                cause "this conversion has both a format and an external format";
                show "pCreateInfo->format = {format}", "{external_format}";
                help "set format = VK_FORMAT_UNDEFINED";
            }
        }
    }

    fn check_format(case: &CreateConversion, facts: &FormatFacts) {
        let format = facts.format;

        because "A conversion expands values between 0 and 1 to their range and multiplies them by a matrix." {
            rule ["VkSamplerYcbcrConversionCreateInfo-format-04061"] {
                means "A conversion's own format is UNORM.";
                when (!is_unorm(facts));
                let help = unorm_help(facts);
                cause "this conversion's format is not UNORM";
                show "pCreateInfo->format = {format}";
                help "{help}";
                fix "use a UNORM format for the conversion and its views";
            }
            rule ["VkSamplerYcbcrConversionCreateInfo-pNext-09209"] {
                means "Degamma is for formats with 8-bit R, G and B.";
                when (case.has_degamma_struct && facts.bits[..3] != [8; 3]);
                cause "degamma works only on 8-bit R, G and B components";
                show "pCreateInfo->format = {format}";
                help "take VkSamplerYcbcrConversionYcbcrDegammaCreateInfoQCOM out of the chain";
            }
        }
    }

    fn check_components(device: &Abilities, conversion: &Conversion, facts: &FormatFacts) {
        let Conversion { format, components, model, range, .. } = *conversion;
        let [r, g, b, a] = components.resolved();
        let subsampled = facts.half_width && components.0.iter().all(|&swizzle| device.understands(swizzle));
        let chroma_stays = matches!(r, Swizzle::R | Swizzle::B) && matches!(b, Swizzle::R | Swizzle::B);

        because "Luma has more samples than chroma in these formats, so only the two chroma components can trade places." {
            rule ["VkSamplerYcbcrConversionCreateInfo-components-02581"] {
                means "With a 422 or 420 format, g is not swizzled.";
                when (subsampled && g != Swizzle::G);
                cause "this conversion swizzles the luma of a subsampled format";
                show "pCreateInfo->components.g = {g}, format = {format}";
                help "set components.g = VK_COMPONENT_SWIZZLE_IDENTITY";
            }
            rule ["VkSamplerYcbcrConversionCreateInfo-components-02582"] {
                means "With a 422 or 420 format, a is itself, one or zero.";
                when (subsampled && !matches!(a, Swizzle::A | Swizzle::ONE | Swizzle::ZERO));
                cause "this conversion takes alpha from a colour component of a subsampled format";
                show "pCreateInfo->components.a = {a}, format = {format}";
                help "set components.a = VK_COMPONENT_SWIZZLE_IDENTITY";
            }
            rule ["VkSamplerYcbcrConversionCreateInfo-components-02583" => (0, "r"), "VkSamplerYcbcrConversionCreateInfo-components-02584" => (2, "b")] {
                for (index, component);
                means "With a 422 or 420 format, {component} is one of the two chroma components.";
                when (subsampled && let given = [r, g, b][index] && !matches!(given, Swizzle::R | Swizzle::B));
                cause "this conversion's {component} is not a chroma component of the subsampled format";
                show "pCreateInfo->components.{component} = {given}, format = {format}";
                help "set components.r = VK_COMPONENT_SWIZZLE_R and components.b = VK_COMPONENT_SWIZZLE_B, or swap the two";
            }
            rule ["VkSamplerYcbcrConversionCreateInfo-components-02585"] {
                means "With a 422 or 420 format, r and b are both swapped or neither is.";
                when (subsampled && chroma_stays && r == b);
                cause "this conversion swaps only one of the two chroma components";
                show "pCreateInfo->components = {components}, format = {format}";
                help "set components.r = VK_COMPONENT_SWIZZLE_R and components.b = VK_COMPONENT_SWIZZLE_B, or swap the two";
            }
        }

        because "The colour model and the narrow range are defined on three real components of 8 bits or more." {
            rule ["VkSamplerYcbcrConversionCreateInfo-ycbcrModel-01655"] {
                means "Unless the model is RGB identity, r, g and b each come from a component of the format.";
                when (model != YcbcrModel::RGB_IDENTITY && device.understands(model) && !subsampled
                    && let Some(swizzle) = [r, g, b].into_iter().find(|&s| device.understands(s) && bits_picked(facts, s).unwrap_or(0) == 0));
                cause "this conversion's colour model would be fed a constant, through {swizzle}";
                show "pCreateInfo->components = {components}", "format = {format}, ycbcrModel = {model}";
                help "set ycbcrModel = VK_SAMPLER_YCBCR_MODEL_CONVERSION_RGB_IDENTITY, or take r, g and b from real components";
            }
            rule ["VkSamplerYcbcrConversionCreateInfo-ycbcrRange-02748"] {
                means "With the narrow range, r, g and b have at least 8 bits. The RGB identity model ignores the range.";
                when (range == YcbcrRange::NARROW && model != YcbcrModel::RGB_IDENTITY
                    && let Some(bits) = [r, g, b].into_iter().filter_map(|s| bits_picked(facts, s)).find(|bits| (1..8).contains(bits)));
                cause "the narrow range needs 8 bits, and a component has {bits}";
                show "pCreateInfo->ycbcrRange = {range}, format = {format}";
                help "set ycbcrRange = VK_SAMPLER_YCBCR_RANGE_ITU_FULL";
            }
        }
    }

    fn check_features(conversion: &Conversion, facts: Option<&FormatFacts>, features: Can) {
        let Conversion { format, x_chroma_offset: x, y_chroma_offset: y, chroma_filter, .. } = *conversion;
        let convertible = features.has(ANY_CHROMA);
        let (half_width, half_height) = facts.map_or((false, false), |facts| (facts.half_width, facts.half_height));

        because "Hardware reconstructs chroma in the ways that it reports among the format's features." {
            rule ["VkSamplerYcbcrConversionCreateInfo-format-01650"] {
                means "The device supports conversions for the format.";
                when (!convertible);
                cause "this device has no Y'CbCr conversions for this format";
                show "pCreateInfo->format = {format}: no {ANY_CHROMA:#} with any tiling";
                help "choose a format that has one of those features, or convert in the shader";
            }
            rule [
                "VkSamplerYcbcrConversionCreateInfo-xChromaOffset-01651" => (ChromaLocation::COSITED_EVEN, Can::COSITED_CHROMA_SAMPLES, ChromaLocation::MIDPOINT),
                "VkSamplerYcbcrConversionCreateInfo-xChromaOffset-01652" => (ChromaLocation::MIDPOINT, Can::MIDPOINT_CHROMA_SAMPLES, ChromaLocation::COSITED_EVEN),
            ] {
                for (location, needed, other);
                means "Subsampled chroma sits at {location} only if the format has {needed}.";
                when (convertible && !features.has(needed) && ((half_width && x == location) || (half_height && y == location)));
                cause "this device does not support {location} for this format";
                show "pCreateInfo->xChromaOffset = {x}, yChromaOffset = {y}", "format = {format}: no {needed}";
                help "set xChromaOffset = {other} and yChromaOffset = {other}";
            }
            rule ["VkSamplerYcbcrConversionCreateInfo-forceExplicitReconstruction-01656"] {
                means "Explicit reconstruction is forced only if the format allows that.";
                when (convertible && conversion.force_explicit_reconstruction != 0
                    && !features.has(Can::SAMPLED_IMAGE_YCBCR_CONVERSION_CHROMA_RECONSTRUCTION_EXPLICIT_FORCEABLE));
                cause "explicit reconstruction cannot be forced for this format";
                show "pCreateInfo->forceExplicitReconstruction = VK_TRUE, format = {format}";
                help "set forceExplicitReconstruction = VK_FALSE";
            }
            rule ["VkSamplerYcbcrConversionCreateInfo-chromaFilter-01657"] {
                means "Chroma is filtered linearly only if the format supports that.";
                when (convertible && chroma_filter == Filter::LINEAR && !features.has(Can::SAMPLED_IMAGE_YCBCR_CONVERSION_LINEAR_FILTER));
                cause "this device cannot filter this format's chroma linearly";
                show "pCreateInfo->chromaFilter = {chroma_filter}, format = {format}";
                help "set chromaFilter = VK_FILTER_NEAREST";
            }
        }
    }
}
