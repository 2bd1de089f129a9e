//! Tables that are searched in place: static in generated code, on the heap in `tagc`.
//!
//! They are byte strings because rustc reads one long literal far faster than a long array of numbers.

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::marker::PhantomData;
use core::ops::Range;

use super::{Field, Record};

/// A list of records. Their fields are its *entries*, each in the fewest bytes that the largest needs.
#[derive(Clone, Debug)]
pub struct Table<T = u32> {
    /// Little-endian, and padded so that four bytes for each field can be read at any record.
    pub bytes: Cow<'static, [u8]>,
    /// The bytes of one entry.
    pub width: usize,
    /// The type of the records.
    pub of: PhantomData<T>,
}

impl<T: Record> Table<T> {
    pub(super) const PADDING: usize = 3 * T::FIELDS;

    fn of_entries(entries: &[u32]) -> Self {
        let (bytes, width) = pack(entries, Self::PADDING);
        Self { bytes: Cow::Owned(bytes), width, of: PhantomData }
    }

    /// Gives each entry of a record by its field. A window of fixed size needs only one check of bounds.
    #[inline(always)]
    fn entries(&self, index: usize) -> impl Fn(usize) -> u32 {
        let width = (self.width - 1) % 4 + 1;
        let window = &self.bytes[index * T::FIELDS * width..][..4 * T::FIELDS];
        #[inline(always)]
        move |field| {
            let bytes = window[field * width..field * width + 4].try_into().expect("four bytes");
            u32::from_le_bytes(bytes) & (u32::MAX >> (32 - 8 * width))
        }
    }

    /// The record at `index`.
    #[inline(always)]
    pub fn get(&self, index: usize) -> T {
        T::read(self.entries(index))
    }

    /// The number of records.
    pub fn len(&self) -> usize {
        (self.bytes.len() - Self::PADDING) / self.width / T::FIELDS
    }

    /// Whether there are no records.
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bytes.len() == Self::PADDING
    }
}

impl Table {
    /// The number at `index`, as an index into something else.
    #[inline]
    pub fn at(&self, index: usize) -> usize {
        self.get(index) as usize
    }
}

// What collects tables is compiled again for each call in the compiler, so it is kept to a loop.
impl<T: Record> FromIterator<T> for Table<T> {
    fn from_iter<Records: IntoIterator<Item = T>>(records: Records) -> Self {
        let mut entries = Vec::new();
        for record in records {
            record.write(&mut entries);
        }
        Self::of_entries(&entries)
    }
}

/// The bytes of a table, and its width.
fn pack(entries: &[u32], padding: usize) -> (Vec<u8>, usize) {
    let width = entries.iter().max().and_then(|largest| largest.checked_ilog2()).unwrap_or(0) as usize / 8 + 1;
    let mut bytes = Vec::with_capacity(entries.len() * width + padding);
    for entry in entries {
        bytes.extend_from_slice(&entry.to_le_bytes()[..width]);
    }
    bytes.resize(bytes.len() + padding, 0);
    (bytes, width)
}

impl<T: Record> Default for Table<T> {
    fn default() -> Self {
        Self::of_entries(&[])
    }
}

/// The first index in `range` that is not `before` the one sought.
#[inline]
pub(super) fn partition_point(mut range: Range<usize>, before: impl Fn(usize) -> bool) -> usize {
    while range.start < range.end {
        let middle = range.start + (range.end - range.start) / 2;
        if before(middle) { range.start = middle + 1 } else { range.end = middle }
    }
    range.start
}

fn offset(len: usize) -> u32 {
    u32::try_from(len).expect("the compiler's limits keep tables below 2^32 entries")
}

/// Lists of records.
#[derive(Clone, Debug)]
pub struct Rows<T = u32> {
    /// Where each row starts in `values`, and where the last ends.
    pub starts: Table,
    /// All the rows, end to end.
    pub values: Table<T>,
}

impl<T: Record> Rows<T> {
    /// Sorts each row by its entries, as [`Self::find`] needs.
    pub fn sorted(rows: impl IntoIterator<Item = Vec<T>>) -> Self {
        let mut unpacked = Unpacked::new(T::FIELDS);
        for row in rows {
            unpacked.push(row);
        }
        unpacked.sort();
        unpacked.pack()
    }

    /// Where a row lies in `values`.
    #[inline]
    pub fn range(&self, row: usize) -> Range<usize> {
        self.starts.at(row)..self.starts.at(row + 1)
    }

    /// The records of a row.
    #[inline(always)]
    pub fn row(&self, row: usize) -> impl DoubleEndedIterator<Item = T> + ExactSizeIterator + Clone {
        Records { table: &self.values, range: self.range(row) }
    }

    /// The records of a sorted row whose first field is `key`.
    #[inline(always)]
    pub fn find(&self, row: usize, key: T::Key) -> impl Iterator<Item = T> + Clone {
        let (Range { mut start, end }, key) = (self.range(row), key.encode());
        let key_at = |index| self.values.entries(index)(0);
        // Most rows have one record, which a search would read twice.
        if end - start > 1 {
            start = partition_point(start..end, |index| key_at(index) < key);
        }
        (start..end).take_while(move |&index| key_at(index) == key).map(|index| self.values.get(index))
    }

    /// Whether a sorted row has a record whose first field is `key`.
    #[inline]
    pub fn contains(&self, row: usize, key: T::Key) -> bool {
        self.find(row, key).next().is_some()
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

/// Some records of a table. `Range::map` would not always be inlined.
#[derive(Clone)]
struct Records<'a, T> {
    table: &'a Table<T>,
    range: Range<usize>,
}

impl<T: Record> Iterator for Records<'_, T> {
    type Item = T;

    #[inline(always)]
    fn next(&mut self) -> Option<T> {
        Some(self.table.get(self.range.next()?))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        self.range.size_hint()
    }

    #[inline]
    fn nth(&mut self, skipped: usize) -> Option<T> {
        Some(self.table.get(self.range.nth(skipped)?))
    }
}

impl<T: Record> DoubleEndedIterator for Records<'_, T> {
    #[inline]
    fn next_back(&mut self) -> Option<T> {
        Some(self.table.get(self.range.next_back()?))
    }
}

impl<T: Record> ExactSizeIterator for Records<'_, T> {}

impl<T: Record> Default for Rows<T> {
    fn default() -> Self {
        Self { starts: Table::default(), values: Table::default() }
    }
}

impl<T: Record, Row: IntoIterator<Item = T>> FromIterator<Row> for Rows<T> {
    fn from_iter<All: IntoIterator<Item = Row>>(rows: All) -> Self {
        let mut unpacked = Unpacked::new(T::FIELDS);
        for row in rows {
            unpacked.push(row);
        }
        unpacked.pack()
    }
}

/// Rows that are being collected.
struct Unpacked {
    /// The entries of one record.
    fields: usize,
    starts: Vec<u32>,
    entries: Vec<u32>,
}

impl Unpacked {
    fn new(fields: usize) -> Self {
        Self { fields, starts: alloc::vec![0], entries: Vec::new() }
    }

    fn push(&mut self, row: impl IntoIterator<Item: Record>) {
        for record in row {
            record.write(&mut self.entries);
        }
        self.starts.push(offset(self.entries.len() / self.fields));
    }

    fn sort(&mut self) {
        let mut records: Vec<&[u32]> = self.entries.chunks(self.fields).collect();
        for row in self.starts.windows(2) {
            records[row[0] as usize..row[1] as usize].sort_unstable();
        }
        self.entries = records.concat();
    }

    fn pack<T: Record>(&self) -> Rows<T> {
        Rows { starts: Table::of_entries(&self.starts), values: Table::of_entries(&self.entries) }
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
        Self { starts: Table::of_entries(&starts), text: text.into() }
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
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.bytes.is_empty()
    }
}

impl FromIterator<u64> for Wide {
    fn from_iter<Values: IntoIterator<Item = u64>>(values: Values) -> Self {
        let mut bytes = Vec::new();
        for value in values {
            bytes.extend_from_slice(&value.to_le_bytes());
        }
        Self { bytes: bytes.into() }
    }
}
