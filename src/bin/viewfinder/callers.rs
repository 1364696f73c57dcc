//! Tells the findings of one rule at one site apart by who called there.

use std::collections::HashMap;

use VkLayer_viewfinder::model::{LEAK_ID, Site};
use VkLayer_viewfinder::report::{json, path};
use serde_json::Value;

use crate::baseline::{Call, Frame, Place};
use crate::sightings::Sightings;
use crate::tail_calls::Modules;

/// Findings of further callers count in their group alone, so no baseline of paths knows them.
pub const MOST_CALLERS: usize = 10_000;

pub struct Caller {
    pub call: Call,
    /// The frames of `call`, as a message shows them.
    pub sites: Vec<Site>,
    /// Its first finding, as text because that is a fraction of the size.
    pub first: String,
    pub count: u64,
    pub sightings: Sightings,
    pub is_known: bool,
}

impl Caller {
    fn new(finding: &Value, modules: &mut Modules) -> Self {
        let stack = if finding["id"] == LEAK_ID { &finding["objects"][0]["created_stack"] } else { &finding["stack"] };
        let links = modules.mend(&Vec::from_iter(stack.as_array().into_iter().flatten().filter_map(json::read_site)));
        let text = |field: &str| finding[field].as_str().unwrap_or_default().to_owned();
        let mut call = Call { id: text("id"), command: text("command"), stack: Vec::new(), places: Vec::new() };
        let (mut sites, mut next) = (Vec::new(), 0);
        for step in path::of(&Vec::from_iter(links.iter().map(|link| &link.site))) {
            let follows_gap = step.follows_recursion || links[next..=step.index].iter().any(|link| !link.is_sure);
            let mut site = links[step.index].site.clone();
            let mut frame = Frame { function: step.function, file: step.file, follows_gap };
            if let Some(twins) = modules.twins(&site) {
                // The file and line are those of only one of them.
                (frame.function, frame.file) = (Vec::from_iter(twins).join(Frame::OR), String::new());
                (site.function, site.source) = (Some(frame.function.clone()), None);
            }
            call.stack.push(frame);
            call.places.push(place(&site));
            sites.push(site);
            next = step.index + 1;
        }
        Self { call, sites, first: finding.to_string(), count: 0, sightings: Sightings::default(), is_known: false }
    }
}

pub fn place(site: &Site) -> Place {
    site.source.as_ref().map_or(Place::Offset(site.offset), |source| Place::Line(source.1))
}

#[derive(Default)]
pub struct Callers {
    /// In the order in which they were first met.
    pub list: Vec<Caller>,
    by_path: HashMap<Vec<(String, String, Place)>, usize>,
}

impl Callers {
    /// The index of the finding's caller, unless there is no room for another.
    pub fn find_or_add(&mut self, finding: &Value, modules: &mut Modules) -> Option<usize> {
        let new = Caller::new(finding, modules);
        let frames = new.call.stack.iter().zip(&new.call.places);
        let path = frames.map(|(frame, &place)| (frame.function.clone(), frame.file.clone(), place)).collect();
        if let Some(&index) = self.by_path.get(&path) {
            Frame::merge_gaps(&mut self.list[index].call.stack, &new.call.stack);
            return Some(index);
        }
        let index = Some(self.list.len()).filter(|&index| index < MOST_CALLERS)?;
        self.by_path.insert(path, index);
        self.list.push(new);
        Some(index)
    }
}
