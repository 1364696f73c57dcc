//! Cases from the comparison that are easy to get wrong, as plain tests.

use ash::vk::{self, Format, ImageAspectFlags as Aspect, ImageUsageFlags as Usage};

use crate::support::{Backend, Rig, image_info, view_info_for};

fn view_of(image: vk::Image, format: Format, aspect: Aspect) -> vk::ImageViewCreateInfo<'static> {
    let mut view = view_info_for(image, format);
    view.subresource_range.aspect_mask = aspect;
    view
}

#[test]
fn stencil_usage_does_not_make_a_transfer_image_viewable() {
    let rig = Rig::on(Backend::SwiftShader).api(1, 2).build();
    let format = Format::D32_SFLOAT_S8_UINT;
    for (usage, expected) in
        [(Usage::TRANSFER_DST, &["VUID-VkImageViewCreateInfo-image-04441"][..]), (Usage::SAMPLED, &[])]
    {
        let mut stencil = vk::ImageStencilUsageCreateInfo::default().stencil_usage(Usage::SAMPLED);
        let image = rig.bound_image(&image_info().format(format).usage(usage).push_next(&mut stencil));
        for aspect in [Aspect::DEPTH, Aspect::STENCIL] {
            rig.expect(expected, || rig.try_view(&view_of(image, format, aspect)).is_ok());
        }
    }
}

#[test]
fn a_plane_of_an_immutable_image_has_no_view_in_the_images_format() {
    let features = vk::PhysicalDeviceSamplerYcbcrConversionFeatures::default().sampler_ycbcr_conversion(true);
    let rig = Rig::on(Backend::SwiftShader).api(1, 1).features(features).build();
    let format = Format::G8_B8R8_2PLANE_420_UNORM;
    let image = rig.bound_image(&image_info().format(format));
    let conversion = rig.conversion(&Rig::conversion_info(format));
    for (aspect, expected) in [(Aspect::PLANE_1, &["VUID-VkImageViewCreateInfo-image-01586"][..]), (Aspect::COLOR, &[])]
    {
        let mut conversion = vk::SamplerYcbcrConversionInfo::default().conversion(conversion);
        let view = view_of(image, format, aspect).push_next(&mut conversion);
        rig.expect(expected, || rig.try_view(&view).is_ok());
    }
}
