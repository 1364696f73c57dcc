//! Where the layers' findings on a view may differ. docs/contributing/differences.md gives the reasons.

use ash::vk;

use super::Case;
use super::case::Link;
use crate::support::Backend;
use crate::tally::{Allowances, Ids, Only, Premise, Settled};

pub const ALLOWANCES: Allowances<Case> =
    Allowances { our_premises: OUR_PREMISES, khronos_premises: KHRONOS_PREMISES, settled: SETTLED };

const USAGE_FOR_FORMAT: Ids = &["02274", "02275", "08931", "02277", "08932"];

const OUR_PREMISES: &[Premise] = &[
    // The same fault under another id.
    Premise { failed: &["aspectMask-requiredbitmask"], skipped: &["aspectMask-parameter"] },
    Premise { failed: &["usage-requiredbitmask"], skipped: &["usage-parameter"] },
    Premise { failed: &["image-parameter", "conversion-parameter"], skipped: &["RequiredHandle"] },
    // There is no image to make a view of.
    Premise { failed: &["image-parameter"], skipped: &["01970", "02960", "02961"] },
    // A range that is empty or leaves the image has no end and no length.
    Premise {
        failed: &["01478"],
        skipped: &["01718", "02724", "02725", "04970", "07072", "06456", "07867", "07868", "07870"],
    },
    Premise { failed: &["01720"], skipped: &["04970", "07072", "06456", "07870"] },
    Premise { failed: &["01718"], skipped: &["06456"] },
    Premise { failed: &["06724"], skipped: &["06725", "04974", "02962", "02963", "09487"] },
    Premise { failed: &["02724"], skipped: &["02725", "04974", "09487"] },
    Premise { failed: &["01721"], skipped: &["04973", "02960", "09487", "02725"] },
    Premise { failed: &["07867"], skipped: &["07868"] },
    // The image has no slices to count.
    Premise { failed: &["06723", "06728"], skipped: &["01021", "06724", "06725", "09487"] },
    Premise { failed: &["07869"], skipped: &["07867", "07868", "07909"] },
    // No flag or image type would give a multisampled image this type of view.
    Premise { failed: &["04972"], skipped: &["01003", "01021"] },
    // The format is not one that views blocks.
    Premise { failed: &["01583"], skipped: &["07072", "09487"] },
    // The image allows no other format, whether or not it fits a plane.
    Premise { failed: &["12397"], skipped: &["01586"] },
    // The aspects are wrong whatever the format, or name a plane that is not there.
    Premise { failed: &["01670"], skipped: &["09594", "07818"] },
    Premise { failed: &["09594"], skipped: &["07818"] },
    // The struct has no place in the chain, once or twice.
    Premise { failed: &["pNext-pNext"], skipped: &["sType-unique"] },
];

const KHRONOS_PREMISES: &[Premise] = &[
    // Faults that it finds without the image's record, after which a blocked call is checked no further.
    Premise { failed: &["parameter", "RequiredHandle", "sType-sType", "sType-unique", "pNext-pNext"], skipped: &[] },
    Premise { failed: &["01004", "02960", "02961", "01970", "02230", "04084"], skipped: &[] },
    // It names one unsupported usage, and one reason against a type.
    Premise { failed: USAGE_FOR_FORMAT, skipped: USAGE_FOR_FORMAT },
    Premise { failed: &["01021"], skipped: &["06723", "06728", "04970"] },
];

const SETTLED: &[Settled<Case>] = &[
    Settled {
        name: "Several layers of blocks on a newer device",
        only: Only::Khronos,
        ids: &["09487"],
        decides_validity: true,
        when: |case| case.backend == Backend::Lavapipe25 && case.profile.minor < 4,
    },
    Settled {
        name: "A struct that nothing enables",
        only: Only::Ours,
        ids: &["pNext-pNext"],
        decides_validity: true,
        when: |case| case.view.chain.iter().any(|link| !is_enabled(link, case)),
    },
    Settled {
        name: "A struct that nothing enables",
        only: Only::Ours,
        ids: &["02662"],
        decides_validity: true,
        when: |case| {
            let exceeds = |link: &Link| matches!(link, Link::Usage(usage) if !case.image.usage.contains(*usage));
            !case.profile.has_view_usage() && case.view.chain.iter().any(exceeds)
        },
    },
    Settled {
        name: "The remaining slices of a 3D image",
        only: Only::Khronos,
        ids: &["04974", "09487"],
        decides_validity: true,
        when: |Case { image, view, .. }| {
            let vk::ImageSubresourceRange { base_mip_level, base_array_layer, layer_count, .. } = view.range;
            let at_most_one = view.view_type == vk::ImageViewType::TYPE_2D
                || image.depth_at(base_mip_level).saturating_sub(base_array_layer) <= 1;
            view.shows_slices_of(image) && layer_count == vk::REMAINING_ARRAY_LAYERS && at_most_one
        },
    },
];

fn is_enabled(link: &Link, case: &Case) -> bool {
    match link {
        Link::Usage(_) => case.profile.has_view_usage(),
        Link::Conversion(_) => case.profile.minor >= 1,
        Link::Sliced { .. } => case.profile.has_sliced_views(case.backend),
        // No profile enables their extensions.
        Link::MinLod(_) | Link::AstcDecode(_) => false,
        Link::Misplaced => true,
    }
}
