//! Data elements: a tag with a type and a length, then the data, padded to eight bytes.

use crate::Error;

pub(super) const TAG: usize = 8;
pub(super) const MATRIX: u32 = 14;
pub(super) const COMPRESSED: u32 = 15;
pub(super) const UTF8: u32 = 16;
pub(super) const UTF32: u32 = 18;

const CUT_SHORT: Error = Error::Damaged("an array is cut short");

#[derive(Clone, Copy)]
pub(super) enum Order {
    Little,
    Big,
}

impl Order {
    pub fn word(self, bytes: &[u8]) -> Option<u32> {
        Some(u32::from_le_bytes(self.little(*bytes.first_chunk()?)))
    }

    /// The type and length in a tag of the long form.
    pub fn tag(self, bytes: &[u8]) -> Result<(u32, usize), Error> {
        let words = || Some((self.word(bytes)?, self.word(&bytes[4..])? as usize));
        words().ok_or(CUT_SHORT)
    }

    fn little<const N: usize>(self, mut bytes: [u8; N]) -> [u8; N] {
        if matches!(self, Self::Big) {
            bytes.reverse();
        }
        bytes
    }
}

pub(super) struct Element<'a> {
    pub kind: u32,
    pub data: &'a [u8],
    order: Order,
}

impl Element<'_> {
    /// How many numbers there are, and the function that converts them.
    fn layout(&self) -> Result<(usize, Convert), Error> {
        macro_rules! stored_as {
            ($type:ty) => {
                (size_of::<$type>(), |data, order| {
                    (data.as_chunks().0.iter())
                        .map(|&bytes| <$type>::from_le_bytes(order.little(bytes)) as f64)
                        .collect()
                })
            };
        }
        let (width, convert): (usize, Convert) = match self.kind {
            1 => stored_as!(i8),
            2 | UTF8 => stored_as!(u8),
            3 => stored_as!(i16),
            4 | 17 => stored_as!(u16),
            5 => stored_as!(i32),
            6 | UTF32 => stored_as!(u32),
            7 => stored_as!(f32),
            9 => stored_as!(f64),
            12 => stored_as!(i64),
            13 => stored_as!(u64),
            _ => return Err(Error::Damaged("numbers are of an unknown type")),
        };
        if !self.data.len().is_multiple_of(width) {
            return Err(CUT_SHORT);
        }
        Ok((self.data.len() / width, convert))
    }

    pub fn count(&self) -> Result<usize, Error> {
        Ok(self.layout()?.0)
    }

    /// The numbers, which may be stored in a narrower type than their array's class.
    pub fn numbers(&self) -> Result<Vec<f64>, Error> {
        Ok(self.layout()?.1(self.data, self.order))
    }

    /// Up to `most` sizes or positions.
    pub fn sizes(&self, most: usize) -> Result<Vec<usize>, Error> {
        const IMPOSSIBLE: Error = Error::Damaged("an array has an impossible size");
        if self.count()? > most {
            return Err(IMPOSSIBLE);
        }
        let size = |x: f64| (x as usize as f64 == x).then_some(x as usize);
        let sizes: Option<_> = self.numbers()?.into_iter().map(size).collect();
        sizes.ok_or(IMPOSSIBLE)
    }
}

type Convert = fn(&[u8], Order) -> Vec<f64>;

/// The elements inside one array.
pub(super) struct Elements<'a> {
    rest: &'a [u8],
    order: Order,
}

impl<'a> Elements<'a> {
    pub fn new(rest: &'a [u8], order: Order) -> Self {
        Self { rest, order }
    }

    pub fn next(&mut self) -> Result<Element<'a>, Error> {
        let (kind, length) = self.order.tag(self.rest)?;
        // Up to four bytes of data may share their eight with the tag.
        let (kind, start, length) = match kind >> 16 {
            0 => (kind, TAG, length),
            length @ 1..=4 => (kind & 0xffff, 4, length as usize),
            _ => return Err(Error::Damaged("a tag is malformed")),
        };
        let data = self.rest[start..].get(..length).ok_or(CUT_SHORT)?;
        let end = (start + length).next_multiple_of(8);
        self.rest = self.rest.get(end..).unwrap_or_default();
        Ok(Element {
            kind,
            data,
            order: self.order,
        })
    }
}
