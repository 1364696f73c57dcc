//! Density maps and shading rate attachments in a framebuffer.

use super::pass::{Role::*, *};
use super::views::*;
use crate::case::*;

fn maps() -> Case {
    device().with_maps(true)
}

#[test]
fn all_but_the_density_map_is_subsampled() {
    let subsampled = |view: Case| view.flags(Create::SUBSAMPLED_EXT);
    let strict = pass_on(device().with_maps(false));
    strict.with(Density, density_map()).with(Color, subsampled(color())).is_valid();
    strict.with(Density, density_map()).with(Color, color()).creation_reports(&["renderPass-02553"]);
    strict.with(Density, subsampled(density_map())).creation_reports(&["pAttachments-02552"]);
    strict.with(Color, color()).is_valid();
    pass_on(maps()).with(Density, density_map()).with(Color, color()).is_valid();
}

#[test]
fn a_shading_rate_attachment_needs_its_usage() {
    for view in shading_rate().with_usage_lost_to(Usage::SAMPLED) {
        pass_on(maps()).with(Rate, view).creation_reports(&["flags-04548"]);
    }
}

#[test]
fn a_map_covers_the_framebuffer() {
    for (role, view, [width, height]) in [
        (Density, density_map(), ["pAttachments-02555", "pAttachments-02556"]),
        (Rate, shading_rate(), ["flags-04539", "flags-04540"]),
    ] {
        let pass = pass_on(maps()).with(role, view.half_of(8, 8));
        pass.is_valid();
        pass.size(65, 64, 1).creation_reports(&[width]);
        pass.size(64, 65, 1).creation_reports(&[height]);
        pass.size(u32::MAX, 64, 1).creation_reports(&[width]);
    }
    let promised = pass_on(maps()).with(Rate, shading_rate());
    promised.size(65, 64, 1).promise_reports(&["flags-04543"]);
    promised.size(64, 65, 1).promise_reports(&["flags-04544"]);
}

#[test]
fn robust_access_lets_the_first_mip_of_a_shading_rate_attachment_be_small() {
    let large = |robust| pass_on(maps().with_maintenance7(robust)).size(65, 64, 1);
    large(true).with(Rate, shading_rate()).is_valid();
    large(true).with(Rate, shading_rate().half_of(8, 8)).creation_reports(&["flags-04539"]);
    large(false).with(Rate, shading_rate()).creation_reports(&["flags-04539"]);
}

#[test]
fn a_map_has_one_layer_or_enough() {
    for (role, view, id) in [(Density, density_map(), "renderPass-02746"), (Rate, shading_rate(), "flags-04537")] {
        let multiview = pass_on(maps()).view_mask(0b101);
        multiview.with(role, view.clone()).creation_reports(&[]);
        multiview.with(role, view.array_of(2)).creation_reports(&[id]);
        multiview.with(role, view.array_of(3)).creation_reports(&[]);
    }
    let layered = pass_on(maps()).size(64, 64, 3);
    layered.with(Density, density_map().array_of(3)).creation_reports(&["renderPass-02746"]);
    layered.with(Rate, shading_rate()).creation_reports(&[]);
    layered.with(Rate, shading_rate().array_of(2)).creation_reports(&["flags-04538"]);
    layered.with(Rate, shading_rate().array_of(3)).creation_reports(&[]);
    pass_on(maps().with_layered_density())
        .size(64, 64, 3)
        .with(Density, density_map().array_of(3))
        .creation_reports(&[]);
}

#[test]
fn the_help_for_more_layers_stays_within_a_maps_image() {
    for view in shading_rate().with_two_layers() {
        pass_on(maps()).view_mask(0b101).with(Rate, view.clone()).creation_reports(&["flags-04537"]);
        pass_on(maps()).size(64, 64, 3).with(Rate, view).creation_reports(&["flags-04538"]);
    }
}
