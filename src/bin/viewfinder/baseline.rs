//! The findings that a code base already knows of.

use std::collections::BTreeMap;

use VkLayer_viewfinder::report::json;
use serde_json::{Value, json};

const FORMAT_VERSION: u64 = 1;

/// What stays the same about a finding when handles change, lines shift or the checkout moves.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    pub id: String,
    pub command: String,
    pub function: String,
    /// Without its folder.
    pub file: String,
}

/// Each key has one line for each of its call sites, `None` without debug information. Their number is what is
/// accepted; their values only help to tell which site is the new one.
#[derive(Debug, Default, PartialEq, Eq)]
pub struct Baseline(BTreeMap<Key, Vec<Option<u32>>>);

fn read_entry(entry: &Value) -> Result<(Key, Vec<Option<u32>>), String> {
    let text = |field: &str| entry[field].as_str().map(String::from).ok_or_else(|| format!("needs a text {field:?}"));
    let key = Key { id: text("id")?, command: text("command")?, function: text("function")?, file: text("file")? };
    let lines =
        serde_json::from_value(entry["lines"].clone()).map_err(|_| "needs \"lines\", a list of numbers or nulls")?;
    Ok((key, lines))
}

impl Baseline {
    pub fn of(sites: impl IntoIterator<Item = (Key, Option<u32>)>) -> Self {
        let mut baseline = Self::default();
        sites.into_iter().for_each(|(key, line)| baseline.0.entry(key).or_default().push(line));
        baseline
    }

    pub fn parse(bytes: &[u8]) -> Result<Self, String> {
        let bytes = bytes.strip_prefix("\u{feff}".as_bytes()).unwrap_or(bytes);
        if bytes.trim_ascii().is_empty() {
            return Err("it is empty".into());
        }
        if bytes.starts_with(b"\xff\xfe") || bytes.starts_with(b"\xfe\xff") {
            return Err("it is UTF-16, and must be saved as UTF-8".into());
        }
        let file: Value = serde_json::from_slice(bytes).map_err(|error| format!("it is not JSON: {error}"))?;
        let entries = match (file["format_version"].as_u64(), file["findings"].as_array()) {
            (Some(FORMAT_VERSION), Some(entries)) => entries,
            (Some(version), _) if version > FORMAT_VERSION => {
                return Err(format!("it has format version {version}, which needs a newer viewfinder"));
            }
            _ => return Err("it is not a baseline, which has \"format_version\" and a list of \"findings\"".into()),
        };
        let mut baseline = Self::default();
        for (index, entry) in entries.iter().enumerate() {
            let (key, lines) = read_entry(entry).map_err(|why| format!("finding {} {why}", index + 1))?;
            baseline.0.entry(key).or_default().extend(lines);
        }
        Ok(baseline)
    }

    /// Sorted, with one entry a line, so that changes to it are easy to review.
    pub fn render(&self) -> String {
        let entries = self.0.iter().map(|(Key { id, command, function, file }, lines)| {
            let entry = json!({ "id": id, "command": command, "function": function, "file": file, "lines": lines });
            format!("\n    {}", json::line(&entry))
        });
        let entries = entries.collect::<Vec<_>>().join(",");
        format!("{{\n  \"format_version\": {FORMAT_VERSION},\n  \"findings\": [{entries}\n  ]\n}}\n")
    }

    pub fn site_count(&self) -> usize {
        self.0.values().map(Vec::len).sum()
    }

    /// Whether each site is known. Where a key has more sites than before, the nearest to the old lines are the known.
    pub fn knows(&self, sites: &[(Key, Option<u32>)]) -> Vec<bool> {
        let mut unclaimed = BTreeMap::<&Key, Vec<usize>>::new();
        sites.iter().enumerate().for_each(|(index, (key, _))| unclaimed.entry(key).or_default().push(index));
        let mut known = vec![false; sites.len()];
        for (key, candidates) in &mut unclaimed {
            for old in self.0.get(key).into_iter().flatten().take(candidates.len()) {
                let distance = |&at: &usize| sites[candidates[at]].1.unwrap_or(0).abs_diff(old.unwrap_or(0));
                let nearest = (0..candidates.len()).min_by_key(distance).unwrap_or(0);
                known[candidates.remove(nearest)] = true;
            }
        }
        known
    }
}
