//! The rules: pure functions from plain values to findings.
//!
//! Each check runs first with a sink that only notes whether anything is wrong, which compiles to the bare conditions.
//! Only then does it run again to make words.
#![forbid(unsafe_code)]

mod attachment;
mod bind;
mod bound_set;
mod call;
pub mod catalog;
mod chain;
mod conversion;
mod dedicated;
mod descriptor;
mod elsewhere;
mod image;
mod implicit;
mod layout;
mod macros;
mod notices;
mod pending;
mod portability;
mod query;
mod render_targets;
mod rendering;
mod sampler;
mod sampling;
mod shader;
mod sink;
mod stale;
mod subresource_range;
mod swapchain;
mod swizzle;
mod transfer;
mod unbacked;
mod used_view;
mod view;

pub use attachment::{AttachmentList, BeginView, FramebufferPromise, FramebufferSize, FramebufferView, Slot};
pub use bind::{BindCall, BindImage, BindTarget, Siblings, SwapchainBind};
pub use bound_set::UseSet;
pub use call::{CreateCall, DestroyCall, Leak, UnknownDevice};
pub use conversion::CreateConversion;
pub use dedicated::DedicatedAllocation;
pub use descriptor::{SamplerSource, WriteImage};
pub use elsewhere::{ANY_STRUCT, Elsewhere};
pub use image::{CreateImage, ImageSupport, SparseUse, may_ask_driver};
pub use layout::{
    BarrierInPass, BarrierTarget, CheckBarrier, Found, PassLayout, PassLayoutUsage, WriteAttachment, WriteLayout,
    WrongLayout,
};
pub use pending::InUse;
pub use portability::ViewFormat;
pub use query::{LayoutQuery, QueriedImage, RequirementsQuery};
pub use render_targets::DrawToTargets;
pub use rendering::{RenderTo, RenderWithMap};
pub use sampler::CreateSampler;
pub use shader::{Selected, ShaderAccess};
pub use sink::{Case, findings, passes};
pub use stale::{LostObject, Stale};
pub use swapchain::{CreateSwapchain, SwapchainOnSurface, SwapchainSupport};
pub use transfer::{CheckTransfer, TransferTarget};
pub use view::{CreateView, ViewTarget};

use macros::rules;
use sink::Sink;
