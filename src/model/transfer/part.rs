//! A region's box, resolved against its image.

use super::overlap::Bounds;
use super::{Chained, End, ImageBox, Side, TransferKind};
use crate::model::{Axis, Extent, ImageDesc, Range};
use crate::registry::format::FormatFacts;
use crate::registry::{Aspects, ImageType};

/// A box in a mip, layers and aspects that the image has. The box itself may lie anywhere.
#[derive(Clone, Copy, Debug)]
pub struct Part<'a> {
    pub side: Side,
    pub image: &'a ImageDesc,
    /// The image's, or that of the plane.
    pub format: &'static FormatFacts,
    /// Of the mip, or of its plane.
    pub size: Extent,
    pub aspects: Aspects,
    pub mip: u32,
    pub base_layer: u32,
    pub layers: u32,
    /// Whether `layerCount` was `VK_REMAINING_ARRAY_LAYERS`.
    pub has_remaining_layers: bool,
    pub start: [i64; 3],
    pub stop: [i64; 3],
    /// Whether the extent was given in blocks of another size, so that only whole blocks count.
    pub is_rescaled: bool,
}

impl<'a> Part<'a> {
    /// `None` where nothing more can be said: of a format newer than the registry, or of no layers at all.
    #[inline]
    pub fn new(side: Side, image: &'a ImageDesc, given: &ImageBox) -> Option<Self> {
        let Range { aspects, base_mip: mip, base_layer, layers, .. } = given.subresource;
        let (whole, size) = (image.format.facts()?, image.mip_extent(mip));
        let (format, size) = match whole.plane(aspects) {
            Some(plane) => (plane.format.facts()?, size.in_units_of([plane.divisor[0], plane.divisor[1], 1])),
            None => (whole, size),
        };
        let has_remaining_layers = layers == Range::REMAINING;
        let layers = if has_remaining_layers { image.array_layers.saturating_sub(base_layer) } else { layers };
        let ImageBox { start, stop, .. } = *given;
        (layers != 0 && given.chained != Chained::Unknown).then_some(Self {
            side,
            image,
            format,
            size,
            aspects,
            mip,
            base_layer,
            layers,
            has_remaining_layers,
            start,
            stop,
            is_rescaled: false,
        })
    }

    #[inline]
    pub fn is_3d(&self) -> bool {
        self.image.image_type == ImageType::TYPE_3D
    }

    /// Whether the image's type has this dimension.
    #[inline]
    pub fn has_axis(&self, axis: Axis) -> bool {
        axis as i32 <= self.image.image_type.0
    }

    #[inline]
    pub fn start(&self, axis: Axis) -> i64 {
        self.start[axis as usize]
    }

    #[inline]
    pub fn stop(&self, axis: Axis) -> i64 {
        self.stop[axis as usize]
    }

    #[inline]
    pub fn length(&self, axis: Axis) -> i64 {
        (self.stop(axis) - self.start(axis)).abs()
    }

    #[inline]
    pub fn edge(&self, axis: Axis) -> i64 {
        self.size.along(axis).into()
    }

    /// The texels of one block.
    #[inline]
    pub fn block(&self, axis: Axis) -> i64 {
        self.format.block_extent[axis as usize].into()
    }

    /// How many blocks it touches, once it starts at one.
    #[inline]
    pub fn blocks(&self, axis: Axis) -> i64 {
        (self.length(axis) + self.block(axis) - 1) / self.block(axis)
    }

    /// How far it may reach past the edge: a whole block of the source fills a partial one at the end of a mip.
    #[inline]
    pub fn slack(&self, axis: Axis) -> i64 {
        let (block, edge) = (self.block(axis), self.edge(axis));
        let is_filled = block > 1 && (self.side.kind, self.side.end) == (TransferKind::Copy, End::Dst);
        if is_filled { (block - edge % block) % block } else { 0 }
    }

    #[inline]
    pub fn leaves_mip(&self, axis: Axis) -> bool {
        let (start, stop) = (self.start(axis), self.stop(axis));
        start.min(stop) < 0 || start.max(stop) > self.edge(axis) + self.slack(axis)
    }

    /// The size in memory of one block of its one aspect.
    #[inline]
    pub fn block_bytes(&self) -> u64 {
        match (self.aspects, self.format.bits) {
            (Aspects::STENCIL, _) => 1,
            (Aspects::DEPTH, [.., depth, _]) => u64::from(depth / 8).next_power_of_two(),
            _ => self.format.block_bytes.into(),
        }
    }

    /// As the destination of `src`: a copy's extent is in the source's texels, and moves block for block.
    #[inline]
    pub fn receiving(self, src: &Self) -> Self {
        if self.side.kind != TransferKind::Copy || self.format.block_extent == src.format.block_extent {
            return self;
        }
        let stop = Axis::ALL.map(|axis| self.start(axis) + src.blocks(axis) * self.block(axis));
        Self { stop, is_rescaled: true, ..self }
    }

    /// The box that it covers when it is turned about its offset.
    pub fn rotated(self, quarter_turns: u8) -> Self {
        let ([x, y, z], width, height) = (self.start, self.length(Axis::Width), self.length(Axis::Height));
        let [left, top, right, bottom] = match quarter_turns {
            1 => [x - height, y, x, y + width],
            2 => [x - width, y - height, x, y],
            3 => [x, y - width, x + height, y],
            _ => return self,
        };
        Self { start: [left, top, z], stop: [right, bottom, self.stop[2]], ..self }
    }

    /// Its place among the image's aspects, mips, layers or slices, rows and columns. It must lie within its mip.
    pub fn bounds(&self) -> Bounds {
        let run = |first: u32, count: u32| (u64::from(first), u64::from(first) + u64::from(count));
        let along = |axis| (self.start(axis).min(self.stop(axis)) as u64, self.start(axis).max(self.stop(axis)) as u64);
        // Depth and stencil, the only two that come together, are neighbouring bits.
        let aspects = run(self.aspects.0.trailing_zeros(), self.aspects.0.count_ones());
        let layers = if self.is_3d() { along(Axis::Depth) } else { run(self.base_layer, self.layers) };
        Bounds([aspects, run(self.mip, 1), layers, along(Axis::Height), along(Axis::Width)])
    }

    /// "mip 2 is 5x3"
    pub fn describe_mip(&self) -> String {
        let Self { mip, size, .. } = *self;
        match self.aspects.plane_index() {
            Some(plane) => format!("plane {plane} of mip {mip} is {size}"),
            None => format!("mip {mip} is {size}"),
        }
    }
}
