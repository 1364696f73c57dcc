//! Default create-infos, and short ways to make the objects that a test needs.
//!
//! These are safe functions for brevity: the caller passes create-infos whose pointers are valid, and relies on the
//! blocking messenger to keep other mistakes from a real driver.

use std::ffi::{CString, c_void};

use ash::prelude::VkResult;
use ash::{ext, khr, vk};

use super::{Backend, Rig};

/// 2D, `R8G8B8A8_UNORM`, 64x64, one mip, layer and sample, optimal tiling, sampled.
pub fn image_info() -> vk::ImageCreateInfo<'static> {
    vk::ImageCreateInfo::default()
        .image_type(vk::ImageType::TYPE_2D)
        .format(vk::Format::R8G8B8A8_UNORM)
        .extent(vk::Extent3D { width: 64, height: 64, depth: 1 })
        .mip_levels(1)
        .array_layers(1)
        .samples(vk::SampleCountFlags::TYPE_1)
        .usage(vk::ImageUsageFlags::SAMPLED)
}

/// The colour aspect of the first mip and layer.
pub fn color_range() -> vk::ImageSubresourceRange {
    vk::ImageSubresourceRange::default().aspect_mask(vk::ImageAspectFlags::COLOR).level_count(1).layer_count(1)
}

/// A 2D view of [`color_range`] in the format of [`image_info`].
pub fn view_info(image: vk::Image) -> vk::ImageViewCreateInfo<'static> {
    view_info_for(image, image_info().format)
}

pub fn view_info_for(image: vk::Image, format: vk::Format) -> vk::ImageViewCreateInfo<'static> {
    vk::ImageViewCreateInfo::default()
        .image(image)
        .view_type(vk::ImageViewType::TYPE_2D)
        .format(format)
        .subresource_range(color_range())
}

/// Working allocation callbacks over the C heap.
pub fn allocator() -> vk::AllocationCallbacks<'static> {
    type Scope = vk::SystemAllocationScope;
    unsafe extern "system" fn allocate(_: *mut c_void, size: usize, alignment: usize, _: Scope) -> *mut c_void {
        // SAFETY: Vulkan's alignments are powers of two.
        unsafe { libc::memalign(alignment, size) }
    }
    unsafe extern "system" fn resize(_: *mut c_void, old: *mut c_void, size: usize, _: usize, _: Scope) -> *mut c_void {
        // SAFETY: `old` is null or came from these callbacks.
        unsafe { libc::realloc(old, size) }
    }
    unsafe extern "system" fn free(_: *mut c_void, memory: *mut c_void) {
        // SAFETY: `memory` is null or came from these callbacks.
        unsafe { libc::free(memory) }
    }
    vk::AllocationCallbacks::default()
        .pfn_allocation(Some(allocate))
        .pfn_reallocation(Some(resize))
        .pfn_free(Some(free))
}

/// Objects that the test destroys itself.
impl Rig {
    pub fn create_image(&self, info: &vk::ImageCreateInfo) -> VkResult<vk::Image> {
        // SAFETY: see the module's comment.
        unsafe { self.device.create_image(info, None) }
    }

    pub fn destroy_image(&self, image: vk::Image) {
        // SAFETY: see the module's comment.
        unsafe { self.device.destroy_image(image, None) }
    }

    pub fn create_view(&self, info: &vk::ImageViewCreateInfo) -> VkResult<vk::ImageView> {
        // SAFETY: see the module's comment.
        unsafe { self.device.create_image_view(info, None) }
    }

    pub fn destroy_view(&self, view: vk::ImageView) {
        // SAFETY: see the module's comment.
        unsafe { self.device.destroy_image_view(view, None) }
    }

    /// Creates a view and, if that succeeds, destroys it.
    pub fn try_view(&self, info: &vk::ImageViewCreateInfo) -> VkResult<()> {
        self.create_view(info).map(|view| self.destroy_view(view))
    }

    /// Memory of the first type that the requirements allow.
    pub fn allocate(&self, requirements: vk::MemoryRequirements) -> vk::DeviceMemory {
        let info = vk::MemoryAllocateInfo::default()
            .allocation_size(requirements.size)
            .memory_type_index(requirements.memory_type_bits.trailing_zeros());
        // SAFETY: the create-info has no pointers.
        unsafe { self.device.allocate_memory(&info, None) }.expect("memory is allocated")
    }

    pub fn free(&self, memory: vk::DeviceMemory) {
        // SAFETY: see the module's comment.
        unsafe { self.device.free_memory(memory, None) }
    }

    /// Binds the whole image to new memory.
    pub fn bind_new_memory(&self, image: vk::Image) -> vk::DeviceMemory {
        // SAFETY: see the module's comment.
        unsafe {
            let memory = self.allocate(self.device.get_image_memory_requirements(image));
            self.device.bind_image_memory(image, memory, 0).expect("the image is bound");
            memory
        }
    }

    pub fn name(&self, object: impl vk::Handle, name: impl Into<Vec<u8>>) {
        let name = CString::new(name).expect("a name has no NUL");
        let info = vk::DebugUtilsObjectNameInfoEXT::default().object_handle(object).object_name(&name);
        // SAFETY: the name outlives the call.
        unsafe { ext::debug_utils::Device::new(&self.instance, &self.device).set_debug_utils_object_name(&info) }
            .expect("the object is named");
    }

    pub fn swapchain_commands(&self) -> khr::swapchain::Device {
        khr::swapchain::Device::new(&self.instance, &self.device)
    }

    pub fn create_swapchain(&self, info: &vk::SwapchainCreateInfoKHR) -> (vk::SwapchainKHR, Vec<vk::Image>) {
        let commands = self.swapchain_commands();
        // SAFETY: see the module's comment.
        unsafe {
            let swapchain = commands.create_swapchain(info, None).expect("the swapchain is created");
            (swapchain, commands.get_swapchain_images(swapchain).expect("the swapchain has images"))
        }
    }

    pub fn destroy_swapchain(&self, swapchain: vk::SwapchainKHR) {
        // SAFETY: see the module's comment.
        unsafe { self.swapchain_commands().destroy_swapchain(swapchain, None) }
    }
}

/// Objects that the rig destroys.
impl Rig {
    pub fn unbound_image(&self, info: &vk::ImageCreateInfo) -> vk::Image {
        let image = self.create_image(info).unwrap_or_else(|error| {
            panic!("on {}: no image for {info:?}: {error:?}, {:#?}", self.backend, self.take_messages())
        });
        self.defer(move |rig| rig.destroy_image(image));
        image
    }

    pub fn bound_image(&self, info: &vk::ImageCreateInfo) -> vk::Image {
        let image = self.unbound_image(info);
        self.bind(image);
        image
    }

    pub fn bind(&self, image: vk::Image) {
        let memory = self.bind_new_memory(image);
        self.defer(move |rig| rig.free(memory));
    }

    pub fn unbound_buffer(&self, info: &vk::BufferCreateInfo) -> vk::Buffer {
        // SAFETY: see the module's comment.
        let buffer = unsafe { self.device.create_buffer(info, None) }.expect("the buffer is created");
        // SAFETY: this is the buffer's only destruction.
        self.defer(move |rig| unsafe { rig.device.destroy_buffer(buffer, None) });
        buffer
    }

    pub fn bound_buffer(&self, info: &vk::BufferCreateInfo) -> vk::Buffer {
        let buffer = self.unbound_buffer(info);
        // SAFETY: see the module's comment.
        unsafe {
            let memory = self.allocate(self.device.get_buffer_memory_requirements(buffer));
            self.defer(move |rig| rig.free(memory));
            self.device.bind_buffer_memory(buffer, memory, 0).expect("the buffer is bound");
        }
        buffer
    }

    /// Binds planes of a disjoint image in one call. Needs Vulkan 1.1.
    pub fn bind_planes(&self, image: vk::Image, planes: &[vk::ImageAspectFlags]) -> Vec<vk::DeviceMemory> {
        let allocate = |&plane: &vk::ImageAspectFlags| {
            let mut plane = vk::ImagePlaneMemoryRequirementsInfo::default().plane_aspect(plane);
            let info = vk::ImageMemoryRequirementsInfo2::default().image(image).push_next(&mut plane);
            let mut requirements = vk::MemoryRequirements2::default();
            // SAFETY: both structs are locals.
            unsafe { self.device.get_image_memory_requirements2(&info, &mut requirements) };
            let memory = self.allocate(requirements.memory_requirements);
            self.defer(move |rig| rig.free(memory));
            memory
        };
        let memories: Vec<_> = planes.iter().map(allocate).collect();
        let mut planes: Vec<_> =
            planes.iter().map(|&p| vk::BindImagePlaneMemoryInfo::default().plane_aspect(p)).collect();
        let binds: Vec<_> = std::iter::zip(&mut planes, &memories)
            .map(|(plane, &memory)| vk::BindImageMemoryInfo::default().image(image).memory(memory).push_next(plane))
            .collect();
        // SAFETY: the chained structs outlive the call.
        unsafe { self.device.bind_image_memory2(&binds) }.expect("the planes are bound");
        memories
    }

    pub fn view(&self, info: &vk::ImageViewCreateInfo) -> vk::ImageView {
        let view = self.create_view(info).unwrap_or_else(|error| {
            panic!("on {}: no view for {info:?}: {error:?}, {:#?}", self.backend, self.take_messages())
        });
        self.defer(move |rig| rig.destroy_view(view));
        view
    }

    /// A conversion with cosited chroma samples, the only kind that SwiftShader has.
    pub fn conversion_info(format: vk::Format) -> vk::SamplerYcbcrConversionCreateInfo<'static> {
        vk::SamplerYcbcrConversionCreateInfo::default()
            .format(format)
            .x_chroma_offset(vk::ChromaLocation::COSITED_EVEN)
            .y_chroma_offset(vk::ChromaLocation::COSITED_EVEN)
    }

    /// Needs Vulkan 1.1 and the `samplerYcbcrConversion` feature.
    pub fn conversion(&self, info: &vk::SamplerYcbcrConversionCreateInfo) -> vk::SamplerYcbcrConversion {
        // SAFETY: see the module's comment.
        let conversion = unsafe { self.device.create_sampler_ycbcr_conversion(info, None) }.unwrap_or_else(|error| {
            panic!("on {}: no conversion: {error:?}, {:#?}", self.backend, self.take_messages())
        });
        // SAFETY: this is the conversion's only destruction.
        self.defer(move |rig| unsafe { rig.device.destroy_sampler_ycbcr_conversion(conversion, None) });
        conversion
    }

    /// A headless surface, which SwiftShader and the fake offer to a rig built with `swapchains()`.
    pub fn surface(&self) -> vk::SurfaceKHR {
        let commands = ext::headless_surface::Instance::new(&self.entry, &self.instance);
        // SAFETY: the create-info has no pointers.
        let surface = unsafe { commands.create_headless_surface(&Default::default(), None) }.expect("a surface");
        // SAFETY: swapchains are made after their surface, so they are destroyed before it.
        self.defer(move |rig| unsafe {
            khr::surface::Instance::new(&rig.entry, &rig.instance).destroy_surface(surface, None);
        });
        surface
    }

    /// 64x64 `B8G8R8A8_UNORM` colour attachments on a new surface: two, unless a real surface needs more.
    pub fn swapchain_info(&self) -> vk::SwapchainCreateInfoKHR<'static> {
        let surface = self.surface();
        let fewest = if self.backend == Backend::Fake { 0 } else { self.surface_capabilities(surface).min_image_count };
        vk::SwapchainCreateInfoKHR::default()
            .surface(surface)
            .min_image_count(fewest.max(2))
            .image_format(vk::Format::B8G8R8A8_UNORM)
            .image_extent(vk::Extent2D { width: 64, height: 64 })
            .image_array_layers(1)
            .image_usage(vk::ImageUsageFlags::COLOR_ATTACHMENT)
            .pre_transform(vk::SurfaceTransformFlagsKHR::IDENTITY)
            .composite_alpha(vk::CompositeAlphaFlagsKHR::OPAQUE)
            .present_mode(vk::PresentModeKHR::FIFO)
    }

    pub fn swapchain(&self, info: &vk::SwapchainCreateInfoKHR) -> (vk::SwapchainKHR, Vec<vk::Image>) {
        let (swapchain, images) = self.create_swapchain(info);
        self.defer(move |rig| rig.destroy_swapchain(swapchain));
        (swapchain, images)
    }
}
