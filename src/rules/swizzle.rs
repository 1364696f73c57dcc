//! `VkComponentMapping`, wherever it occurs.

use super::rules;
use crate::model::{Abilities, Components};

rules! {
    pub fn check(device: &Abilities, components: Components) {
        let [r, g, b, a] = components.0;

        because "Drivers index a table with each swizzle." {
            rule ["VkComponentMapping-r-parameter"] { is valid_value("components.r", device, r) }
            rule ["VkComponentMapping-g-parameter"] { is valid_value("components.g", device, g) }
            rule ["VkComponentMapping-b-parameter"] { is valid_value("components.b", device, b) }
            rule ["VkComponentMapping-a-parameter"] { is valid_value("components.a", device, a) }
        }
    }
}
