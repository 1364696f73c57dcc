//! What the driver has said about formats. Each question is asked once, with no lock held.

use std::sync::Arc;
use std::sync::atomic::AtomicU64;
use std::sync::atomic::Ordering::{Acquire, Relaxed, Release};

use parking_lot::RwLock;
use rustc_hash::FxHashMap;

use crate::model::ExternalFormat;
use crate::registry::format::FORMAT_COUNT;
use crate::registry::{Format, FormatFeatures};

/// Marks a stored answer. It takes the place of a feature bit that no rule reads.
const ANSWERED: u64 = 1 << 63;

#[derive(Clone, Copy, Debug, Default)]
pub struct TilingFeatures {
    pub linear: FormatFeatures,
    pub optimal: FormatFeatures,
}

#[derive(Clone, Copy, Debug)]
pub struct Modifier {
    pub modifier: u64,
    pub planes: u32,
    pub features: FormatFeatures,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct ExternalFormatFacts {
    /// What a colour attachment has to be, to be resolved into it.
    pub color_format: Option<Format>,
    pub features: FormatFeatures,
}

pub struct FormatCache {
    /// Linear and optimal features, by format index.
    tilings: Box<[[AtomicU64; 2]]>,
    modifiers: RwLock<FxHashMap<Format, Arc<[Modifier]>>>,
    external: RwLock<FxHashMap<ExternalFormat, ExternalFormatFacts>>,
}

impl Default for FormatCache {
    fn default() -> Self {
        let tilings = (0..FORMAT_COUNT).map(|_| Default::default()).collect();
        Self { tilings, modifiers: RwLock::default(), external: RwLock::default() }
    }
}

impl FormatCache {
    /// `None` for a format that the registry lacks.
    #[inline]
    pub fn tilings(&self, format: Format, ask: impl FnOnce() -> TilingFeatures) -> Option<TilingFeatures> {
        let [linear, optimal] = self.tilings.get(format.index()?)?;
        if optimal.load(Acquire) == 0 {
            let answer = ask();
            linear.store(answer.linear.0, Relaxed);
            optimal.store(answer.optimal.0 | ANSWERED, Release);
        }
        let features = |word: &AtomicU64| FormatFeatures(word.load(Relaxed) & !ANSWERED);
        Some(TilingFeatures { linear: features(linear), optimal: features(optimal) })
    }

    pub fn modifiers(&self, format: Format, ask: impl FnOnce() -> Arc<[Modifier]>) -> Arc<[Modifier]> {
        let known = self.modifiers.read().get(&format).cloned();
        known.unwrap_or_else(|| {
            let answer = ask();
            self.modifiers.write().insert(format, answer.clone());
            answer
        })
    }

    /// What the application was told of an external format, if it has asked.
    pub fn external(&self, format: ExternalFormat) -> Option<ExternalFormatFacts> {
        self.external.read().get(&format).copied()
    }

    /// Buffers of one external format may differ in features, so the format is given all that any has had.
    pub fn add_external(&self, format: ExternalFormat, facts: ExternalFormatFacts) {
        let mut external = self.external.write();
        let known = external.entry(format).or_default();
        known.color_format = facts.color_format.or(known.color_format);
        known.features = known.features | facts.features;
    }
}
