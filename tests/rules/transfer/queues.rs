//! What a queue family without graphics can copy.

use vk::QueueFlags as Queue;

use super::trial::*;

const GRANULARITY: &str = "01783/01784 07738 07747";

fn on_queue(it: &Trial, flags: Queue) -> Trial {
    it.device(|device| device.script(|script| script.queue_families = vec![flags]))
}

fn granular(it: &Trial, granularity: [u32; 3]) -> Trial {
    let it = on_queue(it, Queue::TRANSFER);
    it.device(|device| device.script(|script| _ = script.transfer_granularity.insert(0, granularity)))
}

#[test]
fn a_box_keeps_to_the_granularity_or_ends_at_the_edge() {
    for it in each_side(COPIES).filter(recorded) {
        let it = granular(&it, [8, 4, 2]).images(|image| image.volume(9).size(21, 18)).extent([8, 4, 2]);
        it.at([8, 4, 2]).is_valid();
        for start in [[4, 4, 2], [8, 2, 2], [8, 4, 1]] {
            it.at(start).reports(GRANULARITY);
        }
        let edge = it.both(|it| it.at([16, 16, 8])).extent([5, 2, 1]);
        edge.is_valid();
        for start in [[8, 16, 8], [16, 12, 8], [16, 16, 6]] {
            edge.at(start).reports(GRANULARITY);
        }
    }
}

#[test]
fn the_granularity_counts_blocks() {
    for it in each_side(COPIES).filter(recorded).map(|it| granular(&it, [2, 2, 1]).format(BC1)) {
        it.at([8, 8, 0]).is_valid();
        it.at([4, 8, 0]).reports(GRANULARITY);
        it.extent([4, 8, 1]).in_extent().reports(GRANULARITY);
    }
    for it in each_form(&[Copy]).filter(recorded).map(|it| granular(&it, [2, 2, 1])) {
        it.formats(Format::R32G32_UINT, BC1).extent([2, 2, 1]).at([8, 8, 0]).is_valid();
        it.formats(BC1, Format::R32G32_UINT).extent([8, 8, 1]).at([2, 2, 0]).is_valid();
    }
}

#[test]
fn a_granularity_of_zero_takes_whole_mips() {
    for it in each_side(COPIES).filter(recorded).map(|it| granular(&it, [0; 3]).images(|image| image.image_mips(2))) {
        it.both(|it| it.mip(1)).is_valid();
        it.other(|it| it.mip(1)).reports(GRANULARITY);
        it.other(|it| it.mip(1)).at([8, 8, 0]).reports(GRANULARITY);
    }
}

#[test]
fn layers_are_not_held_to_the_granularity_of_slices() {
    for it in each_side(&[Copy]).filter(recorded).map(|it| it.image(|image| image.image_layers(8))) {
        let it = it.layers(0, 8).other(|it| it.image(volume)).extent([16, 16, 8]);
        granular(&it, [0; 3]).is_valid();
        granular(&it, [16; 3]).is_valid();
    }
    each_form(COPIES).filter(recorded).for_each(|it| granular(&it, [8; 3]).is_valid());
}

#[test]
fn the_host_has_no_queue() {
    each_form(COPIES).filter(on_host).for_each(|it| granular(&it, [0; 3]).is_valid());
}

#[test]
fn a_transfer_queue_aligns_buffer_offsets_to_four_until_maintenance11() {
    for it in each_form(WITH_MEMORY).filter(recorded).map(|it| it.format(Format::R8_UNORM).memory_offset(2)) {
        on_queue(&it, Queue::COMPUTE).is_valid();
        on_queue(&it, Queue::GRAPHICS).is_valid();
        let it = on_queue(&it, Queue::TRANSFER);
        it.memory_offset(4).is_valid();
        it.reports("07737 07746");
        it.maintenance(11).is_valid();
        it.format(Format::R8G8B8_UNORM).memory_offset(3).reports("07737 07746");
        it.format(Format::R8G8B8_UNORM).memory_offset(4).reports("07975");
    }
}

/// The side under test has `aspect`, and the other is memory or a color image.
fn to_or_from_color(it: &Trial, aspect: Aspect) -> Trial {
    let color = if aspect == Aspect::DEPTH { Format::R32_UINT } else { Format::R8_UINT };
    it.maintenance(8).format(color).image(|image| image.format(D32_S8)).aspect(aspect)
}

#[test]
fn depth_and_stencil_meet_color_on_a_graphics_queue_until_maintenance10() {
    for it in each_side(COPIES).filter(recorded) {
        for (aspect, queue) in [(Aspect::DEPTH, Queue::COMPUTE), (Aspect::STENCIL, Queue::TRANSFER)] {
            let it = to_or_from_color(&it, aspect);
            on_queue(&it, Queue::GRAPHICS).is_valid();
            on_queue(&it, queue).reports("10218/10217 07739 10216");
        }
    }
    for it in each_form(&[Copy]).filter(recorded) {
        on_queue(&it, Queue::TRANSFER).format(D32_S8).aspects(DEPTH_STENCIL).is_valid();
    }
}

#[test]
fn with_maintenance10_the_format_says_which_queues_copy_an_aspect() {
    for (aspect, queue, bit, rule) in [
        (Aspect::DEPTH, Queue::COMPUTE | Queue::TRANSFER, 52, "11786/11782 11778 11790"),
        (Aspect::DEPTH, Queue::TRANSFER, 53, "11787/11783 11779 11791"),
        (Aspect::STENCIL, Queue::COMPUTE, 54, "11788/11784 11780 11792"),
        (Aspect::STENCIL, Queue::TRANSFER, 55, "11789/11785 11781 11793"),
    ] {
        for it in each_side(COPIES).filter(recorded).map(|it| to_or_from_color(&it, aspect).maintenance(10)) {
            let without = |bits: u64| it.script(|script| script.format_without(D32_S8, Feature::from_raw(bits)));
            on_queue(&without(0xf << 52 & !(1 << bit)), queue).is_valid();
            on_queue(&without(1 << bit), queue).reports(rule);
            on_queue(&without(0xf << 52), queue | Queue::GRAPHICS).is_valid();
        }
    }
}

#[test]
fn multisampled_depth_is_copied_on_a_graphics_queue() {
    for it in each_form(&[Copy]).filter(recorded).map(|it| it.images(multisampled)) {
        on_queue(&it, Queue::COMPUTE).is_valid();
        let it = it.format(D32_S8).aspects(Aspect::DEPTH);
        on_queue(&it, Queue::GRAPHICS).is_valid();
        on_queue(&it, Queue::COMPUTE).reports("12449");
    }
}
