//! Render pass objects, against which framebuffers are judged.

use std::sync::Arc;

use ash::vk::{self, Handle};

use super::{Call, Needed, Record, record_in};
use crate::decode::{Given, Output, render_pass};
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::By(Checks::ATTACHMENTS.and(Checks::LAYOUTS));

/// Hooks vkCreateRenderPass.
pub fn create(
    call: &Call,
    create_info: Option<Given<vk::RenderPassCreateInfo>>,
    render_pass: Output<vk::RenderPass>,
) -> impl Record {
    record_in(&call.state.render_passes, create_info, render_pass, |info| {
        Arc::new(render_pass::render_pass(info).unwrap_or_default())
    })
}

/// Hooks vkCreateRenderPass2.
pub fn create2(
    call: &Call,
    create_info: Option<Given<vk::RenderPassCreateInfo2>>,
    render_pass: Output<vk::RenderPass>,
) -> impl Record {
    record_in(&call.state.render_passes, create_info, render_pass, |info| {
        Arc::new(render_pass::render_pass2(info).unwrap_or_default())
    })
}

/// Hooks vkDestroyRenderPass.
pub fn destroy(call: &Call, render_pass: vk::RenderPass) {
    call.state.render_passes.remove(render_pass.as_raw());
}
