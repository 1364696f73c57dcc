//! Queue families.

use ash::vk::{QUEUE_FAMILY_EXTERNAL as EXTERNAL, QUEUE_FAMILY_FOREIGN_EXT as FOREIGN};

use super::*;

/// Command buffers are for the first of them.
fn three_families() -> Case {
    fake().api(1).script(|script| {
        script.queue_families.extend([vk::QueueFlags::TRANSFER; 2]);
        script
    })
}

fn concurrent() -> Case {
    three_families().image(|image| image.sharing_mode(vk::SharingMode::CONCURRENT).queue_family_indices(&[0, 1]))
}

fn between(case: &Case, src: u32, dst: u32) -> Transition {
    transition(case).recorded().families(src, dst)
}

#[test]
fn a_transfer_names_two_real_families() {
    between(&case(), 1, IGNORED).reports("image-09117");
    between(&case(), 0, 1).reports("image-09118");
    between(&three_families(), 3, 0).reports("image-09117");
    for (src, dst) in [(2, 0), (0, 2), (0, EXTERNAL), (EXTERNAL, 0), (7, 7), (1, 1), (IGNORED, 1), (2, IGNORED)] {
        between(&three_families(), src, dst).is_valid();
    }
}

#[test]
fn a_transfer_is_recorded_for_one_of_its_families() {
    let elsewhere = between(&three_families(), 1, 2);
    elsewhere.by(&[&[Command::Pipeline]]).reports("vkCmdPipelineBarrier-srcQueueFamilyIndex-10388");
    elsewhere.by(&[&[Command::Pipeline2]]).reports("vkCmdPipelineBarrier2-srcQueueFamilyIndex-10387");
    let unsent = between(&three_families(), IGNORED, EXTERNAL).by(&[&[Command::Pipeline]]);
    unsent.reports("vkCmdPipelineBarrier-srcQueueFamilyIndex-10388");
    // Events have rules of their own against transfers.
    elsewhere.by(&[&[Command::Wait], &[Command::Set2, Command::Wait2]]).is_valid();
    between(&with_synchronization2(&concurrent()), 1, 2).is_valid();
}

#[test]
fn the_external_family_needs_external_memory() {
    let old = fake().extensions(&["VK_KHR_synchronization2"]);
    between(&old, EXTERNAL, 0).unadapted().reports("None-09097");
    between(&old, 0, EXTERNAL).unadapted().reports("None-09098");
    // It is the application's version that counts.
    between(&old.api(1).script(|script| script.version(1, 0)), 0, EXTERNAL).unadapted().is_valid();
}

#[test]
fn the_foreign_family_needs_its_extension() {
    between(&case().api(1), FOREIGN, 0).reports("srcQueueFamilyIndex-09099");
    between(&recent().api(1), 0, FOREIGN).reports("dstQueueFamilyIndex-09100");
    between(&fake().extensions(&["VK_EXT_queue_family_foreign"]), FOREIGN, 0).is_valid();
}

#[test]
fn a_concurrent_image_has_no_owner_to_name_without_synchronization2() {
    let original = |src, dst| between(&concurrent(), src, dst).by(&[ORIGINAL]);
    original(IGNORED, EXTERNAL).is_valid();
    original(EXTERNAL, IGNORED).is_valid();
    original(EXTERNAL, EXTERNAL).reports("None-09052");
    original(0, IGNORED).reports("None-09053");
    original(0, 0).reports("None-09053");
    original(IGNORED, 1).reports("None-09054");
    between(&with_synchronization2(&concurrent()), 0, 9).is_valid();
}

#[test]
fn a_swapchain_passes_on_its_sharing_mode() {
    let rig = three_families().presenting().fake_rig();
    let shared = rig.swapchain_info().image_sharing_mode(vk::SharingMode::CONCURRENT).queue_family_indices(&[0, 1]);
    for (info, rules) in
        [(shared, &[][..]), (rig.swapchain_info(), &["VUID-vkCmdPipelineBarrier-srcQueueFamilyIndex-10388"])]
    {
        let barrier = whole(rig.swapchain(&info).1[0]).dst_queue_family_index(EXTERNAL);
        rig.expect(rules, || Command::Pipeline.call(&rig, rig.recording(), vk::Event::null(), &[barrier]));
    }
}

#[test]
fn direct3d_11_shares_textures_in_the_general_layout() {
    use vk::ExternalMemoryHandleTypeFlags as Types;
    let shared =
        |types| three_families().image_struct(vk::ExternalMemoryImageCreateInfo::default().handle_types(types));
    let (read, general) = (L::SHADER_READ_ONLY_OPTIMAL, L::GENERAL);
    for types in [Types::D3D11_TEXTURE, Types::D3D11_TEXTURE_KMT] {
        let [release, acquire] = [(0, EXTERNAL), (EXTERNAL, 0)].map(|(src, dst)| between(&shared(types), src, dst));
        release.layouts(read, general).is_valid();
        release.layouts(general, read).by(&[ORIGINAL]).reports("dstQueueFamilyIndex-12331");
        acquire.layouts(general, read).is_valid();
        acquire.layouts(read, general).by(&[ORIGINAL]).reports("srcQueueFamilyIndex-12332");
    }
    between(&shared(Types::OPAQUE_FD), 0, EXTERNAL).to(read).is_valid();
}
