//! Which helps that name a value the tests reported, and which of them they applied. `tests/support/helps.rs` writes this.

use std::collections::{BTreeMap, BTreeSet};
use std::io;
use std::path::Path;

use crate::record::read_all;

/// A rule, and a form of its help with the values blanked out.
type Key = (String, String);

#[derive(Default)]
pub struct Helps {
    /// With the id and the words of one finding.
    reported: BTreeMap<Key, (String, String)>,
    applied: BTreeSet<Key>,
}

impl Helps {
    pub fn read(folder: &Path) -> io::Result<Self> {
        Self::parse(&read_all(folder, "help")?)
    }

    fn parse(lines: &str) -> io::Result<Self> {
        let mut helps = Self::default();
        for line in lines.lines() {
            let key = |id, form: &str| (rule_of(id).to_owned(), form.to_owned());
            match line.splitn(4, '\t').collect::<Vec<_>>()[..] {
                ["reported", id, form, words] => _ = helps.reported.insert(key(id, form), (id.into(), words.into())),
                ["applied", id, form, _] => _ = helps.applied.insert(key(id, form)),
                _ => return Err(io::Error::other(format!("{line:?} is not the record of a help"))),
            }
        }
        Ok(helps)
    }

    /// A complaint for each form of a rule's help that names a value which no test applied.
    pub fn gaps(&self) -> Vec<String> {
        let unapplied = self.reported.iter().filter(|(key, _)| !self.applied.contains(key));
        unapplied.map(|(_, (id, words))| format!("no test applies this help of {id}: {words}")).collect()
    }
}

/// A rule that many commands share has the same number under each.
fn rule_of(id: &str) -> &str {
    id.rsplit('-').next().filter(|number| number.parse::<u32>().is_ok()).unwrap_or(id)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_form_of_each_rule_has_to_be_applied() {
        let lines = "reported\ta\tset x = _\tset x = 1\napplied\ta\tset x = _\tset x = 2\n\
                     reported\ta\tset y = _\tset y = 1\nreported\tb\tset x = _\tset x = 3\n";
        let gaps = ["no test applies this help of a: set y = 1", "no test applies this help of b: set x = 3"];
        assert_eq!(Helps::parse(lines).unwrap().gaps(), gaps);
    }

    #[test]
    fn one_command_answers_for_the_others_of_its_rule() {
        let lines = "reported\tVUID-vkCmdDispatch-None-07752\tf\tw\napplied\tVUID-vkCmdDraw-None-07752\tf\tw\n";
        assert!(Helps::parse(lines).unwrap().gaps().is_empty());
    }

    #[test]
    fn a_torn_line_is_refused() {
        assert!(Helps::parse("reported\ta").is_err());
    }
}
