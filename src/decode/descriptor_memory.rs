//! The images that are described for a descriptor buffer or heap.

use ash::vk::{self, Handle};

use super::Given;
use super::parameters::given;
use crate::model::ImageInfo;
use crate::registry::structs::{ImageDescriptorInfoEXT, ResourceDescriptorInfoEXT};
use crate::registry::{DescriptorType, Layout};

/// `None` for a null descriptor, and for one that is not of an image.
pub fn image_info(info: Given<vk::DescriptorGetInfoEXT>) -> Option<(DescriptorType, ImageInfo)> {
    let kind = DescriptorType(info.ty.as_raw());
    let has_image = kind.is_shader_image() || kind == DescriptorType::INPUT_ATTACHMENT;
    // SAFETY: the module's contract; for each of these types the union holds such a pointer.
    let image = has_image.then(|| unsafe { info.data.p_sampled_image.as_ref() })??;
    let sampler = if kind.has_sampler() { image.sampler.as_raw() } else { 0 };
    Some((kind, ImageInfo { sampler, view: image.image_view.as_raw(), layout: Layout(image.image_layout.as_raw()) }))
}

/// `None` for a null descriptor, and for one that is not of an image.
pub fn view_info<'a>(resource: Given<'a, ResourceDescriptorInfoEXT>) -> Option<Given<'a, vk::ImageViewCreateInfo<'a>>> {
    let kind = DescriptorType(resource.kind);
    if !kind.has_view() || kind.has_sampler() {
        return None;
    }
    // SAFETY: the module's contract; for each of these types the union holds such a pointer.
    unsafe { given(resource.data.cast::<ImageDescriptorInfoEXT>().as_ref()?.p_view.cast()) }
}
