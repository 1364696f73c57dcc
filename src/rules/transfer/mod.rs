//! Clears, copies, blits and resolves, but for whether their images are in the layouts that they name.
//!
//! Every command is a [`Transfer`] with [`Regions`], and a rule is written once for all the commands that have it.
//! This file has the order of the rules about the whole call, and `region.rs` that of the rules about one region.

mod blit;
mod blocks;
mod bounds;
mod buffer;
mod clear;
mod command;
mod copy;
mod host;
mod image;
mod layers;
mod overlap;
mod queue;
mod refit;
mod region;
mod resolve;
mod rotation;
mod rows;
mod sink;
mod subresource;
mod usage;

use sink::TransferSink;

use super::catalog::Rule;
use super::{Case, Sink};
use crate::model::transfer::{End, Regions, Side, Transfer, TransferKind};
use crate::model::{Abilities, Binding, Buffer, ImageDesc, Object, QueueFamily, Reference};
use crate::registry::format::FormatFacts;
use crate::registry::{Aspects, FormatFeatures};

pub struct CheckTransfer<'a> {
    pub device: &'a Abilities,
    pub transfer: &'a Transfer,
    pub regions: &'a dyn Regions,
    /// The source and the destination, where they are images.
    pub handles: [Option<Reference>; 2],
    /// Those that we have a record of.
    pub images: [Option<&'a TransferTarget>; 2],
    pub buffer: Option<(Buffer, Binding)>,
    /// That of the command buffer's pool, where it is known.
    pub family: Option<&'a QueueFamily>,
    pub is_in_render_pass: bool,
}

/// An image that a transfer reads or writes.
pub struct TransferTarget {
    pub side: Side,
    pub object: Object,
    pub desc: ImageDesc,
    /// Of all the regions together.
    pub aspects: Aspects,
    pub binding: Binding,
    pub features: Option<FormatFeatures>,
}

impl TransferTarget {
    /// `None` for an external format, or one newer than the registry.
    #[inline]
    fn format(&self) -> Option<&'static FormatFacts> {
        self.desc.format.facts().filter(|facts| !facts.aspects.is_empty())
    }

    /// Whether its format certainly has none of `features`.
    #[inline]
    fn lacks(&self, features: FormatFeatures) -> bool {
        self.features.is_some_and(|own| !own.has(features))
    }
}

impl Case for CheckTransfer<'_> {
    fn check(&self, sink: &mut impl Sink) {
        let sink = &mut TransferSink::new(sink, self.transfer.form);
        command::check(sink, self);
        if let Some((record, binding)) = &self.buffer {
            buffer::check(sink, self, record, *binding);
        }
        let mut formats_suit = true;
        for image in self.images.into_iter().flatten() {
            formats_suit &= self.check_image(sink, image).is_some();
        }
        // Regions mean something only between images that we know, and that the command can work on.
        if formats_suit && self.images.map(|image| image.is_some()) == self.handles.map(|handle| handle.is_some()) {
            self.check_regions(sink);
        }
    }
}

impl CheckTransfer<'_> {
    #[inline]
    fn kind(&self) -> TransferKind {
        self.transfer.form.kind
    }

    fn check_image(&self, sink: &mut TransferSink<impl Sink>, image: &TransferTarget) -> Option<()> {
        sink.end = image.side.end;
        image::check(sink, self, image);
        usage::check(sink, image);
        let format = image.format()?;
        sink.require(image.side.end, |sink| match self.kind() {
            TransferKind::ClearColor | TransferKind::ClearDepthStencil => {
                clear::check_format(sink, self, image, format)
            }
            TransferKind::Blit => blit::check_format(sink, self, image, format),
            _ => {}
        })?;
        usage::check_features(sink, self.device, image);
        Some(())
    }

    fn check_regions(&self, sink: &mut TransferSink<impl Sink>) -> Option<()> {
        if self.transfer.has_unknown_struct {
            return None;
        }
        if let [Some(src), Some(dst)] = self.images {
            let formats = [src.format()?, dst.format()?];
            sink.require(End::Src, |sink| match self.kind() {
                TransferKind::Copy => copy::check_images(sink, self.device, &src.desc, &dst.desc),
                TransferKind::Blit => blit::check_formats(sink, formats[0], formats[1]),
                TransferKind::Resolve => resolve::check_images(sink, self, src, dst),
                _ => host::check_images(sink, &src.desc, &dst.desc),
            })?;
            match self.kind() {
                TransferKind::Blit => blit::check_filter(sink, self, src, formats[0]),
                TransferKind::Resolve => resolve::check_mode(sink, self, src, formats[0]),
                _ => {}
            }
        }
        let mut all_hold = true;
        for (index, given) in self.regions.iter().enumerate() {
            sink.region = Some(index);
            all_hold &= region::check(sink, self, &given).is_some();
        }
        sink.region = None;
        (all_hold && !self.kind().is_clear()).then(|| overlap::check(sink, self))
    }
}

pub(super) fn catalog(rules: &mut Vec<Rule>) {
    for list in [
        blit::catalog,
        blocks::catalog,
        bounds::catalog,
        buffer::catalog,
        clear::catalog,
        command::catalog,
        copy::catalog,
        host::catalog,
        image::catalog,
        layers::catalog,
        overlap::catalog,
        queue::catalog,
        resolve::catalog,
        rotation::catalog,
        rows::catalog,
        subresource::catalog,
        usage::catalog,
    ] {
        list(rules);
    }
}
