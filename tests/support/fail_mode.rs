//! A second run of a test binary, in which the layer's fail action keeps invalid calls from the fake driver, in place
//! of the messenger's `VK_TRUE`. The fake then checks that none of them arrives.
//!
//! Some rigs let an invalid call through on purpose, to make a faulty object. The first run, with
//! `VIEWFINDER_FORWARDING_DIR` set, notes them there; they keep their messenger when `VIEWFINDER_FAIL_MODE` is set too.

use std::cell::{Cell, RefCell};
use std::path::PathBuf;
use std::sync::LazyLock;
use std::{env, fs, thread};

use ash::vk;

use super::{Backend, Builder, Message};

static FOLDER: LazyLock<Option<PathBuf>> = LazyLock::new(|| env::var_os("VIEWFINDER_FORWARDING_DIR").map(Into::into));
static IS_ON: LazyLock<bool> = LazyLock::new(|| env::var_os("VIEWFINDER_FAIL_MODE").is_some());

thread_local! {
    static RIGS: Cell<usize> = const { Cell::new(0) };
    /// The command of the latest error that was to be kept from the driver, until the test has its messages.
    static KEPT: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// What a rig does in this run.
#[derive(Default)]
pub struct Part {
    /// The file that exists if the rig lets an invalid call through.
    mark: Option<PathBuf>,
    uses_action: bool,
}

impl Part {
    /// Sets the fail action in `options`, if this rig is to use it.
    pub fn take(options: &mut Builder) -> Self {
        let (Some(folder), Backend::Fake) = (&*FOLDER, options.backend) else { return Self::default() };
        let Some(test) = thread::current().name().map(str::to_owned) else { return Self::default() };
        let mark = folder.join(format!("{test}-{}", RIGS.replace(RIGS.get() + 1)));
        let uses_action = *IS_ON && !mark.exists();
        if uses_action {
            let values = Box::leak(Box::new([c"fail".as_ptr()])).as_ptr().cast();
            let setting = vk::LayerSettingEXT::default().layer_name(c"VK_LAYER_IMAGE_viewfinder");
            let setting = setting.setting_name(c"debug_action").ty(vk::LayerSettingTypeEXT::STRING);
            let settings = vec![vk::LayerSettingEXT { value_count: 1, p_values: values, ..setting }].leak();
            options.instance_chain.push(vk::LayerSettingsCreateInfoEXT::default().settings(settings));
        }
        Self { mark: Some(mark), uses_action }
    }

    /// The messenger's answer to an error, given whether the test wants its call to be kept from the driver.
    pub fn answer(&self, error: &Message, keeps: bool) -> bool {
        if !["vkDestroyDevice", "vkDestroyInstance"].contains(&error.command()) {
            match &self.mark {
                Some(_) if keeps && *IS_ON => KEPT.set(Some(error.command().into())),
                Some(mark) if !keeps => fs::write(mark, "").expect("the folder is writable"),
                _ => {}
            }
        }
        keeps && !self.uses_action
    }
}

/// Whether a call that has reached the driver is the one that was to be kept from it.
pub fn was_kept(command: &str) -> bool {
    let without_vendor = |name: &str| name.trim_end_matches(char::is_uppercase).to_owned();
    *IS_ON && KEPT.with_borrow(|kept| kept.as_deref().map(without_vendor) == Some(without_vendor(command)))
}

pub fn forget_kept() {
    KEPT.set(None);
}
