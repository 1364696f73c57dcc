//! Viewfinder: a Vulkan layer that checks images and image views.
#![allow(non_snake_case, reason = "the crate is named after the library file that the loader opens")]
