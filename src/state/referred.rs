//! What a command buffer's commands refer to, and whether all of it is still there.

use rustc_hash::FxHashSet;

use super::DeviceState;
use super::work::Marks;
use crate::model::{AnyRef, FirstUse, Loss, ObjectKind, ObjectRef, Origin};
use crate::registry::Aspects;

/// Past this many entries, a table is given back rather than kept for the next recording.
const KEPT_CAPACITY: usize = 1024;

/// The views, images, framebuffers, events and queries that a command buffer's commands refer to.
#[derive(Default)]
pub struct Referred {
    /// In the order of the commands, and once for each object.
    uses: Vec<FirstUse>,
    views: FxHashSet<ObjectRef>,
    images: FxHashSet<ObjectRef>,
    framebuffers: FxHashSet<ObjectRef>,
    pub marks: Marks,
    /// While [`DeviceState::loss_epoch`] stays at this, nothing in `uses` has been lost.
    intact_at: u64,
    is_stale: bool,
}

impl Referred {
    pub fn uses(&self) -> &[FirstUse] {
        &self.uses
    }

    /// Whether [`DeviceState::losses`] has found any.
    pub fn is_stale(&self) -> bool {
        self.is_stale
    }

    #[inline]
    fn table(&mut self, kind: ObjectKind) -> &mut FxHashSet<ObjectRef> {
        match kind {
            ObjectKind::View => &mut self.views,
            ObjectKind::Image => &mut self.images,
            _ => &mut self.framebuffers,
        }
    }

    /// Takes back all but the first `kept` uses.
    pub fn truncate(&mut self, kept: usize) {
        for FirstUse { object: (kind, object), .. } in self.uses.split_off(kept.min(self.uses.len())) {
            self.table(kind).remove(&object);
        }
    }

    pub(super) fn clear(&mut self) {
        for table in [&mut self.views, &mut self.images, &mut self.framebuffers] {
            table.clear();
            table.shrink_to(KEPT_CAPACITY);
        }
        self.uses.clear();
        self.uses.shrink_to(KEPT_CAPACITY);
        (self.marks, self.is_stale) = (Marks::default(), false);
    }
}

impl DeviceState {
    /// `origin` is asked only for an object that is new to the command buffer.
    #[inline]
    pub fn refer(&self, referred: &mut Referred, object: AnyRef, command: &'static str, origin: impl Fn() -> Origin) {
        if object.1 != ObjectRef::NONE && referred.table(object.0).insert(object.1) {
            self.add_use(referred, FirstUse { object, command, origin: origin(), secondary: 0, was_whole: true });
        }
    }

    /// Gives a primary command buffer all that a secondary one refers to.
    pub fn refer_to_all(&self, primary: &mut Referred, secondary: u64, referred: &Referred) {
        for used in &referred.uses {
            if primary.table(used.object.0).insert(used.object.1) {
                self.add_use(primary, FirstUse { secondary, ..*used });
            }
        }
        primary.marks.add_all(&referred.marks);
    }

    fn add_use(&self, referred: &mut Referred, used: FirstUse) {
        if referred.uses.is_empty() {
            referred.intact_at = self.loss_epoch();
        }
        let was_whole = self.find_part(used.object, |part| !self.watch(part)).is_none();
        referred.uses.push(FirstUse { was_whole, ..used });
    }

    /// What a command buffer has lost, in the order of its commands.
    #[inline]
    pub fn losses(&self, referred: &mut Referred) -> Vec<Loss> {
        let epoch = self.loss_epoch();
        if referred.intact_at == epoch { Vec::new() } else { self.look_for_losses(referred, epoch) }
    }

    #[inline(never)]
    fn look_for_losses(&self, referred: &mut Referred, epoch: u64) -> Vec<Loss> {
        let loss =
            |&used: &FirstUse| Some(Loss { gone: self.find_part(used.object, |part| !self.is_live(part))?, used });
        let losses: Vec<Loss> = referred.uses.iter().filter(|used| used.was_whole).filter_map(loss).collect();
        referred.is_stale = !losses.is_empty();
        if !referred.is_stale {
            referred.intact_at = epoch;
        }
        losses
    }

    /// Searches an object and all that it rests on: a view's image, and an image's memory.
    /// It stops at a handle that stands for several objects, whose record may be that of another.
    #[inline]
    pub(super) fn find_part(&self, object: AnyRef, mut is_wanted: impl FnMut(AnyRef) -> bool) -> Option<AnyRef> {
        let (image, aspects) = match object {
            (ObjectKind::Image, image) => (image, Aspects::EMPTY),
            _ if is_wanted(object) => return Some(object),
            (ObjectKind::View, view) => self.views.follow(view).live().map(|view| (view.image, view.range.aspects))?,
            _ => return None,
        };
        let mut wanted = |kind, part| Some((kind, part)).filter(|&found| part != ObjectRef::NONE && is_wanted(found));
        wanted(ObjectKind::Image, image)
            .or_else(|| self.find_memory(image, aspects, |memory| wanted(ObjectKind::Memory, memory)))
    }
}
