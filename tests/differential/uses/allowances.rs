//! What the layers may differ in when a view is used. docs/contributing/differences.md gives the reasons.

use ash::vk::{ImageUsageFlags as Usage, ResolveModeFlags as Mode};

use super::descriptors::Write;
use super::framebuffers::{Framebuffer, Role};
use super::rendering::{Attachment, Rendering};
use crate::tally::{Allowances, Ids, Only, Premise, Settled};

pub const DESCRIPTORS: Allowances<Write> = Allowances {
    our_premises: &[Premise { failed: &["02738"], skipped: &["01564"] }],
    khronos_premises: &[Premise { failed: &["02996", "02997", "07683"], skipped: &[] }],
    settled: &[
        Settled {
            name: "A converted view beside a plain immutable sampler",
            only: Only::Ours,
            ids: &["02738"],
            decides_validity: false,
            when: Write::has_plain_immutable_sampler,
        },
        Settled {
            name: "A converted view beside a plain immutable sampler",
            only: Only::Khronos,
            ids: &["01948"],
            decides_validity: false,
            when: Write::has_plain_immutable_sampler,
        },
        Settled {
            name: "A multi-planar view in a depth layout",
            only: Only::Ours,
            ids: &["09426"],
            decides_validity: true,
            when: |write| write.views.iter().flatten().any(|view| view.conversion.is_some()),
        },
        Settled {
            name: "The layout of a descriptor that breaks another rule",
            only: Only::Khronos,
            ids: &["04149", "04150", "04151", "04152"],
            decides_validity: false,
            when: |_| true,
        },
    ],
};

pub const FRAMEBUFFERS: Allowances<Framebuffer> = Allowances {
    our_premises: &[
        Premise { failed: &["04113", "04114"], skipped: &["04535", "04536", "03213"] },
        Premise { failed: &["03214"], skipped: &["03215"] },
    ],
    khronos_premises: &[Premise { failed: &["02778", "parameter"], skipped: &[] }],
    settled: &[
        Settled {
            name: "The usage of a framebuffer's resolve attachment",
            only: Only::Ours,
            ids: &["00877"],
            decides_validity: true,
            when: |case| {
                let mut resolves = case.attachments.iter().filter(|attachment| attachment.role == Role::Resolve);
                resolves.any(|resolve| {
                    !resolve.given.view_usage.unwrap_or(resolve.given.usage).contains(Usage::COLOR_ATTACHMENT)
                })
            },
        },
        Settled {
            name: "The remaining layers in an imageless framebuffer",
            only: Only::Khronos,
            ids: &["03213"],
            decides_validity: true,
            when: |case| case.attachments.iter().any(|attachment| attachment.given.remaining),
        },
    ],
};

const LAYER_COUNTS: Ids = &["10859", "10860", "10861", "12403", "12404", "12405"];

pub const RENDERING: Allowances<Rendering> = Allowances {
    our_premises: &[
        Premise { failed: &["12470", "12471"], skipped: LAYER_COUNTS },
        Premise { failed: &["06861"], skipped: &["06862"] },
        // There is no resolve view to have a layout.
        Premise {
            failed: &["06861", "06862"],
            skipped: &["06091", "06093", "06095", "06097", "06098", "06099", "06101", "07733", "07735"],
        },
        Premise { failed: &["06861", "06862"], skipped: &["06086"] },
    ],
    khronos_premises: &[
        // Handles, layouts and modes.
        Premise {
            failed: &[
                "parameter",
                "06090",
                "06091",
                "06092",
                "06093",
                "06094",
                "06095",
                "06096",
                "06097",
                "06098",
                "06099",
                "06100",
                "06101",
                "06102",
                "06103",
                "06135",
                "06136",
                "06137",
                "06142",
                "07732",
                "07733",
                "07734",
                "07735",
            ],
            skipped: &[],
        },
        Premise { failed: &["06862"], skipped: &["06861"] },
        Premise { failed: &["06857"], skipped: &["09429"] },
    ],
    settled: &[
        Settled {
            name: "Members of an attachment that are ignored",
            only: Only::Khronos,
            ids: &[
                "resolveImageView-parameter",
                "06086",
                "06136",
                "06137",
                "06142",
                "09477",
                "09478",
                "09482",
                "09484",
                "12471",
                "12487",
                "10859",
                "10860",
                "10861",
                "12403",
                "12404",
                "12405",
            ],
            decides_validity: true,
            when: |case| case.attachments.iter().any(has_ignored_members),
        },
        Settled {
            name: "The mips of a depth or stencil resolve view",
            only: Only::Ours,
            ids: &["12487"],
            decides_validity: true,
            when: |case| {
                case.attachments[2..].iter().any(|attachment| attachment.resolve.is_some_and(|view| view.mips > 1))
            },
        },
    ],
};

fn has_ignored_members(attachment: &Attachment) -> bool {
    let resolves = attachment.mode != Mode::NONE;
    if attachment.view.is_none() {
        resolves || attachment.resolve.is_some()
    } else {
        !resolves && attachment.resolve.is_some()
    }
}
