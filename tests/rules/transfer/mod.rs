//! Clears, copies, blits and resolves. One input runs through every command, form and side that shares its rule.

mod blits;
mod blocks;
mod boxes;
mod clears;
mod commands;
mod copies;
mod helps;
mod host;
mod images;
mod many_regions;
mod memory;
pub mod messages;
mod overlap;
mod queues;
mod resolves;
mod rotation;
mod subresources;
pub mod trial;
