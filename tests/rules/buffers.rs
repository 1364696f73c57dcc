//! What is recorded of a buffer, as an upload from it shows.

use ash::vk::{self, BufferUsageFlags as BufferUsage, BufferUsageFlags2KHR as WideUsage};

use crate::case::*;
use crate::support::{Chain, RawStruct, Rig, image_info};

const NO_MEMORY: &str = "VUID-vkCmdCopyBufferToImage-srcBuffer-00176";
const NO_USAGE: &str = "VUID-vkCmdCopyBufferToImage-srcBuffer-00174";

fn buffer_info() -> vk::BufferCreateInfo<'static> {
    vk::BufferCreateInfo::default().size(4).usage(BufferUsage::TRANSFER_SRC)
}

#[track_caller]
fn judge_upload(rig: &Rig, buffer: vk::Buffer, vuids: &[&str]) {
    let (image, commands) = (rig.bound_image(&image_info().usage(Usage::TRANSFER_DST)), rig.recording());
    let texel = vk::BufferImageCopy::default()
        .image_subresource(vk::ImageSubresourceLayers::default().aspect_mask(Aspect::COLOR).layer_count(1))
        .image_extent(vk::Extent3D { width: 1, height: 1, depth: 1 });
    // SAFETY: the fake runs no command.
    rig.expect(vuids, || unsafe {
        rig.device.cmd_copy_buffer_to_image(commands, buffer, image, vk::ImageLayout::GENERAL, &[texel])
    });
}

#[test]
fn a_chained_usage_replaces_the_member() {
    let rig = fake().api(3).extensions(&["VK_KHR_maintenance5"]).fake_rig();
    let wide = |usage| vk::BufferUsageFlags2CreateInfoKHR::default().usage(usage).into();
    let rows: [(BufferUsage, RawStruct, &[&str]); 3] = [
        (BufferUsage::empty(), wide(WideUsage::TRANSFER_SRC), &[]),
        (BufferUsage::TRANSFER_SRC, wide(WideUsage::TRANSFER_DST), &[NO_USAGE]),
        (BufferUsage::empty(), RawStruct::new(NEWER_THAN_REGISTRY), &[]),
    ];
    for (usage, item, vuids) in rows {
        let chain = Chain::new().with(item);
        judge_upload(
            &rig,
            rig.bound_buffer(&vk::BufferCreateInfo { p_next: chain.head(), usage, ..buffer_info() }),
            vuids,
        );
    }
}

#[test]
fn after_a_failure_among_several_binds_any_may_have_been_made() {
    let rig = fake().api(1).fake_rig();
    for (count, fails, while_alive, once_freed) in
        [(2, false, &[][..], &[NO_MEMORY][..]), (2, true, &[], &[]), (1, true, &[NO_MEMORY], &[NO_MEMORY])]
    {
        let memory = rig.allocate(rig.fake().script.memory_requirements);
        let bind = |_| vk::BindBufferMemoryInfo::default().buffer(rig.unbound_buffer(&buffer_info())).memory(memory);
        let binds: Vec<_> = (0..count).map(bind).collect();
        if fails {
            rig.fake().fail_next("vkBindBufferMemory2", vk::Result::ERROR_OUT_OF_DEVICE_MEMORY);
        }
        // SAFETY: the binds chain nothing.
        assert_eq!(unsafe { rig.device.bind_buffer_memory2(&binds) }.is_err(), fails);
        binds.iter().for_each(|bind| judge_upload(&rig, bind.buffer, while_alive));
        rig.free(memory);
        binds.iter().for_each(|bind| judge_upload(&rig, bind.buffer, once_freed));
    }
}

#[test]
fn a_sparse_buffer_needs_no_bind_and_a_leaked_one_is_no_finding() {
    let rig = fake().device(|device| device.core_features(|core| core.sparse_binding(true))).fake_rig();
    // SAFETY: the info points to nothing.
    let sparse = unsafe { rig.device.create_buffer(&buffer_info().flags(vk::BufferCreateFlags::SPARSE_BINDING), None) };
    judge_upload(&rig, sparse.unwrap(), &[]);
    rig.expect_silence(|| rig.destroy_device());
}
