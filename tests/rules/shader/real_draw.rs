//! A draw that a real driver can take: inside a render pass, with a whole pipeline.

use ash::vk;

use super::{bound, draw, fragment_stage, graphics, reading};
use crate::case::case;
use crate::descriptor::{COMBINED, with_sampler};
use crate::support::descriptors::{Compute, binding, stage};
use crate::support::{AREA, Rig, spirv};

/// Draws with this fragment shader and the set of `sets`, which must report exactly `vuids`.
#[track_caller]
pub fn draw_in_pass(rig: &Rig, fragment: &[u32], sets: Compute, vuids: &[&str]) -> vk::CommandBuffer {
    let (pass, framebuffer) = pass_without_attachments(rig);
    let buffer = bound(rig, vk::PipelineBindPoint::GRAPHICS, pipeline(rig, fragment, sets.layout, pass), sets);
    let begin = vk::RenderPassBeginInfo::default().render_pass(pass).framebuffer(framebuffer).render_area(AREA);
    // SAFETY: the buffer is recording.
    unsafe { rig.device.cmd_begin_render_pass(buffer, &begin, vk::SubpassContents::INLINE) };
    draw(rig, buffer, vuids);
    buffer
}

fn pass_without_attachments(rig: &Rig) -> (vk::RenderPass, vk::Framebuffer) {
    let subpasses = [vk::SubpassDescription::default()];
    let info = vk::RenderPassCreateInfo::default().subpasses(&subpasses);
    // SAFETY: the infos point to locals, and the rig destroys both objects once.
    unsafe {
        let pass = rig.device.create_render_pass(&info, None).unwrap();
        let info = vk::FramebufferCreateInfo::default().render_pass(pass).layers(1);
        let info = info.width(AREA.extent.width).height(AREA.extent.height);
        let framebuffer = rig.device.create_framebuffer(&info, None).unwrap();
        rig.defer(move |rig| {
            rig.device.destroy_framebuffer(framebuffer, None);
            rig.device.destroy_render_pass(pass, None);
        });
        (pass, framebuffer)
    }
}

fn pipeline(rig: &Rig, fragment: &[u32], layout: vk::PipelineLayout, pass: vk::RenderPass) -> vk::Pipeline {
    let vertex = rig.module(&spirv::glsl("vert", "void main() { gl_Position = vec4(0); }"));
    let stages = [stage(vk::ShaderStageFlags::VERTEX, vertex), fragment_stage(rig, fragment)];
    let input = vk::PipelineVertexInputStateCreateInfo::default();
    let assembly = vk::PipelineInputAssemblyStateCreateInfo::default().topology(vk::PrimitiveTopology::TRIANGLE_LIST);
    let (viewports, scissors) = ([vk::Viewport::default().width(1.0).height(1.0)], [AREA]);
    let viewport = vk::PipelineViewportStateCreateInfo::default().viewports(&viewports).scissors(&scissors);
    let rasterization = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
    let samples = vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(vk::SampleCountFlags::TYPE_1);
    let info = vk::GraphicsPipelineCreateInfo::default()
        .stages(&stages)
        .vertex_input_state(&input)
        .input_assembly_state(&assembly)
        .viewport_state(&viewport)
        .rasterization_state(&rasterization)
        .multisample_state(&samples)
        .layout(layout)
        .render_pass(pass);
    graphics(rig, info)
}

#[test]
fn a_draw_needs_its_descriptor_written() {
    for rig in case().rigs() {
        let (sets, code) = (rig.compute(&reading("comp"), &[binding(0, COMBINED)]), reading("frag"));
        draw_in_pass(&rig, &code, sets, &["vkCmdDraw-None-08114"]);
        rig.write_images(sets.set, 0, COMBINED, &[with_sampler(&rig, case().live_view(&rig))]);
        draw_in_pass(&rig, &code, sets, &[]);
    }
}
