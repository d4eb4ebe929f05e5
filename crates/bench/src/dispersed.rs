//! Estimation when firms have private signals.

use infoset::Approximation;
use infoset_estimate::{Metropolis, Posterior};
use infoset_model::{Declarations, Likelihood};

use crate::case::equations;
use crate::examples::numbers;
use crate::{Case, Result, smets_wouters};

const CHAINS: usize = 4;

/// The Smets–Wouters model in which firms see productivity and the nominal rate with private noise.
///
/// The Phillips curve, less its shock, becomes one firm's choice, and inflation is the average.
pub fn smets_wouters_with_private_signals() -> Result<Case> {
    let edits = [
        (
            "\nvarexo ",
            "\n// infoset: agent firm observes a + private_noise(1), R + private_noise(0.25)\nvar own_pi;\nvarexo ",
        ),
        (
            "[name='prices']\n  pi =",
            "[agent='firm', chooses='own_pi']\n  own_pi =",
        ),
        (" + push_p;", ";\n  [average]\n  pi = own_pi + push_p;"),
    ];
    let Case { mut text, data, .. } = smets_wouters(false)?;
    for (old, new) in edits {
        if text.matches(old).count() != 1 {
            return Err(format!("the Smets–Wouters file must have {old:?} exactly once").into());
        }
        text = text.replace(old, new);
    }
    Case::new(text, data)
}

/// The model of `agents-compared`, on 156 quarters of demeaned output growth and inflation.
pub fn nominal_spending() -> Result<Case> {
    let file = include_str!("../../../reproductions/models/nominal_spending.mod");
    let all = numbers(include_str!("../../../data/us-smets-wouters.csv"))?;
    let mut data = all.select_columns(&[0, 5]);
    for mut series in data.column_iter_mut() {
        series.add_scalar_mut(-series.mean());
    }
    Case::new(file.to_owned(), data)
}

impl Case {
    /// The likelihood with these in place of the file's declarations of who knows what.
    pub fn likelihood_under(&self, declarations: &Declarations) -> Result<Likelihood> {
        let model = self.model.with_agents(declarations)?;
        Ok(Likelihood::with_agents(&model, self.data.clone())?)
    }

    /// The order and error of the equilibrium of the file's agents, or `None` if it is exact.
    pub fn approximation(&self) -> Result<Option<Approximation>> {
        let model = self.model.with_agents(&Declarations::default())?;
        let equations = equations(&model.with_estimates(&self.points[0])?.linearize()?)?;
        Ok(model.agents().model(equations)?.solve()?.approximation)
    }

    /// Finds the mode, runs four chains and bridges them. It gives the log marginal likelihood and the largest R-hat.
    pub fn posterior(
        &self,
        declarations: &Declarations,
        draws: usize,
        seed: u64,
    ) -> Result<[f64; 2]> {
        let likelihood = self.likelihood_under(declarations)?;
        let posterior = Posterior::new(self.model.estimated_parameters()?, |values| {
            likelihood.at(values)
        })?;
        let mode = posterior.mode(CHAINS, seed)?;
        let draws = Metropolis::new(draws, seed).sample(&posterior, &mode, CHAINS)?;
        let rhats: Vec<f64> = draws.summaries().iter().map(|one| one.rhat).collect();
        Ok([
            draws.marginal_likelihood(&posterior)?.log,
            infoset_oracles::dense::largest(&rhats),
        ])
    }
}
