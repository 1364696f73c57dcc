//! The order of a region's rules. Each step builds on those before it, so the first that fails ends the region's check.

use super::sink::TransferSink;
use super::{
    CheckTransfer, TransferTarget, blit, blocks, bounds, buffer, clear, copy, host, layers, queue, resolve, rotation,
    rows, subresource,
};
use crate::model::transfer::{Chained, End, ImageBox, MemoryRows, Part, Region, TransferKind};
use crate::rules::{Sink, subresource_range};

/// `Some` if the region is valid.
pub fn check(sink: &mut TransferSink<impl Sink>, case: &CheckTransfer, region: &Region) -> Option<()> {
    let [src_image, dst_image] = case.images;
    match region {
        Region::Clear(range) => {
            let image = &dst_image?.desc;
            sink.require(End::Dst, |sink| {
                subresource_range::check(sink, case.device, range, "clear", image.format, None)
            })?;
            sink.require(End::Dst, |sink| clear::check_range(sink, case, image, range))
        }
        Region::Images { src, dst } => {
            let (from, to) = ((src_image?, src), (dst_image?, dst));
            let [src_part, dst_part] =
                [(from, to), (to, from)].map(|((image, given), partner)| part(sink, case, image, given, Some(partner)));
            let (src_part, dst_part) = (src_part?, dst_part?);
            if src.chained != Chained::Nothing && case.kind() == TransferKind::Blit {
                sink.require(End::Src, |sink| rotation::check_blit(sink, &src_part, &dst_part))?;
            }
            between_images(sink, case, &src_part, &dst_part.receiving(&src_part))
        }
        Region::Memory { image, rows } => {
            let part = part(sink, case, src_image.or(dst_image)?, image, None)?;
            with_memory(sink, case, &part, image.chained, *rows)
        }
    }
}

/// The box, if the image has its subresource.
fn part<'a>(
    sink: &mut TransferSink<impl Sink>,
    case: &CheckTransfer,
    image: &'a TransferTarget,
    given: &ImageBox,
    partner: subresource::Partner,
) -> Option<Part<'a>> {
    let (end, range, format) = (image.side.end, &given.subresource, image.format()?);
    sink.require(end, |sink| subresource::check_alone(sink, case.device, image, range, partner))?;
    case.device.understands(range.aspects).then_some(())?;
    if case.kind() == TransferKind::Resolve {
        // Where both sides name the same aspects, they are one mistake, and the source has had its finding.
        let is_repeated = end == End::Dst && partner.is_some_and(|(_, src)| src.subresource.aspects == range.aspects);
        if !is_repeated {
            sink.require(end, |sink| resolve::check_aspects(sink, case, image.side, range.aspects))?;
        }
    }
    sink.require(end, |sink| {
        subresource::check_aspects(sink, image, format, range.aspects);
        subresource::check_mip_and_layers(sink, case.device, image, range, partner);
    })?;
    Part::new(image.side, &image.desc, given)
}

fn between_images(sink: &mut TransferSink<impl Sink>, case: &CheckTransfer, src: &Part, dst: &Part) -> Option<()> {
    let kind = case.kind();
    match kind {
        TransferKind::Copy => {
            sink.require(End::Src, |sink| copy::check_aspects(sink, case.device, src, dst))?;
            sink.require(End::Src, |sink| copy::check_formats(sink, src, dst))?;
        }
        TransferKind::Blit => sink.require(End::Src, |sink| blit::check_aspects(sink, src, dst))?,
        TransferKind::Resolve => {
            sink.require(End::Src, |sink| blit::check_aspects(sink, src, dst))?;
            sink.require(End::Src, |sink| resolve::check_region(sink, case, src))?;
        }
        _ => {}
    }
    sink.require(End::Src, |sink| bounds::check_extent(sink, src))?;
    if kind == TransferKind::Copy {
        sink.require(End::Src, |sink| copy::check_flat_images(sink, case.device, src, dst))?;
    }
    let src_holds = check_box(sink, case, src, Some(dst));
    // Only a blit gives each box a size of its own. Elsewhere, a wrong extent would be reported twice.
    if src_holds.is_some() || kind == TransferKind::Blit {
        check_box(sink, case, dst, Some(src))?;
    }
    src_holds?;
    sink.require(End::Src, |sink| layers::check(sink, case, src, dst))
}

fn with_memory(
    sink: &mut TransferSink<impl Sink>,
    case: &CheckTransfer,
    part: &Part,
    chained: Chained,
    memory: MemoryRows,
) -> Option<()> {
    let end = part.side.end;
    sink.require(end, |sink| bounds::check_extent(sink, part))?;
    match chained {
        Chained::Rotation(turns) if case.kind() == TransferKind::BufferCopy => {
            sink.require(end, |sink| rotation::check_copy(sink, part, turns))?;
            check_box(sink, case, &part.rotated(turns), None)?;
        }
        _ => check_box(sink, case, part, None)?,
    }
    sink.require(end, |sink| rows::check(sink, case, part, memory))?;
    sink.require(end, |sink| match case.kind() {
        TransferKind::BufferCopy => buffer::check_region(sink, case, part, memory),
        _ => host::check_pointer(sink, memory),
    })
}

/// `partner` is the box in the other image.
fn check_box(
    sink: &mut TransferSink<impl Sink>,
    case: &CheckTransfer,
    part: &Part,
    partner: Option<&Part>,
) -> Option<()> {
    let end = part.side.end;
    if case.transfer.is_memcpy {
        return sink.require(end, |sink| host::check_whole_mip(sink, part, partner));
    }
    sink.require(end, |sink| bounds::check(sink, part, partner))?;
    if matches!(case.kind(), TransferKind::Blit | TransferKind::Resolve) {
        return Some(());
    }
    if part.format.block_extent != [1; 3] {
        sink.require(end, |sink| blocks::check(sink, part, partner))?;
    }
    case.family.map_or(Some(()), |family| sink.require(end, |sink| queue::check(sink, case, family, part, partner)))
}
