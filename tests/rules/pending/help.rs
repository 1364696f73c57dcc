//! The wait that a help names is enough.

use ash::vk::{self, Handle};

use super::scene::*;
use crate::help::{Edit, follow_by_hand, number};

#[test]
fn the_fence_or_the_value_that_the_help_names_frees_the_object() {
    for scene in everywhere() {
        for (vuid, by_fence) in [(VIEW_IN_USE, true), (VIEW_IN_USE, false), (IMAGE_IN_USE, true), (IMAGE_IN_USE, false)]
        {
            let ([target], timeline) = (scene.targets(), scene.timeline(0));
            let destroy = |vuid| match vuid {
                VIEW_IN_USE => scene.destroy_view(target.view),
                _ => scene.destroy_image(target.image),
            };
            scene.submit(Work { fence: scene.fence(), signals: &[(timeline, 1)], ..Work::default() });
            match by_fence {
                true => scene.submit_use(target, Work { fence: scene.fence(), ..Work::default() }),
                false => scene.submit_use(target, Work { signals: &[(timeline, 2)], ..Work::default() }),
            };
            follow_by_hand(&scene.expect(&[vuid], || destroy(vuid)).1, |repair| {
                match repair.edits {
                    [Edit::Set { member, .. }] if !by_fence => {
                        scene.reach((vk::Semaphore::from_raw(number(member).unwrap()), repair.value_of(member)))
                    }
                    _ => scene.wait(vk::Fence::from_raw(repair.value_of("the awaited fence"))),
                }
                scene.capture(|| destroy(vuid)).1
            });
            scene.expect_silence(|| destroy(if vuid == VIEW_IN_USE { IMAGE_IN_USE } else { VIEW_IN_USE }));
        }
    }
}
