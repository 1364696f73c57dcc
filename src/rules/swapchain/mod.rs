//! The rules on a swapchain's images: by themselves, against the surface, and against what the driver supports.

mod members;
mod support;
mod surface;

use super::catalog::Rule;
use super::{Case, Sink};
use crate::model::{Abilities, ImageDesc, ImageLimits, SurfaceAnswers, SwapchainRequest};

/// The rules that need no answer from the driver.
pub struct CreateSwapchain<'a> {
    pub device: &'a Abilities,
    pub request: &'a SwapchainRequest,
}

impl Case for CreateSwapchain<'_> {
    fn check(&self, sink: &mut impl Sink) {
        members::check(sink, self.device, self.request);
    }
}

pub struct SwapchainOnSurface<'a> {
    pub request: &'a SwapchainRequest,
    pub answers: &'a SurfaceAnswers,
}

impl Case for SwapchainOnSurface<'_> {
    fn check(&self, sink: &mut impl Sink) {
        surface::check(sink, self.request, self.answers);
    }
}

pub struct SwapchainSupport<'a> {
    pub image: &'a ImageDesc,
    /// The driver's limits for such an image, or for a changed one.
    pub ask: &'a dyn Fn(&ImageDesc) -> Option<ImageLimits>,
}

impl Case for SwapchainSupport<'_> {
    fn check(&self, sink: &mut impl Sink) {
        if let Some(limits) = (self.ask)(self.image) {
            support::check(sink, self, &limits);
        }
    }
}

pub(super) fn catalog(rules: &mut Vec<Rule>) {
    [members::catalog, support::catalog, surface::catalog].iter().for_each(|list| list(rules));
}
