//! The text of one value, read by its kind.

use std::path::PathBuf;

use super::table::{Flag, Kind};
use crate::registry::ids::IdPattern;
use crate::system::LIST_SEPARATOR;

#[derive(Clone, Debug, PartialEq)]
pub enum Value {
    Bool(bool),
    Count(u32),
    File(PathBuf),
    Flags(Vec<&'static str>),
    Frames(Vec<String>),
    Ids(Vec<IdPattern>),
    Names(Vec<String>),
}

impl Value {
    /// Whether this list has every item of another.
    pub fn includes(&self, other: &Self) -> bool {
        fn all_in<T: PartialEq>(own: &[T], others: &[T]) -> bool {
            others.iter().all(|item| own.contains(item))
        }
        match (self, other) {
            (Self::Flags(own), Self::Flags(others)) => all_in(own, others),
            (Self::Ids(own), Self::Ids(others)) => all_in(own, others),
            (Self::Frames(own), Self::Frames(others)) | (Self::Names(own), Self::Names(others)) => all_in(own, others),
            _ => false,
        }
    }
}

/// Something that was not understood, and what to write instead.
pub struct Mistake {
    pub text: String,
    pub advice: String,
}

const QUOTES: [(char, char); 4] = [('"', '"'), ('\'', '\''), ('\u{201c}', '\u{201d}'), ('\u{2018}', '\u{2019}')];

fn closing_quote(opening: char) -> Option<char> {
    QUOTES.iter().find(|pair| pair.0 == opening).map(|pair| pair.1)
}

/// Where each `#` is that stands outside quotes. A quote opens only at the start of a value or of an item.
pub fn unquoted_hashes(text: &str) -> impl Iterator<Item = usize> {
    let mut quoted_until = 0;
    text.char_indices().filter_map(move |(at, character)| {
        if at < quoted_until {
            return None;
        }
        let after = at + character.len_utf8();
        let starts_item = || text[..at].trim_end().chars().next_back().is_none_or(|last| ",;:".contains(last));
        if let Some(close) = closing_quote(character).filter(|_| starts_item()) {
            quoted_until = text[after..].find(close).map_or(0, |length| after + length + 1);
        }
        (character == '#').then_some(at)
    })
}

/// Without surrounding space and one pair of quotes.
pub fn bare(text: &str) -> &str {
    let text = text.trim();
    QUOTES.iter().find_map(|&(open, close)| text.strip_prefix(open)?.strip_suffix(close)).map_or(text, str::trim)
}

/// The candidate that `text` is most likely a misspelling of.
pub fn nearest<'a>(text: &str, candidates: impl IntoIterator<Item = &'a str>) -> &'a str {
    // Cut short, so that a long line costs no more than a short one.
    let text: String = text.chars().take(64).flat_map(char::to_lowercase).collect();
    let likeness = |candidate: &&str| strsim::normalized_damerau_levenshtein(&text, &candidate.to_lowercase());
    candidates.into_iter().max_by(|a, b| likeness(a).total_cmp(&likeness(b))).unwrap_or_default()
}

fn is_quote(c: char) -> bool {
    QUOTES.iter().any(|pair| c == pair.0 || c == pair.1)
}

pub fn items(text: &str) -> impl Iterator<Item = &str> {
    let separates = |c: char| matches!(c, ',' | ';' | '|' | LIST_SEPARATOR) || c.is_whitespace();
    text.split(separates).map(|item| item.trim_matches(is_quote)).filter(|item| !item.is_empty())
}

/// One colon separates them, as in other lists. Two are part of a name.
fn frames(text: &str) -> Vec<String> {
    let scoped = text.replace('\0', "").replace("::", "\0");
    items(&scoped).map(|item| item.replace('\0', "::")).collect()
}

/// A debug name may hold spaces and colons, so only commas and semicolons separate them.
fn names(text: &str) -> Vec<String> {
    let names = text.split([',', ';']).map(|name| name.trim_matches(|c: char| is_quote(c) || c.is_whitespace()));
    names.filter(|name| !name.is_empty()).map(String::from).collect()
}

fn boolean(text: &str) -> Result<Value, String> {
    match (text.to_ascii_lowercase().as_str(), text.parse::<i64>()) {
        (_, Ok(number)) => Ok(Value::Bool(number != 0)),
        ("true" | "on", _) => Ok(Value::Bool(true)),
        ("false" | "off", _) => Ok(Value::Bool(false)),
        _ => match nearest(text, ["true", "on", "yes", "enabled", "false", "off", "no", "disabled"]) {
            "true" | "on" | "yes" | "enabled" => Err("did you mean true? It takes true or false".into()),
            _ => Err("did you mean false? It takes true or false".into()),
        },
    }
}

fn flag(item: &str, flags: &'static [Flag]) -> Result<&'static str, String> {
    let known = flags.iter().find(|flag| flag.key.eq_ignore_ascii_case(item) || flag.short.eq_ignore_ascii_case(item));
    let offered = flags.iter().filter(|flag| flag.words.is_some());
    known
        .map(|flag| flag.key)
        .ok_or_else(|| format!("did you mean {}?", nearest(item, offered.flat_map(|flag| [flag.short, flag.key]))))
}

/// The items of a list that can be read; `None` if it has some and none can.
fn list<T>(text: &str, read: impl Fn(&str) -> Result<T, String>, mistakes: &mut Vec<Mistake>) -> Option<Vec<T>> {
    let keep = |item: &str| read(item).map_err(|advice| mistakes.push(Mistake { text: item.into(), advice })).ok();
    let read: Vec<T> = items(text).filter_map(keep).collect();
    (!read.is_empty() || mistakes.is_empty()).then_some(read)
}

/// The value, unless nothing of it is usable, and what was wrong with it.
pub fn parse(kind: Kind, text: &str) -> (Option<Value>, Vec<Mistake>) {
    let (whole, mut mistakes) = (bare(text), Vec::new());
    let scalar = match kind {
        Kind::Bool => boolean(whole),
        Kind::Count => whole.parse().map(Value::Count).map_err(|_| "write a whole number from 0 up, such as 10".into()),
        Kind::File | Kind::InputFile if whole.contains(['\0', char::REPLACEMENT_CHARACTER]) => {
            Err("write the path in UTF-8".into())
        }
        Kind::File | Kind::InputFile => Ok(Value::File(whole.into())),
        Kind::Flags(flags) => return (list(text, |item| flag(item, flags), &mut mistakes).map(Value::Flags), mistakes),
        Kind::Frames | Kind::Names if whole.contains(char::REPLACEMENT_CHARACTER) => {
            Err("write the names in UTF-8".into())
        }
        Kind::Frames => Ok(Value::Frames(frames(text))),
        Kind::Names => Ok(Value::Names(names(text))),
        Kind::Ids => {
            let read = |item: &str| IdPattern::parse(item).ok_or_else(|| IdPattern::ADVICE.into());
            return (list(text, read, &mut mistakes).map(Value::Ids), mistakes);
        }
    };
    (scalar.map_err(|advice| mistakes.push(Mistake { text: whole.into(), advice })).ok(), mistakes)
}
