//! Valid images of many kinds, for other cases to build on.

use ash::vk::{self, ImageCreateFlags as Flags, ImageType, ImageUsageFlags as Usage};

use crate::formats::{self, Kind};
use crate::pair::{Both, Pair, take_errors};
use crate::profiles::Profile;
use crate::random::{Choose, Rng};
use crate::support::Rig;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Binding {
    Bound,
    Unbound,
    MemoryFreed,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ImageCase {
    pub flags: Flags,
    pub image_type: ImageType,
    pub format: vk::Format,
    pub extent: vk::Extent3D,
    pub mips: u32,
    pub layers: u32,
    pub samples: vk::SampleCountFlags,
    pub tiling: vk::ImageTiling,
    pub usage: Usage,
    pub stencil_usage: Option<Usage>,
    pub format_list: Option<Vec<vk::Format>>,
    pub binding: Binding,
}

pub struct Image {
    pub handle: vk::Image,
    memory: Vec<vk::DeviceMemory>,
}

impl Image {
    pub fn destroy(&self, rig: &Rig) {
        rig.destroy_image(self.handle);
        self.memory.iter().for_each(|&memory| rig.free(memory));
    }
}

/// Picks images until the driver supports one and the Khronos layer accepts it, and makes that on both devices.
pub fn valid_image(pair: &Pair, profile: &Profile, random: &mut Rng) -> (ImageCase, Both<Image>) {
    for _ in 0..1000 {
        let case = ImageCase::random(profile, random);
        if case.is_supported(&pair.khronos)
            && let Some(khronos) = case.create(&pair.khronos)
        {
            let ours = case.create(&pair.ours);
            pair.assert_silent(&case);
            return (case, Both { ours: ours.unwrap(), khronos });
        }
        take_errors(&pair.khronos);
    }
    panic!("no image is valid under {profile:?}");
}

fn random_usage(kind: Kind, random: &mut Rng) -> Usage {
    let attachment = match kind {
        Kind::DepthStencil(_) => Usage::DEPTH_STENCIL_ATTACHMENT,
        _ => Usage::COLOR_ATTACHMENT,
    };
    let usage = random.flags(&[
        (Usage::SAMPLED, 80),
        (attachment, 40),
        (Usage::STORAGE, 20),
        (Usage::INPUT_ATTACHMENT, 15),
        (Usage::TRANSFER_DST, 30),
    ]);
    match usage {
        _ if random.percent(3) => attachment | Usage::TRANSIENT_ATTACHMENT,
        usage if usage.is_empty() => Usage::TRANSFER_SRC,
        usage => usage,
    }
}

impl ImageCase {
    /// Likely to be valid, but not certain.
    pub fn random(profile: &Profile, random: &mut Rng) -> Self {
        let format = formats::any(random);
        let kind = self::kind(format);
        let mut case = Self {
            flags: random.flags(&[(Flags::MUTABLE_FORMAT, 55), (Flags::EXTENDED_USAGE, 12)]),
            image_type: ImageType::TYPE_2D,
            format,
            extent: vk::Extent3D { width: 16, height: 16, depth: 1 },
            mips: 1,
            layers: 1,
            samples: vk::SampleCountFlags::TYPE_1,
            tiling: if random.percent(8) { vk::ImageTiling::LINEAR } else { vk::ImageTiling::OPTIMAL },
            usage: random_usage(kind, random),
            stencil_usage: None,
            format_list: None,
            binding: if random.percent(3) {
                random.pick(&[Binding::Unbound, Binding::MemoryFreed])
            } else {
                Binding::Bound
            },
        };
        if case.tiling == vk::ImageTiling::OPTIMAL && !formats::is_ycbcr(format) {
            case.choose_shape(random);
        }
        match kind {
            Kind::Compressed(_) if random.percent(45) => {
                case.flags |= Flags::MUTABLE_FORMAT | Flags::BLOCK_TEXEL_VIEW_COMPATIBLE;
            }
            Kind::DepthStencil(_) if profile.has_stencil_usage() && random.percent(45) => {
                case.stencil_usage = Some(random_usage(kind, random))
            }
            Kind::Planar(_) if random.percent(35) => case.flags |= Flags::DISJOINT,
            _ => {}
        }
        if profile.has_format_list() && random.percent(20) {
            case.format_list = Some((0..random.u32(..4)).map(|_| case.compatible_format(random)).collect());
        }
        case
    }

    fn choose_shape(&mut self, random: &mut Rng) {
        const SIZES: &[u32] = &[1, 4, 7, 16, 33];
        let (width, height) = (random.pick(SIZES), random.pick(SIZES));
        self.extent = vk::Extent3D { width, height, depth: 1 };
        self.layers = random.pick(&[1, 1, 2, 6, 7]);
        match random.u32(..10) {
            0 => (self.image_type, self.extent.height) = (ImageType::TYPE_1D, 1),
            1..=3 => {
                (self.image_type, self.layers) = (ImageType::TYPE_3D, 1);
                self.extent.depth = random.pick(&[1, 2, 6, 13]);
                self.flags |=
                    random.flags(&[(Flags::TYPE_2D_ARRAY_COMPATIBLE, 50), (Flags::TYPE_2D_VIEW_COMPATIBLE_EXT, 30)]);
            }
            4 | 5 => {
                self.flags |= Flags::CUBE_COMPATIBLE;
                (self.extent.height, self.layers) = (width, random.pick(&[6, 7, 12, 14]));
            }
            6 => {
                self.samples = vk::SampleCountFlags::TYPE_4;
                return;
            }
            _ => {}
        }
        let longest_side = self.extent.width.max(self.extent.height).max(self.extent.depth);
        self.mips = random.u32(1..=longest_side.ilog2() + 1);
    }

    pub fn kind(&self) -> Kind {
        kind(self.format)
    }

    /// Whether the two have the same create-info.
    pub fn is_made_like(&self, other: &Self) -> bool {
        *self == Self { binding: self.binding, ..other.clone() }
    }

    pub fn depth_at(&self, mip: u32) -> u32 {
        self.extent.depth.checked_shr(mip).unwrap_or(0).max(1)
    }

    /// A format that the image's flags allow for a view of all its planes.
    pub fn compatible_format(&self, random: &mut Rng) -> vk::Format {
        match self.kind() {
            Kind::Compressed(bytes)
                if self.flags.contains(Flags::BLOCK_TEXEL_VIEW_COMPATIBLE) && random.percent(60) =>
            {
                formats::of_size(bytes, random)
            }
            _ if self.flags.contains(Flags::MUTABLE_FORMAT) && random.bool() => {
                formats::compatible_with(self.format, random)
            }
            _ => self.format,
        }
    }

    pub fn is_supported(&self, rig: &Rig) -> bool {
        let is_known = |&format: &vk::Format| {
            // SAFETY: the physical device is the instance's.
            let properties = unsafe { rig.instance.get_physical_device_format_properties(rig.physical_device, format) };
            !properties.optimal_tiling_features.is_empty()
        };
        // SwiftShader accepts some formats that it does not know, and then complains on stderr.
        if !self.format_list.iter().flatten().chain([&self.format]).all(is_known) {
            return false;
        }
        // SAFETY: the query changes nothing, and the layer stops one that is invalid.
        unsafe {
            rig.instance.get_physical_device_image_format_properties(
                rig.physical_device,
                self.format,
                self.image_type,
                self.tiling,
                self.usage,
                self.flags,
            )
        }
        .is_ok()
    }

    pub fn with_info<R>(&self, action: impl FnOnce(vk::ImageCreateInfo) -> R) -> R {
        let mut stencil = vk::ImageStencilUsageCreateInfo::default();
        let mut list = vk::ImageFormatListCreateInfo::default();
        let mut info = vk::ImageCreateInfo::default()
            .flags(self.flags)
            .image_type(self.image_type)
            .format(self.format)
            .extent(self.extent)
            .mip_levels(self.mips)
            .array_layers(self.layers)
            .samples(self.samples)
            .tiling(self.tiling)
            .usage(self.usage);
        if let Some(usage) = self.stencil_usage {
            stencil.stencil_usage = usage;
            info = info.push_next(&mut stencil);
        }
        if let Some(formats) = &self.format_list {
            list = list.view_formats(formats);
            info = info.push_next(&mut list);
        }
        action(info)
    }

    /// None if the rig's layer objects.
    pub fn create(&self, rig: &Rig) -> Option<Image> {
        let handle = self.with_info(|info| rig.create_image(&info)).ok()?;

        let mut memory = match (self.binding, self.kind()) {
            (Binding::Unbound, _) => vec![],
            (_, Kind::Planar(planes)) if self.flags.contains(Flags::DISJOINT) => {
                // The rig frees the planes' memory.
                rig.bind_planes(handle, &formats::PLANES[..planes.len()]);
                vec![]
            }
            _ => vec![rig.bind_new_memory(handle)],
        };
        if self.binding == Binding::MemoryFreed {
            memory.drain(..).for_each(|memory| rig.free(memory));
        }
        Some(Image { handle, memory })
    }
}

fn kind(format: vk::Format) -> Kind {
    formats::kind_of(format).expect("images take their formats from the table")
}
