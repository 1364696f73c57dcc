//! What a command buffer has bound and referred to. Vulkan lets one thread change it at a time.

use super::DeviceState;
use super::bound::Bound;
use super::layouts::LayoutTable;
use super::map::{Counted, HandleMap};
use super::needed_views::NeededViews;
use super::referred::Referred;
use crate::model::{BindPoint, LabelStack, PassInstance, PoolCounter, Program};

/// Aligned so that two threads' command buffers share no cache line.
#[derive(Default)]
#[repr(align(64))]
pub struct Recording {
    pub bound: [Bound; BindPoint::ALL.len()],
    pub referred: Referred,
    pub labels: LabelStack,
    pub layouts: LayoutTable,
    pub pass: PassInstance,
    pub needed_views: NeededViews,
    /// Numbers the commands that touch layouts.
    pub command_count: u32,
    pub is_secondary: bool,
    /// That of its pool, where it is known.
    pub queue_family: Option<u32>,
    pub counter: PoolCounter,
}

impl Recording {
    pub fn reset(&mut self) {
        self.bound.iter_mut().for_each(Bound::reset);
        self.referred.clear();
        self.labels.clear();
        self.layouts.clear();
        self.pass.end();
        self.needed_views.clear();
    }
}

impl DeviceState {
    /// Makes sets forget that they have passed with its shaders.
    pub fn remove_program(&self, map: &HandleMap<Counted<Program>>, handle: u64) {
        self.advance_draw_epoch();
        map.remove(handle);
    }
}
