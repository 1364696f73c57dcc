// A layer that sits above Viewfinder and makes one known mistake: a view of the program's first sampled colour image
// before that has memory. Viewfinder can describe the image only if it saw the program create it.

#include <stdatomic.h>
#include <stdbool.h>
#include <stdio.h>
#include <string.h>
#include <vulkan/vk_layer.h>

// Every instance and device here has the same layer below, so one set of its commands serves them all.
static PFN_vkGetInstanceProcAddr next_instance_command;
static PFN_vkGetDeviceProcAddr next_device_command;
static VkInstance latest_instance;

#define NEXT(device, name) ((PFN_##name)next_device_command(device, #name))

static VkResult create_instance(const VkInstanceCreateInfo *info, const VkAllocationCallbacks *allocator,
                                VkInstance *instance) {
    VkLayerInstanceCreateInfo *link = (void *)info->pNext;
    while (link->sType != VK_STRUCTURE_TYPE_LOADER_INSTANCE_CREATE_INFO || link->function != VK_LAYER_LINK_INFO)
        link = (void *)link->pNext;
    next_instance_command = link->u.pLayerInfo->pfnNextGetInstanceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    VkResult result = ((PFN_vkCreateInstance)next_instance_command(NULL, "vkCreateInstance"))(info, allocator, instance);
    latest_instance = *instance;
    return result;
}

static VkResult create_device(VkPhysicalDevice physical_device, const VkDeviceCreateInfo *info,
                              const VkAllocationCallbacks *allocator, VkDevice *device) {
    VkLayerDeviceCreateInfo *link = (void *)info->pNext;
    while (link->sType != VK_STRUCTURE_TYPE_LOADER_DEVICE_CREATE_INFO || link->function != VK_LAYER_LINK_INFO)
        link = (void *)link->pNext;
    next_device_command = link->u.pLayerInfo->pfnNextGetDeviceProcAddr;
    link->u.pLayerInfo = link->u.pLayerInfo->pNext;
    PFN_vkCreateDevice create = (PFN_vkCreateDevice)next_instance_command(latest_instance, "vkCreateDevice");
    return create(physical_device, info, allocator, device);
}

static bool is_sampled_colour(const VkImageCreateInfo *info) {
    return info->imageType == VK_IMAGE_TYPE_2D && (info->usage & VK_IMAGE_USAGE_SAMPLED_BIT) &&
           info->format < VK_FORMAT_D16_UNORM;
}

static VkResult create_image(VkDevice device, const VkImageCreateInfo *info, const VkAllocationCallbacks *allocator,
                             VkImage *image) {
    static atomic_flag probed = ATOMIC_FLAG_INIT;
    VkResult result = NEXT(device, vkCreateImage)(device, info, allocator, image);
    if (result != VK_SUCCESS || !is_sampled_colour(info) || atomic_flag_test_and_set(&probed))
        return result;

    fprintf(stderr, "\nprobe: image %p: 2D %ux%u\n", (void *)*image, info->extent.width, info->extent.height);
    VkImageViewCreateInfo view_info = {
        .sType = VK_STRUCTURE_TYPE_IMAGE_VIEW_CREATE_INFO,
        .image = *image,
        .viewType = VK_IMAGE_VIEW_TYPE_2D,
        .format = info->format,
        .subresourceRange = {.aspectMask = VK_IMAGE_ASPECT_COLOR_BIT, .levelCount = 1, .layerCount = 1},
    };
    VkImageView view;
    if (NEXT(device, vkCreateImageView)(device, &view_info, NULL, &view) == VK_SUCCESS)
        NEXT(device, vkDestroyImageView)(device, view, NULL);
    return result;
}

static PFN_vkVoidFunction device_command(VkDevice device, const char *name) {
    if (!strcmp(name, "vkGetDeviceProcAddr"))
        return (PFN_vkVoidFunction)device_command;
    if (!strcmp(name, "vkCreateImage"))
        return (PFN_vkVoidFunction)create_image;
    return next_device_command(device, name);
}

static PFN_vkVoidFunction instance_command(VkInstance instance, const char *name) {
    if (!strcmp(name, "vkGetInstanceProcAddr"))
        return (PFN_vkVoidFunction)instance_command;
    if (!strcmp(name, "vkCreateInstance"))
        return (PFN_vkVoidFunction)create_instance;
    if (!strcmp(name, "vkCreateDevice"))
        return (PFN_vkVoidFunction)create_device;
    return next_instance_command ? next_instance_command(instance, name) : NULL;
}

VkResult vkNegotiateLoaderLayerInterfaceVersion(VkNegotiateLayerInterface *interface) {
    interface->loaderLayerInterfaceVersion = 2;
    interface->pfnGetInstanceProcAddr = instance_command;
    interface->pfnGetDeviceProcAddr = device_command;
    interface->pfnGetPhysicalDeviceProcAddr = NULL;
    return VK_SUCCESS;
}
