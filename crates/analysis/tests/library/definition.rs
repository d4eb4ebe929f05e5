//! A file's economy as the projection oracle takes it, and random economies against that oracle.

use infoset_analysis::{Economy, Information, Labelled, Matrix, Model, ResponseOptions, Settings};
use infoset_oracles::projection::{self, Row};
use infoset_oracles::random::Draws;

/// The equations of a model whose agents are settled.
pub fn for_oracle(model: &infoset_model::Model) -> projection::Economy {
    let (system, agents) = (model.linearize().unwrap(), model.agents());
    let mut rows = vec![Row::default(); system.current.nrows()];
    for &(row, agent) in &agents.expectations {
        rows[row].agent = agent;
    }
    for (at, agent) in agents.agents.iter().enumerate() {
        for &(row, variable) in &agent.choices {
            (rows[row].agent, rows[row].chooses) = (Some(at), Some(variable));
        }
    }
    for &(row, variable) in &agents.averages {
        rows[row].average = Some(variable);
    }
    projection::Economy {
        shock: system.shock * infoset::linalg::covariance_factor(&system.shock_covariance).unwrap(),
        lag: system.lag,
        current: system.current,
        lead: system.lead,
        expected: system.expected,
        rows,
        agents: agents
            .agents
            .iter()
            .map(|agent| agent.signals.clone())
            .collect(),
        idiosyncratic: agents.idiosyncratic.clone(),
    }
}

/// For each lag, variables × shocks: the actual responses, and then those of each set's estimates.
pub fn by_lag(economy: &Economy, lags: usize) -> (Vec<Matrix>, Vec<Vec<Matrix>>) {
    let responses = economy
        .responses(&ResponseOptions::default().periods(lags))
        .unwrap();
    let tables: Vec<Vec<&Labelled>> = (responses.shocks.iter())
        .map(|one| one.paths.iter().map(|view| view.1).collect())
        .collect();
    let of_view = |view: usize| {
        let at = |t| {
            Matrix::from_fn(economy.variables().len(), tables.len(), |i, k| {
                tables[k][view].values()[(t, i)]
            })
        };
        (0..lags).map(at).collect()
    };
    (of_view(0), (1..tables[0].len() - 1).map(of_view).collect())
}

const ITEMS: [&str; 9] = [
    "a",
    "x(-1)",
    "u",
    "a - 0.5*b(-1)",
    "b + noise(0.6)",
    "z + noise(2*s)",
    "z(-2)",
    "v(-1) + noise(s)",
    "z",
];

/// Two fundamentals, an outcome `z`, and two decisions.
fn random_file(random: &mut Draws, tags: [&str; 2]) -> String {
    let mut draw = |size: f64| format!("({:.3})", random.uniform(-size, size));
    let [first, second] = tags;
    format!(
        "var a b z x y; varexo u v w; parameters s; s = 0.4;
        model(linear);
          a = {}*a(-1) + u;
          b = {}*b(-1) + {}*a + v;
          z = {}*z(-1) + {}*x + {}*y + a + {}*b + 0.5*w;
          {first} x = {}*x(+1) + {}*y + {}*z(+1) + {}*x(-1) + a;
          {second} y = {}*y(+1) + {}*x(+1) + {}*z + b;
        end;
        shocks; var u = 1; var v = 0.5; var w = 2; end;",
        draw(0.7),
        draw(0.7),
        draw(1.0),
        draw(0.4),
        draw(0.3),
        draw(0.3),
        draw(1.0),
        draw(0.4),
        draw(0.2),
        draw(0.2),
        draw(0.2),
        draw(0.4),
        draw(0.2),
        draw(0.2),
    )
}

pub fn random_items(random: &mut Draws) -> String {
    let mut items: Vec<&str> = (0..random.count(1, 3))
        .map(|_| ITEMS[random.count(0, ITEMS.len() - 1)])
        .collect();
    items.sort_unstable();
    items.dedup();
    items.join(", ")
}

/// Compares the first responses with the oracle's, unless the oracle finds no equilibrium.
fn agrees(text: &str) -> bool {
    let file = infoset_model::ModelFile::parse("random.mod", text.as_bytes(), &Default::default());
    let model = file
        .unwrap()
        .model()
        .unwrap()
        .with_agents(&Default::default())
        .unwrap();
    let Some(expected) = for_oracle(&model)
        .solve(80, 1e-11)
        .filter(|found| found.tail() < 1e-8)
    else {
        return false;
    };
    let economy = Model::parse("random.mod", text, &Settings::default())
        .unwrap()
        .solve(&Information::default());
    let (actual, estimates) = by_lag(
        &economy.unwrap_or_else(|error| panic!("{error}\n{text}")),
        20,
    );
    for (found, expected) in [
        (&actual, &expected.responses),
        (&estimates[0], &expected.estimates[0]),
    ] {
        for (found, expected) in found.iter().zip(expected) {
            let gap = (found - expected.rows(0, found.nrows())).amax();
            assert!(gap < 1e-7, "off by {gap} in\n{text}");
        }
    }
    true
}

#[test]
fn one_information_set_gives_the_projections() {
    let tags = [
        ["", ""],
        ["[chooses='x']", ""],
        ["[chooses='x']", "[chooses='y']"],
    ];
    let compared = (0..90).filter(|&seed| {
        let mut random = Draws::new(seed);
        let items = if seed % 15 == 7 {
            "nothing".to_owned()
        } else {
            random_items(&mut random)
        };
        agrees(&format!(
            "// infoset: agents_observe {items}\n{}",
            random_file(&mut random, tags[seed as usize % 3])
        ))
    });
    assert!(compared.count() >= 80);
}

#[test]
fn two_agents_of_a_file_give_the_projections() {
    let compared = (100..112).filter(|&seed| {
        let mut random = Draws::new(seed);
        let (first, second) = (random_items(&mut random), random_items(&mut random));
        let file = random_file(
            &mut random,
            ["[agent='p', chooses='x']", "[agent='q', chooses='y']"],
        );
        agrees(&format!(
            "// infoset: agent p observes {first}\n// infoset: agent q observes {second}\n{file}"
        ))
    });
    assert!(compared.count() >= 9);
}

#[test]
fn a_planner_whose_public_chooses_meets_the_targeting_rule() {
    // Without states of its own, discretion is the rule E(κπ + λ·gap) = 0, which needs no planner.
    let file = |policy: &str, ending: &str| {
        let text = format!(
            "// infoset: agents_observe ybar + noise(1), nu(-1), nu + noise(0.5)
            var pi y gap ybar nu; varexo eta e;
            model(linear);
              [chooses='pi'] pi = 0.99*pi(+1) + 0.05*gap + nu;
              gap = y - ybar; ybar = 0.9*ybar(-1) + eta; nu = 0.35*nu(-1) + e; {policy}
            end;
            shocks; var eta = 0.25; var e = 1; end; {ending}"
        );
        let model = Model::parse("bank.mod", &text, &Settings::default()).unwrap();
        by_lag(&model.solve(&Information::default()).unwrap(), 12).0
    };
    let planned = file(
        "",
        "planner_objective pi^2 + 0.25*gap^2; discretionary_policy(instruments=(y), planner_discount=0.99);",
    );
    let ruled = file("[chooses='y'] 0.05*pi + 0.25*gap = 0;", "");
    assert!(planned[0].amax() > 0.1);
    assert!(
        planned
            .iter()
            .zip(&ruled)
            .all(|(a, b)| (a - b).amax() < 1e-8)
    );
}
