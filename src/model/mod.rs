//! Plain values: what a call asked for, what an object is, what a device can do, and what was found.
#![forbid(unsafe_code)]

mod abilities;
mod array_scan;
mod attachment;
mod barrier;
mod bound_sets;
mod buffer;
mod call;
mod conversion;
mod counts;
mod depth_stencil;
mod descriptor;
mod descriptor_set;
mod finding;
mod image;
mod image_creation;
mod labels;
mod layout;
mod layout_usage;
mod loss;
mod memory;
mod object;
pub mod outline;
mod pass_instance;
mod pipeline_layout;
mod query;
mod range_map;
mod render_pass;
mod render_targets;
mod shader;
mod shader_image;
mod site;
mod subresources;
mod surface;
mod swapchain;
mod text;
pub mod transfer;
mod used_view;
mod view;
mod view_request;
mod work;

pub use abilities::{Abilities, HostLayouts, Limits, MemoryTypes, QueueFamily};
pub use array_scan::{ArrayScan, RuleIds};
pub use attachment::{
    Framebuffer, FramebufferAttachments, MapAttachment, PromisedImage, Rendering, RenderingAttachment, Role, layers_for,
};
pub use barrier::{Barrier, BarrierForm};
pub use bound_sets::{BoundSets, Disturbance, SetCommand, SetSlot};
pub use buffer::{Buffer, BufferTraits};
pub use call::{Allocator, Chain, Pointer};
pub use conversion::{Conversion, ExternalFormat, Platform};
pub use counts::{Checked, Counts, PoolCounter};
pub use depth_stencil::{DepthStencil, PipelineDepthStencil};
pub use descriptor::{
    Element, ImageInfo, LayoutBinding, Sampler, SamplerTraits, SetLayout, TemplateEntry, UpdateTemplate, hash_of,
};
pub use descriptor_set::{BoundDescriptor, CheckId, Descriptor, DescriptorSet};
pub use finding::{Finding, ImageEvent, LEAK_ID, Label, Recorded, Related, Severity, Subject, Wording};
pub use image::{Axis, Extent, Image, ImageChain, ImageDesc, ImageRequest, ImageTraits};
pub use image_creation::{
    CompressionControl, GivenStructs, ImageCreation, ImageExtras, ImageLimits, ImageStructs, Listed, PlaneLayout,
    QueriedExtras, Refusals, Sharing, VideoProfile,
};
pub use labels::{LabelId, LabelStack};
pub use layout::{Command, Mismatch, Move, Mover, Need, Purpose, Transition};
pub use layout_usage::UsageNeed;
pub use loss::{AnyRef, FirstUse, Identity, Loss};
pub use memory::{
    BindRequest, Binding, BoundTo, DeviceGroupBind, ImageShape, Memory, MemoryTraits, Rect, Requirements,
};
pub use object::{HandleStatus, Notes, Object, ObjectKind, ObjectRef, Reference};
pub use outline::ShaderModule;
pub use pass_instance::{Attached, BegunPass, PassInstance, PassKind, RenderedLayers};
pub use pipeline_layout::{Incompatibility, PipelineLayout, PushConstantRange};
pub use query::{QueriedPart, QueriedSubresource};
pub use range_map::RangeMap;
pub use render_pass::{
    AspectLayouts, AttachmentReference, LayoutMember, NamedLayout, PassAttachment, RenderPass, Roles,
};
pub use render_targets::{
    DynamicOutput, FragmentOutput, MOST_COLORS, PerAttachment, PipelineSamples, RenderTargets, Target, TargetSource,
    TargetView,
};
pub use shader::{Access, BindPoint, Discard, ImageUse, Index, Place, Program};
pub use shader_image::{Dim, ImageKind, Scalar, ShaderImage};
pub use site::{Origin, Site, Trace};
pub use subresources::{Span, Subresources, aspect_of};
pub use surface::{SurfaceAnswers, SurfaceFormat, SurfaceLimits, SurfaceQuestion, SwapchainRequest};
pub use swapchain::Swapchain;
pub use text::{AppText, acts_on_terminal, count, grouped, inert, list, marked_for_escape};
pub use used_view::{Outlived, UsedView, ViewFacts};
pub use view::{Components, Range, View, ViewTraits, span};
pub use view_request::{SampleWeight, Slices, ViewExtras, ViewRequest};
pub use work::{Batch, PendingUse, Submission, WaitFor};

/// Defines a set of yes-or-no facts that fits in a plain-data record.
macro_rules! traits {
    ($name:ident { $($(#[$doc:meta])* $fact:ident = $bit:literal,)+ }) => {
        #[repr(transparent)]
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
        pub struct $name(u32);

        const _: () = assert!((0u32 $(| 1 << $bit)+).count_ones() as usize == [$($bit),+].len(), "two share a bit");

        impl $name {
            $($(#[$doc])* pub const $fact: Self = Self(1 << $bit);)+

            #[inline]
            pub fn has(self, fact: Self) -> bool {
                self.0 & fact.0 != 0
            }

            #[inline]
            #[must_use]
            pub fn with(self, fact: Self, holds: bool) -> Self {
                Self(if holds { self.0 | fact.0 } else { self.0 & !fact.0 })
            }
        }
    };
}
use traits;
