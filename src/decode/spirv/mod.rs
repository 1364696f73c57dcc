//! Reflection of SPIR-V: which image descriptors an entry point statically uses, and how.
//!
//! [`outline`] cuts a module down when it is handed over. For each pipeline, [`image_uses`] then folds the constants,
//! and follows the images through the code that remains. Any words at all are safe to pass, and take linear time.
#![forbid(unsafe_code)]

mod arithmetic;
mod declarations;
mod fold;
mod instructions;
mod outline;
mod trace;

use rustc_hash::FxHashMap;

use crate::model::{ImageUse, ShaderModule};
use crate::registry::Stages;

/// The values that a pipeline gives, by constant id. `None` for one that cannot be read as 32 bits.
pub type Specialization = FxHashMap<u32, Option<u32>>;

/// Counts the work done on one entry point, so that no module can make it take long.
struct Budget(usize);

impl Budget {
    fn spend(&mut self, work: usize) -> Option<()> {
        self.0 = self.0.checked_sub(work)?;
        Some(())
    }
}

pub fn outline(words: &[u32]) -> ShaderModule {
    outline::read(words).unwrap_or_default()
}

/// Empty for an entry point that cannot be followed, which is then not judged.
pub fn image_uses(module: &ShaderModule, name: &[u8], stage: Stages, given: &Specialization) -> Vec<ImageUse> {
    let follow = || {
        let entry = module.entry_points.iter().find(|entry| *entry.name == *name && entry.stage == stage)?;
        let function = module.function(entry.function)?;
        let mut budget = Budget((module.steps.len() + module.id_count).saturating_mul(256));
        let folded = fold::fold(module, function, given, &mut budget)?;
        trace::trace(module, &folded, function, stage, &mut budget)
    };
    follow().unwrap_or_default()
}
