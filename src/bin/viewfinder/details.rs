//! A finding in words, for the reports that are read away from the log: SARIF, JUnit and annotations.

use VkLayer_viewfinder::model::{Site, count, inert};
use VkLayer_viewfinder::report::json;
use serde_json::Value;

use crate::findings::Group;

/// As many as a message of the layer names.
const CALLERS_SHOWN: usize = 3;

/// An earlier call that a finding points to.
pub struct Place {
    /// Such as "view was created".
    pub event: String,
    pub site: Site,
    pub stack: Vec<Site>,
}

fn items(list: &Value) -> impl Iterator<Item = &Value> {
    list.as_array().into_iter().flatten()
}

fn texts(list: &Value) -> impl Iterator<Item = String> {
    items(list).filter_map(Value::as_str).map(inert)
}

pub fn frames(stack: &Value) -> Vec<Site> {
    items(stack).filter_map(json::read_site).collect()
}

fn title(object: &Value) -> String {
    let kind = object["type"].as_str().unwrap_or_default();
    object["name"].as_str().map_or(kind.into(), |name| format!("{kind} \"{}\"", inert(name)))
}

/// The cause, the values and the objects, a line each.
pub fn facts(group: &Group) -> Vec<String> {
    let mut lines = vec![inert(&format!("{}: {}", group.text("command"), group.text("message")))];
    lines.extend(texts(&group.first["values"]).chain(group.first["context"].as_str().map(inert)));
    for object in items(&group.first["objects"]) {
        let title = title(object);
        lines.extend(match object["description"].as_str() {
            Some(description) => Some(format!("{title}: {}", inert(description))),
            None => object["name"].is_string().then(|| title.clone()),
        });
        lines.extend(texts(&object["labels"]).map(|label| format!("{title} is inside \"{label}\"")));
    }
    lines
}

pub fn help(group: &Group) -> String {
    format!("help: {}", inert(group.text("help")))
}

/// Those whose sites are known.
pub fn places(group: &Group) -> Vec<Place> {
    let place = |event, site, stack| Some(Place { event, site: json::read_site(site)?, stack: frames(stack) });
    let mut places = Vec::new();
    for related in items(&group.first["related"]) {
        let value = related["value"].as_u64().and_then(|index| group.first["values"][index as usize].as_str());
        let lead = value.map(|value| format!("{value}, ")).unwrap_or_default();
        let event = inert(&format!("{lead}{}", related["event"].as_str().unwrap_or_default()));
        places.extend(place(event, &related["site"], &related["stack"]));
    }
    for object in items(&group.first["objects"]) {
        for event in ["created", "destroyed"] {
            let stack = &object[format!("{event}_stack")];
            places.extend(place(format!("{} was {event}", title(object)), &object[event], stack));
        }
    }
    places
}

/// The frame that the first finding's message names, and its callers. For a leak they are those of the creation.
pub fn callers(group: &Group) -> Vec<Site> {
    let Some(headline) = group.other_headline().or_else(|| group.site.clone()) else { return Vec::new() };
    let stack = if group.is_by_creation { &group.first["objects"][0]["created_stack"] } else { &group.first["stack"] };
    let outer: Vec<_> = frames(stack).into_iter().skip_while(|frame| *frame != headline).skip(1).collect();
    [vec![headline], outer].concat()
}

/// All of it as plain lines, with the places spelt out.
pub fn text(group: &Group) -> String {
    let (mut lines, callers) = (facts(group), callers(group));
    let lead = if group.is_by_creation { "created at" } else { "called from" };
    let shown = callers.iter().take(1 + CALLERS_SHOWN).enumerate();
    lines.splice(1..1, shown.map(|(depth, frame)| format!("{} {frame}", if depth == 0 { lead } else { "  from" })));
    let elsewhere = places(group).into_iter().filter(|place| !group.is_at(&place.site));
    lines.extend(elsewhere.map(|Place { event, site, .. }| format!("{event} at {site}")));
    lines.push(match (group.new_count(), group.known_count) {
        (new @ 1.., known @ 1..) => format!("seen {}, besides {known} in the baseline", count(new, "time")),
        _ => format!("seen {}", count(group.count, "time")),
    });
    lines.extend(group.sightings.lines());
    lines.push(help(group));
    lines.extend(group.first["spec"].as_str().map(|link| format!("spec: {}", inert(link))));
    lines.join("\n")
}

/// The file and line that a warning about the settings starts with.
pub fn settings_line(group: &Group) -> Option<(String, u32)> {
    let (file, rest) = group.text("message").split_once(", line ")?;
    let line = rest.split(|c: char| !c.is_ascii_digit()).next()?.parse().ok()?;
    (group.text("id") == "VIEWFINDER-settings" && std::path::Path::new(file).is_file()).then(|| (file.into(), line))
}
