//! A list of the instances or devices that are alive.

use std::sync::Arc;

use crate::system::ProcessLock;

/// The list is replaced whole, as its lock asks. An empty one is `None`, so that unloading the library leaks nothing.
#[expect(clippy::box_collection, reason = "a box is replaced in one store")]
pub struct Live<T>(ProcessLock<Option<Box<Vec<Arc<T>>>>>);

impl<T> Live<T> {
    pub(super) const fn new() -> Self {
        Self(ProcessLock::new(None))
    }

    pub fn add(&self, item: Arc<T>) {
        self.change(|list| list.push(item));
    }

    pub fn remove(&self, item: &T) -> Option<Arc<T>> {
        self.change(|list| Some(list.remove(list.iter().position(|entry| std::ptr::eq(&**entry, item))?)))
    }

    fn change<R>(&self, change: impl FnOnce(&mut Vec<Arc<T>>) -> R) -> R {
        let mut current = self.0.lock();
        let mut list = current.clone().unwrap_or_default();
        let result = change(&mut list);
        drop(std::mem::replace(&mut *current, Some(list).filter(|list| !list.is_empty())));
        result
    }

    /// The newest that matches.
    pub fn find(&self, matches: impl Fn(&T) -> bool) -> Option<Arc<T>> {
        self.0.lock().as_ref()?.iter().rfind(|item| matches(item)).cloned()
    }

    pub fn is_locked(&self) -> bool {
        self.0.is_locked()
    }

    pub fn all(&self) -> Vec<Arc<T>> {
        self.0.lock().as_deref().cloned().unwrap_or_default()
    }
}
