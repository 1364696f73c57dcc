//! Struct types, and which may be chained to which.

use std::fmt;

use super::Needs;
use super::generated::struct_names::{STRUCT_NAMES, STRUCT_TYPES};

/// An `sType`. It reads as the name of its struct.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct StructType(pub i32);

impl StructType {
    const EXTENSION_VALUES: std::ops::Range<i32> = 1_000_000_000..i32::MAX;

    fn name(self) -> Option<&'static str> {
        STRUCT_NAMES.lines().nth(STRUCT_TYPES.binary_search(&self.0).ok()?)
    }

    pub fn is_known(self) -> bool {
        STRUCT_TYPES.binary_search(&self.0).is_ok()
    }

    /// Whether an extension newer than the registry, or private to a driver, could define it.
    pub fn could_be_newer(self) -> bool {
        Self::EXTENSION_VALUES.contains(&self.0) && !self.is_known()
    }
}

impl fmt::Display for StructType {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.name() {
            Some(name) => f.write_str(name),
            None => write!(f, "an unknown struct (sType {})", self.0),
        }
    }
}

/// A struct that starts a `pNext` chain.
#[derive(Debug)]
pub struct ChainHead {
    pub kind: StructType,
    pub kind_name: &'static str,
    pub extenders: &'static [Extender],
}

#[derive(Debug)]
pub struct Extender {
    pub kind: StructType,
    pub repeatable: bool,
    pub needs: Needs,
}

/// Defines a chainable struct that ash does not have.
macro_rules! tagged_struct {
    ($name:ident = $kind:literal; $($member:ident: $type:ty,)+) => {
        #[repr(C)]
        #[derive(Clone, Copy)]
        pub struct $name {
            $(pub $member: $type,)+
        }

        // SAFETY: the struct is `repr(C)` and starts with `sType` and `pNext`, as the registry lays it out.
        unsafe impl vk::TaggedStructure for $name {
            const STRUCTURE_TYPE: vk::StructureType = vk::StructureType::from_raw($kind);
        }

        impl Default for $name {
            fn default() -> Self {
                let members = Self { $($member: Default::default(),)+ };
                Self { s_type: vk::StructureType::from_raw($kind), ..members }
            }
        }
    };
}
pub(super) use tagged_struct;
