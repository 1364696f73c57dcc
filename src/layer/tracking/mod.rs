//! The hooks that follow views to where they are used. Each is installed only while a check family needs it.

mod attachments;
mod command_buffers;
mod descriptor_objects;
mod descriptor_writes;
mod draws;
mod pipelines;
mod queues;
mod sync;
mod transfers;

use ash::vk;

use super::commands::Lookup;
use super::device::Device;
use crate::model::{ObjectKind, UsedView};
use crate::registry::Version;
use crate::settings::Checks;
use crate::state::{Found, Payload};

type Callbacks<'a> = *const vk::AllocationCallbacks<'a>;

const PENDING: Checks = Checks::PENDING_WORK;
/// What is pending through a descriptor is known from what the draws use.
const DRAWS: Checks = Checks::SHADERS.and(PENDING);
const SETS: Checks = Checks::DESCRIPTORS.and(DRAWS);
const RENDERING: Checks = Checks::ATTACHMENTS.and(PENDING);

macro_rules! tables {
    ($($file:ident),+) => {
        /// The next layer's versions of all these commands.
        pub struct Tracked {
            $($file: $file::Next,)+
        }

        impl Tracked {
            /// # Safety
            /// `get` returns null, or the command that it is asked for.
            pub unsafe fn load(version: Version, get: Lookup) -> Self {
                // SAFETY: the same contract.
                unsafe { Self { $($file: $file::Next::load(version, get),)+ } }
            }

            pub fn hook(name: &std::ffi::CStr, checks: Checks) -> vk::PFN_vkVoidFunction {
                let name = name.to_str().ok()?;
                None$(.or_else(|| $file::Next::hook(name, checks)))+
            }
        }
    };
}

tables!(attachments, command_buffers, descriptor_objects, descriptor_writes, draws, pipelines, queues, sync, transfers);

impl Device {
    #[inline(always)]
    fn checks(&self, family: Checks) -> bool {
        self.instance.settings.checks.any_of(family)
    }

    #[inline(always)]
    fn use_view(&self, handle: u64) -> UsedView {
        let found = self.state.views.get_part(handle, Payload::load);
        let reference = self.reference(ObjectKind::View.of(handle), &found);
        let mut used = UsedView { reference, object: found.object_ref(), outlived: None, facts: None };
        if let Found::Live(_, view) = &found {
            self.state.complete_view(&mut used, view, &self.abilities.memory_types);
        }
        used
    }
}
