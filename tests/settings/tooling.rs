//! `vkGetPhysicalDeviceToolProperties` and its extension.

use std::ffi::CStr;
use std::ptr;

use VkLayer_viewfinder::settings::LAYER_NAME;
use ash::vk;

use crate::support::probes::real;
use crate::support::{Layer, Rig};

type Tool = vk::PhysicalDeviceToolProperties<'static>;

const CORE: &CStr = c"vkGetPhysicalDeviceToolProperties";
const EXTENSION: &CStr = c"vkGetPhysicalDeviceToolPropertiesEXT";
const KHRONOS: &CStr = c"VK_LAYER_KHRONOS_validation";

/// The result, the count, and the entries that were written. Without `room`, only the count is asked for.
fn ask(rig: &Rig, command: &CStr, room: Option<u32>) -> (vk::Result, u32, Vec<Tool>) {
    let (mut count, mut tools) = (room.unwrap_or(99), vec![Tool::default(); 8]);
    // SAFETY: both commands have this type, and the array is larger than any `room`.
    let result = unsafe {
        let address = rig.entry.get_instance_proc_addr(rig.instance.handle(), command.as_ptr()).unwrap();
        let query =
            std::mem::transmute::<unsafe extern "system" fn(), vk::PFN_vkGetPhysicalDeviceToolProperties>(address);
        query(rig.physical_device, &mut count, if room.is_some() { tools.as_mut_ptr() } else { ptr::null_mut() })
    };
    tools.retain(|tool| tool.name[0] != 0);
    (result, count, tools)
}

fn layers(tools: &[Tool]) -> Vec<&CStr> {
    tools.iter().map(|tool| tool.layer_as_c_str().unwrap()).collect()
}

#[test]
fn the_layer_describes_itself() {
    for builder in real() {
        for (minor, command) in [(3, CORE), (3, EXTENSION), (0, EXTENSION)] {
            let rig = builder.clone().api(1, minor).extensions(&["VK_EXT_tooling_info"]).build();
            let (result, count, tools) = ask(&rig, command, Some(4));
            assert_eq!((result, count, layers(&tools)), (vk::Result::SUCCESS, 1, vec![LAYER_NAME]));
            assert_eq!((tools[0].s_type, tools[0].name_as_c_str().unwrap()), (Tool::default().s_type, c"Viewfinder"));
            assert_eq!(tools[0].version_as_c_str().unwrap().to_str(), Ok(env!("CARGO_PKG_VERSION")));
            assert!(tools[0].purposes.contains(vk::ToolPurposeFlags::VALIDATION));
        }
    }
}

#[test]
fn the_count_never_exceeds_the_room_alone_or_above_the_khronos_layer() {
    for builder in real() {
        for (chain, all) in
            [(&[Layer::Ours][..], &[LAYER_NAME][..]), (&[Layer::Ours, Layer::Khronos], &[LAYER_NAME, KHRONOS])]
        {
            let rig = builder.clone().api(1, 3).layers(chain).build();
            for command in [CORE, EXTENSION] {
                let (result, count, _) = ask(&rig, command, None);
                assert_eq!((result, count as usize), (vk::Result::SUCCESS, all.len()));
                for room in 0..4 {
                    let (result, count, tools) = ask(&rig, command, Some(room));
                    let fit = &all[..all.len().min(room as usize)];
                    let expected = if fit == all { vk::Result::SUCCESS } else { vk::Result::INCOMPLETE };
                    assert_eq!((result, count as usize, &layers(&tools)[..]), (expected, fit.len(), fit), "{room}");
                }
            }
        }
    }
}

#[test]
fn it_is_listed_below_the_khronos_layer() {
    for builder in real() {
        let rig = builder.api(1, 3).layers(&[Layer::Khronos, Layer::Ours]).build();
        for command in [CORE, EXTENSION] {
            let (result, count, tools) = ask(&rig, command, Some(ask(&rig, command, None).1));
            assert_eq!((result, count, layers(&tools)), (vk::Result::SUCCESS, 2, vec![KHRONOS, LAYER_NAME]));
        }
    }
}

#[test]
fn the_extension_is_listed_under_the_layers_name() {
    for builder in real() {
        let rig = builder.build();
        let (mut count, mut found) = (2, [vk::ExtensionProperties::default(); 2]);
        let list = rig.instance.fp_v1_0().enumerate_device_extension_properties;
        // SAFETY: the array has room for `count`.
        let result = unsafe { list(rig.physical_device, LAYER_NAME.as_ptr(), &mut count, found.as_mut_ptr()) };
        assert_eq!((result, count), (vk::Result::SUCCESS, 1));
        assert_eq!(found[0].extension_name_as_c_str().unwrap(), ash::ext::tooling_info::NAME);
    }
}
