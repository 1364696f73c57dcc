//! Keeps what the summary quotes short.

use VkLayer_viewfinder::model::{grouped, inert};

/// A name from the application, safe to print and of a readable length.
pub fn shortened(name: &str) -> String {
    match name.char_indices().nth(120) {
        Some((end, _)) => format!("{}...", inert(&name[..end])),
        None => inert(name),
    }
}

/// "a, b and 7 more"
pub fn first_few(items: impl IntoIterator<Item = String>, most: usize) -> String {
    let mut items = items.into_iter();
    let shown = Vec::from_iter(items.by_ref().take(most)).join(", ");
    match items.count() {
        0 => shown,
        rest => format!("{shown} and {rest} more"),
    }
}

/// "1 copy", "1,200 copies"
pub fn counted(number: u64, (one, several): (&str, &str)) -> String {
    format!("{} {}", grouped(number), if number == 1 { one } else { several })
}
