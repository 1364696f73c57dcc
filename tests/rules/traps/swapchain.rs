//! Images that belong to a swapchain, or borrow its memory.

use ash::vk;

use crate::attachment::pass::{Role, device, pass};
use crate::attachment::views::color;
use crate::case::*;
use crate::help::{Edit, Repairable, follow, follow_by_hand, number};
use crate::support::{Message, Rig, image_info, view_info_for};

const UNORM: Format = Format::B8G8R8A8_UNORM;
const SRGB: Format = Format::B8G8R8A8_SRGB;

#[test]
fn a_swapchains_image_is_as_the_swapchain_was_made() {
    for rig in case().presenting().rigs() {
        let (_, images) = rig.swapchain(&rig.swapchain_info());
        for image in images {
            let view = view_info_for(image, UNORM);
            judge_view(&rig, &view, &[]);
            judge_view(&rig, &view.format(Format::R8G8B8A8_SRGB), &["image-12397"]);
            judge_view(
                &rig,
                &view.subresource_range(view.subresource_range.level_count(2)),
                &["subresourceRange-01718"],
            );
            judge_view(&rig, &view.subresource_range(view.subresource_range.base_array_layer(1)), &["image-06724"]);
        }
    }
}

/// A view in some format of an image from a UNORM swapchain.
#[derive(Clone)]
struct Presented {
    view: Case,
    swapchain_flags: vk::SwapchainCreateFlagsKHR,
}

impl Presented {
    fn judge(&self, rules: &[&str]) -> Vec<Message> {
        let rig = self.view.fake_rig();
        let formats = [UNORM, SRGB];
        let mut list = vk::ImageFormatListCreateInfo::default().view_formats(&formats);
        let info = rig.swapchain_info().flags(self.swapchain_flags);
        let (_, images) = rig.swapchain(&if info.flags.is_empty() { info } else { info.push_next(&mut list) });
        judge_view(&rig, &self.view.view_create_info().image(images[0]), rules)
    }
}

impl Repairable for Presented {
    fn apply(&mut self, edit: &Edit, finding: &Message) -> Option<()> {
        match edit {
            Edit::Set { member, value } if member == "the swapchain's flags" => {
                self.swapchain_flags = vk::SwapchainCreateFlagsKHR::from_raw(number(value)? as u32);
                Some(())
            }
            _ => self.view.apply(edit, finding),
        }
    }
}

#[test]
fn the_help_for_another_format_is_about_the_swapchain() {
    let srgb = Presented { view: case().presenting().api(2).view_format(SRGB), swapchain_flags: Default::default() };
    follow(&srgb, &srgb.judge(&["image-12397"]), |repaired| repaired.judge(&[]));
}

#[test]
fn a_swapchains_images_go_with_it_and_not_before() {
    for rig in case().presenting().rigs() {
        let (swapchain, images) = rig.create_swapchain(&rig.swapchain_info());
        // Asking again makes no second set.
        // SAFETY: the swapchain is alive.
        assert_eq!(unsafe { rig.swapchain_commands().get_swapchain_images(swapchain) }.unwrap(), images);
        judge(&rig, "vkDestroyImage", &["vkDestroyImage-image-04882"], || rig.destroy_image(images[0]));
        judge_view(&rig, &view_info_for(images[0], UNORM), &[]);
        rig.destroy_swapchain(swapchain);
        let text = judge_view(&rig, &view_info_for(images[0], UNORM), &["image-parameter"]).remove(0).text;
        assert!(text.contains("the image's swapchain has been destroyed"), "{text}");
        rig.expect_silence(|| rig.destroy_device());
    }
}

#[test]
fn a_mutable_swapchain_has_mutable_images_and_its_list_is_copied() {
    for rig in case().presenting().api(2).extensions(&["VK_KHR_swapchain_mutable_format"]).rigs() {
        let mut formats = [UNORM, SRGB];
        let mut list = vk::ImageFormatListCreateInfo::default().view_formats(&formats);
        let info = rig.swapchain_info().flags(vk::SwapchainCreateFlagsKHR::MUTABLE_FORMAT).push_next(&mut list);
        let (_, images) = rig.swapchain(&info);
        std::hint::black_box(&mut formats).fill(Format::R8G8B8A8_UNORM);
        judge_view(&rig, &view_info_for(images[0], SRGB), &[]);
        judge_view(&rig, &view_info_for(images[0], Format::R8G8B8A8_UNORM), &["pNext-01585"]);
    }
}

#[test]
fn a_new_swapchain_may_return_the_old_ones_handles() {
    let reusing =
        case().presenting().fake_only().device(|device| device.script(|script| script.reuse_swapchain_images = true));
    for rig in reusing.rigs() {
        let info = rig.swapchain_info();
        let (old, old_images) = rig.create_swapchain(&info);
        let (new, images) = rig.create_swapchain(&info.old_swapchain(old).image_format(SRGB));
        assert_eq!(images, [old_images[1], old_images[0]]);
        judge_view(&rig, &view_info_for(images[0], SRGB), &[]);
        rig.destroy_swapchain(old);
        images.iter().for_each(|&image| _ = judge_view(&rig, &view_info_for(image, SRGB), &[]));
        rig.destroy_swapchain(new);
        judge_view(&rig, &view_info_for(images[0], SRGB), &["image-parameter"]);
    }
}

#[test]
fn an_image_bound_to_swapchain_memory_is_bound_and_the_applications_to_destroy() {
    for rig in case().presenting().api(1).rigs() {
        let (swapchain, _) = rig.swapchain(&rig.swapchain_info());
        let mut source = vk::ImageSwapchainCreateInfoKHR::default().swapchain(swapchain);
        let info = image_info().format(UNORM).usage(Usage::COLOR_ATTACHMENT).push_next(&mut source);
        let image = rig.create_image(&info).unwrap();
        judge_view(&rig, &view_info_for(image, UNORM), &["image-01020"]);
        let mut memory = vk::BindImageMemorySwapchainInfoKHR::default().swapchain(swapchain);
        let bind = vk::BindImageMemoryInfo::default().image(image).push_next(&mut memory);
        // SAFETY: the image was made for this swapchain.
        rig.expect_silence(|| unsafe { rig.device.bind_image_memory2(&[bind]) }).unwrap();
        judge_view(&rig, &view_info_for(image, UNORM), &[]);
        judge(&rig, "vkDestroyImage", &[], || rig.destroy_image(image));
    }
}

/// Creates a framebuffer of one colour attachment.
fn judge_attachment(rig: &Rig, view: vk::ImageView, view_mask: u32, rules: &[&str]) -> Vec<Message> {
    let (pass, views) = (pass().with(Role::Color, color().format(UNORM)).view_mask(view_mask), [view]);
    let info = pass.framebuffer_info(pass.render_passes(rig)[0]).attachments(&views);
    // SAFETY: the info points to locals, and a mistake is kept from the driver.
    judge_call(rig, ["vkCreateFramebuffer", "VkFramebufferCreateInfo"], rules, || unsafe {
        let made = rig.device.create_framebuffer(&info, None);
        made.map(|made| rig.device.destroy_framebuffer(made, None)).err().unwrap_or(vk::Result::SUCCESS)
    })
}

#[test]
fn a_view_that_outlives_its_swapchain_is_told_so() {
    for rig in device().presenting().rigs() {
        let (swapchain, images) = rig.create_swapchain(&rig.swapchain_info());
        let view = rig.view(&view_info_for(images[0], UNORM));
        judge_attachment(&rig, view, 0, &[]);
        rig.destroy_swapchain(swapchain);
        let text = judge_attachment(&rig, view, 0, &["flags-02778"]).remove(0).text;
        assert!(text.contains("the swapchain of the view's image has been destroyed"), "{text}");
    }
}

#[test]
fn the_help_for_more_layers_is_about_the_swapchain() {
    let rig = device().presenting().fake_rig();
    let judge_layers = |layers: [u32; 2], rules: &[&str]| {
        let view = view_info_for(rig.swapchain(&rig.swapchain_info().image_array_layers(layers[0])).1[0], UNORM);
        let view = view.view_type(Type::TYPE_2D_ARRAY).subresource_range(view.subresource_range.layer_count(layers[1]));
        judge_attachment(&rig, rig.view(&view), 0b11, rules)
    };
    follow_by_hand(&judge_layers([1, 1], &["renderPass-04536"]), |repair| {
        let [Edit::Set { member, value: of_swapchain }, Edit::Set { value: of_view, .. }] = repair.edits else {
            panic!("{:?}", repair.edits)
        };
        assert_eq!(member, "imageArrayLayers");
        judge_layers([of_swapchain, of_view].map(|count| count.parse().unwrap()), &[])
    });
}

#[test]
fn an_image_whose_memory_is_deferred_has_views_once_it_has_been_acquired() {
    let rig = case().presenting().api(1).extensions(&["VK_EXT_swapchain_maintenance1"]).fake_rig();
    let info = rig.swapchain_info().flags(vk::SwapchainCreateFlagsKHR::DEFERRED_MEMORY_ALLOCATION_EXT);
    let ((swapchain, images), commands) = (rig.swapchain(&info), rig.swapchain_commands());
    let text = judge_view(&rig, &view_info_for(images[0], UNORM), &["image-01020"]).remove(0).text;
    assert!(text.contains("image 0 of the swapchain has no memory until it is first acquired"), "{text}");
    // SAFETY: the swapchain is alive, and the fake signals nothing.
    let acquired = unsafe { commands.acquire_next_image(swapchain, 0, Default::default(), Default::default()) };
    assert_eq!(acquired, Ok((0, false)));
    judge_view(&rig, &view_info_for(images[0], UNORM), &[]);
    judge_view(&rig, &view_info_for(images[1], UNORM), &["image-01020"]);
}
