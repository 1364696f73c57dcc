//! The shape of the generated enumerations and bitmasks. They hold any value, valid or not, and read as C names.

use std::fmt;

use super::Needs;

/// One enumerant or flag bit.
#[derive(Debug)]
pub struct Entry {
    pub name: &'static str,
    pub needs: Needs,
}

pub trait Value: Copy + fmt::Display {
    const C_TYPE: &'static str;

    /// Whether Vulkan 1.0 has all of it: the quick answer for nearly every call.
    fn is_core(self) -> bool;

    /// The entry for the enumerant or for each set bit; `None` for one that the registry lacks.
    fn entries(self) -> impl Iterator<Item = Option<&'static Entry>>;
}

/// What enumerations and bitmasks share: the type, its constants, and the entry of each.
macro_rules! named_values {
    ($name:ident($raw:ty), $c_type:literal; $($constant:ident = $value:literal, $c_name:literal, $needs:expr;)+) => {
        #[doc = concat!("`", $c_type, "`")]
        #[repr(transparent)]
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash, bytemuck::Pod, bytemuck::Zeroable)]
        pub struct $name(pub $raw);

        impl $name {
            $(pub const $constant: Self = Self($value);)+

            fn entry(self) -> Option<&'static $crate::registry::Entry> {
                match self.0 {
                    $($value => Some(const { &$crate::registry::Entry { name: $c_name, needs: $needs } }),)+
                    _ => None,
                }
            }
        }
    };
}
pub(super) use named_values;

macro_rules! enumeration {
    ($name:ident, $c_type:literal; $($constant:ident = $value:literal, $c_name:literal, $needs:expr;)+) => {
        $crate::registry::value::named_values!($name(i32), $c_type; $($constant = $value, $c_name, $needs;)+);

        impl $crate::registry::Value for $name {
            const C_TYPE: &'static str = $c_type;

            #[inline]
            fn is_core(self) -> bool {
                // The values of Vulkan 1.0 count up from zero.
                const CORE_COUNT: u32 = 0 $(+ $needs.is_nothing() as u32)+;
                (self.0 as u32) < CORE_COUNT
            }

            fn entries(self) -> impl Iterator<Item = Option<&'static $crate::registry::Entry>> {
                std::iter::once(self.entry())
            }
        }

        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                match self.entry() {
                    Some(entry) => f.write_str(entry.name),
                    None => write!(f, "{}", self.0),
                }
            }
        }
    };
}
pub(super) use enumeration;

macro_rules! bitmask {
    ($name:ident($bits:ty), $c_type:literal; $($constant:ident = $value:literal, $c_name:literal, $needs:expr;)+) => {
        $crate::registry::value::named_values!($name($bits), $c_type; $($constant = $value, $c_name, $needs;)+);

        impl $name {
            pub const EMPTY: Self = Self(0);
            /// Every bit that the registry knows.
            pub const KNOWN: Self = Self(0 $(| $value)+);

            /// `|` for constants.
            pub const fn of<const N: usize>(parts: [Self; N]) -> Self {
                let (mut bits, mut index) = (0, 0);
                while index < N {
                    bits |= parts[index].0;
                    index += 1;
                }
                Self(bits)
            }

            /// Whether any bit of `other` is set.
            #[inline]
            pub const fn has(self, other: Self) -> bool {
                self.0 & other.0 != 0
            }

            #[inline]
            pub const fn has_all(self, other: Self) -> bool {
                self.0 & other.0 == other.0
            }

            #[inline]
            pub const fn without(self, other: Self) -> Self {
                Self(self.0 & !other.0)
            }

            #[inline]
            pub const fn is_empty(self) -> bool {
                self.0 == 0
            }

            /// Each set bit on its own, lowest first.
            pub fn bits(self) -> impl Iterator<Item = Self> + Clone {
                let mut rest = self.0;
                std::iter::from_fn(move || {
                    let lowest = rest & rest.wrapping_neg();
                    rest ^= lowest;
                    (lowest != 0).then_some(Self(lowest))
                })
            }
        }

        impl $crate::registry::Value for $name {
            const C_TYPE: &'static str = $c_type;

            #[inline]
            fn is_core(self) -> bool {
                const CORE: $name = $name(0 $(| if $needs.is_nothing() { $value } else { 0 })+);
                CORE.has_all(self)
            }

            fn entries(self) -> impl Iterator<Item = Option<&'static $crate::registry::Entry>> {
                self.bits().map(Self::entry)
            }
        }

        impl std::ops::BitOr for $name {
            type Output = Self;

            #[inline]
            fn bitor(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }
        }

        impl std::ops::BitAnd for $name {
            type Output = Self;

            #[inline]
            fn bitand(self, other: Self) -> Self {
                Self(self.0 & other.0)
            }
        }

        /// `{}` joins the bits with `|`, as C does; `{:#}` joins them with "or".
        impl std::fmt::Display for $name {
            fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
                let mut known = self.bits().filter_map(Self::entry);
                $crate::registry::value::write_bits(f, &mut known, self.without(Self::KNOWN).0.into())
            }
        }
    };
}
pub(super) use bitmask;

pub(super) fn write_bits(f: &mut fmt::Formatter, known: &mut dyn Iterator<Item = &Entry>, unknown: u64) -> fmt::Result {
    let mut parts: Vec<String> = known.map(|entry| entry.name.to_owned()).collect();
    if unknown != 0 {
        parts.push(format!("{unknown:#x}"));
    }
    let separator = if f.alternate() { " or " } else { " | " };
    if parts.is_empty() { f.write_str("0") } else { f.write_str(&parts.join(separator)) }
}
