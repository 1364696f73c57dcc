//! Reads a run's journal, and groups its findings by rule and call site.

use std::collections::{BTreeMap, HashMap};
use std::io::{self, BufRead};
use std::path::Path;

use VkLayer_viewfinder::model::{LEAK_ID, Site};
use VkLayer_viewfinder::report::json;
use serde_json::{Value, json};

use crate::callers::Callers;
use crate::processes::Processes;
use crate::sightings::Sightings;
use crate::suppressed::Suppressed;
use crate::tail_calls::Modules;

/// What stays the same about a call site when handles change, lines shift or the checkout moves.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Key {
    pub id: String,
    pub command: String,
    pub function: String,
    /// Without its folder.
    pub file: String,
}

/// The findings of one rule at one place.
pub struct Group {
    /// The first of them, as the layer wrote it. If a baseline knows only some, it is the first of the others.
    pub first: Value,
    /// Where the call was made; for a leak, where the object was created.
    pub site: Option<Site>,
    pub is_by_creation: bool,
    pub count: u64,
    /// Its programs and tests, and its objects' names. If the baseline knows only some callers, those of the others.
    pub sightings: Sightings,
    pub callers: Callers,
    /// How many of them the baseline knows.
    pub known_count: u64,
    /// Whether that is all of them. `None` without a baseline.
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
        let (sightings, callers) = Default::default();
        Self { first, site, is_by_creation, count: 0, sightings, callers, known_count: 0, is_known: None }
    }

    /// Follows the marking of its callers.
    pub fn set_known(&mut self, known_count: u64) {
        (self.known_count, self.is_known) = (known_count, Some(known_count == self.count));
        if let Some(new) = self.callers.list.iter().find(|caller| !caller.is_known) {
            self.first = serde_json::from_str(&new.first).unwrap_or_default();
            if known_count > 0 {
                self.sightings = Sightings::default();
                let new = self.callers.list.iter().filter(|caller| !caller.is_known);
                new.for_each(|caller| self.sightings.merge(&caller.sightings));
            }
        }
    }

    pub fn new_count(&self) -> u64 {
        self.count - self.known_count
    }

    /// The frame that the first finding's message names in place of the site, if that is another.
    pub fn other_headline(&self) -> Option<Site> {
        let headline =
            if self.is_by_creation { &self.first["objects"][0]["created_headline"] } else { &self.first["headline"] };
        // An inlined line has another address in each caller.
        json::read_site(headline).filter(|headline| !self.is_at(headline))
    }

    pub fn is_at(&self, other: &Site) -> bool {
        let is_same = |site: &Site| (&site.function, &site.source) == (&other.function, &other.source);
        self.site.as_ref().is_some_and(|site| is_same(site) && (site.source.is_some() || site == other))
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
        object["new_count"] = json!(self.new_count());
        object["in_baseline"] = json!(!self.is_new());
        self.sightings.add_to_json(&mut object);
        json::line(&object) + "\n"
    }
}

#[derive(Default)]
pub struct Journal {
    /// How many Vulkan instances had the layer.
    pub instances: u64,
    pub processes: Processes,
    pub suppressed: Suppressed,
    /// Ordered by rule and place.
    pub groups: Vec<Group>,
    /// Lines that a full disk cut short.
    pub damaged_lines: u64,
}

impl Journal {
    pub fn read(lines: impl BufRead) -> io::Result<Self> {
        let mut journal = Self::default();
        let (mut by_identity, mut modules) = (BTreeMap::new(), Modules::default());
        // The index of each tag's group, and of its caller there.
        let mut by_tag = HashMap::<String, (usize, Option<usize>)>::new();
        for line in lines.split(b'\n') {
            let mut line: serde_json::Map<_, _> = serde_json::from_slice(&line?).unwrap_or_default();
            if line.contains_key("loaded") {
                journal.instances += 1;
                continue;
            }
            if journal.processes.take(&line) || journal.suppressed.take(&line) {
                continue;
            }
            let sighting = line.remove("sighting").unwrap_or_default();
            let found = match (line.remove("group"), line.remove("again")) {
                (Some(Value::String(tag)), _) => Some(*by_tag.entry(tag).or_insert_with(|| {
                    let new = Group::new(line);
                    let (finding, groups) = (new.first.clone(), &mut journal.groups);
                    let index = *by_identity.entry(new.identity()).or_insert_with(|| {
                        groups.push(new);
                        groups.len() - 1
                    });
                    (index, groups[index].callers.find_or_add(&finding, &mut modules))
                })),
                (_, Some(Value::String(tag))) => by_tag.get(&tag).copied(),
                _ => None,
            };
            let Some((index, caller)) = found else {
                journal.damaged_lines += 1;
                continue;
            };
            let group = &mut journal.groups[index];
            group.count += 1;
            group.sightings.add(&sighting, &journal.processes);
            if let Some(caller) = caller {
                group.callers.list[caller].count += 1;
                group.callers.list[caller].sightings.add(&sighting, &journal.processes);
            }
        }
        journal.groups.sort_by_cached_key(Group::identity);
        Ok(journal)
    }
}
