//! Reads a run's journal, and groups its findings by rule and call site.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, BufRead};
use std::path::Path;

use VkLayer_viewfinder::model::{LEAK_ID, Site};
use VkLayer_viewfinder::report::json;
use serde_json::{Value, json};

use crate::baseline::Key;

/// The findings of one rule at one place.
pub struct Group {
    /// The first of them, as the layer wrote it.
    pub first: Value,
    /// Where the call was made; for a leak, where the object was created.
    pub site: Option<Site>,
    pub is_by_creation: bool,
    pub count: u64,
    /// `None` without a baseline.
    pub is_known: Option<bool>,
}

impl Group {
    fn new(mut line: serde_json::Map<String, Value>) -> Self {
        // An older layer does not say, and knows a creation site only when it groups by it.
        let may_be_by_creation = line.remove("by_creation").is_none_or(|says| says == true);
        let first = Value::from(line);
        let created =
            json::read_site(&first["objects"][0]["created"]).filter(|_| may_be_by_creation && first["id"] == LEAK_ID);
        let is_by_creation = created.is_some();
        let site = created.or_else(|| json::read_site(&first["site"]));
        Self { first, site, is_by_creation, count: 0, is_known: None }
    }

    /// The frame that the first finding's message names in place of the site, if that is another.
    pub fn other_headline(&self) -> Option<Site> {
        let headline =
            if self.is_by_creation { &self.first["objects"][0]["created_headline"] } else { &self.first["headline"] };
        json::read_site(headline).filter(|headline| Some(headline) != self.site.as_ref())
    }

    pub fn text(&self, field: &str) -> &str {
        self.first[field].as_str().unwrap_or_default()
    }

    pub fn is_error(&self) -> bool {
        self.text("severity") == "error"
    }

    pub fn is_new(&self) -> bool {
        self.is_known != Some(true)
    }

    pub fn line(&self) -> Option<u32> {
        Some(self.site.as_ref()?.source.as_ref()?.1)
    }

    /// The source file, or without one the module.
    fn path(&self) -> &str {
        self.site.as_ref().map_or("", |site| site.source.as_ref().map_or(&site.module, |source| &source.0))
    }

    pub fn key(&self) -> Key {
        Key {
            id: self.text("id").into(),
            command: self.text("command").into(),
            function: self.site.as_ref().and_then(|site| site.function.clone()).unwrap_or_default(),
            file: Path::new(self.path()).file_name().unwrap_or_default().to_string_lossy().into(),
        }
    }

    /// Equal for the copies of one line that inlining makes, and across processes.
    fn identity(&self) -> (Key, String, u64) {
        let place = self.line().map(u64::from).or(self.site.as_ref().map(|site| site.offset));
        (self.key(), self.path().into(), place.unwrap_or(0))
    }

    pub fn json_line(&self) -> String {
        let mut object = self.first.clone();
        object["count"] = json!(self.count);
        object["in_baseline"] = json!(!self.is_new());
        json::line(&object) + "\n"
    }
}

#[derive(Default)]
pub struct Journal {
    /// How many Vulkan instances had the layer.
    pub instances: u64,
    /// Ordered by rule and place.
    pub groups: Vec<Group>,
    /// Lines that a full disk cut short.
    pub damaged_lines: u64,
}

impl Journal {
    pub fn read(lines: impl BufRead) -> io::Result<Self> {
        let mut journal = Self::default();
        let mut by_tag = HashMap::<String, usize>::new();
        for line in lines.split(b'\n') {
            let mut line: serde_json::Map<_, _> = serde_json::from_slice(&line?).unwrap_or_default();
            if line.contains_key("loaded") {
                journal.instances += 1;
                continue;
            }
            let index = match (line.remove("group"), line.remove("again")) {
                (Some(Value::String(tag)), _) => Some(*by_tag.entry(tag).or_insert_with(|| {
                    journal.groups.push(Group::new(line));
                    journal.groups.len() - 1
                })),
                (_, Some(Value::String(tag))) => by_tag.get(&tag).copied(),
                _ => None,
            };
            *index.map_or(&mut journal.damaged_lines, |index| &mut journal.groups[index].count) += 1;
        }
        let mut merged = BTreeMap::<_, Group>::new();
        for group in journal.groups {
            let count = group.count;
            merged.entry(group.identity()).and_modify(|earlier| earlier.count += count).or_insert(group);
        }
        Ok(Self { groups: merged.into_values().collect(), ..journal })
    }
}
