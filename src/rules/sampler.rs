//! The structs that a sampler has in common with a view.

use super::{Case, Sink, rules, swizzle};
use crate::model::{Abilities, Components, Reference};

pub struct CreateSampler<'a> {
    pub device: &'a Abilities,
    pub conversion: Option<Reference>,
    pub border_components: Option<Components>,
}

impl Case for CreateSampler<'_> {
    fn check(&self, sink: &mut impl Sink) {
        check_conversion(sink, self.conversion);
        if let Some(components) = self.border_components {
            swizzle::check(sink, self.device, components);
        }
    }
}

rules! {
    pub fn check_conversion(conversion: Option<Reference>) {
        because "The driver takes a handle for a pointer or an index into its own tables." {
            rule ["VkSamplerYcbcrConversionInfo-conversion-parameter"] {
                is own_live_handle("VkSamplerYcbcrConversionInfo::conversion", conversion)
            }
        }
    }
}
