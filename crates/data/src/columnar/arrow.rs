//! Decoding an Arrow IPC (Feather) file, after checking each size that the decoder would trust.
//!
//! The decoder allocates for compressed strings whatever their last offset says. So the file is
//! first copied without compression, within the limits, and then each size is bounded by the copy's.

use std::io::{Cursor, Read};

use polars_arrow::io::ipc::read::{FileReader, read_file_metadata};
use polars_arrow_format::ipc::planus::{self, Builder, ReadAsRoot};
use polars_arrow_format::ipc::{
    Block, CompressionType, FieldRef, Footer, FooterRef, Message, MessageHeader, MessageHeaderRef,
    MessageRef, RecordBatch, SchemaRef,
};

use super::{Column, Columns, Decoded, Failure};
use super::{check_names, damaged, footer, pandas, part, size, values};
use crate::error::Problem;
use crate::limits::{self, Unpacked};

const MAGIC: &[u8] = b"ARROW1";
/// Comes before the length of a message, except in files from before 2019.
const CONTINUATION: [u8; 4] = [0xFF; 4];

impl From<planus::Error> for Failure {
    fn from(cause: planus::Error) -> Self {
        damaged(cause.error_kind)
    }
}

pub(super) fn read(bytes: &[u8]) -> Result<Decoded, Failure> {
    if !bytes.starts_with(MAGIC) {
        return Err(Failure::Unsupported("version 1 of Feather"));
    }
    let Plain { bytes, height, .. } = Plain::copy(bytes)?;
    let mut file = Cursor::new(&bytes[..]);
    let metadata = read_file_metadata(&mut file).map_err(damaged)?;
    let notes = (metadata.custom_schema_metadata.as_ref())
        .and_then(|notes| Some(notes.get(pandas::NOTES)?.to_string()));
    let mut columns: Vec<Column> = (metadata.schema.iter_values().cloned())
        .map(|field| Column {
            field,
            chunks: Vec::new(),
        })
        .collect();
    let wanted: Vec<usize> = (0..columns.len())
        .filter(|&index| values::foreign(&columns[index].field.dtype).is_none())
        .collect();
    if wanted.is_empty() {
        return Err(Problem::NoData.into());
    }
    for batch in FileReader::new(file, metadata, Some(wanted.clone()), None) {
        for (&index, array) in wanted.iter().zip(batch.map_err(damaged)?.into_arrays()) {
            columns[index].chunks.push(array);
        }
    }
    Ok((Columns { height, columns }, notes))
}

/// A copy of a file without compression.
#[derive(Default)]
struct Plain {
    bytes: Vec<u8>,
    height: usize,
    width: usize,
    unpacked: Unpacked,
}

impl Plain {
    fn copy(file: &[u8]) -> Result<Self, Failure> {
        let footer = FooterRef::read_as_root(footer(file, MAGIC)?)?;
        let mut plain = Self {
            width: check_schema(
                footer
                    .schema()?
                    .ok_or_else(|| damaged("it lists no columns"))?,
            )?,
            ..Self::default()
        };
        let mut footer = Footer::try_from(footer)?;
        for blocks in [&mut footer.dictionaries, &mut footer.record_batches] {
            for block in blocks.iter_mut().flatten() {
                *block = plain.copy_block(file, block)?;
            }
        }
        let mut builder = Builder::new();
        let footer = builder.finish(&footer, None);
        plain
            .bytes
            .extend([footer, &(footer.len() as i32).to_le_bytes(), MAGIC].concat());
        Ok(plain)
    }

    /// Appends the message of a block and its values, and says where they are.
    fn copy_block(&mut self, file: &[u8], block: &Block) -> Result<Block, Failure> {
        let (start, length) = (size(block.offset)?, size(block.meta_data_length)?);
        let message = message(part(file, start, length)?)?;
        let body = part(file, start + length, size(block.body_length)?)?;
        self.unpacked.add(length)?;
        if !matches!(
            message.header()?,
            Some(MessageHeaderRef::RecordBatch(_) | MessageHeaderRef::DictionaryBatch(_))
        ) {
            return Err(damaged("a block holds no values"));
        }
        let mut message = Message::try_from(message)?;
        let batch = match &mut message.header {
            Some(MessageHeader::RecordBatch(batch)) => {
                self.height = self.height.saturating_add(size(batch.length)?);
                limits::check_shape(self.height, self.width)?;
                Some(batch)
            }
            Some(MessageHeader::DictionaryBatch(dictionary)) => dictionary.data.as_mut(),
            _ => None,
        };
        let body = self.unpack(
            batch.ok_or_else(|| damaged("a block holds no values"))?,
            body,
        )?;
        message.body_length = body.len() as i64;

        let mut builder = Builder::new();
        let encoded = builder.finish(&message, None);
        let block = Block {
            offset: self.bytes.len() as i64,
            meta_data_length: encoded.len() as i32 + 8,
            body_length: message.body_length,
        };
        for piece in [
            &CONTINUATION,
            &(encoded.len() as i32).to_le_bytes(),
            encoded,
            &body,
        ] {
            self.bytes.extend_from_slice(piece);
        }
        Ok(block)
    }

    /// The buffers of a batch end to end, to which the batch then points.
    fn unpack(&mut self, batch: &mut RecordBatch, body: &[u8]) -> Result<Vec<u8>, Failure> {
        // A column of nulls has a length but no buffers.
        for node in batch.nodes.iter().flatten() {
            self.unpacked.add(size(node.length)?)?;
        }
        let codec = batch
            .compression
            .take()
            .map(|compression| compression.codec);
        let mut plain = Vec::new();
        for buffer in batch.buffers.iter_mut().flatten() {
            let stored = part(body, size(buffer.offset)?, size(buffer.length)?)?;
            // With a codec, a buffer starts with its full length, or with -1 if it was left as it is.
            let (codec, length, stored) = match (codec, stored.split_first_chunk()) {
                (Some(_), Some((length, rest))) => match i64::from_le_bytes(*length) {
                    -1 => (None, rest.len(), rest),
                    length => (codec, size(length)?, rest),
                },
                _ => (None, stored.len(), stored),
            };
            self.unpacked.add(length)?;
            let start = plain.len();
            (buffer.offset, buffer.length) = (start as i64, length as i64);
            plain.resize(start + length, 0);
            let target = &mut plain[start..];
            match codec {
                Some(CompressionType::Lz4Frame) => {
                    lz4::Decoder::new(stored).and_then(|mut codec| codec.read_exact(target))
                }
                Some(CompressionType::Zstd) => zstd::Decoder::with_buffer(stored)
                    .and_then(|mut codec| codec.read_exact(target)),
                None => (&stored[..]).read_exact(target),
            }
            .map_err(damaged)?;
        }
        Ok(plain)
    }
}

/// A message, after its length.
fn message(bytes: &[u8]) -> Result<MessageRef<'_>, Failure> {
    let bytes = bytes.strip_prefix(&CONTINUATION).unwrap_or(bytes);
    Ok(MessageRef::read_as_root(
        bytes.get(4..).unwrap_or_default(),
    )?)
}

/// Checks the Arrow schema that a Parquet file carries.
pub(super) fn check_schema_message(bytes: &[u8]) -> Result<(), Failure> {
    let message = if bytes.starts_with(&CONTINUATION) {
        message(bytes)?
    } else {
        MessageRef::read_as_root(bytes)?
    };
    match message.header()? {
        Some(MessageHeaderRef::Schema(schema)) => check_schema(schema).map(drop),
        _ => Err(damaged("it lists no columns")),
    }
}

/// The number of columns, if they are few, shallow and distinct enough to decode.
fn check_schema(schema: SchemaRef) -> Result<usize, Failure> {
    let (mut names, mut unpacked) = (Vec::new(), Unpacked::default());
    for field in schema.fields()?.into_iter().flatten() {
        let field = field?;
        names.push(field.name()?.unwrap_or_default());
        limits::COLUMNS.check(names.len())?;
        check_field(field, 1, &mut unpacked)?;
    }
    check_names(names.iter().copied())?;
    Ok(names.len())
}

/// Fields may share their children, names and notes, so each use is counted.
fn check_field(field: FieldRef, depth: usize, unpacked: &mut Unpacked) -> Result<(), Failure> {
    const OVERHEAD: usize = 256;
    let length = |text: Option<&str>| text.map_or(0, str::len);
    limits::NESTING.check(depth)?;
    unpacked.add(OVERHEAD + length(field.name()?))?;
    for note in field.custom_metadata()?.into_iter().flatten() {
        let note = note?;
        unpacked.add(OVERHEAD + length(note.key()?) + length(note.value()?))?;
    }
    (field.children()?.into_iter().flatten())
        .try_for_each(|child| check_field(child?, depth + 1, unpacked))
}
