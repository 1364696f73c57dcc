//! Whether a case's regions overlap, worked out without either layer.

use std::ops::Range;

use ash::vk;

use super::Case;
use crate::support::transfers::{Kind, Region, Side};

/// The blocks of one mip that a region reads or writes: along x, y and z, and its layers.
struct Blocks {
    subresource: vk::ImageSubresourceLayers,
    spans: [Range<i64>; 4],
}

fn meet<T: Ord>(first: &Range<T>, second: &Range<T>) -> bool {
    first.start < second.end && second.start < first.end
}

impl Blocks {
    fn shares_a_subresource(&self, other: &Self) -> bool {
        self.subresource.aspect_mask.intersects(other.subresource.aspect_mask)
            && self.subresource.mip_level == other.subresource.mip_level
            && meet(&self.spans[3], &other.spans[3])
    }

    fn overlap(&self, other: &Self) -> bool {
        self.shares_a_subresource(other) && self.spans.iter().zip(&other.spans).all(|(own, other)| meet(own, other))
    }
}

impl Case {
    fn blocks(&self, mut region: Region, side: Side) -> Blocks {
        let (image, place) = (self.image(side), *region.place(side));
        let [start, corner] = [place.offset, place.corner].map(|at| [at.x, at.y, at.z].map(i64::from));
        let extent = [region.extent.width, region.extent.height, if image.is_3d() { region.extent.depth } else { 1 }];
        let [x, y, z] = [0, 1, 2].map(|axis| {
            let first = start[axis] / i64::from(image.block[axis]);
            match self.transfer.kind {
                Kind::Blit => start[axis].min(corner[axis])..start[axis].max(corner[axis]),
                _ => first..first + i64::from(extent[axis].div_ceil(self.src.block[axis])),
            }
        });
        let vk::ImageSubresourceLayers { base_array_layer: first, layer_count, .. } = place.subresource;
        let layers = first.into()..first.saturating_add(layer_count).min(image.case.layers).into();
        Blocks { subresource: place.subresource, spans: [x, y, z, layers] }
    }

    /// The bytes of each row of a region in memory. Its box must be valid.
    pub fn rows(&self, region: &Region) -> Vec<Range<u64>> {
        let side = self.transfer.kind.sides()[0];
        let Blocks { subresource, spans } = self.blocks(*region, side);
        let [width, height, depth, layers] = spans.map(|span| (span.end - span.start) as u64);
        let (bytes, [across, down, _]) = (u64::from(self.dst.block_bytes(subresource.aspect_mask)), self.dst.block);
        let row_pitch = width.max(region.row_length.div_ceil(across).into()) * bytes;
        let rows_per_slice = height.max(region.image_height.div_ceil(down).into());
        let rows = (0..depth * layers).flat_map(|slice| (0..height).map(move |row| slice * rows_per_slice + row));
        rows.map(|row| region.memory_offset + row * row_pitch).map(|start| start..start + width * bytes).collect()
    }

    pub fn writes_twice(&self) -> bool {
        let collide = |first: &Region, second: &Region| match self.transfer.kind {
            Kind::Download => {
                let others = self.rows(second);
                self.rows(first).iter().any(|row| others.iter().any(|other| meet(row, other)))
            }
            _ => self.blocks(*first, Side::To).overlap(&self.blocks(*second, Side::To)),
        };
        let regions = &self.transfer.regions;
        (0..regions.len()).any(|index| regions[..index].iter().any(|earlier| collide(earlier, &regions[index])))
    }

    pub fn writes_what_it_reads(&self) -> bool {
        self.reads_and_writes(Blocks::overlap)
    }

    /// A blit's filter may read beside its box.
    pub fn writes_where_it_may_sample(&self) -> bool {
        self.reads_and_writes(Blocks::shares_a_subresource)
    }

    fn reads_and_writes(&self, collide: fn(&Blocks, &Blocks) -> bool) -> bool {
        let all = |side| self.transfer.regions.iter().map(move |&region| self.blocks(region, side));
        self.is_within_one_image() && all(Side::From).any(|read| all(Side::To).any(|written| collide(&read, &written)))
    }
}
