//! `warn_compressed_formats`.

use ash::prelude::VkResult;
use ash::vk::{self, Format};

use crate::application::{heard, with};
use crate::help_values;
use crate::support::{Builder, Rig, image_info, view_info_for};

const WARNING: &str = "VIEWFINDER-compressed-format";
const FAMILIES: [(Format, &str); 4] = [
    (Format::BC1_RGB_UNORM_BLOCK, "textureCompressionBC"),
    (Format::ETC2_R8G8B8_UNORM_BLOCK, "textureCompressionETC2"),
    (Format::EAC_R11_UNORM_BLOCK, "textureCompressionETC2"),
    (Format::ASTC_4X4_UNORM_BLOCK, "textureCompressionASTC_LDR"),
];

pub fn view(rig: &Rig, format: Format) -> VkResult<()> {
    rig.try_view(&view_info_for(rig.bound_image(&image_info().format(format)), format))
}

fn warning() -> Builder {
    with(heard(), &[("warn_compressed_formats", "true"), ("debug_action", "fail")])
}

#[test]
fn a_compressed_view_without_its_feature_reports_a_warning_that_fails_nothing() {
    let rig = warning().build();
    for (format, feature) in FAMILIES {
        let (result, messages) = rig.expect(&[WARNING], || view(&rig, format));
        assert_eq!((result, messages[0].severity), (Ok(()), vk::DebugUtilsMessageSeverityFlagsEXT::WARNING));
        assert!(messages[0].text.contains(feature), "{}", messages[0].text);
    }
    rig.expect_silence(|| view(&rig, Format::R8G8B8A8_UNORM)).unwrap();
}

#[test]
fn each_feature_answers_for_its_own_family() {
    for enabled in ["textureCompressionBC", "textureCompressionETC2", "textureCompressionASTC_LDR"] {
        let enable = |features: vk::PhysicalDeviceFeatures| {
            features
                .texture_compression_bc(enabled.ends_with("BC"))
                .texture_compression_etc2(enabled.ends_with("ETC2"))
                .texture_compression_astc_ldr(enabled.ends_with("LDR"))
        };
        let rig = warning().core_features(enable).build();
        for (format, feature) in FAMILIES {
            rig.expect(if feature == enabled { &[] } else { &[WARNING] }, || view(&rig, format)).0.unwrap();
        }
    }
}

#[test]
fn the_feature_in_the_help_silences_it() {
    for (format, _) in FAMILIES {
        let rig = warning().build();
        let finding = rig.expect(&[WARNING], || view(&rig, format)).1.remove(0);
        let feature = finding.help().strip_prefix("enable ").expect("the help names a feature");
        let rig = help_values::enable(warning(), feature).expect("a known feature").build();
        rig.expect_silence(|| view(&rig, format)).unwrap();
        finding.record_cured();
    }
}

#[test]
fn it_is_off_by_default() {
    let rig = heard().build();
    for (format, _) in FAMILIES {
        rig.expect_silence(|| view(&rig, format)).unwrap();
    }
}
