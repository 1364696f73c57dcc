//! What is not one member's value: handles, arrays, and calls that are blocked.

use ash::vk::Handle;

use super::*;
use crate::support::image_info;

fn for_each_command(case: &Case, test: impl Fn(&Rig, Command, &Case)) {
    for command in Command::ALL {
        let case = adapted(case, command);
        test(&case.fake_rig(), command, &case);
    }
}

#[test]
fn the_image_is_alive_and_so_is_its_memory() {
    for_each_command(&fake().binding(Binding::Unbound), |rig, command, case| {
        let (buffer, event, sibling) = (rig.recording(), rig.new_event(), rig.sibling());
        let reports =
            |image, rule| rig.expect(&[&vuid_of(command, rule)], || command.call(rig, buffer, event, &[whole(image)]));
        let destroyed = rig.create_image(&image_info()).unwrap();
        rig.destroy_image(destroyed);
        for image in
            [vk::Image::null(), vk::Image::from_raw(0xdead_0000), destroyed, sibling.bound_image(&image_info())]
        {
            reports(image, "image-parameter");
        }
        let image = case.image_on(rig);
        rig.free(rig.bind_new_memory(image));
        assert!(reports(image, "image-01932").1[0].text.contains("has been freed"));
    });
}

#[test]
fn a_swapchain_may_defer_its_images_memory() {
    let rig = fake().presenting().fake_rig();
    let (swapchain, images) =
        rig.swapchain(&rig.swapchain_info().flags(vk::SwapchainCreateFlagsKHR::DEFERRED_MEMORY_ALLOCATION_EXT));
    let record = || Command::Pipeline.call(&rig, rig.recording(), vk::Event::null(), &[whole(images[0])]);
    rig.expect(&["VUID-VkImageMemoryBarrier-image-01932"], record);
    // SAFETY: the swapchain is alive, and the fake signals nothing.
    unsafe { rig.swapchain_commands().acquire_next_image(swapchain, 0, Default::default(), Default::default()) }
        .unwrap();
    rig.expect_silence(record);
}

#[test]
fn a_finding_names_its_barrier_and_blocks_the_whole_call() {
    for_each_command(&fake(), |rig, command, case| {
        let (buffer, event, [first, second]) =
            (rig.recording(), rig.new_event(), [(); 2].map(|()| whole(case.image_on(rig))));
        let call = |barriers: &[_]| command.call(rig, buffer, event, barriers);
        rig.expect_silence(|| call(&[first]));
        let onward = first.old_layout(L::GENERAL).new_layout(L::SHADER_READ_ONLY_OPTIMAL);
        let wrong = second.new_layout(L::COLOR_ATTACHMENT_OPTIMAL);
        let text = rig.expect(&[&vuid_of(command, "oldLayout-01208")], || call(&[onward, wrong])).1.remove(0).text;
        let place = match command {
            Command::Pipeline | Command::Wait => "in pImageMemoryBarriers[1]",
            Command::Pipeline2 | Command::Set2 => "in pDependencyInfo->pImageMemoryBarriers[1]",
            Command::Wait2 => "in pDependencyInfos[0].pImageMemoryBarriers[1]",
            Command::Host => "in pTransitions[1]",
        };
        assert!(text.contains(place), "{text}");
        assert_eq!(rig.fake().count(command.name()), 1);
        rig.expect_silence(|| call(&[onward]));
    });
}

#[test]
fn a_blocked_barrier_does_not_put_its_image_in_use() {
    let rig = fake().fake_rig();
    let (image, buffer) = (rig.create_image(&image_info()).unwrap(), rig.recording());
    let record = || Command::Pipeline.call(&rig, buffer, vk::Event::null(), &[whole(image)]);
    rig.expect(&["VUID-VkImageMemoryBarrier-image-01932"], record);
    rig.end(buffer);
    let buffers = [buffer];
    // SAFETY: the batch points to a local.
    unsafe {
        rig.device.queue_submit(rig.queue(0), &[vk::SubmitInfo::default().command_buffers(&buffers)], vk::Fence::null())
    }
    .unwrap();
    rig.expect_silence(|| rig.destroy_image(image));
}

#[test]
fn a_host_transition_that_fails_leaves_the_layout_unknown() {
    let case = adapted(&fake(), Command::Host);
    let rig = case.fake_rig();
    let barrier = whole(case.image_on(&rig));
    let call = || {
        Command::Host.call(
            &rig,
            vk::CommandBuffer::null(),
            vk::Event::null(),
            &[barrier.old_layout(L::SHADER_READ_ONLY_OPTIMAL)],
        )
    };
    rig.expect(&["VUID-VkHostImageLayoutTransitionInfo-oldLayout-09229"], call);
    rig.fake().fail_after("vkTransitionImageLayout", 0, vk::Result::ERROR_OUT_OF_HOST_MEMORY);
    rig.expect_silence(|| Command::Host.call(&rig, vk::CommandBuffer::null(), vk::Event::null(), &[barrier]));
    rig.expect_silence(call);
}
