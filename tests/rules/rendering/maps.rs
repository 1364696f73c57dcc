//! The density map and the shading rate attachment.

use super::scene::*;
use crate::support::RawStruct;

fn maps() -> Scene {
    scene_on(device().with_maps(true))
}

fn of_density(id: &str) -> String {
    format!("VkRenderingFragmentDensityMapAttachmentInfoEXT-{id}")
}

fn of_rate(id: &str) -> String {
    format!("VkRenderingFragmentShadingRateAttachmentInfoKHR-imageView-{id}")
}

#[test]
fn a_map_is_a_live_view_made_for_it() {
    maps().density(density_map()).rate(shading_rate()).is_valid();
    maps().density_in(density_map(), Layout::GENERAL).rate_in(shading_rate(), Layout::GENERAL, [16, 16]).is_valid();
    maps().density_in(density_map(), Layout::SHADER_READ_ONLY_OPTIMAL).reports(&of_density("imageView-06157"));
    maps().rate_in(shading_rate(), Layout::SHADER_READ_ONLY_OPTIMAL, [16, 16]).reports(&of_rate("06147"));
    for view in density_map().with_usage_lost_to(Usage::SAMPLED) {
        maps().density(view).reports(&of_density("imageView-06158"));
    }
    for view in shading_rate().with_usage_lost_to(Usage::SAMPLED) {
        maps().rate(view).reports(&of_rate("06148"));
    }
    maps().density(density_map().swapped_red_and_blue()).reports("imageView-09486");
    maps().rate(shading_rate().swapped_red_and_blue()).reports("imageView-09485");
    for view in DEAD.into_iter().chain([View::Foreign]) {
        maps().density(view.clone()).reports(&of_density("imageView-parameter"));
        maps().rate(view).reports(&of_rate("parameter"));
    }
}

#[test]
fn the_shading_rate_texel_is_one_that_the_device_has() {
    let texel = |texel| maps().rate_in(shading_rate().size(16, 16), Layout::GENERAL, texel);
    for (size, id) in [
        ([12, 16], "06149"),
        ([0, 16], "06149"),
        ([64, 32], "06150"),
        ([2, 4], "06151"),
        ([16, 12], "06152"),
        ([16, 0], "06152"),
        ([32, 64], "06153"),
        ([4, 2], "06154"),
        ([32, 4], "06155"),
        ([4, 32], "06156"),
    ] {
        texel(size).reports(&of_rate(id));
    }
    [[4, 4], [32, 32], [16, 4], [8, 32]].into_iter().for_each(|size| texel(size).is_valid());
}

#[test]
fn a_map_covers_the_area() {
    for (scene, [width, height, device_width, device_height]) in [
        (maps().density(density_map().half_of(8, 8)), ["pNext-06112", "pNext-06114", "pNext-06113", "pNext-06115"]),
        (maps().rate(shading_rate().half_of(8, 8)), ["pNext-06119", "pNext-06121", "pNext-06120", "pNext-06122"]),
    ] {
        scene.area(rect(1, 1, 63, 63)).is_valid();
        scene.area(rect(1, 0, 64, 64)).reports(width);
        scene.area(rect(0, 1, 64, 64)).reports(height);
        scene.area(rect(1, 0, u32::MAX, 64)).reports(width);
        scene.device_areas(const { &[rect(1, 1, 63, 63)] }).is_valid();
        scene.device_areas(const { &[rect(0, 0, 8, 8), rect(1, 0, 64, 64)] }).reports(device_width);
        scene.device_areas(const { &[rect(0, 1, 64, 64), rect(0, 0, 8, 8)] }).reports(device_height);
    }
    let large = |robust| scene_on(device().with_maps(true).with_maintenance7(robust)).area(rect(0, 0, 65, 64));
    large(true).rate(shading_rate()).is_valid();
    large(true).rate(shading_rate().half_of(8, 8)).reports("pNext-06119");
    large(true).density(density_map()).reports("pNext-06112");
    large(false).rate(shading_rate()).reports("pNext-06119");
}

#[test]
fn a_map_has_the_right_layers() {
    let (multiview, layered) = (maps().view_mask(0b101), maps().layers(3));
    multiview.density(density_map().array_of(3)).is_valid();
    multiview.density(density_map().array_of(2)).reports("imageView-06108");
    layered.density(density_map()).is_valid();
    layered.density(density_map().array_of(3)).reports("imageView-06109");
    scene_on(device().with_maps(true).with_layered_density()).layers(3).density(density_map().array_of(3)).is_valid();
    for (scene, id) in [(layered, "imageView-06123"), (multiview, "imageView-06124")] {
        scene.rate(shading_rate()).is_valid();
        scene.rate(shading_rate().array_of(2)).reports(id);
        scene.rate(shading_rate().array_of(3)).is_valid();
    }
}

#[test]
fn a_density_map_has_one_layer_on_vulkan_1_0() {
    let device = case().extensions(&["VK_KHR_dynamic_rendering"]).with_maps(true).script(|script| script.version(1, 0));
    let device = device.device(|device| device.instance_extensions(&["VK_KHR_get_physical_device_properties2"]));
    let old = scene_on(device.clone()).by_alias_only();
    old.density(density_map()).is_valid();
    old.density(density_map().array_of(2)).reports_all(&[&of_density("apiVersion-07908"), "imageView-06109"]);
    let multiview = scene_on(device.extensions(&["VK_KHR_multiview"]).with_multiview()).by_alias_only();
    multiview.view_mask(0b11).density(density_map().array_of(2)).is_valid();
}

#[test]
fn all_but_the_density_map_is_subsampled() {
    let subsampled = |view: Case| view.flags(Create::SUBSAMPLED_EXT);
    let strict = scene_on(device().with_maps(false)).density(density_map());
    for role in ROLES {
        let source = strict.with(role, subsampled(role.view().four_samples()));
        source.resolve(Mode::NONE, role.view()).is_valid();
        strict.with(role, role.view()).reports("imageView-06107");
        maps().density(density_map()).with(role, role.view()).is_valid();
    }
    let source = strict.with(Color, subsampled(color().four_samples()));
    source.resolve(Mode::AVERAGE, subsampled(color())).is_valid();
    source.resolve(Mode::AVERAGE, color()).reports("imageView-06107");
    maps().density(subsampled(density_map())).reports(&of_density("imageView-06159"));
}

#[test]
fn a_map_serves_as_nothing_else() {
    let versatile = color().usage(COLOR | DENSITY | RATE);
    let view = View::from(versatile.clone());
    for scene in [maps().with(Color, view.clone()), maps().resolving(Color, view.clone())] {
        scene.density(view.clone()).reports("imageView-06116");
        scene.rate(view.clone()).reports("imageView-06125");
        scene.density(versatile.clone()).rate(versatile.clone()).is_valid();
    }
    maps().density(view.clone()).rate(view).reports("imageView-06126");
}

#[test]
fn tile_shading_has_no_density_map() {
    let scene = scene_on(device().with_maps(true).extensions(&["VK_QCOM_tile_shading"]));
    let tiles = |enable: bool| scene.chained(RawStruct::new(1_000_309_002).u32_at(0, enable.into()));
    tiles(true).density(density_map()).reports("imageView-10643");
    tiles(true).density(View::Null).is_valid();
    tiles(false).density(density_map()).is_valid();
}

#[test]
fn the_help_for_more_layers_stays_within_a_maps_image() {
    for (density, rate) in density_map().with_two_layers().into_iter().zip(shading_rate().with_two_layers()) {
        maps().view_mask(0b101).density(density).reports("imageView-06108");
        maps().layers(3).rate(rate.clone()).reports("imageView-06123");
        maps().view_mask(0b101).rate(rate).reports("imageView-06124");
    }
}
