//! Render pass objects and dynamic rendering.

mod barriers;
mod creation;
mod dynamic;
mod moves;
mod scene;
mod usage;
