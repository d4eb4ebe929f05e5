//! One cell, classified and parsed once. A file has millions, so a cell borrows its text.

use std::borrow::Cow;

use crate::date;
use crate::number::{self, Notation};

/// No name, number or date is this long, so the rest of a cell is dropped.
const LONGEST_CELL: usize = 200;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Kind {
    Empty,
    /// A mark such as `NA`.
    Missing,
    /// Some numbers, such as 1983.25, may turn out to be dates.
    Number,
    Date,
    Text,
}

impl Kind {
    pub const COUNT: usize = Self::Text as usize + 1;
}

/// Like `Cow<str>`, in two words.
#[derive(Clone)]
enum Text<'a> {
    Borrowed(&'a str),
    #[expect(clippy::box_collection, reason = "a thin pointer keeps cells small")]
    Owned(Box<String>),
}

#[derive(Clone)]
pub(crate) struct Cell<'a> {
    /// Empty for a stored number, which is written out only on demand.
    text: Text<'a>,
    /// The number as `notation` describes it, or else NaN.
    pub value: f64,
    pub notation: Notation,
    pub kind: Kind,
}

impl<'a> Cell<'a> {
    pub const EMPTY: Self = Self {
        text: Text::Borrowed(""),
        value: f64::NAN,
        notation: Notation::Unreadable,
        kind: Kind::Empty,
    };

    #[inline]
    pub fn new(text: &'a str) -> Self {
        match number::plain(text) {
            Some((value, notation)) => Self {
                text: Text::Borrowed(text),
                value,
                notation,
                kind: Kind::Number,
            },
            None => Self::classify(text),
        }
    }

    fn classify(text: &'a str) -> Self {
        let invisible = |c: char| c.is_whitespace() || matches!(c, '\u{200b}' | '\u{feff}');
        let text = text.trim_matches(invisible);
        let mut cell = Self::EMPTY;
        cell.text = Text::Borrowed(text);
        if text.len() > LONGEST_CELL
            && let Some((end, _)) = text.char_indices().nth(LONGEST_CELL)
        {
            cell.text = Text::Owned(Box::new(format!("{}…", &text[..end])));
        }
        let text = cell.text();
        if text.is_empty() {
            return Self::EMPTY;
        }
        let kind = if number::is_missing(&text) {
            Kind::Missing
        } else if let Some(number) = number::plain(&text).or_else(|| number::formatted(&text)) {
            (cell.value, cell.notation) = number;
            Kind::Number
        } else if number::resembles(&text) {
            Kind::Number
        } else if date::parse(&text).is_some() {
            Kind::Date
        } else {
            Kind::Text
        };
        cell.kind = kind;
        cell
    }

    /// A cell with its own copy of the text.
    pub fn owned(text: &str) -> Self {
        let cell = Cell::new(text);
        Self {
            text: Text::Owned(Box::new(cell.text().into_owned())),
            value: cell.value,
            notation: cell.notation,
            kind: cell.kind,
        }
    }

    /// A number that was stored as one.
    pub fn number(value: f64) -> Self {
        if !value.is_finite() {
            return Self::owned(&value.to_string());
        }
        Self {
            text: Text::Borrowed(""),
            value,
            notation: Notation::Stored,
            kind: Kind::Number,
        }
    }

    pub fn text(&self) -> Cow<'_, str> {
        match (self.notation, &self.text) {
            (Notation::Stored, _) => {
                let text = format!("{:?}", self.value);
                text.trim_end_matches(".0").to_owned().into()
            }
            (_, Text::Borrowed(text)) => Cow::Borrowed(text),
            (_, Text::Owned(text)) => Cow::Borrowed(text),
        }
    }

    pub fn is_value(&self) -> bool {
        matches!(self.kind, Kind::Number | Kind::Date)
    }

    pub fn is_empty(&self) -> bool {
        self.kind == Kind::Empty
    }

    /// Whether the cell can be read as a date, as some numbers can.
    pub fn may_be_date(&self) -> bool {
        self.kind == Kind::Date || self.kind == Kind::Number && date::parse(&self.text()).is_some()
    }

    pub fn integer(&self) -> Option<u32> {
        self.text().trim_end_matches(".0").parse().ok()
    }
}
