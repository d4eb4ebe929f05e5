//! `infoset run`: the file's own commands, in order.

mod checks;
mod estimation;

use std::path::{Path, PathBuf};

use infoset_model::{Command, Smoother, Step, StochSimul};
use serde_json::{Value, json};

use checks::{check, residuals, steady};

use super::{forecast, irf, moments, reveal, rules, simulate, states};
use crate::args::{Common, Sampling};
use crate::report::{FORMAT, Report, pretty};
use crate::sample::{Sample, Selection};
use crate::solve::{Solved, Source};
use crate::{Failure, Result, inform, print};

struct Run<'a> {
    common: &'a Common,
    data: Option<&'a Path>,
    sampling: &'a Sampling,
    folder: PathBuf,
    /// The data of the last command that had any, which later commands use too.
    selection: Option<Selection>,
    results: Vec<Value>,
}

pub fn run(common: &Common, data: Option<&Path>, sampling: &Sampling) -> Result<()> {
    let stem = common
        .model
        .file_stem()
        .unwrap_or_default()
        .to_string_lossy();
    let folder = common
        .out
        .clone()
        .unwrap_or_else(|| format!("{stem}-results").into());
    let mut run = Run {
        common,
        data,
        sampling,
        folder,
        selection: None,
        results: Vec::new(),
    };
    if Source::is_matrix_file(common) {
        run.overview(&Source::read(common)?)?;
    } else {
        let file = Source::model_file(common)?;
        let mut steps = file.steps();
        while let Some(step) = steps.next() {
            if let Some(estimates) = run.step(&step?)? {
                steps.adopt(&estimates);
            }
        }
        if run.results.is_empty() {
            inform(
                "the file has no command to carry out, so this is its solution, moments and responses",
            );
            run.overview(&Source::Equations(file.model()?))?;
        }
    }
    inform(&format!("files are in {}", run.folder.display()));
    if common.json {
        print(
            pretty(&json!({"format": FORMAT, "command": "run", "steps": run.results})).as_bytes(),
        )?;
    }
    Ok(())
}

impl Run<'_> {
    /// The name of the next step's folder.
    fn next_name(&self, command: &str) -> String {
        format!("{}-{command}", self.results.len() + 1)
    }

    /// Prints the reports unless `quiet`, and writes their files to the step's own folder.
    fn record(&mut self, name: &str, heading: &str, reports: &[Report], quiet: bool) -> Result<()> {
        let folder = self.folder.join(self.next_name(name));
        let mut merged = json!({});
        for report in reports {
            report.write(&folder)?;
            merge(&mut merged, report.json());
        }
        merged["command"] = json!(name);
        self.results.push(merged);
        if self.common.json || quiet {
            return Ok(());
        }
        // Every report opens by saying what agents see, which one heading need not repeat.
        let texts: Vec<String> = reports.iter().map(Report::text).collect();
        let opening = texts
            .first()
            .and_then(|text| text.split_inclusive('\n').next())
            .unwrap_or_default();
        let later: String = texts
            .iter()
            .skip(1)
            .map(|text| text.strip_prefix(opening).unwrap_or(text))
            .collect();
        print(
            format!(
                "== {heading} ==\n\n{}{later}\n",
                texts.first().map_or("", String::as_str)
            )
            .as_bytes(),
        )
    }

    fn variables<'a>(&'a self, listed: &'a [String]) -> &'a [String] {
        if self.common.variables.is_empty() {
            listed
        } else {
            &self.common.variables
        }
    }

    /// What a file without commands gets.
    fn overview(&mut self, source: &Source) -> Result<()> {
        let (solved, variables) = (source.solve(self.common)?, &self.common.variables);
        let mut reports = vec![
            rules::report(&solved, variables)?,
            moments::report(
                &solved,
                &moments::Options {
                    variables,
                    hp_filter: None,
                    lags: 5,
                    horizons: &[],
                    correlations: true,
                    shares: true,
                },
            )?,
            irf::report(
                &solved,
                &irf::Options {
                    variables,
                    shocks: &[],
                    periods: 40,
                    relative: false,
                },
                false,
            )?,
        ];
        reports.extend(
            solved
                .partial
                .as_ref()
                .map(|_| reveal::report(source, &solved))
                .transpose()?,
        );
        self.record("overview", "overview", &reports, false)
    }

    /// Carries out a command. An estimation returns the values that later commands use.
    fn step(&mut self, step: &Step) -> Result<Option<Vec<f64>>> {
        let mut estimates = None;
        let (model, at) = (&step.model, &step.location);
        let solve = || Source::Equations(model.clone()).solve(self.common);
        let (name, reports) = match &step.command {
            Command::Steady => ("steady", steady(model, solve).map(|report| vec![report])),
            Command::Check => ("check", check(model).map(|report| vec![report])),
            Command::Resid => ("resid", residuals(model).map(|report| vec![report])),
            Command::StochSimul(options) => (
                "stoch_simul",
                solve().and_then(|solved| self.stoch_simul(&solved, options)),
            ),
            Command::CalibSmoother(options) => (
                "calib_smoother",
                solve().and_then(|solved| self.smoother(&solved, options, false)),
            ),
            Command::ShockDecomposition(options) => (
                "shock_decomposition",
                solve().and_then(|solved| self.smoother(&solved, options, true)),
            ),
            Command::Forecast(options) => {
                let forecast = |solved: Solved| {
                    forecast::report(
                        &solved,
                        None,
                        self.variables(&options.variables),
                        options.periods,
                        options.conf_sig,
                    )
                };
                (
                    "forecast",
                    solve().and_then(forecast).map(|report| vec![report]),
                )
            }
            Command::Estimation(options) => {
                let keep = |(reports, values)| {
                    estimates = Some(values);
                    reports
                };
                ("estimation", self.estimation(model, options).map(keep))
            }
            _ => (
                "command",
                Err(Failure::new("this version cannot carry it out")),
            ),
        };
        let reports = reports.map_err(|failure| {
            Failure::new(format!(
                "{}:{}:{}: {name} stopped: {failure}",
                at.file, at.line, at.column
            ))
        })?;
        let quiet = match &step.command {
            Command::StochSimul(options) => options.noprint,
            Command::Estimation(options) => options.noprint,
            _ => false,
        };
        self.record(name, &format!("{name}, line {}", at.line), &reports, quiet)?;
        Ok(estimates)
    }

    fn stoch_simul(&self, solved: &Solved, options: &StochSimul) -> Result<Vec<Report>> {
        let variables = self.variables(&options.variables);
        let mut policy = Report::about("solve", solved);
        if !options.nofunctions {
            rules::add_rules(&mut policy, solved, variables)?;
        }
        let mut reports = vec![policy];
        if !options.nomoments {
            let wanted = moments::Options {
                variables,
                hp_filter: options.hp_filter,
                lags: options.ar.min(1000) as u32,
                horizons: &options.conditional_variance_decomposition,
                correlations: !options.nocorr,
                shares: !options.nodecomposition,
            };
            reports.push(moments::report(solved, &wanted)?);
        }
        if options.irf > 0 {
            let wanted = irf::Options {
                variables,
                shocks: &options.irf_shocks,
                periods: options.irf,
                relative: options.relative_irf,
            };
            reports.push(irf::report(solved, &wanted, false)?);
        }
        if options.periods > options.drop {
            inform(
                "warning: the moments shown are the exact ones, not those of the simulation, which is in simulation.csv",
            );
            reports.push(
                simulate::report(
                    solved,
                    variables,
                    options.periods - options.drop,
                    options.drop,
                    self.common.seed,
                )?
                .only_in_files(),
            );
        }
        Ok(if options.nograph {
            reports.into_iter().map(Report::without_figures).collect()
        } else {
            reports
        })
    }

    /// The data that a command names, or else that the last one did.
    fn select(&mut self, options: &Smoother, presample: usize) -> Result<Selection> {
        let named = self.data.map(Path::to_path_buf).or_else(|| {
            options
                .datafile
                .as_ref()
                .map(|name| data_file(&self.common.model, name))
        });
        let earlier = self.selection.take();
        let path = named.or(earlier.as_ref().map(|earlier| earlier.path.clone()));
        let selection = Selection {
            path: path.ok_or_else(|| {
                Failure::new("there are no data: add the option datafile, or use --data")
            })?,
            sheet: options
                .xls_sheet
                .clone()
                .or(earlier.as_ref().and_then(|earlier| earlier.sheet.clone())),
            first_obs: options
                .first_obs
                .or(earlier.as_ref().and_then(|earlier| earlier.first_obs)),
            nobs: options
                .nobs
                .or(earlier.as_ref().and_then(|earlier| earlier.nobs)),
            prefilter: options.prefilter || earlier.is_some_and(|earlier| earlier.prefilter),
            presample,
        };
        if selection
            .path
            .extension()
            .is_some_and(|extension| extension == "m" || extension == "mat")
        {
            return Err(Failure::new(format!(
                "{} is a MATLAB file; save the series as CSV or Excel, and use --data",
                selection.path.display()
            )));
        }
        self.selection = Some(selection.clone());
        Ok(selection)
    }

    fn smoother(
        &mut self,
        solved: &Solved,
        options: &Smoother,
        decompose: bool,
    ) -> Result<Vec<Report>> {
        let sample = Sample::for_solved(&self.select(options, 0)?, solved)?;
        Ok(vec![states::smoothed(
            solved,
            &sample,
            self.variables(&options.variables),
            decompose,
        )?])
    }
}

/// The data file beside the model. Dynare lets the extension be left out.
fn data_file(model: &Path, name: &str) -> PathBuf {
    let beside = |name: &str| model.with_file_name("").join(name);
    let candidates = ["", ".csv", ".xlsx", ".xls", ".m", ".mat"]
        .map(|extension| beside(&format!("{name}{extension}")));
    candidates
        .into_iter()
        .find(|path| path.is_file())
        .unwrap_or_else(|| beside(name))
}

fn merge(whole: &mut Value, part: Value) {
    match part {
        Value::Object(entries) if whole.is_object() => entries
            .into_iter()
            .for_each(|(key, value)| merge(&mut whole[key], value)),
        other => *whole = other,
    }
}
