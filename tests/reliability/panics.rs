//! A panic in each guarded step of the layer in turn.

use ash::vk;

use crate::scene::{self, Scene, at_once};
use crate::support::child::{in_child, with_stderr};
use crate::support::probes::*;
use crate::support::{Message, environment};

const FAULT: &str = "VIEWFINDER-internal-fault";
/// Each instance counts its own steps.
const INSTANCE_STEP: usize = 0;
/// It follows the two steps that create the rig's messenger.
const DEVICE_STEP: usize = 3;

/// For the instances that are created from now on. Only a child may call it.
fn force_panics(first: usize, last: usize) {
    environment::prepare();
    // SAFETY: a child runs one test, and no driver's thread is alive.
    unsafe { std::env::set_var("VIEWFINDER_FORCE_PANICS", format!("{first}-{last}")) }
}

/// What the driver got, apart from queries, and what the application heard.
fn play() -> (Vec<&'static str>, Vec<Message>) {
    let rig = scene::builder().build();
    Scene::play(&rig, &mut at_once);
    rig.destroy_device();
    let calls = rig.fake().take_calls().into_iter().map(|call| call.command);
    (calls.filter(|command| !command.starts_with("vkGet")).collect(), rig.take_messages())
}

#[test]
fn a_panic_in_any_step_is_reported_once_and_changes_nothing_for_the_driver() {
    let body = || {
        let _keeps_the_library = fake().build();
        let (expected, mut faults) = (play().0, Vec::new());
        for step in DEVICE_STEP + 1.. {
            force_panics(step, step);
            let (calls, messages) = play();
            assert_eq!(calls, expected, "step {step}");
            match &messages[..] {
                [] => break,
                [only] if only.vuid == FAULT => faults.push(only.command().to_owned()),
                _ => panic!("step {step}: {messages:#?}"),
            }
        }
        // A step before the driver's call and one after it, for each time that the scene makes the call.
        let both = ["vkCreateImage", "vkCreateImageView", "vkBindImageMemory", "vkCreateFramebuffer"];
        let one = ["vkDestroyImageView", "vkUpdateDescriptorSets", "vkCmdDispatch", "vkQueueSubmit", "vkDestroyDevice"];
        for (command, steps) in both.map(|name| (name, 2)).into_iter().chain(one.map(|name| (name, 1))) {
            let calls = expected.iter().filter(|&&call| call == command).count();
            let hit = faults.iter().filter(|&fault| fault == command).count();
            assert!(calls > 0 && hit >= steps * calls, "{command}: {hit} panics in {calls} calls");
        }

        force_panics(DEVICE_STEP + 1, usize::MAX);
        let (calls, messages) = play();
        assert_eq!((calls, vuids(messages)), (expected, vec![FAULT.to_owned()]));
    };
    with_stderr(&[], body, |stderr| assert_eq!(stderr, ""));
}

#[test]
fn checks_go_on_after_a_panic() {
    in_child(&[], || {
        force_panics(DEVICE_STEP + 1, DEVICE_STEP + 1);
        let rig = fake().build();
        rig.expect(&[FAULT], || rig.sampler(&Default::default()));
        assert_checks(&rig);
    });
}

#[test]
fn a_device_that_the_layer_cannot_take_on_is_destroyed() {
    in_child(&[], || {
        force_panics(DEVICE_STEP + 1, DEVICE_STEP + 1);
        for rig in everywhere().map(|builder| builder.build()) {
            let (failure, _) = rig.expect(&[FAULT], || rig.try_sibling().err());
            assert_eq!(failure, Some(vk::Result::ERROR_INITIALIZATION_FAILED));
            if rig.backend == crate::support::Backend::Fake {
                assert_eq!(["vkCreateDevice", "vkDestroyDevice"].map(|command| rig.fake().count(command)), [2, 1]);
            }
            assert_checks(&rig.sibling());
        }
    });
}

#[test]
fn an_instance_that_the_layer_cannot_take_on_fails_with_a_message() {
    let body = || {
        force_panics(INSTANCE_STEP, INSTANCE_STEP);
        for builder in real() {
            assert_eq!(builder.try_build().err(), Some(vk::Result::ERROR_INITIALIZATION_FAILED));
        }
    };
    with_stderr(&[], body, |stderr| assert_eq!(stderr.matches(FAULT).count(), real().count(), "{stderr}"));
}
