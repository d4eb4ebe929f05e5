//! Commands and blocks that are not carried out, and what each would have changed for later ones.

use std::sync::Arc;

use super::{Interpreter, Pause};
use crate::compile::Kind;
use crate::fault::Fault;
use crate::syntax::{Name, Statement, find};
use crate::words::{has, words};

/// They compute with the shocks, and leave other values of the parameters.
const SEARCHES: &str = "method_of_moments dynare_sensitivity sensitivity osr";

/// They keep their options where the commands that are carried out do.
const SHARE_OPTIONS: &str = "bvar_density bvar_forecast dynare_sensitivity sensitivity osr \
    initial_condition_decomposition realtime_shock_decomposition";

/// Those of their options that would change a later result.
const LASTING: &str = "datafile first_obs last_obs nobs prefilter presample xls_sheet xls_range lik_init \
    loglinear logdata diffuse_filter parameter_set hp_filter one_sided_hp_filter bandpass_filter \
    relative_irf partial_information";

impl<'a> Interpreter<'a> {
    /// Notes a command or block that is not carried out. A search is a place to pause all the same.
    pub(super) fn skip(&mut self, statement: &'a Statement, text: &str) -> Option<Pause<'a>> {
        let head = &statement.head;
        match head.text.as_str() {
            "model_options" => {
                self.model_options(statement);
                return None;
            }
            "data" => {
                self.data_command(statement);
                return None;
            }
            "load_params_and_steady_state" if self.load_saved_values(text).is_some() => {
                return None;
            }
            "save_params_and_steady_state" => self.note_saved(text.trim_end_matches(';')),
            keyword if has(SHARE_OPTIONS, keyword) => self.keep_options(statement),
            _ => {}
        }
        self.skipped.push((head.at, head.text.clone()));
        let doubt = skipped_doubt(head);
        match head.text.as_str() {
            "load_params_and_steady_state" => {
                self.doubt_parameters(&doubt);
                self.variables.fill(Err(doubt.clone()));
                self.exogenous.fill(Err(doubt));
            }
            "initval_file" => {
                self.variables.fill(Err(doubt.clone()));
                self.exogenous.fill(Err(doubt));
            }
            "histval_file" | "smoother2histval" => self.history = Err(doubt),
            "homotopy_setup" => {
                for entry in text.split(';').skip(1) {
                    let known = words(entry).filter_map(|word| self.symbols().get(word));
                    match known.into_iter().next() {
                        Some((Kind::Parameter, i)) => self.set_parameter(i, Err(doubt.clone())),
                        Some((Kind::Shock | Kind::Deterministic, i)) => {
                            self.exogenous[i] = Err(doubt.clone())
                        }
                        _ => {}
                    }
                }
            }
            "conditional_forecast" => {
                let set = find(&statement.options, "parameter_set").map(super::options::named);
                if self.take_parameter_set(set.as_ref(), head.at).is_err() {
                    self.doubt_estimates(&doubt);
                }
            }
            "mshocks" | "shocks" => {
                let is_known_ahead =
                    |word| matches!(self.symbols().get(word), Some((Kind::Deterministic, _)));
                if words(text).any(is_known_ahead) {
                    self.shocks.deterministic_path = Some(head.at);
                }
            }
            "deterministic_trends"
            | "filter_initial_state"
            | "heteroskedastic_shocks"
            | "occbin_setup" => {
                let message =
                    format!("`{head}` is not supported, and changes every result that uses data");
                self.options.filter_obstacle = Some(Fault::unsupported(head.at, message.as_str()));
                self.note(head.at, message);
            }
            "irf_calibration" | "moment_calibration" => {
                let message = format!("`{head}` is not supported, and changes what is estimated");
                self.options.restriction = Some(Fault::unsupported(head.at, message));
            }
            "ramsey_constraints" | "occbin_constraints" => {
                self.note(head.at, format!("`{head}` is not supported: results are those of the model in which no constraint binds"));
            }
            keyword if has(SEARCHES, keyword) => {
                self.take_stored();
                return Some(Pause {
                    head,
                    command: None,
                    obstacle: None,
                    unread_mode: None,
                });
            }
            _ => {}
        }
        None
    }

    /// `data(file=...)`, which names the sample as the options of `estimation` do.
    fn data_command(&mut self, statement: &Statement) {
        let Some(file) = find(&statement.options, "file") else {
            let message = "`data` is supported only with the option `file`";
            self.options.sample_obstacle = Some(Fault::unsupported(statement.head.at, message));
            return;
        };
        self.options.smoother.datafile = file.unquoted().map(str::to_owned);
        self.keep_options(statement);
        if self.options.smoother.first_date.is_some() {
            let message = "any `observation_trends` count from the first row of the file, and in Dynare from `first_obs`";
            let has_trends = self
                .statements()
                .any(|other| other.head.text == "observation_trends");
            self.notes.extend(has_trends.then(|| crate::fault::Note {
                at: statement.head.at,
                message: message.into(),
            }));
        }
    }

    fn keep_options(&mut self, statement: &Statement) {
        for option in &statement.options {
            let name = option.name.text.to_ascii_lowercase();
            let outcome = match name.as_str() {
                "presample" | "lik_init" => self.estimation_option(&statement.head, option).err(),
                _ if has(LASTING, &name) => self
                    .read_option(&statement.head, option)
                    .unwrap_or_else(Some),
                _ => None,
            };
            self.options.sample_obstacle = self.options.sample_obstacle.take().or(outcome);
        }
    }
}

pub fn skipped_doubt(head: &Name) -> super::Doubt {
    Arc::new(
        Fault::unsupported(head.at, format!("`{head}` is skipped, and would change it"))
            .help("assign the values that it would give after it, or remove it"),
    )
}
