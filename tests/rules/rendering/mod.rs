//! `vkCmdBeginRendering`.

mod layouts;
mod maps;
mod resolve;
pub mod scene;
mod unknown;
mod views;
