// Stands in for VMA, under whose file name the tests compile it.

#include <vulkan/vulkan.h>

static VkImageView allocate_view(VkDevice device, VkImageViewCreateInfo *info) {
    VkImageView view = VK_NULL_HANDLE;
    vkCreateImageView(device, info, NULL, &view); // at:allocator
    return view;
}
