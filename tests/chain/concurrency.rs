//! Several instances, devices and threads at once.

use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::thread;
use std::time::Duration;

use ash::vk;

use crate::support::child::in_child;
use crate::support::probes::*;
use crate::support::{Handles, Rig, image_info, view_info};

const THREADS: u32 = 8;

#[test]
fn instances_keep_their_messages_apart_and_outlive_each_other() {
    let mut rigs: Vec<Rig> = everywhere().chain(everywhere()).map(|builder| builder.build()).collect();
    while !rigs.is_empty() {
        rigs.iter().for_each(assert_checks);
        assert!(rigs.iter().all(|rig| rig.take_messages().is_empty()));
        rigs.remove(rigs.len() / 2);
    }
}

#[test]
fn devices_of_one_instance_keep_their_objects_apart() {
    for first in everywhere().map(|builder| builder.build()) {
        let second = first.sibling();
        let image = second.bound_image(&image_info());
        judge(&first, &view_info(image), &["VUID-vkCreateImageView-image-09179"]);
        first.expect_silence(|| first.destroy_device());
        judge(&second, &view_info(image), &[]);
    }
}

#[test]
fn hundreds_of_devices_are_each_checked() {
    let first = fake().build();
    let mut rigs: Vec<Rig> = (0..200).map(|_| first.sibling()).collect();
    rigs.iter().for_each(assert_checks);
    rigs.drain(..100).for_each(drop);
    rigs.extend((0..100).map(|_| first.sibling()));
    rigs.iter().for_each(assert_checks);
    drop(rigs);
    assert!(first.take_messages().is_empty());
}

/// Each thread's images have their own number of mips, so a record read for the wrong image shows.
fn churn(rig: &Rig, shared: vk::Image, mips: u32, rounds: usize) {
    for _ in 0..rounds {
        let images = [(); 8].map(|()| rig.create_image(&image_info().mip_levels(mips)).unwrap());
        for image in images {
            judge(rig, &view_info(image), &[UNBOUND]);
            let memory = rig.bind_new_memory(image);
            judge(rig, &mip_view(image, mips - 1), &[]);
            judge(rig, &mip_view(image, mips), &[NO_SUCH_MIP]);
            judge(rig, &view_info(shared), &[]);
            rig.destroy_image(image);
            rig.free(memory);
        }
    }
}

#[test]
fn threads_that_share_a_device_each_get_their_own_verdicts() {
    let reusing = fake().quiet().script(|script| script.handles = Handles::ReuseAtOnce);
    for rig in everywhere().chain([reusing]).map(|builder| builder.build()) {
        let (rig, shared) = (&rig, rig.bound_image(&image_info()));
        thread::scope(|scope| {
            for number in 0..THREADS {
                scope.spawn(move || churn(rig, shared, 1 + number % 7, 15));
            }
        });
        rig.destroy_device();
        assert_eq!(vuids(rig.take_messages()), [""; 0]);
    }
}

#[test]
fn instances_and_devices_come_and_go_while_others_work() {
    thread::scope(|scope| {
        for builder in everywhere().chain([fake(), fake()]).map(|builder| (builder.backend, builder.loader)) {
            scope.spawn(move || {
                for _ in 0..3 {
                    let rig = Rig::on(builder.0).loader(builder.1).build();
                    for sibling in [rig.sibling(), rig.sibling()] {
                        churn(&sibling, sibling.bound_image(&image_info()), 2, 2);
                    }
                    assert!(rig.take_messages().is_empty());
                }
            });
        }
    });
}

#[test]
fn a_call_on_no_device_never_reaches_a_callback_that_another_thread_has_destroyed() {
    static HAS_ENTERED: AtomicBool = AtomicBool::new(false);
    static HAS_RETURNED: AtomicBool = AtomicBool::new(false);
    unsafe extern "system" fn slow(
        _: vk::DebugUtilsMessageSeverityFlagsEXT,
        _: vk::DebugUtilsMessageTypeFlagsEXT,
        _: *const vk::DebugUtilsMessengerCallbackDataEXT,
        _: *mut std::ffi::c_void,
    ) -> vk::Bool32 {
        HAS_ENTERED.store(true, SeqCst);
        // Room for a faulty layer to let the destruction through. A sound one passes however long this takes.
        thread::sleep(Duration::from_millis(100));
        HAS_RETURNED.store(true, SeqCst);
        vk::FALSE
    }
    in_child(&[], || {
        let (caller, bystander) = (fake().build(), fake().build());
        let utils = ash::ext::debug_utils::Instance::new(&bystander.entry, &bystander.instance);
        let info = vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(vk::DebugUtilsMessageSeverityFlagsEXT::ERROR)
            .message_type(vk::DebugUtilsMessageTypeFlagsEXT::VALIDATION)
            .pfn_user_callback(Some(slow));
        // SAFETY: the callback uses nothing of its arguments.
        let messenger = unsafe { utils.create_debug_utils_messenger(&info, None) }.unwrap();
        let destroy_image = caller.device.fp_v1_0().destroy_image;
        thread::scope(|scope| {
            // SAFETY: this is the layer's own hook, which takes a null device.
            let call =
                scope.spawn(|| unsafe { destroy_image(vk::Device::null(), vk::Image::null(), std::ptr::null()) });
            while !HAS_ENTERED.load(SeqCst) && !call.is_finished() {
                thread::yield_now();
            }
            // SAFETY: no call on this instance is under way.
            unsafe { utils.destroy_debug_utils_messenger(messenger, None) };
            assert!(HAS_RETURNED.load(SeqCst));
        });
        assert_eq!([caller.take_messages().len(), bystander.take_messages().len()], [1, 1]);
    });
}
