//! An image's subresources, numbered so that the usual ranges of them are runs of numbers.

use std::ops;

use super::{ImageDesc, ImageTraits, Range, list, span};
use crate::registry::{Aspects, ImageFlags, ImageType};

/// Consecutive subresources of one aspect: its number in the top bits, then by mip, then by layer.
pub type Span = ops::Range<u32>;

const ASPECT_SHIFT: u32 = 29;
/// Those that can have a layout of their own.
const ASPECTS: [Aspects; 6] =
    [Aspects::COLOR, Aspects::DEPTH, Aspects::STENCIL, Aspects::PLANE_0, Aspects::PLANE_1, Aspects::PLANE_2];

pub fn aspect_of(span: &Span) -> Aspects {
    ASPECTS[(span.start >> ASPECT_SHIFT) as usize]
}

/// The subresources of one image that can each have a layout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subresources {
    pub aspects: Aspects,
    pub mips: u32,
    /// With `has_slices`, the depth of mip 0. What a smaller mip lacks goes with its last slice.
    pub layers: u32,
    pub has_slices: bool,
    is_3d: bool,
}

impl Subresources {
    /// All that any image has.
    pub const ANY: Span = 0..u32::MAX;

    /// `None` for an image whose layouts are not followed.
    #[inline]
    pub fn of(image: &ImageDesc, has_maintenance9: bool) -> Option<Self> {
        let aspects = match image.format.facts() {
            Some(facts) if facts.is_depth_or_stencil() => facts.aspects,
            Some(facts) if !facts.planes.is_empty() && image.flags.has(ImageFlags::DISJOINT) => facts.plane_aspects(),
            Some(_) => Aspects::COLOR,
            None => image.is(ImageTraits::HAS_EXTERNAL_FORMAT).then_some(Aspects::COLOR)?,
        };
        let is_3d = image.image_type == ImageType::TYPE_3D;
        let has_slices = is_3d && has_maintenance9 && image.flags.has(ImageFlags::TYPE_2D_ARRAY_COMPATIBLE);
        let (mips, layers) = (image.mip_levels, if has_slices { image.extent.depth } else { image.array_layers });
        let fits = mips <= u32::BITS && (1..1 << ASPECT_SHIFT).contains(&(u64::from(mips) * u64::from(layers)));
        let is_understood = !image.is(ImageTraits::INVALID) && !image.is(ImageTraits::HAS_UNKNOWN_STRUCT);
        (fits && is_understood).then_some(Self { aspects, mips, layers, has_slices, is_3d })
    }

    pub fn whole(self) -> Range {
        Range { aspects: self.aspects, base_mip: 0, mips: self.mips, base_layer: 0, layers: self.layers }
    }

    pub fn layers_at(self, mip: u32) -> u32 {
        if self.has_slices { (self.layers >> mip.min(31)).max(1) } else { self.layers }
    }

    /// What lies within the image of `range`, whose counts may be `REMAINING`. A 3D image's layers are its slices.
    #[inline]
    pub fn spans(self, range: Range) -> impl Iterator<Item = Span> + Clone {
        let aspects = match self.aspects {
            Aspects::COLOR if range.aspects.has(Aspects::PLANES) => Aspects::COLOR,
            own if own.has(Aspects::PLANES) && range.aspects.has(Aspects::COLOR) => own,
            own => own & range.aspects,
        };
        let mips = range.base_mip..range.base_mip.saturating_add(range.mips).min(self.mips);
        let (base_layer, end_layer) = match range.base_layer.saturating_add(range.layers) {
            _ if self.is_3d && !self.has_slices => (0, self.layers),
            _ if range.base_layer >= self.layers_at(range.base_mip) => (0, 0),
            end if end >= self.layers_at(range.base_mip) => (range.base_layer, self.layers),
            end => (range.base_layer, end),
        };
        // Whole mips follow each other, and so make one span.
        let step = if end_layer - base_layer == self.layers { mips.len().max(1) as u32 } else { 1 };
        let numbers = (0..ASPECTS.len()).filter(move |&number| aspects.has(ASPECTS[number]) && base_layer < end_layer);
        numbers.flat_map(move |number| {
            let start_of = move |mip| ((number as u32) << ASPECT_SHIFT) | (mip * self.layers);
            mips.clone()
                .step_by(step as usize)
                .map(move |mip| start_of(mip) + base_layer..start_of(mip + step - 1) + end_layer)
        })
    }

    /// Only what sets a range apart from the whole image: "mips 0 to 9", "the stencil, layer 2".
    pub fn name(self, range: Range) -> Option<String> {
        let aspect_name = |aspect: Aspects| match aspect.plane_index() {
            Some(plane) => format!("plane {plane}"),
            None => if aspect == Aspects::DEPTH { "the depth" } else { "the stencil" }.into(),
        };
        let layers = range.layers.min(self.layers_at(range.base_mip).saturating_sub(range.base_layer));
        let parts = [
            (range.aspects != self.aspects).then(|| list(range.aspects.bits().map(aspect_name))),
            (range.mips != self.mips).then(|| span("mip", range.base_mip, range.mips)),
            (range.layers != self.layers)
                .then(|| span(if self.has_slices { "slice" } else { "layer" }, range.base_layer, layers)),
        ];
        let parts: Vec<_> = parts.into_iter().flatten().collect();
        (!parts.is_empty()).then(|| parts.join(", "))
    }

    pub fn overlap(self, a: Range, b: Range) -> bool {
        self.spans(a).any(|a| self.spans(b).any(|b| a.start < b.end && b.start < a.end))
    }

    /// As few ranges as hold just these spans, which are in order.
    pub fn ranges(self, spans: impl IntoIterator<Item = Span>) -> Vec<Range> {
        let mut rows: Vec<Range> = Vec::new();
        for span in spans {
            let (aspects, first, last) =
                (aspect_of(&span), span.start % (1 << ASPECT_SHIFT), (span.end - 1) % (1 << ASPECT_SHIFT));
            for mip in first / self.layers..=last / self.layers {
                let base_layer = first.saturating_sub(mip * self.layers);
                let layers = (last - mip * self.layers + 1).min(self.layers).saturating_sub(base_layer);
                match rows.last_mut() {
                    Some(row)
                        if (row.aspects, row.base_mip, row.base_layer + row.layers) == (aspects, mip, base_layer) =>
                    {
                        row.layers += layers
                    }
                    _ => rows.push(Range { aspects, base_mip: mip, mips: 1, base_layer, layers }),
                }
            }
        }
        let by_mip = merged(rows, |a, b| {
            let follows = Range { base_mip: a.base_mip + a.mips, mips: b.mips, ..a } == b;
            follows.then_some(Range { mips: a.mips + b.mips, ..a })
        });
        merged(by_mip, |a, b| {
            (Range { aspects: b.aspects, ..a } == b).then_some(Range { aspects: a.aspects | b.aspects, ..a })
        })
    }
}

/// Joins each range to the latest earlier one that it can be joined to.
fn merged(ranges: Vec<Range>, join: impl Fn(Range, Range) -> Option<Range>) -> Vec<Range> {
    /// Bounds the search among the thousands of ranges of an image whose layers all differ.
    const SEARCHED: usize = 64;
    let mut merged: Vec<Range> = Vec::new();
    for range in ranges {
        match merged.iter_mut().rev().take(SEARCHED).find_map(|earlier| Some((join(*earlier, range)?, earlier))) {
            Some((joined, earlier)) => *earlier = joined,
            None => merged.push(range),
        }
    }
    merged
}

#[cfg(test)]
mod tests {
    use super::*;

    const ARRAY: Subresources =
        Subresources { aspects: Aspects::DEPTH_STENCIL, mips: 12, layers: 2048, has_slices: false, is_3d: false };

    #[test]
    fn a_whole_image_is_one_span_for_each_aspect() {
        let remaining = Range { mips: Range::REMAINING, layers: Range::REMAINING, ..ARRAY.whole() };
        assert_eq!(
            Vec::from_iter(ARRAY.spans(remaining).map(|span| aspect_of(&span))),
            [Aspects::DEPTH, Aspects::STENCIL]
        );
    }

    #[test]
    fn the_spans_of_a_range_make_that_range_again() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..1000 {
            let (base_mip, base_layer) = (random.u32(0..12), random.choice([0, 1, 2047]).unwrap());
            let range = Range {
                aspects: random.choice([Aspects::DEPTH, Aspects::STENCIL, Aspects::DEPTH_STENCIL]).unwrap(),
                base_mip,
                mips: random.u32(1..=12 - base_mip),
                base_layer,
                layers: random.choice([1, 2048 - base_layer]).unwrap(),
            };
            assert_eq!(ARRAY.ranges(ARRAY.spans(range)), [range]);
        }
    }

    #[test]
    fn what_lies_outside_the_image_has_no_span() {
        for range in [
            Range { base_mip: u32::MAX, ..ARRAY.whole() },
            Range { base_layer: 2048, ..ARRAY.whole() },
            Range { layers: 0, ..ARRAY.whole() },
        ] {
            assert_eq!(ARRAY.spans(range).count(), 0);
        }
    }
}
