//! The two layouts, whatever the image.

use super::*;

pub const FEEDBACK_LOOP: &str = "VkPhysicalDeviceAttachmentFeedbackLoopLayoutFeaturesEXT::attachmentFeedbackLoopLayout";
pub const LOCAL_READ: &str = "VkPhysicalDeviceDynamicRenderingLocalReadFeatures::dynamicRenderingLocalRead";

#[test]
fn layouts_are_ones_that_the_device_knows() {
    for unknown in [L::from_raw(-1), L::from_raw(99), L::PRESENT_SRC_KHR] {
        transition(&fake()).layouts(unknown, L::GENERAL).reports("oldLayout-parameter");
        transition(&fake()).to(unknown).reports("newLayout-parameter");
    }
    transition(&case()).to(L::from_raw(99)).reports("newLayout-parameter");
    transition(&fake().presenting()).to(L::PRESENT_SRC_KHR).is_valid();
    transition(&fake().extensions(&["VK_EXT_yet_to_come"])).to(L::from_raw(1_000_999_000)).is_valid();
    transition(&fake()).by(&[ORIGINAL]).to(L::ATTACHMENT_OPTIMAL).reports("newLayout-parameter");
}

#[test]
fn there_is_no_way_back_to_an_initial_layout() {
    transition(&case()).recorded().layouts(L::GENERAL, L::UNDEFINED).reports("newLayout-01198");
    let zeroing = fake().extensions(&["VK_EXT_zero_initialize_device_memory"]);
    for initial in [L::PREINITIALIZED, ZERO_INITIALIZED] {
        transition(&zeroing).recorded().to(initial).reports("newLayout-01198");
    }
}

#[test]
fn equal_layouts_are_ignored_under_synchronization2_unless_ownership_changes() {
    let two_families = fake().script(|script| {
        script.queue_families.push(vk::QueueFlags::TRANSFER);
        script
    });
    for (layout, rule) in [(L::UNDEFINED, "newLayout-01198"), (L::TRANSFER_DST_OPTIMAL, "oldLayout-01213")] {
        let equal = |case: &Case| transition(case).layouts(layout, layout);
        equal(&with_synchronization2(&fake())).recorded().is_valid();
        equal(&fake().api(3)).by(&[ORIGINAL]).reports(rule);
        equal(&with_synchronization2(&two_families)).recorded().families(0, 1).reports(rule);
    }
    let on_host = transition(&with_synchronization2(&fake())).by(&[HOST]);
    on_host.layouts(L::TRANSFER_DST_OPTIMAL, L::TRANSFER_DST_OPTIMAL).reports("oldLayout-01213");
}

#[test]
fn the_layouts_of_synchronization2_need_its_feature() {
    let image = with_host_copies(&fake()).usage(Usage::COLOR_ATTACHMENT | Usage::SAMPLED | Usage::HOST_TRANSFER_EXT);
    for layout in [L::ATTACHMENT_OPTIMAL, L::READ_ONLY_OPTIMAL] {
        transition(&image).unadapted().layouts(layout, L::GENERAL).reports("synchronization2-07793");
        transition(&image).unadapted().to(layout).reports("synchronization2-07794");
        transition(&with_synchronization2(&image)).layouts(layout, L::GENERAL).is_valid();
    }
}

#[test]
fn other_layouts_need_their_features() {
    let usage = Usage::COLOR_ATTACHMENT | Usage::INPUT_ATTACHMENT | Usage::ATTACHMENT_FEEDBACK_LOOP_EXT;
    let image = fake().usage(usage).extensions(&[
        "VK_KHR_dynamic_rendering_local_read",
        "VK_EXT_attachment_feedback_loop_layout",
        "VK_EXT_zero_initialize_device_memory",
    ]);
    let it = transition(&image);
    it.layouts(L::RENDERING_LOCAL_READ_KHR, L::GENERAL).reports("dynamicRenderingLocalRead-09551");
    it.to(L::RENDERING_LOCAL_READ_KHR).reports("dynamicRenderingLocalRead-09552");
    it.to(L::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT).reports("attachmentFeedbackLoopLayout-07313");
    it.layouts(L::ATTACHMENT_FEEDBACK_LOOP_OPTIMAL_EXT, L::GENERAL).is_valid();
    let zeroed = transition(&image.image(|image| image.initial_layout(ZERO_INITIALIZED)));
    zeroed.layouts(ZERO_INITIALIZED, L::GENERAL).reports("oldLayout-10767");
}

#[test]
fn the_host_keeps_to_the_layouts_that_the_device_lists() {
    let listing = fake().usage(Usage::SAMPLED | Usage::TRANSFER_SRC).script(|script| {
        script.host_layouts =
            [vec![L::GENERAL, L::TRANSFER_SRC_OPTIMAL], vec![L::GENERAL, L::SHADER_READ_ONLY_OPTIMAL]];
        script
    });
    let it = transition(&listing).by(&[HOST]);
    it.layouts(L::TRANSFER_SRC_OPTIMAL, L::SHADER_READ_ONLY_OPTIMAL).is_valid();
    it.layouts(L::PREINITIALIZED, L::GENERAL).is_valid();
    it.layouts(L::SHADER_READ_ONLY_OPTIMAL, L::GENERAL).reports("oldLayout-09230");
    it.to(L::TRANSFER_SRC_OPTIMAL).reports("newLayout-09057");
    transition(&case().only_on(Backend::Lavapipe25)).by(&[HOST]).to(L::UNDEFINED).reports("newLayout-09057");
}

#[test]
fn the_lists_are_asked_for_once_and_only_with_host_copies() {
    let asked = |case: Case| {
        let rig = case.fake_rig();
        (0..3).for_each(|_| _ = rig.capture(transition(&case).prepare(&rig, Command::Host)));
        rig.fake().count("VkPhysicalDeviceHostImageCopyProperties")
    };
    assert_eq!(asked(fake().api(4)), 0);
    // For the counts, and then for the layouts.
    assert_eq!(asked(with_host_copies(&fake())), 2);
}
