//! Follows the help that a finding gives, and requires the finding to go.
//!
//! The repaired input runs on the fake driver, which takes anything, unless the help rests on a real driver's answer.

mod barriers;
mod parse;
mod settings;
pub mod uses;
mod values;

pub use parse::Edit;
pub use values::{edit_struct, enable, first_word, is_named, number, remove_struct, set_chained};

use std::ffi::c_void;

use ash::vk;

use crate::support::Message;

/// An input that a help can be applied to.
pub trait Repairable: Clone {
    /// `None` if this kind of input has no such member.
    fn apply(&mut self, edit: &Edit, finding: &Message) -> Option<()>;
}

/// Applies each repair that each of `findings` offers to a copy of `input`, which `run` then judges.
#[track_caller]
pub fn follow<T: Repairable>(input: &T, findings: &[Message], run: impl Fn(&T) -> Vec<Message>) {
    follow_by_hand(findings, |repair| {
        let mut repaired = input.clone();
        for edit in repair.edits {
            assert!(
                repaired.apply(edit, repair.finding).is_some(),
                "cannot apply {edit:?} from\n{}",
                repair.finding.text
            );
        }
        run(&repaired)
    });
}

/// One of the ways out that a finding's help offers.
pub struct Repair<'a> {
    pub edits: &'a [Edit],
    pub finding: &'a Message,
}

impl Repair<'_> {
    /// The value for `member`, which must be all that this repair changes.
    #[track_caller]
    pub fn value_of(&self, member: &str) -> u64 {
        match self.edits {
            [Edit::Set { member: named, value }] if named == member => number(value).expect("a known value"),
            edits => panic!("{edits:?} is not a value for {member}, in\n{}", self.finding.text),
        }
    }

    /// The value for `pAllocator`. A help can name only the null pointer.
    #[track_caller]
    pub fn allocator(&self) -> Option<&'static vk::AllocationCallbacks<'static>> {
        assert_eq!(self.value_of("pAllocator"), 0);
        None
    }
}

/// For a test that makes its own call: `retry` makes it again with a repair, and returns what that reports.
#[track_caller]
pub fn follow_by_hand(findings: &[Message], mut retry: impl FnMut(Repair) -> Vec<Message>) {
    for finding in findings {
        let count = |messages: &[Message]| messages.iter().filter(|message| message.vuid == finding.vuid).count();
        let text = &finding.text;
        let repairs = parse::repairs(finding.help()).unwrap_or_else(|step| panic!("cannot read {step:?} in\n{text}"));
        for edits in &repairs {
            assert!(count(&retry(Repair { edits, finding })) < count(findings), "{edits:?} does not cure\n{text}");
        }
        finding.record_cured();
    }
}

/// Chains `item` to itself, and follows the help out of the loop. `judge` makes a call with a chain, which must report
/// exactly these rules.
#[track_caller]
pub fn follow_out_of_loop(mut item: impl vk::TaggedStructure, judge: impl Fn(*const c_void, &[&str]) -> Vec<Message>) {
    let last = (&raw mut item).cast::<vk::BaseOutStructure>();
    // SAFETY: a tagged struct starts like this one. It outlives the calls, and only this pointer reaches it.
    let link = |next| unsafe { (*last).p_next = next };
    link(last);
    follow_by_hand(&judge(last.cast(), &["pNext-pNext"]), |repair| {
        link(repair.value_of("pNext") as *mut _);
        judge(last.cast(), &[])
    });
}
