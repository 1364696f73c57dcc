//! Sets a program up to run under the layer.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::process::Command;

use VkLayer_viewfinder::settings::{self, DETAILS_VARIABLE, JOURNAL_VARIABLE, LAYER_NAME};
use VkLayer_viewfinder::system::{self, Inbox, LIST_SEPARATOR, TICKET_VARIABLE};
use tempfile::{TempDir, TempPath};

use crate::findings::Journal;
use crate::{Outcome, offer, shown};

/// One run's folder, with its journal and manifest.
pub struct Launch {
    pub inbox: Inbox,
    folder: TempDir,
    manifest_elsewhere: Option<TempPath>,
}

fn unreadable(error: std::io::Error) -> String {
    format!("cannot read the findings back: {error}")
}

impl Launch {
    pub fn new() -> Outcome<Self> {
        let parent = std::env::temp_dir();
        let failed =
            |error| format!("cannot write in {}: {error}\n  help: set TMPDIR to a writable folder", shown(&parent));
        let folder = system::shared_folder_in(&std::path::absolute(&parent).map_err(failed)?).map_err(failed)?;
        let inbox = Inbox::new(&folder.path().join("journal")).map_err(failed)?;
        Ok(Self { inbox, folder, manifest_elsewhere: None })
    }

    pub fn last_news(&mut self) -> Outcome<Vec<u8>> {
        self.inbox.close().map_err(unreadable)
    }

    pub fn journal(self) -> Outcome<Journal> {
        self.inbox.into_lines().and_then(Journal::read).map_err(unreadable)
    }

    /// Makes the loader prefer this library to any other copy.
    pub fn offer(&self, command: &mut Command, library: &Path) -> Outcome<()> {
        offer::in_folder(command, library, self.folder.path())?;
        offer::also_last(command, library, self.folder.path())
    }

    /// The same for a program whose children may have other users and sandboxes.
    pub fn offer_to_all(&mut self, command: &mut Command, library: &Path) -> Outcome<()> {
        self.manifest_elsewhere = offer::to_all(command, library, self.folder.path())?;
        offer::also_last(command, library, self.folder.path())
    }

    pub fn enable(&self, command: &mut Command) {
        let (name, enabled) =
            (LAYER_NAME.to_string_lossy(), system::variable("VK_INSTANCE_LAYERS").unwrap_or_default());
        if !enabled.to_string_lossy().split(LIST_SEPARATOR).any(|layer| layer == name) {
            prepend(command, "VK_INSTANCE_LAYERS", OsStr::new(&*name));
        }
        command.env(JOURNAL_VARIABLE, self.inbox.path()).env(TICKET_VARIABLE, self.inbox.ticket());
        command.env(DETAILS_VARIABLE, "1");
        if !settings::load(&[]).is_set_by_variable("creation_sites") {
            command.env("VK_VIEWFINDER_CREATION_SITES", "true");
        }
    }
}

pub fn prepend(command: &mut Command, name: &str, first: &OsStr) {
    let mut list = OsString::from(first);
    if let Some(rest) = system::variable(name) {
        list.push(LIST_SEPARATOR.to_string());
        list.push(rest);
    }
    command.env(name, list);
}
