//! The operations on booleans and 32-bit numbers that are folded.

use spirv::Op;

/// What is known of a number. It only ever moves down this list, which is why folding ends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Value {
    /// No code that has been reached gives it a value.
    Unset,
    Constant(u32),
    Varies,
}

impl Value {
    /// What is known of a number that may be either.
    pub fn or(self, other: Self) -> Self {
        match (self, other) {
            (Self::Unset, value) | (value, Self::Unset) => value,
            _ if self == other => self,
            _ => Self::Varies,
        }
    }
}

/// `None` for an operation that is not folded, or whose result is undefined. One with a single operand ignores `b`.
fn apply(op: Op, a: u32, b: u32) -> Option<u32> {
    use Op::*;
    let (signed_a, signed_b, float_a, float_b) = (a as i32, b as i32, f32::from_bits(a), f32::from_bits(b));
    Some(match op {
        Bitcast | UConvert | SConvert => a,
        Not => !a,
        SNegate => a.wrapping_neg(),
        IAdd => a.wrapping_add(b),
        ISub => a.wrapping_sub(b),
        IMul => a.wrapping_mul(b),
        UDiv => a.checked_div(b)?,
        UMod => a.checked_rem(b)?,
        SDiv => signed_a.checked_div(signed_b)? as u32,
        // Vulkan leaves both undefined for negative operands.
        SRem | SMod => a.checked_rem(b).filter(|_| signed_a >= 0 && signed_b >= 0)?,
        ShiftLeftLogical => a.checked_shl(b)?,
        ShiftRightLogical => a.checked_shr(b)?,
        ShiftRightArithmetic => signed_a.checked_shr(b)? as u32,
        BitwiseAnd | LogicalAnd => a & b,
        BitwiseOr | LogicalOr => a | b,
        BitwiseXor => a ^ b,
        _ => u32::from(match op {
            LogicalNot => a == 0,
            IEqual | LogicalEqual => a == b,
            INotEqual | LogicalNotEqual => a != b,
            ULessThan => a < b,
            ULessThanEqual => a <= b,
            UGreaterThan => a > b,
            UGreaterThanEqual => a >= b,
            SLessThan => signed_a < signed_b,
            SLessThanEqual => signed_a <= signed_b,
            SGreaterThan => signed_a > signed_b,
            SGreaterThanEqual => signed_a >= signed_b,
            _ if float_a.is_nan() || float_b.is_nan() => return None,
            FOrdEqual | FUnordEqual => float_a == float_b,
            FOrdNotEqual | FUnordNotEqual => float_a != float_b,
            FOrdLessThan | FUnordLessThan => float_a < float_b,
            FOrdLessThanEqual | FUnordLessThanEqual => float_a <= float_b,
            FOrdGreaterThan | FUnordGreaterThan => float_a > float_b,
            FOrdGreaterThanEqual | FUnordGreaterThanEqual => float_a >= float_b,
            _ => return None,
        }),
    })
}

/// The operand that settles the result by itself, which is then the same.
fn deciding_operand(op: Op) -> Option<u32> {
    match op {
        Op::LogicalAnd | Op::BitwiseAnd | Op::IMul => Some(0),
        Op::LogicalOr => Some(1),
        _ => None,
    }
}

/// Whether the result can be constant, given which of the operands can.
pub fn may_fold(op: Op, mut operands: impl Iterator<Item = bool>) -> bool {
    if op == Op::Select || deciding_operand(op).is_some() {
        operands.any(|may_be_constant| may_be_constant)
    } else {
        apply(op, 1, 1).is_some() && operands.all(|may_be_constant| may_be_constant)
    }
}

pub fn compute(op: Op, [a, b, c]: [Value; 3]) -> Value {
    use Value::*;
    match (op, a, b) {
        (Op::Select, Unset, _) => Unset,
        (Op::Select, Constant(0), _) => c,
        (Op::Select, Constant(_), _) => b,
        (Op::Select, Varies, _) => b.or(c),
        (_, Constant(value), _) | (_, _, Constant(value)) if deciding_operand(op) == Some(value) => Constant(value),
        (_, Unset, _) | (_, _, Unset) => Unset,
        (_, Constant(a), Constant(b)) => apply(op, a, b).map_or(Varies, Constant),
        _ => Varies,
    }
}
