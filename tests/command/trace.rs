//! `trace_images`, on the demo's program.

use crate::environment::OUR_LAYER;
use crate::user::{User, line_of};

const DEMO: &str = include_str!("../../examples/faulty_views.c");

/// The lines of the trace, without the callers below them.
fn trace(variables: &str) -> Vec<String> {
    let user = User::new();
    user.write("demo.c", DEMO);
    user.sh("cc -g demo.c -o demo -lvulkan").exits(0);
    let ran = user.sh(&format!("{variables} VK_LAYER_PATH=$BOTH VK_INSTANCE_LAYERS={OUR_LAYER} ./demo 2>&1"));
    let lines = ran.stdout.lines().filter(|line| line.starts_with("trace: ") || line.contains("VIEWFINDER-trace"));
    lines.map(String::from).collect()
}

fn at(function: &str, command: &str) -> String {
    format!("{function} (demo.c:{})", line_of(DEMO, command))
}

#[test]
fn each_event_of_a_named_image_is_logged_in_its_order_with_its_places() {
    let lines = trace("VK_VIEWFINDER_TRACE_IMAGES='sea, al*do'");
    let moved = |what: &str, layout: &str| {
        let (recorded, submitted) = (at("transition", "vkCmdPipelineBarrier"), at("run_commands", "vkQueueSubmit"));
        format!(
            "vkCmdPipelineBarrier moves {what} to VK_IMAGE_LAYOUT_{layout}_OPTIMAL, recorded at {recorded}, submitted at {submitted}"
        )
    };
    let mut expected =
        vec![format!("created at {}", at("make_texture", "vkCreateImage(")), moved("it", "TRANSFER_DST")];
    expected.extend((0..8).map(|mip| moved(&format!("mip {mip}"), "TRANSFER_SRC")));
    expected.push(moved("it", "SHADER_READ_ONLY"));
    expected.extend(["vkCreateImageView creates view 0x", "vkDestroyImageView destroys view"].map(String::from));
    expected.push(format!("vkDestroyImage destroys it, called at {}", at("destroy_texture", "vkDestroyImage(")));
    assert_eq!(lines.len(), expected.len(), "{lines:#?}");
    for (line, expected) in lines.iter().zip(&expected) {
        assert!(line.starts_with("trace: image \"albedo\"") && line.contains(expected), "{line}\nlacks {expected}");
    }
}

#[test]
fn no_other_image_is_traced() {
    assert_eq!(trace("VK_VIEWFINDER_TRACE_IMAGES=albed"), [""; 0]);
}

#[test]
fn a_blocked_submit_moves_nothing() {
    let lines = trace("VK_VIEWFINDER_TRACE_IMAGES='*' VK_VIEWFINDER_DEBUG_ACTION=log,fail");
    assert!(lines.last().unwrap().contains("moves mip 7 to VK_IMAGE_LAYOUT_TRANSFER_SRC_OPTIMAL"), "{lines:#?}");
}

#[test]
fn events_are_json_where_findings_are() {
    let lines = trace("VK_VIEWFINDER_TRACE_IMAGES=sky VK_VIEWFINDER_MESSAGE_FORMAT_JSON=1");
    let last: serde_json::Value = serde_json::from_str(lines.last().unwrap()).unwrap();
    assert_eq!((&last["command"], &last["objects"][0]["name"]), (&"vkDestroyImage".into(), &"sky".into()));
    assert_eq!(last["related"][0]["site"]["line"], line_of(DEMO, "vkDestroyImage("));
}
