//! A device, an image and a view of it, described in one expression and judged on every driver that can reach them.
//!
//! Each method returns a changed copy, so a test states one valid case and then its neighbours.
//! `use crate::case::*` also brings the constants and the `judge` functions.

mod repair;

use std::sync::Arc;

use ash::vk;
pub use ash::vk::{
    ComponentSwizzle as Swizzle, Format, FormatFeatureFlags2 as Feature, ImageAspectFlags as Aspect,
    ImageCreateFlags as Create, ImageUsageFlags as Usage, ImageViewCreateFlags as ViewFlags, ImageViewType as Type,
};

pub use crate::constants::*;
pub use crate::judge::*;
pub use crate::support::Backend;
use crate::support::{Builder, Chain, Message, RawStruct, Rig, Script, image_info, unblocked, view_info};

pub type Query<'a> = vk::PhysicalDeviceImageFormatInfo2<'a>;

/// How the methods of a case, of any family, return a changed copy.
pub trait Edited: Clone {
    fn edited(&self, edit: impl FnOnce(&mut Self)) -> Self {
        let mut copy = self.clone();
        edit(&mut copy);
        copy
    }
}

impl<T: Clone> Edited for T {}

#[derive(Clone)]
pub struct Case {
    backends: Vec<Backend>,
    device: Builder,
    image: vk::ImageCreateInfo<'static>,
    image_chain: Chain,
    binding: Binding,
    conversion: Option<(Format, Chain)>,
    view: vk::ImageViewCreateInfo<'static>,
    view_chain: Chain,
}

#[derive(Clone, Copy)]
pub enum Binding {
    Whole,
    Unbound,
    Planes(&'static [Aspect]),
}

/// The rig's default device, image and view, on every driver.
pub fn case() -> Case {
    Case {
        // The fake goes first: should the layer miss a mistake, the test fails before a real driver meets it.
        backends: vec![Backend::Fake, Backend::Lavapipe, Backend::Lavapipe25, Backend::SwiftShader],
        device: Rig::on(Backend::Fake),
        image: image_info(),
        image_chain: Chain::new(),
        binding: Binding::Whole,
        conversion: None,
        view: view_info(vk::Image::null()),
        view_chain: Chain::new(),
    }
}

/// The same on the fake alone, where the image need not be valid.
pub fn fake() -> Case {
    case().fake_only()
}

/// The same on the fake and on Mesa 25's lavapipe, for what the older drivers lack.
pub fn recent() -> Case {
    case().recent_only()
}

/// The device.
impl Case {
    pub fn not_on(&self, backend: Backend) -> Self {
        self.edited(|case| case.backends.retain(|&other| other != backend))
    }

    pub fn only_on(&self, backend: Backend) -> Self {
        self.edited(|case| case.backends = vec![backend])
    }

    pub fn fake_only(&self) -> Self {
        self.only_on(Backend::Fake)
    }

    pub fn recent_only(&self) -> Self {
        self.not_on(Backend::Lavapipe).not_on(Backend::SwiftShader)
    }

    pub fn device(&self, edit: impl FnOnce(Builder) -> Builder) -> Self {
        self.edited(|case| case.device = edit(case.device.clone()))
    }

    /// Vulkan 1.`minor`.
    pub fn api(&self, minor: u32) -> Self {
        self.device(|device| device.api(1, minor))
    }

    pub fn extensions(&self, names: &[&str]) -> Self {
        self.device(|device| device.extensions(names))
    }

    pub fn features(&self, features: impl Into<RawStruct>) -> Self {
        self.device(|device| device.features(features))
    }

    pub fn script(&self, edit: impl FnOnce(&mut Script) -> &mut Script) -> Self {
        self.device(|device| device.script(|script| _ = edit(script)))
    }

    /// Enables the first member of a feature struct.
    pub fn enabling(&self, s_type: i32) -> Self {
        self.device(|device| device.raw_feature(s_type, 0))
    }

    /// On the fake, which supports every image but these.
    pub fn refusing(&self, refuses: impl Fn(&Query) -> bool + Send + Sync + 'static) -> Self {
        let answer = move |query: &Query| {
            if refuses(query) { Err(vk::Result::ERROR_FORMAT_NOT_SUPPORTED) } else { Ok(Script::IMAGE_LIMITS) }
        };
        self.fake_only().device(|device| device.script(|script| script.image_format = Arc::new(answer)))
    }

    /// The system's lavapipe has no headless surfaces.
    pub fn presenting(&self) -> Self {
        self.not_on(Backend::Lavapipe).device(Builder::swapchains)
    }

    pub fn with_maintenance11(&self) -> Self {
        const FEATURES: i32 = 1_000_657_000;
        self.fake_only().extensions(&["VK_KHR_maintenance11"]).enabling(FEATURES)
    }

    pub fn cube_arrays(&self) -> Self {
        self.device(|device| device.core_features(|features| features.image_cube_array(true)))
    }

    pub fn bc_formats(&self) -> Self {
        self.api(1).device(|device| device.core_features(|features| features.texture_compression_bc(true)))
    }

    /// The system's lavapipe has no Y'CbCr conversions.
    pub fn ycbcr(&self) -> Self {
        let features = vk::PhysicalDeviceSamplerYcbcrConversionFeatures::default().sampler_ycbcr_conversion(true);
        self.not_on(Backend::Lavapipe).api(1).features(features)
    }

    /// SwiftShader has no `VK_EXT_image_2d_view_of_3d`.
    pub fn views_2d_of_3d(&self) -> Self {
        let features = vk::PhysicalDeviceImage2DViewOf3DFeaturesEXT::default().image2_d_view_of3_d(true);
        self.not_on(Backend::SwiftShader).api(1).extensions(&["VK_EXT_image_2d_view_of_3d"]).features(features)
    }

    pub fn extended_flags(&self) -> Self {
        self.fake_only().api(2).extensions(&["VK_KHR_extended_flags"]).enabling(extended_flags::FEATURES)
    }
}

/// The image.
impl Case {
    pub fn image(&self, edit: impl FnOnce(vk::ImageCreateInfo<'static>) -> vk::ImageCreateInfo<'static>) -> Self {
        self.edited(|case| case.image = edit(case.image))
    }

    /// The format of both the image and the view.
    pub fn format(&self, format: Format) -> Self {
        self.image(|image| image.format(format)).view_format(format)
    }

    pub fn flags(&self, flags: Create) -> Self {
        self.image(|image| image.flags(flags))
    }

    pub fn usage(&self, usage: Usage) -> Self {
        self.image(|image| image.usage(usage))
    }

    pub fn size(&self, width: u32, height: u32) -> Self {
        self.image(|image| image.extent(vk::Extent3D { width, height, ..image.extent }))
    }

    pub fn image_mips(&self, count: u32) -> Self {
        self.image(|image| image.mip_levels(count))
    }

    pub fn image_layers(&self, count: u32) -> Self {
        self.image(|image| image.array_layers(count))
    }

    /// A 1D image, with a 1D view.
    pub fn line(&self) -> Self {
        self.image(|image| image.image_type(vk::ImageType::TYPE_1D)).size(64, 1).view_type(Type::TYPE_1D)
    }

    /// A 3D image of 32x32x`depth`, with a 3D view.
    pub fn volume(&self, depth: u32) -> Self {
        let extent = vk::Extent3D { width: 32, height: 32, depth };
        self.image(|image| image.image_type(vk::ImageType::TYPE_3D).extent(extent)).view_type(Type::TYPE_3D)
    }

    pub fn image_struct(&self, item: impl Into<RawStruct>) -> Self {
        self.edited(|case| case.image_chain.push(item))
    }

    /// Points into this case's chain.
    pub fn create_info(&self) -> vk::ImageCreateInfo<'_> {
        vk::ImageCreateInfo { p_next: self.image_chain.head(), ..self.image }
    }

    pub fn binding(&self, binding: Binding) -> Self {
        self.edited(|case| case.binding = binding)
    }
}

/// The view.
impl Case {
    pub fn view(&self, edit: impl FnOnce(&mut vk::ImageViewCreateInfo<'static>)) -> Self {
        self.edited(|case| edit(&mut case.view))
    }

    pub fn view_create_info(&self) -> vk::ImageViewCreateInfo<'_> {
        self.view
    }

    pub fn view_type(&self, view_type: Type) -> Self {
        self.view(|view| view.view_type = view_type)
    }

    pub fn view_format(&self, format: Format) -> Self {
        self.view(|view| view.format = format)
    }

    pub fn view_flags(&self, flags: ViewFlags) -> Self {
        self.view(|view| view.flags = flags)
    }

    pub fn aspect(&self, aspect: Aspect) -> Self {
        self.view(|view| view.subresource_range.aspect_mask = aspect)
    }

    pub fn mips(&self, base: u32, count: u32) -> Self {
        self.view(|view| view.subresource_range = view.subresource_range.base_mip_level(base).level_count(count))
    }

    pub fn layers(&self, base: u32, count: u32) -> Self {
        self.view(|view| view.subresource_range = view.subresource_range.base_array_layer(base).layer_count(count))
    }

    pub fn swizzle(&self, [r, g, b, a]: [Swizzle; 4]) -> Self {
        self.view(|view| view.components = vk::ComponentMapping { r, g, b, a })
    }

    /// The identity swizzle, written out.
    pub fn spelled_identity(&self) -> Self {
        self.swizzle([Swizzle::R, Swizzle::G, Swizzle::B, Swizzle::A])
    }

    pub fn swapped_red_and_blue(&self) -> Self {
        self.swizzle([Swizzle::B, Swizzle::G, Swizzle::R, Swizzle::A])
    }

    pub fn view_struct(&self, item: impl Into<RawStruct>) -> Self {
        self.edited(|case| case.view_chain.push(item))
    }

    pub fn view_usage(&self, usage: Usage) -> Self {
        self.view_struct(vk::ImageViewUsageCreateInfo::default().usage(usage))
    }

    pub fn view_usage2(&self, usage: u64) -> Self {
        self.view_struct(RawStruct::new(extended_flags::VIEW_USAGE).u64_at(0, usage))
    }

    /// Chains a conversion made for `format`.
    pub fn conversion(&self, format: Format) -> Self {
        self.edited(|case| case.conversion = Some((format, Chain::new())))
    }

    /// Chains a conversion made for the external format that `item` names.
    pub fn external_conversion(&self, item: impl Into<RawStruct>) -> Self {
        self.edited(|case| case.conversion = Some((Format::UNDEFINED, Chain::new().with(item))))
    }
}

/// The verdict.
impl Case {
    #[track_caller]
    pub fn is_valid(&self) {
        self.reports_all(&[]);
    }

    #[track_caller]
    pub fn reports(&self, short_vuid: &str) {
        self.reports_all(&[short_vuid]);
    }

    /// The rule under test comes first, then those that the same input cannot help breaking.
    #[track_caller]
    pub fn reports_all(&self, short_vuids: &[&str]) {
        for rig in self.rigs() {
            let (image, chain) = self.set_up_leniently(&rig);
            let view = vk::ImageViewCreateInfo { image, p_next: chain.head(), ..self.view };
            let findings = judge_view(&rig, &view, short_vuids);
            if rig.backend == Backend::Fake {
                crate::help::follow(self, &findings, Self::view_findings);
            }
        }
    }

    /// What creating the view reports on the fake driver.
    pub fn view_findings(&self) -> Vec<Message> {
        let rig = self.fake_rig();
        let (image, chain) = self.set_up_leniently(&rig);
        rig.capture(|| rig.try_view(&vk::ImageViewCreateInfo { image, p_next: chain.head(), ..self.view })).1
    }

    /// What creating the image reports on the fake driver.
    pub fn image_findings(&self) -> Vec<Message> {
        image_findings(&self.fake_rig(), &self.create_info())
    }
}

/// The objects.
impl Case {
    /// This case's device on each of its drivers, for tests that make their own calls.
    pub fn rigs(&self) -> impl Iterator<Item = Rig> {
        self.backends
            .iter()
            .map(|&backend| Builder { backend, loader: Rig::on(backend).loader, ..self.device.clone() }.build())
    }

    pub fn fake_rig(&self) -> Rig {
        self.fake_only().rigs().next().expect("the fake is a backend")
    }

    /// Makes this case's image and view, which the rig destroys.
    pub fn live_view(&self, rig: &Rig) -> vk::ImageView {
        let (image, chain) = self.set_up(rig);
        rig.view(&vk::ImageViewCreateInfo { image, p_next: chain.head(), ..self.view })
    }

    /// The same where only the view has to be valid. The layer does not judge the uses of an invalid one.
    pub fn valid_view_on(&self, rig: &Rig) -> vk::ImageView {
        let (image, chain) = self.set_up_leniently(rig);
        rig.view(&vk::ImageViewCreateInfo { image, p_next: chain.head(), ..self.view })
    }

    /// Makes this case's image alone, which the rig destroys.
    pub fn image_on(&self, rig: &Rig) -> vk::Image {
        self.set_up_leniently(rig).0
    }

    /// Asks the driver, without the image's chain.
    pub fn is_supported_on(&self, rig: &Rig) -> bool {
        let vk::ImageCreateInfo { format, image_type, tiling, usage, flags, .. } = self.image;
        let (instance, device) = (&rig.instance, rig.physical_device);
        // SAFETY: the physical device is the instance's.
        let limits = unsafe {
            instance.get_physical_device_image_format_properties(device, format, image_type, tiling, usage, flags)
        };
        limits.is_ok()
    }

    /// Only the fake can take a set-up that is itself invalid.
    fn set_up_leniently(&self, rig: &Rig) -> (vk::Image, Chain) {
        if rig.backend == Backend::Fake { unblocked(|| self.set_up(rig)) } else { self.set_up(rig) }
    }

    fn set_up(&self, rig: &Rig) -> (vk::Image, Chain) {
        if rig.backend != Backend::Fake {
            assert!(self.is_supported_on(rig), "{} does not support {:?}", rig.backend, self.image);
        }
        let image = rig.unbound_image(&self.create_info());
        match self.binding {
            Binding::Whole => rig.bind(image),
            Binding::Unbound => {}
            Binding::Planes(planes) => _ = rig.bind_planes(image, planes),
        }
        let mut chain = self.view_chain.clone();
        if let Some((format, extra)) = &self.conversion {
            let info = vk::SamplerYcbcrConversionCreateInfo { p_next: extra.head(), ..Rig::conversion_info(*format) };
            chain.push(vk::SamplerYcbcrConversionInfo::default().conversion(rig.conversion(&info)));
        }
        (image, chain)
    }
}
