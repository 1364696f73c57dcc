//! Places in the application's code.

use std::fmt;
use std::path::Path;
use std::sync::Arc;

use bytemuck::{Pod, Zeroable};

use super::text::inert;

/// Where a call was made: the number of a stored stack, which may be just the call's return address.
///
/// It is cheap to get and to keep. Turning it into a [`Trace`] waits until there is a finding.
#[repr(transparent)]
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, Pod, Zeroable)]
pub struct Origin(pub u32);

impl Origin {
    pub const UNKNOWN: Self = Self(0);
    /// The call during which a finding is reported, whose stack is there to be walked.
    pub const PRESENT_CALL: Self = Self(u32::MAX);
}

/// A stack with its functions, files and lines.
#[derive(Clone, Debug)]
pub struct Trace {
    /// The innermost first, inlined ones included, without those of the loader and of layers.
    pub frames: Vec<Arc<Site>>,
    /// The first frame outside bindings and standard libraries. No setting moves it, so findings are grouped by it.
    pub site: Arc<Site>,
    /// The frame that a message names: the first from `site` on that `stack_filter` does not pass over.
    pub headline: Arc<Site>,
    /// The few further frames that a message shows.
    pub callers: Vec<Arc<Site>>,
    /// The function of a GoogleTest test among them, with its class.
    pub test_body: Option<String>,
    /// False if only the return address was kept.
    pub is_whole: bool,
}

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
