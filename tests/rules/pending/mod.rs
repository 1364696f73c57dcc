//! Destroying images and views that submitted work refers to.

#[path = "../../chain/child.rs"]
mod child;
mod external;
mod failures;
mod fences;
mod growth;
mod messages;
mod presents;
mod queues;
mod references;
mod scene;
mod timelines;
mod transfers;
