//! Every sampler of a few with every format of a few, and texels of each length written to them.

use ash::vk::{self, DescriptorType as Kind, Filter, Format, SamplerMipmapMode, SamplerReductionMode as Reduction};

use super::{device, dispatch_and_restart, pair};
use crate::random::{Choose, Rng};
use crate::support::descriptors::{Compute, binding, descriptor};
use crate::support::{Backend, Rig, image_info, spirv, view_info_for};
use crate::tally::{Allowances, Only, Premise, Settled, Tally};

const DISPATCHES: usize = 1_000;
const FORMATS: [Format; 5] = [
    Format::R32_SFLOAT,
    Format::R32G32_SFLOAT,
    Format::R8G8B8A8_UNORM,
    Format::R16G16B16A16_SFLOAT,
    Format::A8_UNORM_KHR,
];
const READS: [&str; 3] = ["textureLod(v, vec2(0), 0)", "texelFetch(v, ivec2(0), 0)", "textureGather(v, vec2(0))"];

#[derive(Debug)]
enum Access {
    /// By its place in [`READS`].
    Read {
        how: usize,
        filters: [Filter; 2],
        mips: SamplerMipmapMode,
        reduction: Reduction,
    },
    Write {
        components: usize,
    },
}

#[derive(Debug)]
struct Case {
    format: Format,
    access: Access,
}

const ALLOWANCES: Allowances<Case> = Allowances {
    our_premises: &[],
    khronos_premises: &[Premise { failed: &["09598"], skipped: &["09599"] }],
    settled: &[Settled {
        name: "A reduction in a fetch or a gather",
        only: Only::Khronos,
        ids: &["09598", "09599"],
        decides_validity: true,
        when: |case| matches!(case.access, Access::Read { how: 1.., .. }),
    }],
};

struct Stock {
    views: Vec<(Format, vk::ImageView)>,
    samplers: std::cell::RefCell<std::collections::HashMap<String, vk::Sampler>>,
    readers: [Compute; 3],
    writers: [Compute; 4],
    buffer: vk::CommandBuffer,
}

impl Stock {
    fn new(rig: &Rig, formats: &[Format]) -> Self {
        let info = image_info().usage(vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::STORAGE);
        let view = |&format| (format, rig.view(&view_info_for(rig.bound_image(&info.format(format)), format)));
        let reader = |read| {
            let source = format!("layout(binding = 0) uniform sampler2D v; void main() {{ {read}; }}");
            rig.compute(&spirv::glsl("comp", &source), &[binding(0, Kind::COMBINED_IMAGE_SAMPLER)])
        };
        let writer =
            |length| rig.compute(&spirv::writing_texel("comp", length, true), &[binding(0, Kind::STORAGE_IMAGE)]);
        let (views, samplers, buffer) = (formats.iter().map(view).collect(), Default::default(), rig.recording());
        Self { views, samplers, readers: READS.map(reader), writers: [1, 2, 3, 4].map(writer), buffer }
    }

    fn submit(&self, rig: &Rig, case: &Case) {
        let image = descriptor(self.views.iter().find(|view| view.0 == case.format).unwrap().1);
        let (compute, kind, image) = match case.access {
            Access::Write { components } => (self.writers[components - 1], Kind::STORAGE_IMAGE, image),
            Access::Read { how, filters, mips, reduction } => {
                let mut mode = vk::SamplerReductionModeCreateInfo::default().reduction_mode(reduction);
                let info = vk::SamplerCreateInfo::default().mag_filter(filters[0]).min_filter(filters[1]);
                let info = if reduction == Reduction::WEIGHTED_AVERAGE { info } else { info.push_next(&mut mode) };
                let mut samplers = self.samplers.borrow_mut();
                let sampler = (samplers.entry(format!("{filters:?} {mips:?} {reduction:?}")))
                    .or_insert_with(|| rig.sampler(&info.mipmap_mode(mips)));
                (self.readers[how], Kind::COMBINED_IMAGE_SAMPLER, image.sampler(*sampler))
            }
        };
        rig.write_images(compute.set, 0, kind, &[image]);
        compute.bind(rig, self.buffer);
        dispatch_and_restart(rig, self.buffer);
    }
}

fn compare(backend: Backend, random: &mut Rng) {
    let (can_reduce, has_alpha) = (backend != Backend::SwiftShader, backend == Backend::Lavapipe25);
    let device = (device(backend).api(1, 3 + u32::from(has_alpha)))
        .features(vk::PhysicalDeviceVulkan12Features::default().sampler_filter_minmax(can_reduce))
        .core_features(|core| core.shader_storage_image_write_without_format(true));
    let (pair, formats) = (pair(device), &FORMATS[..4 + usize::from(has_alpha)]);
    let reductions = &[Reduction::WEIGHTED_AVERAGE, Reduction::MIN, Reduction::MAX][..if can_reduce { 3 } else { 1 }];
    let (stocks, mut tally) = (pair.map(|rig| Stock::new(rig, formats)), Tally::new(&ALLOWANCES));
    pair.assert_silent(&formats);
    for _ in 0..DISPATCHES {
        let access = match random.percent(70) {
            true => Access::Write { components: random.usize(1..=4) },
            false => Access::Read {
                how: random.pick(&[0, 0, 0, 1, 2]),
                filters: [(); 2].map(|()| random.pick(&[Filter::NEAREST, Filter::LINEAR])),
                mips: random.pick(&[SamplerMipmapMode::NEAREST, SamplerMipmapMode::LINEAR]),
                reduction: random.pick(reductions),
            },
        };
        let case = Case { format: random.pick(formats), access };
        pair.zip(&stocks).map(|(rig, stock)| stock.submit(rig, &case));
        tally.add(&case, &pair.verdicts());
    }
    tally.conclude(DISPATCHES, 1 + 2 * usize::from(can_reduce) + usize::from(has_alpha));
}

super::on_each_driver!();
