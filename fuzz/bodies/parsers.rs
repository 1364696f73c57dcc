//! The parsers that take bytes. Each returns without a panic, and what it makes of them holds together.

use VkLayer_viewfinder::model::Site;
use VkLayer_viewfinder::report::path;
use VkLayer_viewfinder::{fuzzing, settings};

use super::baseline::{Baseline, Call, Frame, Place};

pub fn settings(bytes: &[u8]) {
    let loaded = settings::from_file_contents(bytes);
    assert!(loaded.settings.repeat_limit > 0, "a limit of 0 would hide every finding");

    // The same bytes as a suppressions file.
    let mut problems = loaded.problems;
    let suppressions = settings::Suppressions::parse("known.supp".as_ref(), bytes, &mut problems);
    for entry in suppressions.entries.iter().take(16) {
        assert!(!entry.name.0.is_empty() && entry.name.matches(&entry.name.0), "a name matches itself: {entry:?}");
        let names_any =
            |pattern: &settings::FramePattern| pattern.matches_function("a::b") && pattern.matches_path("/c");
        assert!(!entry.holds_everywhere() || entry.frames.iter().all(names_any), "stars match any code: {entry:?}");
    }
    for text in problems.iter().flat_map(|problem| [&problem.cause, &problem.help]) {
        assert!(!text.is_empty() && !text.contains(char::is_control), "a warning is one line of text: {text:?}");
    }
}

pub fn spirv(bytes: &[u8]) {
    let words: Vec<u32> = bytes.chunks_exact(4).map(bytemuck::pod_read_unaligned).collect();
    let module = fuzzing::outline(&words);
    // The header's generator and bound mean nothing to the layer, so they serve as the constants that a pipeline gives.
    let given: fuzzing::Specialization = (0..).zip(words.iter().skip(2).take(2).copied().map(Some)).collect();
    for entry in module.entry_points.iter().take(4) {
        assert_eq!(entry.stage.bits().count(), 1, "an entry point has one stage");
        for given in [&given, &Default::default()] {
            for used in fuzzing::image_uses(&module, &entry.name, entry.stage, given) {
                let mut declared = module.variables.iter().map(|variable| (variable.set, variable.binding));
                assert!(declared.any(|place| place == (used.set, used.binding)), "a use is of a declared variable");
            }
        }
    }
}

/// Each line is a stack, and commas part its functions.
fn calls(text: &str) -> Vec<Call> {
    let call = |line: &str| {
        let site = |name: &str| {
            let source = name.len().is_multiple_of(2).then(|| (format!("src/{}.c", name.len()), line.len() as u32));
            Site { function: Some(name.into()), source, module: String::new(), offset: line.len() as u64 }
        };
        let sites: Vec<_> = line.split(',').map(site).collect();
        let frame = |step: path::Step| {
            let place = sites[step.index].source.as_ref().map_or(Place::Offset(0), |source| Place::Line(source.1));
            (Frame { function: step.function, file: step.file, follows_gap: step.index % 3 == 1 }, place)
        };
        let (stack, places) = path::of(&Vec::from_iter(&sites)).into_iter().map(frame).unzip();
        Call { id: "id".into(), command: "command".into(), stack, places }
    };
    text.lines().take(16).map(call).collect()
}

pub fn baseline(bytes: &[u8]) {
    let calls = calls(&String::from_utf8_lossy(bytes));
    let old = Baseline::parse(bytes).unwrap_or_default();
    let claims = old.claims(&calls);
    assert!(old.entries.iter().zip(&claims.unmet).all(|(entry, &unmet)| unmet <= entry.lines.len()));

    // The same bytes as stacks, which a baseline of them has to know after it is saved.
    let new = Baseline::of(&calls, &[(&old, claims.entries_of)]);
    let saved = Baseline::parse(new.render().as_bytes()).expect("a saved baseline is read");
    assert!(saved.notes.keys().eq(old.notes.keys()), "people's fields are kept");
    assert!(
        saved.claims(&calls).entries_of.iter().all(|entries| !entries.is_empty()),
        "{calls:?} are not all in {saved:?}"
    );
}
