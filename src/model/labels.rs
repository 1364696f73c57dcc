//! The debug labels that are open on a queue or command buffer.

use std::ffi::CStr;

use super::{AppText, Label};

/// Reuses its buffers, so that labelling allocates nothing once they have grown.
#[derive(Debug, Default)]
pub struct LabelStack {
    /// The names, each with its terminator.
    text: Vec<u8>,
    /// Where each name starts, and its colour.
    labels: Vec<(usize, [f32; 4])>,
    /// The last label marks a moment rather than a region.
    last_is_inserted: bool,
    /// Regions opened past [`Self::DEEPEST`], which are counted but not kept.
    too_deep: usize,
}

impl LabelStack {
    const DEEPEST: usize = 64;

    pub fn push(&mut self, name: &CStr, color: [f32; 4], is_inserted: bool) {
        self.drop_inserted();
        if self.labels.len() == Self::DEEPEST {
            self.too_deep += usize::from(!is_inserted);
            return;
        }
        self.labels.push((self.text.len(), color));
        self.text.extend(name.to_bytes_with_nul());
        self.last_is_inserted = is_inserted;
    }

    /// A command buffer may end a region that an earlier one began, so there may be nothing to end.
    pub fn end(&mut self) {
        self.drop_inserted();
        match self.too_deep {
            0 => self.pop(),
            _ => self.too_deep -= 1,
        }
    }

    pub fn clear(&mut self) {
        self.text.clear();
        self.labels.clear();
        (self.last_is_inserted, self.too_deep) = (false, 0);
    }

    /// Oldest first.
    pub fn to_vec(&self) -> Vec<Label> {
        let name = |start: usize| AppText::new(CStr::from_bytes_until_nul(&self.text[start..]).unwrap_or_default());
        self.labels.iter().map(|&(start, color)| Label { name: name(start), color }).collect()
    }

    fn drop_inserted(&mut self) {
        if std::mem::take(&mut self.last_is_inserted) {
            self.pop();
        }
    }

    fn pop(&mut self) {
        if let Some((start, _)) = self.labels.pop() {
            self.text.truncate(start);
        }
    }
}
