//! Every documented item that `infoset-model` 0.2.0 adds. Frozen.

use std::fmt::{Debug, Display};

use infoset_model::{
    Agent, Agents, Command, Declarations, DynareVersion, Error, Estimation, Identification,
    Likelihood, Matrix, Model, ModelFile, ParameterSet, Rejection, Settings, Smoother, Steps,
    Vector, Warning,
};

fn agent_items(value: Agent) {
    implements!(Agent: Clone, Debug, Default, Eq, PartialEq, Send, Sync);
    let Agent {
        name,
        is_default,
        observes,
        signals,
        choices,
        ..
    } = value;
    let _: String = name;
    let _: bool = is_default;
    let _: Vec<String> = observes;
    let _: Vec<usize> = signals;
    let _: Vec<(usize, usize)> = choices;
    let _: fn(&Agent, infoset::LinearModel) -> infoset::Result<infoset::LinearModel> =
        Agent::choosing;
}

fn agents_items(value: Agents) {
    implements!(Agents: Clone, Debug, Default, Eq, PartialEq, Send, Sync);
    let Agents {
        agents,
        expectations,
        averages,
        noises,
        idiosyncratic,
        warnings,
        ..
    } = value;
    let _: Vec<Agent> = agents;
    let _: Vec<(usize, Option<usize>)> = expectations;
    let _: Vec<(usize, usize)> = averages;
    let _: Vec<String> = noises;
    let _: Vec<usize> = idiosyncratic;
    let _: Vec<String> = warnings;
    let _: fn(&Agents) -> Option<Agent> = Agents::common;
    let _: fn(&Agents, infoset::LinearModel) -> infoset::Result<infoset::AgentsModel> =
        Agents::model;
    let _: fn(&Agents) -> bool = Agents::is_plain;
}

fn command_items(value: Command) {
    match value {
        Command::Identification(field0) => {
            let _: Identification = field0;
        }
        _ => {}
    }
}

fn declarations_items() {
    implements!(Declarations: Clone, Debug, Default, Eq, PartialEq, Send, Sync);
    let _: fn() -> Declarations = Declarations::full_information;

    fn agents_observe(this: Declarations, items: impl Into<String>) -> Declarations {
        Declarations::agents_observe(this, items)
    }

    fn agent(this: Declarations, declaration: impl Into<String>) -> Declarations {
        Declarations::agent(this, declaration)
    }
}

fn dynare_version_items(value: DynareVersion) {
    implements!(DynareVersion: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    match value {
        DynareVersion::Five => {}
        DynareVersion::Six => {}
        _ => {}
    }
}

fn estimation_items(value: Estimation) {
    let Estimation {
        mode_file,
        hessian,
        conf_sig,
        ..
    } = value;
    let _: Option<String> = mode_file;
    let _: Option<Matrix> = hessian;
    let _: f64 = conf_sig;
}

fn identification_items(value: Identification) {
    implements!(Identification: Clone, Debug, PartialEq, Send, Sync);
    let Identification {
        parameter_set,
        periods,
        strength,
        draws_values,
        nograph,
        ..
    } = value;
    let _: ParameterSet = parameter_set;
    let _: usize = periods;
    let _: bool = strength;
    let _: bool = draws_values;
    let _: bool = nograph;
}

fn likelihood_items() {
    let _: fn(&Likelihood, &[f64], &mut [f64]) -> std::result::Result<f64, Rejection> =
        Likelihood::gradient;
    let _: fn(&Likelihood) -> bool = Likelihood::has_gradient;
    let _: fn(&Model, Matrix) -> std::result::Result<Likelihood, Error> = Likelihood::with_agents;
    let _: fn(Likelihood, infoset::Selection) -> Likelihood = Likelihood::with_selection;
    let _: fn(Likelihood, f64) -> Likelihood = Likelihood::with_tolerance;
    let _: fn(Likelihood, usize) -> Likelihood = Likelihood::with_first_obs;
    let _: fn(Likelihood, f64) -> std::result::Result<Likelihood, Error> =
        Likelihood::with_initial_variance;
}

fn model_items() {
    let _: fn(&Model, &Declarations) -> std::result::Result<Model, Error> = Model::with_agents;
    let _: fn(&Model) -> &Agents = Model::agents;
    let _: fn(&Model) -> std::result::Result<(), Error> = Model::require_aggregate_observables;
    let _: fn(&Model, usize) -> String = Model::equation_name;
    let _: fn(&Model) -> Vec<Warning> = Model::warnings;
    let _: fn(&Model) -> std::result::Result<(), Error> = Model::require_no_future_path;
    let _: fn(&Model) -> std::result::Result<Vector, Error> = Model::observation_trends;
}

fn model_file_items() {
    let _: fn(&ModelFile) -> Option<Smoother> = ModelFile::smoother;
}

fn parameter_set_items(value: ParameterSet) {
    implements!(ParameterSet: Clone, Copy, Debug, Display, Eq, PartialEq, Send, Sync);
    match value {
        ParameterSet::PosteriorMode => {}
        ParameterSet::PosteriorMean => {}
        ParameterSet::PosteriorMedian => {}
        ParameterSet::MaximumLikelihood => {}
        ParameterSet::PriorMean => {}
        ParameterSet::PriorMode => {}
        ParameterSet::Calibration => {}
        _ => {}
    }
}

fn settings_items() {
    let _: fn(Settings, DynareVersion) -> Settings = Settings::dynare;

    fn calibration(this: Settings, results: impl Into<std::path::PathBuf>) -> Settings {
        Settings::calibration(this, results)
    }
}

fn smoother_items(value: Smoother) {
    let Smoother {
        first_date,
        last_date,
        xls_range,
        initial_variance,
        ..
    } = value;
    let _: Option<String> = first_date;
    let _: Option<String> = last_date;
    let _: Option<String> = xls_range;
    let _: Option<f64> = initial_variance;
}

fn steps_items() {
    fn record<'a>(this: &mut Steps<'a>, set: ParameterSet, values: &[f64]) {
        Steps::record(this, set, values)
    }
}
