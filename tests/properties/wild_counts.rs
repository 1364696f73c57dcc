//! Counts that no memory of the application stands behind cost neither time nor memory in proportion.

use ash::vk;

use crate::bodies::calls::{Device, Profile};
use crate::must_end;
use crate::support::descriptors::{binding, descriptor};
use crate::support::transfers::{Kind, Region, Transfer};
use crate::support::{Rig, color_range, image_info, view_info};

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

#[test]
fn transfers_of_every_layer_and_texel_of_endless_images() {
    must_end(|| {
        let device = Device::new(Profile::Everything);
        let (rig, most) = (&device.rig, u32::MAX - 1);
        let usage = vk::ImageUsageFlags::TRANSFER_SRC | vk::ImageUsageFlags::TRANSFER_DST;
        let wide = image_info().usage(usage | vk::ImageUsageFlags::HOST_TRANSFER_EXT).mip_levels(32);
        let extent = vk::Extent3D { width: most, height: most, depth: 1 };
        let layered = wide.extent(extent).array_layers(most);
        let deep = wide.extent(extent.depth(most)).image_type(vk::ImageType::TYPE_3D);
        let both_ways = vk::BufferUsageFlags::TRANSFER_SRC | vk::BufferUsageFlags::TRANSFER_DST;
        let buffer = rig.bound_buffer(&vk::BufferCreateInfo::default().size(1 << 63).usage(both_ways));
        for info in [layered, deep] {
            let [src_image, dst_image] = [(); 2].map(|()| rig.bound_image(&info));
            let color = vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::COLOR);
            let region = Region::new(color.layer_count(info.array_layers), [most, most, info.extent.depth]);
            let ranges = vec![color_range().level_count(32).layer_count(info.array_layers); 100];
            for (kind, form) in
                Kind::ALL.into_iter().flat_map(|kind| kind.forms().iter().map(move |&form| (kind, form)))
            {
                let (regions, ranges) = (vec![region; 100], ranges.clone());
                Transfer { src_image, dst_image, buffer, regions, ranges, ..Transfer::new(kind, form) }
                    .call(rig, device.commands);
            }
        }
        // No buffer holds that many bytes, unless the sum wraps.
        let reported = Vec::from_iter(device.take_findings().into_iter().map(|finding| finding.vuid));
        assert!(reported.iter().any(|id| id == "VUID-vkCmdCopyBufferToImage-pRegions-00171"), "{reported:#?}");
    });
}
