//! The commands that we hook or call: each with its aliases, and our hook if it has one.

use std::ffi::CStr;

use ash::vk;

use super::hooks::{bind, conversion, debug, device, external, image, instance, memory, swapchain, tooling, view};
use crate::registry::Version;

/// A function as `vkGet*ProcAddr` returns it.
macro_rules! erase {
    ($function:expr, $type:ident) => {{
        let typed: ash::vk::$type = $function;
        // SAFETY: function pointers have one size, and the caller casts it back by its name.
        #[allow(unused_unsafe)]
        Some(unsafe { std::mem::transmute::<ash::vk::$type, unsafe extern "system" fn()>(typed) })
    }};
}
pub(super) use erase;

/// What a hook returns when there is nothing to forward to, or when it keeps the call from the driver.
pub trait Outcome {
    const UNAVAILABLE: Self;
    const BLOCKED: Self;

    fn is_device_lost(&self) -> bool {
        false
    }
}

impl Outcome for () {
    const UNAVAILABLE: Self = ();
    const BLOCKED: Self = ();
}

impl Outcome for vk::Result {
    const UNAVAILABLE: Self = Self::ERROR_EXTENSION_NOT_PRESENT;
    const BLOCKED: Self = Self::ERROR_VALIDATION_FAILED_EXT;

    fn is_device_lost(&self) -> bool {
        *self == Self::ERROR_DEVICE_LOST
    }
}

/// Calls a command of the next layer.
macro_rules! next {
    ($owner:expr, $command:ident($($argument:expr),* $(,)?)) => {
        match $owner.next.$command {
            Some(command) => command($($argument),*),
            None => $crate::layer::commands::Outcome::UNAVAILABLE,
        }
    };
}
pub(super) use next;

/// Asks the next layer for a command.
pub type Lookup<'a> = &'a dyn Fn(&CStr) -> vk::PFN_vkVoidFunction;

/// `core` is the version that has the first name; before it, the aliases are tried first.
#[inline(never)]
pub fn look_up(names: &[&CStr], core: Version, version: Version, get: Lookup) -> vk::PFN_vkVoidFunction {
    let mut order = names.iter().cycle().skip(usize::from(version < core)).take(names.len());
    order.find_map(|name| get(name))
}

/// A string literal as a C string.
macro_rules! c_name {
    ($name:literal) => {
        const {
            match std::ffi::CStr::from_bytes_with_nul(concat!($name, "\0").as_bytes()) {
                Ok(name) => name,
                Err(_) => panic!("a command's name holds no zero"),
            }
        }
    };
}
pub(super) use c_name;

macro_rules! commands {
    ($table:ident { $($field:ident: $type:ident = $($name:literal)|+ $(in $core:ident)? $(=> $hook:path)?;)+ }) => {
        /// The next layer's commands.
        pub struct $table {
            $(pub $field: Option<vk::$type>,)+
        }

        impl $table {
            #[allow(dead_code, reason = "only the device's commands are listed")]
            pub const NAMES: &[&str] = &[$([$($name),+][0]),+];

            /// # Safety
            /// `get` returns null, or the command that it is asked for.
            pub unsafe fn load(version: Version, get: Lookup) -> Self {
                Self {
                    $($field: {
                        let core = [$(Version::$core,)? Version::V1_0][0];
                        let found = look_up(&[$(c_name!($name)),+], core, version, get);
                        // SAFETY: the command has the type that goes with its name.
                        unsafe { std::mem::transmute::<vk::PFN_vkVoidFunction, Option<vk::$type>>(found) }
                    },)+
                }
            }

            pub fn hook(name: &CStr) -> vk::PFN_vkVoidFunction {
                match name.to_bytes() {
                    $(name if $(name == $name.as_bytes())||+ => None$(.or(erase!($hook, $type)))?,)+
                    _ => None,
                }
            }
        }
    };
}

commands!(InstanceCommands {
    destroy_instance: PFN_vkDestroyInstance = "vkDestroyInstance" => instance::destroy_instance;

    create_messenger: PFN_vkCreateDebugUtilsMessengerEXT = "vkCreateDebugUtilsMessengerEXT" => debug::create_messenger;
    destroy_messenger: PFN_vkDestroyDebugUtilsMessengerEXT = "vkDestroyDebugUtilsMessengerEXT" => debug::destroy_messenger;
    create_callback: PFN_vkCreateDebugReportCallbackEXT = "vkCreateDebugReportCallbackEXT" => debug::create_callback;
    destroy_callback: PFN_vkDestroyDebugReportCallbackEXT = "vkDestroyDebugReportCallbackEXT" => debug::destroy_callback;

    device_extensions: PFN_vkEnumerateDeviceExtensionProperties = "vkEnumerateDeviceExtensionProperties"
        => tooling::device_extensions;
    tools: PFN_vkGetPhysicalDeviceToolProperties = "vkGetPhysicalDeviceToolProperties" => tooling::tools;
    tools_ext: PFN_vkGetPhysicalDeviceToolProperties = "vkGetPhysicalDeviceToolPropertiesEXT" => tooling::tools_ext;
    properties: PFN_vkGetPhysicalDeviceProperties = "vkGetPhysicalDeviceProperties";
    properties2: PFN_vkGetPhysicalDeviceProperties2 = "vkGetPhysicalDeviceProperties2";
    properties2_khr: PFN_vkGetPhysicalDeviceProperties2 = "vkGetPhysicalDeviceProperties2KHR";
    queue_families: PFN_vkGetPhysicalDeviceQueueFamilyProperties = "vkGetPhysicalDeviceQueueFamilyProperties";
    format: PFN_vkGetPhysicalDeviceFormatProperties = "vkGetPhysicalDeviceFormatProperties";
    format2: PFN_vkGetPhysicalDeviceFormatProperties2 = "vkGetPhysicalDeviceFormatProperties2";
    format2_khr: PFN_vkGetPhysicalDeviceFormatProperties2 = "vkGetPhysicalDeviceFormatProperties2KHR";
    image_format: PFN_vkGetPhysicalDeviceImageFormatProperties = "vkGetPhysicalDeviceImageFormatProperties";
    image_format2: PFN_vkGetPhysicalDeviceImageFormatProperties2 = "vkGetPhysicalDeviceImageFormatProperties2";
    image_format2_khr: PFN_vkGetPhysicalDeviceImageFormatProperties2 = "vkGetPhysicalDeviceImageFormatProperties2KHR";
    image_format_nv: PFN_vkGetPhysicalDeviceExternalImageFormatPropertiesNV =
        "vkGetPhysicalDeviceExternalImageFormatPropertiesNV";
    sparse_format: PFN_vkGetPhysicalDeviceSparseImageFormatProperties = "vkGetPhysicalDeviceSparseImageFormatProperties";
    memory_properties: PFN_vkGetPhysicalDeviceMemoryProperties = "vkGetPhysicalDeviceMemoryProperties";
    video_formats: PFN_vkGetPhysicalDeviceVideoFormatPropertiesKHR = "vkGetPhysicalDeviceVideoFormatPropertiesKHR";
    video_capabilities: PFN_vkGetPhysicalDeviceVideoCapabilitiesKHR = "vkGetPhysicalDeviceVideoCapabilitiesKHR";
});

commands!(DeviceCommands {
    destroy_device: PFN_vkDestroyDevice = "vkDestroyDevice" => device::destroy_device;
    set_name: PFN_vkSetDebugUtilsObjectNameEXT = "vkSetDebugUtilsObjectNameEXT" => debug::set_name;
    set_marker_name: PFN_vkDebugMarkerSetObjectNameEXT = "vkDebugMarkerSetObjectNameEXT" => debug::set_marker_name;

    create_image: PFN_vkCreateImage = "vkCreateImage" => image::create_image;
    destroy_image: PFN_vkDestroyImage = "vkDestroyImage" => image::destroy_image;
    image_modifier: PFN_vkGetImageDrmFormatModifierPropertiesEXT = "vkGetImageDrmFormatModifierPropertiesEXT";
    create_view: PFN_vkCreateImageView = "vkCreateImageView" => view::create_view;
    destroy_view: PFN_vkDestroyImageView = "vkDestroyImageView" => view::destroy_view;

    allocate_memory: PFN_vkAllocateMemory = "vkAllocateMemory" => memory::allocate_memory;
    free_memory: PFN_vkFreeMemory = "vkFreeMemory" => memory::free_memory;
    requirements: PFN_vkGetImageMemoryRequirements = "vkGetImageMemoryRequirements" => memory::requirements;
    requirements2: PFN_vkGetImageMemoryRequirements2 =
        "vkGetImageMemoryRequirements2" | "vkGetImageMemoryRequirements2KHR" in V1_1 => memory::requirements2;
    bind_image: PFN_vkBindImageMemory = "vkBindImageMemory" => bind::bind_image;
    bind_images: PFN_vkBindImageMemory2 = "vkBindImageMemory2" | "vkBindImageMemory2KHR" in V1_1 => bind::bind_images;

    create_conversion: PFN_vkCreateSamplerYcbcrConversion =
        "vkCreateSamplerYcbcrConversion" | "vkCreateSamplerYcbcrConversionKHR" in V1_1 => conversion::create_conversion;
    destroy_conversion: PFN_vkDestroySamplerYcbcrConversion =
        "vkDestroySamplerYcbcrConversion" | "vkDestroySamplerYcbcrConversionKHR" in V1_1 => conversion::destroy_conversion;
    android_buffer: PFN_vkGetAndroidHardwareBufferPropertiesANDROID = "vkGetAndroidHardwareBufferPropertiesANDROID"
        => external::android_buffer;
    screen_buffer: PFN_vkGetScreenBufferPropertiesQNX = "vkGetScreenBufferPropertiesQNX" => external::screen_buffer;
    set_collection_images: PFN_vkSetBufferCollectionImageConstraintsFUCHSIA =
        "vkSetBufferCollectionImageConstraintsFUCHSIA" => external::set_collection_images;
    collection_properties: PFN_vkGetBufferCollectionPropertiesFUCHSIA = "vkGetBufferCollectionPropertiesFUCHSIA"
        => external::collection_properties;
    destroy_collection: PFN_vkDestroyBufferCollectionFUCHSIA = "vkDestroyBufferCollectionFUCHSIA"
        => external::destroy_collection;

    create_swapchain: PFN_vkCreateSwapchainKHR = "vkCreateSwapchainKHR" => swapchain::create_swapchain;
    create_shared_swapchains: PFN_vkCreateSharedSwapchainsKHR = "vkCreateSharedSwapchainsKHR"
        => swapchain::create_shared_swapchains;
    destroy_swapchain: PFN_vkDestroySwapchainKHR = "vkDestroySwapchainKHR" => swapchain::destroy_swapchain;
    swapchain_images: PFN_vkGetSwapchainImagesKHR = "vkGetSwapchainImagesKHR" => swapchain::swapchain_images;
    acquire: PFN_vkAcquireNextImageKHR = "vkAcquireNextImageKHR" => swapchain::acquire;
    acquire2: PFN_vkAcquireNextImage2KHR = "vkAcquireNextImage2KHR" => swapchain::acquire2;
});
