//! Manifests that lead the loader to our library. A loader that finds none leaves the layer out and says nothing.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;

use VkLayer_viewfinder::settings::manifest;
use VkLayer_viewfinder::system;
use tempfile::TempPath;

use crate::launch::prepend;
use crate::locate::{self, MANIFEST_FILE};
use crate::{Outcome, shown};

fn write_manifest(path: &Path, library: &Path) -> Outcome<()> {
    let library = library.to_str().ok_or_else(|| format!("the loader needs {} to be UTF-8", shown(library)))?;
    system::write_shared(path, manifest::render(library).as_bytes())
        .map_err(|error| format!("cannot write {}: {error}", shown(path)))
}

fn put_first(command: &mut Command, places: &OsString) {
    // The loader ignores the second variable while the first is set.
    let name = if std::env::var_os("VK_LAYER_PATH").is_some() { "VK_LAYER_PATH" } else { "VK_ADD_LAYER_PATH" };
    prepend(command, name, places);
}

/// Offers the library to the processes that can read `folder`.
pub fn in_folder(command: &mut Command, library: &Path, folder: &Path) -> Outcome<()> {
    write_manifest(&folder.join(MANIFEST_FILE), library)?;
    put_first(command, &folder.into());
    Ok(())
}

fn manifest_beside(library: &Path) -> Option<TempPath> {
    let file = tempfile::Builder::new()
        .prefix("viewfinder-")
        .suffix(".json")
        .make_in(library.parent()?, |path| write_manifest(path, library).map_err(std::io::Error::other));
    Some(file.ok()?.into_temp_path())
}

/// Also serves a process that has a temporary folder of its own, or another user. The result must outlast the run.
pub fn to_all(command: &mut Command, library: &Path, folder: &Path) -> Outcome<Option<TempPath>> {
    // Whoever sees the library sees a manifest that was installed with it or lies beside it.
    let installed = locate::manifest_of(library);
    let beside = installed.is_none().then(|| manifest_beside(library)).flatten();
    let mut places = Vec::<PathBuf>::from_iter(installed.or(beside.as_deref().map(Into::into)));
    // A path that has the list's separator in it is of no use.
    places.retain(|place| std::env::join_paths([place]).is_ok());
    let Some(nearby) = places.first() else { return in_folder(command, library, folder).map(|()| None) };
    // Another user cannot see into a private home folder.
    let copy = folder.join(library.file_name().unwrap_or_default());
    let is_private = !system::is_readable_by_all(library) || !system::is_readable_by_all(nearby);
    if is_private
        && std::env::join_paths([folder]).is_ok()
        && system::share_library(library, &copy).is_ok()
        && write_manifest(&folder.join(MANIFEST_FILE), &copy).is_ok()
    {
        places.push(folder.into());
    }
    put_first(command, &std::env::join_paths(places).map_err(|error| error.to_string())?);
    Ok(beside)
}
