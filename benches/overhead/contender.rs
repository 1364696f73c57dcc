//! The layers that are compared, and a loader that sees only them and SwiftShader.

use std::ffi::CStr;
use std::path::{Path, PathBuf};
use std::{env, fs};

use ash::vk;
use serde_json::{Value, json};

#[derive(Clone, Copy, PartialEq)]
pub enum Contender {
    NoLayer,
    SystemKhronos,
    ChromiumKhronos,
    Viewfinder,
}

impl Contender {
    pub const ALL: [Self; 4] = [Self::NoLayer, Self::SystemKhronos, Self::ChromiumKhronos, Self::Viewfinder];

    pub fn title(self) -> &'static str {
        match self {
            Self::NoLayer => "no layer",
            Self::SystemKhronos => "Khronos, the system's build",
            Self::ChromiumKhronos => "Khronos, Chromium's build",
            Self::Viewfinder => "Viewfinder",
        }
    }

    /// The two Khronos builds get a name each, so that one process can hold both.
    pub fn layer_name(self) -> Option<&'static CStr> {
        match self {
            Self::NoLayer => None,
            Self::SystemKhronos => Some(c"VK_LAYER_KHRONOS_system"),
            Self::ChromiumKhronos => Some(c"VK_LAYER_KHRONOS_chromium"),
            Self::Viewfinder => Some(c"VK_LAYER_IMAGE_viewfinder"),
        }
    }

    pub fn is_khronos(self) -> bool {
        matches!(self, Self::SystemKhronos | Self::ChromiumKhronos)
    }

    /// What is turned off while measuring: work of the Khronos layer's that Viewfinder does not do.
    pub fn lightest_settings(self) -> &'static [vk::ValidationFeatureDisableEXT] {
        use vk::ValidationFeatureDisableEXT as Disable;
        if self.is_khronos() { &[Disable::THREAD_SAFETY, Disable::UNIQUE_HANDLES] } else { &[] }
    }

    pub fn library(self) -> Option<PathBuf> {
        const KHRONOS: &str = "libVkLayer_khronos_validation.so";
        match self {
            Self::NoLayer => None,
            Self::SystemKhronos => Some(format!("/usr/lib/{}-linux-gnu/{KHRONOS}", env::consts::ARCH).into()),
            Self::ChromiumKhronos => Some(chromium_dir().join(KHRONOS)),
            // Cargo builds the library beside this program, in the same profile.
            Self::Viewfinder => Some(env::current_exe().unwrap().with_file_name("libVkLayer_viewfinder.so")),
        }
    }

    fn manifest(self) -> Option<Value> {
        let mut manifest = match self {
            Self::NoLayer => return None,
            // Chromium ships no manifest, so its build borrows the system's.
            Self::SystemKhronos | Self::ChromiumKhronos => {
                read_json(Path::new("/usr/share/vulkan/explicit_layer.d/VkLayer_khronos_validation.json"))
            }
            Self::Viewfinder => {
                read_json(&Path::new(env!("CARGO_MANIFEST_DIR")).join("layer-manifest/VkLayer_viewfinder.json"))
            }
        };
        let layer = &mut manifest["layer"];
        layer["name"] = json!(self.layer_name()?.to_string_lossy());
        layer["library_path"] = json!(self.library()?);
        Some(manifest)
    }
}

fn read_json(path: &Path) -> Value {
    let text = fs::read(path).unwrap_or_else(|error| panic!("{}: {error}; run scripts/bench", path.display()));
    serde_json::from_slice(&text).unwrap()
}

fn chromium_dir() -> PathBuf {
    env::var_os("VIEWFINDER_CHROMIUM_DIR").map_or_else(|| "/usr/lib/chromium".into(), PathBuf::from)
}

pub struct Loader {
    pub entry: ash::Entry,
    _library: libloading::Library,
    _manifests: tempfile::TempDir,
}

impl Loader {
    /// Changes the environment, so call it before any thread starts.
    pub fn open() -> Self {
        let manifests = tempfile::tempdir().unwrap();
        for (index, manifest) in Contender::ALL.into_iter().filter_map(Contender::manifest).enumerate() {
            fs::write(manifests.path().join(format!("{index}.json")), manifest.to_string()).unwrap();
        }
        // SAFETY: the process has one thread.
        unsafe {
            // The user's own layers and settings would change what is measured.
            for (name, _) in env::vars_os().filter(|(name, _)| name.as_encoded_bytes().starts_with(b"VK_")) {
                env::remove_var(name);
            }
            env::set_var("VK_VIEWFINDER_CREATION_SITES", crate::options::has_creation_sites().to_string());
            env::set_var("XDG_DATA_HOME", manifests.path());
            env::set_var("VK_LAYER_SETTINGS_PATH", manifests.path());
            env::set_var("VK_LOADER_LAYERS_DISABLE", "~implicit~");
            env::set_var("VK_LAYER_PATH", manifests.path());
            env::set_var("VK_DRIVER_FILES", chromium_dir().join("vk_swiftshader_icd.json"));
        }

        let path = chromium_dir().join("libvulkan.so.1");
        // SAFETY: this is a Vulkan loader, the symbol has this type, and the library lives as long as the entry.
        unsafe {
            let library = libloading::Library::new(path).unwrap_or_else(|error| panic!("{error}; run scripts/bench"));
            let get_instance_proc_addr = *library.get(b"vkGetInstanceProcAddr").unwrap();
            let entry = ash::Entry::from_static_fn(ash::StaticFn { get_instance_proc_addr });
            Self { entry, _library: library, _manifests: manifests }
        }
    }
}
