//! Arrays that a shader indexes at run time.

use ash::vk;

use super::{DEAD, WRONG_TYPE, dispatch, fake_rig};
use crate::case::{Format, Type, case};
use crate::descriptor::{COMBINED, with_sampler};
use crate::support::descriptors::{Compute, binding, descriptor};
use crate::support::{Rig, image_info, spirv, view_info};

/// A binding of three descriptors, of which a variable declared as `all` picks one.
fn picking(rig: &Rig, all: &str) -> Compute {
    let coordinates = if all.contains("Array") { "vec3" } else { "vec2" };
    let source = format!(
        "#extension GL_EXT_nonuniform_qualifier : require
        layout(constant_id = 0) const int two = 2; layout(binding = 0) uniform {all};
        void main() {{ textureLod(all[gl_WorkGroupID.x], {coordinates}(0), 0); }}"
    );
    rig.compute(&spirv::glsl("comp", &source), &[binding(0, COMBINED).descriptor_count(3)])
}

/// A view that suits a `sampler2D`, one of another type, one of integers, and one that is both.
fn views(rig: &Rig) -> [vk::DescriptorImageInfo; 4] {
    let integers = case().format(Format::R8G8B8A8_UINT);
    let layered = [case(), integers.clone()].map(|case| case.view_type(Type::TYPE_2D_ARRAY));
    [&case(), &layered[0], &integers, &layered[1]].map(|case| with_sampler(rig, case.live_view(rig)))
}

fn write_at(rig: &Rig, set: vk::DescriptorSet, index: u32, image: vk::DescriptorImageInfo) {
    let write = vk::WriteDescriptorSet::default().dst_set(set).dst_array_element(index).descriptor_type(COMBINED);
    rig.update_sets(&[write.image_info(&[image])], &[]);
}

#[test]
fn every_element_that_the_shader_declares_is_written() {
    let rig = fake_rig(&[]);
    let [good, ..] = views(&rig);
    for (all, needed, among) in
        [("sampler2D all[3]", 3, "3"), ("sampler2D all[two]", 2, "2"), ("sampler2D all[]", 3, "the binding's")]
    {
        let compute = picking(&rig, all);
        for index in 0..needed {
            let message = dispatch(&rig, compute, &[DEAD]).remove(0);
            assert_eq!(message.text.contains(&format!("element {index}, but")), index > 0, "{}", message.text);
            assert!(message.text.contains(&format!("among {among} elements at run time")), "{}", message.text);
            write_at(&rig, compute.set, index, good);
        }
        dispatch(&rig, compute, &[]);
    }
}

#[test]
fn an_element_that_dies_or_is_overwritten_after_a_valid_dispatch_is_noticed() {
    let rig = fake_rig(&[]);
    let ([good, ..], compute) = (views(&rig), picking(&rig, "sampler2D all[3]"));
    let unwritten = vk::CopyDescriptorSet::default().src_set(rig.descriptor_set(compute.set_layout));
    rig.write_images(compute.set, 0, COMBINED, &[good; 3]);
    for spoil in 0..3 {
        let view = rig.create_view(&view_info(rig.bound_image(&image_info()))).unwrap();
        // SAFETY: the create-info is valid.
        let sampler = unsafe { rig.device.create_sampler(&Default::default(), None) }.unwrap();
        dispatch(&rig, compute, &[]);
        write_at(&rig, compute.set, 1, descriptor(view).sampler(sampler));
        dispatch(&rig, compute, &[]);
        let spoilers: [&dyn Fn(); 3] = [
            &|| rig.destroy_view(view),
            // SAFETY: this is its only destruction.
            &|| unsafe { rig.device.destroy_sampler(sampler, None) },
            &|| rig.update_sets(&[], &[unwritten.dst_set(compute.set).dst_array_element(1).descriptor_count(1)]),
        ];
        for step in 0..3 {
            spoilers[(spoil + step) % 3]();
            dispatch(&rig, compute, &[DEAD]);
        }
        write_at(&rig, compute.set, 1, good);
    }
}

#[test]
fn a_further_rule_is_reported_only_if_no_element_would_pass_it() {
    let rig = fake_rig(&[]);
    let ([good, layered, integers, both], compute) = (views(&rig), picking(&rig, "sampler2D all[3]"));
    for (elements, vuids) in [
        ([layered, layered, good], &[][..]),
        ([layered; 3], &[WRONG_TYPE]),
        ([good, layered, layered], &[]),
        ([layered, integers, layered], &[]),
        ([both, layered, both], &[WRONG_TYPE]),
        ([both; 3], &[WRONG_TYPE, "vkCmdDispatch-format-07753"]),
    ] {
        rig.write_images(compute.set, 0, COMBINED, &elements);
        dispatch(&rig, compute, vuids);
        dispatch(&rig, compute, vuids);
    }
}

#[test]
fn shaders_that_share_an_array_each_have_their_own_verdict() {
    let rig = fake_rig(&[]);
    let [good, layered, ..] = views(&rig);
    let [short, long, other] =
        ["sampler2D all[2]", "sampler2D all[3]", "sampler2DArray all[2]"].map(|all| picking(&rig, all));
    rig.write_images(short.set, 0, COMBINED, &[layered; 2]);
    for (last, of_long) in [(None, &[DEAD][..]), (Some(good), &[]), (Some(layered), &[WRONG_TYPE])] {
        last.inspect(|&last| write_at(&rig, short.set, 2, last));
        for (shader, vuids) in [(short, &[WRONG_TYPE][..]), (long, of_long), (other, &[])].repeat(2) {
            dispatch(&rig, Compute { set: short.set, ..shader }, vuids);
        }
    }
}
