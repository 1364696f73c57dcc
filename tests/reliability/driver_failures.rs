//! Calls that the driver fails. Failed submits and lost devices are in `tests/rules/pending/failures.rs`.

use ash::vk::{self, Handle};

use crate::memory::assert_flat;
use crate::scene::{self, Scene, at_once};
use crate::support::child::in_child;
use crate::support::probes::*;
use crate::support::{Handles, image_info, view_info};

const NO_MEMORY: vk::Result = vk::Result::ERROR_OUT_OF_DEVICE_MEMORY;

/// A failed call's output is undefined, so each is given one that looks like a new handle.
#[test]
fn no_failed_create_or_bind_is_remembered() {
    in_child(&[], || {
        let (rig, mut leftover) = (scene::builder().quiet().build(), 0x7000_0000);
        Scene::play(&rig, &mut |command, attempt| {
            assert_flat(command, 50, 1000, || {
                leftover += 0x40;
                rig.fake().fail_next(command, NO_MEMORY);
                assert_eq!(attempt(&mut { leftover }), NO_MEMORY, "{command}");
            });
            at_once(command, attempt)
        });
        rig.destroy_device();
        assert_eq!(vuids(rig.take_messages()), [""; 0]);
    });
}

/// With equal handles, a record left by the failure would make the real object ambiguous, and so unjudged.
#[test]
fn an_object_made_at_the_second_attempt_is_judged() {
    let rig = fake().script(|script| script.handles = Handles::Equal).build();
    let mut image = rig.create_image(&image_info()).unwrap();
    rig.destroy_image(image);
    rig.fake().fail_next("vkCreateImage", NO_MEMORY);
    // SAFETY: the pointers are to locals.
    let failed = unsafe {
        (rig.device.fp_v1_0().create_image)(rig.device.handle(), &image_info(), std::ptr::null(), &mut image)
    };
    assert_eq!((failed, image.is_null()), (NO_MEMORY, false));
    judge(&rig, &view_info(image), &[NO_SUCH_IMAGE]);
    judge(&rig, &mip_view(rig.bound_image(&image_info()), 1), &[NO_SUCH_MIP]);
}

#[test]
fn a_failed_device_is_not_remembered() {
    in_child(&[], || {
        let rig = fake().quiet().build();
        assert_flat("vkCreateDevice", 50, 1000, || {
            rig.fake().fail_next("vkCreateDevice", NO_MEMORY);
            assert_eq!(rig.try_sibling().err(), Some(NO_MEMORY));
        });
        assert_checks(&rig.sibling());
    });
}
