//! The descriptor sets at one bind point, and how each bind disturbs the others.

use std::sync::Arc;

use super::{Origin, PipelineLayout};

/// Far above any device's `maxBoundDescriptorSets`.
const MOST_SETS: u32 = 256;

/// A call that binds, pushes or takes away sets.
#[derive(Clone, Copy, Debug)]
pub struct SetCommand {
    pub name: &'static str,
    pub origin: Origin,
}

/// A bind of set `number` with a layout that is not compatible with `earlier`.
#[derive(Clone, Debug)]
pub struct Disturbance {
    pub by: SetCommand,
    pub number: u32,
    pub layout: Arc<PipelineLayout>,
    /// That of the disturbed set if it is the lower one, and otherwise that of the set which was replaced.
    pub earlier: Arc<PipelineLayout>,
}

/// What one set number holds. A handle is 0 for a set that is pushed or null.
#[derive(Clone, Debug, Default)]
pub enum SetSlot {
    #[default]
    Unbound,
    /// By a command that leaves no set bound.
    Lost(SetCommand),
    /// With a layout that is not known, or after a bind whose effect on it is not.
    Unsure { handle: u64 },
    /// `since` is the first of the binds in a row that have had this layout.
    Bound { handle: u64, layout: Arc<PipelineLayout>, since: SetCommand },
    /// It counts as bound with `layout`, that of the last bind to disturb it.
    Disturbed { layout: Arc<PipelineLayout>, first: Disturbance },
}

impl SetSlot {
    #[inline]
    pub fn handle(&self) -> u64 {
        match *self {
            Self::Unsure { handle } | Self::Bound { handle, .. } => handle,
            _ => 0,
        }
    }

    #[inline]
    pub fn is_bound(&self) -> bool {
        matches!(self, Self::Unsure { .. } | Self::Bound { .. })
    }

    #[inline]
    fn layout(&self) -> Option<&Arc<PipelineLayout>> {
        match self {
            Self::Bound { layout, .. } | Self::Disturbed { layout, .. } => Some(layout),
            _ => None,
        }
    }

    /// Its layout, if that is certainly not compatible with `new` for set `number`.
    #[inline]
    fn clash_with(&self, new: &PipelineLayout, number: u32) -> Option<&Arc<PipelineLayout>> {
        self.layout().filter(|own| own.incompatibility(new, number).is_some())
    }

    fn disturb(&mut self, disturbance: Disturbance) {
        match self {
            Self::Disturbed { layout, .. } => *layout = disturbance.layout,
            Self::Bound { .. } => *self = Self::Disturbed { layout: disturbance.layout.clone(), first: disturbance },
            _ => {}
        }
    }

    fn doubt(&mut self) {
        if self.layout().is_some() {
            *self = Self::Unsure { handle: self.handle() };
        }
    }
}

#[derive(Debug, Default)]
pub struct BoundSets {
    slots: Vec<SetSlot>,
}

impl BoundSets {
    #[inline]
    pub fn slot(&self, number: u32) -> &SetSlot {
        const UNSURE: &SetSlot = &SetSlot::Unsure { handle: 0 };
        self.slots.get(number as usize).unwrap_or(if number < MOST_SETS { &SetSlot::Unbound } else { UNSURE })
    }

    /// `layout` is `None` where it is unknown. `command` is asked only when a slot changes its layout.
    #[inline]
    pub fn bind(
        &mut self,
        number: u32,
        handle: u64,
        layout: Option<&Arc<PipelineLayout>>,
        command: impl Fn() -> SetCommand,
    ) {
        if number >= MOST_SETS {
            return;
        }
        if number as usize >= self.slots.len() {
            self.slots.resize_with(number as usize + 1, SetSlot::default);
        }
        let Some(layout) = layout.filter(|layout| layout.has_set(number)) else {
            self.doubt_all();
            self.slots[number as usize] = SetSlot::Unsure { handle };
            return;
        };
        let disturbance = |earlier: &Arc<PipelineLayout>| Disturbance {
            by: command(),
            number,
            layout: layout.clone(),
            earlier: earlier.clone(),
        };
        let (lower, [slot, higher @ ..]) = self.slots.split_at_mut(number as usize) else { return };
        for (own, other) in (0..).zip(lower) {
            if let Some(earlier) = other.clash_with(layout, own) {
                other.disturb(disturbance(earlier));
            }
        }
        if let Some(earlier) = slot.clash_with(layout, number) {
            higher.iter_mut().for_each(|other| other.disturb(disturbance(earlier)));
        }
        match slot {
            SetSlot::Bound { handle: own, layout: same, .. } if Arc::ptr_eq(same, layout) => *own = handle,
            _ => *slot = SetSlot::Bound { handle, layout: layout.clone(), since: command() },
        }
    }

    /// The text does not say whether a null set counts as a bind, so whatever that would change is in doubt.
    pub fn bind_null(&mut self, number: u32, layout: Option<&Arc<PipelineLayout>>) {
        let clashes = |slot: &SetSlot, own| layout.is_none_or(|layout| slot.clash_with(layout, own).is_some());
        let disturbs_higher = clashes(self.slot(number), number);
        for (own, slot) in (0..).zip(&mut self.slots) {
            if own == number && (slot.is_bound() || slot.layout().is_some()) {
                *slot = SetSlot::Unsure { handle: 0 };
            } else if if own < number { clashes(slot, own) } else { disturbs_higher } {
                slot.doubt();
            }
        }
    }

    pub fn doubt_all(&mut self) {
        self.slots.iter_mut().for_each(SetSlot::doubt);
    }

    /// Takes away every set but `spared`, which is left in doubt.
    pub fn lose(&mut self, by: impl Fn() -> SetCommand, spared: Option<u32>) {
        for (own, slot) in (0..).zip(&mut self.slots) {
            match slot {
                SetSlot::Unbound | SetSlot::Lost(_) => {}
                _ if spared == Some(own) => slot.doubt(),
                _ => *slot = SetSlot::Lost(by()),
            }
        }
    }

    pub fn clear(&mut self) {
        self.slots.clear();
    }
}
