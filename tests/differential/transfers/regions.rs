//! Valid regions and ranges for a case's images.

use std::array;

use ash::vk::{self, ImageAspectFlags as Aspect};

use super::Case;
use super::mistakes::Mistake;
use super::stock::BUFFER_SIZE;
use super::subject::Subject;
use crate::random::{Choose, Rng};
use crate::support::transfers::{Form, Kind, Place, Region};

const REMAINING: u32 = vk::REMAINING_ARRAY_LAYERS;

/// A count from 1 to `most`, which is often all.
fn some_of(most: u32, random: &mut Rng) -> u32 {
    if random.percent(35) { most } else { random.u32(1..=most) }
}

/// Where `count` of `all` start, which is often as late as they can.
fn start_of(count: u32, all: u32, random: &mut Rng) -> u32 {
    if random.percent(35) { all - count } else { random.u32(..=all - count) }
}

fn offset([x, y, z]: [u32; 3]) -> vk::Offset3D {
    vk::Offset3D { x: x as i32, y: y as i32, z: z as i32 }
}

fn extent([width, height, depth]: [u32; 3]) -> vk::Extent3D {
    vk::Extent3D { width, height, depth }
}

/// A mip of some aspects, in which a box of blocks is to be placed. Its third axis has the slices or the layers.
struct Level<'a> {
    image: &'a Subject,
    subresource: vk::ImageSubresourceLayers,
    texels: [u32; 3],
    blocks: [u32; 3],
}

impl<'a> Level<'a> {
    fn any(image: &'a Subject, aspects: Aspect, random: &mut Rng) -> Self {
        let mip = random.u32(..image.case.mips);
        let subresource = vk::ImageSubresourceLayers::default().aspect_mask(aspects).mip_level(mip).layer_count(1);
        let mut texels = image.size(subresource);
        texels[2] *= image.case.layers;
        Self { image, subresource, texels, blocks: array::from_fn(|axis| texels[axis].div_ceil(image.block[axis])) }
    }

    /// A place for that many blocks, and their extent in texels, which ends at the mip's edge.
    fn place(&self, blocks: [u32; 3], random: &mut Rng) -> (Place, [u32; 3]) {
        let block = self.image.block;
        let mut start = array::from_fn(|axis| start_of(blocks[axis], self.blocks[axis], random) * block[axis]);
        let mut texels = array::from_fn(|axis| (blocks[axis] * block[axis]).min(self.texels[axis] - start[axis]));
        let mut subresource = self.subresource;
        if !self.image.is_3d() {
            (subresource.base_array_layer, subresource.layer_count) = (start[2], texels[2]);
            (start[2], texels[2]) = (0, 1);
        }
        let corner = offset(array::from_fn(|axis| start[axis] + texels[axis]));
        (Place { subresource, offset: offset(start), corner }, texels)
    }
}

impl Case {
    /// Gives the transfer up to three regions or ranges. False if none came out valid.
    pub fn fill(&mut self, random: &mut Rng) -> bool {
        let count = random.pick(&[1, 1, 1, 2, 3]);
        if matches!(self.transfer.kind, Kind::ClearColor | Kind::ClearDepthStencil) {
            self.transfer.ranges = (0..count).map(|_| self.range(random)).collect();
            return true;
        }
        let is_whole = self.transfer.form == Form::Host && random.percent(15);
        self.transfer.regions.clear();
        for _ in 0..count {
            let region = match self.transfer.kind {
                Kind::Upload | Kind::Download => Some(self.memory_region(is_whole, random)),
                Kind::Blit => Some(self.blit_region(random)),
                _ => self.image_region(is_whole, random),
            };
            self.transfer.regions.extend(region);
            if self.has_overlap() {
                self.transfer.regions.pop();
            }
        }
        let mut regions = std::mem::take(&mut self.transfer.regions);
        if matches!(self.transfer.kind, Kind::Upload | Kind::Download) {
            self.lay_out(&mut regions, random);
        }
        regions.iter_mut().for_each(|region| self.restate(region, random));
        self.transfer.host_flags = if is_whole { vk::HostImageCopyFlagsEXT::MEMCPY } else { Default::default() };
        self.transfer.regions = regions;
        !self.transfer.regions.is_empty()
    }

    fn range(&self, random: &mut Rng) -> vk::ImageSubresourceRange {
        let [mips, layers] = [self.dst.case.mips, self.dst.case.layers].map(|all| {
            let count = some_of(all, random);
            (start_of(count, all, random), if random.percent(25) { REMAINING } else { count })
        });
        let is_color = self.transfer.kind == Kind::ClearColor && random.bool();
        vk::ImageSubresourceRange {
            aspect_mask: if is_color { Aspect::COLOR } else { self.dst.some_aspects(random) },
            base_mip_level: mips.0,
            level_count: mips.1,
            base_array_layer: layers.0,
            layer_count: layers.1,
        }
    }

    fn memory_region(&self, is_whole: bool, random: &mut Rng) -> Region {
        let level = Level::any(&self.dst, random.pick(self.dst.aspects()), random);
        let (place, texels) =
            level.place(level.blocks.map(|all| if is_whole { all } else { some_of(all, random) }), random);
        let [row_length, image_height] = [0, 1].map(|axis| {
            let block = self.dst.block[axis];
            if is_whole || random.bool() { 0 } else { texels[axis].next_multiple_of(block) + block * random.u32(..3) }
        });
        Region { src: place, dst: place, extent: extent(texels), row_length, image_height, ..Default::default() }
    }

    /// Puts the regions next to each other, from the start of the memory or from its end.
    fn lay_out(&self, regions: &mut [Region], random: &mut Rng) {
        let from_end = random.bool();
        let mut edge = if from_end { BUFFER_SIZE } else { 0 };
        for region in regions {
            let block = self.dst.block_bytes(region.dst.subresource.aspect_mask);
            let (alignment, bytes) = (
                if self.dst.is_depth_or_stencil() { 4 } else { block.into() },
                self.rows(region).last().expect("a row").end,
            );
            region.memory_offset =
                if from_end { (edge - bytes) / alignment * alignment } else { edge.next_multiple_of(alignment) };
            edge = region.memory_offset + if from_end { 0 } else { bytes };
        }
    }

    fn levels(&self, random: &mut Rng) -> [Level<'_>; 2] {
        let copyable = if self.transfer.kind == Kind::Copy { self.copyable_aspects() } else { Vec::new() };
        let from = self.src.some_aspects(random);
        let (from, to) = match self.src.case.format == self.dst.case.format {
            true if self.src.is_depth_or_stencil() => (from, from),
            _ if !copyable.is_empty() => random.pick(&copyable),
            _ => (from, self.dst.some_aspects(random)),
        };
        [Level::any(&self.src, from, random), Level::any(&self.dst, to, random)]
    }

    fn image_region(&self, is_whole: bool, random: &mut Rng) -> Option<Region> {
        let [from, to] = self.levels(random);
        let mut blocks = array::from_fn(|axis| from.blocks[axis].min(to.blocks[axis]));
        if !is_whole {
            blocks = blocks.map(|most| some_of(most, random));
        }
        let is_1d = |image: &Subject| image.case.image_type == vk::ImageType::TYPE_1D;
        let is_mixed = self.src.is_3d() != self.dst.is_3d();
        if is_mixed && (self.transfer.kind == Kind::Resolve || is_1d(&self.src) || is_1d(&self.dst)) {
            blocks[2] = 1;
        }
        let ((src, mut texels), (dst, dst_texels)) = (from.place(blocks, random), to.place(blocks, random));
        // Between blocks of one shape the extent is not scaled, so a part of a block must be the same part on both sides.
        let is_scaled = self.src.block != self.dst.block;
        let fits = (is_scaled || texels[..2] == dst_texels[..2]) && (!is_whole || from.texels == to.texels);
        texels[2] = texels[2].max(dst_texels[2]);
        (fits || self.mistakes.contains(&Mistake::Partner)).then(|| Region {
            src,
            dst,
            extent: extent(texels),
            ..Default::default()
        })
    }

    fn blit_region(&self, random: &mut Rng) -> Region {
        let levels = self.levels(random);
        let layers = some_of(levels[0].blocks[2].min(levels[1].blocks[2]), random);
        let [src, dst] = levels.map(|level| {
            let mut blocks = level.blocks.map(|all| some_of(all, random));
            match (self.src.is_3d(), self.dst.is_3d()) {
                (true, true) => {}
                (false, false) => blocks[2] = layers,
                _ if level.image.is_3d() && !self.device.has_maintenance8 => {}
                _ => blocks[2] = 1,
            }
            let (mut place, _) = level.place(blocks, random);
            if (self.src.is_3d() || self.dst.is_3d()) && !self.device.has_maintenance8 {
                place.subresource.base_array_layer = 0;
            }
            place
        });
        Region { src, dst, ..Default::default() }
    }

    fn has_overlap(&self) -> bool {
        match self.transfer.kind {
            Kind::Copy | Kind::Upload => self.writes_twice() || self.writes_what_it_reads(),
            _ => self.writes_where_it_may_sample(),
        }
    }

    /// Says the same in another way: a count as the remaining layers, a blit's box from its other end.
    fn restate(&self, region: &mut Region, random: &mut Rng) {
        for &side in self.transfer.kind.sides() {
            let (image, place) = (self.image(side), region.place(side));
            let reaches_end = place.subresource.base_array_layer + place.subresource.layer_count == image.case.layers;
            if self.device.has_maintenance5
                && reaches_end
                && !self.src.is_3d()
                && !self.dst.is_3d()
                && random.percent(30)
            {
                place.subresource.layer_count = REMAINING;
            }
            if self.transfer.kind == Kind::Blit && random.percent(20) {
                std::mem::swap(&mut place.offset.x, &mut place.corner.x);
            }
            if self.transfer.kind == Kind::Blit && image.is_3d() && random.percent(20) {
                std::mem::swap(&mut place.offset.z, &mut place.corner.z);
            }
        }
    }
}
