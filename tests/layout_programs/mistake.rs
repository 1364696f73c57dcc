//! Plants one mistake in a valid program.

use std::collections::HashSet;

use fastrand::Rng;

use super::table::Table;
use super::{Kind, Part, Program};

#[derive(Clone, Debug)]
pub enum Mistake {
    /// A command names a layout that its range is not in.
    WrongName { kind: Kind, part: Part },
    /// A transition is left out, which does no harm if nothing needs it. That many commands had last moved its range.
    MissingBarrier { part: Part, movers: usize },
}

impl Program {
    /// Chooses among the commands that run once, and leaves a program with none as it is.
    pub fn plant_mistake(&mut self, random: &mut Rng) {
        let submitted: Vec<usize> = self.batches.iter().flat_map(|batch| batch.buffers.clone()).collect();
        let (mut table, mut choices) = (Table::new(self.abilities), Vec::new());
        for &buffer in &submitted {
            let runs_once = submitted.iter().filter(|&&other| other == buffer).count() == 1;
            for (number, command) in self.buffers[buffer].commands().enumerate() {
                if runs_once && !command.parts.is_empty() && !matches!(command.kind, Kind::Acquire { .. }) {
                    choices.push((buffer, number, table.clone()));
                }
                table.run(command);
            }
        }
        let Some((buffer, number, table)) = random.choice(choices) else { return };
        let mut commands = self.buffers[buffer].stretches.iter_mut().flat_map(|stretch| &mut stretch.commands);
        let command = commands.nth(number).unwrap();
        let (kind, index) = (command.kind, random.usize(..command.parts.len()));
        if matches!(kind, Kind::Barrier | Kind::Barrier2) && random.bool() {
            let part = command.parts.remove(index);
            let movers = table.subresources(&part.range).into_iter().map(|one| table.cell(&one).moved_by);
            self.mistake = Some(Mistake::MissingBarrier { movers: movers.collect::<HashSet<_>>().len(), part });
            return;
        }
        let part = &mut command.parts[index];
        let mut wrong = kind.layouts(index, &part.range);
        wrong.retain(|&layout| !table.is_in(&part.range, layout) && Some(layout) != part.leaves);
        if let Some(layout) = random.choice(wrong) {
            part.needs = layout;
            self.mistake = Some(Mistake::WrongName { kind, part: part.clone() });
        }
    }
}
