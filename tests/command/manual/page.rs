//! A Markdown page, as far as the checks need to read one.

use std::fs;
use std::ops::Range;
use std::path::{Path, PathBuf};

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub struct Page {
    pub path: PathBuf,
    pub lines: Vec<String>,
}

/// A fenced block.
pub struct Block<'a> {
    pub language: &'a str,
    /// The name after `file=`, if the block is a file for later commands.
    pub file: Option<&'a str>,
    /// The lines between the fences.
    pub body: Range<usize>,
}

impl Page {
    pub fn read(path: impl AsRef<Path>) -> Self {
        let path = Path::new(ROOT).join(path);
        Self::new(&path, &fs::read_to_string(&path).unwrap())
    }

    pub fn new(path: impl Into<PathBuf>, text: &str) -> Self {
        Self { path: path.into(), lines: text.lines().map(String::from).collect() }
    }

    pub fn all() -> Vec<Self> {
        let (mut pages, mut folders) = (vec![Self::read("README.md")], vec![Path::new(ROOT).join("docs")]);
        while let Some(folder) = folders.pop() {
            for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
                if path.is_dir() {
                    folders.push(path);
                } else if path.extension().is_some_and(|extension| extension == "md") {
                    pages.push(Self::read(path));
                }
            }
        }
        pages
    }

    pub fn place(&self, line: usize) -> String {
        format!("{}:{}", self.path.strip_prefix(ROOT).unwrap_or(&self.path).display(), line + 1)
    }

    pub fn blocks(&self) -> Vec<Block<'_>> {
        let lines = self.lines.iter().enumerate();
        let fences: Vec<_> = lines.filter_map(|(at, line)| Some((at, line.trim().strip_prefix("```")?))).collect();
        let blocks = fences.chunks(2).map(|pair| {
            let &[(start, info), (end, "")] = pair else {
                panic!("{}: the block is not closed", self.place(pair[0].0))
            };
            let (language, rest) = info.split_once(' ').unwrap_or((info, ""));
            Block { language, file: rest.strip_prefix("file="), body: start + 1..end }
        });
        blocks.collect()
    }

    /// The lines outside blocks, with their indices.
    pub fn prose(&self) -> impl Iterator<Item = (usize, &str)> {
        let blocks = self.blocks();
        let lines = self.lines.iter().map(String::as_str).enumerate();
        lines.filter(move |(at, _)| !blocks.iter().any(|block| (block.body.start - 1..=block.body.end).contains(at)))
    }
}
