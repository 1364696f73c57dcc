//! The message for a wrong layout: who needs which, and who left another.

use super::current::{Found, WrongLayout};
use super::help;
use crate::model::{Mover, Need, Origin, Purpose, Range, RangeMap, Recorded, Related, Role, Span, Transition, Wording};
use crate::registry::Layout;

/// More lines of one kind than this are summed up.
const MOST_LINES: usize = 8;
const MOST_RANGES_IN_A_LINE: usize = 4;

impl WrongLayout<'_> {
    pub(super) fn words(&self) -> Wording {
        let mut values = self.named_layouts();
        let mut related = Vec::new();
        for (groups, which) in [(self.wrong_by(|_, now| now), "wrong"), (self.grouped(self.met_spans()), "right")] {
            for (now, ranges) in groups.iter().take(MOST_LINES) {
                let origin = if now.by == Mover::Creation { self.notes.created } else { now.origin };
                related.push(Related::new(format!("since {}", mover(now.by)), origin, Some(values.len())));
                values.push(format!("{}: {}", self.name_ranges(ranges), now.layout));
            }
            if groups.len() > MOST_LINES {
                values.push(format!("and {} more in {which} layouts", groups.len() - MOST_LINES));
            }
        }
        let command = self.mismatch.need().command;
        let present_call = |event| Related::new(event, Origin::PRESENT_CALL, None);
        match self.when {
            Found::AtOnce => {}
            Found::AtExecution => related.push(present_call("executed")),
            Found::AtSubmit => related.push(present_call("submitted")),
            Found::AfterWait { submitted } => {
                related.extend((command.command_buffer != 0).then(|| Related::new("submitted", submitted, None)));
                related.push(present_call("its wait ended"));
            }
        }
        let recorded = (self.when != Found::AtOnce)
            .then(|| Recorded { origin: command.origin, labels: self.labels.clone().unwrap_or_default() });
        Wording { cause: self.cause(), values, help: help::help(self), about: None, related, recorded }
    }

    /// A line for each member or parameter whose layout is not met.
    fn named_layouts(&self) -> Vec<String> {
        let mut needs: Vec<&Need> = self.mismatch.unmet.iter().map(|(_, need, _)| need).collect();
        needs.dedup_by_key(|need| (need.purpose, need.layout));
        let more = (needs.len() > MOST_LINES).then(|| format!("and {} more", needs.len() - MOST_LINES));
        needs.into_iter().take(MOST_LINES).map(named_layout).chain(more).collect()
    }

    /// The wrong subresources, as the fewest ranges for each `key`.
    pub(super) fn wrong_by<K: Copy + PartialEq>(&self, key: impl Fn(&Need, Transition) -> K) -> Vec<(K, Vec<Range>)> {
        // Regions and descriptors may overlap, and come in any order.
        let mut wrong = RangeMap::default();
        self.mismatch.unmet.iter().for_each(|(span, need, now)| wrong.set(span.clone(), Some(key(need, *now))));
        self.grouped(wrong.iter())
    }

    /// `spans` are in order and apart.
    fn grouped<K: PartialEq>(&self, spans: impl Iterator<Item = (Span, K)>) -> Vec<(K, Vec<Range>)> {
        /// Bounds the search in an image whose every layer has a transition of its own.
        const SEARCHED: usize = 64;
        let mut groups: Vec<(K, Vec<Span>)> = Vec::new();
        for (span, key) in spans {
            match groups.iter_mut().take(SEARCHED).find(|group| group.0 == key) {
                Some(group) => group.1.push(span),
                None => groups.push((key, vec![span])),
            }
        }
        groups.into_iter().map(|(key, spans)| (key, self.subresources.ranges(spans))).collect()
    }

    /// The rest of the first range that the command names, as far as it is known to be right.
    fn met_spans(&self) -> impl Iterator<Item = (Span, Transition)> {
        let need = self.mismatch.need();
        let known = self.subresources.spans(need.range).flat_map(|span| self.mismatch.layouts.pieces(span));
        let moved = known.filter_map(|(span, now)| Some((span, now.filter(|now| now.is_seen())?)));
        moved.filter(|(span, now)| need.is_met(span, *now))
    }

    fn name_ranges(&self, ranges: &[Range]) -> String {
        let name = |&range: &Range| self.subresources.name(range).unwrap_or("the whole image".into());
        let more = ranges.len().saturating_sub(MOST_RANGES_IN_A_LINE);
        let names = ranges.iter().take(MOST_RANGES_IN_A_LINE).map(name);
        names.chain((more > 0).then(|| format!("and {more} more"))).collect::<Vec<_>>().join("; ")
    }

    fn cause(&self) -> String {
        let image = self.notes.name.as_ref().map_or("an image".into(), |name| format!("\"{name}\""));
        let by_layout = self.wrong_by(|_, now| now.layout);
        let part = match self.wrong_by(|_, _| ())[0].1[..] {
            [range] => self.subresources.name(range),
            _ => Some("parts".into()),
        };
        let is_plural = part.as_ref().is_some_and(|part| ["parts", " to ", " and "].iter().any(|it| part.contains(it)));
        let (is, has) = if is_plural { ("are", "have") } else { ("is", "has") };
        let what = part.map_or(image.clone(), |part| format!("{part} of {image}"));
        let state = match &by_layout[..] {
            [(layout, _)] if self.was_left_by(Mover::Creation) => format!("{has} never left {layout}"),
            [(layout, _)] => format!("{is} in {layout}"),
            _ => format!("{is} in several other layouts"),
        };
        format!("{} {what}, which {state}", self.action())
    }

    /// Whether that is so of every wrong subresource.
    pub(super) fn was_left_by(&self, by: Mover) -> bool {
        self.mismatch.unmet.iter().all(|(.., now)| now.by == by)
    }

    fn action(&self) -> String {
        let need = self.mismatch.need();
        let noun = |nouns: &[(&str, &'static str)], otherwise| {
            nouns.iter().find(|row| need.command.name.contains(row.0)).map_or(otherwise, |row| row.1)
        };
        let transfer = noun(&[("Blit", "blit"), ("Resolve", "resolve")], "copy");
        let has_both_sides = self.mismatch.unmet.iter().any(|(_, other, _)| other.purpose != need.purpose);
        match need.purpose {
            Purpose::Barrier { .. } => "this barrier names the wrong oldLayout for".into(),
            Purpose::HostTransition { .. } => "this transition names the wrong oldLayout for".into(),
            Purpose::Clear => "this command clears".into(),
            Purpose::Source if has_both_sides => format!("this {transfer} reads and writes"),
            Purpose::Source => format!("this {transfer} reads"),
            Purpose::Destination => format!("this {transfer} writes to"),
            Purpose::InitialLayout { .. } => "this render pass names the wrong initial layout for".into(),
            Purpose::Attachment { is_resolve: true, .. } => "this render pass resolves to".into(),
            Purpose::Attachment { .. } => "this render pass renders to".into(),
            Purpose::DensityMap | Purpose::ShadingRate => "this render pass reads".into(),
            Purpose::Descriptor(_) => {
                format!("this {} uses", noun(&[("Draw", "draw"), ("Dispatch", "dispatch")], "command"))
            }
            Purpose::Present { .. } => "this call presents".into(),
        }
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

/// The member or parameter that holds the needed layout.
pub(super) fn member(need: &Need) -> &'static str {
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

impl Transition {
    /// Whether a command that we saw has left a layout that we know.
    pub(super) fn is_seen(self) -> bool {
        self.by != Mover::Assumed && self.layout != Layout::UNKNOWN
    }
}
