//! Makes the same nearly valid calls under Viewfinder and under the Khronos layer, and compares what they report.
//!
//! A family of calls is a module like `views`: it picks cases, submits each to a `Pair`, and gives the verdicts to a
//! `Tally` with its list of settled differences. docs/contributing/differences.md explains that list.

#[path = "../layout_programs/mod.rs"]
mod layout_programs;
#[path = "../support/mod.rs"]
mod support;

mod barriers;
mod binds;
mod comparison;
mod conversions;
mod creation;
mod draws;
mod formats;
mod images;
mod lifetimes;
mod pair;
mod passes;
mod profiles;
mod queries;
mod random;
mod shaders;
mod swapchains;
mod tally;
mod transfers;
mod uses;
mod views;
mod whole_programs;
