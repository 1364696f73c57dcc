//! The choices that a [`Rig`] is made from.

use std::ffi::CString;
use std::fmt;

use ash::vk;

use super::environment::{KHRONOS_LAYER, OUR_LAYER};
use super::{Chain, RawStruct, Rig, Script};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Backend {
    /// The system's.
    Lavapipe,
    /// Mesa 25's, with Vulkan 1.4 and many more extensions.
    Lavapipe25,
    SwiftShader,
    /// The scripted driver, with the harness as the loader.
    Fake,
}

impl Backend {
    pub const REAL: [Self; 3] = [Self::Lavapipe, Self::Lavapipe25, Self::SwiftShader];
    pub const ALL: [Self; 4] = [Self::Lavapipe, Self::Lavapipe25, Self::SwiftShader, Self::Fake];

    /// The loaders that can find this driver, its usual one first.
    pub fn loaders(self) -> &'static [Loader] {
        match self {
            Self::Lavapipe | Self::Fake => &[Loader::System, Loader::Chromium],
            Self::SwiftShader => &[Loader::Chromium, Loader::System],
            // A 1.3 loader may be too old to be handed a driver.
            Self::Lavapipe25 => &[Loader::Chromium],
        }
    }
}

impl fmt::Display for Backend {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&format!("{self:?}").to_lowercase())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Ours,
    /// Chromium's build.
    Khronos,
}

impl Layer {
    pub fn name(self) -> &'static str {
        match self {
            Self::Ours => OUR_LAYER,
            Self::Khronos => KHRONOS_LAYER,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Loader {
    /// The distribution's `libvulkan.so.1`.
    System,
    /// The Vulkan 1.4 loader that Chromium ships.
    Chromium,
}

#[derive(Clone)]
pub struct Builder {
    pub backend: Backend,
    pub loader: Loader,
    pub layers: Vec<Layer>,
    pub api_version: u32,
    /// Without it, `pApplicationInfo` is null.
    pub application_info: bool,
    pub instance_extensions: Vec<CString>,
    pub device_extensions: Vec<CString>,
    pub instance_chain: Chain,
    pub device_chain: Chain,
    pub core_features: Option<vk::PhysicalDeviceFeatures>,
    pub queue_families: Vec<u32>,
    pub messenger: bool,
    pub blocking: bool,
    pub script: Script,
}

impl Rig {
    /// Vulkan 1.0, no optional features, one queue, our layer alone, and errors kept from the driver.
    pub fn on(backend: Backend) -> Builder {
        Builder {
            backend,
            loader: backend.loaders()[0],
            layers: vec![Layer::Ours],
            api_version: vk::API_VERSION_1_0,
            application_info: true,
            instance_extensions: Vec::new(),
            device_extensions: Vec::new(),
            instance_chain: Chain::new(),
            device_chain: Chain::new(),
            core_features: None,
            queue_families: vec![0],
            messenger: true,
            blocking: true,
            script: Script::default(),
        }
    }
}

impl Builder {
    pub fn build(self) -> Rig {
        let backend = self.backend;
        self.try_build().unwrap_or_else(|error| panic!("cannot set up {backend}: {error:?}"))
    }

    pub fn try_build(self) -> Result<Rig, vk::Result> {
        Rig::new(self)
    }

    /// The application's version.
    pub fn api(mut self, major: u32, minor: u32) -> Self {
        self.api_version = vk::make_api_version(0, major, minor, 0);
        self
    }

    pub fn loader(mut self, loader: Loader) -> Self {
        self.loader = loader;
        self
    }

    /// From the application down to the driver. The fake takes our layer or none.
    pub fn layers(mut self, layers: &[Layer]) -> Self {
        self.layers = layers.to_vec();
        self
    }

    pub fn instance_extensions(mut self, names: &[&str]) -> Self {
        add_names(&mut self.instance_extensions, names);
        self
    }

    /// Enables device extensions. The fake offers whatever is enabled.
    pub fn extensions(mut self, names: &[&str]) -> Self {
        add_names(&mut self.device_extensions, names);
        self
    }

    /// Enables what [`Rig::surface`] and a swapchain need.
    pub fn swapchains(self) -> Self {
        self.instance_extensions(&["VK_KHR_surface", "VK_EXT_headless_surface"]).extensions(&["VK_KHR_swapchain"])
    }

    /// Edits `pEnabledFeatures`.
    pub fn core_features(
        mut self,
        edit: impl FnOnce(vk::PhysicalDeviceFeatures) -> vk::PhysicalDeviceFeatures,
    ) -> Self {
        self.core_features = Some(edit(self.core_features.unwrap_or_default()));
        self
    }

    /// Chains a struct to `VkDeviceCreateInfo`. The fake offers whatever is enabled.
    pub fn features(mut self, features: impl Into<RawStruct>) -> Self {
        self.device_chain.push(features);
        self
    }

    /// Enables the `index`th member of the feature struct `s_type`.
    pub fn raw_feature(self, s_type: i32, index: usize) -> Self {
        self.features(RawStruct::new(s_type).u32_at(index, vk::TRUE))
    }

    /// Chains a struct to `VkInstanceCreateInfo`.
    pub fn instance_struct(mut self, item: impl Into<RawStruct>) -> Self {
        self.instance_chain.push(item);
        self
    }

    /// Turns one of the layer's settings on or off, through `VK_EXT_layer_settings`.
    pub fn switch(self, key: &'static std::ffi::CStr, is_on: bool) -> Self {
        let value: &'static vk::Bool32 = if is_on { &vk::TRUE } else { &vk::FALSE };
        let setting =
            vk::LayerSettingEXT::default().layer_name(VkLayer_viewfinder::settings::LAYER_NAME).setting_name(key);
        let settings =
            vec![vk::LayerSettingEXT { value_count: 1, p_values: std::ptr::from_ref(value).cast(), ..setting }];
        self.instance_struct(vk::LayerSettingsCreateInfoEXT::default().settings(settings.leak()))
    }

    /// The families to create one queue of each from.
    pub fn queues(mut self, families: &[u32]) -> Self {
        self.queue_families = families.to_vec();
        self
    }

    /// Whether the messenger answers errors with `VK_TRUE`.
    pub fn blocking(mut self, blocking: bool) -> Self {
        self.blocking = blocking;
        self
    }

    /// Neither enables `VK_EXT_debug_utils` nor creates a messenger.
    pub fn without_messenger(mut self) -> Self {
        self.messenger = false;
        self
    }

    /// Edits what the fake offers; real drivers ignore it.
    pub fn script(mut self, edit: impl FnOnce(&mut Script)) -> Self {
        edit(&mut self.script);
        self
    }

    /// The fake keeps no log, and so no memory for a call.
    pub fn quiet(self) -> Self {
        self.script(|script| script.log_calls = false)
    }
}

fn add_names(list: &mut Vec<CString>, names: &[&str]) {
    for name in names {
        let name = CString::new(*name).expect("a name has no NUL");
        if !list.contains(&name) {
            list.push(name);
        }
    }
}
