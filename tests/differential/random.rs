//! Seeded choices.

use std::ops::BitOr;

pub use fastrand::Rng;

/// `VIEWFINDER_SEED` explores other cases than the usual ones.
pub fn seed() -> u64 {
    std::env::var("VIEWFINDER_SEED").map_or(1, |seed| seed.parse().expect("VIEWFINDER_SEED must be a whole number"))
}

pub trait Choose {
    fn percent(&mut self, chance: u32) -> bool;

    fn pick<T: Copy>(&mut self, options: &[T]) -> T;

    /// Each of the flags with its own chance in percent.
    fn flags<T: Copy + Default + BitOr<Output = T>>(&mut self, chances: &[(T, u32)]) -> T {
        chances.iter().fold(T::default(), |all, &(flag, chance)| if self.percent(chance) { all | flag } else { all })
    }
}

impl Choose for Rng {
    fn percent(&mut self, chance: u32) -> bool {
        self.u32(..100) < chance
    }

    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.usize(..options.len())]
    }
}
