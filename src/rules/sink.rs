//! Where a check puts what it finds.

use crate::model::{Finding, Severity, Wording};

/// One rule's ids without their `VUID-`: one for each command or struct that it applies to.
pub type Ids = &'static [&'static str];

/// As the owner in a rule's first id, stands for whichever command is being checked.
pub const ANY_COMMAND: &str = "*";

/// Starts the id of a warning of our own, which is no VUID.
pub const OWN_PREFIX: &str = "VIEWFINDER-";

pub fn full_id(id: &str) -> String {
    if id.starts_with(OWN_PREFIX) { id.into() } else { format!("VUID-{id}") }
}

pub trait Sink {
    fn report(&mut self, ids: Ids, words: impl FnOnce() -> Wording);

    /// Whether further rules would tell it nothing. Leaving early lets the compiler build on each rule that has passed.
    #[inline(always)]
    fn is_settled(&self) -> bool {
        false
    }
}

/// Tells the compiler that the branch which calls it is seldom taken.
#[cold]
#[inline(never)]
pub fn rarely() {}

/// Everything that the rules of one call need to know.
pub trait Case {
    /// The struct whose ids are used where a rule has none for the command.
    const STRUCT: &'static str = "";

    /// Words that stand for a parameter which each command names differently. A finding has the name from its id.
    const STAND_IN: &'static str = "";

    fn check(&self, sink: &mut impl Sink);

    /// A line that goes with each of its findings.
    fn context(&self) -> Option<String> {
        None
    }
}

/// Notes only whether anything is wrong.
struct Probe {
    failed: bool,
}

impl Sink for Probe {
    #[inline(always)]
    fn report(&mut self, _: Ids, _: impl FnOnce() -> Wording) {
        self.failed = true;
    }

    #[inline(always)]
    fn is_settled(&self) -> bool {
        self.failed
    }
}

struct Collector {
    command: &'static str,
    structure: &'static str,
    stand_in: &'static str,
    findings: Vec<Finding>,
}

impl Collector {
    #[inline(never)]
    fn push(&mut self, ids: Ids, mut wording: Wording) {
        let owned_by = |owner: &str| ids.iter().find(|id| id.split('-').next() == Some(owner));
        let id = match (owned_by(self.command).or_else(|| owned_by(self.structure)), ids[0].split_once('-')) {
            (Some(id), _) => format!("VUID-{id}"),
            (None, Some((ANY_COMMAND, rest))) => format!("VUID-{}-{rest}", self.command),
            (None, _) => full_id(ids[0]),
        };
        if let Some(parameter) = id.split('-').nth(2).filter(|_| !self.stand_in.is_empty()) {
            for text in wording.values.iter_mut().chain([&mut wording.cause, &mut wording.help]) {
                *text = text.replace(self.stand_in, parameter);
            }
        }
        let severity = if id.starts_with(OWN_PREFIX) { Severity::Warning } else { Severity::Error };
        self.findings.push(Finding::new(id, severity, self.command, wording));
    }
}

impl Sink for Collector {
    fn report(&mut self, ids: Ids, words: impl FnOnce() -> Wording) {
        self.push(ids, words());
    }
}

#[inline(always)]
pub fn passes(case: &impl Case) -> bool {
    let mut probe = Probe { failed: false };
    case.check(&mut probe);
    !probe.failed
}

#[cold]
#[inline(never)]
pub fn findings<C: Case>(case: &C, command: &'static str) -> Vec<Finding> {
    let mut collector = Collector { command, structure: C::STRUCT, stand_in: C::STAND_IN, findings: Vec::new() };
    case.check(&mut collector);
    let context = case.context();
    collector.findings.into_iter().map(|finding| Finding { context: context.clone(), ..finding }).collect()
}
