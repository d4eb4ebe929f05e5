//! Lists of words kept as one string, and the words of a line.

pub fn has(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|entry| entry == word)
}

pub fn is_word_character(c: char) -> bool {
    c.is_ascii_alphanumeric() || c == '_'
}

pub fn words(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c| !is_word_character(c))
        .filter(|word| !word.is_empty())
}

/// The word at the very start of `text`, which may be empty.
pub fn first_word(text: &str) -> &str {
    if text.starts_with(|c: char| c.is_ascii_digit()) {
        return "";
    }
    &text[..text.find(|c| !is_word_character(c)).unwrap_or(text.len())]
}

/// The start of `text`, on one line and short enough for a message.
pub fn excerpt(text: &str) -> String {
    const LENGTH: usize = 48;
    let spaced = text.split_whitespace().flat_map(|word| [" ", word]).skip(1);
    let mut characters = spaced.flat_map(str::chars);
    let start: String = characters.by_ref().take(LENGTH).collect();
    if characters.next().is_some() {
        start + "..."
    } else {
        start
    }
}

/// Whether one insertion, deletion, replacement or swap turns `a` into `b`.
pub fn one_keystroke_apart(a: &str, b: &str) -> bool {
    a.len().abs_diff(b.len()) <= 1 && strsim::osa_distance(a, b) == 1
}
