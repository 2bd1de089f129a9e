//! Tables that are searched in place: static in generated code, on the heap in `tagc`.
//!
//! They are byte strings because rustc reads one long literal far faster than a long array of numbers.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use alloc::vec::Vec;
use core::ops::Range;

/// Numbers below 2^32, each in the fewest bytes that the largest needs.
#[derive(Clone, Debug)]
pub struct Table {
    /// Little-endian, and padded so that four bytes can be read at any entry.
    pub bytes: Cow<'static, [u8]>,
    /// The bytes of one entry.
    pub width: usize,
}

const PADDING: usize = 3;

impl Table {
    /// The entry at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> u32 {
        let start = index * self.width;
        let bytes = self.bytes[start..start + 4].try_into().expect("four bytes");
        u32::from_le_bytes(bytes) & (u32::MAX >> (32 - 8 * self.width))
    }

    /// The entry at `index`, as an index into something else.
    #[inline]
    pub fn at(&self, index: usize) -> usize {
        self.get(index) as usize
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        (self.bytes.len() - PADDING) / self.width
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl FromIterator<u32> for Table {
    fn from_iter<Values: IntoIterator<Item = u32>>(values: Values) -> Self {
        let values: Vec<u32> = values.into_iter().collect();
        let width = values.iter().max().and_then(|largest| largest.checked_ilog2()).unwrap_or(0) as usize / 8 + 1;
        let mut bytes = Vec::with_capacity(values.len() * width + PADDING);
        for value in values {
            bytes.extend_from_slice(&value.to_le_bytes()[..width]);
        }
        bytes.extend([0; PADDING]);
        Self { bytes: bytes.into(), width }
    }
}

impl Default for Table {
    fn default() -> Self {
        Self::from_iter([])
    }
}

/// The first index in `range` that is not `before` the one sought.
#[inline]
pub(crate) fn partition_point(mut range: Range<usize>, before: impl Fn(usize) -> bool) -> usize {
    while range.start < range.end {
        let middle = range.start + (range.end - range.start) / 2;
        if before(middle) { range.start = middle + 1 } else { range.end = middle }
    }
    range.start
}

fn offset(len: usize) -> u32 {
    u32::try_from(len).expect("the compiler's limits keep tables below 2^32 entries")
}

/// Lists of numbers.
#[derive(Clone, Debug, Default)]
pub struct Rows {
    /// Where each row starts in `values`, and where the last ends.
    pub starts: Table,
    /// All the rows, end to end.
    pub values: Table,
}

impl Rows {
    /// Where a row lies in `values`.
    #[inline]
    pub fn range(&self, row: usize) -> Range<usize> {
        self.starts.at(row)..self.starts.at(row + 1)
    }

    /// The numbers of a row.
    #[inline]
    pub fn row(&self, row: usize) -> impl DoubleEndedIterator<Item = u32> + ExactSizeIterator + Clone {
        self.range(row).map(|index| self.values.get(index))
    }

    /// A row, read as records of `N` fields.
    #[inline]
    pub fn records<const N: usize>(&self, row: usize) -> impl Iterator<Item = [u32; N]> + Clone {
        self.records_in(self.range(row))
    }

    /// The records of a sorted row whose first field is `key`.
    #[inline(always)]
    pub fn find<const N: usize>(&self, row: usize, key: u32) -> impl Iterator<Item = [u32; N]> + Clone {
        let Range { mut start, end } = self.range(row);
        // Most rows have one record, which a search would read twice.
        if end - start > N {
            start += N * partition_point(0..(end - start) / N, |record| self.values.get(start + record * N) < key);
        }
        self.records_in(start..end).take_while(move |record| record[0] == key)
    }

    #[inline]
    fn records_in<const N: usize>(&self, range: Range<usize>) -> impl Iterator<Item = [u32; N]> + Clone {
        (0..range.len() / N)
            .map(move |record| core::array::from_fn(|field| self.values.get(range.start + record * N + field)))
    }

    /// The number of rows.
    pub fn len(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// Whether there are no rows.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<Row: IntoIterator<Item = u32>> FromIterator<Row> for Rows {
    fn from_iter<All: IntoIterator<Item = Row>>(rows: All) -> Self {
        let (mut starts, mut values) = (alloc::vec![0], Vec::new());
        for row in rows {
            values.extend(row);
            starts.push(offset(values.len()));
        }
        Self { starts: starts.into_iter().collect(), values: values.into_iter().collect() }
    }
}

/// A list of strings.
#[derive(Clone, Debug, Default)]
pub struct Strings {
    /// Where each string starts in `text`, and where the last ends.
    pub starts: Table,
    /// All the strings, end to end.
    pub text: Cow<'static, str>,
}

impl Strings {
    /// The string at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> &str {
        &self.text[self.starts.at(index)..self.starts.at(index + 1)]
    }

    /// The number of strings.
    pub fn len(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// Whether there are no strings.
    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }
}

impl<Text: AsRef<str>> FromIterator<Text> for Strings {
    fn from_iter<All: IntoIterator<Item = Text>>(strings: All) -> Self {
        let (mut starts, mut text) = (alloc::vec![0], String::new());
        for string in strings {
            text.push_str(string.as_ref());
            starts.push(offset(text.len()));
        }
        Self { starts: starts.into_iter().collect(), text: text.into() }
    }
}

/// Numbers of 64 bits.
#[derive(Clone, Debug, Default)]
pub struct Wide {
    /// Little-endian.
    pub bytes: Cow<'static, [u8]>,
}

impl Wide {
    /// The entry at `index`.
    #[inline]
    pub fn get(&self, index: usize) -> u64 {
        u64::from_le_bytes(self.bytes[index * 8..index * 8 + 8].try_into().expect("eight bytes"))
    }

    /// The number of entries.
    pub fn len(&self) -> usize {
        self.bytes.len() / 8
    }

    /// Whether there are no entries.
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }
}

impl FromIterator<u64> for Wide {
    fn from_iter<Values: IntoIterator<Item = u64>>(values: Values) -> Self {
        Self { bytes: values.into_iter().flat_map(u64::to_le_bytes).collect() }
    }
}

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
            Self::Number(_) | Self::Bool(_) | Self::Option(None) => 0,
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
    ($name:ident { $($field:ident),* }) => {
        impl $crate::table::Describe for $name {
            fn describe(&self) -> $crate::table::Literal<'_> {
                let fields = alloc::vec![$((stringify!($field), $crate::table::Describe::describe(&self.$field))),*];
                $crate::table::Literal::Struct(stringify!($name), fields)
            }
        }
    };
}
pub(crate) use describe;

/// Declares a struct of tables, which `__private` must export.
macro_rules! tables {
    ($(#[$doc:meta])* pub struct $name:ident { $($(#[$field_doc:meta])* pub $field:ident: $type:ty,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Debug, Default)]
        pub struct $name { $($(#[$field_doc])* pub $field: $type,)* }

        $crate::table::describe!($name { $($field),* });
    };
}
pub(crate) use tables;

describe!(Table { bytes, width });
describe!(Rows { starts, values });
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
