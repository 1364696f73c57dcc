//! The layout that an image is presented in.

use super::*;

pub const NOT_PRESENTABLE: &str = "VUID-VkPresentInfoKHR-pImageIndices-01430";
const SHARED: Layout = Layout::SHARED_PRESENT_KHR;

pub fn window(backend: Backend) -> Scene {
    Scene::new(on(backend).swapchains())
}

/// The older lavapipe has no headless surfaces.
fn windows() -> [Scene; 2] {
    [Backend::SwiftShader, Backend::Fake].map(window)
}

pub fn frame(steps: &[program::Step]) -> Program {
    Program::of_swapchain(vk::PresentModeKHR::FIFO, &[steps, &[Submit, Present]].concat())
}

pub fn pass_to(last: Layout) -> program::Step {
    Render(Pass { during: COLOR, last, ..Pass::default() })
}

#[test]
fn a_skipped_frame_still_needs_its_transition() {
    for scene in windows() {
        assert_says(&frame(&[]).reports(&scene, NOT_PRESENTABLE), &["has never left VK_IMAGE_LAYOUT_UNDEFINED"]);
        frame(&[Move(ALL, UNDEFINED, DST)]).reports(&scene, NOT_PRESENTABLE);
        frame(&[Move(ALL, UNDEFINED, PRESENT)]).is_valid(&scene);
    }
}

#[test]
fn a_pass_that_ends_in_the_attachment_layout_is_told_its_final_layout() {
    for scene in windows() {
        let finding = frame(&[pass_to(COLOR)]).reports(&scene, NOT_PRESENTABLE);
        assert!(finding.help().starts_with("set finalLayout = VK_IMAGE_LAYOUT_PRESENT_SRC_KHR"), "{}", finding.text);
        frame(&[pass_to(PRESENT)]).is_valid(&scene);
    }
}

#[test]
fn a_shared_presentable_image_is_used_and_presented_in_its_one_layout() {
    let scene = Scene::new(on(Backend::Fake).swapchains().extensions(&["VK_KHR_shared_presentable_image"]));
    let shared = |steps: &[_]| Program::of_swapchain(vk::PresentModeKHR::SHARED_DEMAND_REFRESH, steps);
    let (ready, clear) = (Move(ALL, UNDEFINED, SHARED), |layout| Needs(Use::Clear, ALL, layout));
    shared(&[ready, clear(SHARED), Submit, Present, Needs(Use::RenderTo, ALL, SHARED), Submit, Present])
        .is_valid(&scene);
    shared(&[Present]).finding(&scene, NOT_PRESENTABLE);
    let finding =
        shared(&[ready, Submit, Present, clear(DST)]).reports(&scene, "VUID-vkCmdClearColorImage-imageLayout-00004");
    assert!(!finding.help().contains("barrier"), "{}", finding.text);
}
