//! The rules on image layouts.

mod barrier;
mod current;
mod descriptor;
mod help;
mod pass;
mod read_only;
pub(super) mod sets;
mod wording;

pub use barrier::{BarrierTarget, CheckBarrier};
pub(super) use current::catalog as current_catalog;
pub use current::{Found, WrongLayout};
pub use descriptor::WriteLayout;
pub use pass::{BarrierInPass, PassLayout, PassLayoutUsage};
pub use read_only::WriteAttachment;

use super::catalog::Rule;

pub(super) fn catalog(rules: &mut Vec<Rule>) {
    let topics = [barrier::catalog, current::catalog, descriptor::catalog, pass::catalog, read_only::catalog];
    topics.iter().for_each(|list| list(rules));
}
