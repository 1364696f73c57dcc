//! The layer as a member of the loader's chain: routing, what it remembers, and how it reports.

#[path = "../support/mod.rs"]
mod support;

mod bindings;
mod blocking;
mod callbacks;
mod concurrency;
mod enabling;
mod exports;
mod families;
mod handles;
mod khronos;
mod limit;
mod messages;
mod names;
mod queries;
mod routing;
mod swapchains;
mod unknown;
mod unloading;
