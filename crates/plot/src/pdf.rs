//! A scene as a one-page vector PDF with real, embedded text.

use std::collections::BTreeSet;

use pdf_writer::types::{CidFontType, FontFlags, LineJoinStyle, SystemInfo, UnicodeCmap};
use pdf_writer::{Content, Filter, Finish, Name, Pdf, Rect, Ref, Str, TextStr};
use subsetter::GlyphRemapper;

use crate::font::{self, Glyph};
use crate::scene::{Label, Paint, Path, Point, Rgb, Scene, Shape, UNITS_PER_POINT, units};
use crate::{Error, VERSION};

const CATALOG: Ref = Ref::new(1);
const PAGES: Ref = Ref::new(2);
const PAGE: Ref = Ref::new(3);
const CONTENT: Ref = Ref::new(4);
const INFO: Ref = Ref::new(5);
const FONT: Ref = Ref::new(6);
const CID_FONT: Ref = Ref::new(7);
const DESCRIPTOR: Ref = Ref::new(8);
const FONT_FILE: Ref = Ref::new(9);
const TO_UNICODE: Ref = Ref::new(10);

const FONT_NAME: Name = Name(b"F");
const IDENTITY: SystemInfo = SystemInfo {
    registry: Str(b"Adobe"),
    ordering: Str(b"Identity"),
    supplement: 0,
};

pub fn write(title: &str, scene: &Scene) -> Result<Vec<u8>, Error> {
    let [width, height] = [scene.size.0, scene.size.1].map(|units| units as f32);
    let scale = 1.0 / UNITS_PER_POINT as f32;
    let page_box = Rect::new(0.0, 0.0, (width * scale).round(), (height * scale).round());

    let mut page = Page {
        content: Content::new(),
        opacities: BTreeSet::new(),
        glyphs: BTreeSet::new(),
        subset: GlyphRemapper::new(),
    };
    page.content
        .transform([scale, 0.0, 0.0, -scale, 0.0, page_box.y2]);
    page.content
        .set_fill_gray(1.0)
        .rect(0.0, 0.0, width, height)
        .fill_nonzero();
    page.content.set_line_join(LineJoinStyle::RoundJoin);
    scene.paths.iter().for_each(|path| page.path(path));
    page.content.set_fill_gray(0.0);
    scene.labels.iter().for_each(|label| page.label(label));

    let mut pdf = Pdf::new();
    // Transparency needs 1.4, and pdfTeX warns about anything past 1.5.
    pdf.set_version(1, 4);
    pdf.catalog(CATALOG).pages(PAGES);
    pdf.pages(PAGES).kids([PAGE]).count(1);
    pdf.document_info(INFO)
        .title(TextStr(title))
        .producer(TextStr(&format!("infoset {VERSION}")))
        .pair(Name(b"version"), TextStr(VERSION));
    let mut dictionary = pdf.page(PAGE);
    dictionary
        .parent(PAGES)
        .media_box(page_box)
        .contents(CONTENT);
    let mut resources = dictionary.resources();
    resources.fonts().pair(FONT_NAME, FONT);
    let mut states = resources.ext_g_states();
    for &percent in &page.opacities {
        let name = opacity_name(percent);
        states
            .insert(Name(name.as_bytes()))
            .dict()
            .pair(Name(b"ca"), f32::from(percent) / 100.0);
    }
    states.finish();
    resources.finish();
    dictionary.finish();
    embed_font(&mut pdf, &page.glyphs, &page.subset)?;
    pdf.stream(CONTENT, &deflate(&page.content.finish()))
        .filter(Filter::FlateDecode);
    Ok(pdf.finish())
}

/// A content stream in scene coordinates, and the resources that it uses.
struct Page {
    content: Content,
    /// In percent.
    opacities: BTreeSet<u8>,
    /// Each glyph used, after its number in the subset.
    glyphs: BTreeSet<(u16, Glyph)>,
    subset: GlyphRemapper,
}

impl Page {
    fn path(&mut self, path: &Path) {
        let content = &mut self.content;
        content.save_state();
        match &path.paint {
            Paint::Fill { colour, opacity } => {
                let [red, green, blue] = channels(*colour);
                content.set_fill_rgb(red, green, blue);
                if *opacity < 1.0 {
                    let percent = (100.0 * opacity).round() as u8;
                    self.opacities.insert(percent);
                    content.set_parameters(Name(opacity_name(percent).as_bytes()));
                }
                trace(content, &path.shapes).fill_nonzero();
            }
            Paint::Stroke {
                colour,
                width,
                dashes,
            } => {
                let [red, green, blue] = channels(*colour);
                content
                    .set_stroke_rgb(red, green, blue)
                    .set_line_width(*width as f32);
                content.set_dash_pattern(dashes.iter().map(|&length| length as f32), 0.0);
                trace(content, &path.shapes).stroke();
            }
        }
        content.restore_state();
    }

    fn label(
        &mut self,
        Label {
            text,
            origin,
            upright,
        }: &Label,
    ) {
        let (x, y) = (origin.0 as f32, origin.1 as f32);
        self.content.begin_text();
        self.content.set_text_matrix(if *upright {
            [0.0, -1.0, -1.0, 0.0, x, y]
        } else {
            [1.0, 0.0, 0.0, -1.0, x, y]
        });
        let (mut at, mut size) = ((0, 0), 0);
        for placed in &text.glyphs {
            if units(placed.size) != size {
                size = units(placed.size);
                self.content.set_font(FONT_NAME, size as f32);
            }
            let to = (units(placed.x), units(placed.y));
            let id = self.subset.remap(placed.glyph.id);
            self.glyphs.insert((id, placed.glyph));
            self.content
                .next_line((to.0 - at.0) as f32, (to.1 - at.1) as f32)
                .show(Str(&id.to_be_bytes()));
            at = to;
        }
        self.content.end_text();
    }
}

fn trace<'a>(content: &'a mut Content, shapes: &[Shape]) -> &'a mut Content {
    for shape in shapes {
        match shape {
            Shape::Polyline { points, closed } => {
                content.move_to(points[0].0 as f32, points[0].1 as f32);
                for &(x, y) in &points[1..] {
                    content.line_to(x as f32, y as f32);
                }
                if *closed {
                    content.close_path();
                }
            }
            Shape::Circle { centre, radius } => circle(content, *centre, *radius as f32),
        }
    }
    content
}

/// Four Bézier arcs.
fn circle(content: &mut Content, centre: Point, radius: f32) {
    let (x, y, handle) = (centre.0 as f32, centre.1 as f32, (0.5523 * radius).round());
    content.move_to(x + radius, y);
    for (u, v) in [(1.0, 0.0), (0.0, 1.0), (-1.0, 0.0), (0.0, -1.0)] {
        let turn =
            |along: f32, across: f32| (x + u * along - v * across, y + v * along + u * across);
        let (a, b, end) = (
            turn(radius, handle),
            turn(handle, radius),
            turn(0.0, radius),
        );
        content.cubic_to(a.0, a.1, b.0, b.1, end.0, end.1);
    }
    content.close_path();
}

fn embed_font(
    pdf: &mut Pdf,
    glyphs: &BTreeSet<(u16, Glyph)>,
    subset: &GlyphRemapper,
) -> Result<(), Error> {
    let file =
        subsetter::subset(font::DATA, 0, subset).map_err(|error| Error::Font(error.to_string()))?;
    let name = format!("{}+{}", subset_tag(&file), font::NAME);
    let name = Name(name.as_bytes());
    let thousandths = |ems: f64| (1000.0 * ems).round() as f32;

    pdf.type0_font(FONT)
        .base_font(name)
        .encoding_predefined(Name(b"Identity-H"))
        .descendant_font(CID_FONT)
        .to_unicode(TO_UNICODE);
    let mut cid_font = pdf.cid_font(CID_FONT);
    cid_font
        .subtype(CidFontType::Type2)
        .base_font(name)
        .system_info(IDENTITY)
        .font_descriptor(DESCRIPTOR)
        .cid_to_gid_map_predefined(Name(b"Identity"));
    let mut widths = cid_font.widths();
    let mut characters = UnicodeCmap::new(Name(b"Custom"), IDENTITY);
    for &(id, glyph) in glyphs {
        widths.consecutive(id, [thousandths(glyph.advance())]);
        characters.pair(id, glyph.character);
    }
    widths.finish();
    cid_font.finish();

    let bounds = font::bounds();
    let [left, bottom, right, top] =
        [bounds.left, bounds.bottom, bounds.right, bounds.top].map(thousandths);
    pdf.font_descriptor(DESCRIPTOR)
        .name(name)
        .flags(FontFlags::SYMBOLIC)
        .bbox(Rect::new(left, bottom, right, top))
        .italic_angle(0.0)
        .ascent(thousandths(font::ASCENT))
        .descent(-thousandths(font::DESCENT))
        .cap_height(thousandths(font::CAP_HEIGHT))
        .stem_v(80.0)
        .font_file2(FONT_FILE);
    pdf.stream(FONT_FILE, &deflate(&file))
        .filter(Filter::FlateDecode)
        .pair(Name(b"Length1"), file.len() as i32);
    pdf.stream(TO_UNICODE, &deflate(&characters.finish()))
        .filter(Filter::FlateDecode);
    Ok(())
}

/// Six capitals from an FNV-1a hash. Different subsets need different names, or a document that
/// includes several figures may use one figure's glyphs for another's text.
fn subset_tag(file: &[u8]) -> String {
    let hash = file.iter().fold(0x811c_9dc5_u32, |hash, &byte| {
        (hash ^ u32::from(byte)).wrapping_mul(0x0100_0193)
    });
    (0..6)
        .map(|place| char::from(b'A' + (hash / 26u32.pow(place) % 26) as u8))
        .collect()
}

fn opacity_name(percent: u8) -> String {
    format!("A{percent}")
}

fn channels((red, green, blue): Rgb) -> [f32; 3] {
    [red, green, blue].map(|channel| (f32::from(channel) / 0.255).round() / 1000.0)
}

fn deflate(bytes: &[u8]) -> Vec<u8> {
    miniz_oxide::deflate::compress_to_vec_zlib(bytes, 6)
}
