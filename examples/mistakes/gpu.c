#include "gpu.h"

#include <stdio.h>
#include <stdlib.h>

#include "sample.h"
#include "triangle.h"

#define CHECK(call) check(call, #call)
#define INFO(type, ...) {.sType = VK_STRUCTURE_TYPE_##type, __VA_ARGS__}

VkDevice device;
static VkQueue queue;
static VkCommandPool pool;
static VkDescriptorSetLayout set_layout;
static VkPipelineLayout pipeline_layout;
static PFN_vkSetDebugUtilsObjectNameEXT set_name;

static void check(VkResult result, const char *call) {
    if (result >= 0) return;
    // A layer that refuses a call has already said why.
    if (result != VK_ERROR_VALIDATION_FAILED_EXT) fprintf(stderr, "%s failed with VkResult %d\n", call, result);
    exit(EXIT_FAILURE);
}

void open_gpu(void) {
    const char *debug_utils = VK_EXT_DEBUG_UTILS_EXTENSION_NAME;
    VkApplicationInfo application = INFO(APPLICATION_INFO, .apiVersion = VK_API_VERSION_1_3);
    VkInstanceCreateInfo instance_info = INFO(INSTANCE_CREATE_INFO, .pApplicationInfo = &application,
                                              .enabledExtensionCount = 1, .ppEnabledExtensionNames = &debug_utils);
    VkInstance instance;
    CHECK(vkCreateInstance(&instance_info, NULL, &instance));
    set_name = (PFN_vkSetDebugUtilsObjectNameEXT)vkGetInstanceProcAddr(instance, "vkSetDebugUtilsObjectNameEXT");

    uint32_t count = 1;
    VkPhysicalDevice physical_device;
    CHECK(vkEnumeratePhysicalDevices(instance, &count, &physical_device));
    if (count == 0) check(VK_ERROR_INITIALIZATION_FAILED, "finding a device");
    VkDeviceQueueCreateInfo queues = INFO(DEVICE_QUEUE_CREATE_INFO, .queueCount = 1, .pQueuePriorities = &(float){1});
    VkPhysicalDeviceVulkan13Features features = INFO(PHYSICAL_DEVICE_VULKAN_1_3_FEATURES, .dynamicRendering = VK_TRUE);
    VkDeviceCreateInfo device_info =
        INFO(DEVICE_CREATE_INFO, .pNext = &features, .queueCreateInfoCount = 1, .pQueueCreateInfos = &queues);
    CHECK(vkCreateDevice(physical_device, &device_info, NULL, &device));
    vkGetDeviceQueue(device, 0, 0, &queue);
    CHECK(vkCreateCommandPool(device, &(VkCommandPoolCreateInfo)INFO(COMMAND_POOL_CREATE_INFO), NULL, &pool));

    VkDescriptorSetLayoutBinding binding = {0, VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1, VK_SHADER_STAGE_ALL, NULL};
    VkDescriptorSetLayoutCreateInfo set_info =
        INFO(DESCRIPTOR_SET_LAYOUT_CREATE_INFO, .bindingCount = 1, .pBindings = &binding);
    CHECK(vkCreateDescriptorSetLayout(device, &set_info, NULL, &set_layout));
    VkPipelineLayoutCreateInfo layout_info =
        INFO(PIPELINE_LAYOUT_CREATE_INFO, .setLayoutCount = 1, .pSetLayouts = &set_layout);
    CHECK(vkCreatePipelineLayout(device, &layout_info, NULL, &pipeline_layout));
}

static void name(VkObjectType type, uint64_t handle, const char *text) {
    VkDebugUtilsObjectNameInfoEXT info =
        INFO(DEBUG_UTILS_OBJECT_NAME_INFO_EXT, .objectType = type, .objectHandle = handle, .pObjectName = text);
    CHECK(set_name(device, &info));
}

static VkDeviceMemory allocate(VkMemoryRequirements needs) {
    VkMemoryAllocateInfo info = INFO(MEMORY_ALLOCATE_INFO, .allocationSize = needs.size,
                                     .memoryTypeIndex = (uint32_t)__builtin_ctz(needs.memoryTypeBits));
    VkDeviceMemory memory;
    CHECK(vkAllocateMemory(device, &info, NULL, &memory));
    return memory;
}

Image make_image(Image image) {
    if (!image.format) image.format = VK_FORMAT_R8G8B8A8_UNORM;
    if (!image.width) image.width = 256;
    if (!image.height) image.height = 256;
    if (!image.mips) image.mips = 1;
    if (!image.layers) image.layers = 1;
    VkImageCreateInfo info =
        INFO(IMAGE_CREATE_INFO, .flags = image.flags, .imageType = VK_IMAGE_TYPE_2D, .format = image.format,
             .extent = {image.width, image.height, 1}, .mipLevels = image.mips, .arrayLayers = image.layers,
             .samples = VK_SAMPLE_COUNT_1_BIT, .usage = image.usage);
    CHECK(vkCreateImage(device, &info, NULL, &image.handle));
    name(VK_OBJECT_TYPE_IMAGE, (uint64_t)image.handle, image.name);
    VkMemoryRequirements needs;
    vkGetImageMemoryRequirements(device, image.handle, &needs);
    CHECK(vkBindImageMemory(device, image.handle, allocate(needs), 0));
    return image;
}

VkImageView make_view(Image image, VkImageViewType type) {
    VkImageViewCreateInfo info =
        INFO(IMAGE_VIEW_CREATE_INFO, .image = image.handle, .viewType = type, .format = image.format,
             .subresourceRange = {VK_IMAGE_ASPECT_COLOR_BIT, 0, image.mips, 0, image.layers});
    VkImageView view;
    CHECK(vkCreateImageView(device, &info, NULL, &view));
    name(VK_OBJECT_TYPE_IMAGE_VIEW, (uint64_t)view, image.name);
    return view;
}

VkBuffer make_staging_buffer(VkDeviceSize size) {
    VkBufferCreateInfo info = INFO(BUFFER_CREATE_INFO, .size = size, .usage = VK_BUFFER_USAGE_TRANSFER_SRC_BIT);
    VkBuffer buffer;
    CHECK(vkCreateBuffer(device, &info, NULL, &buffer));
    VkMemoryRequirements needs;
    vkGetBufferMemoryRequirements(device, buffer, &needs);
    CHECK(vkBindBufferMemory(device, buffer, allocate(needs), 0));
    return buffer;
}

VkCommandBuffer begin_commands(void) {
    VkCommandBufferAllocateInfo info = INFO(COMMAND_BUFFER_ALLOCATE_INFO, .commandPool = pool, .commandBufferCount = 1);
    VkCommandBuffer commands;
    CHECK(vkAllocateCommandBuffers(device, &info, &commands));
    CHECK(vkBeginCommandBuffer(commands, &(VkCommandBufferBeginInfo)INFO(COMMAND_BUFFER_BEGIN_INFO)));
    return commands;
}

void end_commands(VkCommandBuffer commands) { CHECK(vkEndCommandBuffer(commands)); }

void submit(VkCommandBuffer commands) {
    VkSubmitInfo info = INFO(SUBMIT_INFO, .commandBufferCount = 1, .pCommandBuffers = &commands);
    CHECK(vkQueueSubmit(queue, 1, &info, VK_NULL_HANDLE));
}

static void barrier(VkCommandBuffer commands, Image image, VkImageSubresourceRange range, VkImageLayout from,
                    VkImageLayout to) {
    VkImageMemoryBarrier barrier =
        INFO(IMAGE_MEMORY_BARRIER, .srcAccessMask = VK_ACCESS_MEMORY_WRITE_BIT,
             .dstAccessMask = VK_ACCESS_MEMORY_READ_BIT | VK_ACCESS_MEMORY_WRITE_BIT, .oldLayout = from,
             .newLayout = to, .image = image.handle, .subresourceRange = range);
    VkPipelineStageFlags all = VK_PIPELINE_STAGE_ALL_COMMANDS_BIT;
    vkCmdPipelineBarrier(commands, all, all, 0, 0, NULL, 0, NULL, 1, &barrier);
}

void transition(VkCommandBuffer commands, Image image, VkImageLayout from, VkImageLayout to) {
    transition_aspects(commands, image, VK_IMAGE_ASPECT_COLOR_BIT, from, to);
}

void transition_mip(VkCommandBuffer commands, Image image, uint32_t mip, VkImageLayout from, VkImageLayout to) {
    barrier(commands, image, (VkImageSubresourceRange){VK_IMAGE_ASPECT_COLOR_BIT, mip, 1, 0, image.layers}, from, to);
}

void transition_aspects(VkCommandBuffer commands, Image image, VkImageAspectFlags aspects, VkImageLayout from,
                        VkImageLayout to) {
    barrier(commands, image, (VkImageSubresourceRange){aspects, 0, image.mips, 0, image.layers}, from, to);
}

void upload(VkCommandBuffer commands, VkBuffer staging, Image image, uint32_t mip, uint32_t width, uint32_t height) {
    VkBufferImageCopy region = {
        .imageSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, mip, 0, 1},
        .imageExtent = {width, height, 1},
    };
    vkCmdCopyBufferToImage(commands, staging, image.handle, VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region);
}

void blit_mip(VkCommandBuffer commands, Image image, uint32_t mip) {
    int32_t size = (int32_t)(image.width >> mip);
    VkImageBlit region = {
        .srcSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, mip - 1, 0, 1},
        .srcOffsets[1] = {2 * size, 2 * size, 1},
        .dstSubresource = {VK_IMAGE_ASPECT_COLOR_BIT, mip, 0, 1},
        .dstOffsets[1] = {size, size, 1},
    };
    vkCmdBlitImage(commands, image.handle, VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL, image.handle,
                   VK_IMAGE_LAYOUT_TRANSFER_DST_OPTIMAL, 1, &region, VK_FILTER_LINEAR);
}

VkDescriptorSet make_set(VkImageView view) {
    VkDescriptorPoolSize size = {VK_DESCRIPTOR_TYPE_COMBINED_IMAGE_SAMPLER, 1};
    VkDescriptorPoolCreateInfo pool_info =
        INFO(DESCRIPTOR_POOL_CREATE_INFO, .maxSets = 1, .poolSizeCount = 1, .pPoolSizes = &size);
    VkDescriptorSetAllocateInfo set_info =
        INFO(DESCRIPTOR_SET_ALLOCATE_INFO, .descriptorSetCount = 1, .pSetLayouts = &set_layout);
    CHECK(vkCreateDescriptorPool(device, &pool_info, NULL, &set_info.descriptorPool));
    VkDescriptorSet set;
    CHECK(vkAllocateDescriptorSets(device, &set_info, &set));

    VkDescriptorImageInfo image = {.imageView = view, .imageLayout = VK_IMAGE_LAYOUT_SHADER_READ_ONLY_OPTIMAL};
    CHECK(vkCreateSampler(device, &(VkSamplerCreateInfo)INFO(SAMPLER_CREATE_INFO), NULL, &image.sampler));
    VkWriteDescriptorSet write = INFO(WRITE_DESCRIPTOR_SET, .dstSet = set, .descriptorCount = 1,
                                      .descriptorType = size.type, .pImageInfo = &image);
    vkUpdateDescriptorSets(device, 1, &write, 0, NULL);
    return set;
}

static VkPipelineShaderStageCreateInfo make_stage(VkShaderStageFlagBits kind, const uint32_t *code, size_t size) {
    VkShaderModuleCreateInfo info = INFO(SHADER_MODULE_CREATE_INFO, .codeSize = size, .pCode = code);
    VkPipelineShaderStageCreateInfo stage = INFO(PIPELINE_SHADER_STAGE_CREATE_INFO, .stage = kind, .pName = "main");
    CHECK(vkCreateShaderModule(device, &info, NULL, &stage.module));
    return stage;
}

void sample(VkCommandBuffer commands, VkDescriptorSet set) {
    VkComputePipelineCreateInfo info =
        INFO(COMPUTE_PIPELINE_CREATE_INFO, .layout = pipeline_layout,
             .stage = make_stage(VK_SHADER_STAGE_COMPUTE_BIT, sample_code, sizeof sample_code));
    VkPipeline pipeline;
    CHECK(vkCreateComputePipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline);
    vkCmdBindDescriptorSets(commands, VK_PIPELINE_BIND_POINT_COMPUTE, pipeline_layout, 0, 1, &set, 0, NULL);
    vkCmdDispatch(commands, 1, 1, 1);
}

static const VkRect2D area = {.extent = {256, 256}};

VkPipeline make_pipeline(VkFormat colour_format) {
    VkPipelineShaderStageCreateInfo stage = make_stage(VK_SHADER_STAGE_VERTEX_BIT, triangle_code, sizeof triangle_code);
    VkPipelineRenderingCreateInfo formats =
        INFO(PIPELINE_RENDERING_CREATE_INFO, .colorAttachmentCount = 1, .pColorAttachmentFormats = &colour_format);
    VkPipelineVertexInputStateCreateInfo input = INFO(PIPELINE_VERTEX_INPUT_STATE_CREATE_INFO);
    VkPipelineInputAssemblyStateCreateInfo assembly =
        INFO(PIPELINE_INPUT_ASSEMBLY_STATE_CREATE_INFO, .topology = VK_PRIMITIVE_TOPOLOGY_TRIANGLE_LIST);
    VkPipelineViewportStateCreateInfo viewport =
        INFO(PIPELINE_VIEWPORT_STATE_CREATE_INFO, .viewportCount = 1, .pViewports = &(VkViewport){0, 0, 256, 256, 0, 1},
             .scissorCount = 1, .pScissors = &area);
    VkPipelineRasterizationStateCreateInfo raster = INFO(PIPELINE_RASTERIZATION_STATE_CREATE_INFO, .lineWidth = 1);
    VkPipelineMultisampleStateCreateInfo samples =
        INFO(PIPELINE_MULTISAMPLE_STATE_CREATE_INFO, .rasterizationSamples = VK_SAMPLE_COUNT_1_BIT);
    VkPipelineColorBlendStateCreateInfo blend = INFO(PIPELINE_COLOR_BLEND_STATE_CREATE_INFO, .attachmentCount = 1,
                                                     .pAttachments = &(VkPipelineColorBlendAttachmentState){0});
    VkGraphicsPipelineCreateInfo info = INFO(
        GRAPHICS_PIPELINE_CREATE_INFO, .pNext = &formats, .stageCount = 1, .pStages = &stage,
        .pVertexInputState = &input, .pInputAssemblyState = &assembly, .pViewportState = &viewport,
        .pRasterizationState = &raster, .pMultisampleState = &samples, .pColorBlendState = &blend,
        .layout = pipeline_layout);
    VkPipeline pipeline;
    CHECK(vkCreateGraphicsPipelines(device, VK_NULL_HANDLE, 1, &info, NULL, &pipeline));
    return pipeline;
}

void draw(VkCommandBuffer commands, VkPipeline pipeline, VkImageView target) {
    VkRenderingAttachmentInfo colour =
        INFO(RENDERING_ATTACHMENT_INFO, .imageView = target, .imageLayout = VK_IMAGE_LAYOUT_COLOR_ATTACHMENT_OPTIMAL,
             .loadOp = VK_ATTACHMENT_LOAD_OP_CLEAR);
    VkRenderingInfo info = INFO(RENDERING_INFO, .renderArea = area, .layerCount = 1, .colorAttachmentCount = 1,
                                .pColorAttachments = &colour);
    vkCmdBeginRendering(commands, &info);
    vkCmdBindPipeline(commands, VK_PIPELINE_BIND_POINT_GRAPHICS, pipeline);
    vkCmdDraw(commands, 3, 1, 0, 0);
    vkCmdEndRendering(commands);
}
