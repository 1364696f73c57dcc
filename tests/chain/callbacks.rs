//! Who hears of a finding: messengers, report callbacks, or stderr.

use std::ffi::{CStr, c_char, c_void};

use ash::vk::{self, Handle};
use ash::vk::{DebugReportFlagsEXT as Flags, DebugUtilsMessageSeverityFlagsEXT as Severity};
use parking_lot::Mutex;

use crate::support::child::with_stderr;
use crate::support::probes::*;
use crate::support::{Sink, fake, image_info};

const DEBUG_REPORT: &str = "VK_EXT_debug_report";

#[test]
fn a_messenger_hears_once_if_both_its_masks_match() {
    use vk::DebugUtilsMessageTypeFlagsEXT as Kind;
    let masks = [
        (Severity::ERROR, Kind::VALIDATION, 1),
        (Severity::ERROR | Severity::WARNING, Kind::VALIDATION | Kind::PERFORMANCE, 1),
        (Severity::WARNING | Severity::INFO | Severity::VERBOSE, Kind::VALIDATION, 0),
        (Severity::ERROR, Kind::GENERAL | Kind::PERFORMANCE, 0),
    ];
    for rig in everywhere().map(|builder| builder.build()) {
        let faulty = faulty_view(&rig);
        let messengers = masks.map(|(severity, kind, _)| {
            Messenger::with(&rig, false, |info| info.message_severity(severity).message_type(kind))
        });
        let heard =
            messengers.each_ref().map(|messenger| messenger.sink.capture(|| judge(&rig, &faulty, &[NOT_CUBE])).1.len());
        assert_eq!(heard, masks.map(|mask| mask.2));
    }
}

#[test]
fn a_destroyed_messenger_hears_no_more_and_the_others_go_on() {
    for rig in everywhere().map(|builder| builder.build()) {
        let mut messengers = [(); 3].map(|()| Messenger::new(&rig, false));
        assert_checks(&rig);
        messengers[1].destroy();
        // This destroys a null handle.
        messengers[1].destroy();
        assert_checks(&rig);
        assert_eq!(messengers.each_ref().map(|messenger| messenger.sink.take().len()), [2, 1, 2]);
    }
}

#[test]
fn a_message_that_the_application_submits_arrives_once() {
    for rig in real().map(|builder| builder.build()) {
        let data = vk::DebugUtilsMessengerCallbackDataEXT::default().message_id_name(c"mine").message(c"hello");
        let commands = ash::ext::debug_utils::Instance::new(&rig.entry, &rig.instance);
        let kind = vk::DebugUtilsMessageTypeFlagsEXT::VALIDATION;
        // SAFETY: the data outlives the call.
        let (_, messages) =
            rig.capture(|| unsafe { commands.submit_debug_utils_message(Severity::WARNING, kind, &data) });
        assert_eq!(vuids(messages), ["mine"]);
    }
}

#[test]
fn a_chained_callback_is_silent_between_creation_and_destruction() {
    for builder in everywhere() {
        let (sink, reports) = (Sink::new(true), Reports::default());
        let builder = builder.instance_extensions(&[DEBUG_REPORT]).instance_struct(sink.messenger_info());
        let rig = builder.instance_struct(reports.info(Flags::ERROR)).blocking(false).build();
        assert_eq!(rig.expect(&[NOT_CUBE], || rig.try_view(&faulty_view(&rig))).0, Ok(()));
        drop(rig);
        assert!(sink.take().is_empty() && reports.take().is_empty());
    }
}

#[test]
fn chained_callbacks_hear_of_what_is_left_when_the_instance_is_destroyed() {
    let (sinks, reports) = ([Sink::new(true), Sink::new(false)], Reports::default());
    let builder = fake().instance_struct(sinks[0].messenger_info()).instance_struct(sinks[1].messenger_info());
    let builder = builder.instance_struct(reports.info(Flags::ERROR));
    let loader = fake::Loader::new(&builder);
    let info = vk::InstanceCreateInfo { p_next: builder.instance_chain.head(), ..Default::default() };
    let instance = loader.create_instance(&info).unwrap();
    // The layer needs its own copy of the chain from here on.
    drop(builder);
    // SAFETY: the fake driver takes no harm from a device that outlives its instance.
    unsafe {
        let physical_device = instance.enumerate_physical_devices().unwrap()[0];
        let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
        let info = vk::DeviceCreateInfo::default().queue_create_infos(&queues);
        let device = loader.create_device(&instance, physical_device, &info).unwrap();
        device.create_image(&image_info(), None).unwrap();
        instance.destroy_instance(None);
    }
    assert_eq!(sinks.map(|sink| vuids(sink.take())), [[LEAK]; 2]);
    assert_eq!(reports.take().len(), 1);
    assert_eq!(loader.driver.count("vkDestroyInstance"), 1);
}

#[derive(Debug, PartialEq)]
struct Report {
    flags: Flags,
    object: (vk::DebugReportObjectTypeEXT, u64),
    location: usize,
    code: i32,
    prefix: String,
    text: String,
}

/// The receiving end of a report callback, which answers `VK_TRUE`.
#[derive(Default)]
struct Reports(Mutex<Vec<Report>>);

impl Reports {
    fn info(&self, flags: Flags) -> vk::DebugReportCallbackCreateInfoEXT<'static> {
        let info = vk::DebugReportCallbackCreateInfoEXT::default().flags(flags).pfn_callback(Some(receive));
        info.user_data(std::ptr::from_ref(self).cast_mut().cast())
    }

    fn take(&self) -> Vec<Report> {
        std::mem::take(&mut self.0.lock())
    }
}

unsafe extern "system" fn receive(
    flags: Flags,
    kind: vk::DebugReportObjectTypeEXT,
    handle: u64,
    location: usize,
    code: i32,
    prefix: *const c_char,
    text: *const c_char,
    reports: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: the strings last for the call, and the receiving end outlives its callback.
    unsafe {
        let [prefix, text] = [prefix, text].map(|text| CStr::from_ptr(text).to_string_lossy().into_owned());
        if prefix != "Validation" {
            // The loader's own message.
            return vk::FALSE;
        }
        (*reports.cast::<Reports>()).0.lock().push(Report {
            flags,
            object: (kind, handle),
            location,
            code,
            prefix,
            text,
        });
    }
    vk::TRUE
}

#[test]
#[allow(deprecated, reason = "applications still use debug report")]
fn a_report_callback_gets_what_a_messenger_gets_and_can_block() {
    for rig in everywhere().map(|builder| builder.instance_extensions(&[DEBUG_REPORT]).blocking(false).build()) {
        let commands = ash::ext::debug_report::Instance::new(&rig.entry, &rig.instance);
        let (errors, warnings, faulty) = (Reports::default(), Reports::default(), faulty_view(&rig));
        let infos = [errors.info(Flags::ERROR), warnings.info(Flags::WARNING | Flags::PERFORMANCE_WARNING)];
        // SAFETY: the receiving ends outlive the callbacks.
        let handles = infos.map(|info| unsafe { commands.create_debug_report_callback(&info, None) }.unwrap());
        let message = judge(&rig, &faulty, &[NOT_CUBE]).remove(0);
        let expected = Report {
            flags: Flags::ERROR,
            object: (vk::DebugReportObjectTypeEXT::IMAGE, faulty.image.as_raw()),
            location: message.id_number.cast_unsigned() as usize,
            code: 0,
            prefix: "Validation".into(),
            text: message.text,
        };
        assert_eq!((errors.take(), warnings.take()), (vec![expected], vec![]));

        // SAFETY: each is destroyed once.
        handles.into_iter().for_each(|handle| unsafe { commands.destroy_debug_report_callback(handle, None) });
        assert_eq!(rig.try_view(&faulty), Ok(()));
        assert_eq!(errors.take(), []);
    }
}

fn assert_printed(stderr: &str, times: usize) {
    assert_eq!(stderr.matches(&format!("error[{NOT_CUBE}]")).count(), times, "{stderr}");
    assert_eq!(stderr.matches("   = spec: ").count(), times, "{stderr}");
}

#[test]
fn without_a_callback_the_message_goes_to_stderr_and_the_call_to_the_driver() {
    let body = || {
        for rig in everywhere().map(|builder| builder.without_messenger().build()) {
            assert_eq!(rig.try_view(&faulty_view(&rig)), Ok(()));
        }
    };
    with_stderr(&[], body, |stderr| assert_printed(stderr, everywhere().count()));
}

#[test]
fn stderr_gets_only_what_no_callback_takes() {
    let body = || {
        let rig = unheard(fake()).build();
        let (faulty, mut messenger) = (faulty_view(&rig), Messenger::new(&rig, true));
        assert_eq!(rig.try_view(&faulty), BLOCKED);
        eprintln!("the messenger goes");
        messenger.destroy();
        assert_eq!(rig.try_view(&faulty), Ok(()));
        let _deaf = Messenger::with(&rig, true, |info| info.message_severity(Severity::INFO));
        assert_eq!(rig.try_view(&faulty), Ok(()));
    };
    with_stderr(&[], body, |stderr| {
        let (before, after) = stderr.split_once("the messenger goes").unwrap();
        assert_eq!(before, "");
        assert_printed(after, 2);
    });
}
