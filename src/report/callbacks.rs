//! The application's `VK_EXT_debug_utils` and `VK_EXT_debug_report` callbacks.

use std::ffi::{CStr, CString, c_void};

use ash::vk;

use crate::model::{Finding, Severity, Subject};
use crate::registry::ids;

#[derive(Clone, Copy)]
pub enum Callback {
    Utils {
        severities: vk::DebugUtilsMessageSeverityFlagsEXT,
        types: vk::DebugUtilsMessageTypeFlagsEXT,
        function: vk::PFN_vkDebugUtilsMessengerCallbackEXT,
    },
    Report {
        flags: vk::DebugReportFlagsEXT,
        function: vk::PFN_vkDebugReportCallbackEXT,
    },
}

#[derive(Clone, Copy)]
pub struct Listener {
    callback: Callback,
    user_data: *mut c_void,
}

// SAFETY: `user_data` is only handed back to the callback, which Vulkan lets any thread call.
unsafe impl Send for Listener {}
// SAFETY: as above, and Vulkan lets callbacks run concurrently.
unsafe impl Sync for Listener {}

const TYPE: vk::DebugUtilsMessageTypeFlagsEXT = vk::DebugUtilsMessageTypeFlagsEXT::VALIDATION;

fn severity_bits(severity: Severity) -> (vk::DebugUtilsMessageSeverityFlagsEXT, vk::DebugReportFlagsEXT) {
    match severity {
        Severity::Error => (vk::DebugUtilsMessageSeverityFlagsEXT::ERROR, vk::DebugReportFlagsEXT::ERROR),
        Severity::Warning => (vk::DebugUtilsMessageSeverityFlagsEXT::WARNING, vk::DebugReportFlagsEXT::WARNING),
    }
}

impl Listener {
    /// # Safety
    /// The callback must be sound to call with `user_data` for as long as the listener is registered.
    pub unsafe fn new(callback: Callback, user_data: *mut c_void) -> Self {
        Self { callback, user_data }
    }

    pub fn is_messenger(&self) -> bool {
        matches!(self.callback, Callback::Utils { .. })
    }

    pub(super) fn wants(&self, severity: Severity) -> bool {
        let (utils, report) = severity_bits(severity);
        match self.callback {
            Callback::Utils { severities, types, function } => {
                function.is_some() && severities.contains(utils) && types.contains(TYPE)
            }
            Callback::Report { flags, function } => function.is_some() && flags.contains(report),
        }
    }

    /// Returns whether the callback asks for the call to be kept from the driver.
    pub(super) fn deliver(&self, finding: &Finding, text: &str) -> bool {
        let text = CString::new(text.replace('\0', "\\0")).unwrap_or_default();
        let (severity, flags) = severity_bits(finding.severity);
        let answer = match self.callback {
            Callback::Utils { function: Some(function), .. } => with_callback_data(finding, &text, |data| {
                // SAFETY: the promise made to `new`, and `data` outlives the call.
                unsafe { function(severity, TYPE, data, self.user_data) }
            }),
            Callback::Report { function: Some(function), .. } => {
                let (kind, handle) = finding.subjects.first().map_or_else(Default::default, report_object);
                let location = ids::number(&finding.id) as usize;
                // SAFETY: the promise made to `new`, and both strings outlive the call.
                unsafe {
                    function(flags, kind, handle, location, 0, c"Validation".as_ptr(), text.as_ptr(), self.user_data)
                }
            }
            _ => vk::FALSE,
        };
        answer != vk::FALSE
    }
}

fn report_object(subject: &Subject) -> (vk::DebugReportObjectTypeEXT, u64) {
    let kind = match subject.object.kind.to_vk() {
        vk::ObjectType::SWAPCHAIN_KHR => vk::DebugReportObjectTypeEXT::SWAPCHAIN_KHR,
        vk::ObjectType::SHADER_EXT => vk::DebugReportObjectTypeEXT::UNKNOWN,
        // The two enumerations agree on every other kind that we track.
        other => vk::DebugReportObjectTypeEXT::from_raw(other.as_raw()),
    };
    (kind, subject.object.handle)
}

fn with_callback_data<T>(
    finding: &Finding,
    text: &CStr,
    call: impl FnOnce(&vk::DebugUtilsMessengerCallbackDataEXT) -> T,
) -> T {
    let objects: Vec<_> = (finding.subjects.iter())
        .map(|subject| vk::DebugUtilsObjectNameInfoEXT {
            object_type: subject.object.kind.to_vk(),
            object_handle: subject.object.handle,
            p_object_name: subject.notes.name.as_ref().map_or(std::ptr::null(), |name| name.as_given().as_ptr()),
            ..Default::default()
        })
        .collect();
    let labels_of = |kind: vk::ObjectType| -> Vec<_> {
        let subjects = finding.subjects.iter().filter(|subject| subject.object.kind.to_vk() == kind);
        let labels = subjects.flat_map(|subject| &subject.labels);
        labels
            .map(|label| vk::DebugUtilsLabelEXT::default().label_name(label.name.as_given()).color(label.color))
            .collect()
    };
    let (queue_labels, command_labels) = (labels_of(vk::ObjectType::QUEUE), labels_of(vk::ObjectType::COMMAND_BUFFER));
    let id = CString::new(finding.id.as_str()).unwrap_or_default();
    call(
        &vk::DebugUtilsMessengerCallbackDataEXT::default()
            .message_id_name(&id)
            .message_id_number(ids::number(&finding.id).cast_signed())
            .message(text)
            .queue_labels(&queue_labels)
            .cmd_buf_labels(&command_labels)
            .objects(&objects),
    )
}
