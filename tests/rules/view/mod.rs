//! Creating and destroying image views, and destroying images.

mod aspect;
mod binding;
mod chain;
mod chained_structs;
mod density_map;
mod external;
mod features;
mod format;
mod handles;
mod lifetime;
mod range;
mod sample_weight;
mod shading_rate;
mod shape;
mod usage;
mod values;
mod video;
mod ycbcr;
