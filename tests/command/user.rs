//! A user with a folder of their own, a compiler and the command.

use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

use crate::environment;
use crate::folder::Folder;

pub const APP: &str = include_str!("app.c");
pub const CUBE: &str = "VUID-VkImageViewCreateInfo-image-01003";
pub const SRGB: &str = "VUID-VkImageViewCreateInfo-usage-02275";
pub const LEAK: &str = "VUID-vkDestroyDevice-device-05137";
/// Where the loader looks for layers in the user's folder.
pub const LAYERS: &str = "share/vulkan/explicit_layer.d";

/// The number of the line that has `mark`.
pub fn line_of(source: &str, mark: &str) -> usize {
    source.lines().position(|line| line.contains(mark)).expect("the source has the mark") + 1
}

pub struct User(Folder);

impl std::ops::Deref for User {
    type Target = Folder;

    fn deref(&self) -> &Folder {
        &self.0
    }
}

impl User {
    pub fn new() -> Self {
        Self(Folder::new_in(env!("CARGO_TARGET_TMPDIR")))
    }

    /// With `./app`, built from `app.c`.
    pub fn with_app() -> Self {
        let user = Self::new();
        user.build("-g");
        user
    }

    pub fn build(&self, flags: &str) {
        self.write("app.c", APP);
        self.sh(&format!("cc {flags} app.c -o app -lvulkan -ldl")).exits(0);
    }

    /// Makes `./{name}.so`, for the step `plugin`.
    pub fn build_plugin(&self, name: &str, source: &str, flags: &str) {
        self.write(&format!("{name}.c"), source);
        self.sh(&format!("cc -shared -fPIC -fdebug-prefix-map=$PWD= {flags} {name}.c -o {name}.so -lvulkan -ldl"))
            .exits(0);
    }

    pub fn findings(&self, name: &str) -> Vec<Value> {
        self.read(name).lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    pub fn sarif(&self, name: &str) -> Value {
        serde_json::from_str(&self.read(name)).unwrap()
    }

    /// Puts a manifest for `library` where the loader finds it.
    pub fn install(&self, library: &str) {
        self.sh(&format!("mkdir -p {LAYERS} && viewfinder manifest {library} > {LAYERS}/VkLayer_viewfinder.json"))
            .exits(0);
    }

    /// A shell in which no layer is installed. `$LIBRARY` is ours, and `$BOTH` a folder with our and Khronos's manifests.
    pub fn shell(&self, script: &str) -> Command {
        let mut shell = Command::new("sh");
        let command_folder = Path::new(env!("CARGO_BIN_EXE_viewfinder")).parent().unwrap();
        shell.args(["-c", script]).current_dir(self.path("")).stdin(Stdio::null()).env_clear();
        shell.envs(environment::variables());
        shell.env_remove("VK_LAYER_PATH").env_remove("VK_LAYER_SETTINGS_PATH");
        shell.env_remove("VK_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT");
        shell.env("PATH", format!("{}:{}", command_folder.display(), std::env::var("PATH").unwrap()));
        shell.env("VK_ICD_FILENAMES", environment::lavapipe_manifest());
        shell.env("XDG_DATA_HOME", self.path("share")).env("TMPDIR", self.path(""));
        shell.env("LIBRARY", environment::layer_library()).env("BOTH", environment::layer_folder());
        shell
    }

    pub fn sh(&self, script: &str) -> Ran {
        let output = self.shell(script).output().unwrap();
        let [stdout, stderr] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).expect("UTF-8"));
        Ran { script: script.into(), status: output.status.code(), stdout, stderr }
    }
}

pub struct Ran {
    script: String,
    status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Ran {
    #[track_caller]
    fn check(self, holds: bool, expected: &str) -> Self {
        let Self { script, status, stdout, stderr } = &self;
        assert!(holds, "expected {expected}\n$ {script}\nstatus {status:?}\n{stdout}{stderr}");
        self
    }

    fn has(&self, text: &str) -> bool {
        self.stdout.contains(text) || self.stderr.contains(text)
    }

    #[track_caller]
    pub fn exits(self, status: i32) -> Self {
        let holds = self.status == Some(status);
        self.check(holds, &format!("status {status}"))
    }

    #[track_caller]
    pub fn says(self, text: &str) -> Self {
        let holds = self.has(text);
        self.check(holds, text)
    }

    #[track_caller]
    pub fn omits(self, text: &str) -> Self {
        let holds = !self.has(text);
        self.check(holds, &format!("no {text}"))
    }
}
