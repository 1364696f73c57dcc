//! The layouts of some images: those that a command buffer touches, or all of a device's.

use rustc_hash::FxHashMap;

use super::shelf::Shelf;
use crate::model::{Mismatch, Move, Mover, Need, ObjectRef, RangeMap, Span, Subresources, Transition};
use crate::registry::Layout;

/// Past this many images, a command buffer gives the memory back when it is reset, and a device shelves them.
const KEPT_CAPACITY: usize = 4096;

#[derive(Default)]
pub struct ImageLayouts {
    pub image: ObjectRef,
    /// It has no value for a range that no command has touched.
    pub layouts: RangeMap<Transition>,
    /// What commands needed of ranges that had not been moved yet, in their order.
    pub needs: Vec<(Span, Need)>,
}

enum Undo {
    Layout(Span, Option<Transition>),
    Need,
}

#[derive(Default)]
pub struct LayoutTable {
    /// By the image's slot, so that a new image takes the place of a destroyed one.
    positions: FxHashMap<u32, u32>,
    /// Those past the number of positions are left from an earlier recording, for their memory.
    images: Vec<ImageLayouts>,
    /// The changes since the last [`LayoutTable::keep`], each with its image's position.
    undo: Vec<(usize, Undo)>,
    mismatches: Vec<Mismatch>,
    /// Every transition in its order, and only while images are traced.
    pub moves: Vec<Move>,
    /// How many of those are final.
    kept_moves: usize,
    /// Only a device's table has anything here.
    shelf: Shelf,
}

impl LayoutTable {
    pub fn images(&self) -> &[ImageLayouts] {
        &self.images[..self.positions.len()]
    }

    pub fn clear(&mut self) {
        self.positions.clear();
        self.moves.clear();
        self.keep();
        if self.images.len() > KEPT_CAPACITY {
            *self = Self::default();
        }
    }

    /// Makes the changes so far final, and empties a table that has grown large onto its shelf.
    pub fn keep_and_shelve(&mut self) {
        self.keep();
        if self.images.len() > KEPT_CAPACITY {
            self.positions = FxHashMap::default();
            std::mem::take(&mut self.images).iter().for_each(|image| self.shelf.put(image));
        }
    }

    /// An image's position. If it is new here, `start` fills in the layouts that it starts with.
    #[inline]
    pub fn position(&mut self, image: ObjectRef, start: impl FnOnce(&mut RangeMap<Transition>, &Shelf)) -> usize {
        let count = self.positions.len();
        let position = *self.positions.entry(image.slot()).or_insert(count as u32) as usize;
        if position == self.images.len() {
            self.images.push(ImageLayouts::default());
        }
        let entry = &mut self.images[position];
        if position == count || entry.image != image {
            entry.image = image;
            entry.layouts.clear();
            entry.needs.clear();
            start(&mut entry.layouts, &self.shelf);
        }
        position
    }

    /// Compares a need with what is known, and keeps it for the rest.
    #[inline]
    pub fn need(&mut self, position: usize, mut span: Span, need: &Need) {
        while !span.is_empty() {
            let (piece, now) = self.images[position].layouts.first_piece(span.clone());
            span.start = piece.end;
            match now {
                Some(now) if need.is_met(&piece, now) => {}
                Some(now) if now.by != Mover::Assumed => self.note_unmet(position, piece, need, now),
                // Of two needs that disagree, only the submit tells which is wrong.
                _ => {
                    self.images[position].needs.push((piece.clone(), *need));
                    self.undo.push((position, Undo::Need));
                    self.set(
                        position,
                        piece,
                        Transition { layout: need.layout, by: Mover::Assumed, ..Transition::UNKNOWN },
                    );
                }
            }
        }
    }

    #[inline]
    pub fn set(&mut self, position: usize, span: Span, transition: Transition) {
        let layouts = &mut self.images[position].layouts;
        // In a steady frame, most images end as they did in the last one.
        if layouts.first_piece(span.clone()) == (span.clone(), Some(transition)) {
            return;
        }
        self.undo.extend(layouts.pieces(span.clone()).map(|(piece, old)| (position, Undo::Layout(piece, old))));
        layouts.set(span, Some(transition));
    }

    /// Makes all of an image's layouts unknown.
    pub fn forget(&mut self, image: ObjectRef) {
        let position = self.position(image, |_, _| ());
        self.set(position, Subresources::ANY, Transition::UNKNOWN);
    }

    /// Goes on with what a later command buffer does to the image at `position`.
    pub fn append(&mut self, position: usize, later: &ImageLayouts) {
        for needs in later.needs.chunk_by(|a, b| a.1.command == b.1.command) {
            let earlier = self.mismatches.len();
            needs.iter().for_each(|(span, need)| self.need(position, span.clone(), need));
            self.forget_mismatched(earlier);
        }
        for (span, transition) in later.layouts.iter().filter(|(_, transition)| transition.by != Mover::Assumed) {
            self.set(position, span, transition);
        }
    }

    #[cold]
    fn note_unmet(&mut self, position: usize, span: Span, need: &Need, now: Transition) {
        let ImageLayouts { image, layouts, .. } = &self.images[position];
        let mut of_command = self.mismatches.iter_mut().rev().take_while(|known| known.need().command == need.command);
        match of_command.find(|known| known.image == *image) {
            Some(known) => known.unmet.push((span, *need, now)),
            None => self.mismatches.push(Mismatch {
                image: *image,
                unmet: vec![(span, *need, now)],
                layouts: layouts.clone(),
            }),
        }
    }

    /// One missing barrier is reported once: whatever was left along with a wrong range is unknown from here on.
    fn forget_mismatched(&mut self, from: usize) {
        for index in from..self.mismatches.len() {
            let Mismatch { image, unmet, .. } = &self.mismatches[index];
            let position = self.positions[&image.slot()] as usize;
            let mut wrong: Vec<Transition> = unmet.iter().map(|unmet| unmet.2).collect();
            wrong.dedup();
            let ImageLayouts { layouts, needs, .. } = &mut self.images[position];
            let mut spans: Vec<_> =
                layouts.iter().filter(|(_, now)| wrong.contains(now)).map(|(span, _)| span).collect();
            // Nor is the rest of the command's range left for the submit to report.
            for (span, need) in needs.iter_mut().rev().take_while(|(_, need)| need.command == unmet[0].1.command) {
                need.layout = Layout::UNKNOWN;
                let assumed =
                    layouts.pieces(span.clone()).filter(|(_, now)| now.is_some_and(|now| now.by == Mover::Assumed));
                spans.extend(assumed.map(|(span, _)| span));
            }
            spans.into_iter().for_each(|span| self.set(position, span, Transition::UNKNOWN));
        }
    }

    /// Ends a command that has called `need` itself.
    #[inline]
    pub fn end_command(&mut self) {
        if !self.mismatches.is_empty() {
            self.forget_mismatched(0);
        }
    }

    pub fn take_mismatches(&mut self) -> Vec<Mismatch> {
        std::mem::take(&mut self.mismatches)
    }

    /// Makes the changes so far final.
    pub fn keep(&mut self) {
        self.kept_moves = self.moves.len();
        self.undo.clear();
    }

    /// Takes back the changes that are not final.
    #[cold]
    pub fn undo(&mut self) {
        self.moves.truncate(self.kept_moves);
        while let Some((position, change)) = self.undo.pop() {
            match change {
                Undo::Layout(span, old) => self.images[position].layouts.set(span, old),
                Undo::Need => _ = self.images[position].needs.pop(),
            }
        }
    }
}
