//! The rig itself, without our layer, so that silence in other tests means something.

use ash::vk;

use crate::support::{Backend, Layer, Loader, Rig, image_info, view_info};

#[test]
fn every_driver_and_loader_delivers_the_khronos_layers_messages_without_a_limit() {
    for backend in Backend::REAL {
        for &loader in backend.loaders() {
            let rig = Rig::on(backend).loader(loader).layers(&[Layer::Khronos]).build();
            let view = view_info(rig.bound_image(&image_info()));
            rig.expect_silence(|| rig.try_view(&view)).unwrap();
            for _ in 0..12 {
                let (result, messages) = rig.capture(|| rig.try_view(&view.format(vk::Format::R8G8B8A8_SRGB)));
                assert_eq!((result, messages.len()), (Err(vk::Result::ERROR_VALIDATION_FAILED_EXT), 1));
            }
        }
    }
}

#[test]
fn the_two_loaders_are_different_libraries() {
    let [bundled, system] = [Loader::Chromium, Loader::System].map(|l| l.entry().static_fn().get_instance_proc_addr);
    assert_ne!(bundled as usize, system as usize);
}

#[test]
fn the_fake_logs_and_fails_calls() {
    let rig = Rig::on(Backend::Fake).layers(&[]).build();
    let view = view_info(rig.bound_image(&image_info()));
    rig.fake().fail_after("vkCreateImageView", 1, vk::Result::ERROR_OUT_OF_HOST_MEMORY);
    assert_eq!([(); 3].map(|()| rig.try_view(&view).is_ok()), [true, false, true]);
    assert_eq!((rig.fake().count("vkCreateImageView"), rig.fake().count("vkDestroyImageView")), (3, 2));
}

#[test]
fn the_fake_holds_callers_to_the_version_in_force() {
    let rig = Rig::on(Backend::Fake).layers(&[]).api(1, 3).script(|s| _ = s.version(1, 0)).build();
    // SAFETY: the handles are alive and the output is a local.
    unsafe {
        assert!(rig.instance.get_device_proc_addr(rig.device.handle(), c"vkBindImageMemory2".as_ptr()).is_none());
        rig.instance.get_physical_device_properties2(rig.physical_device, &mut Default::default());
    }
    assert_eq!(rig.fake().take_violations().len(), 1);
}
