//! Finding the image that a query is about.

use super::device::Device;
use crate::model::{Binding, ImageTraits, ObjectKind, Reference};
use crate::registry::Aspects;
use crate::rules::QueriedImage;

impl Device {
    #[inline]
    pub fn find_queried(&self, handle: u64) -> (Reference, Option<QueriedImage>) {
        let (reference, record) = self.find(&self.state.images, ObjectKind::Image.of(handle));
        let target = record.map(|image| {
            let mut target = QueriedImage { desc: image.desc, plane_count: None, is_unbound: false };
            if image.desc.is(ImageTraits::HAS_CHAIN_RECORD) || !image.desc.handle_types.is_empty() {
                let chain = self.state.image_chain(handle, &image);
                target.plane_count = self.driver.plane_count(&image.desc, chain.as_deref());
                target.is_unbound = self.binding(handle, &image, chain.as_deref(), Aspects::COLOR) == Binding::Unbound;
            }
            target
        });
        (reference, target)
    }
}
