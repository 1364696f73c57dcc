//! Handle values that stand for several objects, at once or in turn.

use ash::vk::Handle;

use crate::support::probes::*;
use crate::support::{Handles, Rig, allocator, image_info, view_info};

fn rig(handles: Handles) -> Rig {
    fake().script(|script| script.handles = handles).build()
}

#[test]
fn objects_of_different_kinds_may_share_a_value() {
    let rig = rig(Handles::Equal);
    let image = rig.bound_image(&image_info());
    let view = rig.create_view(&view_info(image)).unwrap();
    assert_eq!(view.as_raw(), image.as_raw());
    rig.expect_silence(|| rig.destroy_view(view));
    judge(&rig, &view_info(image), &[]);
    judge(&rig, &mip_view(image, 1), &[NO_SUCH_MIP]);
}

#[test]
fn a_shared_value_is_valid_until_destroyed_as_often_as_created() {
    let rig = rig(Handles::Equal);
    let images = [1, 3, 2].map(|mips| rig.create_image(&image_info().mip_levels(mips)).unwrap());
    let memories = images.map(|image| rig.bind_new_memory(image));
    for (image, memory) in std::iter::zip(images, memories) {
        // Nothing tells which of them is meant, or which are left.
        judge(&rig, &mip_view(image, 2), &[]);
        let view = view_info(image);
        let no_mips = view.subresource_range(view.subresource_range.level_count(0));
        judge(&rig, &no_mips, &["VUID-VkImageSubresourceRange-levelCount-01720"]);
        rig.expect_silence(|| rig.destroy_image(image));
        rig.free(memory);
    }
    judge(&rig, &view_info(images[0]), &[NO_SUCH_IMAGE]);
    judge(&rig, &mip_view(rig.bound_image(&image_info()), 2), &[NO_SUCH_MIP]);
}

#[test]
fn views_that_share_a_value_may_differ_in_their_allocators() {
    let rig = rig(Handles::Equal);
    let info = view_info(rig.bound_image(&image_info()));
    // SAFETY: each view is destroyed as it was created.
    let view = rig.expect_silence(|| unsafe {
        let plain = rig.create_view(&info).unwrap();
        let with_callbacks = rig.device.create_image_view(&info, Some(&allocator())).unwrap();
        rig.device.destroy_image_view(with_callbacks, Some(&allocator()));
        rig.destroy_view(plain);
        plain
    });
    rig.expect(&["VUID-vkDestroyImageView-imageView-parameter"], || rig.destroy_view(view));
}

#[test]
fn devices_may_share_a_value() {
    let first = rig(Handles::Equal);
    let second = first.sibling();
    let image = first.bound_image(&image_info());
    assert_eq!(second.bound_image(&image_info().mip_levels(2)), image);
    judge(&first, &mip_view(image, 1), &[NO_SUCH_MIP]);
    judge(&second, &mip_view(image, 1), &[]);
}

#[test]
fn a_value_used_again_brings_nothing_of_its_past() {
    let rig = rig(Handles::ReuseAtOnce);
    let old = rig.create_image(&image_info().mip_levels(2)).unwrap();
    rig.bind(old);
    rig.destroy_image(old);
    assert_eq!(rig.unbound_image(&image_info()), old);
    judge(&rig, &mip_view(old, 1), &[UNBOUND, NO_SUCH_MIP]);
}
