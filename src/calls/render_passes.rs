//! Render pass objects: the layouts that they name, and the record against which framebuffers are judged.

use std::sync::Arc;

use ash::vk::{self, Handle};

use super::{Call, Needed, Record, record_in};
use crate::decode::{Given, Output, render_pass};
use crate::model::RenderPass;
use crate::rules::PassLayout;
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::By(Checks::ATTACHMENTS.and(Checks::LAYOUTS));

/// Hooks vkCreateRenderPass.
pub fn create(
    call: &Call,
    create_info: Option<Given<vk::RenderPassCreateInfo>>,
    render_pass: Output<vk::RenderPass>,
) -> impl Record {
    let pass = create_info.map(|info| judged(call, render_pass::render_pass(info), false));
    record_in(&call.state.render_passes, pass, render_pass, Arc::new)
}

/// Hooks vkCreateRenderPass2.
pub fn create2(
    call: &Call,
    create_info: Option<Given<vk::RenderPassCreateInfo2>>,
    render_pass: Output<vk::RenderPass>,
) -> impl Record {
    let pass = create_info.map(|info| judged(call, render_pass::render_pass2(info), true));
    record_in(&call.state.render_passes, pass, render_pass, Arc::new)
}

/// A pass that we do not understand is recorded as an empty one.
fn judged(call: &Call, pass: Option<RenderPass>, is_version2: bool) -> RenderPass {
    let pass = pass.unwrap_or_default();
    let mut has_invalid_layout = false;
    for named in pass.named_layouts().filter(|_| call.checks(Checks::LAYOUTS)) {
        let attachment = pass.attachments.get(named.attachment as usize);
        has_invalid_layout |= !call.judge(&PassLayout { device: call.abilities(), named, attachment, is_version2 }, []);
    }
    RenderPass { has_invalid_layout, ..pass }
}

/// Hooks vkDestroyRenderPass.
pub fn destroy(call: &Call, render_pass: vk::RenderPass) {
    call.state.render_passes.remove(render_pass.as_raw());
}
