//! Choosing a shared rule's id, and reporting it once for all of a call's regions.

use crate::model::Wording;
use crate::model::transfer::{End, Form};
use crate::rules::Sink;
use crate::rules::sink::Ids;

/// The struct that every region has, and whose ids hold for all commands.
const SUBRESOURCE: &str = "VkImageSubresourceLayers";

/// Where a rule lists two ids for one command, the first is for the source and the second for the destination.
pub struct TransferSink<'a, S> {
    sink: &'a mut S,
    form: &'static Form,
    /// The image that the rules are now judging.
    pub end: End,
    pub region: Option<usize>,
    /// In the order of their findings.
    reported: Vec<(Ids, End)>,
    failures: usize,
}

impl<'a, S: Sink> TransferSink<'a, S> {
    pub fn new(sink: &'a mut S, form: &'static Form) -> Self {
        Self { sink, form, end: End::Src, region: None, reported: Vec::new(), failures: 0 }
    }

    /// Runs rules, and gives `Some` if all of them hold, so that `?` skips the rules that build on them.
    #[inline(always)]
    pub fn require(&mut self, end: End, rules: impl FnOnce(&mut Self)) -> Option<()> {
        let before = self.failures;
        self.end = end;
        rules(self);
        (self.failures == before && !self.is_settled()).then_some(())
    }

    /// The command's id, unless it has been reported already.
    #[inline(never)]
    fn choose(&mut self, ids: Ids) -> Option<Ids> {
        let Form { command, info, region, .. } = *self.form;
        let is_own = |id: &Ids| {
            let owner = id[0].split('-').next().unwrap_or_default().trim_end_matches("KHR");
            [command, info, region, SUBRESOURCE].contains(&owner)
        };
        let mut own = ids.chunks(1).filter(is_own);
        let id = if self.end == End::Src { own.next() } else { own.next_back() }?;
        self.failures += 1;
        match self.reported.iter().position(|&earlier| earlier == (id, self.end)) {
            Some(finding) => self.sink.repeat(finding),
            None => {
                self.reported.push((id, self.end));
                return Some(id);
            }
        }
        None
    }
}

impl<S: Sink> Sink for TransferSink<'_, S> {
    #[inline(always)]
    fn report(&mut self, ids: Ids, words: impl FnOnce() -> Wording) {
        let Some(id) = self.choose(ids) else { return };
        let (region, array) = (self.region, if self.form.kind.is_clear() { "pRanges" } else { "pRegions" });
        self.sink.report(id, || {
            let mut wording = words();
            wording.values.extend(region.map(|index| format!("in {array}[{index}]")));
            wording
        });
    }

    #[inline(always)]
    fn is_settled(&self) -> bool {
        self.sink.is_settled()
    }
}
