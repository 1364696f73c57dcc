//! Queues, command pools and command buffers. The rig destroys them.

use std::ffi::CString;

use ash::vk;

use super::Rig;

/// The whole of an image made from `image_info`.
pub const AREA: vk::Rect2D =
    vk::Rect2D { offset: vk::Offset2D { x: 0, y: 0 }, extent: vk::Extent2D { width: 64, height: 64 } };

impl Rig {
    /// The queue of a family that the rig was built with.
    pub fn queue(&self, family: u32) -> vk::Queue {
        // SAFETY: the device is alive.
        unsafe { self.device.get_device_queue(family, 0) }
    }

    /// A pool whose buffers can be reset one by one.
    pub fn command_pool(&self, family: u32) -> vk::CommandPool {
        let flags = vk::CommandPoolCreateFlags::RESET_COMMAND_BUFFER;
        let info = vk::CommandPoolCreateInfo::default().flags(flags).queue_family_index(family);
        // SAFETY: the create-info has no pointers.
        let pool = unsafe { self.device.create_command_pool(&info, None) }.expect("the pool is created");
        // SAFETY: this is the pool's only destruction.
        self.defer(move |rig| unsafe { rig.device.destroy_command_pool(pool, None) });
        pool
    }

    /// A primary command buffer for family 0, in a pool of its own, already begun.
    pub fn recording(&self) -> vk::CommandBuffer {
        self.recording_in(self.command_pool(0), vk::CommandBufferLevel::PRIMARY)
    }

    pub fn recording_in(&self, pool: vk::CommandPool, level: vk::CommandBufferLevel) -> vk::CommandBuffer {
        let info = vk::CommandBufferAllocateInfo::default().command_pool(pool).level(level).command_buffer_count(1);
        // SAFETY: the info has no pointers.
        let buffer = unsafe { self.device.allocate_command_buffers(&info) }.expect("the buffer is allocated")[0];
        self.begin(buffer);
        buffer
    }

    /// Begins a buffer of either level, outside any render pass.
    pub fn begin(&self, buffer: vk::CommandBuffer) {
        let inheritance = vk::CommandBufferInheritanceInfo::default();
        let info = vk::CommandBufferBeginInfo::default().inheritance_info(&inheritance);
        // SAFETY: both structs are locals.
        unsafe { self.device.begin_command_buffer(buffer, &info) }.expect("recording begins");
    }

    pub fn end(&self, buffer: vk::CommandBuffer) {
        // SAFETY: the caller has begun the buffer.
        unsafe { self.device.end_command_buffer(buffer) }.expect("recording ends");
    }

    /// Begins rendering to [`AREA`] of one color attachment in the general layout.
    pub fn begin_rendering(&self, buffer: vk::CommandBuffer, view: vk::ImageView) {
        let colors = [vk::RenderingAttachmentInfo::default().image_view(view).image_layout(vk::ImageLayout::GENERAL)];
        let info = vk::RenderingInfo::default().render_area(AREA).layer_count(1).color_attachments(&colors);
        // SAFETY: the info points to a local.
        unsafe { self.device.cmd_begin_rendering(buffer, &info) }
    }

    /// A device command's core name or, where the device lacks that, an extension's name for it.
    pub fn name_in_force(&self, core_name: &str) -> String {
        let is_there = |name: &String| {
            let name = CString::new(&**name).expect("a name has no NUL");
            // SAFETY: the device is alive.
            unsafe { self.instance.get_device_proc_addr(self.device.handle(), name.as_ptr()) }.is_some()
        };
        let mut names = ["", "KHR", "EXT"].into_iter().map(|suffix| format!("{core_name}{suffix}"));
        names.find(is_there).unwrap_or_else(|| panic!("{} has no {core_name}", self.backend))
    }

    /// A device command by name, for aliases and for commands newer than ash. Panics if it is not in force.
    ///
    /// # Safety
    /// `Function` is the command's function pointer type.
    pub unsafe fn command<Function: Copy>(&self, name: &str) -> Function {
        let c_name = CString::new(name).expect("a name has no NUL");
        // SAFETY: the device is alive, and the caller vouches for the type.
        unsafe {
            let function = self.instance.get_device_proc_addr(self.device.handle(), c_name.as_ptr());
            std::mem::transmute_copy(&function.unwrap_or_else(|| panic!("{} has no {name}", self.backend)))
        }
    }
}
