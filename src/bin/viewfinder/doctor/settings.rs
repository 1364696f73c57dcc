//! What `viewfinder doctor` says of the layer's settings.

use std::path::{Path, PathBuf};

use VkLayer_viewfinder::model::{count, list};
use VkLayer_viewfinder::settings::{Checks, Loaded, Settings};
use VkLayer_viewfinder::{IdMeaning, KnownIds, load_settings, system};

use super::Chart;
use crate::run::check_writable;
use crate::shown;

pub fn examine(chart: &mut Chart) {
    let (loaded, known) = (load_settings(&[]), KnownIds::default());
    list_sources(chart, &loaded);
    loaded.problems.iter().for_each(|problem| chart.advise("warning", &problem.cause, &problem.help));
    examine_hidden_rules(chart, &loaded, &known);
    examine_log(chart, &loaded.settings);
}

fn list_sources(chart: &mut Chart, loaded: &Loaded) {
    match &loaded.file {
        Some(file) => chart.line("ok", format!("the settings file in force is {}", shown(file))),
        None => chart.line("ok", "no settings file is in force"),
    }
    if let Some(named) = system::variable("VK_LAYER_SETTINGS_PATH").map(PathBuf::from)
        && !loaded.file.as_ref().is_some_and(|file| file.starts_with(&named))
    {
        chart.advise(
            "note",
            format!("VK_LAYER_SETTINGS_PATH names {}, which is not used", shown(&named)),
            "name a vk_layer_settings.txt or its folder; vkconfig's file comes before it",
        );
    }
    for given in &loaded.given {
        chart.line("", format!("{} = {} (from {})", given.key, given.text, given.origin));
    }
    let suppressions = &loaded.settings.suppressions;
    if !suppressions.entries.is_empty() {
        let entries = count(suppressions.entries.len() as u64, "suppression");
        chart.line("ok", format!("{} has {entries}", shown(&suppressions.file)));
    }
}

fn examine_hidden_rules(chart: &mut Chart, loaded: &Loaded, known: &KnownIds) {
    let muted = loaded.muted_as_written().into_iter().map(|(_, id)| id);
    let others: Vec<_> = muted.filter(|id| known.meaning(id) == IdMeaning::NotOurs).collect();
    if !others.is_empty() {
        chart.advise(
            "note",
            format!("message_id_filter has ids of no rule of Viewfinder's: {}", list(others)),
            "that does no harm if they are meant for the Khronos layer",
        );
    }
    let Settings { muted, suppressions, checks, .. } = &loaded.settings;
    let everywhere: Vec<_> = suppressions.entries.iter().filter(|entry| entry.holds_everywhere()).collect();
    if known.are_all_matched(muted) {
        chart.problem("message_id_filter mutes every rule, so no error can be found", "take its widest wildcard out");
    } else if let Some(entry) = everywhere.iter().find(|entry| known.are_all_matched([&entry.rule])) {
        chart.problem(
            format!("{}: {} suppresses every error", suppressions.place(entry.line), entry.text),
            "name a rule, or a function, file, module or object",
        );
    } else if known.are_all_matched(muted.iter().chain(everywhere.iter().map(|entry| &entry.rule))) {
        chart.problem(
            "every rule is either muted or suppressed everywhere, so no error can be found",
            format!("narrow the wildcards in {} or in message_id_filter", shown(&suppressions.file)),
        );
    }
    if !checks.any_of(Checks::ALL) {
        chart.line("note", "every check_ setting is off, so only creating, binding and destroying are checked");
    }
}

/// An application may take its findings through a callback alone, so a silent log is only a warning.
fn examine_log(chart: &mut Chart, settings: &Settings) {
    let mut silent = |cause: &str, help: &str| {
        chart.advise("warning", format!("{cause}, so errors reach only callbacks and `viewfinder run`"), help);
    };
    if !settings.reports_errors {
        silent("report_flags lacks error", "write error,warn");
    }
    if !settings.logs {
        silent("debug_action lacks log", "add it, as in log,fail");
    } else if settings.log_filename == Path::new(system::NULL_FILE) {
        silent(&format!("the log is {}", system::NULL_FILE), "set log_filename to stderr or a file");
    } else if !["stdout", "stderr"].iter().any(|stream| settings.log_filename.as_os_str().eq_ignore_ascii_case(stream))
        && let Err(why) = check_writable(&settings.log_filename)
    {
        chart.problem(
            format!("the layer {why}"),
            "set log_filename to a file in a folder that you can write in; findings go to stderr meanwhile",
        );
    }
}
