//! Creating and destroying views of hundreds of images, of the kinds that a renderer has.

use ash::vk::{self, Format, ImageUsageFlags as Usage, ImageViewType as ViewType};

use super::{Workload, on_one_thread, on_threads};
use crate::gpu::{Gpu, texture_info, view_info};
use crate::options::population;

const IMAGES_PER_THREAD: usize = 512;

pub const ONE_THREAD: Workload =
    Workload { name: "views", operation: "create and destroy a view", prepare: |gpu| on_one_thread(cycle_views(gpu)) };

pub const TWO_THREADS: Workload = Workload {
    name: "views-two-threads",
    operation: "create and destroy a view on each of two threads that share a device",
    prepare: |gpu| on_threads([cycle_views(gpu), cycle_views(gpu)]),
};

pub const AMONG_FEW: Workload = Workload {
    name: "live-thousand",
    operation: "create and destroy a view while 1,000 images and their views are alive",
    prepare: |gpu| on_one_thread(cycle(gpu, gpu.populate(1000, IMAGES_PER_THREAD))),
};

pub const AMONG_MANY: Workload = Workload {
    name: "live-million",
    operation: "create and destroy a view while 1,000,000 images and their views are alive",
    prepare: |gpu| on_one_thread(cycle(gpu, gpu.populate(population(1_000_000), IMAGES_PER_THREAD))),
};

fn cycle_views(gpu: &Gpu) -> impl FnMut() + Send {
    cycle(gpu, (0..IMAGES_PER_THREAD).map(|index| view_of_new_image(gpu, index)).collect())
}

fn cycle(gpu: &Gpu, infos: Vec<vk::ImageViewCreateInfo<'static>>) -> impl FnMut() + Send {
    let mut next = 0;
    move || {
        // SAFETY: the view is valid, and its image lives as long as the device.
        unsafe { gpu.device.destroy_image_view(gpu.device.create_image_view(&infos[next], None).unwrap(), None) };
        next = (next + 1) % IMAGES_PER_THREAD;
    }
}

fn view_of_new_image(gpu: &Gpu, index: usize) -> vk::ImageViewCreateInfo<'static> {
    let whole = |info: vk::ImageCreateInfo| view_info(gpu.bound_image(&info), info.format);
    let colour = texture_info(Format::R8G8B8A8_UNORM);
    match index % 8 {
        0 => whole(colour),
        1 => whole(texture_info(Format::R8G8B8A8_SRGB).mip_levels(7)),
        2 => whole(texture_info(Format::BC3_UNORM_BLOCK).mip_levels(5)),
        3 => whole(texture_info(Format::R16G16B16A16_SFLOAT).usage(Usage::COLOR_ATTACHMENT | Usage::STORAGE)),
        4 => whole(colour.array_layers(4)).view_type(ViewType::TYPE_2D_ARRAY),
        5 => whole(colour.flags(vk::ImageCreateFlags::CUBE_COMPATIBLE).array_layers(6)).view_type(ViewType::CUBE),
        6 => whole(colour.flags(vk::ImageCreateFlags::MUTABLE_FORMAT)).format(Format::R8G8B8A8_SRGB),
        _ => {
            let mut depth = whole(texture_info(Format::D32_SFLOAT).usage(Usage::DEPTH_STENCIL_ATTACHMENT));
            depth.subresource_range.aspect_mask = vk::ImageAspectFlags::DEPTH;
            depth
        }
    }
}
