//! What every command needs, whatever it transfers.

use super::trial::*;
use crate::support::{Rig, image_info, view_info};

#[test]
fn the_plainest_call_of_each_command_is_valid() {
    each_form(&Kind::ALL).for_each(|it| it.is_valid());
}

#[test]
fn an_extension_and_the_core_have_the_same_rules() {
    let nothing = |it: Trial| it.call(|transfer| transfer.regions.clear()).reports("arraylength");
    for it in each_form(WITH_REGIONS) {
        match it.transfer.form {
            Form::Original => {}
            Form::Second => _ = nothing(it.vulkan_1_0()),
            Form::Host => _ = nothing(it.device(|device| device.api(1, 4))),
        }
    }
}

#[test]
fn there_is_a_region_or_a_range() {
    for it in each_form(&Kind::ALL) {
        it.call(|transfer| (transfer.regions, transfer.ranges) = Default::default()).reports("arraylength");
    }
}

fn begin_rendering(rig: &Rig, commands: vk::CommandBuffer) {
    rig.begin_rendering(commands, rig.view(&view_info(rig.bound_image(&image_info().usage(Usage::COLOR_ATTACHMENT)))));
}

#[test]
fn a_transfer_is_recorded_outside_render_pass_instances() {
    let features = vk::PhysicalDeviceDynamicRenderingFeatures::default().dynamic_rendering(true);
    for it in each_form(&Kind::ALL).map(|it| it.device(|device| device.features(features))) {
        let inside = it.tampered(|rig, commands, _, _| begin_rendering(rig, commands));
        inside.reports_all(if recorded(&it) { &["renderpass"] } else { &[] });
        let after = it.tampered(|rig, commands, _, _| {
            begin_rendering(rig, commands);
            // SAFETY: rendering has begun.
            unsafe { rig.device.cmd_end_rendering(commands) }
        });
        after.is_valid();
    }
}

fn destroyed_image(rig: &Rig, _: vk::CommandBuffer, transfer: &mut Transfer, side: Side) {
    *transfer.image(side) = rig.create_image(&image_info()).unwrap();
    rig.destroy_image(*transfer.image(side));
}

#[test]
fn an_image_is_alive() {
    const HANDLE: &str = "image-parameter Image-parameter";
    for it in each_side(&Kind::ALL) {
        it.tampered(|_, _, transfer, side| *transfer.image(side) = vk::Image::null()).reports(HANDLE);
        it.tampered(destroyed_image).reports(HANDLE).says(&["destroyed"]);
    }
}

#[test]
fn a_buffer_that_the_layer_does_not_know_is_not_judged() {
    for it in each_form(WITH_MEMORY).filter(recorded) {
        it.fake_only().tampered(|_, _, transfer, _| transfer.buffer = vk::Handle::from_raw(0x1234)).is_valid();
    }
}
