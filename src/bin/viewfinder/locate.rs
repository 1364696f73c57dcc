//! Finds the layer's library.

use std::fs;
use std::path::{Path, PathBuf};

use VkLayer_viewfinder::settings::LAYER_NAME;
use VkLayer_viewfinder::system::{self, LIBRARY_FILE};
use serde_json::Value;

use crate::Outcome;

/// From the command's folder. Cargo keeps the library in `deps` current, and the one beside the command only at times.
const NEARBY: [&str; 3] = ["deps", ".", "../lib/viewfinder"];

pub const MANIFEST_FILE: &str = "VkLayer_viewfinder.json";

pub const HOW_TO_GET_IT: &str = "`cargo install` cannot carry a library. Run scripts/install in a clone of Viewfinder, \
    or install its .deb or tarball";

/// A manifest of the layer.
pub struct Installed {
    pub manifest: PathBuf,
    pub library: PathBuf,
}

fn read_manifest(path: PathBuf) -> Option<Installed> {
    let is_manifest = path.is_file() && path.extension().is_some_and(|extension| extension == "json");
    let json: Value = serde_json::from_slice(&is_manifest.then(|| fs::read(&path))?.ok()?).ok()?;
    let layer = Some(&json["layer"]).filter(|layer| layer["name"].as_str() == LAYER_NAME.to_str().ok())?;
    Some(Installed { library: path.parent()?.join(layer["library_path"].as_str()?), manifest: path })
}

fn standard_places() -> Vec<PathBuf> {
    system::vulkan_folders().iter().map(|folder| folder.join("explicit_layer.d")).collect()
}

/// Each place is a manifest or a folder of them.
fn files_in(places: Vec<PathBuf>) -> impl Iterator<Item = PathBuf> {
    places.into_iter().flat_map(|place| match fs::read_dir(&place) {
        Ok(entries) => entries.flatten().map(|entry| entry.path()).collect(),
        Err(_) => vec![place],
    })
}

fn files_seen_by_loader() -> impl Iterator<Item = PathBuf> {
    let added = || [system::paths_in("VK_ADD_LAYER_PATH").unwrap_or_default(), standard_places()].concat();
    files_in(system::paths_in("VK_LAYER_PATH").unwrap_or_else(added))
}

/// The manifests that the loader would see. Which of several it takes depends on its version.
pub fn seen_by_loader() -> impl Iterator<Item = Installed> {
    files_seen_by_loader().filter_map(read_manifest)
}

/// Files on the loader's way that have the manifest's name, but do not describe the layer.
pub fn broken_manifests() -> impl Iterator<Item = PathBuf> {
    files_seen_by_loader().filter(|file| file.ends_with(MANIFEST_FILE) && read_manifest(file.clone()).is_none())
}

/// The manifest that was installed with a library.
pub fn manifest_of(library: &Path) -> Option<PathBuf> {
    let under_prefix = library.with_file_name("../../share/vulkan/explicit_layer.d");
    let manifests = standard_places().into_iter().chain([under_prefix]).map(|place| place.join(MANIFEST_FILE));
    let is_its = |installed: &Installed| installed.library.canonicalize().is_ok_and(|named| named == library);
    manifests.filter_map(read_manifest).find(is_its)?.manifest.canonicalize().ok()
}

/// The library beside the command, or else an installed one.
pub fn library() -> Outcome<PathBuf> {
    let command = std::env::current_exe().unwrap_or_default();
    let nearby = NEARBY.map(|folder| command.parent().unwrap_or(Path::new("/")).join(folder).join(LIBRARY_FILE));
    let manifests = files_seen_by_loader().chain(files_in(standard_places()));
    let installed = manifests.filter_map(read_manifest).map(|installed| installed.library);
    let found = nearby.into_iter().chain(installed).find_map(|library| library.canonicalize().ok());
    found.ok_or_else(|| {
        format!("the layer ({LIBRARY_FILE}) is neither beside this command nor installed.\n  help: {HOW_TO_GET_IT}")
    })
}
