// Four common mistakes with image views, in a program that knows nothing of the layer. Run it with scripts/demo.
// The layer lets invalid calls through, so each view stays within its image and none is ever used.

#include <stdio.h>
#include <stdlib.h>
#include <vulkan/vulkan.h>

#define CHECK(call) check(call, #call)

static void check(VkResult result, const char *call) {
    if (result < 0) {
        fprintf(stderr, "%s failed with VkResult %d\n", call, result);
        exit(EXIT_FAILURE);
    }
}

typedef struct {
    VkInstance instance;
    VkDevice device;
} Gpu;

typedef struct {
    VkImage image;
    VkDeviceMemory memory;
} Texture;

static Gpu open_gpu(void) {
    Gpu gpu;
    const char *debug_utils = VK_EXT_DEBUG_UTILS_EXTENSION_NAME; // for object names
    VkInstanceCreateInfo instance_info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .pApplicationInfo =
            &(VkApplicationInfo){.sType = VK_STRUCTURE_TYPE_APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_1},
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = &debug_utils,
    };
    CHECK(vkCreateInstance(&instance_info, NULL, &gpu.instance));

    // The loader lists real GPUs before software ones.
    uint32_t count = 1;
    VkPhysicalDevice physical_device;
    CHECK(vkEnumeratePhysicalDevices(gpu.instance, &count, &physical_device));
    if (count == 0) {
        fputs("there is no Vulkan device\n", stderr);
        exit(EXIT_FAILURE);
    }
    VkPhysicalDeviceProperties properties;
    vkGetPhysicalDeviceProperties(physical_device, &properties);
    fprintf(stderr, "Running on %s\n\n", properties.deviceName);

    VkDeviceQueueCreateInfo queue_info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO,
        .queueCount = 1,
        .pQueuePriorities = &(float){1.0f},
    };
    VkDeviceCreateInfo device_info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO,
        .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &queue_info,
    };
    CHECK(vkCreateDevice(physical_device, &device_info, NULL, &gpu.device));
    return gpu;
}

static void name_image(Gpu gpu, VkImage image, const char *name) {
    PFN_vkSetDebugUtilsObjectNameEXT set_name =
        (PFN_vkSetDebugUtilsObjectNameEXT)vkGetInstanceProcAddr(gpu.instance, "vkSetDebugUtilsObjectNameEXT");
    VkDebugUtilsObjectNameInfoEXT info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
        .objectType = VK_OBJECT_TYPE_IMAGE,
        .objectHandle = (uint64_t)image,
        .pObjectName = name,
    };
    CHECK(set_name(gpu.device, &info));
}

static Texture make_texture(Gpu gpu, const char *name, VkImageCreateFlags flags, VkImageUsageFlags usage,
                            uint32_t layers) {
    Texture texture;
    VkImageCreateInfo image_info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO,
        .flags = flags,
        .imageType = VK_IMAGE_TYPE_2D,
        .format = VK_FORMAT_R8G8B8A8_UNORM,
        .extent = {256, 256, 1},
        .mipLevels = 9,
        .arrayLayers = layers,
        .samples = VK_SAMPLE_COUNT_1_BIT,
        .usage = usage,
    };
    CHECK(vkCreateImage(gpu.device, &image_info, NULL, &texture.image));
    name_image(gpu, texture.image, name);

    VkMemoryRequirements requirements;
    vkGetImageMemoryRequirements(gpu.device, texture.image, &requirements);
    VkMemoryAllocateInfo memory_info = {
        .sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO,
        .allocationSize = requirements.size,
        .memoryTypeIndex = (uint32_t)__builtin_ctz(requirements.memoryTypeBits),
    };
    CHECK(vkAllocateMemory(gpu.device, &memory_info, NULL, &texture.memory));
    CHECK(vkBindImageMemory(gpu.device, texture.image, texture.memory, 0));
    return texture;
}

static void destroy_texture(Gpu gpu, Texture texture) {
    vkDestroyImage(gpu.device, texture.image, NULL);
    vkFreeMemory(gpu.device, texture.memory, NULL);
}

// A view of every mip and layer, or a null handle if the driver refuses it.
static VkImageView make_view(Gpu gpu, Texture texture, VkImageViewType type, VkFormat format) {
    VkImageViewCreateInfo info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = texture.image,
        .viewType = type,
        .format = format,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, VK_REMAINING_MIP_LEVELS, 0, VK_REMAINING_ARRAY_LAYERS},
    };
    VkImageView view;
    return vkCreateImageView(gpu.device, &info, NULL, &view) == VK_SUCCESS ? view : VK_NULL_HANDLE;
}

int main(void) {
    Gpu gpu = open_gpu();
    Texture albedo = make_texture(gpu, "albedo", VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT,
                                  VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT, 1);
    Texture sky = make_texture(gpu, "sky", 0, VK_IMAGE_USAGE_SAMPLED_BIT, 6);

    // 1. The view inherits storage usage, which few drivers support for an sRGB format.
    vkDestroyImageView(gpu.device, make_view(gpu, albedo, VK_IMAGE_VIEW_TYPE_2D, VK_FORMAT_R8G8B8A8_SRGB), NULL);

    // 2. The image has six square layers, but lacks the flag that allows cube views.
    vkDestroyImageView(gpu.device, make_view(gpu, sky, VK_IMAGE_VIEW_TYPE_CUBE, VK_FORMAT_R8G8B8A8_UNORM), NULL);

    // 3. VK_REMAINING_ARRAY_LAYERS comes to six layers, and a 2D view has one.
    vkDestroyImageView(gpu.device, make_view(gpu, sky, VK_IMAGE_VIEW_TYPE_2D, VK_FORMAT_R8G8B8A8_UNORM), NULL);

    // 4. This view is valid, but is never destroyed.
    make_view(gpu, sky, VK_IMAGE_VIEW_TYPE_2D_ARRAY, VK_FORMAT_R8G8B8A8_UNORM);

    destroy_texture(gpu, sky);
    destroy_texture(gpu, albedo);
    vkDestroyDevice(gpu.device, NULL);
    vkDestroyInstance(gpu.instance, NULL);
    return EXIT_SUCCESS;
}
