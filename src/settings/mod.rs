//! The layer's settings, read anew for each instance. Nothing that is wrong with them is more than a warning.
#![forbid(unsafe_code)]

mod file;
mod frames;
pub mod manifest;
mod omitted;
mod sources;
mod suppressions;
mod table;
pub mod text_file;
mod value;

use std::ffi::CStr;
use std::path::{Path, PathBuf};

pub use frames::FramePattern;
pub use sources::{Given, Problem, add_problem, quoted};
pub use suppressions::{NameKind, Suppression, Suppressions};

pub use crate::registry::Pattern;

use crate::registry::ids::IdPattern;
use crate::system;
use sources::Sources;
use value::Value;

pub const LAYER_NAME: &CStr = c"VK_LAYER_IMAGE_viewfinder";
pub const DESCRIPTION: &CStr = c"Checks images and image views, and says what to change";
/// Names the file in which `viewfinder run` collects findings.
pub const JOURNAL_VARIABLE: &str = "VIEWFINDER_JOURNAL";
/// Set by a `viewfinder run` that can read what was checked, and in which tests.
pub const DETAILS_VARIABLE: &str = "VIEWFINDER_DETAILS";
/// The ids of `viewfinder run --mute`.
pub const MUTE_VARIABLE: &str = "VIEWFINDER_MUTE";

/// A set of the families of checks that can be turned off.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Checks(u8);

impl Checks {
    pub const DESCRIPTORS: Self = Self(1);
    pub const ATTACHMENTS: Self = Self(2);
    pub const SHADERS: Self = Self(4);
    pub const PENDING_WORK: Self = Self(8);
    pub const LAYOUTS: Self = Self(16);
    pub const TRANSFERS: Self = Self(32);
    pub const ALL: Self = Self(63);

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    pub fn any_of(self, other: Self) -> bool {
        self.0 & other.0 != 0
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct Settings {
    pub logs: bool,
    /// A finding that a callback takes stays off the standard streams.
    pub yields_to_callbacks: bool,
    pub breaks: bool,
    pub fails: bool,
    pub log_filename: PathBuf,
    pub reports_errors: bool,
    pub reports_warnings: bool,
    pub muted: Vec<IdPattern>,
    pub suppressions: Suppressions,
    /// How often one rule is shown.
    pub repeat_limit: u64,
    pub json: bool,
    pub checks: Checks,
    pub creation_sites: bool,
    pub stack_filter: Vec<FramePattern>,
    pub traced_images: Vec<Pattern>,
    pub warns_of_compressed_formats: bool,
    pub journal: Option<PathBuf>,
}

/// The settings, and where they came from.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub settings: Settings,
    pub file: Option<PathBuf>,
    pub given: Vec<Given>,
    pub problems: Vec<Problem>,
}

impl Loaded {
    /// Each usable item of `message_id_filter`, after the place where it was set.
    pub fn muted_as_written(&self) -> Vec<(String, String)> {
        let filter = self.given.iter().filter(|given| given.key == "message_id_filter");
        let items = filter.flat_map(|given| value::items(&given.text).map(|item| (given.origin.clone(), item.into())));
        items.filter(|(_, item): &(_, String)| IdPattern::parse(item).is_some()).collect()
    }

    /// vkconfig writes every key to its file, so only a variable shows that the user means a default.
    pub fn is_set_by_variable(&self, key: &str) -> bool {
        self.given.iter().any(|given| given.key == key && given.origin.starts_with("VK_"))
    }

    fn with_suppressions(mut self) -> Self {
        let file = &self.settings.suppressions.file;
        if !file.as_os_str().is_empty() {
            self.settings.suppressions = Suppressions::read(file, &mut self.problems);
        }
        self
    }
}

/// `from_application` has the name and text of each setting in a `VkLayerSettingsCreateInfoEXT`.
pub fn load(from_application: &[(String, String)]) -> Loaded {
    let (mut sources, path) = (Sources::default(), file::find());
    sources.add_application(from_application);
    if let Some(path) = &path {
        match file::read(path) {
            Ok(bytes) => sources.add_file(path, &bytes),
            Err(why) => sources.complain(
                || format!("{} is ignored: {why}", sources::shown(path)),
                || "make it a readable text file of at most 1 MiB, with one setting a line".into(),
            ),
        }
    }
    sources.add_environment(&system::variables_starting("VK_"));
    finish(sources, path, system::variable(JOURNAL_VARIABLE).map(PathBuf::from)).with_muted_by_run().with_suppressions()
}

/// What a file with these bytes would set, on its own.
pub fn from_file_contents(bytes: &[u8]) -> Loaded {
    let mut sources = Sources::default();
    sources.add_file(Path::new("vk_layer_settings.txt"), bytes);
    finish(sources, None, None)
}

fn finish(sources: Sources, file: Option<PathBuf>, journal: Option<PathBuf>) -> Loaded {
    let is_on = |key| sources.value(key) == Some(Value::Bool(true));
    let has = |key, flag| matches!(sources.value(key), Some(Value::Flags(flags)) if flags.contains(&flag));
    let families = [
        ("check_descriptors", Checks::DESCRIPTORS),
        ("check_attachments", Checks::ATTACHMENTS),
        ("check_shaders", Checks::SHADERS),
        ("check_pending_work", Checks::PENDING_WORK),
        ("check_layouts", Checks::LAYOUTS),
        ("check_transfers", Checks::TRANSFERS),
    ];
    let settings = Settings {
        logs: has("debug_action", table::LOG) || has("debug_action", table::YIELD_TO_CALLBACKS),
        yields_to_callbacks: has("debug_action", table::YIELD_TO_CALLBACKS),
        breaks: has("debug_action", table::BREAK),
        fails: has("debug_action", table::FAIL),
        log_filename: if let Some(Value::File(path)) = sources.value("log_filename") { path } else { PathBuf::new() },
        reports_errors: has("report_flags", "error"),
        reports_warnings: has("report_flags", "warn"),
        muted: if let Some(Value::Ids(ids)) = sources.value("message_id_filter") { ids } else { Vec::new() },
        suppressions: match sources.value("suppressions") {
            Some(Value::File(file)) => Suppressions { file, entries: Vec::new() },
            _ => Suppressions::default(),
        },
        repeat_limit: match sources.value("duplicate_message_limit") {
            Some(Value::Count(limit @ 1..)) if is_on("enable_message_limit") => limit.into(),
            _ => u64::MAX,
        },
        json: is_on("message_format_json"),
        checks: families.iter().filter(|family| is_on(family.0)).fold(Checks(0), |all, family| all.and(family.1)),
        creation_sites: is_on("creation_sites"),
        stack_filter: match sources.value("stack_filter") {
            Some(Value::Frames(items)) => items.iter().flat_map(|item| FramePattern::parse(item)).collect(),
            _ => Vec::new(),
        },
        traced_images: match sources.value("trace_images") {
            Some(Value::Names(names)) => names.into_iter().map(Pattern).collect(),
            _ => Vec::new(),
        },
        warns_of_compressed_formats: is_on("warn_compressed_formats"),
        journal,
    };
    Loaded { settings, file, given: sources.given(), problems: sources.problems }
}
