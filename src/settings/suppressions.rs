//! The suppressions file: one `RULE:NAME` or `RULE:KIND:NAME` a line.

use std::path::{Path, PathBuf};

use super::sources::{Problem, add_problem, quoted, shown};
use super::value::{bare, unquoted_hashes};
use super::{FramePattern, Pattern, file, text_file};
use crate::registry::ids::IdPattern;

const FORM: &str = "write RULE:NAME, such as 01003:load_sky or *:libengine.so*";

/// What an entry's name is held against.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NameKind {
    Function,
    File,
    Module,
    Object,
}

const KINDS: [(&str, NameKind); 4] = [
    ("function", NameKind::Function),
    ("file", NameKind::File),
    ("module", NameKind::Module),
    ("object", NameKind::Object),
];

#[derive(Clone, Debug, PartialEq)]
pub struct Suppression {
    pub line: usize,
    /// As written, without its comment.
    pub text: String,
    pub rule: IdPattern,
    /// `None` for any.
    kind: Option<NameKind>,
    pub name: Pattern,
    /// The name as `stack_filter` would read it.
    pub frames: Vec<FramePattern>,
}

impl Suppression {
    pub fn looks_at(&self, kind: NameKind) -> bool {
        self.kind.is_none_or(|own| own == kind)
    }

    /// Whether it takes every finding of its rule, even one without a stack.
    pub fn holds_everywhere(&self) -> bool {
        self.kind != Some(NameKind::Object) && self.name.0.bytes().all(|byte| byte == b'*')
    }

    pub fn needs_stack(&self) -> bool {
        self.kind != Some(NameKind::Object) && !self.holds_everywhere()
    }

    pub fn rule_as_written(&self) -> &str {
        bare(self.text.split(':').next().unwrap_or_default())
    }

    /// The error says what to write instead.
    fn parse(line: usize, text: &str) -> Result<Self, String> {
        let Some((rule, rest)) = split_at_colon(text) else {
            let is_rule = !text.contains(char::is_whitespace) && IdPattern::parse(text).is_some();
            return Err(if is_rule { "say where, as in RULE:NAME; RULE:* is everywhere" } else { FORM }.into());
        };
        let rule = Some(rule).filter(|rule| !rule.contains([' ', '\t', ',', ';'])).and_then(IdPattern::parse);
        let rule = rule.ok_or("start with one rule: a VUID, its five digits, an id number, or * for all")?;
        let named_kind = |word: &str| KINDS.iter().find(|kind| kind.0.eq_ignore_ascii_case(word)).map(|kind| kind.1);
        let (kind, name) = match split_at_colon(rest) {
            Some((word, name)) if named_kind(word).is_some() => (named_kind(word), name),
            _ => (None, rest),
        };
        if let Some(advice) = mistake_in_name(kind, name) {
            return Err(advice.into());
        }
        Ok(Self { line, text: text.into(), rule, kind, name: Pattern(name.into()), frames: FramePattern::parse(name) })
    }
}

/// Two colons are part of a name.
fn split_at_colon(text: &str) -> Option<(&str, &str)> {
    let (before, after) = text.split_once(':').filter(|(_, after)| !after.starts_with(':'))?;
    Some((bare(before), bare(after)))
}

/// Each of these would match nothing, and leave its author wondering.
fn mistake_in_name(kind: Option<NameKind>, name: &str) -> Option<&'static str> {
    // One letter is a drive.
    let is_word = |text: &str| text.len() > 1 && text.bytes().all(|byte| byte.is_ascii_alphabetic());
    let has_line = name.trim_end_matches(')').rsplit_once(':').is_some_and(|(_, end)| end.parse::<u32>().is_ok());
    match kind {
        _ if name.is_empty() => Some("name a function, file, module or object after the colon; * is everywhere"),
        _ if name.contains(char::REPLACEMENT_CHARACTER) => Some("save the file as UTF-8"),
        Some(NameKind::Object) => None,
        _ if name.starts_with('^') || name.ends_with('$') => {
            Some("leave out ^ and $: a name matches whole unless it has a *")
        }
        _ if has_line => {
            Some("name a function or a file, without a line number; for a debug name, write RULE:object:NAME")
        }
        None if split_at_colon(name).is_some_and(|(word, _)| is_word(word)) => {
            Some("the kinds of name are function, file, module and object, as in RULE:object:NAME")
        }
        _ => None,
    }
}

/// A `#` after a space starts a comment. `None` if it may as well number an object, as in `cascade #2`.
fn without_comment(line: &str) -> Option<&str> {
    let starts_word = |&at: &usize| at == 0 || line[..at].ends_with(char::is_whitespace);
    let Some(at) = unquoted_hashes(line).find(starts_word) else { return Some(line) };
    let comment = &line[at + 1..];
    let is_doubtful = at > 0 && comment.starts_with(|next: char| next.is_ascii_digit());
    (!is_doubtful).then(|| line[..at].trim_end())
}

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Suppressions {
    pub file: PathBuf,
    pub entries: Vec<Suppression>,
}

impl Suppressions {
    /// What cannot be used is added to `problems`, and suppresses nothing.
    pub fn read(path: &Path, problems: &mut Vec<Problem>) -> Self {
        let bytes = file::read(path).unwrap_or_else(|why| {
            add_problem(problems, || Problem {
                cause: format!("the suppressions file {} cannot be read: {why}", shown(path)),
                help: "name a text file of at most 1 MiB, with one RULE:NAME a line".into(),
            });
            Vec::new()
        });
        Self::parse(path, &bytes, problems)
    }

    pub fn parse(path: &Path, bytes: &[u8], problems: &mut Vec<Problem>) -> Self {
        let (text, mut parsed) = (file::visible_text(bytes), Self { file: path.into(), entries: Vec::new() });
        if let Some(line) = text_file::conflict_line(&text) {
            add_problem(problems, || Problem {
                cause: format!("{}: the file has a merge conflict, and suppresses nothing", parsed.place(line)),
                help: file::RESOLVE_CONFLICT.into(),
            });
            return parsed;
        }
        for (number, line) in (1..).zip(text.lines().map(str::trim)) {
            let entry = match without_comment(line) {
                Some("") => continue,
                Some(entry) => Suppression::parse(number, bare(entry)),
                None => Err("put a name with a # in quotes, or a space after the # of a comment".into()),
            };
            match entry {
                Ok(entry) => parsed.entries.push(entry),
                Err(help) => add_problem(problems, || Problem {
                    cause: format!("{}: {} is not a suppression", parsed.place(number), quoted(line)),
                    help,
                }),
            }
        }
        parsed
    }

    pub fn place(&self, line: usize) -> String {
        format!("{}, line {line}", shown(&self.file))
    }
}
