//! What a view has to be to serve in a framebuffer, whenever it is given.

use ash::vk;

use super::pass::{Role::*, *};
use super::views::*;
use crate::case::*;
use crate::support::Handles;

const BEGIN_PARAMETER: &str = "VkRenderPassAttachmentBeginInfo-pAttachments-parameter";

fn input() -> Case {
    case().usage(Usage::INPUT_ATTACHMENT)
}

fn rendered_roles() -> [(Role, Case); 5] {
    [
        (Color, color()),
        (Resolve, color()),
        (DepthStencil, depth_stencil()),
        (DepthResolve, depth_stencil()),
        (Input, input()),
    ]
}

#[test]
fn each_role_needs_its_usage() {
    let ids = ["00877", "00877", "02633", "02634", "00879"];
    for ((role, view), id) in rendered_roles().into_iter().zip(ids) {
        let id = format!("pAttachments-{id}");
        pass().with(role, view.clone()).is_valid();
        for view in view.with_usage_lost_to(Usage::SAMPLED) {
            pass().with(role, view).creation_reports(&[&id]);
        }
    }
    for (role, id) in [(DepthStencil, "02633"), (DepthResolve, "02634"), (Input, "00879")] {
        for view in depth_stencil().usage(Usage::SAMPLED).with_stencil_usage_lost_to(Usage::SAMPLED) {
            pass().with(role, view).creation_reports(&[&format!("pAttachments-{id}")]);
        }
    }
    pass().with(Unused, case().size(1, 1)).is_valid();
}

#[test]
fn either_aspect_may_be_the_input() {
    let stencil = vk::ImageStencilUsageCreateInfo::default().stencil_usage(DEPTH_STENCIL | Usage::INPUT_ATTACHMENT);
    pass().with(Input, depth_stencil().image_struct(stencil)).creation_reports(&[]);
    pass().with(Input, depth_stencil()).creation_reports(&["pAttachments-00879"]);
    let [_, narrowed] =
        depth_stencil().usage(DEPTH_STENCIL | Usage::INPUT_ATTACHMENT).with_stencil_usage_lost_to(DEPTH_STENCIL);
    pass().with(Input, narrowed).creation_reports(&["pAttachments-00879"]);
}

#[test]
fn an_input_of_one_aspect_has_that_aspects_usage() {
    let image = |usage, stencil_usage| {
        let stencil = vk::ImageStencilUsageCreateInfo::default().stencil_usage(DEPTH_STENCIL | stencil_usage);
        depth_stencil().usage(DEPTH_STENCIL | usage).image_struct(stencil)
    };
    let (input, none) = (Usage::INPUT_ATTACHMENT, Usage::empty());
    for (image, with, without) in
        [(image(none, input), Aspect::STENCIL, Aspect::DEPTH), (image(input, none), Aspect::DEPTH, Aspect::STENCIL)]
    {
        pass().with(Input, image.aspect(with)).creation_reports(&[]);
        pass().with(Input, image.aspect(without)).creation_reports(&["pAttachments-00879"]);
    }
}

#[test]
fn the_help_for_more_layers_stays_within_the_image() {
    let one_of_four = |layer| color().array_of(4).layers(layer, 1);
    let one_slice = color().slices_from(0).view_type(Type::TYPE_2D).layers(0, REMAINING);
    for (view, help) in [
        (one_of_four(2), "use an array view with 2 layers"),
        (one_slice, "use an array view with 2 layers"),
        (one_of_four(3), "create the image with arrayLayers = 5, and use an array view with 2 layers"),
        (color(), "create the image with arrayLayers = 2, and use an array view with 2 layers"),
        (color().slices_from(3), "create the image with a depth of 5, and use an array view with 2 layers"),
    ] {
        let pass = pass().with(Color, view).view_mask(0b11);
        pass.creation_reports(&["renderPass-04536"]);
        assert_eq!(pass.creation_findings().0[0].help(), help);
    }
    for view in color().with_two_layers() {
        pass().with(Color, view).size(64, 64, 3).creation_reports(&["flags-04535"]);
    }
}

#[test]
fn a_render_pass_is_not_told_to_take_a_format_of_the_other_kind() {
    let swapped = pass().with(DepthStencil, depth_stencil()).given(color().usage(COLOR | Usage::SAMPLED));
    let (findings, _) = swapped.creation_findings();
    let finding = findings.iter().find(|finding| finding.vuid.ends_with("00880")).expect("the format is reported");
    assert!(!finding.help().contains("VK_FORMAT_R8G8B8A8_UNORM"), "{}", finding.text);
    pass()
        .with(Input, input().format(Format::D16_UNORM).aspect(Aspect::DEPTH))
        .given(input())
        .reports("pAttachments-00880", "framebuffer-03216");
}

#[test]
fn each_role_covers_the_framebuffer() {
    for (role, view) in rendered_roles() {
        pass().with(role, view.size(63, 64)).creation_reports(&["flags-04533"]);
        pass().with(role, view.size(64, 63)).creation_reports(&["flags-04534"]);
        let layered = pass().with(role, view.array_of(3));
        layered.size(63, 63, 3).creation_reports(&[]);
        layered.size(64, 64, 4).creation_reports(&["flags-04535"]);
        layered.view_mask(0b100).creation_reports(&[]);
        layered.view_mask(0b1001).creation_reports(&["renderPass-04536"]);
    }
}

#[test]
fn the_largest_numbers_do_not_wrap() {
    let pass = pass_on(device().fake_only()).with(Color, color());
    pass.size(u32::MAX, u32::MAX, u32::MAX).creation_reports(&["flags-04533", "flags-04534", "flags-04535"]);
    pass.view_mask(1 << 31).creation_reports(&["renderPass-04536"]);
}

#[test]
fn layers_are_the_views_own() {
    for view in [color().array_of(4).layers(1, REMAINING), color().slices_from(1)] {
        pass().with(Color, view.clone()).size(64, 64, 3).is_valid();
        pass().with(Color, view).size(64, 64, 4).creation_reports(&["flags-04535"]);
    }
    let second_mip = pass().with(Color, color().slices_from(0).half_of(128, 128));
    second_mip.size(64, 64, 2).creation_reports(&[]);
    second_mip.size(64, 64, 3).creation_reports(&["flags-04535"]);
}

#[test]
fn a_plane_or_block_view_has_its_own_extent() {
    let mutable = Create::MUTABLE_FORMAT | Create::EXTENDED_USAGE;
    let plane = color().format(TWO_PLANES).flags(mutable).size(128, 128);
    let blocks = color().format(Format::BC1_RGB_UNORM_BLOCK).flags(mutable | Create::BLOCK_TEXEL_VIEW_COMPATIBLE);
    let views = [
        plane.aspect(Aspect::PLANE_1).view_format(Format::R8G8_UNORM),
        blocks.half_of(506, 506).view_format(Format::R32G32_UINT),
    ];
    for view in views {
        let pass = pass_on(device().fake_only()).with(Color, view).promising(|image| image.width(64).height(64));
        pass.is_valid();
        pass.size(65, 64, 1).creation_reports(&["flags-04533"]);
        pass.size(64, 65, 1).creation_reports(&["flags-04534"]);
    }
}

#[test]
fn a_view_has_one_flat_mip_and_no_swizzle() {
    let rows = [
        (color().two_mips(), "pAttachments-00883", "03218"),
        (color().swapped_red_and_blue(), "pAttachments-00884", "03219"),
        (color().solid(), "flags-04113", "04114"),
    ];
    for (view, at_creation, at_begin) in rows {
        let at_begin = format!("VkRenderPassAttachmentBeginInfo-pAttachments-{at_begin}");
        pass().with(Color, view.clone()).reports(at_creation, &at_begin);
        pass().with(Unused, view).reports(at_creation, &at_begin);
    }
    pass().with(Color, color().spelled_identity()).is_valid();
}

#[test]
fn a_3d_view_is_not_also_short_of_layers() {
    let pass = pass().with(Color, color().solid()).promising(|image| image.layer_count(4));
    for pass in [pass.size(64, 64, 4), pass.view_mask(0b11)] {
        pass.reports("flags-04113", "VkRenderPassAttachmentBeginInfo-pAttachments-04114");
    }
}

#[test]
fn slices_are_not_depth() {
    let pass = pass_on(device().recent_only());
    pass.with(DepthStencil, depth_stencil().slices_from(0)).creation_reports(&["pAttachments-00891"]);
    pass.with(DepthStencil, depth_stencil().array_of(4)).creation_reports(&[]);
}

#[test]
fn format_and_samples_are_as_described() {
    let mutable = color().flags(Create::MUTABLE_FORMAT);
    let srgb = mutable.view_format(Format::R8G8B8A8_SRGB);
    pass().with(Color, srgb.clone()).is_valid();
    pass().with(Color, mutable).given(srgb).reports("pAttachments-00880", "framebuffer-03216");
    pass().with(Color, color()).given(color().four_samples()).reports("pAttachments-00881", "framebuffer-09047");
    pass().with(Color, color().four_samples()).given(color()).reports("pAttachments-00881", "framebuffer-09047");
}

#[test]
fn a_resolve_attachment_is_not_in_tile_memory() {
    let pass = pass_on(device().with_tile_memory());
    pass.with(Color, color()).is_valid();
    pass.with(Resolve, color()).reports("pAttachments-12327", "framebuffer-12328");
    pass.with(DepthResolve, depth_stencil()).reports("pAttachments-12327", "framebuffer-12328");
}

#[test]
fn external_formats_are_as_described_and_as_the_platform_wants() {
    let rendering =
        |view, null_color| pass_on(device().with_external_resolve(null_color)).with(Color, view).resolved_externally();
    rendering(color(), false).is_valid();
    rendering(color(), false).given(external(8)).reports("pAttachments-09350", "framebuffer-09354");
    let other = color().format(Format::B8G8R8A8_UNORM);
    rendering(other.clone(), false).reports("nullColorAttachmentWithExternalFormatResolve-09349", "framebuffer-09353");
    rendering(other, true).is_valid();
}

#[test]
fn views_are_live_and_of_this_device() {
    let pass = pass().with(Color, color());
    for view in DEAD.into_iter().chain([View::Null]) {
        pass.given(view).reports("flags-02778", BEGIN_PARAMETER);
    }
    pass.given(View::Foreign).reports("commonparent", "framebuffer-02780");
}

#[test]
fn the_array_is_there_and_the_render_pass_is_of_this_device() {
    let pass = pass().with(Color, color());
    for rig in device().rigs() {
        let render_pass = pass.render_passes(&rig)[0];
        judge_framebuffer(&rig, &pass.framebuffer_info(render_pass), &["flags-02778"]);
        let missing = vk::RenderPassAttachmentBeginInfo { attachment_count: 1, ..Default::default() };
        judge_begin(&rig, render_pass, pass.imageless(&rig, render_pass, &[]).unwrap(), missing, &[BEGIN_PARAMETER]);
        let (sibling, views) = (rig.sibling(), [color().valid_view_on(&rig)]);
        judge_framebuffer(
            &rig,
            &pass.framebuffer_info(pass.render_passes(&sibling)[0]).attachments(&views),
            &["commonparent"],
        );
    }
}

#[test]
fn an_empty_array_is_not_read() {
    for rig in device().rigs() {
        let render_pass = pass().render_passes(&rig)[0];
        let info = vk::FramebufferCreateInfo { p_attachments: junk(), ..pass().framebuffer_info(render_pass) };
        let none = vk::RenderPassAttachmentBeginInfo { p_attachments: junk(), ..Default::default() };
        judge_begin(&rig, render_pass, judge_framebuffer(&rig, &info, &[]).unwrap(), none, &[]);
    }
}

#[test]
fn objects_with_equal_handles_are_not_mistaken_for_each_other() {
    let device = device().fake_only().device(|device| device.script(|script| script.handles = Handles::Equal));
    for rig in device.rigs() {
        let passes = [pass().with(Color, color()), pass().with(DepthStencil, depth_stencil())];
        let views = [color().valid_view_on(&rig)];
        let render_pass = passes.each_ref().map(|pass| pass.render_passes(&rig)[0])[0];
        judge_framebuffer(&rig, &passes[0].framebuffer_info(render_pass).attachments(&views), &[]);
        let framebuffer = passes.map(|pass| pass.imageless(&rig, render_pass, &[]).unwrap())[0];
        judge_begin(
            &rig,
            render_pass,
            framebuffer,
            vk::RenderPassAttachmentBeginInfo::default().attachments(&views),
            &[],
        );
    }
}
