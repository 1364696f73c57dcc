//! What a run's processes have told of themselves: their programs, settings and devices, and how much was checked.

use std::collections::{BTreeSet, HashMap};
use std::path::Path;

use VkLayer_viewfinder::model::Checked;
use serde_json::{Map, Value};

use crate::ctest;
use crate::sightings::Runner;

/// Something that was turned off or muted, after the place where that was set.
pub type Omission = (String, String);

#[derive(Default)]
pub struct Process {
    program: String,
    /// The one test that it runs.
    test: Option<String>,
    /// A test of CTest's may hold many of GoogleTest's.
    ctest_name: Option<String>,
    pub instances: u64,
    pub families_off: BTreeSet<Omission>,
    pub muted: BTreeSet<Omission>,
    pub has_khronos_layer: bool,
    /// Their names.
    pub devices: BTreeSet<String>,
    devices_created: u64,
    devices_ended: u64,
    counts: [u64; Checked::ALL.len()],
}

impl Process {
    pub fn count(&self, kind: Checked) -> u64 {
        self.counts[kind as usize]
    }

    /// A dispatch or a submit may have to do with buffers alone.
    pub fn did_image_work(&self) -> bool {
        let kinds = [Checked::Image, Checked::View, Checked::Barrier, Checked::Copy, Checked::Clear];
        kinds.into_iter().any(|kind| self.count(kind) > 0)
    }

    /// It crashed, was killed, left by `_exit` or is still running, so it may have done more than it has told.
    pub fn was_cut_short(&self) -> bool {
        self.devices_ended < self.devices_created
    }
}

#[derive(Default)]
pub struct Processes {
    by_mark: HashMap<String, Process>,
    ctest_logs: ctest::Logs,
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn omissions(list: &Value) -> impl Iterator<Item = Omission> {
    items(list).filter_map(|pair| Some((pair[0].as_str()?.into(), pair[1].as_str()?.into())))
}

impl Processes {
    /// Takes a journal's line if it is about an instance or a device, and says whether it was.
    pub fn take(&mut self, line: &Map<String, Value>) -> bool {
        let field = |name| line.get(name).unwrap_or(&Value::Null);
        if let Some(mark) = field("instance").as_str() {
            let process = self.by_mark.entry(mark.into()).or_default();
            let program = Path::new(field("program").as_str().unwrap_or_default());
            process.program = program.file_name().unwrap_or_default().to_string_lossy().into();
            process.test = field("test").as_str().map(String::from);
            if let (Some(folder), None) = (field("ctest")["folder"].as_str(), &process.ctest_name) {
                let arguments = Vec::from_iter(items(&field("ctest")["arguments"]).filter_map(Value::as_str));
                process.ctest_name = self.ctest_logs.test_name(&arguments, Path::new(folder));
            }
            process.instances += 1;
            process.families_off.extend(omissions(field("off")));
            process.muted.extend(omissions(field("muted")));
            process.has_khronos_layer |= field("khronos") == true;
        } else if let (Some(name), Some(mark)) = (field("device").as_str(), field("process").as_str()) {
            let process = self.by_mark.entry(mark.into()).or_default();
            process.devices.insert(name.into());
            process.devices_created += u64::from(field("created") == true);
            process.devices_ended += u64::from(field("ended") == true);
            for (kind, count) in Checked::ALL.into_iter().zip(&mut process.counts) {
                *count = count.saturating_add(field(kind.nouns().1).as_u64().unwrap_or(0));
            }
        } else {
            return false;
        }
        true
    }

    pub fn all(&self) -> impl Iterator<Item = &Process> {
        self.by_mark.values()
    }

    /// `test_on_stack` is what the finding's own frames tell.
    pub fn runner(&self, mark: &Value, test_on_stack: Option<&str>) -> Option<Runner> {
        let process = self.by_mark.get(mark.as_str()?)?;
        let test = process.test.as_deref().or(test_on_stack).or(process.ctest_name.as_deref());
        Some(Runner { program: process.program.clone(), test: test.map(String::from) })
    }
}
