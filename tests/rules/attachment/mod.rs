//! The views of a framebuffer, given at its creation or when a render pass begins.

mod framebuffer;
mod imageless;
mod maps;
pub mod pass;
pub mod views;
