//! The part of the summary that says what was checked, and what was not.

use std::collections::{BTreeMap, BTreeSet};

use VkLayer_viewfinder::model::{Checked, count, inert};

use crate::findings::Journal;
use crate::processes::{Omission, Process};
use crate::words::{counted, first_few, shortened};

const PROCESSES: (&str, &str) = ("process", "processes");
/// Each test may have a settings file of its own.
const MOST_PLACES: usize = 6;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Extent {
    NeverLoaded,
    NoDevice,
    NoImageWork,
    /// An older layer does not say.
    Unknown,
    ImageWork,
}

impl Extent {
    pub fn of(journal: &Journal) -> Self {
        match () {
            () if journal.instances == 0 => Self::NeverLoaded,
            () if journal.processes.all().any(Process::did_image_work) => Self::ImageWork,
            () if silent_instances(journal) > 0 => Self::Unknown,
            () if journal.processes.all().any(|process| !process.devices.is_empty()) => Self::NoImageWork,
            () => Self::NoDevice,
        }
    }

    pub fn is_nothing(self) -> bool {
        matches!(self, Self::NeverLoaded | Self::NoDevice | Self::NoImageWork)
    }

    pub fn fails(self, is_strict: bool) -> bool {
        self == Self::NeverLoaded || (is_strict && self != Self::ImageWork)
    }

    pub fn advice(self, is_strict: bool) -> Option<String> {
        let advice = match self {
            Self::NeverLoaded => {
                "the program made no Vulkan instance, or the loader left the layer out: `viewfinder doctor` tells which"
            }
            Self::NoDevice => "were the tests skipped for want of a device? `viewfinder doctor` lists the devices",
            Self::NoImageWork => "were the tests skipped for want of a feature of the device?",
            Self::Unknown if is_strict => {
                "--strict needs a layer as new as this command; `viewfinder doctor` names the library"
            }
            Self::Unknown | Self::ImageWork => return None,
        };
        Some(if self.fails(is_strict) { advice.into() } else { format!("{advice} (--strict fails such a run)") })
    }
}

fn silent_instances(journal: &Journal) -> u64 {
    journal.instances.saturating_sub(journal.processes.all().map(|process| process.instances).sum())
}

fn processes_that(journal: &Journal, holds: impl Fn(&Process) -> bool) -> u64 {
    journal.processes.all().filter(|process| holds(process)).count() as u64
}

/// Empty where it is all of them.
fn in_some(journal: &Journal, some: u64) -> String {
    let all = processes_that(journal, |_| true);
    if some == all { String::new() } else { format!(" in {some} of {}", counted(all, PROCESSES)) }
}

fn devices(journal: &Journal) -> String {
    let names: BTreeSet<_> = journal.processes.all().flat_map(|process| &process.devices).collect();
    first_few(names.into_iter().map(|name| shortened(name)), 4)
}

fn amounts(journal: &Journal) -> String {
    let total = |kind| journal.processes.all().map(|process| process.count(kind)).fold(0, u64::saturating_add);
    let is_shown = |kind: &Checked| total(*kind) > 0 || !matches!(kind, Checked::Clear | Checked::Dispatch);
    let shown = Checked::ALL.into_iter().filter(is_shown);
    Vec::from_iter(shown.map(|kind| counted(total(kind), kind.nouns()))).join(", ")
}

/// Why the run checked nothing, if it did not.
pub fn why_nothing(journal: &Journal) -> Option<String> {
    let processes = counted(processes_that(journal, |_| true), PROCESSES);
    match Extent::of(journal) {
        Extent::NeverLoaded => Some("the layer never loaded, so nothing was checked".into()),
        Extent::NoDevice => Some(format!("nothing was checked: {processes} made a Vulkan instance, but no device")),
        Extent::NoImageWork => {
            Some(format!("nothing was checked: {processes} did no work with images on {}", devices(journal)))
        }
        Extent::Unknown | Extent::ImageWork => None,
    }
}

fn work_lines(journal: &Journal) -> Vec<String> {
    let (working, cut_short) =
        (processes_that(journal, Process::did_image_work), processes_that(journal, Process::was_cut_short));
    let at_least = if cut_short > 0 || silent_instances(journal) > 0 { "at least " } else { "" };
    let mut lines = vec![
        format!("checked {} on {}", counted(working, PROCESSES), devices(journal)),
        format!("checked {at_least}{}", amounts(journal)),
    ];
    if cut_short > 0 {
        lines.push(format!(
            "{} ended abruptly or outlived the run, and may have done more",
            counted(cut_short, PROCESSES)
        ));
    }
    let without_device = processes_that(journal, |process| process.devices.is_empty());
    let idle = processes_that(journal, |process| !process.devices.is_empty() && !process.did_image_work());
    for (number, why) in [(without_device, "made no device"), (idle, "did no work with images")] {
        if number > 0 {
            lines.push(format!(
                "nothing was checked in {} that {why}",
                counted(number, ("other process", "other processes"))
            ));
        }
    }
    lines
}

fn place(origin: &str) -> String {
    let here = std::env::current_dir().ok().filter(|here| here.parent().is_some()).map(|here| here.join(""));
    match here.and_then(|here| origin.strip_prefix(here.to_str()?)).unwrap_or(origin) {
        "VkLayerSettingsCreateInfoEXT" => "the application's VkLayerSettingsCreateInfoEXT".into(),
        origin => inert(origin),
    }
}

/// A line for each list of things that one place has set, those of the most processes first.
fn omission_lines(journal: &Journal, verb: &str, of: fn(&Process) -> &BTreeSet<Omission>) -> Vec<String> {
    let mut seen_by = BTreeMap::<Vec<&Omission>, u64>::new();
    for process in journal.processes.all() {
        for of_one_place in Vec::from_iter(of(process)).chunk_by(|a, b| a.0 == b.0) {
            *seen_by.entry(of_one_place.to_vec()).or_default() += 1;
        }
    }
    let mut sorted = Vec::from_iter(seen_by);
    sorted.sort_by_key(|(_, processes)| std::cmp::Reverse(*processes));
    let rest = sorted.split_off(sorted.len().min(MOST_PLACES));
    let things = |omissions: Vec<&Omission>| {
        first_few(BTreeSet::from_iter(omissions.iter().map(|omission| shortened(&omission.1))), 8)
    };
    let line = |(omissions, processes): (Vec<&Omission>, u64)| {
        format!("{verb}{} by {}: {}", in_some(journal, processes), place(&omissions[0].0), things(omissions))
    };
    let mut lines = Vec::from_iter(sorted.into_iter().map(line));
    if !rest.is_empty() {
        let places = count(rest.len() as u64, "more setting");
        lines.push(format!("{verb} by {places}: {}", things(rest.into_iter().flat_map(|one| one.0).collect())));
    }
    lines
}

pub fn lines(journal: &Journal) -> Vec<String> {
    let mut lines = if Extent::of(journal) == Extent::ImageWork { work_lines(journal) } else { Vec::new() };
    if let silent @ 1.. = silent_instances(journal) {
        lines.push(format!(
            "{} had an older layer, which does not say what it checked",
            count(silent, "Vulkan instance")
        ));
    }
    lines.extend(omission_lines(journal, "turned off", |process| &process.families_off));
    lines.extend(omission_lines(journal, "muted", |process| &process.muted));
    if let with_khronos @ 1.. = processes_that(journal, |process| process.has_khronos_layer) {
        let among = in_some(journal, with_khronos);
        lines.push(format!("the Khronos validation layer was on too{among}; its findings are not counted here"));
    }
    lines
}
