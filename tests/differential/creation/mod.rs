//! `vkCreateImage`, with up to three small changes to an image that the driver supports.

mod allowances;
mod case;
mod mutations;

use case::Case;

use crate::comparison::over_valid_images;
use crate::support::Backend;

const IMAGES_PER_PROFILE: usize = 400;

#[test]
fn agree_on_lavapipe() {
    over_valid_images(Backend::Lavapipe, IMAGES_PER_PROFILE, &allowances::ALLOWANCES).conclude(30_000, 70);
}

#[test]
fn agree_on_lavapipe_25() {
    over_valid_images(Backend::Lavapipe25, IMAGES_PER_PROFILE, &allowances::ALLOWANCES).conclude(30_000, 70);
}

#[test]
fn agree_on_swiftshader() {
    over_valid_images(Backend::SwiftShader, IMAGES_PER_PROFILE, &allowances::ALLOWANCES).conclude(30_000, 70);
}
