//! The findings that a code base already knows of.

mod claims;
mod file;
mod stack;

use std::collections::{BTreeMap, HashSet};

use serde_json::{Map, Value};

pub use stack::{Frame, Place};

/// One way in which a run broke a rule.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Call {
    pub id: String,
    pub command: String,
    /// The innermost first.
    pub stack: Vec<Frame>,
    /// One for each frame.
    pub places: Vec<Place>,
}

/// What stays the same about some calls when handles change, lines shift or the checkout moves.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Entry {
    pub id: String,
    pub command: String,
    pub stack: Vec<Frame>,
    /// A row for each call, with the line in each frame if that is known. The number of rows is what is accepted;
    /// their values only help to tell which call is the new one.
    pub lines: Vec<Vec<Option<u32>>>,
    /// The fields that people added, such as `reason`.
    pub notes: Map<String, Value>,
}

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Baseline {
    pub entries: Vec<Entry>,
    /// Format version 1, whose one frame is the call site, spelt as the compiler did.
    pub is_by_site: bool,
    /// The fields that people added beside the entries.
    pub notes: Map<String, Value>,
}

/// Where two texts meet in one field, both are kept.
fn add_notes(notes: &mut Map<String, Value>, more: &Map<String, Value>) {
    for (field, value) in more {
        if let (Value::String(text), Value::String(other)) = (notes.entry(field).or_insert(value.clone()), value)
            && !format!("; {text}; ").contains(&format!("; {other}; "))
        {
            *text = format!("{text}; {other}");
        }
    }
}

impl Baseline {
    /// Accepts `calls`. Each of `earlier` is a baseline whose notes go on, with the entries that it has for each call.
    pub fn of(calls: &[Call], earlier: &[(&Self, Vec<Vec<usize>>)]) -> Self {
        let (mut entries, mut seen) = (BTreeMap::new(), HashSet::new());
        for (index, Call { id, command, stack, places }) in calls.iter().enumerate() {
            let key = (id, command, Vec::from_iter(stack.iter().map(Frame::name)));
            let entry = entries.entry(key.clone()).or_insert_with(|| {
                let (lines, notes) = Default::default();
                Entry { id: id.clone(), command: command.clone(), stack: stack.clone(), lines, notes }
            });
            Frame::merge_gaps(&mut entry.stack, stack);
            // The instances of a template make the same call under several names.
            if seen.insert((key, places)) {
                entry.lines.push(places.iter().map(Place::line).collect());
            }
            for (old, entries_of) in earlier {
                entries_of[index].iter().for_each(|&number| add_notes(&mut entry.notes, &old.entries[number].notes));
            }
        }
        let mut baseline = Self { entries: entries.into_values().collect(), ..Self::default() };
        baseline.entries.iter_mut().for_each(|entry| entry.lines.sort());
        earlier.iter().for_each(|(old, _)| add_notes(&mut baseline.notes, &old.notes));
        baseline
    }
}
