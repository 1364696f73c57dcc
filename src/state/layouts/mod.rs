//! The layout of each image, as of the work that has taken effect.

mod order;
mod shelf;
mod table;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use parking_lot::Mutex;
use rustc_hash::{FxHashMap, FxHashSet};

use super::DeviceState;
use crate::model::{
    Abilities, Image, ImageTraits, MemoryTraits, Mismatch, Move, Mover, ObjectRef, Submission, Subresources, Transition,
};
use crate::registry::{Feature, ImageFlags};
use order::{Step, Waiting};
pub use table::LayoutTable;

/// Whether changes stay once they have found a mismatch. They do not until the call is known to go on.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Keep {
    Never,
    IfValid,
    Always,
}

/// What a batch found as it took effect.
pub struct Unmet {
    pub mismatch: Mismatch,
    pub submission: Submission,
    /// An earlier call submitted it, and this one has only ended its wait.
    pub was_waiting: bool,
}

#[derive(Default)]
struct Layouts {
    table: LayoutTable,
    waiting: Waiting,
    /// For each queue that has waited for a signal from elsewhere, the images that it has touched since.
    /// Until it is idle, nothing says whether its work comes before or after that of other queues.
    unordered: FxHashMap<u64, FxHashSet<ObjectRef>>,
}

#[derive(Default)]
pub struct DeviceLayouts {
    known: Mutex<Layouts>,
    is_lost: AtomicBool,
    /// A swapchain's image may share its layout: with an image bound to its memory, or with another swapchain's.
    has_swapchain_aliases: AtomicBool,
}

impl DeviceState {
    /// A command may have moved images that we cannot name, so no layout on this device is judged any more.
    pub fn lose_layouts(&self) {
        self.layouts.is_lost.store(true, Relaxed);
    }

    pub fn has_lost_layouts(&self) -> bool {
        self.layouts.is_lost.load(Relaxed)
    }

    pub fn note_swapchain_aliases(&self) {
        self.layouts.has_swapchain_aliases.store(true, Relaxed);
    }

    /// Whether a transition of another image can be one of this image too.
    pub fn may_share_layout(&self, image: ObjectRef) -> bool {
        let Some((handle, record)) = self.images.handle_of(image).zip(self.images.follow(image).live()) else {
            return true;
        };
        record.desc.flags.has(ImageFlags::ALIAS | ImageFlags::SPARSE_ALIASED)
            || self.image_chain(handle, &record).is_some_and(|chain| chain.swapchain != 0)
            || (record.desc.is(ImageTraits::PRESENTABLE) && self.layouts.has_swapchain_aliases.load(Relaxed))
    }

    /// Whether its layout can change between two command buffers without our seeing it.
    pub fn may_be_moved_elsewhere(&self, image: &Image) -> bool {
        let external =
            [ImageTraits::HAS_EXTERNAL_FORMAT, ImageTraits::FROM_BUFFER_COLLECTION, ImageTraits::SHARED_WITH_OTHER_API];
        let (desc, memory) = (&image.desc, self.memory.follow(image.memory()).live());
        !desc.handle_types.is_empty()
            || desc.flags.has(ImageFlags::SPARSE)
            || external.iter().any(|&fact| desc.is(fact))
            || (desc.is(ImageTraits::BACKED_AT_CREATION) && !desc.is(ImageTraits::PRESENTABLE))
            || memory.is_some_and(|memory| {
                !(memory.imported | memory.exported).is_empty() || memory.is(MemoryTraits::HAS_UNKNOWN_STRUCT)
            })
    }

    /// An image's position in the device's table. One that is new there is as it was shelved, or else created.
    pub fn layout_position(&self, table: &mut LayoutTable, device: &Abilities, image: ObjectRef) -> usize {
        table.position(image, |layouts, shelf| {
            if let Some(mixed) = shelf.mixed(image) {
                return layouts.clone_from(mixed);
            }
            let desc = self.images.follow(image).live().map(|record| record.desc);
            match desc.and_then(|desc| Some((desc, Subresources::of(&desc, device.has(Feature::Maintenance9))?))) {
                Some((desc, all)) => {
                    let created =
                        Transition { layout: desc.initial_layout, by: Mover::Creation, ..Transition::UNKNOWN };
                    let now = shelf.uniform(image).unwrap_or(created);
                    all.spans(all.whole()).for_each(|span| layouts.set(span, Some(now)));
                }
                None => layouts.set(Subresources::ANY, Some(Transition::UNKNOWN)),
            }
        })
    }

    /// Runs a command of the host, which takes effect at once.
    pub fn change_layouts(&self, keep: Keep, command: impl FnOnce(&mut LayoutTable)) -> Vec<Mismatch> {
        let Layouts { table, unordered, .. } = &mut *self.layouts.known.lock();
        command(table);
        table.end_command();
        let mut mismatches = table.take_mismatches();
        mismatches.retain(|mismatch| !is_unordered(unordered, mismatch.image));
        if keep == Keep::Always || (keep == Keep::IfValid && mismatches.is_empty()) {
            table.keep_and_shelve()
        } else {
            table.undo()
        }
        mismatches
    }

    /// Takes a call's batches, or its signal from the host, and applies each batch that then has nothing to wait for.
    pub fn submit_layouts(
        &self,
        device: &Abilities,
        submissions: &[Submission],
        host_signal: Option<(u64, u64)>,
        keep: Keep,
        is_certain: impl Fn(&Mismatch) -> bool,
    ) -> Vec<Unmet> {
        let Layouts { table, waiting, unordered } = &mut *self.layouts.known.lock();
        let plan = waiting.plan(self, submissions, host_signal);
        let mut found = Vec::new();
        for Step { submission, was_waiting, follows_unseen_signal, may_be_held } in plan.steps(waiting, submissions) {
            // What it waits for may be the signal of a batch that is held.
            if may_be_held || !(unordered.is_empty() || submission.batch.waits.is_empty()) {
                unordered.entry(submission.queue).or_default();
            }
            self.apply(table, device, submission, unordered.get_mut(&submission.queue));
            for mismatch in table.take_mismatches() {
                if !follows_unseen_signal && !is_unordered(unordered, mismatch.image) && is_certain(&mismatch) {
                    found.push(Unmet { mismatch, submission: submission.clone(), was_waiting });
                }
            }
        }
        if keep == Keep::Always || found.iter().all(|found| found.was_waiting) {
            table.keep_and_shelve();
            waiting.carry_out(self, plan, submissions);
        } else {
            table.undo();
        }
        found
    }

    fn apply(
        &self,
        table: &mut LayoutTable,
        device: &Abilities,
        submission: &Submission,
        mut touched: Option<&mut FxHashSet<ObjectRef>>,
    ) {
        for recording in submission.batch.command_buffers.iter().filter_map(|&handle| self.command_buffers.lock(handle))
        {
            table
                .moves
                .extend(recording.layouts.moves.iter().map(|&own| Move { submitted: Some(submission.origin), ..own }));
            for later in recording.layouts.images().iter().filter(|later| self.images.is_live(later.image)) {
                let position = self.layout_position(table, device, later.image);
                match recording.referred.is_stale() {
                    // It has been reported, and nothing says what it does.
                    true => table.set(position, Subresources::ANY, Transition::UNKNOWN),
                    false => table.append(position, later),
                }
                touched.iter_mut().for_each(|touched| self.note_touched(touched, later.image));
            }
        }
        for (image, span, need) in submission.presents.iter().filter(|present| self.images.is_live(present.0)) {
            let position = self.layout_position(table, device, *image);
            table.need(position, span.clone(), need);
            table.end_command();
            touched.iter_mut().for_each(|touched| self.note_touched(touched, *image));
        }
    }

    /// A queue may never be idle, so destroyed images make room before the set grows.
    fn note_touched(&self, touched: &mut FxHashSet<ObjectRef>, image: ObjectRef) {
        if touched.len() == touched.capacity() {
            touched.retain(|&image| self.images.is_live(image));
            touched.reserve(touched.len());
        }
        touched.insert(image);
    }

    /// The traced transitions that have taken effect.
    pub fn take_moves(&self) -> Vec<Move> {
        let table = &mut self.layouts.known.lock().table;
        let moves = std::mem::take(&mut table.moves);
        table.keep();
        moves
    }

    /// The call that submitted these has failed, and may have done any part of its work.
    pub fn withdraw_layouts(&self, submissions: &[Submission]) {
        let Layouts { table, waiting, .. } = &mut *self.layouts.known.lock();
        waiting.withdraw(self, submissions);
        let buffers = submissions.iter().flat_map(|submission| &submission.batch.command_buffers);
        for recording in buffers.filter_map(|&handle| self.command_buffers.lock(handle)) {
            let images = recording.layouts.images().iter().map(|touched| touched.image);
            images.filter(|&image| self.images.is_live(image)).for_each(|image| table.forget(image));
        }
        table.keep();
    }

    /// `None` stands for every queue.
    pub fn settle_layouts(&self, idle_queue: Option<u64>) {
        let Layouts { table, waiting, unordered } = &mut *self.layouts.known.lock();
        let is_idle = |queue| idle_queue.is_none_or(|idle| idle == queue);
        if waiting.queues().any(is_idle) {
            // A batch has run that we still hold, so a signal has come that we did not see.
            self.lose_layouts();
        }
        for (_, images) in unordered.extract_if(|&queue, _| is_idle(queue)) {
            images.into_iter().filter(|&image| self.images.is_live(image)).for_each(|image| table.forget(image));
        }
        table.keep();
    }
}

fn is_unordered(unordered: &FxHashMap<u64, FxHashSet<ObjectRef>>, image: ObjectRef) -> bool {
    unordered.values().any(|images| images.contains(&image))
}
