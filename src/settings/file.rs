//! Finding and reading `vk_layer_settings.txt`.

use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use super::table::SETTINGS;
use super::value::{bare, closing_quote};
use crate::system;

const FILE_NAME: &str = "vk_layer_settings.txt";
const LARGEST: u64 = 1 << 20;
pub const PREFIX: &str = "image_viewfinder";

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

/// A line that is meant for this layer.
pub struct Line {
    pub number: usize,
    /// As written, with its prefix.
    pub key: String,
    /// `None` without an `=`.
    pub value: Option<String>,
}

/// A `#` starts a comment, except inside a quoted value.
fn without_comment(value: &str) -> &str {
    let value = value.trim_start();
    let quoted = value.chars().next().and_then(|open| Some((open.len_utf8(), closing_quote(open)?)));
    let after_quotes = quoted.and_then(|(skip, close)| Some(skip + value[skip..].find(close)?)).unwrap_or(0);
    value[after_quotes..].find('#').map_or(value, |comment| &value[..after_quotes + comment])
}

/// Whether a key's prefix is ours or a slip for ours, or one of our keys has none. Other layers' keys are not.
fn is_meant_for_us(key: &str) -> bool {
    let prefix: String =
        key.split('.').next().unwrap_or_default().chars().take(64).flat_map(char::to_lowercase).collect();
    prefix.contains("viewfinder")
        || SETTINGS.iter().any(|setting| setting.key.eq_ignore_ascii_case(key))
        || strsim::damerau_levenshtein(&prefix, PREFIX) <= 2
}

/// `text` is decoded.
pub fn lines(text: &str) -> Vec<Line> {
    let text = text.replace(['\u{feff}', '\u{200b}', '\u{1a}', '\0'], "");
    let line = |(index, line): (usize, &str)| {
        let (key, value) = match line.find(['=', '#']).map(|at| line.split_at(at)) {
            Some((key, rest)) => (key, rest.strip_prefix('=').map(|value| without_comment(value).trim().to_owned())),
            None => (line, None),
        };
        is_meant_for_us(bare(key)).then(|| Line { number: index + 1, key: bare(key).to_owned(), value })
    };
    text.lines().enumerate().filter_map(line).collect()
}
