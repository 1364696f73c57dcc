//! The layouts that each member of an attachment's description or reference may hold.

use std::fmt;

use super::{FINAL, INITIAL, PassLayout, REFERENCE};
use crate::model::LayoutMember::{StencilFinal, StencilInitial, StencilReference};
use crate::model::{NamedLayout, PassAttachment, Roles};
use crate::registry::{Aspects, Layout as L};
use crate::rules::layout::sets::{AnyOf, BOTH_ASPECTS, COLOR, COMBINED, DEPTH, MIXED, SEPARATE, STENCIL};
use crate::rules::rules;

const OF_NEW_IMAGES: AnyOf = AnyOf(&[L::UNDEFINED, L::PREINITIALIZED, L::ZERO_INITIALIZED_EXT]);
const NOT_FOR_SUBPASSES: AnyOf = AnyOf(&[L::UNDEFINED, L::PREINITIALIZED, L::ZERO_INITIALIZED_EXT, L::PRESENT_SRC_KHR]);
const NOT_FOR_STENCIL: AnyOf = {
    const BOTH: &[L] = BOTH_ASPECTS.0;
    AnyOf(&[COLOR.0[0], DEPTH.0[0], DEPTH.0[1], BOTH[0], BOTH[1], BOTH[2], BOTH[3]])
};
const NOT_FOR_STENCIL_IN_SUBPASSES: AnyOf = {
    const ALSO: &[L] = NOT_FOR_STENCIL.0;
    AnyOf(&[
        L::UNDEFINED,
        L::PREINITIALIZED,
        L::PRESENT_SRC_KHR,
        ALSO[0],
        ALSO[1],
        ALSO[2],
        ALSO[3],
        ALSO[4],
        ALSO[5],
        ALSO[6],
    ])
};

/// The attachments that a rule is about.
#[derive(Clone, Copy)]
enum Kind {
    Color,
    DepthOrStencil,
    DepthOnly,
    Both,
    /// These two have no `VkAttachmentDescriptionStencilLayout`.
    BothInOneLayout,
    StencilInOneLayout,
}

impl Kind {
    fn includes(self, attachment: &PassAttachment) -> bool {
        let (aspects, has_one_layout) = (attachment.aspects(), attachment.initial.stencil.is_none());
        match self {
            Self::Color => aspects == Aspects::COLOR,
            Self::DepthOrStencil => aspects.has(Aspects::DEPTH_STENCIL),
            Self::DepthOnly => aspects == Aspects::DEPTH,
            Self::Both => aspects == Aspects::DEPTH_STENCIL,
            Self::BothInOneLayout => aspects == Aspects::DEPTH_STENCIL && has_one_layout,
            Self::StencilInOneLayout => aspects == Aspects::STENCIL && has_one_layout,
        }
    }
}

impl fmt::Display for Kind {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(match self {
            Self::Color => "a colour attachment",
            Self::DepthOrStencil => "a depth or stencil attachment",
            Self::DepthOnly => "an attachment with only depth",
            Self::Both => "an attachment with depth and stencil",
            Self::BothInOneLayout => {
                "an attachment with depth and stencil, and no VkAttachmentDescriptionStencilLayout"
            }
            Self::StencilInOneLayout => "an attachment with only stencil, and no VkAttachmentDescriptionStencilLayout",
        })
    }
}

/// The layout that was most likely meant.
fn fitting(case: &PassLayout) -> L {
    let NamedLayout { member, layout, reference, .. } = case.named;
    let only_reads = matches!(
        layout,
        L::DEPTH_STENCIL_READ_ONLY_OPTIMAL | L::DEPTH_READ_ONLY_OPTIMAL | L::STENCIL_READ_ONLY_OPTIMAL
    );
    let role = reference.map(|reference| reference.role);
    let [written, read] = match role {
        Some(Roles::DENSITY_MAP) => return L::FRAGMENT_DENSITY_MAP_OPTIMAL_EXT,
        Some(Roles::SHADING_RATE) => return L::FRAGMENT_SHADING_RATE_ATTACHMENT_OPTIMAL_KHR,
        _ if member.is_stencil() => [L::STENCIL_ATTACHMENT_OPTIMAL, L::STENCIL_READ_ONLY_OPTIMAL],
        _ if case.aspects().has(Aspects::DEPTH_STENCIL) => {
            [L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL, L::DEPTH_STENCIL_READ_ONLY_OPTIMAL]
        }
        _ => [L::COLOR_ATTACHMENT_OPTIMAL, L::SHADER_READ_ONLY_OPTIMAL],
    };
    if only_reads || role == Some(Roles::INPUT) { read } else { written }
}

rules! {
    pub fn check_value(case: &PassLayout) {
        let (device, NamedLayout { member, layout, .. }) = (case.device, case.named);
        // Every device has this one.
        let held_by = |wanted| if member == wanted { layout } else { L::GENERAL };

        because "Drivers index tables with these values, and know only those of what was enabled." {
            rule ["VkAttachmentDescription-initialLayout-parameter" | "VkAttachmentDescription2-initialLayout-parameter"] {
                is valid_value("initialLayout", device, held_by(INITIAL))
            }
            rule ["VkAttachmentDescription-finalLayout-parameter" | "VkAttachmentDescription2-finalLayout-parameter"] {
                is valid_value("finalLayout", device, held_by(FINAL))
            }
            rule ["VkAttachmentReference-layout-parameter" | "VkAttachmentReference2-layout-parameter"] {
                is valid_value("layout", device, held_by(REFERENCE))
            }
            rule ["VkAttachmentDescriptionStencilLayout-stencilInitialLayout-parameter"] {
                is valid_value("stencilInitialLayout", device, held_by(StencilInitial))
            }
            rule ["VkAttachmentDescriptionStencilLayout-stencilFinalLayout-parameter"] {
                is valid_value("stencilFinalLayout", device, held_by(StencilFinal))
            }
            rule ["VkAttachmentReferenceStencilLayout-stencilLayout-parameter"] {
                is valid_value("stencilLayout", device, held_by(StencilReference))
            }
        }
    }

    pub fn check(case: &PassLayout, attachment: &PassAttachment) {
        let (NamedLayout { member: named, layout, .. }, format) = (case.named, attachment.format);
        let loads = attachment.loads && case.aspects().has(Aspects::COLOR | Aspects::DEPTH);
        let loads_stencil = attachment.loads_stencil && case.aspects().has(Aspects::STENCIL);
        let shares_layout = attachment.initial.stencil.is_none();

        because "A transition from VK_IMAGE_LAYOUT_UNDEFINED may throw the contents away, and so leaves nothing to load." {
            rule [
                "VkAttachmentDescription-format-06699" | "VkAttachmentDescription2-format-06699"
                    => (INITIAL, "loadOp", "colour or depth"),
                "VkAttachmentDescription-format-06700" | "VkAttachmentDescription2-pNext-06704"
                    => (INITIAL, "stencilLoadOp", "stencil"),
                "VkAttachmentDescription2-pNext-06705" => (StencilInitial, "stencilLoadOp", "stencil"),
            ] {
                for (member, operation, aspect);
                means "Where {member} is the layout of the {aspect} that {operation} loads, it is not VK_IMAGE_LAYOUT_UNDEFINED.";
                when (named == member && layout == L::UNDEFINED && match (member, operation) {
                    (INITIAL, "loadOp") => loads,
                    // One layout is one mistake, however many aspects are loaded from it.
                    (INITIAL, _) => loads_stencil && shares_layout && !loads,
                    _ => loads_stencil,
                });
                let fitting = fitting(case);
                cause "{operation} keeps the attachment's contents, but its {member} discards them";
                show "{operation} = VK_ATTACHMENT_LOAD_OP_LOAD, {member} = {layout}";
                help "set {member} = {fitting}, or whichever layout the image arrives in, or set {operation} = VK_ATTACHMENT_LOAD_OP_CLEAR, or VK_ATTACHMENT_LOAD_OP_DONT_CARE";
                fix "give {member} the layout that the image arrives in, or do not load it";
            }
        }

        because "Some layouts describe memory that the device has not arranged, or has handed to the display. A render pass cannot work in one." {
            rule [
                "VkAttachmentDescription-finalLayout-00843" | "VkAttachmentDescription2-finalLayout-00843" => (FINAL, OF_NEW_IMAGES),
                "VkAttachmentDescriptionStencilLayout-stencilFinalLayout-03310" => (StencilFinal, OF_NEW_IMAGES),
                "VkAttachmentReference-layout-03077" | "VkAttachmentReference2-layout-03077" => (REFERENCE, NOT_FOR_SUBPASSES),
            ] {
                for (member, unfit);
                means "An attachment's {member} is none of: {unfit}.";
                when (named == member && unfit.0.contains(&layout));
                let (fitting, when) = (fitting(case), if member == REFERENCE { "for a subpass" } else { "at its end" });
                cause "a render pass cannot move an attachment to {layout} {when}";
                show "{member} = {layout}";
                help "set {member} = {fitting}, or the layout of the image's next use";
                fix "give {member} the layout of the image's next use";
            }
        }

        because "A layout says how certain aspects are arranged, and nothing of an image that has others." {
            rule [
                "VkAttachmentDescription-format-03280" | "VkAttachmentDescription2-format-03280" => (INITIAL, Kind::Color, COMBINED),
                "VkAttachmentDescription-format-03282" | "VkAttachmentDescription2-format-03282" => (FINAL, Kind::Color, COMBINED),
                "VkAttachmentDescription-format-06487" | "VkAttachmentDescription2-format-06487" => (INITIAL, Kind::Color, MIXED),
                "VkAttachmentDescription-format-06488" | "VkAttachmentDescription2-format-06488" => (FINAL, Kind::Color, MIXED),
                "VkAttachmentDescription-format-03286" | "VkAttachmentDescription2-format-03286" => (INITIAL, Kind::Color, SEPARATE),
                "VkAttachmentDescription-format-03287" | "VkAttachmentDescription2-format-03287" => (FINAL, Kind::Color, SEPARATE),
                "VkAttachmentDescription-format-03281" | "VkAttachmentDescription2-format-03281" => (INITIAL, Kind::DepthOrStencil, COLOR),
                "VkAttachmentDescription-format-03283" | "VkAttachmentDescription2-format-03283" => (FINAL, Kind::DepthOrStencil, COLOR),
                "VkAttachmentDescription-format-03290" | "VkAttachmentDescription2-format-03290" => (INITIAL, Kind::DepthOnly, STENCIL),
                "VkAttachmentDescription-format-03291" | "VkAttachmentDescription2-format-03291" => (FINAL, Kind::DepthOnly, STENCIL),
                "VkAttachmentDescription-format-06906" | "VkAttachmentDescription2-format-06906" => (INITIAL, Kind::Both, STENCIL),
                "VkAttachmentDescription-format-06907" | "VkAttachmentDescription2-format-06907" => (FINAL, Kind::Both, STENCIL),
                "VkAttachmentDescription-format-06242" | "VkAttachmentDescription2-format-06249" => (INITIAL, Kind::BothInOneLayout, DEPTH),
                "VkAttachmentDescription-format-06243" | "VkAttachmentDescription2-format-06250" => (FINAL, Kind::BothInOneLayout, DEPTH),
                "VkAttachmentDescription-format-03292" | "VkAttachmentDescription2-format-06247" => (INITIAL, Kind::StencilInOneLayout, DEPTH),
                "VkAttachmentDescription-format-03293" | "VkAttachmentDescription2-format-06248" => (FINAL, Kind::StencilInOneLayout, DEPTH),
            ] {
                for (member, kind, unfit);
                means "For {kind}, {member} is none of: {unfit}.";
                when (named == member && kind.includes(attachment) && unfit.0.contains(&layout));
                let (fitting, aspects) = (fitting(case), case.aspects());
                let can_part = case.is_version2 && matches!(kind, Kind::BothInOneLayout);
                let other_way = if can_part { ", or chain a VkAttachmentDescriptionStencilLayout for the stencil" } else { "" };
                cause "{layout} is not a layout for the aspects of {format}";
                show "{member} = {layout}", "{format} has {aspects}";
                help "set {member} = {fitting}{other_way}";
                fix "give {member} a layout for the aspects that the format has";
            }
            rule [
                "VkAttachmentDescriptionStencilLayout-stencilInitialLayout-03308" => (StencilInitial, NOT_FOR_STENCIL),
                "VkAttachmentDescriptionStencilLayout-stencilFinalLayout-03309" => (StencilFinal, NOT_FOR_STENCIL),
                "VkAttachmentReferenceStencilLayout-stencilLayout-03318" => (StencilReference, NOT_FOR_STENCIL_IN_SUBPASSES),
            ] {
                for (member, unfit);
                means "{member} is none of: {unfit}.";
                when (named == member && unfit.0.contains(&layout));
                let fitting = fitting(case);
                cause "{layout} is not a layout for an attachment's stencil alone";
                show "{member} = {layout}";
                help "set {member} = {fitting}";
                fix "give {member} a layout for the stencil alone";
            }
        }
    }
}
