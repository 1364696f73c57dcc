//! Resolving: by hardware, by a shader, in place, and into an external format.

use ash::vk;

use super::scene::*;

const CUSTOM: Mode = Mode::from_raw(1 << 5);
const EXTERNAL: Mode = Mode::EXTERNAL_FORMAT_DOWNSAMPLE_ANDROID;

#[test]
fn a_colours_mode_suits_its_format() {
    for (format, fitting, other, id) in [
        (Format::R8G8B8A8_UNORM, Mode::AVERAGE, Mode::SAMPLE_ZERO, "imageView-06129"),
        (Format::R16G16B16A16_SFLOAT, Mode::AVERAGE, Mode::MAX, "imageView-06129"),
        (Format::R8G8B8A8_UINT, Mode::SAMPLE_ZERO, Mode::AVERAGE, "imageView-06130"),
        (Format::R8G8B8A8_SINT, Mode::SAMPLE_ZERO, Mode::MIN, "imageView-06130"),
    ] {
        let view = color().format(format);
        let scene = scene().with(Color, view.four_samples()).resolve(fitting, view);
        scene.is_valid();
        scene.mode(other).reports(&of_attachment(id));
    }
}

#[test]
fn many_samples_go_into_one_of_the_same_format() {
    for role in ROLES {
        scene().with(role, role.view()).resolve(role.mode(), role.view()).reports(&of_attachment("imageView-06861"));
        scene().resolving(role, View::Null).reports(&of_attachment("imageView-06862"));
        scene().resolving(role, role.view().four_samples()).reports(&of_attachment("imageView-06864"));
    }
    let other = color().format(Format::B8G8R8A8_UNORM);
    scene().resolving(Color, other.clone()).reports(&of_attachment("imageView-06865"));
    scene_on(device().fake_only().extensions(&["VK_EXT_custom_resolve"]))
        .resolving(Color, other)
        .mode(CUSTOM)
        .is_valid();
}

#[test]
fn the_help_for_two_formats_keeps_the_one_that_suits_the_attachment() {
    let depth_only = depth_stencil().format(Format::D32_SFLOAT).aspect(Aspect::DEPTH);
    let integer = color().format(Format::R8G8B8A8_UINT);
    for (role, resolve_view, help) in [
        (Depth, color(), "use an image with format = VK_FORMAT_D32_SFLOAT_S8_UINT for resolveImageView too"),
        (Stencil, depth_only, "use an image with format = VK_FORMAT_D32_SFLOAT_S8_UINT for resolveImageView too"),
        (Color, depth_stencil(), "use an image with format = VK_FORMAT_R8G8B8A8_UNORM for resolveImageView too"),
        (Color, integer.clone(), "use an image with format = VK_FORMAT_R8G8B8A8_UNORM for resolveImageView too"),
    ] {
        let (findings, _) = scene().resolving(role, resolve_view).findings();
        let finding =
            findings.iter().find(|finding| finding.vuid.ends_with("06865")).expect("the formats are reported");
        assert_eq!(finding.help(), help);
    }
    scene().resolving(Color, integer).reports(&of_attachment("imageView-06865"));
}

#[test]
fn a_resolve_view_is_not_in_tile_memory() {
    let scene = scene_on(device().with_tile_memory());
    scene.with(Color, color()).is_valid();
    scene.resolving(Color, color()).reports(&of_attachment("resolveImageView-10728"));
}

#[test]
fn depth_and_stencil_resolve_into_one_view() {
    let both = scene().resolving(Depth, depth_stencil()).and_stencil();
    both.is_valid();
    both.resolve(Mode::SAMPLE_ZERO, depth_stencil()).reports("pDepthAttachment-06086");
    both.resolve(Mode::SAMPLE_ZERO, View::Null).reports(&of_attachment("imageView-06862"));
}

#[test]
fn depth_and_stencil_modes_are_the_devices() {
    let offering = |independent_none, independent| {
        let properties = vk::PhysicalDeviceDepthStencilResolveProperties::default()
            .supported_depth_resolve_modes(Mode::SAMPLE_ZERO | Mode::MIN)
            .supported_stencil_resolve_modes(Mode::SAMPLE_ZERO | Mode::MAX)
            .independent_resolve_none(independent_none)
            .independent_resolve(independent);
        scene_on(device().fake_only().script(|script| script.answer(properties)))
    };
    for (role, supported, other, id) in [
        (Depth, Mode::MIN, Mode::MAX, "pDepthAttachment-06102"),
        (Stencil, Mode::MAX, Mode::MIN, "pStencilAttachment-06103"),
    ] {
        let scene = offering(false, false).resolving(role, depth_stencil());
        scene.mode(supported).is_valid();
        scene.mode(Mode::NONE).is_valid();
        scene.mode(other).reports(id);
    }
    let both = |none, independent| offering(none, independent).resolving(Depth, depth_stencil()).and_stencil();
    both(false, false).mode(Mode::NONE).reports("pDepthAttachment-06104");
    both(false, false).mode(Mode::MAX).reports_all(&["pDepthAttachment-06104", "pDepthAttachment-06105"]);
    both(true, false).mode(Mode::NONE).is_valid();
    both(true, false).mode(Mode::MAX).reports("pDepthAttachment-06105");
    both(true, true).mode(Mode::MAX).is_valid();
}

#[test]
fn lavapipe_averages_depth_but_not_stencil() {
    let scene = scene_on(device().only_on(Backend::Lavapipe25).script(|script| {
        let properties = vk::PhysicalDeviceDepthStencilResolveProperties::default();
        let depth = Mode::SAMPLE_ZERO | Mode::AVERAGE;
        script
            .answer(properties.supported_depth_resolve_modes(depth).supported_stencil_resolve_modes(Mode::SAMPLE_ZERO))
    }));
    let [depth, stencil] = [Depth, Stencil].map(|role| scene.resolving(role, depth_stencil()));
    depth.mode(Mode::AVERAGE).is_valid();
    depth.mode(Mode::MAX).reports("pDepthAttachment-06102");
    stencil.mode(Mode::AVERAGE).reports("pStencilAttachment-06103");
    depth.and_stencil().mode(Mode::NONE).reports("pDepthAttachment-06104");
    let differing = depth.mode(Mode::AVERAGE).and_stencil().mode(Mode::SAMPLE_ZERO);
    differing.reports_all(&["pDepthAttachment-06105", "pDepthAttachment-06104"]);
}

#[test]
fn rendering_multisampled_to_single_sampled() {
    let plain = scene_on(device().with_single_sampled_rendering());
    let (scene, single) = (plain.chained(to_single_sampled(FOUR)), color().flags(TO_SINGLE_SAMPLED));
    let in_place = scene.with(Color, single.clone()).mode(Mode::AVERAGE);
    in_place.with(Color, color().four_samples()).is_valid();
    let other_count = plain.chained(to_single_sampled(vk::SampleCountFlags::TYPE_2));
    other_count.with(Color, color().four_samples()).reports("imageView-06858");
    let two_samples = color().image(|image| image.samples(vk::SampleCountFlags::TYPE_2));
    let on_fake = scene_on(device().fake_only().with_single_sampled_rendering()).chained(to_single_sampled(FOUR));
    on_fake.with(Color, single.clone()).mode(Mode::AVERAGE).with(Color, two_samples).reports("imageView-06858");
    in_place.resolve(Mode::AVERAGE, color()).reports(&of_attachment("imageView-06863"));
    in_place.mode(Mode::NONE).reports(&of_attachment("None-12256"));
    in_place.mode(Mode::NONE).discarded().is_valid();
    scene.with(Color, color()).mode(Mode::AVERAGE).reports("imageView-06859");
    let off = plain.chained(to_single_sampled(FOUR).multisampled_render_to_single_sampled_enable(false));
    off.with(Color, color()).is_valid();
    off.with(Color, single).resolve(Mode::AVERAGE, color()).reports(&of_attachment("imageView-06861"));
}

#[test]
fn an_external_resolve_has_a_colour_view_if_the_device_wants_one() {
    let from = |null_color, view: View| {
        scene_on(device().with_external_resolve(null_color)).with(Color, view).resolve(EXTERNAL, external(7))
    };
    from(false, color().into()).is_valid();
    from(false, View::Null).reports(&of_attachment("resolveMode-09329"));
    from(false, color().format(Format::B8G8R8A8_UNORM).into()).reports(&of_attachment("resolveMode-09330"));
    from(true, View::Null).layout(Layout::UNDEFINED).is_valid();
    from(true, color().into()).reports(&of_attachment("resolveMode-09328"));
}

#[test]
fn an_external_resolve_goes_into_a_plain_external_view() {
    let scene = scene_on(device().with_external_resolve(true).with_maps(true)).with(Color, View::Null);
    for (view, id) in [
        (View::Null, "resolveMode-09324"),
        (external(7).four_samples().into(), "nullColorAttachmentWithExternalFormatResolve-09325"),
        (color().into(), "resolveMode-09326"),
        (external(7).array_of(2).into(), "resolveMode-09327"),
    ] {
        scene.resolve(EXTERNAL, view).reports(&of_attachment(id));
    }
    scene.resolve(EXTERNAL, external(7).usage(Usage::SAMPLED)).reports("colorAttachmentCount-09476");
    let scene = scene.resolve(EXTERNAL, external(7));
    scene.density(density_map()).reports("resolveMode-09321");
    scene.rate(shading_rate()).reports("resolveMode-09322");
    scene.density(View::Null).rate(View::Null).is_valid();
}
