//! The queries of an image's subresource layout and memory requirements.

use std::ptr::null_mut;

use ash::vk;

use super::{Chain, Rig};

/// One call, as plain values.
#[derive(Clone, Copy, Debug)]
pub enum ImageQuery {
    Layout(vk::ImageSubresource),
    /// Through the alias of `VK_KHR_maintenance5`.
    Layout2(vk::ImageSubresource),
    Requirements,
    Requirements2(Option<vk::ImageAspectFlags>),
}

impl ImageQuery {
    pub fn command(self) -> &'static str {
        match self {
            Self::Layout(_) => "vkGetImageSubresourceLayout",
            Self::Layout2(_) => "vkGetImageSubresourceLayout2",
            Self::Requirements => "vkGetImageMemoryRequirements",
            Self::Requirements2(_) => "vkGetImageMemoryRequirements2",
        }
    }

    pub fn ask(self, rig: &Rig, image: vk::Image) {
        self.ask_with(rig, image, &Chain::new(), true);
    }

    /// The second forms take `chain`, and those of layouts can go without an output.
    pub fn ask_with(self, rig: &Rig, image: vk::Image, chain: &Chain, has_output: bool) {
        let device = rig.device.handle();
        // SAFETY: every struct is a local, and the layer keeps a wrong call from a real driver.
        unsafe {
            match self {
                Self::Layout(subresource) => {
                    let mut layout = vk::SubresourceLayout::default();
                    let output = if has_output { &raw mut layout } else { null_mut() };
                    (rig.device.fp_v1_0().get_image_subresource_layout)(device, image, &subresource, output);
                }
                Self::Layout2(image_subresource) => {
                    let p_next = chain.head().cast_mut();
                    let subresource = vk::ImageSubresource2KHR { p_next, image_subresource, ..Default::default() };
                    let mut layout = vk::SubresourceLayout2KHR::default();
                    let output = if has_output { &raw mut layout } else { null_mut() };
                    let commands = ash::khr::maintenance5::Device::new(&rig.instance, &rig.device);
                    (commands.fp().get_image_subresource_layout2_khr)(device, image, &subresource, output);
                }
                Self::Requirements => _ = rig.device.get_image_memory_requirements(image),
                Self::Requirements2(aspect) => {
                    let plane = vk::ImagePlaneMemoryRequirementsInfo { p_next: chain.head(), ..Default::default() };
                    let plane = aspect.map(|aspect| plane.plane_aspect(aspect));
                    let p_next = plane.as_ref().map_or(chain.head(), |plane| std::ptr::from_ref(plane).cast());
                    let info = vk::ImageMemoryRequirementsInfo2 { p_next, image, ..Default::default() };
                    rig.device.get_image_memory_requirements2(&info, &mut Default::default());
                }
            }
        }
    }
}
