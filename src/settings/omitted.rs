//! What the settings keep from being checked or reported, for the summary of `viewfinder run`.

use super::table::Kind;
use super::value::{self, Value};
use super::{Given, Loaded, MUTE_VARIABLE};
use crate::system;

impl Loaded {
    /// `viewfinder run --mute` adds to the filter, wherever that was set.
    pub(super) fn with_muted_by_run(mut self) -> Self {
        let text = system::variable(MUTE_VARIABLE).unwrap_or_default().to_string_lossy().into_owned();
        if let (Some(Value::Ids(ids)), _) = value::parse(Kind::Ids, &text)
            && !ids.is_empty()
        {
            self.settings.muted.extend(ids);
            self.given.push(Given { key: "message_id_filter", text, origin: "--mute".into() });
        }
        self
    }

    /// The key of each family of checks that is off, after the place where that was set.
    pub fn families_off(&self) -> impl Iterator<Item = (&str, &str)> {
        let is_off = |text| value::parse(Kind::Bool, text).0 == Some(Value::Bool(false));
        let off = self.given.iter().filter(move |given| given.key.starts_with("check_") && is_off(&given.text));
        off.map(|given| (&*given.origin, given.key))
    }
}
