//! The message for a wrong layout: who needs which, who left another, and what to change.

use crate::model::{
    Label, Mismatch, Mover, Need, Notes, Origin, Purpose, Range, Recorded, Related, Role, Span, Subresources,
    Transition, Wording, list, span,
};
use crate::registry::{Aspects, Layout};

/// More lines of ranges than this are summed up.
const MOST_LINES: usize = 8;

/// When a need turned out to be unmet.
#[derive(Clone, Copy)]
pub enum Found {
    /// During the command's own call.
    AtOnce,
    /// As a primary command buffer executes the command's secondary one.
    AtExecution,
    AtSubmit,
    /// As a later call ends the wait of the command's batch.
    AfterWait {
        submitted: Origin,
    },
}

pub struct Message<'a> {
    pub mismatch: &'a Mismatch,
    pub subresources: Subresources,
    pub notes: &'a Notes,
    pub labels: Option<&'a [Label]>,
    pub when: Found,
}

/// Ranges that one command left in one layout.
struct Group {
    ranges: Vec<Range>,
    now: Transition,
}

impl Message<'_> {
    pub fn words(&self) -> Wording {
        let need = self.mismatch.need();
        let wrong = self.groups(self.mismatch.unmet.iter().map(|(span, _, now)| (span.clone(), *now)));
        let right = self.groups(self.met_spans());
        let mut values: Vec<String> = self.mismatch.unmet.iter().map(|(_, need, _)| named_layout(need)).collect();
        values.dedup();
        values.truncate(MOST_LINES);
        let mut related = Vec::new();
        for Group { ranges, now } in wrong.iter().chain(&right).take(MOST_LINES) {
            let origin = if now.by == Mover::Creation { self.notes.created } else { now.origin };
            related.push(Related::new(format!("since {}", mover(now.by)), origin, Some(values.len())));
            values.push(format!("{}: {}", self.name_ranges(ranges), now.layout));
        }
        if let Some(more @ 1..) = wrong.len().checked_sub(MOST_LINES) {
            values.push(format!("and {more} more ranges in wrong layouts"));
        }
        related.extend(match self.when {
            Found::AtOnce => None,
            Found::AtExecution => Some(Related::new("executed", Origin::PRESENT_CALL, None)),
            Found::AtSubmit => Some(Related::new("submitted", Origin::PRESENT_CALL, None)),
            Found::AfterWait { submitted } => self.labels.map(|_| Related::new("submitted", submitted, None)),
        });
        let recorded = (!matches!(self.when, Found::AtOnce))
            .then(|| Recorded { origin: need.command.origin, labels: self.labels.unwrap_or_default().to_vec() });
        Wording { cause: self.cause(&wrong), values, help: self.help(&wrong), about: None, related, recorded }
    }

    /// The rest of the first range that the command names, as far as it is known to be right.
    fn met_spans(&self) -> impl Iterator<Item = (Span, Transition)> {
        let need = self.mismatch.need();
        let known = self.subresources.spans(need.range).flat_map(|span| self.mismatch.layouts.pieces(span));
        let moved = known.filter_map(|(span, now)| Some((span, now.filter(|now| now.by != Mover::Assumed)?)));
        moved.filter(|(span, now)| now.layout != Layout::UNKNOWN && need.is_met(span, *now))
    }

    fn groups(&self, spans: impl Iterator<Item = (Span, Transition)>) -> Vec<Group> {
        let mut spans: Vec<_> = spans.collect();
        spans.sort_by_key(|(span, now)| (now.layout.0, now.by as u8, now.origin.0, span.start));
        let group = |same: &[(Span, Transition)]| Group {
            ranges: self.subresources.ranges(same.iter().map(|(span, _)| span.clone())),
            now: same[0].1,
        };
        let mut groups: Vec<Group> = spans.chunk_by(|a, b| a.1 == b.1).map(group).collect();
        groups
            .sort_by_key(|group| group.ranges.first().map(|range| (range.aspects.0, range.base_mip, range.base_layer)));
        groups
    }

    /// Only what sets a range apart from the whole image: "mips 0 to 9", "stencil, layer 2".
    fn name_range(&self, range: Range) -> Option<String> {
        let all = self.subresources;
        let layers = range.layers.min(all.layers_at(range.base_mip).saturating_sub(range.base_layer));
        let parts = [
            (range.aspects != all.aspects).then(|| list(range.aspects.bits().map(aspect_name))),
            (range.mips != all.mips).then(|| span("mip", range.base_mip, range.mips)),
            (range.layers != all.layers)
                .then(|| span(if all.has_slices { "slice" } else { "layer" }, range.base_layer, layers)),
        ];
        let parts: Vec<_> = parts.into_iter().flatten().collect();
        (!parts.is_empty()).then(|| parts.join(", "))
    }

    fn name_ranges(&self, ranges: &[Range]) -> String {
        const MOST_NAMED: usize = 4;
        let names =
            ranges.iter().take(MOST_NAMED).map(|&range| self.name_range(range).unwrap_or("the whole image".into()));
        let more =
            ranges.len().checked_sub(MOST_NAMED).filter(|&more| more > 0).map(|more| format!("{more} more ranges"));
        names.chain(more).collect::<Vec<_>>().join("; ")
    }

    fn cause(&self, wrong: &[Group]) -> String {
        let (need, first) = (self.mismatch.need(), &wrong[0]);
        let image = self.notes.name.as_ref().map_or("an image".into(), |name| format!("\"{name}\""));
        let part = match (wrong.len(), &first.ranges[..]) {
            (1, &[range]) => self.name_range(range),
            _ => Some("parts".into()),
        };
        let is_plural = part.as_ref().is_some_and(|part| part == "parts" || part.contains(" to "));
        let (is, has) = if is_plural { ("are", "have") } else { ("is", "has") };
        let what = part.map_or(image.clone(), |part| format!("{part} of {image}"));
        let state = match first.now.by {
            _ if wrong.iter().any(|group| group.now.layout != first.now.layout) => {
                format!("{is} in other layouts than it names")
            }
            Mover::Creation => format!("{has} never left {}", first.now.layout),
            _ => format!("{is} in {}", first.now.layout),
        };
        format!("{} {what}, which {state}", action(need))
    }

    fn help(&self, wrong: &[Group]) -> String {
        let (need, Group { now, .. }) = (self.mismatch.need(), &wrong[0]);
        let (member, layout) = (member(need), now.layout);
        // Only then can a change to the command's own layout put all of its range right.
        let is_uniform =
            wrong.len() == 1 && self.subresources.ranges(self.subresources.spans(need.range)) == wrong[0].ranges;
        let barriers = self.barriers(wrong);
        let unsubmitted =
            "nothing has transitioned it. If a barrier was recorded for it, submit that command buffer first";
        match (need.purpose, now.by) {
            (Purpose::Barrier { .. } | Purpose::HostTransition { .. }, Mover::Creation) if is_uniform => {
                format!("set oldLayout = {layout}: {unsubmitted}")
            }
            (Purpose::Barrier { new, .. } | Purpose::HostTransition { new, .. }, _) if is_uniform && new == layout => {
                format!("remove this transition, or set oldLayout = {layout}: it has been made already")
            }
            (Purpose::Barrier { .. } | Purpose::HostTransition { .. }, _) if is_uniform => {
                format!("set oldLayout = {layout}")
            }
            (_, Mover::FinalLayout) if wrong.len() == 1 => {
                format!("set finalLayout = {} in the earlier render pass, or {barriers}", need.layout)
            }
            (Purpose::Descriptor(_), Mover::Subpass) if is_uniform => {
                format!(
                    "give the descriptor and the subpass's reference to this attachment one layout, such as {}",
                    Layout::GENERAL
                )
            }
            (_, Mover::Creation) => format!("{barriers}: {unsubmitted}"),
            (Purpose::InitialLayout { .. }, _) if is_uniform => format!("{barriers}, or set {member} = {layout}"),
            (Purpose::Present { .. }, _) => barriers,
            _ if is_uniform && layout == Layout::GENERAL => format!("{barriers}, or set {member} = {layout}"),
            _ if !is_uniform => format!("{barriers}: that part was left behind"),
            _ => barriers,
        }
    }

    /// The transitions that would meet the need.
    fn barriers(&self, wrong: &[Group]) -> String {
        const MOST_SPELT: usize = 3;
        let need = self.mismatch.need();
        let (before, kind) = match need.purpose {
            _ if !need.command.name.starts_with("vkCmd") && !matches!(need.purpose, Purpose::Present { .. }) => {
                ("before this call", "host transition")
            }
            Purpose::Present { .. } => ("before presenting", "barrier"),
            Purpose::Descriptor(_) if !need.command.name.starts_with("vkCmdDraw") => ("before this command", "barrier"),
            Purpose::Barrier { .. } | Purpose::Clear | Purpose::Source | Purpose::Destination => {
                ("before this command", "barrier")
            }
            _ => ("before the render pass", "barrier"),
        };
        let all = wrong.iter().flat_map(|group| group.ranges.iter().map(move |range| (range, group.now.layout)));
        let needed = |range: &Range| {
            let mut unmet = self.mismatch.unmet.iter();
            let first = self.subresources.spans(*range).next();
            unmet
                .find(|(span, ..)| first.as_ref().is_some_and(|first| span.contains(&first.start)))
                .map_or(need.layout, |unmet| unmet.1.layout)
        };
        let spelt = all
            .clone()
            .take(MOST_SPELT)
            .map(|(range, old)| format!("a {kind} from {old} to {}{}", needed(range), self.members(*range)));
        let rest = (all.count() > MOST_SPELT).then(|| "the like for the other ranges".to_owned());
        format!("{before}, add {}", spelt.chain(rest).collect::<Vec<_>>().join(", and "))
    }

    /// The members of a `VkImageSubresourceRange` that differ from the whole image's.
    fn members(&self, range: Range) -> String {
        let all = self.subresources;
        let layers = range.layers.min(all.layers_at(range.base_mip).saturating_sub(range.base_layer));
        let members = [
            (range.aspects != all.aspects).then(|| format!("aspectMask = {}", range.aspects)),
            (range.mips != all.mips).then(|| format!("baseMipLevel = {}, levelCount = {}", range.base_mip, range.mips)),
            (range.layers != all.layers)
                .then(|| format!("baseArrayLayer = {}, layerCount = {layers}", range.base_layer)),
        ];
        let members: Vec<_> = members.into_iter().flatten().collect();
        if members.is_empty() { String::new() } else { format!(" with {}", members.join(", ")) }
    }
}

fn aspect_name(aspect: Aspects) -> String {
    match aspect.plane_index() {
        Some(plane) => format!("plane {plane}"),
        None => if aspect == Aspects::DEPTH { "the depth" } else { "the stencil" }.into(),
    }
}

fn mover(by: Mover) -> &'static str {
    match by {
        Mover::Creation => "its creation",
        Mover::Barrier | Mover::Assumed => "the barrier",
        Mover::Release => "the release barrier",
        Mover::EventWait => "the barrier of the event wait",
        Mover::Host => "the host transition",
        Mover::Subpass => "the start of the subpass",
        Mover::FinalLayout => "the finalLayout of the render pass",
    }
}

fn action(need: &Need) -> String {
    let name = need.command.name;
    let verb = |verbs: [(&str, &'static str); 2], otherwise| {
        verbs.iter().find(|row| name.contains(row.0)).map_or(otherwise, |row| row.1)
    };
    let transfer = verb([("Blit", "blit"), ("Resolve", "resolve")], "copy");
    match need.purpose {
        Purpose::Barrier { .. } => "this barrier names the wrong oldLayout for".into(),
        Purpose::HostTransition { .. } => "this transition names the wrong oldLayout for".into(),
        Purpose::Clear => "this command clears".into(),
        Purpose::Source => format!("this {transfer} reads"),
        Purpose::Destination => format!("this {transfer} writes to"),
        Purpose::InitialLayout { .. } => "this render pass begins with".into(),
        Purpose::Attachment { is_resolve: true, .. } => "this render pass resolves to".into(),
        Purpose::Attachment { .. } => "this render pass renders to".into(),
        Purpose::DensityMap | Purpose::ShadingRate => "this render pass reads".into(),
        Purpose::Descriptor(_) => format!("this {} uses", verb([("Draw", "draw"), ("Trace", "trace")], "dispatch")),
        Purpose::Present { .. } => "this call presents".into(),
    }
}

/// The member or parameter that holds the needed layout.
fn member(need: &Need) -> &'static str {
    match need.purpose {
        Purpose::Barrier { .. } | Purpose::HostTransition { .. } => "oldLayout",
        Purpose::Source => "srcImageLayout",
        Purpose::Destination => "dstImageLayout",
        Purpose::InitialLayout { is_stencil: true, .. } => "stencilInitialLayout",
        Purpose::InitialLayout { .. } => "initialLayout",
        Purpose::Attachment { is_resolve: true, .. } => "resolveImageLayout",
        _ => "imageLayout",
    }
}

/// Where the command names its layout.
fn named_layout(need: &Need) -> String {
    let (member, layout) = (member(need), need.layout);
    match need.purpose {
        Purpose::Barrier { index, new, .. } => {
            format!("pImageMemoryBarriers[{index}].oldLayout = {layout}, newLayout = {new}")
        }
        Purpose::HostTransition { index, new } => {
            format!("pTransitions[{index}].oldLayout = {layout}, newLayout = {new}")
        }
        Purpose::Clear | Purpose::Source | Purpose::Destination => format!("{member} = {layout}"),
        Purpose::InitialLayout { attachment, .. } => {
            format!("attachment {attachment} of the render pass has {member} = {layout}")
        }
        Purpose::Attachment { role: Role::Color, index, .. } => {
            format!("pColorAttachments[{index}].{member} = {layout}")
        }
        Purpose::Attachment { role: Role::Depth, .. } => format!("pDepthAttachment->{member} = {layout}"),
        Purpose::Attachment { role: Role::Stencil, .. } => format!("pStencilAttachment->{member} = {layout}"),
        Purpose::DensityMap => format!("VkRenderingFragmentDensityMapAttachmentInfoEXT::{member} = {layout}"),
        Purpose::ShadingRate => format!("VkRenderingFragmentShadingRateAttachmentInfoKHR::{member} = {layout}"),
        Purpose::Descriptor(place) => format!("{place} was written with {member} = {layout}"),
        Purpose::Present { index } => format!("the image of pSwapchains[{index}] has to be in {layout}"),
    }
}
