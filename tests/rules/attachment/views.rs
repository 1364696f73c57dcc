//! The views that the attachment tests pass: live ones of every kind, and handles that are no use.

use std::rc::Rc;

use ash::vk::{self, Handle};

use crate::case::*;
use crate::help::{Edit, Repairable, follow};
use crate::support::{Message, Rig, view_info};

pub const COLOR: Usage = Usage::COLOR_ATTACHMENT;
pub const DEPTH_STENCIL: Usage = Usage::DEPTH_STENCIL_ATTACHMENT;
pub const DENSITY: Usage = Usage::FRAGMENT_DENSITY_MAP_EXT;
pub const RATE: Usage = Usage::FRAGMENT_SHADING_RATE_ATTACHMENT_KHR;
pub const FOUR: vk::SampleCountFlags = vk::SampleCountFlags::TYPE_4;
pub const TO_SINGLE_SAMPLED: Create = Create::MULTISAMPLED_RENDER_TO_SINGLE_SAMPLED_EXT;
const TILE_MEMORY: vk::MemoryHeapFlags = vk::MemoryHeapFlags::from_raw(0x8);
/// What the platform wants a colour attachment to be, to resolve it into an external format.
pub const PLATFORM_FORMAT: Format = Format::R8G8B8A8_UNORM;

/// The clones of a live view stand for one handle.
#[derive(Clone, Default)]
pub enum View {
    #[default]
    Null,
    Live(Rc<Case>),
    Junk,
    Destroyed,
    WithoutImage,
    WithoutMemory,
    Foreign,
}

pub const DEAD: [View; 4] = [View::Junk, View::Destroyed, View::WithoutImage, View::WithoutMemory];

impl From<Case> for View {
    fn from(case: Case) -> Self {
        Self::Live(Rc::new(case))
    }
}

/// The live views of one call, with their handles.
pub type Made = Vec<(Rc<Case>, vk::ImageView)>;

/// A call that takes several views, to which a help can be applied.
pub trait Attachments: Clone {
    fn device(&mut self) -> &mut Case;
    fn views(&mut self) -> Vec<&mut View>;
    /// `None` for an edit that is about a view.
    fn apply_to_call(&mut self, edit: &Edit, finding: &Message) -> Option<()>;

    /// Follows the help of all that `run` draws on the fake driver.
    #[track_caller]
    fn follow_help(&self, run: impl Fn(&Self) -> (Vec<Message>, Made)) {
        let (findings, made) = run(self);
        follow(&(self.clone(), made), &findings, |(repaired, _)| run(repaired).0);
    }
}

impl<T: Attachments> Repairable for (T, Made) {
    fn apply(&mut self, edit: &Edit, finding: &Message) -> Option<()> {
        let (call, made) = self;
        if let Edit::Enable(_) = edit {
            return call.device().apply(edit, finding);
        }
        if matches!(edit, Edit::Remove { what, .. } if what == "VK_MEMORY_HEAP_TILE_MEMORY_BIT_QCOM") {
            // The rig allocates from the first heap, so another heap has to take its place.
            *call.device() = call.device().device(|d| d.script(|script| script.memory_heaps[0].flags &= !TILE_MEMORY));
            return Some(());
        }
        call.apply_to_call(edit, finding).or_else(|| {
            let named = finding.objects.iter().find(|object| object.kind == vk::ObjectType::IMAGE_VIEW)?;
            let (blamed, _) = made.iter_mut().find(|made| made.1.as_raw() == named.handle)?;
            let mut repaired = Case::clone(blamed);
            repaired.apply(edit, finding)?;
            let faulty = std::mem::replace(blamed, Rc::new(repaired));
            for view in call.views() {
                if matches!(view, View::Live(case) if Rc::ptr_eq(case, &faulty)) {
                    *view = View::Live(blamed.clone());
                }
            }
            Some(())
        })
    }
}

/// Makes the handles for one call.
pub struct Views<'a> {
    rig: &'a Rig,
    pub made: Made,
    sibling: Option<Rig>,
}

impl<'a> Views<'a> {
    pub fn on(rig: &'a Rig) -> Self {
        Self { rig, made: Vec::new(), sibling: None }
    }

    pub fn handle(&mut self, view: &View) -> vk::ImageView {
        let rig = self.rig;
        match view {
            View::Null => vk::ImageView::null(),
            View::Junk => vk::ImageView::from_raw(0xdead_beef),
            View::Live(case) => {
                self.made.iter().find(|made| Rc::ptr_eq(&made.0, case)).map(|made| made.1).unwrap_or_else(|| {
                    let handle = case.valid_view_on(rig);
                    self.made.push((case.clone(), handle));
                    handle
                })
            }
            View::Foreign => color().valid_view_on(self.sibling.get_or_insert_with(|| rig.sibling())),
            View::Destroyed => {
                let handle = rig.create_view(&view_info(rig.bound_image(&color().create_info()))).unwrap();
                rig.destroy_view(handle);
                handle
            }
            View::WithoutImage => {
                let image = rig.create_image(&color().create_info()).unwrap();
                rig.bind(image);
                let handle = rig.view(&view_info(image));
                rig.destroy_image(image);
                handle
            }
            View::WithoutMemory => {
                let image = rig.unbound_image(&color().create_info());
                let memory = rig.bind_new_memory(image);
                let handle = rig.view(&view_info(image));
                rig.free(memory);
                handle
            }
        }
    }
}

/// A pointer that crashes whoever reads it.
pub fn junk<T>() -> *const T {
    std::ptr::dangling()
}

pub fn color() -> Case {
    case().usage(COLOR)
}

pub fn depth_stencil() -> Case {
    case().format(Format::D32_SFLOAT_S8_UINT).aspect(Aspect::DEPTH | Aspect::STENCIL).usage(DEPTH_STENCIL)
}

/// Covers 64x64 at the largest texel of [`Case::with_maps`], as does [`shading_rate`] at 16x16.
pub fn density_map() -> Case {
    case().format(Format::R8G8_UNORM).usage(DENSITY).size(4, 4)
}

pub fn shading_rate() -> Case {
    case().format(Format::R8_UINT).usage(RATE).size(4, 4)
}

pub fn external(format: u64) -> Case {
    let external = vk::ExternalFormatANDROID::default().external_format(format);
    color().format(Format::UNDEFINED).image_struct(external).external_conversion(external)
}

pub fn to_single_sampled(samples: vk::SampleCountFlags) -> vk::MultisampledRenderToSingleSampledInfoEXT<'static> {
    vk::MultisampledRenderToSingleSampledInfoEXT::default()
        .multisampled_render_to_single_sampled_enable(true)
        .rasterization_samples(samples)
}

/// Asks about a hardware buffer, as an application does before it uses an external format.
pub fn ask_about_buffer(rig: &Rig) {
    let mut format = vk::AndroidHardwareBufferFormatPropertiesANDROID::default();
    let mut resolve = vk::AndroidHardwareBufferFormatResolvePropertiesANDROID::default();
    let mut all = vk::AndroidHardwareBufferPropertiesANDROID::default().push_next(&mut format).push_next(&mut resolve);
    // SAFETY: the type is the command's, the output is made of locals, and the fake does not read the buffer.
    let result = unsafe {
        let ask: vk::PFN_vkGetAndroidHardwareBufferPropertiesANDROID =
            rig.command("vkGetAndroidHardwareBufferPropertiesANDROID");
        ask(rig.device.handle(), junk(), &mut all)
    };
    assert_eq!(result, vk::Result::SUCCESS);
}

/// Kinds of view.
impl Case {
    pub fn four_samples(&self) -> Self {
        self.image(|image| image.samples(FOUR))
    }

    pub fn array_of(&self, layers: u32) -> Self {
        self.image_layers(layers).view_type(Type::TYPE_2D_ARRAY).layers(0, REMAINING)
    }

    pub fn two_mips(&self) -> Self {
        self.image_mips(2).mips(0, REMAINING)
    }

    /// The second mip of an image of this size.
    pub fn half_of(&self, width: u32, height: u32) -> Self {
        self.size(width, height).image_mips(2).mips(1, REMAINING)
    }

    /// A 3D view, 64x64 like the others.
    pub fn solid(&self) -> Self {
        self.volume(4).size(64, 64)
    }

    /// The slices of [`Case::solid`] from `first` on, as layers.
    pub fn slices_from(&self, first: u32) -> Self {
        self.solid().flags(Create::TYPE_2D_ARRAY_COMPATIBLE).view_type(Type::TYPE_2D_ARRAY).layers(first, REMAINING)
    }
}

/// Kinds of device.
impl Case {
    pub fn with_multiview(&self) -> Self {
        self.features(vk::PhysicalDeviceMultiviewFeatures::default().multiview(true))
    }

    /// Density texels are 16x16 at most. Shading rate texels run from 4x4 to 32x32, with sides within a factor of 4.
    pub fn with_maps(&self, non_subsampled_images: bool) -> Self {
        let square = |side| vk::Extent2D { width: side, height: side };
        let density = vk::PhysicalDeviceFragmentDensityMapFeaturesEXT::default()
            .fragment_density_map(true)
            .fragment_density_map_non_subsampled_images(non_subsampled_images);
        let density_limits = vk::PhysicalDeviceFragmentDensityMapPropertiesEXT::default()
            .min_fragment_density_texel_size(square(1))
            .max_fragment_density_texel_size(square(16));
        let rate = vk::PhysicalDeviceFragmentShadingRateFeaturesKHR::default().attachment_fragment_shading_rate(true);
        let rate_limits = vk::PhysicalDeviceFragmentShadingRatePropertiesKHR::default()
            .min_fragment_shading_rate_attachment_texel_size(square(4))
            .max_fragment_shading_rate_attachment_texel_size(square(32))
            .max_fragment_shading_rate_attachment_texel_size_aspect_ratio(4)
            .layered_shading_rate_attachments(true);
        let device = self.fake_only().extensions(&["VK_EXT_fragment_density_map", "VK_KHR_fragment_shading_rate"]);
        device.features(density).features(rate).script(|script| script.answer(density_limits).answer(rate_limits))
    }

    pub fn with_layered_density(&self) -> Self {
        const FEATURES: i32 = 1_000_611_000;
        self.extensions(&["VK_VALVE_fragment_density_map_layered"]).device(|device| device.raw_feature(FEATURES, 0))
    }

    pub fn with_maintenance7(&self, robust_shading_rate: bool) -> Self {
        const FEATURES: i32 = 1_000_562_000;
        let properties = crate::support::RawStruct::new(FEATURES + 1).u32_at(0, robust_shading_rate.into());
        let device = self.extensions(&["VK_KHR_maintenance7"]).device(|device| device.raw_feature(FEATURES, 0));
        device.script(|script| script.answer(properties))
    }

    pub fn with_single_sampled_rendering(&self) -> Self {
        let features = vk::PhysicalDeviceMultisampledRenderToSingleSampledFeaturesEXT::default()
            .multisampled_render_to_single_sampled(true);
        self.fake_only().extensions(&["VK_EXT_multisampled_render_to_single_sampled"]).features(features)
    }

    /// All memory is tile memory.
    pub fn with_tile_memory(&self) -> Self {
        const FEATURES: i32 = 1_000_547_000;
        let device = self.fake_only().extensions(&["VK_QCOM_tile_memory_heap"]);
        device.device(|device| device.raw_feature(FEATURES, 0)).script(|script| {
            script.memory_heaps[0].flags |= TILE_MEMORY;
            script
        })
    }

    /// The device's hardware buffers have external format 7.
    pub fn with_external_resolve(&self, null_color_attachment: bool) -> Self {
        let features = vk::PhysicalDeviceExternalFormatResolveFeaturesANDROID::default().external_format_resolve(true);
        let properties = vk::PhysicalDeviceExternalFormatResolvePropertiesANDROID::default()
            .null_color_attachment_with_external_format_resolve(null_color_attachment);
        let format = vk::AndroidHardwareBufferFormatPropertiesANDROID::default()
            .external_format(7)
            .format_features(!vk::FormatFeatureFlags::empty());
        let resolve =
            vk::AndroidHardwareBufferFormatResolvePropertiesANDROID::default().color_attachment_format(PLATFORM_FORMAT);
        self.fake_only()
            .features(vk::PhysicalDeviceSamplerYcbcrConversionFeatures::default().sampler_ycbcr_conversion(true))
            .extensions(&["VK_ANDROID_external_memory_android_hardware_buffer", "VK_ANDROID_external_format_resolve"])
            .features(features)
            .script(|script| script.answer(properties).answer(format).answer(resolve))
    }
}

/// Spells out ids that leave out `owner`, which is most of a file's.
pub fn owned_by(owner: &str, ids: &[&str]) -> Vec<String> {
    ids.iter().map(|id| if id.starts_with("Vk") { (*id).to_owned() } else { format!("{owner}-{id}") }).collect()
}

/// [`judge`] for ids from [`owned_by`], and a command or its alias.
#[track_caller]
pub fn judge_ids<R>(rig: &Rig, command: &str, ids: &[String], action: impl FnOnce() -> R) -> R {
    judge(rig, command.trim_end_matches("KHR"), &ids.iter().map(String::as_str).collect::<Vec<_>>(), action).0
}
