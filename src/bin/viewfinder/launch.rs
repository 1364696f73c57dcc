//! Sets a program up to run under the layer.

use std::ffi::{OsStr, OsString};
use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;

use VkLayer_viewfinder::settings::{self, JOURNAL_VARIABLE, LAYER_NAME, manifest};
use VkLayer_viewfinder::system::{self, LIST_SEPARATOR};
use tempfile::TempDir;

use crate::findings::Journal;
use crate::locate::MANIFEST_FILE;
use crate::{Outcome, shown};

/// A private folder for one run's journal and manifest.
pub struct Launch {
    folder: TempDir,
}

impl Launch {
    pub fn new() -> Outcome<Self> {
        let parent = std::env::temp_dir();
        let failed =
            |error| format!("cannot write in {}: {error}\n  help: set TMPDIR to a writable folder", shown(&parent));
        let absolute = std::path::absolute(&parent).map_err(failed)?;
        let launch = Self { folder: TempDir::with_prefix_in("viewfinder-", absolute).map_err(failed)? };
        fs::write(launch.journal_file(), "").map_err(failed)?;
        Ok(launch)
    }

    fn journal_file(&self) -> PathBuf {
        self.folder.path().join("journal")
    }

    pub fn journal(&self) -> Outcome<Journal> {
        let read = fs::File::open(self.journal_file()).and_then(|file| Journal::read(std::io::BufReader::new(file)));
        read.map_err(|error| format!("cannot read the findings back: {error}"))
    }

    /// Makes the loader find this library before any other copy.
    pub fn offer(&self, command: &mut Command, library: &Path) -> Outcome<()> {
        let library = library.to_str().ok_or_else(|| format!("the loader needs {} to be UTF-8", shown(library)))?;
        fs::write(self.folder.path().join(MANIFEST_FILE), manifest::render(library))
            .map_err(|error| format!("cannot write in {}: {error}", shown(self.folder.path())))?;
        // The loader ignores the second variable while the first is set.
        let name = if std::env::var_os("VK_LAYER_PATH").is_some() { "VK_LAYER_PATH" } else { "VK_ADD_LAYER_PATH" };
        prepend(command, name, self.folder.path().as_os_str());
        Ok(())
    }

    pub fn enable(&self, command: &mut Command) {
        let (name, enabled) =
            (LAYER_NAME.to_string_lossy(), system::variable("VK_INSTANCE_LAYERS").unwrap_or_default());
        if !enabled.to_string_lossy().split(LIST_SEPARATOR).any(|layer| layer == name) {
            prepend(command, "VK_INSTANCE_LAYERS", OsStr::new(&*name));
        }
        command.env(JOURNAL_VARIABLE, self.journal_file());
        let given = settings::load(&[]).given;
        // vkconfig writes every key to its file, so only a variable shows that the user wants the sites off.
        if !given.iter().any(|given| given.key == "creation_sites" && given.origin.starts_with("VK_")) {
            command.env("VK_VIEWFINDER_CREATION_SITES", "true");
        }
    }
}

fn prepend(command: &mut Command, name: &str, first: &OsStr) {
    let mut list = OsString::from(first);
    if let Some(rest) = system::variable(name) {
        list.push(LIST_SEPARATOR.to_string());
        list.push(rest);
    }
    command.env(name, list);
}
