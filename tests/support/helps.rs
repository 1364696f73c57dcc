//! The record of the helps that name a value, and of those that a test applied. `examples/coverage` compares the two.

use std::collections::BTreeSet;
use std::sync::LazyLock;

use VkLayer_viewfinder::registry::ids;
use VkLayer_viewfinder::rules::catalog;
use parking_lot::Mutex;

use super::Message;
use super::expect::append_to_record;

/// Phrases whose number or constant is not offered as a new value, each with what it is instead.
const NOT_NEW_VALUES: &[(&str, &str)] =
    &[("reset your handle to VK_NULL_HANDLE", "a habit for the application's own variable, which no call receives")];

impl Message {
    /// Empty unless the message is one of ours, in the text format.
    pub fn help(&self) -> &str {
        self.text.lines().find_map(|line| line.strip_prefix("   = help: ")).unwrap_or_default()
    }

    /// Notes that a test reported this message, whether or not it expected it.
    pub(super) fn record_reported(&self) {
        // Random calls report the same words many thousand times.
        static SEEN: Mutex<BTreeSet<(String, String)>> = Mutex::new(BTreeSet::new());
        if SEEN.lock().insert((self.vuid.clone(), advice(self.help()).into())) {
            self.record_help("reported");
        }
    }

    /// Notes that a test applied every value in this message's help, and saw the finding go.
    pub fn record_cured(&self) {
        self.record_help("applied");
    }

    fn record_help(&self, event: &str) {
        let advice = advice(self.help());
        let (rule, parts) = match self.is_of_wrong_layout() {
            true => ("a wrong layout", parts_for_layouts(advice)),
            false if self.text.contains("   |  in pRegions[") => (self.vuid.as_str(), parts_for_regions(advice)),
            false => (self.vuid.as_str(), parts(advice)),
        };
        for advice in parts.into_iter().filter(|part| !values_in(part).is_empty()) {
            append_to_record("help", &format!("{event}\t{rule}\t{}\t{advice}\n", form(advice)));
        }
    }

    /// Those rules share one message, and so count as one.
    fn is_of_wrong_layout(&self) -> bool {
        static RULES: LazyLock<Vec<catalog::Rule>> = LazyLock::new(catalog::of_current_layouts);
        RULES.iter().any(|rule| ids::digits(&rule.id) == ids::digits(&self.vuid))
    }
}

/// The help for a wrong layout combines repairs, barriers and the members of their ranges freely.
fn parts_for_layouts(advice: &str) -> Vec<&str> {
    let parts = advice.split(", ").flat_map(|part| part.split(" with "));
    parts
        .map(|part| ["or ", "and ", "add "].iter().find_map(|joint| part.strip_prefix(joint)).unwrap_or(part))
        .collect()
}

/// The help for a transfer's region sets whichever of its members have to change. Each counts as a wording.
fn parts_for_regions(advice: &str) -> Vec<&str> {
    advice.trim_start_matches("set ").split(", ").flat_map(|part| part.split(" and ")).collect()
}

/// Two helps list items that can come in any combination: the changes that a driver would accept, and the members that
/// differ from a swapchain's. Each item counts as a wording.
fn parts(advice: &str) -> Vec<&str> {
    match advice.strip_suffix(", as the swapchain's images have") {
        Some(list) => list.trim_start_matches("set ").split(", ").filter(|item| item.contains(" = ")).collect(),
        None => advice.split("; or ").collect(),
    }
}

/// What a help says to do. After a colon it only explains.
pub fn advice(help: &str) -> &str {
    help.split(": ").next().unwrap_or(help)
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split([' ', ',', ';', '(', ')', '{', '}']).filter(|word| !word.is_empty())
}

/// A number, an extent, a constant, an extension or a feature.
fn is_value(word: &str) -> bool {
    let is_number = |part: &str| part.starts_with(|c: char| c.is_ascii_digit()) && part.parse::<f64>().is_ok();
    let is_feature = word.starts_with("VkPhysicalDevice") && word.contains("Features") && word.contains("::");
    word.split('x').all(is_number) || word.starts_with("0x") || word.starts_with("VK_") || word == "NULL" || is_feature
}

/// The values that `text` offers.
pub fn values_in(text: &str) -> Vec<String> {
    let offered = NOT_NEW_VALUES.iter().fold(text.to_owned(), |text, (phrase, _)| text.replace(phrase, ""));
    words(&offered).filter(|word| is_value(word)).map(String::from).collect()
}

/// `advice` with `_` for each value, struct, callback, format class, GLSL type, index, set of bits and list of things to enable.
fn form(advice: &str) -> String {
    let advice = advice.split_inclusive(" of class ").next().unwrap_or(advice);
    let advice = advice.split_inclusive(" the variable as ").next().unwrap_or(advice);
    let is_name = |word: &str| word.starts_with("Vk") || word.starts_with("pfn");
    let is_blank = |word: &str| is_value(word) || is_name(word) || ["|", "from", "Vulkan"].contains(&word);
    let without_index = |word: &str| word.replace(|c: char| c.is_ascii_digit() && word.contains('['), "");
    let mut kept: Vec<_> =
        words(advice).map(|word| if is_blank(word) { "_".into() } else { without_index(word) }).collect();
    kept.dedup();
    let mut form = kept.join(" ");
    while form.contains("_ or _") {
        form = form.replace("_ or _", "_");
    }
    form
}
