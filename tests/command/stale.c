// Submits a command buffer whose image is gone. The tests find a line by the word in its comment.

#include <vulkan/vulkan.h>

#define TYPE(name) .sType = VK_STRUCTURE_TYPE_##name

static VkDevice device;
static VkImage image;
static VkDeviceMemory memory;

static void record(VkCommandBuffer commands) {
    VkPipelineStageFlags all = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    VkImageMemoryBarrier barrier = {TYPE(IMAGE_MEMORY_BARRIER), .image = image, .newLayout = VK_IMAGE_LAYOUT_GENERAL,
        .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, 1, 0, 1}};
    vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo){TYPE(COMMAND_BUFFER_BEGIN_INFO)});
    vkCmdPipelineBarrier(commands, all, all, 0, 0, NULL, 0, NULL, 1, &barrier); // at:use
    vkEndCommandBuffer(commands);
}

static void drop_image(void) {
    vkDestroyImage(device, image, NULL); // at:destroy
    image = VK_NULL_HANDLE;
}

static void drop_memory(void) {
    vkFreeMemory(device, memory, NULL); // at:free
    memory = VK_NULL_HANDLE;
}

// With any argument, it is the memory that goes.
int main(int count, char **arguments) {
    VkInstance instance;
    VkPhysicalDevice gpu;
    if (vkCreateInstance(&(VkInstanceCreateInfo){TYPE(INSTANCE_CREATE_INFO)}, NULL, &instance)) return 92;
    vkEnumeratePhysicalDevices(instance, &(uint32_t){1}, &gpu);
    VkDeviceCreateInfo device_info = {TYPE(DEVICE_CREATE_INFO), .queueCreateInfoCount = 1,
        .pQueueCreateInfos = &(VkDeviceQueueCreateInfo){TYPE(DEVICE_QUEUE_CREATE_INFO), .queueCount = 1,
            .pQueuePriorities = &(float){1}}};
    if (vkCreateDevice(gpu, &device_info, NULL, &device)) return 93;
    VkImageCreateInfo image_info = {TYPE(IMAGE_CREATE_INFO), .imageType = VK_IMAGE_TYPE_2D,
        .format = VK_FORMAT_R8G8B8A8_UNORM, .extent = {4, 4, 1}, .mipLevels = 1, .arrayLayers = 1, .samples = 1,
        .usage = VK_IMAGE_USAGE_TRANSFER_DST_BIT};
    vkCreateImage(device, &image_info, NULL, &image);
    vkAllocateMemory(device, &(VkMemoryAllocateInfo){TYPE(MEMORY_ALLOCATE_INFO), .allocationSize = 1 << 20}, NULL, &memory);
    vkBindImageMemory(device, image, memory, 0);

    VkCommandPool pool;
    VkCommandBuffer commands;
    VkQueue queue;
    vkGetDeviceQueue(device, 0, 0, &queue);
    vkCreateCommandPool(device, &(VkCommandPoolCreateInfo){TYPE(COMMAND_POOL_CREATE_INFO)}, NULL, &pool);
    vkAllocateCommandBuffers(device, &(VkCommandBufferAllocateInfo){TYPE(COMMAND_BUFFER_ALLOCATE_INFO),
        .commandPool = pool, .commandBufferCount = 1}, &commands);
    record(commands); // at:record
    (count > 1 ? drop_memory : drop_image)(); // at:drop
    VkSubmitInfo info = {TYPE(SUBMIT_INFO), .commandBufferCount = 1, .pCommandBuffers = &commands};
    vkQueueSubmit(queue, 1, &info, VK_NULL_HANDLE); // at:submit
    vkQueueWaitIdle(queue);

    vkDestroyCommandPool(device, pool, NULL);
    drop_image();
    drop_memory();
    vkDestroyDevice(device, NULL);
    vkDestroyInstance(instance, NULL);
    return 0;
}
