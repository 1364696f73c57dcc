//! `vkCreateImage`, with up to three small changes to an image that the driver supports.

mod allowances;
mod case;
mod mutations;

use case::Case;

use crate::images::valid_image;
use crate::pair::Pair;
use crate::profiles::PROFILES;
use crate::random::{Choose, Rng, seed};
use crate::support::Backend;
use crate::tally::Tally;

const IMAGES_PER_PROFILE: usize = 400;
const CASES_PER_IMAGE: usize = 10;

#[test]
fn agree_on_lavapipe() {
    compare(Backend::Lavapipe).conclude(30_000, 70);
}

#[test]
fn agree_on_swiftshader() {
    compare(Backend::SwiftShader).conclude(30_000, 70);
}

fn compare(backend: Backend) -> Tally<Case> {
    let mut random = Rng::with_seed(seed());
    let mut tally = Tally::new(&allowances::ALLOWANCES);
    for profile in PROFILES {
        let pair = Pair::new(backend, profile);
        for _ in 0..IMAGES_PER_PROFILE {
            let (image, images) = valid_image(&pair, profile, &mut random);
            pair.zip(&images).map(|(rig, image)| image.destroy(rig));
            for _ in 0..CASES_PER_IMAGE {
                let mut case = Case::new(profile, image.clone());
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
