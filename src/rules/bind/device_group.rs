//! Binding an image across the physical devices of a group.

use super::BindTarget;
use crate::model::{Abilities, Axis, DeviceGroupBind, Extent, ImageDesc, Memory, Rect, list};
use crate::registry::{AllocateFlags, ImageFlags};
use crate::rules::rules;

/// A bit for each physical device that has an instance of the memory.
fn allocated_on(device: &Abilities, memory: &Memory) -> u32 {
    if memory.flags.has(AllocateFlags::DEVICE_MASK) {
        memory.device_mask
    } else if memory.type_in(device.memory_types.multi_instance) {
        u32::MAX
    } else {
        1
    }
}

fn overlap(a: &Rect, b: &Rect) -> bool {
    a.x.max(b.x) < a.right().min(b.right()) && a.y.max(b.y) < a.bottom().min(b.bottom())
}

/// The regions of each of the image's instances; none unless there is one for each pair of devices.
fn instances<'a>(device: &Abilities, group: &'a DeviceGroupBind) -> std::slice::Chunks<'a, Rect> {
    let (devices, regions) = (device.physical_devices.max(1) as usize, &group.regions.items);
    if regions.len() == devices.saturating_mul(devices) { regions.chunks(devices) } else { [].chunks(1) }
}

fn overlapping(regions: &[Rect]) -> Option<(Rect, Rect)> {
    regions.iter().enumerate().find_map(|(index, a)| Some((*a, *regions[..index].iter().find(|b| overlap(a, b))?)))
}

fn is_inside(region: &Rect, extent: Extent) -> bool {
    region.x >= 0 && region.y >= 0 && region.right() <= extent.width.into() && region.bottom() <= extent.height.into()
}

/// Says nothing of regions that stray or overlap, which other rules report.
fn leaves_a_gap(regions: &[Rect], extent: Extent) -> bool {
    let area: i128 = regions.iter().map(|region| i128::from(region.width) * i128::from(region.height)).sum();
    regions.iter().all(|region| is_inside(region, extent))
        && overlapping(regions).is_none()
        && area < i128::from(extent.width) * i128::from(extent.height)
}

/// A region's offset and length along an axis.
fn span(region: &Rect, axis: Axis) -> (i64, i64) {
    if axis == Axis::Width { (region.x, region.width) } else { (region.y, region.height) }
}

/// Where `item` stands in the array that holds it.
fn position<T>(items: &[T], item: &T) -> usize {
    items.iter().take_while(|other| !std::ptr::eq(*other, item)).count()
}

fn shown(regions: &[Rect], region: &Rect) -> String {
    format!("pSplitInstanceBindRegions[{}] = {region}", position(regions, region))
}

/// The members that have to change for `region` to lie inside the image, with their new values.
fn clipping(region: &Rect, extent: Extent) -> String {
    let mut changes = Vec::new();
    for (axis, coordinate) in [(Axis::Width, "x"), (Axis::Height, "y")] {
        let ((start, length), edge) = (span(region, axis), i64::from(extent.along(axis)));
        // Clipping would leave nothing of a region that lies wholly outside, so that one is moved in.
        let is_outside = start >= edge || start + length <= 0;
        let moved = if is_outside { start.min(edge - length).max(0) } else { start };
        let (new_start, new_end) = (moved.max(0), (moved + length).min(edge));
        changes.extend((new_start != start).then(|| format!("offset.{coordinate} = {new_start}")));
        changes.extend((new_end - new_start != length).then(|| format!("extent.{axis} = {}", new_end - new_start)));
    }
    changes.join(" and ")
}

rules! {
    pub fn check_alone(device: &Abilities, group: &DeviceGroupBind) {
        let (devices, DeviceGroupBind { indices, regions }) = (device.physical_devices, group);
        let (index_count, region_count) = (indices.count, regions.count);
        let pairs = u64::from(devices) * u64::from(devices);

        because "Each GPU's instance of the image takes its memory from one GPU, or a rectangle of it from each." {
            rule ["VkBindImageMemoryDeviceGroupInfo-pDeviceIndices-parameter"] { is array_given("pDeviceIndices", index_count, indices.is_missing()) }
            rule ["VkBindImageMemoryDeviceGroupInfo-pSplitInstanceBindRegions-parameter"] {
                is array_given("pSplitInstanceBindRegions", region_count, regions.is_missing())
            }
            rule ["VkBindImageMemoryDeviceGroupInfo-deviceIndexCount-01633"] {
                means "A bind gives device indices or regions, not both.";
                when (index_count > 0 && region_count > 0);
                cause "this bind gives both device indices and regions";
                show "deviceIndexCount = {index_count}, splitInstanceBindRegionCount = {region_count}";
                help "set deviceIndexCount = 0, or set splitInstanceBindRegionCount = 0";
            }
            rule ["VkBindImageMemoryDeviceGroupInfo-deviceIndexCount-01634"] {
                means "There is a device index for each physical device, or none.";
                when (index_count != 0 && index_count != devices);
                cause "the number of device indices is not the number of physical devices";
                show "deviceIndexCount = {index_count}", "physicalDeviceCount = {devices}";
                help "set deviceIndexCount = {devices}, or 0: give an index for each physical device, or none";
                fix "give one index for each physical device, or none";
            }
            rule ["VkBindImageMemoryDeviceGroupInfo-pDeviceIndices-01635"] {
                means "Each device index names a physical device of the group.";
                when (let Some(index) = indices.items.iter().find(|&&index| index >= devices));
                let place = position(&indices.items, index);
                cause "this device group has no physical device {index}";
                show "pDeviceIndices[{place}] = {index}", "physicalDeviceCount = {devices}";
                help "set pDeviceIndices[{place}] = 0, or another index below physicalDeviceCount";
                fix "keep each index below the number of physical devices";
            }
            rule ["VkBindImageMemoryDeviceGroupInfo-splitInstanceBindRegionCount-01636"] {
                means "There is a region for each pair of physical devices, or none.";
                when (region_count != 0 && u64::from(region_count) != pairs);
                cause "the number of regions is not the square of the number of physical devices";
                show "splitInstanceBindRegionCount = {region_count}", "physicalDeviceCount = {devices}";
                help "set splitInstanceBindRegionCount = {pairs}: give an empty region where a GPU supplies nothing";
                fix "give the square of the number of physical devices, with empty regions where a GPU supplies nothing";
            }
            rule ["VkBindImageMemoryDeviceGroupInfo-pSplitInstanceBindRegions-01637"] {
                means "The regions of one instance of the image do not overlap.";
                when (let Some((a, b)) = instances(device, group).find_map(overlapping));
                cause "two regions of one instance of the image overlap";
                show "pSplitInstanceBindRegions has {b} and {a}";
                help "shrink one of the two: each texel takes its memory from one GPU";
            }
        }
    }

    pub fn check(device: &Abilities, group: &DeviceGroupBind, target: &BindTarget) {
        let (image, regions) = (&target.image.desc, &group.regions.items);
        let ImageDesc { flags, extent, .. } = *image;

        because "Every texel of every instance needs memory that exists, in whole sparse blocks." {
            rule ["VkBindImageMemoryInfo-pNext-01626"] {
                means "The memory has an instance on each device that the bind names.";
                when (let Some(mask) = target.memory.map(|memory| allocated_on(device, memory))
                    && let Some(index) = group.indices.items.iter().find(|&&index| index < device.physical_devices.min(32) && mask >> index & 1 == 0));
                let (place, first) = (position(&group.indices.items, index), mask.trailing_zeros());
                cause "the memory was not allocated on physical device {index}";
                show "pDeviceIndices[{place}] = {index}", "the memory's device mask = {mask:#x}";
                help "set pDeviceIndices[{place}] = {first}, or allocate from a multi-instance heap with that device in VkMemoryAllocateFlagsInfo::deviceMask";
                fix "name only devices in the allocation's deviceMask, or widen that mask on a multi-instance heap";
            }
            rule ["VkBindImageMemoryInfo-pNext-01627"] {
                means "Only an image created for split binding is bound in regions.";
                when (group.regions.count > 0 && image.lacks(ImageFlags::SPLIT_INSTANCE_BIND_REGIONS));
                cause "this bind has regions, but the image was not created to be split";
                show "the image's flags = {flags}";
                help "add VK_IMAGE_CREATE_SPLIT_INSTANCE_BIND_REGIONS_BIT to the image's flags";
            }
            rule ["VkBindImageMemoryInfo-pNext-01628"] {
                means "Each region lies inside the image.";
                when (let Some(region) = regions.iter().find(|region| !is_inside(region, extent)));
                let (changes, region) = (clipping(region, extent), shown(regions, region));
                cause "a region reaches outside the image";
                show "{region}", "the image's extent = {extent}";
                help "set {changes} in this region";
                fix "clip each region to the image's extent";
            }
            rule ["VkBindImageMemoryInfo-pNext-01629"] {
                means "The regions of each instance cover the whole image.";
                when (let Some((instance, regions)) = instances(device, group).enumerate().find(|(_, regions)| leaves_a_gap(regions, extent)));
                let listed = list(regions);
                cause "the regions of instance {instance} leave part of the image without memory";
                show "its pSplitInstanceBindRegions = {listed}", "the image's extent = {extent}";
                help "enlarge these regions until together they cover the image";
            }
            rule [
                "VkBindImageMemoryDeviceGroupInfo-offset-01638" => (Axis::Width, "x"),
                "VkBindImageMemoryDeviceGroupInfo-offset-01639" => (Axis::Height, "y"),
            ] {
                for (axis, coordinate);
                means "A region's {coordinate} offset is a multiple of the sparse block's {axis}.";
                when (let Some(block) = target.block.map(|block| i64::from(block.along(axis).max(1)))
                    && let Some(region) = regions.iter().find(|region| span(region, axis).0 % block != 0));
                let (start, region) = (span(region, axis).0, shown(regions, region));
                let aligned = start - start % block;
                cause "a region starts inside a sparse block";
                show "{region}", "imageGranularity.{axis} = {block}";
                help "set offset.{coordinate} = {aligned} in this region, and fit its neighbours to that: it has to be a multiple of {block}";
                fix "align offset.{coordinate} to the {axis} of the sparse imageGranularity";
            }
            rule [
                "VkBindImageMemoryDeviceGroupInfo-extent-01640" => Axis::Width,
                "VkBindImageMemoryDeviceGroupInfo-extent-01641" => Axis::Height,
            ] {
                for (axis);
                means "A region's {axis} is a multiple of the sparse block's, unless it ends at the image's edge.";
                when (let Some(block) = target.block.map(|block| i64::from(block.along(axis).max(1)))
                    && let Some(region) = regions.iter().find(|region| {
                        let (start, length) = span(region, axis);
                        length % block != 0 && start + length != i64::from(extent.along(axis))
                    }));
                let ((start, length), region) = (span(region, axis), shown(regions, region));
                let aligned = (length - length % block + block).min(i64::from(extent.along(axis)) - start).max(0);
                cause "a region ends inside a sparse block";
                show "{region}", "imageGranularity.{axis} = {block}";
                help "set extent.{axis} = {aligned} in this region, and fit its neighbours to that: it has to be a multiple of {block}, or end at the image's edge";
                fix "align extent.{axis} to the sparse imageGranularity, or let the region reach the image's edge";
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_region_that_lies_wholly_outside_is_moved_in_and_not_emptied() {
        let advice = |y, height| clipping(&Rect { x: 0, y, width: 64, height }, Extent::flat(64, 64));
        assert_eq!(advice(64, 16), "offset.y = 48");
        assert_eq!(advice(-16, 16), "offset.y = 0");
        assert_eq!(advice(100, 80), "offset.y = 0 and extent.height = 64");
        assert_eq!(advice(48, 32), "extent.height = 16");
    }
}
