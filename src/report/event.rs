//! An event of `trace_images`, as text or JSON.

use serde_json::{Value, json};

use super::{json, text};
use crate::model::ImageEvent;

pub fn text(ImageEvent { handle, name, command, what, places }: &ImageEvent) -> String {
    text::with_related(format!("trace: image \"{name}\" ({handle:#x}): {command} {what}"), places)
}

pub fn object(ImageEvent { handle, name, command, what, places }: &ImageEvent) -> Value {
    json!({
        "format_version": json::FORMAT_VERSION,
        "id": "VIEWFINDER-trace",
        "severity": "trace",
        "command": command,
        "message": what,
        "related": json::related_places(places),
        "objects": [{ "type": "image", "handle": format!("{handle:#x}"), "name": name.as_given().to_string_lossy() }],
    })
}
