//! Clears, copies, blits and resolves among a stock of images and buffers. Half of them get one or two mistakes.

mod allowances;
mod case;
mod device;
mod mistakes;
mod overlap;
mod regions;
mod stock;
mod subject;

use std::panic::{AssertUnwindSafe, catch_unwind};

use case::{Case, Family};
use device::Device;
use stock::Stock;

use crate::pair::Both;
use crate::profiles::PROFILES;
use crate::random::{Rng, seed};
use crate::support::{Backend, Layer};
use crate::tally::Tally;

/// Of each family, shared out among the drivers and profiles that have it.
const CASES: usize = 21_000;

/// `families` has the fewest VUIDs that the layers must agree on for each.
fn compare(backend: Backend, families: &[(Family, usize)]) {
    let for_host = families == ON_HOST;
    let cases = CASES / if for_host { 2 } else { Backend::REAL.len() };
    let random = &mut Rng::with_seed(seed() << 8 | backend as u64);
    let mut tallies: Vec<_> = families.iter().map(|_| Tally::new(&allowances::ALLOWANCES)).collect();
    let devices = Device::each_of(PROFILES, backend);
    for &device in devices.iter().filter(|device| families.iter().any(|&(family, _)| device.has(family))) {
        let builder = device.builder(backend);
        let pair =
            Both { ours: Layer::Ours, khronos: Layer::Khronos }.map(|&layer| builder.clone().layers(&[layer]).build());
        let mut stock = Stock::new(&pair, device, for_host, random);
        for (&(family, _), tally) in families.iter().zip(&mut tallies) {
            let sharers = devices.iter().filter(|device| device.has(family)).count();
            for _ in 0..cases.div_ceil(sharers) {
                let case = Case::new(family, &stock, random);
                stock.submit(&pair, &case);
                let verdicts = pair.verdicts();
                assert!(!case.mistakes.is_empty() || verdicts.ours.is_empty(), "{verdicts:?} of the valid {case:?}");
                tally.add(&case, &verdicts);
            }
        }
        stock.destroy(&pair);
        pair.finish(device.profile);
    }
    // One family's failure must not hide another's.
    let fails = |((family, min_vuids), tally): (&(Family, usize), &Tally<Case>)| {
        println!("{family:?}:");
        let conclude = || {
            tally.conclude(cases, *min_vuids);
            assert!((40..=60).contains(&tally.valid_percent()), "{}% are valid", tally.valid_percent());
        };
        catch_unwind(AssertUnwindSafe(conclude)).is_err().then_some(*family)
    };
    assert_eq!(Vec::from_iter(families.iter().zip(&tallies).filter_map(fails)), []);
}

const RECORDED: [(Family, usize); 5] = [
    (Family::Clears, 32),
    (Family::ImageCopies, 90),
    (Family::BufferCopies, 110),
    (Family::Blits, 85),
    (Family::Resolves, 62),
];
const ON_HOST: [(Family, usize); 1] = [(Family::HostCopies, 100)];

#[test]
fn agree_on_lavapipe() {
    compare(Backend::Lavapipe, &RECORDED);
}

#[test]
fn agree_on_lavapipe_25() {
    compare(Backend::Lavapipe25, &RECORDED);
}

#[test]
fn agree_on_swiftshader() {
    compare(Backend::SwiftShader, &RECORDED);
}

#[test]
fn host_copies_agree_on_lavapipe_25() {
    compare(Backend::Lavapipe25, &ON_HOST);
}

#[test]
fn host_copies_agree_on_swiftshader() {
    compare(Backend::SwiftShader, &ON_HOST);
}
