//! `vkCreateImageView`, with up to three small changes to a view that fits its image.

mod allowances;
mod case;
mod conversions;
mod mutations;

use case::ViewCase;
use conversions::Conversions;

use crate::images::{ImageCase, valid_image};
use crate::pair::Pair;
use crate::profiles::{PROFILES, Profile};
use crate::random::{Choose, Rng, seed};
use crate::support::Backend;
use crate::tally::Tally;

const IMAGES_PER_PROFILE: usize = 500;
const VIEWS_PER_IMAGE: usize = 20;

#[derive(Debug)]
struct Case {
    profile: &'static Profile,
    image: ImageCase,
    view: ViewCase,
}

#[test]
fn agree_on_lavapipe() {
    compare(Backend::Lavapipe).conclude(50_000, 60);
}

#[test]
fn agree_on_swiftshader() {
    compare(Backend::SwiftShader).conclude(50_000, 65);
}

fn compare(backend: Backend) -> Tally<Case> {
    let mut random = Rng::with_seed(seed());
    let mut tally = Tally::new(&allowances::ALLOWANCES);
    for profile in PROFILES {
        let pair = Pair::new(backend, profile);
        let conversions = pair.map(|rig| Conversions::new(rig, profile));
        for _ in 0..IMAGES_PER_PROFILE {
            let (image, images) = valid_image(&pair, profile, &mut random);
            for _ in 0..VIEWS_PER_IMAGE {
                let mut view = ViewCase::fitting(&image, profile, backend, &mut random);
                for _ in 0..random.changes() {
                    mutations::mutate(&mut view, &image, &mut random);
                }
                pair.zip(&images)
                    .zip(&conversions)
                    .map(|((rig, image), conversions)| view.submit(rig, image.handle, conversions));
                tally.add(&Case { profile, image: image.clone(), view }, &pair.verdicts());
            }
            pair.zip(&images).map(|(rig, image)| image.destroy(rig));
            pair.assert_silent(&image);
        }
        pair.finish(profile);
    }
    tally
}
