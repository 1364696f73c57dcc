//! The name of the running test, where its runner makes that known.

use crate::model::{Finding, Origin};
use crate::system;

/// For a process that runs a single test.
pub fn of_process(arguments: &[String]) -> Option<String> {
    let of_nextest = system::variable("NEXTEST_TEST_NAME").map(|name| name.to_string_lossy().into_owned());
    // Its older releases name the test in the arguments alone.
    let exact =
        || system::variable("NEXTEST").and(arguments.iter().skip_while(|one| *one != "--exact").nth(1).cloned());
    of_nextest.or_else(exact).or_else(|| in_gtest_filter(arguments))
}

/// CMake's `gtest_discover_tests` runs each test by its whole name. Of several filters the last counts.
fn in_gtest_filter(arguments: &[String]) -> Option<String> {
    let filter = arguments.iter().rev().find_map(|argument| argument.strip_prefix("--gtest_filter="))?;
    (filter.contains('.') && !filter.contains(['*', '?', ':', '-'])).then(|| filter.into())
}

/// The GoogleTest test whose body made the call or, for a leak, the object.
pub fn of_finding(finding: &Finding) -> Option<String> {
    let leaked = finding.subjects.first().filter(|_| finding.is_leak()).map(|subject| &subject.created);
    let submitted = finding.wording.related.iter().filter(|related| related.origin == Origin::PRESENT_CALL);
    let traces = leaked.into_iter().chain(submitted.map(|related| &related.trace)).chain([&finding.trace]).flatten();
    traces.flat_map(|trace| &trace.test_body).find_map(|function| of_test_body(function))
}

/// `TEST(Sky, Cube)` defines `Sky_Cube_Test::TestBody`. With more underscores, where the suite ends is not known.
fn of_test_body(function: &str) -> Option<String> {
    let class = function.split_once("::TestBody")?.0.split('<').next()?.rsplit("::").next()?;
    let name = class.strip_suffix("_Test")?;
    Some(if name.matches('_').count() == 1 { name.replace('_', ".") } else { name.into() })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_test_body_names_its_test() {
        for (function, name) in [
            ("Sky_Cube_Test::TestBody()", Some("Sky.Cube")),
            ("gfx::(anonymous namespace)::Sky_Cube_Test::TestBody()", Some("Sky.Cube")),
            ("Sky_Cube_Test<std::pair<int, int> >::TestBody()", Some("Sky.Cube")),
            ("night_sky_has_stars_Test::TestBody()", Some("night_sky_has_stars")),
            ("Fixture::TestBody()", None),
        ] {
            assert_eq!(of_test_body(function).as_deref(), name);
        }
    }

    #[test]
    fn only_a_filter_for_one_test_names_it() {
        let name = |filter| in_gtest_filter(&["--gtest_filter=Other.Test".into(), format!("--gtest_filter={filter}")]);
        assert_eq!(name("Mips/Sky.Cube/2").as_deref(), Some("Mips/Sky.Cube/2"));
        assert_eq!(["Sky.*", "Sky.A:Sky.B", "-Sky.A", "Sky.?", ""].map(name), [const { None }; 5]);
    }
}
