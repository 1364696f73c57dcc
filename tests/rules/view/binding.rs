//! The image has memory.

use ash::vk;

use crate::case::*;
use crate::support::{image_info, unblocked, view_info};

const UNBOUND: &str = "image-01020";

#[test]
fn the_image_is_bound_unless_it_is_sparse() {
    case().is_valid();
    case().binding(Binding::Unbound).reports(UNBOUND);
    let sparse = recent().device(|device| device.core_features(|features| features.sparse_binding(true)));
    sparse.flags(Create::SPARSE_BINDING).binding(Binding::Unbound).is_valid();
}

#[test]
fn every_plane_of_a_disjoint_image_is_bound() {
    let image = recent().ycbcr().format(THREE_PLANES).flags(Create::DISJOINT).conversion(THREE_PLANES);
    image.binding(Binding::Planes(&[Aspect::PLANE_2, Aspect::PLANE_0, Aspect::PLANE_1])).is_valid();
    image.binding(Binding::Unbound).reports(UNBOUND);
    image.fake_only().binding(Binding::Planes(&[Aspect::PLANE_0, Aspect::PLANE_1])).reports(UNBOUND);
    let planes = fake()
        .ycbcr()
        .format(THREE_PLANES)
        .flags(Create::DISJOINT | Create::MUTABLE_FORMAT)
        .view_format(Format::R8_UNORM);
    planes.binding(Binding::Planes(&[Aspect::PLANE_1])).aspect(Aspect::PLANE_1).is_valid();
    planes.binding(Binding::Planes(&[Aspect::PLANE_1])).aspect(Aspect::PLANE_2).reports(UNBOUND);
}

#[test]
fn the_second_bind_command_counts_under_both_names() {
    for rig in case().api(1).extensions(&["VK_KHR_bind_memory2"]).rigs() {
        let alias = ash::khr::bind_memory2::Device::new(&rig.instance, &rig.device).fp().bind_image_memory2_khr;
        for bind in [rig.device.fp_v1_1().bind_image_memory2, alias] {
            let image = rig.unbound_image(&image_info());
            // SAFETY: the image is alive.
            let memory = rig.allocate(unsafe { rig.device.get_image_memory_requirements(image) });
            rig.defer(move |rig| rig.free(memory));
            judge_view(&rig, &view_info(image), &[UNBOUND]);
            let info = vk::BindImageMemoryInfo::default().image(image).memory(memory);
            // SAFETY: the memory was allocated for this image.
            unsafe { bind(rig.device.handle(), 1, &info) }.result().unwrap();
            judge_view(&rig, &view_info(image), &[]);
        }
    }
}

#[test]
fn a_bind_that_the_driver_fails_does_not_count() {
    for rig in fake().rigs() {
        let image = rig.unbound_image(&image_info());
        let memory = rig.allocate(rig.fake().script.memory_requirements);
        rig.fake().fail_next("vkBindImageMemory", vk::Result::ERROR_OUT_OF_DEVICE_MEMORY);
        // SAFETY: the driver is the fake.
        assert!(unblocked(|| unsafe { rig.device.bind_image_memory(image, memory, 0) }).is_err());
        judge_view(&rig, &view_info(image), &[UNBOUND]);
        rig.bind(image);
        judge_view(&rig, &view_info(image), &[]);
    }
}
