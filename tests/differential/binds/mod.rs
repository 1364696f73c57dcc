//! `vkBindImageMemory` and `vkBindImageMemory2`, with up to three small changes to a bind that fits its image.

mod allowances;
mod case;
mod mutations;

use case::Case;

use crate::images::{Binding, valid_image};
use crate::pair::Pair;
use crate::profiles::PROFILES;
use crate::random::{Choose, Rng, seed};
use crate::support::Backend;
use crate::tally::Tally;

const IMAGES_PER_PROFILE: usize = 260;
const CASES_PER_IMAGE: usize = 10;

#[test]
fn agree_on_lavapipe() {
    compare(Backend::Lavapipe).conclude(20_000, 20);
}

#[test]
fn agree_on_swiftshader() {
    compare(Backend::SwiftShader).conclude(20_000, 20);
}

fn compare(backend: Backend) -> Tally<Case> {
    let mut random = Rng::with_seed(seed());
    let mut tally = Tally::new(&allowances::ALLOWANCES);
    for profile in PROFILES {
        let pair = Pair::new(backend, profile);
        for _ in 0..IMAGES_PER_PROFILE {
            let (mut image, images) = valid_image(&pair, profile, &mut random);
            pair.zip(&images).map(|(rig, image)| image.destroy(rig));
            image.binding = Binding::Unbound;
            for _ in 0..CASES_PER_IMAGE {
                let mut case = Case::fitting(profile, image.clone(), &mut random);
                for _ in 0..random.changes() {
                    mutations::mutate(&mut case, &mut random);
                }
                pair.map(|rig| case.submit(rig));
                tally.add(&case, &pair.verdicts());
            }
        }
        pair.finish(profile);
    }
    tally
}
