//! Bound views against the shaders that use them.

mod arrays;
mod commands;
mod libraries;
mod matching;
mod pushes;
mod rays;
pub mod real_draw;
mod rebinding;
mod samplers;
mod sources;
mod specialization;
mod static_use;
mod variable;

use ash::vk;

use crate::case::{Type, case, fake, judge};
use crate::descriptor::{COMBINED, Kind, with_sampler};
use crate::support::descriptors::{Compute, binding, stage};
use crate::support::{Message, Rig, spirv};

pub const WRONG_TYPE: &str = "vkCmdDispatch-viewType-07752";
pub const DEAD: &str = "vkCmdDispatch-None-08114";

/// Declares `albedo`, a 2D texture in binding 0.
const ALBEDO: &str = "layout(binding = 0) uniform sampler2D albedo;";
const FETCH: &str = "texelFetch(albedo, ivec2(0), 0);";

/// A shader of any stage that reads `albedo`.
fn reading(stage: &str) -> Vec<u32> {
    spirv::glsl(stage, &format!("{ALBEDO} void main() {{ {FETCH} }}"))
}

/// A compute shader that reads a 2D sampled image.
pub fn fetching(binding: u32) -> Vec<u32> {
    let source = format!(
        "#extension GL_EXT_samplerless_texture_functions : require
        layout(binding = {binding}) uniform texture2D albedo; void main() {{ {FETCH} }}"
    );
    spirv::glsl("comp", &source)
}

#[track_caller]
pub fn dispatch(rig: &Rig, compute: Compute, vuids: &[&str]) -> Vec<Message> {
    let buffer = rig.recording();
    compute.bind(rig, buffer);
    dispatch_bound(rig, buffer, vuids)
}

#[track_caller]
pub fn dispatch_bound(rig: &Rig, buffer: vk::CommandBuffer, vuids: &[&str]) -> Vec<Message> {
    // SAFETY: the buffer is recording, and is never submitted.
    judge(rig, "vkCmdDispatch", vuids, || unsafe { rig.device.cmd_dispatch(buffer, 1, 1, 1) }).1
}

/// Binds a pipeline of any kind with the layout and the set of `sets`.
fn bound(rig: &Rig, point: vk::PipelineBindPoint, pipeline: vk::Pipeline, sets: Compute) -> vk::CommandBuffer {
    let buffer = rig.recording();
    // SAFETY: the buffer is recording.
    unsafe {
        rig.device.cmd_bind_pipeline(buffer, point, pipeline);
        rig.device.cmd_bind_descriptor_sets(buffer, point, sets.layout, 0, &[sets.set], &[]);
    }
    buffer
}

#[track_caller]
fn draw(rig: &Rig, buffer: vk::CommandBuffer, vuids: &[&str]) {
    // SAFETY: the fake driver takes a draw outside a render pass.
    judge(rig, "vkCmdDraw", vuids, || unsafe { rig.device.cmd_draw(buffer, 3, 1, 0, 0) });
}

fn graphics(rig: &Rig, info: vk::GraphicsPipelineCreateInfo) -> vk::Pipeline {
    // SAFETY: the fake driver reads nothing, and the caller's pointers are valid.
    rig.own_pipeline(
        unsafe { rig.device.create_graphics_pipelines(vk::PipelineCache::null(), &[info], None) }.unwrap()[0],
    )
}

fn fragment_stage(rig: &Rig, code: &[u32]) -> vk::PipelineShaderStageCreateInfo<'static> {
    stage(vk::ShaderStageFlags::FRAGMENT, rig.module(code))
}

fn fake_rig(extensions: &[&str]) -> Rig {
    fake().api(4).extensions(extensions).fake_rig()
}

/// A pipeline of `code` whose binding 0 holds two 2D array views, which do not suit `albedo`.
fn mismatched(rig: &Rig, code: &[u32]) -> Compute {
    let compute = rig.compute(code, &[binding(0, COMBINED).descriptor_count(2), binding(1, Kind::STORAGE_BUFFER)]);
    let array = with_sampler(rig, case().view_type(Type::TYPE_2D_ARRAY).live_view(rig));
    rig.write_images(compute.set, 0, COMBINED, &[array; 2]);
    compute
}

/// What dispatching [`mismatched`] reports.
pub fn mismatch_findings() -> Vec<Message> {
    let rig = fake_rig(&[]);
    dispatch(&rig, mismatched(&rig, &reading("comp")), &[WRONG_TYPE])
}
