//! The queries of where a subresource lies in its image's memory.

use ash::vk::{self, Handle};

use super::{Call, Needed};
use crate::decode::{self, Given, Output};
use crate::model::{Pointer, QueriedSubresource};
use crate::rules::LayoutQuery;
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::By(Checks::TRANSFERS);

/// Hooks vkGetImageSubresourceLayout.
pub fn layout(
    call: &Call,
    image: vk::Image,
    subresource: Option<Given<vk::ImageSubresource>>,
    layout: Output<vk::SubresourceLayout>,
) {
    check(call, image, subresource.as_deref().map(decode::query::subresource), layout.pointer(), false);
}

/// Hooks vkGetImageSubresourceLayout2.
pub fn layout2(
    call: &Call,
    image: vk::Image,
    subresource: Option<Given<vk::ImageSubresource2KHR>>,
    layout: Output<vk::SubresourceLayout2KHR>,
) {
    check(call, image, subresource.and_then(decode::query::subresource2), layout.pointer(), true);
}

fn check(call: &Call, image: vk::Image, subresource: Option<QueriedSubresource>, output: Pointer, by_struct: bool) {
    let (image, target) = call.find_queried(image.as_raw());
    let case = LayoutQuery { device: call.abilities(), image, target, subresource, output, by_struct };
    call.judge(&case, [image.object]);
}
