//! What the library exports, and the negotiation with a loader.

use std::process::Command;

use ash::vk::{self, Handle};
use libloading::Library;

use crate::support::environment::layer_library;
use crate::support::fake::{NEGOTIATE, Negotiation, negotiate};
use crate::support::probes::fake;

fn library() -> Library {
    // SAFETY: the layer has no initialisers.
    unsafe { Library::new(layer_library()) }.unwrap()
}

#[test]
fn the_library_exports_three_functions_and_nothing_else() {
    let listing = Command::new("nm").args(["-D", "--defined-only"]).arg(layer_library()).output().unwrap();
    let listing = String::from_utf8(listing.stdout).unwrap();
    let names: Vec<_> = listing.lines().filter_map(|line| line.split_whitespace().last()).collect();
    assert_eq!(names, ["vkGetDeviceProcAddr", "vkGetInstanceProcAddr", NEGOTIATE]);
}

#[test]
fn negotiation_settles_on_the_lower_version() {
    let library = library();
    for (offered, settled) in [(1, 1), (2, 2), (3, 2), (u32::MAX, 2)] {
        let mut offer = Negotiation::offer(1, offered);
        assert_eq!(negotiate(&library, Some(&mut offer)), vk::Result::SUCCESS);
        assert_eq!(offer.version, settled);
        assert_eq!(offer.proc_addrs.map(|address| address.is_some()), [settled == 2, settled == 2, false]);
    }
}

#[test]
fn negotiation_refuses_a_missing_or_foreign_struct() {
    let library = library();
    assert_eq!(negotiate(&library, None), vk::Result::ERROR_INITIALIZATION_FAILED);
    assert_eq!(negotiate(&library, Some(&mut Negotiation::offer(0, 2))), vk::Result::ERROR_INITIALIZATION_FAILED);
}

#[test]
fn the_exported_lookups_answer_as_the_negotiated_ones_do() {
    let (library, rig) = (library(), fake().build());
    let (instance, device) = (rig.instance.handle(), rig.device.handle());
    let address = |function: vk::PFN_vkVoidFunction| function.map(|function| function as usize);
    // SAFETY: the exports have these types, and the handles are alive.
    unsafe {
        let of_instance = library.get::<vk::PFN_vkGetInstanceProcAddr>(b"vkGetInstanceProcAddr").unwrap();
        let of_device = library.get::<vk::PFN_vkGetDeviceProcAddr>(b"vkGetDeviceProcAddr").unwrap();
        for name in [c"vkCreateImageView", c"vkDeviceWaitIdle"].map(|name| name.as_ptr()) {
            assert!(of_device(device, name).is_some());
            assert_eq!(address(of_device(device, name)), address(rig.instance.get_device_proc_addr(device, name)));
            assert_eq!(address(of_instance(instance, name)), address(rig.entry.get_instance_proc_addr(instance, name)));
        }
    }
}

#[test]
fn only_the_commands_that_build_a_chain_are_found_without_an_instance() {
    let library = library();
    // SAFETY: the export has this type, and these names need no live handle.
    unsafe {
        let look_up = library.get::<vk::PFN_vkGetInstanceProcAddr>(b"vkGetInstanceProcAddr").unwrap();
        // Mesa's overlay layer, among others, asks the layer below it for `vkCreateDevice` with a null instance.
        for name in [c"vkGetInstanceProcAddr", c"vkCreateInstance", c"vkCreateDevice"] {
            assert!(look_up(vk::Instance::null(), name.as_ptr()).is_some(), "{name:?}");
            assert!(look_up(vk::Instance::from_raw(8), name.as_ptr()).is_some(), "{name:?}");
        }
        for name in [c"vkDestroyInstance".as_ptr(), c"vkCreateImageView".as_ptr(), std::ptr::null()] {
            assert!(look_up(vk::Instance::null(), name).is_none());
        }
    }
}
