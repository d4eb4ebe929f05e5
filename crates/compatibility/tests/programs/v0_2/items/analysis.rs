//! Every documented item of `infoset-analysis` 0.2.0. Frozen.

use std::convert::identity;
use std::fmt::{Debug, Display};

use infoset_analysis::{
    Agent, Approximation, BandOptions, Candidate, Comparison, Curve, Data, DataFrame,
    Decomposition, Densities, Determinacy, DynareVersion, Economy, Error, ErrorKind, Estimation,
    Event, FilterOptions, Fit, Forecast, ForecastOptions, History, Identification, IdentifyOptions,
    Inferred, Information, Labelled, LawOfMotion, Likelihood, LogDensities, LogPosterior, Loss,
    Matrix, MeasuredShares, Model, MomentOptions, Moments, Monitor, Odds, OpenDirection, Outcome,
    ParameterSet, PartialRules, PlannerLoss, ResponseBand, ResponseBands, ResponseOptions,
    Responses, Result, Reveal, Revelation, RuleOptions, Rules, RunOptions, SampleSummary, Sampled,
    Sampler, SamplerSettings, Search, SearchOptions, Selection, SetOdds, Settings, ShockResponses,
    Simulation, SimulationOptions, Smoothed, SmootherOptions, Step, StepKind, Table, UsesUnseen,
    Verdict, View, Views, Watched, run,
};

fn top_level_items() {
    let _: fn(Approximation) -> infoset::Approximation = identity;
    let _: fn(DataFrame) -> infoset_data::DataFrame = identity;
    let _: fn(Determinacy) -> infoset::Determinacy = identity;
    let _: fn(DynareVersion) -> infoset_model::DynareVersion = identity;
    let _: fn(Loss) -> infoset::Loss = identity;
    let _: fn(Matrix) -> infoset::Matrix = identity;
    let _: fn(Revelation) -> infoset::Revelation = identity;
    let _: fn(Selection) -> infoset::Selection = identity;
    let _: fn(Table) -> infoset_data::Table = identity;
    let _: fn(Verdict) -> infoset::Verdict = identity;
    let _: fn(Result<()>) -> std::result::Result<(), Error> = identity;

    fn call_run<E: From<Error>>(
        path: impl AsRef<std::path::Path>,
        settings: &Settings,
        options: &RunOptions,
        each: impl FnMut(Step) -> std::result::Result<(), E>,
    ) -> std::result::Result<(), E> {
        run(path, settings, options, each)
    }
}

fn agent_items(value: Agent) {
    implements!(Agent: Clone, Debug, Display, Eq, PartialEq, Send, Sync);
    let Agent {
        name,
        observes,
        chooses,
        ..
    } = value;
    let _: String = name;
    let _: Vec<String> = observes;
    let _: Vec<String> = chooses;
}

fn band_options_items() {
    implements!(BandOptions: Clone, Debug, Default, Send, Sync);
    let _: fn(BandOptions, usize) -> BandOptions = BandOptions::periods;

    fn variables(
        this: BandOptions,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> BandOptions {
        BandOptions::variables(this, names)
    }
}

fn candidate_items(value: Candidate) {
    implements!(Candidate: Clone, Debug, Send, Sync);
    let Candidate {
        variable,
        verdict,
        remaining_error,
        half_life,
        ..
    } = value;
    let _: String = variable;
    let _: Revelation = verdict;
    let _: f64 = remaining_error;
    let _: f64 = half_life;
}

fn comparison_items() {
    implements!(Comparison: Debug, Send, Sync);
    let _: fn(&Comparison, &SamplerSettings) -> Result<Odds> = Comparison::odds;
}

fn curve_items(value: Curve) {
    implements!(Curve: Clone, Debug, PartialEq, Send, Sync);
    let Curve {
        values, heights, ..
    } = value;
    let _: Vec<f64> = values;
    let _: Vec<f64> = heights;
}

fn data_items() {
    implements!(Data: Clone, Debug, Default, Send, Sync);
    let _: fn(Table) -> Data = Data::table;
    let _: fn(&DataFrame) -> Result<Data> = Data::frame;
    let _: fn(Data, usize) -> Data = Data::first_obs;
    let _: fn(Data, usize) -> Data = Data::nobs;
    let _: fn(Data, bool) -> Data = Data::prefilter;
    let _: fn(Data, usize) -> Data = Data::presample;
    let _: fn(Data, Option<f64>) -> Data = Data::initial_variance;

    fn file(path: impl Into<std::path::PathBuf>) -> Data {
        Data::file(path)
    }

    fn sheet(this: Data, name: impl Into<String>) -> Data {
        Data::sheet(this, name)
    }

    fn range(this: Data, cells: impl Into<String>) -> Data {
        Data::range(this, cells)
    }

    fn first_date(this: Data, date: impl Into<String>) -> Data {
        Data::first_date(this, date)
    }
}

fn decomposition_items(value: Decomposition) {
    implements!(Decomposition: Clone, Debug, Send, Sync);
    let Decomposition {
        variables,
        is_active,
        ..
    } = value;
    let _: Vec<(String, Labelled)> = variables;
    let _: Vec<bool> = is_active;

    fn of<'s>(this: &'s Decomposition, variable: &str) -> Option<&'s Labelled> {
        Decomposition::of(this, variable)
    }
}

fn densities_items(value: Densities) {
    implements!(Densities: Clone, Debug, PartialEq, Send, Sync);
    let Densities {
        parameter,
        mode,
        posterior,
        prior,
        ..
    } = value;
    let _: String = parameter;
    let _: f64 = mode;
    let _: Option<Curve> = posterior;
    let _: Option<Curve> = prior;
}

fn economy_items() {
    implements!(Economy: Debug, Send, Sync);
    let _: fn(&Economy) -> Result<Vec<String>> = Economy::warnings;
    let _: fn(&Economy) -> &Information = Economy::information;
    let _: fn(&Economy) -> &[String] = Economy::variables;
    let _: fn(&Economy) -> &[String] = Economy::shocks;
    let _: fn(&Economy) -> Result<infoset::StateSpace> = Economy::state_space;
    let _: fn(&Economy, Option<&Data>, &ForecastOptions) -> Result<Forecast> = Economy::forecast;
    let _: fn(&Economy, &Data) -> Result<Likelihood> = Economy::likelihood;
    let _: fn(&Economy, &MomentOptions) -> Result<Views<Moments>> = Economy::moments;
    let _: fn(&Economy, &ResponseOptions) -> Result<Responses> = Economy::responses;
    let _: fn(&Economy) -> Result<Reveal> = Economy::reveal;
    let _: fn(&Economy, &RuleOptions) -> Result<Rules> = Economy::rules;
    let _: fn(&Economy, &SimulationOptions) -> Result<Simulation> = Economy::simulate;
    let _: fn(&Economy, &Data, &FilterOptions) -> Result<Inferred> = Economy::filter;
    let _: fn(&Economy, &Data, &SmootherOptions) -> Result<Smoothed> = Economy::smooth;
}

fn error_items() {
    implements!(Error: Clone, Debug, Display, From<infoset::Error>, From<infoset_data::Error>, From<infoset_estimate::Error>, From<infoset_linalg::Error>, From<infoset_model::Error>, Send, Sync, std::error::Error);
    let _: fn(&Error) -> ErrorKind = Error::kind;
}

fn error_kind_items(value: ErrorKind) {
    implements!(ErrorKind: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    match value {
        ErrorKind::Model => {}
        ErrorKind::Data => {}
        ErrorKind::Request => {}
        ErrorKind::Solution => {}
        ErrorKind::File => {}
        ErrorKind::Memory => {}
        ErrorKind::Cancelled => {}
        _ => {}
    }
}

fn estimation_items() {
    implements!(Estimation: Clone, Debug, Send, Sync);
    let _: fn(&Estimation, &BandOptions) -> Result<()> = Estimation::check_bands;
    let _: fn(&Estimation, &Sampled, &BandOptions) -> Result<ResponseBands> =
        Estimation::response_bands;
    let _: fn(&Estimation, &SamplerSettings) -> Result<Fit> = Estimation::posterior;
    let _: fn(&Estimation, &SamplerSettings, usize) -> Result<std::path::PathBuf> =
        Estimation::run_chain;
    let _: fn(&Estimation) -> Result<Fit> = Estimation::at_start;
    let _: fn(Estimation) -> Result<LogPosterior> = Estimation::into_log_posterior;
    let _: fn(&Estimation, &SamplerSettings, &[std::path::PathBuf]) -> Result<Fit> =
        Estimation::merge;
    let _: fn(&Estimation, &SamplerSettings) -> Result<Fit> = Estimation::maximum_likelihood;
    let _: fn(&Estimation) -> &Information = Estimation::information;
    let _: fn(&Estimation) -> &[infoset_estimate::Parameter] = Estimation::parameters;
    let _: fn(&Estimation) -> bool = Estimation::has_priors;
    let _: fn(&Estimation) -> Result<()> = Estimation::require_priors;
    let _: fn(&Estimation, &[f64]) -> Result<Economy> = Estimation::economy_at;
    let _: fn(&Estimation, &[f64]) -> std::result::Result<f64, infoset_estimate::Rejection> =
        Estimation::log_likelihood;
}

fn event_items(value: Event<'_>) {
    implements!(Event<'_>: Clone, Copy, Debug, PartialEq, Send, Sync);
    match value {
        Event::Note(field0) => {
            let _: &str = field0;
        }
        Event::Warning(field0) => {
            let _: &str = field0;
        }
        Event::Sampling(field0) => {
            let _: f64 = field0;
        }
        Event::SamplingEnded => {}
        Event::Screening(field0) => {
            let _: f64 = field0;
        }
        Event::ScreeningEnded => {}
        _ => {}
    }
}

fn filter_options_items() {
    implements!(FilterOptions: Clone, Debug, Default, Send, Sync);

    fn variables(
        this: FilterOptions,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> FilterOptions {
        FilterOptions::variables(this, names)
    }
}

fn fit_items(value: Fit) {
    implements!(Fit: Clone, Debug, Send, Sync);
    let Fit {
        sample,
        parameters,
        start,
        outcome,
        warnings,
        ..
    } = value;
    let _: SampleSummary = sample;
    let _: Vec<infoset_estimate::Parameter> = parameters;
    let _: LogDensities = start;
    let _: Outcome = outcome;
    let _: Vec<String> = warnings;
    let _: fn(&Fit) -> Vec<f64> = Fit::values;
    let _: fn(&Fit) -> Option<LogDensities> = Fit::peak;
    let _: fn(&Fit) -> Option<&Sampled> = Fit::sampled;
}

fn forecast_items(value: Forecast) {
    implements!(Forecast: Clone, Debug, Send, Sync);
    let Forecast {
        times,
        mean,
        standard_deviation,
        coverage,
        lower,
        upper,
        full_information,
        history,
        ..
    } = value;
    let _: Vec<f64> = times;
    let _: Labelled = mean;
    let _: Labelled = standard_deviation;
    let _: f64 = coverage;
    let _: Labelled = lower;
    let _: Labelled = upper;
    let _: Option<Result<Labelled>> = full_information;
    let _: Option<History> = history;
}

fn forecast_options_items() {
    implements!(ForecastOptions: Clone, Debug, Default, Send, Sync);
    let _: fn(ForecastOptions, usize) -> ForecastOptions = ForecastOptions::periods;
    let _: fn(ForecastOptions, f64) -> ForecastOptions = ForecastOptions::coverage;

    fn variables(
        this: ForecastOptions,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> ForecastOptions {
        ForecastOptions::variables(this, names)
    }
}

fn history_items(value: History) {
    implements!(History: Clone, Debug, Send, Sync);
    let History {
        sample,
        times,
        values,
        ..
    } = value;
    let _: SampleSummary = sample;
    let _: Vec<f64> = times;
    let _: Labelled = values;
}

fn identification_items(value: Identification) {
    implements!(Identification: Clone, Debug, Send, Sync);
    let Identification {
        information,
        observables,
        parameter_set,
        uses_means,
        periods,
        sample,
        parameters,
        rank,
        rank_nearby,
        singular_values,
        is_close,
        unidentified,
        fisher_information,
        conclusion,
        warnings,
        ..
    } = value;
    let _: Information = information;
    let _: Vec<String> = observables;
    let _: &'static str = parameter_set;
    let _: bool = uses_means;
    let _: usize = periods;
    let _: Option<SampleSummary> = sample;
    let _: Labelled = parameters;
    let _: usize = rank;
    let _: Option<usize> = rank_nearby;
    let _: Vec<f64> = singular_values;
    let _: bool = is_close;
    let _: Vec<OpenDirection> = unidentified;
    let _: Option<Labelled> = fisher_information;
    let _: String = conclusion;
    let _: Vec<String> = warnings;
}

fn identify_options_items() {
    implements!(IdentifyOptions: Clone, Debug, Default, Send, Sync);
    let _: fn(IdentifyOptions, ParameterSet) -> IdentifyOptions = IdentifyOptions::at;
    let _: fn(IdentifyOptions, Data) -> IdentifyOptions = IdentifyOptions::data;
    let _: fn(IdentifyOptions, usize) -> IdentifyOptions = IdentifyOptions::periods;
    let _: fn(IdentifyOptions, bool) -> IdentifyOptions = IdentifyOptions::prefilter;
    let _: fn(IdentifyOptions, bool) -> IdentifyOptions = IdentifyOptions::strength;
}

fn inferred_items(value: Inferred) {
    implements!(Inferred: Clone, Debug, Send, Sync);
    let Inferred {
        sample,
        times,
        mean,
        standard_deviation,
        estimates,
        agents,
        full_information,
        ..
    } = value;
    let _: SampleSummary = sample;
    let _: Vec<f64> = times;
    let _: Labelled = mean;
    let _: Labelled = standard_deviation;
    let _: Option<Labelled> = estimates;
    let _: Vec<(String, Labelled)> = agents;
    let _: Option<Result<Labelled>> = full_information;
}

fn information_items() {
    implements!(Information: Clone, Debug, Default, Display, PartialEq, Send, Sync);
    let _: fn() -> Information = Information::full;
    let _: fn(Information, Selection) -> Information = Information::equilibrium;
    let _: fn(Information, f64) -> Information = Information::tolerance;
    let _: fn(&Information) -> bool = Information::is_full;
    let _: fn(&Information) -> Option<&[String]> = Information::observed;
    let _: fn(&Information) -> &[Agent] = Information::agents;
    let _: fn(&Information) -> bool = Information::is_common;
    let _: fn(&Information) -> Option<Approximation> = Information::approximation;

    fn observing(items: impl IntoIterator<Item = impl Into<String>>) -> Information {
        Information::observing(items)
    }

    fn agent(this: Information, declaration: impl Into<String>) -> Information {
        Information::agent(this, declaration)
    }
}

fn labelled_items() {
    implements!(Labelled: Clone, Debug, PartialEq, Send, Sync);
    let _: fn(&Labelled) -> Result<DataFrame> = Labelled::to_frame;
    let _: fn(&Labelled) -> &'static str = Labelled::index_name;
    let _: fn(&Labelled) -> &[String] = Labelled::rows;
    let _: fn(&Labelled) -> &[String] = Labelled::columns;
    let _: fn(&Labelled) -> &Matrix = Labelled::values;
    let _: fn(&Labelled, usize) -> &[f64] = Labelled::column_at;
    let _: fn(&Labelled, &str, &str) -> Option<f64> = Labelled::get;

    fn column<'s>(this: &'s Labelled, name: &str) -> Option<&'s [f64]> {
        Labelled::column(this, name)
    }
}

fn law_of_motion_items(value: LawOfMotion) {
    implements!(LawOfMotion: Clone, Debug, Send, Sync);
    let LawOfMotion {
        transition,
        shock_loading,
        observation,
        idiosyncratic,
        ..
    } = value;
    let _: Labelled = transition;
    let _: Labelled = shock_loading;
    let _: Labelled = observation;
    let _: Vec<String> = idiosyncratic;
}

fn likelihood_items(value: Likelihood) {
    implements!(Likelihood: Clone, Debug, Send, Sync);
    let Likelihood {
        sample,
        log_likelihood,
        full_information,
        log_densities,
        is_diffuse,
        redundant_observations,
        warnings,
        ..
    } = value;
    let _: SampleSummary = sample;
    let _: f64 = log_likelihood;
    let _: Option<Result<f64>> = full_information;
    let _: Labelled = log_densities;
    let _: bool = is_diffuse;
    let _: usize = redundant_observations;
    let _: Vec<String> = warnings;
}

fn log_densities_items(value: LogDensities) {
    implements!(LogDensities: Clone, Copy, Debug, Send, Sync);
    let LogDensities {
        log_likelihood,
        log_prior,
        ..
    } = value;
    let _: f64 = log_likelihood;
    let _: f64 = log_prior;
    let _: fn(&LogDensities) -> f64 = LogDensities::log_posterior;
}

fn log_posterior_items() {
    implements!(LogPosterior: Clone, Debug, Send, Sync);
    let _: fn(&LogPosterior) -> &[infoset_estimate::Parameter] = LogPosterior::parameters;
    let _: fn(&LogPosterior) -> Vec<&str> = LogPosterior::names;
    let _: fn(&LogPosterior) -> Vec<f64> = LogPosterior::start;
    let _: fn(&LogPosterior, &[f64]) -> std::result::Result<f64, infoset_estimate::Rejection> =
        LogPosterior::at;
    let _: fn(
        &LogPosterior,
        &[f64],
        &mut [f64],
    ) -> std::result::Result<f64, infoset_estimate::Rejection> = LogPosterior::gradient;
    let _: fn(&LogPosterior) -> bool = LogPosterior::has_exact_gradient;
}

fn measured_shares_items(value: MeasuredShares) {
    implements!(MeasuredShares: Clone, Debug, Send, Sync);
    let MeasuredShares {
        variance_shares,
        forecast_error_shares,
        ..
    } = value;
    let _: Option<Labelled> = variance_shares;
    let _: Vec<(usize, Labelled)> = forecast_error_shares;
}

fn model_items() {
    implements!(Model: Clone, Debug, Send, Sync);
    let _: fn(&Model) -> String = Model::digest;
    let _: fn(&Model, &Data, &Information) -> Result<Estimation> = Model::estimation;
    let _: fn(&Model, &Information, &IdentifyOptions) -> Result<Identification> = Model::identify;
    let _: fn(&str, &str, &Settings) -> Result<Model> = Model::parse;
    let _: fn(&Model) -> Vec<String> = Model::warnings;
    let _: fn(&Model) -> Information = Model::information;
    let _: fn(&Model, &Information) -> Result<Economy> = Model::solve;
    let _: fn(&Model, &Data, &[Information]) -> Result<Comparison> = Model::comparison;
    let _: fn(&Model, &Data, &SearchOptions) -> Result<Search> = Model::search;

    fn read(path: impl AsRef<std::path::Path>, settings: &Settings) -> Result<Model> {
        Model::read(path, settings)
    }
}

fn moment_options_items() {
    implements!(MomentOptions: Clone, Debug, Default, Send, Sync);
    let _: fn(MomentOptions, u32) -> MomentOptions = MomentOptions::lags;
    let _: fn(MomentOptions, bool) -> MomentOptions = MomentOptions::correlations;
    let _: fn(MomentOptions, bool) -> MomentOptions = MomentOptions::variance_shares;

    fn variables(
        this: MomentOptions,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> MomentOptions {
        MomentOptions::variables(this, names)
    }

    fn hp_filter(this: MomentOptions, lambda: impl Into<Option<f64>>) -> MomentOptions {
        MomentOptions::hp_filter(this, lambda)
    }

    fn horizons(this: MomentOptions, horizons: impl IntoIterator<Item = usize>) -> MomentOptions {
        MomentOptions::horizons(this, horizons)
    }
}

fn moments_items(value: Moments) {
    implements!(Moments: Clone, Debug, Send, Sync);
    let Moments {
        hp_filter,
        summary,
        correlations,
        autocorrelations,
        variance_shares,
        forecast_error_shares,
        with_errors,
        orthogonalised,
        dispersion,
        ..
    } = value;
    let _: Option<f64> = hp_filter;
    let _: Labelled = summary;
    let _: Option<Labelled> = correlations;
    let _: Option<Labelled> = autocorrelations;
    let _: Option<Labelled> = variance_shares;
    let _: Vec<(usize, Labelled)> = forecast_error_shares;
    let _: Option<MeasuredShares> = with_errors;
    let _: Vec<String> = orthogonalised;
    let _: Option<Labelled> = dispersion;
}

fn monitor_items() {
    implements!(Monitor: Clone, Debug, Default, Send, Sync);
    let _: fn(&Monitor) = Monitor::cancel;
    let _: fn(&Monitor) = Monitor::reset;
    let _: fn(&Monitor) -> bool = Monitor::is_cancelled;

    fn new(callback: impl Fn(Event<'_>) + Send + Sync + 'static) -> Monitor {
        Monitor::new(callback)
    }
}

fn odds_items(value: Odds) {
    implements!(Odds: Clone, Debug, Send, Sync);
    let Odds {
        sample,
        parameters,
        sets,
        best,
        is_settled,
        conclusion,
        warnings,
        ..
    } = value;
    let _: SampleSummary = sample;
    let _: Vec<infoset_estimate::Parameter> = parameters;
    let _: Vec<SetOdds> = sets;
    let _: usize = best;
    let _: bool = is_settled;
    let _: String = conclusion;
    let _: Vec<String> = warnings;
}

fn open_direction_items(value: OpenDirection) {
    implements!(OpenDirection: Clone, Debug, PartialEq, Send, Sync);
    let OpenDirection {
        parameters, moves, ..
    } = value;
    let _: Vec<String> = parameters;
    let _: Vec<f64> = moves;
}

fn outcome_items(value: Outcome) {
    implements!(Outcome: Clone, Debug, Send, Sync);
    match value {
        Outcome::Start => {}
        Outcome::Maximum(field0) => {
            let _: Box<infoset_estimate::Maximum> = field0;
        }
        Outcome::Mode(field0) => {
            let _: Box<infoset_estimate::Mode> = field0;
        }
        Outcome::Sampled(field0) => {
            let _: Box<Sampled> = field0;
        }
        _ => {}
    }
}

fn parameter_set_items(value: ParameterSet) {
    implements!(ParameterSet: Clone, Debug, Default, PartialEq, Send, Sync);
    match value {
        ParameterSet::Start => {}
        ParameterSet::Calibration => {}
        ParameterSet::PriorMean => {}
        ParameterSet::PriorMode => {}
        ParameterSet::Given(field0) => {
            let _: Vec<f64> = field0;
        }
        _ => {}
    }
}

fn partial_rules_items(value: PartialRules) {
    implements!(PartialRules: Clone, Debug, Send, Sync);
    let PartialRules {
        on_states,
        on_estimates,
        gain,
        on_past_estimates,
        choices,
        ..
    } = value;
    let _: Labelled = on_states;
    let _: Labelled = on_estimates;
    let _: Labelled = gain;
    let _: Option<Labelled> = on_past_estimates;
    let _: Vec<String> = choices;
}

fn planner_loss_items(value: PlannerLoss) {
    implements!(PlannerLoss: Clone, Copy, Debug, Send, Sync);
    let PlannerLoss {
        period_zero,
        timeless,
        ..
    } = value;
    let _: Option<Loss> = period_zero;
    let _: Option<Loss> = timeless;
}

fn response_band_items(value: ResponseBand) {
    implements!(ResponseBand: Clone, Debug, Send, Sync);
    let ResponseBand {
        shock,
        median,
        lower,
        upper,
        ..
    } = value;
    let _: String = shock;
    let _: Labelled = median;
    let _: Labelled = lower;
    let _: Labelled = upper;
}

fn response_bands_items(value: ResponseBands) {
    implements!(ResponseBands: Clone, Debug, Default, Send, Sync);
    let ResponseBands {
        shocks, warnings, ..
    } = value;
    let _: Vec<ResponseBand> = shocks;
    let _: Vec<String> = warnings;
}

fn response_options_items() {
    implements!(ResponseOptions: Clone, Debug, Default, Send, Sync);
    let _: fn(ResponseOptions, usize) -> ResponseOptions = ResponseOptions::periods;
    let _: fn(ResponseOptions, usize) -> ResponseOptions = ResponseOptions::orders;
    let _: fn(ResponseOptions, bool) -> ResponseOptions = ResponseOptions::relative;

    fn variables(
        this: ResponseOptions,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> ResponseOptions {
        ResponseOptions::variables(this, names)
    }

    fn shocks(
        this: ResponseOptions,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> ResponseOptions {
        ResponseOptions::shocks(this, names)
    }
}

fn responses_items(value: Responses) {
    implements!(Responses: Clone, Debug, Send, Sync);
    let Responses {
        shocks,
        is_relative,
        orthogonalised,
        ..
    } = value;
    let _: Vec<ShockResponses> = shocks;
    let _: bool = is_relative;
    let _: Vec<String> = orthogonalised;

    fn to<'s>(this: &'s Responses, shock: &str) -> Option<&'s Views<Labelled>> {
        Responses::to(this, shock)
    }

    fn get<'s>(this: &'s Responses, shock: &str, variable: &str) -> Option<&'s [f64]> {
        Responses::get(this, shock, variable)
    }
}

fn reveal_items(value: Reveal) {
    implements!(Reveal: Clone, Debug, Send, Sync);
    let Reveal {
        verdict,
        deciding_root,
        half_life,
        errors,
        hidden,
        candidates,
        most_helpful,
        uses_unseen,
        revealing_equilibrium,
        switched_off,
        agents,
        ..
    } = value;
    let _: Revelation = verdict;
    let _: Option<f64> = deciding_root;
    let _: f64 = half_life;
    let _: Labelled = errors;
    let _: Labelled = hidden;
    let _: Vec<Candidate> = candidates;
    let _: Vec<String> = most_helpful;
    let _: Vec<UsesUnseen> = uses_unseen;
    let _: Option<bool> = revealing_equilibrium;
    let _: Vec<String> = switched_off;
    let _: Vec<(String, Reveal)> = agents;
}

fn rule_options_items() {
    implements!(RuleOptions: Clone, Debug, Default, Send, Sync);

    fn variables(
        this: RuleOptions,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> RuleOptions {
        RuleOptions::variables(this, names)
    }
}

fn rules_items(value: Rules) {
    implements!(Rules: Clone, Debug, Send, Sync);
    let Rules {
        steady_state,
        determinacy,
        decision_rule,
        partial,
        law_of_motion,
        loss,
        uses_unseen,
        switched_off,
        ..
    } = value;
    let _: Labelled = steady_state;
    let _: Option<Determinacy> = determinacy;
    let _: Labelled = decision_rule;
    let _: Option<PartialRules> = partial;
    let _: Option<LawOfMotion> = law_of_motion;
    let _: Option<PlannerLoss> = loss;
    let _: Vec<UsesUnseen> = uses_unseen;
    let _: Vec<String> = switched_off;
}

fn run_options_items() {
    implements!(RunOptions: Clone, Debug, Default, Send, Sync);
    let _: fn(RunOptions, Information) -> RunOptions = RunOptions::information;
    let _: fn(RunOptions, Data) -> RunOptions = RunOptions::data;
    let _: fn(RunOptions, SamplerSettings) -> RunOptions = RunOptions::sampler;

    fn variables(
        this: RunOptions,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> RunOptions {
        RunOptions::variables(this, names)
    }

    fn results_folder(this: RunOptions, folder: impl Into<std::path::PathBuf>) -> RunOptions {
        RunOptions::results_folder(this, folder)
    }
}

fn sample_summary_items(value: SampleSummary) {
    implements!(SampleSummary: Clone, Debug, Eq, PartialEq, Send, Sync);
    let SampleSummary {
        observables,
        periods,
        observations,
        presample,
        is_dated,
        digest,
        ..
    } = value;
    let _: Vec<String> = observables;
    let _: Vec<String> = periods;
    let _: usize = observations;
    let _: usize = presample;
    let _: bool = is_dated;
    let _: String = digest;
}

fn sampled_items(value: Sampled) {
    implements!(Sampled: Clone, Debug, Send, Sync);
    let Sampled {
        mode,
        sampler,
        seeds,
        warmup,
        draws,
        summaries,
        marginal_likelihood,
        ..
    } = value;
    let _: infoset_estimate::Mode = mode;
    let _: Sampler = sampler;
    let _: Vec<u64> = seeds;
    let _: Option<usize> = warmup;
    let _: infoset_estimate::Draws = draws;
    let _: Vec<infoset_estimate::Summary> = summaries;
    let _: Result<infoset_estimate::MarginalLikelihood> = marginal_likelihood;
    let _: fn(&Sampled) -> Option<bool> = Sampled::has_converged;
    let _: fn(&Sampled) -> Vec<String> = Sampled::headings;
    let _: fn(&Sampled) -> Result<DataFrame> = Sampled::to_frame;

    fn densities(this: &Sampled) -> impl Iterator<Item = Densities> + '_ {
        Sampled::densities(this)
    }
}

fn sampler_items(value: Sampler) {
    implements!(Sampler: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    match value {
        Sampler::Metropolis => {}
        Sampler::Smc => {}
        Sampler::Independence => {}
        Sampler::Nuts => {}
        _ => {}
    }
    let _: fn(Sampler) -> &'static str = Sampler::key;
}

fn sampler_settings_items() {
    implements!(SamplerSettings: Clone, Debug, Default, Send, Sync);
    let _: fn(SamplerSettings, Sampler) -> SamplerSettings = SamplerSettings::sampler;
    let _: fn(SamplerSettings, usize) -> SamplerSettings = SamplerSettings::draws;
    let _: fn(SamplerSettings, usize) -> SamplerSettings = SamplerSettings::chains;
    let _: fn(SamplerSettings, usize) -> SamplerSettings = SamplerSettings::warmup;
    let _: fn(SamplerSettings, usize) -> SamplerSettings = SamplerSettings::starts;
    let _: fn(SamplerSettings, u64) -> SamplerSettings = SamplerSettings::seed;
    let _: fn(SamplerSettings, std::time::Duration) -> SamplerSettings =
        SamplerSettings::checkpoint_every;
    let _: fn(&SamplerSettings) -> Result<()> = SamplerSettings::check;

    fn checkpoint(this: SamplerSettings, folder: impl Into<std::path::PathBuf>) -> SamplerSettings {
        SamplerSettings::checkpoint(this, folder)
    }
}

fn search_items() {
    implements!(Search: Debug, Send, Sync);
    let _: fn(&Search, &SamplerSettings) -> Result<Watched> = Search::odds;
    let _: fn(&Search, &SamplerSettings, usize, usize) -> Result<()> = Search::run_job;
    let _: fn(&Search, &SamplerSettings) -> Result<Watched> = Search::merge;
}

fn search_options_items() {
    implements!(SearchOptions: Clone, Debug, Send, Sync);
    let _: fn(SearchOptions, Information) -> SearchOptions = SearchOptions::information;
    let _: fn(SearchOptions, usize) -> SearchOptions = SearchOptions::leaders;
    let _: fn(SearchOptions, usize) -> SearchOptions = SearchOptions::starts;

    fn new(candidates: impl IntoIterator<Item = impl Into<String>>) -> SearchOptions {
        SearchOptions::new(candidates)
    }

    fn agent(this: SearchOptions, name: impl Into<String>) -> SearchOptions {
        SearchOptions::agent(this, name)
    }
}

fn set_odds_items(value: SetOdds) {
    implements!(SetOdds: Clone, Debug, Send, Sync);
    let SetOdds {
        information,
        same_economy,
        sampled,
        failure,
        log_marginal_likelihood,
        numerical_error,
        laplace,
        prior_probability,
        log_odds,
        probability,
        ..
    } = value;
    let _: Information = information;
    let _: Vec<Information> = same_economy;
    let _: Option<Sampled> = sampled;
    let _: Option<Error> = failure;
    let _: f64 = log_marginal_likelihood;
    let _: f64 = numerical_error;
    let _: f64 = laplace;
    let _: f64 = prior_probability;
    let _: f64 = log_odds;
    let _: f64 = probability;
}

fn settings_items() {
    implements!(Settings: Clone, Debug, Default, Send, Sync);
    let _: fn(Settings, DynareVersion) -> Settings = Settings::dynare;
    let _: fn(Settings, &Monitor) -> Settings = Settings::monitor;

    fn define(this: Settings, name: impl Into<String>, value: impl Into<String>) -> Settings {
        Settings::define(this, name, value)
    }

    fn set(this: Settings, name: impl Into<String>, value: f64) -> Settings {
        Settings::set(this, name, value)
    }

    fn calibration(this: Settings, results: impl Into<std::path::PathBuf>) -> Settings {
        Settings::calibration(this, results)
    }
}

fn shock_responses_items(value: ShockResponses) {
    implements!(ShockResponses: Clone, Debug, Send, Sync);
    let ShockResponses {
        shock,
        is_active,
        paths,
        average_expectations,
        ..
    } = value;
    let _: String = shock;
    let _: bool = is_active;
    let _: Views<Labelled> = paths;
    let _: Vec<(String, Vec<Labelled>)> = average_expectations;
    let _: fn(&ShockResponses) -> Vec<(String, Labelled)> = ShockResponses::errors;
}

fn simulation_items(value: Simulation) {
    implements!(Simulation: Clone, Debug, Send, Sync);
    let Simulation {
        seed,
        paths,
        shocks,
        ..
    } = value;
    let _: u64 = seed;
    let _: Views<Labelled> = paths;
    let _: Labelled = shocks;
}

fn simulation_options_items() {
    implements!(SimulationOptions: Clone, Debug, Default, Send, Sync);
    let _: fn(SimulationOptions, usize) -> SimulationOptions = SimulationOptions::periods;
    let _: fn(SimulationOptions, usize) -> SimulationOptions = SimulationOptions::burn_in;
    let _: fn(SimulationOptions, u64) -> SimulationOptions = SimulationOptions::seed;

    fn variables(
        this: SimulationOptions,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> SimulationOptions {
        SimulationOptions::variables(this, names)
    }
}

fn smoothed_items(value: Smoothed) {
    implements!(Smoothed: Clone, Debug, Send, Sync);
    let Smoothed {
        variables,
        shocks,
        decomposition,
        ..
    } = value;
    let _: Inferred = variables;
    let _: Labelled = shocks;
    let _: Option<Decomposition> = decomposition;
}

fn smoother_options_items() {
    implements!(SmootherOptions: Clone, Debug, Default, Send, Sync);
    let _: fn(SmootherOptions, bool) -> SmootherOptions = SmootherOptions::decomposition;

    fn variables(
        this: SmootherOptions,
        names: impl IntoIterator<Item = impl Into<String>>,
    ) -> SmootherOptions {
        SmootherOptions::variables(this, names)
    }
}

fn step_items(value: Step) {
    implements!(Step: Clone, Debug, Send, Sync);
    let Step {
        number,
        kind,
        line,
        digest,
        information,
        noprint,
        nograph,
        steady_state,
        determinacy,
        residuals,
        rules,
        moments,
        responses,
        simulation,
        reveal,
        fit,
        response_bands,
        smoothed,
        forecast,
        identification,
        warnings,
        ..
    } = value;
    let _: usize = number;
    let _: StepKind = kind;
    let _: Option<usize> = line;
    let _: String = digest;
    let _: Information = information;
    let _: bool = noprint;
    let _: bool = nograph;
    let _: Option<Labelled> = steady_state;
    let _: Option<Determinacy> = determinacy;
    let _: Option<Labelled> = residuals;
    let _: Option<Rules> = rules;
    let _: Option<Views<Moments>> = moments;
    let _: Option<Responses> = responses;
    let _: Option<Simulation> = simulation;
    let _: Option<Reveal> = reveal;
    let _: Option<Fit> = fit;
    let _: Option<ResponseBands> = response_bands;
    let _: Option<Smoothed> = smoothed;
    let _: Option<Forecast> = forecast;
    let _: Option<Identification> = identification;
    let _: Vec<String> = warnings;
    let _: fn(&Step) -> String = Step::name;
}

fn step_kind_items(value: StepKind) {
    implements!(StepKind: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    match value {
        StepKind::Steady => {}
        StepKind::Check => {}
        StepKind::Resid => {}
        StepKind::StochSimul => {}
        StepKind::CalibSmoother => {}
        StepKind::ShockDecomposition => {}
        StepKind::Forecast => {}
        StepKind::Estimation => {}
        StepKind::Identification => {}
        StepKind::Overview => {}
        _ => {}
    }
    let _: fn(StepKind) -> &'static str = StepKind::name;
}

fn uses_unseen_items(value: UsesUnseen) {
    implements!(UsesUnseen: Clone, Debug, Eq, PartialEq, Send, Sync);
    let UsesUnseen {
        equation, terms, ..
    } = value;
    let _: String = equation;
    let _: Vec<String> = terms;
}

fn view_items(value: View) {
    implements!(View: Clone, Copy, Debug, Display, Eq, PartialEq, Send, Sync);
    match value {
        View::Actual => {}
        View::Estimates => {}
        View::FullInformation => {}
        View::Agent(field0) => {
            let _: usize = field0;
        }
        _ => {}
    }
}

fn views_items(value: Views<f64>) {
    implements!(Views<f64>: Clone, Debug, PartialEq, Send, Sync);
    let Views {
        actual,
        estimates,
        agents,
        full_information,
        ..
    } = value;
    let _: f64 = actual;
    let _: Option<f64> = estimates;
    let _: Vec<(String, f64)> = agents;
    let _: Option<f64> = full_information;

    fn iter<'s, T>(this: &'s Views<T>) -> impl Iterator<Item = (View, &'s T)> {
        Views::iter(this)
    }
}

fn watched_items(value: Watched) {
    implements!(Watched: Clone, Debug, Send, Sync);
    let Watched {
        odds,
        inclusion,
        full_information,
        unsampled,
        ..
    } = value;
    let _: Odds = odds;
    let _: Labelled = inclusion;
    let _: Option<usize> = full_information;
    let _: f64 = unsampled;
}
