//! Typesetting: accents, sub- and superscripts, and line breaks. Lengths are in points.

use crate::font::{self, Glyph};

const SCRIPT_SIZE: f64 = 0.74;
const MAX_SCRIPT_DEPTH: usize = 3;
const MAX_ACCENTS: usize = 3;
/// More than fits in any label; it bounds the work of matching braces.
const MAX_CHARACTERS: usize = 4000;

/// A glyph with its origin, y upward.
#[derive(Clone, Copy, Debug)]
pub struct Placed {
    pub glyph: Glyph,
    pub x: f64,
    pub y: f64,
    pub size: f64,
}

/// Typeset text. Its origin is the left end of its first baseline.
#[derive(Clone, Debug, Default)]
pub struct Text {
    pub source: String,
    pub glyphs: Vec<Placed>,
    pub width: f64,
    /// The extent above the first baseline.
    pub ascent: f64,
    /// The extent below the first baseline, including any further lines.
    pub descent: f64,
    /// The distance from the first baseline to the last.
    pub drop: f64,
    /// Whether a word had to be split or the end cut off.
    pub cramped: bool,
}

/// How text is broken into lines. What exceeds `lines` gives way to an ellipsis.
#[derive(Clone, Copy)]
pub struct Wrap {
    pub width: f64,
    pub lines: usize,
    pub centred: bool,
}

impl Text {
    pub fn line(source: &str, size: f64) -> Self {
        Self::wrapped(
            source,
            size,
            Wrap {
                width: f64::INFINITY,
                lines: 1,
                centred: false,
            },
        )
    }

    pub fn wrapped(source: &str, size: f64, wrap: Wrap) -> Self {
        let characters: Vec<char> = source.trim().chars().take(MAX_CHARACTERS).collect();
        let (lines, cramped) = break_lines(clusters(&characters, size, 0), size, wrap);
        let width = lines.iter().map(|line| line.width).fold(0.0, f64::max);
        let mut text = Self {
            source: source.to_owned(),
            width,
            cramped,
            ..Self::default()
        };
        for (index, line) in lines.iter().enumerate() {
            let (ascent, descent) = line.extent(size);
            if index == 0 {
                text.ascent = ascent;
            } else {
                text.drop = text.descent + 0.15 * size + ascent;
            }
            text.descent = text.drop + descent;
            let indent = if wrap.centred {
                (width - line.width) / 2.0
            } else {
                0.0
            };
            text.glyphs.extend(line.shifted(indent, -text.drop));
        }
        text
    }

    pub fn height(&self) -> f64 {
        self.ascent + self.descent
    }
}

/// Glyphs that stay together: a character with its accents and scripts, or a whole line.
#[derive(Clone, Default)]
struct Run {
    glyphs: Vec<Placed>,
    width: f64,
    /// The character that the run is built on, with all spaces as `' '`.
    base: char,
}

impl Run {
    fn character(character: char, size: f64) -> Self {
        let glyph = Glyph::or_box(if character.is_whitespace() {
            ' '
        } else {
            character
        });
        let base = if matches!(character, '\n' | '\u{a0}') {
            character
        } else {
            glyph.character
        };
        Self {
            glyphs: vec![Placed {
                glyph,
                x: 0.0,
                y: 0.0,
                size,
            }],
            width: glyph.advance() * size,
            base,
        }
    }

    fn join(runs: &[Self]) -> Self {
        let mut joined = Self::default();
        for run in runs {
            joined.place(run, joined.width, 0.0);
        }
        joined
    }

    fn place(&mut self, other: &Self, x: f64, y: f64) {
        self.glyphs.extend(other.shifted(x, y));
        self.width = self.width.max(x + other.width);
    }

    fn shifted(&self, x: f64, y: f64) -> impl Iterator<Item = Placed> {
        self.glyphs.iter().map(move |g| Placed {
            x: g.x + x,
            y: g.y + y,
            ..*g
        })
    }

    /// The ascent and descent: those of the font, or more where the ink needs it.
    fn extent(&self, size: f64) -> (f64, f64) {
        self.glyphs.iter().fold(
            (font::ASCENT * size, font::DESCENT * size),
            |(up, down), g| {
                let ink = g.glyph.ink();
                (
                    up.max(g.y + ink.top * g.size),
                    down.max(-g.y - ink.bottom * g.size),
                )
            },
        )
    }

    /// A character with each accent centred on it and clear of the ink already there.
    fn accented(character: char, accents: &[char], size: f64) -> Self {
        let accents: Vec<Glyph> = accents
            .iter()
            .take(MAX_ACCENTS)
            .map(|&c| Glyph::or_box(c))
            .collect();
        let is_above = |accent: &Glyph| accent.ink().bottom > 0.0;
        let character = match character {
            'i' if accents.iter().any(is_above) => 'ı',
            'j' if accents.iter().any(is_above) => 'ȷ',
            other => other,
        };
        let mut run = Self::character(character, size);
        let base = run.glyphs[0].glyph.ink();
        let (mut top, mut bottom) = (base.top.max(0.5), base.bottom);
        for glyph in accents {
            let ink = glyph.ink();
            let x = (base.left + base.right - ink.left - ink.right) / 2.0;
            let mut y = 0.0;
            if is_above(&glyph) {
                y = top + 0.06 - ink.bottom;
                top = y + ink.top;
            } else if ink.top < 0.0 {
                y = bottom - 0.06 - ink.top;
                bottom = y + ink.bottom;
            }
            run.glyphs.push(Placed {
                glyph,
                x: x * size,
                y: y * size,
                size,
            });
        }
        run
    }
}

fn is_accent(character: char) -> bool {
    matches!(character, '\u{300}'..='\u{36f}' | '\u{20d0}'..='\u{20ff}')
        && Glyph::find(character).is_some()
}

/// Splits a leading `_{…}` or `^{…}` into whether it is raised, its content and what follows.
fn script(characters: &[char]) -> Option<(bool, &[char], &[char])> {
    let [sign @ ('_' | '^'), '{', rest @ ..] = characters else {
        return None;
    };
    let mut open = 1;
    let end = rest.iter().position(|&c| {
        open += i32::from(c == '{') - i32::from(c == '}');
        open == 0
    })?;
    Some((*sign == '^', &rest[..end], &rest[end + 1..]))
}

fn clusters(mut rest: &[char], size: f64, depth: usize) -> Vec<Run> {
    let script = |characters| script(characters).filter(|_| depth < MAX_SCRIPT_DEPTH);
    let mut runs: Vec<Run> = Vec::new();
    while let [first, tail @ ..] = rest {
        let mut run = Run::default();
        if script(rest).is_none() {
            let accents = tail.iter().take_while(|&&c| is_accent(c)).count();
            run = Run::accented(*first, &tail[..accents], size);
            rest = &tail[accents..];
            if let Some(previous) = runs.last_mut()
                && let [only] = previous.glyphs[..]
            {
                previous.width += only.glyph.kerning(run.glyphs[0].glyph) * size;
            }
        }
        // A subscript and a superscript share a starting point, so they stack.
        let mut ends = [run.width; 2];
        while let Some((raised, content, tail)) = script(rest) {
            let content = Run::join(&clusters(content, size * SCRIPT_SIZE, depth + 1));
            let end = &mut ends[usize::from(raised)];
            run.place(&content, *end, size * if raised { 0.44 } else { -0.23 });
            *end += content.width;
            rest = tail;
        }
        runs.push(run);
    }
    runs
}

/// Fills lines greedily, and says whether a word was split or the end cut off.
fn break_lines(runs: Vec<Run>, size: f64, wrap: Wrap) -> (Vec<Run>, bool) {
    let fitting = |runs: &[Run], room: f64| {
        let mut width = 0.0;
        runs.iter()
            .take_while(|run| {
                width += run.width;
                width <= room && run.base != '\n'
            })
            .count()
    };
    let is_space = |run: &Run| matches!(run.base, ' ' | '\n') && run.glyphs.len() == 1;
    let (mut lines, mut cramped, mut rest) = (Vec::new(), false, &runs[..]);
    while !rest.is_empty() {
        let mut end = fitting(rest, wrap.width);
        if end < rest.len() {
            if lines.len() + 1 >= wrap.lines {
                let ellipsis = Run::character('…', size);
                let mut line = Run::join(&rest[..fitting(rest, wrap.width - ellipsis.width)]);
                line.place(&ellipsis, line.width, 0.0);
                lines.push(line);
                return (lines, true);
            }
            let gap = (1..=end)
                .rev()
                .find(|&i| is_space(&rest[i]) || rest[i - 1].base == '-');
            cramped |= gap.is_none();
            end = gap.unwrap_or(end.max(1));
        }
        lines.push(Run::join(&rest[..end]));
        rest = &rest[end..];
        rest = &rest[rest.iter().take_while(|run| is_space(run)).count()..];
    }
    (lines, cramped)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(text: &Text) -> String {
        text.glyphs.iter().map(|g| g.glyph.character).collect()
    }

    #[test]
    fn only_braced_scripts_are_markup() {
        for literal in ["rho_R", "x^2", "a_{b", "{a}"] {
            assert_eq!(drawn(&Text::line(literal, 9.0)), literal);
        }
        assert_eq!(drawn(&Text::line("M_{t|t} e^{x^{2}}", 9.0)), "Mt|t ex2");
    }

    #[test]
    fn subscript_and_superscript_stack() {
        let [base, sub, sup] = Text::line("σ_{θ}^{2}", 9.0).glyphs[..] else {
            panic!()
        };
        assert_eq!(sub.x, sup.x);
        assert!(sub.y < 0.0 && sup.y > 0.0 && sub.size < base.size);
    }

    #[test]
    fn accents_are_centred_and_clear_of_their_base() {
        for source in ["β\u{303}", "ξ\u{302}", "k\u{302}", "y\u{304}", "W\u{303}"] {
            let text = Text::line(source, 1.0);
            let [base, accent] = text.glyphs[..] else {
                panic!()
            };
            let (below, above) = (base.glyph.ink(), accent.glyph.ink());
            assert!((0.02..0.1).contains(&(accent.y + above.bottom - below.top)));
            assert!(
                (2.0 * accent.x + above.left + above.right - below.left - below.right).abs() < 1e-9
            );
            assert!(text.ascent >= accent.y + above.top);
        }
    }

    #[test]
    fn wrapping_keeps_every_letter_within_the_width() {
        let wrap = Wrap {
            width: 50.0,
            lines: 9,
            centred: true,
        };
        for (source, cramped) in [
            ("Response of the capital stock", false),
            ("averyveryverylongname", true),
        ] {
            let text = Text::wrapped(source, 9.0, wrap);
            assert!(text.width <= 50.0 && text.drop > 0.0);
            assert_eq!(drawn(&text).replace(' ', ""), source.replace(' ', ""));
            assert_eq!(text.cramped, cramped);
        }
        let cut = Text::wrapped(&"word ".repeat(99), 9.0, wrap);
        assert!(cut.width <= 50.0 && drawn(&cut).ends_with('…'));
    }
}
