//! A command buffer to record passes in, and a way to ask which layout the layer takes an image to be in.
//!
//! Every `unsafe` call here passes live handles and structs that point to locals.

use ash::vk;
pub use ash::vk::ImageLayout as L;

pub use crate::attachment::views::*;
pub use crate::case::*;
pub use crate::support::passes::{Description, PassInfo, PassVersion, Reference, Used};
use crate::support::{AREA, Message, Rig};

pub const RGBA: Format = Format::R8G8B8A8_UNORM;
pub const BOTH: Format = Format::D32_SFLOAT_S8_UINT;
pub const VERSIONS: [PassVersion; 2] = [PassVersion::One, PassVersion::Two];
pub const LOCAL_READ: L = L::RENDERING_LOCAL_READ_KHR;
pub const FEEDBACK_LOOP: L = L::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT;
const READ_AND_COPIED: Usage = Usage::from_raw(
    Usage::SAMPLED.as_raw()
        | Usage::INPUT_ATTACHMENT.as_raw()
        | Usage::TRANSFER_SRC.as_raw()
        | Usage::TRANSFER_DST.as_raw(),
);

/// Vulkan 1.3 with all that passes need, but without `synchronization2`.
pub fn device() -> Case {
    let separate =
        vk::PhysicalDeviceSeparateDepthStencilLayoutsFeatures::default().separate_depth_stencil_layouts(true);
    let imageless = vk::PhysicalDeviceImagelessFramebufferFeatures::default().imageless_framebuffer(true);
    crate::rendering::scene::device().features(separate).features(imageless)
}

impl Case {
    pub fn with_synchronization2(&self) -> Self {
        self.features(vk::PhysicalDeviceSynchronization2Features::default().synchronization2(true))
    }

    pub fn with_layouts_for_reading_attachments(&self) -> Self {
        let feedback = vk::PhysicalDeviceAttachmentFeedbackLoopLayoutFeaturesEXT::default();
        let local_read = vk::PhysicalDeviceDynamicRenderingLocalReadFeaturesKHR::default();
        self.recent_only()
            .extensions(&["VK_EXT_attachment_feedback_loop_layout", "VK_KHR_dynamic_rendering_local_read"])
            .features(feedback.attachment_feedback_loop_layout(true))
            .features(local_read.dynamic_rendering_local_read(true))
    }
}

/// With the usage for every ordinary layout, like [`any_depth_stencil`].
pub fn any_color() -> Case {
    color().usage(COLOR | READ_AND_COPIED)
}

pub fn any_depth_stencil() -> Case {
    depth_stencil().usage(DEPTH_STENCIL | READ_AND_COPIED)
}

/// One subpass that renders to one colour attachment.
pub fn color_pass(initial: L, last: L) -> PassInfo {
    PassInfo::new(&[Description::new(RGBA, initial, last)], &[&[Used::Color.of(0, L::COLOR_ATTACHMENT_OPTIMAL)]])
}

pub fn depth_pass(initial: L, last: L) -> PassInfo {
    let reference = Used::DepthStencil.of(0, L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL);
    PassInfo::new(&[Description::new(BOTH, initial, last)], &[&[reference]])
}

/// A view, and a range of its image: at first all of it.
#[derive(Clone, Copy)]
pub struct Target {
    pub image: vk::Image,
    pub view: vk::ImageView,
    pub range: vk::ImageSubresourceRange,
}

impl Target {
    pub fn layers(self, base: u32, count: u32) -> Self {
        Self { range: self.range.base_array_layer(base).layer_count(count), ..self }
    }

    pub fn mip(self, mip: u32) -> Self {
        Self { range: self.range.base_mip_level(mip).level_count(1), ..self }
    }

    pub fn aspect(self, aspect: Aspect) -> Self {
        Self { range: self.range.aspect_mask(aspect), ..self }
    }
}

pub struct Scene {
    pub rig: Rig,
    pub buffer: vk::CommandBuffer,
    pub version: PassVersion,
}

/// Runs `test` on each of the device's drivers with each version of the commands. It may report only what it expects.
pub fn on(device: &Case, test: impl Fn(&Scene)) {
    for rig in device.rigs() {
        let mut scene = Scene::new(rig, PassVersion::One);
        for version in VERSIONS {
            (scene.buffer, scene.version) = (scene.rig.recording(), version);
            test(&scene);
            scene.rig.judge(&[], &scene.rig.take_messages()).unwrap();
        }
    }
}

impl Scene {
    pub fn new(rig: Rig, version: PassVersion) -> Self {
        Self { buffer: rig.recording(), rig, version }
    }

    pub fn target(&self, case: &Case) -> Target {
        self.view_of(self.rig.bound_image(&case.create_info()), case)
    }

    pub fn view_of(&self, image: vk::Image, case: &Case) -> Target {
        let info = case.view_create_info().image(image);
        let aspects =
            if info.format == BOTH { Aspect::DEPTH | Aspect::STENCIL } else { info.subresource_range.aspect_mask };
        let range = vk::ImageSubresourceRange::default().aspect_mask(aspects);
        Target { image, view: self.rig.view(&info), range: range.level_count(REMAINING).layer_count(REMAINING) }
    }

    pub fn target_in(&self, case: &Case, layout: L) -> Target {
        let target = self.target(case);
        self.barrier(target, L::UNDEFINED, layout);
        target
    }

    pub fn barrier(&self, target: Target, old: L, new: L) {
        self.barrier_in(self.buffer, target, old, new);
    }

    pub fn barrier_in(&self, buffer: vk::CommandBuffer, target: Target, old: L, new: L) {
        let barrier = vk::ImageMemoryBarrier::default().image(target.image).subresource_range(target.range);
        let (stage, by_region) = (vk::PipelineStageFlags::FRAGMENT_SHADER, vk::DependencyFlags::BY_REGION);
        let barriers = [barrier.old_layout(old).new_layout(new)];
        // SAFETY: see the module's comment.
        unsafe { self.rig.device.cmd_pipeline_barrier(buffer, stage, stage, by_region, &[], &[], &barriers) }
    }

    /// The message for a barrier with a wrong `oldLayout`, which is blocked and so changes nothing.
    #[track_caller]
    pub fn assert_in(&self, target: Target, layout: L) -> Message {
        let wrong = || self.barrier(target, L::PREINITIALIZED, L::TRANSFER_DST_OPTIMAL);
        let message = self.rig.expect(&["VUID-VkImageMemoryBarrier-oldLayout-01197"], wrong).1.remove(0);
        let name = format!(" in VK_IMAGE_LAYOUT_{layout:?}");
        assert!(message.text.lines().next().unwrap().ends_with(&name), "not{name}:\n{}", message.text);
        message
    }

    /// It is in the general layout afterwards.
    #[track_caller]
    pub fn assert_unknown(&self, target: Target) {
        self.rig.expect_silence(|| self.barrier(target, L::PREINITIALIZED, L::GENERAL));
    }

    pub fn pass(&self, info: &PassInfo) -> vk::RenderPass {
        let version = if info.versions().contains(&self.version) { self.version } else { PassVersion::Two };
        let pass = info.create(&self.rig, version).unwrap_or_else(|_| panic!("{:#?}", self.rig.take_messages()));
        // SAFETY: this is its only destruction.
        self.rig.defer(move |rig| unsafe { rig.device.destroy_render_pass(pass, None) });
        pass
    }

    pub fn framebuffer_from(
        &self,
        pass: vk::RenderPass,
        info: vk::FramebufferCreateInfo,
    ) -> vk::RenderPassBeginInfo<'static> {
        // SAFETY: see the module's comment.
        let framebuffer =
            unsafe { self.rig.device.create_framebuffer(&info.render_pass(pass).width(64).height(64), None) };
        let framebuffer = framebuffer.unwrap_or_else(|_| panic!("{:#?}", self.rig.take_messages()));
        // SAFETY: this is its only destruction.
        self.rig.defer(move |rig| unsafe { rig.device.destroy_framebuffer(framebuffer, None) });
        vk::RenderPassBeginInfo::default().render_pass(pass).framebuffer(framebuffer).render_area(AREA)
    }

    pub fn framebuffer(
        &self,
        pass: vk::RenderPass,
        targets: &[Target],
        layers: u32,
    ) -> vk::RenderPassBeginInfo<'static> {
        let views = Vec::from_iter(targets.iter().map(|target| target.view));
        self.framebuffer_from(pass, vk::FramebufferCreateInfo::default().attachments(&views).layers(layers))
    }

    pub fn begin_with(&self, info: &vk::RenderPassBeginInfo) {
        self.version.begin(&self.rig, self.buffer, info, vk::SubpassContents::INLINE);
    }

    pub fn begin(&self, info: &PassInfo, targets: &[Target]) {
        self.begin_with(&self.framebuffer(self.pass(info), targets, 1));
    }

    pub fn next(&self) {
        self.version.next(&self.rig, self.buffer);
    }

    pub fn end(&self) {
        self.version.end(&self.rig, self.buffer);
    }

    /// Records the whole pass, which must report nothing.
    #[track_caller]
    pub fn run(&self, info: &PassInfo, targets: &[Target]) {
        self.rig.expect_silence(|| self.begin(info, targets));
        info.subpasses.iter().skip(1).for_each(|_| self.next());
        self.end();
    }

    /// The VUID of the begin command in use, from the ends of the two versions' ids.
    pub fn begin_id(&self, [one, two]: [&str; 2]) -> String {
        match self.version {
            PassVersion::One => format!("VUID-vkCmdBeginRenderPass-{one}"),
            PassVersion::Two => format!("VUID-vkCmdBeginRenderPass2-{two}"),
        }
    }

    pub fn begin_rendering(&self, info: vk::RenderingInfo) {
        // SAFETY: see the module's comment.
        unsafe {
            self.rig
                .device
                .cmd_begin_rendering(self.buffer, &info.render_area(AREA).layer_count(info.layer_count.max(1)))
        }
    }

    pub fn end_rendering(&self) {
        // SAFETY: see the module's comment.
        unsafe { self.rig.device.cmd_end_rendering(self.buffer) }
    }

    /// Ends the command buffer, submits it and waits.
    pub fn submit(&self) {
        self.rig.end(self.buffer);
        self.submit_all(&[self.buffer]);
    }

    pub fn submit_all(&self, buffers: &[vk::CommandBuffer]) {
        // SAFETY: see the module's comment.
        unsafe {
            let batch = vk::SubmitInfo::default().command_buffers(buffers);
            _ = self.rig.device.queue_submit(self.rig.queue(0), &[batch], vk::Fence::null());
            self.rig.device.device_wait_idle().unwrap();
        }
    }
}

pub fn rendered(target: Target, layout: L) -> vk::RenderingAttachmentInfo<'static> {
    vk::RenderingAttachmentInfo::default().image_view(target.view).image_layout(layout)
}
