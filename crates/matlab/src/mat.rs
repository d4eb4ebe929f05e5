//! A MAT-file: a header of 128 bytes, then one data element for each variable.

mod array;
mod element;

use std::borrow::Cow;
use std::{fs::File, io::Read, ops::Range, path::Path};

use flate2::bufread::ZlibDecoder;

use self::array::{Decoder, Header};
use self::element::{COMPRESSED, Elements, MATRIX, Order, TAG};
use crate::{Error, Value, limits};

const HEADER: usize = 128;
/// Room for a variable's flags, dimensions and name.
const PREFIX: usize = 4096;

/// A MAT-file of version 5, 6 or 7. Each variable is decoded when it is asked for.
#[derive(Clone)]
pub struct MatFile {
    bytes: Vec<u8>,
    order: Order,
    variables: Vec<Variable>,
}

/// What is known of a variable before it is decoded.
#[derive(Clone, Debug)]
pub struct Variable {
    /// Its name.
    pub name: String,
    /// Rows, columns and any further dimensions.
    pub dimensions: Vec<usize>,
    /// Whether it is an array of numbers, rather than text, cells, a struct or an object.
    pub numeric: bool,
    /// Its bytes once unpacked.
    pub size: usize,
    stored: Range<usize>,
    compressed: bool,
}

impl MatFile {
    /// Reads a file, and lists its variables.
    pub fn read(path: impl AsRef<Path>) -> Result<Self, Error> {
        let (path, mut bytes) = (path.as_ref(), Vec::new());
        File::open(path)
            .and_then(|file| file.take(limits::BYTES as u64 + 1).read_to_end(&mut bytes))
            .map_err(|cause| Error::Read {
                path: path.into(),
                cause,
            })?;
        Self::new(bytes.into())
    }

    /// Like [`read`](Self::read) for the contents of a file.
    pub fn parse(bytes: &[u8]) -> Result<Self, Error> {
        Self::new(bytes.into())
    }

    /// Whether MATLAB's or Octave's `save` wrote these bytes, if perhaps in a version that is refused.
    pub fn recognises(bytes: &[u8]) -> bool {
        !matches!(byte_order(bytes), Err(Error::NotMat))
    }

    fn new(bytes: Cow<[u8]>) -> Result<Self, Error> {
        let order = byte_order(&bytes)?;
        at_most(bytes.len(), limits::BYTES, "bytes")?;
        let mut variables: Vec<Variable> = Vec::new();
        let (mut start, mut count) = (HEADER, 0);
        while start < bytes.len() {
            count += 1;
            at_most(count, limits::VARIABLES, "variables")?;
            let variable = Variable::at(start, &bytes, order)?;
            start = variable.stored.end;
            // MATLAB keeps the contents of objects in a variable without a name.
            if !variable.name.is_empty() {
                variables.retain(|earlier| earlier.name != variable.name);
                variables.push(variable);
            }
        }
        Ok(Self {
            bytes: bytes.into_owned(),
            order,
            variables,
        })
    }

    /// The variables, in the file's order.
    pub fn variables(&self) -> &[Variable] {
        &self.variables
    }

    /// The names of the variables, in the file's order.
    pub fn names(&self) -> impl Iterator<Item = &str> {
        self.variables.iter().map(|variable| &*variable.name)
    }

    /// Decodes one variable, if the file has it.
    pub fn get(&self, name: &str) -> Result<Option<Value>, Error> {
        let Some(variable) = self.variables.iter().find(|own| own.name == name) else {
            return Ok(None);
        };
        at_most(variable.size, limits::BYTES, "bytes in one variable")?;
        let (stored, unpacked) = (&self.bytes[variable.stored.clone()], TAG + variable.size);
        let mut decoder = Decoder::new(self.order);
        if !variable.compressed {
            return decoder.array(stored, 0).map(Some);
        }
        // Asking for a byte too many takes the stream to its end, where the checksum is verified.
        let element = inflate(stored, unpacked + 1)?;
        if element.len() != unpacked {
            return Err(Error::Damaged("a variable is not of its stated size"));
        }
        decoder.array(&element[TAG..], 0).map(Some)
    }
}

impl std::fmt::Debug for MatFile {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        formatter.debug_list().entries(self.names()).finish()
    }
}

impl Variable {
    fn at(start: usize, bytes: &[u8], order: Order) -> Result<Self, Error> {
        let (kind, length) = order.tag(&bytes[start..])?;
        let stored = start + TAG..(start + TAG).saturating_add(length);
        let data = (bytes.get(stored.clone())).ok_or(Error::Damaged("it is cut short"))?;
        let compressed = kind == COMPRESSED;
        let element = match compressed {
            true => Cow::Owned(inflate(data, PREFIX)?),
            false => Cow::Borrowed(&bytes[start..stored.end]),
        };
        let (MATRIX, size) = order.tag(&element)? else {
            return Err(Error::Damaged("it holds something other than variables"));
        };
        let header = Header::read(&mut Elements::new(&element[TAG..], order))?;
        Ok(Self {
            numeric: header.is_numeric(),
            dimensions: header.dimensions,
            name: header.name,
            size,
            stored,
            compressed,
        })
    }
}

fn at_most(count: usize, limit: usize, unit: &'static str) -> Result<(), Error> {
    if count > limit {
        return Err(Error::TooLarge { limit, unit });
    }
    Ok(())
}

/// The first `most` bytes of a zlib stream.
fn inflate(stream: &[u8], most: usize) -> Result<Vec<u8>, Error> {
    // Deflate packs no more than 1,032 bytes into one, whatever size the file states.
    let mut bytes = Vec::with_capacity(most.min(stream.len().saturating_mul(1032)));
    (ZlibDecoder::new(stream).take(most as u64))
        .read_to_end(&mut bytes)
        .map_err(|_| Error::Damaged("its compressed data are corrupt"))?;
    Ok(bytes)
}

fn byte_order(bytes: &[u8]) -> Result<Order, Error> {
    let starts = |text: &[u8]| bytes.starts_with(text);
    Err(match bytes.get(HEADER - 4..HEADER) {
        Some(b"\x00\x01IM") => return Ok(Order::Little),
        Some(b"\x01\x00MI") => return Ok(Order::Big),
        Some(b"\x00\x02IM" | b"\x02\x00MI") => Error::Version("a MAT-file of version 7.3"),
        _ if starts(b"\x89HDF") => Error::Version("an HDF5 file"),
        _ if starts(b"Octave-1-") => Error::Version("in Octave's binary format"),
        _ if is_octave_text(bytes) => Error::Version("in Octave's text format"),
        _ if is_version_4(bytes) => Error::Version("a MAT-file of version 4"),
        _ if starts(b"MATLAB 5.0 MAT-file") => Error::Damaged("its header is incomplete"),
        _ => Error::NotMat,
    })
}

/// Octave heads each variable with its name and its type.
fn is_octave_text(bytes: &[u8]) -> bool {
    let lines: Vec<_> = bytes.split(|&byte| byte == b'\n').take(3).collect();
    let skipped = usize::from(bytes.starts_with(b"# Created by Octave"));
    matches!(lines[skipped..], [name, kind, ..]
        if name.starts_with(b"# name: ") && kind.starts_with(b"# type: "))
}

/// Version 4 has no signature. It starts with five integers, then a name that ends in a zero byte.
fn is_version_4(bytes: &[u8]) -> bool {
    [Order::Little, Order::Big].into_iter().any(|order| {
        let word = |index: usize| order.word(bytes.get(4 * index..)?);
        matches!((word(0), word(3), word(4)), (Some(0..=4052), Some(0 | 1), Some(length @ 2..=64))
            if bytes.get(19 + length as usize) == Some(&0) && bytes[20].is_ascii_alphabetic())
    })
}
