//! Random model files, in which every coefficient depends on the estimated values.

use std::fmt::Write;

use infoset_model::Matrix;
use infoset_oracles::random::Draws;

use super::{error, informed};
use crate::likelihood::starts;
use crate::model;

#[derive(Clone, Copy, PartialEq)]
enum Information {
    Full,
    /// Agents see some signals, and the equations are untagged.
    Partial,
    /// They also choose the forward-looking variables.
    Choosing,
}

const PARAMETERS: usize = 4;

fn chance(draws: &mut Draws, share: f64) -> bool {
    draws.uniform(0.0, 1.0) < share
}

/// A coefficient of about this size, which moves with one parameter.
fn coefficient(draws: &mut Draws, low: f64, high: f64) -> String {
    let k = draws.count(0, PARAMETERS - 1);
    format!("({:.3})*p{k}", draws.uniform(low, high))
}

/// The text, with drivers `z`, forward-looking variables `x` and observables `y`, and what agents see.
fn file(draws: &mut Draws, information: Information, trends: bool) -> (String, String) {
    let (drivers, forward, observed) = (draws.count(1, 3), draws.count(1, 3), draws.count(1, 3));
    let names = |stem: &str, count| Vec::from_iter((0..count).map(|i| format!("{stem}{i}")));
    let (z, x, y, e) = (
        names("z", drivers),
        names("x", forward),
        names("y", observed),
        names("e", drivers + forward),
    );
    let (all, p) = ([&z[..], &x].concat(), names("p", PARAMETERS));
    let any = |draws: &mut Draws| all[draws.count(0, all.len() - 1)].clone();
    let mut equations = String::new();
    for (i, z) in z.iter().enumerate() {
        let own = match trends && (i == 0 || chance(draws, 0.3)) {
            true => "1".to_owned(),
            false => coefficient(draws, -0.5, 0.9),
        };
        let average = if chance(draws, 0.3) {
            coefficient(draws, -1.6, 1.6)
        } else {
            "0".to_owned()
        };
        writeln!(
            equations,
            "{z} = {own}*{z}(-1) + e{i} + {average}*e{i}(-1);"
        )
        .unwrap();
    }
    for (i, x) in x.iter().enumerate() {
        let [lead, lag, other] = [0.5, 0.3, 0.15].map(|size| coefficient(draws, -size, size));
        let (driver, date) = (
            coefficient(draws, 0.3, 1.0),
            ["", "(-1)", "(+1)", "(-2)"][draws.count(0, 3)],
        );
        if information == Information::Choosing {
            write!(equations, "[chooses='{x}'] ").unwrap();
        }
        let term = match chance(draws, 0.2) {
            true => format!("EXPECTATION(0)({})", any(draws)),
            false => format!("{}{date}", any(draws)),
        };
        let (z, shock) = (&z[i % drivers], drivers + i);
        writeln!(
            equations,
            "{x} = {lead}*{x}(+1) + {lag}*{x}(-1) + {other}*{term} + {driver}*{z} + e{shock};"
        )
        .unwrap();
    }
    for (i, y) in y.iter().enumerate() {
        let (own, other, weight) = (
            &all[i % all.len()],
            any(draws),
            coefficient(draws, -0.5, 0.5),
        );
        let level = match chance(draws, 0.4) {
            true => format!("{own} - {own}(-1) + {weight}*({other} - {other}(-1))"),
            false => format!("{own} + {weight}*{other}"),
        };
        writeln!(
            equations,
            "{y} = {} + {level};",
            coefficient(draws, -1.0, 1.0)
        )
        .unwrap();
    }

    let mut estimated: String = p.iter().flat_map(|p| [p, ", 1;"]).collect();
    for shock in &e {
        write!(estimated, "stderr {shock}, {:.3};", draws.uniform(0.5, 1.5)).unwrap();
    }
    if chance(draws, 0.4) {
        estimated += "corr e0, e1, 0.3;";
    }
    if information != Information::Full || observed > all.len() || chance(draws, 0.5) {
        y.iter()
            .for_each(|y| write!(estimated, "stderr {y}, 0.4;").unwrap());
        if observed > 1 && chance(draws, 0.4) {
            estimated += "corr y0, y1, -0.2;";
        }
    }
    let signal = |draws: &mut Draws, name: String| match draws.count(0, 4) {
        0 => format!("{name}(-1)"),
        1 => format!("{name} + {}*{}", coefficient(draws, 0.2, 0.8), any(draws)),
        2 => name,
        _ => format!("{name} + noise({})", coefficient(draws, 0.3, 1.5)),
    };
    let mut seen: Vec<String> = if trends { z.clone() } else { Vec::new() };
    seen.extend((0..draws.count(1, 3)).map(|_| any(draws)));
    let mut seen: Vec<String> = seen.into_iter().map(|name| signal(draws, name)).collect();
    seen.sort();
    seen.dedup();
    let text = format!(
        "var {} {}; varexo {}; parameters {};\nmodel(linear);\n{equations}end;\nvarobs {1};\n\
         estimated_params; {estimated} end;",
        all.join(" "),
        y.join(" "),
        e.join(" "),
        p.join(" ")
    );
    (
        text,
        if information == Information::Full {
            String::new()
        } else {
            seen.join(", ")
        },
    )
}

/// Complete, or with scattered gaps, a series that starts late, or a period without any value.
fn data(draws: &mut Draws, observables: usize) -> Matrix {
    let (periods, kind) = (draws.count(20, 120), draws.count(0, 4));
    let mut data = draws.matrix(periods, observables);
    match kind {
        0 => data.apply(|x| *x = if chance(draws, 0.15) { f64::NAN } else { *x }),
        1 => data.view_mut((0, 0), (periods / 2, 1)).fill(f64::NAN),
        2 => data.row_mut(periods / 2).fill(f64::NAN),
        _ => {}
    }
    data
}

/// Every gradient must be right, and nearly all must be exact.
fn check(information: Information, trends: bool) {
    const MODELS: u64 = 100;
    let mut exact = 0;
    for seed in 0..MODELS {
        let draws = &mut Draws::new(seed);
        let (text, seen) = file(draws, information, trends);
        let model = model(&text);
        let likelihood = informed(&model, &seen, data(draws, model.observables().len()))
            .with_presample([0, 0, 1, 4][draws.count(0, 3)])
            .with_prefilter(chance(draws, 0.2));
        let values = Vec::from_iter(starts(&model).iter().map(|x| x * draws.uniform(0.9, 1.05)));
        let error = error(&likelihood, &values).unwrap();
        assert!(
            error < 1e-6,
            "{seed}: {error:e} when agents see {seen} in\n{text}"
        );
        exact += u64::from(likelihood.is_exact_at(&values));
    }
    assert!(100 * exact >= 99 * MODELS, "{exact}");
}

#[test]
fn under_full_information() {
    check(Information::Full, false);
}

#[test]
fn under_full_information_with_unit_roots() {
    check(Information::Full, true);
}

#[test]
fn when_agents_see_signals() {
    check(Information::Partial, false);
}

#[test]
fn when_agents_see_signals_with_unit_roots() {
    check(Information::Partial, true);
}

#[test]
fn when_agents_choose() {
    check(Information::Choosing, false);
}

#[test]
fn when_agents_choose_with_unit_roots() {
    check(Information::Choosing, true);
}
