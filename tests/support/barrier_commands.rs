//! Every command that takes image barriers or host transitions, called with the same values.

use ash::vk;

use super::Rig;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BarrierCommand {
    Pipeline,
    Wait,
    Pipeline2,
    Set2,
    Wait2,
    Host,
}

impl BarrierCommand {
    pub const ALL: [Self; 6] = [Self::Pipeline, Self::Wait, Self::Pipeline2, Self::Set2, Self::Wait2, Self::Host];

    pub fn name(self) -> &'static str {
        match self {
            Self::Pipeline => "vkCmdPipelineBarrier",
            Self::Wait => "vkCmdWaitEvents",
            Self::Pipeline2 => "vkCmdPipelineBarrier2",
            Self::Set2 => "vkCmdSetEvent2",
            Self::Wait2 => "vkCmdWaitEvents2",
            Self::Host => "vkTransitionImageLayout",
        }
    }

    pub fn structure(self) -> &'static str {
        match self {
            Self::Pipeline | Self::Wait => "VkImageMemoryBarrier",
            Self::Pipeline2 | Self::Set2 | Self::Wait2 => "VkImageMemoryBarrier2",
            Self::Host => "VkHostImageLayoutTransitionInfo",
        }
    }

    /// Uses an extension's name for the command where the device lacks the core one.
    pub fn call(self, rig: &Rig, buffer: vk::CommandBuffer, event: vk::Event, barriers: &[vk::ImageMemoryBarrier]) {
        let (stage, stage2) = (vk::PipelineStageFlags::ALL_COMMANDS, vk::PipelineStageFlags2::ALL_COMMANDS);
        let second_form = |one: &vk::ImageMemoryBarrier| {
            (vk::ImageMemoryBarrier2::default().src_stage_mask(stage2).dst_stage_mask(stage2))
                .image(one.image)
                .subresource_range(one.subresource_range)
                .old_layout(one.old_layout)
                .new_layout(one.new_layout)
                .src_queue_family_index(one.src_queue_family_index)
                .dst_queue_family_index(one.dst_queue_family_index)
        };
        let on_host = |one: &vk::ImageMemoryBarrier| {
            let transition = vk::HostImageLayoutTransitionInfoEXT::default().image(one.image);
            transition.subresource_range(one.subresource_range).old_layout(one.old_layout).new_layout(one.new_layout)
        };
        let barriers2: Vec<_> = barriers.iter().map(second_form).collect();
        let transitions: Vec<_> = barriers.iter().map(on_host).collect();
        let (info, device) = (vk::DependencyInfo::default().image_memory_barriers(&barriers2), &rig.device);
        let name = &rig.name_in_force(self.name());
        // SAFETY: each name is given its own type, and the arrays outlive the call.
        unsafe {
            match self {
                Self::Pipeline => {
                    device.cmd_pipeline_barrier(buffer, stage, stage, Default::default(), &[], &[], barriers)
                }
                Self::Wait => device.cmd_wait_events(buffer, &[event], stage, stage, &[], &[], barriers),
                Self::Pipeline2 => rig.command::<vk::PFN_vkCmdPipelineBarrier2>(name)(buffer, &info),
                Self::Set2 => rig.command::<vk::PFN_vkCmdSetEvent2>(name)(buffer, event, &info),
                Self::Wait2 => rig.command::<vk::PFN_vkCmdWaitEvents2>(name)(buffer, 1, &event, &info),
                Self::Host => {
                    let transition = rig.command::<vk::PFN_vkTransitionImageLayoutEXT>(name);
                    _ = transition(device.handle(), transitions.len() as u32, transitions.as_ptr());
                }
            }
        }
    }
}

impl Rig {
    pub fn new_event(&self) -> vk::Event {
        // SAFETY: the create-info has no pointers.
        let event = unsafe { self.device.create_event(&Default::default(), None) }.expect("the event is created");
        // SAFETY: this is the event's only destruction.
        self.defer(move |rig| unsafe { rig.device.destroy_event(event, None) });
        event
    }
}
