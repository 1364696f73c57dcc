//! A render pass of one subpass and a framebuffer for it, made in every way that can express them.

use ash::vk;

use super::views::*;
use crate::case::*;
use crate::help::uses::index_in;
use crate::help::{Edit, number};
use crate::support::{Chain, Message, Rig, unblocked};

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Color,
    Resolve,
    DepthStencil,
    DepthResolve,
    Input,
    Density,
    /// With texels of 16x16.
    Rate,
    Unused,
}

pub type Promise = vk::FramebufferAttachmentImageInfo<'static>;

#[derive(Clone)]
pub struct Attachment {
    role: Role,
    pub view: View,
    pub format: Format,
    pub samples: vk::SampleCountFlags,
    pub external_format: u64,
    pub promise: Promise,
    pub promised_formats: Vec<Format>,
}

#[derive(Clone)]
pub struct Pass {
    device: Case,
    attachments: Vec<Attachment>,
    size: [u32; 3],
    view_mask: u32,
    rendered_samples: Option<vk::SampleCountFlags>,
    asks_about_buffer: bool,
}

/// Vulkan 1.2 with imageless framebuffers and multiview, and the extension that has the aliases.
pub fn device() -> Case {
    let imageless = vk::PhysicalDeviceImagelessFramebufferFeatures::default().imageless_framebuffer(true);
    case().api(2).extensions(&["VK_KHR_create_renderpass2"]).features(imageless).with_multiview()
}

/// A framebuffer of 64x64x1 without attachments.
pub fn pass_on(device: Case) -> Pass {
    let (attachments, size) = (Vec::new(), [64, 64, 1]);
    Pass { device, attachments, size, view_mask: 0, rendered_samples: None, asks_about_buffer: false }
}

pub fn pass() -> Pass {
    pass_on(device())
}

/// The description.
impl Pass {
    /// Adds an attachment, described and promised as it is. A resolve attachment brings its source along.
    pub fn with(&self, role: Role, view: Case) -> Self {
        let base = match role {
            Role::Resolve => self.with(Role::Color, color().size(256, 256).array_of(4).four_samples()),
            Role::DepthResolve => self.with(Role::DepthStencil, depth_stencil().array_of(4).four_samples()),
            _ => self.clone(),
        };
        base.with_only(role, view)
    }

    pub fn with_only(&self, role: Role, view: Case) -> Self {
        let (image, info) = (view.create_info(), view.view_create_info());
        let (range, format) = (info.subresource_range, info.format);
        let all_layers = image.array_layers.max(image.extent.depth) - range.base_array_layer;
        let promise = Promise::default()
            .flags(image.flags)
            .usage(image.usage)
            .width(image.extent.width >> range.base_mip_level)
            .height(image.extent.height >> range.base_mip_level)
            .layer_count(range.layer_count.min(all_layers));
        let (samples, promised_formats) = (image.samples, vec![format]);
        let attachment =
            Attachment { role, view: view.into(), format, samples, external_format: 0, promise, promised_formats };
        self.edited(|pass| pass.attachments.push(attachment))
    }

    /// Edits the attachment that was added last.
    pub fn last(&self, edit: impl FnOnce(&mut Attachment)) -> Self {
        self.edited(|pass| edit(pass.attachments.last_mut().expect("there is an attachment")))
    }

    /// Passes another view than the one described.
    pub fn given(&self, view: impl Into<View>) -> Self {
        self.last(|attachment| attachment.view = view.into())
    }

    pub fn promising(&self, edit: impl FnOnce(Promise) -> Promise) -> Self {
        self.last(|attachment| attachment.promise = edit(attachment.promise))
    }

    /// Resolves the colour attachment into a view of external format 7.
    pub fn resolved_externally(&self) -> Self {
        let pass = self.with_only(Role::Resolve, external(7)).last(|attachment| attachment.external_format = 7);
        pass.edited(|pass| pass.asks_about_buffer = true)
    }

    pub fn size(&self, width: u32, height: u32, layers: u32) -> Self {
        self.edited(|pass| pass.size = [width, height, layers])
    }

    pub fn view_mask(&self, mask: u32) -> Self {
        self.edited(|pass| pass.view_mask = mask)
    }

    pub fn rendered_with(&self, samples: vk::SampleCountFlags) -> Self {
        self.edited(|pass| pass.rendered_samples = Some(samples))
    }
}

/// Fills in a subpass of either version, and binds its reference arrays to the first name.
macro_rules! subpass {
    ($references:ident, $subpass:ident = $Subpass:ident of $Reference:ident for $pass:expr) => {
        let $references = [Role::Input, Role::Color, Role::Resolve, Role::DepthStencil].map(|role| {
            let reference = |index| vk::$Reference::default().attachment(index).layout(vk::ImageLayout::GENERAL);
            $pass.index_of(role).map(reference)
        });
        let pointer = |index: usize| $references[index].as_ref().map_or(std::ptr::null(), std::ptr::from_ref);
        let count = |index: usize| u32::from($references[index].is_some());
        let $subpass = vk::$Subpass {
            input_attachment_count: count(0),
            p_input_attachments: if count(0) == 0 { junk() } else { pointer(0) },
            color_attachment_count: count(1),
            p_color_attachments: if count(1) == 0 { junk() } else { pointer(1) },
            p_resolve_attachments: pointer(2),
            p_depth_stencil_attachment: pointer(3),
            ..Default::default()
        };
    };
}

/// The objects.
impl Pass {
    fn index_of(&self, role: Role) -> Option<u32> {
        self.attachments.iter().position(|attachment| attachment.role == role).map(|index| index as u32)
    }

    /// The render pass from each command that can create it.
    pub fn render_passes(&self, rig: &Rig) -> Vec<vk::RenderPass> {
        let needs_pass2 = |a: &Attachment| matches!(a.role, Role::DepthResolve | Role::Rate) || a.external_format != 0;
        let mut chain = Chain::new();
        if let Some(attachment) = self.index_of(Role::Density) {
            let reference = vk::AttachmentReference { attachment, layout: vk::ImageLayout::GENERAL };
            chain.push(
                vk::RenderPassFragmentDensityMapCreateInfoEXT::default().fragment_density_map_attachment(reference),
            );
        }
        let mut passes =
            ["vkCreateRenderPass2", "vkCreateRenderPass2KHR"].map(|name| self.create_pass2(rig, name, &chain)).to_vec();
        if !self.attachments.iter().any(needs_pass2) && self.rendered_samples.is_none() {
            passes.push(self.create_pass(rig, chain));
        }
        for &pass in &passes {
            // SAFETY: this is the render pass's only destruction.
            rig.defer(move |rig| unsafe { rig.device.destroy_render_pass(pass, None) });
        }
        passes
    }

    fn create_pass(&self, rig: &Rig, mut chain: Chain) -> vk::RenderPass {
        let describe = |a: &Attachment| {
            vk::AttachmentDescription::default()
                .format(a.format)
                .samples(a.samples)
                .load_op(vk::AttachmentLoadOp::DONT_CARE)
                .stencil_load_op(vk::AttachmentLoadOp::DONT_CARE)
                .final_layout(vk::ImageLayout::GENERAL)
        };
        let attachments: Vec<_> = self.attachments.iter().map(describe).collect();
        subpass!(references, subpass = SubpassDescription of AttachmentReference for self);
        let (masks, subpasses) = ([self.view_mask], [subpass]);
        if self.view_mask != 0 {
            chain.push(vk::RenderPassMultiviewCreateInfo::default().view_masks(&masks));
        }
        let info = vk::RenderPassCreateInfo { p_next: chain.head(), ..Default::default() };
        // SAFETY: all that the create-info points to is local.
        unsafe { rig.device.create_render_pass(&info.attachments(&attachments).subpasses(&subpasses), None) }.unwrap()
    }

    fn create_pass2(&self, rig: &Rig, command: &str, chain: &Chain) -> vk::RenderPass {
        let external = |a: &Attachment| match a.external_format {
            0 => Chain::new(),
            format => Chain::new().with(vk::ExternalFormatANDROID::default().external_format(format)),
        };
        let externals: Vec<_> = self.attachments.iter().map(external).collect();
        let describe = |(a, chain): (&Attachment, &Chain)| {
            let description = vk::AttachmentDescription2 { p_next: chain.head(), ..Default::default() };
            let description =
                description.load_op(vk::AttachmentLoadOp::DONT_CARE).stencil_load_op(vk::AttachmentLoadOp::DONT_CARE);
            description.format(a.format).samples(a.samples).final_layout(vk::ImageLayout::GENERAL)
        };
        let attachments: Vec<_> = self.attachments.iter().zip(&externals).map(describe).collect();
        let [depth_resolve, rate] = [Role::DepthResolve, Role::Rate].map(|role| {
            self.index_of(role)
                .map(|index| vk::AttachmentReference2::default().attachment(index).layout(vk::ImageLayout::GENERAL))
        });
        let mut extras = Chain::new();
        if let Some(reference) = &depth_resolve {
            let mode = vk::ResolveModeFlags::SAMPLE_ZERO;
            let resolve =
                vk::SubpassDescriptionDepthStencilResolve::default().depth_stencil_resolve_attachment(reference);
            extras.push(resolve.depth_resolve_mode(mode).stencil_resolve_mode(mode));
        }
        if let Some(reference) = &rate {
            let rate = vk::FragmentShadingRateAttachmentInfoKHR::default().fragment_shading_rate_attachment(reference);
            extras.push(rate.shading_rate_attachment_texel_size(vk::Extent2D { width: 16, height: 16 }));
        }
        self.rendered_samples.into_iter().for_each(|samples| extras.push(to_single_sampled(samples)));
        subpass!(references, subpass = SubpassDescription2 of AttachmentReference2 for self);
        let subpasses = [vk::SubpassDescription2 { p_next: extras.head(), view_mask: self.view_mask, ..subpass }];
        let info = vk::RenderPassCreateInfo2 { p_next: chain.head(), ..Default::default() };
        let (info, mut pass) = (info.attachments(&attachments).subpasses(&subpasses), vk::RenderPass::null());
        // SAFETY: the type is the command's, and all that the create-info points to outlives the call.
        unsafe {
            rig.command::<vk::PFN_vkCreateRenderPass2>(command)(rig.device.handle(), &info, std::ptr::null(), &mut pass)
        }
        .result()
        .unwrap();
        pass
    }

    pub fn framebuffer_info(&self, pass: vk::RenderPass) -> vk::FramebufferCreateInfo<'static> {
        let [width, height, layers] = self.size;
        let attachment_count = self.attachments.len() as u32;
        vk::FramebufferCreateInfo { render_pass: pass, attachment_count, width, height, layers, ..Default::default() }
    }

    #[track_caller]
    pub fn imageless(&self, rig: &Rig, pass: vk::RenderPass, ids: &[&str]) -> Option<vk::Framebuffer> {
        self.with_imageless_info(pass, |info| judge_framebuffer(rig, info, ids))
    }

    fn with_imageless_info<R>(&self, pass: vk::RenderPass, action: impl FnOnce(&vk::FramebufferCreateInfo) -> R) -> R {
        let promises: Vec<_> = self.attachments.iter().map(|a| a.promise.view_formats(&a.promised_formats)).collect();
        let mut promises = vk::FramebufferAttachmentsCreateInfo::default().attachment_image_infos(&promises);
        let info = vk::FramebufferCreateInfo { p_attachments: junk(), ..self.framebuffer_info(pass) };
        action(&info.flags(vk::FramebufferCreateFlags::IMAGELESS).push_next(&mut promises))
    }

    /// The render passes, the attachments' handles, and what keeps those alive.
    fn set_up<'a>(&self, rig: &'a Rig) -> (Vec<vk::RenderPass>, Vec<vk::ImageView>, Views<'a>) {
        if self.asks_about_buffer {
            ask_about_buffer(rig);
        }
        // The views come last, since a real driver may give a later object the handle of a destroyed one.
        let (passes, mut views) = (self.render_passes(rig), Views::on(rig));
        let handles = self.attachments.iter().map(|attachment| views.handle(&attachment.view)).collect();
        (passes, handles, views)
    }

    /// What `action` reports on the fake driver.
    fn findings(&self, action: impl FnOnce(&Rig, vk::RenderPass, &[vk::ImageView])) -> (Vec<Message>, Made) {
        let rig = self.device.fake_rig();
        let (passes, handles, views) = self.set_up(&rig);
        (rig.capture(|| action(&rig, passes[0], &handles)).1, views.made)
    }

    pub fn creation_findings(&self) -> (Vec<Message>, Made) {
        self.findings(|rig, pass, views| _ = create_framebuffer(rig, &self.framebuffer_info(pass).attachments(views)))
    }

    fn promise_findings(&self) -> (Vec<Message>, Made) {
        self.findings(|rig, pass, _| _ = self.with_imageless_info(pass, |info| create_framebuffer(rig, info)))
    }

    pub fn begin_findings(&self) -> (Vec<Message>, Made) {
        self.findings(|rig, pass, views| {
            let framebuffer = unblocked(|| self.with_imageless_info(pass, |info| create_framebuffer(rig, info)));
            let mut views = vk::RenderPassAttachmentBeginInfo::default().attachments(views);
            let info = begin_info(pass, framebuffer.expect("the framebuffer is created")).push_next(&mut views);
            // SAFETY: the info points to locals, and the driver is the fake.
            unsafe { rig.device.cmd_begin_render_pass(rig.recording(), &info, vk::SubpassContents::INLINE) };
        })
    }

    fn each(&self, mut test: impl FnMut(&Rig, vk::RenderPass, &[vk::ImageView])) {
        for rig in self.device.rigs() {
            let (passes, handles, _views) = self.set_up(&rig);
            passes.into_iter().for_each(|pass| test(&rig, pass, &handles));
        }
    }
}

/// The verdict.
impl Pass {
    /// Creating the framebuffer with its views reports these, which are `VkFramebufferCreateInfo`'s.
    pub fn creation_reports(&self, ids: &[&str]) {
        self.each(|rig, pass, views| _ = judge_framebuffer(rig, &self.framebuffer_info(pass).attachments(views), ids));
        self.follow_help(Self::creation_findings);
    }

    /// The same for creating it imageless.
    pub fn promise_reports(&self, ids: &[&str]) {
        self.each(|rig, pass, _| _ = self.imageless(rig, pass, ids));
        self.follow_help(Self::promise_findings);
    }

    /// Beginning with an imageless framebuffer reports these, by default `VkRenderPassBeginInfo`'s.
    pub fn begin_reports(&self, ids: &[&str]) {
        self.each(|rig, pass, views| {
            let framebuffer = self.imageless(rig, pass, &[]).expect("the framebuffer is created");
            judge_begin(rig, pass, framebuffer, vk::RenderPassAttachmentBeginInfo::default().attachments(views), ids);
        });
        self.follow_help(Self::begin_findings);
    }

    pub fn reports(&self, at_creation: &str, at_begin: &str) {
        self.creation_reports(&[at_creation]);
        self.begin_reports(&[at_begin]);
    }

    pub fn is_valid(&self) {
        self.creation_reports(&[]);
        self.begin_reports(&[]);
    }
}

impl Attachments for Pass {
    fn device(&mut self) -> &mut Case {
        &mut self.device
    }

    fn views(&mut self) -> Vec<&mut View> {
        self.attachments.iter_mut().map(|attachment| &mut attachment.view).collect()
    }

    fn apply_to_call(&mut self, edit: &Edit, finding: &Message) -> Option<()> {
        let index = index_in(&finding.text, "pAttachments").or(index_in(&finding.text, "pAttachmentImageInfos"))?;
        let Attachment { promise, format, samples, external_format, .. } = &mut self.attachments[index];
        // An imageless framebuffer is created with promises in place of views.
        let promised = !finding.objects.iter().any(|object| object.kind == vk::ObjectType::IMAGE_VIEW);
        match edit {
            Edit::Set { member, value } => {
                let value = number(value)? as u32;
                match member.replace("the view's", if promised { "the promised" } else { "the view's" }).as_str() {
                    "width" => self.size[0] = value,
                    "height" => self.size[1] = value,
                    "layers" => self.size[2] = value,
                    "rasterizationSamples" => self.rendered_samples = Some(vk::SampleCountFlags::from_raw(value)),
                    "VkAttachmentDescription::format" => *format = Format::from_raw(value as i32),
                    "VkAttachmentDescription::samples" => *samples = vk::SampleCountFlags::from_raw(value),
                    "VkExternalFormatANDROID::externalFormat" => *external_format = value.into(),
                    "the promised flags" => promise.flags = Create::from_raw(value),
                    // The chain's usage would replace the member.
                    "the promised usage" => {
                        *promise = Promise { p_next: std::ptr::null(), ..promise.usage(Usage::from_raw(value)) }
                    }
                    "the promised width" => promise.width = value,
                    "the promised height" => promise.height = value,
                    "the promised layerCount" | "the promised layers" => promise.layer_count = value,
                    _ => return None,
                }
            }
            _ => return None,
        }
        Some(())
    }
}

fn create_framebuffer(rig: &Rig, info: &vk::FramebufferCreateInfo) -> Option<vk::Framebuffer> {
    // SAFETY: the caller's pointers are valid or ignored, and a mistake is kept from the driver.
    let framebuffer = unsafe { rig.device.create_framebuffer(info, None) }.ok();
    // SAFETY: this is the framebuffer's only destruction.
    framebuffer.inspect(|&made| rig.defer(move |rig| unsafe { rig.device.destroy_framebuffer(made, None) }))
}

#[track_caller]
pub fn judge_framebuffer(rig: &Rig, info: &vk::FramebufferCreateInfo, ids: &[&str]) -> Option<vk::Framebuffer> {
    let create = || create_framebuffer(rig, info);
    let (framebuffer, _) = judge_under(rig, ["vkCreateFramebuffer", "VkFramebufferCreateInfo"], ids, create);
    assert_eq!(framebuffer.is_some(), ids.is_empty());
    framebuffer
}

fn begin_info<'a>(pass: vk::RenderPass, framebuffer: vk::Framebuffer) -> vk::RenderPassBeginInfo<'a> {
    let area = vk::Extent2D { width: 1, height: 1 }.into();
    vk::RenderPassBeginInfo::default().render_pass(pass).framebuffer(framebuffer).render_area(area)
}

/// Begins the render pass by each of the three commands.
#[track_caller]
pub fn judge_begin(
    rig: &Rig,
    pass: vk::RenderPass,
    framebuffer: vk::Framebuffer,
    mut views: vk::RenderPassAttachmentBeginInfo,
    ids: &[&str],
) {
    let (info, buffer) = (begin_info(pass, framebuffer).push_next(&mut views), rig.recording());
    for command in ["vkCmdBeginRenderPass", "vkCmdBeginRenderPass2", "vkCmdBeginRenderPass2KHR"] {
        // SAFETY: the type is the command's, the info points to locals, and a mistake is kept from the driver.
        judge_under(rig, [command, "VkRenderPassBeginInfo"], ids, || unsafe {
            match command {
                "vkCmdBeginRenderPass" => rig.device.cmd_begin_render_pass(buffer, &info, vk::SubpassContents::INLINE),
                _ => rig.command::<vk::PFN_vkCmdBeginRenderPass2>(command)(buffer, &info, &Default::default()),
            }
        });
        if ids.is_empty() {
            // SAFETY: the render pass has begun.
            unsafe { rig.device.cmd_end_render_pass(buffer) };
        }
    }
}
