//! Memory follows the number of live objects alone. The long versions of these runs are in `scripts/soak`.

use std::process::Command;

use crate::scene::{self, Scene, at_once};
use crate::support::child::{heap, in_child};
use crate::support::probes::*;
use crate::support::{environment, image_info, view_info};

/// The C library rounds a block up when the rest of a free one is too small to keep.
const ALLOWED_GROWTH: isize = 1024;
/// More than the layer remembers of destroyed objects.
const HISTORY: usize = 4200;

fn growth(warm_up: usize, rounds: usize, mut round: impl FnMut()) -> isize {
    // Both through one line, as the layer stores each new stack.
    let [before, after] = [warm_up, rounds].map(|count| {
        (0..count).for_each(|_| round());
        heap().cast_signed()
    });
    after - before
}

#[track_caller]
pub fn assert_flat(what: &str, warm_up: usize, rounds: usize, round: impl FnMut()) {
    let grown = growth(warm_up, rounds, round);
    assert!(grown <= ALLOWED_GROWTH, "{what}: the heap grew by {grown} bytes in {rounds} rounds");
}

#[test]
fn the_measure_sees_the_smallest_record() {
    in_child(&[], || {
        let rig = fake().quiet().build();
        // SAFETY: the create-info has no pointers.
        let grown = growth(50, 1000, || _ = unsafe { rig.device.create_sampler(&Default::default(), None) }.unwrap());
        assert!(grown > 10 * ALLOWED_GROWTH, "{grown}");
    });
}

#[test]
fn memory_is_flat_over_images_and_views() {
    for sites in ["false", "true"] {
        in_child(&[("VK_VIEWFINDER_CREATION_SITES", sites)], || {
            for named in [false, true] {
                let rig = fake().quiet().build();
                assert_flat(if named { "named" } else { "unnamed" }, HISTORY, 2000, || {
                    let image = rig.create_image(&image_info()).unwrap();
                    let memory = rig.bind_new_memory(image);
                    let view = rig.create_view(&view_info(image)).unwrap();
                    if named {
                        rig.name(view, "albedo");
                    }
                    rig.destroy_view(view);
                    rig.destroy_image(image);
                    rig.free(memory);
                });
                assert_eq!(vuids(rig.take_messages()), [""; 0]);
            }
        });
    }
}

#[test]
fn memory_is_flat_over_every_kind_of_object() {
    in_child(&[], || {
        let rig = scene::builder().quiet().build();
        // The scene names a view, so the history of views has to fill first.
        let info = view_info(rig.bound_image(&image_info()));
        Scene::play(&rig, &mut at_once);
        (0..HISTORY).for_each(|_| rig.try_view(&info).unwrap());
        assert_flat("scenes", HISTORY / 3, 500, || Scene::play(&rig, &mut at_once));
        assert_eq!(vuids(rig.take_messages()), [""; 0]);
    });
}

#[test]
fn memory_is_flat_over_instances() {
    in_child(&[], || {
        let live = || Scene::play(&scene::builder().quiet().build(), &mut at_once);
        assert_flat("with the library unloaded", 10, 60, live);
        let _keeps_the_library = fake().build();
        assert_flat("with the library kept", 10, 60, live);
    });
}

#[test]
fn valgrind_finds_no_error_and_no_leak() {
    let mut soak = Command::new(concat!(env!("CARGO_MANIFEST_DIR"), "/scripts/soak"));
    let output = soak.arg("--valgrind-only").arg(environment::layer_library()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    assert!(String::from_utf8_lossy(&output.stdout).contains("2 lifetimes"));
}
