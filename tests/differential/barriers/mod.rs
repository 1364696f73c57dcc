//! One barrier or host transition, with up to three small changes to one that fits its image.

mod allowances;
mod case;

use ash::vk;
use case::{Case, Device};

use crate::images::{Image, ImageCase, valid_image};
use crate::pair::{Both, Pair};
use crate::profiles::PROFILES;
use crate::random::{Choose, Rng, seed};
use crate::support::{Backend, Layer};
use crate::tally::Tally;

const IMAGES_PER_PROFILE: usize = 50;
const CASES_PER_IMAGE: usize = 12;

/// A valid image, which the host may move where the driver allows that.
fn image(pair: &Pair, device: Device, random: &mut Rng) -> (ImageCase, Both<Image>) {
    let (case, images) = valid_image(pair, device.profile, random);
    let for_host = ImageCase { usage: case.usage | vk::ImageUsageFlags::HOST_TRANSFER_EXT, ..case.clone() };
    // The Khronos layer crashes on a host transition of a disjoint image.
    let suits_host = device.has_extensions && !case.flags.contains(vk::ImageCreateFlags::DISJOINT);
    if suits_host
        && random.percent(80)
        && for_host.is_supported(&pair.khronos)
        && let Some(khronos) = for_host.create(&pair.khronos)
    {
        pair.zip(&images).map(|(rig, image)| image.destroy(rig));
        let ours = for_host.create(&pair.ours).expect("the image is valid");
        return (for_host, Both { ours, khronos });
    }
    pair.verdicts();
    (case, images)
}

fn compare(backend: Backend) -> Tally<Case> {
    let (random, mut tally) = (&mut Rng::with_seed(seed()), Tally::new(&allowances::ALLOWANCES));
    for profile in PROFILES {
        let device = Device::new(profile, backend);
        let builder = device.builder(backend);
        let pair =
            Both { ours: Layer::Ours, khronos: Layer::Khronos }.map(|&layer| builder.clone().layers(&[layer]).build());
        let tools = pair.map(|rig| (rig.recording(), rig.new_event()));
        for _ in 0..IMAGES_PER_PROFILE {
            let (image, images) = image(&pair, device, random);
            pair.assert_silent(&image);
            for _ in 0..CASES_PER_IMAGE {
                let mut case = Case::valid(device, image.clone(), random);
                (0..random.changes()).for_each(|_| case.mutate(random));
                pair.zip(&images)
                    .zip(&tools)
                    .map(|&(&(rig, image), &(buffer, event))| case.submit(rig, image.handle, buffer, event));
                tally.add(&case, &pair.verdicts());
            }
            pair.zip(&images).map(|(rig, image)| image.destroy(rig));
        }
        pair.finish(profile);
    }
    tally
}

#[test]
fn agree_on_lavapipe() {
    compare(Backend::Lavapipe).conclude(4_800, 60);
}

#[test]
fn agree_on_lavapipe_25() {
    compare(Backend::Lavapipe25).conclude(4_800, 80);
}

#[test]
fn agree_on_swiftshader() {
    compare(Backend::SwiftShader).conclude(4_800, 60);
}
