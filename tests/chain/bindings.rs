//! What is remembered of an image: its chain and its memory.

use ash::vk::{self, ImageAspectFlags as Aspect};

use crate::support::probes::*;
use crate::support::{Backend, Chain, Handles, Rig, image_info, unblocked, view_info, view_info_for};

/// Memory that fits `image`, which the rig frees.
pub fn memory_for(rig: &Rig, image: vk::Image) -> vk::DeviceMemory {
    // SAFETY: the image is alive.
    let memory = rig.allocate(unsafe { rig.device.get_image_memory_requirements(image) });
    rig.defer(move |rig| rig.free(memory));
    memory
}

#[test]
fn a_format_list_of_any_length_is_copied() {
    use vk::Format as F;
    let all = [
        F::R8G8B8A8_UNORM,
        F::R8G8B8A8_SRGB,
        F::R8G8B8A8_UINT,
        F::R8G8B8A8_SINT,
        F::R32_UINT,
        F::R32_SINT,
        F::B8G8R8A8_UNORM,
    ];
    for rig in everywhere().map(|builder| builder.api(1, 2).build()) {
        for length in 1..=all.len() {
            let mut formats = all[..length].to_vec();
            let mut list = vk::ImageFormatListCreateInfo::default().view_formats(&formats);
            let image = rig.bound_image(&image_info().flags(vk::ImageCreateFlags::MUTABLE_FORMAT).push_next(&mut list));
            std::hint::black_box(&mut formats).fill(F::R32_SFLOAT);
            judge(&rig, &view_info_for(image, all[length - 1]), &[]);
            judge(&rig, &view_info_for(image, F::R32_SFLOAT), &[NOT_LISTED]);
        }
    }
}

#[test]
fn a_stencil_usage_is_copied() {
    use vk::ImageUsageFlags as Usage;
    const FORMAT: vk::Format = vk::Format::D32_SFLOAT_S8_UINT;
    for rig in everywhere().map(|builder| builder.api(1, 2).build()) {
        let mut stencil = vk::ImageStencilUsageCreateInfo::default().stencil_usage(Usage::DEPTH_STENCIL_ATTACHMENT);
        let info = image_info().format(FORMAT).usage(Usage::DEPTH_STENCIL_ATTACHMENT | Usage::SAMPLED);
        let view = view_info_for(rig.bound_image(&info.push_next(&mut stencil)), FORMAT);
        std::hint::black_box(&mut stencil).stencil_usage = Usage::SAMPLED;
        let view = view.subresource_range(view.subresource_range.aspect_mask(Aspect::STENCIL));
        let narrowed = |usage| Chain::new().with(vk::ImageViewUsageCreateInfo::default().usage(usage));
        judge_chained(&rig, &view, &narrowed(Usage::DEPTH_STENCIL_ATTACHMENT), &[]);
        judge_chained(&rig, &view, &narrowed(Usage::SAMPLED), &["VUID-VkImageViewCreateInfo-pNext-02663"]);
    }
}

#[test]
fn either_command_binds_just_the_images_that_it_names() {
    for rig in everywhere().map(|builder| builder.api(1, 1).build()) {
        let images = [(); 4].map(|()| rig.unbound_image(&image_info()));
        rig.bind(images[0]);
        let bind = |image| vk::BindImageMemoryInfo::default().image(image).memory(memory_for(&rig, image));
        // SAFETY: each image has memory of its own.
        unsafe { rig.device.bind_image_memory2(&[bind(images[1]), bind(images[2])]) }.unwrap();
        images[..3].iter().for_each(|&image| _ = judge(&rig, &view_info(image), &[]));
        judge(&rig, &view_info(images[3]), &[UNBOUND]);
    }
}

#[test]
fn of_a_call_that_fails_only_the_binds_reported_as_done_count() {
    let rig = fake().api(1, 4).build();
    let images = [(); 2].map(|()| rig.unbound_image(&image_info()));
    let mut results = [vk::Result::ERROR_UNKNOWN; 2];
    let mut statuses = results.each_mut().map(|result| vk::BindMemoryStatusKHR::default().result(result));
    let binds: Vec<_> = std::iter::zip(images, &mut statuses)
        .map(|(image, status)| {
            vk::BindImageMemoryInfo::default().image(image).memory(memory_for(&rig, image)).push_next(status)
        })
        .collect();
    rig.fake().fail_after("VkBindImageMemoryInfo", 1, vk::Result::ERROR_OUT_OF_DEVICE_MEMORY);
    // SAFETY: each image has memory of its own.
    assert_eq!(unsafe { rig.device.bind_image_memory2(&binds) }, Err(vk::Result::ERROR_OUT_OF_DEVICE_MEMORY));
    judge(&rig, &view_info(images[0]), &[]);
    judge(&rig, &view_info(images[1]), &[UNBOUND]);
}

#[test]
fn each_plane_of_a_disjoint_image_has_its_own_memory() {
    const FORMAT: vk::Format = vk::Format::G8_B8R8_2PLANE_420_UNORM;
    let feature = vk::PhysicalDeviceSamplerYcbcrConversionFeatures::default().sampler_ycbcr_conversion(true);
    let rig = fake().api(1, 1).features(feature).build();
    let info = image_info().format(FORMAT).flags(vk::ImageCreateFlags::DISJOINT | vk::ImageCreateFlags::MUTABLE_FORMAT);
    let planes_of = |image| {
        [(Aspect::PLANE_0, vk::Format::R8_UNORM), (Aspect::PLANE_1, vk::Format::R8G8_UNORM)].map(|(plane, format)| {
            let view = view_info_for(image, format);
            view.subresource_range(view.subresource_range.aspect_mask(plane))
        })
    };
    let half_bound = rig.unbound_image(&info);
    unblocked(|| rig.bind_planes(half_bound, &[Aspect::PLANE_0]));
    judge(&rig, &planes_of(half_bound)[1], &[UNBOUND]);

    let image = rig.unbound_image(&info);
    let memories = rig.bind_planes(image, &[Aspect::PLANE_1, Aspect::PLANE_0]);
    planes_of(image).iter().for_each(|view| _ = judge(&rig, view, &[]));
    rig.free(memories[0]);
    judge(&rig, &planes_of(image)[0], &[]);
    judge(&rig, &planes_of(image)[1], &[UNBOUND]);
}

#[test]
fn a_sparse_image_needs_no_bind() {
    let rig = fake().core_features(|features| features.sparse_binding(true)).build();
    judge(&rig, &view_info(rig.unbound_image(&image_info().flags(vk::ImageCreateFlags::SPARSE_BINDING))), &[]);
    judge(&rig, &view_info(rig.unbound_image(&image_info())), &[UNBOUND]);
}

#[test]
fn freed_memory_stays_freed_when_its_handle_is_used_again() {
    for rig in real().chain([fake().script(|script| script.handles = Handles::ReuseAtOnce)]).map(|b| b.build()) {
        let [first, second] = [(); 2].map(|()| rig.unbound_image(&image_info()));
        let memory = rig.bind_new_memory(first);
        judge(&rig, &view_info(first), &[]);
        rig.free(memory);
        assert!(judge(&rig, &view_info(first), &[UNBOUND])[0].text.contains("freed"));
        let again = rig.bind_new_memory(second);
        assert!(again == memory || rig.backend != Backend::Fake);
        judge(&rig, &view_info(first), &[UNBOUND]);
        judge(&rig, &view_info(second), &[]);
        rig.free(again);
    }
}
