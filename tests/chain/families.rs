//! The settings that turn a family of checks off.

use ash::vk;

use crate::support::child::in_child;
use crate::support::descriptors::{binding, descriptor};
use crate::support::drawing::{Draw, DrawRecorder};
use crate::support::probes::{everywhere, fake};
use crate::support::set_binds::{Layout, Set, SetStock};
use crate::support::{color_range, image_info, spirv, view_info};

const DESCRIPTORS: &str = "VK_VIEWFINDER_CHECK_DESCRIPTORS";
const ATTACHMENTS: &str = "VK_VIEWFINDER_CHECK_ATTACHMENTS";
const SHADERS: &str = "VK_VIEWFINDER_CHECK_SHADERS";
const PENDING_WORK: &str = "VK_VIEWFINDER_CHECK_PENDING_WORK";
const LAYOUTS: &str = "VK_VIEWFINDER_CHECK_LAYOUTS";
const TRANSFERS: &str = "VK_VIEWFINDER_CHECK_TRANSFERS";
const FAMILIES: [&str; 6] = [DESCRIPTORS, ATTACHMENTS, SHADERS, PENDING_WORK, LAYOUTS, TRANSFERS];

/// Commands, with the families that need them hooked.
const HOOKS: [(&[&str], &[&str]); 10] = [
    (&["vkUpdateDescriptorSets", "vkAllocateDescriptorSets"], &[DESCRIPTORS, SHADERS, PENDING_WORK, LAYOUTS]),
    (&["vkCreateRenderPass", "vkDestroyRenderPass"], &[ATTACHMENTS, LAYOUTS]),
    (
        &[
            "vkCreateFramebuffer",
            "vkCmdBeginRenderPass",
            "vkCmdBeginRendering",
            "vkCmdNextSubpass",
            "vkCmdEndRenderPass",
        ],
        &[ATTACHMENTS, PENDING_WORK, LAYOUTS, TRANSFERS],
    ),
    (&["vkCreateShaderModule", "vkCreateComputePipelines"], &[ATTACHMENTS, SHADERS, PENDING_WORK, LAYOUTS]),
    (
        &["vkCmdDraw", "vkCmdDispatch", "vkCmdBindPipeline", "vkCmdBindDescriptorSets"],
        &[ATTACHMENTS, SHADERS, PENDING_WORK, LAYOUTS],
    ),
    (&["vkQueueSubmit", "vkCreateSemaphore", "vkCmdPipelineBarrier"], &[PENDING_WORK, LAYOUTS]),
    (&["vkCmdCopyImage", "vkCmdClearColorImage"], &[PENDING_WORK, LAYOUTS, TRANSFERS]),
    (&["vkCreateBuffer", "vkBindBufferMemory", "vkGetImageSubresourceLayout"], &[TRANSFERS]),
    (&["vkWaitForFences", "vkCreateFence", "vkEndCommandBuffer"], &[PENDING_WORK]),
    (&["vkAllocateCommandBuffers", "vkBeginCommandBuffer"], &FAMILIES),
];

/// Runs `body` with each combination of families off, each in a process of its own.
fn with_each(combinations: impl Iterator<Item = u32>, body: impl Fn(&[&str])) {
    for bits in combinations {
        let off: Vec<_> = (0..FAMILIES.len()).filter(|bit| bits >> bit & 1 == 1).map(|bit| FAMILIES[bit]).collect();
        in_child(&off.iter().map(|&name| (name, "false")).collect::<Vec<_>>(), || body(&off));
    }
}

#[test]
fn each_setting_silences_its_own_family_and_no_other() {
    let source = "layout(binding = 0, rgba8) uniform image3D target;
        void main() { imageStore(target, ivec3(0), vec4(1)); }";
    // None, each alone, all but each, and all.
    with_each([0, 1, 2, 4, 8, 16, 32, 31, 47, 55, 59, 61, 62, 63].into_iter(), |off| {
        let rig =
            fake().api(1, 3).features(vk::PhysicalDeviceVulkan13Features::default().dynamic_rendering(true)).build();
        let expect =
            |family, vuid, action: &dyn Fn()| rig.expect(&[vuid][..usize::from(!off.contains(&family))], action);
        let images = [vk::ImageUsageFlags::STORAGE, vk::ImageUsageFlags::COLOR_ATTACHMENT]
            .map(|usage| rig.bound_image(&image_info().usage(usage)));
        let [storage, color] = images.map(|image| rig.create_view(&view_info(image)).unwrap());

        let kind = vk::DescriptorType::SAMPLED_IMAGE;
        let set = rig.descriptor_set(rig.set_layout(&[binding(0, kind)]));
        expect(DESCRIPTORS, "VUID-VkWriteDescriptorSet-descriptorType-00337", &|| {
            rig.write_images(set, 0, kind, &[descriptor(storage)])
        });
        expect(ATTACHMENTS, "VUID-VkRenderingInfo-colorAttachmentCount-06087", &|| {
            rig.begin_rendering(rig.recording(), storage)
        });
        let (recorder, unorm) = (DrawRecorder::new(&rig), vk::Format::R8G8B8A8_UNORM);
        let mut draw = Draw::to(&[unorm], Default::default(), Default::default(), vk::SampleCountFlags::TYPE_1);
        draw.pipeline.formats.colors[0] = vk::Format::B8G8R8A8_UNORM;
        expect(ATTACHMENTS, "VUID-vkCmdDraw-dynamicRenderingUnusedAttachments-08910", &|| {
            recorder.draw(recorder.prepare(&draw))
        });
        expect(SHADERS, "VUID-vkCmdDispatch-None-08600", &|| {
            let buffer = rig.recording();
            SetStock::new(&rig).bind_reader(buffer, &Layout::of(&[Set::Plain]), 0);
            // SAFETY: the buffer is recording.
            unsafe { rig.device.cmd_dispatch(buffer, 1, 1, 1) }
        });
        let kind = vk::DescriptorType::STORAGE_IMAGE;
        let volume = rig.compute(&spirv::glsl("comp", source), &[binding(0, kind)]);
        rig.write_images(volume.set, 0, kind, &[descriptor(storage)]);
        expect(SHADERS, "VUID-vkCmdDispatch-viewType-07752", &|| volume.dispatch(&rig, rig.recording()));

        // SAFETY: the fake takes any handle.
        let ask = || _ = unsafe { rig.device.get_image_memory_requirements(vk::Image::null()) };
        expect(TRANSFERS, "VUID-vkGetImageMemoryRequirements-image-parameter", &ask);
        // SAFETY: the buffer is recording.
        expect(TRANSFERS, "VUID-vkCmdClearColorImage-image-00002", &|| unsafe {
            let (image, layout) = (rig.bound_image(&image_info()), vk::ImageLayout::GENERAL);
            rig.device.cmd_clear_color_image(rig.recording(), image, layout, &Default::default(), &[color_range()]);
        });

        let (image, general) = (rig.bound_image(&image_info()), vk::ImageLayout::GENERAL);
        let barrier = vk::ImageMemoryBarrier::default().image(image).subresource_range(color_range());
        let barriers = [
            barrier.new_layout(general),
            barrier.old_layout(vk::ImageLayout::SHADER_READ_ONLY_OPTIMAL).new_layout(general),
        ];
        let all = vk::PipelineStageFlags::ALL_COMMANDS;
        // SAFETY: the buffer is recording.
        let record = |buffer, barriers: &[_]| unsafe {
            rig.device.cmd_pipeline_barrier(buffer, all, all, Default::default(), &[], &[], barriers)
        };
        expect(LAYOUTS, "VUID-VkImageMemoryBarrier-oldLayout-01197", &|| record(rig.recording(), &barriers));

        let buffers = [rig.recording()];
        record(buffers[0], &images.map(|image| barrier.image(image).new_layout(general)));
        rig.compute_storing_to(storage).dispatch(&rig, buffers[0]);
        rig.begin_rendering(buffers[0], color);
        let batch = vk::SubmitInfo::default().command_buffers(&buffers);
        // SAFETY: the fake runs no command.
        unsafe { rig.device.queue_submit(rig.queue(0), &[batch], vk::Fence::null()) }.unwrap();
        for view in [storage, color] {
            expect(PENDING_WORK, "VUID-vkDestroyImageView-imageView-01026", &|| rig.destroy_view(view));
        }
    });
}

fn assert_hooks(builder: crate::support::Builder, off: &[&str]) {
    let builder = builder.api(1, 3);
    let (bare, layered) = (builder.clone().layers(&[]).build(), builder.build());
    // SAFETY: a function pointer is as wide as its address.
    let is_hooked = |name| unsafe { bare.command::<usize>(name) != layered.command::<usize>(name) };
    for (names, families) in HOOKS {
        let is_needed = families.iter().any(|family| !off.contains(family));
        for name in names {
            assert_eq!(is_hooked(name), is_needed, "{name} on {} with {off:?} off", bare.backend);
        }
    }
    assert!(is_hooked("vkCreateImageView"));
}

#[test]
fn a_command_is_hooked_only_while_a_family_needs_it() {
    with_each(0..64, |off| assert_hooks(fake(), off));
}

#[test]
fn with_all_families_off_the_loaders_hand_out_the_drivers_functions() {
    with_each([63].into_iter(), |off| everywhere().for_each(|builder| assert_hooks(builder, off)));
}
