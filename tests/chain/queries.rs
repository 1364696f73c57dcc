//! The layer's own questions to the driver. The fake fails a test whose queries are not valid.

use ash::vk::{self, FormatFeatureFlags2 as Can};

use crate::support::probes::*;
use crate::support::{Rig, image_info, view_info, view_info_for};

fn formats_asked(rig: &Rig) -> Vec<vk::Format> {
    let calls = rig.fake().take_calls().into_iter();
    let queries = calls.filter(|call| call.command.starts_with("vkGetPhysicalDeviceFormatProperties"));
    queries.map(|call| vk::Format::from_raw(call.subject as i32)).collect()
}

#[test]
fn a_format_is_asked_about_once_and_only_when_used() {
    const FORMATS: [vk::Format; 2] = [vk::Format::R8_UNORM, vk::Format::R32_SFLOAT];
    for minor in [0, 3] {
        let rig = fake().api(1, minor).script(|script| _ = script.format(FORMATS[1], Can::empty())).build();
        assert_eq!(formats_asked(&rig), []);
        for tiling in [vk::ImageTiling::OPTIMAL, vk::ImageTiling::LINEAR].repeat(3) {
            let verdicts = FORMATS.map(|format| {
                let image = rig.bound_image(&image_info().format(format).tiling(tiling));
                rig.try_view(&view_info_for(image, format))
            });
            assert_eq!(verdicts, [Ok(()), BLOCKED]);
        }
        assert_eq!(formats_asked(&rig), FORMATS);
    }
}

#[test]
fn a_repeated_view_sends_nothing_down_but_itself() {
    for rig in [3, 4].map(|minor| fake().api(1, minor).build()) {
        let view = view_info(rig.bound_image(&image_info()));
        judge(&rig, &view, &[]);
        rig.fake().take_calls();
        judge(&rig, &view, &[]);
        let commands: Vec<_> = rig.fake().take_calls().iter().map(|call| call.command).collect();
        assert_eq!(commands, ["vkCreateImageView", "vkDestroyImageView"]);
    }
}

#[test]
fn queries_are_valid_and_answered_for_every_pair_of_versions() {
    const OFFERED: [&str; 3] = ["VK_KHR_format_feature_flags2", "VK_KHR_maintenance6", "VK_KHR_fragment_shading_rate"];
    for (application, device) in (0..=4).flat_map(|application| (0..=4).map(move |device| (application, device))) {
        for (enabled, offered) in
            [(&[][..], &[][..]), (&[], &OFFERED), (&[PROPERTIES_2], &[]), (&[PROPERTIES_2], &OFFERED)]
        {
            let builder = fake().api(1, application).instance_extensions(enabled).script(|script| {
                script.version(1, device).format_without(image_info().format, Can::STORAGE_IMAGE);
                script.extensions.extend(offered.iter().map(|&name| name.into()));
            });
            let rig = builder.build();
            judge(&rig, &view_info(rig.bound_image(&image_info())), &[]);
            judge(&rig, &view_info(rig.bound_image(&image_info().usage(vk::ImageUsageFlags::STORAGE))), &[NO_STORAGE]);
            assert_eq!(
                rig.fake().take_violations(),
                [""; 0],
                "1.{application} on 1.{device}, {enabled:?}, {offered:?}"
            );
        }
    }
}

#[test]
fn a_format_that_is_not_enabled_is_not_asked_about() {
    let rig = fake().build();
    let image = rig.bound_image(&image_info().flags(vk::ImageCreateFlags::MUTABLE_FORMAT));
    formats_asked(&rig);
    for format in [vk::Format::A4R4G4B4_UNORM_PACK16, vk::Format::from_raw(5000)] {
        judge(&rig, &view_info_for(image, format), &["VUID-VkImageViewCreateInfo-format-parameter"]);
    }
    assert_eq!(formats_asked(&rig), []);
}
