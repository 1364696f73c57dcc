//! Binding across the physical devices of a group.

use ash::vk::{self, MemoryHeapFlags as Heap, MemoryPropertyFlags as Property};

use super::binding::*;
use crate::case::*;

type Group<'a> = vk::BindImageMemoryDeviceGroupInfo<'a>;

const WHOLE: vk::Rect2D = rect(0, 0, 64, 64);
const EMPTY: vk::Rect2D = rect(0, 0, 0, 0);

fn rule(name: &str) -> String {
    format!("VkBindImageMemoryDeviceGroupInfo-{name}")
}

/// Two GPUs, with sparse blocks of these aspects and sizes. Memory of type 0 is on both, and of type 1 on the first.
fn pair_with(blocks: &[(Aspect, u32, u32)]) -> Bind {
    // Neither the layer nor the fake looks at more than the count.
    static DEVICES: [vk::PhysicalDevice; 2] = [vk::PhysicalDevice::null(); 2];
    let device = fake().api(1).features(vk::DeviceGroupDeviceCreateInfo::default().physical_devices(&DEVICES));
    let types = [(Property::DEVICE_LOCAL, Heap::MULTI_INSTANCE), (Property::HOST_VISIBLE, Heap::empty())];
    let block = |&(aspect, width, height): &(Aspect, u32, u32)| {
        let granularity = vk::Extent3D { width, height, depth: 1 };
        vk::SparseImageFormatProperties::default().aspect_mask(aspect).image_granularity(granularity)
    };
    let blocks = blocks.iter().map(block).collect();
    bind_on(&with_memory_types(&device, &types).device(|d| d.script(|script| script.sparse_blocks = blocks)))
}

fn pair() -> Bind {
    pair_with(&[(Aspect::COLOR, 32, 16), (Aspect::METADATA, 64, 64)])
}

fn splittable(bind: &Bind) -> Bind {
    bind.flags(Create::SPLIT_INSTANCE_BIND_REGIONS)
}

#[track_caller]
fn by_indices(bind: &Bind, indices: &[u32], rules: &[&str]) {
    bind.chained(Group::default().device_indices(indices)).second_reports(rules);
}

#[track_caller]
fn by_regions(bind: &Bind, regions: &[vk::Rect2D], rules: &[&str]) {
    bind.chained(Group::default().split_instance_bind_regions(regions)).second_reports(rules);
}

/// The first instance is whole, and the second is split like this.
#[track_caller]
fn split(a: vk::Rect2D, b: vk::Rect2D, rules: &[&str]) {
    by_regions(&splittable(&pair()), &[WHOLE, EMPTY, a, b], rules);
}

#[test]
fn there_is_a_valid_index_for_each_device() {
    let single = bind_on(&case().api(1));
    by_indices(&single, &[0], &[]);
    by_indices(&single, &[0, 0], &[&rule("deviceIndexCount-01634")]);
    by_indices(&single, &[1], &[&rule("pDeviceIndices-01635")]);
    by_indices(&pair(), &[], &[]);
    by_indices(&pair(), &[1, 0], &[]);
    by_indices(&pair(), &[0], &[&rule("deviceIndexCount-01634")]);
    by_indices(&pair(), &[0, u32::MAX], &[&rule("pDeviceIndices-01635")]);
}

/// One device cannot have a split image, so each of these also breaks the rule that asks for one.
#[test]
fn a_real_device_takes_no_regions() {
    const NOT_SPLIT: &str = "pNext-01627";
    let single = bind_on(&case().only_on(Backend::Lavapipe25).api(1));
    single.is_valid();
    by_regions(&single, &[WHOLE], &[NOT_SPLIT]);
    by_regions(&single, &[WHOLE; 2], &[&rule("splitInstanceBindRegionCount-01636"), NOT_SPLIT]);
    let both = Group::default().device_indices(&[0]).split_instance_bind_regions(&[WHOLE]);
    single.chained(both).second_reports(&[&rule("deviceIndexCount-01633"), NOT_SPLIT]);
    // Its sparse blocks are 128x128.
    let large = single.image(|image| image.extent(image.extent.width(256).height(256)));
    by_regions(&large, &[rect(0, 0, 384, 256)], &["pNext-01628", NOT_SPLIT]);
    by_regions(&large, &[rect(0, 0, 128, 256)], &["pNext-01629", NOT_SPLIT]);
    for (region, name) in [
        (rect(64, 0, 192, 256), "offset-01638"),
        (rect(0, 64, 256, 192), "offset-01639"),
        (rect(0, 0, 64, 256), "extent-01640"),
        (rect(0, 0, 256, 64), "extent-01641"),
    ] {
        by_regions(&large, &[region], &[&rule(name), "pNext-01629", NOT_SPLIT]);
    }
}

#[test]
fn a_group_of_no_devices_is_one_device() {
    by_indices(&bind_on(&fake().api(1).features(vk::DeviceGroupDeviceCreateInfo::default())), &[0], &[]);
}

#[test]
fn the_arrays_are_there_and_only_one_is_used() {
    let indices = Group { device_index_count: 1, ..Default::default() };
    bind_on(&case().api(1)).chained(indices).second_reports(&[&rule("pDeviceIndices-parameter")]);
    let regions = Group { split_instance_bind_region_count: 4, ..Default::default() };
    splittable(&pair()).chained(regions).second_reports(&[&rule("pSplitInstanceBindRegions-parameter")]);
    let both = Group::default().device_indices(&[0, 1]).split_instance_bind_regions(&[WHOLE, EMPTY, EMPTY, WHOLE]);
    splittable(&pair()).chained(both).second_reports(&[&rule("deviceIndexCount-01633")]);
    let ignored = Group { p_device_indices: std::ptr::dangling(), ..Default::default() };
    pair().chained(ignored).second_reports(&[]);
}

#[test]
fn the_named_instances_were_allocated() {
    let masked =
        |flags, mask| pair().memory_struct(vk::MemoryAllocateFlagsInfo::default().flags(flags).device_mask(mask));
    by_indices(&masked(vk::MemoryAllocateFlags::DEVICE_MASK, 0b10), &[1, 1], &[]);
    by_indices(&masked(vk::MemoryAllocateFlags::DEVICE_MASK, 0b10), &[0, 1], &["pNext-01626"]);
    by_indices(&masked(vk::MemoryAllocateFlags::empty(), 0b10), &[0, 1], &[]);
    by_indices(&pair().memory_type(1), &[0, 0], &[]);
    by_indices(&pair().memory_type(1), &[0, 1], &["pNext-01626"]);
}

#[test]
fn a_split_image_has_a_region_for_each_pair_of_devices() {
    by_regions(&splittable(&pair()), &[WHOLE, EMPTY, EMPTY, WHOLE], &[]);
    by_regions(&pair(), &[WHOLE, EMPTY, EMPTY, WHOLE], &["pNext-01627"]);
    by_regions(&splittable(&pair()), &[WHOLE, WHOLE], &[&rule("splitInstanceBindRegionCount-01636")]);
}

#[test]
fn the_regions_of_an_instance_tile_the_image() {
    let left = rect(0, 0, 32, 64);
    split(left, rect(32, 0, 32, 64), &[]);
    split(left, rect(32, 0, 64, 64), &["pNext-01628"]);
    split(rect(-32, 0, 64, 64), rect(32, 0, 32, 64), &["pNext-01628"]);
    // In 32 bits, this one would end at 0.
    split(left, rect(32, 0, 32_u32.wrapping_neg(), 64), &["pNext-01628"]);
    split(left, rect(32, -16, 64, 96), &["pNext-01628"]);
    split(left, rect(32, 64, 32, 64), &["pNext-01628"]);
    split(left, rect(32, 0, 32, 48), &["pNext-01629"]);
    split(EMPTY, EMPTY, &["pNext-01629"]);
    split(left, WHOLE, &[&rule("pSplitInstanceBindRegions-01637")]);
}

#[test]
fn the_help_brings_a_region_in_from_any_side() {
    // Inside, over the far edge, over the near edge, and wholly outside.
    let spans = [(0, 64), (0, 96), (-32, 96), (64, 64)];
    let regions = spans.into_iter().flat_map(|(x, width)| spans.map(|(y, height)| rect(x, y, width, height)));
    regions.filter(|&region| region != WHOLE).for_each(|region| split(EMPTY, region, &["pNext-01628"]));
}

#[test]
fn regions_are_whole_sparse_blocks() {
    split(rect(0, 0, 64, 16), rect(0, 16, 64, 48), &[]);
    split(WHOLE, rect(16, 0, 0, 0), &[&rule("offset-01638")]);
    split(WHOLE, rect(0, 8, 0, 0), &[&rule("offset-01639")]);
    split(WHOLE, rect(0, 0, 16, 0), &[&rule("extent-01640")]);
    split(WHOLE, rect(0, 0, 0, 8), &[&rule("extent-01641")]);
    split(rect(0, 0, 16, 64), rect(16, 0, 48, 64), &[&rule("offset-01638"), &rule("extent-01640")]);
    let ragged = splittable(&pair()).image(|image| image.extent(image.extent.width(50).height(20)));
    by_regions(&ragged, &[rect(0, 0, 32, 20), rect(32, 0, 18, 20), rect(0, 0, 50, 16), rect(0, 16, 50, 4)], &[]);
}

#[test]
fn the_blocks_of_every_aspect_count() {
    let bind = splittable(&pair_with(&[(Aspect::DEPTH, 32, 16), (Aspect::STENCIL, 16, 32)]));
    let bind = bind.image(|image| image.format(Format::D24_UNORM_S8_UINT));
    by_regions(&bind, &[WHOLE, EMPTY, WHOLE, rect(32, 32, 0, 0)], &[]);
    by_regions(&bind, &[WHOLE, EMPTY, WHOLE, rect(16, 32, 0, 0)], &[&rule("offset-01638")]);
    by_regions(&bind, &[WHOLE, EMPTY, WHOLE, rect(32, 16, 0, 0)], &[&rule("offset-01639")]);
}
