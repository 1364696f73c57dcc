//! The process environment, manifests and libraries that every rig runs with.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;
use std::{env, fs};

use ash::vk;
use libloading::Library;
use serde_json::{Value, json};

pub const OUR_LAYER: &str = "VK_LAYER_IMAGE_viewfinder";
pub const KHRONOS_LAYER: &str = "VK_LAYER_KHRONOS_validation";

/// A parent test passes `VIEWFINDER_TEST_SET_X=value` to have `X` set in its child after the clean-up.
pub const SET_PREFIX: &str = "VIEWFINDER_TEST_SET_";

/// The cdylib that `cargo test` built beside the running test binary.
pub fn layer_library() -> PathBuf {
    let library = env::current_exe().expect("the test binary has a path").with_file_name("libVkLayer_viewfinder.so");
    assert!(library.exists(), "{} was not built", library.display());
    library
}

/// The folder with SwiftShader, the 1.4 loader and the 1.4 Khronos layer.
pub fn chromium_folder() -> PathBuf {
    env::var_os("VIEWFINDER_CHROMIUM_DIR").map_or_else(|| "/usr/lib/chromium".into(), PathBuf::from)
}

/// The manifest of Mesa's software driver.
pub fn lavapipe_manifest() -> PathBuf {
    let folder = Path::new("/usr/share/vulkan/icd.d");
    [format!("lvp_icd.{}.json", env::consts::ARCH), "lvp_icd.json".into()]
        .iter()
        .map(|name| folder.join(name))
        .find(|path| path.exists())
        .expect("lavapipe is missing: install mesa-vulkan-drivers")
}

pub fn swiftshader_manifest() -> PathBuf {
    let path = chromium_folder().join("vk_swiftshader_icd.json");
    assert!(path.exists(), "SwiftShader is missing: install chromium-common");
    path
}

/// A folder with manifests for the layer under test and for Chromium's build of the Khronos layer.
pub fn layer_folder() -> &'static Path {
    static FOLDER: LazyLock<PathBuf> = LazyLock::new(|| {
        let library = layer_library();
        // Build profiles share the temporary folder, but not the library.
        let profile = xxhash_rust::xxh32::xxh32(library.as_os_str().as_encoded_bytes(), 0);
        let folder = scratch(&format!("layers-{profile:08x}"));
        let mut manifest: Value = serde_json::from_str(include_str!("../../layer-manifest/VkLayer_viewfinder.json"))
            .expect("the manifest is JSON");
        manifest["layer"]["library_path"] = json!(library);
        write_whole(&folder.join("viewfinder.json"), &manifest);
        write_whole(&folder.join("khronos.json"), &khronos_manifest());
        folder
    });
    &FOLDER
}

fn khronos_manifest() -> Value {
    json!({
        "file_format_version": "1.2.0",
        "layer": {
            "name": KHRONOS_LAYER,
            "type": "GLOBAL",
            "library_path": chromium_folder().join("libVkLayer_khronos_validation.so"),
            "api_version": "1.4.360",
            "implementation_version": "1",
            "description": "Chromium's build of the Khronos validation layer",
            "instance_extensions": [
                { "name": "VK_EXT_debug_report", "spec_version": "10" },
                { "name": "VK_EXT_debug_utils", "spec_version": "2" }
            ]
        }
    })
}

fn scratch(name: &str) -> PathBuf {
    let folder = Path::new(env!("CARGO_TARGET_TMPDIR")).join(name);
    fs::create_dir_all(&folder).expect("the temporary folder is writable");
    folder
}

/// Renames into place, since another test process may be reading the file.
fn write_whole(path: &Path, manifest: &Value) {
    let draft = path.with_extension(format!("{}.tmp", std::process::id()));
    fs::write(&draft, manifest.to_string()).and_then(|()| fs::rename(&draft, path)).expect("the manifest is written");
}

/// Whether a variable of the user's could steer the loader, a layer or a driver.
pub fn steers_vulkan(name: &str) -> bool {
    ["VK_", "MESA_", "LVP_", "GALLIUM_", "GALLIVM_"].iter().any(|prefix| name.starts_with(prefix))
}

/// The system's lavapipe and SwiftShader, both layers without repeat limits, and none of the user's layers or settings files.
pub fn variables() -> Vec<(&'static str, OsString)> {
    let empty = scratch("empty").into_os_string();
    let drivers = env::join_paths([lavapipe_manifest(), swiftshader_manifest()]).expect("plain paths");
    let mut variables = vec![
        ("VK_ICD_FILENAMES", drivers),
        ("VK_LAYER_PATH", layer_folder().into()),
        ("VK_LOADER_LAYERS_DISABLE", "~implicit~".into()),
        ("VK_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT", "0".into()),
        ("VK_KHRONOS_VALIDATION_ENABLE_MESSAGE_LIMIT", "false".into()),
        ("MESA_SHADER_CACHE_DISABLE", "true".into()),
        // Lavapipe 25 compiles code for each new kind of view, which no test needs to be fast.
        ("GALLIVM_PERF", "nopt".into()),
    ];
    let searched = ["VK_LAYER_SETTINGS_PATH", "XDG_CONFIG_HOME", "XDG_CONFIG_DIRS", "XDG_DATA_HOME", "XDG_DATA_DIRS"];
    variables.extend(searched.map(|name| (name, empty.clone())));
    variables
}

/// Puts [`variables`] in force, once. Call it before anything else that touches Vulkan.
pub fn prepare() {
    static PREPARED: LazyLock<()> = LazyLock::new(|| {
        let inherited: Vec<_> = env::vars_os().filter_map(|(k, v)| Some((k.into_string().ok()?, v))).collect();
        let requested = inherited.iter().filter_map(|(name, value)| Some((name.strip_prefix(SET_PREFIX)?, value)));
        let ours = variables();
        // SAFETY: only Vulkan libraries read the environment without Rust's lock, and every thread that is about to
        // load one waits for this initialiser.
        unsafe {
            inherited.iter().filter(|(name, _)| steers_vulkan(name)).for_each(|(name, _)| env::remove_var(name));
            ours.iter().for_each(|(name, value)| env::set_var(name, value));
            requested.for_each(|(name, value)| env::set_var(name, value));
        }
    });
    LazyLock::force(&PREPARED);
}

pub(super) fn open(path: &Path) -> Library {
    prepare();
    // SAFETY: these are Vulkan loaders, layers and drivers, whose initialisers have no preconditions.
    unsafe { Library::new(path) }.unwrap_or_else(|error| panic!("cannot load {}: {error}", path.display()))
}

/// Keeps the drivers mapped: loading LLVM anew for each instance would take most of a test's time.
pub(super) fn pin_drivers() {
    static DRIVERS: LazyLock<[Library; 2]> = LazyLock::new(|| {
        [lavapipe_manifest(), swiftshader_manifest()].map(|path| {
            let manifest: Value = serde_json::from_slice(&fs::read(&path).expect("readable")).expect("JSON");
            let library = manifest["ICD"]["library_path"].as_str().expect("a driver names its library");
            open(&if library.contains('/') { path.with_file_name("").join(library) } else { library.into() })
        })
    });
    LazyLock::force(&DRIVERS);
}

/// The entry point of Mesa 25's lavapipe. It has no manifest: a rig hands it to the loader, so that no other instance
/// pays for it or has two lavapipes to tell apart.
pub(super) fn lavapipe_25() -> vk::PFN_vkGetInstanceProcAddrLUNARG {
    static DRIVER: LazyLock<Option<Library>> = LazyLock::new(|| {
        // Both lavapipes have one soname, so once this one is loaded, asking by name would find it instead of the other.
        pin_drivers();
        Path::new(PATH).exists().then(|| open(Path::new(PATH)))
    });
    const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/target/lavapipe-25/libvulkan_lvp.so");
    let driver = DRIVER.as_ref().unwrap_or_else(|| panic!("{PATH} is missing: scripts/test unpacks it"));
    // SAFETY: the symbol has this type in every driver, and the library is never closed.
    unsafe { *driver.get(b"vk_icdGetInstanceProcAddr").expect("a driver exports it") }
}
