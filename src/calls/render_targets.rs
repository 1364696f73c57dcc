//! The attachments that draws render to, and the dynamic state that has to suit them.

use std::sync::Arc;

use ash::vk;
use smallvec::SmallVec;

use super::{Call, Needed};
use crate::model::{BindPoint, DynamicOutput, ObjectRef, RenderPass, RenderTargets, Target};
use crate::registry::{Extension, Needs, Samples};
use crate::settings::Checks;

pub const NEEDED: Needed = Needed::By(Checks::ATTACHMENTS);

const DYNAMIC_BLENDING: Needs = Needs::any_of(&[Extension::EXT_extended_dynamic_state3, Extension::EXT_shader_object]);

/// Comes last in a command that begins a render pass instance.
#[inline]
pub(super) fn begin(call: &Call, command_buffer: vk::CommandBuffer, change: impl FnOnce(&mut RenderTargets)) {
    if call.checks(Checks::ATTACHMENTS) && call.proceeds() {
        call.record(command_buffer, |recording| {
            change(&mut recording.pass.targets);
            recording.bound[BindPoint::Graphics as usize].recheck_targets();
        });
    }
}

/// Dynamic blending is all that is held against the attachments of a render pass object.
#[inline]
pub(super) fn may_judge_passes(call: &Call) -> bool {
    call.abilities().meets(&DYNAMIC_BLENDING)
}

pub(super) fn begin_pass(call: &Call, command_buffer: vk::CommandBuffer, pass: Arc<RenderPass>, views: &[ObjectRef]) {
    if pass.attachments.len() == views.len() {
        let target = |&view: &ObjectRef| Some(Target::of(call.use_view(call.state.views.handle_of(view)?, &mut None)));
        let framebuffer =
            SmallVec::<[Target; 12]>::from_iter(views.iter().map(|view| target(view).unwrap_or_default()));
        begin(call, command_buffer, |targets| targets.begin_pass(pass, framebuffer.into_iter()));
    }
}

/// Hooks vkCmdBeginCustomResolveEXT.
pub fn begin_custom_resolve(call: &Call, command_buffer: vk::CommandBuffer) {
    call.record(command_buffer, |recording| recording.pass.targets.is_resolving = true);
}

fn change_output(call: &Call, command_buffer: vk::CommandBuffer, change: impl FnOnce(DynamicOutput) -> DynamicOutput) {
    call.record(command_buffer, |recording| {
        let bound = &mut recording.bound[BindPoint::Graphics as usize];
        bound.set_output(change(bound.output));
    });
}

/// Hooks vkCmdSetRasterizationSamplesEXT.
pub fn set_samples(call: &Call, command_buffer: vk::CommandBuffer, rasterization_samples: vk::SampleCountFlags) {
    let samples = Some(Samples(rasterization_samples.as_raw()));
    change_output(call, command_buffer, |output| DynamicOutput { samples, ..output });
}

/// Hooks vkCmdSetColorBlendEnableEXT.
pub fn set_blend_enable(
    call: &Call,
    command_buffer: vk::CommandBuffer,
    first_attachment: u32,
    color_blend_enables: &[vk::Bool32],
) {
    change_output(call, command_buffer, |mut output| {
        for (index, &enable) in (first_attachment..u32::BITS).zip(color_blend_enables) {
            output.blends = output.blends & !(1 << index) | u32::from(enable != vk::FALSE) << index;
        }
        output
    });
}
