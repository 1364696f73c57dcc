//! Judging a transfer, and noting the layouts that it needs, whether the device makes it or the host.

use super::call::Call;
use super::layouts::LayoutSteps;
use crate::model::transfer::{End, Regions, Side, Transfer};
use crate::model::{ObjectKind, ObjectRef, Purpose, Reference};
use crate::registry::Aspects;
use crate::rules::{CheckTransfer, TransferTarget};
use crate::settings::Checks;
use crate::state::Found;

/// A transfer, with what we know of its source and its destination.
pub struct FoundTransfer<'a> {
    call: &'a Call<'a>,
    transfer: &'a Transfer,
    regions: &'a dyn Regions,
    handles: [Option<Reference>; 2],
    images: [Option<(ObjectRef, TransferTarget)>; 2],
}

impl<'a> Call<'a> {
    pub fn find_transfer(&'a self, transfer: &'a Transfer, regions: &'a dyn Regions) -> FoundTransfer<'a> {
        let mut all = FoundTransfer { call: self, transfer, regions, handles: [None; 2], images: [None, None] };
        for end in End::BOTH {
            let Some(given) = transfer.image(end) else { continue };
            let (object, found) = (ObjectKind::Image.of(given.handle), self.state.images.get(given.handle));
            all.handles[end as usize] = Some(self.reference(object, &found));
            let Found::Live(image, record) = found else { continue };
            let chain = self.state.image_chain(given.handle, &record);
            let aspects = regions.iter().fold(Aspects::EMPTY, |all, region| all | region.subresource(end).aspects);
            let features = self.driver.view_features(record.desc.format, &record.desc, chain.as_deref());
            let target = TransferTarget {
                side: Side { kind: transfer.form.kind, end },
                object,
                desc: record.desc,
                aspects,
                binding: self.binding(given.handle, &record, chain.as_deref(), aspects),
                // An image exists, so a format without any feature is one that the driver does not describe.
                features: features.filter(|features| !features.is_empty()),
            };
            all.images[end as usize] = Some((image, target));
        }
        all
    }
}

impl FoundTransfer<'_> {
    /// Whether it passes its own rules.
    pub fn judge(&self, queue_family: Option<u32>, is_in_render_pass: bool) -> bool {
        let Self { call, transfer, regions, handles, .. } = *self;
        if !call.checks(Checks::TRANSFERS) {
            return true;
        }
        let device = call.abilities();
        let buffer = transfer.form.kind.has_memory().then(|| call.state.buffers.get(transfer.buffer).live()).flatten();
        let case = CheckTransfer {
            device,
            transfer,
            regions,
            handles,
            images: self.images.each_ref().map(|image| image.as_ref().map(|(_, target)| target)),
            buffer: buffer.map(|buffer| (buffer, call.buffer_binding(&buffer))),
            family: queue_family.and_then(|index| device.queue_families.get(index as usize)),
            is_in_render_pass,
        };
        let [src, dst] = End::BOTH.map(|end| ObjectKind::Image.of(transfer.image(end).map_or(0, |image| image.handle)));
        call.judge(&case, [src, dst, ObjectKind::Buffer.of(transfer.buffer)])
    }

    /// It does not count on [`Self::judge`], whose rules may be turned off.
    pub fn need_layouts(&self, steps: &mut LayoutSteps) {
        let mut has_deep_blocks = false;
        for (image, TransferTarget { side, desc, .. }) in self.images.iter().flatten() {
            let Some(layout) = self.transfer.image(side.end).map(|given| given.layout) else { continue };
            // A copy's extent is in the source's texels, which then overstate the destination's slices.
            let is_overstated = has_deep_blocks && self.call.subresources(desc).is_some_and(|all| all.has_slices);
            has_deep_blocks = desc.format.facts().is_some_and(|facts| facts.block_extent[2] > 1);
            if is_overstated || side.takes_layout(self.call.abilities(), layout) != Some(true) {
                continue;
            }
            let purpose = if side.kind.is_clear() {
                Purpose::Clear
            } else {
                side.end.pick(Purpose::Source, Purpose::Destination)
            };
            let ranges = self.regions.iter().filter_map(|region| region.touched(side.end, desc));
            ranges.for_each(|range| steps.need(*image, desc, range, layout, purpose));
        }
    }
}
