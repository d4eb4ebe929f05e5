//! The TOML file's keys and values, with their places.

use std::collections::HashSet;

use toml::Spanned;
use toml::de::{DeTable, DeValue};

use super::arithmetic::{self, Values};
use super::layout::{GROUPS, MATRICES};
use crate::error::{Error, ErrorKind};
use crate::source::Source;

pub(super) type Item<'a> = Spanned<DeValue<'a>>;

/// The most variables, and the most names in a list.
pub(super) const MAX_NAMES: usize = 2000;

/// Every key that may stand at the top of a file.
pub(super) fn keys() -> impl Iterator<Item = &'static str> {
    [
        "format",
        "choices",
        "varobs",
        "estimates_in_expectations",
        "parameters",
    ]
    .into_iter()
    .chain(GROUPS.map(|group| group.key()))
    .chain(MATRICES.map(|(key, ..)| key))
}

pub(super) struct Document<'a> {
    source: &'a Source,
    table: DeTable<'a>,
}

impl<'a> Document<'a> {
    /// Parses the file, and refuses a format or a key that is not known.
    pub(super) fn parse(source: &'a Source) -> Result<Self, Error> {
        let table = DeTable::parse(source.text()).map_err(|error| {
            Error::new(ErrorKind::Syntax, format!("this is not valid TOML: {}", error.message()))
                .at(source.locate(error.span().map_or(0, |span| span.start)))
                .with_help(r#"write a matrix as [[1, 0.5], ["1 - rho", 0]], names in quotes, and comments after `#`"#)
        })?;
        let document = Self {
            source,
            table: table.into_inner(),
        };
        if let Some(format) = document.get("format")
            && format
                .get_ref()
                .as_integer()
                .is_none_or(|version| version.as_str() != "1")
        {
            let message = "this version of infoset reads only `format = 1`";
            return Err(document.at(format, ErrorKind::Unsupported, message));
        }
        for key in document.table.keys() {
            let name: &str = key.get_ref();
            if !keys().any(|known| known == name) {
                let error = document.at(key, ErrorKind::Name, format!("unknown key `{name:.40}`"));
                let known = keys().collect::<Vec<_>>().join(", ");
                return Err(error
                    .with_help(format!("the keys are {known}"))
                    .suggesting(name, keys()));
            }
        }
        Ok(document)
    }

    pub(super) fn get(&self, key: &str) -> Option<&Item<'a>> {
        self.table.get(key)
    }

    pub(super) fn at<T>(
        &self,
        item: &Spanned<T>,
        kind: ErrorKind,
        message: impl Into<String>,
    ) -> Error {
        Error::new(kind, message).at(self.source.locate(item.span().start))
    }

    /// An error at the value of `key`, or at the top if the file lacks it.
    pub(super) fn at_key(&self, key: &str, kind: ErrorKind, message: impl Into<String>) -> Error {
        let offset = self.get(key).map_or(0, |item| item.span().start);
        Error::new(kind, message).at(self.source.locate(offset))
    }

    pub(super) fn expected(&self, what: &str, item: &Item) -> Error {
        let found = item.get_ref().type_str();
        self.at(
            item,
            ErrorKind::Syntax,
            format!("expected {what}, found a TOML {found}"),
        )
    }

    pub(super) fn flag(&self, key: &str) -> Result<bool, Error> {
        self.get(key).map_or(Ok(false), |item| {
            item.get_ref()
                .as_bool()
                .ok_or_else(|| self.expected("`true` or `false`", item))
        })
    }

    /// A list of distinct names, if the key is there.
    pub(super) fn names(&self, key: &str) -> Result<Option<Vec<Spanned<String>>>, Error> {
        let Some(list) = self.get(key) else {
            return Ok(None);
        };
        let DeValue::Array(items) = list.get_ref() else {
            return Err(self.expected(r#"a list of names such as ["c", "y"]"#, list));
        };
        if items.len() > MAX_NAMES {
            return Err(self.at(
                list,
                ErrorKind::Limit,
                format!("`{key}` is over the limit of {MAX_NAMES} names"),
            ));
        }
        let mut seen = HashSet::new();
        let names = items.iter().map(|item| {
            let name = item
                .get_ref()
                .as_str()
                .ok_or_else(|| self.expected("a name in quotes", item))?;
            self.check_name(name, item)?;
            if !seen.insert(name) {
                return Err(self.at(
                    item,
                    ErrorKind::Name,
                    format!("`{name}` is in `{key}` twice"),
                ));
            }
            Ok(Spanned::new(item.span(), name.to_owned()))
        });
        names.collect::<Result<_, _>>().map(Some)
    }

    pub(super) fn check_name<T>(&self, name: &str, place: &Spanned<T>) -> Result<(), Error> {
        if !name.is_empty() && arithmetic::leading_name(name) == name {
            return Ok(());
        }
        Err(self
            .at(
                place,
                ErrorKind::Name,
                format!("`{name:.40}` is not a name"),
            )
            .with_help(
                "a name is made of letters, digits and `_`, and does not start with a digit",
            ))
    }

    /// The positions in `known` of the names listed under `key`, each of which must be `what`.
    pub(super) fn choose(
        &self,
        key: &str,
        known: &[String],
        what: &str,
    ) -> Result<Option<Vec<usize>>, Error> {
        let position = |item: &Spanned<String>| {
            let name = item.get_ref();
            known.iter().position(|other| other == name).ok_or_else(|| {
                self.at(item, ErrorKind::Name, format!("`{name}` is not {what}"))
                    .suggesting(name, known.iter().map(String::as_str))
            })
        };
        self.names(key)?
            .map(|names| names.iter().map(position).collect())
            .transpose()
    }

    /// A finite number, written as one or as arithmetic in quotes.
    pub(super) fn number(&self, item: &Item, parameters: &Values) -> Result<f64, Error> {
        let value = match item.get_ref() {
            DeValue::Integer(whole) if whole.radix() == 10 => whole.as_str().parse().ok(),
            DeValue::Integer(whole) => i64::from_str_radix(whole.as_str(), whole.radix())
                .ok()
                .map(|n| n as f64),
            DeValue::Float(real) => real.as_str().parse().ok(),
            DeValue::String(text) => Some(arithmetic::evaluate(text, parameters).map_err(
                |(offset, error)| {
                    // If the string has escapes it is not found, and the error points at its start.
                    let written = &self.source.text()[item.span()];
                    let within = written
                        .find(text.as_ref())
                        .map_or(0, |start| start + offset);
                    error.at(self.source.locate(item.span().start + within))
                },
            )?),
            _ => return Err(self.expected("a number, or arithmetic in quotes", item)),
        };
        value
            .filter(|value: &f64| value.is_finite())
            .ok_or_else(|| self.at(item, ErrorKind::Value, "this is not a finite number"))
    }
}
