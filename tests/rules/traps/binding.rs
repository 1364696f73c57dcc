//! Memory types and disjoint planes.

use crate::bind::binding::*;
use crate::case::*;

#[test]
fn a_second_plane_is_not_a_second_bind() {
    for rig in recent().ycbcr().rigs() {
        let image = disjoint_image(&rig, TWO_PLANES);
        let [luma, chroma] = [Aspect::PLANE_0, Aspect::PLANE_1];
        judge_planes(&rig, image, &[luma], &["vkBindImageMemory2-pBindInfos-02858"]);
        judge_planes(&rig, image, &[luma, chroma, luma], &["vkBindImageMemory2-pBindInfos-04006"]);
        judge_planes(&rig, image, &[luma, luma], &["vkBindImageMemory2-pBindInfos-04006"]);
        judge_binds(&rig, &[plain_entry(image, ample_memory(&rig))], &["image-07736"]);
        judge_planes(&rig, image, &[luma, chroma], &[]);
    }
}

#[test]
fn a_disjoint_image_is_not_bound_as_one_piece() {
    let (device, format) = (fake().ycbcr(), Format::G8_B8_R8_3PLANE_444_UNORM);
    let bind = bind_on(&device).image(|image| image.format(format));
    bind.first_reports(&[]);
    bind.flags(Create::DISJOINT).first_reports(&["image-01608"]);
    for rig in recent().ycbcr().rigs() {
        judge_bind(&rig, disjoint_image(&rig, TWO_PLANES), ample_memory(&rig), 0, &["image-01608"]);
    }
}

#[test]
fn the_memory_type_is_an_index_into_the_mask() {
    let device = with_memory_types(&fake().api(1), &[Default::default(); 8]);
    let bind = bind_on(&device.device(|d| d.script(|script| script.memory_requirements.memory_type_bits = 0x82)));
    for index in [0, 2] {
        bind.memory_type(index).reports_each("memory-01047", "pNext-01615");
    }
    for index in [1, 7] {
        bind.memory_type(index).is_valid();
    }
}
