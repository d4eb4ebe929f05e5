//! The solver against the checker, which uses covariances in place of its projections.

use crate::economies::{EXPECTS, PLAIN, chooses};
use infoset_oracles::Matrix;
use infoset_oracles::projection::{Economy, Row};
use infoset_oracles::random::Draws;

/// Each variable depends weakly on all others. The first ones are chosen, one by each agent.
fn economy(seed: u64, agents: usize) -> Economy {
    let mut random = Draws::new(seed);
    let (n, shocks) = (random.count(3, 8), random.count(1, 4));
    let row = |i| match i {
        _ if i < agents => Row {
            agent: Some(i),
            ..chooses(i)
        },
        _ if i == agents => EXPECTS,
        _ => PLAIN,
    };
    let mut lead = random.transition(n, 0.3);
    lead.rows_range_mut(agents + 1..).fill(0.0);
    let first = |agent| agents + agent % (n - agents);
    let mut sees = |agent| (first(agent)..n).take(random.count(1, 2)).collect();
    let seen = (0..agents).map(&mut sees).collect();
    Economy {
        lag: random.transition(n, 0.4),
        current: random.transition(n, 0.2) - Matrix::identity(n, n),
        lead,
        expected: Matrix::zeros(n, n),
        shock: random.matrix(n, shocks),
        rows: (0..n).map(row).collect(),
        agents: seen,
        idiosyncratic: Vec::new(),
    }
}

#[test]
fn solutions_of_random_economies_meet_the_definition() {
    for agents in 1..=2 {
        let mut judged = 0;
        for seed in 0..40 {
            let economy = economy(seed, agents);
            let Some(solution) = economy.solve(80, 1e-10).filter(|s| s.tail() < 1e-8) else {
                continue;
            };
            let defects = economy.defects(&solution.responses, &solution.estimates);
            assert!(defects.worst() < 1e-8, "seed {seed}: {defects:?}");
            judged += 1;
        }
        assert!(judged >= 32, "only {judged} of 40 were solved");
    }
}
