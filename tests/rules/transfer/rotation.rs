//! Regions with a `VkCopyCommandTransformInfoQCOM`.

use vk::SurfaceTransformFlagsKHR as Turn;

use super::trial::*;

const OUTSIDE: &str = "04554 04557";

fn turned(kind: Kind, turn: Turn) -> Trial {
    let it = trial(kind, Form::Second).extension("VK_QCOM_rotated_copy_commands");
    it.region(|region| region.transform = Some(turn))
}

#[test]
fn a_box_turns_around_its_offset() {
    // The least and the greatest offset at which 8x4 texels fit 16x16.
    for (turn, [left, top], [right, bottom]) in [
        (Turn::IDENTITY, [0, 0], [8, 12]),
        (Turn::ROTATE_90, [4, 0], [16, 8]),
        (Turn::ROTATE_180, [8, 4], [16, 16]),
        (Turn::ROTATE_270, [0, 8], [12, 16]),
    ] {
        for it in [Upload, Download].map(|kind| turned(kind, turn).extent([8, 4, 1])) {
            it.at([left, top, 0]).is_valid();
            it.at([right, bottom, 0]).is_valid();
            for [x, y] in [[left - 1, top], [left, top - 1], [right + 1, top], [left, bottom + 1], [i32::MIN, i32::MAX]]
            {
                it.at([x, y, 0]).reports(OUTSIDE);
            }
        }
    }
}

#[test]
fn memory_does_not_turn() {
    for it in [Upload, Download].map(|kind| turned(kind, Turn::ROTATE_90).extent([8, 4, 1]).at([4, 0, 0])) {
        it.rows(10, 4).buffer_size(3 * 40 + 32).is_valid();
        it.rows(10, 4).buffer_size(3 * 40 + 31).reports(super::memory::TOO_SMALL);
    }
}

#[test]
fn overlap_is_judged_after_the_turn() {
    let it = turned(Upload, Turn::ROTATE_180).at([8, 8, 0]).again().region(|region| region.transform = None);
    it.is_valid();
    it.at([7, 7, 0]).reports("12483");
}

#[test]
fn a_turned_image_is_2d_and_has_neither_blocks_nor_planes() {
    for it in [Upload, Download].map(|kind| turned(kind, Turn::ROTATE_180).at([8, 8, 0])) {
        it.is_valid();
        it.format(BC1).reports("04555 04558");
        it.format(Format::G8B8G8R8_422_UNORM).reports("04555 04558");
        it.image(volume).reports("06203 06205");
        it.format(TWO_PLANES).aspect(Aspect::PLANE_0).reports("06204 06206");
    }
    let blit = turned(Blit, Turn::ROTATE_90);
    blit.is_valid();
    blit.image(volume).is_valid();
    blit.opposite().image(volume).reports("06207");
    for it in [blit.clone(), blit.opposite()] {
        it.image(|image| image.format(BC1)).reports("04561");
    }
}
