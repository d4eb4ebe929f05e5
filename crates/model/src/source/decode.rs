//! From bytes, as editors save them, to text.

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};

/// The text with plain spaces and `\n` after every line, or `None` for a binary file.
pub(super) fn text(bytes: &[u8]) -> Option<String> {
    let (encoding, mark) = Encoding::for_bom(bytes).unwrap_or_else(|| (unmarked(bytes), 0));
    let bytes = &bytes[mark..];
    let decoded = if encoding == UTF_8 {
        utf8_or_windows(bytes)
    } else {
        encoding
            .decode_without_bom_handling_and_without_replacement(bytes)?
            .into_owned()
    };
    // DOS editors end a file with Ctrl-Z.
    let decoded = decoded.trim_end_matches(['\u{1a}', '\0']);
    if decoded.contains('\0') {
        return None;
    }
    let mut text: String = decoded
        .replace("\r\n", "\n")
        .chars()
        .filter_map(|character| match character {
            '\r' | '\n' => Some('\n'),
            '\t' => Some('\t'),
            // Zero-width spaces, and the byte-order marks inside joined files.
            '\u{200b}' | '\u{2060}' | '\u{feff}' => None,
            _ if character.is_whitespace() => Some(' '),
            _ => Some(character),
        })
        .collect();
    if !text.is_empty() && !text.ends_with('\n') {
        text.push('\n');
    }
    Some(text)
}

/// A model is mostly ASCII, so in UTF-16 most of its even or of its odd bytes are zero.
fn unmarked(bytes: &[u8]) -> &'static Encoding {
    let mostly_zero = |first| {
        let zeros = bytes
            .iter()
            .skip(first)
            .step_by(2)
            .filter(|&&byte| byte == 0);
        4 * zeros.count() > bytes.len()
    };
    match (mostly_zero(0), mostly_zero(1)) {
        (false, true) => UTF_16LE,
        (true, false) => UTF_16BE,
        _ => UTF_8,
    }
}

/// Files that passed between co-authors mix the two, so only the bytes that are not UTF-8 are read
/// as Windows-1252. A wrong guess changes no number: the language itself is ASCII.
fn utf8_or_windows(bytes: &[u8]) -> String {
    let mut text = String::with_capacity(bytes.len());
    for chunk in bytes.utf8_chunks() {
        text.push_str(chunk.valid());
        text.push_str(&WINDOWS_1252.decode_without_bom_handling(chunk.invalid()).0);
    }
    text
}

#[cfg(test)]
mod tests {
    use super::text;

    #[test]
    fn every_encoding_and_line_ending_gives_the_same_text() {
        let clean = "// Cerdá’s model\nvar y;\n";
        let marked = format!("\u{feff}{clean}");
        let utf16 = |text: &str, order: fn(u16) -> [u8; 2]| -> Vec<u8> {
            text.encode_utf16().flat_map(order).collect()
        };
        for bytes in [
            marked.clone().into_bytes(),
            utf16(&marked, u16::to_le_bytes),
            utf16(&marked, u16::to_be_bytes),
            utf16(clean, u16::to_le_bytes),
            utf16(clean, u16::to_be_bytes),
            b"// Cerd\xe1\x92s model\r\nvar\xa0y;\r\n\x1a".to_vec(),
            b"// Cerd\xc3\xa1\x92s model\rvar\xc2\xa0y;".to_vec(),
        ] {
            assert_eq!(text(&bytes).as_deref(), Some(clean), "{bytes:?}");
        }
    }

    #[test]
    fn binary_files_and_truncated_utf16_are_not_text() {
        assert_eq!(text(b"PK\x03\x04\x14\0\0\0\x08\0data"), None);
        assert_eq!(text(b"\xff\xfev\0a"), None);
    }
}
