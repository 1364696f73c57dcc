//! `duplicate_message_limit`.

use std::ffi::c_void;
use std::sync::Barrier;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering::Relaxed};
use std::thread;

use ash::vk;

use crate::support::child::{in_child, with_stderr};
use crate::support::probes::*;
use crate::support::{Rig, Sink, image_info};

/// In the order of precedence.
const VARIABLES: [&str; 3] = [
    "VK_IMAGE_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT",
    "VK_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT",
    "VK_DUPLICATE_MESSAGE_LIMIT",
];
const ATTEMPTS: usize = 25;
const DEFAULT: usize = 10;

fn limits(values: [&str; 3]) -> Vec<(&str, &str)> {
    std::iter::zip(VARIABLES, values).collect()
}

/// Repeats a mistake, which is blocked each time, and counts the messages.
fn messages_heard(rig: &Rig) -> usize {
    let faulty = faulty_view(rig);
    rig.capture(|| (0..ATTEMPTS).for_each(|_| assert_eq!(rig.try_view(&faulty), BLOCKED))).1.len()
}

#[test]
fn the_first_variable_with_a_value_sets_the_limit() {
    let cases = [
        (["", "", ""], DEFAULT),
        (["2", "", ""], 2),
        (["", "3", ""], 3),
        (["", "", "4"], 4),
        (["2", "3", "4"], 2),
        (["", "3", "4"], 3),
        (["0", "3", "4"], ATTEMPTS),
        (["", " 12 ", ""], 12),
    ];
    for (values, limit) in cases {
        in_child(&limits(values), || assert_eq!(messages_heard(&fake().build()), limit));
    }
}

#[test]
fn a_bad_value_is_reported_to_chained_messengers_and_leaves_the_default() {
    for value in ["many", "-1", "2.5", "99999999999999999999"] {
        in_child(&limits(["", value, "4"]), || {
            for builder in everywhere() {
                let creation = Sink::new(true);
                let rig = builder.instance_struct(creation.messenger_info()).build();
                let [warning] = &creation.take()[..] else { panic!("not exactly one message") };
                assert_eq!(warning.severity, vk::DebugUtilsMessageSeverityFlagsEXT::WARNING);
                assert!(warning.text.contains(VARIABLES[1]) && warning.text.contains(value), "{}", warning.text);
                assert_eq!(messages_heard(&rig), DEFAULT);
            }
        });
    }
}

#[test]
fn stderr_is_told_of_a_bad_value_and_is_limited_too() {
    let body = || {
        let rig = fake().without_messenger().build();
        let faulty = faulty_view(&rig);
        (0..ATTEMPTS).for_each(|_| rig.try_view(&faulty).unwrap());
    };
    with_stderr(&limits(["\x1b[31m", "", ""]), body, |stderr| {
        assert!(
            stderr.starts_with("warning[") && stderr.contains(VARIABLES[0]) && !stderr.contains('\x1b'),
            "{stderr}"
        );
        assert_eq!(stderr.matches("error[").count(), DEFAULT);
    });
}

#[test]
fn each_rule_is_counted_per_instance_and_its_last_message_says_so() {
    in_child(&limits(["2", "", ""]), || {
        let rigs: Vec<_> = everywhere().map(|builder| builder.build()).collect();
        for rig in &rigs {
            let image = rig.bound_image(&image_info());
            let is_last =
                || judge(rig, &mip_view(image, 1), &[NO_SUCH_MIP])[0].text.contains("duplicate_message_limit");
            assert_eq!([is_last(), is_last()], [false, true]);
            assert_eq!([messages_heard(rig), messages_heard(&rig.sibling())], [2, 0]);
        }
    });
}

#[test]
fn past_the_limit_the_driver_gets_the_same_calls_as_before() {
    in_child(&limits(["2", "", ""]), || {
        for (blocking, forwarded) in [(true, 0), (false, ATTEMPTS)] {
            let rig = fake().blocking(blocking).build();
            let faulty = faulty_view(&rig);
            assert_eq!((0..ATTEMPTS).filter(|_| rig.try_view(&faulty).is_ok()).count(), forwarded);
            assert_eq!((rig.fake().count("vkCreateImageView"), rig.take_messages().len()), (forwarded, 2));
        }
    });
}

/// The help of this rule comes from trying other images on the driver.
#[test]
fn past_the_limit_the_driver_is_not_asked_what_would_work() {
    static QUERIES: AtomicUsize = AtomicUsize::new(0);
    in_child(&limits(["2", "", ""]), || {
        let refuses = |_: &vk::PhysicalDeviceImageFormatInfo2| {
            QUERIES.fetch_add(1, Relaxed);
            Err(vk::Result::ERROR_FORMAT_NOT_SUPPORTED)
        };
        let rig = fake().script(|script| script.image_format = std::sync::Arc::new(refuses)).build();
        // Answers are kept, so each attempt has a format of its own.
        let formats = [vk::Format::R8_UNORM, vk::Format::R16_UNORM, vk::Format::R32_UINT, vk::Format::R32_SFLOAT];
        let asked = formats.map(|format| {
            assert_eq!(rig.create_image(&image_info().format(format)).map(drop), BLOCKED);
            QUERIES.swap(0, Relaxed)
        });
        assert!(matches!(asked, [(2..), (2..), 1, 1]), "{asked:?}");
        assert_eq!(rig.take_messages().len(), 2);
    });
}

#[test]
fn past_the_limit_the_messengers_of_the_moment_decide() {
    in_child(&limits(["2", "", ""]), || {
        let rig = fake().blocking(false).build();
        let faulty = faulty_view(&rig);
        (0..ATTEMPTS).for_each(|_| rig.try_view(&faulty).unwrap());
        let mut late = Messenger::new(&rig, true);
        (0..ATTEMPTS).for_each(|_| assert_eq!(rig.try_view(&faulty), BLOCKED));
        late.destroy();
        assert_eq!(rig.try_view(&faulty), Ok(()));
        assert_eq!((rig.take_messages().len(), late.sink.take().len()), (2, 1));
    });
}

#[test]
fn a_call_past_the_limit_is_blocked_while_the_first_answer_is_still_out() {
    static FIRST: AtomicBool = AtomicBool::new(true);
    static STEP: Barrier = Barrier::new(2);
    extern "system" fn linger_once(
        _: vk::DebugUtilsMessageSeverityFlagsEXT,
        _: vk::DebugUtilsMessageTypeFlagsEXT,
        _: *const vk::DebugUtilsMessengerCallbackDataEXT,
        _: *mut c_void,
    ) -> vk::Bool32 {
        if FIRST.swap(false, Relaxed) {
            STEP.wait();
            STEP.wait();
        }
        vk::TRUE
    }
    in_child(&limits(["1", "", ""]), || {
        let rig = unheard(fake()).build();
        let _messenger = Messenger::with(&rig, true, |info| info.pfn_user_callback(Some(linger_once)));
        let results = thread::scope(|scope| {
            let first = scope.spawn(|| rig.try_view(&faulty_view(&rig)));
            STEP.wait();
            let second = rig.try_view(&faulty_view(&rig));
            STEP.wait();
            [first.join().unwrap(), second]
        });
        assert_eq!(results, [BLOCKED; 2]);
    });
}
