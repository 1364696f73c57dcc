//! The rules on one image memory barrier or host transition, but for whether its image is in `oldLayout`.

mod aspects;
mod families;
mod image;
mod layouts;
mod range;
pub(super) mod usage;

use crate::model::{Abilities, Barrier, BarrierForm, Binding, ImageDesc, ImageTraits, Reference};
use crate::registry::{Format, Layout, Value, Version};
use crate::rules::catalog::Rule;
use crate::rules::{Case, Sink, subresource_range};

pub struct CheckBarrier<'a> {
    pub device: &'a Abilities,
    /// `VkApplicationInfo::apiVersion`.
    pub application_version: Version,
    pub barrier: &'a Barrier,
    pub image: Reference,
    /// `None` unless the image is one that we have a record of.
    pub target: Option<BarrierTarget<'a>>,
    /// The family of the command buffer's pool, if this is a pipeline barrier.
    pub pool_family: Option<u32>,
}

#[derive(Clone, Copy)]
pub struct BarrierTarget<'a> {
    pub image: &'a ImageDesc,
    pub binding: Binding,
}

impl Case for CheckBarrier<'_> {
    fn structure(&self) -> &'static str {
        match self.barrier.form {
            BarrierForm::Original => "VkImageMemoryBarrier",
            BarrierForm::Synchronization2 => "VkImageMemoryBarrier2",
            BarrierForm::Host => "VkHostImageLayoutTransitionInfo",
        }
    }

    fn context(&self) -> Option<String> {
        Some(format!("in {}", self.barrier.place()))
    }

    #[inline(always)]
    fn check(&self, sink: &mut impl Sink) {
        let Self { device, barrier, target, .. } = *self;
        let format = target.map_or(Format::UNDEFINED, |target| target.image.format);
        image::check_handle(sink, self.image);
        subresource_range::check(sink, device, &barrier.range, self.noun(), format, None);
        layouts::check(sink, self);
        if !(barrier.old.is_core() && barrier.new.is_core()) {
            layouts::check_newer(sink, self);
        }
        if barrier.form == BarrierForm::Host {
            layouts::check_on_host(sink, device, barrier);
        }
        if families::are_named(barrier) {
            families::check(sink, self);
        }
        let Some(BarrierTarget { image, binding }) = target else { return };
        image::check_binding(sink, self, binding);
        range::check(sink, self, image);
        if let Some(facts) = image.format.facts() {
            if barrier.range.aspects != facts.aspects {
                aspects::check(sink, self, image, facts);
            }
            if facts.is_depth_or_stencil() {
                aspects::check_layouts(sink, self, facts.aspects);
            }
        }
        if barrier.old == Layout::ZERO_INITIALIZED_EXT {
            range::check_whole(sink, self, image);
        }
        // A struct newer than the registry may have given it any usage.
        if !image.is(ImageTraits::HAS_UNKNOWN_STRUCT) && !usage::suffices(barrier, image) {
            usage::check(sink, self, image);
        }
    }
}

impl CheckBarrier<'_> {
    /// What messages call it.
    fn noun(&self) -> &'static str {
        if self.barrier.form == BarrierForm::Host { "transition" } else { "barrier" }
    }

    /// The first of its two members to hold one of `layouts`, unless another rule has refuted that value.
    #[inline]
    fn member_with(&self, layouts: &[Layout]) -> Option<(&'static str, Layout)> {
        let members = [("oldLayout", self.barrier.old), ("newLayout", self.barrier.new)];
        members.into_iter().find(|(_, layout)| layouts.contains(layout) && self.device.allows(*layout))
    }
}

pub(in crate::rules) fn catalog(rules: &mut Vec<Rule>) {
    let topics =
        [aspects::catalog, families::catalog, image::catalog, layouts::catalog, range::catalog, usage::catalog];
    topics.iter().for_each(|list| list(rules));
}
