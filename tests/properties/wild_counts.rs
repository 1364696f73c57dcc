//! Counts that no memory of the application stands behind cost neither time nor memory in proportion.

use ash::vk;

use crate::bodies::calls::{Device, Profile};
use crate::must_end;
use crate::support::descriptors::{binding, descriptor};
use crate::support::{Rig, image_info, view_info};

const SAMPLED: vk::DescriptorType = vk::DescriptorType::SAMPLED_IMAGE;

fn endless_set(rig: &Rig, kind: vk::DescriptorType) -> vk::DescriptorSet {
    rig.descriptor_set(rig.set_layout(&[binding(0, kind).descriptor_count(u32::MAX)]))
}

/// The calls that `test` makes report nothing.
fn ends_quietly(test: fn(&Rig)) {
    must_end(move || {
        let device = Device::new(Profile::Everything);
        test(&device.rig);
        assert!(device.take_findings().is_empty());
    });
}

#[test]
fn a_set_of_many_large_arrays() {
    ends_quietly(|rig| {
        let bindings: Vec<_> = (0..1000).map(|number| binding(number, SAMPLED).descriptor_count(1 << 20)).collect();
        rig.descriptor_set(rig.set_layout(&bindings));
    });
}

#[test]
fn a_copy_of_every_descriptor() {
    ends_quietly(|rig| {
        let [from, to] = [(); 2].map(|()| endless_set(rig, SAMPLED));
        let copy = vk::CopyDescriptorSet::default().src_set(from).dst_set(to).descriptor_count(u32::MAX);
        rig.update_sets(&[], &[copy; 100]);
    });
}

#[test]
fn a_write_without_infos_to_a_mutable_binding() {
    ends_quietly(|rig| {
        let write = vk::WriteDescriptorSet::default()
            .dst_set(endless_set(rig, vk::DescriptorType::MUTABLE_EXT))
            .descriptor_type(vk::DescriptorType::STORAGE_BUFFER)
            .descriptor_count(u32::MAX);
        rig.update_sets(&[write; 100], &[]);
    });
}

#[test]
fn a_template_that_repeats_one_faulty_info() {
    must_end(|| {
        let device = Device::new(Profile::Everything);
        let (rig, kind) = (&device.rig, vk::DescriptorType::STORAGE_IMAGE);
        let not_for_storage = descriptor(rig.view(&view_info(rig.bound_image(&image_info()))));
        let entries = [vk::DescriptorUpdateTemplateEntry::default().descriptor_type(kind).descriptor_count(u32::MAX)];
        let info = vk::DescriptorUpdateTemplateCreateInfo::default().descriptor_update_entries(&entries);
        // SAFETY: with a stride of 0, the one info is all that the template reads.
        unsafe {
            let template = rig.device.create_descriptor_update_template(&info, None).expect("a template");
            let data = (&raw const not_for_storage).cast();
            rig.device.update_descriptor_set_with_template(endless_set(rig, kind), template, data);
        }
        assert_eq!(device.take_findings()[0].vuid, "VUID-VkWriteDescriptorSet-descriptorType-00339");
    });
}
