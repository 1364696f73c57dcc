//! The buffer, and how texels lie in it or in the host's memory.

use super::trial::*;

pub const TOO_SMALL: &str = "00171 00183";

fn with_buffer() -> impl Iterator<Item = Trial> {
    each_form(WITH_MEMORY).filter(recorded)
}

#[track_caller]
fn needs_bytes(it: &Trial, bytes: u64) {
    it.buffer_size(bytes).is_valid();
    it.buffer_size(bytes - 1).reports(TOO_SMALL);
}

#[test]
fn the_buffer_has_the_usage_of_its_side() {
    let [src, dst] = [vk::BufferUsageFlags::TRANSFER_SRC, vk::BufferUsageFlags::TRANSFER_DST];
    for it in with_buffer() {
        let (needed, opposite) = if it.is(Upload) { (src, dst) } else { (dst, src) };
        it.buffer(|buffer| buffer.usage(needed)).is_valid();
        it.buffer(|buffer| buffer.usage(opposite)).reports("00174 00191");
    }
}

#[test]
fn the_buffer_is_bound_unless_it_is_sparse() {
    for it in with_buffer().map(|it| it.unbound_buffer()) {
        it.reports("00176 00192");
        let it = it.device(|device| device.core_features(|features| features.sparse_binding(true)));
        it.buffer(|buffer| buffer.flags(vk::BufferCreateFlags::SPARSE_BINDING)).is_valid();
    }
}

#[test]
fn the_buffer_reaches_to_the_last_texel() {
    for it in with_buffer() {
        needs_bytes(&it, 8 * 8 * 4);
        needs_bytes(&it.at([8, 8, 0]).memory_offset(100), 100 + 8 * 8 * 4);
        needs_bytes(&it.rows(10, 12), 7 * 40 + 32);
        let layered = it.image(|image| image.image_layers(4)).rows(10, 12);
        needs_bytes(&layered.layers(1, 2), 12 * 40 + 7 * 40 + 32);
        needs_bytes(&layered.maintenance(5).layers(1, REMAINING), 2 * 12 * 40 + 7 * 40 + 32);
        needs_bytes(&it.image(volume).rows(10, 12).extent([8, 8, 3]), 2 * 12 * 40 + 7 * 40 + 32);
        needs_bytes(&it.again().at([8, 8, 0]).memory_offset(256), 512);
    }
}

#[test]
fn a_partial_block_takes_a_whole_one() {
    for it in with_buffer() {
        let blocks = it.format(BC1).image(|image| image.size(18, 13).image_mips(5));
        needs_bytes(&blocks.extent([18, 13, 1]), 5 * 4 * 8);
        needs_bytes(&blocks.extent([18, 13, 1]).rows(24, 16), 3 * 6 * 8 + 5 * 8);
        needs_bytes(&blocks.mip(4).extent([1, 1, 1]), 8);
        needs_bytes(&it.format(Format::G8B8G8R8_422_UNORM), 4 * 8 * 4);
        needs_bytes(&it.format(ASTC_4X4X4).image(|image| image.volume(6)).extent([8, 8, 6]), 2 * 2 * 2 * 16);
    }
}

#[test]
fn an_aspect_or_a_plane_has_its_own_size_in_memory() {
    for (format, aspect, bytes) in [
        (Format::D16_UNORM, Aspect::DEPTH, 2),
        (Format::X8_D24_UNORM_PACK32, Aspect::DEPTH, 4),
        (Format::D32_SFLOAT, Aspect::DEPTH, 4),
        (Format::S8_UINT, Aspect::STENCIL, 1),
        (Format::D16_UNORM_S8_UINT, Aspect::DEPTH, 2),
        (Format::D16_UNORM_S8_UINT, Aspect::STENCIL, 1),
        (Format::D24_UNORM_S8_UINT, Aspect::DEPTH, 4),
        (Format::D24_UNORM_S8_UINT, Aspect::STENCIL, 1),
        (D32_S8, Aspect::DEPTH, 4),
        (D32_S8, Aspect::STENCIL, 1),
        (TWO_PLANES, Aspect::PLANE_0, 1),
        (TWO_PLANES, Aspect::PLANE_1, 2),
        (THREE_PLANES, Aspect::PLANE_2, 1),
        (Format::G10X6_B10X6R10X6_2PLANE_420_UNORM_3PACK16, Aspect::PLANE_1, 4),
        (Format::R8G8B8_UNORM, Aspect::COLOR, 3),
    ] {
        with_buffer().for_each(|it| needs_bytes(&it.format(format).aspect(aspect), 8 * 8 * bytes));
    }
}

#[test]
fn the_sum_does_not_wrap() {
    for it in with_buffer().map(|it| it.fake_only()) {
        it.memory_offset(u64::MAX - 3).reports(TOO_SMALL);
        it.memory_offset(65536).reports(TOO_SMALL);
        // A layer takes 2^32 bytes, and then 2^61, of which eight make 2^64.
        let layered = it.image(|image| image.image_layers(9));
        layered.layers(0, 2).rows(1 << 15, 1 << 15).reports(TOO_SMALL);
        layered.layers(0, 9).rows(1 << 28, 1 << 31).reports(TOO_SMALL);
        it.rows(0, u32::MAX).is_valid();
    }
}

#[test]
fn a_box_that_is_wrong_has_no_size() {
    for it in with_buffer().map(|it| it.buffer_size(256)) {
        it.extent([17, 1, 1]).reports(super::boxes::OFF_IN_X);
        it.layers(0, 2).reports("07968");
    }
}

#[test]
fn rows_and_images_in_memory_hold_the_box() {
    for it in each_form(WITH_MEMORY) {
        it.rows(8, 8).is_valid();
        it.rows(7, 8).reports("09101");
        it.rows(8, 7).reports("09102");
    }
}

#[test]
fn rows_and_images_in_memory_hold_whole_blocks() {
    for it in each_form(WITH_MEMORY) {
        it.format(BC1).rows(12, 12).is_valid();
        it.format(BC1).rows(10, 12).reports("09106");
        it.format(BC1).rows(12, 10).reports("09107");
        it.format(Format::G8B8G8R8_422_UNORM).rows(9, 9).reports("09106");
        it.format(TWO_PLANES).aspect(Aspect::PLANE_1).rows(9, 9).is_valid();
        let ragged = it.format(BC1).image(|image| image.size(6, 6)).extent([6, 6, 1]);
        // A length counted in blocks.
        ragged.rows(2, 0).reports("09101");
        ragged.rows(0, 2).reports("09102");
    }
}

#[test]
fn a_row_takes_less_than_two_gibibytes() {
    for it in each_form(WITH_MEMORY).map(|it| it.fake_only().extent([4, 1, 1])) {
        it.rows((1 << 29) - 1, 0).is_valid();
        it.rows(1 << 29, 0).reports("09108");
        it.rows(u32::MAX, 0).reports("09108");
        let blocks = it.format(BC1).extent([4, 4, 1]);
        blocks.rows((1 << 30) - 4, 0).is_valid();
        blocks.rows(1 << 30, 0).reports("09108");
    }
}

#[test]
fn the_offset_in_a_buffer_is_aligned() {
    for (format, aspect, valid, wrong, rule) in [
        (Format::R8G8B8A8_UNORM, Aspect::COLOR, 4, 2, "07975"),
        (Format::R8G8B8_UNORM, Aspect::COLOR, 3, 4, "07975"),
        (Format::R16_UINT, Aspect::COLOR, 2, 1, "07975"),
        (BC1, Aspect::COLOR, 8, 4, "07975"),
        (TWO_PLANES, Aspect::PLANE_1, 2, 3, "07976"),
        (Format::D16_UNORM, Aspect::DEPTH, 4, 2, "07978"),
        (D32_S8, Aspect::STENCIL, 4, 5, "07978"),
    ] {
        for it in each_form(WITH_MEMORY).map(|it| it.format(format).aspect(aspect)) {
            it.memory_offset(valid).is_valid();
            if recorded(&it) {
                it.memory_offset(wrong).reports(rule);
            } else {
                it.fake_only().memory_offset(wrong).is_valid();
            }
        }
    }
    for it in with_buffer() {
        it.format(TWO_PLANES).aspect(Aspect::PLANE_0).memory_offset(1).is_valid();
        it.memory_offset(5).buffer_size(264).reports("07975").says(&["set bufferOffset = 8"]);
        it.memory_offset(5).buffer_size(263).reports("07975").says(&["set bufferOffset = 4"]);
    }
}
