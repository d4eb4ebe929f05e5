//! What the three formats contain.

use infoset_plot::{Figure, Panel};
use roxmltree::{Document, Node};
use serde_json::json;

const AWKWARD: &str = "</svg> & \"a\", (b\\) \u{1}\n経_{";

fn panel() -> Panel {
    Panel::new("", "", "")
}

fn labels<'a>(document: &'a Document) -> Vec<&'a str> {
    document
        .descendants()
        .filter_map(|node| node.attribute("aria-label"))
        .collect()
}

/// The paths of lines, which are the only strokes wider than a point.
fn lines<'a>(document: &'a Document) -> Vec<Node<'a, 'a>> {
    let wide = |node: &Node| {
        node.attribute("stroke-width")
            .is_some_and(|width| width.parse::<u32>().unwrap() > 20)
    };
    document.descendants().filter(wide).collect()
}

/// The inflated streams of a PDF.
fn streams(pdf: &[u8]) -> Vec<String> {
    let starts = (0..pdf.len()).filter(|&at| pdf[at..].starts_with(b"\nstream\n"));
    let inflate = |at: usize| miniz_oxide::inflate::decompress_to_vec_zlib(&pdf[at + 8..]).unwrap();
    starts
        .map(|at| String::from_utf8_lossy(&inflate(at)).into_owned())
        .collect()
}

#[test]
fn csv_holds_every_kind_of_series() {
    let first = Panel::new("A", "", "")
        .line("l", [0.0, 1.0], [0.1 + 0.2, f64::NAN])
        .band("b", [2.0], [-1e-15], [1.0 / 3.0])
        .horizontal("", 4.0)
        .vertical("v", 5.0)
        .regions(&["no", "yes"], &[0.0, 1.0], &[7.0], |i, _| i);
    let second = panel()
        .bars("s", [1.0], [-2.0])
        .points("p", [0.5], [3e20])
        .x_categories(["c", "d"]);
    assert_eq!(
        Figure::new("").panel(first).panel(second).to_csv().unwrap(),
        "panel,series,x,y,lower,upper,value,category\n\
         A,l,0,0.3,,,,\nA,l,1,,,,,\nA,b,2,,-1e-15,0.333333333333,,\n\
         A,horizontal 3,,4,,,,\nA,v,5,,,,,\nA,no,0,7,,,0,\nA,yes,1,7,,,1,\n\
         panel 2,s,1,-2,,,,d\npanel 2,p,0.5,3e20,,,,\n"
    );
}

#[test]
fn text_stays_text() {
    let figure = Figure::new(AWKWARD).panel(Panel::new(AWKWARD, AWKWARD, AWKWARD).points(
        AWKWARD,
        [1.0],
        [2.0],
    ));

    let svg = figure.to_svg().unwrap();
    let document = Document::parse(&svg).unwrap();
    let expected = AWKWARD.replace('\u{1}', "\u{fffd}");
    assert_eq!(
        document
            .root_element()
            .first_element_child()
            .unwrap()
            .text(),
        Some(&*expected)
    );
    assert_eq!(
        labels(&document)
            .iter()
            .filter(|&&label| label == expected)
            .count(),
        4
    );

    let quoted = format!("\"{}\"", AWKWARD.replace('"', "\"\""));
    assert!(
        figure
            .to_csv()
            .unwrap()
            .ends_with(&format!("\n{quoted},{quoted},1,2,,,,\n"))
    );

    let pdf = figure.to_pdf().unwrap();
    let title: String = AWKWARD
        .encode_utf16()
        .map(|unit| format!("{unit:04X}"))
        .collect();
    assert!(String::from_utf8_lossy(&pdf).contains(&format!("/Title <FEFF{title}>")));
}

#[test]
fn pdf_embeds_a_small_searchable_font() {
    let figure = Figure::new("").panel(Panel::new("β", "", "").line("", [0.0, 1.0], [0.0, 1.0]));
    let pdf = figure.to_pdf().unwrap();
    let text = String::from_utf8_lossy(&pdf);
    assert!(text.contains("/FontFile2") && text.contains("/MediaBox [0 0 468 "));
    assert!(
        streams(&pdf)
            .iter()
            .any(|stream| stream.contains("> <03B2>"))
    );
    assert!(pdf.len() < 8_000, "{} bytes", pdf.len());
}

#[test]
fn a_label_keeps_its_style_across_panels_and_has_one_legend_entry() {
    let add = |panel: Panel, label| panel.line(label, [0.0, 1.0], [0.0, 1.0]);
    let figure = Figure::new("")
        .panel(add(add(panel(), "a"), "b"))
        .panel(add(panel(), "b").band("b", [], [], []));
    let svg = figure.to_svg().unwrap();
    let document = Document::parse(&svg).unwrap();
    let style = |node: &Node<'_, '_>| {
        ["stroke", "stroke-dasharray"].map(|name| node.attribute(name).map(String::from))
    };
    let styles: Vec<_> = lines(&document).iter().map(style).collect();
    assert!(styles[0][0] != styles[1][0] && styles[0][1].is_none() && styles[1][1].is_some());
    assert_eq!(styles[1], styles[2]);
    assert_eq!(
        labels(&document)
            .iter()
            .filter(|&&label| label == "b")
            .count(),
        1
    );
}

#[test]
fn nan_splits_a_line() {
    let line = panel().line("", (0..5).map(f64::from), [0.0, 1.0, f64::NAN, 1.0, 0.0]);
    let svg = Figure::new("").panel(line).to_svg().unwrap();
    let document = Document::parse(&svg).unwrap();
    assert_eq!(
        lines(&document)[0]
            .attribute("d")
            .unwrap()
            .matches('M')
            .count(),
        2
    );
}

#[test]
fn a_line_is_clipped_where_it_leaves_the_frame() {
    let svg = |x: [f64; 2], y: [f64; 2]| {
        Figure::new("")
            .panel(panel().line("", x, y).x_range(0.0, 1.0).y_range(0.0, 1.0))
            .to_svg()
            .unwrap()
    };
    assert_eq!(svg([-5.5, 5.5], [-11.0, 11.0]), svg([0.0, 0.5], [0.0, 1.0]));
}

#[test]
fn large_data_give_small_identical_files() {
    let grid: Vec<f64> = (0..400).map(f64::from).collect();
    let x = || (0..100_000).map(|i| f64::from(i) / 250.0);
    let build = || {
        let map = panel()
            .regions(&["in", "out"], &grid, &grid, |i, j| {
                usize::from(i * i + j * j > 90_000)
            })
            .line("", x(), x().map(|x| 200.0 + 100.0 * (x / 30.0).sin()));
        Figure::new("").panel(map)
    };
    let (svg, pdf) = (build().to_svg().unwrap(), build().to_pdf().unwrap());
    assert!(
        svg.len() < 25_000 && pdf.len() < 15_000,
        "{} and {} bytes",
        svg.len(),
        pdf.len()
    );
    assert!(svg == build().to_svg().unwrap() && pdf == build().to_pdf().unwrap());
}

#[test]
fn figures_can_cross_threads() {
    fn check<T: Clone + std::fmt::Debug + Send + Sync>() {}
    check::<Figure>();
}

#[test]
fn the_metadata_have_the_version() {
    let version = env!("CARGO_PKG_VERSION");
    let figure = Figure::new("").panel(panel().horizontal("", 1.0));
    let svg = figure.to_svg().unwrap();
    let document = Document::parse(&svg).unwrap();
    let metadata = (document.descendants()).find(|node| node.has_tag_name("metadata"));
    let made_by = metadata.unwrap().first_element_child().unwrap();
    assert_eq!(made_by.attribute("version"), Some(version));

    let pdf = String::from_utf8_lossy(&figure.to_pdf().unwrap()).into_owned();
    assert!(pdf.contains(&format!("/Producer (infoset {version})")));
    assert!(pdf.contains(&format!("/version ({version})")));
}

#[test]
fn json_holds_every_kind_of_series_as_it_is_drawn() {
    let first = Panel::new("A", "t", "y")
        .points("p", [1.0], [2.0])
        .line("l", [1.0, 10.0], [0.5, f64::NAN])
        .band("l", [2.0], [-1.0], [3.0])
        .horizontal("", 4.0)
        .vertical("v", 5.0)
        .x_range(1.0, 100.0)
        .log_x();
    let second = panel()
        .bars("a", [0.0, 1.0], [1.0, -2.0])
        .bars("b", [0.0, 1.0, 2.0], [3.0, f64::NAN, -4.0])
        .x_categories(["c", "d", "e"]);
    let third = panel().regions(&["no", "yes"], &[0.0, 1.0], &[7.0, 8.0], |i, j| i * j);
    let figure = [first, second, third]
        .into_iter()
        .fold(Figure::new("T"), Figure::panel);
    let (data, svg) = (figure.to_json().unwrap(), figure.to_svg().unwrap());
    assert_eq!((&data["title"], &data["columns"]), (&json!("T"), &json!(3)));

    let [first, second, third] = [0, 1, 2].map(|index| &data["panels"][index]);
    assert_eq!(
        first["x"],
        json!({"label": "t", "log": true, "range": [1.0, 100.0], "whole": true, "categories": []})
    );
    let mut series = first["series"].as_array().unwrap().clone();
    series.sort_by_key(|series| series["depth"].as_u64());
    let kinds: Vec<_> = series.iter().map(|series| &series["kind"]).collect();
    assert_eq!(kinds, ["band", "horizontal", "vertical", "line", "points"]);
    assert_eq!(series[3]["y"], json!([0.5, null]));
    assert_eq!(series[3]["stroke"]["colour"], series[0]["fill"]["colour"]);
    assert!(svg.contains(series[4]["marker"]["colour"].as_str().unwrap()));
    assert!(first["zero_line"].is_object() && third["zero_line"].is_null());

    let upper = &second["series"][1];
    assert_eq!(
        [&upper["x"], &upper["y"], &upper["base"]],
        [&json!([0.0, 2.0]), &json!([3.0, -4.0]), &json!([1.0, 0.0])]
    );
    assert_eq!(second["x"]["categories"], json!(["c", "d", "e"]));
    assert_eq!(third["series"][0]["classes"], json!([[0, 0], [0, 1]]));
    assert!(Figure::new("").to_json().is_err());
}
