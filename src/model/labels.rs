//! The debug labels that are open on a queue or command buffer, and those that were open at earlier commands.

use std::ffi::CStr;

use super::{AppText, Label};

/// A label and all those around it. It counts from 1, and 0 stands for none.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct LabelId(u32);

#[derive(Debug)]
struct Node {
    outer: LabelId,
    /// Where its name starts.
    name: usize,
    color: [f32; 4],
}

/// Reuses its buffers, so that labelling allocates nothing once they have grown.
#[derive(Debug, Default)]
pub struct LabelStack {
    /// The names, each with its terminator.
    text: Vec<u8>,
    nodes: Vec<Node>,
    innermost: LabelId,
    depth: usize,
    /// This many nodes stay when their labels end.
    kept: usize,
    /// The innermost label marks a moment rather than a region.
    last_is_inserted: bool,
    /// Regions opened past [`Self::DEEPEST`], which are counted but not kept.
    too_deep: usize,
}

impl LabelStack {
    const DEEPEST: usize = 64;

    pub fn push(&mut self, name: &CStr, color: [f32; 4], is_inserted: bool) {
        self.drop_inserted();
        if self.depth == Self::DEEPEST {
            self.too_deep += usize::from(!is_inserted);
            return;
        }
        self.nodes.push(Node { outer: self.innermost, name: self.text.len(), color });
        self.text.extend(name.to_bytes_with_nul());
        (self.innermost, self.last_is_inserted) = (LabelId(self.nodes.len() as u32), is_inserted);
        self.depth += 1;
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
        let (mut text, mut nodes) = (std::mem::take(&mut self.text), std::mem::take(&mut self.nodes));
        text.clear();
        nodes.clear();
        *self = Self { text, nodes, ..Self::default() };
    }

    /// Names the open labels, which [`LabelStack::kept`] can give until the stack is cleared.
    pub fn keep(&mut self) -> LabelId {
        self.kept = self.nodes.len();
        self.innermost
    }

    /// Oldest first.
    pub fn kept(&self, innermost: LabelId) -> Vec<Label> {
        let name = |start: usize| AppText::new(CStr::from_bytes_until_nul(&self.text[start..]).unwrap_or_default());
        let outwards = std::iter::successors(self.node(innermost), |node| self.node(node.outer));
        let mut labels: Vec<_> = outwards.map(|node| Label { name: name(node.name), color: node.color }).collect();
        labels.reverse();
        labels
    }

    /// The open labels, oldest first.
    pub fn to_vec(&self) -> Vec<Label> {
        self.kept(self.innermost)
    }

    fn node(&self, id: LabelId) -> Option<&Node> {
        self.nodes.get((id.0 as usize).checked_sub(1)?)
    }

    fn drop_inserted(&mut self) {
        if std::mem::take(&mut self.last_is_inserted) {
            self.pop();
        }
    }

    fn pop(&mut self) {
        let Some(&Node { outer, name, .. }) = self.node(self.innermost) else { return };
        if self.innermost.0 as usize > self.kept {
            self.nodes.pop();
            self.text.truncate(name);
        }
        (self.innermost, self.depth) = (outer, self.depth - 1);
    }
}
