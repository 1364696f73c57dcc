//! Warnings of our own, about calls that are valid here but may not be on another device.

use super::{Case, Sink, rules};
use crate::model::Abilities;
use crate::registry::format::Compression;
use crate::registry::{Feature, Format, Value};

pub struct ViewFormat<'a> {
    pub device: &'a Abilities,
    pub format: Format,
}

impl Case for ViewFormat<'_> {
    fn check(&self, sink: &mut impl Sink) {
        check(sink, self.device, self.format);
    }
}

fn family_feature(format: Format) -> Option<Feature> {
    match format.facts()?.compression {
        Compression::Bc => Some(Feature::TextureCompressionBC),
        Compression::Etc2 | Compression::Eac => Some(Feature::TextureCompressionETC2),
        Compression::AstcLdr if format.is_core() => Some(Feature::TextureCompressionASTC_LDR),
        _ => None,
    }
}

rules! {
    fn check(device: &Abilities, format: Format) {
        because "Early editions of Vulkan required the feature. Today a supported format is enough, but only the feature promises that it is supported." {
            rule ["VIEWFINDER-compressed-format"] {
                means "With warn_compressed_formats on: a BC, ETC2, EAC or ASTC LDR view comes with its textureCompression feature.";
                when (let Some(feature) = family_feature(format) && !device.has(feature));
                cause "this compressed format is used without the feature that guarantees it";
                show "pCreateInfo->format = {format}";
                help "enable {feature} where the device has it, or ask each device whether it supports the format";
                fix "check for and enable the format's textureCompression feature, or ask for its support on each device";
            }
        }
    }
}
