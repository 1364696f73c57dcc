//! One call of `vkCreateImage`.

use ash::vk;

use super::mutations;
use crate::comparison::ImageCall;
use crate::images::ImageCase;
use crate::profiles::Profile;
use crate::random::Rng;
use crate::support::Rig;

#[derive(Debug)]
pub struct Case {
    pub profile: &'static Profile,
    pub image: ImageCase,
    pub s_type: vk::StructureType,
    pub sharing: vk::SharingMode,
    pub queue_families: &'static [u32],
    pub layout: vk::ImageLayout,
    pub external: Option<vk::ExternalMemoryHandleTypeFlags>,
    /// Whether the chain holds a struct that belongs to another call.
    pub misplaced: bool,
}

impl ImageCall for Case {
    fn valid(profile: &'static Profile, image: ImageCase, _: &mut Rng) -> Self {
        Self {
            profile,
            image,
            s_type: vk::StructureType::IMAGE_CREATE_INFO,
            sharing: vk::SharingMode::EXCLUSIVE,
            queue_families: &[],
            layout: vk::ImageLayout::UNDEFINED,
            external: None,
            misplaced: false,
        }
    }

    fn mutate(&mut self, random: &mut Rng) {
        mutations::mutate(self, random);
    }

    fn submit(&self, rig: &Rig) {
        self.image.with_info(|info| {
            let mut external = vk::ExternalMemoryImageCreateInfo::default();
            let mut misplaced = vk::MemoryBarrier::default();
            let mut info = info.sharing_mode(self.sharing).initial_layout(self.layout);
            info.s_type = self.s_type;
            if !self.queue_families.is_empty() {
                info = info.queue_family_indices(self.queue_families);
            }
            if let Some(types) = self.external {
                external.handle_types = types;
                info = info.push_next(&mut external);
            }
            if self.misplaced {
                misplaced.p_next = info.p_next;
                info.p_next = (&raw const misplaced).cast();
            }
            if let Ok(image) = rig.create_image(&info) {
                rig.destroy_image(image);
            }
        });
    }
}
