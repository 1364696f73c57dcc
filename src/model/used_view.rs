//! A view as a later command finds it.

use super::{Extent, ImageDesc, ImageTraits, ObjectRef, Reference, View, ViewTraits};
use crate::registry::{Aspects, ImageFlags, Usage};

/// What a live view has outlived.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlived {
    Image,
    Memory,
    Swapchain,
}

#[derive(Clone, Copy, Debug)]
pub struct UsedView {
    pub reference: Reference,
    pub object: ObjectRef,
    pub outlived: Option<Outlived>,
    /// `None` unless the view is usable, was valid when it was made, and is known for certain.
    pub facts: Option<ViewFacts>,
}

impl UsedView {
    /// With nothing known yet of what the handle leads to.
    #[inline]
    pub fn new(reference: Reference, object: ObjectRef) -> Self {
        Self { reference, object, outlived: None, facts: None }
    }

    /// Whether it is not null, and yet stands for nothing that any device could use.
    #[inline]
    pub fn is_dead(&self) -> bool {
        self.reference.is_dangling() || self.outlived.is_some()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct ViewFacts {
    pub view: View,
    pub image: ImageDesc,
    /// The image's external format, or 0.
    pub external_format: u64,
    pub in_tile_memory: bool,
}

impl ViewFacts {
    /// Whether the view certainly has none of `usage`.
    #[inline]
    pub fn lacks_usage(&self, usage: Usage) -> bool {
        !self.view.usage.has(usage) && !self.view.is(ViewTraits::USAGE_UNSURE)
    }

    /// The same for an attachment, whose aspect mask is ignored, so that either aspect may be the one that is read.
    #[inline]
    pub fn lacks_usage_in_both_aspects(&self, usage: Usage) -> bool {
        self.lacks_usage(usage) && (self.view.is(ViewTraits::HAS_OWN_USAGE) || self.image_lacks_usage(usage))
    }

    /// The same in a framebuffer. A view of one aspect cannot count on the other's usage.
    #[inline]
    pub fn lacks_usage_in_own_aspects(&self, usage: Usage) -> bool {
        let has_both = self.view.range.aspects.has_all(Aspects::DEPTH_STENCIL);
        if has_both { self.lacks_usage_in_both_aspects(usage) } else { self.lacks_usage(usage) }
    }

    #[inline]
    pub fn image_lacks_usage(&self, usage: Usage) -> bool {
        !(self.image.usage | self.image.stencil_usage).has(usage) && !self.image.is(ImageTraits::HAS_UNKNOWN_STRUCT)
    }

    #[inline]
    pub fn is_subsampled(&self) -> bool {
        self.image.flags.has(ImageFlags::SUBSAMPLED_EXT)
    }

    #[inline]
    pub fn extent(&self) -> Extent {
        self.view.extent(&self.image)
    }
}
