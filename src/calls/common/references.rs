//! Noting which views and images a command buffer refers to, for the checks of pending work.

use ash::vk::{self, Handle};

use super::call::Call;
use crate::model::ObjectRef;
use crate::settings::Checks;

impl Call<'_> {
    #[inline]
    pub fn refer_to_views(&self, command_buffer: vk::CommandBuffer, views: &[ObjectRef]) {
        if self.checks(Checks::PENDING_WORK) && self.proceeds() {
            self.record(command_buffer, |recording| views.iter().for_each(|&view| recording.referred.add_view(view)));
        }
    }

    pub fn refer_to_images(&self, command_buffer: vk::CommandBuffer, images: impl IntoIterator<Item = vk::Image>) {
        let mut images = images.into_iter().map(|image| self.state.images.object_ref(image.as_raw())).peekable();
        if self.checks(Checks::PENDING_WORK) && images.peek().is_some() && self.proceeds() {
            self.record(command_buffer, |recording| images.for_each(|image| recording.referred.add_image(image)));
        }
    }
}
