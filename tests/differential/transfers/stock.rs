//! The images and buffers that a device's cases choose among, and the making of a call with them.

use std::rc::Rc;

use ash::vk::{self, BufferUsageFlags as BufferUsage, Format as F, Handle, ImageType, ImageUsageFlags as Usage};

use super::subject::Subject;
use super::{Case, Device};
use crate::formats::{self, Kind};
use crate::images::{Binding, ImageCase};
use crate::pair::{Both, Pair, take_errors};
use crate::random::{Choose, Rng};
use crate::support::passes::{PassInfo, PassVersion};
use crate::support::transfers::{Form, Transfer};
use crate::support::{AREA, BarrierCommand, Rig};

/// Holds any valid case's regions, one after the other.
pub const BUFFER_SIZE: u64 = 1 << 20;

#[rustfmt::skip]
const FORMATS: &[F] = &[
    F::R8_UNORM, F::R8_UINT, F::R8G8_UNORM, F::R8G8_SINT, F::R16_UNORM, F::R8G8B8_UNORM, F::R8G8B8A8_UNORM,
    F::B8G8R8A8_SRGB, F::R32_UINT, F::R32_SFLOAT, F::E5B9G9R9_UFLOAT_PACK32, F::R10X6_UNORM_PACK16,
    F::R16G16B16A16_SFLOAT, F::R32G32_UINT, F::R64_UINT, F::R32G32B32_SFLOAT, F::R32G32B32A32_UINT,
    F::BC1_RGB_UNORM_BLOCK, F::BC4_UNORM_BLOCK, F::BC7_UNORM_BLOCK, F::ETC2_R8G8B8_UNORM_BLOCK, F::ASTC_8X5_UNORM_BLOCK,
    F::D16_UNORM, F::X8_D24_UNORM_PACK32, F::D32_SFLOAT, F::S8_UINT, F::D24_UNORM_S8_UINT, F::D32_SFLOAT_S8_UINT,
];

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct BufferCase {
    pub usage: BufferUsage,
    pub binding: Binding,
}

impl BufferCase {
    const BOTH_WAYS: BufferUsage =
        BufferUsage::from_raw(BufferUsage::TRANSFER_SRC.as_raw() | BufferUsage::TRANSFER_DST.as_raw());
    pub const SOUND: Self = Self { usage: Self::BOTH_WAYS, binding: Binding::Bound };
    pub const ALL: [Self; 6] = [
        Self::SOUND,
        Self { usage: BufferUsage::TRANSFER_SRC, ..Self::SOUND },
        Self { usage: BufferUsage::TRANSFER_DST, ..Self::SOUND },
        Self { usage: BufferUsage::VERTEX_BUFFER, ..Self::SOUND },
        Self { binding: Binding::Unbound, ..Self::SOUND },
        Self { binding: Binding::MemoryFreed, ..Self::SOUND },
    ];

    fn create(self, rig: &Rig) -> vk::Buffer {
        let info = vk::BufferCreateInfo::default().size(BUFFER_SIZE).usage(self.usage);
        if self.binding == Binding::Bound {
            return rig.bound_buffer(&info);
        }
        let buffer = rig.unbound_buffer(&info);
        if self.binding == Binding::MemoryFreed {
            // SAFETY: the memory fits the buffer.
            unsafe {
                let memory = rig.allocate(rig.device.get_buffer_memory_requirements(buffer));
                rig.device.bind_buffer_memory(buffer, memory, 0).expect("the buffer is bound");
                rig.free(memory);
            }
        }
        buffer
    }
}

/// What each of the two devices has besides images.
struct Tools {
    commands: vk::CommandBuffer,
    buffers: [vk::Buffer; BufferCase::ALL.len()],
    empty_pass: vk::RenderPassBeginInfo<'static>,
}

impl Tools {
    fn new(rig: &Rig) -> Self {
        let pass = PassInfo::new(&[], &[&[]]).create(rig, PassVersion::One).expect("the pass is created");
        let info = vk::FramebufferCreateInfo::default().render_pass(pass).width(64).height(64).layers(1);
        // SAFETY: the info has no pointers, and each object is destroyed once.
        let framebuffer = unsafe {
            let framebuffer = rig.device.create_framebuffer(&info, None).expect("the framebuffer is created");
            rig.defer(move |rig| rig.device.destroy_render_pass(pass, None));
            rig.defer(move |rig| rig.device.destroy_framebuffer(framebuffer, None));
            framebuffer
        };
        Self {
            commands: rig.recording(),
            buffers: BufferCase::ALL.map(|buffer| buffer.create(rig)),
            empty_pass: vk::RenderPassBeginInfo::default().render_pass(pass).framebuffer(framebuffer).render_area(AREA),
        }
    }

    /// Each call has a recording to itself, so that no layout is left from another. None is submitted.
    fn record(&self, rig: &Rig, transfer: &Transfer, is_in_pass: bool) {
        // SAFETY: the command buffer is not pending, and its pool lets it be reset.
        unsafe {
            if is_in_pass {
                rig.device.cmd_begin_render_pass(self.commands, &self.empty_pass, vk::SubpassContents::INLINE);
            }
            transfer.call(rig, self.commands);
            rig.device.reset_command_buffer(self.commands, Default::default()).expect("the buffer is reset");
        }
        rig.begin(self.commands);
    }
}

pub struct Stock {
    pub device: Device,
    pub images: Vec<Rc<Subject>>,
    tools: Both<Tools>,
    /// Twice a buffer's size, since nothing can tell that a host copy passes its end.
    host_memory: Vec<u128>,
}

impl Stock {
    /// The images for the host are in the general layout.
    pub fn new(pair: &Pair, device: Device, for_host: bool, random: &mut Rng) -> Self {
        let usage = if for_host { Usage::HOST_TRANSFER_EXT } else { Usage::TRANSFER_SRC | Usage::TRANSFER_DST };
        let formats = FORMATS.iter().copied().chain(formats::ycbcr());
        let cases: Vec<_> = formats.flat_map(|format| image_cases(device, format, usage, random)).collect();
        let images: Vec<_> = cases.into_iter().filter_map(|case| create(pair, case)).map(Rc::new).collect();
        for image in images.iter().filter(|image| for_host && image.case.binding == Binding::Bound) {
            pair.zip(&image.images).map(|(rig, made)| move_on_host(rig, made.handle, image));
        }
        let tools = pair.map(Tools::new);
        pair.assert_silent(&device);
        Self { device, images, tools, host_memory: vec![0; 2 * BUFFER_SIZE as usize / size_of::<u128>()] }
    }

    pub fn submit(&mut self, pair: &Pair, case: &Case) {
        let host_memory = self.host_memory.as_mut_ptr().cast();
        let buffer = BufferCase::ALL.iter().position(|&buffer| buffer == case.buffer).expect("a buffer of the stock");
        pair.zip(&self.tools).zip(&case.src.images.zip(&case.dst.images)).map(|&(&(rig, tools), &(src, dst))| {
            let mut transfer = Transfer { host_memory, buffer: tools.buffers[buffer], ..case.transfer.clone() };
            (transfer.src_image, transfer.dst_image) = (src.handle, dst.handle);
            if let Some((side, handle)) = case.bad_handle {
                *transfer.image(side) = Handle::from_raw(handle);
            }
            match transfer.form {
                Form::Host => transfer.call(rig, tools.commands),
                _ => tools.record(rig, &transfer, case.is_in_pass),
            }
        });
    }

    pub fn destroy(self, pair: &Pair) {
        self.images.iter().for_each(|image| _ = pair.zip(&image.images).map(|(rig, made)| made.destroy(rig)));
    }
}

/// Images of each shape, and some that lack what a transfer needs. The driver may not support them all.
fn image_cases(device: Device, format: F, usage: Usage, random: &mut Rng) -> Vec<ImageCase> {
    const SIDES: &[u32] = &[8, 10, 16, 21, 24];
    let flat = vk::Extent3D { width: 24, height: 12, depth: 1 };
    let plain = ImageCase {
        flags: Default::default(),
        image_type: ImageType::TYPE_2D,
        format,
        extent: flat,
        mips: 1,
        layers: 1,
        samples: vk::SampleCountFlags::TYPE_1,
        tiling: vk::ImageTiling::OPTIMAL,
        usage,
        stencil_usage: None,
        format_list: None,
        binding: Binding::Bound,
    };
    let one_way = random.pick(&[Usage::TRANSFER_SRC, Usage::TRANSFER_DST]);
    let flawed = |sound: &ImageCase, random: &mut Rng| match random.u32(..4) {
        0 => ImageCase { binding: random.pick(&[Binding::Unbound, Binding::MemoryFreed]), ..sound.clone() },
        1 => ImageCase { usage: Usage::SAMPLED, ..sound.clone() },
        _ => ImageCase { usage: one_way, ..sound.clone() },
    };
    let mut cases = vec![ImageCase { tiling: vk::ImageTiling::LINEAR, ..plain.clone() }];
    if formats::is_ycbcr(format) {
        cases.extend([plain.clone(), plain.clone(), flawed(&plain, random)]);
        // The Khronos layer crashes on a host transition of a disjoint image.
        if usage != Usage::HOST_TRANSFER_EXT && matches!(plain.kind(), Kind::Planar(_)) {
            cases.push(ImageCase { flags: vk::ImageCreateFlags::DISJOINT, ..plain });
        }
        return cases;
    }
    let extent = vk::Extent3D { width: random.pick(SIDES), height: random.pick(SIDES), depth: 1 };
    let mipmapped = ImageCase { extent, mips: 4, layers: random.pick(&[1, 3, 4]), ..plain.clone() };
    let multisampled = ImageCase { samples: vk::SampleCountFlags::TYPE_4, layers: 3, ..plain.clone() };
    cases.extend([flawed(&mipmapped, random), flawed(&multisampled, random), multisampled]);
    cases.push(ImageCase { image_type: ImageType::TYPE_1D, extent: flat.height(1), ..mipmapped.clone() });
    cases.push(ImageCase { image_type: ImageType::TYPE_3D, extent: extent.depth(6), mips: 4, ..plain });
    if matches!(mipmapped.kind(), Kind::DepthStencil(_)) && device.profile.has_stencil_usage() {
        cases.push(ImageCase { stencil_usage: Some(one_way), ..mipmapped.clone() });
        cases.push(ImageCase { usage: one_way, stencil_usage: Some(usage), ..mipmapped.clone() });
    }
    cases.extend([mipmapped.clone(), mipmapped]);
    cases
}

/// None unless the driver supports the image and the Khronos layer accepts it.
fn create(pair: &Pair, case: ImageCase) -> Option<Subject> {
    let rig = &pair.khronos;
    let create = |rig| match case.binding == Binding::Bound && case.usage.contains(Usage::HOST_TRANSFER_EXT) {
        true => ImageCase { binding: Binding::Unbound, ..case.clone() }
            .create(rig)
            .inspect(|made| bind_amid_margins(rig, made.handle)),
        false => case.create(rig),
    };
    let khronos = case.is_supported(rig).then(|| create(rig)).flatten();
    take_errors(rig);
    let images = Both { khronos: khronos?, ours: create(&pair.ours).expect("the image is valid") };
    // SAFETY: the physical device is the instance's.
    let properties = unsafe { rig.instance.get_physical_device_format_properties(rig.physical_device, case.format) };
    let is_linear = case.tiling == vk::ImageTiling::LINEAR;
    let features = if is_linear { properties.linear_tiling_features } else { properties.optimal_tiling_features };
    Some(Subject::new(case, features, images))
}

/// A host copy that one layer passes is carried out, and must not wreck the heap if it leaves its image.
fn bind_amid_margins(rig: &Rig, image: vk::Image) {
    const MARGIN: u64 = 1 << 18;
    // SAFETY: the image is unbound, and the margin is a multiple of any alignment.
    unsafe {
        let requirements = rig.device.get_image_memory_requirements(image);
        let memory = rig.allocate(requirements.size(requirements.size + 2 * MARGIN));
        rig.defer(move |rig| rig.free(memory));
        rig.device.bind_image_memory(image, memory, MARGIN).expect("the image is bound");
    }
}

fn move_on_host(rig: &Rig, image: vk::Image, subject: &Subject) {
    if subject.case.usage.contains(Usage::HOST_TRANSFER_EXT) {
        let aspects = if let Kind::DepthStencil(all) = subject.kind { all } else { vk::ImageAspectFlags::COLOR };
        let all = vk::ImageSubresourceRange::default().level_count(subject.case.mips).layer_count(subject.case.layers);
        let barrier = vk::ImageMemoryBarrier::default().image(image).subresource_range(all.aspect_mask(aspects));
        BarrierCommand::Host.call(
            rig,
            Handle::from_raw(0),
            Handle::from_raw(0),
            &[barrier.new_layout(vk::ImageLayout::GENERAL)],
        );
    }
}
