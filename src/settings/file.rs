//! Finding and reading `vk_layer_settings.txt`.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::table::SETTINGS;
use super::text_file;
use super::value::{bare, unquoted_hashes};
use crate::system;

const FILE_NAME: &str = "vk_layer_settings.txt";
const LARGEST: u64 = 1 << 20;
pub const PREFIX: &str = "image_viewfinder";
pub const RESOLVE_CONFLICT: &str = "keep the lines that you want, and remove those of <<<<<<<, ======= and >>>>>>>";

/// The one file that is read: vkconfig's, else the one that `VK_LAYER_SETTINGS_PATH` names, else the working folder's.
pub fn find() -> Option<PathBuf> {
    let existing = |path: PathBuf| path.exists().then_some(path);
    let named = system::variable("VK_LAYER_SETTINGS_PATH").map(PathBuf::from).and_then(existing);
    system::vulkan_data_folder().and_then(|folder| existing(folder.join("settings.d").join(FILE_NAME))).or_else(|| {
        match named {
            Some(folder) if folder.is_dir() => existing(folder.join(FILE_NAME)),
            Some(file) => Some(file),
            None => existing(std::env::current_dir().ok().filter(|_| !system::is_privileged())?.join(FILE_NAME)),
        }
    })
}

/// The file's bytes, or why it is not read.
pub fn read(path: &Path) -> Result<Vec<u8>, String> {
    // A FIFO would make us wait, and a device might never end.
    if !path.is_file() {
        return if path == Path::new(system::NULL_FILE) {
            Ok(Vec::new())
        } else {
            Err("it is not a regular file".into())
        };
    }
    let mut bytes = Vec::new();
    File::open(path)
        .and_then(|file| file.take(LARGEST + 1).read_to_end(&mut bytes))
        .map_err(|error| error.to_string())?;
    if bytes.len() as u64 > LARGEST { Err("it is larger than 1 MiB".into()) } else { Ok(bytes) }
}

/// Without the unseen characters that pasting and joining files leave.
pub fn visible_text(bytes: &[u8]) -> String {
    text_file::decode(bytes).replace(['\u{feff}', '\u{200b}', '\u{1a}', '\0'], "")
}

/// A line that is meant for this layer.
pub struct Line<'a> {
    pub number: usize,
    /// As written, with its prefix.
    pub key: &'a str,
    /// `None` without an `=`.
    pub value: Option<&'a str>,
    /// The value with its comment, if that looks like the rest of a name.
    pub uncut: Option<&'a str>,
    /// The line before it was ours, and ended as if its list went on.
    pub continues: bool,
}

/// A `#` starts a comment, except inside quotes. Returns the value, and whether the `#` looks like part of it, as in
/// `take#2.log` and `cascade #2`.
fn without_comment(text: &str) -> (&str, bool) {
    let Some(at) = unquoted_hashes(text).next() else { return (text.trim(), false) };
    let (value, comment) = (&text[..at], &text[at + 1..]);
    let is_joined = value.ends_with(|last: char| !last.is_whitespace());
    let is_name = comment.starts_with(|next: char| next.is_ascii_digit() || (is_joined && !next.is_whitespace()));
    (value.trim(), is_name && bare(value) == value.trim())
}

/// Whether a key's prefix is ours or a slip for ours, or one of our keys has none. Other layers' keys are not.
fn is_meant_for_us(key: &str) -> bool {
    let prefix: String =
        key.split('.').next().unwrap_or_default().chars().take(64).flat_map(char::to_lowercase).collect();
    prefix.contains("viewfinder")
        || SETTINGS.iter().any(|setting| setting.key.eq_ignore_ascii_case(key))
        || strsim::damerau_levenshtein(&prefix, PREFIX) <= 2
}

pub fn lines(text: &str) -> Vec<Line<'_>> {
    let (mut lines, mut is_open) = (Vec::new(), false);
    for (number, line) in (1..).zip(text.lines()) {
        let (key, rest) = line.split_at(line.find(['=', '#']).unwrap_or(line.len()));
        let (key, whole) = (bare(key), rest.strip_prefix('='));
        let (value, is_cut) = whole.map(without_comment).unzip();
        let continues = is_open && value.is_none() && !key.is_empty();
        is_open = false;
        if continues || is_meant_for_us(key) {
            is_open = value.is_some_and(|value| value.ends_with([',', ';', '\\']));
            let uncut = whole.filter(|_| is_cut == Some(true)).map(str::trim);
            lines.push(Line { number, key, value, uncut, continues });
        }
    }
    lines
}
