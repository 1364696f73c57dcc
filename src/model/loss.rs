//! What a command buffer uses, and has lost since.

use super::{Notes, ObjectKind, ObjectRef, Origin};

/// An object of any kind, which may be gone.
pub type AnyRef = (ObjectKind, ObjectRef);

/// The first command of a command buffer that refers to a view, an image or a framebuffer.
#[derive(Clone, Copy, Debug)]
pub struct FirstUse {
    pub object: AnyRef,
    pub command: &'static str,
    pub origin: Origin,
    /// The secondary command buffer that it came with, or 0.
    pub secondary: u64,
    /// The object, its image and its memory were alive then. If not, the mistake was that command's.
    pub was_whole: bool,
}

/// An object that was destroyed after a command came to use it.
#[derive(Clone, Copy, Debug)]
pub struct Loss {
    /// The one that the command names, or its image, memory or swapchain.
    pub gone: AnyRef,
    pub used: FirstUse,
}

/// What is known of one object, live or destroyed.
#[derive(Clone, Debug)]
pub struct Identity {
    pub handle: u64,
    pub notes: Notes,
    /// A later object has been given the handle.
    pub is_superseded: bool,
}
