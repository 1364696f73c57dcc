//! What the families of commands share.

mod call;
mod device;
mod guard;
mod instance;
mod layouts;
mod lifetime;
mod live;
mod queries;
mod references;
mod tally;
mod trace;
mod transfers;

pub use call::{Call, Owner, Record, on_success};
pub use device::{DEVICES, DeferredPipelines, Device};
pub use instance::{INSTANCES, Instance};
pub use layouts::LayoutSteps;
pub use lifetime::{record_in, report_leaks, report_unknown_device};

use crate::settings::Checks;

/// When a file's hooks are installed.
#[derive(Clone, Copy)]
pub enum Needed {
    Always,
    /// While any of these families of checks is on.
    By(Checks),
}

impl Needed {
    pub const FOR_PENDING_WORK: Self = Self::By(Checks::PENDING_WORK);
    pub const FOR_QUEUES: Self = Self::By(Self::SUBMITTED);
    /// What is pending through a descriptor, and in which layout, is known from what the draws use.
    pub const FOR_SHADER_CODE: Self = Self::By(Checks::SHADERS.and(Self::SUBMITTED));
    pub const FOR_DRAWS: Self = Self::By(Checks::ATTACHMENTS.and(Checks::SHADERS).and(Self::SUBMITTED));
    pub const FOR_SETS: Self = Self::By(Checks::DESCRIPTORS.and(Checks::SHADERS).and(Self::SUBMITTED));
    /// A transfer has to know whether a render pass has begun.
    pub const FOR_RENDERING: Self = Self::By(Checks::ATTACHMENTS.and(Checks::TRANSFERS).and(Self::SUBMITTED));

    pub const FOR_TRANSFERS: Self = Self::By(Checks::TRANSFERS.and(Self::SUBMITTED));

    /// The families that follow command buffers to their queues.
    const SUBMITTED: Checks = Checks::PENDING_WORK.and(Checks::LAYOUTS);

    pub fn by_any_of(self, checks: Checks) -> bool {
        match self {
            Self::Always => true,
            Self::By(families) => checks.any_of(families),
        }
    }
}
