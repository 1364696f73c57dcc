//! Finds the name of a CTest test. CTest tells the program nothing, but logs each test's name beside its command.

use std::collections::HashMap;
use std::fs::File;
use std::io::{BufRead, BufReader};
use std::path::{Path, PathBuf};
use std::time::SystemTime;

const LOG: &str = "Testing/Temporary/LastTest.log";

struct Test {
    name: String,
    /// As CTest writes it: each argument in quotes, and nothing escaped.
    command: String,
    folder: PathBuf,
}

struct Log {
    written: SystemTime,
    tests: Vec<Test>,
}

impl Log {
    fn read(path: &Path) -> Option<Self> {
        let written = path.metadata().ok().filter(|found| found.is_file())?.modified().ok()?;
        let lines = BufReader::new(File::open(path).ok()?).split(b'\n').map_while(Result::ok);
        let mut lines = lines.map(|line| String::from_utf8_lossy(&line).trim_end_matches('\r').to_owned());
        let (mut tests, mut previous) = (Vec::new(), String::new());
        while let Some(line) = lines.next() {
            if let (Some((_, name)), Some(command)) = (previous.split_once(" Test: "), line.strip_prefix("Command: "))
                && let Some(folder) = lines.next().as_deref().and_then(|next| next.strip_prefix("Directory: "))
            {
                tests.push(Test { name: name.into(), command: command.into(), folder: folder.into() });
            }
            previous = line;
        }
        Some(Self { written, tests })
    }

    /// `None` if several tests have this command in this folder.
    fn name_of(&self, command: &str, folder: &Path) -> Option<&str> {
        let mut tests: Vec<_> = self.tests.iter().filter(|test| test.command == command).collect();
        if tests.iter().any(|test| test.name != tests[0].name) {
            tests.retain(|test| test.folder.canonicalize().is_ok_and(|own| own == folder));
        }
        tests.first().map(|test| &*test.name).filter(|name| tests.iter().all(|test| test.name == *name))
    }
}

/// By the folder in which CTest may have run.
#[derive(Default)]
pub struct Logs(HashMap<PathBuf, Option<Log>>);

impl Logs {
    /// The log is looked for above the test's folder and above its program. The newest one that has the command counts.
    pub fn test_name(&mut self, arguments: &[&str], folder: &Path) -> Option<String> {
        let command = Vec::from_iter(arguments.iter().map(|argument| format!("\"{argument}\""))).join(" ");
        let places = folder.ancestors().chain(Path::new(arguments.first()?).ancestors());
        for place in places.clone() {
            self.0.entry(place.into()).or_insert_with(|| Log::read(&place.join(LOG)));
        }
        let logs = places.filter_map(|place| self.0[place].as_ref());
        let newest =
            logs.filter(|log| log.tests.iter().any(|test| test.command == command)).max_by_key(|log| log.written);
        newest?.name_of(&command, folder).map(String::from)
    }
}
