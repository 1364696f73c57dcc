//! What shaders do with images.

use std::fmt;
use std::sync::Arc;

use smallvec::SmallVec;

use super::{AppText, Element, traits};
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

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Dim {
    One,
    Two,
    Three,
    Cube,
    /// An input or tile attachment, whose view may be of any type.
    Attachment,
}

impl fmt::Display for Dim {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(["1D", "2D", "3D", "Cube", "SubpassData"][*self as usize])
    }
}

/// What a shader gets when it reads a texel.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scalar {
    Float,
    Signed,
    Unsigned,
}

impl fmt::Display for Scalar {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(["floats", "signed integers", "unsigned integers"][*self as usize])
    }
}

/// An `OpTypeImage`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ShaderImage {
    pub dim: Dim,
    pub arrayed: bool,
    pub multisampled: bool,
    pub scalar: Scalar,
    pub bits: u32,
    pub has_format: bool,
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
});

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

/// One image descriptor that an entry point names by a constant index.
#[derive(Clone, Debug)]
pub struct ImageUse {
    pub place: Place,
    pub stage: Stages,
    pub variable: Option<Arc<AppText>>,
    pub image: ShaderImage,
    /// What it certainly does. Empty where it is used only under a condition.
    pub access: Access,
    /// The samplers that it is certainly filtered with.
    pub samplers: SmallVec<[Place; 1]>,
}

impl ImageUse {
    /// The same use by a shader that may not run.
    pub fn uncertain(&self) -> Self {
        Self { access: Access::default(), samplers: SmallVec::new(), ..self.clone() }
    }
}

/// Reads as "`name` in the fragment shader".
impl fmt::Display for ImageUse {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match &self.variable {
            Some(name) => write!(f, "\"{name}\"")?,
            None => f.write_str("an unnamed variable")?,
        }
        let stage = self.stage.to_string();
        let stage = stage.trim_start_matches("VK_SHADER_STAGE_").split("_BIT").next().unwrap_or_default();
        write!(f, " of the {} shader", stage.to_lowercase().replace('_', " "))
    }
}

/// A pipeline, a pipeline library or a shader object.
#[derive(Debug, Default)]
pub struct Program {
    pub uses: Vec<ImageUse>,
    /// Its static state discards all primitives, so no fragment shader that is linked with it runs.
    pub discards: bool,
}

impl From<Vec<ImageUse>> for Program {
    fn from(uses: Vec<ImageUse>) -> Self {
        Self { uses, discards: false }
    }
}

#[derive(Debug)]
pub struct EntryPoint {
    pub name: Box<[u8]>,
    pub stage: Stages,
    pub uses: Vec<ImageUse>,
}

#[derive(Debug, Default)]
pub struct ShaderModule {
    pub entry_points: Vec<EntryPoint>,
}

impl ShaderModule {
    pub fn uses(&self, name: &[u8], stage: Stages) -> &[ImageUse] {
        self.entry_points
            .iter()
            .find(|entry| *entry.name == *name && entry.stage == stage)
            .map_or(&[], |entry| &entry.uses)
    }
}
