//! From bytes to text.

use crate::error::{Located, Problem};

/// Decodes a file, dropping its byte-order mark and ending every line with `\n`.
pub(crate) fn decode(bytes: &[u8]) -> Result<String, Located> {
    const ZIP: &[u8] = b"PK\x03\x04";
    const XLS: &[u8] = b"\xD0\xCF\x11\xE0";
    if bytes.starts_with(ZIP) || bytes.starts_with(XLS) {
        return Err(Problem::Workbook.into());
    }
    // UTF-16 without a mark can be valid UTF-8, but is full of zeros.
    if bytes.contains(&0) {
        return Err(Problem::Encoding.into());
    }
    let text = str::from_utf8(bytes).map_err(|error| {
        let valid = &bytes[..error.valid_up_to()];
        Problem::Encoding.at(valid.split(|&byte| byte == b'\n').count())
    })?;
    Ok(text
        .trim_start_matches('\u{feff}')
        .replace("\r\n", "\n")
        .replace('\r', "\n"))
}
