//! Wording that the rules on a view's uses share.

use super::implicit::handle_words;
use crate::model::{HandleStatus, ImageTraits, Outlived, UsedView, ViewFacts, ViewTraits};
use crate::registry::format::FormatFacts;
use crate::registry::{Aspects, Usage};

/// The cause and the help for a view that cannot be used at all.
pub fn fault(used: &UsedView) -> (String, String) {
    match used.outlived {
        Some(Outlived::Image) => (
            "the view's image has been destroyed".into(),
            "destroy an image only after the last use of its views".into(),
        ),
        Some(Outlived::Memory) => (
            "the memory of the view's image has been freed".into(),
            "call vkFreeMemory only after the image's last use".into(),
        ),
        None if used.reference.status == HandleStatus::Destroyed => (
            "the view has been destroyed".into(),
            "use a live view, or destroy this one only after its last use".into(),
        ),
        None => {
            let words = handle_words("", used.reference);
            (words.cause, words.help)
        }
    }
}

/// Where a view's usage comes from, and how to give it one of `needed`.
pub fn usage_words(facts: &ViewFacts, needed: Usage) -> (String, String) {
    let (view, image) = (&facts.view, &facts.image);
    let inheritable = image.inherited_usage(view.range.aspects) & needed;
    // The two usages have to agree on this bit, whichever aspect the view has.
    let stencil_counts = view.range.aspects.has(Aspects::STENCIL) || needed == Usage::DEPTH_STENCIL_ATTACHMENT;
    let stencil_lacks = stencil_counts && image.is(ImageTraits::HAS_STENCIL_USAGE) && !image.stencil_usage.has(needed);
    let (bits, members) = match (stencil_lacks, image.usage.has(needed)) {
        (true, true) => (needed & image.usage, "stencilUsage"),
        (true, false) => (needed, "usage and stencilUsage"),
        (false, _) => (needed, "usage"),
    };
    let (has_own, narrowed) = (view.is(ViewTraits::HAS_OWN_USAGE), !inheritable.is_empty());
    let origin = match has_own {
        true if narrowed => "narrowed in the view's chain",
        true => "from the view's chain",
        false if stencil_lacks && image.usage.has(needed) => "inherited from the image's stencil usage",
        false => "inherited from the image",
    };
    let help = match (needed, image.format.facts().map(FormatFacts::is_depth_or_stencil)) {
        (Usage::COLOR_ATTACHMENT, Some(true)) => "use a view of a colour image: this one is depth/stencil".into(),
        (Usage::DEPTH_STENCIL_ATTACHMENT, Some(false)) => {
            "use a view of a depth/stencil image: this one is colour".into()
        }
        _ if has_own && narrowed => format!("add {inheritable:#} to the usage in the view's chain"),
        _ if has_own => format!("add {bits:#} to the image's {members} and to the view's"),
        _ => format!("add {bits:#} to the image's {members}"),
    };
    (format!("{}, {origin}", view.usage), help)
}

/// What would give a larger extent than this view's.
pub fn larger_view(facts: &ViewFacts) -> &'static str {
    if facts.view.range.base_mip == 0 { "a larger image" } else { "a larger image or an earlier mip" }
}

pub fn swizzle(facts: &ViewFacts) -> String {
    String::from_utf8_lossy(&facts.view.swizzle).into_owned()
}
