//! The hooks that follow views to where they are used. Each is installed only while a check family needs it.

mod attachments;
mod command_buffers;
mod descriptor_objects;
mod descriptor_writes;
mod draws;
mod pipelines;
mod polls;
mod queues;
mod sync;
mod transfers;

use ash::vk;

use super::device::Device;
use super::hooks::Callbacks;
use crate::model::{Object, ObjectKind, Reference, UsedView};
use crate::settings::Checks;

/// A parameter that is only passed on.
type Data = *const std::ffi::c_void;

const SUCCESS: vk::Result = vk::Result::SUCCESS;

const PENDING: Checks = Checks::PENDING_WORK;
/// What is pending through a descriptor is known from what the draws use.
const DRAWS: Checks = Checks::SHADERS.and(PENDING);
const SETS: Checks = Checks::DESCRIPTORS.and(DRAWS);
const RENDERING: Checks = Checks::ATTACHMENTS.and(PENDING);

macro_rules! tables {
    ($($file:ident),+) => {
        /// The next layer's versions of all these commands.
        #[derive(Default)]
        pub struct Tracked {
            $($file: $file::Next,)+
        }

        impl Tracked {
            pub fn commands() -> Vec<(&'static str, bool)> {
                [$($file::Next::COMMANDS),+].concat()
            }

            pub fn hook(name: &std::ffi::CStr, checks: Checks) -> vk::PFN_vkVoidFunction {
                let name = name.to_bytes();
                None$(.or_else(|| $file::Next::hook(name, checks)))+
            }
        }
    };
}

tables!(
    attachments,
    command_buffers,
    descriptor_objects,
    descriptor_writes,
    draws,
    pipelines,
    polls,
    queues,
    sync,
    transfers
);

pub fn draw_commands() -> Vec<&'static str> {
    draws::Next::COMMANDS.iter().map(|command| command.0).collect()
}

impl Device {
    #[inline(always)]
    fn checks(&self, family: Checks) -> bool {
        self.instance.settings.checks.any_of(family)
    }

    /// The caller gives the room, since moving the result costs a tenth of a hook's time.
    #[inline(always)]
    fn use_view<'a>(&self, handle: u64, room: &'a mut Option<UsedView>) -> &'a UsedView {
        let object = ObjectKind::View.of(handle);
        let Some((place, view)) = self.state.views.try_get(handle) else { return self.use_doubtful_view(object, room) };
        let used = room.insert(UsedView::new(Reference::live(object), place));
        self.state.complete_view(used, &view, &self.abilities.memory_types);
        used
    }

    #[inline(never)]
    fn use_doubtful_view<'a>(&self, object: Object, room: &'a mut Option<UsedView>) -> &'a UsedView {
        let found = self.state.views.get(object.handle);
        let used = room.insert(UsedView::new(self.reference(object, &found), found.object_ref()));
        found.live().inspect(|view| self.state.complete_view(used, view, &self.abilities.memory_types));
        used
    }
}
