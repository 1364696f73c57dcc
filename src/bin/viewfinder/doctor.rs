//! `viewfinder doctor`.

use std::collections::HashSet;
use std::fmt::Display;
use std::path::Path;
use std::process::{Command, Stdio};

use VkLayer_viewfinder::model::inert;
use VkLayer_viewfinder::settings::{self, LAYER_NAME};
use VkLayer_viewfinder::system;
use serde_json::Value;

use crate::launch::Launch;
use crate::{Outcome, Status, locate, print, shown};

const LOADER_VARIABLES: [&str; 7] = [
    "VK_INSTANCE_LAYERS",
    "VK_LAYER_PATH",
    "VK_ADD_LAYER_PATH",
    "VK_LOADER_LAYERS_ENABLE",
    "VK_LOADER_LAYERS_DISABLE",
    "VK_DRIVER_FILES",
    "VK_ICD_FILENAMES",
];

#[derive(Default)]
struct Chart {
    text: String,
    problems: HashSet<String>,
}

impl Chart {
    fn line(&mut self, mark: &str, text: impl Display) {
        self.text += &format!("{mark:<8} {}\n", inert(&text.to_string()));
    }

    fn advise(&mut self, mark: &str, text: impl Display, help: impl Display) {
        self.line(mark, text);
        self.line("", format!("help: {help}"));
    }

    fn problem(&mut self, text: impl Display, help: impl Display) {
        if self.problems.insert(text.to_string()) {
            self.advise("problem", text, help);
        }
    }
}

/// What became of one run of the probe.
struct Trial {
    /// Null if it crashed.
    report: Value,
    loaded_layer: bool,
    loader_errors: Vec<String>,
}

/// Without `library`, the loader has to find the layer by itself.
fn try_layer(library: Option<&Path>) -> Outcome<Trial> {
    let failed = |error| format!("cannot start a test program: {error}");
    let (launch, mut command) = (Launch::new()?, Command::new(std::env::current_exe().map_err(failed)?));
    library.map(|library| launch.offer(&mut command, library)).transpose()?;
    launch.enable(&mut command);
    // The test must not write in the user's log, nor stop for a debugger.
    command.env("VK_IMAGE_VIEWFINDER_DEBUG_ACTION", "ignore").env("VK_LOADER_DEBUG", "error");
    let output = command.arg("probe").stdin(Stdio::null()).output().map_err(failed)?;
    let stderr = String::from_utf8_lossy(&output.stderr);
    let mut loader_errors: Vec<_> = stderr
        .lines()
        .filter(|line| line.contains("ERROR"))
        .map(|line| line.split_whitespace().collect::<Vec<_>>().join(" "))
        .collect();
    loader_errors.dedup();
    // Other layers may print before the report.
    let report = output
        .stdout
        .rsplit(|&byte| byte == b'\n')
        .find_map(|line| serde_json::from_slice(line).ok().filter(Value::is_object));
    Ok(Trial { report: report.unwrap_or_default(), loaded_layer: launch.journal()?.instances > 0, loader_errors })
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// `how` says by which way the layer was offered.
fn judge(chart: &mut Chart, trial: &Trial, how: &str) {
    let (error, devices) =
        (text(&trial.report["error"]), trial.report["devices"].as_array().map_or(&[][..], Vec::as_slice));
    if trial.report.is_null() {
        chart.problem(
            format!("a test program crashed {how}"),
            "if `vulkaninfo` crashes too, mend the driver; if not, please report it",
        );
    } else if error == "ERROR_INCOMPATIBLE_DRIVER" || (trial.loaded_layer && devices.is_empty()) {
        chart.problem("the loader finds no working driver", "install your GPU's Vulkan driver, or mesa-vulkan-drivers for lavapipe, and check VK_DRIVER_FILES and VK_ICD_FILENAMES");
    } else if !trial.loaded_layer
        && system::variable("VK_LOADER_LAYERS_DISABLE").is_some_and(|list| list != "~implicit~")
    {
        chart.problem(
            format!("the layer does not load {how}, and VK_LOADER_LAYERS_DISABLE is set"),
            "unset it, or set VK_LOADER_LAYERS_ENABLE to *viewfinder; if neither helps, see `VK_LOADER_DEBUG=layer`",
        );
    } else if !trial.loaded_layer {
        chart.problem(
            format!("the layer does not load {how}"),
            "look at the loader's errors, variables and files listed here; `VK_LOADER_DEBUG=layer` shows its search",
        );
    }
    if !trial.loaded_layer || devices.is_empty() {
        return trial.loader_errors.iter().take(5).for_each(|line| chart.line("", format!("loader: {line}")));
    }
    for device in devices {
        let name = format!("{} (Vulkan {})", text(&device["name"]), text(&device["version"]));
        match device["error"].as_str() {
            None => chart.line("ok", format!("the layer loads {how} and works on {name}")),
            Some(error) => chart.problem(
                format!("{name} cannot make a device and an image: {error}"),
                "if `vulkaninfo` fails on it too, mend the driver; if not, please report it",
            ),
        }
    }
}

fn examine_layer(chart: &mut Chart) -> Outcome<()> {
    let (unaided, name) = (try_layer(None)?, LAYER_NAME.to_string_lossy());
    if let Some(why) = unaided.report["no_loader"].as_str() {
        chart.problem(format!("there is no Vulkan loader: {why}"), "install it (libvulkan1 on Debian and Ubuntu)");
        return Ok(());
    }
    unaided.report["loader"]
        .as_str()
        .inspect(|version| chart.line("ok", format!("the Vulkan loader has version {version}")));
    for file in locate::broken_manifests() {
        chart.problem(
            format!("{} is not a valid manifest of the layer", shown(&file)),
            "install the layer again, or write the file anew with `viewfinder manifest LIBRARY`",
        );
    }
    let (library, installed) = (locate::library(), locate::seen_by_loader().next());
    let is_listed = unaided.report["lists_layer"] == true || unaided.loaded_layer;
    match &installed {
        Some(installed) if !installed.library.exists() && !unaided.loaded_layer => chart.problem(
            format!("{} names {}, which does not exist", shown(&installed.manifest), shown(&installed.library)),
            "build or install the layer again, or remove that manifest",
        ),
        _ if is_listed || installed.is_some() => {
            let place = installed.as_ref().map(|installed| format!(" in {}", shown(&installed.manifest)));
            is_listed.then(|| chart.line("ok", format!("the loader finds {name}{}", place.unwrap_or_default())));
            judge(chart, &unaided, "through VK_INSTANCE_LAYERS");
        }
        _ => chart.advise(
            "note",
            format!("the loader does not find {name} by itself, as VK_INSTANCE_LAYERS and vkconfig need it to"),
            "run scripts/install in a clone, or add the folder of VkLayer_viewfinder.json to VK_ADD_LAYER_PATH (to VK_LAYER_PATH if that is set)",
        ),
    }
    let Ok(library) = library else {
        chart.problem("the layer's library is neither beside this command nor installed", locate::HOW_TO_GET_IT);
        return Ok(());
    };
    chart.line("ok", format!("`viewfinder run` uses {}", shown(&library)));
    let is_tried = unaided.loaded_layer
        && installed.is_some_and(|installed| installed.library.canonicalize().is_ok_and(|same| same == library));
    if !is_tried {
        judge(chart, &try_layer(Some(&library))?, "under `viewfinder run`");
    }
    Ok(())
}

fn examine_loader_settings(chart: &mut Chart) {
    for (name, value) in LOADER_VARIABLES.into_iter().filter_map(|name| Some((name, system::variable(name)?))) {
        chart.line("note", format!("{name} is {}", value.display()));
    }
    let mut files =
        system::vulkan_folders().into_iter().map(|folder| folder.join("loader_settings.d/vk_loader_settings.json"));
    if let Some(file) = files.find(|file| file.exists()) {
        chart.advise(
            "note",
            format!("{} decides which layers load", shown(&file)),
            "vkconfig writes it; switch Viewfinder on there, or close vkconfig",
        );
    }
}

fn examine_settings(chart: &mut Chart) {
    let loaded = settings::load(&[]);
    match &loaded.file {
        Some(file) => chart.line("ok", format!("the settings file in force is {}", shown(file))),
        None => chart.line("ok", "no settings file is in force"),
    }
    if let Some(named) = system::variable("VK_LAYER_SETTINGS_PATH").map(std::path::PathBuf::from)
        && !loaded.file.as_ref().is_some_and(|file| file.starts_with(&named))
    {
        chart.advise(
            "note",
            format!("VK_LAYER_SETTINGS_PATH names {}, which is not used", shown(&named)),
            "name a vk_layer_settings.txt or its folder; vkconfig's file comes before it",
        );
    }
    loaded
        .given
        .iter()
        .for_each(|given| chart.line("", format!("{} = {} (from {})", given.key, given.text, given.origin)));
    loaded.problems.iter().for_each(|problem| chart.advise("warning", &problem.cause, &problem.help));
}

pub fn examine() -> Outcome<Status> {
    let mut chart = Chart::default();
    examine_layer(&mut chart)?;
    examine_loader_settings(&mut chart);
    examine_settings(&mut chart);
    print(&chart.text)?;
    Ok(if chart.problems.is_empty() { Status::Passed } else { Status::Found })
}
