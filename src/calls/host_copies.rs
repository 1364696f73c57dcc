//! Copies that the host makes, which happen at once.

use ash::vk;

use super::{Call, Needed};
use crate::decode::Given;
use crate::decode::transfer::TransferInfo;
use crate::model::Checked;
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::By(Checks::LAYOUTS.and(Checks::TRANSFERS));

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
    let Some((transfer, regions)) = info.map(TransferInfo::decode) else { return };
    call.count(Checked::Copy);
    let found = call.find_transfer(&transfer, &regions);
    if found.judge(None, false) && call.checks(Checks::LAYOUTS) {
        call.change_layouts(|steps| found.need_layouts(steps));
    }
}
