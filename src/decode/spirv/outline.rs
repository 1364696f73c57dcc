//! Reads a module once, and keeps its control flow, its uses of images, and the numbers that may turn out constant.

use rustc_hash::{FxHashMap, FxHashSet};
use spirv::{GlslStd450Op, Op};

use super::arithmetic::may_fold;
use super::declarations::{Declarations, Type, stage};
use super::instructions::{self, Instruction, string};
use crate::model::outline::{
    Constant, EntryPoint, Function, FunctionCall, Id, Length, Parameter, Step, Switch, Variable,
};
use crate::model::{ImageKind, Scalar, ShaderModule};

#[derive(Default)]
struct Reader<'a> {
    declarations: Declarations<'a>,
    ids: FxHashMap<u32, Id>,
    /// The values that may be constant, and the variables that may hold one.
    numbers: FxHashSet<u32>,
    number_pointers: FxHashSet<u32>,
    /// The values that may lead to a descriptor.
    descriptors: FxHashSet<u32>,
    /// A switch on one of these has two words for each case.
    wide_integers: FxHashSet<u32>,
    /// The components of each value that has too few for some formats, if it can be written to an image.
    short_texels: FxHashMap<u32, u32>,
    has_storage_image: bool,
    composites: FxHashMap<u32, &'a [u32]>,
    entry_points: Vec<EntryPoint>,
    variables: Vec<Variable>,
    constants: Vec<Constant>,
    functions: Vec<Function>,
    steps: Vec<Step>,
}

pub fn read(words: &[u32]) -> Option<ShaderModule> {
    let (mut reader, mut in_function) = (Reader::default(), false);
    for instruction in instructions::split(words)? {
        let instruction = instruction?;
        match (in_function, instruction.op, instruction.operands) {
            (false, Op::Function, &[_, id, ..]) => {
                if reader.functions.is_empty() && reader.variables.iter().all(|variable| variable.image.is_none()) {
                    return None;
                }
                let (id, start) = (reader.id(id), reader.steps.len());
                reader.functions.push(Function { id, parameters: Vec::new(), steps: start..start });
                in_function = true;
            }
            (true, Op::FunctionEnd, _) => {
                reader.functions.last_mut()?.steps.end = reader.steps.len();
                in_function = false;
            }
            (false, ..) => _ = reader.read_global(instruction),
            (true, ..) => _ = reader.read_code(instruction),
        }
    }
    reader.variables.sort_unstable_by_key(|variable| variable.id);
    reader.functions.sort_unstable_by_key(|function| function.id);
    (!in_function).then(|| ShaderModule {
        number_variables: reader.number_pointers.iter().map(|&pointer| reader.operand(pointer)).collect(),
        entry_points: reader.entry_points.into(),
        variables: reader.variables.into(),
        constants: reader.constants.into(),
        functions: reader.functions.into(),
        steps: reader.steps.into(),
        id_count: reader.ids.len() + 1,
    })
}

impl<'a> Reader<'a> {
    fn id(&mut self, id: u32) -> Id {
        let next = Id(self.ids.len() as u32 + 1);
        *self.ids.entry(id).or_insert(next)
    }

    /// A value that was defined earlier.
    fn operand(&self, id: u32) -> Id {
        self.ids.get(&id).copied().unwrap_or(Id::UNKNOWN)
    }

    fn new_number(&mut self, id: u32) -> Id {
        self.numbers.insert(id);
        self.id(id)
    }

    fn new_descriptor(&mut self, id: u32) -> Id {
        self.descriptors.insert(id);
        self.id(id)
    }

    /// Notes a result of any instruction, and gives its type.
    fn result_type(&mut self, operands: &[u32]) -> Option<Type> {
        let &[result_type, id, ..] = operands else { return None };
        let result_type = self.declarations.get_type(result_type)?;
        if let Type::Scalar(_, 64) = result_type {
            self.wide_integers.insert(id);
        }
        // Constants may be declared before the first image.
        if self.has_storage_image || self.functions.is_empty() {
            match result_type {
                Type::Scalar(..) => _ = self.short_texels.insert(id, 1),
                Type::Vector { components: components @ ..4 } => _ = self.short_texels.insert(id, components),
                _ => {}
            }
        }
        Some(result_type)
    }

    fn read_global(&mut self, instruction @ Instruction { op, operands }: Instruction<'a>) -> Option<()> {
        match (op, operands) {
            (Op::EntryPoint, &[model, function, ref name @ ..]) => {
                let entry = EntryPoint { name: string(name).into(), stage: stage(model)?, function: self.id(function) };
                self.entry_points.push(entry);
            }
            (Op::ConstantTrue | Op::SpecConstantTrue, _) => self.add_constant(operands, 1)?,
            (Op::ConstantFalse | Op::SpecConstantFalse | Op::ConstantNull, _) => self.add_constant(operands, 0)?,
            (Op::Constant | Op::SpecConstant, &[_, _, value] | &[_, _, value, 0]) => {
                self.add_constant(operands, value)?;
            }
            (Op::Constant | Op::SpecConstant | Op::Undef, _) => _ = self.result_type(operands),
            (Op::ConstantComposite | Op::SpecConstantComposite, &[_, id, ref parts @ ..]) => {
                self.result_type(operands);
                self.composites.insert(id, parts);
            }
            (Op::SpecConstantOp, &[_, id, op, ref arguments @ ..]) => {
                self.result_type(operands).filter(|result| result.is_number())?;
                let step = self.number_step(instructions::op(op), id, arguments)?;
                self.steps.push(step);
            }
            (Op::Variable, _) => self.add_variable(operands)?,
            _ => self.declarations.read(instruction),
        }
        Some(())
    }

    fn add_constant(&mut self, operands: &[u32], value: u32) -> Option<()> {
        let (result_type, id) = (self.result_type(operands)?, operands[1]);
        let spec_id = self.declarations.decorations(id).spec_id;
        let is_kept = match result_type {
            Type::Boolean | Type::Scalar(_, 32) => true,
            // Such an integer means the same in 32 bits, and may be an index.
            Type::Scalar(Scalar::Signed | Scalar::Unsigned, _) => spec_id.is_none() && value as i32 >= 0,
            _ => false,
        };
        let id = is_kept.then(|| self.new_number(id))?;
        self.constants.push(Constant { id, value, is_boolean: matches!(result_type, Type::Boolean), spec_id });
        Some(())
    }

    fn add_variable(&mut self, operands: &[u32]) -> Option<()> {
        let (result_type, id) = (self.result_type(operands)?, operands[1]);
        match result_type {
            Type::Descriptor { image, length } => {
                let decorations = self.declarations.decorations(id);
                let (set, binding, name) = (decorations.set?, decorations.binding?, self.declarations.take_name(id));
                let length = length.map(|length| match length {
                    Length::Declared(constant) => Length::Declared(self.operand(constant)),
                    Length::OfBinding => Length::OfBinding,
                });
                let id = self.new_descriptor(id);
                self.has_storage_image |= image.is_some_and(|image| image.kind == ImageKind::Storage);
                self.variables.push(Variable { id, set, binding, length, image, name });
            }
            Type::NumberPointer => {
                self.number_pointers.insert(id);
                let to = self.new_number(id);
                self.steps.push(Step::Assign { to, from: self.operand(*operands.get(3)?) });
            }
            _ => {}
        }
        Some(())
    }

    fn read_code(&mut self, instruction @ Instruction { op, operands }: Instruction) -> Option<()> {
        let result_type = self.result_type(operands);
        let step = match (op, operands) {
            (Op::Line | Op::SelectionMerge | Op::LoopMerge, _) => return None,
            (Op::Variable, _) => return self.add_variable(operands),
            (Op::FunctionParameter, &[_, id]) => return self.add_parameter(id, result_type),
            (Op::Label, &[label]) => Step::Label(self.id(label)),
            (Op::Branch, &[target]) => Step::Jump(self.id(target)),
            (Op::BranchConditional, &[condition, then, otherwise, ..]) => {
                Step::If { condition: self.operand(condition), then: self.id(then), otherwise: self.id(otherwise) }
            }
            (Op::Switch, &[selector, default, ref cases @ ..]) => self.switch(selector, default, cases),
            (Op::FunctionCall, &[_, id, function, ref arguments @ ..]) => {
                let arguments = arguments.iter().map(|&argument| self.operand(argument)).collect();
                let result = if result_type.is_some_and(Type::is_number) { self.new_number(id) } else { Id::UNKNOWN };
                Step::Call(Box::new(FunctionCall { result, function: self.id(function), arguments }))
            }
            (Op::ReturnValue, &[value]) => Step::Assign { to: self.functions.last()?.id, from: self.operand(value) },
            (Op::Store, &[pointer, value, ..]) if self.number_pointers.contains(&pointer) => {
                Step::Assign { to: self.operand(pointer), from: self.operand(value) }
            }
            (Op::Phi, &[_, id, ref pairs @ ..]) if result_type.is_some_and(Type::is_number) => {
                for pair in pairs.chunks_exact(2) {
                    let step = Step::Phi { to: self.new_number(id), from: self.id(pair[0]), parent: self.id(pair[1]) };
                    self.steps.push(step);
                }
                return None;
            }
            _ => self.image_step(instruction).or_else(|| {
                self.note_indirect_writes(instruction);
                result_type.filter(|result| result.is_number())?;
                self.number_step(op, operands[1], &operands[2..])
            })?,
        };
        self.steps.push(step);
        Some(())
    }

    fn add_parameter(&mut self, id: u32, declared: Option<Type>) -> Option<()> {
        let is_pointer = matches!(declared, Some(Type::NumberPointer));
        self.number_pointers.extend(is_pointer.then_some(id));
        let id = match declared {
            Some(Type::Descriptor { .. } | Type::TexelPointer) => self.new_descriptor(id),
            Some(declared) if is_pointer || declared.is_number() => self.new_number(id),
            _ => Id::UNKNOWN,
        };
        self.functions.last_mut()?.parameters.push(Parameter { id, is_pointer });
        Some(())
    }

    fn switch(&mut self, selector: u32, default: u32, cases: &[u32]) -> Step {
        let is_wide = self.wide_integers.contains(&selector);
        let (selector, words) = if is_wide { (Id::UNKNOWN, 3) } else { (self.operand(selector), 2) };
        let cases = cases.chunks_exact(words).map(|case| (case[0], self.id(case[words - 1]))).collect();
        Step::Switch(Box::new(Switch { selector, default: self.id(default), cases }))
    }

    /// A variable that is given to any instruction but a load, a store or a call may be written in ways that we miss.
    fn note_indirect_writes(&mut self, Instruction { op, operands }: Instruction) {
        let pointers = match (op, operands) {
            (Op::ExtInst, &[_, _, _, code, _, ref out @ ..]) if code == GlslStd450Op::Frexp as u32 => out,
            // The other extended instructions that name a variable are debug information. The rest have literals.
            (Op::Load | Op::ExtInst | Op::CompositeExtract | Op::CompositeInsert | Op::VectorShuffle, _) => &[],
            _ => operands,
        };
        for &pointer in pointers.iter().filter(|pointer| self.number_pointers.contains(pointer)) {
            self.steps.push(Step::Assign { to: self.operand(pointer), from: Id::UNKNOWN });
        }
    }

    fn number_step(&mut self, op: Op, id: u32, arguments: &[u32]) -> Option<Step> {
        let from = match (op, arguments) {
            (Op::Load | Op::CopyObject, &[from, ..]) => from,
            (Op::CompositeExtract, &[composite, index]) => *self.composites.get(&composite)?.get(index as usize)?,
            (_, &[first, ..]) if may_fold(op, arguments.iter().map(|argument| self.numbers.contains(argument))) => {
                let operands = [0, 1, 2].map(|position| self.operand(*arguments.get(position).unwrap_or(&first)));
                return Some(Step::Compute { to: self.new_number(id), op, operands });
            }
            _ => return None,
        };
        self.numbers.contains(&from).then(|| Step::Assign { from: self.operand(from), to: self.new_number(id) })
    }

    fn image_step(&mut self, instruction: Instruction) -> Option<Step> {
        let descriptor = |id| self.descriptors.contains(&id).then(|| self.operand(id));
        Some(match (instruction.op, instruction.operands) {
            (Op::Load | Op::CopyObject | Op::Image | Op::ImageTexelPointer, &[_, id, from, ..]) => {
                Step::Load { from: descriptor(from)?, to: self.new_descriptor(id) }
            }
            (Op::AccessChain | Op::InBoundsAccessChain, &[_, id, array, index]) => {
                Step::Element { array: descriptor(array)?, index: self.operand(index), to: self.new_descriptor(id) }
            }
            (Op::SampledImage, &[_, id, image, sampler]) => {
                Step::Combine { image: descriptor(image)?, sampler: self.operand(sampler), to: self.new_descriptor(id) }
            }
            (Op::ImageWrite, &[_, _, texel, ..]) if self.short_texels.contains_key(&texel) => {
                let (image, access) = instruction.image_access()?;
                Step::Access { image: descriptor(image)?, access: access.with_texel_of(self.short_texels[&texel]) }
            }
            _ => {
                let (image, access) = instruction.image_access()?;
                Step::Access { image: descriptor(image)?, access }
            }
        })
    }
}
