//! The rules of the queries about an image: where a subresource lies, and what memory it needs.

mod layout;
mod requirements;

use super::bind::plane_bits;
use super::catalog::Rule;
use super::{Case, Sink};
use crate::model::{Abilities, ImageDesc, Pointer, QueriedPart, QueriedSubresource, Reference};
use crate::registry::{Aspects, Tiling};

#[derive(Clone, Copy)]
pub struct QueriedImage {
    pub desc: ImageDesc,
    /// Known for an image that is disjoint or has a DRM format modifier.
    pub plane_count: Option<usize>,
    /// Known for an external image.
    pub is_unbound: bool,
}

impl QueriedImage {
    #[inline]
    fn has_modifier(&self) -> bool {
        self.desc.tiling == Tiling::DRM_FORMAT_MODIFIER_EXT
    }

    /// Whether `aspects` is certainly not one of its modifier's planes.
    fn lacks_memory_plane(&self, aspects: Aspects) -> bool {
        let possible = self.plane_count.map_or(Aspects::MEMORY_PLANES, |_| self.memory_planes());
        !(aspects.0.is_power_of_two() && possible.has(aspects))
    }

    /// Those that its modifier certainly has.
    fn memory_planes(&self) -> Aspects {
        plane_bits(&self.desc, self.plane_count.unwrap_or(1).max(1))
    }
}

pub struct LayoutQuery<'a> {
    pub device: &'a Abilities,
    pub image: Reference,
    pub target: Option<QueriedImage>,
    pub subresource: Option<QueriedSubresource>,
    pub output: Pointer,
    /// It is `vkGetImageSubresourceLayout2`.
    pub by_struct: bool,
}

impl Case for LayoutQuery<'_> {
    fn structure(&self) -> &'static str {
        if self.by_struct { "vkGetImageSubresourceLayout2" } else { "vkGetImageSubresourceLayout" }
    }

    fn check(&self, sink: &mut impl Sink) {
        layout::check_call(sink, self);
        let Some(target) = &self.target else { return };
        layout::check_image(sink, self, target);
        if let Some(subresource) = self.subresource {
            layout::check_subresource(sink, self, target, subresource);
        }
    }
}

pub struct RequirementsQuery {
    pub image: Reference,
    pub target: Option<QueriedImage>,
    /// `None` for `vkGetImageMemoryRequirements`.
    pub part: Option<QueriedPart>,
}

impl Case for RequirementsQuery {
    fn structure(&self) -> &'static str {
        "VkImageMemoryRequirementsInfo2"
    }

    #[inline(always)]
    fn check(&self, sink: &mut impl Sink) {
        requirements::check_call(sink, self);
        let Some(target) = &self.target else { return };
        requirements::check_image(sink, target, self.part);
        if let Some(QueriedPart::Plane(plane)) = self.part {
            requirements::check_plane(sink, target, plane);
        }
    }
}

pub(super) fn catalog(rules: &mut Vec<Rule>) {
    layout::catalog(rules);
    requirements::catalog(rules);
}
