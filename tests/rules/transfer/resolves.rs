//! The formats, aspects and modes of resolves.

use super::trial::*;
use crate::support::transfers::ResolveMode;

type Mode = vk::ResolveModeFlags;

const RGBA: Format = Format::R8G8B8A8_UNORM;

fn with_modes(it: &Trial, mode: Mode, stencil_mode: Mode) -> Trial {
    it.call(|transfer| transfer.resolve_mode = Some(ResolveMode { flags: 0, mode, stencil_mode }))
}

fn second_form() -> Trial {
    trial(Resolve, Form::Second).maintenance(10)
}

/// Of both aspects. Depth has the first sample or the least, and stencil the first or the greatest.
fn depth_stencil(independent: bool, independent_none: bool) -> Trial {
    let properties = vk::PhysicalDeviceDepthStencilResolveProperties::default()
        .supported_depth_resolve_modes(Mode::SAMPLE_ZERO | Mode::MIN)
        .supported_stencil_resolve_modes(Mode::SAMPLE_ZERO | Mode::MAX)
        .independent_resolve(independent)
        .independent_resolve_none(independent_none);
    let it = second_form().script(|script| script.answer(properties)).format(D32_S8).aspects(DEPTH_STENCIL);
    with_modes(&it, Mode::SAMPLE_ZERO, Mode::SAMPLE_ZERO)
}

#[test]
fn both_images_have_one_format() {
    each_form(&[Resolve]).for_each(|it| _ = it.formats(RGBA, Format::R8G8B8A8_SRGB).reports("01386"));
}

/// Only a 2D image can have samples, and an image cannot have both several and one.
#[test]
fn a_source_of_one_sample_can_break_further_rules() {
    for it in each_form(&[Resolve]).map(|it| it.opposite()) {
        let it = it.image(|image| image.image(|info| info.samples(vk::SampleCountFlags::TYPE_1)));
        it.image(line).extent([8, 1, 1]).at([0, 1, 0]).reports_all(&["00271", "00257"]);
        it.image(volume).at([0, 0, 8]).reports_all(&["00272", "00257"]);
        it.within_one_image().reports_all(&["00255", "00257"]);
        it.within_one_image().at([8, 8, 0]).reports("00257");
    }
}

#[test]
fn the_destinations_format_can_be_an_attachment() {
    let attachments =
        Feature::COLOR_ATTACHMENT | Feature::DEPTH_STENCIL_ATTACHMENT | Feature::LINEAR_COLOR_ATTACHMENT_NV;
    for it in each_form(&[Resolve]) {
        let without = |features| it.script(|script| script.format_without(RGBA, features));
        without(Feature::DEPTH_STENCIL_ATTACHMENT).is_valid();
        without(attachments).reports("02003");
        without(attachments & !Feature::DEPTH_STENCIL_ATTACHMENT).maintenance(10).is_valid();
        without(attachments).maintenance(10).reports("11799");

        let features = vk::PhysicalDeviceLinearColorAttachmentFeaturesNV::default().linear_color_attachment(true);
        let enabled = |it: Trial| it.extension("VK_NV_linear_color_attachment").device(|it| it.features(features));
        enabled(it.image(linear)).is_valid();
        enabled(without(Feature::LINEAR_COLOR_ATTACHMENT_NV)).is_valid();
        without(Feature::LINEAR_COLOR_ATTACHMENT_NV).image(linear).is_valid();
        enabled(without(Feature::LINEAR_COLOR_ATTACHMENT_NV).image(linear)).reports("06519");
    }
}

#[test]
fn a_3d_destination_takes_one_layer() {
    for it in each_form(&[Resolve]).map(|it| it.images(|image| image.image_layers(2))) {
        let it = it.image(|image| volume(image).image_layers(1));
        it.other(|it| it.layers(1, 1)).is_valid();
        it.other(|it| it.layers(0, 2)).reports("04446");
    }
}

#[test]
fn depth_and_stencil_need_the_second_form_and_maintenance10() {
    let with_form = |form| depth_stencil(true, true).call(|transfer| transfer.form = form);
    with_form(Form::Second).is_valid();
    with_form(Form::Original).reports("10981");
    trial(Resolve, Form::Second).fake_only().format(D32_S8).aspects(Aspect::DEPTH).reports("10994");
    second_form().aspect(Aspect::PLANE_0).reports("10993");
}

#[test]
fn both_sides_name_the_same_aspects_of_the_format() {
    for side in [Side::From, Side::To] {
        second_form().on_side(side).aspect(Aspect::DEPTH).reports("11800/11801");
        depth_stencil(true, true).on_side(side).aspect(Aspect::COLOR).reports("11800/11801");
        depth_stencil(true, true).on_side(side).aspect(Aspect::DEPTH).reports("11802");
    }
}

#[test]
fn the_original_form_finds_no_color_in_a_depth_image() {
    let it = trial(Resolve, Form::Original).fake_only().format(D32_S8);
    let findings = it.mirrored().reports_all(&["11800/11801"]);
    findings.iter().for_each(|finding| finding.says(&["vkCmdResolveImage2"]));
}

#[test]
fn color_is_averaged_unless_it_is_an_integer() {
    for (format, right, wrong, rule) in [
        (RGBA, Mode::AVERAGE, Mode::SAMPLE_ZERO, "10984"),
        (Format::R8G8B8A8_UINT, Mode::SAMPLE_ZERO, Mode::AVERAGE, "10985"),
        (Format::R16_SINT, Mode::SAMPLE_ZERO, Mode::MAX, "10985"),
    ] {
        let it = second_form().format(format);
        it.is_valid();
        with_modes(&it, right, Mode::NONE).is_valid();
        with_modes(&it, wrong, Mode::NONE).reports(rule);
        with_modes(&it, Mode::NONE, Mode::NONE).reports("10983");
    }
}

#[test]
fn only_srgb_has_a_transfer_function_to_choose() {
    for flags in [ResolveMode::SKIP_TRANSFER_FUNCTION, ResolveMode::ENABLE_TRANSFER_FUNCTION] {
        let mode = ResolveMode { flags, mode: Mode::AVERAGE, ..Default::default() };
        let it = second_form().call(|transfer| transfer.resolve_mode = Some(mode));
        it.format(Format::R8G8B8A8_SRGB).is_valid();
        it.reports("10982");
    }
}

#[test]
fn each_aspect_that_is_resolved_has_a_mode_that_the_device_supports() {
    let it = depth_stencil(true, true);
    it.call(|transfer| transfer.resolve_mode = None).reports("10986");
    with_modes(&it, Mode::MIN, Mode::MAX).is_valid();
    with_modes(&it, Mode::NONE, Mode::MAX).reports("10987");
    with_modes(&it, Mode::MIN, Mode::NONE).reports("10988");
    with_modes(&it, Mode::MAX, Mode::MAX).reports("10989");
    with_modes(&it, Mode::MIN, Mode::MIN).reports("10990");
    with_modes(&it, Mode::NONE, Mode::MAX).aspects(Aspect::STENCIL).is_valid();
    with_modes(&it, Mode::MIN, Mode::MIN).aspects(Aspect::DEPTH).is_valid();
}

#[test]
fn some_devices_resolve_both_aspects_alike() {
    let dependent = depth_stencil(false, true);
    dependent.is_valid();
    with_modes(&dependent, Mode::MIN, Mode::MAX).reports("10991");
    with_modes(&dependent, Mode::MIN, Mode::MAX).aspects(Aspect::DEPTH).is_valid();
    let apart = dependent.aspects(Aspect::DEPTH).again().aspects(Aspect::STENCIL);
    with_modes(&apart, Mode::MIN, Mode::SAMPLE_ZERO).reports("10991");
    let together = depth_stencil(false, false);
    together.is_valid();
    together.aspects(Aspect::DEPTH).reports("10992");
    together.format(Format::D16_UNORM).aspects(Aspect::DEPTH).is_valid();
}
