//! Draw, dispatch and trace commands, with the parameter widths of the registry. Pointers are not followed.

use std::cell::RefCell;

use ash::vk;

use crate::support::Rig;
use crate::support::fake::driver::Device;
use crate::support::fake::routing::{Needs, command_table};

thread_local! {
    /// The arguments of the last such command that reached the driver.
    pub static RECEIVED: RefCell<Vec<u64>> = const { RefCell::new(Vec::new()) };
}

pub struct DrawCommand {
    pub name: &'static str,
    /// The name in its VUIDs.
    pub core_name: &'static str,
    needs: Needs,
    /// Records it with arguments that all differ and fill their width, and returns them.
    pub record: fn(&Rig, vk::CommandBuffer) -> Vec<u64>,
}

impl DrawCommand {
    pub fn extension(&self) -> Option<&'static str> {
        if let Needs::Extension(name) = self.needs { Some(name) } else { None }
    }
}

fn argument(parameter: &str) -> u64 {
    0x0101_0101_0101_0101 * u64::from(parameter.as_bytes()[0])
}

macro_rules! draw_commands {
    ($($name:literal $needs:ident($value:expr) => $core:literal ($($parameter:ident: $type:ty),*);)*) => {
        command_table! {$(
            Device $name $needs($value) => {
                extern "system" fn received(buffer: Device $(, $parameter: $type)*) {
                    buffer.driver.log($name, 0);
                    RECEIVED.set(vec![$($parameter as u64),*]);
                }
                received
            };
        )*}

        pub const DRAW_COMMANDS: &[DrawCommand] = &[$(DrawCommand {
            name: $name,
            core_name: $core,
            needs: Needs::$needs($value),
            record: |rig, buffer| {
                $(let $parameter = argument(stringify!($parameter)) as $type;)*
                // SAFETY: this is the command's signature, and neither the layer nor the fake follows its pointers.
                unsafe { rig.command::<unsafe extern "system" fn(vk::CommandBuffer $(, $type)*)>($name)(buffer $(, $parameter)*) };
                vec![$($parameter as u64),*]
            },
        }),*];
    };
}

draw_commands! {
    "vkCmdDispatch" Core(0) => "vkCmdDispatch" (a: u32, b: u32, c: u32);
    "vkCmdDispatchIndirect" Core(0) => "vkCmdDispatchIndirect" (a: u64, b: u64);
    "vkCmdDraw" Core(0) => "vkCmdDraw" (a: u32, b: u32, c: u32, d: u32);
    "vkCmdDrawIndexed" Core(0) => "vkCmdDrawIndexed" (a: u32, b: u32, c: u32, d: u32, e: u32);
    "vkCmdDrawIndexedIndirect" Core(0) => "vkCmdDrawIndexedIndirect" (a: u64, b: u64, c: u32, d: u32);
    "vkCmdDrawIndirect" Core(0) => "vkCmdDrawIndirect" (a: u64, b: u64, c: u32, d: u32);
    "vkCmdDispatchBase" Core(1) => "vkCmdDispatchBase" (a: u32, b: u32, c: u32, d: u32, e: u32, f: u32);
    "vkCmdDrawIndexedIndirectCount" Core(2) => "vkCmdDrawIndexedIndirectCount" (a: u64, b: u64, c: u64, d: u64, e: u32, f: u32);
    "vkCmdDrawIndirectCount" Core(2) => "vkCmdDrawIndirectCount" (a: u64, b: u64, c: u64, d: u64, e: u32, f: u32);
    "vkCmdDispatchGraphAMDX" Extension("VK_AMDX_shader_enqueue") => "vkCmdDispatchGraphAMDX" (a: u64, b: u64, c: u64);
    "vkCmdDispatchGraphIndirectAMDX" Extension("VK_AMDX_shader_enqueue") => "vkCmdDispatchGraphIndirectAMDX" (a: u64, b: u64, c: u64);
    "vkCmdDispatchGraphIndirectCountAMDX" Extension("VK_AMDX_shader_enqueue") => "vkCmdDispatchGraphIndirectCountAMDX" (a: u64, b: u64, c: u64);
    "vkCmdDrawIndexedIndirectCountAMD" Extension("VK_AMD_draw_indirect_count") => "vkCmdDrawIndexedIndirectCount" (a: u64, b: u64, c: u64, d: u64, e: u32, f: u32);
    "vkCmdDrawIndirectCountAMD" Extension("VK_AMD_draw_indirect_count") => "vkCmdDrawIndirectCount" (a: u64, b: u64, c: u64, d: u64, e: u32, f: u32);
    "vkCmdDrawMeshTasksEXT" Extension("VK_EXT_mesh_shader") => "vkCmdDrawMeshTasksEXT" (a: u32, b: u32, c: u32);
    "vkCmdDrawMeshTasksIndirectCountEXT" Extension("VK_EXT_mesh_shader") => "vkCmdDrawMeshTasksIndirectCountEXT" (a: u64, b: u64, c: u64, d: u64, e: u32, f: u32);
    "vkCmdDrawMeshTasksIndirectEXT" Extension("VK_EXT_mesh_shader") => "vkCmdDrawMeshTasksIndirectEXT" (a: u64, b: u64, c: u32, d: u32);
    "vkCmdDrawMultiEXT" Extension("VK_EXT_multi_draw") => "vkCmdDrawMultiEXT" (a: u32, b: u64, c: u32, d: u32, e: u32);
    "vkCmdDrawMultiIndexedEXT" Extension("VK_EXT_multi_draw") => "vkCmdDrawMultiIndexedEXT" (a: u32, b: u64, c: u32, d: u32, e: u32, f: u64);
    "vkCmdDrawIndirectByteCountEXT" Extension("VK_EXT_transform_feedback") => "vkCmdDrawIndirectByteCountEXT" (a: u32, b: u32, c: u64, d: u64, e: u32, f: u32);
    "vkCmdDrawClusterHUAWEI" Extension("VK_HUAWEI_cluster_culling_shader") => "vkCmdDrawClusterHUAWEI" (a: u32, b: u32, c: u32);
    "vkCmdDrawClusterIndirectHUAWEI" Extension("VK_HUAWEI_cluster_culling_shader") => "vkCmdDrawClusterIndirectHUAWEI" (a: u64, b: u64);
    "vkCmdSubpassShadingHUAWEI" Extension("VK_HUAWEI_subpass_shading") => "vkCmdSubpassShadingHUAWEI" ();
    "vkCmdDispatchIndirect2KHR" Extension("VK_KHR_device_address_commands") => "vkCmdDispatchIndirect2KHR" (a: u64);
    "vkCmdDrawIndexedIndirect2KHR" Extension("VK_KHR_device_address_commands") => "vkCmdDrawIndexedIndirect2KHR" (a: u64);
    "vkCmdDrawIndexedIndirectCount2KHR" Extension("VK_KHR_device_address_commands") => "vkCmdDrawIndexedIndirectCount2KHR" (a: u64);
    "vkCmdDrawIndirect2KHR" Extension("VK_KHR_device_address_commands") => "vkCmdDrawIndirect2KHR" (a: u64);
    "vkCmdDrawIndirectByteCount2EXT" Extension("VK_KHR_device_address_commands") => "vkCmdDrawIndirectByteCount2EXT" (a: u32, b: u32, c: u64, d: u32, e: u32);
    "vkCmdDrawIndirectCount2KHR" Extension("VK_KHR_device_address_commands") => "vkCmdDrawIndirectCount2KHR" (a: u64);
    "vkCmdDrawMeshTasksIndirect2EXT" Extension("VK_KHR_device_address_commands") => "vkCmdDrawMeshTasksIndirect2EXT" (a: u64);
    "vkCmdDrawMeshTasksIndirectCount2EXT" Extension("VK_KHR_device_address_commands") => "vkCmdDrawMeshTasksIndirectCount2EXT" (a: u64);
    "vkCmdDispatchBaseKHR" Extension("VK_KHR_device_group") => "vkCmdDispatchBase" (a: u32, b: u32, c: u32, d: u32, e: u32, f: u32);
    "vkCmdDrawIndexedIndirectCountKHR" Extension("VK_KHR_draw_indirect_count") => "vkCmdDrawIndexedIndirectCount" (a: u64, b: u64, c: u64, d: u64, e: u32, f: u32);
    "vkCmdDrawIndirectCountKHR" Extension("VK_KHR_draw_indirect_count") => "vkCmdDrawIndirectCount" (a: u64, b: u64, c: u64, d: u64, e: u32, f: u32);
    "vkCmdTraceRaysIndirect2KHR" Extension("VK_KHR_ray_tracing_maintenance1") => "vkCmdTraceRaysIndirect2KHR" (a: u64);
    "vkCmdTraceRaysIndirectKHR" Extension("VK_KHR_ray_tracing_pipeline") => "vkCmdTraceRaysIndirectKHR" (a: u64, b: u64, c: u64, d: u64, e: u64);
    "vkCmdTraceRaysKHR" Extension("VK_KHR_ray_tracing_pipeline") => "vkCmdTraceRaysKHR" (a: u64, b: u64, c: u64, d: u64, e: u32, f: u32, g: u32);
    "vkCmdDrawMeshTasksIndirectCountNV" Extension("VK_NV_mesh_shader") => "vkCmdDrawMeshTasksIndirectCountNV" (a: u64, b: u64, c: u64, d: u64, e: u32, f: u32);
    "vkCmdDrawMeshTasksIndirectNV" Extension("VK_NV_mesh_shader") => "vkCmdDrawMeshTasksIndirectNV" (a: u64, b: u64, c: u32, d: u32);
    "vkCmdDrawMeshTasksNV" Extension("VK_NV_mesh_shader") => "vkCmdDrawMeshTasksNV" (a: u32, b: u32);
    "vkCmdTraceRaysNV" Extension("VK_NV_ray_tracing") => "vkCmdTraceRaysNV" (a: u64, b: u64, c: u64, d: u64, e: u64, f: u64, g: u64, h: u64, i: u64, j: u64, k: u64, l: u32, m: u32, n: u32);
    "vkCmdDispatchTileQCOM" Extension("VK_QCOM_tile_shading") => "vkCmdDispatchTileQCOM" (a: u64);
}
