//! Copies that the host makes, which need their layouts at once.

use ash::vk;

use super::transfers::need_layouts;
use super::{Call, Needed};
use crate::decode::Given;
use crate::decode::transfer::{TransferInfo, transfer};
use crate::model::HostLayouts;
use crate::registry::Layout;
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::By(Checks::LAYOUTS);

/// Hooks vkCopyMemoryToImage.
pub fn upload(call: &Call, copy_memory_to_image_info: Option<Given<vk::CopyMemoryToImageInfoEXT>>) {
    check(call, copy_memory_to_image_info);
}

/// Hooks vkCopyImageToMemory.
pub fn download(call: &Call, copy_image_to_memory_info: Option<Given<vk::CopyImageToMemoryInfoEXT>>) {
    check(call, copy_image_to_memory_info);
}

/// Hooks vkCopyImageToImage.
pub fn copy(call: &Call, copy_image_to_image_info: Option<Given<vk::CopyImageToImageInfoEXT>>) {
    check(call, copy_image_to_image_info);
}

fn check(call: &Call, info: Option<Given<impl TransferInfo>>) {
    let HostLayouts { sources, destinations } = &call.abilities().host_layouts;
    let is_valid = |layout: Layout, optimal| {
        let listed = if optimal == Layout::TRANSFER_SRC_OPTIMAL { sources } else { destinations };
        layout == Layout::GENERAL || (layout != Layout::UNDEFINED && listed.contains(&layout))
    };
    if let Some(transfer) = info.map(transfer) {
        call.change_layouts(|steps| need_layouts(call, steps, &transfer, is_valid));
    }
}
