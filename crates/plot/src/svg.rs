//! A scene as SVG that needs no fonts.

use std::collections::BTreeSet;

use ttf_parser::OutlineBuilder;

use crate::VERSION;
use crate::font::{Glyph, UNITS_PER_EM};
use crate::scene::{Label, Paint, Path, Rgb, Scene, Shape, UNITS_PER_POINT};

pub fn write(title: &str, scene: &Scene) -> String {
    let (width, height) = scene.size;
    let mut out = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" xmlns:xlink=\"http://www.w3.org/1999/xlink\" \
         width=\"{}pt\" height=\"{}pt\" viewBox=\"0 0 {width} {height}\" role=\"img\">\n\
         <title>{}</title>\n\
         <metadata><generator version=\"{VERSION}\"/></metadata>\n<defs>\n",
        f64::from(width) / UNITS_PER_POINT,
        f64::from(height) / UNITS_PER_POINT,
        escape(title),
    );
    let placed = scene.labels.iter().flat_map(|label| &label.text.glyphs);
    for glyph in placed
        .map(|placed| placed.glyph)
        .filter(has_ink)
        .collect::<BTreeSet<_>>()
    {
        let mut outline = PathData::default();
        glyph.outline(&mut outline);
        out += &format!("<path id=\"g{}\" d=\"{}\"/>\n", glyph.id, outline.text);
    }
    out += &format!("</defs>\n<rect width=\"{width}\" height=\"{height}\" fill=\"#fff\"/>\n");
    out += "<g fill=\"none\" stroke-linejoin=\"round\">\n";
    out.extend(scene.paths.iter().map(path));
    out += "</g>\n";
    out.extend(scene.labels.iter().map(label));
    out + "</svg>\n"
}

fn has_ink(glyph: &Glyph) -> bool {
    glyph.character != ' '
}

fn path(path: &Path) -> String {
    let mut paint;
    match &path.paint {
        Paint::Fill { colour, opacity } => {
            paint = format!("fill=\"{}\"", hex(*colour));
            if *opacity < 1.0 {
                paint += &format!(" fill-opacity=\"{opacity:.2}\"");
            }
        }
        Paint::Stroke {
            colour,
            width,
            dashes,
        } => {
            paint = format!("stroke=\"{}\" stroke-width=\"{width}\"", hex(*colour));
            if !dashes.is_empty() {
                let lengths: Vec<String> = dashes.iter().map(i32::to_string).collect();
                paint += &format!(" stroke-dasharray=\"{}\"", lengths.join(" "));
            }
        }
    }
    let mut data = PathData::default();
    for shape in &path.shapes {
        match shape {
            Shape::Polyline { points, closed } => {
                data.start(points[0]);
                points[1..].iter().for_each(|&point| data.line(point));
                if *closed {
                    data.command('z', &[]);
                }
            }
            &Shape::Circle {
                centre: (x, y),
                radius,
            } => {
                data.start((x - radius, y));
                for across in [2 * radius, -2 * radius] {
                    data.command('a', &[radius, radius, 0, 0, 0, across, 0]);
                }
                data.command('z', &[]);
            }
        }
    }
    format!("<path {paint} d=\"{}\"/>\n", data.text)
}

/// A group whose coordinates are font units at the size of its largest glyph, y upward.
fn label(
    Label {
        text,
        origin: (x, y),
        upright,
    }: &Label,
) -> String {
    let size = text
        .glyphs
        .iter()
        .map(|placed| placed.size)
        .fold(0.0, f64::max);
    let scale = size * UNITS_PER_POINT / UNITS_PER_EM;
    let matrix = if *upright {
        format!("0 -{scale:.5} -{scale:.5} 0")
    } else {
        format!("{scale:.5} 0 0 -{scale:.5}")
    };
    let mut out = format!(
        "<g aria-label=\"{}\" transform=\"matrix({matrix} {x} {y})\">",
        escape(&text.source)
    );
    for placed in text.glyphs.iter().filter(|placed| has_ink(&placed.glyph)) {
        out += &format!("<use xlink:href=\"#g{}\"", placed.glyph.id);
        for (name, points) in [("x", placed.x), ("y", placed.y)] {
            let offset = (points / placed.size * UNITS_PER_EM).round();
            if offset != 0.0 {
                out += &format!(" {name}=\"{offset}\"");
            }
        }
        if placed.size != size {
            out += &format!(" transform=\"scale({:.4})\"", placed.size / size);
        }
        out += "/>";
    }
    out + "</g>\n"
}

pub fn hex((red, green, blue): Rgb) -> String {
    format!("#{red:02x}{green:02x}{blue:02x}")
}

fn escape(text: &str) -> String {
    let mut out = String::new();
    for character in text.chars() {
        match character {
            '&' => out += "&amp;",
            '<' => out += "&lt;",
            '>' => out += "&gt;",
            '"' => out += "&quot;",
            '\t' | '\n' | '\r' => out += &format!("&#{};", u32::from(character)),
            // XML cannot hold these even as references.
            '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}' => out.push(char::REPLACEMENT_CHARACTER),
            _ => out.push(character),
        }
    }
    out
}

/// The `d` attribute of a path, in relative whole coordinates.
#[derive(Default)]
struct PathData {
    text: String,
    at: (i32, i32),
}

impl PathData {
    fn command(&mut self, letter: char, numbers: &[i32]) {
        self.text.push(letter);
        for (index, number) in numbers.iter().enumerate() {
            if index > 0 && *number >= 0 {
                self.text.push(' ');
            }
            self.text += &number.to_string();
        }
    }

    fn start(&mut self, to: (i32, i32)) {
        self.command('M', &[to.0, to.1]);
        self.at = to;
    }

    fn line(&mut self, to: (i32, i32)) {
        match (to.0 - self.at.0, to.1 - self.at.1) {
            (dx, 0) => self.command('h', &[dx]),
            (0, dy) => self.command('v', &[dy]),
            (dx, dy) => self.command('l', &[dx, dy]),
        }
        self.at = to;
    }

    fn curve(&mut self, letter: char, points: &[(i32, i32)]) {
        let offsets: Vec<i32> = points
            .iter()
            .flat_map(|to| [to.0 - self.at.0, to.1 - self.at.1])
            .collect();
        self.command(letter, &offsets);
        self.at = points[points.len() - 1];
    }
}

fn whole(x: f32, y: f32) -> (i32, i32) {
    (x.round() as i32, y.round() as i32)
}

impl OutlineBuilder for PathData {
    fn move_to(&mut self, x: f32, y: f32) {
        self.start(whole(x, y));
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.line(whole(x, y));
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.curve('q', &[whole(x1, y1), whole(x, y)]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.curve('c', &[whole(x1, y1), whole(x2, y2), whole(x, y)]);
    }

    fn close(&mut self) {
        self.command('z', &[]);
    }
}
