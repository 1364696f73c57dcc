//! Shows by their behaviour that the contenders are what the table says: layers ignore settings without a word.

use std::time::{Duration, Instant};
use std::{fs, thread};

use ash::vk::{self, Handle};

use crate::contender::{Contender, Loader};
use crate::gpu::{Gpu, texture_info, view_info};

const FORMAT: vk::Format = vk::Format::R8G8B8A8_UNORM;

pub fn contender(loader: &Loader, contender: Contender) {
    let title = contender.title();
    // With its defaults the Khronos layer wraps handles and checks threads, which shows that the probes can tell.
    // This comes first because wrapping, once off, is off for the whole process.
    let time_needed = contender.is_khronos().then(|| {
        let control = Gpu::new(&loader.entry, contender, &[]);
        assert!(wraps_handles(&control), "{title}: the probe for handle wrapping sees nothing");
        time_to_report_race(&control, Duration::from_secs(20))
            .unwrap_or_else(|| panic!("{title}: the probe for thread checks sees nothing"))
    });

    let gpu = Gpu::new(&loader.entry, contender, contender.lightest_settings());
    assert_eq!(checks_views(&gpu), contender != Contender::NoLayer, "{title}: are views checked?");
    assert!(!wraps_handles(&gpu), "{title} wraps handles");
    if let Some(time_needed) = time_needed {
        let patience = (10 * time_needed).clamp(Duration::from_millis(300), Duration::from_secs(5));
        assert_eq!(time_to_report_race(&gpu, patience), None, "{title} checks threads");
    }
}

/// Makes a view that is invalid but harmless: sRGB, of an image that is not mutable.
fn checks_views(gpu: &Gpu) -> bool {
    let info = view_info(gpu.bound_image(&texture_info(FORMAT)), vk::Format::R8G8B8A8_SRGB);
    // SAFETY: both formats have the same layout, and the view is never used.
    unsafe { gpu.device.destroy_image_view(gpu.device.create_image_view(&info, None).unwrap(), None) };
    gpu.take_messages().iter().any(|id| id.starts_with("VUID-VkImageViewCreateInfo-image-"))
}

/// SwiftShader's handles are addresses in this process. A layer's substitutes are not.
fn wraps_handles(gpu: &Gpu) -> bool {
    let handle = gpu.bound_image(&texture_info(FORMAT)).as_raw();
    let address = |hex| u64::from_str_radix(hex, 16).unwrap();
    let maps = fs::read_to_string("/proc/self/maps").unwrap();
    !maps
        .lines()
        .filter_map(|line| line.split(' ').next()?.split_once('-'))
        .any(|(start, end)| (address(start)..address(end)).contains(&handle))
}

/// Sets one event from two threads, which Vulkan forbids, until the layer objects or patience runs out.
fn time_to_report_race(gpu: &Gpu, patience: Duration) -> Option<Duration> {
    // SAFETY: the create info is valid.
    let event = unsafe { gpu.device.create_event(&vk::EventCreateInfo::default(), None) }.unwrap();
    let start = Instant::now();
    let reported = std::sync::OnceLock::new();
    let race = || {
        while reported.get().is_none() && start.elapsed() < patience {
            for _ in 0..1000 {
                // SAFETY: SwiftShader guards an event with a lock of its own.
                unsafe { gpu.device.set_event(event) }.unwrap();
            }
            if gpu.take_messages().iter().any(|id| id.contains("Threading")) {
                reported.get_or_init(|| start.elapsed());
            }
        }
    };
    thread::scope(|scope| {
        scope.spawn(race);
        race();
    });
    // SAFETY: both threads are done with it.
    unsafe { gpu.device.destroy_event(event, None) };
    reported.into_inner()
}
