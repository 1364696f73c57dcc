//! The order in which batches take effect: that of their queue, once all that they wait for has taken effect.

use smallvec::SmallVec;

use crate::model::Submission;
use crate::state::DeviceState;

/// Past this many, the oldest stops waiting. That bounds a program whose signal never comes.
const MOST_WAITING: usize = 4096;

/// The batches that wait for a signal which has yet to be submitted, and those behind them, oldest first.
#[derive(Default)]
pub struct Waiting(Vec<Submission>);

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
            submission: waiting.0.get(number).unwrap_or_else(|| &new[number - waiting.0.len()]),
            was_waiting: number < waiting.0.len(),
            follows_unseen_signal: wait != Wait::Over,
            may_be_held: wait >= Wait::UnseenValue,
        })
    }
}

impl Waiting {
    /// Changes nothing, since the call may yet be blocked.
    pub fn plan(&self, state: &DeviceState, new: &[Submission], host_signal: Option<(u64, u64)>) -> Plan {
        let count = self.0.len() + new.len();
        let mut plan = Plan { has_turn: smallvec::smallvec![false; count], ..Plan::default() };
        plan.signals.extend(host_signal);
        loop {
            let planned = plan.order.len();
            // The queues with a batch that has to wait, and the semaphores that such batches will signal.
            let (mut held, mut promised) = (SmallVec::<[u64; 4]>::new(), rustc_hash::FxHashSet::default());
            for (number, Submission { queue, batch, .. }) in self.0.iter().chain(new).enumerate() {
                if plan.has_turn[number] {
                    continue;
                }
                let judge = |&(semaphore, value): &(u64, u64)| match state.timeline_progress(semaphore) {
                    None => Wait::UnseenValue,
                    Some((Some(reached), _)) if reached >= value => Wait::Over,
                    Some((Some(_), _))
                        if plan.signals.iter().any(|signal| signal.0 == semaphore && signal.1 >= value) =>
                    {
                        Wait::Over
                    }
                    Some((Some(_), is_external)) => {
                        if is_external {
                            Wait::UnseenValue
                        } else {
                            Wait::NotOver
                        }
                    }
                    Some((None, _)) if promised.contains(&semaphore) => Wait::NotOver,
                    Some((None, is_external)) => {
                        if is_external {
                            Wait::Unseen
                        } else {
                            Wait::Over
                        }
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
        let mut has_turn = plan.has_turn.into_iter();
        self.0.retain(|_| has_turn.next() == Some(false));
        self.0.extend(
            new.iter().zip(has_turn).filter(|(_, has_turn)| !has_turn).map(|(submission, _)| submission.clone()),
        );
    }

    /// For the batches of a call that has failed. Whatever waits for their signals can no longer be put in order.
    pub fn withdraw(&mut self, state: &DeviceState, failed: &[Submission]) {
        for submission in failed.iter().rev() {
            if let Some(position) = self.0.iter().rposition(|waiting| waiting == submission) {
                self.0.remove(position);
            }
            submission.batch.signals.iter().for_each(|signal| state.doubt_timeline(signal.0));
        }
    }
}
