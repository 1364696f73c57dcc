//! The views of a framebuffer, given at its creation or when a render pass begins.

mod devices;
mod framebuffer;
mod imageless;
mod maps;
pub mod pass;
pub mod views;
