//! `viewfinder doctor`.

mod settings;

use std::collections::HashSet;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use VkLayer_viewfinder::model::inert;
use VkLayer_viewfinder::settings::LAYER_NAME;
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

impl Trial {
    /// The copy of the layer that was in the probe's process. Loaders differ in which of several they take.
    fn library(&self) -> Option<PathBuf> {
        let loaded = self.report["libraries"].as_array()?.iter().map(|path| Path::new(text(path)));
        let is_layer = |path: &&Path| path.ends_with(system::LIBRARY_FILE) || seen_manifest_of(path).is_some();
        loaded.filter(is_layer).find_map(|path| path.canonicalize().ok())
    }
}

fn seen_manifest_of(library: &Path) -> Option<PathBuf> {
    let library = library.canonicalize().ok()?;
    let mut installed = locate::seen_by_loader();
    Some(installed.find(|one| one.library.canonicalize().is_ok_and(|same| same == library))?.manifest)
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
    let unaided = try_layer(None)?;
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
    examine_installation(chart, &unaided);
    let Ok(library) = locate::library() else {
        chart.problem("the layer's library is neither beside this command nor installed", locate::HOW_TO_GET_IT);
        return Ok(());
    };
    let offered = try_layer(Some(&library))?;
    match offered.library().filter(|loaded| *loaded != library) {
        None => chart.line("ok", format!("`viewfinder run` uses {}", shown(&library))),
        Some(loaded) => chart.advise(
            "warning",
            format!("`viewfinder run` uses {}, which the loader prefers to {}", shown(&loaded), shown(&library)),
            "unless both are the same version, install the layer again or remove the other copy's manifest",
        ),
    }
    if !(unaided.loaded_layer && offered.loaded_layer && unaided.library() == offered.library()) {
        judge(chart, &offered, "under `viewfinder run`");
    }
    Ok(())
}

fn examine_installation(chart: &mut Chart, unaided: &Trial) {
    let (name, loaded) = (LAYER_NAME.to_string_lossy(), unaided.library());
    let installed: Vec<_> = locate::seen_by_loader().collect();
    let missing: Vec<_> = installed.iter().filter(|one| !one.library.exists()).collect();
    let is_listed = unaided.report["lists_layer"] == true || unaided.loaded_layer;
    if !unaided.loaded_layer && !missing.is_empty() {
        return missing.iter().for_each(|one| {
            chart.problem(
                format!("{} names {}, which does not exist", shown(&one.manifest), shown(&one.library)),
                "build or install the layer again, or remove that manifest",
            )
        });
    }
    if !is_listed && installed.is_empty() {
        return chart.advise(
            "note",
            format!("the loader does not find {name} by itself, as VK_INSTANCE_LAYERS and vkconfig need it to"),
            "run scripts/install in a clone, or add the folder of VkLayer_viewfinder.json to VK_ADD_LAYER_PATH (to VK_LAYER_PATH if that is set)",
        );
    }
    if is_listed {
        let manifests = Vec::from_iter(installed.iter().map(|one| shown(&one.manifest))).join(" and ");
        let place = loaded.as_deref().map_or(Some(manifests), |library| Some(shown(&seen_manifest_of(library)?)));
        let place = place.filter(|place| !place.is_empty()).map(|place| format!(" in {place}"));
        chart.line("ok", format!("the loader finds {name}{}", place.unwrap_or_default()));
    }
    if let Some(loaded) = &loaded {
        chart.line("ok", format!("the loader loads {}", shown(loaded)));
        for other in installed.iter().filter(|one| one.library.canonicalize().ok().as_ref() != Some(loaded)) {
            chart.advise(
                "note",
                format!("{} names another copy, {}", shown(&other.manifest), shown(&other.library)),
                "remove one of the two, as a loader of another version may choose the other",
            );
        }
    }
    judge(chart, unaided, "through VK_INSTANCE_LAYERS");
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

pub fn examine() -> Outcome<Status> {
    let mut chart = Chart::default();
    examine_layer(&mut chart)?;
    examine_loader_settings(&mut chart);
    settings::examine(&mut chart);
    print(&chart.text)?;
    Ok(if chart.problems.is_empty() { Status::Passed } else { Status::Found })
}
