//! Work whose end the application can learn of where the layer does not see it.

use ash::{khr, vk};

use super::scene::*;
use crate::constants::NEWER_THAN_REGISTRY;
use crate::support::{Backend, Chain, RawStruct};

fn sharing() -> Scene {
    let extensions = ["VK_KHR_external_fence_fd", "VK_KHR_external_semaphore_fd", "VK_KHR_win32_keyed_mutex"];
    Scene::new(on(Backend::Fake).extensions(&extensions))
}

fn exportable_fence(scene: &Scene, types: vk::ExternalFenceHandleTypeFlags) -> vk::Fence {
    let mut export = vk::ExportFenceCreateInfo::default().handle_types(types);
    scene.fence_from(&vk::FenceCreateInfo::default().push_next(&mut export))
}

fn shared_fence(scene: &Scene) -> vk::Fence {
    exportable_fence(scene, vk::ExternalFenceHandleTypeFlags::OPAQUE_FD)
}

#[test]
fn an_exportable_fence_silences_all_that_comes_before_it() {
    let scene = sharing();
    let ([elsewhere, earlier, own, later], link) = (scene.targets(), scene.binary());
    scene.submit_use(elsewhere, Work { queue: 1, signals: &[link], ..Work::default() });
    scene.submit_use(earlier, Work::default());
    scene.submit_use(own, Work { waits: &[link], fence: shared_fence(&scene), ..Work::default() });
    scene.submit_use(later, Work { fence: exportable_fence(&scene, Default::default()), ..Work::default() });
    [elsewhere, earlier, own].into_iter().for_each(|target| scene.assert_free(target));
    scene.assert_in_use(later);
}

#[test]
fn an_exportable_semaphore_silences_its_work() {
    let scene = sharing();
    for (kind, value) in [(vk::SemaphoreType::BINARY, 0), (vk::SemaphoreType::TIMELINE, 1)] {
        let [target] = scene.targets();
        let mut kind = vk::SemaphoreTypeCreateInfo::default().semaphore_type(kind);
        let mut export =
            vk::ExportSemaphoreCreateInfo::default().handle_types(vk::ExternalSemaphoreHandleTypeFlags::OPAQUE_FD);
        let info = vk::SemaphoreCreateInfo::default().push_next(&mut kind).push_next(&mut export);
        scene.submit_use(target, Work { signals: &[(scene.semaphore_from(&info), value)], ..Work::default() });
        scene.assert_free(target);
    }
}

#[test]
fn an_imported_fence_or_semaphore_silences_its_work() {
    let scene = sharing();
    let ([fenced, signalling], fence, level) = (scene.targets(), scene.fence(), scene.binary());
    // SAFETY: the fake opens no file descriptor.
    unsafe {
        khr::external_fence_fd::Device::new(&scene.instance, &scene.device)
            .import_fence_fd(&vk::ImportFenceFdInfoKHR::default().fence(fence).fd(-1))
            .unwrap();
        khr::external_semaphore_fd::Device::new(&scene.instance, &scene.device)
            .import_semaphore_fd(&vk::ImportSemaphoreFdInfoKHR::default().semaphore(level.0).fd(-1))
            .unwrap();
    }
    scene.submit_use(fenced, Work { fence, ..Work::default() });
    scene.submit_use(signalling, Work { queue: 1, signals: &[level], ..Work::default() });
    scene.assert_free(fenced);
    scene.assert_free(signalling);
}

#[test]
fn an_exportable_fence_covers_a_signal_that_is_submitted_after_its_wait() {
    let scene = sharing();
    let ([target, later], timeline) = (scene.targets(), scene.timeline(0));
    scene.submit(Work { queue: 1, waits: &[(timeline, 2)], fence: shared_fence(&scene), ..Work::default() });
    scene.submit_use(target, Work { signals: &[(timeline, 2)], ..Work::default() });
    scene.submit_use(later, Work { signals: &[(timeline, 3)], ..Work::default() });
    scene.assert_free(target);
    scene.assert_in_use(later);
}

#[test]
fn a_value_that_was_assumed_reached_can_still_be_signalled_and_waited_for() {
    let scene = sharing();
    let ([target], timeline) = (scene.targets(), scene.timeline(0));
    scene.submit(Work { queue: 2, waits: &[(timeline, 3)], signals: &[(timeline, 9)], ..Work::default() });
    scene.submit(Work { queue: 1, waits: &[(timeline, 9)], fence: shared_fence(&scene), ..Work::default() });
    scene.submit_use(target, Work { signals: &[(timeline, 3)], ..Work::default() });
    scene.reach((timeline, 3));
    scene.assert_free(target);
}

#[test]
fn a_keyed_mutex_or_an_unknown_struct_silences_its_batch() {
    let scene = sharing();
    for item in
        [RawStruct::of(vk::Win32KeyedMutexAcquireReleaseInfoKHR::default()), RawStruct::new(NEWER_THAN_REGISTRY)]
    {
        let ([target], chain) = (scene.targets(), Chain::new().with(item));
        let buffers = [scene.recorded(|buffer| scene.render_to(buffer, target))];
        let info = vk::SubmitInfo { p_next: chain.head(), ..Default::default() }.command_buffers(&buffers);
        // SAFETY: the info points to locals.
        unsafe { scene.device.queue_submit(scene.queue(0), &[info], vk::Fence::null()) }.unwrap();
        scene.assert_free(target);
    }
}
