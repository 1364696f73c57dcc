//! Assertions on what a call reports, and the record of which rules they proved.

use std::fs::{self, OpenOptions};
use std::io::Write;
use std::path::PathBuf;

use super::{Message, Rig};

impl Rig {
    /// Asserts that `action` reports exactly `vuids`, each as often as listed, in any order.
    /// The first is the rule under test and counts as covered; the others are its unavoidable companions.
    #[track_caller]
    pub fn expect<R>(&self, vuids: &[&str], action: impl FnOnce() -> R) -> (R, Vec<Message>) {
        let (result, messages) = self.capture(action);
        if let Err(difference) = self.judge(vuids, &messages) {
            panic!("{difference}");
        }
        (result, messages)
    }

    #[track_caller]
    pub fn expect_silence<R>(&self, action: impl FnOnce() -> R) -> R {
        self.expect(&[], action).0
    }

    /// The verdict of [`Rig::expect`] as a value.
    pub fn judge(&self, vuids: &[&str], messages: &[Message]) -> Result<(), String> {
        let mut expected = vuids.to_vec();
        let mut reported: Vec<_> = messages.iter().map(|message| message.vuid.as_str()).collect();
        expected.sort_unstable();
        reported.sort_unstable();
        if reported != expected {
            let texts: Vec<_> = messages.iter().map(|message| message.text.as_str()).collect();
            return Err(format!(
                "on {}: expected {expected:?}, reported {reported:?}\n{}",
                self.backend,
                texts.join("\n")
            ));
        }
        if let Some(vuid) = vuids.first() {
            self.record_coverage(vuid);
        }
        // For proofreading.
        messages.iter().for_each(|message| append_to_record("txt", &format!("{}\n\n", message.text)));
        Ok(())
    }

    /// Notes that a test proved `vuid` on this backend.
    pub fn record_coverage(&self, vuid: &str) {
        append_to_record("tsv", &format!("{vuid}\t{}\n", self.backend));
    }
}

/// Adds to this process's file of that extension, if `VIEWFINDER_COVERAGE_DIR` names a folder for it.
pub(super) fn append_to_record(extension: &str, lines: &str) {
    let Some(folder) = std::env::var_os("VIEWFINDER_COVERAGE_DIR").map(PathBuf::from) else { return };
    let path = folder.join(format!("{}.{extension}", std::process::id()));
    fs::create_dir_all(&folder)
        .and_then(|()| OpenOptions::new().create(true).append(true).open(&path))
        // A single write keeps the lines of concurrent tests whole.
        .and_then(|mut file| file.write_all(lines.as_bytes()))
        .unwrap_or_else(|error| panic!("cannot write {}: {error}", path.display()));
}
