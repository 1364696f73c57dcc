//! What a command buffer has bound at one bind point.

use std::sync::Arc;

use smallvec::SmallVec;

use super::DeviceState;
use crate::model::{
    BoundSets, DepthStencil, DescriptorSet, DynamicOutput, ObjectRef, PipelineLayout, SetCommand, SetLayout,
};

#[derive(Default)]
pub struct Bound {
    /// A pipeline, unless it is 0.
    pub pipeline: u64,
    /// Each shader object, with its stage bit.
    pub shaders: SmallVec<[(u32, u64); 2]>,
    pub sets: BoundSets,
    /// That of the last bind, so that the next one with it touches nothing that threads share.
    layout: Option<(ObjectRef, Arc<PipelineLayout>)>,
    /// The number of the set that is pushed, if one is.
    pushed_set: Option<u32>,
    pub pushed: Option<Box<DescriptorSet>>,
    /// Whether dynamic rasterizer discard was last set on.
    pub discards: bool,
    /// As far as the command buffer has set it.
    pub depth_stencil: DepthStencil,
    pub output: DynamicOutput,
    /// The pipeline and the dynamic state have passed with the current attachments, which no set can change.
    pub fits_targets: bool,
    /// While nothing is rebound and [`DeviceState::draw_epoch`] stays at this, the next draw is as valid as the last.
    pub valid_at: Option<u64>,
}

impl Bound {
    /// Makes `handle` the layout of the binds and pushes that follow.
    #[inline]
    pub fn use_layout(&mut self, state: &DeviceState, handle: u64) {
        let object = state.pipeline_layouts.object_ref(handle);
        if self.layout.as_ref().is_none_or(|(last, _)| *last != object) {
            self.layout = state.pipeline_layouts.get(handle).live().map(|layout| (object, layout));
        }
    }

    #[inline]
    pub fn bind_set(&mut self, number: u32, set: u64, command: impl Fn() -> SetCommand) {
        let layout = self.layout.as_ref().map(|(_, layout)| layout);
        match set {
            0 => self.sets.bind_null(number, layout),
            _ => self.sets.bind(number, set, layout, command),
        }
        self.pushed_set = self.pushed_set.filter(|&pushed| pushed != number && self.sets.slot(pushed).is_bound());
        self.valid_at = None;
    }

    #[inline]
    pub fn pushed_at(&self, number: u32) -> Option<&DescriptorSet> {
        self.pushed.as_deref().filter(|_| self.pushed_set == Some(number))
    }

    /// The set that a push writes to. With `inherits`, an earlier command buffer may have pushed too.
    pub fn start_push(&mut self, number: u32, inherits: bool, command: impl Fn() -> SetCommand) -> &DescriptorSet {
        let continues = self.pushed_set == Some(number);
        let pipeline_layout = self.layout.as_ref().map(|(_, layout)| layout);
        self.sets.bind(number, 0, pipeline_layout, command);
        (self.pushed_set, self.valid_at) = (Some(number), None);
        let layout: Option<&Arc<SetLayout>> = pipeline_layout.and_then(|layout| layout.set(number));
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

    /// After a push that was kept from the driver.
    pub fn take_back_push(&mut self) {
        self.sets.doubt_all();
        self.pushed.iter().for_each(|set| set.forget_contents());
    }

    pub fn lose_sets(&mut self, by: impl Fn() -> SetCommand) {
        self.sets.lose(by, None);
        (self.pushed_set, self.valid_at) = (None, None);
    }

    /// Push descriptors may be used beside descriptor buffers.
    pub fn lose_sets_but_pushed(&mut self, by: impl Fn() -> SetCommand) {
        self.sets.lose(by, self.pushed_set);
        self.valid_at = None;
    }

    /// For a change to the attachments, or to what is held against them.
    #[inline]
    pub fn recheck_targets(&mut self) {
        (self.fits_targets, self.valid_at) = (false, None);
    }

    #[inline]
    pub fn bind_pipeline(&mut self, pipeline: u64) {
        self.pipeline = pipeline;
        self.shaders.clear();
        self.recheck_targets();
    }

    pub fn bind_shader(&mut self, stage: u32, shader: u64) {
        self.pipeline = 0;
        self.shaders.retain(|bound| bound.0 != stage);
        if shader != 0 {
            self.shaders.push((stage, shader));
        }
        self.recheck_targets();
    }

    pub fn set_discard(&mut self, discards: bool) {
        if self.discards != discards {
            self.discards = discards;
            self.recheck_targets();
        }
    }

    pub fn set_output(&mut self, output: DynamicOutput) {
        if self.output != output {
            self.output = output;
            self.recheck_targets();
        }
    }

    pub fn set_depth_stencil(&mut self, facts: DepthStencil, hold: bool) {
        let state = self.depth_stencil.with(facts, hold);
        if self.depth_stencil != state {
            (self.depth_stencil, self.valid_at) = (state, None);
        }
    }

    /// What executing secondary command buffers leaves.
    pub fn unbind(&mut self, by: impl Fn() -> SetCommand) {
        self.lose_sets(by);
        self.forget_pipeline_state();
    }

    pub fn reset(&mut self) {
        self.sets.clear();
        (self.layout, self.pushed_set) = (None, None);
        self.pushed.iter_mut().for_each(|set| set.layout = None);
        self.forget_pipeline_state();
    }

    fn forget_pipeline_state(&mut self) {
        self.bind_pipeline(0);
        (self.discards, self.depth_stencil, self.output) = Default::default();
    }
}
