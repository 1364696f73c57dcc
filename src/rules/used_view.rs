//! Wording that the rules on a view's uses share.

use super::implicit::handle_words;
use crate::model::{HandleStatus, ImageTraits, Outlived, Range, UsedView, View, ViewFacts, ViewTraits};
use crate::registry::format::FormatFacts;
use crate::registry::{Aspects, Usage};

/// The cause and the help for a view that cannot be used at all.
pub fn fault(used: &UsedView) -> (String, String) {
    match used.outlived {
        Some(Outlived::Image) => (
            "the view's image has been destroyed".into(),
            "destroy an image only after the last use of its views".into(),
        ),
        Some(Outlived::Swapchain) => (
            "the swapchain of the view's image has been destroyed".into(),
            "use a view of one of the current swapchain's images: a swapchain takes its images with it".into(),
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

/// A view's usage, and where it comes from.
pub fn usage_with_origin(ViewFacts { view, image, .. }: &ViewFacts) -> String {
    let (usage, inheritable) = (view.usage, image.inherited_usage(view.range.aspects));
    let origin = match view.usage_struct() {
        Some(name) if usage != inheritable => format!("narrowed by its {name} from the image's {inheritable}"),
        Some(name) => format!("from its {name}"),
        None if usage != image.usage => "inherited from the image's stencil usage".into(),
        None if usage != image.stencil_usage => "inherited from the image's usage, not its stencil usage".into(),
        None => "inherited from the image".into(),
    };
    format!("{usage}, {origin}")
}

/// [`usage_with_origin`], and how to give the view one of `needed`.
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
    let help = match (needed, image.format.facts().map(FormatFacts::is_depth_or_stencil)) {
        (Usage::COLOR_ATTACHMENT, Some(true)) => "use a view of a colour image: this one is depth/stencil".into(),
        (Usage::DEPTH_STENCIL_ATTACHMENT, Some(false)) => {
            "use a view of a depth/stencil image: this one is colour".into()
        }
        _ if has_own && narrowed => format!("add {inheritable:#} to the usage in the view's chain"),
        _ if has_own => format!("add {bits:#} to the image's {members} and to the view's"),
        _ => format!("add {bits:#} to the image's {members}"),
    };
    (usage_with_origin(facts), help)
}

/// What would give a larger extent than this view's.
pub fn larger_view(facts: &ViewFacts) -> &'static str {
    if facts.view.range.base_mip == 0 { "a larger image" } else { "a larger image or an earlier mip" }
}

/// How to get a view of `wanted` layers, which its image may not have either.
pub fn more_layers(ViewFacts { view, image, .. }: &ViewFacts, wanted: u32) -> String {
    let Range { base_mip, base_layer, .. } = view.range;
    let total = base_layer.saturating_add(wanted);
    let first = if total <= View::layers_offered(image, view.view_type, base_mip) {
        String::new()
    } else if image.is(ImageTraits::PRESENTABLE) {
        format!("create the swapchain with imageArrayLayers = {total}, and ")
    } else if View::takes_slices(image, view.view_type) {
        format!("create the image with a depth of {}, and ", total.saturating_mul(2_u32.saturating_pow(base_mip)))
    } else {
        format!("create the image with arrayLayers = {total}, and ")
    };
    format!("{first}use an array view with {wanted} layers")
}

pub fn swizzle(facts: &ViewFacts) -> String {
    String::from_utf8_lossy(&facts.view.swizzle).into_owned()
}
