//! Makes valid programs: each use comes with the barriers that the table says it needs.

use std::collections::HashMap;
use std::ops;

use ash::vk::{ImageAspectFlags as Aspect, ImageLayout as Layout};
use fastrand::Rng;

use super::table::Table;
use super::{Abilities, Batch, Buffer, Command, Image, Kind, Part, Program, Range, Stretch};

struct Generator<'a> {
    random: &'a mut Rng,
    abilities: Abilities,
    /// Few enough that most commands meet what earlier ones have left.
    images: Vec<Image>,
    table: Table,
    buffers: Vec<Buffer>,
    /// Those that have run on the table and are in no buffer yet.
    commands: Vec<Command>,
}

impl Program {
    pub fn valid(abilities: Abilities, random: &mut Rng) -> Self {
        let count = random.usize(1..=3);
        let images = random.choose_multiple(abilities.images().iter().copied(), count);
        let queues: Vec<u32> = (0..random.usize(1..=6)).map(|_| random.u32(..abilities.queues)).collect();
        let table = Table::new(abilities);
        let mut generator = Generator { random, abilities, images, table, buffers: Vec::new(), commands: Vec::new() };
        let (mut batches, mut last_users, mut acquire) = (Vec::new(), HashMap::new(), None);
        for (number, &queue) in queues.iter().enumerate() {
            let mut buffers = Vec::from_iter(acquire.take().map(|acquire| generator.buffer_of(queue, acquire)));
            buffers.extend((0..generator.random.usize(1..=2)).map(|_| generator.any_buffer(queue)));
            if let Some(&to) = queues.get(number + 1).filter(|&&next| next != queue && generator.random.bool()) {
                let release = generator.transition(Kind::Release { from: queue, to });
                acquire = Some(Command { kind: Kind::Acquire { from: queue, to }, ..release.clone() });
                buffers.push(generator.buffer_of(queue, release));
            }
            // Only batches that share an image are put in order.
            let parts = buffers.iter().flat_map(|&buffer| generator.buffers[buffer].commands()).flat_map(|c| &c.parts);
            let mut after: Vec<usize> = parts.filter_map(|part| last_users.insert(part.range.image, number)).collect();
            after.retain(|&earlier| queues[earlier] != queue);
            batches.push(Batch { queue, buffers, after, waits_for_host: generator.random.u32(..6) == 0 });
        }
        let buffers = generator.buffers;
        let (mut recording_order, mut turns) = (Vec::from_iter(0..buffers.len()), queues.clone());
        random.shuffle(&mut recording_order);
        random.shuffle(&mut turns);
        // Each queue keeps its own order.
        let mut left = Vec::from_iter(0..batches.len());
        let mut next_on = |turn| left.remove(left.iter().position(|&batch| queues[batch] == turn).unwrap());
        let submission_order = turns.into_iter().map(&mut next_on).collect();
        Self { abilities, buffers, batches, recording_order, submission_order, mistake: None }
    }
}

impl Generator<'_> {
    fn pick<T: Copy>(&mut self, options: &[T]) -> T {
        options[self.random.usize(..options.len())]
    }

    fn buffer_of(&mut self, queue: u32, command: Command) -> usize {
        self.table.run(&command);
        let stretch = Stretch { is_secondary: self.random.bool(), commands: vec![command] };
        self.buffers.push(Buffer { queue, stretches: vec![stretch] });
        self.buffers.len() - 1
    }

    /// A new one, or an earlier one that is valid to submit again.
    fn any_buffer(&mut self, queue: u32) -> usize {
        let earlier = self.random.usize(..=self.buffers.len());
        if let Some(buffer) = self.buffers.get(earlier).filter(|buffer| buffer.queue == queue) {
            let mut table = self.table.clone();
            let has_partner = |command: &Command| matches!(command.kind, Kind::Release { .. } | Kind::Acquire { .. });
            if buffer.commands().all(|command| !has_partner(command) && table.run(command).is_empty()) {
                self.table = table;
                return earlier;
            }
        }
        let stretches = (0..self.random.usize(1..=3)).map(|_| self.stretch()).collect();
        self.buffers.push(Buffer { queue, stretches });
        self.buffers.len() - 1
    }

    fn stretch(&mut self) -> Stretch {
        for _ in 0..self.random.usize(1..=2) {
            if self.random.u32(..3) == 0 {
                let kind = self.pick(&[Kind::Barrier, Kind::Barrier2]);
                let barrier = self.transition(kind);
                self.add(barrier);
            } else {
                self.add_use();
            }
        }
        Stretch { is_secondary: self.random.u32(..3) == 0, commands: std::mem::take(&mut self.commands) }
    }

    fn add(&mut self, command: Command) {
        if !command.parts.is_empty() {
            assert_eq!(self.table.run(&command), [], "{command:?}");
            self.commands.push(command);
        }
    }

    fn add_use(&mut self) {
        use Kind::*;
        let image = self.image();
        let kind = self.pick(match image {
            Image::Planes => &[Upload, Download],
            Image::Multisampled => &[Clear, Resolve, Rendering, RenderPass],
            Image::Array => &[Clear, Upload, Download, Copy, Blit, Rendering, RenderPass, Dispatch],
            _ => &[Clear, Upload, Download, Rendering, RenderPass, Dispatch],
        });
        let mut ranges = vec![self.range(image, kind)];
        if matches!(kind, Copy | Blit | Resolve) {
            let other = self.pick(&[Image::Single, Image::Array]);
            let mut other = self.range(other, kind);
            if other == ranges[0] {
                other.mips = (other.mips.end % image.mips())..(other.mips.end % image.mips() + 1);
            }
            ranges.insert(if kind == Resolve { 1 } else { self.random.usize(..=1) }, other);
        }
        let mut parts = Vec::new();
        for (index, range) in ranges.into_iter().enumerate() {
            let allowed = kind.layouts(index, &range);
            let met: Vec<_> = allowed.iter().copied().filter(|&layout| self.table.is_in(&range, layout)).collect();
            let mut needs = self.pick(if met.is_empty() { &allowed } else { &met });
            if kind == RenderPass && self.random.u32(..4) == 0 {
                needs = Layout::UNDEFINED;
            } else if met.is_empty() {
                let barrier = Command { kind: self.pick(&[Barrier, Barrier2]), parts: self.moves(&range, needs) };
                self.add(barrier);
            }
            parts.push(Part { range, needs, leaves: (kind == RenderPass).then(|| self.pick(&allowed)) });
        }
        self.add(Command { kind, parts });
    }

    fn image(&mut self) -> Image {
        self.images[self.random.usize(..self.images.len())]
    }

    fn transition(&mut self, kind: Kind) -> Command {
        let image = self.image();
        let range = self.range(image, kind);
        let layout = self.pick(&kind.layouts(0, &range));
        Command { kind, parts: self.moves(&range, layout) }
    }

    /// One part if the range is in one layout or is discarded, and otherwise one for each subresource.
    fn moves(&mut self, range: &Range, new: Layout) -> Vec<Part> {
        let mut olds = Kind::Barrier.layouts(0, range);
        // A barrier with equal layouts is ignored.
        olds.retain(|&old| old != new && self.table.is_in(range, old));
        let subresources = self.table.subresources(range);
        if olds.is_empty() && subresources.len() > 1 && self.random.bool() {
            let parts = subresources.into_iter().flat_map(|(image, aspects, mip, layer)| {
                self.moves(&Range { image, aspects, mips: mip..mip + 1, layers: layer..layer + 1 }, new)
            });
            return parts.collect();
        }
        let needs = if olds.is_empty() { Layout::UNDEFINED } else { self.pick(&olds) };
        vec![Part { range: range.clone(), needs, leaves: Some(new) }]
    }

    fn some_of(&mut self, count: u32, only_one: bool) -> ops::Range<u32> {
        let start = self.random.u32(..count);
        match (only_one, self.random.bool()) {
            (true, _) => start..start + 1,
            (false, true) => 0..count,
            (false, false) => start..self.random.u32(start + 1..=count),
        }
    }

    /// One that a command of this kind can name.
    fn range(&mut self, image: Image, kind: Kind) -> Range {
        use Kind::*;
        let every = image.aspects().iter().fold(Aspect::empty(), |all, &aspect| all | aspect);
        let aspects = match kind {
            Rendering | RenderPass => every,
            Dispatch => image.aspects()[0],
            _ if matches!(kind, Upload | Download) || self.random.bool() => self.pick(image.aspects()),
            _ => every,
        };
        let mips = self
            .some_of(image.mips(), matches!(kind, Upload | Download | Copy | Blit | Resolve | Rendering | RenderPass));
        let count = image.layers_at(mips.start);
        let names_slices = match kind {
            Clear | Dispatch => false,
            Upload | Download | Rendering | RenderPass => true,
            _ => self.abilities.has_slices && mips.len() == 1,
        };
        let is_whole = image == Image::Volume && !names_slices;
        let layers = if is_whole { 0..count } else { self.some_of(count, matches!(kind, Copy | Blit | Resolve)) };
        Range { image, aspects, mips, layers }
    }
}
