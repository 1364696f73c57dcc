//! What shaders do with images.

use std::fmt;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{AppText, Element, FragmentOutput, PipelineDepthStencil, PipelineLayout, ShaderImage, traits};
use crate::registry::Stages;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum BindPoint {
    Graphics,
    Compute,
    RayTracing,
    SubpassShading,
    ExecutionGraph,
}

impl BindPoint {
    pub const ALL: [Self; 5] =
        [Self::Graphics, Self::Compute, Self::RayTracing, Self::SubpassShading, Self::ExecutionGraph];

    pub fn stages(self) -> Stages {
        const RAYS: Stages = Stages(0x3f00);
        match self {
            Self::Graphics => Stages::KNOWN.without(Stages::COMPUTE | RAYS | Stages::SUBPASS_SHADING_HUAWEI),
            Self::Compute => Stages::COMPUTE,
            Self::RayTracing => RAYS,
            Self::SubpassShading => Stages::SUBPASS_SHADING_HUAWEI,
            Self::ExecutionGraph => Stages::EMPTY,
        }
    }
}

traits!(Access {
    /// In any way, a size query included.
    ANY = 0,
    TEXELS = 1,
    COMPARES = 2,
    ATOMIC = 3,
    READS = 4,
    WRITES = 5,
    /// An instruction states its own signedness.
    OVERRIDES_SIGN = 6,
    FILTERS = 7,
    /// With the sampler of the same descriptor.
    FILTERS_WITH_OWN_SAMPLER = 8,
    WRITES_ONE_COMPONENT = 9,
    WRITES_TWO_COMPONENTS = 10,
    WRITES_THREE_COMPONENTS = 11,
});

impl Access {
    const SHORT_WRITES: [Self; 3] =
        [Self::WRITES_ONE_COMPONENT, Self::WRITES_TWO_COMPONENTS, Self::WRITES_THREE_COMPONENTS];

    pub fn with_texel_of(self, components: u32) -> Self {
        (1..).zip(Self::SHORT_WRITES).fold(self, |all, (own, write)| all.with(write, own == components))
    }

    /// The components of the shortest texel that is written, if that has fewer than four.
    #[inline]
    pub fn short_texel(self) -> Option<u32> {
        (1..).zip(Self::SHORT_WRITES).find(|&(_, write)| self.has(write)).map(|(components, _)| components)
    }
}

/// A descriptor among all the bound sets.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Place {
    pub set: u32,
    pub element: Element,
}

impl fmt::Display for Place {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "set {}, {}", self.set, self.element)
    }
}

/// Which element of a binding a shader takes. It is 0 for a variable that is not an array.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum Index {
    Constant(u32),
    /// Any of those that the shader declares. Without a declared length, it is `u32::MAX`.
    AtRunTime {
        length: u32,
    },
}

/// One variable's static use of an image descriptor, or of an array of them.
#[derive(Clone, Debug)]
pub struct ImageUse {
    pub set: u32,
    pub binding: u32,
    pub index: Index,
    pub stage: Stages,
    pub name: Option<Arc<AppText>>,
    /// Numbers the variables of one entry point that share the binding.
    pub alias: u32,
    pub image: ShaderImage,
    /// Empty where the shader names the descriptor, and we know of nothing that it does with it.
    pub access: Access,
    /// The separate samplers that it is filtered with, except those that are picked at run time.
    pub samplers: SmallVec<[Place; 1]>,
}

impl ImageUse {
    #[inline]
    pub fn place(&self, index: u32) -> Place {
        Place { set: self.set, element: Element { binding: self.binding, index } }
    }

    /// Whether `other`, of the same binding, is another variable through which an element may be accessed.
    pub fn shares_element(&self, other: &Self, index: u32) -> bool {
        let reaches = match other.index {
            Index::Constant(constant) => index == constant,
            Index::AtRunTime { length } => index < length,
        };
        reaches && other.access.has(Access::ANY) && (self.alias, self.image) != (other.alias, other.image)
    }
}

/// Reads as "`name` in the fragment shader".
impl fmt::Display for ImageUse {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.name {
            Some(name) => write!(f, "\"{name}\"")?,
            None => f.write_str("an unnamed variable")?,
        }
        let stage = self.stage.to_string();
        let stage = stage.trim_start_matches("VK_SHADER_STAGE_").split("_BIT").next().unwrap_or_default();
        write!(f, " of the {} shader", stage.to_lowercase().replace('_', " "))
    }
}

/// Whether primitives are discarded before rasterization, so that the fragment shader does not run.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Discard {
    #[default]
    Never,
    /// As the command buffer has last set it.
    Dynamic,
    Always,
}

/// A pipeline, a pipeline library or a shader object.
#[derive(Debug, Default)]
pub struct Program {
    /// Ordered by set and binding.
    uses: Box<[ImageUse]>,
    pub discard: Discard,
    pub depth_stencil: PipelineDepthStencil,
    /// `None` if it is unknown. The application may destroy the object meanwhile.
    pub layout: Option<Arc<PipelineLayout>>,
    /// `None` for one that has no such state, or that always discards its primitives.
    pub output: Option<FragmentOutput>,
}

impl Program {
    pub fn new(mut uses: Vec<ImageUse>, discard: Discard) -> Self {
        uses.retain(|used| !(discard == Discard::Always && used.stage == Stages::FRAGMENT));
        uses.sort_by_key(|used| (used.set, used.binding, used.index));
        Self { uses: uses.into(), discard, ..Self::default() }
    }

    pub fn with_layout(self, layout: Option<Arc<PipelineLayout>>) -> Self {
        Self { layout, ..self }
    }

    pub fn with_output(self, output: Option<FragmentOutput>) -> Self {
        Self { output: output.filter(|_| self.discard != Discard::Always), ..self }
    }

    /// For a pipeline whose descriptors are not, or may not be, those of bound sets.
    pub fn without_uses(self) -> Self {
        Self { uses: Box::default(), ..self }
    }

    /// Adds to the state that it has.
    pub fn with_depth_stencil(self, state: PipelineDepthStencil) -> Self {
        Self { depth_stencil: self.depth_stencil.linked_with(state), ..self }
    }

    #[inline]
    pub fn uses(&self) -> &[ImageUse] {
        &self.uses
    }
}
