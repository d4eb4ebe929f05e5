//! From the elements of an array to its value. Memory is counted before it is taken.

use super::at_most;
use super::element::{Elements, MATRIX, Order, UTF8, UTF32};
use crate::value::{Content, Value};
use crate::{Error, limits};

const CELL: u8 = 1;
const STRUCT: u8 = 2;
const CHAR: u8 = 4;
const SPARSE: u8 = 5;
const FUNCTION: u8 = 16;
/// A `classdef` object, such as a string, a table or a dseries.
const CLASSDEF: u8 = 17;

/// The memory of a value, a field's name or a row of text, apart from its contents.
const OVERHEAD: usize = 160;
const LONGEST_NAME: usize = 2049;
const MOST_DIMENSIONS: usize = 32;

const MISCOUNTED: Error = Error::Damaged("an array's contents do not match its size");

pub(super) struct Header {
    class: u8,
    complex: bool,
    logical: bool,
    pub dimensions: Vec<usize>,
    pub name: String,
}

impl Header {
    pub fn read(elements: &mut Elements) -> Result<Self, Error> {
        let flags = *elements.next()?.sizes(2)?.first().ok_or(MISCOUNTED)?;
        let class = flags as u8;
        let mut dimensions = match class {
            CLASSDEF => vec![1, 1],
            _ => elements.next()?.sizes(MOST_DIMENSIONS)?,
        };
        dimensions.resize(dimensions.len().max(2), 1);
        Ok(Self {
            class,
            complex: flags & 0x800 != 0,
            logical: flags & 0x200 != 0,
            dimensions,
            name: name(elements.next()?.data)?,
        })
    }

    fn elements(&self) -> usize {
        (self.dimensions.iter()).fold(1, |count, &length| count.saturating_mul(length))
    }

    pub fn is_numeric(&self) -> bool {
        (SPARSE..FUNCTION).contains(&self.class)
    }
}

fn name(padded: &[u8]) -> Result<String, Error> {
    let name = padded.split(|&byte| byte == 0).next().unwrap_or_default();
    if name.len() > LONGEST_NAME {
        return Err(Error::Damaged("a name is too long"));
    }
    Ok(String::from_utf8_lossy(name).into_owned())
}

pub(super) struct Decoder {
    order: Order,
    memory: usize,
}

impl Decoder {
    pub fn new(order: Order) -> Self {
        Self { order, memory: 0 }
    }

    fn reserve(&mut self, count: usize, each: usize) -> Result<(), Error> {
        self.memory = self.memory.saturating_add(count.saturating_mul(each));
        at_most(self.memory, limits::BYTES, "bytes in one variable")
    }

    pub fn array(&mut self, data: &[u8], depth: usize) -> Result<Value, Error> {
        at_most(depth, limits::NESTING, "levels of structs and cells")?;
        if data.is_empty() {
            return Ok(Value {
                dimensions: vec![0, 0],
                content: Content::Numbers(Vec::new()),
            });
        }
        let elements = &mut Elements::new(data, self.order);
        let header = Header::read(elements)?;
        self.reserve(header.dimensions.len(), size_of::<usize>())?;
        let count = header.elements();
        let content = match header.class {
            CELL => Content::Cells(self.arrays(elements, count, depth)?),
            STRUCT if count == 1 => self.fields(elements, depth)?,
            STRUCT => Content::Opaque("an array of structs"),
            CHAR => self.text(elements, &header)?,
            _ if header.is_numeric() && header.complex => Content::Opaque("complex"),
            SPARSE if count > limits::SPARSE => Content::Opaque("a large sparse matrix"),
            SPARSE => self.sparse(elements, &header)?,
            _ if header.is_numeric() => {
                let real = elements.next()?;
                if real.count()? != count {
                    return Err(MISCOUNTED);
                }
                self.reserve(count, size_of::<f64>())?;
                Content::Numbers(real.numbers()?)
            }
            FUNCTION => Content::Opaque("a function handle"),
            _ => Content::Opaque("an object"),
        };
        Ok(Value {
            dimensions: header.dimensions,
            content,
        })
    }

    fn arrays(
        &mut self,
        elements: &mut Elements,
        count: usize,
        depth: usize,
    ) -> Result<Vec<Value>, Error> {
        self.reserve(count, OVERHEAD)?;
        (0..count)
            .map(|_| match elements.next()? {
                element if element.kind == MATRIX => self.array(element.data, depth + 1),
                _ => Err(MISCOUNTED),
            })
            .collect()
    }

    fn fields(&mut self, elements: &mut Elements, depth: usize) -> Result<Content, Error> {
        let width = *elements.next()?.sizes(1)?.first().ok_or(MISCOUNTED)?;
        let names = elements.next()?.data.chunks(width.max(1));
        // A byte that is not UTF-8 becomes three.
        self.reserve(names.len(), OVERHEAD + 3 * width.min(LONGEST_NAME))?;
        let values = self.arrays(elements, names.len(), depth)?;
        let fields = (names.zip(values)).map(|(padded, value)| Ok((name(padded)?, value)));
        fields.collect::<Result<_, _>>().map(Content::Fields)
    }

    fn text(&mut self, elements: &mut Elements, header: &Header) -> Result<Content, Error> {
        let (element, count) = (elements.next()?, header.elements());
        let rows = header.dimensions[0];
        self.reserve(element.count()?, 2 * size_of::<f64>())?;
        self.reserve(rows, OVERHEAD)?;
        // The size counts bytes in Octave, and characters in MATLAB.
        let bytes = element.kind == UTF8 && element.data.len() == count;
        let units: Vec<u32> = if element.kind == UTF8 && !bytes {
            let text = String::from_utf8_lossy(element.data);
            text.chars().map(u32::from).collect()
        } else {
            element.numbers()?.iter().map(|&x| x as u32).collect()
        };
        if units.len() != count || header.dimensions.len() > 2 {
            return Ok(Content::Opaque("text of an irregular shape"));
        }
        let row = |row: usize| {
            let units = units.iter().skip(row).step_by(rows);
            if bytes {
                String::from_utf8_lossy(&units.map(|&unit| unit as u8).collect::<Vec<_>>()).into()
            } else if matches!(element.kind, UTF8 | UTF32) {
                let character = |&unit| char::from_u32(unit).unwrap_or('\u{fffd}');
                units.map(character).collect()
            } else {
                String::from_utf16_lossy(&units.map(|&unit| unit as u16).collect::<Vec<_>>())
            }
        };
        Ok(Content::Text((0..rows).map(row).collect()))
    }

    /// Compressed columns: the row of each entry, where each column starts, and the entries.
    fn sparse(&mut self, elements: &mut Elements, header: &Header) -> Result<Content, Error> {
        let [height, width] = header.dimensions[..] else {
            return Err(MISCOUNTED);
        };
        let (rows, starts, entries) = (elements.next()?, elements.next()?, elements.next()?);
        let stored = rows.data.len() + starts.data.len() + entries.data.len();
        self.reserve(height * width + stored, size_of::<f64>())?;
        let (rows, starts) = (rows.sizes(usize::MAX)?, starts.sizes(usize::MAX)?);
        // MATLAB stores a logical entry in one byte, under a tag that says eight.
        let entries = match header.logical {
            true => vec![1.0; rows.len()],
            false => entries.numbers()?,
        };
        if starts.len().checked_sub(1) != Some(width) || !starts.is_sorted() {
            return Err(MISCOUNTED);
        }
        let mut dense = vec![0.0; height * width];
        for (column, span) in starts.windows(2).enumerate() {
            for index in span[0]..span[1] {
                match (rows.get(index), entries.get(index)) {
                    (Some(&row), Some(&entry)) if row < height => {
                        dense[column * height + row] = entry;
                    }
                    _ => return Err(MISCOUNTED),
                }
            }
        }
        Ok(Content::Numbers(dense))
    }
}
