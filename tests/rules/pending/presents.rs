//! Work that a present waited for.

use std::ffi::c_void;

use ash::khr;
use ash::prelude::VkResult;
use ash::vk::{self, Handle};

use super::scene::*;
use crate::support::{Backend, Chain, RawStruct};

const MAINTENANCE: &str = "VK_EXT_swapchain_maintenance1";

struct Window {
    scene: Scene,
    swapchain: vk::SwapchainKHR,
    images: Vec<vk::Image>,
}

impl Window {
    fn on(backend: Backend) -> Self {
        let builder = on(backend)
            .swapchains()
            .instance_extensions(&["VK_KHR_get_surface_capabilities2", "VK_EXT_surface_maintenance1"])
            .extensions(&[MAINTENANCE])
            .features(vk::PhysicalDeviceSwapchainMaintenance1FeaturesEXT::default().swapchain_maintenance1(true));
        let waits = ["VK_KHR_present_id", "VK_KHR_present_wait", "VK_KHR_present_id2", "VK_KHR_present_wait2"];
        let timings = ["VK_GOOGLE_display_timing", "VK_EXT_present_timing"];
        let scene = Scene::new(if backend == Backend::Fake {
            builder.extensions(&waits).extensions(&timings)
        } else {
            builder
        });
        let (swapchain, images) = scene.swapchain(&scene.swapchain_info());
        Self { scene, swapchain, images }
    }

    /// Lavapipe has no headless surfaces.
    fn all() -> impl Iterator<Item = Self> {
        [Backend::SwiftShader, Backend::Fake].into_iter().map(Self::on)
    }

    fn acquire_with(&self, semaphore: vk::Semaphore, fence: vk::Fence) -> u32 {
        let commands = self.scene.swapchain_commands();
        // SAFETY: the swapchain is alive, and has an image to spare.
        unsafe { commands.acquire_next_image(self.swapchain, FOREVER, semaphore, fence) }.unwrap().0
    }

    fn acquire(&self) -> u32 {
        let fence = self.scene.fence();
        let index = self.acquire_with(vk::Semaphore::null(), fence);
        self.scene.wait(fence);
        index
    }

    /// Submits work on `target` that readies the image at `index`, and gives the semaphore to present with.
    fn draw(&self, queue: u32, index: u32, target: Target) -> Level {
        let (scene, drawn) = (&self.scene, self.scene.binary());
        let ready = barrier(self.images[index as usize]).new_layout(vk::ImageLayout::PRESENT_SRC_KHR);
        let buffer = scene.recorded_for(queue, |buffer| {
            scene.render_to(buffer, target);
            scene.barriers(buffer, &[ready]);
        });
        scene.submit(Work { queue, buffers: &[buffer], signals: &[drawn], ..Work::default() });
        drawn
    }

    fn present(&self, queue: u32, index: u32, wait: Level, chain: &Chain) -> VkResult<bool> {
        let (waits, swapchains, indices) = ([wait.0], [self.swapchain], [index]);
        let mut info =
            vk::PresentInfoKHR::default().wait_semaphores(&waits).swapchains(&swapchains).image_indices(&indices);
        info.p_next = chain.head();
        // SAFETY: the info points to locals and to the caller's chain.
        unsafe { self.scene.swapchain_commands().queue_present(self.scene.queue(queue), &info) }
    }

    /// The fake presents from another queue than it draws on, so that only the semaphore links the two.
    fn frame(&self, index: u32, target: Target, chain: &Chain) {
        let queue = u32::from(self.scene.backend == Backend::Fake);
        self.present(queue, index, self.draw(0, index, target), chain).unwrap();
    }

    fn wait_for_present(&self, id: u64) -> VkResult<()> {
        let commands = khr::present_wait::Device::new(&self.scene.instance, &self.scene.device);
        // SAFETY: the swapchain is alive.
        unsafe { commands.wait_for_present(self.swapchain, id, FOREVER) }
    }
}

#[test]
fn acquiring_an_image_again_ends_its_last_frame_once_that_is_waited_for() {
    for (window, by_fence) in [true, false].into_iter().flat_map(|way| Window::all().map(move |window| (window, way))) {
        let scene = &window.scene;
        let [first, second] = scene.targets();
        let indices = [window.acquire(), window.acquire()];
        window.frame(indices[0], first, &Chain::new());
        let (fence, acquired) = (scene.fence(), scene.binary());
        let (semaphore, signalled) =
            if by_fence { (Default::default(), fence) } else { (acquired.0, Default::default()) };
        assert_eq!(window.acquire_with(semaphore, signalled), indices[0]);
        if !by_fence {
            let queue = if scene.backend == Backend::Fake { 2 } else { 0 };
            scene.submit(Work { queue, waits: &[acquired], fence, ..Work::default() });
        }
        window.frame(indices[1], second, &Chain::new());
        scene.assert_in_use(first);
        scene.wait(fence);
        scene.assert_free(first);
        scene.assert_in_use(second);
    }
}

#[test]
fn acquiring_another_image_ends_nothing() {
    let window = Window::on(Backend::Fake);
    let ([target], index) = (window.scene.targets(), window.acquire());
    window.frame(index, target, &Chain::new());
    assert_ne!(window.acquire(), index);
    window.scene.assert_in_use(target);
}

#[test]
fn a_present_fence_ends_the_work_that_the_present_waited_for() {
    for window in Window::all() {
        let ([target], fences) = (window.scene.targets(), [window.scene.fence()]);
        let chain = Chain::new().with(vk::SwapchainPresentFenceInfoEXT::default().fences(&fences));
        window.frame(window.acquire(), target, &chain);
        window.scene.assert_in_use(target);
        window.scene.wait(fences[0]);
        window.scene.assert_free(target);
    }
}

#[test]
fn a_present_wait_ends_it_unless_it_times_out() {
    let window = Window::on(Backend::Fake);
    let [target] = window.scene.targets();
    window.frame(window.acquire(), target, &Chain::new().with(vk::PresentIdKHR::default().present_ids(&[1])));
    window.scene.fake().fail_next("vkWaitForPresentKHR", vk::Result::TIMEOUT);
    assert_eq!(window.wait_for_present(1), Err(vk::Result::TIMEOUT));
    window.scene.assert_in_use(target);
    window.wait_for_present(1).unwrap();
    window.scene.assert_free(target);
}

#[test]
fn the_second_present_wait_command_ends_it_too() {
    type Wait = unsafe extern "system" fn(vk::Device, vk::SwapchainKHR, *const c_void) -> vk::Result;
    const PRESENT_WAIT_2_INFO: i32 = 1000480002;
    let window = Window::on(Backend::Fake);
    let (scene, info) = (&window.scene, Chain::new().with(RawStruct::new(PRESENT_WAIT_2_INFO).u64_at(0, 1)));
    let [target] = scene.targets();
    window.frame(window.acquire(), target, &Chain::new());
    scene.assert_in_use(target);
    // SAFETY: this is the command's type, and the swapchain is alive.
    unsafe { scene.command::<Wait>("vkWaitForPresent2KHR")(scene.device.handle(), window.swapchain, info.head()) }
        .result()
        .unwrap();
    scene.assert_free(target);
}

#[test]
fn a_present_wait_covers_a_present_from_another_queue_than_the_latest() {
    let window = Window::on(Backend::Fake);
    let targets = window.scene.targets::<2>();
    for (queue, target) in (0..).zip(targets) {
        let (index, ids) = (window.acquire(), [u64::from(queue) + 1]);
        let chain = Chain::new().with(vk::PresentIdKHR::default().present_ids(&ids));
        window.present(queue, index, window.draw(queue, index, target), &chain).unwrap();
    }
    window.wait_for_present(1).unwrap();
    window.scene.assert_free(targets[0]);
}

#[test]
fn a_present_that_was_not_enqueued_leaves_its_semaphore_to_wait_for() {
    let window = Window::on(Backend::Fake);
    let ([target], index) = (window.scene.targets(), window.acquire());
    let drawn = window.draw(0, index, target);
    window.scene.fake().fail_next("vkQueuePresentKHR", vk::Result::ERROR_OUT_OF_HOST_MEMORY);
    assert_eq!(window.present(1, index, drawn, &Chain::new()), Err(vk::Result::ERROR_OUT_OF_HOST_MEMORY));
    window.scene.outwait(2, &[drawn]);
    window.scene.assert_free(target);
}

#[test]
fn a_present_to_an_outdated_swapchain_still_waits() {
    let window = Window::on(Backend::Fake);
    let ([target], index) = (window.scene.targets(), window.acquire());
    window.scene.fake().fail_next("vkQueuePresentKHR", vk::Result::ERROR_OUT_OF_DATE_KHR);
    assert_eq!(
        window.present(1, index, window.draw(0, index, target), &Chain::new()),
        Err(vk::Result::ERROR_OUT_OF_DATE_KHR)
    );
    window.scene.assert_in_use(target);
    window.scene.queue_idle(1);
    window.scene.assert_free(target);
}

#[test]
fn the_timing_of_a_present_ends_it_once_there_is_any() {
    const INFO: i32 = 1_000_208_005;
    const PROPERTIES: i32 = 1_000_208_006;
    type Timings = unsafe extern "system" fn(vk::Device, *const c_void, *const c_void) -> vk::Result;
    let window = Window::on(Backend::Fake);
    let (scene, device) = (&window.scene, window.scene.device.handle());
    // SAFETY: these are the commands' types, and the fake writes nothing, so that the count is its answer.
    let ways: [&dyn Fn(u32) -> vk::Result; 2] = unsafe {
        [
            &|mut count| {
                let ask =
                    scene.command::<vk::PFN_vkGetPastPresentationTimingGOOGLE>("vkGetPastPresentationTimingGOOGLE");
                ask(device, window.swapchain, &mut count, std::ptr::null_mut())
            },
            &|count| {
                let info = Chain::new().with(RawStruct::new(INFO).u64_at(1, window.swapchain.as_raw()));
                let output = Chain::new().with(RawStruct::new(PROPERTIES).u32_at(4, count));
                scene.command::<Timings>("vkGetPastPresentationTimingEXT")(device, info.head(), output.head())
            },
        ]
    };
    for ask in ways {
        let [presented, later] = scene.targets();
        window.frame(window.acquire(), presented, &Chain::new());
        scene.submit_use(later, Work::default());
        assert_eq!(ask(0), vk::Result::SUCCESS);
        scene.assert_in_use(presented);
        assert_eq!(ask(1), vk::Result::SUCCESS);
        scene.assert_free(presented);
        scene.assert_in_use(later);
    }
}
