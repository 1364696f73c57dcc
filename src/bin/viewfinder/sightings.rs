//! In which programs and tests the findings of a group were met, and on which objects.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value, json};

use crate::processes::Processes;
use crate::words::{first_few, shortened};

/// An engine may give each frame's objects new names.
const MOST_NAMES: usize = 100;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub struct Runner {
    /// The executable's name, without its folder.
    pub program: String,
    pub test: Option<String>,
}

/// Empty under an older layer.
#[derive(Clone, Default)]
pub struct Sightings {
    /// With how often each met the finding.
    pub runners: BTreeMap<Runner, u64>,
    /// Debug names, as the application gave them.
    pub names: BTreeSet<String>,
    has_more_names: bool,
}

impl Sightings {
    /// Takes the `sighting` of a journal's line.
    pub fn add(&mut self, sighting: &Value, processes: &Processes) {
        if let Some(runner) = processes.runner(&sighting["process"], sighting["test"].as_str()) {
            *self.runners.entry(runner).or_default() += 1;
        }
        let names = sighting["names"].as_array().into_iter().flatten().filter_map(Value::as_str);
        names.for_each(|name| self.add_name(name));
    }

    fn add_name(&mut self, name: &str) {
        if self.names.len() < MOST_NAMES {
            self.names.insert(name.into());
        }
        self.has_more_names |= !self.names.contains(name);
    }

    pub fn merge(&mut self, other: &Self) {
        other.runners.iter().for_each(|(runner, count)| *self.runners.entry(runner.clone()).or_default() += count);
        other.names.iter().for_each(|name| self.add_name(name));
        self.has_more_names |= other.has_more_names;
    }

    pub fn add_to_json(&self, object: &mut Value) {
        let entry =
            |(runner, count): (&Runner, _)| json!({ "program": runner.program, "test": runner.test, "count": count });
        object["programs"] = self.runners.iter().map(entry).collect();
        object["object_names"] = json!(self.names);
    }

    /// Such as `in game, sky_tests (Sky.Cube, Sky.Night)` and `objects: "sky"`, safe to print.
    pub fn lines(&self) -> Vec<String> {
        let runners = Vec::from_iter(self.runners.keys());
        let programs = runners.chunk_by(|a, b| a.program == b.program).map(|runners| {
            let program = shortened(&runners[0].program);
            match first_few(runners.iter().filter_map(|runner| runner.test.as_deref()).map(shortened), 3) {
                tests if tests.is_empty() => program,
                tests => format!("{program} ({tests})"),
            }
        });
        let names = self.names.iter().map(|name| format!("\"{}\"", shortened(name).replace('"', "\\\"")));
        let names = match self.has_more_names {
            true => format!("{} and many more", Vec::from_iter(names.take(4)).join(", ")),
            false => first_few(names, 4),
        };
        let lines = [("in", first_few(programs, 3)), ("objects:", names)];
        lines.iter().filter(|(_, list)| !list.is_empty()).map(|(label, list)| format!("{label} {list}")).collect()
    }
}
