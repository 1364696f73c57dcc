// A test program that takes the steps that its arguments name, and does a known amount of valid work.

#include <pthread.h>
#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/syscall.h>
#include <sys/wait.h>
#include <unistd.h>
#include <vulkan/vulkan.h>

#include "draw.h"

#define TYPE(name) .sType = VK_STRUCTURE_TYPE_##name
#define FORMAT VK_FORMAT_R8G8B8A8_UNORM
#define GENERAL VK_IMAGE_LAYOUT_GENERAL

static VkInstance instance;
static VkDevice device;
static VkImage images[2];
static VkDeviceMemory memory;
static VkImageView target;
static VkPipelineLayout layout;
static VkPipeline pipeline;
static const VkImageSubresourceRange whole = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1};

// VkLayerSettingsCreateInfoEXT, which older headers lack.
struct Setting { const char *layer, *name; int type; uint32_t count; const char **values; };
struct Settings { VkStructureType sType; void *next; uint32_t count; struct Setting *settings; };

void make_instance(void) {
    const char *layer = getenv("OWN_LAYER"), *filter = getenv("OWN_FILTER"), *extension = "VK_EXT_debug_utils";
    struct Settings settings = {1000496000, NULL, 1, &(struct Setting){"VK_LAYER_IMAGE_viewfinder", "message_id_filter", 7, 1, &filter}};
    if (vkCreateInstance(&(VkInstanceCreateInfo){TYPE(INSTANCE_CREATE_INFO), .pNext = filter ? &settings : NULL,
        .pApplicationInfo = &(VkApplicationInfo){TYPE(APPLICATION_INFO), .apiVersion = VK_API_VERSION_1_3},
        .enabledLayerCount = !!layer, .ppEnabledLayerNames = &layer,
        .enabledExtensionCount = 1, .ppEnabledExtensionNames = &extension}, NULL, &instance)) exit(92);
}

void make_device(void) {
    VkPhysicalDevice gpu;
    vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &gpu);
    if (vkCreateDevice(gpu, &(VkDeviceCreateInfo){TYPE(DEVICE_CREATE_INFO),
        .pNext = &(VkPhysicalDeviceVulkan13Features){TYPE(PHYSICAL_DEVICE_VULKAN_1_3_FEATURES), .dynamicRendering = VK_TRUE},
        .queueCreateInfoCount = 1, .pQueueCreateInfos = &(VkDeviceQueueCreateInfo){TYPE(DEVICE_QUEUE_CREATE_INFO),
            .queueCount = 1, .pQueuePriorities = &(float){1}}}, NULL, &device)) exit(93);
}

static VkImageView make_view(VkImageViewType type) {
    VkImageView view = VK_NULL_HANDLE;
    vkCreateImageView(device, &(VkImageViewCreateInfo){TYPE(IMAGE_VIEW_CREATE_INFO), .image = images[0], .viewType = type,
        .format = FORMAT, .subresourceRange = whole}, NULL, &view);
    return view;
}

// Two images and a view.
void make_images(void) {
    vkAllocateMemory(device, &(VkMemoryAllocateInfo){TYPE(MEMORY_ALLOCATE_INFO), .allocationSize = 2 << 20}, NULL, &memory);
    for (int at = 0; at < 2; at++) {
        vkCreateImage(device, &(VkImageCreateInfo){TYPE(IMAGE_CREATE_INFO), .imageType = VK_IMAGE_TYPE_2D, .format = FORMAT,
            .extent = {4, 4, 1}, .mipLevels = 1, .arrayLayers = 1, .samples = 1,
            .usage = VK_IMAGE_USAGE_TRANSFER_SRC_BIT | VK_IMAGE_USAGE_TRANSFER_DST_BIT | VK_IMAGE_USAGE_COLOR_ATTACHMENT_BIT},
            NULL, &images[at]);
        vkBindImageMemory(device, images[at], memory, at << 20);
    }
    target = make_view(VK_IMAGE_VIEW_TYPE_2D);
}

// A 1D view of a 2D image, which is given this name.
void make_mistake(const char *name) {
    ((PFN_vkSetDebugUtilsObjectNameEXT)vkGetInstanceProcAddr(instance, "vkSetDebugUtilsObjectNameEXT"))(device,
        &(VkDebugUtilsObjectNameInfoEXT){TYPE(DEBUG_UTILS_OBJECT_NAME_INFO_EXT), .objectType = VK_OBJECT_TYPE_IMAGE,
            .objectHandle = (uint64_t)images[0], .pObjectName = name});
    vkDestroyImageView(device, make_view(VK_IMAGE_VIEW_TYPE_1D), NULL);
}

#ifndef LIBRARY
static void make_pipeline(void) {
    VkShaderModule shader;
    vkCreateShaderModule(device, &(VkShaderModuleCreateInfo){TYPE(SHADER_MODULE_CREATE_INFO), .codeSize = sizeof draw, .pCode = draw}, NULL, &shader);
    vkCreatePipelineLayout(device, &(VkPipelineLayoutCreateInfo){TYPE(PIPELINE_LAYOUT_CREATE_INFO)}, NULL, &layout);
    vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &(VkGraphicsPipelineCreateInfo){TYPE(GRAPHICS_PIPELINE_CREATE_INFO),
        .stageCount = 1, .pStages = &(VkPipelineShaderStageCreateInfo){TYPE(PIPELINE_SHADER_STAGE_CREATE_INFO),
            .stage = VK_SHADER_STAGE_VERTEX_BIT, .module = shader, .pName = "main"},
        .pVertexInputState = &(VkPipelineVertexInputStateCreateInfo){TYPE(PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO)},
        .pInputAssemblyState = &(VkPipelineInputAssemblyStateCreateInfo){TYPE(PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO),
            .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST},
        .pRasterizationState = &(VkPipelineRasterizationStateCreateInfo){TYPE(PIPELINE_RASTERIZATION_STATE_CREATE_INFO),
            .rasterizerDiscardEnable = VK_TRUE, .lineWidth = 1},
        .layout = layout}, NULL, &pipeline);
    vkDestroyShaderModule(device, shader, NULL);
}

struct Job { int draws, submits; };

// 2 barriers, 1 clear and 3 copies besides the draws. The pool is gone afterwards.
static void *record(void *given) {
    const struct Job *job = given;
    VkCommandPool pool;
    VkCommandBuffer commands;
    vkCreateCommandPool(device, &(VkCommandPoolCreateInfo){TYPE(COMMAND_POOL_CREATE_INFO)}, NULL, &pool);
    vkAllocateCommandBuffers(device, &(VkCommandBufferAllocateInfo){TYPE(COMMAND_BUFFER_ALLOCATE_INFO),
        .commandPool = pool, .commandBufferCount = 1}, &commands);
    vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){TYPE(COMMAND_BUFFER_BEGIN_INFO)});
    VkImageMemoryBarrier barriers[2];
    for (int at = 0; at < 2; at++)
        barriers[at] = (VkImageMemoryBarrier){TYPE(IMAGE_MEMORY_BARRIER), .newLayout = GENERAL, .image = images[at], .subresourceRange = whole};
    vkCmdPipelineBarrier(commands, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, VK_PIPELINE_STAGE_ALL_COMMANDS_BIT, 0, 0, NULL, 0, NULL, 2, barriers);
    vkCmdClearColorImage(commands, images[0], GENERAL, &(VkClearColorValue){0}, 1, &whole);
    VkImageSubresourceLayers layer = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 0, 1};
    for (int at = 0; at < 3; at++)
        vkCmdCopyImage(commands, images[0], GENERAL, images[1], GENERAL, 1,
            &(VkImageCopy){.srcSubresource = layer, .dstSubresource = layer, .extent = {4, 4, 1}});
    vkCmdBeginRendering(commands, &(VkRenderingInfo){TYPE(RENDERING_INFO), .renderArea.extent = {4, 4}, .layerCount = 1});
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    for (int at = 0; at < job->draws; at++) vkCmdDraw(commands, 3, 1, 0, 0);
    vkCmdEndRendering(commands);
    vkEndCommandBuffer(commands);
    for (int at = 0; at < job->submits; at++) {
        VkQueue queue;
        vkGetDeviceQueue(device, 0, 0, &queue);
        vkQueueSubmit(queue, 1, &(VkSubmitInfo){TYPE(SUBMIT_INFO), .commandBufferCount = 1, .pCommandBuffers = &commands}, VK_NULL_HANDLE);
        vkQueueWaitIdle(queue);
    }
    vkDestroyCommandPool(device, pool, NULL);
    return NULL;
}

static void record_on_threads(void) {
    struct Job job = {.draws = 10000};
    pthread_t threads[4];
    for (int at = 0; at < 4; at++) pthread_create(&threads[at], NULL, record, &job);
    for (int at = 0; at < 4; at++) pthread_join(threads[at], NULL);
}

static void last_views(void) { make_view(VK_IMAGE_VIEW_TYPE_2D), make_view(VK_IMAGE_VIEW_TYPE_2D); }

// Stands for a signal that comes while the layer writes, and whose handler calls exit.
static int exits_in_write;
ssize_t write(int descriptor, const void *bytes, size_t size) {
    if (!exits_in_write) return syscall(SYS_write, descriptor, bytes, size);
    exits_in_write = 0;
    exit(0);
}

int main(int count, char **steps) {
    for (int at = 1; at < count; at++)
        if (!strcmp(steps[at], "views-at-exit")) atexit(last_views);
    make_instance();
    for (int at = 1; at < count; at++) {
        const char *step = steps[at];
        if (!strcmp(step, "device")) make_device();
        else if (!strcmp(step, "images")) make_device(), make_images();
        else if (!strcmp(step, "pipeline")) make_pipeline();
        else if (!strcmp(step, "work")) record(&(struct Job){.draws = 5, .submits = 3});
        else if (!strcmp(step, "threads")) record_on_threads();
        else if (!strcmp(step, "mistake")) make_mistake(steps[++at]);
        else if (!strcmp(step, "fork")) fork() ? (void)wait(NULL) : exit(0);
        else if (!strcmp(step, "exit")) exit(0);
        else if (!strcmp(step, "exit-in-write")) exits_in_write = 1;
        else if (!strcmp(step, "_exit")) _exit(0);
        else if (!strcmp(step, "kill")) raise(SIGKILL);
    }
    if (memory) {
        vkDestroyPipeline(device, pipeline, NULL);
        vkDestroyPipelineLayout(device, layout, NULL);
        vkDestroyImageView(device, target, NULL);
        for (int at = 0; at < 2; at++) vkDestroyImage(device, images[at], NULL);
        vkFreeMemory(device, memory, NULL);
    }
    if (device) vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
}
#endif
