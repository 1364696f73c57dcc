//! What a callback's answer does to the call.

use ash::vk;

use crate::support::probes::*;
use crate::support::{allocator, image_info, view_info};

#[test]
fn true_keeps_the_call_from_the_driver_and_false_forwards_it_once() {
    for (blocking, result, forwarded) in [(true, BLOCKED, 0), (false, Ok(()), 1)] {
        let rig = fake().blocking(blocking).build();
        let two_faults = mip_view(rig.unbound_image(&image_info()), 1);
        assert_eq!(rig.expect(&[UNBOUND, NO_SUCH_MIP], || rig.try_view(&two_faults)).0, result);
        assert_eq!(rig.fake().count("vkCreateImageView"), forwarded);
    }
}

#[test]
fn one_true_among_several_blocks_and_all_still_hear() {
    for rig in everywhere().map(|builder| unheard(builder).build()) {
        let faulty = faulty_view(&rig);
        for blocker in 0..4 {
            let messengers = [0, 1, 2].map(|position| Messenger::new(&rig, position == blocker));
            assert_eq!(rig.try_view(&faulty), if blocker < 3 { BLOCKED } else { Ok(()) });
            assert!(messengers.iter().all(|messenger| vuids(messenger.sink.take()) == [NOT_CUBE]));
        }
    }
}

#[test]
fn a_forwarded_faulty_view_is_remembered_and_a_blocked_one_is_not() {
    for rig in everywhere().map(|builder| builder.build()) {
        let faulty = faulty_view(&rig);
        judge(&rig, &faulty, &[NOT_CUBE]);
        rig.set_blocking(false);
        let view = rig.expect(&[NOT_CUBE], || rig.create_view(&faulty)).0.unwrap();
        rig.expect_silence(|| rig.destroy_view(view));
        rig.expect_silence(|| rig.destroy_device());
    }
}

#[test]
fn a_blocked_destruction_leaves_the_object_alive() {
    let rig = fake().build();
    let image = rig.bound_image(&image_info());
    let view = rig.view(&view_info(image));
    // SAFETY: both calls are blocked.
    unsafe {
        let callbacks = Some(&allocator());
        rig.expect(&["VUID-vkDestroyImageView-imageView-01028"], || rig.device.destroy_image_view(view, callbacks));
        rig.expect(&["VUID-vkDestroyImage-image-01002"], || rig.device.destroy_image(image, callbacks));
    }
    let destroyed = || ["vkDestroyImageView", "vkDestroyImage"].map(|command| rig.fake().count(command));
    assert_eq!(destroyed(), [0, 0]);
    rig.expect_silence(|| rig.destroy_device());
    assert_eq!(destroyed(), [1, 1]);
}

#[test]
fn a_device_is_destroyed_whatever_the_callbacks_say() {
    extern "system" fn refuse(
        _: vk::DebugUtilsMessageSeverityFlagsEXT,
        _: vk::DebugUtilsMessageTypeFlagsEXT,
        _: *const vk::DebugUtilsMessengerCallbackDataEXT,
        _: *mut std::ffi::c_void,
    ) -> vk::Bool32 {
        vk::TRUE
    }
    let rig = fake().build();
    let _refusing = Messenger::with(&rig, true, |info| info.pfn_user_callback(Some(refuse)));
    rig.create_image(&image_info()).unwrap();
    rig.expect(&[LEAK], || rig.destroy_device());
    assert_eq!(rig.fake().count("vkDestroyDevice"), 1);
}
