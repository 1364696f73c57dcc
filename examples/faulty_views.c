// Five common mistakes with images and their views, in a program that knows nothing of the layer. Run it with scripts/demo.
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

#define MIPS 9

typedef struct {
    VkInstance instance;
    VkDevice device;
    VkQueue queue;
    VkCommandPool pool;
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
    vkGetDeviceQueue(gpu.device, 0, 0, &gpu.queue);
    VkCommandPoolCreateInfo pool_info = {.sType = VK_STRUCTURE_TYPE_COMMAND_POOL_CREATE_INFO};
    CHECK(vkCreateCommandPool(gpu.device, &pool_info, NULL, &gpu.pool));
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
        .mipLevels = MIPS,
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

static VkCommandBuffer begin_commands(Gpu gpu) {
    VkCommandBufferAllocateInfo info = {
        .sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_ALLOCATE_INFO,
        .commandPool = gpu.pool,
        .commandBufferCount = 1,
    };
    VkCommandBuffer commands;
    CHECK(vkAllocateCommandBuffers(gpu.device, &info, &commands));
    VkCommandBufferBeginInfo begin_info = {.sType = VK_STRUCTURE_TYPE_COMMAND_BUFFER_BEGIN_INFO};
    CHECK(vkBeginCommandBuffer(commands, &begin_info));
    return commands;
}

static void run_commands(Gpu gpu, VkCommandBuffer commands) {
    CHECK(vkEndCommandBuffer(commands));
    VkSubmitInfo info = {.sType = VK_STRUCTURE_TYPE_SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands};
    CHECK(vkQueueSubmit(gpu.queue, 1, &info, VK_NULL_HANDLE));
    CHECK(vkQueueWaitIdle(gpu.queue));
}

static void transition(VkCommandBuffer commands, Texture texture, uint32_t first_mip, uint32_t mips, VkImageLayout old,
                       VkImageLayout new) {
    VkImageMemoryBarrier barrier = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_MEMORY_BARRIER,
        .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
        .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT,
        .oldLayout = old,
        .newLayout = new,
        .image = texture.image,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, first_mip, mips, 0, 1},
    };
    VkPipelineStageFlags all = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    vkCmdPipelineBarrier(commands, all, all, 0, 0, NULL, 0, NULL, 1, &barrier);
}

// Blits each mip from the one before, which it first makes a source.
static void make_mips(Gpu gpu, Texture texture) {
    VkCommandBuffer commands = begin_commands(gpu);
    VkImageLayout source = VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, target = VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL;
    transition(commands, texture, 0, MIPS, VK_IMAGE_LAYOUT_UNDEFINED, target);
    for (uint32_t mip = 1; mip < MIPS; mip++) {
        transition(commands, texture, mip - 1, 1, target, source);
        VkImageBlit region = {
            .srcSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, mip - 1, 0, 1},
            .srcOffsets[1] = {512 >> mip, 512 >> mip, 1},
            .dstSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, mip, 0, 1},
            .dstOffsets[1] = {256 >> mip, 256 >> mip, 1},
        };
        vkCmdBlitImage(commands, texture.image, source, texture.image, target, 1, &region, VK_FILTER_LINEAR);
    }
    run_commands(gpu, commands);
}

static void make_readable(Gpu gpu, Texture texture) {
    VkCommandBuffer commands = begin_commands(gpu);
    transition(commands, texture, 0, MIPS, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL);
    run_commands(gpu, commands);
}

int main(void) {
    Gpu gpu = open_gpu();
    Texture albedo = make_texture(gpu, "albedo", VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT,
                                  VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT |
                                      VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT,
                                  1);
    Texture sky = make_texture(gpu, "sky", 0, VK_IMAGE_USAGE_SAMPLED_BIT, 6);

    // 1. The last mip is never a source, so it is not in the layout of the others.
    make_mips(gpu, albedo);
    make_readable(gpu, albedo);

    // 2. The view inherits storage usage, which few drivers support for an sRGB format.
    vkDestroyImageView(gpu.device, make_view(gpu, albedo, VK_IMAGE_VIEW_TYPE_2D, VK_FORMAT_R8G8B8A8_SRGB), NULL);

    // 3. The image has six square layers, but lacks the flag that allows cube views.
    vkDestroyImageView(gpu.device, make_view(gpu, sky, VK_IMAGE_VIEW_TYPE_CUBE, VK_FORMAT_R8G8B8A8_UNORM), NULL);

    // 4. VK_REMAINING_ARRAY_LAYERS comes to six layers, and a 2D view has one.
    vkDestroyImageView(gpu.device, make_view(gpu, sky, VK_IMAGE_VIEW_TYPE_2D, VK_FORMAT_R8G8B8A8_UNORM), NULL);

    // 5. This view is valid, but is never destroyed.
    make_view(gpu, sky, VK_IMAGE_VIEW_TYPE_2D_ARRAY, VK_FORMAT_R8G8B8A8_UNORM);

    vkDestroyCommandPool(gpu.device, gpu.pool, NULL);
    destroy_texture(gpu, sky);
    destroy_texture(gpu, albedo);
    vkDestroyDevice(gpu.device, NULL);
    vkDestroyInstance(gpu.instance, NULL);
    return EXIT_SUCCESS;
}
