//! What a transfer needs of an image as a whole.

use super::trial::*;
use crate::support::Rig;
use crate::support::fake::FormatFeatures;

const USAGE: &str = "00002 02660 06662/06663 00219/00224 06762/06764 00177 00186 09113";
const FEATURES: &str = "01993 01994 01995/01996 01999/02000 06763/06765 01997 01998";
const BOUND: &str = "00003 00010 07966 00220/00225 00256/00258";
const LAYOUT: &str = "01394 00012 01917/01395 01398/01399 01400/01401 01396 01397";

fn needed_usage(it: &Trial) -> Usage {
    match it.side {
        _ if on_host(it) => Usage::HOST_TRANSFER_EXT,
        Side::From => Usage::TRANSFER_SRC,
        Side::To => Usage::TRANSFER_DST,
    }
}

/// Every usage of a transfer but the one that it needs.
fn other_usage(it: &Trial) -> Usage {
    (Usage::TRANSFER_SRC | Usage::TRANSFER_DST) & !needed_usage(it)
}

fn needed_feature(it: &Trial) -> Feature {
    match (it.is(Blit), it.side) {
        (true, Side::From) => Feature::BLIT_SRC,
        (true, Side::To) => Feature::BLIT_DST,
        (false, Side::From) => Feature::TRANSFER_SRC,
        (false, Side::To) => Feature::TRANSFER_DST,
    }
}

fn stencil_usage(image: &Case, usage: Usage) -> Case {
    image.image_struct(vk::ImageStencilUsageCreateInfo::default().stencil_usage(usage))
}

#[test]
fn an_image_has_the_usage_of_its_side() {
    for it in each_side(&Kind::ALL) {
        let it = if it.is(ClearDepthStencil) { it.aspects(Aspect::DEPTH) } else { it };
        it.flawed(|image| image.usage(needed_usage(&it))).is_valid();
        it.flawed(|image| image.usage(other_usage(&it))).reports(USAGE);
    }
}

#[test]
fn the_stencil_aspect_has_the_images_usage_unless_it_has_its_own() {
    for it in each_side(&[ClearDepthStencil, Copy, Blit, Upload, Download]) {
        let it = it.format(D32_S8).aspects(Aspect::STENCIL);
        let (needed, other) = (needed_usage(&it), other_usage(&it));
        it.flawed(|image| image.usage(other)).reports("02659 06662/06663 00219/00224 00177 00186 09111");
        let split = |usage, stencil| it.fake_only().flawed(|image| stencil_usage(&image.usage(usage), stencil));
        split(other, needed).is_valid();
        split(needed, other).aspects(Aspect::DEPTH).is_valid();
        split(other, other).aspects(Aspect::DEPTH).reports(USAGE);
        if it.is(ClearDepthStencil) || it.is(Copy) || on_host(&it) {
            split(needed, other).reports("02658 06664/06665 09112");
            split(other, needed).aspects(Aspect::DEPTH).reports(USAGE);
        }
    }
}

#[test]
fn usage_may_come_from_the_wide_flags() {
    for it in each_side(&[ClearColor, Upload]).filter(recorded) {
        let it = it.extension("VK_KHR_extended_flags").device(|device| device.raw_feature(extended_flags::FEATURES, 0));
        let with = |narrow, usage: Usage| {
            it.image(|image| image.usage(narrow).image_struct(wide(extended_flags::IMAGE_USAGE, usage.as_raw())))
        };
        with(Usage::SAMPLED, Usage::TRANSFER_DST).is_valid();
        with(Usage::TRANSFER_DST, Usage::SAMPLED).reports(USAGE);
    }
}

#[test]
fn the_format_has_the_feature_of_its_side_with_the_images_tiling() {
    for it in each_side(&Kind::ALL).filter(recorded) {
        let (all, less) = (FormatFeatures::ALL, FormatFeatures::ALL & !needed_feature(&it));
        let with = |optimal, linear| {
            it.device(|device| device.script(|script| script.other_formats = FormatFeatures { optimal, linear }))
        };
        with(less, all).reports(FEATURES);
        with(all, less).is_valid();
        if !it.is(Resolve) {
            with(all, less).image(linear).reports(FEATURES);
        }
    }
}

#[test]
fn formats_have_no_transfer_features_before_maintenance1() {
    for it in each_side(&[ClearColor, ClearDepthStencil, Copy, Resolve, Upload, Download]).filter(recorded) {
        let features = FormatFeatures::both(FormatFeatures::ALL & !needed_feature(&it));
        let it = it.vulkan_1_0().device(|device| device.script(|script| script.other_formats = features));
        it.is_valid();
        it.extension("VK_KHR_maintenance1").reports(FEATURES);
    }
}

#[test]
fn an_image_is_bound_unless_it_is_sparse() {
    for it in each_side(&Kind::ALL) {
        let unbound = it.image(|image| image.binding(Binding::Unbound));
        unbound.reports(BOUND);
        let sparse = unbound.device(|device| device.core_features(|features| features.sparse_binding(true)));
        sparse.images(|image| image.flags(Create::SPARSE_BINDING).binding(Binding::Unbound)).is_valid();
    }
}

#[test]
fn only_the_planes_that_are_copied_need_memory() {
    for it in each_side(COPIES).filter(recorded) {
        let it = it.fake_only().format(TWO_PLANES);
        let it = it.image(|image| image.flags(Create::DISJOINT).binding(Binding::Planes(&[Aspect::PLANE_0])));
        // Binding one plane alone is a mistake too, but an earlier one.
        let it = it.tampered(|rig, _, _, _| _ = rig.take_messages());
        it.aspects(Aspect::PLANE_0).is_valid();
        it.aspects(Aspect::PLANE_1).reports(BOUND);
    }
}

fn swapchain_image(rig: &Rig, _: vk::CommandBuffer, transfer: &mut Transfer, side: Side) {
    *transfer.image(side) = rig.swapchain(&rig.swapchain_info().image_usage(Usage::TRANSFER_DST)).1[0];
}

#[test]
fn a_swapchains_image_is_bound_and_has_its_usage_and_size() {
    for it in each_side(&[ClearColor, Copy, Blit, Upload, Download]).filter(recorded) {
        let it = it.device(|device| device.swapchains()).tampered(swapchain_image).at([56, 56, 0]);
        let ids: Vec<_> = it.findings().into_iter().map(|finding| finding.vuid).collect();
        let is_usage = |id: &String| USAGE.contains(id.rsplit('-').next().unwrap());
        assert!(ids.len() == usize::from(it.is_source()) && ids.iter().all(is_usage), "{ids:?}");
    }
}

#[test]
fn the_layout_is_one_for_transfers_of_its_side() {
    let [src, dst] = [Layout::TRANSFER_SRC_OPTIMAL, Layout::TRANSFER_DST_OPTIMAL];
    for it in each_side(&Kind::ALL).filter(recorded) {
        let (own, opposite) = if it.is_source() { (src, dst) } else { (dst, src) };
        it.layout(own).is_valid();
        for wrong in [opposite, Layout::UNDEFINED, Layout::SHADER_READ_ONLY_OPTIMAL] {
            it.layout(wrong).reports(LAYOUT);
        }
        let shared = it.extension("VK_KHR_shared_presentable_image").layout(Layout::SHARED_PRESENT_KHR);
        shared.reports_all(if it.is(ClearDepthStencil) { &[LAYOUT] } else { &[] });
    }
}

#[test]
fn the_layout_is_a_value_that_the_device_has() {
    for it in each_side(&Kind::ALL) {
        it.fake_only().layout(Layout::from_raw(77)).reports("Layout-parameter");
        if recorded(&it) && !it.is(ClearDepthStencil) {
            it.fake_only().layout(Layout::SHARED_PRESENT_KHR).reports("Layout-parameter");
        }
    }
}

#[test]
fn an_image_is_not_subsampled() {
    for it in each_side(WITH_REGIONS).map(|it| it.extension("VK_EXT_fragment_density_map")) {
        it.is_valid();
        it.flawed(|image| image.flags(Create::SUBSAMPLED_EXT)).reports("07969 02545 02546");
    }
}

#[test]
fn only_a_resolves_source_and_the_images_of_a_copy_or_clear_have_samples() {
    for it in each_side(&[Blit, Resolve, Upload, Download]) {
        match it.is(Resolve) && it.is_source() {
            true => it.image(|image| image.image(|info| info.samples(vk::SampleCountFlags::TYPE_1))).reports("00257"),
            false => it.image(multisampled).reports("00233/00234 00259 07973"),
        };
    }
    each_form(&[ClearColor, ClearDepthStencil, Copy])
        .filter(recorded)
        .for_each(|it| it.images(multisampled).is_valid());
    each_side(&[Copy]).filter(recorded).for_each(|it| _ = it.image(multisampled).reports("00136"));
}
