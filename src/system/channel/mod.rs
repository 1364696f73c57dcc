//! How the lines of the journal get from every process of a run to `viewfinder run`.
//!
//! A process appends them to the journal file, which needs nothing of the command and survives a crash. One that cannot
//! sends them to the command's socket. Neither way ever waits.

mod inbox;
mod last_resort;
mod link;
mod ticket;

pub use inbox::Inbox;
pub(super) use last_resort::ALARM;
pub use link::Link;
pub use ticket::TICKET_VARIABLE;
