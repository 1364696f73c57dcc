//! Text from the application, and small pieces of wording.

use std::ffi::{CStr, CString};
use std::fmt::{self, Display, Write};

/// Bytes that the application chose. It reads as one line with nothing that a terminal would act on.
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
            for character in chunk.valid().chars() {
                if acts_on_terminal(character) || matches!(character, '"' | '\\') {
                    write!(f, "{}", character.escape_default())?;
                } else {
                    f.write_char(character)?;
                }
            }
            chunk.invalid().iter().try_for_each(|byte| write!(f, "\\x{byte:02x}"))?;
        }
        Ok(())
    }
}

/// Whether a character starts an escape code, breaks the line or reorders the text around it.
pub fn acts_on_terminal(character: char) -> bool {
    character.is_control() || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
}

/// A path or symbol with those characters escaped.
pub fn inert(text: &str) -> String {
    text.chars().map(|c| if acts_on_terminal(c) { c.escape_default().to_string() } else { c.into() }).collect()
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
