// The helpers that every Vulkan program has, kept small. Objects live until the process ends.
#pragma once

#include <vulkan/vulkan.h>

extern VkDevice device;

// To `make_image`, a member that is 0 means RGBA8, 256x256, one mip and one layer.
typedef struct {
    const char *name;
    VkImageCreateFlags flags;
    VkFormat format;
    uint32_t width, height, mips, layers;
    VkImageUsageFlags usage;
    VkImage handle;
} Image;

void open_gpu(void);
Image make_image(Image image);
VkImageView make_view(Image image, VkImageViewType type);
VkBuffer make_staging_buffer(VkDeviceSize size);

VkCommandBuffer begin_commands(void);
void end_commands(VkCommandBuffer commands);
void submit(VkCommandBuffer commands);
// Moves all mips of a colour image.
void transition(VkCommandBuffer commands, Image image, VkImageLayout from, VkImageLayout to);
void transition_mip(VkCommandBuffer commands, Image image, uint32_t mip, VkImageLayout from, VkImageLayout to);
void transition_aspects(VkCommandBuffer commands, Image image, VkImageAspectFlags aspects, VkImageLayout from,
                        VkImageLayout to);
void upload(VkCommandBuffer commands, VkBuffer staging, Image image, uint32_t mip, uint32_t width, uint32_t height);
// Fills a mip of a square image from the one before.
void blit_mip(VkCommandBuffer commands, Image image, uint32_t mip);

// A set that names the view in VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL, and a dispatch that samples it.
VkDescriptorSet make_set(VkImageView view);
void sample(VkCommandBuffer commands, VkDescriptorSet set);

// A pipeline for dynamic rendering, and a pass that draws a triangle with it.
VkPipeline make_pipeline(VkFormat colour_format);
void draw(VkCommandBuffer commands, VkPipeline pipeline, VkImageView target);
