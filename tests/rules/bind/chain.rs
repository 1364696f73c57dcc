//! The `sType` and the chain of `VkBindImageMemoryInfo`.

use ash::vk;

use super::binding::*;
use crate::case::*;
use crate::help::{follow_by_hand, follow_out_of_loop};
use crate::support::{RawStruct, image_info};

#[test]
fn the_struct_has_its_own_type() {
    for rig in case().api(1).rigs() {
        let bind = plain_entry(rig.unbound_image(&image_info()), ample_memory(&rig));
        let s_type = vk::StructureType::BIND_BUFFER_MEMORY_INFO;
        let findings = judge_binds(&rig, &[vk::BindImageMemoryInfo { s_type, ..bind }], &["sType-sType"]);
        follow_by_hand(&findings, |repair| {
            let s_type = vk::StructureType::from_raw(repair.value_of("sType") as i32);
            judge_binds(&rig, &[vk::BindImageMemoryInfo { s_type, ..bind }], &[])
        });
    }
}

#[test]
fn the_chain_holds_each_of_its_own_structs_at_most_once() {
    let group = vk::BindImageMemoryDeviceGroupInfo::default();
    let bind = bind_on(&case().api(1));
    bind.chained(group).second_reports(&[]);
    bind.chained(group).chained(group).second_reports(&["sType-unique"]);
    bind.chained(vk::BindBufferMemoryDeviceGroupInfo::default()).second_reports(&["pNext-pNext"]);
    bind.chained(RawStruct::new(999)).second_reports(&["pNext-pNext"]);
}

#[test]
fn the_chain_ends() {
    let rig = fake().api(1).fake_rig();
    let bind = plain_entry(rig.unbound_image(&image_info()), ample_memory(&rig));
    follow_out_of_loop(vk::BindImageMemoryDeviceGroupInfo::default(), |p_next, rules| {
        judge_binds(&rig, &[vk::BindImageMemoryInfo { p_next, ..bind }], rules)
    });
}

#[test]
fn a_chained_struct_needs_what_adds_it() {
    let mut result = vk::Result::SUCCESS;
    let status = RawStruct::of(vk::BindMemoryStatusKHR::default().result(&mut result));
    bind_on(&case().api(1)).chained(status.clone()).second_reports(&["pNext-pNext"]);
    bind_on(&fake().api(4)).chained(status).second_reports(&[]);
    let group = vk::BindImageMemoryDeviceGroupInfo::default();
    let device = fake().extensions(&["VK_KHR_bind_memory2"]);
    bind_on(&device).chained(group).second_reports(&["pNext-pNext"]);
    let device = device.device(|device| device.instance_extensions(&["VK_KHR_device_group_creation"]));
    bind_on(&device.extensions(&["VK_KHR_device_group"])).chained(group).second_reports(&[]);
}

#[test]
fn a_chained_struct_without_its_type_does_not_belong() {
    let structs = [
        ("VkBindImageMemoryDeviceGroupInfo", RawStruct::of(vk::BindImageMemoryDeviceGroupInfo::default())),
        ("VkBindImageMemorySwapchainInfoKHR", RawStruct::of(vk::BindImageMemorySwapchainInfoKHR::default())),
        ("VkBindImagePlaneMemoryInfo", RawStruct::of(vk::BindImagePlaneMemoryInfo::default())),
    ];
    for (name, item) in structs {
        bind_on(&case().api(1)).chained(item.with_s_type(0)).second_reports(&["pNext-pNext"]);
        case().rigs().for_each(|rig| rig.record_coverage(&vuid(&format!("{name}-sType-sType"))));
    }
}

#[test]
fn a_struct_newer_than_the_layer_may_supply_the_memory() {
    for rig in fake().api(1).rigs() {
        let chain = crate::support::Chain::new().with(RawStruct::new(NEWER_THAN_REGISTRY));
        judge_binds(&rig, &[entry(rig.unbound_image(&image_info()), vk::DeviceMemory::null(), &chain)], &[]);
    }
}

#[test]
fn the_alias_is_checked_and_remembered() {
    for rig in case().extensions(&["VK_KHR_bind_memory2"]).rigs() {
        let bind = plain_entry(rig.unbound_image(&image_info()), ample_memory(&rig));
        judge_binds(&rig, &[bind.memory_offset(1)], &["pNext-01616"]);
        judge_binds(&rig, &[bind], &[]);
        judge_binds(&rig, &[bind], &["image-07460"]);
    }
}
