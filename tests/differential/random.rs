//! Seeded choices.

use std::ops::BitOr;

pub use fastrand::Rng;

/// A handle value that no driver or layer hands out.
pub const UNKNOWN_HANDLE: u64 = 0xdead_0000_beef;
pub const BAD_ENUMS: &[i32] = &[-1, 200, 999_999, i32::MAX];

/// `VIEWFINDER_SEED` explores other cases than the usual ones.
pub fn seed() -> u64 {
    std::env::var("VIEWFINDER_SEED").map_or(1, |seed| seed.parse().expect("VIEWFINDER_SEED must be a whole number"))
}

pub trait Choose {
    fn percent(&mut self, chance: u32) -> bool;

    /// How many changes to make to a valid case.
    fn changes(&mut self) -> u32 {
        self.pick(&[0, 0, 0, 1, 1, 1, 1, 1, 2, 3])
    }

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
