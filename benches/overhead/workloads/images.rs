//! Creating, binding and destroying images.

use ash::vk::{self, Format, ImageUsageFlags as Usage};

use super::{Workload, on_one_thread};
use crate::gpu::{Gpu, texture_info};

const LONGEST_SIDE: u32 = 512;

pub const SIZES: Workload = Workload {
    name: "images",
    operation: "create, bind and destroy an image, sizes varying",
    prepare: |gpu| on_one_thread(cycle_images(gpu)),
};

fn cycle_images(gpu: &Gpu) -> impl FnMut() {
    let kinds = [
        texture_info(Format::R16G16B16A16_SFLOAT).usage(Usage::COLOR_ATTACHMENT | Usage::STORAGE),
        texture_info(Format::R8G8B8A8_UNORM),
        texture_info(Format::R8G8B8A8_SRGB).mip_levels(4),
        texture_info(Format::D32_SFLOAT).usage(Usage::DEPTH_STENCIL_ATTACHMENT),
    ];
    // The first kind has the largest texels.
    let memory = gpu.memory_for(&kinds[0].extent(vk::Extent3D { width: LONGEST_SIDE, height: LONGEST_SIDE, depth: 1 }));
    let mut random = fastrand::Rng::with_seed(1);
    move || {
        let [width, height] = [(); 2].map(|()| random.u32(16..=LONGEST_SIDE));
        let info = kinds[random.usize(..kinds.len())].extent(vk::Extent3D { width, height, depth: 1 });
        // SAFETY: nothing uses the image.
        unsafe { gpu.device.destroy_image(gpu.image_in(&info, memory), None) };
    }
}
