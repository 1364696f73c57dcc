//! Debug callbacks and object names.

use ash::vk::{self, Handle};

use super::{Call, Instance, Needed, Record};
use crate::decode::{Given, Output, debug};
use crate::model::{AppText, Object};
use crate::report::Listener;

pub const NEEDED: Needed = Needed::Always;

/// Hooks vkCreateDebugUtilsMessengerEXT.
pub fn create_messenger(
    call: &Call<Instance>,
    create_info: Option<Given<vk::DebugUtilsMessengerCreateInfoEXT>>,
    messenger: Output<vk::DebugUtilsMessengerEXT>,
) -> impl Record {
    create_info.map(|info| subscribe(call, debug::messenger(info), messenger))
}

/// Hooks vkCreateDebugReportCallbackEXT.
pub fn create_callback(
    call: &Call<Instance>,
    create_info: Option<Given<vk::DebugReportCallbackCreateInfoEXT>>,
    callback: Output<vk::DebugReportCallbackEXT>,
) -> impl Record {
    create_info.map(|info| subscribe(call, debug::report_callback(info), callback))
}

fn subscribe(instance: &Instance, listener: Listener, output: Output<impl Handle + Copy>) -> impl Record {
    move |returned| {
        if let Some(handle) = output.created(returned) {
            instance.reporter.subscribers.add(handle, listener);
        }
    }
}

/// Hooks vkDestroyDebugUtilsMessengerEXT.
pub fn destroy_messenger(call: &Call<Instance>, messenger: vk::DebugUtilsMessengerEXT) {
    call.reporter.subscribers.remove(|own, listener| own == messenger.as_raw() && listener.is_messenger());
    Instance::await_broadcast();
}

/// Hooks vkDestroyDebugReportCallbackEXT.
pub fn destroy_callback(call: &Call<Instance>, callback: vk::DebugReportCallbackEXT) {
    call.reporter.subscribers.remove(|own, listener| own == callback.as_raw() && !listener.is_messenger());
    Instance::await_broadcast();
}

/// Hooks vkSetDebugUtilsObjectNameEXT.
pub fn set_name(call: &Call, name_info: Option<Given<vk::DebugUtilsObjectNameInfoEXT>>) {
    rename(call, name_info.and_then(debug::object_name));
}

/// Hooks vkDebugMarkerSetObjectNameEXT.
pub fn set_marker_name(call: &Call, name_info: Option<Given<vk::DebugMarkerObjectNameInfoEXT>>) {
    rename(call, name_info.and_then(debug::marker_name));
}

fn rename(call: &Call, named: Option<(Object, Option<AppText>)>) {
    if let Some((object, mut name)) = named {
        call.state.annotate(object, |notes| notes.name = name.take());
        call.trace_naming(object);
    }
}
