//! An instance's live surfaces, and what the application has been told about them.

use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::model::{SurfaceAnswers, SurfaceFormat, SurfaceLimits};

/// By surface, and then by physical device. Surface 0 has the formats of the queries that name no surface.
#[derive(Default)]
pub struct Surfaces(Mutex<FxHashMap<u64, FxHashMap<u64, SurfaceAnswers>>>);

impl Surfaces {
    pub fn add(&self, surface: u64) {
        self.0.lock().insert(surface, FxHashMap::default());
    }

    pub fn remove(&self, surface: u64) {
        if surface != 0 {
            self.0.lock().remove(&surface);
        }
    }

    /// A surface of a kind that we do not see created is known to be alive from its first answer.
    fn change(&self, physical: u64, surface: u64, change: impl FnOnce(&mut SurfaceAnswers)) {
        change(self.0.lock().entry(surface).or_default().entry(physical).or_default());
    }

    pub fn note_limits(&self, physical: u64, surface: u64, limits: SurfaceLimits) {
        self.change(physical, surface, |told| {
            told.limits.retain(|earlier| earlier.question != limits.question);
            told.limits.push(limits);
        });
    }

    /// Formats add up, since one answer may hold only a part of the list.
    pub fn note_formats(&self, physical: u64, surface: u64, formats: impl Iterator<Item = SurfaceFormat>) {
        self.change(physical, surface, |told| told.add_formats(formats));
    }

    /// `None` unless the surface is known to be alive.
    pub fn told(&self, physical: u64, surface: u64) -> Option<SurfaceAnswers> {
        let surfaces = self.0.lock();
        let mut told = surfaces.get(&surface).filter(|_| surface != 0)?.get(&physical).cloned().unwrap_or_default();
        if let Some(of_any) = surfaces.get(&0).and_then(|by_device| by_device.get(&physical)) {
            told.add_formats(of_any.formats.iter().copied());
        }
        Some(told)
    }
}
