//! The rules of `vkCreateImage`.

mod call;
mod controls;
mod diagnosis;
mod external;
mod flags;
mod format;
mod members;
mod modifier;
mod queries;
mod repeats;
mod shape;
mod sparse;
mod swapchain;
mod usage;
mod video;

use std::sync::Arc;

use ash::vk;
use ash::vk::{ExternalMemoryHandleTypeFlags as HandleType, ImageLayout as Layout, ImageTiling as Tiling};

use crate::case::*;
use crate::help::follow;
use crate::support::{RawStruct, Rig, Script};

const UNSUPPORTED: &str = "imageCreateMaxMipLevels-02251";
const RGBA: Format = Format::R8G8B8A8_UNORM;
const DEPTH_STENCIL: Format = Format::D32_SFLOAT_S8_UINT;
const NO_SUCH_TILING: Tiling = Tiling::from_raw(2);

/// The verdict on a case's image alone.
impl Case {
    #[track_caller]
    pub fn creates(&self) {
        self.breaks_all(&[]);
    }

    #[track_caller]
    pub fn breaks(&self, short_vuid: &str) {
        self.breaks_all(&[short_vuid]);
    }

    /// The rule under test comes first, then those that the same input cannot help breaking.
    #[track_caller]
    pub fn breaks_all(&self, short_vuids: &[&str]) {
        for rig in self.rigs() {
            let findings = judge_creation(&rig, &self.create_info(), short_vuids);
            if rig.backend == Backend::Fake {
                follow(self, &findings, Self::image_findings);
            }
        }
    }
}

/// What only these tests vary.
trait Creation {
    fn sample_count(&self, count: u32) -> Case;
    fn tiled(&self, tiling: Tiling) -> Case;
    fn linear(&self) -> Case;
    fn starting_in(&self, layout: Layout) -> Case;
    fn deep(&self, depth: u32) -> Case;
    fn cube(&self, more: Create) -> Case;
    fn shared(&self, families: &'static [u32]) -> Case;
    fn listing(&self, formats: &'static [Format]) -> Case;
    fn stencil(&self, usage: Usage) -> Case;
    fn handles(&self, types: HandleType) -> Case;
    /// Enables an extension on the fake, under Vulkan 1.3.
    fn offering(&self, extension: &str) -> Case;
    /// The same on Mesa 25's lavapipe too.
    fn recently_offering(&self, extension: &str) -> Case;
    fn two_families(&self) -> Case;
    fn limited(&self, limits: vk::ImageFormatProperties) -> Case;
}

impl Creation for Case {
    fn sample_count(&self, count: u32) -> Case {
        self.image(|image| image.samples(vk::SampleCountFlags::from_raw(count)))
    }

    fn tiled(&self, tiling: Tiling) -> Case {
        self.image(|image| image.tiling(tiling))
    }

    fn linear(&self) -> Case {
        self.tiled(Tiling::LINEAR)
    }

    fn starting_in(&self, layout: Layout) -> Case {
        self.image(|image| image.initial_layout(layout))
    }

    fn deep(&self, depth: u32) -> Case {
        self.image(|image| image.extent(vk::Extent3D { depth, ..image.extent }))
    }

    fn cube(&self, more: Create) -> Case {
        self.flags(Create::CUBE_COMPATIBLE | more).image_layers(6)
    }

    fn shared(&self, families: &'static [u32]) -> Case {
        self.image(|image| image.sharing_mode(vk::SharingMode::CONCURRENT).queue_family_indices(families))
    }

    fn listing(&self, formats: &'static [Format]) -> Case {
        self.image_struct(vk::ImageFormatListCreateInfo::default().view_formats(formats))
    }

    fn stencil(&self, usage: Usage) -> Case {
        self.image_struct(vk::ImageStencilUsageCreateInfo::default().stencil_usage(usage))
    }

    fn handles(&self, types: HandleType) -> Case {
        self.image_struct(vk::ExternalMemoryImageCreateInfo::default().handle_types(types))
    }

    fn offering(&self, extension: &str) -> Case {
        self.fake_only().api(3).extensions(&[extension])
    }

    fn recently_offering(&self, extension: &str) -> Case {
        self.recent_only().api(3).extensions(&[extension])
    }

    fn two_families(&self) -> Case {
        self.fake_only().device(|device| device.script(|script| script.queue_families.push(vk::QueueFlags::TRANSFER)))
    }

    fn limited(&self, limits: vk::ImageFormatProperties) -> Case {
        self.fake_only().device(|device| device.script(|script| script.image_format = Arc::new(move |_| Ok(limits))))
    }
}

/// The `sType` of one of ash's structs.
fn s_type<T: vk::TaggedStructure>() -> i32 {
    T::STRUCTURE_TYPE.as_raw()
}

fn chained<'a, T: vk::TaggedStructure>(query: &'a Query) -> Option<&'a T> {
    // SAFETY: the query is that of a call in progress.
    unsafe { crate::support::fake::find(query.p_next) }
}

fn maintenance11() -> Case {
    fake().api(3).with_maintenance11()
}
