//! Chooses each setting's value: the environment beats the file, which beats the application's struct.

use std::ffi::OsString;
use std::path::Path;

use super::file::{self, Line, PREFIX};
use super::table::{Kind, SETTINGS, Setting, VARIABLE_PREFIXES};
use super::text_file;
use super::value::{self, Mistake, Value, nearest};

/// Keeps a file of nonsense from flooding the log.
const MOST_PROBLEMS: usize = 20;

#[derive(Clone, Debug)]
pub struct Problem {
    pub cause: String,
    pub help: String,
}

/// A value that somebody gave.
#[derive(Clone, Debug)]
pub struct Given {
    pub key: &'static str,
    pub text: String,
    /// A variable, a file and line, or the application.
    pub origin: String,
}

#[derive(Default)]
pub struct Sources {
    /// The strongest last.
    offers: Vec<(Given, Value)>,
    pub problems: Vec<Problem>,
}

/// Text from outside, on one line and of a readable length.
pub fn quoted(text: &str) -> String {
    let start: String = text.chars().take(200).collect();
    format!("{start:?}{}", if start.len() < text.len() { "..." } else { "" })
}

pub fn shown(path: &Path) -> String {
    path.to_string_lossy().escape_debug().to_string()
}

pub fn add_problem(problems: &mut Vec<Problem>, problem: impl FnOnce() -> Problem) {
    match problems.len() {
        ..MOST_PROBLEMS => problems.push(problem()),
        MOST_PROBLEMS => problems.push(Problem {
            cause: "there are more problems with the settings".into(),
            help: "mend these first".into(),
        }),
        _ => {}
    }
}

impl Sources {
    pub fn complain(&mut self, cause: impl FnOnce() -> String, help: impl FnOnce() -> String) {
        add_problem(&mut self.problems, || Problem { cause: cause(), help: help() });
    }

    /// An empty or unusable value leaves the setting to a weaker source.
    fn offer(&mut self, setting: &Setting, text: &str, origin: String) {
        let key = setting.key;
        if value::bare(text).is_empty() {
            return;
        }
        let (value, mistakes) = value::parse(setting.kind, text);
        for Mistake { text, advice } in mistakes {
            self.complain(
                || format!("{origin}: {} is not a value for {key}, and is ignored", quoted(&text)),
                || advice,
            );
        }
        self.offers.extend(value.map(|value| (Given { key, text: text.to_owned(), origin }, value)));
    }

    /// `prefix` is what the source writes before a key.
    fn setting_named(&mut self, name: &str, prefix: &str, origin: &str) -> Option<&'static Setting> {
        let is_named = |setting: &&Setting| {
            name.split_at_checked(prefix.len())
                .is_some_and(|(start, key)| start.eq_ignore_ascii_case(prefix) && key.eq_ignore_ascii_case(setting.key))
        };
        let found = SETTINGS.iter().find(is_named);
        if found.is_none() {
            let key = name.split_once('.').map_or(name, |parts| parts.1);
            self.complain(
                || format!("{origin}: {} is not a setting, and is ignored", quoted(name)),
                || format!("did you mean {prefix}{}?", nearest(key, SETTINGS.iter().map(|setting| setting.key))),
            );
        }
        found
    }

    /// The first of several values for one setting wins.
    pub fn add_application(&mut self, given: &[(String, String)]) {
        const ORIGIN: &str = "VkLayerSettingsCreateInfoEXT";
        let weaker = self.offers.len();
        for (name, text) in given {
            if let Some(setting) = self.setting_named(name, "", ORIGIN) {
                self.offer(setting, text, ORIGIN.into());
            }
        }
        self.offers[weaker..].reverse();
    }

    /// The last usable line for a setting wins, and an empty one takes back those before it.
    pub fn add_file(&mut self, path: &Path, bytes: &[u8]) {
        let (weaker, text) = (std::mem::take(&mut self.offers), file::visible_text(bytes));
        let place = |line| format!("{}, line {line}", shown(path));
        if let Some(line) = text_file::conflict_line(&text) {
            self.complain(
                || format!("{}: the file has a merge conflict, and both of its sides are read", place(line)),
                || file::RESOLVE_CONFLICT.into(),
            );
        }
        file::lines(&text).iter().for_each(|line| self.add_line(line, place(line.number)));
        // The settings file and what it names are kept together, wherever a program runs.
        for (given, value) in &mut self.offers {
            if let ("suppressions", Value::File(named)) = (given.key, value) {
                *named = path.with_file_name("").join(&*named);
            }
        }
        self.offers.splice(..0, weaker);
    }

    fn add_line(&mut self, line: &Line, origin: String) {
        let Some(text) = line.value else {
            let help =
                if line.continues { "keep a list on one line".into() } else { format!("write {PREFIX}.key = value") };
            return self.complain(|| format!("{origin}: {} has no \"=\", and is ignored", quoted(line.key)), || help);
        };
        let Some(setting) = self.setting_named(line.key, &format!("{PREFIX}."), &origin) else { return };
        let key = setting.key;
        if let Some(uncut) = line.uncut.filter(|_| setting.kind.is_free_text()) {
            self.complain(
                || format!("{origin}: # starts a comment, so {} is read as {}", quoted(uncut), quoted(text)),
                || "put a name with a # in quotes, or a space on both sides of a comment's #".into(),
            );
        }
        let earlier = self.offers.extract_if(.., |offer| offer.0.key == key).last();
        self.offer(setting, text, origin);
        let Some((given, value)) = earlier else { return };
        match self.winner(key) {
            None if !value::bare(text).is_empty() => self.offers.push((given, value)),
            later if setting.kind.is_list() && later.is_none_or(|later| !later.1.includes(&value)) => self.complain(
                || format!("{}: this {key} is ignored, as line {} sets it again", given.origin, line.number),
                || "put all the items on one line, with commas between them".into(),
            ),
            _ => {}
        }
    }

    pub fn add_environment(&mut self, variables: &[(String, OsString)]) {
        for setting in &SETTINGS {
            let after = |prefix| variables.iter().find(|(name, _)| setting.is_variable(name, prefix));
            let Some((name, text)) = VARIABLE_PREFIXES.into_iter().find_map(after).cloned() else { continue };
            match (setting.kind, text.to_str()) {
                // A path need not be text.
                (Kind::File | Kind::InputFile, None) => {
                    let given = Given { key: setting.key, text: text.to_string_lossy().into_owned(), origin: name };
                    self.offers.push((given, Value::File(text.into())));
                }
                _ => self.offer(setting, &text.to_string_lossy(), name),
            }
        }
        variables.iter().for_each(|(name, _)| self.check_variable(name));
    }

    /// Complains of a variable that is meant for us alone, but names no setting.
    fn check_variable(&mut self, name: &str) {
        let [own @ .., _shared] = VARIABLE_PREFIXES;
        if let Some((prefix, key)) = own.into_iter().find_map(|prefix| Some((prefix, name.strip_prefix(prefix)?)))
            && !SETTINGS.iter().any(|setting| setting.is_variable(name, prefix))
        {
            let meant = nearest(&key.to_lowercase(), SETTINGS.iter().map(|setting| setting.key)).to_uppercase();
            self.complain(
                || format!("the variable {} is not a setting, and is ignored", quoted(name)),
                || format!("did you mean {prefix}{meant}?"),
            );
        }
    }

    fn winner(&self, key: &str) -> Option<&(Given, Value)> {
        self.offers.iter().rfind(|offer| offer.0.key == key)
    }

    pub fn value(&self, key: &str) -> Option<Value> {
        let default = || {
            SETTINGS
                .iter()
                .find(|setting| setting.key == key)
                .and_then(|setting| value::parse(setting.kind, setting.default).0)
        };
        self.winner(key).map(|offer| offer.1.clone()).or_else(default)
    }

    /// The values in force that are not there by default.
    pub fn given(&self) -> Vec<Given> {
        SETTINGS.iter().filter_map(|setting| self.winner(setting.key)).map(|offer| offer.0.clone()).collect()
    }
}
