//! The state that decides whether a draw writes depth and stencil.

use super::traits;

traits!(DepthStencil {
    /// The pipeline has a format for it.
    DEPTH_ATTACHMENT = 0,
    STENCIL_ATTACHMENT = 1,
    DEPTH_TEST = 2,
    DEPTH_WRITE = 3,
    /// The compare operation is not `NEVER`.
    DEPTH_CAN_PASS = 4,
    STENCIL_TEST = 5,
    /// An operation that can run is not `KEEP`.
    FRONT_OP = 6,
    BACK_OP = 7,
    /// The write mask has a bit that a stencil value has.
    FRONT_MASK = 8,
    BACK_MASK = 9,
});

/// Each fact is one that writing takes, so that whatever is unknown counts against a write.
impl DepthStencil {
    pub const ATTACHMENTS: Self = Self::DEPTH_ATTACHMENT.and(Self::STENCIL_ATTACHMENT);
    pub const OPS: Self = Self::FRONT_OP.and(Self::BACK_OP);
    pub const MASKS: Self = Self::FRONT_MASK.and(Self::BACK_MASK);

    pub const fn and(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }

    #[inline]
    fn has_all(self, facts: Self) -> bool {
        self.0 & facts.0 == facts.0
    }

    #[inline]
    pub fn writes_depth(self) -> bool {
        self.has_all(Self::DEPTH_ATTACHMENT.and(Self::DEPTH_TEST).and(Self::DEPTH_WRITE).and(Self::DEPTH_CAN_PASS))
    }

    /// With one mask of 0, the primitives may all face that way.
    #[inline]
    pub fn writes_stencil(self) -> bool {
        self.has_all(Self::STENCIL_ATTACHMENT.and(Self::STENCIL_TEST).and(Self::MASKS)) && self.has(Self::OPS)
    }
}

/// What a pipeline or a shader object says of that state.
#[derive(Clone, Copy, Debug, Default)]
pub struct PipelineDepthStencil {
    pub fixed: DepthStencil,
    /// The facts that it leaves to the command buffer.
    pub dynamic: DepthStencil,
}

impl PipelineDepthStencil {
    pub const OF_SHADER_OBJECT: Self =
        Self { fixed: DepthStencil::ATTACHMENTS, dynamic: DepthStencil(!DepthStencil::ATTACHMENTS.0) };

    /// Each fact comes from one library at most.
    pub fn linked_with(self, library: Self) -> Self {
        Self { fixed: self.fixed.and(library.fixed), dynamic: self.dynamic.and(library.dynamic) }
    }

    /// `set` is what the command buffer's own commands have set.
    #[inline]
    pub fn at_draw(self, set: DepthStencil) -> DepthStencil {
        DepthStencil(self.fixed.0 & !self.dynamic.0 | set.0 & self.dynamic.0)
    }
}
