//! What to change about a wrong layout. A repair is offered only where it breaks no other rule.

use super::current::{Found, WrongLayout};
use super::wording::member;
use crate::model::transfer::{End, Side, TransferKind};
use crate::model::{Mover, Need, Purpose, Range, RangeMap, Transition};
use crate::registry::{Aspects, DescriptorType, Feature, Layout};

const MOST_BARRIERS: usize = 3;
const NEVER_MOVED: &str = "nothing has transitioned it. If a barrier was recorded, submit its command buffer first";

pub(super) fn help(case: &WrongLayout) -> String {
    let (need, now) = (case.mismatch.need(), case.mismatch.unmet[0].2);
    let (repairs, why) = match need.purpose {
        Purpose::Barrier { new, .. } | Purpose::HostTransition { new, .. } if is_one_mistake(case) => {
            for_old_layout(case, new, now)
        }
        Purpose::Descriptor(_) if case.was_left_by(Mover::Subpass) => {
            let agree =
                || "give the descriptor and the subpass one layout that suits both, or use another image".into();
            (vec![renaming(case).or_else(|| Some(agree()))], "the image is an attachment of this subpass")
        }
        _ if now.layout == Layout::SHARED_PRESENT_KHR && renaming(case).is_some() => {
            (vec![renaming(case)], "a shared presentable image stays in that layout")
        }
        _ => {
            let why = match now.by {
                _ if was_left_behind(case) => "that part was left behind",
                Mover::Creation if case.was_left_by(Mover::Creation) => NEVER_MOVED,
                _ => "",
            };
            (vec![final_layout(case), barriers(case, before(need)), renaming(case)], why)
        }
    };
    let repairs: Vec<String> = repairs.into_iter().flatten().collect();
    match why {
        _ if repairs.is_empty() => "transition each range on its own, from the layout that it is in".into(),
        "" => repairs.join(", or "),
        _ => format!("{}: {why}", repairs.join(", or ")),
    }
}

/// For a transition to `new` whose whole range is in one other layout than its `oldLayout`.
fn for_old_layout(case: &WrongLayout, new: Layout, now: Transition) -> (Vec<Option<String>>, &'static str) {
    let need = case.mismatch.need();
    let is_submitted = matches!(case.when, Found::AtSubmit | Found::AfterWait { .. });
    let moving_back = || barriers(case, "before this submit");
    match now.by {
        Mover::Release if matches!(need.purpose, Purpose::Barrier { done_by: Some(Mover::Release), .. }) => {
            (vec![Some(format!("set newLayout = {}", now.layout))], "an acquire repeats the layouts of its release")
        }
        Mover::Creation => (vec![renaming(case)], NEVER_MOVED),
        _ if now.layout == new && is_submitted && now.origin == need.command.origin => {
            (vec![moving_back()], "this transition has been made already, as when a command buffer is submitted again")
        }
        _ if now.layout == new => (vec![Some("remove this transition".into())], "it has been made already"),
        Mover::FinalLayout => (vec![renaming(case), final_layout(case)], ""),
        _ if is_submitted => {
            (vec![renaming(case), moving_back()], "a command buffer that is submitted again needs the barrier")
        }
        _ => (vec![renaming(case).or_else(|| barriers(case, before(need)))], ""),
    }
}

/// Whether each unmet need is wrong throughout its range, and all find one layout.
fn is_one_mistake(case: &WrongLayout) -> bool {
    let (unmet, mut wrong) = (&case.mismatch.unmet, RangeMap::default());
    unmet.iter().for_each(|(span, ..)| wrong.set(span.clone(), Some(())));
    let is_wrong = |span| wrong.pieces(span).all(|(_, wrong)| wrong.is_some());
    unmet
        .iter()
        .all(|(_, need, now)| now.layout == unmet[0].2.layout && case.subresources.spans(need.range).all(is_wrong))
}

/// Whether another part of the image has been moved to the needed layout.
fn was_left_behind(case: &WrongLayout) -> bool {
    let mut layouts = case.mismatch.layouts.iter();
    layouts.any(|(span, now)| now.is_seen() && now.by != Mover::Creation && case.mismatch.need().is_met(&span, now))
}

/// Naming the layout that the image is in.
fn renaming(case: &WrongLayout) -> Option<String> {
    let (need, layout) = (case.mismatch.need(), case.mismatch.unmet[0].2.layout);
    let (host, is_host) = (&case.device.host_layouts, need.command.command_buffer == 0);
    let suits_any_use = matches!(layout, Layout::GENERAL | Layout::SHARED_PRESENT_KHR);
    let kind = if is_host { TransferKind::HostImageCopy } else { TransferKind::Copy };
    let transfer_takes = |end| Side { kind, end }.takes_layout(case.device, layout) == Some(true);
    let is_allowed = match need.purpose {
        Purpose::Barrier { .. } => true,
        Purpose::HostTransition { .. } => !layout.can_be_moved_to() || host.sources.contains(&layout),
        // We keep no regions that were right, and those would be wrong with the new name.
        Purpose::Clear | Purpose::Source | Purpose::Destination if !is_wholly_in(case, layout) => false,
        Purpose::Source => transfer_takes(End::Src),
        Purpose::Clear | Purpose::Destination => transfer_takes(End::Dst),
        // An attachment that starts undefined cannot be loaded.
        Purpose::InitialLayout { is_stencil, .. } => {
            layout.can_be_moved_to() && !(is_stencil && named_aspects(layout).has(Aspects::DEPTH))
        }
        Purpose::Descriptor(_) => {
            let is_sampled = DescriptorType::SAMPLED_IMAGE.takes_layout(layout);
            let may_be_storage = DescriptorType::STORAGE_IMAGE.takes_layout(need.layout);
            suits_any_use || (is_sampled && DescriptorType::INPUT_ATTACHMENT.takes_layout(layout) && !may_be_storage)
        }
        Purpose::Attachment { .. } | Purpose::DensityMap | Purpose::ShadingRate => suits_any_use,
        Purpose::Present { .. } => false,
    };
    let is_one_member = case.mismatch.unmet.iter().all(|(_, other, _)| member(other) == member(need));
    let place = if matches!(need.purpose, Purpose::Descriptor(_)) { " in the descriptor" } else { "" };
    (is_allowed && is_one_member && is_one_mistake(case)).then(|| format!("set {} = {layout}{place}", member(need)))
}

fn is_wholly_in(case: &WrongLayout, layout: Layout) -> bool {
    let mut pieces =
        case.subresources.spans(case.subresources.whole()).flat_map(|span| case.mismatch.layouts.pieces(span));
    pieces.all(|(_, now)| now.is_some_and(|now| now.layout == layout))
}

/// Having the render pass that left the image end in the needed layout.
fn final_layout(case: &WrongLayout) -> Option<String> {
    let [((now, needed), ranges)] = &case.wrong_by(|need, now| (now, need.layout))[..] else { return None };
    // Where stencil can go its own way, it may take a second member, or be the concern of that one alone.
    let is_of_stencil = case.subresources.aspects == Aspects::DEPTH_STENCIL
        && case.device.has(Feature::SeparateDepthStencilLayouts)
        && (named_aspects(*needed).bits().count() == 1 || ranges[0].aspects == Aspects::STENCIL);
    (now.by == Mover::FinalLayout && needed.can_be_moved_to() && !is_of_stencil)
        .then(|| format!("set finalLayout = {needed} in the render pass that left it"))
}

/// The aspects in the name of a depth or stencil layout.
fn named_aspects(layout: Layout) -> Aspects {
    match layout {
        Layout::DEPTH_ATTACHMENT_OPTIMAL | Layout::DEPTH_READ_ONLY_OPTIMAL => Aspects::DEPTH,
        Layout::STENCIL_ATTACHMENT_OPTIMAL | Layout::STENCIL_READ_ONLY_OPTIMAL => Aspects::STENCIL,
        Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL
        | Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL
        | Layout::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL
        | Layout::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL => Aspects::DEPTH_STENCIL,
        _ => Aspects::EMPTY,
    }
}

impl Layout {
    fn can_be_moved_to(self) -> bool {
        !matches!(self, Self::UNDEFINED | Self::PREINITIALIZED | Self::ZERO_INITIALIZED_EXT)
    }
}

/// Where a barrier for `need` can go.
fn before(need: &Need) -> &'static str {
    let name = need.command.name;
    match need.purpose {
        Purpose::Present { .. } => "before presenting",
        _ if need.command.command_buffer == 0 => "before this call",
        Purpose::Descriptor(_) if !name.starts_with("vkCmdDraw") && !name.contains("Subpass") => "before this command",
        Purpose::Barrier { .. } | Purpose::Clear | Purpose::Source | Purpose::Destination => "before this command",
        _ => "before the render pass",
    }
}

/// Adding the transitions that would meet the need.
fn barriers(case: &WrongLayout, before: &str) -> Option<String> {
    let need = case.mismatch.need();
    // The host can make some transitions itself, and has to wait for a barrier for the others.
    let is_host = need.command.command_buffer == 0 && !matches!(need.purpose, Purpose::Present { .. });
    let kind = if is_host { "transition" } else { "barrier" };
    let wrong = case.wrong_by(|need, now| (now.layout, need.layout));
    if !wrong.iter().all(|((_, new), _)| new.can_be_moved_to()) {
        return None;
    }
    let each = wrong.iter().flat_map(|(layouts, ranges)| ranges.iter().map(move |&range| (layouts, range)));
    let spell =
        |((old, new), range): (&(Layout, Layout), _)| format!("a {kind} from {old} to {new}{}", members(case, range));
    let rest = (each.clone().count() > MOST_BARRIERS).then(|| "the like for the other ranges".to_owned());
    let all: Vec<_> = each.take(MOST_BARRIERS).map(spell).chain(rest).collect();
    Some(format!("{before}, add {}", all.join(", and ")))
}

/// The members of a `VkImageSubresourceRange` that differ from the whole image's.
fn members(case: &WrongLayout, range: Range) -> String {
    let all = case.subresources;
    let move_together = all.aspects == Aspects::DEPTH_STENCIL && !case.device.has(Feature::SeparateDepthStencilLayouts);
    let layers = range.layers.min(all.layers_at(range.base_mip).saturating_sub(range.base_layer));
    let members = [
        (range.aspects != all.aspects && !move_together).then(|| format!("aspectMask = {}", range.aspects)),
        (range.mips != all.mips).then(|| format!("baseMipLevel = {}, levelCount = {}", range.base_mip, range.mips)),
        (range.layers != all.layers).then(|| format!("baseArrayLayer = {}, layerCount = {layers}", range.base_layer)),
    ];
    let members: Vec<_> = members.into_iter().flatten().collect();
    if members.is_empty() { String::new() } else { format!(" with {}", members.join(", ")) }
}
