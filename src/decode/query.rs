//! The queries of an image's subresource layout and memory requirements.

use ash::vk;

use super::{Given, chain};
use crate::model::{QueriedPart, QueriedSubresource};
use crate::registry::Aspects;

pub fn subresource(given: &vk::ImageSubresource) -> QueriedSubresource {
    QueriedSubresource { aspects: Aspects(given.aspect_mask.as_raw()), mip: given.mip_level, layer: given.array_layer }
}

/// `None` where a struct newer than the registry may name another.
pub fn subresource2(given: Given<vk::ImageSubresource2KHR>) -> Option<QueriedSubresource> {
    chain::of(given).all(|link| !link.kind().could_be_newer()).then(|| subresource(&given.image_subresource))
}

#[inline]
pub fn part(info: Given<vk::ImageMemoryRequirementsInfo2>) -> QueriedPart {
    match chain::of(info).find_map(|link| link.get::<vk::ImagePlaneMemoryRequirementsInfo>()) {
        _ if chain::of(info).any(|link| link.kind().could_be_newer()) => QueriedPart::Unknown,
        Some(plane) => QueriedPart::Plane(Aspects(plane.plane_aspect.as_raw())),
        None => QueriedPart::Whole,
    }
}
