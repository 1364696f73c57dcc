//! A swapchain's parameters.

mod members;
mod resize;
mod surface;

use ash::vk;

use crate::case::*;
use crate::help::{Edit, Repairable, follow, number};
use crate::support::fake::Window;
use crate::support::swapchains::SwapchainInput;
use crate::support::{Message, Rig};

const UNORM: Format = Format::B8G8R8A8_UNORM;
const SRGB: Format = Format::B8G8R8A8_SRGB;
const OUT_OF_SIZE: &str = "pNext-07781";

impl Repairable for SwapchainInput {
    fn apply(&mut self, edit: &Edit, _: &Message) -> Option<()> {
        let (info, format) = (&mut self.info, |name| Some(Format::from_raw(number(name)? as i32)));
        match edit {
            Edit::Set { member, value } => {
                let value = number(value)? as u32;
                match member.as_str() {
                    "flags" => info.flags = vk::SwapchainCreateFlagsKHR::from_raw(value),
                    "minImageCount" => info.min_image_count = value,
                    "imageFormat" => info.image_format = Format::from_raw(value as i32),
                    "imageColorSpace" => info.image_color_space = vk::ColorSpaceKHR::from_raw(value as i32),
                    "imageExtent.width" => info.image_extent.width = value,
                    "imageExtent.height" => info.image_extent.height = value,
                    "imageArrayLayers" => info.image_array_layers = value,
                    "imageUsage" => info.image_usage = Usage::from_raw(value),
                    _ => return None,
                }
            }
            Edit::Add { bits, .. } => self.view_formats.get_or_insert_default().push(format(bits)?),
            Edit::Remove { what, .. } => self.view_formats.as_mut()?.retain(|&listed| Some(listed) != format(what)),
            _ => return None,
        }
        Some(())
    }
}

/// The swapchain reports exactly `rules`, and each help makes it wholly valid.
#[track_caller]
fn judge_swapchain(rig: &Rig, input: &SwapchainInput, rules: &[&str]) -> Vec<Message> {
    let findings = judge_call(rig, ["vkCreateSwapchainKHR", "VkSwapchainCreateInfoKHR"], rules, || input.try_on(rig));
    follow(input, &findings, |repaired| {
        assert_eq!(rig.expect_silence(|| repaired.try_on(rig)), vk::Result::SUCCESS);
        Vec::new()
    });
    findings
}

fn window(rig: &Rig, change: impl FnOnce(&mut Window)) {
    change(&mut rig.fake().window.lock());
}

/// Makes the window take images of one size only, as X11 does.
fn resize(rig: &Rig, width: u32, height: u32) {
    let size = vk::Extent2D { width, height };
    window(rig, |window| window.capabilities = window.capabilities.min_image_extent(size).max_image_extent(size));
}
