//! Finds the layer's library.

use std::fs;
use std::path::{Path, PathBuf};

use VkLayer_viewfinder::settings::LAYER_NAME;
use VkLayer_viewfinder::system::{self, LIBRARY_FILE};
use serde_json::Value;

use crate::Outcome;

/// From the command's folder: a build, a package, and `cargo run`, which leaves the library in `deps`.
const NEARBY: [&str; 3] = [".", "../lib/viewfinder", "deps"];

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
fn manifests_in(places: Vec<PathBuf>) -> impl Iterator<Item = Installed> {
    let files = places.into_iter().flat_map(|place| match fs::read_dir(&place) {
        Ok(entries) => entries.flatten().map(|entry| entry.path()).collect(),
        Err(_) => vec![place],
    });
    files.filter_map(read_manifest)
}

/// The manifests that the loader would see, the one that it takes first.
pub fn seen_by_loader() -> impl Iterator<Item = Installed> {
    let added = || [system::paths_in("VK_ADD_LAYER_PATH").unwrap_or_default(), standard_places()].concat();
    manifests_in(system::paths_in("VK_LAYER_PATH").unwrap_or_else(added))
}

/// The library beside the command, or else an installed one.
pub fn library() -> Outcome<PathBuf> {
    let command = std::env::current_exe().unwrap_or_default();
    let nearby = NEARBY.map(|folder| command.parent().unwrap_or(Path::new("/")).join(folder).join(LIBRARY_FILE));
    let installed = seen_by_loader().chain(manifests_in(standard_places())).map(|installed| installed.library);
    let found = nearby.into_iter().chain(installed).find_map(|library| library.canonicalize().ok());
    found.ok_or_else(|| {
        format!("the layer ({LIBRARY_FILE}) is neither beside this command nor installed.\n  help: {HOW_TO_GET_IT}")
    })
}
