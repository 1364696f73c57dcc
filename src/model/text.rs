//! Text from the application, and small pieces of wording.

use std::ffi::{CStr, CString};
use std::fmt::{self, Display};

/// Bytes that the application chose. It reads as one line with nothing that a terminal or a CI service would act on.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct AppText(CString);

impl AppText {
    pub fn new(text: &CStr) -> Self {
        Self(text.to_owned())
    }

    pub fn as_given(&self) -> &CStr {
        &self.0
    }
}

impl Display for AppText {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for chunk in self.0.to_bytes().utf8_chunks() {
            f.write_str(&inert(&chunk.valid().replace('\\', "\\\\").replace('"', "\\\"")))?;
            chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02x}"))?;
        }
        Ok(())
    }
}

/// Whether a character starts an escape code, breaks the line or reorders the text around it.
pub fn acts_on_terminal(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// The characters of a text, each with whether it must be escaped in a log. Besides those that act on a terminal, that is
/// the bracket that starts a command to GitHub Actions (`##[`) or Azure Pipelines (`##vso[`) anywhere in a line.
pub fn marked_for_escape(text: &str) -> impl Iterator<Item = (char, bool)> {
    text.char_indices().map(|(at, character)| {
        let starts_command = character == '[' && ["##", "##vso"].iter().any(|lead| text[..at].ends_with(lead));
        (character, starts_command || acts_on_terminal(character))
    })
}

/// A path, symbol or name with those characters escaped. It can start a line, where GitHub takes `::` for a command.
pub fn inert(text: &str) -> String {
    let mut shown = String::new();
    for (character, must_escape) in marked_for_escape(text) {
        match character {
            _ if !must_escape => shown.push(character),
            '[' => shown.extend(character.escape_unicode()),
            _ => shown.extend(character.escape_default()),
        }
    }
    if shown.trim_start().starts_with("::") { shown.replacen(':', r"\u{3a}", 1) } else { shown }
}

/// "1 mip", "3 mips".
pub fn count(number: impl Into<u64>, noun: &str) -> String {
    match number.into() {
        1 => format!("1 {noun}"),
        number => format!("{number} {noun}s"),
    }
}

/// "1,984"
pub fn grouped(number: u64) -> String {
    match number {
        ..1000 => number.to_string(),
        _ => format!("{},{:03}", grouped(number / 1000), number % 1000),
    }
}

/// Joins items with commas, and cuts a long list short.
pub fn list(items: impl IntoIterator<Item = impl Display>) -> String {
    const SHOWN: usize = 8;
    let mut items = items.into_iter();
    let shown: Vec<String> = items.by_ref().take(SHOWN).map(|item| item.to_string()).collect();
    match items.count() {
        0 => shown.join(", "),
        rest => format!("{} and {rest} more", shown.join(", ")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn application_text_stays_on_one_inert_line() {
        let text = AppText::new(c"a\"b\n\x1b[31m%s \xff é\u{202e}");
        assert_eq!(text.to_string(), r#"a\"b\n\u{1b}[31m%s \xff é\u{202e}"#);
    }
}
