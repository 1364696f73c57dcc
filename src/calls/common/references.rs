//! Noting what a command buffer refers to, for the checks of pending work and of stale command buffers.

use ash::vk::{self, Handle};

use super::call::Call;
use crate::model::{AnyRef, ObjectKind, ObjectRef};
use crate::settings::Checks;
use crate::state::Referred;

impl Call<'_> {
    /// For a hook that holds the command buffer's lock.
    #[inline]
    pub fn refer(&self, referred: &mut Referred, object: AnyRef) {
        if self.checks(Checks::PENDING_WORK) {
            self.state.refer(referred, object, self.command, || self.origin());
        }
    }

    #[inline]
    pub fn refer_to(&self, command_buffer: vk::CommandBuffer, objects: impl Iterator<Item = AnyRef>) {
        if self.checks(Checks::PENDING_WORK) && self.proceeds() {
            self.record(command_buffer, |recording| {
                objects.for_each(|object| self.refer(&mut recording.referred, object));
            });
        }
    }

    #[inline]
    pub fn refer_to_views(&self, command_buffer: vk::CommandBuffer, views: &[ObjectRef]) {
        self.refer_to(command_buffer, views.iter().map(|&view| (ObjectKind::View, view)));
    }

    pub fn refer_to_images(&self, command_buffer: vk::CommandBuffer, images: impl IntoIterator<Item = vk::Image>) {
        let found = |image: vk::Image| (ObjectKind::Image, self.state.images.object_ref(image.as_raw()));
        self.refer_to(command_buffer, images.into_iter().map(found));
    }
}
