//! Destroying what submitted work or a command buffer refers to.

mod external;
mod failures;
mod fences;
mod growth;
mod help;
pub mod messages;
mod not_yet;
mod owners;
mod polls;
mod presents;
mod queues;
mod references;
pub mod scene;
mod stale;
mod stale_messages;
mod timelines;
mod transfers;
