// Takes the steps that its arguments name. The tests find a line by the word in its comment.

#include <dlfcn.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include <vulkan/vulkan.h>

#define TYPE(name) .sType = VK_STRUCTURE_TYPE_##name
#define LOADED(name) ((PFN_##name)vkGetInstanceProcAddr(instance, #name))

static VkInstance instance;
static VkDevice device;
static VkImage image;
static VkImageView view;

static VkImageViewCreateInfo view_info(VkImageViewType type) {
    return (VkImageViewCreateInfo){TYPE(IMAGE_VIEW_CREATE_INFO), .image = image, .viewType = type,
        .format = VK_FORMAT_R8G8B8A8_UNORM, .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 6}};
}

static void drop_view(void) {
    vkDestroyImageView(device, view, NULL); // at:drop
    view = VK_NULL_HANDLE;
}

static void make_cube(int is_twice) {
    VkImageViewCreateInfo info = view_info(VK_IMAGE_VIEW_TYPE_CUBE);
    vkCreateImageView(device, &info, NULL, &view); // at:cube
    drop_view();
    if (is_twice) {
        vkCreateImageView(device, &info, NULL, &view); // at:second
        drop_view();
    }
}

static void make_srgb(void) {
    VkImageViewCreateInfo info = view_info(VK_IMAGE_VIEW_TYPE_2D_ARRAY);
    info.format = VK_FORMAT_R8G8B8A8_SRGB;
    vkCreateImageView(device, &info, NULL, &view); // at:srgb
    drop_view();
}

static void make_valid(void) {
    VkImageViewCreateInfo info = view_info(VK_IMAGE_VIEW_TYPE_2D_ARRAY);
    vkCreateImageView(device, &info, NULL, &view); // at:valid
}

static void make_other(void) {
    VkImageViewCreateInfo info = view_info(VK_IMAGE_VIEW_TYPE_2D_ARRAY);
    vkCreateImageView(device, &info, NULL, &view); // at:other
}

// Needs the fail action, which keeps the second call from the driver.
static void destroy_twice(void) {
    make_valid();
    VkImageView stale = view;
    drop_view();
    vkDestroyImageView(device, stale, NULL); // at:stale
}

// The image lacks attachment usage. The commands are never submitted.
static void render_with_names(const char *name) {
    VkCommandPool pool;
    VkCommandBuffer commands;
    make_valid();
    LOADED(vkSetDebugUtilsObjectNameEXT)(device, &(VkDebugUtilsObjectNameInfoEXT){TYPE(DEBUG_UTILS_OBJECT_NAME_INFO_EXT),
        .objectType = VK_OBJECT_TYPE_IMAGE_VIEW, .objectHandle = (uint64_t)view, .pObjectName = name});
    vkCreateCommandPool(device, &(VkCommandPoolCreateInfo){TYPE(COMMAND_POOL_CREATE_INFO)}, NULL, &pool);
    vkAllocateCommandBuffers(device, &(VkCommandBufferAllocateInfo){TYPE(COMMAND_BUFFER_ALLOCATE_INFO),
        .commandPool = pool, .commandBufferCount = 1}, &commands);
    vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){TYPE(COMMAND_BUFFER_BEGIN_INFO)});
    LOADED(vkCmdBeginDebugUtilsLabelEXT)(commands, &(VkDebugUtilsLabelEXT){TYPE(DEBUG_UTILS_LABEL_EXT), .pLabelName = name});
    VkRenderingAttachmentInfo color = {TYPE(RENDERING_ATTACHMENT_INFO), .imageView = view, .imageLayout = VK_IMAGE_LAYOUT_GENERAL};
    vkCmdBeginRendering(commands, &(VkRenderingInfo){TYPE(RENDERING_INFO), .renderArea.extent = {4, 4}, .layerCount = 1,
        .colorAttachmentCount = 1, .pColorAttachments = &color});
    vkDestroyCommandPool(device, pool, NULL);
    drop_view();
}

static VkBool32 on_message(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT types,
                           const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    printf("callback: %s\n", data->pMessageIdName);
    return VK_FALSE;
}

// Calls the library of plugin.c from another folder, and unloads it.
static void call_plugin(const char *path) {
    void *library = dlopen(path, RTLD_NOW);
    char *folder = getcwd(NULL, 0);
    VkImageViewCreateInfo info = view_info(VK_IMAGE_VIEW_TYPE_CUBE);
    if (!library || chdir("/")) exit(90);
    ((void (*)(VkDevice, VkImageViewCreateInfo *))dlsym(library, "plugin"))(device, &info);
    if (dlclose(library) || chdir(folder)) exit(91);
    free(folder);
}

int main(int count, char **steps) {
    const char *layers[] = {getenv("UPPER_LAYER"), getenv("LOWER_LAYER")}, *extension = "VK_EXT_debug_utils";
    VkInstanceCreateInfo instance_info = {TYPE(INSTANCE_CREATE_INFO),
        .pApplicationInfo = &(VkApplicationInfo){TYPE(APPLICATION_INFO), .apiVersion = VK_API_VERSION_1_3},
        .enabledLayerCount = layers[0] ? 2 : 0, .ppEnabledLayerNames = layers,
        .enabledExtensionCount = 1, .ppEnabledExtensionNames = &extension};
    if (vkCreateInstance(&instance_info, NULL, &instance)) return 92;
    VkPhysicalDevice gpu;
    vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &gpu);
    VkDeviceCreateInfo device_info = {TYPE(DEVICE_CREATE_INFO),
        .pNext = &(VkPhysicalDeviceVulkan13Features){TYPE(PHYSICAL_DEVICE_VULKAN_1_3_FEATURES), .dynamicRendering = VK_TRUE},
        .queueCreateInfoCount = 1, .pQueueCreateInfos = &(VkDeviceQueueCreateInfo){TYPE(DEVICE_QUEUE_CREATE_INFO),
            .queueCount = 1, .pQueuePriorities = &(float){1}}};
    if (vkCreateDevice(gpu, &device_info, NULL, &device)) return 93;
    VkImageCreateInfo image_info = {TYPE(IMAGE_CREATE_INFO), .flags = VK_IMAGE_CREATE_MUTABLE_FORMAT_BIT,
        .imageType = VK_IMAGE_TYPE_2D, .format = VK_FORMAT_R8G8B8A8_UNORM, .extent = {4, 4, 1}, .mipLevels = 1,
        .arrayLayers = 6, .samples = 1, .usage = VK_IMAGE_USAGE_SAMPLED_BIT | VK_IMAGE_USAGE_STORAGE_BIT};
    vkCreateImage(device, &image_info, NULL, &image); // at:image
    VkDeviceMemory memory;
    vkAllocateMemory(device, &(VkMemoryAllocateInfo){TYPE(MEMORY_ALLOCATE_INFO), .allocationSize = 1 << 20}, NULL, &memory);
    vkBindImageMemory(device, image, memory, 0);

    VkDebugUtilsMessengerEXT messenger = VK_NULL_HANDLE;
    VkDebugUtilsMessengerCreateInfoEXT messenger_info = {TYPE(DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT),
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT, .pfnUserCallback = on_message};
    int status = 0;
    for (int at = 1; at < count; at++) {
        const char *step = steps[at];
        if (!strcmp(step, "cube")) make_cube(0);
        else if (!strcmp(step, "cubes")) make_cube(1);
        else if (!strcmp(step, "srgb")) make_srgb();
        else if (!strcmp(step, "leak")) make_valid();
        else if (!strcmp(step, "other-leak")) make_other();
        else if (!strcmp(step, "stale")) destroy_twice();
        else if (!strcmp(step, "name")) render_with_names(steps[++at]);
        else if (!strcmp(step, "plugin")) call_plugin(steps[++at]);
        else if (!strcmp(step, "callback")) LOADED(vkCreateDebugUtilsMessengerEXT)(instance, &messenger_info, NULL, &messenger);
        else if (!strcmp(step, "segv")) raise(SIGSEGV);
        else if (!strcmp(step, "kill")) raise(SIGKILL);
        else if (!strcmp(step, "sh")) status = system(steps[++at]) != 0;
        else if (!strcmp(step, "reuse")) for (int mine = fileno(fopen("mine", "a")), n = 3; n < 128; n++) dup2(mine, n);
        else if (!strcmp(step, "fail")) status = 7;
        else return 94;
    }
    vkDestroyImage(device, image, NULL);
    vkFreeMemory(device, memory, NULL);
    vkDestroyDevice(device, NULL);
    if (messenger) LOADED(vkDestroyDebugUtilsMessengerEXT)(instance, messenger, NULL);
    vkDestroyInstance(instance, NULL);
    return status;
}
