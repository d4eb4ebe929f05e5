//! A figure as plain data, with the house style worked out, for another program to draw.

use serde_json::{Value, json};

use crate::extent::Extent;
use crate::panel::{AxisOptions, Data, Series};
use crate::scale::{Scale, finite};
use crate::scene::UNITS_PER_POINT;
use crate::style::{Fill, Marker, Stroke, Styles};
use crate::svg::hex;
use crate::{Figure, Panel, layout};

pub fn write(figure: &Figure) -> Value {
    let styles = Styles::of(&figure.panels);
    let (columns, scene) = layout::arrange(figure);
    let panels = figure.panels.iter().map(|each| panel(each, &styles));
    json!({
        "title": figure.title(),
        "columns": columns,
        "width": f64::from(scene.size.0) / UNITS_PER_POINT,
        "height": f64::from(scene.size.1) / UNITS_PER_POINT,
        "panels": panels.collect::<Vec<_>>(),
    })
}

fn panel(panel: &Panel, styles: &Styles) -> Value {
    let extent = Extent::of(panel);
    let all = (0..panel.series.len()).map(|index| series(panel, index, &extent, styles));
    json!({
        "title": panel.title,
        "x": axis(&panel.x, extent.x, extent.whole_x),
        "y": axis(&panel.y, extent.y, false),
        "zero_line": extent.shows_zero(panel).then(|| stroke(&Stroke::ZERO)),
        "series": all.collect::<Vec<_>>(),
    })
}

fn axis(options: &AxisOptions, scale: Scale, whole: bool) -> Value {
    let range = [scale.low, scale.high].map(|end| match scale.log {
        true => finite(10.0_f64.powf(end)).max(f64::MIN_POSITIVE),
        false => end,
    });
    json!({
        "label": options.label,
        "log": options.log,
        "range": range,
        "whole": whole,
        "categories": options.categories,
    })
}

fn series(panel: &Panel, index: usize, extent: &Extent, styles: &Styles) -> Value {
    let series @ Series { label, data } = &panel.series[index];
    let mut entry = match data {
        Data::Regions(map) => {
            let fills = (0..map.labels.len()).map(|class| fill(styles.region(&map.labels, class)));
            json!({
                "depth": 0,
                "x": map.x,
                "y": map.y,
                "classes": map.classes.chunks(map.x.len()).collect::<Vec<_>>(),
                "labels": map.labels,
                "fills": fills.collect::<Vec<_>>(),
            })
        }
        Data::Band { x, lower, upper } => json!({
            "depth": 1, "x": x, "lower": lower, "upper": upper, "fill": fill(styles.band(label)),
        }),
        Data::Bars { y, .. } => {
            let bars = || extent.bars.iter().filter(|bar| bar.series == index);
            json!({
                "depth": 2,
                "x": bars().map(|bar| bar.x).collect::<Vec<_>>(),
                "y": y.iter().filter(|y| !y.is_nan()).collect::<Vec<_>>(),
                "base": bars().map(|bar| bar.base).collect::<Vec<_>>(),
                "width": Extent::bar_share(panel) * extent.bar_spacing,
                "fill": fill(styles.bars(label)),
            })
        }
        Data::Horizontal(y) => {
            json!({"depth": 3, "y": y, "stroke": stroke(&styles.reference(label))})
        }
        Data::Vertical(x) => {
            json!({"depth": 3, "x": x, "stroke": stroke(&styles.reference(label))})
        }
        Data::Line { x, y } => json!({
            "depth": styles.depth(label).map_or(4, |slot| 5 + slot),
            "x": x, "y": y, "stroke": stroke(&styles.line(label)),
        }),
        Data::Points { x, y } => json!({
            "depth": 5 + styles.depths(), "x": x, "y": y, "marker": marker(styles.marker(label)),
        }),
    };
    entry["kind"] = series.kind().into();
    entry["label"] = label.as_str().into();
    entry
}

fn stroke(stroke: &Stroke) -> Value {
    json!({"colour": hex(stroke.colour), "width": stroke.width, "dashes": stroke.dashes})
}

fn fill(fill: Fill) -> Value {
    json!({"colour": hex(fill.colour), "opacity": fill.opacity})
}

fn marker(marker: Marker) -> Value {
    json!({"colour": hex(marker.colour), "radius": marker.radius, "shape": marker.outline.name()})
}
