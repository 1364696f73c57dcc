//! A device with work to submit, and the two questions: is an object still in use, or free to go?
//!
//! Every `unsafe` call here passes live handles and structs that point to locals.

use ash::prelude::VkResult;
use ash::vk;

use crate::support::{Backend, Builder, Message, Rig, color_range, image_info, view_info};

pub const VIEW_IN_USE: &str = "VUID-vkDestroyImageView-imageView-01026";
pub const IMAGE_IN_USE: &str = "VUID-vkDestroyImage-image-01000";
pub const GENERAL: vk::ImageLayout = vk::ImageLayout::GENERAL;
pub const FOREVER: u64 = u64::MAX;

/// A semaphore with its timeline value, or with 0.
pub type Level = (vk::Semaphore, u64);

#[derive(Clone, Copy)]
pub struct Target {
    pub image: vk::Image,
    pub view: vk::ImageView,
}

#[derive(Clone, Copy, Default)]
pub struct Work<'a> {
    pub queue: u32,
    pub waits: &'a [Level],
    pub buffers: &'a [vk::CommandBuffer],
    pub signals: &'a [Level],
    pub fence: vk::Fence,
}

pub struct Scene {
    rig: Rig,
    /// Work that waits for this is held until [`Scene::open_gate`].
    pub gate: Level,
}

impl std::ops::Deref for Scene {
    type Target = Rig;

    fn deref(&self) -> &Rig {
        &self.rig
    }
}

impl Drop for Scene {
    fn drop(&mut self) {
        if self.backend != Backend::Fake {
            self.open_gate();
            self.device_idle();
        }
    }
}

/// The fake has three queues; the real drivers have one.
pub fn on(backend: Backend) -> Builder {
    let builder = Rig::on(backend)
        .api(1, 3)
        .features(vk::PhysicalDeviceVulkan12Features::default().timeline_semaphore(true).imageless_framebuffer(true))
        .features(vk::PhysicalDeviceVulkan13Features::default().dynamic_rendering(true).synchronization2(true))
        .script(|script| script.queue_families = script.queue_families.repeat(3));
    if backend == Backend::Fake { builder.queues(&[0, 1, 2]) } else { builder }
}

pub fn everywhere() -> impl Iterator<Item = Scene> {
    Backend::ALL.into_iter().map(|backend| Scene::new(on(backend)))
}

pub fn real_drivers() -> impl Iterator<Item = Scene> {
    Backend::REAL.into_iter().map(|backend| Scene::new(on(backend)))
}

pub fn fake() -> Scene {
    Scene::new(on(Backend::Fake))
}

pub fn target_usage() -> vk::ImageUsageFlags {
    use vk::ImageUsageFlags as Usage;
    Usage::COLOR_ATTACHMENT | Usage::STORAGE | Usage::SAMPLED | Usage::TRANSFER_SRC | Usage::TRANSFER_DST
}

pub fn barrier(image: vk::Image) -> vk::ImageMemoryBarrier<'static> {
    vk::ImageMemoryBarrier::default().image(image).new_layout(GENERAL).subresource_range(color_range())
}

impl Scene {
    pub fn new(builder: Builder) -> Self {
        let mut scene = Self { rig: builder.build(), gate: Default::default() };
        scene.gate = (scene.timeline(0), 1);
        scene
    }

    /// Images in the general layout, which no pending work refers to. The test destroys them.
    pub fn targets<const N: usize>(&self) -> [Target; N] {
        let images = [(); N].map(|()| self.create_image(&image_info().usage(target_usage())).unwrap());
        images.iter().for_each(|&image| self.bind(image));
        self.run(self.recorded(|buffer| self.barriers(buffer, &images.map(barrier))));
        self.device_idle();
        images.map(|image| Target { image, view: self.create_view(&view_info(image)).unwrap() })
    }

    pub fn barriers(&self, buffer: vk::CommandBuffer, barriers: &[vk::ImageMemoryBarrier]) {
        let all = vk::PipelineStageFlags::ALL_COMMANDS;
        // SAFETY: see the module's comment.
        unsafe { self.device.cmd_pipeline_barrier(buffer, all, all, Default::default(), &[], &[], barriers) }
    }

    pub fn recorded(&self, commands: impl FnOnce(vk::CommandBuffer)) -> vk::CommandBuffer {
        self.recorded_for(0, commands)
    }

    pub fn recorded_for(&self, queue: u32, commands: impl FnOnce(vk::CommandBuffer)) -> vk::CommandBuffer {
        let buffer = self.recording_in(self.command_pool(queue), vk::CommandBufferLevel::PRIMARY);
        self.expect_silence(|| commands(buffer));
        self.end(buffer);
        buffer
    }

    pub fn render_to(&self, buffer: vk::CommandBuffer, target: Target) {
        self.begin_rendering(buffer, target.view);
        // SAFETY: see the module's comment.
        unsafe { self.device.cmd_end_rendering(buffer) }
    }

    /// Submits `work` with a new command buffer that renders to `target`.
    pub fn submit_use(&self, target: Target, work: Work) -> vk::CommandBuffer {
        let buffer = self.recorded_for(work.queue, |buffer| self.render_to(buffer, target));
        self.submit(Work { buffers: &[buffer], ..work });
        buffer
    }

    pub fn run(&self, buffer: vk::CommandBuffer) {
        self.submit(Work { buffers: &[buffer], ..Work::default() });
    }

    pub fn submit(&self, work: Work) {
        self.try_submit(work).unwrap();
    }

    pub fn try_submit(&self, work: Work) -> VkResult<()> {
        let (waits, wait_values): (Vec<_>, Vec<_>) = work.waits.iter().copied().unzip();
        let (signals, signal_values): (Vec<_>, Vec<_>) = work.signals.iter().copied().unzip();
        let stages = vec![vk::PipelineStageFlags::ALL_COMMANDS; waits.len()];
        let mut values = vk::TimelineSemaphoreSubmitInfo::default()
            .wait_semaphore_values(&wait_values)
            .signal_semaphore_values(&signal_values);
        let info = vk::SubmitInfo::default()
            .wait_semaphores(&waits)
            .wait_dst_stage_mask(&stages)
            .command_buffers(work.buffers)
            .signal_semaphores(&signals)
            .push_next(&mut values);
        // SAFETY: see the module's comment.
        unsafe { self.device.queue_submit(self.queue(work.queue), &[info], work.fence) }
    }

    /// Submits an empty batch after `waits`, and waits for it.
    pub fn outwait(&self, queue: u32, waits: &[Level]) {
        let fence = self.fence();
        self.submit(Work { queue, waits, fence, ..Work::default() });
        self.wait(fence);
    }

    /// Asserts that neither the view nor its image can be destroyed, and returns the view's message.
    #[track_caller]
    pub fn assert_in_use(&self, target: Target) -> Message {
        self.expect(&[IMAGE_IN_USE], || self.destroy_image(target.image));
        self.expect(&[VIEW_IN_USE], || self.destroy_view(target.view)).1.remove(0)
    }

    /// Destroys the view and the image, which must report nothing.
    #[track_caller]
    pub fn assert_free(&self, target: Target) {
        self.expect_silence(|| self.destroy_view(target.view));
        self.expect_silence(|| self.destroy_image(target.image));
    }

    /// Asserts that `buffer` keeps `target` in use from its submission until the queue is idle.
    #[track_caller]
    pub fn assert_refers(&self, buffer: vk::CommandBuffer, target: Target) {
        self.run(buffer);
        self.assert_in_use(target);
        self.queue_idle(0);
        self.assert_free(target);
    }
}

/// Fences and semaphores, which the rig destroys, and waiting for them.
impl Scene {
    pub fn fence(&self) -> vk::Fence {
        self.fence_from(&Default::default())
    }

    pub fn fence_from(&self, info: &vk::FenceCreateInfo) -> vk::Fence {
        // SAFETY: see the module's comment.
        let fence = unsafe { self.device.create_fence(info, None) }.unwrap();
        // SAFETY: this is its only destruction.
        self.defer(move |rig| unsafe { rig.device.destroy_fence(fence, None) });
        fence
    }

    pub fn semaphore_from(&self, info: &vk::SemaphoreCreateInfo) -> vk::Semaphore {
        // SAFETY: see the module's comment.
        let semaphore = unsafe { self.device.create_semaphore(info, None) }.unwrap();
        // SAFETY: this is its only destruction.
        self.defer(move |rig| unsafe { rig.device.destroy_semaphore(semaphore, None) });
        semaphore
    }

    pub fn binary(&self) -> Level {
        (self.semaphore_from(&Default::default()), 0)
    }

    pub fn timeline(&self, initial: u64) -> vk::Semaphore {
        let kind = vk::SemaphoreTypeCreateInfo::default().semaphore_type(vk::SemaphoreType::TIMELINE);
        self.semaphore_from(&vk::SemaphoreCreateInfo::default().push_next(&mut kind.initial_value(initial)))
    }

    pub fn wait(&self, fence: vk::Fence) {
        self.wait_for_fences(&[fence], true, FOREVER).unwrap();
    }

    pub fn wait_for_fences(&self, fences: &[vk::Fence], all: bool, timeout: u64) -> VkResult<()> {
        // SAFETY: see the module's comment.
        unsafe { self.device.wait_for_fences(fences, all, timeout) }
    }

    pub fn poll(&self, fence: vk::Fence) -> bool {
        // SAFETY: see the module's comment.
        unsafe { self.device.get_fence_status(fence) }.unwrap()
    }

    pub fn reset(&self, fence: vk::Fence) {
        // SAFETY: see the module's comment.
        unsafe { self.device.reset_fences(&[fence]) }.unwrap();
    }

    pub fn reach(&self, level: Level) {
        self.wait_for_levels(&[level], true, FOREVER).unwrap();
    }

    pub fn wait_for_levels(&self, levels: &[Level], all: bool, timeout: u64) -> VkResult<()> {
        let (semaphores, values): (Vec<_>, Vec<_>) = levels.iter().copied().unzip();
        let flags = if all { Default::default() } else { vk::SemaphoreWaitFlags::ANY };
        let info = vk::SemaphoreWaitInfo::default().flags(flags).semaphores(&semaphores).values(&values);
        // SAFETY: see the module's comment.
        unsafe { self.device.wait_semaphores(&info, timeout) }
    }

    pub fn value(&self, semaphore: vk::Semaphore) -> u64 {
        // SAFETY: see the module's comment.
        unsafe { self.device.get_semaphore_counter_value(semaphore) }.unwrap()
    }

    pub fn signal(&self, (semaphore, value): Level) {
        // SAFETY: see the module's comment.
        unsafe { self.device.signal_semaphore(&vk::SemaphoreSignalInfo::default().semaphore(semaphore).value(value)) }
            .unwrap();
    }

    pub fn open_gate(&self) {
        if self.value(self.gate.0) == 0 {
            self.signal(self.gate);
        }
    }

    pub fn queue_idle(&self, queue: u32) {
        // SAFETY: see the module's comment.
        unsafe { self.device.queue_wait_idle(self.queue(queue)) }.unwrap();
    }

    pub fn device_idle(&self) {
        // SAFETY: see the module's comment.
        unsafe { self.device.device_wait_idle() }.unwrap();
    }
}
