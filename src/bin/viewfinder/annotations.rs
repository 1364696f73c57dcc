//! New findings as GitHub Actions' workflow commands, which put them beside the lines of a pull request.

use std::path::{Path, PathBuf};

use VkLayer_viewfinder::model::{Site, inert};
use VkLayer_viewfinder::system;

use crate::findings::Group;
use crate::{checkout, details};

fn escape_message(text: &str) -> String {
    text.replace('%', "%25").replace('\r', "%0D").replace('\n', "%0A")
}

fn escape_property(text: &str) -> String {
    escape_message(&inert(text)).replace(':', "%3A").replace(',', "%2C")
}

/// The path from the workspace, with `/` on every system. `None` for a file outside it.
fn in_workspace(file: &str, workspace: &Path) -> Option<String> {
    // A relative path was remapped by the compiler, and may as well be a dependency's.
    let found = match Path::new(file) {
        file if file.is_absolute() => file.into(),
        file => [workspace.join(file), file.canonicalize().unwrap_or_default()].into_iter().find(|at| at.is_file())?,
    };
    let path = checkout::relative(&found, workspace);
    path.is_relative().then(|| path.iter().map(|part| part.to_string_lossy()).collect::<Vec<_>>().join("/"))
}

/// Where the baseline knows other callers of the site, the change is in the frames that a new caller does not share with them.
fn new_frames(group: &Group) -> Vec<Site> {
    let (known, new): (Vec<_>, Vec<_>) = group.callers.list.iter().partition(|caller| caller.is_known);
    let Some(new) = new.first() else { return Vec::new() };
    let shared = |sites: &[Site]| sites.iter().zip(&new.sites).take_while(|(a, b)| a.source == b.source).count();
    known.iter().map(|caller| shared(&caller.sites)).max().map_or(Vec::new(), |shared| new.sites[shared..].into())
}

fn annotation(group: &Group, workspace: &Path) -> String {
    // GitHub can mark only the repository's own files, so a call inside a dependency is put down to its caller.
    let frames = new_frames(group).into_iter().chain(details::callers(group)).filter_map(|frame| frame.source);
    let place = frames.chain(details::settings_line(group)).find_map(|(file, line)| {
        Some(format!("file={},line={},", escape_property(&in_workspace(&file, workspace)?), line.max(1)))
    });
    let level = if group.is_error() { "error" } else { "warning" };
    let (title, message) = (escape_property(group.text("id")), escape_message(&details::text(group)));
    format!("::{level} {}title={title}::{message}\n", place.unwrap_or_default())
}

/// Empty outside GitHub Actions. Its runner reads commands from both streams, so stdout can stay the program's.
pub fn render(groups: &[Group]) -> String {
    if system::variable("GITHUB_ACTIONS").is_none_or(|value| value != "true") {
        return String::new();
    }
    let workspace = system::variable("GITHUB_WORKSPACE").map_or_else(|| PathBuf::from("."), PathBuf::from);
    let workspace = std::path::absolute(&workspace).unwrap_or(workspace);
    groups.iter().filter(|group| group.is_new()).map(|group| annotation(group, &workspace)).collect()
}
