//! The depth and stencil state of a graphics pipeline.

use ash::vk::{self, GraphicsPipelineLibraryFlagsEXT as Subsets, Handle};

use super::chain;
use crate::model::{DepthStencil, PipelineDepthStencil};

const DYNAMIC_STATES: [(vk::DynamicState, DepthStencil); 6] = [
    (vk::DynamicState::DEPTH_TEST_ENABLE, DepthStencil::DEPTH_TEST),
    (vk::DynamicState::DEPTH_WRITE_ENABLE, DepthStencil::DEPTH_WRITE),
    (vk::DynamicState::DEPTH_COMPARE_OP, DepthStencil::DEPTH_CAN_PASS),
    (vk::DynamicState::STENCIL_TEST_ENABLE, DepthStencil::STENCIL_TEST),
    (vk::DynamicState::STENCIL_OP, DepthStencil::OPS),
    (vk::DynamicState::STENCIL_WRITE_MASK, DepthStencil::MASKS),
];

/// Whether an operation that can run changes the value.
pub fn changes_stencil(face: &vk::StencilOpState) -> bool {
    let changes = |op| op != vk::StencilOp::KEEP;
    (face.compare_op != vk::CompareOp::ALWAYS && changes(face.fail_op))
        || (face.compare_op != vk::CompareOp::NEVER && (changes(face.pass_op) || changes(face.depth_fail_op)))
}

/// Every stencil format has 8 bits.
pub fn unmasks_stencil(write_mask: u32) -> bool {
    write_mask & 0xff != 0
}

/// What the create-info's own `subsets` say, for dynamic rendering. The pipeline must not discard its primitives, since
/// `pDepthStencilState` may then point anywhere.
pub(super) unsafe fn of_pipeline(
    info: &vk::GraphicsPipelineCreateInfo,
    subsets: Subsets,
    dynamic: &[vk::DynamicState],
) -> PipelineDepthStencil {
    let mut own = PipelineDepthStencil::default();
    if !info.render_pass.is_null() {
        return own;
    }
    let has_output = subsets.contains(Subsets::FRAGMENT_OUTPUT_INTERFACE);
    // SAFETY: the module's contract.
    if has_output && let Some(formats) = unsafe { chain::find::<vk::PipelineRenderingCreateInfo>(info.p_next) } {
        own.fixed = (own.fixed)
            .with(DepthStencil::DEPTH_ATTACHMENT, formats.depth_attachment_format != vk::Format::UNDEFINED)
            .with(DepthStencil::STENCIL_ATTACHMENT, formats.stencil_attachment_format != vk::Format::UNDEFINED);
    }
    if !subsets.contains(Subsets::FRAGMENT_SHADER) || (has_output && !own.fixed.has(DepthStencil::ATTACHMENTS)) {
        return own;
    }
    for (state, facts) in DYNAMIC_STATES {
        own.dynamic = own.dynamic.with(facts, dynamic.contains(&state));
    }
    // SAFETY: the module's contract, and the checks above leave only pipelines that use the state.
    if let Some(state) = unsafe { info.p_depth_stencil_state.as_ref() } {
        own.fixed = (own.fixed)
            .with(DepthStencil::DEPTH_TEST, state.depth_test_enable != vk::FALSE)
            .with(DepthStencil::DEPTH_WRITE, state.depth_write_enable != vk::FALSE)
            .with(DepthStencil::DEPTH_CAN_PASS, state.depth_compare_op != vk::CompareOp::NEVER)
            .with(DepthStencil::STENCIL_TEST, state.stencil_test_enable != vk::FALSE)
            .with(DepthStencil::FRONT_OP, changes_stencil(&state.front))
            .with(DepthStencil::BACK_OP, changes_stencil(&state.back))
            .with(DepthStencil::FRONT_MASK, unmasks_stencil(state.front.write_mask))
            .with(DepthStencil::BACK_MASK, unmasks_stencil(state.back.write_mask));
    }
    own
}
