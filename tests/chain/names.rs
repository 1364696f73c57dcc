//! The names that the application gives its objects.

use std::ffi::CStr;

use ash::vk::{self, Handle};

use crate::support::probes::*;
use crate::support::{Handles, Rig, image_info, view_info};

/// The name under which a mistake with `image` is reported.
#[track_caller]
fn name_of(rig: &Rig, image: vk::Image) -> Option<String> {
    let (_, mut messages) = rig.capture(|| rig.try_view(&mip_view(image, 1)));
    messages.remove(0).objects.remove(0).name
}

fn set_null_name(rig: &Rig, image: vk::Image) -> ash::prelude::VkResult<()> {
    let info = vk::DebugUtilsObjectNameInfoEXT::default().object_handle(image);
    // SAFETY: a null name is allowed.
    unsafe { ash::ext::debug_utils::Device::new(&rig.instance, &rig.device).set_debug_utils_object_name(&info) }
}

#[test]
fn a_name_is_copied_replaced_and_removed() {
    for builder in everywhere() {
        let rig = builder.clone().build();
        let [image, other] = [(); 2].map(|()| rig.bound_image(&image_info()));
        for (given, kept) in
            [("first", Some("first")), ("second", Some("second")), ("", None), ("third", Some("third"))]
        {
            rig.name(image, given);
            assert_eq!((name_of(&rig, image).as_deref(), name_of(&rig, other)), (kept, None));
        }
        // Some versions of lavapipe fail a null name, so the result is compared with the bare driver's.
        let bare = builder.layers(&[]).build();
        assert_eq!(set_null_name(&rig, image), set_null_name(&bare, bare.bound_image(&image_info())));
        assert_eq!(name_of(&rig, image), None);
    }
}

#[test]
#[allow(deprecated, reason = "applications still use debug marker")]
fn debug_marker_names_the_same_objects_and_both_reach_the_driver() {
    let rig = fake().instance_extensions(&["VK_EXT_debug_report"]).extensions(&["VK_EXT_debug_marker"]).build();
    let image = rig.bound_image(&image_info());
    let mark = |name: &CStr| {
        let info = vk::DebugMarkerObjectNameInfoEXT::default().object_type(vk::DebugReportObjectTypeEXT::IMAGE);
        let commands = ash::ext::debug_marker::Device::new(&rig.instance, &rig.device);
        // SAFETY: the name outlives the call.
        unsafe { commands.debug_marker_set_object_name(&info.object(image.as_raw()).object_name(name)) }.unwrap();
    };
    rig.name(image, "by utils");
    mark(c"by marker");
    assert_eq!(name_of(&rig, image).as_deref(), Some("by marker"));
    mark(c"");
    assert_eq!(name_of(&rig, image), None);
    assert_eq!(["vkSetDebugUtilsObjectNameEXT", "vkDebugMarkerSetObjectNameEXT"].map(|c| rig.fake().count(c)), [1, 2]);
}

#[test]
fn a_destroyed_object_keeps_its_name_and_a_later_one_does_not_inherit_it() {
    let rig = fake().script(|script| script.handles = Handles::ReuseAtOnce).build();
    let image = rig.create_image(&image_info()).unwrap();
    rig.name(image, "old");
    rig.destroy_image(image);
    assert_eq!(name_of(&rig, image).as_deref(), Some("old"));
    assert_eq!(rig.create_image(&image_info()), Ok(image));
    assert_eq!(name_of(&rig, image), None);
    rig.destroy_image(image);
    assert_eq!(name_of(&rig, image), None);
}

#[test]
fn a_name_belongs_to_one_kind_of_object_on_one_device() {
    let rig = fake().script(|script| script.handles = Handles::Equal).build();
    let sibling = rig.sibling();
    let image = rig.bound_image(&image_info());
    rig.name(rig.view(&view_info(image)), "a view");
    rig.name(vk::Buffer::from_raw(image.as_raw()), "a buffer");
    sibling.name(sibling.bound_image(&image_info()), "another device's");
    assert_eq!(name_of(&rig, image), None);
}

#[test]
fn a_name_stays_text_in_the_message_and_unchanged_in_the_objects() {
    const NAME: &str = "%s%n \"é\"\n\x1b[2J";
    for rig in everywhere().map(|builder| builder.build()) {
        let faulty = faulty_view(&rig);
        rig.name(faulty.image, NAME);
        let message = judge(&rig, &faulty, &[NOT_CUBE]).remove(0);
        assert_eq!(message.objects[0].name.as_deref(), Some(NAME));
        assert!(message.text.contains(r#"image "%s%n \"é\"\n\u{1b}[2J" ("#), "{}", message.text);
    }
}
