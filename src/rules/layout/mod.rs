//! The rules on image layouts.

mod barrier;
mod current;
mod pass;
pub(super) mod sets;
mod wording;

pub use barrier::{BarrierTarget, CheckBarrier};
pub use current::WrongLayout;
pub(super) use current::catalog as current_catalog;
pub use pass::{BarrierInPass, PassLayout, PassLayoutUsage};
pub use wording::Found;

use super::catalog::Rule;

pub(super) fn catalog(rules: &mut Vec<Rule>) {
    let topics = [barrier::catalog, current::catalog, pass::catalog];
    topics.iter().for_each(|list| list(rules));
}
