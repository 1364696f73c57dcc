//! What draws have found in an array of descriptors that shaders index at run time, so that the next need not look.

use smallvec::SmallVec;

use super::ImageUse;

/// Some rules, each under its first id.
pub type RuleIds = SmallVec<[&'static str; 8]>;

/// It holds while the device's draw epoch lasts, which is until something that an element names may have died.
#[derive(Debug, Default)]
pub struct ArrayScan {
    pub binding: u32,
    epoch: u64,
    /// The elements before this one were valid when they were looked at.
    valid: u32,
    /// Those of them that have been written since.
    rewritten: Vec<u32>,
    answers: Vec<Answer>,
}

/// The rules that every element breaks in one use.
#[derive(Debug)]
struct Answer {
    /// Its address, since the epoch ends before it is freed.
    used: usize,
    /// Those that the first element broke. They change if a sampler in another set does.
    by_first: RuleIds,
    by_all: RuleIds,
}

impl ArrayScan {
    pub fn new(binding: u32) -> Self {
        Self { binding, ..Self::default() }
    }

    pub fn enter_epoch(&mut self, epoch: u64) {
        if std::mem::replace(&mut self.epoch, epoch) != epoch {
            self.forget();
        }
    }

    pub fn forget(&mut self) {
        self.valid = 0;
        self.rewritten.clear();
        self.answers.clear();
    }

    pub fn note_write(&mut self, index: u32) {
        self.answers.clear();
        if self.rewritten.len() >= self.valid as usize {
            self.forget();
        } else if index < self.valid {
            self.rewritten.push(index);
        }
    }

    /// The first of `length` elements that is not valid.
    pub fn first_invalid(&mut self, length: u32, mut is_valid: impl FnMut(u32) -> bool) -> Option<u32> {
        self.valid = self.rewritten.drain(..).filter(|&index| !is_valid(index)).fold(self.valid, u32::min);
        while self.valid < length && is_valid(self.valid) {
            self.valid += 1;
        }
        (self.valid < length).then_some(self.valid)
    }

    /// The rules that each of `length` elements breaks.
    pub fn broken_by_all(&mut self, used: &ImageUse, length: u32, mut broken: impl FnMut(u32) -> RuleIds) -> RuleIds {
        let (used, by_first) = (std::ptr::from_ref(used).addr(), broken(0));
        if by_first.is_empty() {
            return by_first;
        }
        if let Some(answer) = self.answers.iter().find(|answer| answer.used == used && answer.by_first == by_first) {
            return answer.by_all.clone();
        }
        let mut by_all = by_first.clone();
        for index in 1..length {
            let by_this = broken(index);
            by_all.retain(|rule| by_this.contains(rule));
            if by_all.is_empty() {
                break;
            }
        }
        self.answers.push(Answer { used, by_first, by_all: by_all.clone() });
        by_all
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::{Dim, ImageKind, Index, Scalar, ShaderImage};

    const LENGTH: u32 = 10_000;

    /// The first invalid element, and how many were looked at to find it.
    fn scan_with(scan: &mut ArrayScan, invalid: Option<u32>) -> (Option<u32>, u32) {
        let mut looks = 0;
        let found = scan.first_invalid(LENGTH, |index| {
            looks += 1;
            Some(index) != invalid
        });
        (found, looks)
    }

    #[test]
    fn only_what_was_written_is_looked_at_again() {
        let scan = &mut ArrayScan::new(0);
        assert_eq!(scan_with(scan, Some(9_000)), (Some(9_000), 9_001));
        assert_eq!(scan_with(scan, Some(9_000)), (Some(9_000), 1));
        scan.note_write(9_000);
        assert_eq!(scan_with(scan, None), (None, 1_000));
        assert_eq!(scan_with(scan, None), (None, 0));
        [3, LENGTH - 1].into_iter().for_each(|index| scan.note_write(index));
        assert_eq!(scan_with(scan, None), (None, 2));
        scan.note_write(5);
        assert_eq!(scan_with(scan, Some(5)), (Some(5), 2));
        scan.enter_epoch(1);
        assert_eq!(scan_with(scan, None), (None, LENGTH));
    }

    #[test]
    fn each_shader_searches_once_for_an_element_that_passes() {
        let image = ShaderImage {
            kind: ImageKind::Combined,
            dim: Dim::Two,
            arrayed: false,
            multisampled: false,
            is_shadow: false,
            scalar: Scalar::Float,
            bits: 32,
            has_format: false,
        };
        let uses = [(); 2].map(|()| ImageUse {
            set: 0,
            binding: 0,
            index: Index::AtRunTime { length: LENGTH },
            stage: crate::registry::Stages::COMPUTE,
            name: None,
            alias: 0,
            image,
            access: Default::default(),
            samplers: SmallVec::new(),
        });
        let mut scan = ArrayScan::new(0);
        for expected_looks in [LENGTH, 1] {
            for (used, by_last) in uses.iter().zip([&[][..], &["b"]]) {
                let mut looks = 0;
                let broken = scan.broken_by_all(used, LENGTH, |index| {
                    looks += 1;
                    if index == LENGTH - 1 { by_last.into() } else { ["a", "b"][..].into() }
                });
                assert_eq!((&broken[..], looks), (by_last, expected_looks));
            }
        }
    }
}
