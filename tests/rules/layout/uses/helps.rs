//! Each way in which the help tells causes apart. Every repair that it offers has to give a valid program.

use super::*;
use crate::support::BarrierCommand;

const INITIAL: &str = "VUID-vkCmdBeginRenderPass-initialLayout-00900";
const HOST_OLD: &str = "VUID-VkHostImageLayoutTransitionInfo-oldLayout-09229";

/// The help, without the parts that every layout's name has.
#[track_caller]
fn help(scene: &Scene, image: vk::ImageCreateInfo<'static>, steps: &[program::Step], vuid: &str) -> String {
    Program::new(image, steps).reports(scene, vuid).help().replace("VK_IMAGE_LAYOUT_", "").replace("_OPTIMAL", "")
}

fn pass(initial: Layout, last: Layout) -> program::Step {
    Render(Pass { initial, during: COLOR, last, ..Pass::default() })
}

#[test]
fn an_image_that_was_never_transitioned() {
    let (scene, why) =
        (fake(), ": nothing has transitioned it. If a barrier was recorded, submit its command buffer first");
    let help = |step, vuid| help(&scene, color(), &[step], vuid).strip_suffix(why).unwrap().to_owned();
    assert_eq!(help(Move(ALL, DST, READ), WRONG_OLD), "set oldLayout = UNDEFINED");
    assert_eq!(
        help(Needs(UPLOADING, ALL, DST), UPLOAD),
        "before this command, add a barrier from UNDEFINED to TRANSFER_DST"
    );
    assert_eq!(
        help(pass(COLOR, READ), INITIAL),
        "before the render pass, add a barrier from UNDEFINED to COLOR_ATTACHMENT"
    );
}

#[test]
fn a_mip_or_layer_that_was_left_behind() {
    let (scene, image) = (fake(), color().mip_levels(4).array_layers(6));
    let start = "before this command, add a barrier from UNDEFINED to SHADER_READ_ONLY with";
    for (moved, members) in
        [(mips(0, 1), "baseMipLevel = 1, levelCount = 3"), (layers(0, 1), "baseArrayLayer = 1, layerCount = 5")]
    {
        for last in [(Needs(SAMPLE, ALL, READ), DISPATCH), (Move(ALL, READ, DST), WRONG_OLD)] {
            let help = help(&scene, image, &[Move(moved, UNDEFINED, READ), Submit, last.0], last.1);
            assert_eq!(help, format!("{start} {members}: that part was left behind"));
        }
    }
    let steps = [
        Move(ALL, UNDEFINED, DST),
        Move(mips(0, 1).layer_count(1), DST, READ),
        Move(mips(3, 1), DST, SRC),
        Needs(SAMPLE, ALL, READ),
    ];
    assert_eq!(help(&scene, image, &steps, DISPATCH).matches("a barrier from").count(), 3);
}

#[test]
fn many_ranges_are_summed_up() {
    let each = (0..40).map(|layer| Move(layers(2 * layer, 1), UNDEFINED, READ));
    let steps = Vec::from_iter(each.chain([Submit, Needs(SAMPLE, ALL, READ)]));
    let finding = Program::new(color().array_layers(80), &steps).finding(&fake(), DISPATCH);
    assert_says(
        &finding,
        &["parts of", "layer 1; layer 3; layer 5; layer 7; and 36 more", "and the like for the other ranges"],
    );
}

#[test]
fn an_aspect_is_moved_alone_only_where_the_device_allows() {
    let steps = [Move(BOTH, UNDEFINED, DEPTH_STENCIL), Needs(SAMPLE, DEPTH, DEPTH_STENCIL_READ)];
    let both = "before this command, add a barrier from DEPTH_STENCIL_ATTACHMENT to DEPTH_STENCIL_READ_ONLY";
    assert_eq!(help(&fake(), depth_stencil(), &steps, DISPATCH), both);
    let scene = with_separate_layouts();
    assert_eq!(
        help(&scene, depth_stencil(), &steps, DISPATCH),
        format!("{both} with aspectMask = VK_IMAGE_ASPECT_DEPTH_BIT")
    );
    let steps = [Move(DEPTH, UNDEFINED, DST), Submit, Needs(Use::Clear, BOTH, DST)];
    let help = help(&scene, depth_stencil(), &steps, "VUID-vkCmdClearDepthStencilImage-imageLayout-00011");
    assert!(help.ends_with("VK_IMAGE_ASPECT_STENCIL_BIT: that part was left behind"), "{help}");
}

#[test]
fn a_wrong_old_layout() {
    let (scene, first) = (fake(), Move(ALL, UNDEFINED, DST));
    assert_eq!(help(&scene, color(), &[first, Move(ALL, SRC, READ)], WRONG_OLD), "set oldLayout = TRANSFER_DST");
    let at_submit = help(&scene, color(), &[first, Submit, Move(ALL, SRC, READ)], WRONG_OLD);
    assert!(at_submit.starts_with("set oldLayout = TRANSFER_DST, or before this submit, add a barrier"), "{at_submit}");
    let twice = [first, Move(ALL, DST, READ), Move(ALL, DST, READ)];
    assert_eq!(help(&scene, color(), &twice, WRONG_OLD), "remove this transition: it has been made already");
    Program::new(color(), &twice[..2]).is_valid(&scene);
    for command in [BarrierCommand::Wait, BarrierCommand::Wait2] {
        help(&scene, color(), &[MoveBy(command, ALL, UNDEFINED, DST), Move(ALL, SRC, READ)], WRONG_OLD);
    }
}

#[test]
fn no_barrier_is_asked_to_end_in_an_initial_layout() {
    let image = color().mip_levels(2);
    let steps = [Move(mips(0, 1), UNDEFINED, DST), Submit, Move(ALL, Layout::PREINITIALIZED, READ)];
    assert_eq!(
        help(&fake(), image, &steps, WRONG_OLD),
        "transition each range on its own, from the layout that it is in"
    );
}

#[test]
fn a_command_buffer_that_is_submitted_twice() {
    let steps = [Move(ALL, UNDEFINED, GENERAL), Submit, Move(ALL, GENERAL, DST), Submit, SubmitAgain];
    for scene in everywhere() {
        let help = help(&scene, color(), &steps, WRONG_OLD);
        assert!(help.starts_with("before this submit, add a barrier from TRANSFER_DST to GENERAL: "), "{help}");
    }
}

#[test]
fn an_acquire_that_does_not_repeat_its_release() {
    let steps = [Move(ALL, UNDEFINED, DST), Submit, Release(DST, READ), Acquire(DST, SRC)];
    let help = help(&fake(), color(), &steps, WRONG_OLD);
    assert_eq!(help, "set newLayout = SHADER_READ_ONLY: an acquire repeats the layouts of its release");
}

#[test]
fn the_host_is_offered_only_the_layouts_that_it_can_use() {
    let (scene, image) = (with_host_copies(Backend::Fake), color().usage(target_usage() | Usage::HOST_TRANSFER_EXT));
    let help = |first| help(&scene, image, &[first, Submit, MoveBy(BarrierCommand::Host, ALL, SRC, GENERAL)], HOST_OLD);
    assert_eq!(help(MoveBy(BarrierCommand::Host, ALL, UNDEFINED, DST)), "set oldLayout = TRANSFER_DST");
    assert_eq!(
        help(Move(ALL, UNDEFINED, READ)),
        "before this call, add a transition from SHADER_READ_ONLY to TRANSFER_SRC"
    );
}

#[test]
fn a_wrong_final_layout() {
    let scene = fake();
    let help = |last, vuid| help(&scene, color(), &[pass(UNDEFINED, COLOR), last], vuid);
    let (ending, barrier) = (
        "set finalLayout = SHADER_READ_ONLY in the render pass that left it",
        "add a barrier from COLOR_ATTACHMENT to SHADER_READ_ONLY",
    );
    assert_eq!(help(Needs(Use::Draw, ALL, READ), DRAW), format!("{ending}, or before the render pass, {barrier}"));
    assert_eq!(help(Move(ALL, READ, DST), WRONG_OLD), format!("set oldLayout = COLOR_ATTACHMENT, or {ending}"));
    let all = format!("{ending}, or before the render pass, {barrier}, or set initialLayout = COLOR_ATTACHMENT");
    assert_eq!(help(pass(READ, COLOR), INITIAL), all);
}

#[test]
fn a_depth_pass_is_offered_only_layouts_that_its_members_take() {
    let (scene, plain) =
        (with_separate_layouts(), Pass { during: DEPTH_STENCIL, last: DEPTH_STENCIL, ..Pass::default() });
    let sampled = |layout| help(&scene, depth_stencil(), &[Render(plain), Needs(SAMPLE, DEPTH, layout)], DISPATCH);
    assert!(sampled(DEPTH_STENCIL_READ).contains("finalLayout"));
    assert!(!sampled(Layout::DEPTH_READ_ONLY_OPTIMAL).contains("finalLayout"));
    let apart = Render(Pass { stencil_initial: Some(GENERAL), ..plain });
    let after = |new| help(&scene, depth_stencil(), &[Move(BOTH, UNDEFINED, new), apart], INITIAL);
    assert!(after(DST).ends_with("set stencilInitialLayout = TRANSFER_DST"));
    assert!(!after(DEPTH_STENCIL).contains("stencilInitialLayout"));
}

#[test]
fn a_descriptor_of_the_subpasss_own_attachment() {
    let scene = fake();
    let help = |during| {
        help(&scene, color(), &[Render(Pass { during, last: READ, sampled: Some(READ), ..Pass::default() })], DRAW)
    };
    assert_eq!(
        help(GENERAL),
        "set imageLayout = GENERAL in the descriptor: the image is an attachment of this subpass"
    );
    assert!(help(COLOR).starts_with("give the descriptor and the subpass one layout"));
}

#[test]
fn dynamic_rendering_can_be_given_the_general_layout() {
    let scene = fake();
    for (command, number, member) in
        [(Use::RenderTo, 9592, "imageLayout"), (Use::ResolveRenderingTo, 9593, "resolveImageLayout")]
    {
        let steps = [Move(ALL, UNDEFINED, GENERAL), Needs(command, ALL, COLOR)];
        let help = help(&scene, color(), &steps, &format!("VUID-vkCmdBeginRendering-pRenderingInfo-0{number}"));
        assert!(help.ends_with(&format!("to COLOR_ATTACHMENT, or set {member} = GENERAL")), "{help}");
    }
}

#[test]
fn a_transfer_is_renamed_only_if_no_other_region_could_suffer() {
    let steps =
        [Move(mips(0, 1), UNDEFINED, DST), Move(mips(1, 1), UNDEFINED, GENERAL), Needs(UPLOADING, mips(1, 1), DST)];
    assert!(!help(&fake(), color().mip_levels(2), &steps, UPLOAD).contains("dstImageLayout"));
}
