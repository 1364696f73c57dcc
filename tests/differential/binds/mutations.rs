//! Small changes to a fitting bind.

use ash::vk::{self, Handle, ImageAspectFlags as Aspect};

use super::case::{Case, Memory};
use crate::formats::PLANES;
use crate::random::{Choose, Rng, UNKNOWN_HANDLE};

pub fn mutate(case: &mut Case, random: &mut Rng) {
    let can_dedicate = case.profile.minor >= 1 && case.planes().is_empty();
    let is_disjoint = !case.planes().is_empty();
    let (count, index) = (case.binds.len(), random.usize(..case.binds.len()));
    let bind = &mut case.binds[index];
    match random.u32(..100) {
        0..10 => bind.alignments = random.pick(&[1, 3]),
        10..22 => bind.misalignment = random.pick(&[1, 2, 8]),
        22..38 => bind.spare = random.pick(&[-1, -1, 1, 4096, i64::MIN]),
        38..48 => case.already_bound = true,
        48..62 if can_dedicate => bind.memory = random.pick(&[Memory::Dedicated, Memory::DedicatedToAnother]),
        62..67 => bind.memory = random.pick(&[Memory::Null, Memory::Unknown]),
        67..71 => bind.bad_image = Some(vk::Image::from_raw(random.pick(&[0, UNKNOWN_HANDLE]))),
        _ if !case.batched => bind.alignments = 2,
        71..73 => bind.bad_s_type = true,
        73..81 => {
            bind.device_indices = Some(random.pick(&[&[][..], &[0], &[0], &[1], &[0, 0]]));
            bind.split_regions = random.pick(&[0, 0, 0, 1, 2]);
        }
        81..90 => {
            let aspects = [PLANES[0], PLANES[1], PLANES[2], Aspect::COLOR, PLANES[0] | PLANES[1]];
            // The Khronos layer crashes on a disjoint image's bind whose aspect is not a plane.
            let plane = random.pick(if is_disjoint { &PLANES[..] } else { &aspects });
            bind.plane = random.percent(80).then_some(plane);
        }
        90..94 => case.binds.push(case.binds[index].clone()),
        94..97 if count > 1 => _ = case.binds.remove(index),
        _ => case.batched = false,
    }
}
