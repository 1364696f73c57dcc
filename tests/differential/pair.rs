//! Two devices that differ only in their layer. Each layer keeps the calls that it objects to from its driver.

use std::collections::BTreeSet;
use std::fmt::Debug;

use ash::vk;

use crate::profiles::Profile;
use crate::support::{Backend, Layer, Rig};

pub type Vuids = BTreeSet<String>;

#[derive(Debug)]
pub struct Both<T> {
    pub ours: T,
    pub khronos: T,
}

impl<T> Both<T> {
    pub fn map<'a, U>(&'a self, mut change: impl FnMut(&'a T) -> U) -> Both<U> {
        Both { ours: change(&self.ours), khronos: change(&self.khronos) }
    }

    pub fn zip<'a, U>(&'a self, other: &'a Both<U>) -> Both<(&'a T, &'a U)> {
        Both { ours: (&self.ours, &other.ours), khronos: (&self.khronos, &other.khronos) }
    }
}

pub type Pair = Both<Rig>;

impl Pair {
    pub fn new(backend: Backend, profile: &Profile) -> Self {
        let builder = profile.builder(backend);
        let pair =
            Both { ours: Layer::Ours, khronos: Layer::Khronos }.map(|&layer| builder.clone().layers(&[layer]).build());
        pair.assert_silent(profile);
        pair
    }

    /// The errors that each layer has reported since the last call.
    pub fn verdicts(&self) -> Both<Vuids> {
        self.map(take_errors)
    }

    /// Destroys the devices, which must have nothing left on them.
    pub fn finish(&self, profile: &Profile) {
        self.map(|rig| rig.destroy_device());
        self.assert_silent(profile);
    }

    pub fn assert_silent(&self, about: &impl Debug) {
        let verdicts = self.verdicts();
        assert!(verdicts.ours.is_empty() && verdicts.khronos.is_empty(), "{about:?} reported {verdicts:?}");
    }
}

pub fn take_errors(rig: &Rig) -> Vuids {
    let errors = rig
        .take_messages()
        .into_iter()
        .filter(|message| message.severity == vk::DebugUtilsMessageSeverityFlagsEXT::ERROR)
        // A driver may tell of its own failures.
        .filter(|message| message.kind.contains(vk::DebugUtilsMessageTypeFlagsEXT::VALIDATION));
    errors.map(|message| message.vuid).collect()
}
