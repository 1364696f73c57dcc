//! Sparse images.

use super::*;

const BINDING: Create = Create::SPARSE_BINDING;
const RESIDENT: Create = Create::from_raw(BINDING.as_raw() | Create::SPARSE_RESIDENCY.as_raw());
/// The bytes of the default image.
const IMAGE_BYTES: u64 = 64 * 64 * 4;

type Features = vk::PhysicalDeviceFeatures;

fn with_space(bytes: u64) -> Case {
    sparse().fake_only().device(|d| d.script(|script| script.properties.limits.sparse_address_space_size = bytes))
}

fn enable(case: &Case, edit: impl FnOnce(Features) -> Features) -> Case {
    case.device(|device| device.core_features(edit))
}

fn sparse() -> Case {
    enable(&recent().api(3), |f| f.sparse_binding(true)).flags(BINDING)
}

fn resident() -> Case {
    enable(&sparse(), |f| f.sparse_residency_image2_d(true)).flags(RESIDENT)
}

#[test]
fn each_kind_needs_its_feature() {
    case().flags(BINDING).breaks("flags-00969");
    sparse().creates();
    let aliased = sparse().flags(BINDING | Create::SPARSE_ALIASED);
    aliased.breaks("flags-01924");
    let aliased = enable(&aliased, |f| f.sparse_residency_aliased(true));
    aliased.creates();
    aliased.flags(Create::SPARSE_ALIASED).breaks("flags-00987");
    sparse().flags(RESIDENT).breaks("imageType-00971");
    resident().creates();
    resident().volume(4).breaks("imageType-00972");
    enable(&sparse(), |f| f.sparse_residency_image3_d(true)).flags(RESIDENT).volume(4).creates();
    let counts = [
        (2, "imageType-00973", Features::sparse_residency2_samples as fn(Features, bool) -> Features),
        (4, "imageType-00974", Features::sparse_residency4_samples),
        (8, "imageType-00975", Features::sparse_residency8_samples),
        (16, "imageType-00976", Features::sparse_residency16_samples),
    ];
    for (count, vuid, feature) in counts {
        sparse().fake_only().sample_count(count).creates();
        resident().fake_only().sample_count(count).breaks(vuid);
        enable(&resident().fake_only(), |f| feature(f, true)).sample_count(count).creates();
    }
    resident().sample_count(4).breaks("imageType-00974");
    resident().sample_count(0).breaks("samples-parameter");
}

#[test]
fn residency_is_for_bound_tiled_images_with_a_height() {
    resident().flags(Create::SPARSE_RESIDENCY).breaks("flags-00987");
    resident().linear().breaks("tiling-04121");
    resident().line().breaks("imageType-00970");
    sparse().linear().line().creates();
}

#[test]
fn what_a_sparse_image_cannot_also_be() {
    sparse().volume(4).flags(BINDING | Create::TYPE_2D_ARRAY_COMPATIBLE).breaks("flags-09403");
    sparse().usage(Usage::COLOR_ATTACHMENT).creates();
    sparse().usage(Usage::COLOR_ATTACHMENT | Usage::TRANSIENT_ATTACHMENT).breaks("None-01925");
    let protecting = sparse().fake_only().enabling(s_type::<vk::PhysicalDeviceProtectedMemoryFeatures>());
    protecting.flags(BINDING | Create::PROTECTED).breaks("None-01891");
    let dedicated = |on| {
        let item = vk::DedicatedAllocationImageCreateInfoNV::default().dedicated_allocation(on);
        sparse().offering("VK_NV_dedicated_allocation").image_struct(item)
    };
    dedicated(false).creates();
    dedicated(true).flags(Create::empty()).creates();
    dedicated(true).breaks("VkDedicatedAllocationImageCreateInfoNV-dedicatedAllocation-00994");
}

#[test]
fn sparse_2d_views_of_3d_need_maintenance9_and_its_property() {
    let image = sparse().views_2d_of_3d().offering("VK_KHR_maintenance9").volume(4);
    let image = image.flags(BINDING | Create::TYPE_2D_VIEW_COMPATIBLE_EXT);
    let property = |on| image.script(|script| script.answer(RawStruct::new(1_000_584_001).u32_at(0, on)));
    property(vk::TRUE).breaks("imageType-10197");
    property(vk::FALSE).enabling(MAINTENANCE_9_FEATURES).breaks("imageType-10197");
    property(vk::TRUE).enabling(MAINTENANCE_9_FEATURES).creates();
}

#[test]
fn live_images_fill_the_address_space() {
    let image = with_space(2 * IMAGE_BYTES);
    for rig in image.rigs() {
        let info = image.create_info();
        rig.unbound_image(&info.flags(Create::empty()));
        rig.unbound_image(&info);
        let second = rig.create_image(&info).unwrap();
        judge_creation(&rig, &info, &["vkCreateImage-flags-00939"]);
        rig.destroy_image(second);
        judge_creation(&rig, &info, &[]);
    }
    // Lavapipe has 2 GiB.
    let gibibyte = sparse().only_on(Backend::Lavapipe25).size(16384, 16384);
    gibibyte.creates();
    gibibyte.image_layers(3).breaks("vkCreateImage-flags-00939");
    // The size of this one does not fit in 64 bits.
    let unbounded = vk::Extent3D { width: u32::MAX, height: u32::MAX, depth: u32::MAX };
    let image = sparse().limited(Script::IMAGE_LIMITS.max_extent(unbounded));
    image.volume(1 << 31).size(1 << 31, 1 << 31).breaks("vkCreateImage-flags-00939");
}

#[test]
fn the_extended_address_space_is_for_some_usages() {
    let properties = vk::PhysicalDeviceExtendedSparseAddressSpacePropertiesNV::default()
        .extended_sparse_address_space_size(3 * IMAGE_BYTES)
        .extended_sparse_image_usage_flags(Usage::SAMPLED);
    let image =
        with_space(IMAGE_BYTES).offering("VK_NV_extended_sparse_address_space").script(|s| s.answer(properties));
    image.image_layers(2).breaks("vkCreateImage-flags-00939");
    let image = image.enabling(s_type::<vk::PhysicalDeviceExtendedSparseAddressSpaceFeaturesNV>());
    image.image_layers(3).creates();
    image.image_layers(4).breaks("vkCreateImage-flags-09386");
    for rig in image.rigs() {
        rig.unbound_image(&image.create_info());
        let ordinary = image.create_info().usage(Usage::SAMPLED | Usage::STORAGE);
        judge_creation(&rig, &ordinary, &[]);
        rig.unbound_image(&ordinary);
        judge_creation(&rig, &ordinary, &["vkCreateImage-flags-09385"]);
    }
}
