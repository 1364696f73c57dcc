//! Descriptors that are written to the application's own memory, for a descriptor buffer or heap.

use ash::vk;

use super::{Call, Needed, views};
use crate::decode::Given;
use crate::decode::descriptor_memory::{image_info, view_info};
use crate::model::ObjectKind;
use crate::registry::structs::ResourceDescriptorInfoEXT;
use crate::registry::{DescriptorType, Feature, Layout};
use crate::rules::{ANY_STRUCT, Elsewhere, SamplerSource, WriteImage};
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::By(Checks::DESCRIPTORS);

/// Hooks vkGetDescriptorEXT.
pub fn get_descriptor(call: &Call, descriptor_info: Option<Given<vk::DescriptorGetInfoEXT>>) {
    let Some((kind, info)) = descriptor_info.and_then(image_info) else { return };
    let (device, room) = (call.abilities(), &mut None);
    let view = call.use_view(info.view, room);
    let sampler = match kind {
        DescriptorType::COMBINED_IMAGE_SAMPLER => {
            SamplerSource::Written(call.find(&call.state.samplers, ObjectKind::Sampler.of(info.sampler)).0)
        }
        _ => SamplerSource::None,
    };
    let layout = if device.has(Feature::DescriptorBufferImageLayoutIgnored) { Layout::GENERAL } else { info.layout };
    let case = WriteImage { device, kind, element: None, layout, view, sampler };
    call.judge(&Elsewhere { case: &case, owner: "VkDescriptorImageInfo-", path: &"" }, [view.reference.object]);
}

/// Hooks vkWriteResourceDescriptorsEXT.
pub fn write_resources(call: &Call, resources: Given<[ResourceDescriptorInfoEXT]>) {
    for (index, resource) in resources.iter().enumerate() {
        if let Some(info) = view_info(resource) {
            views::check(call, info, |case, objects| {
                let path = &format_args!("pResources[{index}].data.pImage->pView->");
                call.judge(&Elsewhere { case, owner: ANY_STRUCT, path }, objects)
            });
        }
    }
}
