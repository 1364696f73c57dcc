//! The fail action past the repeat limit, where no callback hears of the call any more.

use ash::vk::{self, Handle};

use crate::scene::{self, Scene, at_once};
use crate::support::child::in_child;
use crate::support::descriptors::descriptor;
use crate::support::probes::*;
use crate::support::transfers::{Kind, Transfer};
use crate::support::{Backend, Rig, color_range, image_info, view_info};

#[test]
fn every_kind_of_invalid_call_is_kept_from_the_driver_past_the_limit() {
    in_child(&[("VK_VIEWFINDER_DEBUG_ACTION", "fail"), ("VK_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT", "1")], || {
        let rig = scene::builder().extensions(&["VK_KHR_push_descriptor"]).blocking(false).build();
        let scene = Scene::new(&rig, &mut at_once);
        scene.submit();
        let (device, stray) = (&rig.device, vk::ImageView::from_raw(0xbad0));
        let rebind = [vk::BindImageMemoryInfo::default().image(scene.image).memory(scene.memory)];
        let unwritten = Scene::new(&rig, &mut at_once);
        rig.begin(unwritten.buffer);
        let conversion = Rig::conversion_info(vk::Format::UNDEFINED);
        let stray_conversion = Handle::from_raw(scene.conversion.as_raw() + 1);
        let mut lost = vk::SamplerYcbcrConversionInfo::default().conversion(stray_conversion);
        let sampler = vk::SamplerCreateInfo::default().push_next(&mut lost);
        let (no_layers, null) = (image_info().array_layers(0), [descriptor(vk::ImageView::null())]);
        let query = vk::DeviceImageMemoryRequirements::default().create_info(&no_layers);
        let push = ash::khr::push_descriptor::Device::new(&rig.instance, device);
        let write =
            [vk::WriteDescriptorSet::default().descriptor_type(vk::DescriptorType::STORAGE_IMAGE).image_info(&null)];
        let sampled_only =
            descriptor(rig.view(&view_info(rig.bound_image(&image_info().usage(vk::ImageUsageFlags::SAMPLED)))));
        let (all, wrong) = (vk::PipelineStageFlags::ALL_COMMANDS, vk::ImageLayout::TRANSFER_DST_OPTIMAL);
        let to_undefined = vk::ImageMemoryBarrier::default().image(unwritten.image).subresource_range(color_range());
        let record = |buffer, barrier| {
            // SAFETY: the buffer is recording.
            unsafe { device.cmd_pipeline_barrier(buffer, all, all, Default::default(), &[], &[], &[barrier]) }
        };
        let never_moved = Scene::new(&rig, &mut at_once);
        let (buffers, general) = ([never_moved.buffer], vk::ImageLayout::GENERAL);
        rig.begin(buffers[0]);
        record(buffers[0], to_undefined.old_layout(general).new_layout(general));
        rig.end(buffers[0]);
        record(unwritten.buffer, to_undefined.image(scene.image).new_layout(general));
        let submits = [vk::SubmitInfo::default().command_buffers(&buffers)];
        // SAFETY: the pointers are to locals, and the fake follows no handles.
        let mistakes: [(&str, &dyn Fn()); 19] = unsafe {
            [
                ("vkCreateImage", &|| _ = rig.create_image(&image_info().mip_levels(0))),
                ("vkDestroyImage", &|| rig.destroy_image(scene.image)),
                ("vkBindImageMemory", &|| _ = device.bind_image_memory(scene.image, scene.memory, 0)),
                ("vkBindImageMemory2", &|| _ = device.bind_image_memory2(&rebind)),
                ("vkCreateImageView", &|| _ = rig.create_view(&mip_view(scene.image, 1))),
                ("vkDestroyImageView", &|| rig.destroy_view(scene.view)),
                ("vkCreateSamplerYcbcrConversion", &|| _ = device.create_sampler_ycbcr_conversion(&conversion, None)),
                ("vkDestroySamplerYcbcrConversion", &|| {
                    device.destroy_sampler_ycbcr_conversion(stray_conversion, None)
                }),
                ("vkCmdDispatch", &|| unwritten.dispatch()),
                ("vkUpdateDescriptorSets", &|| unwritten.write(stray)),
                ("vkUpdateDescriptorSetWithTemplate", &|| {
                    device.update_descriptor_set_with_template(
                        unwritten.set,
                        unwritten.template,
                        (&raw const sampled_only).cast(),
                    )
                }),
                ("vkCmdPushDescriptorSetKHR", &|| {
                    push.cmd_push_descriptor_set(
                        unwritten.buffer,
                        vk::PipelineBindPoint::COMPUTE,
                        unwritten.layout,
                        0,
                        &write,
                    )
                }),
                ("vkCreateSampler", &|| _ = device.create_sampler(&sampler, None)),
                ("vkGetDeviceImageMemoryRequirements", &|| {
                    device.get_device_image_memory_requirements(&query, &mut Default::default())
                }),
                ("vkCreateFramebuffer", &|| _ = unwritten.create_framebuffer(stray)),
                ("vkCmdBeginRendering", &|| rig.begin_rendering(unwritten.buffer, stray)),
                ("vkCmdPipelineBarrier", &|| record(unwritten.buffer, to_undefined)),
                ("vkCmdClearColorImage", &|| {
                    device.cmd_clear_color_image(
                        unwritten.buffer,
                        scene.image,
                        wrong,
                        &Default::default(),
                        &[color_range()],
                    )
                }),
                ("vkQueueSubmit", &|| _ = device.queue_submit(rig.queue(0), &submits, vk::Fence::null())),
            ]
        };
        assert_eq!(vuids(rig.take_messages()), [""; 0]);
        for (command, mistake) in mistakes {
            let forwarded = rig.fake().count(command);
            let heard = [(); 3].map(|()| !rig.capture(mistake).1.is_empty());
            assert_eq!((heard, rig.fake().count(command)), ([true, false, false], forwarded), "{command}");
        }
    });
}

#[test]
fn every_invalid_transfer_is_kept_from_the_driver_past_the_limit() {
    in_child(&[("VK_VIEWFINDER_DEBUG_ACTION", "fail"), ("VK_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT", "1")], || {
        let on_host = vk::PhysicalDeviceHostImageCopyFeaturesEXT::default().host_image_copy(true);
        let rig = Rig::on(Backend::Fake).api(1, 4).features(on_host).blocking(false).build();
        let commands = rig.recording();
        for kind in Kind::ALL {
            for &form in kind.forms() {
                let (of_nothing, command) = (Transfer::new(kind, form), kind.command(form));
                let heard = [(); 3].map(|()| !rig.capture(|| of_nothing.call(&rig, commands)).1.is_empty());
                assert_eq!((heard, rig.fake().count(&command)), ([true, false, false], 0), "{command}");
            }
        }
    });
}
