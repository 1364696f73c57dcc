//! A transfer with its device, images and buffer, and one side of it that is under test.
//!
//! Each method returns a changed copy. `use super::trial::*` brings all that a test of transfers needs.

mod ids;
mod repair;
mod verdict;

pub use ash::vk::{self, ImageLayout as Layout};

pub use crate::case::*;
use crate::support::transfers::Place;
pub use crate::support::transfers::{Form, Kind, Kind::*, Region, Side, Transfer};
use crate::support::{Builder, Rig, Script, color_range};
pub use verdict::Says;

pub const WITH_MEMORY: &[Kind] = &[Upload, Download];
pub const COPIES: &[Kind] = &[Copy, Upload, Download];
pub const BETWEEN_IMAGES: &[Kind] = &[Copy, Blit, Resolve];
pub const WITH_REGIONS: &[Kind] = &[Copy, Blit, Resolve, Upload, Download];

pub const DEPTH_STENCIL: Aspect = Aspect::from_raw(Aspect::DEPTH.as_raw() | Aspect::STENCIL.as_raw());
pub const D32_S8: Format = Format::D32_SFLOAT_S8_UINT;
/// 4x4 texels in 8 bytes.
pub const BC1: Format = Format::BC1_RGBA_UNORM_BLOCK;
pub const ASTC_4X4X4: Format = Format::from_raw(1_000_288_009);

/// Changes the call once its objects exist.
type Tamper = fn(&Rig, vk::CommandBuffer, &mut Transfer, Side);

#[derive(Clone)]
pub struct Trial {
    /// Without its objects, which each run makes.
    pub transfer: Transfer,
    pub side: Side,
    backends: Vec<Backend>,
    device: Builder,
    /// Whether the device differs from the usual one in more than its extensions and their features.
    has_own_device: bool,
    /// The source and the destination. Only their images count.
    images: [Case; 2],
    is_within_one_image: bool,
    buffer: vk::BufferCreateInfo<'static>,
    is_buffer_bound: bool,
    tamper: Option<Tamper>,
    /// Whether the mistake is on both sides.
    is_mirrored: bool,
}

/// Each form of each kind, with each of its images under test in turn.
pub fn each_side(kinds: &[Kind]) -> impl Iterator<Item = Trial> {
    each_form(kinds).flat_map(|it| it.transfer.kind.sides().iter().map(move |&side| it.on_side(side)))
}

/// Each form of each kind, with the last of its images under test.
pub fn each_form(kinds: &[Kind]) -> impl Iterator<Item = Trial> {
    kinds.iter().flat_map(|&kind| kind.forms().iter().map(move |&form| trial(kind, form)))
}

pub fn recorded(trial: &Trial) -> bool {
    trial.transfer.form != Form::Host
}

pub fn on_host(trial: &Trial) -> bool {
    !recorded(trial)
}

/// 8x8 texels at the origin of 16x16 `R8G8B8A8_UNORM` images, with a buffer of 64 KiB, on Vulkan 1.3.
pub fn trial(kind: Kind, form: Form) -> Trial {
    let host = if form == Form::Host { Usage::HOST_TRANSFER_EXT } else { Usage::empty() };
    let image = case().size(16, 16).usage(Usage::TRANSFER_SRC | Usage::TRANSFER_DST | host);
    let layers = vk::ImageSubresourceLayers::default().aspect_mask(Aspect::COLOR).layer_count(1);
    let (regions, ranges) = (vec![Region::new(layers, [8, 8, 1])], vec![color_range()]);
    let buffer_usage = vk::BufferUsageFlags::TRANSFER_SRC | vk::BufferUsageFlags::TRANSFER_DST;
    let device = Rig::on(Backend::Fake).api(1, 3).core_features(|features| features.texture_compression_bc(true));
    let it = Trial {
        transfer: Transfer { regions, ranges, ..Transfer::new(kind, form) },
        side: *kind.sides().last().expect("a transfer has an image"),
        // The fake goes first: should the layer miss a mistake, the test fails before a real driver meets it.
        backends: vec![Backend::Fake, Backend::Lavapipe, Backend::Lavapipe25, Backend::SwiftShader],
        device: device.script(|script| {
            script.host_layouts = [(); 2].map(|()| vec![Layout::GENERAL]);
            // As on the real drivers.
            script.format_without(Format::R8G8B8A8_UINT, Feature::SAMPLED_IMAGE_FILTER_LINEAR);
        }),
        has_own_device: false,
        images: [image.clone(), image],
        is_within_one_image: false,
        buffer: vk::BufferCreateInfo::default().size(65536).usage(buffer_usage),
        is_buffer_bound: true,
        tamper: None,
        is_mirrored: false,
    };
    match (kind, form) {
        (ClearDepthStencil, _) => it.format(D32_S8).aspects(DEPTH_STENCIL),
        (Resolve, _) => it.on_side(Side::From).image(multisampled).on_side(Side::To),
        (_, Form::Host) => {
            let features = vk::PhysicalDeviceHostImageCopyFeaturesEXT::default().host_image_copy(true);
            it.recent_with("VK_EXT_host_image_copy", features)
        }
        _ => it,
    }
}

pub fn multisampled(image: &Case) -> Case {
    image.image(|info| info.samples(vk::SampleCountFlags::TYPE_4))
}

pub fn linear(image: &Case) -> Case {
    image.image(|info| info.tiling(vk::ImageTiling::LINEAR))
}

/// 16x16x8.
pub fn volume(image: &Case) -> Case {
    image.volume(8).size(16, 16)
}

/// 16 texels long.
pub fn line(image: &Case) -> Case {
    image.line().size(16, 1)
}

fn offset([x, y, z]: [i32; 3]) -> vk::Offset3D {
    vk::Offset3D { x, y, z }
}

/// The device.
impl Trial {
    pub fn fake_only(&self) -> Self {
        self.edited(|it| it.backends = vec![Backend::Fake])
    }

    /// On the fake alone.
    pub fn device(&self, edit: impl FnOnce(Builder) -> Builder) -> Self {
        self.fake_only().edited(|it| (it.device, it.has_own_device) = (edit(it.device.clone()), true))
    }

    pub fn script(&self, edit: impl FnOnce(&mut Script) -> &mut Script) -> Self {
        self.device(|device| device.script(|script| _ = edit(script)))
    }

    pub fn extension(&self, name: &str) -> Self {
        self.fake_only().edited(|it| it.device = it.device.clone().extensions(&[name]))
    }

    /// With the second forms from their extension.
    pub fn vulkan_1_0(&self) -> Self {
        self.device(|device| device.api(1, 0).script(|script| _ = script.version(1, 0)))
            .extension("VK_KHR_copy_commands2")
    }

    pub fn maintenance(&self, number: u32) -> Self {
        let features = match number {
            5 => 1_000_470_000,
            8 => 1_000_574_000,
            9 => MAINTENANCE_9_FEATURES,
            10 => 1_000_630_000,
            11 => 1_000_657_000,
            _ => panic!("maintenance{number} has no bearing on transfers"),
        };
        let features = crate::support::RawStruct::new(features).u32_at(0, vk::TRUE);
        let it = self.recent_with(&format!("VK_KHR_maintenance{number}"), features);
        if number == 5 { it } else { it.fake_only() }
    }

    /// On the fake and on Mesa 25's lavapipe.
    fn recent_with(&self, extension: &str, features: impl Into<crate::support::RawStruct>) -> Self {
        self.edited(|it| {
            it.backends.retain(|backend| matches!(backend, Backend::Fake | Backend::Lavapipe25));
            it.device = it.device.clone().extensions(&[extension]).features(features);
        })
    }
}

/// The images and the buffer.
impl Trial {
    pub fn is(&self, kind: Kind) -> bool {
        self.transfer.kind == kind
    }

    pub fn is_source(&self) -> bool {
        self.side == Side::From
    }

    pub fn on_side(&self, side: Side) -> Self {
        self.edited(|it| it.side = side)
    }

    /// With the other side under test.
    pub fn opposite(&self) -> Self {
        self.on_side(if self.is_source() { Side::To } else { Side::From })
    }

    /// Edits the side that is not under test.
    pub fn other(&self, edit: impl FnOnce(&Self) -> Self) -> Self {
        edit(&self.opposite()).opposite()
    }

    /// Edits each side in the same way.
    pub fn both(&self, edit: impl Fn(&Self) -> Self) -> Self {
        edit(self).other(edit)
    }

    pub fn image(&self, edit: impl FnOnce(&Case) -> Case) -> Self {
        self.edited(|it| it.images[it.side as usize] = edit(&it.images[it.side as usize]))
    }

    /// Edits both images, but leaves a resolve's source as it is where it would become 1D or 3D, or gain mips.
    pub fn images(&self, edit: impl Fn(&Case) -> Case) -> Self {
        self.both(|it| {
            it.image(|before| {
                let after = edit(before);
                let info = after.create_info();
                let can_have_samples = info.image_type == vk::ImageType::TYPE_2D && info.mip_levels == 1;
                if it.is(Resolve) && it.is_source() && !can_have_samples { before.clone() } else { after }
            })
        })
    }

    /// Gives the image a flaw. A host copy needs equal images, so there both get it, and both are reported.
    pub fn flawed(&self, edit: impl Fn(&Case) -> Case) -> Self {
        if self.is(Copy) && on_host(self) { self.images(edit).mirrored() } else { self.image(edit) }
    }

    /// Expects each rule for both sides.
    pub fn mirrored(&self) -> Self {
        self.edited(|it| it.is_mirrored = true)
    }

    /// Expects a mistake in the extent, which is reported once, for the source. A blit has one for each side.
    pub fn in_extent(&self) -> Self {
        if self.is(Blit) { self.mirrored() } else { self.on_side(self.transfer.kind.sides()[0]) }
    }

    pub fn format(&self, format: Format) -> Self {
        let it = self.images(|image| image.format(format));
        if format == ASTC_4X4X4 { it.extension("VK_EXT_texture_compression_astc_3d") } else { it }
    }

    pub fn formats(&self, src: Format, dst: Format) -> Self {
        self.edited(|it| it.images = [it.images[0].format(src), it.images[1].format(dst)])
    }

    /// The source is the destination too.
    pub fn within_one_image(&self) -> Self {
        self.edited(|it| it.is_within_one_image = true)
    }

    pub fn buffer(&self, edit: impl FnOnce(vk::BufferCreateInfo<'static>) -> vk::BufferCreateInfo<'static>) -> Self {
        self.edited(|it| it.buffer = edit(it.buffer))
    }

    pub fn buffer_size(&self, size: u64) -> Self {
        self.buffer(|buffer| buffer.size(size))
    }

    pub fn unbound_buffer(&self) -> Self {
        self.edited(|it| it.is_buffer_bound = false)
    }
}

/// The call. These edit its last region.
impl Trial {
    pub fn call(&self, edit: impl FnOnce(&mut Transfer)) -> Self {
        self.edited(|it| edit(&mut it.transfer))
    }

    pub fn tampered(&self, tamper: Tamper) -> Self {
        self.edited(|it| it.tamper = Some(tamper))
    }

    pub fn layout(&self, layout: Layout) -> Self {
        self.call(|transfer| *transfer.layout(self.side) = layout)
    }

    /// Adds a copy of the last region.
    pub fn again(&self) -> Self {
        self.call(|transfer| transfer.regions.extend_from_within(transfer.regions.len() - 1..))
    }

    pub fn region(&self, edit: impl FnOnce(&mut Region)) -> Self {
        self.call(|transfer| edit(transfer.regions.last_mut().expect("there is a region")))
    }

    fn place(&self, edit: impl FnOnce(&mut Place)) -> Self {
        self.region(|region| edit(region.place(self.side)))
    }

    /// Also a clear's.
    pub fn aspect(&self, aspect: Aspect) -> Self {
        self.place(|place| place.subresource.aspect_mask = aspect).call(|it| it.ranges[0].aspect_mask = aspect)
    }

    pub fn aspects(&self, aspect: Aspect) -> Self {
        self.both(|it| it.aspect(aspect))
    }

    pub fn mip(&self, level: u32) -> Self {
        self.place(|place| place.subresource.mip_level = level)
    }

    pub fn layers(&self, base: u32, count: u32) -> Self {
        self.place(|place| place.subresource = place.subresource.base_array_layer(base).layer_count(count))
    }

    /// A blit's second corner moves along.
    pub fn at(&self, start: [i32; 3]) -> Self {
        let size = self.transfer.regions.last().expect("there is a region").extent;
        let size = [size.width, size.height, size.depth];
        self.corners(start, [0, 1, 2].map(|axis| start[axis].saturating_add_unsigned(size[axis])))
    }

    pub fn corners(&self, first: [i32; 3], second: [i32; 3]) -> Self {
        self.place(|place| (place.offset, place.corner) = (offset(first), offset(second)))
    }

    /// Of both sides.
    pub fn extent(&self, [width, height, depth]: [u32; 3]) -> Self {
        self.region(|region| region.extent = vk::Extent3D { width, height, depth }).both(|it| {
            let start = it.transfer.regions.last().copied().expect("there is a region").place(it.side).offset;
            it.at([start.x, start.y, start.z])
        })
    }

    pub fn memory_offset(&self, offset: u64) -> Self {
        self.region(|region| region.memory_offset = offset)
    }

    pub fn rows(&self, row_length: u32, image_height: u32) -> Self {
        self.region(|region| (region.row_length, region.image_height) = (row_length, image_height))
    }
}
