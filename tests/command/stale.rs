//! A command buffer that has outlived its image, and the two earlier lines that the finding names.

use serde_json::{Value, json};

use crate::environment::OUR_LAYER;
use crate::user::{User, line_of};

const SOURCE: &str = include_str!("stale.c");

fn line(mark: &str) -> usize {
    line_of(SOURCE, &format!("// at:{mark}"))
}

fn at(function: &str, mark: &str) -> String {
    format!("{function} (app.c:{})", line(mark))
}

#[test]
fn the_use_the_destruction_and_the_submit_are_named() {
    let user = User::new();
    user.write("app.c", SOURCE);
    user.sh("cc -g app.c -o app -lvulkan").exits(0);
    let used = format!("used by vkCmdPipelineBarrier at {}", at("record", "use"));
    let layer = format!("VK_LAYER_PATH=$BOTH VK_INSTANCE_LAYERS={OUR_LAYER}");
    user.sh(&format!("{layer} ./app"))
        .says(&format!("--> vkQueueSubmit, called from {}\n", at("main", "submit")))
        .says(&format!("{used}, destroyed at {}\n", at("drop_image", "destroy")));
    user.sh(&format!("{layer} ./app memory")).says(&format!("{used}, freed at {}\n", at("drop_memory", "free")));

    user.sh("viewfinder run --json json -- ./app")
        .exits(1)
        .says(&format!("used by vkCmdPipelineBarrier from {}", at("main", "record")))
        .says(&format!("destroyed from {}", at("main", "drop")));
    let finding = &user.findings("json")[0];
    let related = finding["related"].as_array().unwrap().iter().map(|one| json!([one["event"], one["site"]["line"]]));
    assert_eq!(
        Value::from_iter(related),
        json!([["used by vkCmdPipelineBarrier", line("use")], ["destroyed", line("destroy")]])
    );
}
