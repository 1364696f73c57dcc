//! Disjoint images, which the older drivers lack.

use ash::vk;

use super::binding::*;
use crate::case::*;
use crate::help::uses::index_in;
use crate::help::{Edit, Repairable, follow, number};
use crate::support::fake::{DrmModifier, FormatFeatures};
use crate::support::{Chain, Message, Rig, image_info};

const PLANES: [Aspect; 3] = [Aspect::PLANE_0, Aspect::PLANE_1, Aspect::PLANE_2];
const LEFT_OUT: &str = "vkBindImageMemory2-pBindInfos-02858";

/// One entry of a call, with memory of its own.
#[derive(Clone, Copy)]
struct Piece {
    aspect: Aspect,
    size: u64,
    memory_type: u32,
    offset: u64,
}

fn piece(aspect: Aspect) -> Piece {
    Piece { aspect, size: 1 << 20, memory_type: 0, offset: 0 }
}

impl Repairable for Vec<Piece> {
    fn apply(&mut self, edit: &Edit, finding: &Message) -> Option<()> {
        let aspect = |name| Some(Aspect::from_raw(number(name)? as u32));
        let blamed = &mut self[index_in(&finding.text, "pBindInfos").unwrap_or(0)];
        match edit {
            Edit::Set { member, value } => match member.as_str() {
                "planeAspect" => blamed.aspect = aspect(value)?,
                "allocationSize" => blamed.size = number(value)?,
                "memoryTypeIndex" => blamed.memory_type = number(value)? as u32,
                "memoryOffset" => blamed.offset = number(value)?,
                _ => return None,
            },
            Edit::Add { bits, .. } => self.push(piece(aspect(bits)?)),
            _ => return None,
        }
        Some(())
    }
}

/// Binds the pieces of a new image, which must report exactly these rules, and follows their help.
#[track_caller]
fn judge_pieces(rig: &Rig, new_image: impl Fn() -> vk::Image, pieces: &[Piece], rules: &[&str]) {
    let call = |pieces: &[Piece], bind: &dyn Fn(&[vk::BindImageMemoryInfo]) -> Vec<Message>| {
        let (image, chains): (_, Vec<_>) = (new_image(), pieces.iter().map(|piece| plane(piece.aspect)).collect());
        let memory = |piece: &Piece| allocate(rig, piece.size, piece.memory_type, &Chain::new());
        let binds =
            pieces.iter().zip(&chains).map(|(it, chain)| entry(image, memory(it), chain).memory_offset(it.offset));
        bind(&binds.collect::<Vec<_>>())
    };
    let findings = call(pieces, &|binds| judge_binds(rig, binds, rules));
    follow(&pieces.to_vec(), &findings, |pieces| call(pieces, &|binds| bind_findings(rig, binds)));
}

#[test]
fn all_planes_are_bound_in_any_order_and_once() {
    for rig in recent().ycbcr().rigs().chain(ycbcr_by_extension().recent_only().rigs()) {
        let image = disjoint_image(&rig, THREE_PLANES);
        let text = judge_planes(&rig, image, &[Aspect::PLANE_2, Aspect::PLANE_0], &[LEFT_OUT]).remove(0).text;
        assert!(text.contains("an entry for VK_IMAGE_ASPECT_PLANE_1_BIT\n"), "{text}");
        judge_pieces(&rig, || disjoint_image(&rig, THREE_PLANES), &[piece(Aspect::PLANE_1)], &[LEFT_OUT]);
        judge_planes(&rig, image, &[Aspect::PLANE_2, Aspect::PLANE_0, Aspect::PLANE_1], &[]);
        judge_planes(&rig, image, &PLANES[..1], &["image-07460"]);
    }
}

#[test]
fn the_planes_of_two_images_may_alternate() {
    for rig in recent().ycbcr().rigs() {
        let [a, b] = [(); 2].map(|()| disjoint_image(&rig, TWO_PLANES));
        let [luma, chroma, _] = PLANES.map(plane);
        let binds = [(a, &luma), (b, &chroma), (b, &luma), (a, &chroma)];
        let binds = binds.map(|(image, chain)| entry(image, ample_memory(&rig), chain));
        judge_binds(&rig, &binds[..2], &[LEFT_OUT; 2]);
        judge_binds(&rig, &binds, &[]);
    }
}

#[test]
fn only_a_disjoint_image_is_bound_by_plane() {
    let whole = bind_on(&case().ycbcr()).image(|image| image.format(TWO_PLANES));
    whole.is_valid();
    whole
        .chained(vk::BindImagePlaneMemoryInfo::default().plane_aspect(Aspect::PLANE_0))
        .second_reports(&["pNext-01618"]);
}

#[test]
fn the_aspect_is_one_plane_of_the_format() {
    for rig in recent().ycbcr().rigs() {
        let image = || disjoint_image(&rig, TWO_PLANES);
        for aspect in [Aspect::PLANE_2, Aspect::COLOR] {
            judge_pieces(
                &rig,
                image,
                &[Aspect::PLANE_0, aspect].map(piece),
                &["VkBindImagePlaneMemoryInfo-planeAspect-02283"],
            );
        }
        for aspect in [Aspect::PLANE_0 | Aspect::PLANE_1, Aspect::MEMORY_PLANE_0_EXT, Aspect::from_raw(1 << 30)] {
            judge_pieces(&rig, image, &[piece(aspect)], &["VkBindImagePlaneMemoryInfo-planeAspect-parameter"]);
        }
        // Zero is no bit at all before Vulkan 1.3.
        judge_pieces(&rig, image, &[piece(Aspect::NONE)], &["VkBindImagePlaneMemoryInfo-planeAspect-parameter"]);
        judge_planes(&rig, image(), &PLANES[..2], &[]);
    }
}

#[test]
fn a_modifier_has_its_own_memory_planes() {
    const WRONG: &str = "VkBindImagePlaneMemoryInfo-planeAspect-02284";
    let planes = [Aspect::MEMORY_PLANE_0_EXT, Aspect::MEMORY_PLANE_1_EXT, Aspect::MEMORY_PLANE_2_EXT];
    let modifier = DrmModifier { modifier: 7, planes: 3, features: FormatFeatures::ALL };
    let device = fake().ycbcr().api(2).extensions(&["VK_EXT_image_drm_format_modifier"]);
    for rig in device.device(|device| device.script(|script| script.drm_modifiers = vec![modifier])).rigs() {
        let mut list = vk::ImageDrmFormatModifierListCreateInfoEXT::default().drm_format_modifiers(&[7]);
        let info = image_info().format(TWO_PLANES).flags(Create::DISJOINT).push_next(&mut list);
        let image = || rig.unbound_image(&info.tiling(vk::ImageTiling::DRM_FORMAT_MODIFIER_EXT));
        let planes = planes.map(piece);
        judge_pieces(&rig, image, &[planes[0], planes[1], piece(Aspect::MEMORY_PLANE_3_EXT)], &[WRONG]);
        judge_pieces(&rig, image, &[piece(Aspect::PLANE_0)], &[WRONG]);
        judge_pieces(&rig, image, &[piece(Aspect::NONE)], &["VkBindImagePlaneMemoryInfo-planeAspect-parameter"]);
        judge_pieces(&rig, image, &planes[..2], &[LEFT_OUT]);
        judge_pieces(&rig, image, &planes, &[]);
        let optimal = || disjoint_image(&rig, TWO_PLANES);
        judge_pieces(&rig, optimal, &planes[..1], &["VkBindImagePlaneMemoryInfo-planeAspect-02283"]);
    }
}

#[test]
fn a_plane_is_aligned_and_fits() {
    for rig in recent().ycbcr().rigs() {
        let (image, [luma, chroma, _]) = (|| disjoint_image(&rig, TWO_PLANES), PLANES.map(piece));
        judge_pieces(&rig, image, &[luma, Piece { offset: 1, ..chroma }], &["pNext-01620"]);
        judge_pieces(&rig, image, &[luma, Piece { size: 16, ..chroma }], &["pNext-01621"]);
        judge_pieces(&rig, image, &[luma, chroma], &[]);
    }
    let huge = vk::MemoryRequirements { size: u64::MAX, alignment: 16, memory_type_bits: 1 };
    let device = fake().ycbcr().device(|d| d.script(|s| _ = s.plane_requirements.insert(Aspect::PLANE_1, huge)));
    let (rig, chroma) = (device.fake_rig(), Piece { size: u64::MAX, offset: 16, ..piece(Aspect::PLANE_1) });
    judge_pieces(&rig, || disjoint_image(&rig, TWO_PLANES), &[piece(Aspect::PLANE_0), chroma], &["pNext-01621"]);
}

#[test]
fn each_plane_has_its_own_requirements() {
    let needs = vk::MemoryRequirements { size: 1024, alignment: 16, memory_type_bits: 0b10 };
    let device = with_memory_types(&fake().ycbcr(), &[Default::default(); 2]);
    for rig in device.device(|d| d.script(|script| _ = script.plane_requirements.insert(Aspect::PLANE_1, needs))).rigs()
    {
        let (image, luma) = (|| disjoint_image(&rig, TWO_PLANES), piece(Aspect::PLANE_0));
        let chroma = Piece { size: 1024 + 16, memory_type: 1, ..piece(Aspect::PLANE_1) };
        judge_pieces(&rig, image, &[luma, piece(Aspect::PLANE_1)], &["pNext-01619"]);
        judge_pieces(&rig, image, &[Piece { offset: 16, ..luma }, chroma], &["pNext-01620"]);
        judge_pieces(&rig, image, &[Piece { aspect: luma.aspect, ..chroma }, chroma], &["pNext-01621"]);
        judge_pieces(&rig, image, &[luma, Piece { offset: 16, ..chroma }], &[]);
    }
}

/// It has no plane to name, so it could not obey the rule that asks for one.
#[test]
fn an_image_that_aliases_one_plane_of_another_is_bound_whole() {
    bind_on(&recent().ycbcr()).flags(Create::DISJOINT | Create::ALIAS).second_reports(&[]);
}
