//! The bytes of a buffer, or of the host's memory, that a region touches.

use super::overlap::{self, Bounds, Boxes, Numbered};
use super::{MemoryRows, Part};
use crate::model::{Axis, count, grouped};

/// Two regions whose rows still alternate after this many are taken not to meet.
const MOST_ROWS_COMPARED: usize = 256;

/// Slices of rows of blocks. No count is 0, and sums stop at `u64::MAX`.
#[derive(Clone, Copy, Debug)]
pub struct Footprint {
    pub offset: u64,
    pub row_bytes: u64,
    pub row_pitch: u64,
    pub rows: u64,
    pub slice_pitch: u64,
    /// Or layers.
    pub slices: u64,
}

impl Footprint {
    #[inline]
    pub fn new(part: &Part, memory: MemoryRows) -> Self {
        let blocks = |axis| (part.blocks(axis) as u64).max(1);
        let spaced = |given: u32, axis| u64::from(given).div_ceil(part.block(axis) as u64).max(blocks(axis));
        let bytes = part.block_bytes().max(1);
        let row_pitch = spaced(memory.row_length, Axis::Width) * bytes;
        Self {
            offset: memory.offset,
            row_bytes: blocks(Axis::Width) * bytes,
            row_pitch,
            rows: blocks(Axis::Height),
            slice_pitch: spaced(memory.image_height, Axis::Height).saturating_mul(row_pitch),
            slices: blocks(Axis::Depth).saturating_mul(part.layers.into()),
        }
    }

    /// From its first byte to its last, counting only the steps that `counts`. Nothing pads the last row.
    #[inline]
    fn reach(&self, counts: impl Fn(u64) -> bool) -> u64 {
        let steps = [(self.rows, self.row_pitch), (self.slices, self.slice_pitch)];
        let counted = steps.into_iter().filter(|&(_, pitch)| counts(pitch));
        counted.fold(self.row_bytes, |sum, (count, pitch)| sum.saturating_add((count - 1).saturating_mul(pitch)))
    }

    #[inline]
    pub fn bytes(&self) -> u64 {
        self.reach(|_| true)
    }

    #[inline]
    pub fn end(&self) -> u64 {
        self.offset.saturating_add(self.bytes())
    }

    /// "15 rows of 128, and 64 for the last", where `slice` is what the image calls its slices.
    pub fn arithmetic(&self, slice: &str) -> String {
        let is_padded = self.row_bytes != self.row_pitch;
        let steps =
            [(self.slices - 1, slice, self.slice_pitch), (self.rows - u64::from(is_padded), "row", self.row_pitch)];
        let taken = steps.iter().filter(|step| step.0 != 0);
        let mut terms: Vec<_> =
            taken.map(|&(n, noun, pitch)| format!("{} of {}", count(n, noun), grouped(pitch))).collect();
        if is_padded {
            let last = grouped(self.row_bytes);
            terms.push(if terms.is_empty() { format!("1 row of {last}") } else { format!("{last} for the last") });
        }
        let last = terms.pop().unwrap_or_default();
        if terms.is_empty() { last } else { format!("{}, and {last}", terms.join(", ")) }
    }

    /// The indices of two that share a byte.
    pub fn two_that_meet(all: &[Self]) -> Option<(usize, usize)> {
        let mut boxes: Boxes = all.iter().map(Self::span).enumerate().collect();
        boxes.sort_unstable_by_key(|&(index, _)| all[index].row_pitch);
        search(all, &mut boxes)
    }

    fn span(&self) -> Bounds {
        Bounds([(self.offset, self.end()), (0, 1), (0, 1), (0, 1), (0, 1)])
    }

    /// Holds all its bytes. Besides their span, it tells where they fall in the rows and slices of `grid`, which keeps
    /// apart the tiles of one large picture.
    fn bounds(&self, grid: &Self) -> Bounds {
        let within = |period: u64| {
            let first = self.offset % period;
            let end = first.saturating_add(self.reach(|pitch| pitch % period != 0));
            if end <= period { (first, end) } else { (0, period) }
        };
        Bounds([(self.offset, self.end()), within(grid.row_pitch), within(grid.slice_pitch), (0, 1), (0, 1)])
    }

    /// The first of its bytes at or after `address`.
    fn first_byte_from(&self, address: u64) -> Option<u64> {
        let inside = address.saturating_sub(self.offset);
        let (slice, in_slice) = (inside / self.slice_pitch, inside % self.slice_pitch);
        let (row, in_row) = (in_slice / self.row_pitch, in_slice % self.row_pitch);
        let (slice, in_slice) = match row {
            _ if row < self.rows && in_row < self.row_bytes => (slice, in_slice),
            _ if row.saturating_add(1) < self.rows => (slice, (row + 1).checked_mul(self.row_pitch)?),
            _ => (slice.checked_add(1)?, 0),
        };
        let byte = slice.checked_mul(self.slice_pitch)?.checked_add(in_slice)?.checked_add(self.offset)?;
        (slice < self.slices).then_some(byte)
    }

    pub fn first_shared_byte(&self, other: &Self) -> Option<u64> {
        let mut theirs = other.offset;
        for _ in 0..MOST_ROWS_COMPARED {
            let ours = self.first_byte_from(theirs)?;
            theirs = other.first_byte_from(ours)?;
            if ours == theirs {
                return Some(ours);
            }
        }
        None
    }
}

/// `boxes` are in the order of their row pitch. Those with one pitch may be tiles of one picture, and are compared in its
/// grid. The others are compared by their spans.
fn search(all: &[Footprint], boxes: &mut [Numbered]) -> Option<(usize, usize)> {
    let confirm = |a: usize, b: usize| all[a].first_shared_byte(&all[b]).is_some();
    let grid = &all[boxes.get(boxes.len() / 2)?.0];
    let first = boxes.partition_point(|&(index, _)| all[index].row_pitch < grid.row_pitch);
    let after = boxes.partition_point(|&(index, _)| all[index].row_pitch <= grid.row_pitch);
    let (narrower, rest) = boxes.split_at_mut(first);
    let (tiles, wider) = rest.split_at_mut(after - first);
    let found = search(all, narrower).or_else(|| search(all, wider));
    found.or_else(|| {
        tiles.iter_mut().for_each(|(index, bounds)| *bounds = all[*index].bounds(grid));
        let found = overlap::within(tiles, &confirm);
        tiles.iter_mut().for_each(|(index, bounds)| *bounds = all[*index].span());
        found
            .or_else(|| overlap::between(narrower, tiles, &confirm))
            .or_else(|| overlap::between(wider, tiles, &confirm))
            .or_else(|| overlap::between(narrower, wider, &confirm))
    })
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    fn random(rng: &mut fastrand::Rng) -> Footprint {
        let (row_bytes, rows) = (rng.u64(1..5), rng.u64(1..4));
        let row_pitch = row_bytes + rng.u64(0..8);
        let slice_pitch = row_pitch * (rows + rng.u64(0..3));
        Footprint { offset: rng.u64(0..60), row_bytes, row_pitch, rows, slice_pitch, slices: rng.u64(1..4) }
    }

    fn bytes_of(it: &Footprint) -> BTreeSet<u64> {
        let slices = (0..it.slices).map(|slice| it.offset + slice * it.slice_pitch);
        let rows = slices.flat_map(|slice| (0..it.rows).map(move |row| slice + row * it.row_pitch));
        rows.flat_map(|row| row..row + it.row_bytes).collect()
    }

    #[test]
    fn two_are_found_exactly_when_comparing_all_finds_them() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut outcomes = [0; 2];
        for _ in 0..500 {
            let all: Vec<_> =
                (0..rng.usize(0..20)).map(|_| Footprint { offset: rng.u64(0..3000), ..random(rng) }).collect();
            let meet = |a: usize, b: usize| a != b && all[a].first_shared_byte(&all[b]).is_some();
            let expected = (0..all.len()).any(|a| (0..a).any(|b| meet(a, b)));
            assert_eq!(Footprint::two_that_meet(&all).map(|(a, b)| meet(a, b)), expected.then_some(true));
            outcomes[usize::from(expected)] += 1;
        }
        assert!(outcomes.iter().all(|&seen| seen > 80), "{outcomes:?}");
    }

    #[test]
    fn shared_bytes_agree_with_a_list_of_every_byte() {
        let rng = &mut fastrand::Rng::with_seed(1);
        for _ in 0..5000 {
            let (a, b, grid) = (random(rng), random(rng), random(rng));
            let shared = bytes_of(&a).intersection(&bytes_of(&b)).next().copied();
            assert_eq!(a.first_shared_byte(&b), shared, "{a:?} {b:?}");
            assert!(shared.is_none() || a.bounds(&grid).meets(&b.bounds(&grid)), "{a:?} {b:?} {grid:?}");
            assert_eq!(bytes_of(&a).last(), Some(&(a.end() - 1)));
        }
    }
}
