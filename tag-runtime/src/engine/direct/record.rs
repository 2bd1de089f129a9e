//! A derivation as its actions need it: the steps that make values, each after those of its children.
//!
//! A step is its number, and then what its [recipe](crate::tables::Recipe) wants. Numbers take seven bits to a byte, and
//! an offset is written as its distance from the one before, so nearly everything takes one byte.

use alloc::vec::Vec;

#[derive(Debug, Default)]
pub(crate) struct Record {
    bytes: Vec<u8>,
    last_offset: usize,
}

/// The state of a [`Record`] at some moment.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Mark {
    len: usize,
    last_offset: usize,
}

/// In a byte, says that more follow.
const MORE: u8 = 0x80;

impl Record {
    #[inline]
    pub(crate) fn mark(&self) -> Mark {
        Mark { len: self.bytes.len(), last_offset: self.last_offset }
    }

    /// Forgets all that came after the mark.
    #[inline]
    pub(crate) fn rollback(&mut self, mark: Mark) {
        self.bytes.truncate(mark.len);
        self.last_offset = mark.last_offset;
    }

    /// So many items of a chart would take as much memory.
    pub(crate) fn items(&self) -> usize {
        self.bytes.len() / 12
    }

    #[inline]
    fn number(&mut self, number: usize) {
        if number < usize::from(MORE) && self.bytes.len() < self.bytes.capacity() {
            self.bytes.push(number as u8);
        } else {
            self.any_number(number);
        }
    }

    #[cold]
    fn any_number(&mut self, mut number: usize) {
        while number >= usize::from(MORE) {
            self.bytes.push(number as u8 | MORE);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    #[inline]
    pub(crate) fn step(&mut self, step: u32) {
        self.number(step as usize);
    }

    pub(crate) fn flag(&mut self, flag: bool) {
        self.number(flag.into());
    }

    /// The sign of the distance goes in the lowest bit.
    #[inline]
    pub(crate) fn offset(&mut self, offset: usize) {
        let distance = offset.wrapping_sub(core::mem::replace(&mut self.last_offset, offset)) as isize;
        self.number((distance << 1 ^ distance >> (isize::BITS - 1)) as usize);
    }

    #[inline]
    pub(crate) fn play(&self) -> Playback<'_> {
        Playback { bytes: &self.bytes, last_offset: 0 }
    }
}

/// Reads a [`Record`] back.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Playback<'a> {
    bytes: &'a [u8],
    last_offset: usize,
}

impl Playback<'_> {
    #[inline]
    fn number(&mut self) -> usize {
        let (number, len) = match *self.bytes {
            [first, ..] if first < MORE => (first.into(), 1),
            _ => any_number(self.bytes),
        };
        self.bytes = &self.bytes[len..];
        number
    }

    #[inline]
    pub(crate) fn step(&mut self) -> Option<usize> {
        (!self.bytes.is_empty()).then(|| self.number())
    }

    #[inline]
    pub(crate) fn flag(&mut self) -> bool {
        self.number() != 0
    }

    #[inline]
    pub(crate) fn offset(&mut self) -> usize {
        let number = self.number();
        self.last_offset = self.last_offset.wrapping_add(number >> 1 ^ (number & 1).wrapping_neg());
        self.last_offset
    }
}

/// The first number, and its bytes.
#[cold]
fn any_number(bytes: &[u8]) -> (usize, usize) {
    let len = 1 + bytes.iter().take_while(|&&byte| byte >= MORE).count();
    (bytes[..len].iter().rfold(0, |number, &byte| number << 7 | usize::from(byte & !MORE)), len)
}
