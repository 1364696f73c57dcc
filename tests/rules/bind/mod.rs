//! `vkBindImageMemory` and `vkBindImageMemory2`.

mod allocation;
pub mod binding;
mod chain;
mod dedicated;
mod device_group;
mod external;
mod objects;
mod planes;
mod queries;
mod requirements;
mod results;
mod reused_answers;
mod swapchain;
