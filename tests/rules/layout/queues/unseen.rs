//! What can move an image, or order work, where the layer does not see it.

use ash::vk::{ExternalMemoryHandleTypeFlags as HandleType, ImageCreateFlags as Flags};

use super::*;
use crate::support::child::in_child;
use crate::support::{Builder, environment};

pub fn exported_timeline(scene: &Scene) -> Level {
    let mut kind = vk::SemaphoreTypeCreateInfo::default().semaphore_type(vk::SemaphoreType::TIMELINE);
    let mut export =
        vk::ExportSemaphoreCreateInfo::default().handle_types(vk::ExternalSemaphoreHandleTypeFlags::OPAQUE_FD);
    (scene.semaphore_from(&vk::SemaphoreCreateInfo::default().push_next(&mut kind).push_next(&mut export)), 1)
}

/// The second submit would be wrong for an ordinary image.
#[track_caller]
fn assert_not_judged(scene: &Scene, image: vk::Image) {
    passes(scene, moving(image, UNDEFINED, GENERAL), queue(0));
    passes(scene, moving(image, SOURCE, SAMPLED), queue(0));
}

fn share_memory(scene: &Scene, flags: Flags) -> [vk::Image; 2] {
    let images = [(); 2].map(|()| scene.unbound_image(&usable().flags(flags)));
    let memory = scene.bind_new_memory(images[0]);
    scene.defer(move |rig| rig.free(memory));
    // SAFETY: both are alive.
    unsafe { scene.device.bind_image_memory(images[1], memory, 0) }.unwrap();
    images
}

#[test]
fn aliases_share_a_layout_only_with_the_flag() {
    let scene = fake();
    for (flags, rules) in [(Flags::ALIAS, &[][..]), (Flags::empty(), &[WRONG_OLD])] {
        let [moved, used] = share_memory(&scene, flags);
        passes(&scene, moving(moved, UNDEFINED, SOURCE), queue(0));
        _ = scene.expect(rules, || try_move(&scene, moving(used, SOURCE, SAMPLED), queue(0)));

        let buffer = scene.recording();
        scene.barriers(buffer, &[moving(used, UNDEFINED, GENERAL)]);
        scene.barriers(buffer, &[moving(moved, UNDEFINED, SOURCE)]);
        scene.expect(rules, || scene.barriers(buffer, &[moving(used, SOURCE, SAMPLED)]));
    }
}

#[test]
fn an_image_in_imported_or_exported_memory_is_judged_only_within_a_command_buffer() {
    let scene = Scene::new(on(Backend::Fake).extensions(&["VK_KHR_external_memory_fd"]));
    let mut export = vk::ExportMemoryAllocateInfo::default().handle_types(HandleType::OPAQUE_FD);
    let mut import = vk::ImportMemoryFdInfoKHR::default().handle_type(HandleType::OPAQUE_FD);
    let plain = vk::MemoryAllocateInfo::default().allocation_size(1 << 16);
    for info in [plain.push_next(&mut export), plain.push_next(&mut import)] {
        let mut external = vk::ExternalMemoryImageCreateInfo::default().handle_types(HandleType::OPAQUE_FD);
        let image = scene.unbound_image(&usable().push_next(&mut external));
        // SAFETY: the info points to a local, and the fake opens no file descriptor.
        unsafe {
            let memory = scene.device.allocate_memory(&info, None).unwrap();
            scene.defer(move |rig| rig.free(memory));
            scene.device.bind_image_memory(image, memory, 0).unwrap();
        }
        assert_not_judged(&scene, image);
        let buffer = scene.recording();
        scene.barriers(buffer, &[moving(image, UNDEFINED, GENERAL)]);
        scene.expect(&[WRONG_OLD], || scene.barriers(buffer, &[moving(image, SOURCE, SAMPLED)]));
    }
    assert_in(&scene, new_image(&scene), UNDEFINED);
}

#[test]
fn a_sparse_image_is_not_judged() {
    let scene = Scene::new(on(Backend::Fake).core_features(|features| features.sparse_binding(true)));
    assert_not_judged(&scene, scene.unbound_image(&usable().flags(Flags::SPARSE_BINDING)));
    assert_in(&scene, new_image(&scene), UNDEFINED);
}

#[test]
fn nothing_is_judged_in_a_device_group_or_under_a_newer_extension() {
    // Neither the layer nor the fake looks at more than the count.
    static DEVICES: [vk::PhysicalDevice; 2] = [vk::PhysicalDevice::null(); 2];
    let group = |count| {
        on(Backend::Fake).features(vk::DeviceGroupDeviceCreateInfo::default().physical_devices(&DEVICES[..count]))
    };
    let unfollowed: [Builder; 2] = [group(2), on(Backend::Fake).extensions(&["VK_KHR_not_yet_written"])];
    for scene in unfollowed.map(Scene::new) {
        let image = new_image(&scene);
        assert_not_judged(&scene, image);
        scene.recorded(|buffer| (0..2).for_each(|_| scene.barriers(buffer, &[moving(image, SOURCE, GENERAL)])));
    }
    let alone = Scene::new(group(1));
    assert_in(&alone, new_image(&alone), UNDEFINED);
}

#[test]
fn a_fault_in_any_step_of_a_valid_program_brings_no_finding() {
    in_child(&[], || {
        let _keeps_the_library = fake();
        environment::prepare();
        // The steps before it make the messenger and the device.
        for step in 4.. {
            // SAFETY: a child runs one test, and the fake has no threads.
            unsafe { std::env::set_var("VIEWFINDER_FORCE_PANICS", format!("{step}-{step}")) }
            let scene = fake();
            let (image, level) = (new_image(&scene), [scene.gate]);
            for (old, new, work) in [
                (SOURCE, GENERAL, after(1, &level)),
                (UNDEFINED, SOURCE, signalling(0, &level)),
                (GENERAL, SAMPLED, queue(1)),
            ] {
                let buffer = scene.recording_in(scene.command_pool(work.queue), vk::CommandBufferLevel::PRIMARY);
                scene.barriers(buffer, &[moving(image, old, new)]);
                scene.submit(Work { buffers: &[buffer], ..work });
            }
            match &scene.take_messages()[..] {
                [] => return assert!(step > 20, "only {step} steps"),
                [only] if only.vuid == "VIEWFINDER-internal-fault" => {}
                messages => panic!("step {step}: {messages:#?}"),
            }
        }
    });
}

#[test]
fn work_behind_an_external_semaphore_is_not_put_in_order_until_its_queue_is_idle() {
    let scene = fake();
    let ([image, other], shared) = ([(); 2].map(|()| new_image(&scene)), [exported_timeline(&scene)]);
    scene.submit(after(1, &shared));
    passes(&scene, moving(image, SOURCE, SAMPLED), queue(1));
    passes(&scene, moving(image, UNDEFINED, SOURCE), signalling(0, &shared));
    assert_in(&scene, other, UNDEFINED);
    scene.queue_idle(1);
    passes(&scene, moving(image, SAMPLED, GENERAL), queue(0));
    assert_in(&scene, image, GENERAL);
}

#[test]
fn nor_is_work_that_waits_for_such_work() {
    for is_binary in [false, true] {
        let scene = fake();
        let (image, shared) = (new_image(&scene), [exported_timeline(&scene)]);
        let link = [if is_binary { scene.binary() } else { scene.gate }];
        scene.submit(Work { signals: &link, ..after(0, &shared) });
        passes(&scene, moving(image, SOURCE, SAMPLED), after(1, &link));
        passes(&scene, moving(image, UNDEFINED, SOURCE), signalling(2, &shared));
        passes(&scene, moving(image, SAMPLED, GENERAL), queue(1));
    }
}

#[test]
fn a_wait_for_an_external_semaphore_that_the_program_has_signalled_hides_nothing() {
    let scene = fake();
    let (image, shared) = (new_image(&scene), [exported_timeline(&scene)]);
    passes(&scene, moving(image, UNDEFINED, GENERAL), signalling(0, &shared));
    fails(&scene, moving(image, SOURCE, SAMPLED), after(1, &shared));
}

#[test]
fn a_queue_that_is_idle_with_work_still_waiting_has_had_a_signal_that_the_layer_missed() {
    let scene = fake();
    let image = new_image(&scene);
    passes(&scene, moving(image, UNDEFINED, SOURCE), after(1, &[scene.gate]));
    scene.queue_idle(0);
    assert_in(&scene, image, UNDEFINED);
    scene.queue_idle(1);
    passes(&scene, moving(image, SOURCE, SAMPLED), queue(0));
}
