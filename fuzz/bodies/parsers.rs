//! The parsers that take bytes. Each returns without a panic, and what it makes of them holds together.

use VkLayer_viewfinder::{fuzzing, settings};

use super::baseline::{Baseline, Key};

pub fn settings(bytes: &[u8]) {
    let loaded = settings::from_file_contents(bytes);
    assert!(loaded.settings.repeat_limit > 0, "a limit of 0 would hide every finding");
    for text in loaded.problems.iter().flat_map(|problem| [&problem.cause, &problem.help]) {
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

pub fn baseline(bytes: &[u8]) {
    if let Ok(baseline) = Baseline::parse(bytes) {
        assert_eq!(Baseline::parse(baseline.render().as_bytes()), Ok(baseline));
    }

    // The same bytes as the names of call sites, which a baseline of them has to know after it is saved.
    let site = |line: &str| {
        let mut parts = line.split(',').map(String::from);
        let [id, command, function, file] = [(); 4].map(|()| parts.next().unwrap_or_default());
        (Key { id, command, function, file }, parts.next().and_then(|number| number.parse().ok()))
    };
    let sites: Vec<_> = String::from_utf8_lossy(bytes).lines().take(16).map(site).collect();
    let saved = Baseline::parse(Baseline::of(sites.clone()).render().as_bytes()).expect("a saved baseline is read");
    assert_eq!((saved.site_count(), saved.knows(&sites)), (sites.len(), vec![true; sites.len()]));
}
