//! Random programs that move and use image layouts, as plain values. The `properties` tests judge them by a table, and
//! the `differential` tests by the Khronos layer.
#![allow(dead_code, reason = "each of the two uses its own part")]

mod command;
mod generate;
mod mistake;
mod play;
mod record;
mod table;

use ash::vk;

pub use command::{Command, Kind, Part, Range};
pub use mistake::Mistake;
pub use play::{Stage, device};

/// The images of every program. Each is 16x16.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Image {
    Single,
    Array,
    DepthStencil,
    Volume,
    Multisampled,
    Planes,
}

impl Image {
    pub const ALL: [Self; 6] =
        [Self::Single, Self::Array, Self::DepthStencil, Self::Volume, Self::Multisampled, Self::Planes];

    pub fn mips(self) -> u32 {
        [1, 3, 2, 2, 1, 1][self as usize]
    }

    /// For the volume, its slices.
    pub fn layers_at(self, mip: u32) -> u32 {
        [1, 3, 2, 4 >> mip, 2, 1][self as usize]
    }

    pub fn samples(self) -> vk::SampleCountFlags {
        if self == Self::Multisampled { vk::SampleCountFlags::TYPE_4 } else { vk::SampleCountFlags::TYPE_1 }
    }

    pub fn aspects(self) -> &'static [vk::ImageAspectFlags] {
        use vk::ImageAspectFlags as Aspect;
        match self {
            Self::DepthStencil => &[Aspect::DEPTH, Aspect::STENCIL],
            Self::Planes => &[Aspect::PLANE_0, Aspect::PLANE_1],
            _ => &[Aspect::COLOR],
        }
    }
}

/// What the device lets a program do.
#[derive(Clone, Copy, Debug)]
pub struct Abilities {
    /// Each is of its own family.
    pub queues: u32,
    pub has_planes: bool,
    /// With `maintenance9`, each slice has a layout.
    pub has_slices: bool,
}

impl Abilities {
    pub fn images(self) -> &'static [Image] {
        &Image::ALL[..Image::ALL.len() - usize::from(!self.has_planes)]
    }
}

/// Commands that follow each other in a primary command buffer, or in a secondary one that it executes.
#[derive(Clone, Debug)]
pub struct Stretch {
    pub is_secondary: bool,
    pub commands: Vec<Command>,
}

#[derive(Clone, Debug)]
pub struct Buffer {
    pub queue: u32,
    pub stretches: Vec<Stretch>,
}

impl Buffer {
    pub fn commands(&self) -> impl Iterator<Item = &Command> {
        self.stretches.iter().flat_map(|stretch| &stretch.commands)
    }
}

#[derive(Clone, Debug)]
pub struct Batch {
    pub queue: u32,
    pub buffers: Vec<usize>,
    /// The earlier batches that it waits for, each by its queue's timeline semaphore.
    pub after: Vec<usize>,
    /// It also waits for a signal that the host gives once all is submitted.
    pub waits_for_host: bool,
}

#[derive(Clone, Debug)]
pub struct Program {
    pub abilities: Abilities,
    pub buffers: Vec<Buffer>,
    /// In an order in which they can take effect.
    pub batches: Vec<Batch>,
    pub recording_order: Vec<usize>,
    pub submission_order: Vec<usize>,
    pub mistake: Option<Mistake>,
}

impl Program {
    /// In the order in which they take effect.
    pub fn commands(&self) -> impl Iterator<Item = &Command> {
        self.batches.iter().flat_map(|batch| &batch.buffers).flat_map(|&buffer| self.buffers[buffer].commands())
    }

    /// By the table, each command that finds an image in another layout than it names, with that image.
    pub fn wrong_uses(&self) -> Vec<(&Command, Image)> {
        let mut table = table::Table::new(self.abilities);
        self.commands().flat_map(|command| table.run(command).into_iter().map(move |image| (command, image))).collect()
    }
}
