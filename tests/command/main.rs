//! The `viewfinder` command and source lines, used as from a shell, on lavapipe.

#[allow(dead_code, reason = "these tests start processes, and load no library themselves")]
#[path = "../support/environment.rs"]
mod environment;
#[path = "../support/folder.rs"]
mod folder;

mod annotations;
mod baselines;
mod builds;
mod checked;
mod children;
mod doctor;
mod endings;
mod explain;
mod foreign;
mod junit;
mod layouts;
mod manual;
mod reference;
mod released;
mod reports;
mod run;
mod runners;
mod sites;
mod stacks;
mod stale;
mod stopping;
mod suppressions;
mod trace;
mod user;
