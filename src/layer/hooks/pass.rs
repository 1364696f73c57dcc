//! The two passes over the creation of a view.
//!
//! Both run the same checks. The quick one is compiled for a call with nothing chained, reports nothing, and gives up
//! at the first doubt; most of the checks then fold away. The full one follows only if it gave up.

use crate::layer::call::Call;
use crate::layer::device::Device;
use crate::model::{Object, Reference};
use crate::report::Verdict;
use crate::rules::{self, Case};
use crate::state::{Found, HandleMap, Payload};

/// Each step returns `None` to give up.
pub trait Pass {
    const IS_QUICK: bool;

    #[inline(always)]
    fn find<P: Payload>(device: &Device, map: &HandleMap<P>, object: Object) -> Option<(Reference, Found<P::Value>)> {
        if Self::IS_QUICK {
            let (place, record) = map.try_get(object.handle)?;
            return Some((Reference::live(object), Found::Live(place, record)));
        }
        let found = map.get(object.handle);
        Some((device.reference(object, &found), found))
    }

    #[inline(always)]
    fn judge<const N: usize>(call: Call, case: &impl Case, objects: [Object; N]) -> Option<Verdict> {
        if Self::IS_QUICK {
            rules::passes_plainly(case).then_some(Verdict::Valid)
        } else {
            Some(call.judge(case, objects))
        }
    }

    /// Leaves a rare situation to the full pass.
    #[inline(always)]
    fn unless_rare(is_rare: bool) -> Option<()> {
        (!Self::IS_QUICK || !is_rare).then_some(())
    }
}

pub struct Quick;
pub struct Full;

impl Pass for Quick {
    const IS_QUICK: bool = true;
}

impl Pass for Full {
    const IS_QUICK: bool = false;
}
