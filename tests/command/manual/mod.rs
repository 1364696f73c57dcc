//! The README and the docs: their output is real, and their links lead somewhere.

mod links;
mod mistakes;
mod output;
mod page;
mod session;
