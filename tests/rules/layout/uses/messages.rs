//! Typical messages, for the snapshot.

use super::presents::{NOT_PRESENTABLE, frame, pass_to, window};
use super::*;

pub fn examples() -> Vec<(&'static str, Vec<Message>)> {
    let scene = window(Backend::Fake);
    let of = |steps: &[_], vuid| Program::new(color(), steps).finding(&scene, vuid);
    let twice = [Move(ALL, UNDEFINED, GENERAL), Submit, Move(ALL, GENERAL, DST), Submit, SubmitAgain];
    let depth = [Move(DEPTH, UNDEFINED, DST), Submit, Move(BOTH, DST, DEPTH_STENCIL)];
    let examples = [
        ("a mip left behind", draws::mip_chain(7, ALL).finding(&scene, DRAW)),
        ("an aspect left behind", Program::new(depth_stencil(), &depth).finding(&with_separate_layouts(), WRONG_OLD)),
        ("an upload without a barrier", of(&[Needs(UPLOADING, ALL, DST)], UPLOAD)),
        ("a wrong oldLayout", of(&[Move(ALL, UNDEFINED, DST), Move(ALL, SRC, READ)], WRONG_OLD)),
        ("a command buffer submitted twice", of(&twice, WRONG_OLD)),
        ("a secondary command buffer", of(&[Move(ALL, UNDEFINED, GENERAL), Nest, Needs(SAMPLE, ALL, READ)], DISPATCH)),
        ("a wrong finalLayout", frame(&[pass_to(COLOR)]).finding(&scene, NOT_PRESENTABLE)),
        ("a descriptor's layout", of(&[Needs(SAMPLE, ALL, DST)], "VUID-VkWriteDescriptorSet-descriptorType-04150")),
        ("writing read-only depth", read_only::example()),
    ];
    examples.map(|(title, message)| (title, vec![message])).into()
}
