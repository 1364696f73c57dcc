//! Collects what a debug-utils messenger is told.

use std::cell::Cell;
use std::ffi::{CStr, c_char, c_void};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread::{self, ThreadId};

use ash::vk;
use ash::vk::{DebugUtilsMessageSeverityFlagsEXT as Severity, DebugUtilsMessageTypeFlagsEXT as Kind};
use parking_lot::Mutex;

use super::fake::slice;

#[derive(Clone, Debug)]
pub struct Message {
    pub vuid: String,
    pub id_number: i32,
    pub severity: Severity,
    pub kind: Kind,
    pub text: String,
    pub objects: Vec<Object>,
    pub queue_labels: Vec<String>,
    pub command_labels: Vec<String>,
    pub thread: ThreadId,
}

impl Message {
    /// The command that a message in the text format is about.
    pub fn command(&self) -> &str {
        let place = self.text.split_once("--> ").map_or("", |(_, rest)| rest);
        place.split(|c: char| !c.is_alphanumeric()).find(|word| word.starts_with("vk")).unwrap_or_default()
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Object {
    pub kind: vk::ObjectType,
    pub handle: u64,
    pub name: Option<String>,
}

thread_local! {
    static UNBLOCKED: Cell<bool> = const { Cell::new(false) };
}

/// Lets the calls that `action` makes on this thread reach the driver, whatever they report.
pub fn unblocked<R>(action: impl FnOnce() -> R) -> R {
    let before = UNBLOCKED.replace(true);
    let result = action();
    UNBLOCKED.set(before);
    result
}

/// The receiving end of a messenger.
pub struct Sink {
    messages: Mutex<Vec<Message>>,
    blocking: AtomicBool,
}

impl Sink {
    /// Boxed, since messengers hold its address. A blocking sink answers errors with `VK_TRUE`.
    pub fn new(blocking: bool) -> Box<Self> {
        Box::new(Self { messages: Mutex::default(), blocking: blocking.into() })
    }

    /// Asks for layers' warnings and errors; the loader's own are of the general type.
    pub fn messenger_info(&self) -> vk::DebugUtilsMessengerCreateInfoEXT<'static> {
        vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(Severity::ERROR | Severity::WARNING)
            .message_type(Kind::VALIDATION | Kind::PERFORMANCE)
            .pfn_user_callback(Some(receive))
            .user_data(std::ptr::from_ref(self).cast_mut().cast())
    }

    pub fn set_blocking(&self, blocking: bool) {
        self.blocking.store(blocking, Ordering::Relaxed);
    }

    /// Removes and returns every message so far, from all threads.
    pub fn take(&self) -> Vec<Message> {
        std::mem::take(&mut self.messages.lock())
    }

    /// Runs `action`, and removes and returns just the messages that it reported on this thread.
    pub fn capture<R>(&self, action: impl FnOnce() -> R) -> (R, Vec<Message>) {
        let earlier = self.take_from_this_thread();
        let result = action();
        let reported = self.take_from_this_thread();
        self.messages.lock().splice(..0, earlier);
        (result, reported)
    }

    fn take_from_this_thread(&self) -> Vec<Message> {
        let thread = thread::current().id();
        self.messages.lock().extract_if(.., |message| message.thread == thread).collect()
    }
}

unsafe extern "system" fn receive(
    severity: Severity,
    kind: Kind,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT<'_>,
    sink: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: the data and all that it points to are valid during the callback, and a sink outlives its messengers.
    unsafe {
        let (data, sink) = (&*data, &*sink.cast::<Sink>());
        let text = |text: *const c_char| (!text.is_null()).then(|| CStr::from_ptr(text).to_string_lossy().into_owned());
        let labels = |labels: *const vk::DebugUtilsLabelEXT, count| {
            slice(labels, count).iter().filter_map(|label| text(label.p_label_name)).collect()
        };
        let object = |object: &vk::DebugUtilsObjectNameInfoEXT| Object {
            kind: object.object_type,
            handle: object.object_handle,
            name: text(object.p_object_name),
        };
        let message = Message {
            vuid: text(data.p_message_id_name).unwrap_or_default(),
            id_number: data.message_id_number,
            severity,
            kind,
            text: text(data.p_message).unwrap_or_default(),
            objects: slice(data.p_objects, data.object_count).iter().map(object).collect(),
            queue_labels: labels(data.p_queue_labels, data.queue_label_count),
            command_labels: labels(data.p_cmd_buf_labels, data.cmd_buf_label_count),
            thread: thread::current().id(),
        };
        let answer = severity == Severity::ERROR && sink.blocking.load(Ordering::Relaxed) && !UNBLOCKED.get();
        message.record_reported();
        sink.messages.lock().push(message);
        answer.into()
    }
}
