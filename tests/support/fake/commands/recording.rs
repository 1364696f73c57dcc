//! Recording. A `vkCmd*` command is logged under the name that it was called by, and its parameters are not read.

use crate::support::fake::routing::command_table;

/// Each row is `"vkName" Needs(..);`.
macro_rules! logged_commands {
    ($($name:literal $needs:ident($value:expr);)*) => {
        command_table! { $(Device $name $needs($value) => logged!($name);)* }
    };
}

logged_commands! {
    "vkBeginCommandBuffer" Core(0);
    "vkEndCommandBuffer" Core(0);
    "vkResetCommandBuffer" Core(0);
    "vkResetCommandPool" Core(0);
    "vkCmdBeginRenderPass" Core(0);
    "vkCmdBindDescriptorSets" Core(0);
    "vkCmdBindPipeline" Core(0);
    "vkCmdBlitImage" Core(0);
    "vkCmdClearAttachments" Core(0);
    "vkCmdClearColorImage" Core(0);
    "vkCmdClearDepthStencilImage" Core(0);
    "vkCmdCopyBufferToImage" Core(0);
    "vkCmdCopyImage" Core(0);
    "vkCmdCopyImageToBuffer" Core(0);
    "vkCmdEndQuery" Core(0);
    "vkCmdEndRenderPass" Core(0);
    "vkCmdExecuteCommands" Core(0);
    "vkCmdNextSubpass" Core(0);
    "vkCmdPipelineBarrier" Core(0);
    "vkCmdResetEvent" Core(0);
    "vkCmdResolveImage" Core(0);
    "vkCmdSetEvent" Core(0);
    "vkCmdSetLineWidth" Core(0);
    "vkCmdSetStencilWriteMask" Core(0);
    "vkCmdWaitEvents" Core(0);
    "vkCmdWriteTimestamp" Core(0);
    "vkCmdEndRenderPass2" Core(2);
    "vkCmdNextSubpass2" Core(2);
    "vkCmdBlitImage2" Core(3);
    "vkCmdCopyBufferToImage2" Core(3);
    "vkCmdCopyImage2" Core(3);
    "vkCmdCopyImageToBuffer2" Core(3);
    "vkCmdEndRendering" Core(3);
    "vkCmdPipelineBarrier2" Core(3);
    "vkCmdResetEvent2" Core(3);
    "vkCmdResolveImage2" Core(3);
    "vkCmdSetDepthCompareOp" Core(3);
    "vkCmdSetDepthTestEnable" Core(3);
    "vkCmdSetDepthWriteEnable" Core(3);
    "vkCmdSetEvent2" Core(3);
    "vkCmdSetRasterizerDiscardEnable" Core(3);
    "vkCmdSetStencilOp" Core(3);
    "vkCmdSetStencilTestEnable" Core(3);
    "vkCmdWaitEvents2" Core(3);
    "vkCmdWriteTimestamp2" Core(3);
    "vkCmdBindDescriptorSets2" Core(4);
    "vkCmdPushDescriptorSet" Core(4);
    "vkCmdPushDescriptorSet2" Core(4);
    "vkCmdPushDescriptorSetWithTemplate" Core(4);
    "vkCmdPushDescriptorSetWithTemplate2" Core(4);
    "vkCmdDispatchDataGraphARM" Extension("VK_ARM_data_graph");
    "vkCmdBindDescriptorBufferEmbeddedSamplersEXT" Extension("VK_EXT_descriptor_buffer");
    "vkCmdSetDescriptorBufferOffsetsEXT" Extension("VK_EXT_descriptor_buffer");
    "vkCmdBindResourceHeapEXT" Extension("VK_EXT_descriptor_heap");
    "vkCmdBindSamplerHeapEXT" Extension("VK_EXT_descriptor_heap");
    "vkCmdBeginCustomResolveEXT" Extension("VK_EXT_custom_resolve");
    "vkCmdSetColorBlendEnableEXT" Extension("VK_EXT_extended_dynamic_state3");
    "vkCmdSetRasterizationSamplesEXT" Extension("VK_EXT_extended_dynamic_state3");
    "vkCmdBindDescriptorBuffersEXT" Extension("VK_EXT_descriptor_buffer");
    "vkCmdEndRendering2EXT" Extension("VK_EXT_fragment_density_map_offset");
    "vkCmdWriteMicromapsPropertiesEXT" Extension("VK_EXT_opacity_micromap");
    "vkCmdBindShadersEXT" Extension("VK_EXT_shader_object");
    "vkCmdEndQueryIndexedEXT" Extension("VK_EXT_transform_feedback");
    "vkCmdBindInvocationMaskHUAWEI" Extension("VK_HUAWEI_invocation_mask");
    "vkCmdWriteAccelerationStructuresPropertiesKHR" Extension("VK_KHR_acceleration_structure");
    "vkCmdBlitImage2KHR" Extension("VK_KHR_copy_commands2");
    "vkCmdCopyBufferToImage2KHR" Extension("VK_KHR_copy_commands2");
    "vkCmdCopyImage2KHR" Extension("VK_KHR_copy_commands2");
    "vkCmdCopyImageToBuffer2KHR" Extension("VK_KHR_copy_commands2");
    "vkCmdResolveImage2KHR" Extension("VK_KHR_copy_commands2");
    "vkCmdCopyMemoryToImageIndirectKHR" Extension("VK_KHR_copy_memory_indirect");
    "vkCmdEndRenderPass2KHR" Extension("VK_KHR_create_renderpass2");
    "vkCmdNextSubpass2KHR" Extension("VK_KHR_create_renderpass2");
    "vkCmdCopyImageToMemoryKHR" Extension("VK_KHR_device_address_commands");
    "vkCmdCopyMemoryToImageKHR" Extension("VK_KHR_device_address_commands");
    "vkCmdEndRenderingKHR" Extension("VK_KHR_dynamic_rendering");
    "vkCmdEndRendering2KHR" Extension("VK_KHR_maintenance10");
    "vkCmdBindDescriptorBufferEmbeddedSamplers2EXT" Extension("VK_KHR_maintenance6");
    "vkCmdBindDescriptorSets2KHR" Extension("VK_KHR_maintenance6");
    "vkCmdSetDescriptorBufferOffsets2EXT" Extension("VK_KHR_maintenance6");
    "vkCmdPushDescriptorSet2KHR" Extension("VK_KHR_maintenance6");
    "vkCmdPushDescriptorSetWithTemplate2KHR" Extension("VK_KHR_maintenance6");
    "vkCmdPushDescriptorSetKHR" Extension("VK_KHR_push_descriptor");
    "vkCmdPushDescriptorSetWithTemplateKHR" Extension("VK_KHR_push_descriptor");
    "vkCmdPipelineBarrier2KHR" Extension("VK_KHR_synchronization2");
    "vkCmdSetEvent2KHR" Extension("VK_KHR_synchronization2");
    "vkCmdWaitEvents2KHR" Extension("VK_KHR_synchronization2");
    "vkCmdCopyMemoryToImageIndirectNV" Extension("VK_NV_copy_memory_indirect");
    "vkLatencySleepNV" Extension("VK_NV_low_latency2");
    "vkCmdBindPipelineShaderGroupNV" Extension("VK_NV_device_generated_commands");
    "vkCmdWriteAccelerationStructuresPropertiesNV" Extension("VK_NV_ray_tracing");
    "vkCmdBindShadingRateImageNV" Extension("VK_NV_shading_rate_image");
}
