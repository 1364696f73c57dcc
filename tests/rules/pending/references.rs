//! The ways in which a command buffer comes to refer to a view, and stops doing so.
//!
//! Every `unsafe` call here passes live handles and structs that point to locals.

use ash::{khr, vk};

use super::scene::*;
use crate::support::descriptors::{Compute, binding, descriptor, stage, storing_shader};
use crate::support::{AREA, Backend, image_info, spirv, view_info};

const STORAGE: vk::DescriptorType = vk::DescriptorType::STORAGE_IMAGE;

fn render_pass(scene: &Scene) -> vk::RenderPass {
    let attachment = vk::AttachmentDescription::default().format(image_info().format).samples(image_info().samples);
    let attachments = [attachment.initial_layout(GENERAL).final_layout(GENERAL)];
    let colors = [vk::AttachmentReference::default().layout(GENERAL)];
    let subpasses = [vk::SubpassDescription::default().color_attachments(&colors)];
    let info = vk::RenderPassCreateInfo::default().attachments(&attachments).subpasses(&subpasses);
    // SAFETY: see the module's comment.
    let pass = unsafe { scene.device.create_render_pass(&info, None) }.unwrap();
    // SAFETY: this is its only destruction.
    scene.defer(move |rig| unsafe { rig.device.destroy_render_pass(pass, None) });
    pass
}

fn framebuffer(
    scene: &Scene,
    pass: vk::RenderPass,
    info: vk::FramebufferCreateInfo,
) -> vk::RenderPassBeginInfo<'static> {
    let info = info.render_pass(pass).width(64).height(64).layers(1);
    // SAFETY: see the module's comment.
    let framebuffer = unsafe { scene.device.create_framebuffer(&info, None) }.unwrap();
    // SAFETY: this is its only destruction.
    scene.defer(move |rig| unsafe { rig.device.destroy_framebuffer(framebuffer, None) });
    vk::RenderPassBeginInfo::default().render_pass(pass).framebuffer(framebuffer).render_area(AREA)
}

fn run_pass(scene: &Scene, buffer: vk::CommandBuffer, begin: &vk::RenderPassBeginInfo, inside: impl FnOnce()) {
    // SAFETY: see the module's comment.
    unsafe {
        scene.device.cmd_begin_render_pass(buffer, begin, vk::SubpassContents::INLINE);
        inside();
        scene.device.cmd_end_render_pass(buffer);
    }
}

/// A pipeline whose fragment shader samples binding 0.
fn sampling_pipeline(scene: &Scene, pass: vk::RenderPass, layout: vk::PipelineLayout) -> vk::Pipeline {
    let vertex = "void main() { gl_Position = vec4(0, 0, 0, 1); }";
    let fragment = "layout(binding = 0) uniform sampler2D source; layout(location = 0) out vec4 color;
        void main() { color = texture(source, vec2(0)); }";
    let stages = [
        stage(vk::ShaderStageFlags::VERTEX, scene.module(&spirv::glsl("vert", vertex))),
        stage(vk::ShaderStageFlags::FRAGMENT, scene.module(&spirv::glsl("frag", fragment))),
    ];
    let (viewports, scissors) = ([vk::Viewport::default().width(64.0).height(64.0)], [AREA]);
    let (input, blends) = (Default::default(), [Default::default()]);
    let assembly = vk::PipelineInputAssemblyStateCreateInfo::default().topology(vk::PrimitiveTopology::TRIANGLE_LIST);
    let viewport = vk::PipelineViewportStateCreateInfo::default().viewports(&viewports).scissors(&scissors);
    let raster = vk::PipelineRasterizationStateCreateInfo::default().line_width(1.0);
    let samples = vk::PipelineMultisampleStateCreateInfo::default().rasterization_samples(image_info().samples);
    let blend = vk::PipelineColorBlendStateCreateInfo::default().attachments(&blends);
    let info = vk::GraphicsPipelineCreateInfo::default()
        .stages(&stages)
        .vertex_input_state(&input)
        .input_assembly_state(&assembly)
        .viewport_state(&viewport)
        .rasterization_state(&raster)
        .multisample_state(&samples)
        .color_blend_state(&blend)
        .layout(layout)
        .render_pass(pass);
    // SAFETY: see the module's comment.
    scene.own_pipeline(unsafe { scene.device.create_graphics_pipelines(Default::default(), &[info], None) }.unwrap()[0])
}

#[test]
fn a_dispatch_refers_to_its_descriptors() {
    for scene in everywhere() {
        let [target] = scene.targets();
        let compute = scene.compute_storing_to(target.view);
        scene.assert_refers(scene.recorded(|buffer| compute.dispatch(&scene, buffer)), target);
    }
}

#[test]
fn so_does_a_dispatch_whose_set_has_passed_before() {
    for scene in everywhere() {
        let [target] = scene.targets();
        let compute = scene.compute_storing_to(target.view);
        let [_, again] = [(); 2].map(|()| scene.recorded(|buffer| compute.dispatch(&scene, buffer)));
        scene.assert_refers(again, target);
    }
}

#[test]
fn a_draw_refers_to_its_descriptors_and_a_pass_to_its_framebuffer() {
    for scene in everywhere() {
        let ([source, output], pass) = (scene.targets(), render_pass(&scene));
        let (kind, point) = (vk::DescriptorType::COMBINED_IMAGE_SAMPLER, vk::PipelineBindPoint::GRAPHICS);
        let set_layout = scene.set_layout(&[binding(0, kind)]);
        let (set, layout) = (scene.descriptor_set(set_layout), scene.pipeline_layout(&[set_layout]));
        scene.write_images(set, 0, kind, &[descriptor(source.view).sampler(scene.sampler(&Default::default()))]);
        let pipeline = sampling_pipeline(&scene, pass, layout);
        let begin = framebuffer(&scene, pass, vk::FramebufferCreateInfo::default().attachments(&[output.view]));
        let buffer = scene.recorded(|buffer| {
            // SAFETY: see the module's comment.
            run_pass(&scene, buffer, &begin, || unsafe {
                scene.device.cmd_bind_pipeline(buffer, point, pipeline);
                scene.device.cmd_bind_descriptor_sets(buffer, point, layout, 0, &[set], &[]);
                scene.device.cmd_draw(buffer, 3, 1, 0, 0);
            })
        });
        scene.run(buffer);
        scene.assert_in_use(output);
        scene.assert_in_use(source);
        scene.queue_idle(0);
        scene.assert_free(output);
        scene.assert_free(source);
    }
}

#[test]
fn a_descriptor_that_no_shader_uses_is_not_referred_to() {
    for scene in everywhere() {
        let [used, unused, only_bound] = scene.targets();
        let compute = scene.compute(&storing_shader(), &[binding(0, STORAGE), binding(1, STORAGE)]);
        scene.write_images(compute.set, 0, STORAGE, &[descriptor(used.view), descriptor(unused.view)]);
        let idle = scene.compute_storing_to(only_bound.view);
        scene.run(scene.recorded(|buffer| {
            idle.bind(&scene, buffer);
            compute.dispatch(&scene, buffer);
        }));
        scene.assert_in_use(used);
        // A real driver may read the whole of a bound set, so there the work has to be over.
        if scene.backend == Backend::Fake {
            scene.assert_free(unused);
            scene.assert_free(only_bound);
        }
    }
}

#[test]
fn a_descriptor_that_can_change_after_binding_is_not_referred_to() {
    use vk::DescriptorBindingFlags as Flags;
    let scene = fake();
    for flags in [[Flags::UPDATE_AFTER_BIND], [Flags::PARTIALLY_BOUND | Flags::UPDATE_UNUSED_WHILE_PENDING]] {
        let ([replaced, current], bindings) = (scene.targets(), [binding(0, STORAGE)]);
        let mut flags = vk::DescriptorSetLayoutBindingFlagsCreateInfo::default().binding_flags(&flags);
        let set_layout = scene.set_layout_from(
            &vk::DescriptorSetLayoutCreateInfo::default()
                .flags(vk::DescriptorSetLayoutCreateFlags::UPDATE_AFTER_BIND_POOL)
                .bindings(&bindings)
                .push_next(&mut flags),
        );
        let layout = scene.pipeline_layout(&[set_layout]);
        let set = scene.set_in(scene.descriptor_pool(vk::DescriptorPoolCreateFlags::UPDATE_AFTER_BIND), set_layout);
        let pipeline = scene.compute_pipeline(&storing_shader(), layout);
        scene.write_images(set, 0, STORAGE, &[descriptor(replaced.view)]);
        let buffer = scene.recorded(|buffer| Compute { pipeline, layout, set_layout, set }.dispatch(&scene, buffer));
        scene.write_images(set, 0, STORAGE, &[descriptor(current.view)]);
        scene.run(buffer);
        scene.assert_free(replaced);
    }
}

#[test]
fn a_dispatch_refers_to_the_descriptors_last_pushed() {
    // SwiftShader has no push descriptors.
    for backend in [Backend::Lavapipe, Backend::Fake] {
        let scene = Scene::new(on(backend).extensions(&["VK_KHR_push_descriptor"]));
        let (targets, bindings, point) = (scene.targets::<2>(), [binding(0, STORAGE)], vk::PipelineBindPoint::COMPUTE);
        let flags = vk::DescriptorSetLayoutCreateFlags::PUSH_DESCRIPTOR_KHR;
        let set_layout = vk::DescriptorSetLayoutCreateInfo::default().flags(flags).bindings(&bindings);
        let layout = scene.pipeline_layout(&[scene.set_layout_from(&set_layout)]);
        let pipeline = scene.compute_pipeline(&storing_shader(), layout);
        let commands = khr::push_descriptor::Device::new(&scene.instance, &scene.device);
        // SAFETY: see the module's comment.
        scene.run(scene.recorded(|buffer| unsafe {
            scene.device.cmd_bind_pipeline(buffer, point, pipeline);
            for images in targets.map(|target| [descriptor(target.view)]) {
                let write = vk::WriteDescriptorSet::default().descriptor_type(STORAGE).image_info(&images);
                commands.cmd_push_descriptor_set(buffer, point, layout, 0, &[write]);
                scene.device.cmd_dispatch(buffer, 1, 1, 1);
            }
        }));
        targets.iter().for_each(|&target| _ = scene.assert_in_use(target));
        scene.queue_idle(0);
        targets.iter().for_each(|&target| scene.assert_free(target));
    }
}

#[test]
fn a_pass_refers_to_the_views_given_to_an_imageless_framebuffer() {
    for scene in everywhere() {
        let ([target], formats) = (scene.targets(), [image_info().format]);
        let image = vk::FramebufferAttachmentImageInfo::default().usage(target_usage()).view_formats(&formats);
        let images = [image.width(64).height(64).layer_count(1)];
        let mut images = vk::FramebufferAttachmentsCreateInfo::default().attachment_image_infos(&images);
        let info = vk::FramebufferCreateInfo::default().flags(vk::FramebufferCreateFlags::IMAGELESS);
        let views = [target.view];
        let mut views = vk::RenderPassAttachmentBeginInfo::default().attachments(&views);
        let begin = framebuffer(&scene, render_pass(&scene), info.attachment_count(1).push_next(&mut images));
        let begin = begin.push_next(&mut views);
        scene.assert_refers(scene.recorded(|buffer| run_pass(&scene, buffer, &begin, || ())), target);
    }
}

#[test]
fn dynamic_rendering_refers_to_its_resolve_and_depth_attachments() {
    for scene in everywhere() {
        let [resolved] = scene.targets();
        let multisampled = |format, usage, aspects| {
            let info = image_info().format(format).usage(usage).samples(vk::SampleCountFlags::TYPE_4);
            let image = scene.bound_image(&info);
            let mut view = view_info(image).format(format);
            view.subresource_range.aspect_mask = aspects;
            let target = Target { image, view: scene.view(&view) };
            let attachment = vk::RenderingAttachmentInfo::default().image_view(target.view).image_layout(GENERAL);
            (target, attachment, barrier(image).subresource_range(view.subresource_range))
        };
        let (color, colors, color_ready) =
            multisampled(image_info().format, vk::ImageUsageFlags::COLOR_ATTACHMENT, vk::ImageAspectFlags::COLOR);
        let (depth, depths, depth_ready) = multisampled(
            vk::Format::D16_UNORM,
            vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT,
            vk::ImageAspectFlags::DEPTH,
        );
        let colors = [colors
            .resolve_mode(vk::ResolveModeFlags::AVERAGE)
            .resolve_image_view(resolved.view)
            .resolve_image_layout(GENERAL)];
        let info = vk::RenderingInfo::default().render_area(AREA).layer_count(1);
        // SAFETY: see the module's comment.
        scene.run(scene.recorded(|buffer| unsafe {
            scene.barriers(buffer, &[color_ready, depth_ready]);
            scene.device.cmd_begin_rendering(buffer, &info.color_attachments(&colors).depth_attachment(&depths));
            scene.device.cmd_end_rendering(buffer);
        }));
        [color, depth, resolved].into_iter().for_each(|target| _ = scene.assert_in_use(target));
    }
}

#[test]
fn a_primary_refers_to_all_that_its_secondaries_do() {
    for scene in everywhere() {
        let [own, stored, attached] = scene.targets();
        let secondaries =
            [(); 2].map(|()| scene.recording_in(scene.command_pool(0), vk::CommandBufferLevel::SECONDARY));
        scene.compute_storing_to(stored.view).dispatch(&scene, secondaries[0]);
        scene.render_to(secondaries[1], attached);
        secondaries.iter().for_each(|&secondary| scene.end(secondary));
        scene.run(scene.recorded(|buffer| {
            scene.render_to(buffer, own);
            // SAFETY: see the module's comment.
            unsafe { scene.device.cmd_execute_commands(buffer, &secondaries) }
        }));
        [own, stored, attached].into_iter().for_each(|target| _ = scene.assert_in_use(target));
        scene.queue_idle(0);
        [own, stored, attached].into_iter().for_each(|target| scene.assert_free(target));
    }
}

#[test]
fn what_is_only_recorded_or_shares_the_image_is_not_in_use() {
    for scene in everywhere() {
        let [recorded, submitted] = scene.targets();
        scene.recorded(|buffer| scene.render_to(buffer, recorded));
        let sibling = scene.create_view(&view_info(submitted.image)).unwrap();
        scene.submit_use(submitted, Work::default());
        scene.assert_free(recorded);
        scene.expect_silence(|| scene.destroy_view(sibling));
    }
}

#[test]
fn a_command_buffer_forgets_its_last_recording() {
    type Reset = fn(&Scene, vk::CommandPool, vk::CommandBuffer);
    // SAFETY: see the module's comment.
    let resets: [Reset; 3] = unsafe {
        [
            |_, _, _| (),
            |scene, _, buffer| scene.device.reset_command_buffer(buffer, Default::default()).unwrap(),
            |scene, pool, _| scene.device.reset_command_pool(pool, Default::default()).unwrap(),
        ]
    };
    for scene in everywhere() {
        for reset in resets {
            let ([old, kept], pool) = (scene.targets(), scene.command_pool(0));
            let (buffer, compute) =
                (scene.recording_in(pool, vk::CommandBufferLevel::PRIMARY), scene.compute_storing_to(kept.view));
            scene.render_to(buffer, old);
            compute.dispatch(&scene, buffer);
            scene.end(buffer);
            scene.run(buffer);
            scene.queue_idle(0);
            reset(&scene, pool, buffer);
            scene.begin(buffer);
            compute.dispatch(&scene, buffer);
            scene.end(buffer);
            scene.run(buffer);
            scene.assert_free(old);
            scene.assert_in_use(kept);
        }
    }
}
