//! Where the layers' findings on a transfer may differ. docs/contributing/differences.md gives the reasons.

use std::sync::LazyLock;

use ash::vk::{self, ImageAspectFlags as Aspect};

use super::Case;
use crate::support::transfers::{Form, Kind, Place, Region};
use crate::tally::{Allowances, Ids, Only, Premise, Settled};

pub static ALLOWANCES: LazyLock<Allowances<Case>> = LazyLock::new(|| {
    let step = |(index, &failed): (usize, &Ids)| Premise { failed, skipped: STEPS[index + 1..].concat().leak() };
    let steps = STEPS.iter().enumerate().take(STEPS.len() - 1).map(step);
    let layouts = Premise { failed: BESIDE_THE_STEPS, skipped: CURRENT_LAYOUTS };
    let our_premises = Vec::from_iter(steps.chain([layouts]).chain(OUR_PREMISES.iter().copied())).leak();
    Allowances { our_premises, khronos_premises: KHRONOS_PREMISES, settled: SETTLED }
});

/// Viewfinder checks a transfer in these steps, and one that fails leaves out those after it.
#[rustfmt::skip]
const STEPS: &[Ids] = &[
    &["image-parameter", "srcImage-parameter", "dstImage-parameter"],
    // The command cannot work on the format.
    &["00007", "01545", "00014", "09678", "06421", "06422"],
    // The images do not go together.
    &["00136", "07743", "00229", "00230", "00231", "01386", "02003", "09069"],
    MALFORMED_SUBRESOURCE,
    // Aspects that no resolve takes.
    &["10981", "10993", "10994"],
    ABSENT_SUBRESOURCE,
    // The two sides' aspects, and then their formats.
    &["01551", "12201", "10214", "10215", "01556", "01557", "00238", "11802"],
    &["01548", "01549", "09247", "10211", "10212"],
    // An empty extent.
    &["06668", "06669", "06670", "06659", "06660", "06661"],
    // A dimension that a copy's image lacks.
    &["00146", "01785", "01786", "01787", "01788", "00152", "10907", "10908", "01790"],
    // The source's box, and then its blocks.
    &["00144", "00145", "00147", "00269", "00270", "00271", "00272", "00273"],
    &["07278", "07279", "01728", "01729"],
    // The box of a destination, of a blit, or of a copy with memory, and then its blocks.
    &[
        "00150", "00151", "00153", "00274", "00275", "00276", "00277", "00278", "00243", "00244", "00245", "00246",
        "00247", "00248", "00249", "00250", "00251", "00252", "07971", "07972", "06223", "06224", "00197", "00198",
        "09104", "07979", "07980", "09114", "09115",
    ],
    &["07281", "07282", "07274", "07275", "00207", "00208"],
    // One side's layers against the other's.
    &["08793", "08794", "08800", "08801", "08803", "08804", "01791", "01792", "10579", "10580", "04446", "00240", "10207", "10208", "09459", "09460"],
    // The rows in memory, and then the buffer.
    &["09101", "09102", "09106", "09107", "09108", "09393", "09394"],
    &["07975", "07976", "07978", "00171", "00183"],
    // Overlap.
    &["00124", "00217", "00255", "12474", "12475", "12476", "12477"],
    CURRENT_LAYOUTS,
];

const MALFORMED_SUBRESOURCE: Ids = &[
    "aspectMask-parameter",
    "aspectMask-requiredbitmask",
    "00167",
    "00168",
    "02247",
    "09103",
    "01670",
    "01700",
    "09243",
    "01720",
    "01721",
];
const ABSENT_SUBRESOURCE: Ids = &[
    "00142", "00143", "08713", "08714", "09105", "07981", "00241", "00242", "11800", "11801", "07967", "07968",
    "01705", "01706", "01707", "01708", "01709", "01710", "01711", "01712", "04443", "04444", "07983", "04447",
    "00240", "10207", "10208", "02498", "02824", "02825", "02826", "01470", "01472", "01474", "01476", "01692",
    "01693", "01694", "01695",
];
const CURRENT_LAYOUTS: Ids = &["09059", "09064", "09070", "09071"];
const BESIDE_THE_STEPS: Ids = &["09111", "09112", "09113", "07966", "07973", "09060", "09065", "09072", "09073"];
const FILTER: Ids = &["00232", "02001"];

const OUR_PREMISES: &[Premise] = &[
    // The same fault under another id.
    Premise { failed: &["image-parameter", "srcImage-parameter", "dstImage-parameter"], skipped: &["RequiredHandle"] },
    Premise { failed: &["aspectMask-requiredbitmask"], skipped: &["aspectMask-parameter"] },
    Premise { failed: &["10993"], skipped: &["10994"] },
    // Two rules say the same.
    Premise { failed: &["08713", "08714", "07981"], skipped: &["00142", "00143", "09105"] },
    Premise { failed: &["00167", "00168"], skipped: &["09103"] },
    Premise { failed: &["02824"], skipped: &["02825", "02826"] },
    Premise { failed: &["02660"], skipped: &["02659"] },
    Premise { failed: &["00014", "02824", "02825"], skipped: &["02659"] },
    Premise { failed: &["09113"], skipped: &["09111"] },
    Premise { failed: &["00231"], skipped: &["00229", "00230"] },
    Premise { failed: &["01548"], skipped: &["09247"] },
    Premise { failed: &["10211", "10212"], skipped: &["01548"] },
    Premise { failed: &["10579", "10580"], skipped: &["10207", "10208", "08800", "08801"] },
    Premise { failed: &["04446"], skipped: &["08803", "08804"] },
    // The range starts outside the image.
    Premise { failed: &["01470", "01474"], skipped: &["01692", "01694"] },
    Premise { failed: &["01472", "01476"], skipped: &["01693", "01695"] },
    // A 3D image has one layer.
    Premise { failed: &["04443", "04444", "07983"], skipped: &["07968"] },
    Premise { failed: &["00240", "10207", "10208"], skipped: &["01707", "01708"] },
    Premise { failed: &["04447"], skipped: &["01712"] },
    // The image lacks that dimension.
    Premise { failed: &["00146"], skipped: &["10908"] },
    Premise { failed: &["01785"], skipped: &["10907"] },
    Premise { failed: &["07979"], skipped: &["07972", "06224", "00198"] },
    Premise { failed: &["07980"], skipped: &["09104"] },
    Premise { failed: &["00245", "00250", "00271", "00276"], skipped: &["00244", "00249", "00270", "00275"] },
    Premise { failed: &["00247", "00252", "00273", "00278"], skipped: &["00246", "00251", "00272", "00277"] },
    // The blit cannot be made at all.
    Premise { failed: &["06421", "06422"], skipped: &["01999", "02000"] },
    Premise { failed: &["06421", "06422", "00229", "00230", "00231"], skipped: FILTER },
    Premise { failed: &["01386", "02003"], skipped: &["00257"] },
    Premise { failed: &["00232"], skipped: &["02001"] },
    // A host copy's one extent is wrong for its source already.
    Premise {
        failed: &[
            "srcSubresource-07971",
            "srcSubresource-07972",
            "srcOffset-09104",
            "srcImage-07979",
            "srcImage-07980",
            "srcImage-07274",
            "srcImage-07275",
            "srcImage-00207",
            "srcImage-00208",
        ],
        skipped: &[
            "dstSubresource-07971",
            "dstSubresource-07972",
            "dstOffset-09104",
            "dstImage-07979",
            "dstImage-07980",
        ],
    },
    // The box is not the whole mip.
    Premise { failed: &["09114", "09115"], skipped: &["09114", "09115", "07971", "07972", "09104", "07979", "07980"] },
    // An offset or a pitch is wrong already.
    Premise { failed: &["07274", "07275", "07278", "07279"], skipped: &["00207", "00208", "01728", "01729"] },
    Premise { failed: &["07281", "07282"], skipped: &["00150", "00151"] },
    Premise { failed: &["09393", "09394"], skipped: &["09101", "09102", "09106", "09107"] },
    Premise { failed: &["09101", "09102"], skipped: &["09106", "09107", "09108"] },
];

const KHRONOS_PREMISES: &[Premise] = &[
    Premise { failed: &["parameter", "RequiredHandle", "arraylength", "04961", "10981", "10994"], skipped: &[] },
    // It names one axis of a box.
    Premise { failed: &["00144", "00145"], skipped: &["00145", "00147"] },
    Premise { failed: &["00150", "00151"], skipped: &["00151", "00153"] },
    Premise { failed: &["00243", "00244"], skipped: &["00244", "00246"] },
    Premise { failed: &["00248", "00249"], skipped: &["00249", "00251"] },
    Premise { failed: &["00269", "00270"], skipped: &["00270", "00272"] },
    Premise { failed: &["00274", "00275"], skipped: &["00275", "00277"] },
    Premise {
        failed: &["07971", "07972", "06223", "06224", "00197", "00198"],
        skipped: &["07972", "06224", "00198", "09104"],
    },
    Premise { failed: &["06659", "06660", "06668", "06669"], skipped: &["06660", "06661", "06669", "06670"] },
    // It leaves out overlap for a resolve within one image.
    Premise { failed: &["00257", "00259"], skipped: &["00255"] },
    // The same fault under another id.
    Premise { failed: &["07281", "07282"], skipped: &["00150", "00151"] },
    Premise { failed: &["07933"], skipped: &["07743"] },
    Premise { failed: &["07932"], skipped: &["04443", "04444"] },
    Premise { failed: &["07941"], skipped: &["08793"] },
    Premise { failed: &["08969"], skipped: &["01790"] },
];

fn has_stencil_usage(case: &Case) -> bool {
    case.transfer.kind.sides().iter().any(|&side| case.image(side).case.stencil_usage.is_some())
}

fn mixes_depth_and_stencil(case: &Case) -> bool {
    let names = |aspect| case.places().any(|(_, place)| place.subresource.aspect_mask == aspect);
    case.is_within_one_image() && names(Aspect::DEPTH) && names(Aspect::STENCIL)
}

fn is_mirrored(case: &Case) -> bool {
    case.places().any(|(_, place)| {
        place.offset.x > place.corner.x || place.offset.y > place.corner.y || place.offset.z > place.corner.z
    })
}

const fn only(only: Only, name: &'static str, ids: Ids, when: fn(&Case) -> bool) -> Settled<Case> {
    Settled { name, only, ids, decides_validity: true, when }
}

const SETTLED: &[Settled<Case>] = &[
    only(
        Only::Ours,
        "Regions that write the same place",
        &["12474", "12475", "12477", "12483", "12484", "12485"],
        Case::writes_twice,
    ),
    only(Only::Ours, "Regions that write the same place", &["12476"], Case::writes_what_it_reads),
    only(Only::Ours, "A mirrored blit onto itself", &["00217"], |case| {
        is_mirrored(case) && case.writes_what_it_reads()
    }),
    only(Only::Khronos, "Depth and stencil of one image", &["00124", "00217"], |case| {
        mixes_depth_and_stencil(case) && !case.writes_what_it_reads()
    }),
    only(Only::Khronos, "The layouts of two aspects of one image", &["09459", "09460"], |case| {
        let changes_aspect =
            |region: &Region| !region.src.subresource.aspect_mask.intersects(region.dst.subresource.aspect_mask);
        case.is_within_one_image() && case.transfer.regions.iter().any(changes_aspect)
    }),
    only(Only::Ours, "Huge offsets and rows", &["00171", "00183"], |case| {
        case.transfer.regions.iter().any(|region| region.memory_offset > 1 << 63)
    }),
    only(Only::Ours, "Huge offsets and rows", &["09108"], |case| {
        case.transfer.regions.iter().any(|region| region.row_length >= 1 << 30)
    }),
    only(
        Only::Khronos,
        "A transfer of stencil that has a usage of its own",
        &["00002", "00177", "00186", "00219", "00224", "02659", "06663"],
        has_stencil_usage,
    ),
    only(Only::Ours, "A transfer of stencil that has a usage of its own", &["06665"], |case| {
        let reads_stencil = |region: &Region| region.src.subresource.aspect_mask.contains(Aspect::STENCIL);
        case.dst.case.stencil_usage.is_some() && !case.transfer.regions.iter().any(reads_stencil)
    }),
    only(Only::Khronos, "Copies in a Vulkan 1.0 program", &["07932", "07933", "07941", "08969"], |case| {
        !case.device.profile.has_maintenance1()
    }),
    only(Only::Khronos, "Copies in a Vulkan 1.0 program", &["07940"], |case| case.device.profile.minor == 0),
    only(Only::Khronos, "The remaining layers between images of different types", &["08794"], |case| {
        case.src.case.image_type != case.dst.case.image_type
    }),
    only(Only::Khronos, "The remaining layers on both sides", &["08794", "08801", "08804"], |case| {
        let is_rest = |place: Place| place.subresource.layer_count == vk::REMAINING_ARRAY_LAYERS;
        case.transfer.regions.iter().any(|region| is_rest(region.src) && is_rest(region.dst))
    }),
    only(Only::Ours, "A host copy of a whole block into a partial one", &["07971", "07972"], |case| {
        (case.transfer.kind, case.transfer.form) == (Kind::Copy, Form::Host) && case.dst.block != [1; 3]
    }),
    Settled {
        decides_validity: false,
        ..only(Only::Khronos, "The depth of a copy's 2D image", &["00147"], |case| !case.src.is_3d())
    },
    Settled {
        decides_validity: false,
        ..only(Only::Khronos, "The depth of a copy's 2D image", &["00153"], |case| !case.dst.is_3d())
    },
    only(Only::Khronos, "A blit into an empty box", &["12518", "12519", "12520"], |case| {
        let is_empty = |from: vk::Offset3D, to: vk::Offset3D| from.x == to.x || from.y == to.y || from.z == to.z;
        case.transfer.kind == Kind::Blit
            && case.transfer.regions.iter().any(|region| is_empty(region.dst.offset, region.dst.corner))
    }),
];
