//! What a message holds.

use ash::vk::{self, Handle};

use crate::support::probes::*;
use crate::support::{Object, image_info, view_info};

#[test]
fn the_callback_data_names_the_rule_and_the_image() {
    for rig in everywhere().map(|builder| builder.build()) {
        let faulty = faulty_view(&rig);
        let message = judge(&rig, &faulty, &[NOT_CUBE]).remove(0);
        assert_eq!(message.id_number, xxhash_rust::xxh32::xxh32(NOT_CUBE.as_bytes(), 8).cast_signed());
        assert_eq!(message.severity, vk::DebugUtilsMessageSeverityFlagsEXT::ERROR);
        assert_eq!(message.kind, vk::DebugUtilsMessageTypeFlagsEXT::VALIDATION);
        assert_eq!(
            message.objects,
            [Object { kind: vk::ObjectType::IMAGE, handle: faulty.image.as_raw(), name: None }]
        );
    }
}

#[test]
fn the_text_has_the_cause_the_values_the_image_a_help_line_and_the_link() {
    for rig in everywhere().map(|builder| builder.build()) {
        let faulty = faulty_view(&rig);
        rig.name(faulty.image, "sky");
        let text = judge(&rig, &faulty, &[NOT_CUBE]).remove(0).text;
        let starts = [
            format!("error[{NOT_CUBE}]: this is a cube view, but its image was not created cube compatible"),
            "  --> vkCreateImageView, called from ".into(),
            "   |  pCreateInfo->viewType = VK_IMAGE_VIEW_TYPE_CUBE".into(),
            "   |  the image's flags = 0".into(),
            "   = new view: cube 64x64 VK_FORMAT_R8G8B8A8_UNORM, mip 0, layers 0 to 5".into(),
            format!(
                "   = image \"sky\" ({:#x}): 2D 64x64 VK_FORMAT_R8G8B8A8_UNORM, 1 mip, 6 layers",
                faulty.image.as_raw()
            ),
            "   = help: add VK_IMAGE_CREATE_CUBE_COMPATIBLE_BIT".into(),
            format!("   = spec: https://docs.vulkan.org/spec/latest/chapters/resources.html#{NOT_CUBE}"),
        ];
        let (callers, lines): (Vec<_>, Vec<_>) = text.lines().partition(|line| line.starts_with("        from "));
        assert_eq!((lines.len(), (1..=3).contains(&callers.len())), (starts.len(), true), "{text}");
        assert!(lines.iter().zip(&starts).all(|(line, start)| line.starts_with(start)), "{text}");
    }
}

#[test]
fn a_message_about_a_view_names_it_first_and_then_its_image() {
    let rig = fake().build();
    let image = rig.bound_image(&image_info());
    let view = rig.create_view(&view_info(image)).unwrap();
    let (_, messages) = rig.expect(&[LEAK], || rig.destroy_device());
    let objects: Vec<_> = messages[0].objects.iter().map(|object| (object.kind, object.handle)).collect();
    assert_eq!(objects, [(vk::ObjectType::IMAGE_VIEW, view.as_raw()), (vk::ObjectType::IMAGE, image.as_raw())]);
}

#[test]
fn a_message_with_no_other_object_names_the_device() {
    for rig in everywhere().map(|builder| builder.build()) {
        rig.name(rig.device.handle(), "main");
        let message = judge(&rig, &view_info(vk::Image::null()), &[NO_SUCH_IMAGE]).remove(0);
        let device =
            Object { kind: vk::ObjectType::DEVICE, handle: rig.device.handle().as_raw(), name: Some("main".into()) };
        assert_eq!(message.objects, [device]);
    }
}
