//! Which rules the tests reported, and on what.

use std::collections::HashMap;
use std::path::Path;
use std::{fs, io};

use VkLayer_viewfinder::rules::catalog::{Coverage, Rule};

/// The better evidence is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Driver {
    Fake,
    Real,
}

#[derive(Default)]
pub struct Record(HashMap<String, Driver>);

impl Record {
    pub fn read(folder: &Path) -> io::Result<Self> {
        let mut record = Self::default();
        record.add(&read_all(folder, "tsv")?)?;
        Ok(record)
    }

    /// Takes lines of an id, a tab and a driver.
    fn add(&mut self, lines: &str) -> io::Result<()> {
        for line in lines.lines() {
            let (id, driver) = match line.split_once('\t') {
                Some((id, "fake")) => (id, Driver::Fake),
                Some((id, "lavapipe" | "lavapipe25" | "swiftshader")) => (id, Driver::Real),
                _ => return Err(io::Error::other(format!("{line:?} is not an id and a driver"))),
            };
            let best = self.0.entry(id.into()).or_insert(driver);
            *best = driver.max(*best);
        }
        Ok(())
    }

    /// Where a test reported the finding that breaking the rule gives.
    pub fn driver(&self, rule: &Rule) -> Option<Driver> {
        self.0.get(reported_as(rule)?).copied()
    }

    /// A complaint for each rule that claims more than the tests show.
    pub fn gaps(&self, rules: &[Rule]) -> Vec<String> {
        let gap = |rule: &Rule| match (rule.coverage, self.driver(rule)) {
            (Coverage::Checked, None) => Some(format!("no test reports {}", rule.id)),
            (Coverage::Through(other), None) => Some(format!("no test reports {other}, which stands for {}", rule.id)),
            _ => None,
        };
        rules.iter().filter_map(gap).collect()
    }
}

/// The text of all the files in `folder` that have this extension.
pub fn read_all(folder: &Path, extension: &str) -> io::Result<String> {
    let paths = fs::read_dir(folder)?.map(|file| Ok(file?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.iter().filter(|path| path.extension().is_some_and(|own| own == extension)).map(fs::read_to_string).collect()
}

fn reported_as(rule: &Rule) -> Option<&str> {
    match rule.coverage {
        Coverage::Checked => Some(&rule.id),
        Coverage::Through(other) => Some(other),
        Coverage::Unchecked(_) => None,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn rule(id: &str, coverage: Coverage) -> Rule {
        Rule { id: id.into(), means: String::new(), why: "", fix: String::new(), coverage }
    }

    #[test]
    fn only_untested_claims_are_gaps() {
        let mut record = Record::default();
        record.add("a\tfake\n").unwrap();
        let rules = [
            rule("a", Coverage::Checked),
            rule("b", Coverage::Checked),
            rule("c", Coverage::Through("a")),
            rule("d", Coverage::Through("b")),
            rule("e", Coverage::Unchecked("it depends on texels")),
        ];
        assert_eq!(record.gaps(&rules), ["no test reports b", "no test reports b, which stands for d"]);
    }

    #[test]
    fn a_real_driver_counts_in_any_order() {
        for lines in ["a\tfake\na\tlavapipe\n", "a\tswiftshader\na\tfake\n"] {
            let mut record = Record::default();
            record.add(lines).unwrap();
            assert_eq!(record.driver(&rule("a", Coverage::Checked)), Some(Driver::Real));
        }
    }

    #[test]
    fn a_torn_line_is_refused() {
        assert!(Record::default().add("a\tfa").is_err());
    }
}
