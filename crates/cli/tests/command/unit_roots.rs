//! Unit roots that no shock moves are unknown constants. Every oracle here is least squares.

use std::f64::consts::TAU;

use crate::{Desk, assert_near, numbers};

const DATA: [f64; 8] = [10.3, 9.1, 11.2, 10.8, 9.7, 10.1, 11.5, 9.4];
const MEAN: f64 = 10.2625;

/// Lets `run` give the likelihood by the short path of estimation.
const AT_START: &str = "
varobs y;
estimated_params; stderr e, 0.8, 0, 10; end;
estimation(datafile='y.csv', mode_compute=0, mh_replic=0);";

const LEVEL: &str = "
var y mu; varexo e u;
model(linear); y = mu + e; mu = mu(-1) + u; end;
shocks; var e; stderr 0.8; var u; stderr 0; end;";

fn desk(model: &str) -> Desk {
    let desk = Desk::with(model);
    let lines = DATA.map(|y| format!("{y}\n"));
    desk.write("y.csv", format!("y\n{}", lines.concat()));
    desk
}

/// The diffuse log-likelihood of `y = Xb + white noise`, by Gram–Schmidt on the columns of `X`.
fn regression(y: &[f64], columns: &[Vec<f64>], variance: f64) -> f64 {
    let dot = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f64>();
    let mut all = [columns, &[y.to_vec()]].concat();
    let (n, k) = (y.len() as f64, columns.len() as f64);
    let mut total = n * TAU.ln() + (n - k) * variance.ln();
    for j in 0..columns.len() {
        let (pivot, square) = (all[j].clone(), dot(&all[j], &all[j]));
        total += square.ln();
        for later in &mut all[j + 1..] {
            let slope = dot(later, &pivot) / square;
            later
                .iter_mut()
                .zip(&pivot)
                .for_each(|(x, p)| *x -= slope * p);
        }
    }
    let residuals = &all[columns.len()];
    -0.5 * (total + dot(residuals, residuals) / variance)
}

fn column(entry: impl Fn(i32) -> f64) -> Vec<f64> {
    (1..=8).map(entry).collect()
}

fn around_a_constant(variance: f64) -> f64 {
    regression(&DATA, &[column(|_| 1.0)], variance)
}

#[track_caller]
fn assert_likelihood(model: &str, flags: &str, expected: f64, tolerance: f64) {
    let desk = desk(&format!("{model}{AT_START}"));
    let direct = desk.json(&format!("likelihood model.mod --data y.csv {flags}"));
    assert_near(&direct["log_likelihood"], expected, tolerance);
    let run = desk.json(&format!("run model.mod {flags}"));
    let start = &run["steps"].as_array().unwrap().last().unwrap()["start"];
    assert_near(&start["log_likelihood"], expected, tolerance);
}

/// Requires that `mu` is the mean of the data, as for white noise of this variance around it.
#[track_caller]
fn assert_level_is_the_mean(desk: &Desk, file: &str, variance: f64) {
    let of = |command: &str| desk.json(&format!("{command} {file} --data y.csv"));
    let likelihood = of("likelihood");
    assert_near(
        &likelihood["log_likelihood"],
        around_a_constant(variance),
        1e-6,
    );
    assert_eq!(likelihood["diffuse"], true);
    let (filter, smooth, forecast) = (of("filter"), of("smooth"), of("forecast"));
    for t in 0..8 {
        let count = (t + 1) as f64;
        let so_far = DATA[..=t].iter().sum::<f64>() / count;
        assert_near(&filter["filtered"]["mu"][t], so_far, 1e-6);
        let deviation = (variance / count).sqrt();
        assert_near(&filter["standard_deviation"]["mu"][t], deviation, 1e-6);
        assert_near(&smooth["smoothed"]["mu"][t], MEAN, 1e-6);
    }
    assert_near(&forecast["forecast"]["y"][3], MEAN, 1e-6);
    let deviation = (variance * 9.0 / 8.0).sqrt();
    assert_near(&forecast["standard_deviation"]["y"][3], deviation, 1e-6);
    // What never moves adds no variance.
    let moments = desk.json(&format!("moments {file}"));
    assert_near(&moments["variance"]["mu"], 0.0, 0.0);
    assert_near(&moments["variance"]["y"], variance, 1e-6);
}

#[test]
fn a_constant_level_is_estimated_by_the_mean() {
    // Dynare 5.3 gives this too, with diffuse_filter.
    assert!((around_a_constant(0.64) + 10.843_873).abs() < 1e-6);
    assert_likelihood(LEVEL, "", around_a_constant(0.64), 1e-10);
    assert_level_is_the_mean(&desk(&format!("{LEVEL} varobs y;")), "model.mod", 0.64);
}

#[test]
fn fixed_seasonals_and_linear_trends_are_regressors() {
    let wave = |shift: i32| column(move |t| [1.0, 0.0, -1.0, 0.0][((t + shift) % 4) as usize]);
    for (equations, columns) in [
        ("a = -a(-1); b = 0;", vec![column(|t| (-1.0_f64).powi(t))]),
        ("a = -b(-1); b = a(-1);", vec![wave(0), wave(1)]),
        ("a = -a(-2); b = 0;", vec![wave(0), wave(1)]),
        (
            "a = a(-1) + b(-1); b = b(-1);",
            vec![column(|_| 1.0), column(f64::from)],
        ),
    ] {
        let model = format!(
            "var y a b; varexo e; model(linear); y = a + e; {equations} end;
             shocks; var e; stderr 0.8; end;"
        );
        assert_likelihood(&model, "", regression(&DATA, &columns, 0.64), 1e-9);
    }
}

#[test]
fn the_likelihood_is_continuous_as_the_shock_to_a_level_vanishes() {
    // y − mu is an AR(1), so the first period and the later quasi-differences are white noise.
    let weight = 0.75_f64.sqrt();
    let whitened = |x: &[f64]| {
        let later = x.windows(2).map(|pair| pair[1] - 0.5 * pair[0]);
        Vec::from_iter([weight * x[0]].into_iter().chain(later))
    };
    // The level moves the lags of y and of mu alike, so its unit vector is (1, 1)/√2.
    let level = whitened(&[0.5_f64.sqrt(); 8]);
    let expected = regression(&whitened(&DATA), &[level], 0.64) + weight.ln();
    for size in ["1e-6", "1e-10", "1e-14", "1e-30", "0"] {
        let model = LEVEL
            .replace("y = mu + e", "y = 0.5*y(-1) + 0.5*mu + e")
            .replace("stderr 0;", &format!("stderr {size};"));
        assert_likelihood(&model, "", expected, 1e-9);
        assert_likelihood(&model, "--agents-observe e,u", expected, 1e-9);
    }
}

#[test]
fn agents_know_the_constant_that_the_econometrician_estimates() {
    // y = mu + 0.64·(e + w), as agents have had for ever to learn mu. Their error is not diffuse.
    let model = "
        var y mu x; varexo e w;
        model(linear); y = EXPECTATION(0)(x); x = mu + e; mu = mu(-1); end;
        shocks; var e; stderr 0.8; var w; stderr 0.6; end;";
    let (seen, variance) = ("--agents-observe x+w", 0.64 * 0.64);
    assert_likelihood(model, seen, around_a_constant(variance), 1e-9);
    let one = desk(&format!("{model} varobs y;"));
    assert_level_is_the_mean(&one, &format!("model.mod {seen}"), variance);

    // A second agent sees x exactly, and adds e to the first one's choice.
    let model = "
        // infoset: agent first observes x + w
        // infoset: agent second observes x
        var y mu x a b; varexo e w;
        model(linear);
        [agent='first', chooses='a'] a = x;
        [agent='second', chooses='b'] b = x;
        y = (a + b)/2; x = mu + e; mu = mu(-1);
        end;
        shocks; var e; stderr 0.8; var w; stderr 0.6; end;";
    let variance = (0.82_f64 * 0.8).powi(2) + (0.32_f64 * 0.6).powi(2);
    assert_likelihood(model, "", around_a_constant(variance), 1e-6);
    assert_level_is_the_mean(&desk(&format!("{model} varobs y;")), "model.mod", variance);
}

#[test]
fn a_planners_constant_target_is_unknown() {
    for policy in ["ramsey_model", "discretionary_policy"] {
        let desk = desk(&format!(
            "var y i mu; varexo e; model(linear); y = i + e; mu = mu(-1); end;
             shocks; var e; stderr 0.8; end; varobs y;
             planner_objective (y - mu)^2 + (i - mu)^2;
             {policy}(instruments=(i), planner_discount=0.99);"
        ));
        assert_level_is_the_mean(&desk, "model.mod", 0.16);
        // Without seeing e, the planner sets i = mu.
        assert_level_is_the_mean(&desk, "model.mod --agents-observe mu", 0.64);
    }
}

#[test]
fn a_constant_in_a_file_of_matrices_is_unknown() {
    let desk = desk("");
    desk.write(
        "level.toml",
        r#"format = 1
free = ["y"]
exogenous = ["mu", "e"]
varobs = ["y"]
A_yy = [[0]]
B_yy = [[-1]]
B_yz = [[1, 1]]
B_zz = [[1, 0], [0, 0]]
S_zz = [[0, 0], [0, 0.64]]
indicators = ["y"]
C_iy = [[1]]
"#,
    );
    assert_level_is_the_mean(&desk, "level.toml", 0.64);
    assert_level_is_the_mean(&desk, "level.toml --full-information", 0.64);
}

#[test]
fn a_constant_that_the_observables_ignore_stays_open_and_adds_nothing() {
    // p − y never moves, and the data show only the change in p.
    let model = "
        var y p change; varexo e;
        model(linear); y = e; p = p(-1) + y - y(-1); change = p - p(-1); end;
        shocks; var e; stderr 0.8; end;";
    assert_likelihood(model, "", regression(&DATA, &[], 0.64), 1e-9);
    let desk = desk(&format!("{model} varobs y;"));
    let smooth = desk.json("smooth model.mod --data y.csv");
    assert!(smooth["smoothed"]["p"][4].is_null());
    assert!((numbers(&smooth["smoothed"]["change"])[4] - (DATA[4] - DATA[3])).abs() < 1e-12);
    assert_near(
        &desk.json("moments model.mod")["variance"]["p"],
        0.64,
        1e-12,
    );
}

#[test]
fn hidden_levels_in_any_units_add_no_trend_to_the_observables() {
    for unit in [1e-6, 1e-3, 1.0, 1e3, 1e6_f64] {
        let model = format!(
            "var y a p q; varexo e;
             model(linear); y = a + e; a = -a(-1); p = p(-1) + {unit}*y; q = q(-1) + y/{unit}; end;
             shocks; var e; stderr 0.8; end;"
        );
        let expected = regression(&DATA, &[column(|t| (-1.0_f64).powi(t))], 0.64);
        assert_likelihood(&model, "", expected, 1e-8);
    }
}

#[test]
fn a_coefficient_that_is_only_rounding_ties_nothing_to_a_unit_root() {
    let model = |term: &str| {
        format!(
            "var y w p; varexo e; parameters a b c net beta rent;
             a = 0.1; b = 0.2; c = 0.3; net = a + b - c; beta = 0.99; rent = (1 - beta*0.975)/beta;
             model(linear); y = w + e; p = p(-1) + y; w = 0.7*w(-1) + {term}; end;
             shocks; var e; stderr 0.8; end;"
        )
    };
    let variance =
        |term: &str| Desk::with(&model(term)).json("moments model.mod")["variance"].clone();
    for term in [
        "(0.1 + 0.2 - 0.3)*p",
        "1e12*(a + b - c)*p",
        "net*p",
        "a*p + b*p - c*p",
        "(1/beta - 1 + 0.025 - rent)*p",
    ] {
        assert_near(&variance(term)["w"], 0.0, 0.0);
        assert_likelihood(&model(term), "", regression(&DATA, &[], 0.64), 1e-9);
    }
    for term in ["1e-17*p", "(1.000000000001 - 1)*p"] {
        assert!(variance(term)["w"].is_null(), "{term}");
    }
}

#[test]
fn the_solvers_rounding_leaves_no_level_in_variables_that_need_only_its_change() {
    let model = |declared: &str, [p, q]: [&str; 2], levels: &str, observed: &str| {
        format!(
            "var a b c {declared} y; varexo e u v;
             model(linear);
             a = 0.18*b(+1) - 0.024*({q} - {q}(-1)) + 0.002*({p}(+1) - {p}) + e;
             b = 0.21*c(-1) - 0.34*b(-1) + 0.1*a(+1) + 0.09*b(+1) + u;
             c = 0.36*a(-1) - 0.38*a(+1) - 0.04*b(+1) + 0.011*({p} - {p}(-1)) - 0.038*({q}(+1) - {q}) + v;
             {levels} y = {observed};
             end;
             shocks; var e; stderr 0.8; var u = 1; var v = 1; end;"
        )
    };
    let levels = "p = p(-1) + a - a(-1); q = q(-1) + b - b(-1);";
    for observed in ["a", "b", "c"] {
        let stationary = desk(&(model("", ["a", "b"], "", observed) + AT_START));
        let expected =
            stationary.json("likelihood model.mod --data y.csv")["log_likelihood"].as_f64();
        assert_likelihood(
            &model("p q", ["p", "q"], levels, observed),
            "",
            expected.unwrap(),
            1e-8,
        );
    }
}

#[test]
fn learning_that_is_too_slow_to_tell_from_none_is_pointed_out() {
    for (size, is_too_slow) in [("1e-4", false), ("1e-8", true), ("0", false)] {
        let desk = Desk::with(&LEVEL.replace("stderr 0;", &format!("stderr {size};")));
        let warnings = desk.json("moments model.mod --agents-observe y")["warnings"].to_string();
        assert_eq!(
            warnings.contains("counts as a unit root"),
            is_too_slow,
            "{size}"
        );
    }
}
