// A library for app.c whose views all come from one line, through an allocator and helpers. It leaks one of them.

#include "vk_mem_alloc.h"

static inline __attribute__((always_inline)) VkImageView make_view(VkDevice device, VkImageViewCreateInfo *info) {
    return allocate_view(device, info); // at:helper
}

static void load_sky(VkDevice device, VkImageViewCreateInfo *info) {
    vkDestroyImageView(device, make_view(device, info), NULL); // at:sky
}

static void load_probe(VkDevice device, VkImageViewCreateInfo *info) {
    vkDestroyImageView(device, make_view(device, info), NULL); // at:probe
}

void plugin(VkDevice device, VkImageViewCreateInfo *info) {
    load_sky(device, info); // at:load
    load_probe(device, info);
    info->viewType = VK_IMAGE_VIEW_TYPE_2D_ARRAY;
    make_view(device, info); // at:leak
}
