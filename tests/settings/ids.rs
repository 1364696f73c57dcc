//! The ids that people write in `message_id_filter`.

use VkLayer_viewfinder::{IdMeaning, KnownIds};

use crate::application::*;
use crate::support::probes::NOT_CUBE;

#[test]
fn every_way_of_naming_a_rule_of_ours_is_known() {
    let known = KnownIds::default();
    for text in [
        NOT_CUBE,
        "vkimageviewcreateinfo-image-01003",
        "1003",
        "01762",
        "VUID-vkCmdDrawMeshTasksEXT-None-08114",
        "VIEWFINDER-settings",
        "VUID-VkImageViewCreateInfo-*",
        "*",
    ] {
        assert_eq!(known.meaning(text), IdMeaning::Ours, "{text}");
    }
}

#[test]
fn the_khronos_layers_ids_are_no_mistakes() {
    let known = KnownIds::default();
    for text in [
        "VUID-VkBufferCreateInfo-size-00912",
        "VUID-VkWriteDescriptorSet-descriptorType-00327",
        "VUID-vkCmdDraw-None-02700",
        "VUID-VkBufferCreateInfo-sType-sType",
        "SYNC-HAZARD-WRITE-AFTER-READ",
        "BestPractices-vkCreateDevice-physical-device-features-not-retrieved",
        "00912",
        "0x7c54445e",
    ] {
        assert_eq!(known.meaning(text), IdMeaning::NotOurs, "{text}");
    }
}

#[test]
fn a_slip_is_given_the_id_that_was_meant() {
    let known = KnownIds::default();
    for (right, wrong) in [
        ("View", "Veiw"),
        ("-image", "-imag"),
        ("VUID", "VIUD"),
        ("01003", "1003"),
        ("01003", "01030"),
        ("VUID-", "VUID_"),
    ] {
        let text = NOT_CUBE.replace(right, wrong);
        let IdMeaning::Mistake(help) = known.meaning(&text) else { panic!("{text} passes") };
        assert!(help.starts_with("did you mean VUID-VkImageViewCreateInfo-image-010"), "{text}: {help}");
    }
    for text in ["VUID-01003", "image-01003", "VUID-VkImageVeiw*", "VIEWFINDER-setings", "cube"] {
        assert!(matches!(known.meaning(text), IdMeaning::Mistake(_)), "{text}");
    }
}

#[test]
fn a_slip_reports_a_warning_that_no_wildcard_hides() {
    let application = Application::new(|| make_mistakes(&plain().build(), 1));
    let slip = NOT_CUBE.replace("View", "Veiw");
    for (others, errors) in [("VUID-VkBufferCreateInfo-size-00912", 1), ("*", 0)] {
        let (_, stderr) = application.run(&[("VK_VIEWFINDER_MESSAGE_ID_FILTER", &format!("{slip},{others}"))]);
        assert_eq!(tally(&stderr), (errors, 1), "{stderr}");
        assert!(stderr.contains(&format!("VK_VIEWFINDER_MESSAGE_ID_FILTER: \"{slip}\" is no rule")), "{stderr}");
        assert!(stderr.contains(&format!("did you mean {NOT_CUBE}?")), "{stderr}");
    }
}
