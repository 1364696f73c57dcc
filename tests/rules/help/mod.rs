//! Follows the help that a finding gives, and requires the finding to go.
//!
//! The repaired input runs on the fake driver, which takes anything, and adds nothing to the coverage record.

mod parse;
mod values;

pub use parse::Edit;
pub use values::{edit_struct, enable, first_word, is_named, number, remove_struct, set_chained};

use crate::support::Message;

/// An input that a help can be applied to.
pub trait Repairable: Clone {
    /// `None` if this kind of input has no such member.
    fn apply(&mut self, edit: &Edit, finding: &Message) -> Option<()>;
}

/// Applies each repair that each of `findings` offers to a copy of `input`, which `run` then judges.
#[track_caller]
pub fn follow<T: Repairable>(input: &T, findings: &[Message], run: impl Fn(&T) -> Vec<Message>) {
    for finding in findings {
        let count = |messages: &[Message]| messages.iter().filter(|message| message.vuid == finding.vuid).count();
        let text = &finding.text;
        let help = text.lines().find_map(|line| line.strip_prefix("   = help: ")).expect("a finding has a help");
        let repairs = parse::repairs(help).unwrap_or_else(|step| panic!("cannot read {step:?} in\n{text}"));
        for edits in repairs {
            let mut repaired = input.clone();
            for edit in &edits {
                assert!(repaired.apply(edit, finding).is_some(), "cannot apply {edit:?} from\n{text}");
            }
            assert!(count(&run(&repaired)) < count(findings), "{edits:?} does not cure\n{text}");
        }
    }
}
