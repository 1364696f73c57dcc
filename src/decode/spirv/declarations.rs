//! A module's names, decorations and types, which are needed only while it is read.

use std::ffi::CString;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use spirv::{Decoration, ExecutionModel, Op, StorageClass};

use super::instructions::{Instruction, string};
use crate::model::outline::Length;
use crate::model::{AppText, Dim, ImageKind, Scalar, ShaderImage};
use crate::registry::Stages;

#[derive(Clone, Copy)]
pub enum Type {
    Boolean,
    Scalar(Scalar, u32),
    Vector {
        components: u32,
    },
    /// To a number that is folded, and that no other invocation can change.
    NumberPointer,
    TexelPointer,
    /// An image, a sampler or both, an array of them, or a pointer to any of these.
    Descriptor {
        image: Option<ShaderImage>,
        length: Option<Length<u32>>,
    },
}

impl Type {
    /// Whether values of this type are folded.
    pub fn is_number(self) -> bool {
        matches!(self, Self::Boolean | Self::Scalar(Scalar::Signed | Scalar::Unsigned, 32))
    }
}

#[derive(Clone, Copy, Default)]
pub struct Decorations {
    pub set: Option<u32>,
    pub binding: Option<u32>,
    pub spec_id: Option<u32>,
}

#[derive(Default)]
pub struct Declarations<'a> {
    names: FxHashMap<u32, &'a [u32]>,
    decorations: FxHashMap<u32, Decorations>,
    types: FxHashMap<u32, Type>,
}

impl<'a> Declarations<'a> {
    pub fn take_name(&mut self, id: u32) -> Option<Arc<AppText>> {
        let name = CString::new(string(self.names.remove(&id)?)).ok().filter(|name| !name.is_empty())?;
        Some(Arc::new(AppText::new(&name)))
    }

    pub fn decorations(&self, id: u32) -> Decorations {
        self.decorations.get(&id).copied().unwrap_or_default()
    }

    /// `None` for a type that has no bearing on images.
    pub fn get_type(&self, id: u32) -> Option<Type> {
        self.types.get(&id).copied()
    }

    pub fn read(&mut self, Instruction { op, operands }: Instruction<'a>) {
        match (op, operands) {
            (Op::Name, &[id, ref name @ ..]) => _ = self.names.insert(id, name),
            (Op::Decorate, &[id, decoration, value]) => {
                let given = |kind: Decoration| (decoration == kind as u32).then_some(value);
                let [set, binding, spec_id] =
                    [Decoration::DescriptorSet, Decoration::Binding, Decoration::SpecId].map(given);
                self.decorate(id, Decorations { set, binding, spec_id });
            }
            (Op::GroupDecorate, &[group, ref targets @ ..]) => {
                targets.iter().for_each(|&target| self.decorate(target, self.decorations(group)));
            }
            (_, &[id, ref rest @ ..]) => self.types.extend(self.declared_type(op, rest).map(|declared| (id, declared))),
            _ => {}
        }
    }

    fn decorate(&mut self, id: u32, Decorations { set, binding, spec_id }: Decorations) {
        if set.or(binding).or(spec_id).is_some() {
            let all = self.decorations.entry(id).or_default();
            *all = Decorations {
                set: set.or(all.set),
                binding: binding.or(all.binding),
                spec_id: spec_id.or(all.spec_id),
            };
        }
    }

    fn declared_type(&self, op: Op, operands: &[u32]) -> Option<Type> {
        let single = |id| match self.get_type(id)? {
            Type::Descriptor { image, length: None } => Some(image),
            _ => None,
        };
        Some(match (op, operands) {
            (Op::TypeBool, _) => Type::Boolean,
            (Op::TypeFloat, &[bits, ..]) => Type::Scalar(Scalar::Float, bits),
            (Op::TypeInt, &[bits, 0]) => Type::Scalar(Scalar::Unsigned, bits),
            (Op::TypeInt, &[bits, _]) => Type::Scalar(Scalar::Signed, bits),
            (Op::TypeVector, &[_, components]) => Type::Vector { components },
            (Op::TypeImage, _) => Type::Descriptor { image: Some(self.image(operands)?), length: None },
            (Op::TypeSampler, _) => Type::Descriptor { image: None, length: None },
            (Op::TypeSampledImage, &[image]) => {
                let image = ShaderImage { kind: ImageKind::Combined, ..single(image)?? };
                Type::Descriptor { image: Some(image), length: None }
            }
            (Op::TypeArray, &[element, length]) => {
                Type::Descriptor { image: single(element)?, length: Some(Length::Declared(length)) }
            }
            (Op::TypeRuntimeArray, &[element]) => {
                Type::Descriptor { image: single(element)?, length: Some(Length::OfBinding) }
            }
            (Op::TypePointer, &[class, pointee]) => match (StorageClass::from_u32(class)?, self.get_type(pointee)?) {
                (StorageClass::Image, _) => Type::TexelPointer,
                (StorageClass::UniformConstant, descriptor @ Type::Descriptor { .. }) => descriptor,
                (StorageClass::Function | StorageClass::Private, pointee) if pointee.is_number() => Type::NumberPointer,
                _ => return None,
            },
            _ => return None,
        })
    }

    /// `None` for a texel buffer, which has no image view.
    fn image(&self, operands: &[u32]) -> Option<ShaderImage> {
        let &[sampled_type, dim, depth, arrayed, multisampled, sampled, format, ..] = operands else { return None };
        let Type::Scalar(scalar, bits) = self.get_type(sampled_type)? else { return None };
        let dim = match spirv::Dim::from_u32(dim)? {
            spirv::Dim::Dim1D => Dim::One,
            spirv::Dim::Dim2D => Dim::Two,
            spirv::Dim::Dim3D => Dim::Three,
            spirv::Dim::DimCube => Dim::Cube,
            spirv::Dim::DimSubpassData => Dim::Attachment,
            _ => return None,
        };
        Some(ShaderImage {
            kind: if sampled == 2 { ImageKind::Storage } else { ImageKind::Sampled },
            dim,
            arrayed: arrayed != 0,
            multisampled: multisampled != 0,
            is_shadow: depth == 1,
            scalar,
            bits,
            has_format: format != 0,
        })
    }
}

pub fn stage(model: u32) -> Option<Stages> {
    Some(match ExecutionModel::from_u32(model)? {
        ExecutionModel::Vertex => Stages::VERTEX,
        ExecutionModel::TessellationControl => Stages::TESSELLATION_CONTROL,
        ExecutionModel::TessellationEvaluation => Stages::TESSELLATION_EVALUATION,
        ExecutionModel::Geometry => Stages::GEOMETRY,
        ExecutionModel::Fragment => Stages::FRAGMENT,
        ExecutionModel::GLCompute => Stages::COMPUTE,
        ExecutionModel::TaskNV | ExecutionModel::TaskEXT => Stages::TASK_EXT,
        ExecutionModel::MeshNV | ExecutionModel::MeshEXT => Stages::MESH_EXT,
        ExecutionModel::RayGenerationKHR => Stages::RAYGEN_KHR,
        ExecutionModel::IntersectionKHR => Stages::INTERSECTION_KHR,
        ExecutionModel::AnyHitKHR => Stages::ANY_HIT_KHR,
        ExecutionModel::ClosestHitKHR => Stages::CLOSEST_HIT_KHR,
        ExecutionModel::MissKHR => Stages::MISS_KHR,
        ExecutionModel::CallableKHR => Stages::CALLABLE_KHR,
        _ => return None,
    })
}
