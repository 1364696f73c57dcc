//! The rules of a struct, in the other commands that take it.

use super::sink::Ids;
use super::{Case, Sink};
use crate::model::Wording;

/// A case, less the rules of the command that it is usually found in.
pub struct Elsewhere<'a, C> {
    pub case: &'a C,
    /// How the ids that still hold start.
    pub owner: &'static str,
    /// What leads to the struct's members here, in place of `pCreateInfo->`.
    pub path: &'a dyn std::fmt::Display,
}

/// As an [`Elsewhere::owner`], takes in every struct and leaves out every command.
pub const ANY_STRUCT: &str = "Vk";

impl<C: Case> Case for Elsewhere<'_, C> {
    fn structure(&self) -> &'static str {
        self.case.structure()
    }

    fn check(&self, sink: &mut impl Sink) {
        self.case.check(&mut Filter { sink, owner: self.owner, path: self.path });
    }

    fn context(&self) -> Option<String> {
        self.case.context()
    }
}

struct Filter<'a, S> {
    sink: &'a mut S,
    owner: &'static str,
    path: &'a dyn std::fmt::Display,
}

impl<S: Sink> Sink for Filter<'_, S> {
    fn report(&mut self, ids: Ids, words: impl FnOnce() -> Wording) {
        if ids.iter().any(|id| id.starts_with(self.owner)) {
            self.sink.report(ids, || {
                let (mut wording, path) = (words(), self.path.to_string());
                for text in wording.values.iter_mut().chain([&mut wording.cause, &mut wording.help]) {
                    *text = text.replace("pCreateInfo->", &path);
                }
                wording
            });
        }
    }

    fn is_settled(&self) -> bool {
        self.sink.is_settled()
    }
}
