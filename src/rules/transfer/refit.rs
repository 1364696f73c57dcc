//! Help that gives a box another place. One extent serves both images of a copy, so the new one has to suit both.

use crate::model::Axis::{self, Depth};
use crate::model::transfer::{Part, TransferKind};
use crate::registry::ImageType;

const NO_EXTENT_SUITS: &str = "choose other offsets or mips, since no extent suits both images where these start";

/// The multiple of texels that a box keeps to along an axis.
pub type Step<'a> = &'a dyn Fn(&Part, Axis) -> i64;

/// The members that change when a box runs from `start` to `stop`, with their new values.
fn changes(part: &Part, partner: Option<&Part>, axis: Axis, start: i64, stop: i64) -> Vec<String> {
    let (offset, extent, x) = (part.side.offset(), part.side.extent(), axis.coordinate());
    if part.side.kind == TransferKind::Blit {
        let corners = [(part.start(axis), start), (part.stop(axis), stop)].into_iter().enumerate();
        let moved = corners.filter(|(_, (old, new))| old != new);
        return moved.map(|(corner, (_, new))| format!("{offset}s[{corner}].{x} = {new}")).collect();
    }
    let mut changes = Vec::new();
    if start != part.start(axis) {
        changes.push(format!("{offset}.{x} = {start}"));
    }
    if stop - start != part.length(axis) {
        let source = partner.filter(|_| part.is_rescaled);
        let length = source.map_or(stop - start, |source| convert(stop - start, part, source, axis));
        changes.push(format!("{extent}.{axis} = {length}"));
        if let Some(layered) = partner.filter(|other| takes_slices_as_layers(other, part, axis)) {
            changes.push(format!("{}.layerCount = {length}", layered.side.subresource()));
        }
    }
    changes
}

fn help(changes: Option<Vec<String>>) -> String {
    match changes.as_deref() {
        Some([only]) => format!("set {only}"),
        Some([others @ .., last]) => format!("set {} and {last}", others.join(", ")),
        _ => NO_EXTENT_SUITS.into(),
    }
}

fn takes_slices_as_layers(part: &Part, other: &Part, axis: Axis) -> bool {
    let is_copy = part.side.kind == TransferKind::Copy;
    is_copy && axis == Depth && other.is_3d() && part.image.image_type == ImageType::TYPE_2D
}

/// A length in one image's texels, in those of the other.
fn convert(length: i64, from: &Part, to: &Part, axis: Axis) -> i64 {
    match from.is_rescaled || to.is_rescaled {
        true => (length + from.block(axis) - 1) / from.block(axis) * to.block(axis),
        false => length,
    }
}

/// How far `other`, the partner of `part`, can reach from where it starts. `None` if it starts outside its mip.
fn room(other: &Part, part: &Part, axis: Axis) -> Option<i64> {
    if takes_slices_as_layers(other, part, axis) {
        return Some((other.image.array_layers - other.base_layer).into());
    }
    (0..other.edge(axis)).contains(&other.start(axis)).then(|| other.edge(axis) - other.start(axis))
}

/// The changes for the first of `places`, each a start and a length, that lies in the mip and suits both images.
fn first_that_suits(
    part: &Part,
    partner: Option<&Part>,
    axis: Axis,
    step: Step,
    places: &[(i64, i64)],
) -> Option<Vec<String>> {
    let fits = |part: &Part, length: i64, room: i64| {
        let is_whole = !part.has_axis(axis) || length % step(part, axis) == 0 || length >= room;
        length > 0 && length <= room + part.slack(axis) && is_whole
    };
    let suits = |&&(start, length): &&(i64, i64)| {
        let suits_other = |other: &Part| {
            room(other, part, axis).is_none_or(|room| fits(other, convert(length, part, other, axis), room))
        };
        start >= 0 && fits(part, length, part.edge(axis) - start) && partner.is_none_or(suits_other)
    };
    places.iter().find(suits).map(|&(start, length)| changes(part, partner, axis, start, start + length))
}

/// For an axis that the image's type lacks.
pub fn help_to_flatten(part: &Part, axis: Axis) -> String {
    help(Some(changes(part, None, axis, 0, 1)))
}

/// Cuts a box off at the edge of its mip, or else moves it inside.
pub fn help_to_fit(part: &Part, partner: Option<&Part>, axis: Axis) -> String {
    let (start, length, edge, block) = (part.start(axis), part.length(axis), part.edge(axis), part.block(axis));
    if part.side.kind == TransferKind::Blit {
        return help(Some(changes(part, partner, axis, start.clamp(0, edge), part.stop(axis).clamp(0, edge))));
    }
    let start = if (0..edge).contains(&start) { start / block * block } else { 0 };
    let shared = partner.and_then(|other| Some(convert(room(other, part, axis)?, other, part, axis)));
    let cut = length.min(edge - start).min(shared.unwrap_or(edge));
    // A resolve may be empty.
    if length == 0 {
        return help(Some(changes(part, partner, axis, start, start)));
    }
    let (narrowed, widened) = (cut / block * block, (cut + block - 1) / block * block);
    let places = [(start, cut), (start, narrowed), ((edge - length) / block * block, length), (start, widened)];
    help(first_that_suits(part, partner, axis, &|part, axis| part.block(axis), &places))
}

/// Widens a box to whole steps or to the edge of its mip along each of `axes`, or else narrows it.
pub fn help_to_align(part: &Part, partner: Option<&Part>, axes: impl IntoIterator<Item = Axis>, step: Step) -> String {
    let align = |axis| {
        let (unit, length) = (step(part, axis), part.length(axis));
        let start = part.start(axis) / unit * unit;
        let widened = ((length + unit - 1) / unit * unit).min(part.edge(axis) - start);
        first_that_suits(part, partner, axis, step, &[(start, widened), (start, length / unit * unit)])
    };
    help(axes.into_iter().map(align).collect::<Option<Vec<_>>>().map(|changes| changes.concat()))
}
