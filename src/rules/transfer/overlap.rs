//! Regions that write the same texels or bytes, or write what the call also reads.

use smallvec::SmallVec;

use super::CheckTransfer;
use crate::model::grouped;
use crate::model::transfer::overlap::{self, Boxes};
use crate::model::transfer::{Chained, End, Footprint, Part, Region, TransferKind};
use crate::rules::rules;

impl CheckTransfer<'_> {
    /// A region's box at one end, for a region that has passed its rules.
    fn part(&self, index: usize, end: End) -> Option<Part<'_>> {
        let of =
            |end: End, given| self.images[end as usize].and_then(|image| Part::new(image.side, &image.desc, given));
        match &self.regions.get(index) {
            Region::Images { src, .. } if end == End::Src => of(end, src),
            Region::Images { src, dst } => Some(of(end, dst)?.receiving(&of(End::Src, src)?)),
            Region::Memory { image, .. } => match image.chained {
                Chained::Rotation(turns) if end == End::Dst => Some(of(end, image)?.rotated(turns)),
                _ => of(end, image),
            },
            Region::Clear(_) => None,
        }
    }

    fn footprint(&self, index: usize) -> Option<Footprint> {
        let Region::Memory { rows, .. } = self.regions.get(index) else { return None };
        Some(Footprint::new(&self.part(index, End::Src)?, rows))
    }

    fn boxes_at(&self, end: End) -> Boxes {
        let all = (0..self.regions.count()).filter_map(|index| Some((index, self.part(index, end)?.bounds())));
        all.filter(|(_, bounds)| !bounds.is_empty()).collect()
    }

    /// Two regions that write the same texel. Blits and resolves may.
    fn texels_written_twice(&self) -> Option<(usize, usize)> {
        let is_copy = !matches!(self.kind(), TransferKind::Blit | TransferKind::Resolve);
        self.transfer.dst.filter(|_| is_copy && self.regions.count() > 1)?;
        overlap::within(&mut self.boxes_at(End::Dst), &|_, _| true)
    }

    /// Two regions that write the same byte, and the first such byte. How large a plain copy of a mip is, we do not know.
    fn bytes_written_twice(&self) -> Option<(usize, usize, u64)> {
        if self.transfer.dst.is_some() || self.transfer.is_memcpy || self.regions.count() < 2 {
            return None;
        }
        let all: SmallVec<[_; 16]> =
            (0..self.regions.count()).map(|index| self.footprint(index)).collect::<Option<_>>()?;
        let (a, b) = Footprint::two_that_meet(&all)?;
        Some((a.min(b), a.max(b), all[a].first_shared_byte(&all[b])?))
    }

    /// A region that reads a texel, and one that writes it.
    fn texels_read_and_written(&self) -> Option<(usize, usize)> {
        (self.transfer.src?.handle == self.transfer.dst?.handle).then_some(())?;
        overlap::between(&mut self.boxes_at(End::Src), &mut self.boxes_at(End::Dst), &|_, _| true)
    }

    fn describe_byte(&self, byte: u64) -> String {
        if self.kind().is_on_host() { format!("address {byte:#x}") } else { format!("offset {byte}") }
    }

    /// "pRegions[2] spans 256 bytes from offset 128"
    fn describe_span(&self, index: usize) -> String {
        let Some(it) = self.footprint(index) else { return String::new() };
        format!("pRegions[{index}] spans {} bytes from {}", grouped(it.bytes()), self.describe_byte(it.offset))
    }

    /// "pRegions[2] writes 4x4 at (0, 8) of mip 0, layer 1"
    fn describe(&self, index: usize, end: End) -> String {
        let Some(part) = self.part(index, end) else { return String::new() };
        let [_, _, (first, after), (top, bottom), (left, right)] = part.bounds().0;
        let noun = if part.is_3d() { "slice" } else { "layer" };
        let layers =
            if after - first == 1 { format!("{noun} {first}") } else { format!("{noun}s {first} to {}", after - 1) };
        let (verb, width, height, mip) = (part.side.verb(), right - left, bottom - top, part.mip);
        format!("pRegions[{index}] {verb} {width}x{height} at ({left}, {top}) of mip {mip}, {layers}")
    }
}

rules! {
    pub fn check(case: &CheckTransfer) {
        let noun = case.kind().noun();

        because "The device may work on all regions at once and in any order, so which value lands or is read is left to chance." {
            rule ["vkCmdCopyImage-pRegions-12484" | "VkCopyImageInfo2-pRegions-12484"
                | "vkCmdCopyBufferToImage-pRegions-12483" | "VkCopyBufferToImageInfo2-pRegions-12483"
                | "VkCopyMemoryToImageInfo-pRegions-12474" | "VkCopyImageToImageInfo-pRegions-12477"] {
                means "No two regions of a copy write the same texel.";
                when (let Some((a, b)) = case.texels_written_twice());
                let [first, second] = [a.min(b), a.max(b)].map(|index| case.describe(index, End::Dst));
                cause "two regions of this copy write the same texels";
                show "{first}", "{second}";
                help "check each region's mip, layer and offset, or split the call, with a barrier between its parts";
            }
            rule ["vkCmdCopyImageToBuffer-pRegions-12485" | "VkCopyImageToBufferInfo2-pRegions-12485"
                | "VkCopyImageToMemoryInfo-pRegions-12475"] {
                means "No two regions of a copy write the same byte.";
                when (let Some((a, b, byte)) = case.bytes_written_twice());
                let ([first, second], place) = ([a, b].map(|index| case.describe_span(index)), case.describe_byte(byte));
                cause "two regions of this copy both write the byte at {place}";
                show "{first}", "{second}";
                help "give each region a place of its own: advance the offset by the size of the region before";
            }
            rule ["vkCmdCopyImage-pRegions-00124" | "VkCopyImageInfo2-pRegions-00124"
                | "VkCopyImageToImageInfo-pRegions-12476" | "vkCmdBlitImage-pRegions-00217"
                | "VkBlitImageInfo2-pRegions-00217" | "vkCmdResolveImage-pRegions-00255"
                | "VkResolveImageInfo2-pRegions-00255"] {
                means "A transfer within one image writes no texel that it reads.";
                when (let Some((reader, writer)) = case.texels_read_and_written());
                let (read, written) = (case.describe(reader, End::Src), case.describe(writer, End::Dst));
                cause "this {noun} writes texels that it also reads";
                show "{read}", "{written}";
                help "check the mips and offsets, or go through a second image: a mip chain takes a call and a barrier for each mip";
            }
            rule ["vkCmdCopyBufferToImage-pRegions-00173" | "VkCopyBufferToImageInfo2-pRegions-00173"
                | "vkCmdCopyImageToBuffer-pRegions-00184" | "VkCopyImageToBufferInfo2-pRegions-00184"
                | "VkCopyMemoryToImageInfo-pRegions-09062" | "VkImageToMemoryCopy-pRegions-09067"] {
                means "The buffer or host memory of a copy is not also the memory of the texels that it copies.";
                unchecked "Only the driver knows which bytes of an image's memory a region touches.";
                fix "give the image and its data separate memory";
            }
        }
    }
}
