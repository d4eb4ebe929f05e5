//! From bytes to text.

use std::borrow::Cow;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
use memchr::{memchr, memchr_iter};

use crate::error::Problem;

/// Decodes a file, dropping its byte-order mark and ending every line with `\n`.
pub(crate) fn decode(bytes: &[u8]) -> Result<Cow<'_, str>, Problem> {
    // Code pages agree on digits and separators, so a wrong guess can only garble a name.
    let (text, ..) = unmarked_encoding(bytes).decode(bytes);
    if memchr(0, text.as_bytes()).is_some() || text.starts_with("%PDF") {
        return Err(Problem::Encoding);
    }
    let start: String = text.trim_start().chars().take(9).collect();
    if ["<!doctype", "<html", "<?xml", "<table"]
        .iter()
        .any(|tag| start.to_ascii_lowercase().starts_with(tag))
    {
        return Err(Problem::Markup);
    }
    Ok(match text {
        Cow::Borrowed(text) => tidy(text),
        Cow::Owned(text) => tidy(&text).into_owned().into(),
    })
}

/// Copies the text only if it has carriage returns.
fn tidy(text: &str) -> Cow<'_, str> {
    let text = text
        .trim_start_matches('\u{feff}')
        .trim_end_matches('\u{1a}');
    let mut returns = memchr_iter(b'\r', text.as_bytes()).peekable();
    if returns.peek().is_none() {
        return text.into();
    }
    let (mut tidy, mut start) = (String::with_capacity(text.len()), 0);
    for at in returns {
        tidy.push_str(&text[start..at]);
        start = at + 1;
        if !text[start..].starts_with('\n') {
            tidy.push('\n');
        }
    }
    (tidy + &text[start..]).into()
}

/// The encoding to assume if there is no byte-order mark.
fn unmarked_encoding(bytes: &[u8]) -> &'static Encoding {
    let pairs = &bytes.as_chunks::<2>().0[..bytes.len().min(1024) / 2];
    let mostly_zero =
        |side: usize| 2 * pairs.iter().filter(|pair| pair[side] == 0).count() > pairs.len();
    if mostly_zero(1) {
        UTF_16LE
    } else if mostly_zero(0) {
        UTF_16BE
    } else if str::from_utf8(bytes).is_ok() {
        UTF_8
    } else {
        WINDOWS_1252
    }
}
