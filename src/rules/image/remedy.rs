//! Finds out why the driver refuses an image, by asking again with one thing changed.

use super::{CreateImage, ImageSupport, limits};
use crate::model::{Extent, ImageCreation, ImageDesc, Refusals, Sharing};
use crate::registry::format::{FormatFacts, Numeric};
use crate::registry::{Aspects, ImageFlags, ImageType, Layout, Samples, Tiling, Usage};
use crate::rules::{Case, Sink, passes};

/// Lets an image have a usage that only the formats of its views support.
const THROUGH_VIEWS: ImageFlags = ImageFlags::of([ImageFlags::MUTABLE_FORMAT, ImageFlags::EXTENDED_USAGE]);

struct Change {
    changed: ImageCreation,
    /// What the driver objects to, if this change is accepted.
    culprit: String,
    advice: String,
}

/// The changes of one kind, smallest first.
type Changes<'a> = dyn Fn(&ImageCreation) -> Vec<Change> + 'a;

/// The format feature rules alone.
struct Features<'a>(&'a ImageSupport<'a>);

impl Case for Features<'_> {
    fn check(&self, sink: &mut impl Sink) {
        if let Some(features) = self.0.features {
            limits::check_features(sink, &self.0.case.creation.image.desc, features);
        }
    }
}

/// The same kind of image, with nothing else about it that could break a rule.
fn plainest(creation: &ImageCreation) -> ImageCreation {
    let mut plain = creation.clone();
    let desc = &mut plain.image.desc;
    let side = |from: ImageType| if desc.image_type.0 >= from.0 { 2 } else { 1 };
    desc.extent = Extent { width: 2, height: side(ImageType::TYPE_2D), depth: side(ImageType::TYPE_3D) };
    desc.array_layers = if desc.flags.has(ImageFlags::CUBE_COMPATIBLE) { 6 } else { 1 };
    (desc.mip_levels, desc.samples, desc.initial_layout) = (1, Samples::TYPE_1, Layout::UNDEFINED);
    if desc.tiling != Tiling::DRM_FORMAT_MODIFIER_EXT {
        plain.sharing = Sharing::default();
    }
    plain
}

fn is_well_formed(support: &ImageSupport, creation: &ImageCreation) -> bool {
    passes(&CreateImage { creation, swapchain: None, ..*support.case })
}

/// Whether no other rule already says what is wrong with this kind of image.
#[cold]
pub fn is_unexplained(support: &ImageSupport) -> bool {
    let refused_video = support.limits.is_some_and(|limits| limits.refusals.has(Refusals::VIDEO_FORMAT));
    !refused_video && passes(&Features(support)) && is_well_formed(support, &plainest(support.case.creation))
}

/// The cause and the help of an unsupported image.
pub fn explain(support: &ImageSupport) -> (String, String) {
    // A change has to leave the image valid as a whole, unless something else about it is wrong anyway.
    let given = support.case.creation;
    let start = if is_well_formed(support, given) { given.clone() } else { plainest(given) };
    let is_accepted = |creation: &ImageCreation| {
        is_well_formed(support, creation)
            && (support.ask)(creation).is_some_and(|limits| {
                let case = CreateImage { creation, swapchain: None, ..*support.case };
                limits.refusals == Refusals::default()
                    && passes(&ImageSupport { case: &case, limits: Some(&limits), features: None, ..*support })
            })
    };
    let first_accepted = |changes: Vec<Change>| changes.into_iter().find(|change| is_accepted(&change.changed));
    let type_changes = |start: &ImageCreation| type_changes(start, given.image.desc.extent.depth);
    let kinds: [&Changes; 6] =
        [&usage_changes, &flag_changes, &chain_changes, &tiling_changes, &format_changes, &type_changes];
    let mut accepted: Vec<Change> =
        kinds.iter().filter_map(|changes| first_accepted(changes(&start))).take(3).collect();
    if accepted.is_empty() {
        accepted.extend(several_changes(&start, &is_accepted));
    }
    match accepted.first() {
        Some(smallest) => {
            let options: Vec<&str> = accepted.iter().map(|change| change.advice.as_str()).collect();
            (format!("the driver does not support {}", smallest.culprit), options.join("; or "))
        }
        None => (
            "the driver does not support this image, nor any that differs in one thing".into(),
            "choose another format: vkGetPhysicalDeviceFormatProperties shows what each can do".into(),
        ),
    }
}

fn change(start: &ImageCreation, culprit: String, advice: String, edit: impl FnOnce(&mut ImageDesc)) -> Change {
    let mut changed = start.clone();
    let desc = &mut changed.image.desc;
    edit(desc);
    if start.given.stencil_usage.or(start.given.stencil_usage2).is_none() {
        desc.stencil_usage = desc.usage;
    }
    Change { changed, culprit, advice }
}

fn with_usage(start: &ImageCreation, usage: Usage) -> Change {
    let ImageDesc { format, tiling, usage: given, .. } = start.image.desc;
    let culprit = format!("{} for {format} with {tiling}", given.without(usage));
    change(start, culprit, format!("set usage = {usage}"), |desc| desc.usage = usage)
}

fn usage_changes(start: &ImageCreation) -> Vec<Change> {
    let usage = start.image.desc.usage;
    usage.bits().map(|bit| with_usage(start, usage.without(bit))).collect()
}

fn flag_changes(start: &ImageCreation) -> Vec<Change> {
    let ImageDesc { flags, format, usage, .. } = start.image.desc;
    let with_flags = |culprit, flags: ImageFlags, rest: &str| {
        change(start, culprit, format!("set flags = {flags}{rest}"), |desc| desc.flags = flags)
    };
    // Some flags cannot go without those that depend on them.
    let groups = [ImageFlags::SPARSE, ImageFlags::MUTABLE_FORMAT | ImageFlags::BLOCK_TEXEL_VIEW_COMPATIBLE];
    let dropped =
        flags.bits().chain(groups.into_iter().map(|group| group & flags).filter(|group| group.0.count_ones() > 1));
    let mut changes: Vec<Change> =
        dropped.map(|bits| with_flags(format!("{bits} for this image"), flags.without(bits), "")).collect();
    // Some drivers accept anything with these flags, so they are advised only where a view in another format can exist.
    if format.facts().is_some_and(|facts| facts.aspects == Aspects::COLOR && !facts.is_compressed())
        && usage.0.count_ones() > 1
        && !usage.has(Usage::DEPTH_STENCIL_ATTACHMENT)
    {
        let culprit = format!("all of {usage} for {format} itself");
        changes.push(with_flags(
            culprit,
            flags | THROUGH_VIEWS,
            ", and use the image through views of formats that support it",
        ));
    }
    changes
}

fn chain_changes(start: &ImageCreation) -> Vec<Change> {
    let ImageDesc { handle_types, usage, stencil_usage, .. } = start.image.desc;
    let without_handle = |bit| {
        let rest = handle_types.without(bit);
        change(start, format!("{bit} for this image"), format!("set handleTypes = {rest}"), |desc| {
            desc.handle_types = rest
        })
    };
    let without_stencil = |bit| {
        let rest = stencil_usage.without(bit);
        change(start, format!("{bit} for the stencil aspect"), format!("set stencilUsage = {rest}"), |desc| {
            desc.stencil_usage = rest
        })
    };
    let stencil_only = stencil_usage.without(usage).bits().filter(|&bit| bit != stencil_usage);
    let mut changes: Vec<Change> =
        handle_types.bits().map(without_handle).chain(stencil_only.map(without_stencil)).collect();
    for (index, format) in start.image.view_formats.iter().enumerate().take(32) {
        let mut fewer = change(
            start,
            format!("{format} as a view format"),
            format!("take {format} out of the format list"),
            |_| {},
        );
        fewer.changed.image.view_formats.remove(index);
        fewer.changed.given.view_format_count = Some(fewer.changed.image.view_formats.len() as u32);
        changes.push(fewer);
    }
    if start.queried().is_some_and(|queried| queried.compression.is_some()) {
        let advice = "take VkImageCompressionControlEXT out of the chain".into();
        let mut plain = change(start, "this compression".into(), advice, |_| {});
        plain.changed.extras.iter_mut().for_each(|extras| extras.queried.compression = None);
        changes.push(plain);
    }
    changes
}

fn tiling_changes(start: &ImageCreation) -> Vec<Change> {
    let ImageDesc { tiling, format, .. } = start.image.desc;
    let others = [Tiling::OPTIMAL, Tiling::LINEAR].into_iter().filter(|&other| other != tiling);
    let culprit = || format!("{tiling} for {format} with this usage");
    others.map(|other| change(start, culprit(), format!("set tiling = {other}"), |desc| desc.tiling = other)).collect()
}

/// Whether a sibling reads differently, the bits that it adds, and whether it reorders the components; `None` if it
/// could not hold the same data.
fn distance(format: &FormatFacts, other: &FormatFacts) -> Option<(bool, u32, bool)> {
    let same_family = format.aspects == other.aspects
        && format.planes.len() == other.planes.len()
        && format.compression == other.compression
        && format.needs_conversion == other.needs_conversion;
    let holds_all = format.bits.iter().zip(other.bits).all(|(&own, other)| other >= own);
    let same_numbers = format.numeric == other.numeric;
    let gained: u32 =
        format.bits.iter().zip(other.bits).map(|(&own, other)| u32::from(other.saturating_sub(own))).sum();
    // The same bytes, for a shader to decode itself.
    let without_srgb = gained == 0 && format.numeric == Numeric::Srgb && other.numeric == Numeric::Unorm;
    let keeps_values = same_numbers || format.is_depth_or_stencil();
    let same_blocks = !format.is_compressed() || format.is_compatible_with(other);
    (same_family && holds_all && (keeps_values || without_srgb) && same_blocks)
        .then(|| (!keeps_values, gained, !other.component_order().starts_with(&format.component_order())))
}

fn format_changes(start: &ImageCreation) -> Vec<Change> {
    let ImageDesc { format, tiling, .. } = start.image.desc;
    let Some(facts) = format.facts() else { return Vec::new() };
    let mut siblings: Vec<_> = FormatFacts::all()
        .filter(|other| other.format != format)
        .filter_map(|other| Some((distance(facts, other)?, other.format)))
        .collect();
    siblings.sort_by_key(|sibling| sibling.0);
    let with_format = |&(_, other)| {
        change(start, format!("{format} with {tiling} and this usage"), format!("set format = {other}"), |desc| {
            desc.format = other
        })
    };
    siblings.iter().take(12).map(with_format).collect()
}

/// `depth` is the application's own, which a plainer `start` has lost.
fn type_changes(start: &ImageCreation, depth: u32) -> Vec<Change> {
    let ImageDesc { image_type, format, .. } = start.image.desc;
    if image_type == ImageType::TYPE_2D {
        return Vec::new();
    }
    let layered = depth > 1;
    let rest = if layered { format!(", extent.depth = 1 and arrayLayers = {depth}") } else { String::new() };
    vec![change(
        start,
        format!("{image_type} for {format}"),
        format!("set imageType = VK_IMAGE_TYPE_2D{rest}"),
        |desc| {
            desc.image_type = ImageType::TYPE_2D;
            if layered {
                (desc.extent.depth, desc.array_layers) = (1, depth);
            }
        },
    )]
}

/// Where no single change is enough: the most usage that the driver accepts, gathered a bit at a time.
fn several_changes(start: &ImageCreation, is_accepted: &dyn Fn(&ImageCreation) -> bool) -> Option<Change> {
    let grow = |kept: Usage, bit| if is_accepted(&with_usage(start, kept | bit).changed) { kept | bit } else { kept };
    let kept = start.image.desc.usage.bits().fold(Usage::EMPTY, grow);
    (!kept.is_empty()).then(|| with_usage(start, kept))
}
