//! `vkUpdateDescriptorSets`, with a write of one or two image descriptors.

use ash::vk::{
    self, DescriptorType as Type, ImageAspectFlags as Aspect, ImageLayout as Layout, ImageUsageFlags as Usage,
};

use super::target::{COLOURS, DEPTHS, PLANAR, Target};
use super::{Stock, Use, allowances, compare};
use crate::profiles::Profile;
use crate::random::{Choose, Rng};
use crate::support::{Backend, Rig};

/// Each binding has two descriptors. Writes to the first roll over into the second, and the last two have immutable
/// samplers: a plain one, and one with the stock's first conversion if there is any.
const BINDINGS: [(Type, Usage); 7] = [
    (Type::SAMPLED_IMAGE, Usage::SAMPLED),
    (Type::SAMPLED_IMAGE, Usage::SAMPLED),
    (Type::STORAGE_IMAGE, Usage::STORAGE),
    (Type::INPUT_ATTACHMENT, Usage::INPUT_ATTACHMENT),
    (Type::COMBINED_IMAGE_SAMPLER, Usage::SAMPLED),
    (Type::COMBINED_IMAGE_SAMPLER, Usage::SAMPLED),
    (Type::COMBINED_IMAGE_SAMPLER, Usage::SAMPLED),
];
const IMMUTABLE: usize = 5;
const CONVERTING: usize = 6;

#[derive(Debug)]
pub struct Write {
    converts: bool,
    binding: usize,
    pub views: Vec<Option<Target>>,
    layout: Layout,
}

#[test]
fn agree_on_lavapipe() {
    compare(Backend::Lavapipe, 28_000, &allowances::DESCRIPTORS).conclude(20_000, 10);
}

#[test]
fn agree_on_lavapipe_25() {
    compare(Backend::Lavapipe25, 7_000, &allowances::DESCRIPTORS).conclude(5_000, 12);
}

#[test]
fn agree_on_swiftshader() {
    compare(Backend::SwiftShader, 28_000, &allowances::DESCRIPTORS).conclude(20_000, 12);
}

impl Write {
    pub fn has_plain_immutable_sampler(&self) -> bool {
        self.binding == IMMUTABLE
    }
}

fn converted(conversion: usize) -> Target {
    Target { conversion: Some(conversion), ..Target::new(PLANAR, Usage::SAMPLED) }
}

impl Use for Write {
    type Fixture = (vk::DescriptorSet, vk::Sampler);

    fn fixture(rig: &Rig, stock: &Stock) -> Self::Fixture {
        let plain = sampler(rig, None);
        let immutable = [[plain; 2], [sampler(rig, stock.conversions.first()); 2]];
        let mut bindings = [vk::DescriptorSetLayoutBinding::default(); BINDINGS.len()];
        for (index, binding) in bindings.iter_mut().enumerate() {
            *binding = binding.binding(index as u32).descriptor_type(BINDINGS[index].0).descriptor_count(2);
            binding.stage_flags = vk::ShaderStageFlags::FRAGMENT;
            if index >= IMMUTABLE {
                *binding = binding.immutable_samplers(&immutable[index - IMMUTABLE]);
            }
        }
        let sizes = BINDINGS.map(|(ty, _)| vk::DescriptorPoolSize { ty, descriptor_count: 8 });
        let pool = rig.descriptor_pool_from(&vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes));
        (rig.set_in(pool, rig.set_layout(&bindings)), plain)
    }

    fn valid(profile: &Profile, backend: Backend, random: &mut Rng) -> Self {
        let (binding, converts) = (random.usize(..BINDINGS.len()), profile.converts_ycbcr(backend));
        let usage = BINDINGS[binding].1;
        let target = |random: &mut Rng| {
            if binding == CONVERTING && converts {
                return converted(random.usize(..2));
            }
            let formats = if usage != Usage::STORAGE && random.percent(35) { DEPTHS } else { COLOURS };
            let mut target = Target::new(random.pick(formats), usage);
            if target.aspect == Aspect::DEPTH | Aspect::STENCIL {
                target.aspect = random.pick(&[Aspect::DEPTH, Aspect::STENCIL]);
            }
            target
        };
        let views = (0..random.pick(&[1, 1, 2])).map(|_| Some(target(random))).collect();
        Self { converts, binding, views, layout: Layout::GENERAL }
    }

    fn mutate(&mut self, random: &mut Rng) {
        let index = random.usize(..self.views.len());
        let view = &mut self.views[index];
        match random.u32(..16) {
            0 => *view = None,
            1..=3 => self.binding = random.usize(..BINDINGS.len()),
            4 => {
                self.layout = random.pick(&[Layout::COLOR_ATTACHMENT_OPTIMAL, Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL])
            }
            5 | 6 if self.converts => *view = Some(converted(random.usize(..3))),
            7 if self.converts => {
                let (flags, format) = (vk::ImageCreateFlags::MUTABLE_FORMAT, vk::Format::R8_UNORM);
                *view = Some(Target { flags, format, aspect: Aspect::PLANE_0, ..Target::new(PLANAR, Usage::SAMPLED) });
            }
            _ => view.iter_mut().for_each(|target| target.mutate(random)),
        }
    }

    fn targets(&self) -> Vec<Target> {
        self.views.iter().flatten().copied().collect()
    }

    fn submit(&self, rig: &Rig, stock: &Stock, &(set, sampler): &Self::Fixture) {
        let info = |target: &Option<Target>| vk::DescriptorImageInfo {
            sampler,
            image_view: target.as_ref().map(|target| stock.view(target)).unwrap_or_default(),
            image_layout: self.layout,
        };
        let infos: Vec<_> = self.views.iter().map(info).collect();
        let write = vk::WriteDescriptorSet::default()
            .dst_set(set)
            .dst_binding(self.binding as u32)
            .dst_array_element(u32::from(self.binding == 0))
            .descriptor_type(BINDINGS[self.binding].0)
            .image_info(&infos);
        rig.update_sets(&[write], &[]);
    }
}

fn sampler(rig: &Rig, conversion: Option<&vk::SamplerYcbcrConversion>) -> vk::Sampler {
    let clamp = vk::SamplerAddressMode::CLAMP_TO_EDGE;
    let info = vk::SamplerCreateInfo::default().address_mode_u(clamp).address_mode_v(clamp).address_mode_w(clamp);
    let mut link = conversion.map(|&conversion| vk::SamplerYcbcrConversionInfo::default().conversion(conversion));
    rig.sampler(&link.iter_mut().fold(info, |info, link| info.push_next(link)))
}
