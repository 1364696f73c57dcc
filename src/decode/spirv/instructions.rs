//! SPIR-V's instructions, and what each does to an image.

use spirv::{ImageOperands, Op};

use crate::model::Access;

const HEADER_WORDS: usize = 5;

#[derive(Clone, Copy)]
pub struct Instruction<'a> {
    /// `Op::Nop` for one that is newer than we know.
    pub op: Op,
    pub operands: &'a [u32],
}

pub fn op(code: u32) -> Op {
    Op::from_u32(code).unwrap_or(Op::Nop)
}

/// A module's instructions. Where the words do not split evenly, the last item is `None`.
pub fn split(words: &[u32]) -> Option<impl Iterator<Item = Option<Instruction<'_>>>> {
    let mut rest = words.get(HEADER_WORDS..).filter(|_| words[0] == spirv::MAGIC_NUMBER)?;
    Some(std::iter::from_fn(move || {
        let first = *rest.first()?;
        let operands = rest.get(1..(first >> 16) as usize);
        rest = operands.map_or(&[], |operands| &rest[1 + operands.len()..]);
        Some(operands.map(|operands| Instruction { op: op(first & 0xffff), operands }))
    }))
}

pub fn string(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).take_while(|&byte| byte != 0).collect()
}

impl Instruction<'_> {
    /// The operand that may be an image or a pointer to a texel, and what is done with it.
    pub fn image_access(self) -> Option<(u32, Access)> {
        use Op::*;
        let texels = Access::ANY.with(Access::TEXELS, true);
        let [filters, compares, reads, writes, atomic] =
            [Access::FILTERS, Access::COMPARES, Access::READS, Access::WRITES, Access::ATOMIC]
                .map(|access| texels.with(access, true));
        // The positions of the image, and of the optional image operands.
        let (image_at, mask_at, access) = match self.op {
            ImageSampleImplicitLod
            | ImageSampleExplicitLod
            | ImageSampleProjImplicitLod
            | ImageSampleProjExplicitLod
            | ImageSparseSampleImplicitLod
            | ImageSparseSampleExplicitLod => (2, Some(4), filters),
            ImageSampleDrefImplicitLod
            | ImageSampleDrefExplicitLod
            | ImageSampleProjDrefImplicitLod
            | ImageSampleProjDrefExplicitLod
            | ImageSparseSampleDrefImplicitLod
            | ImageSparseSampleDrefExplicitLod => (2, Some(5), filters.with(compares, true)),
            ImageDrefGather | ImageSparseDrefGather => (2, Some(5), compares),
            ImageGather | ImageSparseGather => (2, Some(5), texels),
            ImageFetch | ImageSparseFetch => (2, Some(4), texels),
            ImageRead | ImageSparseRead => (2, Some(4), reads),
            ImageWrite => (0, Some(3), writes),
            AtomicStore => (0, None, atomic),
            AtomicLoad
            | AtomicExchange
            | AtomicCompareExchange
            | AtomicIIncrement
            | AtomicIDecrement
            | AtomicIAdd
            | AtomicISub
            | AtomicSMin
            | AtomicUMin
            | AtomicSMax
            | AtomicUMax
            | AtomicAnd
            | AtomicOr
            | AtomicXor
            | AtomicFMinEXT
            | AtomicFMaxEXT
            | AtomicFAddEXT => (2, None, atomic),
            ImageQuerySize | ImageQuerySizeLod | ImageQueryLevels | ImageQuerySamples | ImageQueryLod => {
                (2, None, Access::ANY)
            }
            _ => return None,
        };
        let sign_operands = (ImageOperands::SIGN_EXTEND | ImageOperands::ZERO_EXTEND).bits();
        let mask = mask_at.and_then(|at| self.operands.get(at)).unwrap_or(&0);
        Some((*self.operands.get(image_at)?, access.with(Access::OVERRIDES_SIGN, mask & sign_operands != 0)))
    }
}
