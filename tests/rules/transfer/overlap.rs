//! Regions that write where another reads or writes.

use super::trial::*;
use crate::support::{Rig, image_info};

pub const WRITTEN_TWICE: &str = "12484 12477 12483 12474 12485 12475";
const READ_AND_WRITTEN: &str = "00124 12476 00217";

#[test]
fn two_regions_do_not_write_one_texel() {
    for it in each_form(&[Copy, Upload]) {
        let two = it.images(|image| image.image_mips(2).image_layers(3)).again();
        two.reports(WRITTEN_TWICE).says(&["pRegions[0]", "pRegions[1]"]);
        two.at([7, 7, 0]).reports(WRITTEN_TWICE);
        for apart in [two.at([8, 7, 0]), two.at([7, 8, 0]), two.mip(1), two.layers(1, 1)] {
            apart.is_valid();
        }
        let layered = it.images(|image| image.image_layers(4)).both(|it| it.layers(0, 2)).again();
        layered.layers(2, 2).is_valid();
        layered.layers(1, 2).reports(WRITTEN_TWICE);
        layered.maintenance(5).both(|it| it.layers(1, REMAINING)).reports(WRITTEN_TWICE);
        let deep = it.images(volume).extent([8, 8, 4]).again();
        deep.at([0, 0, 4]).is_valid();
        deep.at([0, 0, 3]).reports(WRITTEN_TWICE);
        // Neither has a corner within the other.
        it.extent([16, 2, 1]).at([0, 7, 0]).again().extent([2, 16, 1]).at([7, 0, 0]).reports(WRITTEN_TWICE);
    }
}

#[test]
fn aspects_and_planes_are_apart() {
    for it in each_form(&[Copy, Upload]) {
        it.format(D32_S8).aspects(Aspect::DEPTH).again().aspects(Aspect::STENCIL).is_valid();
        it.format(TWO_PLANES).aspects(Aspect::PLANE_0).again().aspects(Aspect::PLANE_1).is_valid();
        if it.is(Copy) {
            it.format(D32_S8).aspects(DEPTH_STENCIL).again().aspects(Aspect::STENCIL).reports(WRITTEN_TWICE);
        }
    }
}

#[test]
fn a_destination_is_measured_in_its_own_texels_and_layers() {
    for it in each_form(&[Copy]).filter(recorded) {
        let shrunk = it.formats(BC1, Format::R32G32_UINT).again();
        shrunk.at([2, 0, 0]).is_valid();
        shrunk.at([1, 0, 0]).reports(WRITTEN_TWICE);
        let grown = it.formats(Format::R32G32_UINT, BC1).extent([2, 2, 1]).again();
        grown.at([8, 0, 0]).is_valid();
        grown.at([4, 0, 0]).reports(WRITTEN_TWICE);
        let sliced = it.other(|it| it.image(volume)).image(|image| image.image_layers(4));
        let sliced = sliced.extent([8, 8, 2]).layers(0, 2).again();
        sliced.layers(2, 2).is_valid();
        sliced.layers(1, 2).reports(WRITTEN_TWICE);
    }
}

#[test]
fn blits_and_resolves_may_write_a_texel_twice() {
    each_form(&[Blit, Resolve]).for_each(|it| it.again().is_valid());
}

#[test]
fn two_regions_do_not_write_one_byte() {
    for it in each_form(&[Download]) {
        it.again().memory_offset(256).is_valid();
        it.again().memory_offset(252).reports(WRITTEN_TWICE);
        // Side by side in rows of 16.
        let interleaved = it.rows(16, 0).again();
        interleaved.memory_offset(32).is_valid();
        interleaved.memory_offset(28).reports(WRITTEN_TWICE);
        interleaved.memory_offset(36).reports(WRITTEN_TWICE);
        // Within the gap between two layers.
        let gap = it.image(|image| image.image_layers(2)).layers(0, 2).rows(0, 16).again().layers(0, 1);
        gap.memory_offset(256).is_valid();
        gap.memory_offset(260).reports(WRITTEN_TWICE);
        // Every other gap of the first.
        let sparser = it.rows(16, 0).again().rows(32, 0);
        sparser.memory_offset(32).is_valid();
        sparser.memory_offset(32).rows(24, 0).reports(WRITTEN_TWICE);
    }
}

#[test]
fn within_one_image_no_texel_is_both_read_and_written() {
    for it in each_form(&[Copy, Blit]).map(|it| it.images(|image| image.image_mips(2).image_layers(2))) {
        it.is_valid();
        let it = it.within_one_image();
        it.reports(READ_AND_WRITTEN);
        it.at([7, 7, 0]).reports(READ_AND_WRITTEN);
        for apart in [it.at([8, 0, 0]), it.at([0, 8, 0]), it.mip(1), it.layers(1, 1)] {
            apart.is_valid();
        }
        let second = it.at([8, 0, 0]).again().at([0, 8, 0]);
        second.is_valid();
        second.other(|it| it.at([8, 7, 0])).reports(READ_AND_WRITTEN);
    }
    for it in each_form(&[Blit]).map(|it| it.within_one_image()) {
        it.corners([16, 8, 0], [8, 0, 1]).is_valid();
        it.corners([16, 8, 0], [7, 0, 1]).reports(READ_AND_WRITTEN);
        it.fake_only().corners([4, 0, 0], [4, 8, 1]).is_valid();
    }
}

#[test]
fn a_subresource_that_is_both_read_and_written_is_in_the_general_layout() {
    for it in each_form(&[Copy, Blit]).filter(recorded) {
        let it = it.images(|image| image.image_mips(2).image_layers(3)).within_one_image().both(|it| it.layers(0, 1));
        let it = it.layout(Layout::TRANSFER_DST_OPTIMAL).other(|it| it.layout(Layout::TRANSFER_SRC_OPTIMAL));
        it.mip(1).is_valid();
        it.layers(1, 1).is_valid();
        it.at([8, 8, 0]).reports("09460 09459");
        it.at([8, 8, 0]).layout(Layout::GENERAL).reports("09460 09459");
        it.at([8, 8, 0]).layers(1, 2).other(|it| it.layers(0, 2)).reports("09460 09459");
    }
}

/// Gives the call new objects at these offsets in one allocation, whose images take 65,536 bytes.
fn share_memory(rig: &Rig, transfer: &mut Transfer, offsets: [u64; 2]) {
    let memory = rig.allocate(vk::MemoryRequirements { size: 1 << 20, alignment: 1, memory_type_bits: 1 });
    rig.defer(move |rig| rig.free(memory));
    let image = image_info().flags(Create::ALIAS).usage(Usage::TRANSFER_SRC | Usage::TRANSFER_DST);
    let usage = vk::BufferUsageFlags::TRANSFER_SRC | vk::BufferUsageFlags::TRANSFER_DST;
    for (side, offset) in [Side::From, Side::To].into_iter().zip(offsets) {
        // SAFETY: the scripted driver reads nothing.
        let bound = unsafe {
            if transfer.kind.sides().contains(&side) {
                *transfer.image(side) = rig.unbound_image(&image);
                rig.device.bind_image_memory(*transfer.image(side), memory, offset)
            } else {
                transfer.buffer = rig.unbound_buffer(&vk::BufferCreateInfo::default().size(65536).usage(usage));
                rig.device.bind_buffer_memory(transfer.buffer, memory, offset)
            }
        };
        bound.unwrap();
    }
}

#[test]
fn sharing_an_allocation_or_aliasing_other_texels_is_no_overlap() {
    for it in each_form(&[Copy, Blit, Upload, Download]).filter(recorded).map(|it| it.fake_only()) {
        it.tampered(|rig, _, transfer, _| share_memory(rig, transfer, [0, 65536])).is_valid();
        if BETWEEN_IMAGES.contains(&it.transfer.kind) {
            it.tampered(|rig, _, transfer, _| share_memory(rig, transfer, [0, 0])).at([8, 8, 0]).is_valid();
        }
    }
}
