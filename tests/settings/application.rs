//! The two ways in which these tests play an application: with a settings struct, and as a process of its own.

use std::ffi::{CStr, CString};
use std::process::{Command, Output};

use VkLayer_viewfinder::settings::LAYER_NAME;
use ash::vk;

use crate::support::probes::faulty_view;
use crate::support::{Backend, Builder, Folder, Rig, child};

/// The rig's own value of this variable would hide the limit of a weaker source.
pub const NO_LIMIT_VARIABLE: (&str, &str) = ("VK_VIEWFINDER_DUPLICATE_MESSAGE_LIMIT", "");

/// A real loader and driver, with no callback.
pub fn plain() -> Builder {
    Rig::on(Backend::SwiftShader).without_messenger()
}

/// A real loader and driver, with a callback that blocks nothing.
pub fn heard() -> Builder {
    Rig::on(Backend::SwiftShader).blocking(false)
}

pub fn make_mistakes(rig: &Rig, count: usize) {
    let faulty = faulty_view(rig);
    (0..count).for_each(|_| rig.try_view(&faulty).unwrap());
}

type Setting = vk::LayerSettingEXT<'static>;

/// The values are leaked, so that they outlive any rig.
pub fn typed<T>(key: &str, ty: vk::LayerSettingTypeEXT, values: Vec<T>) -> Setting {
    let setting = Setting::default().layer_name(LAYER_NAME).setting_name(leak(key)).ty(ty);
    Setting { value_count: values.len() as u32, p_values: values.leak().as_ptr().cast(), ..setting }
}

pub fn strings(key: &str, values: &[&str]) -> Setting {
    typed(key, vk::LayerSettingTypeEXT::STRING, values.iter().map(|value| leak(value).as_ptr()).collect())
}

fn leak(text: &str) -> &'static CStr {
    Box::leak(CString::new(text).unwrap().into_boxed_c_str())
}

pub fn chained(builder: Builder, settings: Vec<Setting>) -> Builder {
    builder.instance_struct(vk::LayerSettingsCreateInfoEXT::default().settings(settings.leak()))
}

pub fn with(builder: Builder, settings: &[(&str, &str)]) -> Builder {
    chained(builder, settings.iter().map(|(key, value)| strings(key, &[value])).collect())
}

/// A program with a working folder of its own.
pub struct Application(Folder);

impl std::ops::Deref for Application {
    type Target = Folder;

    fn deref(&self) -> &Folder {
        &self.0
    }
}

impl Application {
    /// Must come first in a test: the program is that test again, which here runs `main` and exits.
    pub fn new(main: impl FnOnce()) -> Self {
        if child::is_child() {
            // SAFETY: it restores the default of a C program, which Rust's runtime has changed.
            unsafe { libc::signal(libc::SIGPIPE, libc::SIG_DFL) };
            main();
            std::process::exit(0);
        }
        Self(Folder::new_in(std::env::temp_dir()))
    }

    pub fn command(&self, variables: &[(&str, &str)]) -> Command {
        let mut command = child::command(variables);
        command.current_dir(self.path(""));
        command
    }

    /// What it wrote to stdout and stderr. It must succeed.
    #[track_caller]
    pub fn run(&self, variables: &[(&str, &str)]) -> (String, String) {
        let Output { status, stdout, stderr } = self.command(variables).output().unwrap();
        let (stdout, stderr) = (String::from_utf8(stdout).unwrap(), String::from_utf8(stderr).unwrap());
        assert!(status.success(), "with {variables:?}: {status}\n{stdout}\n{stderr}");
        (stdout, stderr)
    }
}

/// How many errors and warnings a log holds.
pub fn tally(log: &str) -> (usize, usize) {
    (log.matches("error[VUID-").count(), log.matches("warning[VIEWFINDER-").count())
}
