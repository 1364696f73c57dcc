//! Formats whose blocks hold several texels.

use super::boxes::{OFF_IN_X, OFF_IN_Y};
use super::trial::*;

const STARTS: [&str; 3] = ["07278/07281 07274", "07279/07282 07275", "07280/07283 07276"];
const ENDS: [&str; 3] = ["01728 00207", "01729 00208", "01730 00209"];

/// 16 bytes, as the blocks of BC7 and ASTC have.
const TEXELS: Format = Format::R32G32B32A32_UINT;

#[test]
fn a_box_starts_on_a_block() {
    for it in each_side(COPIES) {
        it.format(BC1).at([4, 8, 0]).is_valid();
        it.format(BC1).at([2, 8, 0]).reports(STARTS[0]);
        it.format(BC1).at([4, 7, 0]).reports(STARTS[1]);
        it.format(BC1).at([13, 0, 0]).reports(OFF_IN_X);
        let oblong = it.fake_only().format(Format::ASTC_8X5_UNORM_BLOCK).extent([8, 5, 1]);
        oblong.at([8, 5, 0]).is_valid();
        oblong.at([5, 5, 0]).reports(STARTS[0]);
        oblong.at([8, 8, 0]).reports(STARTS[1]);
        let deep = it.images(volume).format(ASTC_4X4X4).extent([8, 8, 4]);
        deep.at([0, 0, 4]).is_valid();
        deep.at([0, 0, 2]).reports(STARTS[2]);
    }
}

#[test]
fn a_box_ends_on_a_block_or_at_the_edge() {
    for it in each_side(COPIES) {
        let it = it.images(|image| image.volume(18).size(18, 18)).format(ASTC_4X4X4);
        let edge = it.both(|it| it.at([12; 3])).extent([6; 3]);
        edge.is_valid();
        // No rule asks this of the destination of vkCmdCopyImage.
        let is_asked = !it.is(Copy) || it.is_source() || on_host(&it);
        for (start, rule) in [[8, 12, 12], [12, 8, 12], [12, 12, 8]].into_iter().zip(ENDS) {
            edge.at(start).reports_all(&[rule][..usize::from(is_asked)]);
        }
    }
    for it in each_form(COPIES).map(|it| it.format(BC1).in_extent()) {
        it.extent([6, 8, 1]).reports(ENDS[0]);
        it.extent([8, 1, 1]).reports(ENDS[1]);
    }
}

/// BC1 images whose last block in a row has two texels, as has all of their last mip.
fn with_partial_blocks(it: Trial) -> Trial {
    it.format(BC1).images(|image| image.size(18, 18).image_mips(4))
}

#[test]
fn a_whole_block_fills_a_partial_one_of_the_destination() {
    for it in each_form(&[Copy]).filter(recorded).map(with_partial_blocks) {
        it.at([12, 12, 0]).is_valid();
        it.at([16, 0, 0]).reports(OFF_IN_X);
        it.mip(3).extent([4, 4, 1]).is_valid();
        it.mip(3).extent([8, 4, 1]).reports(OFF_IN_X).says(&["set extent.width = 4"]);
        it.mip(3).extent([6, 4, 1]).other(|it| it.at([12, 0, 0])).reports(OFF_IN_X);
    }
}

#[test]
fn a_help_keeps_the_extent_whole_in_the_other_image() {
    for it in each_side(&[Copy]).filter(|it| it.is_source() || on_host(it)).map(with_partial_blocks) {
        it.at([12, 0, 0]).reports(OFF_IN_X).says(&["set extent.width = 4"]);
        it.at([16, 0, 0]).reports(OFF_IN_X).says(&["Offset.x = 8"]);
        it.mip(3).extent([4, 2, 1]).other(|it| it.at([0, 16, 0])).reports(OFF_IN_X).says(&["no extent suits both"]);
    }
}

#[test]
fn a_422_block_is_two_texels_wide() {
    for it in each_side(COPIES).map(|it| it.format(Format::G8B8G8R8_422_UNORM)) {
        it.at([2, 1, 0]).extent([2, 1, 1]).is_valid();
        it.at([1, 1, 0]).reports(STARTS[0]);
        it.extent([3, 1, 1]).in_extent().reports(ENDS[0]);
    }
}

#[test]
fn a_mip_smaller_than_a_block_is_copied_at_its_own_size() {
    for it in each_form(COPIES).map(|it| it.format(BC1).images(|image| image.image_mips(5))) {
        it.both(|it| it.mip(3)).extent([2, 2, 1]).is_valid();
        it.both(|it| it.mip(4)).extent([1, 1, 1]).is_valid();
        it.both(|it| it.mip(3)).extent([1, 2, 1]).in_extent().reports(ENDS[0]);
        it.on_side(it.transfer.kind.sides()[0]).mip(3).extent([4, 4, 1]).reports_all(&[OFF_IN_X, OFF_IN_Y]);
    }
}

#[test]
fn each_texel_fills_a_block_of_the_destination() {
    for it in each_form(&[Copy]).filter(recorded).map(|it| it.formats(TEXELS, Format::BC7_UNORM_BLOCK)) {
        it.extent([4, 4, 1]).is_valid();
        it.extent([5, 4, 1]).reports(OFF_IN_X);
        it.extent([4, 5, 1]).reports(OFF_IN_Y);
        it.extent([1, 1, 1]).at([12, 12, 0]).other(|it| it.at([1, 3, 0])).is_valid();
        it.extent([2, 1, 1]).at([12, 12, 0]).reports(OFF_IN_X);
        it.extent([1, 1, 1]).at([1, 0, 0]).reports(STARTS[0]);
        let ragged = it.image(|image| image.size(18, 13));
        ragged.extent([5, 4, 1]).is_valid();
        ragged.extent([6, 4, 1]).reports(OFF_IN_X);
        // Four times this is 4 in 32 bits.
        it.extent([(1 << 30) + 1, 1, 1]).in_extent().reports(OFF_IN_X);
    }
}

#[test]
fn each_block_fills_a_texel_of_the_destination() {
    for it in each_form(&[Copy]).filter(recorded).map(|it| it.formats(Format::BC7_UNORM_BLOCK, TEXELS)) {
        let whole = it.image(|image| image.size(4, 4)).extent([16, 16, 1]);
        whole.is_valid();
        whole.at([1, 0, 0]).reports(OFF_IN_X);
        let ragged = it.other(|it| it.image(|image| image.size(18, 13))).extent([18, 13, 1]);
        ragged.at([11, 12, 0]).is_valid();
        ragged.at([12, 12, 0]).reports(OFF_IN_X);
        ragged.at([11, 13, 0]).reports(OFF_IN_Y);
        let smallest = it.other(|it| it.image(|image| image.image_mips(5)).mip(4));
        smallest.extent([1, 1, 1]).at([15, 15, 0]).is_valid();
    }
}

#[test]
fn blocks_become_texels_in_height_and_depth_too() {
    for it in each_form(&[Copy]).filter(recorded) {
        let row = it.maintenance(5).formats(Format::BC7_UNORM_BLOCK, TEXELS).image(line);
        row.extent([16, 4, 1]).is_valid();
        row.extent([16, 8, 1]).reports("10908");
        let deep = it.format(ASTC_4X4X4).images(volume);
        deep.formats(ASTC_4X4X4, TEXELS).extent([8, 8, 8]).at([0, 0, 6]).is_valid();
        deep.formats(ASTC_4X4X4, TEXELS).extent([8, 8, 8]).at([0, 0, 7]).reports("00153");
        deep.formats(TEXELS, ASTC_4X4X4).extent([4, 4, 2]).is_valid();
        deep.formats(TEXELS, ASTC_4X4X4).extent([4, 4, 3]).reports("00153");
    }
}
