//! The judge: one cell for each subresource, and commands run one after another.

use std::collections::HashMap;

use ash::vk::{ImageAspectFlags as Aspect, ImageLayout as Layout};

use super::{Abilities, Command, Image, Kind, Range};

/// An image, aspect, mip and layer.
pub type Subresource = (Image, Aspect, u32, u32);

#[derive(Clone, Copy, Default)]
pub struct Cell {
    pub layout: Layout,
    /// The number of the command that left it so, and 0 for creation.
    pub moved_by: usize,
}

#[derive(Clone)]
pub struct Table {
    has_slices: bool,
    cells: HashMap<Subresource, Cell>,
    commands_run: usize,
}

/// One name for all those that mean the same for an aspect.
fn meaning(layout: Layout, aspect: Aspect) -> Layout {
    let (attachment, read_only) = (Layout::ATTACHMENT_OPTIMAL, Layout::READ_ONLY_OPTIMAL);
    match layout {
        Layout::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL if aspect == Aspect::DEPTH => attachment,
        Layout::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL if aspect == Aspect::STENCIL => attachment,
        Layout::COLOR_ATTACHMENT_OPTIMAL
        | Layout::DEPTH_STENCIL_ATTACHMENT_OPTIMAL
        | Layout::DEPTH_ATTACHMENT_OPTIMAL
        | Layout::STENCIL_ATTACHMENT_OPTIMAL => attachment,
        Layout::SHADER_READ_ONLY_OPTIMAL
        | Layout::DEPTH_ATTACHMENT_STENCIL_READ_ONLY_OPTIMAL
        | Layout::DEPTH_READ_ONLY_STENCIL_ATTACHMENT_OPTIMAL
        | Layout::DEPTH_STENCIL_READ_ONLY_OPTIMAL
        | Layout::DEPTH_READ_ONLY_OPTIMAL
        | Layout::STENCIL_READ_ONLY_OPTIMAL => read_only,
        other => other,
    }
}

impl Table {
    pub fn new(abilities: Abilities) -> Self {
        Self { has_slices: abilities.has_slices, cells: HashMap::new(), commands_run: 0 }
    }

    pub fn subresources(&self, range: &Range) -> Vec<Subresource> {
        let (image, mut all) = (range.image, Vec::new());
        let is_one_layer = image == Image::Volume && !self.has_slices;
        for &aspect in image.aspects().iter().filter(|&&aspect| range.aspects.contains(aspect)) {
            for mip in range.mips.clone() {
                let layers = range.layers.start..range.layers.end.min(image.layers_at(mip));
                all.extend(if is_one_layer { 0..1 } else { layers }.map(|layer| (image, aspect, mip, layer)));
            }
        }
        all
    }

    pub fn cell(&self, subresource: &Subresource) -> Cell {
        self.cells.get(subresource).copied().unwrap_or_default()
    }

    pub fn is_in(&self, range: &Range, layout: Layout) -> bool {
        self.subresources(range).iter().all(|one| meaning(self.cell(one).layout, one.1) == meaning(layout, one.1))
    }

    /// Returns the images that the command finds in a wrong layout.
    pub fn run(&mut self, command: &Command) -> Vec<Image> {
        self.commands_run += 1;
        let mut wrong = Vec::new();
        // The release has made the transition of both.
        for part in command.parts.iter().filter(|_| !matches!(command.kind, Kind::Acquire { .. })) {
            if part.needs != Layout::UNDEFINED && !self.is_in(&part.range, part.needs) {
                wrong.push(part.range.image);
            }
            if let Some(layout) = part.leaves {
                let cell = Cell { layout, moved_by: self.commands_run };
                self.cells.extend(self.subresources(&part.range).into_iter().map(|one| (one, cell)));
            }
        }
        wrong.dedup();
        wrong
    }
}
