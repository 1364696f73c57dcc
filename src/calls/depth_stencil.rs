//! The dynamic state that decides whether a draw writes depth and stencil.

use ash::vk;

use super::{Call, Needed};
use crate::decode::depth_stencil::{changes_stencil, unmasks_stencil};
use crate::model::{BindPoint, DepthStencil};
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::By(Checks::LAYOUTS);

fn set(call: &Call, command_buffer: vk::CommandBuffer, facts: DepthStencil, hold: bool) {
    call.record(command_buffer, |recording| {
        recording.bound[BindPoint::Graphics as usize].set_depth_stencil(facts, hold);
    });
}

fn of_faces(faces: vk::StencilFaceFlags, front: DepthStencil, back: DepthStencil) -> DepthStencil {
    (DepthStencil::default())
        .with(front, faces.contains(vk::StencilFaceFlags::FRONT))
        .with(back, faces.contains(vk::StencilFaceFlags::BACK))
}

/// Hooks vkCmdSetDepthTestEnable.
pub fn set_depth_test(call: &Call, command_buffer: vk::CommandBuffer, depth_test_enable: vk::Bool32) {
    set(call, command_buffer, DepthStencil::DEPTH_TEST, depth_test_enable != vk::FALSE);
}

/// Hooks vkCmdSetDepthWriteEnable.
pub fn set_depth_write(call: &Call, command_buffer: vk::CommandBuffer, depth_write_enable: vk::Bool32) {
    set(call, command_buffer, DepthStencil::DEPTH_WRITE, depth_write_enable != vk::FALSE);
}

/// Hooks vkCmdSetDepthCompareOp.
pub fn set_depth_compare(call: &Call, command_buffer: vk::CommandBuffer, depth_compare_op: vk::CompareOp) {
    set(call, command_buffer, DepthStencil::DEPTH_CAN_PASS, depth_compare_op != vk::CompareOp::NEVER);
}

/// Hooks vkCmdSetStencilTestEnable.
pub fn set_stencil_test(call: &Call, command_buffer: vk::CommandBuffer, stencil_test_enable: vk::Bool32) {
    set(call, command_buffer, DepthStencil::STENCIL_TEST, stencil_test_enable != vk::FALSE);
}

/// Hooks vkCmdSetStencilOp.
pub fn set_stencil_op(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    face_mask: vk::StencilFaceFlags,
    fail_op: vk::StencilOp,
    pass_op: vk::StencilOp,
    depth_fail_op: vk::StencilOp,
    compare_op: vk::CompareOp,
) {
    let face = vk::StencilOpState { fail_op, pass_op, depth_fail_op, compare_op, ..Default::default() };
    let facts = of_faces(face_mask, DepthStencil::FRONT_OP, DepthStencil::BACK_OP);
    set(call, command_buffer, facts, changes_stencil(&face));
}

/// Hooks vkCmdSetStencilWriteMask.
pub fn set_stencil_mask(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    face_mask: vk::StencilFaceFlags,
    write_mask: u32,
) {
    let facts = of_faces(face_mask, DepthStencil::FRONT_MASK, DepthStencil::BACK_MASK);
    set(call, command_buffer, facts, unmasks_stencil(write_mask));
}
