//! What the journal says besides findings: which program and test ran, under which settings, and how much was checked.

use serde_json::{Value, json};

use super::test_name;
use crate::model::{Checked, Finding};
use crate::settings::{DETAILS_VARIABLE, Loaded};
use crate::system;

/// When a device's counts are told.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Stage {
    Created,
    Working,
    /// It is destroyed, or its process exits.
    Ended,
}

pub struct Details {
    process: String,
}

impl Details {
    /// `None` under an older command, which would take these lines for damaged ones.
    pub fn if_wanted() -> Option<Self> {
        system::variable(DETAILS_VARIABLE).map(|_| Self { process: system::process_mark() })
    }

    pub fn instance(&self, loaded: &Loaded) -> Value {
        let arguments = system::command_line();
        let program = std::env::current_exe().ok().or_else(|| Some(arguments.first()?.into())).unwrap_or_default();
        // CTest names no test to the program, but its log has the command of each.
        let ctest =
            system::variable("CTEST_INTERACTIVE_DEBUG_MODE").or_else(|| system::variable("DART_TEST_FROM_DART"));
        let folder = || std::env::current_dir().unwrap_or_default().to_string_lossy().into_owned();
        json!({
            "instance": self.process,
            "program": program.to_string_lossy(),
            "test": test_name::of_process(&arguments),
            "ctest": ctest.map(|_| json!({ "arguments": arguments, "folder": folder() })),
            "off": Vec::from_iter(loaded.families_off()),
            "muted": loaded.muted_as_written(),
            // The loader loads a layer only to enable it, whoever asked and on whichever side of ours it stands.
            "khronos": system::has_library("VkLayer_khronos_validation"),
        })
    }

    /// `news` is what has been checked since the device's last line.
    pub fn device(&self, name: &str, stage: Stage, news: [u64; Checked::ALL.len()]) -> Value {
        let mut line = json!({ "device": name, "process": self.process });
        match stage {
            Stage::Created => line["created"] = true.into(),
            Stage::Working => {}
            Stage::Ended => line["ended"] = true.into(),
        }
        for (kind, count) in Checked::ALL.into_iter().zip(news).filter(|(_, count)| *count > 0) {
            line[kind.nouns().1] = count.into();
        }
        line
    }

    /// What may differ between the findings of one group.
    pub fn sighting(&self, finding: &Finding) -> Value {
        let names = finding.subjects.iter().filter_map(|subject| subject.notes.name.as_ref());
        let names: Vec<_> = names.map(|name| name.as_given().to_string_lossy()).collect();
        json!({ "process": self.process, "test": test_name::of_finding(finding), "names": names })
    }
}
