//! `vkBindImageMemory` and `vkBindImageMemory2`, with up to three small changes to a bind that fits its image.

mod allowances;
mod case;
mod mutations;

use case::Case;

use crate::comparison::over_valid_images;
use crate::support::Backend;

const IMAGES_PER_PROFILE: usize = 260;

#[test]
fn agree_on_lavapipe() {
    over_valid_images(Backend::Lavapipe, IMAGES_PER_PROFILE, &allowances::ALLOWANCES).conclude(20_000, 20);
}

#[test]
fn agree_on_lavapipe_25() {
    over_valid_images(Backend::Lavapipe25, IMAGES_PER_PROFILE, &allowances::ALLOWANCES).conclude(20_000, 20);
}

#[test]
fn agree_on_swiftshader() {
    over_valid_images(Backend::SwiftShader, IMAGES_PER_PROFILE, &allowances::ALLOWANCES).conclude(20_000, 20);
}
