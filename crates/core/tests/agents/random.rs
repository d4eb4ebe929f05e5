//! Random economies, against projection on long moving averages.

use infoset::{AgentsModel, Error, Matrix};
use infoset_oracles::projection::{Economy, Row};
use infoset_oracles::random::Draws;

use crate::economies::*;

const LAGS: usize = 80;

/// Each variable depends on all others. The first two are chosen by two agents who each see one
/// other variable or two, and the rest have full-information expectations.
fn two_agents(seed: u64) -> Economy {
    let mut random = Draws::new(seed);
    let (n, shocks) = (random.count(5, 7), random.count(3, 4));
    let mut rows = vec![Row::default(); n];
    for (agent, row) in rows[..2].iter_mut().enumerate() {
        (row.agent, row.chooses) = (Some(agent), Some(agent));
    }
    rows[2].agent = (seed % 3 < 2).then_some(seed as usize % 3);
    let mut sees = |own| [own, 4][..random.count(1, 2)].to_vec();
    Economy {
        agents: vec![sees(2), sees(3)],
        lag: random.transition(n, 0.4),
        current: random.transition(n, 0.2) - Matrix::identity(n, n),
        lead: random.transition(n, 0.3),
        expected: random.transition(n, 0.1),
        shock: random.matrix(n, shocks),
        rows,
        idiosyncratic: Vec::new(),
    }
}

/// Members choose variable 0, whose average is variable 1. They see the private signal 2, and in
/// half of the economies the aggregate outcome 3.
fn continuum(seed: u64) -> Economy {
    let mut random = Draws::new(seed);
    let n = random.count(4, 6);
    let mut parts = [0.4, 0.2, 0.3].map(|radius| random.transition(n, radius));
    for part in &mut parts {
        part.view_mut((3, 0), (n - 3, 1)).fill(0.0);
        part.view_mut((3, 2), (n - 3, 1)).fill(0.0);
        part.row_mut(1).fill(0.0);
    }
    let [lag, mut current, mut lead] = parts;
    current[(1, 0)] = 1.0;
    lead.row_mut(2).fill(0.0);
    let mut shock = random.matrix(n, 3);
    shock.row_mut(1).fill(0.0);
    shock.view_mut((3, 2), (n - 3, 1)).fill(0.0);
    let mut rows = vec![Row::default(); n];
    (rows[0].agent, rows[0].chooses, rows[1].average) = (Some(0), Some(0), Some(1));
    Economy {
        lag,
        current: current - Matrix::identity(n, n),
        lead,
        expected: Matrix::zeros(n, n),
        shock,
        rows,
        agents: vec![[2, 3][..random.count(1, 2)].to_vec()],
        idiosyncratic: vec![2],
    }
}

fn model(economy: &Economy) -> AgentsModel {
    let Economy {
        lag,
        current,
        lead,
        expected,
        shock,
        ..
    } = economy.clone();
    let equations = Equations {
        matrices: [lag, current, lead, expected, shock],
    };
    let model = AgentsModel::new(equations.linear(), economy.agents.clone());
    let model = model.and_then(|model| model.with_idiosyncratic(&economy.idiosyncratic));
    let assign =
        |model: AgentsModel, (i, row): (usize, &Row)| match (row.agent, row.chooses, row.average) {
            (Some(agent), Some(x), _) => model.with_choice(i, agent, x),
            (Some(agent), None, _) => model.with_expectations(i, agent),
            (None, _, Some(x)) => model.with_average(i, x),
            _ => Ok(model),
        };
    economy
        .rows
        .iter()
        .enumerate()
        .try_fold(model.unwrap(), assign)
        .unwrap()
}

/// Wherever the model is determinate and projection settles, the two must agree. The solver is given
/// `lists` in place of what the agents see, if there are any.
fn compare(draw: impl Fn(u64) -> Economy, count: u64, lists: Option<&[Vec<usize>]>) {
    let mut compared = 0;
    for seed in 0..count {
        let mut economy = draw(seed);
        let Some(expected) = economy.solve(LAGS, 1e-10).filter(|x| x.tail() < 1e-7) else {
            continue;
        };
        economy.agents = lists.map_or(economy.agents, <[_]>::to_vec);
        let found = match model(&economy).solve() {
            Err(Error::NoUniqueSolution(_)) => continue,
            found => found.unwrap_or_else(|cause| panic!("seed {seed}: {cause}")),
        };
        let estimates = (0..economy.agents.len()).map(|agent| found.estimates(agent).unwrap());
        let processes = std::iter::once(found.variables.clone()).chain(estimates);
        for (process, expected) in
            processes.zip([&expected.responses].into_iter().chain(&expected.estimates))
        {
            for (found, expected) in process.impulse_responses(20).unwrap().iter().zip(expected) {
                let close = (found - expected).iter().all(|gap| gap.abs() < 1e-7);
                assert!(close, "seed {seed}: {found} is not {expected}");
            }
        }
        compared += 1;
    }
    assert!(
        3 * compared >= 2 * count,
        "only {compared} of {count} were compared"
    );
}

#[test]
fn two_agents_who_are_not_nested_agree_with_projection() {
    compare(two_agents, 18, None);
}

#[test]
fn a_continuum_agrees_with_projection() {
    compare(continuum, 18, None);
}

#[test]
fn firms_and_households_with_private_signals_agree_with_projection() {
    // Firms and households both come in continua, and the rule for the rate needs Taylor's principle.
    let [lag, current, lead, expected, shock] = Equations::new(
        "pii ci pi c i d sf sh",
        "u m vf vh",
        &[
            &[(-1.0, "pii"), (0.7, "pii+"), (0.1, "c"), (0.25, "pi")],
            &[
                (-1.0, "ci"),
                (0.9, "ci+"),
                (0.1, "c"),
                (-0.9, "i"),
                (0.9, "pi+"),
                (1.0, "d"),
            ],
            &[(-1.0, "pi"), (1.0, "pii")],
            &[(-1.0, "c"), (1.0, "ci")],
            &[(-1.0, "i"), (0.5, "i-"), (0.75, "pi"), (0.5, "m")],
            &[(-1.0, "d"), (0.7, "d-"), (1.0, "u")],
            &[(-1.0, "sf"), (1.0, "c"), (1.0, "vf")],
            &[(-1.0, "sh"), (1.0, "d"), (1.0, "vh")],
        ],
    )
    .matrices;
    let mut rows = vec![Row::default(); 8];
    for agent in 0..2 {
        (rows[agent].agent, rows[agent].chooses) = (Some(agent), Some(agent));
        rows[2 + agent].average = Some(2 + agent);
    }
    let (agents, idiosyncratic) = (vec![vec![6, 0], vec![7, 4]], vec![2, 3]);
    let economy = Economy {
        lag,
        current,
        lead,
        expected,
        shock,
        rows,
        agents,
        idiosyncratic,
    };
    compare(|_| economy.clone(), 1, None);
}

#[test]
fn nested_agents_may_see_each_others_choices() {
    let nested = |seed| {
        let mut economy = two_agents(seed);
        economy.agents = vec![vec![2], vec![2, 3]];
        economy
    };
    compare(nested, 9, Some(&[vec![2, 0], vec![0, 1, 2, 3]]));
}
