//! The loops that the families share.

use std::fmt::Debug;

use crate::images::{ImageCase, valid_image};
use crate::pair::Pair;
use crate::profiles::{PROFILES, Profile};
use crate::random::{Choose, Rng, seed};
use crate::support::{Backend, Rig};
use crate::tally::{Allowances, Tally};

const CASES_PER_IMAGE: usize = 10;

/// Gives `run` a new pair of devices for each profile. It must leave no object on them but those that the rigs destroy.
pub fn under_each_profile<Case: Debug>(
    backend: Backend,
    profiles: impl IntoIterator<Item = &'static Profile>,
    allowances: &'static Allowances<Case>,
    run: impl Fn(&Pair, &'static Profile, &mut Rng, &mut Tally<Case>),
) -> Tally<Case> {
    let (mut random, mut tally) = (Rng::with_seed(seed()), Tally::new(allowances));
    for profile in profiles {
        let pair = Pair::new(backend, profile);
        run(&pair, profile, &mut random, &mut tally);
        pair.finish(profile);
    }
    tally
}

/// A call, as plain values, that makes its own image.
pub trait ImageCall: Debug {
    fn valid(profile: &'static Profile, image: ImageCase, random: &mut Rng) -> Self;

    fn mutate(&mut self, random: &mut Rng);

    fn submit(&self, rig: &Rig);
}

pub fn over_valid_images<Case: ImageCall>(
    backend: Backend,
    images_per_profile: usize,
    allowances: &'static Allowances<Case>,
) -> Tally<Case> {
    under_each_profile(backend, PROFILES, allowances, |pair, profile, random, tally| {
        for _ in 0..images_per_profile {
            let (image, images) = valid_image(pair, profile, random);
            pair.zip(&images).map(|(rig, image)| image.destroy(rig));
            for _ in 0..CASES_PER_IMAGE {
                let mut case = Case::valid(profile, image.clone(), random);
                for _ in 0..random.changes() {
                    case.mutate(random);
                }
                pair.map(|rig| case.submit(rig));
                tally.add(&case, &pair.verdicts());
            }
        }
    })
}
