//! The usage that an attachment needs for the layouts of its render pass.

use ash::vk;

use super::scene::*;
use crate::help::follow;
use crate::support::{Message, unblocked};

const FEEDBACK_USAGE: Usage = Usage::ATTACHMENT_FEEDBACK_LOOP_EXT;

fn everything() -> Case {
    device().with_layouts_for_reading_attachments().fake_only()
}

/// An attachment that no subpass uses, so that the framebuffer asks no usage of it.
fn unused(format: Format, edit: impl FnOnce(&mut Description)) -> PassInfo {
    let mut described = Description::new(format, L::UNDEFINED, L::GENERAL);
    edit(&mut described);
    PassInfo::new(&[described], &[&[]])
}

fn ending_in(format: Format, layout: L) -> PassInfo {
    unused(format, |described| described.layouts[1] = layout)
}

fn findings(device: &Case, version: PassVersion, info: &PassInfo, image: &Case) -> Vec<Message> {
    let scene = Scene::new(device.fake_rig(), version);
    let target = scene.target(image);
    scene.rig.capture(|| scene.begin(info, &[target])).1
}

/// `image` lacks a usage, and with `enough` it does not.
#[track_caller]
fn assert_needs(device: &Case, info: &PassInfo, image: &Case, ids: [&str; 2], enough: &[Usage]) {
    on(device, |scene| {
        let target = scene.target(image);
        let (_, found) = scene.rig.expect(&[&scene.begin_id(ids)], || scene.begin(info, &[target]));
        if scene.rig.backend == Backend::Fake {
            follow(image, &found, |repaired| findings(device, scene.version, info, repaired));
        }
        for &usage in enough {
            scene.run(info, &[scene.target(&image.usage(image.create_info().usage | usage))]);
        }
    });
}

#[test]
fn a_final_layout_needs_its_usage() {
    for (layout, ids, enough) in [
        (L::SHADER_READ_ONLY_OPTIMAL, ["00897", "03097"], &[Usage::SAMPLED, Usage::INPUT_ATTACHMENT][..]),
        (L::TRANSFER_SRC_OPTIMAL, ["00898", "03098"], &[Usage::TRANSFER_SRC]),
        (L::TRANSFER_DST_OPTIMAL, ["00899", "03099"], &[Usage::TRANSFER_DST]),
    ] {
        let [one, two] = ids.map(|id| format!("initialLayout-{id}"));
        assert_needs(&device(), &color_pass(L::UNDEFINED, layout), &color(), [&one, &two], enough);
    }
}

#[test]
fn an_attachment_layout_needs_attachment_usage() {
    let ids = ["initialLayout-00895", "initialLayout-03094"];
    assert_needs(&everything(), &ending_in(RGBA, L::COLOR_ATTACHMENT_OPTIMAL), &case(), ids, &[COLOR]);
    let sampled = depth_stencil().usage(Usage::SAMPLED);
    for layout in [
        L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL,
        L::DEPTH_STENCIL_READ_ONLY_OPTIMAL,
        L::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL,
        L::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL,
    ] {
        let ids = ["initialLayout-01758", "initialLayout-03096"];
        assert_needs(&everything(), &ending_in(BOTH, layout), &sampled, ids, &[DEPTH_STENCIL]);
    }
    for (format, aspect, layouts) in [
        (Format::D32_SFLOAT, Aspect::DEPTH, [L::DEPTH_ATTACHMENT_OPTIMAL, L::DEPTH_READ_ONLY_OPTIMAL]),
        (Format::S8_UINT, Aspect::STENCIL, [L::STENCIL_ATTACHMENT_OPTIMAL, L::STENCIL_READ_ONLY_OPTIMAL]),
    ] {
        for layout in layouts {
            let (ids, image) = (["initialLayout-02842", "initialLayout-02844"], sampled.format(format).aspect(aspect));
            assert_needs(&everything(), &ending_in(format, layout), &image, ids, &[DEPTH_STENCIL]);
        }
    }
    for layout in [L::STENCIL_ATTACHMENT_OPTIMAL, L::STENCIL_READ_ONLY_OPTIMAL] {
        let info = unused(BOTH, |described| described.stencil = Some([L::UNDEFINED, layout]));
        let ids = ["stencilInitialLayout-02843", "stencilInitialLayout-02845"];
        assert_needs(&everything(), &info, &sampled, ids, &[DEPTH_STENCIL]);
    }
}

#[test]
fn reading_an_attachment_needs_several_usages() {
    let (feedback, local) = (color_pass(L::UNDEFINED, FEEDBACK_LOOP), color_pass(L::UNDEFINED, LOCAL_READ));
    let ids = ["initialLayout-07000", "initialLayout-07002"];
    assert_needs(&everything(), &feedback, &color(), ids, &[Usage::SAMPLED | FEEDBACK_USAGE]);
    let ids = ["initialLayout-07001", "initialLayout-07003"];
    assert_needs(&everything(), &feedback, &any_color(), ids, &[FEEDBACK_USAGE]);
    let ids = ["initialLayout-09537", "initialLayout-09538"];
    assert_needs(&everything(), &local, &color(), ids, &[Usage::INPUT_ATTACHMENT, Usage::STORAGE]);
}

#[test]
fn initial_layouts_and_references_count_too_but_an_attachment_is_reported_once() {
    let ids = ["initialLayout-00898", "initialLayout-03098"];
    for info in
        [color_pass(L::TRANSFER_SRC_OPTIMAL, L::GENERAL), color_pass(L::TRANSFER_SRC_OPTIMAL, L::TRANSFER_SRC_OPTIMAL)]
    {
        assert_needs(&everything(), &info, &color(), ids, &[Usage::TRANSFER_SRC]);
    }
    let input = Reference { aspects: Aspect::DEPTH, ..Used::Input.of(0, L::DEPTH_STENCIL_READ_ONLY_OPTIMAL) };
    let info = PassInfo::new(&[Description::new(BOTH, L::UNDEFINED, L::GENERAL)], &[&[input]]);
    let ids = ["initialLayout-01758", "initialLayout-03096"];
    assert_needs(&everything(), &info, &depth_stencil().usage(Usage::INPUT_ATTACHMENT), ids, &[DEPTH_STENCIL]);
}

#[test]
fn the_usage_of_the_image_is_enough() {
    on(&everything(), |scene| {
        let image = scene.rig.bound_image(&any_color().create_info());
        let mut narrowed = vk::ImageViewUsageCreateInfo::default().usage(COLOR);
        let view = scene.rig.view(&color().view_create_info().image(image).push_next(&mut narrowed));
        let target = Target { view, ..scene.view_of(image, &color()) };
        scene.run(&color_pass(L::UNDEFINED, L::TRANSFER_SRC_OPTIMAL), &[target]);
    });
}

#[test]
fn a_usage_that_the_framebuffer_has_missed_is_not_reported_again() {
    on(&everything(), |scene| {
        let (pass, target) = (scene.pass(&color_pass(L::UNDEFINED, L::GENERAL)), scene.target(&case()));
        let create = || unblocked(|| scene.framebuffer(pass, &[target], 1));
        let (begin, _) = scene.rig.capture(create);
        scene.rig.expect_silence(|| scene.begin_with(&begin));
    });
}
