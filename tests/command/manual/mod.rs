//! The README and the docs: their output is real, and their links lead somewhere.

mod console;
mod links;
mod mistakes;
mod output;
mod page;
