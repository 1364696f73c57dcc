//! Objects that outlive what they were made from, and handle values that come again.

use ash::vk;

use crate::case::*;
use crate::support::{Handles, Rig, image_info, view_info, view_info_for};

fn rig_with(handles: Handles) -> Rig {
    Rig::on(Backend::Fake).script(|script| script.handles = handles).build()
}

#[test]
fn an_image_whose_memory_was_freed_has_none() {
    for rig in case().rigs() {
        let image = rig.unbound_image(&image_info());
        let memory = rig.bind_new_memory(image);
        judge_view(&rig, &view_info(image), &[]);
        rig.free(memory);
        judge_view(&rig, &view_info(image), &["image-01020"]);
    }
}

#[test]
fn new_memory_with_the_freed_handle_is_not_the_images() {
    let rig = rig_with(Handles::ReuseAtOnce);
    let image = rig.unbound_image(&image_info());
    let memory = rig.bind_new_memory(image);
    rig.free(memory);
    assert_eq!(rig.allocate(rig.fake().script.memory_requirements), memory);
    judge_view(&rig, &view_info(image), &["image-01020"]);
}

#[test]
fn a_view_may_be_destroyed_after_its_image() {
    for rig in case().rigs() {
        let image = rig.create_image(&image_info()).unwrap();
        let memory = rig.bind_new_memory(image);
        let view = rig.create_view(&view_info(image)).unwrap();
        judge(&rig, "vkDestroyImage", &[], || rig.destroy_image(image));
        rig.free(memory);
        judge(&rig, "vkDestroyImageView", &[], || rig.destroy_view(view));
    }
}

#[test]
fn a_view_alive_at_the_end_is_a_leak() {
    for rig in case().rigs() {
        rig.create_view(&view_info(rig.bound_image(&image_info()))).unwrap();
        rig.expect(&[&vuid("vkDestroyDevice-device-05137")], || rig.destroy_device());
    }
}

#[test]
fn an_images_chain_is_copied() {
    for rig in case().api(2).rigs() {
        let mut formats = [Format::R8G8B8A8_UNORM, Format::R8G8B8A8_SRGB];
        let mut list = vk::ImageFormatListCreateInfo::default().view_formats(&formats);
        let image = rig.bound_image(&image_info().flags(Create::MUTABLE_FORMAT).push_next(&mut list));
        std::hint::black_box(&mut formats).fill(Format::R32_UINT);
        judge_view(&rig, &view_info_for(image, Format::R8G8B8A8_SRGB), &[]);
        judge_view(&rig, &view_info_for(image, Format::R32_UINT), &["pNext-01585"]);
    }
}

#[test]
fn a_reused_handle_is_a_new_image() {
    let rig = rig_with(Handles::ReuseAtOnce);
    let first = rig.create_image(&image_info()).unwrap();
    rig.bind(first);
    rig.destroy_image(first);
    let second = rig.unbound_image(&image_info().format(Format::R8_UNORM));
    assert_eq!(first, second);
    judge_view(&rig, &view_info_for(second, Format::R8_UNORM), &["image-01020"]);
    rig.bind(second);
    judge_view(&rig, &view_info_for(second, Format::R8_UNORM), &[]);
    judge_view(&rig, &view_info(second), &["image-12397"]);
}

#[test]
fn equal_handles_live_until_destroyed_as_often_as_created() {
    let rig = rig_with(Handles::Equal);
    let formats = [Format::R8G8B8A8_UNORM, Format::R8_UNORM];
    let images = formats.map(|format| rig.create_image(&image_info().format(format)).unwrap());
    assert_eq!(images[0], images[1]);
    images.into_iter().for_each(|image| rig.bind(image));
    let views =
        formats.map(|format| rig.expect_silence(|| rig.create_view(&view_info_for(images[0], format))).unwrap());
    rig.expect_silence(|| views.map(|view| rig.destroy_view(view)));
    judge(&rig, "vkDestroyImageView", &["vkDestroyImageView-imageView-parameter"], || rig.destroy_view(views[0]));

    judge(&rig, "vkDestroyImage", &[], || rig.destroy_image(images[0]));
    // Nothing says which of the two is left.
    formats.into_iter().for_each(|format| _ = judge_view(&rig, &view_info_for(images[1], format), &[]));
    judge(&rig, "vkDestroyImage", &[], || rig.destroy_image(images[1]));
    judge_view(&rig, &view_info(images[1]), &["image-parameter"]);
}
