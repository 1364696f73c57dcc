//! Uploads, copies and blits.

use crate::transfer::trial::*;

fn upload() -> Trial {
    trial(Upload, Form::Original)
}

#[test]
fn a_row_length_equal_to_a_ragged_width_is_rounded_up() {
    let it = upload().format(BC1).image(|image| image.size(42, 16)).extent([42, 16, 1]);
    it.rows(42, 0).reports("09106").says(&["set bufferRowLength = 44"]);
    it.rows(0, 0).is_valid();
}

#[test]
fn the_extent_of_a_small_mip_is_not_rounded_up_to_a_block() {
    let it = upload().format(BC1).image(|image| image.image_mips(5)).mip(3);
    it.extent([4, 4, 1]).reports_all(&["07971", "07972"]);
    it.extent([2, 2, 1]).is_valid();
}

#[test]
fn one_texel_fills_a_mip_smaller_than_a_block() {
    let it = trial(Copy, Form::Original).formats(Format::R32G32B32A32_UINT, Format::BC7_UNORM_BLOCK);
    for mip in [3, 4] {
        it.image(|image| image.image_mips(5)).mip(mip).extent([1, 1, 1]).is_valid();
    }
}

#[test]
fn less_than_a_block_does_not_underflow_the_buffers_size() {
    let it = upload().format(BC1).image(|image| image.image_mips(5)).mip(3).buffer_size(8);
    it.extent([2, 2, 1]).is_valid();
    it.extent([0, 2, 1]).reports("06659");
    it.extent([2, 0, 1]).reports("06660");
}

#[test]
fn the_last_row_has_no_padding() {
    let it = upload().extent([16, 16, 1]).rows(32, 0);
    it.buffer_size(15 * 128 + 64).is_valid();
    it.buffer_size(15 * 128 + 63).reports("00171");
}

#[test]
fn depth_and_stencil_are_not_uploaded_at_once() {
    upload().format(D32_S8).aspect(DEPTH_STENCIL).reports("09103");
}

#[test]
fn a_blit_into_the_next_mip_needs_that_mips_corners() {
    let it = trial(Blit, Form::Original).images(|image| image.image_mips(2)).within_one_image();
    let it = it.extent([16, 16, 1]).mip(1);
    it.reports_all(&["00248", "00249"]);
    it.corners([0; 3], [8, 8, 1]).is_valid();
}

#[test]
fn integers_are_not_blitted_with_a_linear_filter() {
    let it = trial(Blit, Form::Original).format(Format::R8G8B8A8_UINT);
    it.is_valid();
    it.call(|transfer| transfer.filter = vk::Filter::LINEAR).reports("02001");
}
