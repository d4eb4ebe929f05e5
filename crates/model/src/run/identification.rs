//! The options of `identification`, which do not last beyond it. A mistake in one stops that command,
//! and no other.

use super::options::whole;
use super::{Interpreter, Pause};
use crate::fault::{Fault, Result};
use crate::syntax::{Name, Setting, Statement};
use crate::words::has;
use crate::{Command, ParameterSet};

/// The options of `identification`. The defaults are Dynare's.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Identification {
    /// The values to check: any set but `mle_mode`. It counts only if there are priors.
    pub parameter_set: ParameterSet,
    /// The length of the sample.
    pub periods: usize,
    /// Whether to report the sample's information. It is false under `no_identification_strength`.
    pub strength: bool,
    /// Whether Dynare would go on to random values, and so leave the parameters at the last of them.
    pub draws_values: bool,
    /// No figures.
    pub nograph: bool,
}

const READ: &str = "parameter_set periods no_identification_strength nograph diffuse_filter order \
    prior_mc gsa_sample_file advanced load_ident_files lik_init";

/// Options that tune Dynare's algorithms or its output, or that matter only beside one that is named.
const TUNING: &str = "analytic_derivation analytic_derivation_mode graph_format kalman_algo \
    max_dim_cova_group max_dim_subsets_groups nodisplay prior_range prior_trunc replic \
    schur_vec_tol tex no_identification_minimal no_identification_moments \
    no_identification_reducedform no_identification_spectrum";

/// Options that can change Dynare's verdict.
const CRITERIA: &str = "ar useautocorr grid_nbr normalize_jacobians tol_rank tol_deriv tol_sv \
    checks_via_subsets";

impl<'a> Interpreter<'a> {
    pub(super) fn identification(&mut self, statement: &'a Statement) -> Pause<'a> {
        let mut options = Identification {
            parameter_set: ParameterSet::PriorMean,
            periods: 300,
            strength: true,
            draws_values: false,
            nograph: self.options.simulation.nograph,
        };
        let mut obstacle = None;
        for option in &statement.options {
            let outcome = self.identification_option(&statement.head, option, &mut options);
            obstacle = obstacle.or(outcome.err());
        }
        Pause {
            head: &statement.head,
            command: Some(Command::Identification(options)),
            obstacle,
            unread_mode: None,
        }
    }

    fn identification_option(
        &mut self,
        head: &Name,
        option: &Setting,
        options: &mut Identification,
    ) -> Result<()> {
        let (name, at) = (option.name.text.to_ascii_lowercase(), option.name.at);
        let text = option.unquoted().unwrap_or("1").to_ascii_lowercase();
        let mut ignored = |reason: &str| {
            let message = format!("`identification` ignores the option `{option}`: {reason}");
            self.note(at, message);
        };
        match (name.as_str(), text.as_str()) {
            ("parameter_set", set) => {
                let known = ParameterSet::ALL.into_iter();
                let known = known.filter(|&known| known != ParameterSet::MaximumLikelihood);
                let found = known.clone().find(|known| known.name() == set);
                options.parameter_set = found.ok_or_else(|| {
                    let message = format!("`{set}` is not a `parameter_set` of `identification`");
                    Fault::value(at, message).suggest(set, known.map(ParameterSet::name))
                })?;
            }
            ("periods", _) => {
                let count = (option.text.as_ref()).and_then(|text| text.parse().ok());
                let count = count.filter(|&count| count >= 1.0).ok_or_else(|| {
                    Fault::value(at, "`periods` needs a positive number, as in `periods=300`")
                })?;
                options.periods = whole(&name, at, count)?;
            }
            ("no_identification_strength", _) => options.strength = false,
            ("nograph", _) => options.nograph = true,
            ("diffuse_filter", _) => self.options.check = false,
            ("order" | "prior_mc", "1")
            | ("lik_init", "1" | "3")
            | ("prior_mc" | "gsa_sample_file" | "advanced" | "load_ident_files", "0") => {}
            ("order", _) => {
                ignored("these are the results of `order=1`, where less may be identified")
            }
            ("prior_mc" | "gsa_sample_file", _) => {
                options.draws_values = true;
                ignored("one set of values is checked, and one near it if the rank is not full");
            }
            ("advanced", _) => ignored("its output is not produced"),
            ("load_ident_files", _) => ignored("the results are computed afresh"),
            ("lik_init", _) => ignored(
                "the filter starts from the stationary distribution, and is exactly diffuse along unit roots",
            ),
            _ if has(CRITERIA, &name) => ignored(
                "the rank is that of the means and the whole spectrum, with a tolerance from the derivatives' errors",
            ),
            _ if has(TUNING, &name) => {}
            _ => {
                let known = [READ, TUNING, CRITERIA].into_iter();
                self.unknown_option(head, &name, at, known.flat_map(str::split_ascii_whitespace))?;
            }
        }
        Ok(())
    }
}
