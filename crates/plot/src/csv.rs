//! The plotted numbers as CSV.

use crate::Panel;
use crate::panel::Data;

const BLANK: f64 = f64::NAN;

pub fn write(panels: &[Panel]) -> String {
    let mut out = String::from("panel,series,x,y,lower,upper,value,category\n");
    for (index, panel) in panels.iter().enumerate() {
        let mut name = panel.name(index);
        if !panel.title.is_empty() && panels.iter().filter(|p| p.title == panel.title).count() > 1 {
            name += &format!(" (panel {})", index + 1);
        }
        write_panel(&mut out, &quote(&name), panel);
    }
    out
}

fn write_panel(out: &mut String, panel_name: &str, panel: &Panel) {
    let mut row = |series: &str, numbers: [f64; 5]| {
        let x = numbers[0];
        let category = panel
            .x
            .categories
            .get(x as usize)
            .filter(|_| x >= 0.0 && x.fract() == 0.0);
        *out += &format!(
            "{panel_name},{},{},{}\n",
            quote(series),
            numbers.map(number).join(","),
            quote(category.map_or("", String::as_str)),
        );
    };
    for (index, series) in panel.series.iter().enumerate() {
        let name = series.name(index);
        match &series.data {
            Data::Line { x, y } | Data::Points { x, y } | Data::Bars { x, y } => {
                for (&x, &y) in x.iter().zip(y) {
                    row(&name, [x, y, BLANK, BLANK, BLANK]);
                }
            }
            Data::Band { x, lower, upper } => {
                for ((&x, &lower), &upper) in x.iter().zip(lower).zip(upper) {
                    row(&name, [x, BLANK, lower, upper, BLANK]);
                }
            }
            Data::Horizontal(y) => row(&name, [BLANK, *y, BLANK, BLANK, BLANK]),
            Data::Vertical(x) => row(&name, [*x, BLANK, BLANK, BLANK, BLANK]),
            Data::Regions(map) => {
                for (&y, classes) in map.y.iter().zip(map.classes.chunks(map.x.len())) {
                    for (&x, &class) in map.x.iter().zip(classes) {
                        let label = &map.labels[class];
                        let label = if label.is_empty() { &name } else { label };
                        row(label, [x, y, BLANK, BLANK, class as f64]);
                    }
                }
            }
        }
    }
}

fn number(value: f64) -> String {
    if value.is_nan() {
        return String::new();
    }
    let rounded: f64 = format!("{value:.11e}").parse().unwrap_or(value);
    if rounded == 0.0 {
        "0".to_owned()
    } else if (1e-5..1e15).contains(&rounded.abs()) {
        rounded.to_string()
    } else {
        format!("{rounded:e}")
    }
}

fn quote(field: &str) -> String {
    if field.contains(|c: char| c == ',' || c == '"' || c.is_control()) {
        format!("\"{}\"", field.replace('"', "\"\""))
    } else {
        field.to_owned()
    }
}
