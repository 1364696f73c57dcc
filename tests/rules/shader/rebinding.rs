//! A set that has passed with a shader is not judged again, until anything that it was judged by changes.

use super::*;
use crate::support::{image_info, view_info};

/// A pipeline and a set that have been through a valid dispatch, twice.
fn passed(rig: &Rig, view: vk::ImageView) -> Compute {
    let compute = rig.compute(&reading("comp"), &[binding(0, COMBINED)]);
    rig.write_images(compute.set, 0, COMBINED, &[with_sampler(rig, view)]);
    dispatch(rig, compute, &[]);
    dispatch(rig, compute, &[]);
    compute
}

fn pipeline_for_arrays(rig: &Rig) -> Compute {
    let source = "layout(binding = 0) uniform sampler2DArray layers; void main() { texelFetch(layers, ivec3(0), 0); }";
    rig.compute(&spirv::glsl("comp", source), &[binding(0, COMBINED)])
}

#[test]
fn a_write_is_judged_anew() {
    let rig = fake_rig(&[]);
    let compute = passed(&rig, case().live_view(&rig));
    let array = case().view_type(Type::TYPE_2D_ARRAY).live_view(&rig);
    rig.write_images(compute.set, 0, COMBINED, &[with_sampler(&rig, array)]);
    dispatch(&rig, compute, &[WRONG_TYPE]);
    dispatch(&rig, compute, &[WRONG_TYPE]);
}

#[test]
fn another_shader_is_judged_anew() {
    let rig = fake_rig(&[]);
    let other = pipeline_for_arrays(&rig);
    let compute = passed(&rig, case().live_view(&rig));
    dispatch(&rig, Compute { set: compute.set, ..other }, &[WRONG_TYPE]);
    dispatch(&rig, compute, &[]);
}

#[test]
fn a_destroyed_view_is_noticed() {
    let rig = fake_rig(&[]);
    let view = rig.create_view(&view_info(rig.bound_image(&image_info()))).unwrap();
    let compute = passed(&rig, view);
    rig.destroy_view(view);
    dispatch(&rig, compute, &[DEAD]);
}

#[test]
fn a_dispatch_of_nothing_is_judged_like_any_other() {
    let rig = fake_rig(&[]);
    let (compute, buffer) = (mismatched(&rig, &reading("comp")), rig.recording());
    compute.bind(&rig, buffer);
    // SAFETY: the buffer is recording, and is never submitted.
    judge(&rig, "vkCmdDispatch", &[WRONG_TYPE], || unsafe { rig.device.cmd_dispatch(buffer, 0, 1, 1) });
}
