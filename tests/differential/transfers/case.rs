//! A transfer as plain values, and the choice of images that suit it.

use std::fmt;
use std::iter::repeat_with;
use std::rc::Rc;

use ash::vk::{self, Format as F, FormatFeatureFlags as Features, ImageAspectFlags as Aspect};
use ash::vk::{ImageLayout as Layout, ImageType, ImageUsageFlags as Usage};

use super::Device;
use super::mistakes::Mistake;
use super::stock::{BufferCase, Stock};
use super::subject::Subject;
use crate::formats::Kind as Format;
use crate::random::{Choose, Rng};
use crate::support::transfers::{Form, Kind, Place, Region, Side, Transfer};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Family {
    Clears,
    ImageCopies,
    BufferCopies,
    Blits,
    Resolves,
    HostCopies,
}

impl Family {
    fn command(self, device: Device, random: &mut Rng) -> (Kind, Form) {
        let form = if device.has_second_forms() && random.percent(70) { Form::Second } else { Form::Original };
        match self {
            Self::Clears => (random.pick(&[Kind::ClearColor, Kind::ClearDepthStencil]), Form::Original),
            Self::ImageCopies => (Kind::Copy, form),
            Self::BufferCopies => (random.pick(&[Kind::Upload, Kind::Download]), form),
            Self::Blits => (Kind::Blit, form),
            Self::Resolves => (Kind::Resolve, form),
            Self::HostCopies => (random.pick(&[Kind::Upload, Kind::Download, Kind::Copy]), Form::Host),
        }
    }
}

pub struct Case {
    pub device: Device,
    /// Without handles, which differ between the devices.
    pub transfer: Transfer,
    /// A command that takes one image has it on both sides.
    pub src: Rc<Subject>,
    pub dst: Rc<Subject>,
    pub buffer: BufferCase,
    /// Stands in for that side's image.
    pub bad_handle: Option<(Side, u64)>,
    pub is_in_pass: bool,
    /// Without any the call is valid. With some it may still be.
    pub mistakes: Vec<Mistake>,
}

impl Case {
    pub fn new(family: Family, stock: &Stock, random: &mut Rng) -> Self {
        let mut cases = repeat_with(|| Self::any(family, stock, random));
        cases.find(|case| !case.has_remaining_layers_past_the_end()).expect("there is no end")
    }

    /// The specification gives this no meaning and no rule, and lavapipe crashes on such a host copy.
    fn has_remaining_layers_past_the_end(&self) -> bool {
        self.places().any(|(image, Place { subresource, .. })| {
            subresource.layer_count == vk::REMAINING_ARRAY_LAYERS && subresource.base_array_layer >= image.case.layers
        })
    }

    /// Each region's part in each image.
    pub fn places(&self) -> impl Iterator<Item = (&Subject, Place)> {
        self.transfer.kind.sides().iter().flat_map(move |&side| {
            let place = move |region: &Region| if side == Side::From { region.src } else { region.dst };
            self.transfer.regions.iter().map(move |region| (self.image(side), place(region)))
        })
    }

    fn any(family: Family, stock: &Stock, random: &mut Rng) -> Self {
        let (kind, form) = family.command(stock.device, random);
        let count = random.pick(&[0, 0, 0, 0, 1, 1, 1, 1, 1, 2]);
        let mistakes: Vec<_> = (0..count).map(|_| Mistake::any(kind, form, random)).collect();
        let images = &stock.images;
        let mut case = Self {
            device: stock.device,
            transfer: Transfer::new(kind, form),
            src: images[0].clone(),
            dst: images[0].clone(),
            buffer: BufferCase::SOUND,
            bad_handle: None,
            is_in_pass: false,
            mistakes,
        };
        // The regions are made for the images, so that an unsuitable image is the call's only mistake.
        let is_anywhere = kind != Kind::Resolve && form != Form::Host && random.percent(60);
        loop {
            // Images of one format are neighbours in the stock.
            let (first, reach) = (random.usize(..images.len()), if is_anywhere { images.len() } else { 9 });
            let second = random.usize(first.saturating_sub(reach)..images.len().min(first + reach));
            case.src = images[first].clone();
            case.dst = images[if kind.sides().len() == 1 { first } else { second }].clone();
            if case.has_wanted_images() && case.fill(random) {
                break;
            }
        }
        case.choose_layouts_and_filter(random);
        case.mistakes.clone().into_iter().for_each(|mistake| mistake.make(&mut case, random));
        case
    }

    pub fn image(&self, side: Side) -> &Subject {
        if side == Side::From { &self.src } else { &self.dst }
    }

    pub fn is_within_one_image(&self) -> bool {
        self.transfer.kind.sides().len() == 2 && Rc::ptr_eq(&self.src, &self.dst)
    }

    fn has_wanted_images(&self) -> bool {
        let sides = self.transfer.kind.sides();
        let unfit = || sides.iter().filter(|&&side| !self.suits(side)).count();
        let go_together = sides.len() == 1 || self.go_together();
        match (self.mistakes.contains(&Mistake::Image), self.mistakes.contains(&Mistake::Partner)) {
            (false, false) => go_together && unfit() == 0,
            (true, false) => go_together && unfit() == 1,
            (false, true) => !go_together && unfit() == 0,
            (true, true) => unfit() > 0,
        }
    }

    fn suits(&self, side: Side) -> bool {
        let image = self.image(side);
        let (usage, feature, blit) = match side {
            Side::From => (Usage::TRANSFER_SRC, Features::TRANSFER_SRC, Features::BLIT_SRC),
            Side::To => (Usage::TRANSFER_DST, Features::TRANSFER_DST, Features::BLIT_DST),
        };
        let suits_command = match self.transfer.kind {
            Kind::ClearColor => matches!(image.kind, Format::Colour(_)),
            Kind::ClearDepthStencil => image.is_depth_or_stencil(),
            Kind::Copy => true,
            Kind::Upload | Kind::Download => !image.is_multisampled(),
            Kind::Blit => !image.is_multisampled() && !image.is_ycbcr() && image.features.contains(blit),
            Kind::Resolve if side == Side::From => image.is_multisampled() && !image.is_depth_or_stencil(),
            Kind::Resolve => !image.is_multisampled() && image.features.contains(Features::COLOR_ATTACHMENT),
        };
        let usage = if self.transfer.form == Form::Host { Usage::HOST_TRANSFER_EXT } else { usage };
        suits_command && image.allows(usage) && image.features.contains(feature)
    }

    fn go_together(&self) -> bool {
        let (src, dst) = (&*self.src, &*self.dst);
        let is_same_format = src.case.format == dst.case.format;
        match self.transfer.kind {
            Kind::Copy if self.transfer.form == Form::Host => is_same_format && src.case.is_made_like(&dst.case),
            Kind::Copy => {
                let types = [src.case.image_type, dst.case.image_type];
                let may_mix = self.device.profile.has_maintenance1() && !types.contains(&ImageType::TYPE_1D);
                (types[0] == types[1] || may_mix || self.device.has_maintenance5)
                    && src.case.samples == dst.case.samples
                    && !self.copyable_aspects().is_empty()
            }
            Kind::Blit => {
                is_same_format || src.sign == dst.sign && !src.is_depth_or_stencil() && !dst.is_depth_or_stencil()
            }
            _ => is_same_format,
        }
    }

    /// The pairs of a source's and a destination's aspect that a copy may name.
    pub fn copyable_aspects(&self) -> Vec<(Aspect, Aspect)> {
        let (src, dst) = (&*self.src, &*self.dst);
        let holds_depth = |color: &Subject| {
            let listed = [F::R8_UNORM, F::R8_UINT, F::R16_UNORM, F::R32_UINT, F::R32_SFLOAT];
            self.device.has_maintenance8 && listed.contains(&color.case.format)
        };
        let fits = |&(from, to): &(Aspect, Aspect)| {
            let kinds_fit = match (src.kind, dst.kind) {
                _ if self.transfer.form == Form::Host => from == to,
                (Format::DepthStencil(_), Format::DepthStencil(_)) => src.case.format == dst.case.format && from == to,
                (Format::DepthStencil(_), _) => holds_depth(dst),
                (_, Format::DepthStencil(_)) => holds_depth(src),
                (Format::Compressed(_), Format::Compressed(_)) => src.block == dst.block,
                _ => true,
            };
            kinds_fit && src.block_bytes(from) == dst.block_bytes(to)
        };
        src.aspects().iter().flat_map(|&from| dst.aspects().iter().map(move |&to| (from, to))).filter(fits).collect()
    }

    fn choose_layouts_and_filter(&mut self, random: &mut Rng) {
        if self.transfer.form != Form::Host && !self.is_within_one_image() {
            self.transfer.src_layout = random.pick(&[Layout::GENERAL, Layout::TRANSFER_SRC_OPTIMAL]);
            self.transfer.dst_layout = random.pick(&[Layout::GENERAL, Layout::TRANSFER_DST_OPTIMAL]);
        }
        let is_filterable = self.src.features.contains(Features::SAMPLED_IMAGE_FILTER_LINEAR);
        if is_filterable && !self.src.is_depth_or_stencil() && random.bool() {
            self.transfer.filter = vk::Filter::LINEAR;
        }
    }
}

impl fmt::Debug for Case {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Transfer { kind, form, src_layout, dst_layout, filter, host_flags, ref ranges, .. } = self.transfer;
        let Self { mistakes, device, buffer, bad_handle, .. } = self;
        writeln!(f, "{} with {mistakes:?} on {device:?}", kind.command(form))?;
        for &side in kind.sides() {
            let layout = if side == Side::From { src_layout } else { dst_layout };
            writeln!(f, "      {side:?} {:?} in {layout:?}", self.image(side))?;
        }
        for region in &self.transfer.regions {
            let vk::Extent3D { width, height, depth } = region.extent;
            let memory = (region.memory_offset, region.row_length, region.image_height);
            write!(f, "      {width}x{height}x{depth}, in memory {memory:?}")?;
            for &side in kind.sides() {
                let place = if side == Side::From { region.src } else { region.dst };
                let vk::ImageSubresourceLayers { aspect_mask, mip_level, base_array_layer, layer_count } =
                    place.subresource;
                let [offset, corner] = [place.offset, place.corner].map(|at| [at.x, at.y, at.z]);
                write!(
                    f,
                    "; {side:?} {aspect_mask:?} mip {mip_level} layers {base_array_layer}+{layer_count} at {offset:?}"
                )?;
                if kind == Kind::Blit {
                    write!(f, " to {corner:?}")?;
                }
            }
            writeln!(f)?;
        }
        write!(
            f,
            "      {ranges:?}, {filter:?}, [{host_flags:?}], {buffer:?}, {bad_handle:?}, one image: {}",
            self.is_within_one_image()
        )
    }
}
