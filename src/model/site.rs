//! Places in the application's code.

use std::fmt;
use std::path::Path;

use super::text::inert;

/// Return addresses, the innermost first. Turning them into a [`Site`] waits until there is a finding.
pub type Stack = std::sync::Arc<[usize]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Site {
    pub function: Option<String>,
    /// The file and line, where there is debug information.
    pub source: Option<(String, u32)>,
    /// The path of the executable or library.
    pub module: String,
    pub offset: u64,
}

/// Reads as "function (file:line)", with the module and offset where the line is unknown.
impl fmt::Display for Site {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let place = match &self.source {
            Some((file, line)) => {
                let from_here = std::env::current_dir().ok().filter(|here| here.parent().is_some());
                let relative = from_here.and_then(|here| Path::new(file).strip_prefix(here).ok());
                format!("{}:{line}", relative.unwrap_or(file.as_ref()).display())
            }
            None => format!("{}+{:#x}", Path::new(&self.module).file_name().unwrap_or_default().display(), self.offset),
        };
        match &self.function {
            Some(function) => write!(f, "{} ({})", inert(function), inert(&place)),
            None => f.write_str(&inert(&place)),
        }
    }
}
