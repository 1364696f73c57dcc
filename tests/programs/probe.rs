//! Builds the layer of `probe.c`.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::json;

pub const LAYER: &str = "VK_LAYER_TEST_probe";
/// The rule that the probe breaks.
pub const VUID: &str = "VUID-VkImageViewCreateInfo-image-01020";
/// Starts the line on which the probe describes its image.
pub const PREFIX: &str = "probe: ";

/// The folder with its manifest.
pub fn folder() -> &'static Path {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
        let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join("probe");
        fs::create_dir_all(&folder).unwrap();
        let library = folder.join("libprobe.so");
        let status = Command::new("cc")
            .args(["-std=c11", "-Wall", "-Wextra", "-Werror", "-shared", "-fPIC", "-o"])
            .arg(&library)
            .arg(concat!(env!("CARGO_MANIFEST_DIR"), "/tests/programs/probe.c"))
            .status();
        assert!(status.expect("cc runs").success(), "the probe does not compile");
        let manifest = json!({
            "file_format_version": "1.2.0",
            "layer": {
                "name": LAYER,
                "type": "GLOBAL",
                "library_path": library,
                "api_version": "1.4.360",
                "implementation_version": "1",
                "description": "Makes one invalid view"
            }
        });
        fs::write(folder.join("probe.json"), manifest.to_string()).unwrap();
        folder
    });
    &FOLDER
}
