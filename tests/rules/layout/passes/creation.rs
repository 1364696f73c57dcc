//! The layouts that a render pass may name.

use ash::vk::{self, AttachmentLoadOp as Load};

use super::scene::*;
use crate::help::{Edit, Repairable, follow, number};
use crate::support::{Message, Rig};

const DEPTH_ONLY: Format = Format::D32_SFLOAT;
const STENCIL_ONLY: Format = Format::S8_UINT;
const ZERO_INITIALIZED: L = L::from_raw(1_000_620_000);
const COMBINED: [L; 2] = [L::DEPTH_STENCIL_ATTACHMENT_OPTIMAL, L::DEPTH_STENCIL_READ_ONLY_OPTIMAL];
const MIXED: [L; 2] = [L::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL, L::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL];
const DEPTH: [L; 2] = [L::DEPTH_ATTACHMENT_OPTIMAL, L::DEPTH_READ_ONLY_OPTIMAL];
const STENCIL: [L; 2] = [L::STENCIL_ATTACHMENT_OPTIMAL, L::STENCIL_READ_ONLY_OPTIMAL];
const STENCIL_STRUCT: &str = "VkAttachmentDescriptionStencilLayout";

/// A pass of one attachment and one reference to it, in the general layout throughout.
#[derive(Clone)]
struct Creation {
    device: Case,
    described: Description,
    reference: Reference,
}

fn of(format: Format) -> Creation {
    let used = if format == RGBA { Used::Color } else { Used::DepthStencil };
    let described = Description::new(format, L::GENERAL, L::GENERAL);
    Creation { device: device().fake_only(), described, reference: used.of(0, L::GENERAL) }
}

impl Creation {
    fn on(&self, device: Case) -> Self {
        Self { device, ..self.clone() }
    }

    fn with(&self, member: &str, layout: L) -> Self {
        self.edited(|Creation { described, reference, .. }| match member {
            "initialLayout" => described.layouts[0] = layout,
            "finalLayout" => described.layouts[1] = layout,
            "stencilInitialLayout" => described.stencil.get_or_insert([L::GENERAL; 2])[0] = layout,
            "stencilFinalLayout" => described.stencil.get_or_insert([L::GENERAL; 2])[1] = layout,
            "layout" => reference.layout = layout,
            "stencilLayout" => reference.stencil = Some(layout),
            _ => panic!("{member} holds no layout"),
        })
    }

    fn loading(&self, load: [Load; 2]) -> Self {
        self.edited(|creation| creation.described.load = load)
    }

    fn info(&self) -> PassInfo {
        PassInfo::new(&[self.described], &[&[self.reference]])
    }

    fn create(&self, rig: &Rig, version: PassVersion) -> bool {
        // SAFETY: nothing has used the pass.
        self.info().create(rig, version).map(|pass| unsafe { rig.device.destroy_render_pass(pass, None) }).is_ok()
    }

    #[track_caller]
    fn is_valid(&self) {
        for rig in self.device.rigs() {
            self.info()
                .versions()
                .iter()
                .for_each(|&version| assert!(rig.expect_silence(|| self.create(&rig, version))));
        }
    }

    /// `id` has `#` where the second version of its struct has a 2.
    #[track_caller]
    fn reports(&self, id: &str) {
        self.reports_by_version([&id.replace('#', ""), &id.replace('#', "2")]);
    }

    #[track_caller]
    fn reports_by_version(&self, ids: [&str; 2]) {
        for rig in self.device.rigs() {
            for &version in self.info().versions() {
                let id = format!("VUID-{}", ids[version as usize]);
                let (is_created, findings) = rig.expect(&[&id], || self.create(&rig, version));
                assert!(!is_created);
                if rig.backend == Backend::Fake {
                    follow(self, &findings, |repaired| {
                        let rig = repaired.device.fake_rig();
                        rig.capture(|| repaired.create(&rig, version)).1
                    });
                }
            }
        }
    }
}

impl Repairable for Creation {
    fn apply(&mut self, edit: &Edit, finding: &Message) -> Option<()> {
        let Edit::Set { member, value } = edit else { return self.device.apply(edit, finding) };
        match ["loadOp", "stencilLoadOp"].iter().position(|operation| operation == member) {
            Some(which) => {
                let is_named = |load: &Load| *value == format!("VK_ATTACHMENT_LOAD_OP_{load:?}");
                self.described.load[which] = [Load::CLEAR, Load::DONT_CARE].into_iter().find(is_named)?;
            }
            None => *self = self.with(member, L::from_raw(number(value)? as i32)),
        }
        Some(())
    }
}

fn described(id: &str) -> String {
    format!("VkAttachmentDescription#-{id}")
}

fn with_zero_initialized() -> Case {
    device().fake_only().extensions(&["VK_EXT_zero_initialize_device_memory", "VK_KHR_swapchain"])
}

#[test]
fn a_layout_suits_the_format() {
    let color = [L::COLOR_ATTACHMENT_OPTIMAL];
    for (formats, unfit, ids, fitting) in [
        (&[RGBA][..], &COMBINED[..], ["03280", "03282"], color[0]),
        (&[RGBA], &MIXED, ["06487", "06488"], L::SHADER_READ_ONLY_OPTIMAL),
        (&[RGBA], &[DEPTH, STENCIL].concat(), ["03286", "03287"], color[0]),
        (&[BOTH, DEPTH_ONLY, STENCIL_ONLY], &color, ["03281", "03283"], COMBINED[0]),
        (&[DEPTH_ONLY], &STENCIL, ["03290", "03291"], DEPTH[0]),
        (&[BOTH], &STENCIL, ["06906", "06907"], MIXED[0]),
    ] {
        for (member, id) in ["initialLayout", "finalLayout"].into_iter().zip(ids) {
            for &format in formats {
                unfit
                    .iter()
                    .for_each(|&layout| of(format).with(member, layout).reports(&described(&format!("format-{id}"))));
                of(format).with(member, fitting).is_valid();
            }
        }
    }
}

#[test]
fn the_commonest_mistakes_are_kept_from_real_drivers() {
    let [color, depth] = [RGBA, BOTH].map(|format| of(format).on(device()));
    color.with("finalLayout", L::UNDEFINED).reports(&described("finalLayout-00843"));
    depth.with("finalLayout", L::COLOR_ATTACHMENT_OPTIMAL).reports(&described("format-03283"));
    color.loading([Load::LOAD; 2]).with("initialLayout", L::UNDEFINED).reports(&described("format-06699"));
    depth.with("finalLayout", DEPTH[1]).with("stencilFinalLayout", STENCIL[0]).is_valid();
}

#[test]
fn a_depth_layout_leaves_the_stencil_to_a_struct_of_its_own() {
    for (format, member, [one, two]) in [
        (BOTH, "initialLayout", ["06242", "06249"]),
        (BOTH, "finalLayout", ["06243", "06250"]),
        (STENCIL_ONLY, "initialLayout", ["03292", "06247"]),
        (STENCIL_ONLY, "finalLayout", ["03293", "06248"]),
    ] {
        for creation in DEPTH.map(|layout| of(format).with(member, layout)) {
            let ids =
                [format!("VkAttachmentDescription-format-{one}"), format!("VkAttachmentDescription2-format-{two}")];
            creation.reports_by_version([&ids[0], &ids[1]]);
            creation.with("stencilFinalLayout", STENCIL[0]).is_valid();
        }
    }
}

#[test]
fn what_is_loaded_has_an_initial_layout() {
    let undefined = |format, load| of(format).with("initialLayout", L::UNDEFINED).loading(load);
    let (first, second) = ([Load::LOAD, Load::CLEAR], [Load::CLEAR, Load::LOAD]);
    for creation in [undefined(RGBA, first), undefined(DEPTH_ONLY, first), undefined(BOTH, [Load::LOAD; 2])] {
        creation.reports(&described("format-06699"));
        creation.with("initialLayout", L::PREINITIALIZED).is_valid();
    }
    for creation in [undefined(BOTH, second), undefined(STENCIL_ONLY, second)] {
        creation.reports_by_version(["VkAttachmentDescription-format-06700", "VkAttachmentDescription2-pNext-06704"]);
        creation.with("stencilInitialLayout", STENCIL[0]).is_valid();
        creation.with("stencilInitialLayout", L::UNDEFINED).reports("VkAttachmentDescription2-pNext-06705");
    }
    for ignored in [undefined(RGBA, second), undefined(DEPTH_ONLY, second), undefined(STENCIL_ONLY, first)] {
        ignored.is_valid();
    }
    of(BOTH).loading(first).with("stencilInitialLayout", L::UNDEFINED).is_valid();
}

#[test]
fn a_pass_moves_nothing_to_the_layout_of_a_new_image() {
    let [color, depth] = [RGBA, BOTH].map(|format| of(format).on(with_zero_initialized()));
    for layout in [L::UNDEFINED, L::PREINITIALIZED, ZERO_INITIALIZED] {
        color.with("finalLayout", layout).reports(&described("finalLayout-00843"));
        depth.with("stencilFinalLayout", layout).reports(&format!("{STENCIL_STRUCT}-stencilFinalLayout-03310"));
        depth.with("initialLayout", layout).with("stencilInitialLayout", layout).is_valid();
    }
    for layout in [L::UNDEFINED, L::PREINITIALIZED, ZERO_INITIALIZED, L::PRESENT_SRC_KHR] {
        let faulty = color.with("layout", layout);
        faulty.reports("VkAttachmentReference#-layout-03077");
        faulty.edited(|creation| creation.reference.attachment = vk::ATTACHMENT_UNUSED).is_valid();
    }
    color.with("finalLayout", L::PRESENT_SRC_KHR).is_valid();
}

#[test]
fn every_kind_of_reference_is_judged() {
    const ID: &str = "VkAttachmentReference#-layout-03077";
    let faulty = |format, used| {
        let creation = of(format).on(device().with_maps(true)).with("layout", L::UNDEFINED);
        creation.edited(|creation| creation.reference.used = used)
    };
    faulty(RGBA, Used::Input).reports(ID);
    faulty(BOTH, Used::DepthStencil).reports(ID);
    faulty(BOTH, Used::DepthResolve).reports(ID);
    faulty(Format::R8_UINT, Used::Rate).reports(ID);
    // Both commands take it in the first version of the struct.
    faulty(Format::R8G8_UNORM, Used::Density).reports("VkAttachmentReference-layout-03077");
}

#[test]
fn a_stencil_layout_is_for_the_stencil_alone() {
    let both = of(BOTH).on(with_zero_initialized());
    let unfit = [&[L::COLOR_ATTACHMENT_OPTIMAL][..], &DEPTH, &COMBINED, &MIXED].concat();
    for &layout in &unfit {
        both.with("stencilInitialLayout", layout).reports(&format!("{STENCIL_STRUCT}-stencilInitialLayout-03308"));
        both.with("stencilFinalLayout", layout).reports(&format!("{STENCIL_STRUCT}-stencilFinalLayout-03309"));
    }
    for layout in unfit.into_iter().chain([L::UNDEFINED, L::PREINITIALIZED, L::PRESENT_SRC_KHR]) {
        both.with("stencilLayout", layout).reports("VkAttachmentReferenceStencilLayout-stencilLayout-03318");
    }
    for layout in STENCIL {
        both.with("stencilInitialLayout", layout)
            .with("stencilFinalLayout", layout)
            .with("stencilLayout", layout)
            .is_valid();
    }
    of(DEPTH_ONLY).with("stencilFinalLayout", L::UNDEFINED).is_valid();
}

#[test]
fn a_newer_layout_needs_its_feature() {
    let extensions = ["VK_EXT_attachment_feedback_loop_layout", "VK_KHR_dynamic_rendering_local_read"];
    let without = fake().api(3).extensions(&extensions);
    let with = device().with_synchronization2().with_layouts_for_reading_attachments();
    for (format, layouts, feature, ids) in [
        (DEPTH_ONLY, &DEPTH[..], "separateDepthStencilLayouts", ["03284", "03285", "03313"]),
        (STENCIL_ONLY, &STENCIL, "separateDepthStencilLayouts", ["03284", "03285", "03313"]),
        (RGBA, &[L::ATTACHMENT_OPTIMAL, L::READ_ONLY_OPTIMAL], "synchronization2", ["06908", "06909", "06910"]),
        (RGBA, &[FEEDBACK_LOOP], "attachmentFeedbackLoopLayout", ["07309", "07310", "07311"]),
        (RGBA, &[LOCAL_READ], "dynamicRenderingLocalRead", ["09544", "09545", "09546"]),
    ] {
        for (member, id) in ["initialLayout", "finalLayout", "layout"].into_iter().zip(ids) {
            let owner = if member == "layout" { "VkAttachmentReference#" } else { "VkAttachmentDescription#" };
            for creation in layouts.iter().map(|&layout| of(format).with(member, layout)) {
                creation.on(without.clone()).reports(&format!("{owner}-{feature}-{id}"));
                creation.on(with.fake_only()).is_valid();
            }
        }
    }
    // The feature would not help.
    of(RGBA).on(without).with("finalLayout", DEPTH[0]).reports(&described("format-03287"));
}

#[test]
fn a_layout_is_one_that_the_device_knows() {
    for (owner, member) in [
        ("VkAttachmentDescription#", "initialLayout"),
        ("VkAttachmentDescription#", "finalLayout"),
        ("VkAttachmentReference#", "layout"),
        (STENCIL_STRUCT, "stencilInitialLayout"),
        (STENCIL_STRUCT, "stencilFinalLayout"),
        ("VkAttachmentReferenceStencilLayout", "stencilLayout"),
    ] {
        for layout in [L::from_raw(77), L::from_raw(-1), L::READ_ONLY_OPTIMAL, FEEDBACK_LOOP] {
            of(BOTH).on(fake().api(2)).with(member, layout).reports(&format!("{owner}-{member}-parameter"));
        }
    }
}
