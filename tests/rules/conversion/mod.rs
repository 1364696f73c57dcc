//! Creating and destroying Y'CbCr conversions.

mod calls;
mod components;
pub mod conversion_case;
mod formats;
mod members;
