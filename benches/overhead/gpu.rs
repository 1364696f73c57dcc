//! A SwiftShader device under one contender, and the objects that workloads start from.

use std::ffi::c_void;

use ash::{ext::debug_utils, vk};
use parking_lot::Mutex;

use crate::contender::Contender;
use crate::workloads::give_first_layouts;

type Messages = Mutex<Vec<String>>;

type Cleanup = Box<dyn FnOnce(&ash::Device) + Send>;

pub struct Gpu {
    entry: ash::Entry,
    contender: Contender,
    pub device: ash::Device,
    instance: ash::Instance,
    debug_utils: debug_utils::Instance,
    messenger: vk::DebugUtilsMessengerEXT,
    messages: Box<Messages>,
    cleanups: Mutex<Vec<Cleanup>>,
}

impl Gpu {
    pub fn new(entry: &ash::Entry, contender: Contender, disabled: &[vk::ValidationFeatureDisableEXT]) -> Self {
        let application = vk::ApplicationInfo::default().api_version(vk::API_VERSION_1_3);
        let layers = Vec::from_iter(contender.layer_name().map(|name| name.as_ptr()));
        let mut extensions = vec![debug_utils::NAME.as_ptr()];
        let mut features = vk::ValidationFeaturesEXT::default().disabled_validation_features(disabled);
        let mut instance_info = vk::InstanceCreateInfo::default().application_info(&application);
        if !disabled.is_empty() {
            extensions.push(ash::ext::validation_features::NAME.as_ptr());
            instance_info = instance_info.push_next(&mut features);
        }
        let instance_info = instance_info.enabled_layer_names(&layers).enabled_extension_names(&extensions);

        let messages = Box::<Messages>::default();
        let messenger_info = vk::DebugUtilsMessengerCreateInfoEXT::default()
            .message_severity(vk::DebugUtilsMessageSeverityFlagsEXT::ERROR)
            .message_type(vk::DebugUtilsMessageTypeFlagsEXT::VALIDATION)
            .pfn_user_callback(Some(record_message))
            .user_data((&raw const *messages).cast_mut().cast());
        let queues = [vk::DeviceQueueCreateInfo::default().queue_priorities(&[1.0])];
        let mut bindless = vk::PhysicalDeviceVulkan12Features::default()
            .descriptor_binding_partially_bound(true)
            .descriptor_binding_sampled_image_update_after_bind(true)
            .runtime_descriptor_array(true);
        let mut rendering = vk::PhysicalDeviceVulkan13Features::default().dynamic_rendering(true);
        let indexing = vk::PhysicalDeviceFeatures::default().shader_sampled_image_array_dynamic_indexing(true);
        let device_info = vk::DeviceCreateInfo::default()
            .queue_create_infos(&queues)
            .enabled_features(&indexing)
            .push_next(&mut bindless)
            .push_next(&mut rendering);

        // SAFETY: the create infos are valid, and the boxed messages outlive the messenger.
        unsafe {
            let instance = entry
                .create_instance(&instance_info, None)
                .unwrap_or_else(|error| panic!("{}: {error:?}", contender.title()));
            let debug_utils = debug_utils::Instance::new(entry, &instance);
            let messenger = debug_utils.create_debug_utils_messenger(&messenger_info, None).unwrap();
            let physical_device = instance.enumerate_physical_devices().unwrap()[0];
            let device = instance.create_device(physical_device, &device_info, None).unwrap();
            Self {
                entry: entry.clone(),
                contender,
                device,
                instance,
                debug_utils,
                messenger,
                messages,
                cleanups: Mutex::default(),
            }
        }
    }

    /// Another instance and device under the same contender.
    pub fn twin(&self) -> Self {
        Self::new(&self.entry, self.contender, self.contender.lightest_settings())
    }

    /// Runs `cleanup` before the device is destroyed, latest first.
    pub fn defer(&self, cleanup: impl FnOnce(&ash::Device) + Send + 'static) {
        self.cleanups.lock().push(Box::new(cleanup));
    }

    /// The ids of the errors reported since the last call.
    pub fn take_messages(&self) -> Vec<String> {
        std::mem::take(&mut self.messages.lock())
    }

    /// Memory that fits such an image, and lives as long as the device.
    pub fn memory_for(&self, info: &vk::ImageCreateInfo) -> vk::DeviceMemory {
        // SAFETY: the infos are valid, and each object is destroyed once.
        unsafe {
            let image = self.device.create_image(info, None).unwrap();
            let requirements = self.device.get_image_memory_requirements(image);
            self.device.destroy_image(image, None);
            self.memory(requirements)
        }
    }

    /// Memory that lives as long as the device.
    pub fn memory(&self, requirements: vk::MemoryRequirements) -> vk::DeviceMemory {
        // SAFETY: the info is valid, and the memory is freed once.
        unsafe {
            let memory_info = vk::MemoryAllocateInfo::default()
                .allocation_size(requirements.size)
                .memory_type_index(requirements.memory_type_bits.trailing_zeros());
            let memory = self.device.allocate_memory(&memory_info, None).unwrap();
            self.defer(move |device| device.free_memory(memory, None));
            memory
        }
    }

    /// An image at the start of `memory`, which must fit it. The caller destroys it.
    pub fn image_in(&self, info: &vk::ImageCreateInfo, memory: vk::DeviceMemory) -> vk::Image {
        // SAFETY: the info is valid, and the memory fits.
        unsafe {
            let image = self.device.create_image(info, None).unwrap();
            // A program has to ask before it binds.
            let _ = self.device.get_image_memory_requirements(image);
            self.device.bind_image_memory(image, memory, 0).unwrap();
            image
        }
    }

    /// An image with memory, which lives as long as the device.
    pub fn bound_image(&self, info: &vk::ImageCreateInfo) -> vk::Image {
        let image = self.image_in(info, self.memory_for(info));
        // SAFETY: this is the image's only destruction.
        self.defer(move |device| unsafe { device.destroy_image(image, None) });
        image
    }

    /// A view of the whole of a new image. Both live as long as the device.
    pub fn view(&self, image_info: &vk::ImageCreateInfo) -> vk::ImageView {
        let mut info = view_info(self.bound_image(image_info), image_info.format);
        if image_info.usage.contains(vk::ImageUsageFlags::DEPTH_STENCIL_ATTACHMENT) {
            info.subresource_range.aspect_mask = vk::ImageAspectFlags::DEPTH;
        }
        // SAFETY: the view is valid, and is destroyed once.
        unsafe {
            let view = self.device.create_image_view(&info, None).unwrap();
            self.defer(move |device| device.destroy_image_view(view, None));
            view
        }
    }

    /// Makes `count` images with a view and a layout each, which live as long as the device. Returns a view's info for `samples`
    /// of the images, evenly spread.
    pub fn populate(&self, count: usize, samples: usize) -> Vec<vk::ImageViewCreateInfo<'static>> {
        let info = texture_info(vk::Format::R8G8B8A8_UNORM);
        let memory = self.memory_for(&info);
        let create = |_| {
            let image = self.image_in(&info, memory);
            // SAFETY: the view is valid.
            (image, unsafe { self.device.create_image_view(&view_info(image, info.format), None) }.unwrap())
        };
        let objects: Vec<_> = (0..count).map(create).collect();
        give_first_layouts(self, &Vec::from_iter(objects.iter().map(|object| object.0)));
        let infos = (0..samples).map(|index| view_info(objects[index * count / samples].0, info.format)).collect();
        self.defer(move |device| {
            for (image, view) in objects {
                // SAFETY: this is their only destruction.
                unsafe {
                    device.destroy_image_view(view, None);
                    device.destroy_image(image, None);
                }
            }
        });
        infos
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        // SAFETY: workloads borrow the device, so none is running; children go before their parents.
        unsafe {
            self.cleanups.get_mut().drain(..).rev().for_each(|cleanup| cleanup(&self.device));
            self.device.destroy_device(None);
            self.debug_utils.destroy_debug_utils_messenger(self.messenger, None);
            self.instance.destroy_instance(None);
        }
    }
}

unsafe extern "system" fn record_message(
    _: vk::DebugUtilsMessageSeverityFlagsEXT,
    _: vk::DebugUtilsMessageTypeFlagsEXT,
    data: *const vk::DebugUtilsMessengerCallbackDataEXT<'_>,
    messages: *mut c_void,
) -> vk::Bool32 {
    // SAFETY: the data is valid during the call, and the user data is what `Gpu::new` registered.
    let (id, messages) = unsafe { ((*data).message_id_name_as_c_str(), &*messages.cast::<Messages>()) };
    messages.lock().push(id.unwrap_or_default().to_string_lossy().into_owned());
    vk::FALSE
}

/// A 64x64 sampled 2D image.
pub fn texture_info(format: vk::Format) -> vk::ImageCreateInfo<'static> {
    vk::ImageCreateInfo::default()
        .image_type(vk::ImageType::TYPE_2D)
        .format(format)
        .extent(vk::Extent3D { width: 64, height: 64, depth: 1 })
        .mip_levels(1)
        .array_layers(1)
        .samples(vk::SampleCountFlags::TYPE_1)
        .usage(vk::ImageUsageFlags::SAMPLED | vk::ImageUsageFlags::TRANSFER_DST)
}

/// A 2D view of every mip and layer of a colour image.
pub fn view_info(image: vk::Image, format: vk::Format) -> vk::ImageViewCreateInfo<'static> {
    let range = vk::ImageSubresourceRange::default()
        .aspect_mask(vk::ImageAspectFlags::COLOR)
        .level_count(vk::REMAINING_MIP_LEVELS)
        .layer_count(vk::REMAINING_ARRAY_LAYERS);
    vk::ImageViewCreateInfo::default()
        .image(image)
        .view_type(vk::ImageViewType::TYPE_2D)
        .format(format)
        .subresource_range(range)
}
