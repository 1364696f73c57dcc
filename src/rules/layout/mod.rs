//! The rules on image layouts.

mod barrier;
mod current;
mod wording;

pub use barrier::{BarrierTarget, CheckBarrier};
pub use current::WrongLayout;
pub(super) use current::catalog as current_catalog;
pub use wording::Found;

use super::catalog::Rule;

pub(super) fn catalog(rules: &mut Vec<Rule>) {
    let topics = [barrier::catalog, current::catalog];
    topics.iter().for_each(|list| list(rules));
}
