//! Destroying images and views that submitted work refers to.

mod external;
mod failures;
mod fences;
mod growth;
mod help;
pub mod messages;
mod not_yet;
mod polls;
mod presents;
mod queues;
mod references;
pub mod scene;
mod timelines;
mod transfers;
