//! The feature, handles and pointers of the two commands.

use std::ptr::{null, null_mut};

use ash::vk::{self, Handle};

use super::conversion_case::*;
use crate::bind::binding::ycbcr_by_extension;
use crate::case::*;
use crate::help::follow_by_hand;
use crate::support::{Rig, allocator};

const DESTROY: &str = "vkDestroySamplerYcbcrConversion";
const NO_FEATURE: &str = "vkCreateSamplerYcbcrConversion-None-01648";
const DEAD: &str = "vkDestroySamplerYcbcrConversion-ycbcrConversion-parameter";

type Allocator<'a> = Option<&'a vk::AllocationCallbacks<'a>>;

fn create(rig: &Rig, allocator: Allocator) -> vk::SamplerYcbcrConversion {
    // SAFETY: the create-info has no pointers, and the allocator works.
    unsafe { rig.device.create_sampler_ycbcr_conversion(&Rig::conversion_info(TWO_PLANES), allocator) }.unwrap()
}

#[track_caller]
fn destroy(rig: &Rig, conversion: vk::SamplerYcbcrConversion, allocator: Allocator, rules: &[&str]) {
    // SAFETY: the layer keeps an invalid call from the driver.
    judge(rig, DESTROY, rules, || unsafe { rig.device.destroy_sampler_ycbcr_conversion(conversion, allocator) });
}

#[test]
fn the_feature_is_enabled_by_either_struct() {
    let device = case().not_on(Backend::Lavapipe).api(2);
    let features = |on| vk::PhysicalDeviceVulkan11Features::default().sampler_ycbcr_conversion(on);
    conversion().is_valid();
    conversion_on(&device.features(features(true))).is_valid();
    conversion_on(&device.features(features(false))).reports(NO_FEATURE);
    conversion_on(&device).reports(NO_FEATURE);
}

#[test]
fn the_aliases_are_checked_and_remembered() {
    for rig in ycbcr_by_extension().rigs() {
        let commands = ash::khr::sampler_ycbcr_conversion::Device::new(&rig.instance, &rig.device);
        let (info, mut out) = (Rig::conversion_info(TWO_PLANES), vk::SamplerYcbcrConversion::null());
        let faulty = info.components(vk::ComponentMapping::default().g(Swizzle::R));
        for (info, rules) in [(faulty, &["components-02581"][..]), (info, &[])] {
            // SAFETY: the create-info has no pointers.
            judge_call(&rig, CREATE, rules, || unsafe {
                (commands.fp().create_sampler_ycbcr_conversion_khr)(commands.device(), &info, null(), &mut out)
            });
        }
        for rules in [&[][..], &[DEAD]] {
            // SAFETY: the layer keeps the second destruction from the driver.
            judge(&rig, DESTROY, rules, || unsafe { commands.destroy_sampler_ycbcr_conversion(out, None) });
        }
    }
}

#[test]
fn the_pointers_are_valid() {
    for rig in case().ycbcr().rigs() {
        let (info, mut out) = (Rig::conversion_info(TWO_PLANES), vk::SamplerYcbcrConversion::null());
        let (incomplete, out) = (allocator().pfn_free(None), &raw mut out);
        let calls = [
            (null(), null(), out, "pCreateInfo-parameter"),
            (&raw const info, &raw const incomplete, out, "pAllocator-parameter"),
            (&raw const info, null(), null_mut(), "pYcbcrConversion-parameter"),
        ];
        for (info, allocator, out, rule) in calls {
            // SAFETY: the layer keeps these calls from the driver.
            let findings = judge_call(&rig, [CREATE[0]; 2], &[rule], || unsafe {
                (rig.device.fp_v1_1().create_sampler_ycbcr_conversion)(rig.device.handle(), info, allocator, out)
            });
            follow_by_hand(&findings, |repair| {
                rig.capture(|| destroy(&rig, create(&rig, repair.allocator()), None, &[])).1
            });
        }
        let conversion = rig.expect_silence(|| create(&rig, Some(&allocator())));
        destroy(&rig, conversion, Some(&incomplete), &["vkDestroySamplerYcbcrConversion-pAllocator-parameter"]);
        destroy(&rig, conversion, Some(&allocator()), &[]);
    }
}

#[test]
fn the_device_is_one_that_exists() {
    for rig in case().ycbcr().rigs() {
        let (info, commands, conversion) = (Rig::conversion_info(TWO_PLANES), rig.device.fp_v1_1(), create(&rig, None));
        // SAFETY: these are the layer's own entry points, which have no driver to pass an unknown device to.
        for_each_false_device(|device| unsafe {
            let create = || (commands.create_sampler_ycbcr_conversion)(device, &info, null(), &mut Default::default());
            judge_call(&rig, [CREATE[0]; 2], &["device-parameter"], create);
            let destroy = || (commands.destroy_sampler_ycbcr_conversion)(device, conversion, null());
            judge(&rig, DESTROY, &["vkDestroySamplerYcbcrConversion-device-parameter"], destroy);
        });
        destroy(&rig, conversion, None, &[]);
    }
}

#[test]
fn the_destroyed_handle_is_null_or_alive_and_the_devices_own() {
    for rig in case().ycbcr().rigs() {
        let conversion = create(&rig, None);
        destroy(&rig.sibling(), conversion, None, &["vkDestroySamplerYcbcrConversion-ycbcrConversion-parent"]);
        destroy(&rig, conversion, None, &[]);
        destroy(&rig, conversion, None, &[DEAD]);
        destroy(&rig, Handle::from_raw(0xbad0), None, &[DEAD]);
        destroy(&rig, vk::SamplerYcbcrConversion::null(), None, &[]);
    }
}
