//! Clears, copies, blits and resolves, on the device and on the host.

use super::commands::{Image, staging_buffer};
use super::*;
use crate::support::unblocked;

type Command = fn(Side, Form) -> Use;

/// Each with the name and the rule in the ids of its two forms.
const TRANSFERS: [(Command, Side, &str, &str); 8] = [
    (Use::Copy, Side::From, "CopyImage", "srcImageLayout-00128"),
    (Use::Copy, Side::To, "CopyImage", "dstImageLayout-00133"),
    (Use::Blit, Side::From, "BlitImage", "srcImageLayout-00221"),
    (Use::Blit, Side::To, "BlitImage", "dstImageLayout-00226"),
    (Use::Resolve, Side::From, "ResolveImage", "srcImageLayout-00260"),
    (Use::Resolve, Side::To, "ResolveImage", "dstImageLayout-00262"),
    (Use::Buffer, Side::From, "CopyImageToBuffer", "srcImageLayout-00189"),
    (Use::Buffer, Side::To, "CopyBufferToImage", "dstImageLayout-00180"),
];

fn optimal(side: Side) -> Layout {
    if side == Side::From { SRC } else { DST }
}

/// The image is moved in the same command buffer, in the primary of a secondary one, and in an earlier submit.
#[track_caller]
pub fn needs_layout(scene: &Scene, image: vk::ImageCreateInfo<'static>, need: (Use, Range, Layout), vuid: &str) {
    let (command, range, layout) = need;
    let whole = if range.aspect_mask == Aspect::COLOR { ALL } else { BOTH };
    let other = if layout == GENERAL { DST } else { GENERAL };
    for (between, said) in [(&[][..], ", called from "), (&[Nest], ", executed"), (&[Submit], ", submitted")] {
        let after = |new| [&[Move(whole, UNDEFINED, new)], between, &[Needs(command, range, layout)]].concat();
        let (wrong, right) = (Program::new(image, &after(other)), Program::new(image, &after(layout)));
        let finding =
            if scene.backend == Backend::Fake { wrong.reports(scene, vuid) } else { wrong.finding(scene, vuid) };
        assert_says(&finding, &[said, &format!("VK_IMAGE_LAYOUT_{other:?}, since the barrier")]);
        right.is_valid(scene);
    }
}

#[test]
fn each_transfer_needs_the_layout_that_it_names() {
    for scene in everywhere() {
        for (command, side, name, rule) in TRANSFERS {
            let is_multisampled = name == "ResolveImage" && side == Side::From;
            let image = if is_multisampled { color().samples(vk::SampleCountFlags::TYPE_4) } else { color() };
            let image = image.usage(image.usage & !Usage::STORAGE);
            for (form, owner) in [(Form::Original, format!("vkCmd{name}")), (Form::Second, format!("Vk{name}Info2"))] {
                needs_layout(&scene, image, (command(side, form), ALL, optimal(side)), &format!("VUID-{owner}-{rule}"));
            }
        }
    }
}

#[test]
fn each_clear_needs_the_layout_that_it_names() {
    for scene in everywhere() {
        needs_layout(&scene, color(), (Use::Clear, ALL, DST), "VUID-vkCmdClearColorImage-imageLayout-00004");
        let vuid = "VUID-vkCmdClearDepthStencilImage-imageLayout-00011";
        needs_layout(&scene, depth_stencil(), (Use::Clear, STENCIL, DST), vuid);
    }
}

#[test]
fn each_host_copy_needs_the_layout_that_submitted_work_has_left() {
    let image = color().usage(Usage::HOST_TRANSFER_EXT | Usage::TRANSFER_SRC | Usage::TRANSFER_DST | Usage::SAMPLED);
    for scene in [Backend::Fake, Backend::Lavapipe25].map(with_host_copies) {
        for (command, layout, vuid) in [
            (Use::Buffer(Side::To, Form::Host), DST, "VUID-VkCopyMemoryToImageInfo-dstImageLayout-09059"),
            (Use::Buffer(Side::From, Form::Host), SRC, "VUID-VkCopyImageToMemoryInfo-srcImageLayout-09064"),
            (Use::Copy(Side::From, Form::Host), SRC, "VUID-VkCopyImageToImageInfo-srcImageLayout-09070"),
            (Use::Copy(Side::To, Form::Host), DST, "VUID-VkCopyImageToImageInfo-dstImageLayout-09071"),
        ] {
            let after =
                |new, then| Program::new(image, &[Move(ALL, UNDEFINED, new), then, Needs(command, ALL, layout)]);
            after(layout, Submit).is_valid(&scene);
            after(GENERAL, Submit).reports(&scene, vuid);
            after(READ, Submit).reports(&scene, vuid);
            after(layout, Discard).reports(&scene, vuid);
        }
    }
}

#[test]
fn only_the_subresources_of_a_region_count() {
    let (scene, image) = (fake(), color().mip_levels(3).array_layers(4));
    let upload = |range| {
        Program::new(
            image,
            &[Move(layers(1, 2).base_mip_level(1).level_count(1), UNDEFINED, DST), Needs(UPLOADING, range, DST)],
        )
    };
    upload(layers(1, 2).base_mip_level(1)).is_valid(&scene);
    assert_says(&upload(layers(1, 3).base_mip_level(1)).reports(&scene, UPLOAD), &["writes to mip 1, layer 3 of"]);
    assert_says(&upload(layers(1, 2).base_mip_level(2)).reports(&scene, UPLOAD), &["mip 2, layers 1 to 2 of"]);
}

/// Layouts are followed for calls that only the rules of transfers would refuse, too.
fn without_transfer_rules(device: crate::support::Builder) -> Scene {
    Scene::new(device.switch(c"check_transfers", false))
}

#[test]
fn an_invalid_layout_or_subresource_needs_nothing() {
    let (scene, image) = (without_transfer_rules(on(Backend::Fake)), color().mip_levels(2).array_layers(2));
    for (range, layout) in [
        (ALL, READ),
        (ALL, SRC),
        (ALL, UNDEFINED),
        (ALL, Layout::from_raw(77)),
        (mips(2, 1), DST),
        (layers(1, 2), DST),
        (layers(0, 0), DST),
        (layers(u32::MAX - 1, 3), DST),
        (ALL.aspect_mask(Aspect::COLOR | Aspect::DEPTH), DST),
        (ALL.aspect_mask(Aspect::PLANE_0), DST),
    ] {
        Program::new(image, &[Needs(UPLOADING, range, layout), Needs(Use::Clear, range, layout)]).is_valid(&scene);
    }
    Program::new(image, &[Needs(Use::Clear, mips(1, 2), DST)]).is_valid(&scene);
    Program::new(depth_stencil(), &[Needs(UPLOADING, BOTH, DST)]).is_valid(&scene);
    let unlisted = Needs(Use::Buffer(Side::To, Form::Host), ALL, READ);
    Program::new(color(), &[unlisted]).is_valid(&without_transfer_rules(host_copying(Backend::Fake)));
}

fn upload(scene: &Scene, buffer: vk::CommandBuffer, image: Image, regions: &[vk::BufferImageCopy]) {
    // SAFETY: the scripted driver reads nothing.
    unsafe { scene.device.cmd_copy_buffer_to_image(buffer, staging_buffer(scene), image.handle, DST, regions) }
}

fn one_layer(mip_level: u32, base_array_layer: u32) -> vk::ImageSubresourceLayers {
    vk::ImageSubresourceLayers { aspect_mask: Aspect::COLOR, mip_level, base_array_layer, layer_count: 1 }
}

#[test]
fn a_region_of_a_3d_image_needs_the_slices_of_its_z_range() {
    let scene = without_transfer_rules(with_maintenance9());
    let (image, other, buffer) =
        (Image::new(&scene, volume()), Image::in_layout(&scene, volume(), SRC), scene.recording());
    scene.barriers(buffer, &[image.barrier(ALL, UNDEFINED, GENERAL)]);
    scene.barriers(buffer, &[image.barrier(layers(2, 3), GENERAL, DST)]);
    let slices = |z, depth| {
        let region = vk::BufferImageCopy::default().image_subresource(one_layer(0, 0));
        let region = region.image_offset(vk::Offset3D { x: 0, y: 0, z }).image_extent(vk::Extent3D {
            width: 1,
            height: 1,
            depth,
        });
        upload(&scene, buffer, image, &[region]);
    };
    scene.expect_silence(|| {
        [(2, 3), (4, 1), (0, 0), (-1, 4), (6, 3), (i32::MAX, u32::MAX)].map(|(z, depth)| slices(z, depth))
    });
    assert_says(&scene.expect(&[UPLOAD], || slices(3, 4)).1[0], &["slices 5 to 6 of"]);
    let mirrored = |from, to| {
        let corners = [vk::Offset3D { x: 0, y: 0, z: from }, vk::Offset3D { x: 1, y: 1, z: to }];
        let region = vk::ImageBlit::default().src_subresource(one_layer(0, 0)).dst_subresource(one_layer(0, 0));
        let regions = [region.src_offsets(corners).dst_offsets(corners)];
        // SAFETY: the scripted driver reads nothing.
        unsafe {
            scene.device.cmd_blit_image(buffer, other.handle, SRC, image.handle, DST, &regions, Default::default())
        }
    };
    scene.expect_silence(|| mirrored(5, 2));
    assert_says(&scene.expect(&["VUID-vkCmdBlitImage-dstImageLayout-00226"], || mirrored(5, 1)).1[0], &["slice 1 of"]);
}

#[test]
fn a_copy_from_blocks_of_four_slices_does_not_need_four_of_the_destination() {
    let scene = Scene::new(with_maintenance9().extensions(&["VK_EXT_texture_compression_astc_3d"]));
    let astc_4x4x4 = volume().format(vk::Format::from_raw(1_000_288_009)).flags(Default::default());
    let blocks = Image::in_layout(&scene, astc_4x4x4, SRC);
    let (texels, buffer) = (Image::new(&scene, volume().format(vk::Format::R32G32B32A32_UINT)), scene.recording());
    scene.barriers(buffer, &[texels.barrier(ALL, UNDEFINED, GENERAL)]);
    scene.barriers(buffer, &[texels.barrier(layers(0, 1), GENERAL, DST)]);
    let region = vk::ImageCopy::default().src_subresource(one_layer(0, 0)).dst_subresource(one_layer(0, 0));
    let regions = [region.extent(vk::Extent3D { width: 4, height: 4, depth: 4 })];
    // SAFETY: the scripted driver reads nothing.
    scene.expect_silence(|| unsafe {
        scene.device.cmd_copy_image(buffer, blocks.handle, SRC, texels.handle, DST, &regions)
    });
}

#[test]
fn a_hundred_thousand_regions_in_any_order_are_one_finding_with_one_range() {
    let scene = without_transfer_rules(on(Backend::Fake));
    let region = |index: u32| vk::BufferImageCopy::default().image_subresource(one_layer(index % 7, index * 37 % 256));
    let regions: Vec<_> = (0..100_000).map(region).collect();
    for (layout, vuids) in [(DST, &[][..]), (GENERAL, &[UPLOAD])] {
        let image = Image::in_layout(&scene, color().mip_levels(7).array_layers(256), layout);
        let buffer = scene.recorded(|buffer| upload(&scene, buffer, image, &regions));
        for message in scene.expect(vuids, || unblocked(|| scene.run(buffer))).1 {
            assert_says(&message, &["the whole image: VK_IMAGE_LAYOUT_GENERAL"]);
            assert!(message.text.len() < 2000, "{}", message.text);
        }
        scene.device_idle();
    }
}

#[test]
fn a_blocked_transfer_leaves_no_need_and_one_that_goes_through_is_reported_once() {
    let scene = fake();
    let (image, buffer) = (Image::in_layout(&scene, color().mip_levels(2), GENERAL), scene.recording());
    let texel = vk::BufferImageCopy::default().image_extent(vk::Extent3D { width: 1, height: 1, depth: 1 });
    let regions = [1, 0].map(|mip| texel.image_subresource(one_layer(mip, 0)));
    scene.barriers(buffer, &[image.barrier(mips(0, 1), GENERAL, SRC)]);
    for _ in 0..2 {
        scene.expect(&[UPLOAD], || upload(&scene, buffer, image, &regions));
    }
    assert_eq!(scene.fake().count("vkCmdCopyBufferToImage"), 0);
    scene.end(buffer);
    scene.expect_silence(|| scene.run(buffer));
    scene.device_idle();

    let later =
        [Needs(UPLOADING, ALL, DST), Move(ALL, DST, READ), Needs(SAMPLE, ALL, READ), Submit, Move(ALL, READ, DST)];
    for first in [&[][..], &[Move(ALL, UNDEFINED, GENERAL)]] {
        unblocked(|| {
            Program::new(color(), &[first, &[Needs(UPLOADING, ALL, DST)], &later].concat()).finding(&scene, UPLOAD)
        });
    }
}
