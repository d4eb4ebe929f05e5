//! With its choices declared, an economy does not depend on how its file is spelled.

use infoset_analysis::{Information, Model, ResponseOptions, Settings};
use infoset_oracles::random::Draws;

use crate::definition::random_items;

fn shuffled(mut parts: Vec<String>, random: &mut Draws) -> Vec<String> {
    for i in 1..parts.len() {
        parts.swap(i, random.count(0, i));
    }
    parts
}

/// With `respelling`, `m` is substituted out, equations are scaled, and every list is reordered.
fn file(seed: u64, is_declared: bool, mut respelling: Option<&mut Draws>) -> String {
    let mut random = Draws::new(seed);
    let items = random_items(&mut random)
        .split(", ")
        .map(str::to_owned)
        .collect();
    let [c0, c1, c2, c3, c4, c5, c6, c7] = [0.7, 0.7, 0.4, 0.3, 0.5, 0.4, 0.3, 0.4]
        .map(|size| format!("({:.3})", random.uniform(-size, size)));
    let (m, next) = match respelling {
        None => ("m".to_owned(), "m(+1)".to_owned()),
        Some(_) => (format!("(a + {c4}*z(-1))"), format!("(a(+1) + {c4}*z)")),
    };
    let tag = |variable: &str| {
        if is_declared {
            format!("[chooses='{variable}']")
        } else {
            String::new()
        }
    };
    let mut equations = vec![
        (String::new(), format!("{c0}*a(-1) + u - a")),
        (String::new(), format!("{c1}*b(-1) + v - b")),
        (
            String::new(),
            format!("{c2}*z(-1) + {c3}*(x + y) + {m} + b + w - z"),
        ),
        (tag("x"), format!("{c5}*x(+1) + {next} + {c6}*y - x")),
        (tag("y"), format!("{c7}*y(+1) + 0.2*{m} + b - y")),
    ];
    let mut variables = Vec::from(["a", "b", "z", "x", "y"].map(str::to_owned));
    if respelling.is_none() {
        equations.push((String::new(), format!("a + {c4}*z(-1) - m")));
        variables.push("m".to_owned());
    }
    let scaled = |(tag, residual): (String, String)| {
        let scale = respelling.as_mut().map_or(1.0, |random| {
            random.normal().signum() * 10_f64.powf(random.uniform(-3.0, 3.0))
        });
        format!("{tag} ({scale})*({residual}) = 0;")
    };
    let lists = [
        items,
        variables,
        equations.into_iter().map(scaled).collect(),
    ];
    let [items, variables, equations] = lists.map(|list| match respelling.as_mut() {
        Some(random) => shuffled(list, random),
        None => list,
    });
    format!(
        "// infoset: agents_observe {}\nvar {}; varexo u v w; parameters s; s = 0.4;\nmodel(linear);\n{}\nend; shocks; var u = 1; var v = 0.5; var w = 2; end;",
        items.join(", "),
        variables.join(" "),
        equations.join("\n")
    )
}

/// The largest change in a response, to any shock or noise.
fn change(seed: u64, is_declared: bool) -> f64 {
    let texts = [
        file(seed, is_declared, None),
        file(seed, is_declared, Some(&mut Draws::new(seed + 1000))),
    ];
    let [first, second] = texts.map(|text| {
        let model = Model::parse("spelled.mod", &text, &Settings::default()).unwrap();
        let economy = model
            .solve(&Information::default())
            .unwrap_or_else(|error| panic!("{error}\n{text}"));
        economy
            .responses(
                &ResponseOptions::default()
                    .periods(12)
                    .variables(["z", "x", "y"]),
            )
            .unwrap()
    });
    let gaps = first.shocks.iter().map(|one| {
        (one.paths.actual.values() - second.to(&one.shock).unwrap().actual.values()).amax()
    });
    gaps.fold(0.0, f64::max)
}

#[test]
fn declared_choices_make_the_spelling_irrelevant() {
    for seed in 0..150 {
        let change = change(seed, true);
        assert!(change < 1e-8, "seed {seed} changes by {change}");
    }
}

#[test]
fn without_them_it_matters() {
    assert!((0..30).filter(|&seed| change(seed, false) > 1e-3).count() >= 15);
}
