//! The ways to fill a descriptor, each judged at the write and by what a dispatch then finds there.

use ash::vk;

use super::Kind;
use crate::case::{Case, Type, Usage, case, fake, judge};
use crate::shader::{DEAD, WRONG_TYPE, dispatch, fetching};
use crate::support::Rig;
use crate::support::descriptors::{Compute, binding, descriptor};

const SAMPLED: Kind = Kind::SAMPLED_IMAGE;
const NO_USAGE: &str = "VkWriteDescriptorSet-descriptorType-00337";

/// A view that suits [`fetching`], one of another type, and one without sampled usage.
fn views(rig: &Rig) -> [vk::DescriptorImageInfo; 3] {
    [case(), case().view_type(Type::TYPE_2D_ARRAY), case().usage(Usage::STORAGE)].map(|c| descriptor(c.live_view(rig)))
}

/// The shader reads binding 3, which follows two descriptors of binding 0 and an empty binding.
fn spread(rig: &Rig) -> Compute {
    let bindings =
        [binding(3, SAMPLED), binding(1, SAMPLED).descriptor_count(0), binding(0, SAMPLED).descriptor_count(2)];
    rig.compute(&fetching(3), &bindings)
}

#[test]
fn writes_and_copies_roll_over() {
    for rig in fake().rigs() {
        let ([good, array, storage], compute) = (views(&rig), spread(&rig));
        let write = |set, last| rig.write_images(set, 0, SAMPLED, &[array, array, last]);
        let (_, messages) = judge(&rig, "vkUpdateDescriptorSets", &[NO_USAGE], || write(compute.set, storage));
        assert!(messages[0].text.contains("binding 3"), "{}", messages[0].text);
        for (last, vuids) in [(array, &[WRONG_TYPE][..]), (good, &[])] {
            let source = rig.descriptor_set(compute.set_layout);
            let copy = vk::CopyDescriptorSet::default().src_set(source).dst_set(compute.set);
            rig.expect_silence(|| write(source, last));
            dispatch(&rig, Compute { set: source, ..compute }, vuids);
            rig.update_sets(&[], &[copy.src_array_element(1).dst_array_element(1).descriptor_count(2)]);
            dispatch(&rig, compute, vuids);
        }
        let unwritten = vk::CopyDescriptorSet::default().src_set(rig.descriptor_set(compute.set_layout));
        rig.expect_silence(|| rig.update_sets(&[], &[unwritten.dst_set(compute.set).descriptor_count(3)]));
        dispatch(&rig, compute, &[DEAD]);
    }
}

fn entry(count: u32) -> vk::DescriptorUpdateTemplateEntry {
    vk::DescriptorUpdateTemplateEntry::default().descriptor_type(SAMPLED).descriptor_count(count)
}

#[test]
fn templates_follow_their_offset_and_stride() {
    for rig in case().api(1).rigs() {
        let [good, array, storage] = views(&rig);
        let compute = rig.compute(&fetching(1), &[binding(0, SAMPLED).descriptor_count(2), binding(1, SAMPLED)]);
        let size = size_of_val(&good);
        let entries =
            [entry(2), entry(1).dst_binding(1).offset(5 * size)].map(|e| e.offset(e.offset + size).stride(2 * size));
        let info = vk::DescriptorUpdateTemplateCreateInfo::default().descriptor_update_entries(&entries);
        let template = rig.template(&info.descriptor_set_layout(compute.set_layout));
        let update = |second, last, vuids: &[&str]| {
            let data = [storage, good, storage, second, storage, storage, last];
            // SAFETY: the data is as long as the entries say.
            let call = || unsafe {
                rig.device.update_descriptor_set_with_template(compute.set, template, data.as_ptr().cast())
            };
            judge(&rig, "vkUpdateDescriptorSetWithTemplate", vuids, call);
        };
        update(storage, good, &[NO_USAGE]);
        update(good, array, &[]);
        dispatch(&rig, compute, &[WRONG_TYPE]);
        update(array, good, &[]);
        dispatch(&rig, compute, &[]);
    }
}

#[test]
fn every_push_command_is_checked_and_remembered() {
    let point = vk::PipelineBindPoint::COMPUTE;
    let device = fake().api(4).extensions(&["VK_KHR_push_descriptor", "VK_KHR_maintenance6"]);
    let rig = device.fake_rig();
    let ([good, array, storage], bindings) = (views(&rig), [binding(0, SAMPLED)]);
    let pushed =
        vk::DescriptorSetLayoutCreateInfo::default().flags(vk::DescriptorSetLayoutCreateFlags::PUSH_DESCRIPTOR_KHR);
    let layout = rig.pipeline_layout(&[rig.set_layout_from(&pushed.bindings(&bindings))]);
    let (pipeline, entries) = (rig.compute_pipeline(&fetching(0), layout), [entry(1)]);
    let info = vk::DescriptorUpdateTemplateCreateInfo::default().descriptor_update_entries(&entries);
    let info = info.template_type(vk::DescriptorUpdateTemplateType::PUSH_DESCRIPTORS_KHR);
    let template = rig.template(&info.pipeline_bind_point(point).pipeline_layout(layout));
    for form in ["", "2", "WithTemplate", "WithTemplate2"] {
        for suffix in ["", "KHR"] {
            let (name, buffer) = (format!("vkCmdPushDescriptorSet{form}{suffix}"), rig.recording());
            let push = |image| {
                let images = [image];
                let writes = [vk::WriteDescriptorSet::default().descriptor_type(SAMPLED).image_info(&images)];
                let info =
                    vk::PushDescriptorSetInfoKHR::default().stage_flags(vk::ShaderStageFlags::ALL).layout(layout);
                let p_data = images.as_ptr().cast();
                let templated =
                    vk::PushDescriptorSetWithTemplateInfoKHR { p_data, ..Default::default() }.layout(layout);
                // SAFETY: each type is its command's, and the pointers lead to locals.
                unsafe {
                    match form {
                        "" => rig.command::<vk::PFN_vkCmdPushDescriptorSetKHR>(&name)(
                            buffer,
                            point,
                            layout,
                            0,
                            1,
                            writes.as_ptr(),
                        ),
                        "2" => rig.command::<vk::PFN_vkCmdPushDescriptorSet2KHR>(&name)(
                            buffer,
                            &info.descriptor_writes(&writes),
                        ),
                        "WithTemplate" => rig.command::<vk::PFN_vkCmdPushDescriptorSetWithTemplateKHR>(&name)(
                            buffer, template, layout, 0, p_data,
                        ),
                        _ => rig.command::<vk::PFN_vkCmdPushDescriptorSetWithTemplate2KHR>(&name)(
                            buffer,
                            &templated.descriptor_update_template(template),
                        ),
                    }
                }
            };
            rig.expect(&[&format!("VUID-{NO_USAGE}")], || push(storage));
            // SAFETY: the buffer is recording.
            unsafe { rig.device.cmd_bind_pipeline(buffer, point, pipeline) };
            for (image, vuids) in [(good, &[][..]), (array, &[WRONG_TYPE]), (good, &[])] {
                rig.expect_silence(|| push(image));
                crate::shader::dispatch_bound(&rig, buffer, vuids);
            }
        }
    }
}

fn mutable() -> Case {
    let features = vk::PhysicalDeviceMutableDescriptorTypeFeaturesEXT::default().mutable_descriptor_type(true);
    fake().null_descriptors().extensions(&["VK_EXT_mutable_descriptor_type"]).features(features)
}

#[test]
fn a_mutable_descriptor_is_what_was_last_written() {
    for rig in mutable().rigs() {
        let ([good, array, storage], compute) =
            (views(&rig), rig.compute(&fetching(0), &[binding(0, Kind::MUTABLE_EXT)]));
        let write = |kind, image, vuids: &[&str]| {
            judge(&rig, "vkUpdateDescriptorSets", vuids, || rig.write_images(compute.set, 0, kind, &[image]))
        };
        write(Kind::STORAGE_IMAGE, storage, &[]);
        write(SAMPLED, storage, &[NO_USAGE]);
        for (image, vuids) in [(good, &[][..]), (array, &[WRONG_TYPE]), (descriptor(vk::ImageView::null()), &[])] {
            write(SAMPLED, image, &[]);
            dispatch(&rig, compute, vuids);
        }
    }
}

#[test]
fn the_image_infos_of_a_buffer_write_are_not_read() {
    for rig in mutable().rigs() {
        for kind in [Kind::UNIFORM_BUFFER, Kind::MUTABLE_EXT] {
            let (set, buffers) = (rig.descriptor_set(rig.set_layout(&[binding(0, kind)])), [Default::default()]);
            let write = vk::WriteDescriptorSet { p_image_info: std::ptr::dangling(), ..Default::default() };
            let write = write.dst_set(set).descriptor_type(Kind::UNIFORM_BUFFER).buffer_info(&buffers);
            judge(&rig, "vkUpdateDescriptorSets", &[], || rig.update_sets(&[write], &[]));
        }
    }
}
