//! A render pass as plain values, which either version of the commands can create and begin.

use ash::prelude::VkResult;
use ash::vk::{self, ImageLayout as Layout};

use super::{Chain, Rig};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum PassVersion {
    One,
    Two,
}

#[derive(Clone, Copy, Debug)]
pub struct Description {
    pub format: vk::Format,
    pub samples: vk::SampleCountFlags,
    /// `loadOp` and `stencilLoadOp`.
    pub load: [vk::AttachmentLoadOp; 2],
    /// The initial and the final one.
    pub layouts: [Layout; 2],
    pub stencil: Option<[Layout; 2]>,
}

impl Description {
    pub fn new(format: vk::Format, initial: Layout, last: Layout) -> Self {
        let (samples, load) = (vk::SampleCountFlags::TYPE_1, [vk::AttachmentLoadOp::DONT_CARE; 2]);
        Self { format, samples, load, layouts: [initial, last], stencil: None }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Used {
    Input,
    Color,
    Resolve,
    DepthStencil,
    DepthResolve,
    /// With texels of 16x16.
    Rate,
    /// Of the whole pass, in whichever subpass it is listed.
    Density,
}

#[derive(Clone, Copy, Debug)]
pub struct Reference {
    pub used: Used,
    pub attachment: u32,
    pub layout: Layout,
    pub stencil: Option<Layout>,
    /// Those of an input attachment.
    pub aspects: vk::ImageAspectFlags,
}

impl Used {
    pub fn of(self, attachment: u32, layout: Layout) -> Reference {
        Reference { used: self, attachment, layout, stencil: None, aspects: vk::ImageAspectFlags::COLOR }
    }
}

#[derive(Clone, Debug, Default)]
pub struct PassInfo {
    pub attachments: Vec<Description>,
    pub subpasses: Vec<Vec<Reference>>,
    /// One for each subpass, or none.
    pub view_masks: Vec<u32>,
    /// Subpass 0 depends on itself, as barriers inside it need.
    pub has_self_dependency: bool,
}

/// Binds the subpasses of either version, and the arrays that they point to.
macro_rules! subpasses {
    ($arrays:ident, $subpasses:ident = $Subpass:ident of $pass:expr, $convert:expr) => {
        let arrays_of = |references: &Vec<Reference>| {
            [Used::Input, Used::Color, Used::Resolve, Used::DepthStencil, Used::DepthResolve, Used::Rate]
                .map(|used| Vec::from_iter(references.iter().filter(|one| one.used == used).map($convert)))
        };
        let $arrays = Vec::from_iter($pass.subpasses.iter().map(arrays_of));
        let $subpasses = Vec::from_iter($arrays.iter().map(|[inputs, colors, resolves, depth, ..]| vk::$Subpass {
            p_resolve_attachments: if resolves.is_empty() { std::ptr::null() } else { resolves.as_ptr() },
            p_depth_stencil_attachment: depth.first().map_or(std::ptr::null(), std::ptr::from_ref),
            ..vk::$Subpass::default().input_attachments(inputs).color_attachments(colors)
        }));
    };
}

macro_rules! description {
    ($Description:ident of $given:expr) => {
        vk::$Description::default()
            .format($given.format)
            .samples($given.samples)
            .load_op($given.load[0])
            .stencil_load_op($given.load[1])
            .initial_layout($given.layouts[0])
            .final_layout($given.layouts[1])
    };
}

macro_rules! self_dependencies {
    ($Dependency:ident of $pass:expr) => {
        Vec::from_iter($pass.has_self_dependency.then(|| {
            let stages = vk::PipelineStageFlags::FRAGMENT_SHADER;
            let dependency = vk::$Dependency::default().src_stage_mask(stages).dst_stage_mask(stages);
            dependency.dependency_flags(vk::DependencyFlags::BY_REGION)
        }))
    };
}

impl PassInfo {
    pub fn new(attachments: &[Description], subpasses: &[&[Reference]]) -> Self {
        let subpasses = subpasses.iter().map(|references| references.to_vec()).collect();
        Self { attachments: attachments.to_vec(), subpasses, ..Self::default() }
    }

    /// Those that can express it.
    pub fn versions(&self) -> &'static [PassVersion] {
        let is_new = |one: &Reference| one.stencil.is_some() || matches!(one.used, Used::DepthResolve | Used::Rate);
        let needs_two =
            self.attachments.iter().any(|one| one.stencil.is_some()) || self.subpasses.iter().flatten().any(is_new);
        if needs_two { &[PassVersion::Two] } else { &[PassVersion::One, PassVersion::Two] }
    }

    /// The caller destroys it.
    pub fn create(&self, rig: &Rig, version: PassVersion) -> VkResult<vk::RenderPass> {
        let mut chain = Chain::new();
        for one in self.subpasses.iter().flatten().filter(|one| one.used == Used::Density) {
            let map = vk::AttachmentReference { attachment: one.attachment, layout: one.layout };
            chain.push(vk::RenderPassFragmentDensityMapCreateInfoEXT::default().fragment_density_map_attachment(map));
        }
        if version == PassVersion::One { self.create1(rig, chain) } else { self.create2(rig, &chain) }
    }

    fn create1(&self, rig: &Rig, mut chain: Chain) -> VkResult<vk::RenderPass> {
        let attachments = Vec::from_iter(self.attachments.iter().map(|one| description!(AttachmentDescription of one)));
        let convert = |one: &Reference| vk::AttachmentReference { attachment: one.attachment, layout: one.layout };
        subpasses!(arrays, subpasses = SubpassDescription of self, convert);
        if !self.view_masks.is_empty() {
            chain.push(vk::RenderPassMultiviewCreateInfo::default().view_masks(&self.view_masks));
        }
        let dependencies = self_dependencies!(SubpassDependency of self);
        let info = vk::RenderPassCreateInfo { p_next: chain.head(), ..Default::default() };
        let info = info.attachments(&attachments).subpasses(&subpasses).dependencies(&dependencies);
        // SAFETY: all that the create-info points to outlives the call.
        unsafe { rig.device.create_render_pass(&info, None) }
    }

    fn create2(&self, rig: &Rig, chain: &Chain) -> VkResult<vk::RenderPass> {
        let chains = std::cell::RefCell::new(Vec::new());
        let kept = |chain: Chain| {
            let head = chain.head();
            chains.borrow_mut().push(chain);
            head
        };
        let attachments = Vec::from_iter(self.attachments.iter().map(|one| {
            let stencil = one.stencil.map(|[initial, last]| {
                let layouts = vk::AttachmentDescriptionStencilLayout::default();
                layouts.stencil_initial_layout(initial).stencil_final_layout(last)
            });
            let p_next = kept(stencil.into_iter().fold(Chain::new(), Chain::with));
            vk::AttachmentDescription2 { p_next, ..description!(AttachmentDescription2 of one) }
        }));
        let convert = |one: &Reference| {
            let stencil =
                one.stencil.map(|layout| vk::AttachmentReferenceStencilLayout::default().stencil_layout(layout));
            let p_next = kept(stencil.into_iter().fold(Chain::new(), Chain::with));
            let reference = vk::AttachmentReference2 { p_next, ..Default::default() };
            reference.attachment(one.attachment).layout(one.layout).aspect_mask(one.aspects)
        };
        subpasses!(arrays, plain = SubpassDescription2 of self, convert);
        let subpasses = Vec::from_iter(plain.iter().zip(&arrays).enumerate().map(|(number, (subpass, arrays))| {
            let ([.., depth_resolve, rate], mut extras) = (arrays, Chain::new());
            for reference in depth_resolve {
                let (resolve, mode) =
                    (vk::SubpassDescriptionDepthStencilResolve::default(), vk::ResolveModeFlags::SAMPLE_ZERO);
                extras.push(
                    resolve
                        .depth_stencil_resolve_attachment(reference)
                        .depth_resolve_mode(mode)
                        .stencil_resolve_mode(mode),
                );
            }
            for reference in rate {
                let rate =
                    vk::FragmentShadingRateAttachmentInfoKHR::default().fragment_shading_rate_attachment(reference);
                extras.push(rate.shading_rate_attachment_texel_size(vk::Extent2D { width: 16, height: 16 }));
            }
            let view_mask = self.view_masks.get(number).copied().unwrap_or(0);
            vk::SubpassDescription2 { p_next: kept(extras), view_mask, ..*subpass }
        }));
        let dependencies = self_dependencies!(SubpassDependency2 of self);
        let info = vk::RenderPassCreateInfo2 { p_next: chain.head(), ..Default::default() };
        let info = info.attachments(&attachments).subpasses(&subpasses).dependencies(&dependencies);
        // SAFETY: all that the create-info points to outlives the call.
        unsafe { rig.device.create_render_pass2(&info, None) }
    }
}

/// The caller passes live handles, and relies on the blocking messenger to keep other mistakes from a real driver.
impl PassVersion {
    pub fn begin(
        self,
        rig: &Rig,
        buffer: vk::CommandBuffer,
        info: &vk::RenderPassBeginInfo,
        contents: vk::SubpassContents,
    ) {
        // SAFETY: see above.
        unsafe {
            match self {
                Self::One => rig.device.cmd_begin_render_pass(buffer, info, contents),
                Self::Two => {
                    rig.device.cmd_begin_render_pass2(buffer, info, &vk::SubpassBeginInfo::default().contents(contents))
                }
            }
        }
    }

    pub fn next(self, rig: &Rig, buffer: vk::CommandBuffer) {
        // SAFETY: see above.
        unsafe {
            match self {
                Self::One => rig.device.cmd_next_subpass(buffer, vk::SubpassContents::INLINE),
                Self::Two => rig.device.cmd_next_subpass2(buffer, &Default::default(), &Default::default()),
            }
        }
    }

    pub fn end(self, rig: &Rig, buffer: vk::CommandBuffer) {
        // SAFETY: see above.
        unsafe {
            match self {
                Self::One => rig.device.cmd_end_render_pass(buffer),
                Self::Two => rig.device.cmd_end_render_pass2(buffer, &Default::default()),
            }
        }
    }
}
