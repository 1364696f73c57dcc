//! What a command buffer has bound at one bind point.

use std::sync::Arc;

use smallvec::SmallVec;

use crate::model::{DepthStencil, DescriptorSet, SetLayout};

/// Far above any device's `maxBoundDescriptorSets`.
const MOST_SETS: usize = 256;

#[derive(Default)]
pub struct Bound {
    /// A pipeline, unless it is 0.
    pub pipeline: u64,
    /// Each shader object, with its stage bit.
    pub shaders: SmallVec<[(u32, u64); 2]>,
    /// The handle of each set; 0 for none and for the pushed one.
    sets: SmallVec<[u64; 4]>,
    /// The number of the set that is pushed, if one is.
    pub pushed_set: Option<u32>,
    pub pushed: Option<Box<DescriptorSet>>,
    /// Whether dynamic rasterizer discard was last set on.
    pub discards: bool,
    /// As far as the command buffer has set it.
    pub depth_stencil: DepthStencil,
    /// While nothing is rebound and [`super::DeviceState::draw_epoch`] stays at this, the next draw is as valid as the last.
    pub valid_at: Option<u64>,
}

impl Bound {
    #[inline]
    pub fn set(&self, number: u32) -> u64 {
        self.sets.get(number as usize).copied().unwrap_or(0)
    }

    #[inline]
    pub fn bind_set(&mut self, number: u32, set: u64) {
        let index = number as usize;
        if index >= self.sets.len() {
            self.sets.resize((index + 1).min(MOST_SETS), 0);
        }
        if let Some(slot) = self.sets.get_mut(index) {
            *slot = set;
        }
        self.pushed_set = self.pushed_set.filter(|&pushed| pushed != number);
        self.valid_at = None;
    }

    /// The set that a push through `layout` writes to. With `inherits`, an earlier command buffer may have pushed too.
    pub fn start_push(&mut self, number: u32, layout: Option<&Arc<SetLayout>>, inherits: bool) -> &DescriptorSet {
        let continues = self.pushed_set == Some(number);
        self.bind_set(number, 0);
        self.pushed_set = Some(number);
        let set = self.pushed.get_or_insert_default();
        match set.layout.as_ref().zip(layout).filter(|_| continues) {
            Some((old, new)) if Arc::ptr_eq(old, new) => {}
            Some((old, new)) if old.has_same_bindings(new) => set.change_layout(layout.cloned()),
            _ => {
                let follows_unseen_push = inherits || (continues && set.layout.is_none());
                set.start_over(layout.cloned());
                if follows_unseen_push {
                    set.forget_contents();
                }
            }
        }
        set
    }

    #[inline]
    pub fn bind_pipeline(&mut self, pipeline: u64) {
        (self.pipeline, self.valid_at) = (pipeline, None);
        self.shaders.clear();
    }

    pub fn bind_shader(&mut self, stage: u32, shader: u64) {
        (self.pipeline, self.valid_at) = (0, None);
        self.shaders.retain(|bound| bound.0 != stage);
        if shader != 0 {
            self.shaders.push((stage, shader));
        }
    }

    pub fn set_discard(&mut self, discards: bool) {
        if self.discards != discards {
            (self.discards, self.valid_at) = (discards, None);
        }
    }

    pub fn set_depth_stencil(&mut self, facts: DepthStencil, hold: bool) {
        let state = self.depth_stencil.with(facts, hold);
        if self.depth_stencil != state {
            (self.depth_stencil, self.valid_at) = (state, None);
        }
    }

    pub fn unbind(&mut self) {
        self.bind_pipeline(0);
        self.sets.clear();
        self.discards = false;
        self.depth_stencil = DepthStencil::default();
        self.pushed_set = None;
    }
}
