//! The bundled font: glyphs, metrics and outlines. Lengths are in ems unless said otherwise.

use std::sync::LazyLock;

use ttf_parser::{Face, GlyphId, OutlineBuilder};

pub const DATA: &[u8] = include_bytes!("../fonts/DejaVuSansCondensed-subset.ttf");
pub const NAME: &str = "DejaVuSansCondensed";
pub const UNITS_PER_EM: f64 = 2048.0;
pub const CAP_HEIGHT: f64 = 0.73;
pub const ASCENT: f64 = 0.78;
pub const DESCENT: f64 = 0.22;

static FACE: LazyLock<Face<'static>> =
    LazyLock::new(|| Face::parse(DATA, 0).expect("the bundled font is valid"));

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Glyph {
    pub id: u16,
    pub character: char,
}

/// The bounding box of a glyph's outline, with y upward from the baseline.
#[derive(Clone, Copy, Debug, Default)]
pub struct Ink {
    pub left: f64,
    pub right: f64,
    pub bottom: f64,
    pub top: f64,
}

impl Glyph {
    pub fn find(character: char) -> Option<Self> {
        FACE.glyph_index(character).map(|id| Self {
            id: id.0,
            character,
        })
    }

    /// The glyph for a character, or a box if the font lacks it.
    pub fn or_box(character: char) -> Self {
        Self::find(character)
            .or_else(|| Self::find('□'))
            .unwrap_or(Self { id: 0, character })
    }

    pub fn advance(self) -> f64 {
        f64::from(FACE.glyph_hor_advance(GlyphId(self.id)).unwrap_or(0)) / UNITS_PER_EM
    }

    pub fn kerning(self, next: Self) -> f64 {
        let mut tables = FACE.tables().kern.iter().flat_map(|kern| kern.subtables);
        tables
            .find_map(|table| table.glyphs_kerning(GlyphId(self.id), GlyphId(next.id)))
            .map_or(0.0, ems)
    }

    pub fn ink(self) -> Ink {
        FACE.glyph_bounding_box(GlyphId(self.id))
            .map_or_else(Ink::default, ink)
    }

    /// Traces the outline, in font units.
    pub fn outline(self, builder: &mut impl OutlineBuilder) {
        FACE.outline_glyph(GlyphId(self.id), builder);
    }
}

/// A box that holds every glyph.
pub fn bounds() -> Ink {
    ink(FACE.global_bounding_box())
}

fn ink(rect: ttf_parser::Rect) -> Ink {
    Ink {
        left: ems(rect.x_min),
        right: ems(rect.x_max),
        bottom: ems(rect.y_min),
        top: ems(rect.y_max),
    }
}

fn ems(units: i16) -> f64 {
    f64::from(units) / UNITS_PER_EM
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn has_the_characters_of_the_papers() {
        for character in "αβξθΣΩϕϵȳỹéñ→∞−×≤≥′‖⁻¹²₀₉√±≈…□ıȷ\u{302}\u{303}\u{304}".chars()
        {
            assert!(Glyph::find(character).is_some(), "{character}");
        }
        assert_eq!(f64::from(FACE.units_per_em()), UNITS_PER_EM);
        assert!(Glyph::or_box('A').kerning(Glyph::or_box('V')) < 0.0);
        assert_eq!(Glyph::or_box('経').character, '□');
    }
}
