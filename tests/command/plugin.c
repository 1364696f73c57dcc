// A library that makes one view for app.c.

#include <vulkan/vulkan.h>

static void make_in_library(VkDevice device, VkImageViewCreateInfo *info);

// Exported, and ahead of the rest: once stripped, the library must not lend this name to the code that follows.
void plugin(VkDevice device, VkImageViewCreateInfo *info) { make_in_library(device, info); }

static void make_in_library(VkDevice device, VkImageViewCreateInfo *info) {
    VkImageView view;
    vkCreateImageView(device, info, NULL, &view); // at:plugin
    vkDestroyImageView(device, view, NULL);
}
