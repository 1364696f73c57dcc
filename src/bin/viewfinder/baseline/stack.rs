//! The frames of a baseline's entry, and how those of two builds line up.

use VkLayer_viewfinder::report::names;
use VkLayer_viewfinder::report::path::DEPTH;

/// So many frames must agree before the rest may be put down to a gap that reaches past the other stack's end.
const FEWEST_BEFORE_OPEN_GAP: usize = 3;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Frame {
    /// Empty without symbols.
    pub function: String,
    /// Without its folder, and empty without debug information.
    pub file: String,
    /// Whether another build may have frames between this one and the one that it calls.
    pub follows_gap: bool,
}

/// Where in its function a frame is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Place {
    Line(u32),
    Offset(u64),
}

impl Place {
    pub fn line(&self) -> Option<u32> {
        match *self {
            Self::Line(line) => Some(line),
            Self::Offset(_) => None,
        }
    }
}

impl Frame {
    /// Joins the names of identical functions that an optimiser made one.
    pub const OR: &str = " or ";

    pub fn name(&self) -> (&str, &str) {
        (&self.function, &self.file)
    }

    /// For two stacks of the same functions.
    pub fn merge_gaps(stack: &mut [Self], other: &[Self]) {
        stack.iter_mut().zip(other).for_each(|(frame, other)| frame.follows_gap |= other.follows_gap);
    }

    /// What one of the two does not know is not compared.
    fn agrees_with(&self, other: &Self) -> bool {
        let is_other = |name| other.function.split(Self::OR).any(|other| names::agree(name, other));
        (self.function.is_empty() || other.function.is_empty() || self.function.split(Self::OR).any(is_other))
            && (self.file.is_empty() || other.file.is_empty() || self.file.eq_ignore_ascii_case(&other.file))
    }
}

/// The indices of the frames that two stacks share, if they can be one call in two builds.
///
/// Either may lack frames where it has a gap, and either may end early. Different frames in one place never agree.
pub fn align(a: &[Frame], b: &[Frame]) -> Option<Vec<(usize, usize)>> {
    align_from(a, b, (0, 0))
}

fn align_from(a: &[Frame], b: &[Frame], (i, j): (usize, usize)) -> Option<Vec<(usize, usize)>> {
    let (Some(of_a), Some(of_b)) = (a.get(i), b.get(j)) else { return Some(Vec::new()) };
    let a_lacks = (j + 1..b.len()).map(|j| (i, j)).filter(|_| of_a.follows_gap);
    let b_lacks = (i + 1..a.len()).map(|i| (i, j)).filter(|_| of_b.follows_gap);
    let pairs = [(i, j)].into_iter().chain(a_lacks).chain(b_lacks);
    let aligned = pairs.filter(|&(i, j)| a[i].agrees_with(&b[j])).find_map(|(i, j)| {
        let mut rest = align_from(a, b, (i + 1, j + 1))?;
        rest.insert(0, (i, j));
        Some(rest)
    });
    let is_open =
        |frame: &Frame, other: &[Frame], at| frame.follows_gap && other.len() == DEPTH && at >= FEWEST_BEFORE_OPEN_GAP;
    aligned.or_else(|| (is_open(of_a, b, j) || is_open(of_b, a, i)).then(Vec::new))
}
