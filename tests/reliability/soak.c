// Repeats one piece of work under the layer, and fails if the heap grows meanwhile. scripts/soak runs it.
#include <malloc.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <vulkan/vulkan.h>

#define REQUIRE(condition) ((condition) ? (void)0 : (fprintf(stderr, "soak: not so: %s\n", #condition), exit(1)))
#define OK(call) REQUIRE((call) == VK_SUCCESS)
#define COMMAND(name) ((PFN_##name)vkGetInstanceProcAddr(instance, #name))

// The C library rounds a block up when the rest of a free one is too small to keep.
enum { ALLOWED_GROWTH = 1024 };

static VkInstance instance;
static VkDebugUtilsMessengerEXT messenger;
static VkDevice device;
static VkDeviceMemory memory;
static PFN_vkSetDebugUtilsObjectNameEXT set_name;
static long findings, findings_with_lines;

static VkBool32 hear(VkDebugUtilsMessageSeverityFlagBitsEXT severity, VkDebugUtilsMessageTypeFlagsEXT type,
                     const VkDebugUtilsMessengerCallbackDataEXT *data, void *user) {
    (void)severity, (void)type, (void)user;
    findings++;
    findings_with_lines += strstr(data->pMessage, "soak.c:") != NULL;
    return VK_TRUE;
}

static bool is_layer_mapped(void) {
    FILE *maps = fopen("/proc/self/maps", "r");
    REQUIRE(maps);
    bool found = false;
    for (char line[4096]; fgets(line, sizeof line, maps);) found |= strstr(line, "libVkLayer_viewfinder.so") != NULL;
    fclose(maps);
    return found;
}

static void start(void) {
    VkInstanceCreateInfo instance_info = {
        .sType = VK_STRUCTURE_TYPE_INSTANCE_CREATE_INFO,
        .enabledLayerCount = 1,
        .ppEnabledLayerNames = (const char *[]){"VK_LAYER_IMAGE_viewfinder"},
        .enabledExtensionCount = 1,
        .ppEnabledExtensionNames = (const char *[]){"VK_EXT_debug_utils"},
    };
    OK(vkCreateInstance(&instance_info, NULL, &instance));
    VkDebugUtilsMessengerCreateInfoEXT messenger_info = {
        .sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_MESSENGER_CREATE_INFO_EXT,
        .messageSeverity = VK_DEBUG_UTILS_MESSAGE_SEVERITY_ERROR_BIT_EXT | VK_DEBUG_UTILS_MESSAGE_SEVERITY_WARNING_BIT_EXT,
        .messageType = VK_DEBUG_UTILS_MESSAGE_TYPE_VALIDATION_BIT_EXT,
        .pfnUserCallback = hear,
    };
    OK(COMMAND(vkCreateDebugUtilsMessengerEXT)(instance, &messenger_info, NULL, &messenger));
    set_name = COMMAND(vkSetDebugUtilsObjectNameEXT);

    VkPhysicalDevice physical;
    OK(vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &physical));
    VkDeviceQueueCreateInfo queue = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &(float){1}};
    VkDeviceCreateInfo device_info = {
        .sType = VK_STRUCTURE_TYPE_DEVICE_CREATE_INFO, .queueCreateInfoCount = 1, .pQueueCreateInfos = &queue};
    OK(vkCreateDevice(physical, &device_info, NULL, &device));
    VkMemoryAllocateInfo memory_info = {.sType = VK_STRUCTURE_TYPE_MEMORY_ALLOCATE_INFO, .allocationSize = 4096};
    OK(vkAllocateMemory(device, &memory_info, NULL, &memory));
    REQUIRE(is_layer_mapped());
}

static void stop(void) {
    vkFreeMemory(device, memory, NULL);
    vkDestroyDevice(device, NULL);
    COMMAND(vkDestroyDebugUtilsMessengerEXT)(instance, messenger, NULL);
    vkDestroyInstance(instance, NULL);
    REQUIRE(!is_layer_mapped());
}

static void name(VkObjectType type, uint64_t handle) {
    VkDebugUtilsObjectNameInfoEXT info = {.sType = VK_STRUCTURE_TYPE_DEBUG_UTILS_OBJECT_NAME_INFO_EXT,
                                          .objectType = type, .objectHandle = handle, .pObjectName = "albedo"};
    OK(set_name(device, &info));
}

// Creates and destroys an image and a view. Mistakes add two findings.
static void cycle(bool named, bool with_mistakes) {
    VkImage image;
    VkImageCreateInfo image_info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_CREATE_INFO, .imageType = VK_IMAGE_TYPE_2D, .format = VK_FORMAT_R8G8B8A8_UNORM,
        .extent = {4, 4, 1}, .mipLevels = 1, .arrayLayers = 1, .samples = 1, .usage = VK_IMAGE_USAGE_SAMPLED_BIT};
    OK(vkCreateImage(device, &image_info, NULL, &image));
    OK(vkBindImageMemory(device, image, memory, 0));
    VkImageView view;
    VkImageViewCreateInfo view_info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO, .image = image, .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = image_info.format, .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    OK(vkCreateImageView(device, &view_info, NULL, &view));
    if (named) name(VK_OBJECT_TYPE_IMAGE, (uint64_t)image), name(VK_OBJECT_TYPE_IMAGE_VIEW, (uint64_t)view);
    vkDestroyImageView(device, view, NULL);
    if (with_mistakes) {
        vkDestroyImageView(device, view, NULL);
        view_info.format = VK_FORMAT_R8G8B8A8_SRGB;
        REQUIRE(vkCreateImageView(device, &view_info, NULL, &view) == VK_ERROR_VALIDATION_FAILED_EXT);
    }
    vkDestroyImage(device, image, NULL);
}

static long heap(void) {
    struct mallinfo2 info = mallinfo2();
    return (long)(info.uordblks + info.hblkhd);
}

int main(int argc, char **argv) {
    const char *work = argc == 3 ? argv[1] : "";
    bool lifetimes = !strcmp(work, "lifetimes"), named = !strcmp(work, "named");
    long count = argc == 3 ? atol(argv[2]) : 0, warm = 0;
    if (count <= 0 || !(lifetimes || named || !strcmp(work, "unnamed"))) {
        fputs("usage: soak unnamed|named|lifetimes COUNT\n", stderr);
        return 2;
    }
    if (!lifetimes) start();
    for (long done = 0; done < count; done++) {
        if (lifetimes) start(), cycle(true, true), stop();
        else cycle(named, false);
        if (done == count / 10) warm = heap();
    }
    long end = heap();
    if (!lifetimes) stop();
    printf("%ld %s: heap %ld bytes after a tenth, %ld at the end\n", count, work, warm, end);
    REQUIRE(findings == (lifetimes ? 2 * count : 0) && findings_with_lines == findings);
    REQUIRE(end - warm <= ALLOWED_GROWTH);
}
