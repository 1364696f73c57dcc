//! Wording that the rules on a view's uses share.

use super::implicit::handle_words;
use crate::model::{Outlived, Standing, UsedView, ViewFacts, ViewTraits};
use crate::registry::Usage;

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
        None if used.reference.standing == Standing::Destroyed => (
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
    let inheritable = image.inherited_usage(view.range.aspects);
    let (origin, help) = match (view.is(ViewTraits::HAS_OWN_USAGE), inheritable.has_all(needed)) {
        (true, true) => ("narrowed in the view's chain", format!("add {needed:#} to the usage in the view's chain")),
        (true, false) => ("from the view's chain", format!("add {needed:#} to the image's usage and to the view's")),
        _ if image.usage.has_all(needed) => {
            ("inherited from the image's stencil usage", format!("add {needed:#} to the image's stencilUsage"))
        }
        _ => ("inherited from the image", format!("add {needed:#} to the image's usage")),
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
