//! Seeded inputs for the body of the `chains` fuzz target.

use std::collections::BTreeSet;
use std::ptr::null;

use ash::vk;

use crate::bodies::calls::{self, Device, Profile};
use crate::{for_seeds, must_end};

/// From a few unusual members in a valid round to nothing but noise.
fn input(random: &mut fastrand::Rng, of_transfers: bool) -> Vec<u8> {
    let one_in = [1, 2, 4, 8, 16][random.usize(..5)];
    let mut bytes: Vec<_> = (0..500).map(|_| if random.u8(..one_in) == 0 { random.u8(..) } else { 0 }).collect();
    bytes[0] = bytes[0] & !1 | u8::from(of_transfers);
    bytes
}

fn survives_arbitrary_calls(profile: Profile) {
    must_end(move || {
        let (device, mut reported) = (Device::new(profile), BTreeSet::new());
        for (of_transfers, seeds) in [(false, 250), (true, 120)] {
            for_seeds(seeds, |random| {
                reported.extend(device.run(&input(random, of_transfers)).into_iter().map(|message| message.vuid));
            });
        }
        // Otherwise the inputs have stopped reaching the rules.
        let owners = [
            "VkImageCreateInfo",
            "VkImageViewCreateInfo",
            "VkBindImageMemoryInfo",
            "VkSamplerYcbcrConversionCreateInfo",
            "VkImageMemoryBarrier-",
            "VkImageMemoryBarrier2-",
            "VkWriteDescriptorSet",
            "VkFramebufferCreateInfo",
            "VkRenderingInfo",
            "vkCmdDraw-dynamicRenderingUnusedAttachments",
            "vkGetImageSubresourceLayout-",
            "VkImageMemoryRequirementsInfo2",
            "vkCmdClearColorImage",
            "vkCmdClearDepthStencilImage",
            "vkCmdCopyImage-",
            "VkCopyImageInfo2",
            "vkCmdCopyBufferToImage-",
            "VkCopyBufferToImageInfo2",
            "vkCmdCopyImageToBuffer-",
            "VkCopyImageToBufferInfo2",
            "vkCmdBlitImage-",
            "VkBlitImageInfo2",
            "vkCmdResolveImage-",
            "VkResolveImageInfo2",
        ];
        // A newer extension may have written the descriptors that a dispatch finds unwritten.
        let at_draws = (profile != Profile::NewerThanRegistry).then_some("vkCmdDispatch");
        let on_host = [
            "VkHostImageLayoutTransitionInfo",
            "VkCopyMemoryToImageInfo",
            "VkCopyImageToMemoryInfo",
            "VkCopyImageToImageInfo",
        ];
        let on_host = on_host.into_iter().filter(|_| profile == Profile::Everything);
        for owner in owners.into_iter().chain(at_draws).chain(on_host) {
            assert!(reported.iter().any(|id| id.contains(owner)), "no rule of {owner} is among {reported:#?}");
        }
    });
}

#[test]
fn arbitrary_calls_with_everything_enabled() {
    survives_arbitrary_calls(Profile::Everything);
}

#[test]
fn arbitrary_calls_with_extensions_but_no_features() {
    survives_arbitrary_calls(Profile::NoFeatures);
}

#[test]
fn arbitrary_calls_on_a_core_device() {
    survives_arbitrary_calls(Profile::Core);
}

#[test]
fn arbitrary_calls_on_a_device_newer_than_the_registry() {
    survives_arbitrary_calls(Profile::NewerThanRegistry);
}

/// Among these are all zeros, all ones, and every array null with a huge count.
#[test]
fn every_member_at_the_same_extreme() {
    let run = |byte: u8, round: u8| calls::run(&[&[byte, byte & !1 | round], &[byte; 498][..]].concat());
    must_end(move || {
        (0..=u8::MAX).for_each(|byte| run(byte, 0));
        (0..=u8::MAX).step_by(5).for_each(|byte| run(byte, 1));
    });
}

#[test]
fn null_infos_and_outputs() {
    let device = Device::new(Profile::Core);
    let (ash, commands) = (&device.rig.device, device.commands);
    let (handle, v1_0, v1_1) = (ash.handle(), ash.fp_v1_0(), ash.fp_v1_1());
    macro_rules! create {
        ($($command:expr),+) => {$(
            _ = $command(handle, null(), null(), &mut Default::default());
            _ = $command(handle, &Default::default(), null(), std::ptr::null_mut());
        )+};
    }
    // SAFETY: the fake follows none of these pointers.
    unsafe {
        create!(v1_0.create_image, v1_0.create_image_view, v1_0.allocate_memory, v1_0.create_sampler);
        create!(v1_0.create_descriptor_set_layout, v1_0.create_pipeline_layout, v1_0.create_shader_module);
        create!(v1_0.create_buffer);
        create!(v1_0.create_render_pass, ash.fp_v1_2().create_render_pass2, v1_0.create_framebuffer);
        create!(v1_1.create_sampler_ycbcr_conversion, v1_1.create_descriptor_update_template);
        (v1_0.cmd_begin_render_pass)(commands, null(), vk::SubpassContents::INLINE);
        (ash.fp_v1_3().cmd_begin_rendering)(commands, null());
        let (v1_3, stage, many) = (ash.fp_v1_3(), vk::PipelineStageFlags::ALL_COMMANDS, u32::MAX);
        let no_barriers = vk::DependencyInfo { image_memory_barrier_count: many, ..Default::default() };
        (v1_0.cmd_pipeline_barrier)(commands, stage, stage, Default::default(), 0, null(), 0, null(), many, null());
        (v1_3.cmd_wait_events2)(commands, many, null(), null());
        (v1_3.cmd_copy_image2)(commands, null());
        (v1_3.cmd_copy_buffer_to_image2)(commands, null());
        (v1_3.cmd_copy_image_to_buffer2)(commands, null());
        (v1_3.cmd_blit_image2)(commands, null());
        (v1_3.cmd_resolve_image2)(commands, null());
        for info in [null(), &raw const no_barriers] {
            (v1_3.cmd_pipeline_barrier2)(commands, info);
            (v1_3.cmd_set_event2)(commands, vk::Event::null(), info);
        }
    }
    let reported: BTreeSet<_> = device.take_findings().into_iter().map(|message| message.vuid).collect();
    for id in ["VUID-vkCreateImage-pCreateInfo-parameter", "VUID-vkCreateImageView-pView-parameter"] {
        assert!(reported.contains(id), "{id} is not among {reported:#?}");
    }
}
