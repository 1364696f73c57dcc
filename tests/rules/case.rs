//! A device, an image and a view of it, described in one expression and judged on every driver that can reach them.
//!
//! Each method returns a changed copy, so a test states one valid case and then its neighbours.

mod repair;

use ash::vk;
pub use ash::vk::{
    ComponentSwizzle as Swizzle, Format, FormatFeatureFlags2 as Feature, ImageAspectFlags as Aspect,
    ImageCreateFlags as Create, ImageUsageFlags as Usage, ImageViewCreateFlags as ViewFlags, ImageViewType as Type,
};

pub use crate::support::Backend;
use crate::support::{Builder, Chain, Message, RawStruct, Rig, Script, image_info, unblocked, view_info};

/// `VK_REMAINING_MIP_LEVELS`, `VK_REMAINING_ARRAY_LAYERS` and `VK_REMAINING_3D_SLICES_EXT`.
pub const REMAINING: u32 = u32::MAX;

/// The `sType`s of `VK_KHR_extended_flags`, which is newer than ash.
pub mod extended_flags {
    pub const IMAGE_FLAGS: i32 = 1_000_668_001;
    pub const IMAGE_USAGE: i32 = 1_000_668_002;
    pub const VIEW_USAGE: i32 = 1_000_668_003;
    pub const FEATURES: i32 = 1_000_668_004;
    pub const STENCIL_USAGE: i32 = 1_000_668_005;
}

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

/// The rig's default device, image and view, on all three drivers.
pub fn case() -> Case {
    Case {
        // The fake goes first: should the layer miss a mistake, the test fails before a real driver meets it.
        backends: vec![Backend::Fake, Backend::Lavapipe, Backend::SwiftShader],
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

/// Spells a VUID out. One that names no struct or command belongs to `VkImageViewCreateInfo`.
pub fn vuid(short: &str) -> String {
    let owner = if ["Vk", "vk", "RuntimeSpirv"].iter().any(|owner| short.starts_with(owner)) {
        ""
    } else {
        "VkImageViewCreateInfo-"
    };
    format!("VUID-{owner}{short}")
}

/// The device.
impl Case {
    fn with(&self, edit: impl FnOnce(&mut Self)) -> Self {
        let mut copy = self.clone();
        edit(&mut copy);
        copy
    }

    pub fn not_on(&self, backend: Backend) -> Self {
        self.with(|case| case.backends.retain(|&other| other != backend))
    }

    pub fn fake_only(&self) -> Self {
        self.with(|case| case.backends = vec![Backend::Fake])
    }

    pub fn device(&self, edit: impl FnOnce(Builder) -> Builder) -> Self {
        self.with(|case| case.device = edit(case.device.clone()))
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

    pub fn cube_arrays(&self) -> Self {
        self.device(|device| device.core_features(|features| features.image_cube_array(true)))
    }

    pub fn bc_formats(&self) -> Self {
        self.api(1).device(|device| device.core_features(|features| features.texture_compression_bc(true)))
    }

    /// Lavapipe has no Y'CbCr conversions.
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
        let case = self.fake_only().api(2).extensions(&["VK_KHR_extended_flags"]);
        case.device(|device| device.raw_feature(extended_flags::FEATURES, 0))
    }
}

/// The image.
impl Case {
    pub fn image(&self, edit: impl FnOnce(vk::ImageCreateInfo<'static>) -> vk::ImageCreateInfo<'static>) -> Self {
        self.with(|case| case.image = edit(case.image))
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
        self.with(|case| case.image_chain.push(item))
    }

    /// Points into this case's chain.
    pub fn create_info(&self) -> vk::ImageCreateInfo<'_> {
        vk::ImageCreateInfo { p_next: self.image_chain.head(), ..self.image }
    }

    pub fn binding(&self, binding: Binding) -> Self {
        self.with(|case| case.binding = binding)
    }
}

/// The view.
impl Case {
    pub fn view(&self, edit: impl FnOnce(&mut vk::ImageViewCreateInfo<'static>)) -> Self {
        self.with(|case| edit(&mut case.view))
    }

    pub fn view_create_info(&self) -> vk::ImageViewCreateInfo<'_> {
        self.view
    }

    /// This case's view on any device. It has to be valid, since the layer does not judge the uses of another.
    pub fn valid_view_on(&self, rig: &Rig) -> vk::ImageView {
        let (image, chain) =
            if rig.backend == Backend::Fake { unblocked(|| self.set_up(rig)) } else { self.set_up(rig) };
        rig.view(&vk::ImageViewCreateInfo { image, p_next: chain.head(), ..self.view })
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
        self.with(|case| case.view_chain.push(item))
    }

    pub fn view_usage(&self, usage: Usage) -> Self {
        self.view_struct(vk::ImageViewUsageCreateInfo::default().usage(usage))
    }

    pub fn view_usage2(&self, usage: u64) -> Self {
        self.view_struct(RawStruct::new(extended_flags::VIEW_USAGE).u64_at(0, usage))
    }

    /// Chains a conversion made for `format`.
    pub fn conversion(&self, format: Format) -> Self {
        self.with(|case| case.conversion = Some((format, Chain::new())))
    }

    /// Chains a conversion made for the external format that `item` names.
    pub fn external_conversion(&self, item: impl Into<RawStruct>) -> Self {
        self.with(|case| case.conversion = Some((Format::UNDEFINED, Chain::new().with(item))))
    }
}

/// The verdict.
impl Case {
    #[track_caller]
    pub fn is_valid(&self) {
        self.draws_all(&[]);
    }

    #[track_caller]
    pub fn draws(&self, short_vuid: &str) {
        self.draws_all(&[short_vuid]);
    }

    /// The rule under test comes first, then those that the same input cannot help breaking.
    #[track_caller]
    pub fn draws_all(&self, short_vuids: &[&str]) {
        for rig in self.rigs() {
            // Only the fake can take a set-up that is itself invalid.
            let set_up = || self.set_up(&rig);
            let (image, chain) = if rig.backend == Backend::Fake { unblocked(set_up) } else { set_up() };
            let view = vk::ImageViewCreateInfo { image, p_next: chain.head(), ..self.view };
            let findings = judge_view(&rig, &view, short_vuids);
            if rig.backend == Backend::Fake {
                crate::help::follow(self, &findings, Self::view_findings);
            }
        }
    }

    /// This case's device on each of its drivers, for tests that make their own calls.
    pub fn rigs(&self) -> impl Iterator<Item = Rig> {
        self.backends
            .iter()
            .map(|&backend| Builder { backend, loader: Rig::on(backend).loader, ..self.device.clone() }.build())
    }

    /// Makes this case's image and view, which the rig destroys.
    pub fn live_view(&self, rig: &Rig) -> vk::ImageView {
        let (image, chain) = self.set_up(rig);
        rig.view(&vk::ImageViewCreateInfo { image, p_next: chain.head(), ..self.view })
    }

    fn set_up(&self, rig: &Rig) -> (vk::Image, Chain) {
        self.assert_image_is_supported(rig);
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

    fn assert_image_is_supported(&self, rig: &Rig) {
        let vk::ImageCreateInfo { format, image_type, tiling, usage, flags, .. } = self.image;
        if rig.backend != Backend::Fake {
            let (instance, device) = (&rig.instance, rig.physical_device);
            // SAFETY: the physical device is the instance's.
            let limits = unsafe {
                instance.get_physical_device_image_format_properties(device, format, image_type, tiling, usage, flags)
            };
            assert!(limits.is_ok(), "{} does not support {:?}", rig.backend, self.image);
        }
    }
}

/// Creates and destroys a view, which must draw exactly these rules, and reach the driver only if there are none.
#[track_caller]
pub fn judge_view(rig: &Rig, view: &vk::ImageViewCreateInfo, short_vuids: &[&str]) -> Vec<Message> {
    let (result, messages) = judge(rig, "vkCreateImageView", short_vuids, || rig.try_view(view));
    assert_eq!(result, if short_vuids.is_empty() { Ok(()) } else { Err(vk::Result::ERROR_VALIDATION_FAILED_EXT) });
    messages
}

/// The same for an `action` that calls `command` once.
#[track_caller]
pub fn judge<R>(rig: &Rig, command: &str, short_vuids: &[&str], action: impl FnOnce() -> R) -> (R, Vec<Message>) {
    let vuids: Vec<_> = short_vuids.iter().map(|short| vuid(short)).collect();
    let forwarded = || (rig.backend == Backend::Fake).then(|| rig.fake().count(command));
    let before = forwarded();
    let (result, messages) = rig.expect(&vuids.iter().map(String::as_str).collect::<Vec<_>>(), action);
    assert_eq!(forwarded(), before.map(|count| count + usize::from(vuids.is_empty())), "calls of {command}");
    for Message { vuid, id_number, severity, text, .. } in &messages {
        assert_eq!(*id_number, xxhash_rust::xxh32::xxh32(vuid.as_bytes(), 8) as i32);
        assert_eq!(*severity, vk::DebugUtilsMessageSeverityFlagsEXT::ERROR);
        assert!(text.contains(command) && text.contains("help: ") && text.contains(&format!("#{vuid}")), "{text}");
    }
    (result, messages)
}
