//! The view's type against the image's type, flags, samples and layers.

use ash::vk;

use crate::case::*;

const TYPES: [Type; 7] = [
    Type::TYPE_1D,
    Type::TYPE_1D_ARRAY,
    Type::TYPE_2D,
    Type::TYPE_2D_ARRAY,
    Type::CUBE,
    Type::CUBE_ARRAY,
    Type::TYPE_3D,
];
const OK: &str = "";
const TYPE: &str = "subResourceRange-01021";
/// A 3D image has one layer, which is too few for a cube.
const NO_CUBE: &str = "subResourceRange-01021 subresourceRange-06725";

/// One row of the compatibility table: what each of `TYPES` reports on this image.
#[track_caller]
fn row(image: Case, verdicts: [&str; 7]) {
    for (view_type, verdict) in TYPES.into_iter().zip(verdicts) {
        let layers = if matches!(view_type, Type::CUBE | Type::CUBE_ARRAY) { 6 } else { 1 };
        let view = image.cube_arrays().view_type(view_type).layers(0, layers);
        println!("{view_type:?}");
        view.reports_all(&verdict.split_whitespace().collect::<Vec<_>>());
    }
}

fn multisampled() -> Case {
    case().image_layers(6).usage(Usage::COLOR_ATTACHMENT).image(|image| image.samples(vk::SampleCountFlags::TYPE_4))
}

fn cubes(layers: u32) -> Case {
    case().cube_arrays().flags(Create::CUBE_COMPATIBLE).image_layers(layers)
}

#[test]
fn views_of_a_1d_image() {
    row(case().line().image_layers(6), [OK, OK, TYPE, TYPE, TYPE, TYPE, TYPE]);
}

#[test]
fn views_of_a_2d_image() {
    row(case().image_layers(6), [TYPE, TYPE, OK, OK, "image-01003", "image-01003", TYPE]);
    row(cubes(6), [TYPE, TYPE, OK, OK, OK, OK, TYPE]);
}

#[test]
fn views_of_a_multisampled_image() {
    const SAMPLES: &str = "image-04972";
    row(multisampled(), [SAMPLES, SAMPLES, OK, OK, SAMPLES, SAMPLES, SAMPLES]);
    multisampled().fake_only().flags(Create::CUBE_COMPATIBLE).view_type(Type::CUBE).layers(0, 6).reports(SAMPLES);
}

#[test]
fn views_of_a_3d_image() {
    let volume = case().api(1).volume(8);
    row(volume.clone(), [TYPE, TYPE, "image-06728", "image-06723", NO_CUBE, NO_CUBE, OK]);
    row(volume.flags(Create::TYPE_2D_ARRAY_COMPATIBLE), [TYPE, TYPE, OK, OK, NO_CUBE, NO_CUBE, OK]);
    let view_compatible = volume.views_2d_of_3d().flags(Create::TYPE_2D_VIEW_COMPATIBLE_EXT);
    row(view_compatible, [TYPE, TYPE, OK, "image-06723", NO_CUBE, NO_CUBE, OK]);
}

#[test]
fn cube_arrays_need_their_feature() {
    let view = case().flags(Create::CUBE_COMPATIBLE).image_layers(6).view_type(Type::CUBE_ARRAY).layers(0, 6);
    view.reports("viewType-01004");
    view.view_type(Type::CUBE).is_valid();
    view.cube_arrays().is_valid();
    let features2 = |on| {
        vk::PhysicalDeviceFeatures2::default().features(vk::PhysicalDeviceFeatures::default().image_cube_array(on))
    };
    view.api(1).features(features2(true)).is_valid();
    view.api(1).features(features2(false)).reports("viewType-01004");
}

#[test]
fn slices_of_a_3d_image_have_one_mip() {
    let volume = case().api(1).volume(8).flags(Create::TYPE_2D_ARRAY_COMPATIBLE).image_mips(2);
    volume.mips(0, 2).is_valid();
    for view in [volume.view_type(Type::TYPE_2D), volume.view_type(Type::TYPE_2D_ARRAY)] {
        view.mips(0, 2).reports("image-04970");
        view.mips(0, REMAINING).reports("image-04970");
        view.mips(1, 1).is_valid();
        view.mips(1, REMAINING).is_valid();
    }
}

#[test]
fn views_that_are_not_arrays_have_one_layer() {
    let slices = case().api(1).volume(3).flags(Create::TYPE_2D_ARRAY_COMPATIBLE).view_type(Type::TYPE_2D);
    let layered = [case().line().image_layers(3), case().image_layers(3)];
    for view in layered.iter().chain([&slices]) {
        view.layers(1, 2).reports("imageViewType-04973");
        view.layers(1, 1).is_valid();
        view.layers(2, REMAINING).is_valid();
    }
    for view in layered {
        view.layers(1, REMAINING).reports("imageViewType-04974");
    }
    // The remaining layers of a 3D image may be read as its slices, or as its one array layer.
    slices.layers(0, REMAINING).is_valid();
    slices.layers(1, REMAINING).is_valid();
}

#[test]
fn a_3d_view_counts_layers_and_not_slices() {
    let volume = case().api(1).volume(8).flags(Create::TYPE_2D_ARRAY_COMPATIBLE);
    volume.layers(0, REMAINING).is_valid();
    volume.layers(1, 1).reports("image-06724");
    volume.layers(0, 8).reports_all(&["imageViewType-04973", "subresourceRange-06725"]);
    case().image_layers(8).view_type(Type::TYPE_3D).layers(0, REMAINING).reports_all(&["imageViewType-04974", TYPE]);
}

#[test]
fn a_cube_has_six_layers() {
    let cube = cubes(13).view_type(Type::CUBE);
    for count in [1, 5, 7, 12] {
        cube.layers(0, count).reports("viewType-02960");
    }
    cube.layers(1, 6).is_valid();
    cube.layers(8, 5).reports("viewType-02960");
    let too_few = cube.fake_only().image_layers(4);
    too_few.layers(0, 4).reports("viewType-02960");
    too_few.layers(0, REMAINING).reports("viewType-02962");
    for base in [1, 6, 8] {
        cube.layers(base, REMAINING).reports("viewType-02962");
    }
    cube.layers(7, REMAINING).is_valid();
}

#[test]
fn a_cube_array_has_whole_cubes() {
    let array = cubes(13).view_type(Type::CUBE_ARRAY);
    for count in [5, 7, 13] {
        array.layers(0, count).reports("viewType-02961");
    }
    array.layers(1, 12).is_valid();
    array.layers(8, 5).reports("viewType-02961");
    let too_few = array.fake_only().image_layers(4);
    too_few.layers(0, 4).reports("viewType-02961");
    too_few.layers(0, REMAINING).reports("viewType-02963");
    array.layers(0, REMAINING).reports("viewType-02963");
    array.layers(8, REMAINING).reports("viewType-02963");
    array.layers(1, REMAINING).is_valid();
    array.layers(7, REMAINING).is_valid();
}
