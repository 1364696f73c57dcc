//! The layouts that each type of descriptor can be written with.

use crate::model::{Abilities, Element};
use crate::registry::{DescriptorType as Type, Layout};
use crate::rules::{Case, Sink, rules};

pub struct WriteLayout<'a> {
    pub device: &'a Abilities,
    pub kind: Type,
    pub element: Element,
    pub layout: Layout,
}

impl Case for WriteLayout<'_> {
    #[inline(always)]
    fn check(&self, sink: &mut impl Sink) {
        // A newer extension may have added to the lists.
        if !self.kind.takes_layout(self.layout) && !self.device.is_newer_than_registry() {
            check(sink, self);
        }
    }
}

rules! {
    fn check(case: &WriteLayout) {
        let WriteLayout { kind, element, layout, .. } = *case;

        because "A descriptor names the layout that its image will be in when a shader uses it, and shaders can use only some." {
            rule [
                "VkWriteDescriptorSet-descriptorType-04149" => (Type::SAMPLED_IMAGE, "a sampled image", "general, read-only or feedback loop"),
                "VkWriteDescriptorSet-descriptorType-04150" => (Type::COMBINED_IMAGE_SAMPLER, "a combined image sampler", "general, read-only or feedback loop"),
                "VkWriteDescriptorSet-descriptorType-04151" => (Type::INPUT_ATTACHMENT, "an input attachment", "general, read-only, feedback loop or local read"),
                "VkWriteDescriptorSet-descriptorType-04152" => (Type::STORAGE_IMAGE, "a storage image", "general"),
            ] {
                for (own, role, allowed);
                means "The descriptor of {role} is written with a {allowed} layout, or that of a shared presentable image.";
                when (kind == own);
                let usual = kind.usual_layout();
                cause "a shader cannot use {role} in {layout}";
                show "{element}, {kind}: imageLayout = {layout}";
                help "set imageLayout = {usual}: it names the layout that the image will be in at the draw, not the one that it is in now";
                fix "give imageLayout the layout that the image will be in when a shader uses it";
            }
        }
    }
}
