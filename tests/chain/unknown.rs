//! What is newer than the layer silences the rules that it could affect, and no others.

use ash::vk::{self, Handle};

use crate::support::probes::*;
use crate::support::{Chain, RawStruct, Rig, image_info, view_info};

const NEWER_VALUE: i32 = 1_009_999_000;

fn newer_struct() -> Chain {
    Chain::new().with(RawStruct::new(NEWER_VALUE))
}

fn without_storage() -> Rig {
    let storage = vk::FormatFeatureFlags2::STORAGE_IMAGE;
    fake().api(1, 1).script(|script| _ = script.format_without(image_info().format, storage)).build()
}

#[test]
fn a_newer_struct_on_a_view_may_change_its_usage_but_not_its_image() {
    let rig = without_storage();
    let image = rig.bound_image(&image_info().usage(vk::ImageUsageFlags::STORAGE));
    judge_chained(&rig, &view_info(image), &newer_struct(), &[]);
    judge(&rig, &view_info(image), &[NO_STORAGE]);
    judge_chained(&rig, &mip_view(image, 1), &newer_struct(), &[NO_SUCH_MIP]);
    judge_chained(&rig, &faulty_view(&rig), &newer_struct(), &[NOT_CUBE]);
}

#[test]
fn a_newer_struct_on_an_image_may_change_its_flags_but_not_its_size() {
    let (rig, chain) = (without_storage(), newer_struct());
    let info = image_info().array_layers(6).usage(vk::ImageUsageFlags::STORAGE);
    let image = rig.bound_image(&vk::ImageCreateInfo { p_next: chain.head(), ..info });
    let faulty = faulty_view(&rig);
    judge(&rig, &faulty.image(image), &[]);
    judge(&rig, &mip_view(image, 1), &[NO_SUCH_MIP]);
    judge(&rig, &faulty, &[NOT_CUBE]);
}

#[test]
fn the_structs_behind_a_newer_one_are_still_read() {
    let rig = fake().api(1, 1).features(RawStruct::new(NEWER_VALUE)).build();
    let usage = vk::ImageViewUsageCreateInfo::default().usage(vk::ImageUsageFlags::SAMPLED);
    let (view, chain) = (view_info(rig.bound_image(&image_info())), newer_struct().with(usage).with(usage));
    judge_chained(&rig, &view, &chain, &["VUID-VkImageViewCreateInfo-sType-unique"]);
}

/// What a newer extension or version could make legal, and what each reports without one.
fn judge_novelties(rig: &Rig, newer: bool) {
    let view = view_info(rig.bound_image(&image_info()));
    let novelties = [
        (view.flags(vk::ImageViewCreateFlags::from_raw(1 << 30)), "VUID-VkImageViewCreateInfo-flags-parameter"),
        (view.view_type(vk::ImageViewType::from_raw(NEWER_VALUE)), "VUID-VkImageViewCreateInfo-viewType-parameter"),
        (view.image(vk::Image::from_raw(0x77)), NO_SUCH_IMAGE),
        (view.image(rig.unbound_image(&image_info())), UNBOUND),
    ];
    for (novelty, vuid) in novelties {
        judge(rig, &novelty, &[vuid][..usize::from(!newer)]);
    }
    assert_checks(rig);
    judge(rig, &mip_view(view.image, 1), &[NO_SUCH_MIP]);
    judge(rig, &view.image(vk::Image::null()), &[NO_SUCH_IMAGE]);
}

#[test]
fn a_newer_device_extension_or_version_may_add_values_images_and_memory() {
    judge_novelties(&fake().extensions(&["VK_EXT_not_yet_written"]).build(), true);
    judge_novelties(&fake().api(1, 5).script(|script| _ = script.version(1, 5)).build(), true);
}

#[test]
fn what_is_newer_but_not_in_force_on_the_device_silences_nothing() {
    judge_novelties(&fake().instance_extensions(&["VK_EXT_not_yet_written"]).build(), false);
    judge_novelties(&fake().script(|script| script.extensions.push("VK_EXT_not_yet_written".into())).build(), false);
    judge_novelties(&fake().api(1, 5).build(), false);
    judge_novelties(&fake().api(1, 4).script(|script| _ = script.version(1, 5)).build(), false);
}
