//! A SwiftShader device under one contender, and the objects that workloads start from.

use std::ffi::c_void;

use ash::{ext::debug_utils, vk};
use parking_lot::Mutex;

use crate::contender::{Contender, Loader};

type Messages = Mutex<Vec<String>>;

pub struct Gpu {
    pub device: ash::Device,
    instance: ash::Instance,
    debug_utils: debug_utils::Instance,
    messenger: vk::DebugUtilsMessengerEXT,
    messages: Box<Messages>,
    images: Mutex<Vec<(vk::Image, vk::DeviceMemory)>>,
}

impl Gpu {
    pub fn new(loader: &Loader, contender: Contender, disabled: &[vk::ValidationFeatureDisableEXT]) -> Self {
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
        let device_info = vk::DeviceCreateInfo::default().queue_create_infos(&queues);

        // SAFETY: the create infos are valid, and the boxed messages outlive the messenger.
        unsafe {
            let instance = loader
                .entry
                .create_instance(&instance_info, None)
                .unwrap_or_else(|error| panic!("{}: {error:?}", contender.title()));
            let debug_utils = debug_utils::Instance::new(&loader.entry, &instance);
            let messenger = debug_utils.create_debug_utils_messenger(&messenger_info, None).unwrap();
            let physical_device = instance.enumerate_physical_devices().unwrap()[0];
            let device = instance.create_device(physical_device, &device_info, None).unwrap();
            Self { device, instance, debug_utils, messenger, messages, images: Mutex::default() }
        }
    }

    /// The ids of the errors reported since the last call.
    pub fn take_messages(&self) -> Vec<String> {
        std::mem::take(&mut self.messages.lock())
    }

    /// An image with memory, which lives as long as the device.
    pub fn bound_image(&self, info: &vk::ImageCreateInfo) -> vk::Image {
        // SAFETY: the memory has the size and a type that the image asks for.
        unsafe {
            let image = self.device.create_image(info, None).unwrap();
            let requirements = self.device.get_image_memory_requirements(image);
            let memory_info = vk::MemoryAllocateInfo::default()
                .allocation_size(requirements.size)
                .memory_type_index(requirements.memory_type_bits.trailing_zeros());
            let memory = self.device.allocate_memory(&memory_info, None).unwrap();
            self.device.bind_image_memory(image, memory, 0).unwrap();
            self.images.lock().push((image, memory));
            image
        }
    }
}

impl Drop for Gpu {
    fn drop(&mut self) {
        // SAFETY: workloads borrow the device, so none is running; children go before their parents.
        unsafe {
            for (image, memory) in self.images.get_mut().drain(..) {
                self.device.destroy_image(image, None);
                self.device.free_memory(memory, None);
            }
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
