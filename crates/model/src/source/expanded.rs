//! Text after macro expansion, which remembers where each piece came from.

use super::Source;
use crate::error::{Location, Warning};

/// A byte of one of the files that were read.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Origin {
    pub(crate) source: usize,
    pub(crate) offset: usize,
}

#[derive(Clone, Debug)]
struct Piece {
    start: usize,
    origin: Origin,
    /// Whether it was copied from the file. If not, all of it points at its `@{`.
    copied: bool,
}

/// A model file with its macros expanded and its comments kept.
#[derive(Clone, Debug)]
pub(crate) struct Expanded {
    pub(crate) text: String,
    pub(crate) warnings: Vec<Warning>,
    sources: Vec<Source>,
    pieces: Vec<Piece>,
}

impl Expanded {
    /// No text yet, with `main` as source 0.
    pub(crate) fn new(main: Source) -> Self {
        Self {
            text: String::new(),
            warnings: Vec::new(),
            sources: vec![main],
            pieces: Vec::new(),
        }
    }

    /// Adds a source and returns its number.
    pub(crate) fn add_source(&mut self, source: Source) -> usize {
        self.sources.push(source);
        self.sources.len() - 1
    }

    pub(crate) fn source(&self, source: usize) -> &Source {
        &self.sources[source]
    }

    /// Appends `length` bytes of a source.
    pub(crate) fn copy(&mut self, origin: Origin, length: usize) {
        self.start_piece(origin, true);
        let text = self.sources[origin.source].text();
        self.text.push_str(&text[origin.offset..][..length]);
    }

    /// Appends the whole of another source and a line's end, and tells where it starts.
    pub(crate) fn append(&mut self, source: Source) -> usize {
        let (start, length) = (self.text.len(), source.text().len());
        let source = self.add_source(source);
        self.copy(Origin { source, offset: 0 }, length);
        self.text.push('\n');
        start
    }

    /// Appends the value of the expression at `origin`.
    pub(crate) fn substitute(&mut self, origin: Origin, value: &str) {
        self.start_piece(origin, false);
        self.text.push_str(value);
    }

    fn start_piece(&mut self, origin: Origin, copied: bool) {
        let start = self.text.len();
        self.pieces.push(Piece {
            start,
            origin,
            copied,
        });
    }

    /// The place in the user's own files of a byte of `text`.
    pub(crate) fn locate(&self, offset: usize) -> Location {
        let offset = offset.min(self.text.len().saturating_sub(1));
        let after = self.pieces.partition_point(|piece| piece.start <= offset);
        let Some(piece) = self.pieces[..after].last() else {
            return self.locate_origin(Origin::default());
        };
        let within = if piece.copied {
            offset - piece.start
        } else {
            0
        };
        self.sources[piece.origin.source].locate(piece.origin.offset + within)
    }

    pub(crate) fn locate_origin(&self, origin: Origin) -> Location {
        self.sources[origin.source].locate(origin.offset)
    }
}
