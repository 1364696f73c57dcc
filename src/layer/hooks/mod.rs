//! The hooks, a file for each family of commands.

pub mod bind;
pub mod conversion;
pub mod debug;
pub mod device;
pub mod external;
pub mod image;
pub mod instance;
pub mod memory;
mod pass;
pub mod swapchain;
pub mod tooling;
pub mod view;

/// Hooks take pointers, as ash's signatures do, and name this one often.
pub type Callbacks<'a> = *const ash::vk::AllocationCallbacks<'a>;
