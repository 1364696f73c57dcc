//! Every clear, copy, blit and resolve, in each of its forms, called with the same values.

use std::ffi::c_void;
use std::ptr::{null, null_mut};

use ash::vk;

use super::{Chain, RawStruct, Rig};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    ClearColor,
    ClearDepthStencil,
    Copy,
    Blit,
    Resolve,
    /// From a buffer or the host's memory.
    Upload,
    /// To a buffer or the host's memory.
    Download,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Form {
    Original,
    Second,
    Host,
}

/// The source or the destination. A clear's image is a destination.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    From,
    To,
}

impl Kind {
    pub const ALL: [Self; 7] = [
        Self::ClearColor,
        Self::ClearDepthStencil,
        Self::Copy,
        Self::Blit,
        Self::Resolve,
        Self::Upload,
        Self::Download,
    ];

    pub fn forms(self) -> &'static [Form] {
        match self {
            Self::ClearColor | Self::ClearDepthStencil => &[Form::Original],
            Self::Blit | Self::Resolve => &[Form::Original, Form::Second],
            Self::Copy | Self::Upload | Self::Download => &[Form::Original, Form::Second, Form::Host],
        }
    }

    /// The sides that are images.
    pub fn sides(self) -> &'static [Side] {
        match self {
            Self::ClearColor | Self::ClearDepthStencil | Self::Upload => &[Side::To],
            Self::Download => &[Side::From],
            Self::Copy | Self::Blit | Self::Resolve => &[Side::From, Side::To],
        }
    }

    pub fn command(self, form: Form) -> String {
        let (on_device, on_host) = match self {
            Self::ClearColor => ("ClearColorImage", ""),
            Self::ClearDepthStencil => ("ClearDepthStencilImage", ""),
            Self::Copy => ("CopyImage", "CopyImageToImage"),
            Self::Blit => ("BlitImage", ""),
            Self::Resolve => ("ResolveImage", ""),
            Self::Upload => ("CopyBufferToImage", "CopyMemoryToImage"),
            Self::Download => ("CopyImageToBuffer", "CopyImageToMemory"),
        };
        match form {
            Form::Original => format!("vkCmd{on_device}"),
            Form::Second => format!("vkCmd{on_device}2"),
            Form::Host => format!("vk{on_host}"),
        }
    }
}

/// A region's part in one image.
#[derive(Clone, Copy, Debug, Default)]
pub struct Place {
    pub subresource: vk::ImageSubresourceLayers,
    /// Also a blit's first corner.
    pub offset: vk::Offset3D,
    /// A blit's second corner.
    pub corner: vk::Offset3D,
}

/// A command takes the members that it has, and ignores the others.
#[derive(Clone, Copy, Debug, Default)]
pub struct Region {
    pub src: Place,
    pub dst: Place,
    pub extent: vk::Extent3D,
    /// `bufferOffset`, or how far `pHostPointer` is into the host's memory.
    pub memory_offset: u64,
    pub row_length: u32,
    pub image_height: u32,
    /// Chains a `VkCopyCommandTransformInfoQCOM` to the second form of a blit, an upload or a download.
    pub transform: Option<vk::SurfaceTransformFlagsKHR>,
}

impl Region {
    /// A box at the origin of the same subresource on both sides.
    pub fn new(subresource: vk::ImageSubresourceLayers, [width, height, depth]: [u32; 3]) -> Self {
        let corner = vk::Offset3D { x: width as i32, y: height as i32, z: depth as i32 };
        let place = Place { subresource, offset: Default::default(), corner };
        Self { src: place, dst: place, extent: vk::Extent3D { width, height, depth }, ..Default::default() }
    }

    pub fn place(&mut self, side: Side) -> &mut Place {
        if side == Side::From { &mut self.src } else { &mut self.dst }
    }
}

/// `VkResolveImageModeInfoKHR`, which is newer than ash.
#[derive(Clone, Copy, Debug, Default)]
pub struct ResolveMode {
    pub flags: u32,
    pub mode: vk::ResolveModeFlags,
    pub stencil_mode: vk::ResolveModeFlags,
}

impl ResolveMode {
    pub const SKIP_TRANSFER_FUNCTION: u32 = 1;
    pub const ENABLE_TRANSFER_FUNCTION: u32 = 2;

    fn raw(self) -> RawStruct {
        let item = RawStruct::new(1_000_630_004).u32_at(0, self.flags);
        item.u32_at(1, self.mode.as_raw()).u32_at(2, self.stencil_mode.as_raw())
    }
}

/// A command takes the members that it has, and ignores the others.
#[derive(Clone, Debug)]
pub struct Transfer {
    pub kind: Kind,
    pub form: Form,
    pub src_image: vk::Image,
    pub src_layout: vk::ImageLayout,
    pub dst_image: vk::Image,
    pub dst_layout: vk::ImageLayout,
    pub buffer: vk::Buffer,
    /// Takes the buffer's place in the host form. The caller keeps it large enough for a call that reaches a driver.
    pub host_memory: *mut c_void,
    pub regions: Vec<Region>,
    /// A clear has these in place of regions.
    pub ranges: Vec<vk::ImageSubresourceRange>,
    /// Without it, `pColor` is null.
    pub has_color: bool,
    pub filter: vk::Filter,
    pub host_flags: vk::HostImageCopyFlagsEXT,
    /// Chained to the second form of a blit.
    pub cubic_weights: Option<vk::CubicFilterWeightsQCOM>,
    /// Chained to the second form of a resolve.
    pub resolve_mode: Option<ResolveMode>,
}

/// The regions as a struct with these members, which several structs share.
macro_rules! regions {
    ($transfer:ident as $region:ident between images) => {
        $transfer.regions_as(|region| {
            (vk::$region::default().extent(region.extent))
                .src_subresource(region.src.subresource)
                .src_offset(region.src.offset)
                .dst_subresource(region.dst.subresource)
                .dst_offset(region.dst.offset)
        })
    };
    ($transfer:ident as $region:ident between corners) => {
        $transfer.regions_as(|Region { src, dst, .. }| {
            (vk::$region::default().src_subresource(src.subresource).src_offsets([src.offset, src.corner]))
                .dst_subresource(dst.subresource)
                .dst_offsets([dst.offset, dst.corner])
        })
    };
    ($transfer:ident as $region:ident with buffer) => {
        $transfer.regions_as(|region| {
            let place = if $transfer.kind == Kind::Upload { region.dst } else { region.src };
            (vk::$region::default().image_subresource(place.subresource).image_offset(place.offset))
                .image_extent(region.extent)
                .buffer_offset(region.memory_offset)
                .buffer_row_length(region.row_length)
                .buffer_image_height(region.image_height)
        })
    };
    ($transfer:ident as $region:ident with memory and $place:ident) => {
        $transfer.regions_as(|region| {
            (vk::$region::default().image_subresource(region.$place.subresource).image_offset(region.$place.offset))
                .image_extent(region.extent)
                .host_pointer($transfer.host_memory.wrapping_byte_add(region.memory_offset as usize))
                .memory_row_length(region.row_length)
                .memory_image_height(region.image_height)
        })
    };
}

/// An info struct with the transfer's images on these sides.
macro_rules! info {
    ($transfer:ident as $info:ident from) => {
        vk::$info::default().src_image($transfer.src_image).src_image_layout($transfer.src_layout)
    };
    ($transfer:ident as $info:ident to) => {
        vk::$info::default().dst_image($transfer.dst_image).dst_image_layout($transfer.dst_layout)
    };
    ($transfer:ident as $info:ident) => {
        info!($transfer as $info from).dst_image($transfer.dst_image).dst_image_layout($transfer.dst_layout)
    };
}

impl Transfer {
    /// In the general layout, with no objects and no regions yet.
    pub fn new(kind: Kind, form: Form) -> Self {
        Self {
            kind,
            form,
            src_image: vk::Image::null(),
            src_layout: vk::ImageLayout::GENERAL,
            dst_image: vk::Image::null(),
            dst_layout: vk::ImageLayout::GENERAL,
            buffer: vk::Buffer::null(),
            host_memory: null_mut(),
            regions: Vec::new(),
            ranges: Vec::new(),
            has_color: true,
            filter: vk::Filter::NEAREST,
            host_flags: Default::default(),
            cubic_weights: None,
            resolve_mode: None,
        }
    }

    pub fn image(&mut self, side: Side) -> &mut vk::Image {
        if side == Side::From { &mut self.src_image } else { &mut self.dst_image }
    }

    pub fn layout(&mut self, side: Side) -> &mut vk::ImageLayout {
        if side == Side::From { &mut self.src_layout } else { &mut self.dst_layout }
    }

    /// Uses an extension's name for the command where the device lacks the core one. The host form ignores `commands`.
    pub fn call(&self, rig: &Rig, commands: vk::CommandBuffer) {
        assert!(self.kind.forms().contains(&self.form), "there is no {:?} form of {:?}", self.form, self.kind);
        // SAFETY: the structs point to locals, and the blocking messenger keeps other mistakes from a real driver.
        unsafe {
            match self.form {
                Form::Original => self.call_original(&rig.device, commands),
                Form::Second => self.call_second(rig, commands),
                Form::Host => self.call_host(rig),
            }
        }
    }

    fn regions_as<T>(&self, convert: impl Fn(&Region) -> T) -> Vec<T> {
        self.regions.iter().map(convert).collect()
    }

    unsafe fn call_original(&self, device: &ash::Device, commands: vk::CommandBuffer) {
        let Self { src_image: src, src_layout, dst_image: dst, dst_layout, buffer, ref ranges, .. } = *self;
        // SAFETY: see `call`.
        unsafe {
            match self.kind {
                Kind::ClearColor => {
                    let (black, count) = (vk::ClearColorValue::default(), ranges.len() as u32);
                    let color = if self.has_color { &raw const black } else { null() };
                    (device.fp_v1_0().cmd_clear_color_image)(commands, dst, dst_layout, color, count, ranges.as_ptr())
                }
                Kind::ClearDepthStencil => {
                    device.cmd_clear_depth_stencil_image(commands, dst, dst_layout, &Default::default(), ranges)
                }
                Kind::Copy => {
                    let regions = regions!(self as ImageCopy between images);
                    device.cmd_copy_image(commands, src, src_layout, dst, dst_layout, &regions)
                }
                Kind::Blit => {
                    let regions = regions!(self as ImageBlit between corners);
                    device.cmd_blit_image(commands, src, src_layout, dst, dst_layout, &regions, self.filter)
                }
                Kind::Resolve => {
                    let regions = regions!(self as ImageResolve between images);
                    device.cmd_resolve_image(commands, src, src_layout, dst, dst_layout, &regions)
                }
                Kind::Upload => {
                    let regions = regions!(self as BufferImageCopy with buffer);
                    device.cmd_copy_buffer_to_image(commands, buffer, dst, dst_layout, &regions)
                }
                Kind::Download => {
                    let regions = regions!(self as BufferImageCopy with buffer);
                    device.cmd_copy_image_to_buffer(commands, src, src_layout, buffer, &regions)
                }
            }
        }
    }

    unsafe fn call_second(&self, rig: &Rig, commands: vk::CommandBuffer) {
        let transforms = self.regions_as(|region| {
            region.transform.map(|transform| vk::CopyCommandTransformInfoQCOM::default().transform(transform))
        });
        let chains = transforms.iter().map(|item| item.as_ref().map_or(null(), |item| (&raw const *item).cast()));
        // SAFETY: see `call`. The kind decides both the command and its struct.
        unsafe {
            match self.kind {
                Kind::Copy => {
                    let regions = regions!(self as ImageCopy2 between images);
                    self.call_with(rig, commands, &info!(self as CopyImageInfo2).regions(&regions))
                }
                Kind::Blit => {
                    let mut regions = regions!(self as ImageBlit2 between corners);
                    regions.iter_mut().zip(chains).for_each(|(region, chain)| region.p_next = chain);
                    let weights = |weights| vk::BlitImageCubicWeightsInfoQCOM::default().cubic_weights(weights);
                    let chain = self.cubic_weights.map(weights).into_iter().fold(Chain::new(), Chain::with);
                    let info = info!(self as BlitImageInfo2).regions(&regions).filter(self.filter);
                    self.call_with(rig, commands, &vk::BlitImageInfo2 { p_next: chain.head(), ..info })
                }
                Kind::Resolve => {
                    let regions = regions!(self as ImageResolve2 between images);
                    let chain = self.resolve_mode.map(ResolveMode::raw).into_iter().fold(Chain::new(), Chain::with);
                    let info = info!(self as ResolveImageInfo2).regions(&regions);
                    self.call_with(rig, commands, &vk::ResolveImageInfo2 { p_next: chain.head(), ..info })
                }
                _ => {
                    let mut regions = regions!(self as BufferImageCopy2 with buffer);
                    regions.iter_mut().zip(chains).for_each(|(region, chain)| region.p_next = chain);
                    if self.kind == Kind::Upload {
                        let info = info!(self as CopyBufferToImageInfo2 to).src_buffer(self.buffer);
                        self.call_with(rig, commands, &info.regions(&regions))
                    } else {
                        let info = info!(self as CopyImageToBufferInfo2 from).dst_buffer(self.buffer);
                        self.call_with(rig, commands, &info.regions(&regions))
                    }
                }
            }
        }
    }

    unsafe fn call_host(&self, rig: &Rig) {
        let (device, flags) = (rig.device.handle(), self.host_flags);
        // SAFETY: see `call`. The kind decides both the command and its struct.
        let _: vk::Result = unsafe {
            match self.kind {
                Kind::Upload => {
                    let regions = regions!(self as MemoryToImageCopyEXT with memory and dst);
                    let info = info!(self as CopyMemoryToImageInfoEXT to);
                    self.call_with(rig, device, &info.flags(flags).regions(&regions))
                }
                Kind::Download => {
                    let regions = regions!(self as ImageToMemoryCopyEXT with memory and src);
                    let info = info!(self as CopyImageToMemoryInfoEXT from);
                    self.call_with(rig, device, &info.flags(flags).regions(&regions))
                }
                _ => {
                    let regions = regions!(self as ImageCopy2 between images);
                    self.call_with(rig, device, &info!(self as CopyImageToImageInfoEXT).flags(flags).regions(&regions))
                }
            }
        };
    }

    /// # Safety
    /// The command takes a `First` and a pointer to an `Info`, and returns an `Output`.
    unsafe fn call_with<First, Info, Output>(&self, rig: &Rig, first: First, info: &Info) -> Output {
        let name = rig.name_in_force(&self.kind.command(self.form));
        // SAFETY: the caller vouches for the type.
        unsafe { rig.command::<unsafe extern "system" fn(First, &Info) -> Output>(&name)(first, info) }
    }
}
