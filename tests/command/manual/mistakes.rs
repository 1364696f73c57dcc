//! The fixes that docs/mistakes.md shows are those of its example, and they are right.

use super::page::{Page, ROOT};
use crate::user::User;

/// The example's lines without their indentation, marked as in a diff from the mistakes to the fixes.
fn example_as_diff() -> Vec<String> {
    let (mut mark, mut lines) = (' ', Vec::new());
    for line in include_str!("../../../examples/mistakes/mistakes.c").lines() {
        match line {
            "#ifndef FIXED" => mark = '-',
            "#ifdef FIXED" | "#else" => mark = '+',
            "#endif" => mark = ' ',
            _ => lines.push(format!("{mark}{}", line.trim())),
        }
    }
    lines
}

#[test]
fn the_page_shows_each_change_of_the_example() {
    let (page, example) = (Page::read("docs/mistakes.md"), example_as_diff());
    let mut shown = Vec::new();
    for block in page.blocks().into_iter().filter(|block| block.language == "diff") {
        let lines = page.lines[block.body.clone()].iter();
        let diff: Vec<_> = lines.map(|line| format!("{}{}", &line[..1], line[1..].trim())).collect();
        assert!(example.windows(diff.len()).any(|part| part == diff), "{}", page.place(block.body.start));
        shown.extend(diff);
    }
    let changes = |lines: Vec<String>| lines.into_iter().filter(|line| !line.starts_with(' ')).collect::<Vec<_>>();
    assert_eq!(changes(shown), changes(example));
}

#[test]
fn both_layers_are_silent_on_the_fixes() {
    let user = User::new();
    user.sh(&format!("'{ROOT}/examples/mistakes/build.sh'")).exits(0).omits("warning");
    let both = "VK_LAYER_PATH=$BOTH VK_INSTANCE_LAYERS=VK_LAYER_IMAGE_viewfinder:VK_LAYER_KHRONOS_validation";
    user.sh(&format!("{both} ./fixed")).exits(0).omits("VUID");
    user.sh(&format!("{both} ./mistakes depth_only")).says("error[VUID").says("Validation Error");
}
