//! Tables as values that the code generator can write.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::vec::Vec;
use core::marker::PhantomData;

use super::{Rows, Strings, Table, Wide};

/// A value, as the code generator must write it.
#[derive(Debug)]
pub enum Literal<'a> {
    /// `Cow::Borrowed(b"...")`
    Bytes(&'a [u8]),
    /// `Cow::Borrowed("...")`
    Text(&'a str),
    /// An integer without a suffix.
    Number(u64),
    /// `true` or `false`.
    Bool(bool),
    /// An id that `__private` exports, and its number.
    Id(&'static str, u32),
    /// A type that `__private` exports, and one of its constants.
    Constant(&'static str, &'static str),
    /// `PhantomData`
    Marker,
    /// `Some(...)` or `None`.
    Option(Option<Box<Self>>),
    /// A struct that `__private` exports, and its fields.
    Struct(&'static str, Vec<(&'static str, Self)>),
}

impl Literal<'_> {
    /// The bytes of all the tables within.
    pub fn size(&self) -> usize {
        match self {
            Self::Bytes(bytes) => bytes.len(),
            Self::Text(text) => text.len(),
            Self::Number(_) | Self::Bool(_) | Self::Id(..) | Self::Constant(..) | Self::Marker | Self::Option(None) => {
                0
            }
            Self::Option(Some(inner)) => inner.size(),
            Self::Struct(_, fields) => fields.iter().map(|(_, field)| field.size()).sum(),
        }
    }
}

/// Lets the code generator write any tables without knowing their fields.
pub trait Describe {
    /// The literal that gives this value.
    fn describe(&self) -> Literal<'_>;
}

/// Implements [`Describe`] for a struct with these fields.
macro_rules! describe {
    ($name:ident $(<$record:ident>)? { $($field:ident),* }) => {
        impl$(<$record>)? $crate::tables::Describe for $name$(<$record>)? {
            fn describe(&self) -> $crate::tables::Literal<'_> {
                let fields = alloc::vec![$((stringify!($field), $crate::tables::Describe::describe(&self.$field))),*];
                $crate::tables::Literal::Struct(stringify!($name), fields)
            }
        }
    };
}
pub(super) use describe;

/// Declares a struct of tables, which `__private` must export.
macro_rules! tables {
    ($(#[$doc:meta])* pub struct $name:ident { $($(#[$field_doc:meta])* pub $field:ident: $type:ty,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default)]
        pub struct $name { $($(#[$field_doc])* pub $field: $type,)* }

        $crate::tables::describe::describe!($name { $($field),* });
    };
}
pub(super) use tables;

describe!(Table<T> { bytes, width, of });
describe!(Rows<T> { starts, values });
describe!(Strings { starts, text });
describe!(Wide { bytes });

impl Describe for Cow<'static, [u8]> {
    fn describe(&self) -> Literal<'_> {
        Literal::Bytes(self)
    }
}

impl Describe for Cow<'static, str> {
    fn describe(&self) -> Literal<'_> {
        Literal::Text(self)
    }
}

impl Describe for usize {
    fn describe(&self) -> Literal<'_> {
        Literal::Number(*self as u64)
    }
}

impl Describe for u32 {
    fn describe(&self) -> Literal<'_> {
        Literal::Number((*self).into())
    }
}

impl Describe for bool {
    fn describe(&self) -> Literal<'_> {
        Literal::Bool(*self)
    }
}

impl<T: Describe> Describe for Option<T> {
    fn describe(&self) -> Literal<'_> {
        Literal::Option(self.as_ref().map(|inner| Box::new(inner.describe())))
    }
}

impl<T> Describe for PhantomData<T> {
    fn describe(&self) -> Literal<'_> {
        Literal::Marker
    }
}
