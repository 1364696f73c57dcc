//! Chains that loop, or are longer than the layer follows.

use std::ffi::c_void;

use ash::vk;

use crate::bodies::calls::chain::{Node, link};
use crate::bodies::calls::{Device, Input, Profile};
use crate::must_end;
use crate::support::{Backend, Chain, RawStruct, Rig, image_info, view_info};

const LONGEST: usize = 1024;

/// A struct that a later extension might add, of which any number reports no finding.
const NEWER: i32 = 1_999_999_000;

/// Each has a length, and the struct that its last one leads back to.
const ENDLESS: [(usize, Option<usize>); 5] =
    [(1, Some(0)), (3, Some(1)), (LONGEST, Some(0)), (LONGEST + 1, None), (100_000, None)];

fn chain(input: &mut Input, (length, loops_to): (usize, Option<usize>)) -> *const c_void {
    link(input, (0..length).map(|_| Node::empty(vk::StructureType::from_raw(NEWER))).collect(), loops_to)
}

/// What each call that has a `pNext` rule reports with this chain, its other members being valid.
fn reported_for(device: &Device, p_next: *const c_void) -> Vec<String> {
    let rig = &device.rig;
    let (bound, unbound) = (rig.bound_image(&image_info()), rig.unbound_image(&image_info()));
    let memory = rig.allocate(rig.fake().script.memory_requirements);
    rig.unbound_image(&vk::ImageCreateInfo { p_next, ..image_info() });
    rig.view(&vk::ImageViewCreateInfo { p_next, ..view_info(bound) });
    let bind = vk::BindImageMemoryInfo { p_next, image: unbound, memory, ..Default::default() };
    // SAFETY: the caller keeps the chain.
    unsafe { rig.device.bind_image_memory2(&[bind]) }.expect("the fake binds anything");
    let conversion = Rig::conversion_info(vk::Format::G8_B8R8_2PLANE_420_UNORM);
    rig.conversion(&vk::SamplerYcbcrConversionCreateInfo { p_next, ..conversion });
    let findings = device.take_findings();
    assert!(findings.iter().all(|finding| finding.text.contains("more than 1024 structs")), "{findings:#?}");
    findings.into_iter().map(|finding| finding.vuid).collect()
}

#[test]
fn each_call_with_a_chain_rule_reports_an_endless_chain() {
    must_end(|| {
        let (device, mut input) = (Device::new(Profile::Everything), Input::new(&[]));
        let expected =
            ["ImageCreateInfo", "ImageViewCreateInfo", "BindImageMemoryInfo", "SamplerYcbcrConversionCreateInfo"]
                .map(|owner| format!("VUID-Vk{owner}-pNext-pNext"));
        for shape in ENDLESS {
            assert_eq!(reported_for(&device, chain(&mut input, shape)), expected, "{shape:?}");
        }
        assert_eq!(reported_for(&device, chain(&mut input, (LONGEST, None))), [""; 0]);
    });
}

#[test]
fn other_device_calls_return() {
    must_end(|| {
        let (device, mut input) = (Device::new(Profile::Everything), Input::new(&[]));
        let (rig, ash, commands) = (&device.rig, &device.rig.device, device.commands);
        for p_next in ENDLESS.map(|shape| chain(&mut input, shape)) {
            macro_rules! with_chain {
                ($type:ident) => {
                    vk::$type { p_next, ..Default::default() }
                };
            }
            let (queue, no_cache, no_fence) = (rig.queue(0), vk::PipelineCache::null(), vk::Fence::null());
            let stages = [with_chain!(PipelineShaderStageCreateInfo)];
            let (subpasses, attachments) = ([with_chain!(SubpassDescription2)], [with_chain!(AttachmentDescription2)]);
            let pass = with_chain!(RenderPassCreateInfo2).subpasses(&subpasses).attachments(&attachments);
            let colors = [with_chain!(RenderingAttachmentInfo).image_view(vk::Handle::from_raw(1))];
            rig.swapchain(&vk::SwapchainCreateInfoKHR { p_next, ..rig.swapchain_info() });
            // SAFETY: the input keeps the chain, and the fake takes any members.
            let results = unsafe {
                ash.update_descriptor_sets(&[with_chain!(WriteDescriptorSet)], &[with_chain!(CopyDescriptorSet)]);
                ash.cmd_begin_render_pass(commands, &with_chain!(RenderPassBeginInfo), vk::SubpassContents::INLINE);
                ash.cmd_begin_rendering(commands, &with_chain!(RenderingInfo).color_attachments(&colors));
                let compute = with_chain!(ComputePipelineCreateInfo).stage(stages[0]);
                let graphics = with_chain!(GraphicsPipelineCreateInfo).stages(&stages);
                [
                    ash.allocate_memory(&with_chain!(MemoryAllocateInfo), None).is_ok(),
                    ash.create_sampler(&with_chain!(SamplerCreateInfo), None).is_ok(),
                    ash.create_descriptor_set_layout(&with_chain!(DescriptorSetLayoutCreateInfo), None).is_ok(),
                    ash.allocate_descriptor_sets(&with_chain!(DescriptorSetAllocateInfo)).is_ok(),
                    ash.create_shader_module(&with_chain!(ShaderModuleCreateInfo), None).is_ok(),
                    ash.create_compute_pipelines(no_cache, &[compute], None).is_ok(),
                    ash.create_graphics_pipelines(no_cache, &[graphics], None).is_ok(),
                    ash.create_render_pass(&with_chain!(RenderPassCreateInfo), None).is_ok(),
                    ash.create_render_pass2(&pass, None).is_ok(),
                    ash.create_framebuffer(&with_chain!(FramebufferCreateInfo), None).is_ok(),
                    ash.create_semaphore(&with_chain!(SemaphoreCreateInfo), None).is_ok(),
                    ash.create_fence(&with_chain!(FenceCreateInfo), None).is_ok(),
                    ash.queue_submit(queue, &[with_chain!(SubmitInfo)], no_fence).is_ok(),
                    ash.queue_submit2(queue, &[with_chain!(SubmitInfo2)], no_fence).is_ok(),
                    ash.queue_bind_sparse(queue, &[with_chain!(BindSparseInfo)], no_fence).is_ok(),
                    rig.swapchain_commands().queue_present(queue, &with_chain!(PresentInfoKHR)).is_ok(),
                ]
            };
            assert_eq!(results, [true; 16]);
            device.take_findings();
        }
    });
}

#[test]
fn an_instance_and_a_device_are_made_from_chains_that_loop() {
    must_end(|| {
        let looping = || {
            let chain = Chain::new().with(RawStruct::new(NEWER));
            let only = chain.head().cast::<vk::BaseOutStructure>().cast_mut();
            // SAFETY: the chain owns the struct on the heap, and nothing refers to it.
            unsafe { (*only).p_next = only };
            chain
        };
        let mut builder = Rig::on(Backend::Fake).api(1, 3);
        (builder.instance_chain, builder.device_chain) = (looping(), looping());
        let rig = builder.build();
        let view = view_info(rig.bound_image(&image_info())).view_type(vk::ImageViewType::TYPE_3D);
        assert!(rig.try_view(&view).is_err(), "the layer is at work");
    });
}
