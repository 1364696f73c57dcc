//! The order in which batches take effect: that of their queue, once all that they wait for has taken effect.

use smallvec::SmallVec;

use crate::model::Submission;
use crate::state::DeviceState;

/// Past this many, the oldest stops waiting. That bounds a program whose signal never comes.
const MOST_WAITING: usize = 4096;

#[derive(Default)]
pub struct Waiting {
    /// Those that wait for a signal which has yet to be submitted, and those behind them, oldest first.
    batches: Vec<Submission>,
    has_ended_a_wait: bool,
}

/// How far one wait has come, from best known to least.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Wait {
    Over,
    /// For a binary semaphore from elsewhere, whose signal has to have been submitted.
    Unseen,
    /// For a timeline value from elsewhere, which may come after any amount of later work.
    UnseenValue,
    NotOver,
}

/// What a call will make of the waiting batches and its own, which are numbered in that order.
#[derive(Default)]
pub struct Plan {
    order: SmallVec<[(usize, Wait); 4]>,
    has_turn: SmallVec<[bool; 16]>,
    signals: SmallVec<[(u64, u64); 8]>,
}

pub struct Step<'a> {
    pub submission: &'a Submission,
    pub was_waiting: bool,
    pub follows_unseen_signal: bool,
    /// It, and its queue's later batches, may really run after batches that are yet to be submitted.
    pub may_be_held: bool,
}

impl Plan {
    pub fn steps<'a>(&self, waiting: &'a Waiting, new: &'a [Submission]) -> impl Iterator<Item = Step<'a>> {
        self.order.iter().map(move |&(number, wait)| Step {
            submission: waiting.batches.get(number).unwrap_or_else(|| &new[number - waiting.batches.len()]),
            was_waiting: number < waiting.batches.len(),
            follows_unseen_signal: wait != Wait::Over,
            may_be_held: wait >= Wait::UnseenValue,
        })
    }
}

impl Waiting {
    pub fn queues(&self) -> impl Iterator<Item = u64> {
        self.batches.iter().map(|submission| submission.queue)
    }

    /// Changes nothing, since the call may yet be blocked.
    pub fn plan(&self, state: &DeviceState, new: &[Submission], host_signal: Option<(u64, u64)>) -> Plan {
        let count = self.batches.len() + new.len();
        let mut plan = Plan { has_turn: smallvec::smallvec![false; count], ..Plan::default() };
        plan.signals.extend(host_signal);
        loop {
            let planned = plan.order.len();
            // The queues with a batch that has to wait, and the semaphores that such batches will signal.
            let (mut held, mut promised) = (SmallVec::<[u64; 4]>::new(), rustc_hash::FxHashSet::default());
            for (number, Submission { queue, batch, .. }) in self.batches.iter().chain(new).enumerate() {
                if plan.has_turn[number] {
                    continue;
                }
                let judge = |&(semaphore, value): &(u64, u64)| {
                    let is_planned = || plan.signals.iter().any(|signal| signal.0 == semaphore && signal.1 >= value);
                    match state.timeline_progress(semaphore) {
                        Some((Some(reached), _)) if reached >= value || is_planned() => Wait::Over,
                        None | Some((Some(_), true)) => Wait::UnseenValue,
                        Some((Some(_), false)) => Wait::NotOver,
                        Some((None, _)) if promised.contains(&semaphore) => Wait::NotOver,
                        Some((None, true)) => Wait::Unseen,
                        Some((None, false)) => Wait::Over,
                    }
                };
                let wait = if held.contains(queue) {
                    Wait::NotOver
                } else {
                    batch.waits.iter().map(judge).max().unwrap_or(Wait::Over)
                };
                if wait == Wait::NotOver && number + MOST_WAITING >= count {
                    held.extend(Some(*queue).filter(|queue| !held.contains(queue)));
                    promised.extend(batch.signals.iter().map(|signal| signal.0));
                } else {
                    plan.has_turn[number] = true;
                    plan.order.push((number, wait));
                    plan.signals.extend_from_slice(&batch.signals);
                }
            }
            if held.is_empty() || plan.order.len() == planned {
                return plan;
            }
        }
    }

    pub fn carry_out(&mut self, state: &DeviceState, plan: Plan, new: &[Submission]) {
        plan.signals.iter().for_each(|&(semaphore, value)| state.advance_timeline(semaphore, value));
        self.has_ended_a_wait |= plan.has_turn[..self.batches.len()].contains(&true);
        let mut has_turn = plan.has_turn.into_iter();
        self.batches.retain(|_| has_turn.next() == Some(false));
        self.batches.extend(
            new.iter().zip(has_turn).filter(|(_, has_turn)| !has_turn).map(|(submission, _)| submission.clone()),
        );
    }

    /// For the batches of a call that has failed. Whatever waits for their signals can no longer be put in order.
    pub fn withdraw(&mut self, state: &DeviceState, failed: &[Submission]) {
        for submission in failed.iter().rev() {
            if let Some(position) = self.batches.iter().rposition(|waiting| waiting == submission) {
                self.batches.remove(position);
            }
            submission.batch.signals.iter().for_each(|signal| state.doubt_timeline(signal.0));
            if self.has_ended_a_wait && !submission.batch.signals.is_empty() {
                // Batches may have taken effect on the strength of those signals, and that cannot be taken back.
                state.lose_layouts();
            }
        }
    }
}
