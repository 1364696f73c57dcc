//! The library goes with the last instance, and starts afresh with the next.

use crate::support::child::in_child;
use crate::support::probes::*;

fn is_mapped() -> bool {
    std::fs::read_to_string("/proc/self/maps").unwrap().contains("libVkLayer_viewfinder.so")
}

#[test]
fn the_library_is_unmapped_between_instances_and_works_again() {
    // With a limit of one, a count that survived would silence the next round.
    in_child(&[("VK_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT", "1")], || {
        for builder in everywhere().chain(everywhere()) {
            let rig = builder.clone().build();
            assert!(is_mapped());
            assert_checks(&rig);
            drop(rig);
            assert!(!is_mapped(), "after a message to a callback on {}", builder.backend);

            let rig = builder.without_messenger().build();
            rig.try_view(&faulty_view(&rig)).unwrap();
            drop(rig);
            assert!(!is_mapped(), "after a message to stderr");
        }
    });
}

#[test]
fn the_library_stays_until_the_last_instance_goes() {
    in_child(&[], || {
        for builder in everywhere() {
            let (first, second) = (builder.clone().build(), builder.build());
            drop(first);
            assert_checks(&second);
            drop(second);
            assert!(!is_mapped());
        }
    });
}

#[test]
fn a_library_that_stays_mapped_starts_afresh_too() {
    let variables =
        [("VK_LOADER_DISABLE_DYNAMIC_LIBRARY_UNLOADING", "1"), ("VK_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT", "1")];
    in_child(&variables, || {
        everywhere().chain(everywhere()).for_each(|builder| assert_checks(&builder.build()));
        assert!(is_mapped());
    });
}
