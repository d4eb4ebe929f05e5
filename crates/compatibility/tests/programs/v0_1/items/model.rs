//! Every documented item of `infoset-model` 0.1.0. Frozen.

use std::convert::identity;
use std::fmt::{Debug, Display};

use infoset_model::{
    Command, Error, ErrorKind, Estimation, ForecastOptions, Likelihood, Linearization, Location,
    Matrix, MatrixFile, Model, ModelFile, Parameter, Planner, Rejection, Settings, Smoother, Step,
    Steps, StochSimul, Symbol, Vector, Warning, nearest,
};

fn top_level_items() {
    let _: fn(Parameter) -> infoset_estimate::Parameter = identity;
    let _: fn(Rejection) -> infoset_estimate::Rejection = identity;
    let _: fn(Matrix) -> infoset_linalg::Matrix = identity;
    let _: fn(Vector) -> infoset_linalg::Vector = identity;
    fn call_nearest<'a>(name: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
        nearest(name, known)
    }
}

fn command_items(value: Command) {
    implements!(Command: Clone, Debug, PartialEq, Send, Sync);
    match value {
        Command::Steady => {}
        Command::Check => {}
        Command::Resid => {}
        Command::StochSimul(field0) => {
            let _: StochSimul = field0;
        }
        Command::CalibSmoother(field0) => {
            let _: Smoother = field0;
        }
        Command::ShockDecomposition(field0) => {
            let _: Smoother = field0;
        }
        Command::Forecast(field0) => {
            let _: ForecastOptions = field0;
        }
        Command::Estimation(field0) => {
            let _: Estimation = field0;
        }
        _ => {}
    }
}

fn error_items() {
    implements!(Error: Clone, Debug, Display, Send, Sync, std::error::Error);
    let _: fn(Error, Location) -> Error = Error::at;
    let _: fn(&Error) -> ErrorKind = Error::kind;
    let _: fn(&Error) -> &str = Error::message;
    let _: fn(&Error) -> Option<&Location> = Error::location;
    let _: fn(&Error) -> Option<&str> = Error::help;

    fn new(kind: ErrorKind, message: impl Into<String>) -> Error {
        Error::new(kind, message)
    }

    fn with_help(this: Error, help: impl Into<String>) -> Error {
        Error::with_help(this, help)
    }
}

fn error_kind_items(value: ErrorKind) {
    implements!(ErrorKind: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    match value {
        ErrorKind::Read => {}
        ErrorKind::Macro => {}
        ErrorKind::Syntax => {}
        ErrorKind::Name => {}
        ErrorKind::Value => {}
        ErrorKind::SteadyState => {}
        ErrorKind::Unsupported => {}
        ErrorKind::Limit => {}
        _ => {}
    }
}

fn estimation_items(value: Estimation) {
    implements!(Estimation: Clone, Debug, Default, PartialEq, Send, Sync);
    let Estimation {
        sample,
        presample,
        mh_replic,
        mh_nblocks,
        mh_drop,
        find_mode,
        sequential,
        particles,
        bayesian_irf,
        irf,
        smoother,
        forecast,
        nograph,
        noprint,
        ..
    } = value;
    let _: Smoother = sample;
    let _: usize = presample;
    let _: usize = mh_replic;
    let _: usize = mh_nblocks;
    let _: f64 = mh_drop;
    let _: bool = find_mode;
    let _: bool = sequential;
    let _: Option<usize> = particles;
    let _: bool = bayesian_irf;
    let _: usize = irf;
    let _: bool = smoother;
    let _: usize = forecast;
    let _: bool = nograph;
    let _: bool = noprint;
}

fn forecast_options_items(value: ForecastOptions) {
    implements!(ForecastOptions: Clone, Debug, Default, PartialEq, Send, Sync);
    let ForecastOptions {
        variables,
        periods,
        conf_sig,
        ..
    } = value;
    let _: Vec<String> = variables;
    let _: usize = periods;
    let _: f64 = conf_sig;
}

fn likelihood_items() {
    implements!(Likelihood: Debug, Send, Sync);
    let _: fn(&Model, Matrix, Option<&[String]>) -> Result<Likelihood, Error> = Likelihood::new;
    let _: fn(Likelihood, usize) -> Likelihood = Likelihood::with_presample;
    let _: fn(Likelihood, bool) -> Likelihood = Likelihood::with_prefilter;
    let _: fn(&Likelihood, &[f64]) -> Result<f64, Rejection> = Likelihood::at;
}

fn linearization_items(value: Linearization) {
    implements!(Linearization: Clone, Debug, PartialEq, Send, Sync);
    let Linearization {
        variables,
        declared,
        equations,
        lag,
        current,
        lead,
        expected,
        shock,
        steady_state,
        shock_covariance,
        measurement_covariance,
        planner,
        ..
    } = value;
    let _: Vec<String> = variables;
    let _: usize = declared;
    let _: Vec<(String, Option<Location>)> = equations;
    let _: Matrix = lag;
    let _: Matrix = current;
    let _: Matrix = lead;
    let _: Matrix = expected;
    let _: Matrix = shock;
    let _: Vector = steady_state;
    let _: Matrix = shock_covariance;
    let _: Matrix = measurement_covariance;
    let _: Option<Planner> = planner;
}

fn location_items(value: Location) {
    implements!(Location: Clone, Debug, Display, Eq, PartialEq, Send, Sync);
    let Location {
        file,
        line,
        column,
        line_text,
        ..
    } = value;
    let _: String = file;
    let _: usize = line;
    let _: usize = column;
    let _: String = line_text;
}

fn matrix_file_items() {
    implements!(MatrixFile: Clone, Debug, Send, Sync);
    let _: fn(&std::path::Path, &[(String, f64)]) -> Result<MatrixFile, Error> = MatrixFile::read;
    let _: fn(&str, &[u8], &[(String, f64)]) -> Result<MatrixFile, Error> = MatrixFile::parse;
    let _: fn(&MatrixFile) -> &[String] = MatrixFile::variables;
    let _: fn(&MatrixFile) -> &[String] = MatrixFile::shocks;
    let _: fn(&MatrixFile) -> &[String] = MatrixFile::indicator_names;
    let _: fn(&MatrixFile) -> &Matrix = MatrixFile::indicators;
    let _: fn(&MatrixFile) -> &[String] = MatrixFile::observables;
    let _: fn(&MatrixFile) -> &[(String, f64)] = MatrixFile::parameters;
    let _: fn(&MatrixFile) -> Result<infoset::GeneralForm, Error> = MatrixFile::form;
    let _: fn(&MatrixFile, &Matrix) -> Result<infoset::GeneralForm, Error> =
        MatrixFile::form_observing;
}

fn model_items() {
    implements!(Model: Clone, Debug, Send, Sync);
    let _: fn(&Model) -> Result<Vec<Parameter>, Error> = Model::estimated_parameters;
    let _: fn(&Model) -> Vec<Warning> = Model::estimation_warnings;
    let _: fn(&Model, &[f64]) -> Result<Model, Error> = Model::with_estimates;
    let _: fn(&Model) -> Result<Linearization, Error> = Model::linearize;
    let _: fn(&Model) -> Result<Vector, Error> = Model::initial_deviations;
    let _: fn(&Model, &[f64]) -> Result<Model, Error> = Model::with_parameter_values;
    let _: fn(&Model) -> &[Symbol] = Model::variables;
    let _: fn(&Model) -> &[Symbol] = Model::shocks;
    let _: fn(&Model) -> &[Symbol] = Model::parameters;
    let _: fn(&Model) -> &[f64] = Model::parameter_values;
    let _: fn(&Model) -> &[String] = Model::observables;
    let _: fn(&Model) -> Option<&[String]> = Model::agents_observe;
    let _: fn(&Model) -> bool = Model::requires_full_information;
    let _: fn(&Model) -> bool = Model::has_planner;
    let _: fn(&Model) -> bool = Model::takes_logs_of_data;
    let _: fn(&Model) -> Result<Vec<(String, f64)>, Error> = Model::residuals;
    let _: fn(&Model) -> Result<Vector, Error> = Model::steady_state;
}

fn model_file_items() {
    implements!(ModelFile: Debug, Display, Send, Sync);
    let _: fn(&std::path::Path, &Settings) -> Result<ModelFile, Error> = ModelFile::read;
    let _: fn(&str, &[u8], &Settings) -> Result<ModelFile, Error> = ModelFile::parse;
    let _: fn(&ModelFile) -> &[Warning] = ModelFile::warnings;
    let _: fn(&ModelFile) -> Result<Model, Error> = ModelFile::model;
    let _: fn(&ModelFile) -> Steps<'_> = ModelFile::steps;
    let _: fn(&ModelFile) -> Result<Option<Step>, Error> = ModelFile::estimation;
}

fn planner_items(value: Planner) {
    implements!(Planner: Clone, Debug, PartialEq, Send, Sync);
    let Planner {
        commitment,
        instruments,
        discount,
        hessian,
        gradient,
        constant,
        constants,
        ..
    } = value;
    let _: bool = commitment;
    let _: Vec<usize> = instruments;
    let _: f64 = discount;
    let _: Matrix = hessian;
    let _: Vector = gradient;
    let _: f64 = constant;
    let _: Vector = constants;
}

fn settings_items() {
    implements!(Settings: Clone, Debug, Default, Send, Sync);

    fn define(this: Settings, name: impl Into<String>, value: &str) -> Settings {
        Settings::define(this, name, value)
    }

    fn set(this: Settings, name: impl Into<String>, value: f64) -> Settings {
        Settings::set(this, name, value)
    }
}

fn smoother_items(value: Smoother) {
    implements!(Smoother: Clone, Debug, Default, PartialEq, Send, Sync);
    let Smoother {
        variables,
        datafile,
        first_obs,
        nobs,
        prefilter,
        xls_sheet,
        ..
    } = value;
    let _: Vec<String> = variables;
    let _: Option<String> = datafile;
    let _: Option<usize> = first_obs;
    let _: Option<usize> = nobs;
    let _: bool = prefilter;
    let _: Option<String> = xls_sheet;
}

fn step_items(value: Step) {
    implements!(Step: Clone, Debug, Send, Sync);
    let Step {
        command,
        location,
        model,
        ..
    } = value;
    let _: Command = command;
    let _: Location = location;
    let _: Model = model;
}

fn steps_items<'a>() {
    implements!(Steps<'static>: Debug, Iterator<Item = Result<Step, Error>>, Send, Sync, std::iter::FusedIterator);
    let _: fn(&mut Steps<'a>, &[f64]) = Steps::adopt;
}

fn stoch_simul_items(value: StochSimul) {
    implements!(StochSimul: Clone, Debug, Default, PartialEq, Send, Sync);
    let StochSimul {
        variables,
        irf,
        irf_shocks,
        periods,
        drop,
        ar,
        hp_filter,
        conditional_variance_decomposition,
        relative_irf,
        nograph,
        noprint,
        nomoments,
        nocorr,
        nofunctions,
        nodecomposition,
        ..
    } = value;
    let _: Vec<String> = variables;
    let _: usize = irf;
    let _: Vec<String> = irf_shocks;
    let _: usize = periods;
    let _: usize = drop;
    let _: usize = ar;
    let _: Option<f64> = hp_filter;
    let _: Vec<usize> = conditional_variance_decomposition;
    let _: bool = relative_irf;
    let _: bool = nograph;
    let _: bool = noprint;
    let _: bool = nomoments;
    let _: bool = nocorr;
    let _: bool = nofunctions;
    let _: bool = nodecomposition;
}

fn symbol_items(value: Symbol) {
    implements!(Symbol: Clone, Debug, Eq, PartialEq, Send, Sync);
    let Symbol {
        name,
        tex_name,
        long_name,
        ..
    } = value;
    let _: String = name;
    let _: Option<String> = tex_name;
    let _: Option<String> = long_name;
}

fn warning_items(value: Warning) {
    implements!(Warning: Clone, Debug, Display, Eq, PartialEq, Send, Sync);
    let Warning {
        message, location, ..
    } = value;
    let _: String = message;
    let _: Option<Location> = location;
}
