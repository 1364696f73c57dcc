//! Calls with 100,000 regions, which would not end in a test's time if each were compared with each.

use super::boxes::OFF_IN_X;
use super::overlap::WRITTEN_TWICE;
use super::trial::*;

const COUNT: u32 = 100_000;

/// Regions of 1x2 texels fill rows of `per_row`, out of order. Memory has the same rows, so theirs interleave.
fn tiled(it: &Trial, per_row: u32) -> Trial {
    let first = it.extent([1, 2, 1]).rows(per_row, 0).transfer.regions[0];
    let tile = |index: u32| {
        let place = index * 7919 % COUNT;
        let (x, y, mut region) = (place % per_row, place / per_row * 2, first);
        for side in [Side::From, Side::To] {
            region.place(side).offset = vk::Offset3D { x: x as i32, y: y as i32, z: 0 };
            region.place(side).corner = vk::Offset3D { x: x as i32 + 1, y: y as i32 + 2, z: 1 };
        }
        Region { memory_offset: u64::from(y * per_row + x) * 4, ..region }
    };
    let it = it.fake_only().images(|image| image.size(per_row, COUNT / per_row * 2)).buffer_size(u64::from(COUNT) * 8);
    it.call(|transfer| transfer.regions = (0..COUNT).map(tile).collect())
}

fn each_region(it: &Trial, edit: impl Fn(&mut Region)) -> Trial {
    it.call(|transfer| transfer.regions.iter_mut().for_each(edit))
}

/// A help repairs one region, so it is not followed here.
#[track_caller]
fn has_one_finding(it: &Trial, rule: &str) {
    let findings = it.findings();
    let [finding] = &findings[..] else { panic!("{} findings, the first {:?}", findings.len(), findings.first()) };
    assert!(rule.contains(finding.vuid.rsplit('-').next().unwrap()) && finding.text.len() < 3000, "{}", finding.text);
}

#[test]
fn tiles_do_not_overlap_until_one_is_repeated() {
    let it = tiled(&trial(Upload, Form::Original), 20);
    it.is_valid();
    has_one_finding(&it.call(|transfer| transfer.regions.push(transfer.regions[0])), WRITTEN_TWICE);
}

#[test]
fn the_rows_of_two_pictures_interleave_in_a_buffer() {
    let it = tiled(&trial(Download, Form::Original), 10_000).buffer_size(u64::from(COUNT) * 32);
    // Every other column goes to a second picture, whose rows are twice as long.
    let to_second = |region: &mut Region| {
        let vk::Offset3D { x, y, .. } = region.src.offset;
        if x % 2 == 1 {
            (region.row_length, region.memory_offset) = (20_000, u64::from(COUNT) * 8 + (y * 20_000 + x) as u64 * 4);
        }
    };
    each_region(&it, to_second).is_valid();
}

#[test]
fn sources_may_all_be_the_same_within_one_image() {
    let it = tiled(&trial(Copy, Form::Second), 10_000).images(|image| image.size(10_001, 20)).within_one_image();
    each_region(&it, |region| region.src.offset = vk::Offset3D { x: 10_000, y: 0, z: 0 }).is_valid();
}

#[test]
fn one_cause_in_every_region_is_one_finding() {
    let it = tiled(&trial(Download, Form::Second), 400);
    has_one_finding(&each_region(&it, |region| region.src.offset.x += 400), OFF_IN_X);
    has_one_finding(&each_region(&it, |region| region.memory_offset = 0), WRITTEN_TWICE);
    has_one_finding(&it.buffer_size(4), super::memory::TOO_SMALL);
}
