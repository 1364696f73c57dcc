//! Views that are easily misjudged as attachments.

use ash::vk;

use crate::attachment::pass::{self, Role, judge_begin, judge_framebuffer, pass};
use crate::rendering::scene::*;
use crate::support::view_info_for;

#[test]
fn remaining_mips_are_counted() {
    pass().with(Role::Color, color().mips(0, REMAINING)).is_valid();
    pass().with(Role::Color, color().two_mips()).creation_reports(&["pAttachments-00883"]);
}

#[test]
fn the_extent_is_the_mips_and_not_the_images() {
    let second_mip = pass().with(Role::Color, color().half_of(64, 64));
    second_mip.creation_reports(&["flags-04533", "flags-04534"]);
    second_mip.size(32, 32, 1).is_valid();
}

#[test]
fn narrowed_usage_counts_where_the_view_is_used() {
    let image = color().usage(COLOR | Usage::SAMPLED);
    scene().with(Color, image.view_usage(Usage::SAMPLED)).reports("colorAttachmentCount-06087");
    scene().with(Color, image.view_usage(COLOR)).is_valid();
}

#[test]
fn the_aspect_mask_of_a_depth_stencil_attachment_is_ignored() {
    for aspect in [Aspect::DEPTH, Aspect::STENCIL] {
        pass().with(Role::DepthStencil, depth_stencil().aspect(aspect)).is_valid();
        scene().with(Depth, depth_stencil().aspect(aspect)).and_stencil().is_valid();
    }
}

#[test]
fn a_view_that_outlives_its_image_or_memory_is_dead() {
    for view in [View::WithoutImage, View::WithoutMemory] {
        pass().with(Role::Color, color()).given(view).creation_reports(&["flags-02778"]);
    }
}

#[test]
fn a_mutable_swapchains_images_have_the_flags_that_it_implies() {
    let formats = [Format::B8G8R8A8_UNORM, Format::B8G8R8A8_SRGB];
    let device = pass::device().fake_only().presenting();
    for rig in device.extensions(&["VK_KHR_swapchain_mutable_format"]).rigs() {
        let mut list = vk::ImageFormatListCreateInfo::default().view_formats(&formats);
        let info = rig.swapchain_info().flags(vk::SwapchainCreateFlagsKHR::MUTABLE_FORMAT).push_next(&mut list);
        let views = [rig.view(&view_info_for(rig.swapchain(&info).1[0], formats[1]))];
        let implied = Create::MUTABLE_FORMAT | Create::EXTENDED_USAGE;
        for (flags, ids) in [(implied, &[][..]), (Create::MUTABLE_FORMAT, &["framebuffer-03209"])] {
            let pass = pass().with(Role::Color, color().format(formats[1]).flags(flags));
            let pass = pass.last(|attachment| attachment.promised_formats = formats.to_vec());
            let render_pass = pass.render_passes(&rig)[0];
            judge_framebuffer(&rig, &pass.framebuffer_info(render_pass).attachments(&views), &[]);
            let given = vk::RenderPassAttachmentBeginInfo::default().attachments(&views);
            judge_begin(&rig, render_pass, pass.imageless(&rig, render_pass, &[]).unwrap(), given, ids);
        }
    }
}
