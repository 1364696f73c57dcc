//! A draw in dynamic rendering, as plain values: its pipeline, its attachments and its dynamic state.

use std::cell::RefCell;
use std::collections::HashMap;

use ash::vk::{
    self, DynamicState, Format, GraphicsPipelineLibraryFlagsEXT as Subsets, SampleCountFlags as Samples,
    ShaderStageFlags as Stage,
};

use super::descriptors::stage;
use super::{AREA, Backend, Builder, Chain, Rig, image_info, spirv, view_info_for};

impl Builder {
    /// With dynamic rendering and pipeline libraries and, but on SwiftShader, dynamic samples and blending.
    pub fn for_drawing(self) -> Self {
        let builder = (self.api(1, 3))
            .extensions(&["VK_KHR_pipeline_library", "VK_EXT_graphics_pipeline_library"])
            .features(vk::PhysicalDeviceVulkan13Features::default().dynamic_rendering(true))
            .features(vk::PhysicalDeviceGraphicsPipelineLibraryFeaturesEXT::default().graphics_pipeline_library(true));
        let dynamic = vk::PhysicalDeviceExtendedDynamicState3FeaturesEXT::default()
            .extended_dynamic_state3_rasterization_samples(true)
            .extended_dynamic_state3_color_blend_enable(true);
        match builder.backend {
            Backend::SwiftShader => builder,
            _ => builder.extensions(&["VK_EXT_extended_dynamic_state3"]).features(dynamic),
        }
    }

    pub fn with_unused_attachments(self) -> Self {
        let feature = vk::PhysicalDeviceDynamicRenderingUnusedAttachmentsFeaturesEXT::default();
        self.extensions(&["VK_EXT_dynamic_rendering_unused_attachments"])
            .features(feature.dynamic_rendering_unused_attachments(true))
    }
}

/// `UNDEFINED` stands for an attachment that is not used.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Formats {
    pub colors: Vec<Format>,
    pub depth: Format,
    pub stencil: Format,
}

#[derive(Clone, Debug, Default)]
pub struct Graphics {
    pub formats: Formats,
    pub samples: Samples,
    pub dynamic: Vec<DynamicState>,
    pub discards: bool,
    /// From a library for each subset of its state.
    pub is_linked: bool,
    pub pass: vk::RenderPass,
    pub subpass: u32,
    pub flags: vk::PipelineCreateFlags,
    pub chain: Chain,
}

impl Graphics {
    pub fn always_discards(&self) -> bool {
        self.discards && !self.dynamic.contains(&DynamicState::RASTERIZER_DISCARD_ENABLE)
    }

    pub fn create(&self, rig: &Rig) -> vk::Pipeline {
        self.create_with(rig, &spirv::glsl("frag", "void main() {}"), rig.pipeline_layout(&[]))
    }

    pub fn create_with(&self, rig: &Rig, fragment: &[u32], layout: vk::PipelineLayout) -> vk::Pipeline {
        let stages = [
            stage(Stage::VERTEX, rig.module(&spirv::glsl("vert", "void main() { gl_Position = vec4(0); }"))),
            stage(Stage::FRAGMENT, rig.module(fragment)),
        ];
        let (input, depth_stencil) = (Default::default(), Default::default());
        let assembly =
            vk::PipelineInputAssemblyStateCreateInfo::default().topology(vk::PrimitiveTopology::TRIANGLE_LIST);
        let (viewports, scissors) = ([vk::Viewport::default().width(1.0).height(1.0)], [AREA]);
        let viewport = vk::PipelineViewportStateCreateInfo::default().viewports(&viewports).scissors(&scissors);
        let raster = vk::PipelineRasterizationStateCreateInfo::default().rasterizer_discard_enable(self.discards);
        let raster = raster.line_width(1.0);
        let samples = vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(self.samples);
        let blends = vec![vk::PipelineColorBlendAttachmentState::default(); self.formats.colors.len()];
        let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&blends);
        let dynamic = vk::PipelineDynamicStateCreateInfo::default().dynamic_states(&self.dynamic);
        let formats = vk::PipelineRenderingCreateInfo::default()
            .color_attachment_formats(&self.formats.colors)
            .depth_attachment_format(self.formats.depth)
            .stencil_attachment_format(self.formats.stencil);
        let bare = vk::GraphicsPipelineCreateInfo::default().layout(layout).flags(self.flags);
        let whole = bare
            .vertex_input_state(&input)
            .input_assembly_state(&assembly)
            .viewport_state(&viewport)
            .rasterization_state(&raster)
            .multisample_state(&samples)
            .depth_stencil_state(&depth_stencil)
            .color_blend_state(&blend)
            .dynamic_state(&dynamic)
            .render_pass(self.pass)
            .subpass(self.subpass);
        let chain = self.chain.clone().with(formats);
        if !self.is_linked {
            return rig.graphics_pipeline(whole.stages(&stages[..2 - usize::from(self.always_discards())]), &chain);
        }
        let libraries = [
            (Subsets::VERTEX_INPUT_INTERFACE, &[][..]),
            (Subsets::PRE_RASTERIZATION_SHADERS, &stages[..1]),
            (Subsets::FRAGMENT_SHADER, &stages[1..]),
            (Subsets::FRAGMENT_OUTPUT_INTERFACE, &[]),
        ];
        let libraries = libraries.map(|(subset, stages)| {
            let info = whole.stages(stages).flags(self.flags | vk::PipelineCreateFlags::LIBRARY_KHR);
            let subset = vk::GraphicsPipelineLibraryCreateInfoEXT::default().flags(subset);
            rig.graphics_pipeline(info, &chain.clone().with(subset))
        });
        let link = vk::PipelineLibraryCreateInfoKHR::default().libraries(&libraries);
        rig.graphics_pipeline(bare.render_pass(self.pass).subpass(self.subpass), &Chain::new().with(link))
    }
}

impl Rig {
    /// The caller's pointers are valid wherever Vulkan does not ignore them.
    pub fn graphics_pipeline(&self, info: vk::GraphicsPipelineCreateInfo, chain: &Chain) -> vk::Pipeline {
        let info = vk::GraphicsPipelineCreateInfo { p_next: chain.head(), ..info };
        // SAFETY: see above.
        let made = unsafe { self.device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None) };
        self.own_pipeline(made.unwrap_or_else(|_| panic!("no pipeline: {:#?}", self.take_messages()))[0])
    }
}

#[derive(Clone, Debug, Default)]
pub struct Draw {
    pub pipeline: Graphics,
    pub attachments: Formats,
    pub samples: Samples,
    /// Whether an unused depth or stencil attachment has a null view, rather than a null pointer.
    pub has_null_views: bool,
    pub is_secondary: bool,
    /// These three are set if the pipeline has them as dynamic state.
    pub dynamic_samples: Samples,
    pub dynamic_discard: bool,
    /// A bit for each colour attachment.
    pub blends: u32,
}

impl Draw {
    /// With a pipeline that fits the attachments.
    pub fn to(colors: &[Format], depth: Format, stencil: Format, samples: Samples) -> Self {
        let attachments = Formats { colors: colors.to_vec(), depth, stencil };
        let pipeline = Graphics { formats: attachments.clone(), samples, ..Default::default() };
        Self { pipeline, attachments, samples, dynamic_samples: samples, ..Default::default() }
    }

    pub fn with(&self, edit: impl FnOnce(&mut Self)) -> Self {
        let mut changed = self.clone();
        edit(&mut changed);
        changed
    }

    pub fn is_dynamic(&self, state: DynamicState) -> bool {
        self.pipeline.dynamic.contains(&state)
    }
}

/// Records draws in command buffers that are never submitted. It makes each view and pipeline once.
pub struct DrawRecorder<'a> {
    pub rig: &'a Rig,
    primary: vk::CommandBuffer,
    secondary: vk::CommandBuffer,
    views: RefCell<HashMap<(Format, Samples, usize), vk::ImageView>>,
    pipelines: RefCell<HashMap<String, vk::Pipeline>>,
}

impl<'a> DrawRecorder<'a> {
    pub fn new(rig: &'a Rig) -> Self {
        let secondary = rig.recording_in(rig.command_pool(0), vk::CommandBufferLevel::SECONDARY);
        Self { rig, primary: rig.recording(), secondary, views: Default::default(), pipelines: Default::default() }
    }

    /// Colour attachments differ by their `index`, and depth and stencil have none.
    pub fn view(&self, format: Format, samples: Samples, index: Option<usize>) -> vk::ImageView {
        use vk::{ImageAspectFlags as Aspect, ImageUsageFlags as Usage};
        let (usage, aspect_mask) = match (format, index) {
            (Format::UNDEFINED, _) => return vk::ImageView::null(),
            (_, Some(_)) => (Usage::COLOR_ATTACHMENT, Aspect::COLOR),
            (Format::S8_UINT, None) => (Usage::DEPTH_STENCIL_ATTACHMENT, Aspect::STENCIL),
            (Format::D16_UNORM | Format::D32_SFLOAT, None) => (Usage::DEPTH_STENCIL_ATTACHMENT, Aspect::DEPTH),
            (_, None) => (Usage::DEPTH_STENCIL_ATTACHMENT, Aspect::DEPTH | Aspect::STENCIL),
        };
        *self.views.borrow_mut().entry((format, samples, index.unwrap_or(0))).or_insert_with(|| {
            let image = self.rig.bound_image(&image_info().format(format).samples(samples).usage(usage));
            let mut info = view_info_for(image, format);
            info.subresource_range.aspect_mask = aspect_mask;
            self.rig.view(&info)
        })
    }

    /// Records all that comes before the draw itself.
    pub fn prepare(&self, draw: &Draw) -> vk::CommandBuffer {
        let buffer = if draw.is_secondary { self.inherit(draw, Chain::new()) } else { self.restart() };
        if !draw.is_secondary {
            self.begin_rendering(buffer, draw);
        }
        self.bind(buffer, draw);
        buffer
    }

    /// The primary command buffer, empty.
    pub fn restart(&self) -> vk::CommandBuffer {
        // SAFETY: the buffer is never pending.
        unsafe { self.rig.device.reset_command_buffer(self.primary, Default::default()) }.unwrap();
        self.rig.begin(self.primary);
        self.primary
    }

    pub fn begin_rendering(&self, buffer: vk::CommandBuffer, draw: &Draw) {
        let attachment = |format, index| {
            let info = vk::RenderingAttachmentInfo::default().image_layout(vk::ImageLayout::GENERAL);
            info.image_view(self.view(format, draw.samples, index))
        };
        let Formats { colors, depth, stencil } = &draw.attachments;
        let colors = Vec::from_iter(colors.iter().enumerate().map(|(index, &format)| attachment(format, Some(index))));
        let [depth, stencil] = [depth, stencil].map(|&format| attachment(format, None));
        let mut info = vk::RenderingInfo::default().render_area(AREA).layer_count(1).color_attachments(&colors);
        if draw.has_null_views || depth.image_view != vk::ImageView::null() {
            info = info.depth_attachment(&depth);
        }
        if draw.has_null_views || stencil.image_view != vk::ImageView::null() {
            info = info.stencil_attachment(&stencil);
        }
        // SAFETY: the info points to locals.
        unsafe { self.rig.device.cmd_begin_rendering(buffer, &info) }
    }

    /// Begins the secondary command buffer, with `chain` in its inheritance info.
    pub fn inherit(&self, draw: &Draw, chain: Chain) -> vk::CommandBuffer {
        let rendering = vk::CommandBufferInheritanceRenderingInfo::default()
            .color_attachment_formats(&draw.attachments.colors)
            .depth_attachment_format(draw.attachments.depth)
            .stencil_attachment_format(draw.attachments.stencil)
            .rasterization_samples(draw.samples);
        let chain = chain.with(rendering);
        let inheritance = vk::CommandBufferInheritanceInfo { p_next: chain.head(), ..Default::default() };
        let info = vk::CommandBufferBeginInfo::default().flags(vk::CommandBufferUsageFlags::RENDER_PASS_CONTINUE);
        // SAFETY: the buffer is never pending, and the info points to locals.
        unsafe {
            self.rig.device.reset_command_buffer(self.secondary, Default::default()).unwrap();
            self.rig.device.begin_command_buffer(self.secondary, &info.inheritance_info(&inheritance)).unwrap();
        }
        self.secondary
    }

    /// Binds the pipeline, and sets its dynamic state.
    pub fn bind(&self, buffer: vk::CommandBuffer, draw: &Draw) {
        let (rig, mut pipelines) = (self.rig, self.pipelines.borrow_mut());
        let pipeline = *pipelines.entry(format!("{:?}", draw.pipeline)).or_insert_with(|| draw.pipeline.create(rig));
        // SAFETY: the buffer is recording, and the type is the command's.
        unsafe {
            rig.device.cmd_bind_pipeline(buffer, vk::PipelineBindPoint::GRAPHICS, pipeline);
            if draw.is_dynamic(DynamicState::RASTERIZER_DISCARD_ENABLE) {
                rig.device.cmd_set_rasterizer_discard_enable(buffer, draw.dynamic_discard);
            }
            if draw.is_dynamic(DynamicState::RASTERIZATION_SAMPLES_EXT) {
                let set = rig.command::<vk::PFN_vkCmdSetRasterizationSamplesEXT>("vkCmdSetRasterizationSamplesEXT");
                set(buffer, draw.dynamic_samples);
            }
        }
        if draw.is_dynamic(DynamicState::COLOR_BLEND_ENABLE_EXT) {
            let count = draw.attachments.colors.len().max(draw.pipeline.formats.colors.len());
            (0..count as u32).for_each(|index| self.set_blend(buffer, index, draw.blends >> index & 1 != 0));
        }
    }

    pub fn set_blend(&self, buffer: vk::CommandBuffer, index: u32, enable: bool) {
        // SAFETY: the buffer is recording, and the type is the command's.
        unsafe {
            let set = self.rig.command::<vk::PFN_vkCmdSetColorBlendEnableEXT>("vkCmdSetColorBlendEnableEXT");
            set(buffer, index, 1, &enable.into());
        }
    }

    pub fn draw(&self, buffer: vk::CommandBuffer) {
        // SAFETY: the buffer is recording.
        unsafe { self.rig.device.cmd_draw(buffer, 3, 1, 0, 0) }
    }
}
