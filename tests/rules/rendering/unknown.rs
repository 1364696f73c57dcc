//! A struct newer than the registry in the chain of `VkRenderingInfo`.

use super::scene::*;
use crate::support::RawStruct;

#[test]
fn it_may_change_what_a_map_has_to_cover_but_not_what_a_map_is() {
    let maps = scene_on(device().with_maps(true));
    let newer = |scene: &Scene| scene.chained(RawStruct::new(NEWER_THAN_REGISTRY));
    for (scene, ids) in [
        (maps.density(density_map().half_of(8, 8)), ["pNext-06112", "pNext-06114", "pNext-06113", "pNext-06115"]),
        (maps.rate(shading_rate().half_of(8, 8)), ["pNext-06119", "pNext-06121", "pNext-06120", "pNext-06122"]),
    ] {
        let uncovered = [
            scene.area(rect(1, 0, 64, 64)),
            scene.area(rect(0, 1, 64, 64)),
            scene.device_areas(const { &[rect(1, 0, 64, 64)] }),
            scene.device_areas(const { &[rect(0, 1, 64, 64)] }),
        ];
        for (scene, id) in uncovered.iter().zip(ids) {
            scene.reports(id);
            newer(scene).is_valid();
        }
    }
    newer(&maps.density(density_map().swapped_red_and_blue())).reports("imageView-09486");
}
