//! Binds of descriptor sets through pipeline layouts that are given as plain values, and shaders that read them.

use std::cell::RefCell;
use std::collections::HashMap;

use ash::vk::{self, DescriptorType, PipelineBindPoint as Point, ShaderStageFlags as Stage};

use super::descriptors::{binding, descriptor};
use super::drawing::Graphics;
use super::{Rig, image_info, spirv, view_info};

const COMBINED: DescriptorType = DescriptorType::COMBINED_IMAGE_SAMPLER;

/// A set layout. All but `Null` have a combined image sampler in binding 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Set {
    Plain,
    /// With a second binding.
    Wide,
    /// The same two bindings, listed in the other order.
    WideReversed,
    Array,
    FewerStages,
    ImmutableNearest,
    ImmutableLinear,
    Pushed,
    Null,
}

#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Layout {
    pub sets: Vec<Set>,
    pub push_constant_bytes: u32,
    pub is_independent: bool,
}

impl Layout {
    pub fn of(sets: &[Set]) -> Self {
        Self { sets: sets.to_vec(), ..Self::default() }
    }
}

/// Makes each object once. No two pipeline layouts share a set layout, nor do the pipelines and the binds share any.
pub struct SetStock<'a> {
    pub rig: &'a Rig,
    pub point: Point,
    image: vk::DescriptorImageInfo,
    linear: vk::Sampler,
    sets: RefCell<HashMap<Set, vk::DescriptorSet>>,
    layouts: RefCell<HashMap<Layout, vk::PipelineLayout>>,
    pipelines: RefCell<HashMap<(Layout, u32), vk::Pipeline>>,
}

/// A shader that reads binding 0 of a set.
pub fn reading_set(stage: &str, set: u32) -> Vec<u32> {
    let source = format!("layout(set = {set}, binding = 0) uniform sampler2D albedo;");
    spirv::glsl(stage, &format!("{source} void main() {{ texelFetch(albedo, ivec2(0), 0); }}"))
}

impl<'a> SetStock<'a> {
    pub fn new(rig: &'a Rig) -> Self {
        Self::at(rig, Point::COMPUTE)
    }

    /// Only graphics pipelines can have independent sets. They are made for a rendering without attachments.
    pub fn at(rig: &'a Rig, point: Point) -> Self {
        let view = rig.view(&view_info(rig.bound_image(&image_info())));
        let image = descriptor(view).sampler(rig.sampler(&Default::default()));
        let linear = rig.sampler(&vk::SamplerCreateInfo::default().mag_filter(vk::Filter::LINEAR));
        let (sets, layouts, pipelines) = Default::default();
        Self { rig, point, image, linear, sets, layouts, pipelines }
    }

    pub fn set_layout(&self, set: Set) -> vk::DescriptorSetLayout {
        let (first, second) = (binding(0, COMBINED), binding(1, DescriptorType::SAMPLER));
        let (samplers, mut info) = ([self.image.sampler, self.linear], vk::DescriptorSetLayoutCreateInfo::default());
        let bindings = match set {
            Set::Null => return vk::DescriptorSetLayout::null(),
            Set::Plain | Set::Pushed => vec![first],
            Set::Wide => vec![first, second],
            Set::WideReversed => vec![second, first],
            Set::Array => vec![first.descriptor_count(2)],
            Set::FewerStages => vec![first.stage_flags(Stage::COMPUTE | Stage::FRAGMENT)],
            Set::ImmutableNearest => vec![first.immutable_samplers(&samplers[..1])],
            Set::ImmutableLinear => vec![first.immutable_samplers(&samplers[1..])],
        };
        if set == Set::Pushed {
            info.flags = vk::DescriptorSetLayoutCreateFlags::PUSH_DESCRIPTOR_KHR;
        }
        self.rig.set_layout_from(&info.bindings(&bindings))
    }

    pub fn new_layout(&self, layout: &Layout) -> vk::PipelineLayout {
        let sets = Vec::from_iter(layout.sets.iter().map(|&set| self.set_layout(set)));
        let ranges = [vk::PushConstantRange::default().stage_flags(Stage::COMPUTE).size(layout.push_constant_bytes)];
        let mut info = vk::PipelineLayoutCreateInfo::default().set_layouts(&sets);
        if layout.push_constant_bytes > 0 {
            info = info.push_constant_ranges(&ranges);
        }
        if layout.is_independent {
            info.flags = vk::PipelineLayoutCreateFlags::INDEPENDENT_SETS_EXT;
        }
        self.rig.pipeline_layout_from(&info)
    }

    pub fn layout(&self, layout: &Layout) -> vk::PipelineLayout {
        *self.layouts.borrow_mut().entry(layout.clone()).or_insert_with(|| self.new_layout(layout))
    }

    /// One that is written.
    pub fn set(&self, set: Set) -> vk::DescriptorSet {
        if set == Set::Null {
            return vk::DescriptorSet::null();
        }
        *self.sets.borrow_mut().entry(set).or_insert_with(|| {
            let made = self.rig.descriptor_set(self.set_layout(set));
            self.rig.write_images(made, 0, COMBINED, &[self.image; 2][..1 + usize::from(set == Set::Array)]);
            made
        })
    }

    /// Binds `numbers` in one call, or pushes the first of them if the layout has it pushed.
    pub fn bind(&self, buffer: vk::CommandBuffer, layout: &Layout, numbers: std::ops::Range<usize>) {
        let (rig, handle, first) = (self.rig, self.layout(layout), numbers.start as u32);
        if layout.sets[numbers.start] == Set::Pushed {
            let images = [self.image];
            let write = vk::WriteDescriptorSet::default().descriptor_type(COMBINED).image_info(&images);
            let commands = ash::khr::push_descriptor::Device::new(&rig.instance, &rig.device);
            // SAFETY: the buffer is recording.
            return unsafe { commands.cmd_push_descriptor_set(buffer, self.point, handle, first, &[write]) };
        }
        let sets = Vec::from_iter(layout.sets[numbers].iter().map(|&set| self.set(set)));
        // Past ash, so that the call's return address is in this file.
        let bind = rig.device.fp_v1_0().cmd_bind_descriptor_sets;
        // SAFETY: the buffer is recording, and the count is that of the sets.
        unsafe { bind(buffer, self.point, handle, first, sets.len() as u32, sets.as_ptr(), 0, std::ptr::null()) }
    }

    /// Binds a pipeline of that layout, whose shader reads `set`.
    pub fn bind_reader(&self, buffer: vk::CommandBuffer, layout: &Layout, set: u32) {
        let graphics = Graphics { samples: vk::SampleCountFlags::TYPE_1, ..Default::default() };
        let make = || match self.point {
            Point::COMPUTE => self.rig.compute_pipeline(&reading_set("comp", set), self.new_layout(layout)),
            _ => graphics.create_with(self.rig, &reading_set("frag", set), self.new_layout(layout)),
        };
        let pipeline = *self.pipelines.borrow_mut().entry((layout.clone(), set)).or_insert_with(make);
        // SAFETY: the buffer is recording.
        unsafe { self.rig.device.cmd_bind_pipeline(buffer, self.point, pipeline) }
    }
}
