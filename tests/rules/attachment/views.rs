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

    /// Follows the help of all that `run` reports on the fake driver.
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
            *call.device() =
                call.device().device(|d| d.script(|script| script.memory_heaps[0].flags &= !TILE_MEMORY_HEAP));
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
    /// This view with the `other` usage for its own: inherited, narrowed from the image's, and stated by both.
    pub fn with_usage_lost_to(&self, other: Usage) -> [Self; 3] {
        let both = self.usage(self.create_info().usage | other);
        [self.usage(other), both.view_usage(other), self.usage(other).view_usage(other)]
    }

    /// This view of an image whose stencil has just the `other` usage: inherited, and stated by the view too.
    pub fn with_stencil_usage_lost_to(&self, other: Usage) -> [Self; 2] {
        let view = self.fake_only().image_struct(vk::ImageStencilUsageCreateInfo::default().stencil_usage(other));
        [view.clone(), view.view_usage(other)]
    }

    pub fn four_samples(&self) -> Self {
        self.image(|image| image.samples(FOUR))
    }

    pub fn array_of(&self, layers: u32) -> Self {
        self.image_layers(layers).view_type(Type::TYPE_2D_ARRAY).layers(0, REMAINING)
    }

    /// Two layers: of an image that has a third, of one that has none, and of a 3D image's two slices.
    pub fn with_two_layers(&self) -> [Self; 3] {
        let vk::Extent3D { width, height, .. } = self.create_info().extent;
        let slices = self.volume(2).size(width, height).flags(Create::TYPE_2D_ARRAY_COMPATIBLE);
        [self.array_of(3).layers(0, 2), self.array_of(2), slices.view_type(Type::TYPE_2D_ARRAY).layers(0, 2)]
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
