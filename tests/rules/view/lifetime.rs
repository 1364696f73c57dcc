//! Destroying images and views: handles, allocators and leaks.

use ash::vk::{self, Handle};

use crate::case::*;
use crate::help::follow_by_hand;
use crate::support::{Message, Rig, allocator, image_info, view_info};

type Allocator<'a> = Option<&'a vk::AllocationCallbacks<'a>>;

/// Images and views have the same destruction rules under different names.
#[derive(Clone, Copy)]
enum Kind {
    Image,
    View,
}

impl Kind {
    fn create(self, rig: &Rig, allocator: Allocator) -> u64 {
        // SAFETY: the create-infos have no pointers, and the allocator works.
        unsafe {
            match self {
                Self::Image => rig.device.create_image(&image_info(), allocator).unwrap().as_raw(),
                Self::View => {
                    let info = view_info(rig.bound_image(&image_info()));
                    rig.device.create_image_view(&info, allocator).unwrap().as_raw()
                }
            }
        }
    }

    /// Destroys `handle`, expecting the rule that is named, without its command, or none.
    #[track_caller]
    fn destroy(self, rig: &Rig, handle: u64, allocator: Allocator, rule: Option<&str>) -> Vec<Message> {
        let command = self.pick("vkDestroyImage", "vkDestroyImageView");
        let vuid = rule.map(|rule| format!("{command}-{rule}"));
        // SAFETY: the layer keeps an invalid call from the driver.
        judge(rig, command, vuid.as_deref().as_slice(), || unsafe {
            match self {
                Self::Image => rig.device.destroy_image(Handle::from_raw(handle), allocator),
                Self::View => rig.device.destroy_image_view(Handle::from_raw(handle), allocator),
            }
        })
        .1
    }

    fn pick(self, image: &'static str, view: &'static str) -> &'static str {
        match self {
            Self::Image => image,
            Self::View => view,
        }
    }
}

fn for_each_kind(test: impl Fn(&Rig, Kind)) {
    case().rigs().for_each(|rig| [Kind::Image, Kind::View].into_iter().for_each(|kind| test(&rig, kind)));
}

fn incomplete_allocators() -> [vk::AllocationCallbacks<'static>; 3] {
    [allocator().pfn_allocation(None), allocator().pfn_reallocation(None), allocator().pfn_free(None)]
}

#[test]
fn the_handle_is_alive_or_null() {
    for_each_kind(|rig, kind| {
        let invalid = Some(kind.pick("image-parameter", "imageView-parameter"));
        let handle = kind.create(rig, None);
        kind.destroy(rig, handle, None, None);
        kind.destroy(rig, handle, None, invalid);
        let text = kind.destroy(rig, 0xbad0, None, invalid).remove(0).text;
        assert!(text.contains(kind.pick(" image = 0xbad0", " imageView = 0xbad0")), "{text}");
        kind.destroy(rig, 0, None, None);
        kind.destroy(rig, 0, Some(&allocator()), None);
    });
}

#[test]
fn the_handle_is_the_devices_own() {
    for_each_kind(|rig, kind| {
        let handle = kind.create(rig, None);
        kind.destroy(&rig.sibling(), handle, None, Some(kind.pick("image-parent", "imageView-parent")));
        kind.destroy(rig, handle, None, None);
    });
}

#[test]
fn an_allocator_is_given_both_times_or_neither() {
    for_each_kind(|rig, kind| {
        let handle = kind.create(rig, Some(&allocator()));
        kind.destroy(rig, handle, None, Some(kind.pick("image-01001", "imageView-01027")));
        kind.destroy(rig, handle, Some(&allocator()), None);

        let handle = kind.create(rig, None);
        let findings = kind.destroy(rig, handle, Some(&allocator()), Some(kind.pick("image-01002", "imageView-01028")));
        follow_by_hand(&findings, |repair| kind.destroy(rig, handle, repair.allocator(), None));
    });
}

#[test]
fn an_allocator_has_its_three_functions() {
    for_each_kind(|rig, kind| {
        let handle = kind.create(rig, Some(&allocator()));
        for incomplete in incomplete_allocators() {
            let findings = kind.destroy(rig, handle, Some(&incomplete), Some("pAllocator-parameter"));
            assert!(!findings[0].help().contains("NULL"), "the object was created with callbacks");
        }
        kind.destroy(rig, handle, Some(&allocator()), None);
    });
    for rig in case().rigs() {
        let info = view_info(rig.bound_image(&image_info()));
        for incomplete in incomplete_allocators() {
            // SAFETY: the layer keeps the call with incomplete callbacks from the driver.
            let create = |allocator: Allocator| unsafe { rig.device.create_image_view(&info, allocator) };
            let rule = ["vkCreateImageView-pAllocator-parameter"];
            let (result, findings) = judge(&rig, "vkCreateImageView", &rule, || create(Some(&incomplete)));
            assert!(result.is_err());
            follow_by_hand(&findings, |repair| rig.capture(|| rig.destroy_view(create(repair.allocator()).unwrap())).1);
        }
    }
}

#[test]
fn each_leaked_image_and_view_is_named() {
    for rig in case().rigs() {
        let [image, view, other_view] = [Kind::Image, Kind::View, Kind::View].map(|kind| kind.create(&rig, None));
        rig.name(vk::ImageView::from_raw(view), "forgotten");
        let leak = vuid("vkDestroyDevice-device-05137");
        let ((), messages) = rig.expect(&[leak.as_str(); 3], || rig.destroy_device());
        let objects: Vec<_> = messages.iter().flat_map(|message| &message.objects).collect();
        for (handle, name) in [(image, None), (view, Some("forgotten")), (other_view, None)] {
            assert!(
                objects.iter().any(|object| object.handle == handle && object.name.as_deref() == name),
                "{objects:?}"
            );
        }
    }
}

#[test]
fn what_was_destroyed_or_never_created_is_no_leak() {
    for rig in case().rigs() {
        let info = view_info(rig.bound_image(&image_info()));
        rig.view(&info);
        assert!(rig.capture(|| rig.create_view(&info.view_type(Type::TYPE_3D))).0.is_err());
        if rig.backend == Backend::Fake {
            rig.fake().fail_next("vkCreateImageView", vk::Result::ERROR_OUT_OF_HOST_MEMORY);
            assert!(rig.create_view(&info).is_err());
        }
        rig.expect_silence(|| rig.destroy_device());
    }
}
