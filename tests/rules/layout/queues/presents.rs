//! Presents behind waits, and swapchains that are made again or share their images.

use super::*;

const NOT_PRESENTABLE: &str = "VUID-VkPresentInfoKHR-pImageIndices-01430";
const PRESENT: Layout = Layout::PRESENT_SRC_KHR;

fn window(reuses_images: bool) -> Scene {
    let builder = on(Backend::Fake).swapchains().instance_extensions(&["VK_KHR_display"]);
    Scene::new(builder.extensions(&["VK_KHR_display_swapchain"]).script(|s| s.reuse_swapchain_images = reuses_images))
}

fn present(
    scene: &Scene,
    swapchain: vk::SwapchainKHR,
    index: u32,
    waits: &[vk::Semaphore],
) -> Result<bool, vk::Result> {
    let (swapchains, indices) = ([swapchain], [index]);
    let info = vk::PresentInfoKHR::default().wait_semaphores(waits).swapchains(&swapchains).image_indices(&indices);
    // SAFETY: the info points to locals.
    unsafe { scene.swapchain_commands().queue_present(scene.queue(1), &info) }
}

#[test]
fn an_image_is_presented_only_after_its_own_transition() {
    let scene = window(false);
    let (swapchain, images) = scene.swapchain(&scene.swapchain_info());
    passes(&scene, moving(images[0], UNDEFINED, PRESENT), queue(0));
    assert_eq!(scene.expect(&[NOT_PRESENTABLE], || present(&scene, swapchain, 1, &[])).0, Err(BLOCKED));
    scene.expect_silence(|| present(&scene, swapchain, 0, &[])).unwrap();
    assert_in(&scene, images[0], PRESENT);
}

#[test]
fn a_present_behind_a_wait_is_judged_when_the_wait_ends() {
    for (layout, rules) in [(PRESENT, &[][..]), (GENERAL, &[NOT_PRESENTABLE])] {
        for is_from_host in [false, true] {
            let scene = window(false);
            let ((swapchain, images), drawn) = (scene.swapchain(&scene.swapchain_info()), scene.binary());
            passes(&scene, moving(images[0], UNDEFINED, layout), Work { signals: &[drawn], ..after(0, &[scene.gate]) });
            scene.expect_silence(|| present(&scene, swapchain, 0, &[drawn.0])).unwrap();
            let signal = || if is_from_host { scene.open_gate() } else { scene.submit(signalling(2, &[scene.gate])) };
            for message in scene.expect(rules, signal).1 {
                assert_eq!(message.command(), "vkQueuePresentKHR");
            }
        }
    }
}

#[test]
fn a_present_behind_a_signal_from_outside_is_not_judged() {
    let scene = window(false);
    let ((swapchain, images), shared) = (scene.swapchain(&scene.swapchain_info()), [unseen::exported_timeline(&scene)]);
    scene.submit(after(1, &shared));
    scene.expect_silence(|| present(&scene, swapchain, 0, &[])).unwrap();
    passes(&scene, moving(images[0], UNDEFINED, PRESENT), signalling(0, &shared));
}

#[test]
fn a_new_swapchains_images_are_undefined_and_the_old_ones_keep_their_layouts() {
    let scene = window(false);
    let info = scene.swapchain_info();
    let (old, old_images) = scene.swapchain(&info);
    passes(&scene, moving(old_images[0], UNDEFINED, PRESENT), queue(0));
    let (new, _) = scene.swapchain(&info.old_swapchain(old));
    scene.expect_silence(|| present(&scene, old, 0, &[])).unwrap();
    assert_eq!(scene.expect(&[NOT_PRESENTABLE], || present(&scene, new, 0, &[])).0, Err(BLOCKED));
}

#[test]
fn an_image_that_a_new_swapchain_takes_over_keeps_what_was_done_to_it() {
    // Of another size, the handle stands for two images until the old swapchain goes.
    for width in [64, 32] {
        let scene = window(true);
        let info = scene.swapchain_info();
        let (old, images) = scene.create_swapchain(&info);
        passes(&scene, moving(images[0], UNDEFINED, PRESENT), queue(0));
        let (new, reversed) =
            scene.swapchain(&info.old_swapchain(old).image_extent(vk::Extent2D { width, height: 64 }));
        scene.expect_silence(|| present(&scene, old, 0, &[])).unwrap();
        passes(&scene, moving(reversed[0], UNDEFINED, PRESENT), queue(0));
        scene.device_idle();
        scene.destroy_swapchain(old);
        scene.expect_silence(|| present(&scene, new, 0, &[])).unwrap();
        passes(&scene, moving(reversed[0], PRESENT, GENERAL), queue(0));
        assert_in(&scene, reversed[0], GENERAL);
    }
}

#[test]
fn an_image_bound_to_a_swapchains_memory_moves_the_swapchains_own() {
    let scene = window(false);
    let (swapchain, _) = scene.swapchain(&scene.swapchain_info());
    let like_its_own = image_info().format(vk::Format::B8G8R8A8_UNORM).usage(vk::ImageUsageFlags::COLOR_ATTACHMENT);
    let alias = scene
        .unbound_image(&like_its_own.push_next(&mut vk::ImageSwapchainCreateInfoKHR::default().swapchain(swapchain)));
    let mut memory = vk::BindImageMemorySwapchainInfoKHR::default().swapchain(swapchain);
    // SAFETY: the info points to a local.
    unsafe {
        scene.device.bind_image_memory2(&[vk::BindImageMemoryInfo::default().image(alias).push_next(&mut memory)])
    }
    .unwrap();
    passes(&scene, moving(alias, UNDEFINED, PRESENT), queue(0));
    scene.expect_silence(|| present(&scene, swapchain, 0, &[])).unwrap();
}

#[test]
fn swapchains_that_share_their_images_need_one_transition() {
    let scene = window(false);
    let (commands, infos) = (
        ash::khr::display_swapchain::Device::new(&scene.instance, &scene.device),
        [(); 2].map(|()| scene.swapchain_info()),
    );
    // SAFETY: the infos name live surfaces.
    let swapchains = unsafe { commands.create_shared_swapchains(&infos, None) }.unwrap();
    // SAFETY: both are alive.
    let images =
        [0, 1].map(|index| unsafe { scene.swapchain_commands().get_swapchain_images(swapchains[index]) }.unwrap());
    passes(&scene, moving(images[0][0], UNDEFINED, PRESENT), queue(0));
    for swapchain in swapchains {
        scene.expect_silence(|| present(&scene, swapchain, 0, &[])).unwrap();
        scene.destroy_swapchain(swapchain);
    }
}
