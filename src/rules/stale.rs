//! Going on with a command buffer after something that it uses was destroyed.

use super::{Case, Sink, rules};
use crate::model::{Identity, Loss, ObjectKind, Related, Wording, count};

pub struct LostObject {
    pub loss: Loss,
    /// `None` for what was destroyed too long ago to be remembered.
    pub gone: Option<Identity>,
    pub used: Option<Identity>,
}

pub struct Stale {
    pub buffer: u64,
    pub is_submitted: bool,
    /// One that it executes, and that has not been recorded again.
    pub stale_secondary: Option<u64>,
    /// At least one.
    pub lost: Vec<LostObject>,
    pub unnamed: usize,
}

impl Case for Stale {
    fn check(&self, sink: &mut impl Sink) {
        check(sink, self);
    }
}

rules! {
    fn check(case: &Stale) {
        let blames_secondary = case.is_submitted && case.stale_secondary.is_some();

        because "A command buffer holds the driver's own pointers to what its commands use. Making a new object in place of a destroyed one does not change them." {
            rule ["vkEndCommandBuffer-commandBuffer-00059" | "vkCmdExecuteCommands-pCommandBuffers-00089"
                | "vkQueueSubmit-pCommandBuffers-00070" | "vkQueueSubmit2-commandBuffer-03874"] {
                means "No view, image, framebuffer, swapchain or image memory that a command buffer uses has been destroyed since it was recorded. Viewfinder checks nothing else of a command buffer's state.";
                when (!blames_secondary);
                words case.words();
                fix "record the command buffer again after replacing an object that it uses, as on a resize";
            }
            rule ["vkQueueSubmit-pCommandBuffers-00072" | "vkQueueSubmit2-commandBuffer-03876"] {
                means "No view, image, framebuffer, swapchain or image memory that an executed secondary command buffer uses has been destroyed since it was recorded. Viewfinder checks nothing else of its state.";
                when (blames_secondary);
                words case.words();
                fix "record the secondary command buffer again, and then each primary one that executes it";
            }
        }
    }
}

impl Stale {
    fn words(&self) -> Wording {
        let (mut values, mut related) = (Vec::new(), Vec::new());
        for (index, lost) in self.lost.iter().enumerate() {
            let used = lost.loss.used;
            let destroyed = lost.gone.as_ref().map(|gone| gone.notes.destroyed).unwrap_or_default();
            values.push(lost.line());
            related.push(Related::new(format!("used by {}", used.command), used.origin, Some(index)));
            related.push(Related::new(lost.ending(), destroyed, Some(index)));
        }
        if self.unnamed > 0 {
            values.push(format!("and {} gone", count(self.unnamed as u64, "more object")));
        }
        let (first, buffer) = (&self.lost[0], self.buffer);
        let (gone, ending) = (name(first.loss.gone.0, &first.gone), first.ending());
        let cause =
            format!("command buffer {buffer:#x} uses {gone}, which has been {ending} since that use was recorded");
        let repair = match self.stale_secondary {
            Some(_) => "record the secondary command buffer again, and then the one that executes it",
            None if first.loss.used.secondary != 0 => {
                "record this command buffer again too: it holds what its secondary one was when it executed that"
            }
            None => "record the command buffer again",
        };
        let help = format!("{repair}; or keep what it uses alive until its last submission is complete");
        Wording { cause, values, help, related, ..Wording::default() }
    }
}

impl LostObject {
    fn ending(&self) -> &'static str {
        if self.loss.gone.0 == ObjectKind::Memory { "freed" } else { "destroyed" }
    }

    fn line(&self) -> String {
        let Loss { gone, used } = self.loss;
        let mut line = name(gone.0, &self.gone);
        if used.object != gone {
            line += &format!(", behind {}", name(used.object.0, &self.used));
        }
        if used.secondary != 0 {
            line += &format!(", in secondary command buffer {:#x}", used.secondary);
        }
        line
    }
}

fn name(kind: ObjectKind, identity: &Option<Identity>) -> String {
    let Some(Identity { handle, notes, is_superseded }) = identity else {
        return format!("an unknown {kind}");
    };
    let note = if *is_superseded { ", a handle that has since been reused" } else { "" };
    match &notes.name {
        Some(name) => format!("{kind} \"{name}\" ({handle:#x}{note})"),
        None if *is_superseded => format!("{kind} ({handle:#x}{note})"),
        None => format!("{kind} {handle:#x}"),
    }
}
