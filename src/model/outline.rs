//! What is kept of a shader module: the little that decides which image descriptors it uses.
//!
//! That cannot be settled when the module is made, since each pipeline gives its own specialization constants.

use std::ops::Range;
use std::sync::Arc;

use super::{Access, AppText, ShaderImage};
use crate::registry::Stages;

/// A SPIR-V id, renumbered so that those which are kept lie close together.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Id(pub u32);

impl Id {
    /// Stands for every value that is known only at run time.
    pub const UNKNOWN: Self = Self(0);
}

/// Empty for a module that has no images, or that cannot be understood.
#[derive(Debug, Default)]
pub struct ShaderModule {
    pub entry_points: Box<[EntryPoint]>,
    /// Ordered by id.
    pub variables: Box<[Variable]>,
    pub constants: Box<[Constant]>,
    /// The variables that may hold a constant.
    pub number_variables: Box<[Id]>,
    /// Ordered by id.
    pub functions: Box<[Function]>,
    /// Those that come before the first function's always run.
    pub steps: Box<[Step]>,
    pub id_count: usize,
}

impl ShaderModule {
    pub fn variable(&self, id: Id) -> Option<&Variable> {
        self.variables.binary_search_by_key(&id, |variable| variable.id).ok().map(|found| &self.variables[found])
    }

    pub fn function(&self, id: Id) -> Option<&Function> {
        self.functions.binary_search_by_key(&id, |function| function.id).ok().map(|found| &self.functions[found])
    }
}

#[derive(Debug)]
pub struct EntryPoint {
    pub name: Box<[u8]>,
    pub stage: Stages,
    pub function: Id,
}

/// A variable that holds images, samplers or both.
#[derive(Debug)]
pub struct Variable {
    pub id: Id,
    pub set: u32,
    pub binding: u32,
    /// `None` unless it is an array.
    pub length: Option<Length<Id>>,
    pub image: Option<ShaderImage>,
    pub name: Option<Arc<AppText>>,
}

/// A number of 32 bits, or a boolean as 0 or 1.
#[derive(Debug)]
pub struct Constant {
    pub id: Id,
    pub value: u32,
    pub is_boolean: bool,
    pub spec_id: Option<u32>,
}

#[derive(Debug)]
pub struct Function {
    /// Also stands for the value that it returns.
    pub id: Id,
    pub parameters: Vec<Parameter>,
    pub steps: Range<usize>,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub id: Id,
    /// The function can change its caller's number through it.
    pub is_pointer: bool,
}

#[derive(Debug)]
pub enum Step {
    Label(Id),
    Jump(Id),
    If {
        condition: Id,
        then: Id,
        otherwise: Id,
    },
    Switch(Box<Switch>),
    Call(Box<FunctionCall>),

    /// A load, store, copy or return of a number.
    Assign {
        to: Id,
        from: Id,
    },
    /// The same, if the block was entered from `parent`.
    Phi {
        to: Id,
        from: Id,
        parent: Id,
    },
    Compute {
        to: Id,
        op: spirv::Op,
        operands: [Id; 3],
    },

    /// `to` leads to the same descriptor as `from`.
    Load {
        to: Id,
        from: Id,
    },
    Element {
        to: Id,
        array: Id,
        index: Id,
    },
    Combine {
        to: Id,
        image: Id,
        sampler: Id,
    },
    Access {
        image: Id,
        access: Access,
    },
}

#[derive(Debug)]
pub struct Switch {
    pub selector: Id,
    pub default: Id,
    pub cases: Box<[(u32, Id)]>,
}

#[derive(Debug)]
pub struct FunctionCall {
    pub result: Id,
    pub function: Id,
    pub arguments: Box<[Id]>,
}

/// That of an array of descriptors.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Length<I> {
    /// By the id of a constant.
    Declared(I),
    OfBinding,
}
