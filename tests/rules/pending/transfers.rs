//! Transfer and barrier commands, which refer to images and not to their views.

use std::cell::Cell;

use ash::vk::{self, Handle};

use super::scene::*;
use crate::support::{Backend, Chain, RawStruct, color_range};

#[test]
fn transfers_and_barriers_keep_their_images_in_use_on_real_drivers() {
    let layers = vk::ImageSubresourceLayers::default().aspect_mask(vk::ImageAspectFlags::COLOR).layer_count(1);
    let corners = [vk::Offset3D::default(), vk::Offset3D { x: 1, y: 1, z: 1 }];
    let extent = vk::Extent3D { width: 1, height: 1, depth: 1 };
    let copy = vk::ImageCopy::default().src_subresource(layers).dst_subresource(layers).extent(extent);
    let blit =
        vk::ImageBlit { src_subresource: layers, src_offsets: corners, dst_subresource: layers, dst_offsets: corners };
    for scene in real_drivers() {
        let targets = scene.targets::<7>();
        let images = targets.map(|target| target.image);
        let second = vk::ImageMemoryBarrier2::default().image(images[6]).new_layout(GENERAL);
        let second = [second.subresource_range(color_range())];
        // SAFETY: the images are alive and in the general layout, and the regions lie within them.
        scene.run(scene.recorded(|buffer| unsafe {
            let device = &scene.device;
            device.cmd_clear_color_image(buffer, images[0], GENERAL, &Default::default(), &[color_range()]);
            device.cmd_copy_image(buffer, images[1], GENERAL, images[2], GENERAL, &[copy]);
            device.cmd_blit_image(buffer, images[3], GENERAL, images[4], GENERAL, &[blit], vk::Filter::NEAREST);
            scene.barriers(buffer, &[barrier(images[5])]);
            device.cmd_pipeline_barrier2(buffer, &vk::DependencyInfo::default().image_memory_barriers(&second));
        }));
        for target in targets {
            scene.expect_silence(|| scene.destroy_view(target.view));
            scene.expect(&[IMAGE_IN_USE], || scene.destroy_image(target.image));
        }
        scene.queue_idle(0);
        images.into_iter().for_each(|image| scene.expect_silence(|| scene.destroy_image(image)));
    }
}

/// As many parameters as the longest of these commands has after its command buffer. Each takes a word.
type Words = [u64; 10];
type AnyCommand = unsafe extern "system" fn(vk::CommandBuffer, u64, u64, u64, u64, u64, u64, u64, u64, u64, u64);

thread_local! {
    static ARRIVED: Cell<Option<Words>> = const { Cell::new(None) };
}

#[rustfmt::skip]
extern "system" fn spy(_: vk::CommandBuffer, a: u64, b: u64, c: u64, d: u64, e: u64, f: u64, g: u64, h: u64, i: u64, j: u64) {
    ARRIVED.set(Some([a, b, c, d, e, f, g, h, i, j]));
}

/// A parameter, as the registry declares it.
#[derive(Clone, Copy)]
enum Parameter {
    /// A number, enum or mask of 32 bits.
    Narrow,
    /// A pointer, address or handle that is no concern of the layer's.
    Wide,
    From,
    To,
    View,
    /// The count of the barriers or dependency infos.
    Two,
    Barriers,
    /// One that has both barriers.
    Dependency,
    /// Two that have a barrier each.
    Dependencies,
    /// A struct's `sType`, and which of the words after its header are the two images.
    Info(i32, Option<usize>, Option<usize>),
}
use Parameter::*;

/// A name that ends in 2 also has a KHR alias.
const COMMANDS: &[(&str, &[Parameter])] = &[
    ("vkCmdCopyImage", &[From, Narrow, To, Narrow, Narrow, Wide]),
    ("vkCmdResolveImage", &[From, Narrow, To, Narrow, Narrow, Wide]),
    ("vkCmdBlitImage", &[From, Narrow, To, Narrow, Narrow, Wide, Narrow]),
    ("vkCmdCopyBufferToImage", &[Wide, To, Narrow, Narrow, Wide]),
    ("vkCmdCopyImageToBuffer", &[From, Narrow, Wide, Narrow, Wide]),
    ("vkCmdClearColorImage", &[To, Narrow, Wide, Narrow, Wide]),
    ("vkCmdClearDepthStencilImage", &[To, Narrow, Wide, Narrow, Wide]),
    ("vkCmdCopyImage2", &[Info(1000337001, Some(0), Some(2))]),
    ("vkCmdCopyBufferToImage2", &[Info(1000337002, None, Some(1))]),
    ("vkCmdCopyImageToBuffer2", &[Info(1000337003, Some(0), None)]),
    ("vkCmdBlitImage2", &[Info(1000337004, Some(0), Some(2))]),
    ("vkCmdResolveImage2", &[Info(1000337005, Some(0), Some(2))]),
    ("vkCmdCopyMemoryToImageKHR", &[Info(1000318003, None, Some(0))]),
    ("vkCmdCopyImageToMemoryKHR", &[Info(1000318003, Some(0), None)]),
    ("vkCmdCopyMemoryToImageIndirectKHR", &[Info(1000549003, None, Some(4))]),
    ("vkCmdCopyMemoryToImageIndirectNV", &[Wide, Narrow, Narrow, To, Narrow, Wide]),
    ("vkCmdPipelineBarrier", &[Narrow, Narrow, Narrow, Narrow, Wide, Narrow, Wide, Two, Barriers]),
    ("vkCmdWaitEvents", &[Narrow, Wide, Narrow, Narrow, Narrow, Wide, Narrow, Wide, Two, Barriers]),
    ("vkCmdPipelineBarrier2", &[Dependency]),
    ("vkCmdSetEvent2", &[Wide, Dependency]),
    ("vkCmdWaitEvents2", &[Two, Wide, Dependencies]),
    ("vkCmdBindShadingRateImageNV", &[View, Narrow]),
    ("vkCmdBindInvocationMaskHUAWEI", &[View, Narrow]),
];

const EXTENSIONS: [&str; 7] = [
    "VK_KHR_copy_commands2",
    "VK_KHR_synchronization2",
    "VK_KHR_device_address_commands",
    "VK_KHR_copy_memory_indirect",
    "VK_NV_copy_memory_indirect",
    "VK_NV_shading_rate_image",
    "VK_HUAWEI_invocation_mask",
];

impl Parameter {
    /// Whether it refers to the source and to the destination.
    fn refers(self) -> [bool; 2] {
        match self {
            Narrow | Wide | Two => [false, false],
            From => [true, false],
            To | View => [false, true],
            Barriers | Dependency | Dependencies => [true, true],
            Info(_, from, to) => [from.is_some(), to.is_some()],
        }
    }
}

/// Records a command, and asserts that the driver is given what the layer was.
fn record(scene: &Scene, buffer: vk::CommandBuffer, name: &str, parameters: &[Parameter], targets: [Target; 2]) {
    let images = targets.map(|target| target.image);
    let (barriers, barriers2) = (
        images.map(barrier),
        images.map(|image| vk::ImageMemoryBarrier2::default().image(image).subresource_range(color_range())),
    );
    let dependency = vk::DependencyInfo::default().image_memory_barriers(&barriers2);
    let dependencies = [&barriers2[..1], &barriers2[1..]].map(|one| dependency.image_memory_barriers(one));
    let (mut info, mut words) = (Chain::new(), Words::default());
    for ((position, word), parameter) in (1..).zip(&mut words).zip(parameters) {
        *word = match *parameter {
            Narrow => 0x4000_0000 + position,
            Wide => 0x7a00_0000_0000_0000 + position,
            From => images[0].as_raw(),
            To => images[1].as_raw(),
            View => targets[1].view.as_raw(),
            Two => 2,
            Barriers => barriers.as_ptr() as u64,
            Dependency => &raw const dependency as u64,
            Dependencies => dependencies.as_ptr() as u64,
            Info(s_type, from, to) => {
                let members = [from, to].into_iter().zip(images).filter_map(|(at, image)| Some((at?, image.as_raw())));
                info.push(
                    members.fold(RawStruct::new(s_type).u64_at(7, 0), |item, (at, image)| item.u64_at(at, image)),
                );
                info.head() as u64
            }
        };
    }
    let [a, b, c, d, e, f, g, h, i, j] = words;
    // SAFETY: each parameter travels in a word, the caller clears up the spare ones, and the spy follows no pointer.
    unsafe { scene.command::<AnyCommand>(name)(buffer, a, b, c, d, e, f, g, h, i, j) };
    let arrived = ARRIVED.take().unwrap_or_else(|| panic!("{name} did not reach the driver"));
    for (position, parameter) in parameters.iter().enumerate() {
        let mask = if matches!(parameter, Narrow | Two) { u32::MAX.into() } else { u64::MAX };
        assert_eq!(arrived[position] & mask, words[position], "parameter {position} of {name}");
    }
}

#[test]
fn every_command_is_forwarded_unchanged_and_refers_to_its_images() {
    for &(core, parameters) in COMMANDS {
        let names: Vec<_> =
            [core.into()].into_iter().chain(core.ends_with('2').then(|| format!("{core}KHR"))).collect();
        // SAFETY: function pointers have one size, and the layer casts it back by its name.
        let spy = unsafe { std::mem::transmute::<AnyCommand, unsafe extern "system" fn()>(spy) };
        let spies = names.iter().map(|name| (name.clone(), spy));
        // The parameters are telling numbers, not valid ones.
        let device = on(Backend::Fake).switch(c"check_transfers", false);
        let scene = Scene::new(device.extensions(&EXTENSIONS).script(|s| s.replacements.extend(spies)));
        for name in &names {
            let targets = scene.targets();
            scene.run(scene.recorded(|buffer| record(&scene, buffer, name, parameters, targets)));
            if matches!(parameters[0], View) {
                scene.assert_in_use(targets[1]);
            }
            for (side, target) in targets.into_iter().enumerate() {
                let is_referred = parameters.iter().any(|parameter| parameter.refers()[side]);
                let (_, messages) = scene.capture(|| scene.destroy_image(target.image));
                let expected = &[IMAGE_IN_USE][..usize::from(is_referred)];
                scene.judge(expected, &messages).unwrap_or_else(|difference| panic!("{name}: {difference}"));
            }
        }
    }
}
