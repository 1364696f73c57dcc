//! Creating and destroying Y'CbCr conversions.

mod calls;
mod components;
mod conversion_case;
mod formats;
mod members;
