//! Manifests that lead the loader to our library. A loader that finds none leaves the layer out and says nothing.

use std::ffi::OsStr;
use std::path::Path;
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

fn put_first(command: &mut Command, places: &OsStr) {
    // The loader ignores the second variable while the first is set.
    let name = if std::env::var_os("VK_LAYER_PATH").is_some() { "VK_LAYER_PATH" } else { "VK_ADD_LAYER_PATH" };
    prepend(command, name, places);
}

/// Of two manifests, loader 1.3.239 takes the later. An older copy of the layer would pass what this one reports.
pub fn also_last(command: &mut Command, library: &Path, folder: &Path) -> Outcome<()> {
    let is_other = |found: locate::Installed| found.library.canonicalize().is_ok_and(|other| other != library);
    if !locate::seen_by_loader().any(is_other) || !can_be_listed(folder) {
        return Ok(());
    }
    let root = folder.join("last");
    let given = command.get_envs().find(|(name, _)| *name == "VK_LAYER_PATH").and_then(|(_, list)| list);
    let place = match given.map(OsStr::to_owned) {
        Some(mut list) => {
            list.extend([system::LIST_SEPARATOR.to_string().as_ref(), root.as_os_str()]);
            command.env("VK_LAYER_PATH", list);
            root
        }
        None => system::search_last(command, &root),
    };
    std::fs::create_dir_all(&place).map_err(|error| format!("cannot make {}: {error}", shown(&place)))?;
    write_manifest(&place.join(MANIFEST_FILE), library)
}

/// Offers the library to the processes that can read `folder`.
pub fn in_folder(command: &mut Command, library: &Path, folder: &Path) -> Outcome<()> {
    write_manifest(&folder.join(MANIFEST_FILE), library)?;
    put_first(command, folder.as_os_str());
    Ok(())
}

fn temporary_manifest(folder: &Path, library: &Path) -> Option<TempPath> {
    let write = |path: &Path| write_manifest(path, library).map_err(std::io::Error::other);
    Some(tempfile::Builder::new().prefix("viewfinder-").suffix(".json").make_in(folder, write).ok()?.into_temp_path())
}

/// A path with the separator in it cannot be an item of the loader's list.
fn can_be_listed(path: &Path) -> bool {
    std::env::join_paths([path]).is_ok()
}

/// Whether `folder` now has a copy of the library that every user can load, and its manifest.
fn copy_for_others(library: &Path, folder: &Path) -> bool {
    let copy = folder.join(library.file_name().unwrap_or_default());
    can_be_listed(folder)
        && system::share_library(library, &copy).is_ok()
        && write_manifest(&folder.join(MANIFEST_FILE), &copy).is_ok()
}

/// Also serves a process that has a temporary folder of its own, or another user. The result must outlast the run.
pub fn to_all(command: &mut Command, library: &Path, folder: &Path) -> Outcome<Option<TempPath>> {
    // Whoever sees the library sees a manifest that was installed with it or lies beside it.
    let installed = locate::manifest_of(library).filter(|manifest| can_be_listed(manifest));
    let homes = [library.with_file_name(""), system::SPARE_FOLDER.into()];
    let mut homes = homes.iter().filter(|home| installed.is_none() && can_be_listed(home));
    let temporary = homes.find_map(|home| temporary_manifest(home, library));
    let Some(manifest) = installed.as_deref().or(temporary.as_deref()) else {
        return in_folder(command, library, folder).map(|()| None);
    };
    let mut places = vec![manifest];
    let is_listed_for_all = system::is_readable_by_all(manifest);
    if !(is_listed_for_all && system::is_readable_by_all(library)) && copy_for_others(library, folder) {
        // Recent loaders try only the first manifest that they can read.
        places.insert(if is_listed_for_all { 0 } else { 1 }, folder);
    }
    put_first(command, &std::env::join_paths(places).map_err(|error| error.to_string())?);
    Ok(temporary)
}
