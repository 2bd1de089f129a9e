//! How typed values lie in the entries of a table.

use alloc::vec::Vec;

/// A value that is stored in one entry. A smaller entry makes a narrower table.
pub trait Field: Copy {
    /// The entry for this value.
    fn encode(self) -> u32;
    /// The value of an entry that [`Self::encode`] gave.
    fn decode(entry: u32) -> Self;
}

impl Field for u32 {
    #[inline(always)]
    fn encode(self) -> u32 {
        self
    }

    #[inline(always)]
    fn decode(entry: u32) -> Self {
        entry
    }
}

impl Field for bool {
    #[inline(always)]
    fn encode(self) -> u32 {
        self.into()
    }

    #[inline(always)]
    fn decode(entry: u32) -> Self {
        entry != 0
    }
}

/// One more than the value's own entry, or 0 for none.
impl<T: Field> Field for Option<T> {
    #[inline(always)]
    fn encode(self) -> u32 {
        self.map_or(0, |value| value.encode() + 1)
    }

    #[inline(always)]
    fn decode(entry: u32) -> Self {
        entry.checked_sub(1).map(T::decode)
    }
}

/// A value that is stored in a fixed number of entries: a lone [`Field`], or a struct from `records!`.
pub trait Record: Copy {
    /// The first field, by which rows are searched.
    type Key: Field;
    /// The number of entries.
    const FIELDS: usize;

    /// Appends the entries for this value.
    fn write(self, entries: &mut Vec<u32>);
    /// The value, given the entry at each offset.
    fn read(entry: impl Fn(usize) -> u32) -> Self;
}

impl<T: Field> Record for T {
    type Key = Self;
    const FIELDS: usize = 1;

    fn write(self, entries: &mut Vec<u32>) {
        entries.push(self.encode());
    }

    #[inline(always)]
    fn read(entry: impl Fn(usize) -> u32) -> Self {
        Self::decode(entry(0))
    }
}

/// Declares structs of [`Field`]s, each of which is a [`Record`].
macro_rules! records {
    ($(
        $(#[$doc:meta])*
        $visibility:vis struct $name:ident { $($(#[$field_doc:meta])* $access:vis $field:ident: $type:ty,)+ }
    )*) => {$(
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        $visibility struct $name { $($(#[$field_doc])* $access $field: $type,)+ }

        impl $crate::tables::Record for $name {
            type Key = $crate::tables::record::records!(@first $($type),+);
            const FIELDS: usize = [$(stringify!($field)),+].len();

            fn write(self, entries: &mut alloc::vec::Vec<u32>) {
                $(entries.push($crate::tables::Field::encode(self.$field));)+
            }

            #[inline(always)]
            fn read(entry: impl Fn(usize) -> u32) -> Self {
                #[allow(non_camel_case_types)]
                enum Offset { $($field),+ }
                Self { $($field: $crate::tables::Field::decode(entry(Offset::$field as usize))),+ }
            }
        }
    )*};
    (@first $first:ty $(, $others:ty)*) => { $first };
}
pub(super) use records;

/// Declares an enum without data, which is a [`Field`] by the rank of its variant.
macro_rules! ranked {
    ($(#[$doc:meta])* pub enum $name:ident { $($(#[$variant_doc:meta])* $variant:ident,)+ }) => {
        $(#[$doc])*
        pub enum $name {
            $($(#[$variant_doc])* $variant,)+
        }

        impl $crate::tables::Field for $name {
            fn encode(self) -> u32 {
                self as u32
            }

            #[inline]
            fn decode(entry: u32) -> Self {
                [$(Self::$variant),+][entry as usize]
            }
        }
    };
}
pub(super) use ranked;
