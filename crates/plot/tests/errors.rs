//! Bad data are typed errors, and extreme data are drawn.

use infoset_plot::{Axis, Error, Figure, Panel, Problem};

fn panel() -> Panel {
    Panel::new("Output", "", "")
}

fn error(panel: Panel) -> Error {
    let figure = Figure::new("f").panel(panel);
    let error = figure.to_svg().unwrap_err();
    assert_eq!(figure.to_pdf().unwrap_err().to_string(), error.to_string());
    assert_eq!(figure.to_csv().unwrap_err().to_string(), error.to_string());
    error
}

fn problem(panel: Panel) -> Problem {
    match error(panel) {
        Error::Series { problem, .. } => problem,
        other => panic!("{other}"),
    }
}

#[test]
fn errors_name_the_panel_and_the_series() {
    assert_eq!(
        error(panel().line("Model", [0.0, 1.0], [0.0])).to_string(),
        r#"cannot plot "Model" in "Output": it has 2 values of x but 1 of y"#
    );
    assert_eq!(
        error(
            Panel::new("", "", "")
                .vertical("", 1.0)
                .points("", [f64::NAN], [1.0])
        )
        .to_string(),
        r#"cannot plot "points 2" in "panel 1": x[0] is NaN"#
    );
}

#[test]
fn bad_series_are_refused() {
    let (axis, value) = (Axis::Y, f64::INFINITY);
    assert_eq!(
        problem(panel().bars("", [0.0, 1.0], [0.0, value])),
        Problem::NotFinite {
            axis,
            index: 1,
            value
        }
    );
    assert_eq!(
        problem(panel().horizontal("", 0.0).log_y()),
        Problem::NotPositive {
            axis,
            index: 0,
            value: 0.0
        }
    );
    assert_eq!(
        problem(panel().band("", [0.0], [0.0], [])),
        Problem::LengthMismatch { x: 1, y: 0 }
    );
    assert_eq!(
        problem(panel().regions(&["a"], &[0.0], &[1.0, 1.0], |_, _| 0)),
        Problem::Grid { axis }
    );
    assert_eq!(
        problem(panel().regions(&["a"], &[0.0], &[], |_, _| 0)),
        Problem::Grid { axis }
    );
    assert_eq!(
        problem(panel().regions(&["a"], &[0.0], &[0.0], |_, _| 1)),
        Problem::UnknownClass {
            class: 1,
            labels: 1
        }
    );
    assert!(matches!(
        problem(panel().line("", std::iter::repeat(0.0), [1.0])),
        Problem::TooLong { .. }
    ));
}

#[test]
fn bad_axes_and_empty_figures_are_refused() {
    let point = || panel().points("", [1.0], [1.0]);
    for panel in [
        point().x_range(1.0, 1.0),
        point().y_range(0.0, f64::NAN),
        point().x_range(0.0, 1.0).log_x(),
    ] {
        assert!(matches!(error(panel), Error::Range { .. }));
    }
    assert!(matches!(
        error(point().log_x().x_categories(["a"])),
        Error::LogCategories { .. }
    ));
    assert!(matches!(error(panel()), Error::Empty { .. }));
    assert!(matches!(
        Figure::new("f").to_svg(),
        Err(Error::Empty { .. })
    ));
}

#[test]
fn extreme_values_are_drawn_with_ticks() {
    let values = [
        f64::MIN,
        -1.0,
        0.0,
        5e-324,
        1e-300,
        1e-15,
        1.0,
        1.0 + f64::EPSILON,
        1.0 + 1e-9,
        1e300,
        f64::MAX,
    ];
    for (a, b) in values.iter().flat_map(|&a| values.map(|b| (a, b))) {
        let line = panel().line("", [a, b], [b, a]);
        let all = line
            .clone()
            .points("", [a, b], [a, f64::NAN])
            .bars("", [a, b, b], [a, b, b])
            .band("", [a, b], [a, a], [b, b])
            .horizontal("", a)
            .vertical("", b);
        let mut panels = vec![
            line,
            all.clone().x_range(0.5, 2.0).y_range(1e-20, 2e-20),
            all.clone(),
        ];
        if a < b {
            panels.push(all.clone().x_range(a, b).y_range(a, b));
            panels.push(all.regions(&["", ""], &[a, b], &[b, a], |i, j| i ^ j));
        }
        if a > 0.0 && b > 0.0 {
            panels.extend(
                panels
                    .clone()
                    .into_iter()
                    .map(|panel| panel.log_x().log_y()),
            );
        }
        for (index, panel) in panels.into_iter().enumerate() {
            let svg = Figure::new("").panel(panel).to_svg().unwrap();
            assert!(
                !svg.contains("NaN") && !svg.contains("inf"),
                "{a:e}, {b:e}, panel {index}"
            );
            assert!(
                svg.matches("aria-label").count() >= 5,
                "{a:e}, {b:e}, panel {index}"
            );
        }
    }
}

#[test]
fn series_with_nothing_to_show_leave_empty_axes() {
    let blank = panel()
        .line("a", [], [])
        .band("b", [0.0], [f64::NAN], [1.0])
        .bars("c", [1.0], [f64::NAN]);
    for columns in [0, 1, usize::MAX] {
        let figure = Figure::new("")
            .panel(blank.clone())
            .panel(panel().log_y())
            .columns(columns);
        assert!(figure.to_svg().is_ok() && figure.to_pdf().is_ok());
    }
}
