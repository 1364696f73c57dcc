//! The type of a shader's image, and its name in each shading language.

use std::fmt;

use crate::registry::ViewType;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ImageKind {
    Sampled,
    Combined,
    Storage,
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
    pub kind: ImageKind,
    pub dim: Dim,
    pub arrayed: bool,
    pub multisampled: bool,
    pub is_shadow: bool,
    pub scalar: Scalar,
    pub bits: u32,
    pub has_format: bool,
}

impl ShaderImage {
    /// `None` where any type of view will do.
    #[inline]
    pub fn view_type(&self) -> Option<ViewType> {
        Some(match (self.dim, self.arrayed) {
            (Dim::One, false) => ViewType::TYPE_1D,
            (Dim::One, true) => ViewType::TYPE_1D_ARRAY,
            (Dim::Two, false) => ViewType::TYPE_2D,
            (Dim::Two, true) => ViewType::TYPE_2D_ARRAY,
            (Dim::Three, _) => ViewType::TYPE_3D,
            (Dim::Cube, false) => ViewType::CUBE,
            (Dim::Cube, true) => ViewType::CUBE_ARRAY,
            (Dim::Attachment, _) => return None,
        })
    }

    /// The nearest type that takes such a view.
    pub fn for_view(&self, view_type: ViewType) -> Self {
        let dim = match view_type {
            ViewType::TYPE_1D | ViewType::TYPE_1D_ARRAY => Dim::One,
            ViewType::TYPE_3D => Dim::Three,
            ViewType::CUBE | ViewType::CUBE_ARRAY => Dim::Cube,
            _ => Dim::Two,
        };
        Self {
            dim,
            arrayed: matches!(view_type, ViewType::TYPE_1D_ARRAY | ViewType::TYPE_2D_ARRAY | ViewType::CUBE_ARRAY),
            multisampled: self.multisampled && dim == Dim::Two,
            is_shadow: self.is_shadow && dim != Dim::Three,
            ..*self
        }
    }

    /// Such as `2DMSArray`, with which both languages end a type's name.
    fn shape(&self) -> String {
        let (samples, layers) = (if self.multisampled { "MS" } else { "" }, if self.arrayed { "Array" } else { "" });
        format!("{}{samples}{layers}", self.dim)
    }

    pub fn glsl(&self) -> String {
        let scalar = match (self.scalar, self.bits) {
            (Scalar::Float, 16) => "f16",
            (Scalar::Float, _) => "",
            (Scalar::Signed, 64) => "i64",
            (Scalar::Signed, _) => "i",
            (Scalar::Unsigned, 64) => "u64",
            (Scalar::Unsigned, _) => "u",
        };
        let (kind, shadow) = match self.kind {
            ImageKind::Sampled => ("texture", ""),
            ImageKind::Combined => ("sampler", if self.is_shadow { "Shadow" } else { "" }),
            ImageKind::Storage => ("image", ""),
        };
        format!("{scalar}{kind}{}{shadow}", self.shape())
    }

    /// Its names outside GLSL. HLSL has no cube that can be written.
    pub fn other_names(&self) -> String {
        let spirv = format!("Dim = {} and Arrayed = {} in SPIR-V", self.dim, u8::from(self.arrayed));
        match self.kind {
            ImageKind::Storage if self.dim == Dim::Cube => spirv,
            ImageKind::Storage => format!("RWTexture{} in HLSL, {spirv}", self.shape()),
            _ => format!("Texture{} in HLSL, {spirv}", self.shape()),
        }
    }
}
