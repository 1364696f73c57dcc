//! A map from ranges of numbers to values, in which equal neighbours are one range.

use std::ops::Range;

use smallvec::SmallVec;

#[derive(Clone, Debug, PartialEq)]
pub struct RangeMap<V>(SmallVec<[(Range<u32>, V); 2]>);

impl<V> Default for RangeMap<V> {
    fn default() -> Self {
        Self(SmallVec::new())
    }
}

impl<V: Copy + PartialEq> RangeMap<V> {
    pub fn iter(&self) -> impl Iterator<Item = (Range<u32>, V)> + Clone {
        self.0.iter().cloned()
    }

    pub fn clear(&mut self) {
        self.0.clear();
    }

    /// The longest start of `range` that has one value, or none.
    #[inline]
    pub fn first_piece(&self, range: Range<u32>) -> (Range<u32>, Option<V>) {
        match self.0.get(self.0.partition_point(|(own, _)| own.end <= range.start)) {
            Some((own, value)) if own.start <= range.start => (range.start..own.end.min(range.end), Some(*value)),
            Some((own, _)) => (range.start..own.start.min(range.end), None),
            None => (range, None),
        }
    }

    /// `range` in order, cut wherever its value changes.
    pub fn pieces(&self, mut range: Range<u32>) -> impl Iterator<Item = (Range<u32>, Option<V>)> {
        std::iter::from_fn(move || {
            let piece = (!range.is_empty()).then(|| self.first_piece(range.clone()))?;
            range.start = piece.0.end;
            Some(piece)
        })
    }

    /// `None` takes the range out.
    pub fn set(&mut self, range: Range<u32>, value: Option<V>) {
        if range.is_empty() {
            return;
        }
        // The entries that overlap or touch it are replaced by at most three.
        let first = self.0.partition_point(|(own, _)| own.end < range.start);
        let mut end = first + self.0[first..].iter().take_while(|(own, _)| own.start <= range.end).count();
        let touched = &self.0[first..end];
        let before = touched.first().map(|(own, value)| (own.start..range.start, *value));
        let after = touched.last().map(|(own, value)| (range.end..own.end, *value));
        let mut next = first;
        for (piece, value) in [before, value.map(|value| (range, value)), after].into_iter().flatten() {
            match self.0[first..next].last_mut() {
                _ if piece.is_empty() => continue,
                Some((last, same)) if last.end == piece.start && *same == value => {
                    last.end = piece.end;
                    continue;
                }
                _ if next < end => self.0[next] = (piece, value),
                _ => {
                    self.0.insert(next, (piece, value));
                    end += 1;
                }
            }
            next += 1;
        }
        if next < end {
            self.0.drain(next..end);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_an_array_and_keeps_equal_neighbours_together() {
        let (mut map, mut cells, mut random) = (RangeMap::default(), [None; 24], fastrand::Rng::with_seed(1));
        for _ in 0..20_000 {
            let (range, value) =
                (random.u32(0..24)..random.u32(0..=24), random.choice([None, Some(1), Some(2)]).unwrap());
            range.clone().for_each(|cell| cells[cell as usize] = value);
            map.set(range, value);
            let asked = random.u32(0..12)..random.u32(12..=24);
            let read: Vec<_> = map.pieces(asked.clone()).flat_map(|(piece, value)| piece.map(move |_| value)).collect();
            assert_eq!(read, cells[asked.start as usize..asked.end as usize]);
            assert_eq!(map.iter().count(), cells.chunk_by(|a, b| a == b).filter(|run| run[0].is_some()).count());
        }
    }
}
