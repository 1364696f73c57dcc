//! A small valid application on the fake driver, which makes one of each object that the layer tracks.

use std::ptr::null;

use ash::vk::{self, Handle};

use crate::support::descriptors::{binding, descriptor, stage, storing_shader};
use crate::support::probes::fake;
use crate::support::{AREA, Builder, Rig, color_range, image_info, view_info};

const STORAGE: vk::DescriptorType = vk::DescriptorType::STORAGE_IMAGE;
const GENERAL: vk::ImageLayout = vk::ImageLayout::GENERAL;

/// A call that can fail. It writes its handle, if it has one, through the pointer.
pub type Attempt<'a> = &'a dyn Fn(*mut u64) -> vk::Result;
/// Makes the named command succeed in the end, and returns its handle.
pub type Maker<'a> = &'a mut dyn FnMut(&'static str, Attempt) -> u64;

pub fn at_once(command: &'static str, attempt: Attempt) -> u64 {
    let mut handle = 0;
    assert_eq!(attempt(&mut handle), vk::Result::SUCCESS, "{command}");
    handle
}

pub fn builder() -> Builder {
    fake()
        .api(1, 3)
        .swapchains()
        .extensions(&["VK_EXT_shader_object", "VK_KHR_display_swapchain"])
        .features(vk::PhysicalDeviceSamplerYcbcrConversionFeatures::default().sampler_ycbcr_conversion(true))
        .features(vk::PhysicalDeviceDynamicRenderingFeatures::default().dynamic_rendering(true))
}

pub struct Scene<'a> {
    pub rig: &'a Rig,
    pub image: vk::Image,
    pub memory: vk::DeviceMemory,
    pub view: vk::ImageView,
    pub conversion: vk::SamplerYcbcrConversion,
    pub buffer: vk::CommandBuffer,
    pub set: vk::DescriptorSet,
    pub template: vk::DescriptorUpdateTemplate,
    pub layout: vk::PipelineLayout,
    pipeline: vk::Pipeline,
    pass: vk::RenderPass,
    framebuffer: vk::Framebuffer,
    fence: vk::Fence,
    /// The command that destroys each object, and its handle.
    made: Vec<(&'static str, u64)>,
}

pub fn framebuffer_info(pass: vk::RenderPass, views: &[vk::ImageView]) -> vk::FramebufferCreateInfo<'_> {
    vk::FramebufferCreateInfo::default().render_pass(pass).attachments(views).width(64).height(64).layers(1)
}

impl<'a> Scene<'a> {
    pub fn new(rig: &'a Rig, make: Maker) -> Self {
        let (device, mut made) = (rig.device.handle(), Vec::new());
        // Calls `$command(device, $argument.., output)`, whose type is `$type`.
        macro_rules! make {
            ($command:literal, $type:ident($($argument:expr),+) $(, $destroyer:literal)?) => {{
                // SAFETY: the type is the command's.
                let command = unsafe { rig.command::<vk::$type>($command) };
                // SAFETY: the arguments point to locals, and the output to a handle.
                let handle = make($command, &|output| unsafe { command(device, $($argument,)+ output.cast()) });
                $(made.push(($destroyer, handle));)?
                Handle::from_raw(handle)
            }};
        }
        // The same for a command that takes a create-info and an allocator.
        macro_rules! create {
            ($command:literal, $type:ident, $info:expr, $destroyer:literal) => {
                make!($command, $type(&$info, null()), $destroyer)
            };
        }

        let usage = vk::ImageUsageFlags::STORAGE | vk::ImageUsageFlags::COLOR_ATTACHMENT;
        let info = image_info().usage(usage | vk::ImageUsageFlags::TRANSFER_DST);
        let [image, other]: [vk::Image; 2] =
            [(); 2].map(|()| create!("vkCreateImage", PFN_vkCreateImage, info, "vkDestroyImage"));
        let info = vk::MemoryAllocateInfo::default().allocation_size(1 << 20);
        let memory = create!("vkAllocateMemory", PFN_vkAllocateMemory, info, "vkFreeMemory");
        let bind = vk::BindImageMemoryInfo::default().image(other).memory(memory);
        // SAFETY: the objects are alive.
        unsafe {
            make("vkBindImageMemory", &|_| (rig.device.fp_v1_0().bind_image_memory)(device, image, memory, 0));
            make("vkBindImageMemory2", &|_| (rig.device.fp_v1_1().bind_image_memory2)(device, 1, &bind));
        }
        let view = create!("vkCreateImageView", PFN_vkCreateImageView, view_info(image), "vkDestroyImageView");
        let info = Rig::conversion_info(vk::Format::G8_B8R8_2PLANE_420_UNORM);
        let conversion = create!(
            "vkCreateSamplerYcbcrConversion",
            PFN_vkCreateSamplerYcbcrConversion,
            info,
            "vkDestroySamplerYcbcrConversion"
        );
        let _: vk::Sampler = create!("vkCreateSampler", PFN_vkCreateSampler, Default::default(), "vkDestroySampler");

        let bindings = [binding(0, STORAGE)];
        let info = vk::DescriptorSetLayoutCreateInfo::default().bindings(&bindings);
        let set_layouts = [create!(
            "vkCreateDescriptorSetLayout",
            PFN_vkCreateDescriptorSetLayout,
            info,
            "vkDestroyDescriptorSetLayout"
        )];
        let info = vk::PipelineLayoutCreateInfo::default().set_layouts(&set_layouts);
        let layout = create!("vkCreatePipelineLayout", PFN_vkCreatePipelineLayout, info, "vkDestroyPipelineLayout");
        let sizes = [vk::DescriptorPoolSize { ty: STORAGE, descriptor_count: 1 }];
        let info = vk::DescriptorPoolCreateInfo::default().max_sets(1).pool_sizes(&sizes);
        let pool = create!("vkCreateDescriptorPool", PFN_vkCreateDescriptorPool, info, "vkDestroyDescriptorPool");
        let info = vk::DescriptorSetAllocateInfo::default().descriptor_pool(pool).set_layouts(&set_layouts);
        let set = make!("vkAllocateDescriptorSets", PFN_vkAllocateDescriptorSets(&info));
        let entries = [vk::DescriptorUpdateTemplateEntry::default().descriptor_type(STORAGE).descriptor_count(1)];
        let info = vk::DescriptorUpdateTemplateCreateInfo::default().descriptor_update_entries(&entries);
        let template = create!(
            "vkCreateDescriptorUpdateTemplate",
            PFN_vkCreateDescriptorUpdateTemplate,
            info.descriptor_set_layout(set_layouts[0]),
            "vkDestroyDescriptorUpdateTemplate"
        );

        let (code, cache) = (storing_shader(), vk::PipelineCache::null());
        let info = vk::ShaderModuleCreateInfo::default().code(&code);
        let module = create!("vkCreateShaderModule", PFN_vkCreateShaderModule, info, "vkDestroyShaderModule");
        let compute = vk::ShaderStageFlags::COMPUTE;
        let info = vk::ComputePipelineCreateInfo::default().stage(stage(compute, module)).layout(layout);
        let pipeline = make!(
            "vkCreateComputePipelines",
            PFN_vkCreateComputePipelines(cache, 1, &info, null()),
            "vkDestroyPipeline"
        );
        let info = vk::GraphicsPipelineCreateInfo::default().layout(layout);
        let _: vk::Pipeline = make!(
            "vkCreateGraphicsPipelines",
            PFN_vkCreateGraphicsPipelines(cache, 1, &info, null()),
            "vkDestroyPipeline"
        );
        let info = vk::ShaderCreateInfoEXT::default().stage(compute).code_type(vk::ShaderCodeTypeEXT::SPIRV);
        let info = info.code(bytemuck::cast_slice(&code)).name(c"main").set_layouts(&set_layouts);
        let _: vk::ShaderEXT =
            make!("vkCreateShadersEXT", PFN_vkCreateShadersEXT(1, &info, null()), "vkDestroyShaderEXT");

        let (format, samples) = (image_info().format, vk::SampleCountFlags::TYPE_1);
        let unloaded = vk::AttachmentDescription::default().load_op(vk::AttachmentLoadOp::DONT_CARE);
        let attachments = [unloaded.format(format).samples(samples).final_layout(GENERAL)];
        let colors = [vk::AttachmentReference { attachment: 0, layout: GENERAL }];
        let subpasses = [vk::SubpassDescription::default().color_attachments(&colors)];
        let info = vk::RenderPassCreateInfo::default().attachments(&attachments).subpasses(&subpasses);
        let pass = create!("vkCreateRenderPass", PFN_vkCreateRenderPass, info, "vkDestroyRenderPass");
        let subpasses = [vk::SubpassDescription2::default()];
        let info = vk::RenderPassCreateInfo2::default().subpasses(&subpasses);
        let _: vk::RenderPass = create!("vkCreateRenderPass2", PFN_vkCreateRenderPass2, info, "vkDestroyRenderPass");
        let info = framebuffer_info(pass, std::slice::from_ref(&view));
        let framebuffer = create!("vkCreateFramebuffer", PFN_vkCreateFramebuffer, info, "vkDestroyFramebuffer");

        let info = vk::SwapchainCreateInfoKHR::default().min_image_count(2).image_format(format).image_array_layers(1);
        let info = info.image_extent(AREA.extent).image_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT);
        let swapchain = create!("vkCreateSwapchainKHR", PFN_vkCreateSwapchainKHR, info, "vkDestroySwapchainKHR");
        // SAFETY: the swapchain is alive.
        let presentable = unsafe { rig.swapchain_commands().get_swapchain_images(swapchain) }.unwrap()[0];
        let _: vk::ImageView =
            create!("vkCreateImageView", PFN_vkCreateImageView, view_info(presentable), "vkDestroyImageView");
        let _: vk::SwapchainKHR = make!(
            "vkCreateSharedSwapchainsKHR",
            PFN_vkCreateSharedSwapchainsKHR(1, &info, null()),
            "vkDestroySwapchainKHR"
        );

        let fence = create!("vkCreateFence", PFN_vkCreateFence, Default::default(), "vkDestroyFence");
        let _: vk::Semaphore =
            create!("vkCreateSemaphore", PFN_vkCreateSemaphore, Default::default(), "vkDestroySemaphore");
        let pool = create!("vkCreateCommandPool", PFN_vkCreateCommandPool, Default::default(), "vkDestroyCommandPool");
        let info = vk::CommandBufferAllocateInfo::default().command_pool(pool).command_buffer_count(1);
        let buffer = make!("vkAllocateCommandBuffers", PFN_vkAllocateCommandBuffers(&info));
        Self {
            rig,
            image,
            memory,
            view,
            conversion,
            buffer,
            set,
            template,
            layout,
            pipeline,
            pass,
            framebuffer,
            fence,
            made,
        }
    }

    pub fn write(&self, view: vk::ImageView) {
        self.rig.write_images(self.set, 0, STORAGE, &[descriptor(view)]);
    }

    pub fn create_framebuffer(&self, view: vk::ImageView) -> ash::prelude::VkResult<vk::Framebuffer> {
        // SAFETY: the create-info points to a local.
        unsafe { self.rig.device.create_framebuffer(&framebuffer_info(self.pass, &[view]), None) }
    }

    pub fn dispatch(&self) {
        let (device, point) = (&self.rig.device, vk::PipelineBindPoint::COMPUTE);
        // SAFETY: the objects are alive.
        unsafe {
            device.cmd_bind_pipeline(self.buffer, point, self.pipeline);
            device.cmd_bind_descriptor_sets(self.buffer, point, self.layout, 0, &[self.set], &[]);
            device.cmd_dispatch(self.buffer, 1, 1, 1);
        }
    }

    /// Uses the view in each way, and submits that.
    pub fn submit(&self) {
        let (rig, buffer) = (self.rig, self.buffer);
        // Were the second write lost on the layer, the dispatch would seem to use a destroyed view.
        let earlier = rig.create_view(&view_info(self.image)).unwrap();
        self.write(earlier);
        self.write(self.view);
        rig.destroy_view(earlier);
        rig.name(self.view, "target");
        rig.begin(buffer);
        let barrier = vk::ImageMemoryBarrier::default().image(self.image).subresource_range(color_range());
        let (barriers, all) = ([barrier.new_layout(GENERAL)], vk::PipelineStageFlags::ALL_COMMANDS);
        // SAFETY: the image is alive.
        unsafe { rig.device.cmd_pipeline_barrier(buffer, all, all, Default::default(), &[], &[], &barriers) };
        self.dispatch();
        rig.begin_rendering(buffer, self.view);
        let pass = vk::RenderPassBeginInfo::default().render_pass(self.pass).framebuffer(self.framebuffer);
        // SAFETY: the objects are alive, and the infos point to locals.
        unsafe {
            rig.device.cmd_end_rendering(buffer);
            rig.device.cmd_begin_render_pass(buffer, &pass.render_area(AREA), vk::SubpassContents::INLINE);
            rig.device.cmd_end_render_pass(buffer);
            rig.device.cmd_clear_color_image(buffer, self.image, GENERAL, &Default::default(), &[color_range()]);
            rig.end(buffer);
            let buffers = [buffer];
            let submit = vk::SubmitInfo::default().command_buffers(&buffers);
            rig.device.queue_submit(rig.queue(0), &[submit], self.fence).unwrap();
        }
    }

    /// Waits for what was submitted, and destroys everything.
    pub fn finish(self) {
        type Destroy = unsafe extern "system" fn(vk::Device, u64, *const vk::AllocationCallbacks);
        let device = &self.rig.device;
        // SAFETY: all destroy commands have this shape, and each object is destroyed once.
        unsafe {
            device.wait_for_fences(&[self.fence], true, u64::MAX).unwrap();
            for (destroyer, handle) in self.made.into_iter().rev() {
                self.rig.command::<Destroy>(destroyer)(device.handle(), handle, null());
            }
        }
    }

    pub fn play(rig: &Rig, make: Maker) {
        let scene = Scene::new(rig, make);
        scene.submit();
        scene.finish();
    }
}
