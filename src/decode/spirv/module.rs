//! A module's declarations and functions, split up but not yet followed.

use std::ffi::CString;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};
use spirv::{BuiltIn, Decoration, Op, StorageClass};

use crate::model::{AppText, Dim, Scalar, ShaderImage};

const HEADER_WORDS: usize = 5;
const INVOCATION_IDS: [BuiltIn; 5] = [
    BuiltIn::GlobalInvocationId,
    BuiltIn::LocalInvocationId,
    BuiltIn::LocalInvocationIndex,
    BuiltIn::WorkgroupId,
    BuiltIn::LaunchIdKHR,
];

#[derive(Clone, Copy)]
pub struct Instruction<'a> {
    /// `Op::Nop` for one that is newer than we know.
    pub op: Op,
    pub operands: &'a [u32],
}

/// A variable that holds images, samplers or both.
pub struct Resource {
    pub set: u32,
    pub binding: u32,
    pub is_array: bool,
    pub image: Option<ShaderImage>,
    pub has_sampler: bool,
    pub name: Option<Arc<AppText>>,
}

#[derive(Clone, Copy)]
enum Type {
    Scalar(Scalar, u32),
    Opaque { image: Option<ShaderImage>, has_sampler: bool, is_array: bool },
}

/// A constant, as something to compare an invocation's id with.
#[derive(Clone, Copy, PartialEq)]
pub enum Bound {
    Zero,
    Positive,
    /// Possibly negative, or a vector of mixed signs.
    Other,
}

impl Bound {
    fn of(word: u32) -> Self {
        match word as i32 {
            0 => Self::Zero,
            1.. => Self::Positive,
            _ => Self::Other,
        }
    }

    pub fn is_positive(self) -> Option<bool> {
        (self != Self::Other).then_some(self == Self::Positive)
    }
}

pub struct Block<'a> {
    pub label: u32,
    pub instructions: Vec<Instruction<'a>>,
}

#[derive(Default)]
pub struct Function<'a> {
    pub parameters: Vec<u32>,
    pub blocks: Vec<Block<'a>>,
}

pub struct Entry {
    pub model: u32,
    pub function: u32,
    pub name: Vec<u8>,
}

#[derive(Default)]
pub struct Module<'a> {
    pub entry_points: Vec<Entry>,
    pub resources: FxHashMap<u32, Resource>,
    /// Those of 32 bits that specialization cannot change; `true` is 1.
    pub constants: FxHashMap<u32, u32>,
    pub bounds: FxHashMap<u32, Bound>,
    /// The variables that tell an invocation which it is.
    pub invocation_ids: FxHashSet<u32>,
    pub functions: FxHashMap<u32, Function<'a>>,
}

/// What is needed only while the declarations are read.
#[derive(Default)]
struct Declarations<'a> {
    names: FxHashMap<u32, &'a [u32]>,
    sets: FxHashMap<u32, u32>,
    bindings: FxHashMap<u32, u32>,
    /// A pointer has the type that it points to.
    types: FxHashMap<u32, Type>,
}

fn string(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).take_while(|&byte| byte != 0).collect()
}

impl<'a> Module<'a> {
    /// `None` unless the words split evenly into instructions.
    pub fn parse(words: &'a [u32]) -> Option<Self> {
        let mut rest = words.get(HEADER_WORDS..).filter(|_| words[0] == spirv::MAGIC_NUMBER)?;
        let (mut module, mut declarations) = (Self::default(), Declarations::default());
        let mut open: Option<(u32, Function)> = None;
        while let Some(&first) = rest.first() {
            let (whole, after) = rest.split_at_checked((first >> 16) as usize)?;
            let instruction =
                Instruction { op: Op::from_u32(first & 0xffff).unwrap_or(Op::Nop), operands: whole.get(1..)? };
            rest = after;
            match (&mut open, instruction.op, instruction.operands) {
                (None, Op::Function, &[_, id, ..]) => open = Some((id, Function::default())),
                (None, ..) => module.declare(&mut declarations, instruction),
                (Some(_), Op::FunctionEnd, _) => module.functions.extend(open.take()),
                (Some((_, function)), Op::FunctionParameter, &[_, id]) => function.parameters.push(id),
                (Some((_, function)), Op::Label, &[label]) => {
                    function.blocks.push(Block { label, instructions: Vec::new() })
                }
                (Some(_), Op::Line | Op::NoLine, _) => {}
                (Some((_, function)), ..) => {
                    function.blocks.last_mut().into_iter().for_each(|block| block.instructions.push(instruction))
                }
            }
        }
        open.is_none().then_some(module)
    }

    fn bound(&self, op: Op, operands: &[u32]) -> Option<Bound> {
        Some(match (op, operands.get(2..)?) {
            (Op::ConstantNull, _) => Bound::Zero,
            (Op::Constant, &[word] | &[word, 0]) => Bound::of(word),
            (Op::Constant, _) => Bound::Other,
            (Op::ConstantComposite, parts) => {
                let first = self.bounds.get(parts.first()?);
                *first.filter(|_| parts.iter().all(|part| self.bounds.get(part) == first)).unwrap_or(&Bound::Other)
            }
            _ => return None,
        })
    }

    fn declare(&mut self, known: &mut Declarations<'a>, Instruction { op, operands }: Instruction<'a>) {
        self.bounds.extend(operands.get(1).copied().zip(self.bound(op, operands)));
        match (op, operands) {
            (Op::EntryPoint, &[model, function, ref name @ ..]) => {
                self.entry_points.push(Entry { model, function, name: string(name) })
            }
            (Op::Name, &[id, ref name @ ..]) => _ = known.names.insert(id, name),
            (Op::Decorate, &[id, decoration, value]) => match Decoration::from_u32(decoration) {
                Some(Decoration::DescriptorSet) => _ = known.sets.insert(id, value),
                Some(Decoration::Binding) => _ = known.bindings.insert(id, value),
                Some(Decoration::BuiltIn) if INVOCATION_IDS.iter().any(|&built_in| built_in as u32 == value) => {
                    self.invocation_ids.insert(id);
                }
                _ => {}
            },
            (Op::Constant, &[_, id, value] | &[_, id, value, 0]) => _ = self.constants.insert(id, value),
            (Op::ConstantTrue, &[_, id]) => _ = self.constants.insert(id, 1),
            (Op::ConstantFalse | Op::ConstantNull, &[_, id]) => _ = self.constants.insert(id, 0),
            (Op::Variable, &[pointer, id, class, ..]) if class == StorageClass::UniformConstant as u32 => {
                self.resources.extend(known.resource(pointer, id).map(|resource| (id, resource)));
            }
            (_, &[id, ref rest @ ..]) => {
                let declared = known.declared_type(op, rest);
                known.types.extend(declared.map(|declared| (id, declared)));
            }
            _ => {}
        }
    }
}

impl Declarations<'_> {
    fn declared_type(&self, op: Op, operands: &[u32]) -> Option<Type> {
        let opaque = |id: &u32| match self.types.get(id) {
            Some(&Type::Opaque { image, has_sampler, is_array }) => Some((image, has_sampler, is_array)),
            _ => None,
        };
        let (image, has_sampler, is_array) = match (op, operands) {
            (Op::TypeFloat, &[bits, ..]) => return Some(Type::Scalar(Scalar::Float, bits)),
            (Op::TypeInt, &[bits, 0]) => return Some(Type::Scalar(Scalar::Unsigned, bits)),
            (Op::TypeInt, &[bits, _]) => return Some(Type::Scalar(Scalar::Signed, bits)),
            (Op::TypeImage, _) => (Some(self.image(operands)?), false, false),
            (Op::TypeSampler, _) => (None, true, false),
            (Op::TypeSampledImage, [image]) => (opaque(image)?.0, true, false),
            (Op::TypeArray | Op::TypeRuntimeArray, [element, ..]) => {
                opaque(element).filter(|inner| !inner.2).map(|(image, has_sampler, _)| (image, has_sampler, true))?
            }
            (Op::TypePointer, [_, pointee]) => opaque(pointee)?,
            _ => return None,
        };
        Some(Type::Opaque { image, has_sampler, is_array })
    }

    /// `None` for a texel buffer, which has no image view.
    fn image(&self, operands: &[u32]) -> Option<ShaderImage> {
        let &[sampled_type, dim, _depth, arrayed, multisampled, _sampled, format, ..] = operands else { return None };
        let &Type::Scalar(scalar, bits) = self.types.get(&sampled_type)? else { return None };
        let dim = match spirv::Dim::from_u32(dim)? {
            spirv::Dim::Dim1D => Dim::One,
            spirv::Dim::Dim2D => Dim::Two,
            spirv::Dim::Dim3D => Dim::Three,
            spirv::Dim::DimCube => Dim::Cube,
            spirv::Dim::DimSubpassData => Dim::Attachment,
            _ => return None,
        };
        Some(ShaderImage {
            dim,
            arrayed: arrayed != 0,
            multisampled: multisampled != 0,
            scalar,
            bits,
            has_format: format != 0,
        })
    }

    fn resource(&self, pointer: u32, id: u32) -> Option<Resource> {
        let &Type::Opaque { image, has_sampler, is_array } = self.types.get(&pointer)? else { return None };
        let name = self.names.get(&id).and_then(|name| CString::new(string(name)).ok()).filter(|name| !name.is_empty());
        let name = name.map(|name| Arc::new(AppText::new(&name)));
        Some(Resource {
            set: *self.sets.get(&id)?,
            binding: *self.bindings.get(&id)?,
            is_array,
            image,
            has_sampler,
            name,
        })
    }
}
