//! `vkCreateImageView`, with up to three small changes to a view that fits its image.

mod allowances;
mod case;
mod conversions;
mod mutations;

use case::ViewCase;
use conversions::Conversions;

use crate::comparison::under_each_profile;
use crate::images::{ImageCase, valid_image};
use crate::profiles::{PROFILES, Profile};
use crate::random::Choose;
use crate::support::Backend;
use crate::tally::Tally;

const IMAGES_PER_PROFILE: usize = 500;
const VIEWS_PER_IMAGE: usize = 20;

#[derive(Debug)]
struct Case {
    backend: Backend,
    profile: &'static Profile,
    image: ImageCase,
    view: ViewCase,
}

#[test]
fn agree_on_lavapipe() {
    compare(Backend::Lavapipe).conclude(50_000, 60);
}

#[test]
fn agree_on_lavapipe_25() {
    compare(Backend::Lavapipe25).conclude(50_000, 65);
}

#[test]
fn agree_on_swiftshader() {
    compare(Backend::SwiftShader).conclude(50_000, 65);
}

fn compare(backend: Backend) -> Tally<Case> {
    under_each_profile(backend, PROFILES, &allowances::ALLOWANCES, |pair, profile, random, tally| {
        let conversions = pair.map(|rig| Conversions::new(rig, profile));
        for _ in 0..IMAGES_PER_PROFILE {
            let (image, images) = valid_image(pair, profile, random);
            for _ in 0..VIEWS_PER_IMAGE {
                let mut view = ViewCase::fitting(&image, profile, backend, random);
                for _ in 0..random.changes() {
                    mutations::mutate(&mut view, &image, random);
                }
                pair.zip(&images)
                    .zip(&conversions)
                    .map(|((rig, image), conversions)| view.submit(rig, image.handle, conversions));
                tally.add(&Case { backend, profile, image: image.clone(), view }, &pair.verdicts());
            }
            pair.zip(&images).map(|(rig, image)| image.destroy(rig));
            pair.assert_silent(&image);
        }
    })
}
