//! Small changes to a valid transfer, most of which make it invalid.

use ash::vk::{self, ImageAspectFlags as Aspect, ImageLayout as Layout};

use super::Case;
use super::stock::{BUFFER_SIZE, BufferCase};
use crate::formats::DEPTH_AND_STENCIL;
use crate::random::{BAD_ENUMS, Choose, Rng, UNKNOWN_HANDLE};
use crate::support::transfers::{Form, Kind, Region, Side};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Mistake {
    /// One that does not suit the command.
    Image,
    /// Two images that do not suit each other.
    Partner,
    Buffer,
    Handle,
    Layout,
    InPass,
    NoRegions,
    NoColor,
    Filter,
    Memcpy,
    Aspects,
    Mips,
    Layers,
    Offset,
    Corner,
    Extent,
    MemoryOffset,
    Pitch,
    RegionTwice,
    OntoItself,
}

const ASPECTS: &[Aspect] = &[
    Aspect::COLOR,
    Aspect::DEPTH,
    Aspect::STENCIL,
    DEPTH_AND_STENCIL,
    Aspect::PLANE_0,
    Aspect::PLANE_1,
    Aspect::PLANE_2,
    Aspect::METADATA,
    Aspect::MEMORY_PLANE_0_EXT,
    Aspect::NONE,
];

const LAYOUTS: &[Layout] = &[
    Layout::UNDEFINED,
    Layout::TRANSFER_SRC_OPTIMAL,
    Layout::TRANSFER_DST_OPTIMAL,
    Layout::SHADER_READ_ONLY_OPTIMAL,
    Layout::COLOR_ATTACHMENT_OPTIMAL,
    Layout::PREINITIALIZED,
];

impl Mistake {
    /// One that the command can have.
    pub fn any(kind: Kind, form: Form, random: &mut Rng) -> Self {
        let (is_clear, on_host) = (matches!(kind, Kind::ClearColor | Kind::ClearDepthStencil), form == Form::Host);
        let (has_memory, has_two) = (matches!(kind, Kind::Upload | Kind::Download), kind.sides().len() == 2);
        let weights = [
            (Self::Image, 8, true),
            (Self::Partner, 8, has_two),
            (Self::Buffer, 4, has_memory && !on_host),
            (Self::Handle, 1, true),
            (Self::Layout, 4, true),
            (Self::InPass, 1, !on_host),
            (Self::NoRegions, 1, true),
            (Self::NoColor, 1, kind == Kind::ClearColor),
            (Self::Filter, 5, kind == Kind::Blit),
            (Self::Memcpy, 5, on_host),
            (Self::Aspects, 8, true),
            (Self::Mips, 6, true),
            (Self::Layers, 10, true),
            (Self::Offset, 10, !is_clear),
            (Self::Corner, 10, kind == Kind::Blit),
            (Self::Extent, 10, !is_clear && kind != Kind::Blit),
            (Self::MemoryOffset, 8, has_memory && !on_host),
            (Self::Pitch, 8, has_memory),
            (Self::RegionTwice, 2, !is_clear),
            (Self::OntoItself, 2, has_two),
        ];
        let lots = weights
            .into_iter()
            .filter(|lot| lot.2)
            .flat_map(|(mistake, weight, _)| std::iter::repeat_n(mistake, weight));
        random.pick(&Vec::from_iter(lots))
    }

    pub fn make(self, case: &mut Case, random: &mut Rng) {
        let (on_host, transfer) = (case.transfer.form == Form::Host, &mut case.transfer);
        let side = random.pick(transfer.kind.sides());
        match self {
            // These have decided the choice of images.
            Self::Image | Self::Partner => {}
            Self::Buffer => case.buffer = random.pick(&BufferCase::ALL[1..]),
            Self::Handle => case.bad_handle = Some((side, random.pick(&[0, UNKNOWN_HANDLE]))),
            Self::Layout if random.percent(15) => *transfer.layout(side) = Layout::from_raw(random.pick(BAD_ENUMS)),
            Self::Layout => *transfer.layout(side) = random.pick(LAYOUTS),
            Self::InPass => case.is_in_pass = true,
            Self::NoRegions => (transfer.regions, transfer.ranges) = Default::default(),
            Self::NoColor => transfer.has_color = false,
            Self::Filter if random.percent(15) => transfer.filter = vk::Filter::from_raw(random.pick(BAD_ENUMS)),
            Self::Filter => {
                transfer.filter = random.pick(&[vk::Filter::LINEAR, vk::Filter::LINEAR, vk::Filter::CUBIC_EXT])
            }
            Self::Memcpy => transfer.host_flags = vk::HostImageCopyFlagsEXT::MEMCPY,
            Self::RegionTwice => transfer.regions.extend(transfer.regions.first().copied()),
            Self::OntoItself => {
                case.dst = case.src.clone();
                transfer.regions.iter_mut().for_each(|region| region.dst = region.src);
            }
            _ if !transfer.ranges.is_empty() => {
                let index = random.usize(..transfer.ranges.len());
                self.change_range(&mut transfer.ranges[index], random);
            }
            _ if !transfer.regions.is_empty() => {
                let index = random.usize(..transfer.regions.len());
                self.change_region(&mut transfer.regions[index], side, on_host, random);
            }
            _ => {}
        }
    }

    fn change_range(self, range: &mut vk::ImageSubresourceRange, random: &mut Rng) {
        match (self, random.bool()) {
            (Self::Aspects, _) => change_aspects(&mut range.aspect_mask, random),
            (Self::Mips, true) => range.base_mip_level += random.u32(1..5),
            (Self::Mips, false) => change_count(&mut range.level_count, random),
            (_, true) => range.base_array_layer += random.u32(1..5),
            (_, false) => change_count(&mut range.layer_count, random),
        }
    }

    /// A host copy that its layer passes is carried out, so it gets no huge numbers.
    fn change_region(self, region: &mut Region, side: Side, on_host: bool, random: &mut Rng) {
        let is_huge = !on_host && random.percent(8);
        let change = |value: u32, random: &mut Rng| match random.u32(..8) {
            _ if is_huge => random.pick(&[0x7fff_ffff, 0x8000_0000, u32::MAX, 0x4000_0000]),
            0 => 0,
            1 => value.saturating_sub(1),
            _ => value.saturating_add(random.pick(&[1, 1, 2, 4, 8, 24])),
        };
        let move_along = |at: &mut vk::Offset3D, random: &mut Rng| {
            let along = [&mut at.x, &mut at.y, &mut at.z].into_iter().nth(random.usize(..3)).expect("an axis");
            *along = if random.percent(15) { -random.pick(&[1, 4]) } else { change(*along as u32, random) as i32 };
        };
        let place = region.place(side);
        match self {
            Self::Aspects => change_aspects(&mut place.subresource.aspect_mask, random),
            Self::Mips => place.subresource.mip_level += random.u32(1..5),
            Self::Layers if random.percent(40) => place.subresource.base_array_layer += random.u32(1..5),
            Self::Layers => change_count(&mut place.subresource.layer_count, random),
            Self::Offset => move_along(&mut place.offset, random),
            Self::Corner => move_along(&mut place.corner, random),
            Self::Extent => {
                let vk::Extent3D { width, height, depth } = &mut region.extent;
                let side = [width, height, depth].into_iter().nth(random.usize(..3)).expect("an axis");
                *side = change(*side, random);
            }
            Self::Pitch if random.bool() => region.row_length = change(region.row_length, random),
            Self::Pitch => region.image_height = change(region.image_height, random),
            _ if is_huge => region.memory_offset = random.pick(&[BUFFER_SIZE, 3 << 40, u64::MAX - 15]),
            _ => region.memory_offset = region.memory_offset.saturating_add(random.pick(&[1, 2, 4, 16, 48])),
        }
    }
}

fn change_aspects(aspects: &mut Aspect, random: &mut Rng) {
    *aspects = random.pick(ASPECTS) | if random.percent(25) { *aspects } else { Aspect::NONE };
}

fn change_count(count: &mut u32, random: &mut Rng) {
    *count = random.pick(&[0, count.wrapping_add(1), count.wrapping_add(1), 7, vk::REMAINING_ARRAY_LAYERS]);
}
