//! The image itself: its handle and its memory.

use super::CheckBarrier;
use crate::model::{Binding, Reference};
use crate::rules::rules;
use crate::rules::unbacked::cause_and_help;

rules! {
    pub fn check_handle(image: Reference) {
        because "The driver takes a handle for a pointer or an index into its own tables." {
            rule ["VkImageMemoryBarrier-image-parameter" | "VkImageMemoryBarrier2-image-parameter"
                | "VkHostImageLayoutTransitionInfo-image-parameter"] { is own_live_handle("image", Some(image)) }
        }
    }

    pub fn check_binding(case: &CheckBarrier, binding: Binding) {
        because "A transition may rewrite the image's memory, whose address the driver takes when it is given the command." {
            rule ["VkImageMemoryBarrier-image-01932" | "VkImageMemoryBarrier2-image-01932"
                | "VkHostImageLayoutTransitionInfo-image-01932"] {
                means "Unless the image is sparse, it is bound to memory, each plane in the range included.";
                when (binding != Binding::Backed);
                let noun = case.noun();
                let (cause, help) = cause_and_help(binding);
                cause "{cause}";
                show "image is not sparse, so it needs memory before any {noun}";
                help "{help}";
                fix "bind the image first, and free its memory only after its last use";
            }
        }
    }
}
