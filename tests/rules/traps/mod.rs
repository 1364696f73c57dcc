//! Inputs that validators and applications have got wrong. The expected results are model-labelled.

mod attachments;
mod binding;
mod descriptors;
mod image_creation;
mod lifetime;
mod swapchain;
mod transfers;
mod view_creation;
