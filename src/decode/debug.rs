//! Debug callbacks and object names.

use std::ffi::c_char;

use ash::vk;

use super::{Given, chain, string};
use crate::model::{AppText, LabelStack, Object, ObjectKind};
use crate::report::{Callback, Listener};

pub fn messenger(info: Given<vk::DebugUtilsMessengerCreateInfoEXT>) -> Listener {
    let callback = Callback::Utils {
        severities: info.message_severity,
        types: info.message_type,
        function: info.pfn_user_callback,
    };
    // SAFETY: the application keeps the callback usable until it destroys the messenger or its instance.
    unsafe { Listener::new(callback, info.p_user_data) }
}

pub fn report_callback(info: Given<vk::DebugReportCallbackCreateInfoEXT>) -> Listener {
    // SAFETY: the application keeps the callback usable until it destroys it or its instance.
    unsafe { Listener::new(Callback::Report { flags: info.flags, function: info.pfn_callback }, info.p_user_data) }
}

/// The callbacks chained to instance creation.
pub fn chained_listeners(info: Given<vk::InstanceCreateInfo>) -> Vec<Listener> {
    let listener =
        |link: chain::Link| link.get().map(Given).map(messenger).or_else(|| link.get().map(Given).map(report_callback));
    chain::of(info).filter_map(listener).collect()
}

/// `None` for a null or empty name.
unsafe fn name(text: *const c_char) -> Option<AppText> {
    // SAFETY: the module's contract.
    unsafe { string(text) }.filter(|text| !text.is_empty()).map(AppText::new)
}

/// The object and its new name, if it is of a kind that we keep.
pub fn object_name(info: Given<vk::DebugUtilsObjectNameInfoEXT>) -> Option<(Object, Option<AppText>)> {
    // SAFETY: the module's contract.
    Some((ObjectKind::from_vk(info.object_type)?.of(info.object_handle), unsafe { name(info.p_object_name) }))
}

pub fn marker_name(info: Given<vk::DebugMarkerObjectNameInfoEXT>) -> Option<(Object, Option<AppText>)> {
    let kind = match info.object_type {
        vk::DebugReportObjectTypeEXT::SWAPCHAIN_KHR => vk::ObjectType::SWAPCHAIN_KHR,
        other => vk::ObjectType::from_raw(other.as_raw()),
    };
    // SAFETY: the module's contract.
    Some((ObjectKind::from_vk(kind)?.of(info.object), unsafe { name(info.p_object_name) }))
}

pub fn push_label(stack: &mut LabelStack, label: Option<Given<vk::DebugUtilsLabelEXT>>, is_inserted: bool) {
    if let Some(label) = label {
        // SAFETY: the module's contract.
        stack.push(unsafe { string(label.p_label_name) }.unwrap_or_default(), label.color, is_inserted);
    }
}
