//! Debug callbacks and object names.

use std::ffi::c_char;

use ash::vk;

use super::{chain, string};
use crate::model::{AppText, LabelStack};
use crate::report::{Callback, Listener};

pub unsafe fn messenger(info: &vk::DebugUtilsMessengerCreateInfoEXT) -> Listener {
    let callback = Callback::Utils {
        severities: info.message_severity,
        types: info.message_type,
        function: info.pfn_user_callback,
    };
    // SAFETY: the application keeps the callback usable until it destroys the messenger or its instance.
    unsafe { Listener::new(callback, info.p_user_data) }
}

pub unsafe fn report_callback(info: &vk::DebugReportCallbackCreateInfoEXT) -> Listener {
    // SAFETY: the application keeps the callback usable until it destroys it or its instance.
    unsafe { Listener::new(Callback::Report { flags: info.flags, function: info.pfn_callback }, info.p_user_data) }
}

/// The callbacks chained to instance creation.
pub unsafe fn chained_listeners(info: &vk::InstanceCreateInfo) -> Vec<Listener> {
    // SAFETY: the module's contract.
    unsafe {
        let listener =
            |link: chain::Link| link.get().map(|i| messenger(i)).or_else(|| link.get().map(|i| report_callback(i)));
        chain::links(info.p_next).filter_map(listener).collect()
    }
}

/// `None` for a null or empty name.
pub unsafe fn name(text: *const c_char) -> Option<AppText> {
    // SAFETY: the module's contract.
    unsafe { string(text) }.filter(|text| !text.is_empty()).map(AppText::new)
}

pub unsafe fn push_label(stack: &mut LabelStack, label: *const vk::DebugUtilsLabelEXT, is_inserted: bool) {
    // SAFETY: the module's contract.
    if let Some((name, color)) = unsafe { label.as_ref().map(|label| (string(label.p_label_name), label.color)) } {
        stack.push(name.unwrap_or_default(), color, is_inserted);
    }
}
