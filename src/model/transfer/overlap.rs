//! Finding two boxes that meet, among many, by halving them and dropping those that lie outside the other half.

use smallvec::SmallVec;

const AXES: usize = 5;
/// So few boxes are compared with each of the others.
const FEW: usize = 4;

/// The start and the end along each axis. None is empty.
#[derive(Clone, Copy, Debug)]
pub struct Bounds(pub [(u64, u64); AXES]);

/// A box, with the number of its region.
pub type Numbered = (usize, Bounds);

/// A mip chain's worth takes no allocation.
pub type Boxes = SmallVec<[Numbered; 16]>;

/// Has the last word on two regions whose boxes meet.
pub type Confirm<'a> = &'a dyn Fn(usize, usize) -> bool;

impl Bounds {
    pub fn is_empty(&self) -> bool {
        self.0.iter().any(|(start, end)| start >= end)
    }

    pub fn meets(&self, other: &Self) -> bool {
        self.0.iter().zip(other.0).all(|(ours, theirs)| ours.0 < theirs.1 && theirs.0 < ours.1)
    }

    fn around(boxes: &[Numbered]) -> Self {
        boxes.iter().fold(Self([(u64::MAX, 0); AXES]), |all, (_, one)| {
            Self(std::array::from_fn(|axis| (all.0[axis].0.min(one.0[axis].0), all.0[axis].1.max(one.0[axis].1))))
        })
    }
}

/// Two of `boxes` that meet.
pub fn within(boxes: &mut [Numbered], confirm: Confirm) -> Option<(usize, usize)> {
    if boxes.len() <= FEW {
        return (1..boxes.len()).find_map(|later| compare_all(&boxes[..later], &boxes[later..=later], confirm));
    }
    let (low, high) = halve(boxes);
    within(low, confirm).or_else(|| within(high, confirm)).or_else(|| between(low, high, confirm))
}

/// One of `ours` and one of `theirs` that meet.
pub fn between(ours: &mut [Numbered], theirs: &mut [Numbered], confirm: Confirm) -> Option<(usize, usize)> {
    let ours = keep_meeting(ours, &Bounds::around(theirs));
    let theirs = keep_meeting(theirs, &Bounds::around(ours));
    if ours.len().min(theirs.len()) <= FEW {
        compare_all(ours, theirs, confirm)
    } else if ours.len() >= theirs.len() {
        let (low, high) = halve(ours);
        between(low, theirs, confirm).or_else(|| between(high, theirs, confirm))
    } else {
        let (low, high) = halve(theirs);
        between(ours, low, confirm).or_else(|| between(ours, high, confirm))
    }
}

fn compare_all(ours: &[Numbered], theirs: &[Numbered], confirm: Confirm) -> Option<(usize, usize)> {
    let mut pairs = ours.iter().flat_map(|a| theirs.iter().map(move |b| (a, b)));
    pairs.find(|(a, b)| a.1.meets(&b.1) && confirm(a.0, b.0)).map(|(a, b)| (a.0, b.0))
}

/// Moves those that meet `bounds` to the front, and returns them.
fn keep_meeting<'a>(boxes: &'a mut [Numbered], bounds: &Bounds) -> &'a mut [Numbered] {
    let mut kept = 0;
    for index in 0..boxes.len() {
        if boxes[index].1.meets(bounds) {
            boxes.swap(kept, index);
            kept += 1;
        }
    }
    &mut boxes[..kept]
}

/// Splits them along the axis on which most of them would fit side by side.
fn halve(boxes: &mut [Numbered]) -> (&mut [Numbered], &mut [Numbered]) {
    let all = Bounds::around(boxes);
    let length = |bounds: &Bounds, axis: usize| (bounds.0[axis].1 - bounds.0[axis].0) as f64;
    let spread = |axis| (length(&all, axis) / boxes.iter().map(|(_, one)| length(one, axis)).sum::<f64>(), axis);
    let axis = (0..AXES).map(spread).max_by(|a, b| a.0.total_cmp(&b.0)).map_or(0, |best| best.1);
    let middle = boxes.len() / 2;
    boxes.select_nth_unstable_by_key(middle, |(_, one)| one.0[axis].0);
    boxes.split_at_mut(middle)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pair_is_found_exactly_when_comparing_all_finds_one() {
        let rng = &mut fastrand::Rng::with_seed(1);
        let mut outcomes = [0; 2];
        for _ in 0..400 {
            let count = rng.usize(0..60);
            let mut run = |_| Some(rng.u64(0..9)).map(|start| (start, start + rng.u64(1..3))).unwrap();
            let mut boxes: Vec<_> = (0..count).map(|index| (index, Bounds(std::array::from_fn(&mut run)))).collect();
            let all = boxes.clone();
            let meet = |a: usize, b: usize| a != b && all[a].1.meets(&all[b].1);

            let (low, high) = boxes.split_at_mut(count / 3);
            let expected = (0..count / 3).any(|a| (count / 3..count).any(|b| meet(a, b)));
            assert_eq!(between(low, high, &|_, _| true).map(|(a, b)| meet(a, b)), expected.then_some(true));

            let expected = (0..count).any(|a| (0..a).any(|b| meet(a, b)));
            assert_eq!(within(&mut boxes, &|_, _| true).map(|(a, b)| meet(a, b)), expected.then_some(true));
            outcomes[usize::from(expected)] += 1;
        }
        assert!(outcomes.iter().all(|&seen| seen > 80), "{outcomes:?}");
    }
}
