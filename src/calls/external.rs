//! The calls that tell an application of a platform's formats and buffer collections, and so tell us.

use ash::vk::{self, Handle};

use super::{Call, Needed, Record};
use crate::decode::{self, Given, Output};
use crate::registry::Format;

pub const NEEDED: Needed = Needed::Always;

/// Hooks vkGetAndroidHardwareBufferPropertiesANDROID and vkGetScreenBufferPropertiesQNX.
pub fn buffer_properties(call: &Call, properties: Output<impl vk::TaggedStructure>) -> impl Record {
    move |returned| {
        let Some(properties) = properties.written(returned) else { return };
        let widen = |features| call.driver.widen(Format::UNDEFINED, features);
        for (format, facts) in decode::conversion::buffer_formats(properties, widen) {
            call.driver.formats.add_external(format, facts);
        }
    }
}

/// Hooks vkSetBufferCollectionImageConstraintsFUCHSIA.
pub fn set_collection_images(
    call: &Call,
    collection: vk::BufferCollectionFUCHSIA,
    image_constraints_info: Option<Given<vk::ImageConstraintsInfoFUCHSIA>>,
) {
    let offered = image_constraints_info.map(|info| decode::image::offered_to_collection(call.abilities(), info));
    call.state.collections.offer(collection.as_raw(), offered.unwrap_or_default());
}

/// Hooks vkGetBufferCollectionPropertiesFUCHSIA.
pub fn collection_properties(
    call: &Call,
    collection: vk::BufferCollectionFUCHSIA,
    properties: Output<vk::BufferCollectionPropertiesFUCHSIA>,
) -> impl Record {
    move |returned| {
        if let Some(properties) = properties.written(returned) {
            call.state.collections.choose(collection.as_raw(), properties.create_info_index);
        }
    }
}

/// Hooks vkDestroyBufferCollectionFUCHSIA.
pub fn destroy_collection(call: &Call, collection: vk::BufferCollectionFUCHSIA) {
    call.state.collections.remove(collection.as_raw());
}
