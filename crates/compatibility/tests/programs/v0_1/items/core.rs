//! Every documented item of `infoset` 0.1.0. Frozen.

use std::convert::identity;
use std::fmt::{Debug, Display};
use std::hash::Hash;

use infoset::{
    Bands, Block, CanonicalForm, CanonicalSolution, CerdaEstimates, CerdaModel, CerdaPath,
    CerdaPeriod, Determinacy, Economy, EndogenousFilter, Equilibrium, Error, FilterStep, Filtered,
    Forecast, ForwardSystem, Gaussian, GeneralForm, HistoricalDecomposition, Knowledge,
    LinearModel, Loss, Matrix, Moments, PartialSolution, Path, PolicyModel, PolicyOutcome, Prior,
    RealTimeFilter, Recovery, ReducedForm, Response, Result, Revelation, Root, SaddlePath,
    SimpleRule, Smoothed, Solution, Start, StateSpace, TimeVarying, UpdatingEquation, Var, VarFit,
    Vector, Verdict, linalg, nalgebra,
};

fn top_level_items() {
    let _: fn(Result<()>) -> std::result::Result<(), Error> = identity;
    let _: fn(linalg::Matrix) -> Matrix = identity;
    let _: fn(Matrix) -> infoset_linalg::Matrix = identity;
    let _: fn(Root) -> infoset_linalg::Root = identity;
    let _: fn(Vector) -> infoset_linalg::Vector = identity;
    let _: fn(nalgebra::DMatrix<f64>) -> Matrix = identity;
}

fn bands_items(value: Bands) {
    implements!(Bands: Clone, Debug, Send, Sync);
    let Bands { lower, upper, .. } = value;
    let _: Vec<Matrix> = lower;
    let _: Vec<Matrix> = upper;
}

fn block_items(value: Block) {
    implements!(Block: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    match value {
        Block::Predetermined => {}
        Block::NextPredetermined => {}
        Block::Forward => {}
        Block::Instruments => {}
        Block::Targets => {}
        Block::Indicators => {}
        Block::Multipliers => {}
        _ => {}
    }
}

fn canonical_form_items() {
    implements!(CanonicalForm: Clone, Debug, Send, Sync);
    let _: fn(Matrix, Matrix, Matrix, Matrix) -> Result<CanonicalForm> = CanonicalForm::new;
    let _: fn(&CanonicalForm) -> Result<Determinacy> = CanonicalForm::determinacy;
    let _: fn(&CanonicalForm) -> Result<CanonicalSolution> = CanonicalForm::solve;
}

fn canonical_solution_items(value: CanonicalSolution) {
    implements!(CanonicalSolution: Clone, Debug, Send, Sync);
    let CanonicalSolution {
        transition,
        impact,
        sunspot_impact,
        errors_on_shocks,
        errors_on_sunspots,
        determinacy,
        ..
    } = value;
    let _: Matrix = transition;
    let _: Matrix = impact;
    let _: Matrix = sunspot_impact;
    let _: Matrix = errors_on_shocks;
    let _: Matrix = errors_on_sunspots;
    let _: Determinacy = determinacy;
    let _: fn(&CanonicalSolution, &Matrix, &Matrix) -> Result<StateSpace> =
        CanonicalSolution::state_space;
}

fn cerda_estimates_items(value: CerdaEstimates) {
    implements!(CerdaEstimates: Clone, Debug, Default, Send, Sync);
    let CerdaEstimates {
        filtered,
        predicted,
        gains,
        expectations,
        log_likelihood,
        ..
    } = value;
    let _: Vec<Gaussian> = filtered;
    let _: Vec<Gaussian> = predicted;
    let _: Vec<Matrix> = gains;
    let _: Vec<Vec<Vector>> = expectations;
    let _: f64 = log_likelihood;
}

fn cerda_model_items() {
    implements!(CerdaModel: Clone, Debug, Send, Sync);
    let _: fn(Vec<CerdaPeriod>) -> Result<CerdaModel> = CerdaModel::new;
    let _: fn(&CerdaModel, &Matrix) -> Result<CerdaEstimates> = CerdaModel::filter;
    let _: fn(&CerdaModel, &Matrix, &Matrix) -> Result<CerdaPath> = CerdaModel::propagate;
    let _: fn(&CerdaModel, u64) -> Result<CerdaPath> = CerdaModel::simulate;
}

fn cerda_path_items(value: CerdaPath) {
    implements!(CerdaPath: Clone, Debug, Send, Sync);
    let CerdaPath {
        states,
        observations,
        estimates,
        ..
    } = value;
    let _: Matrix = states;
    let _: Matrix = observations;
    let _: CerdaEstimates = estimates;
}

fn cerda_period_items() {
    implements!(CerdaPeriod: Clone, Debug, Send, Sync);
    let _: fn(Vector, &Matrix, Matrix, &Matrix) -> Result<CerdaPeriod> = CerdaPeriod::initial;
    let _: fn(Matrix, Vec<Matrix>, &Matrix, Matrix, &Matrix) -> Result<CerdaPeriod> =
        CerdaPeriod::new;
}

fn determinacy_items(value: Determinacy) {
    implements!(Determinacy: Clone, Debug, Display, PartialEq, Send, Sync);
    let Determinacy {
        verdict,
        roots,
        explosive_roots,
        forward_looking,
        ..
    } = value;
    let _: Verdict = verdict;
    let _: Vec<Root> = roots;
    let _: usize = explosive_roots;
    let _: usize = forward_looking;
}

fn economy_items() {
    implements!(Economy: Clone, Debug, Send, Sync);
    let _: fn(Matrix, Matrix, Matrix) -> Result<Economy> = Economy::new;
    let _: fn(Matrix, Matrix, Matrix) -> Result<Economy> = Economy::from_loading;
    let _: fn(Economy, Matrix, Matrix) -> Result<Economy> = Economy::with_feedback;
    let _: fn(Economy, Matrix, Matrix, Matrix) -> Result<Economy> = Economy::with_choices;
    let _: fn(&Economy) -> &Matrix = Economy::transition;
    let _: fn(&Economy) -> &Matrix = Economy::shock_loading;
    let _: fn(&Economy) -> &Matrix = Economy::indicators;
    let _: fn(&Economy) -> &Matrix = Economy::state_feedback;
    let _: fn(&Economy) -> &Matrix = Economy::indicator_feedback;
    let _: fn(&Economy) -> Matrix = Economy::full_information_transition;
    let _: fn(&Economy) -> &StateSpace = Economy::parallel_problem;
    let _: fn(&Economy) -> Result<EndogenousFilter> = Economy::filter;
    let _: fn(&Economy, &Matrix, u32) -> Result<Vec<FilterStep>> = Economy::filter_path;
    let _: fn(&Economy, Vector, &Matrix, u32) -> Result<RealTimeFilter> = Economy::real_time;
    let _: fn(&Economy, &Prior, &Matrix) -> Result<Vec<Gaussian>> = Economy::estimates;
    let _: fn(&Economy, &Prior, &Matrix) -> Result<Smoothed> = Economy::smoothed_estimates;
}

fn endogenous_filter_items() {
    implements!(EndogenousFilter: Clone, Debug, Send, Sync);
    let _: fn(&EndogenousFilter) -> &Economy = EndogenousFilter::economy;
    let _: fn(&EndogenousFilter) -> &Matrix = EndogenousFilter::gain;
    let _: fn(&EndogenousFilter) -> &Matrix = EndogenousFilter::parallel_gain;
    let _: fn(&EndogenousFilter) -> &Matrix = EndogenousFilter::prediction_covariance;
    let _: fn(&EndogenousFilter) -> &Matrix = EndogenousFilter::error_covariance;
    let _: fn(&EndogenousFilter) -> Matrix = EndogenousFilter::error_transition;
    let _: fn(&EndogenousFilter) -> f64 = EndogenousFilter::error_persistence;
    let _: fn(&EndogenousFilter) -> Revelation = EndogenousFilter::revelation;
    let _: fn(&EndogenousFilter) -> Option<&[Root]> = EndogenousFilter::revelation_roots;
    let _: fn(&EndogenousFilter, &Vector, &Vector) -> Result<Vector> = EndogenousFilter::revise;
    let _: fn(&EndogenousFilter) -> Result<StateSpace> = EndogenousFilter::joint_process;
    let _: fn(&EndogenousFilter, &Matrix, &Matrix) -> Result<StateSpace> =
        EndogenousFilter::outcomes;
    let _: fn(&EndogenousFilter) -> Matrix = EndogenousFilter::estimate_transition;
    let _: fn(&EndogenousFilter, &Matrix, u32) -> Result<Vec<Matrix>> =
        EndogenousFilter::observable_weights;
}

fn equilibrium_items() {
    implements!(Equilibrium: Clone, Debug, Send, Sync);
    let _: fn(EndogenousFilter, Matrix, Matrix) -> Result<Equilibrium> = Equilibrium::new;
    let _: fn(&Equilibrium) -> &EndogenousFilter = Equilibrium::filter;
    let _: fn(&Equilibrium) -> &Matrix = Equilibrium::on_states;
    let _: fn(&Equilibrium) -> &Matrix = Equilibrium::on_estimates;
    let _: fn(&Equilibrium) -> Result<StateSpace> = Equilibrium::variables;
    let _: fn(&Equilibrium) -> Result<StateSpace> = Equilibrium::estimates;
    let _: fn(&Equilibrium) -> Result<StateSpace> = Equilibrium::full_information;
    let _: fn(&Equilibrium) -> Result<StateSpace> = Equilibrium::errors;
    let _: fn(&Equilibrium) -> Result<Knowledge> = Equilibrium::knowledge;
}

fn error_items(value: Error) {
    implements!(Error: Clone, Debug, Display, From<infoset_linalg::Error>, PartialEq, Send, Sync, std::error::Error);
    match value {
        Error::Matrix(field0) => {
            let _: infoset_linalg::Error = field0;
        }
        Error::NoUniqueSolution(field0) => {
            let _: Box<Determinacy> = field0;
        }
        Error::SingularIndicatorFeedback => {}
        Error::InformationallyInfeasible {
            equation,
            error_variance,
            ..
        } => {
            let _: usize = equation;
            let _: f64 = error_variance;
        }
        Error::LossNotConvex { target, .. } => {
            let _: usize = target;
        }
        Error::Unstabilizable => {}
        Error::PolicyNotUnique => {}
        Error::DiscretionUnsettled { change, .. } => {
            let _: f64 = change;
        }
        Error::SingularForwardBlock => {}
        Error::InfiniteLoss => {}
        Error::SingularExpectations {
            period, horizon, ..
        } => {
            let _: usize = period;
            let _: usize = horizon;
        }
        Error::StochasticSingularity {
            period,
            observable,
            determined_by,
            discrepancy,
            ..
        } => {
            let _: usize = period;
            let _: usize = observable;
            let _: Vec<usize> = determined_by;
            let _: f64 = discrepancy;
        }
        Error::CollinearRegressors { variable, lag, .. } => {
            let _: usize = variable;
            let _: usize = lag;
        }
        Error::TooFewPeriods {
            available, needed, ..
        } => {
            let _: usize = available;
            let _: usize = needed;
        }
        Error::InPeriod { period, cause, .. } => {
            let _: usize = period;
            let _: Box<Error> = cause;
        }
        Error::InvalidArgument(field0) => {
            let _: String = field0;
        }
        _ => {}
    }
}

fn filter_step_items(value: FilterStep) {
    implements!(FilterStep: Clone, Debug, Send, Sync);
    let FilterStep {
        prediction_covariance,
        error_covariance,
        parallel_gain,
        gain,
        ..
    } = value;
    let _: Matrix = prediction_covariance;
    let _: Matrix = error_covariance;
    let _: Matrix = parallel_gain;
    let _: Matrix = gain;
}

fn filtered_items(value: Filtered) {
    implements!(Filtered: Clone, Debug, Default, Send, Sync);
    let Filtered {
        states,
        predicted_states,
        predicted_observations,
        gains,
        log_densities,
        redundant_observations,
        ..
    } = value;
    let _: Vec<Gaussian> = states;
    let _: Vec<Gaussian> = predicted_states;
    let _: Vec<Gaussian> = predicted_observations;
    let _: Vec<Matrix> = gains;
    let _: Vec<f64> = log_densities;
    let _: usize = redundant_observations;
    let _: fn(&Filtered) -> f64 = Filtered::log_likelihood;
}

fn forecast_items(value: Forecast) {
    implements!(Forecast: Clone, Debug, Default, Send, Sync);
    let Forecast {
        states,
        observations,
        ..
    } = value;
    let _: Vec<Gaussian> = states;
    let _: Vec<Gaussian> = observations;
}

fn forward_system_items() {
    implements!(ForwardSystem: Clone, Debug, Send, Sync);
    let _: fn(&Matrix, &Matrix, usize) -> Result<ForwardSystem> = ForwardSystem::new;
    let _: fn(&ForwardSystem) -> Result<Determinacy> = ForwardSystem::determinacy;
    let _: fn(&ForwardSystem) -> Result<SaddlePath> = ForwardSystem::solve;
}

fn gaussian_items(value: Gaussian) {
    implements!(Gaussian: Clone, Debug, PartialEq, Send, Sync);
    let Gaussian {
        mean, covariance, ..
    } = value;
    let _: Vector = mean;
    let _: Matrix = covariance;
    let _: fn(&Gaussian) -> Vector = Gaussian::standard_deviations;
    let _: fn(&Gaussian, f64) -> Result<(Vector, Vector)> = Gaussian::interval;
}

fn general_form_items() {
    implements!(GeneralForm: Clone, Debug, Send, Sync);
    let _: fn(Matrix, Matrix, Matrix, Matrix, Matrix) -> Result<GeneralForm> = GeneralForm::new;
    let _: fn(GeneralForm, Matrix) -> Result<GeneralForm> = GeneralForm::with_indicators;
    let _: fn(GeneralForm, Matrix, Matrix, &Matrix) -> Result<GeneralForm> =
        GeneralForm::with_measurement_errors;
    let _: fn(GeneralForm, &Matrix) -> Result<GeneralForm> = GeneralForm::with_cross_covariance;
    let _: fn(GeneralForm, Vec<usize>) -> Result<GeneralForm> = GeneralForm::with_choices;
    let _: fn(GeneralForm) -> GeneralForm = GeneralForm::with_estimates_in_expectational_equations;
    let _: fn(&GeneralForm) -> Result<ReducedForm> = GeneralForm::reduce;
    let _: fn(&GeneralForm) -> Result<Equilibrium> = GeneralForm::solve;
}

fn historical_decomposition_items(value: HistoricalDecomposition) {
    implements!(HistoricalDecomposition: Clone, Debug, Send, Sync);
    let HistoricalDecomposition {
        shocks, baseline, ..
    } = value;
    let _: Vec<Matrix> = shocks;
    let _: Matrix = baseline;
}

fn knowledge_items(value: Knowledge) {
    implements!(Knowledge: Clone, Debug, Send, Sync);
    let Knowledge {
        verdict,
        deciding_root,
        half_life,
        error_variances,
        ..
    } = value;
    let _: Revelation = verdict;
    let _: Option<f64> = deciding_root;
    let _: f64 = half_life;
    let _: Vector = error_variances;
}

fn linear_model_items() {
    implements!(LinearModel: Clone, Debug, Send, Sync);
    let _: fn(Matrix, Matrix, Matrix, Matrix) -> Result<LinearModel> = LinearModel::new;
    let _: fn(LinearModel, &Matrix) -> Result<LinearModel> = LinearModel::with_current_expectations;
    let _: fn(&LinearModel) -> Vec<usize> = LinearModel::lagged_variables;
    let _: fn(&LinearModel) -> Result<Determinacy> = LinearModel::determinacy;
    let _: fn(&LinearModel) -> Result<Solution> = LinearModel::solve;
    let _: fn(&LinearModel, &[usize], Option<&[usize]>) -> Result<StateSpace> =
        LinearModel::process;
    let _: fn(&LinearModel, &Matrix) -> Result<PartialSolution> = LinearModel::solve_observing;
}

fn loss_items(value: Loss) {
    implements!(Loss: Clone, Copy, Debug, PartialEq, Send, Sync);
    let Loss {
        total,
        full_information,
        filtering,
        ..
    } = value;
    let _: f64 = total;
    let _: f64 = full_information;
    let _: f64 = filtering;
}

fn moments_items() {
    implements!(Moments: Clone, Debug, Send, Sync);
    let _: fn(&Moments, usize) -> bool = Moments::is_stationary;
    let _: fn(&Moments, usize) -> Option<f64> = Moments::mean;
    let _: fn(&Moments, usize) -> Option<f64> = Moments::variance;
    let _: fn(&Moments, usize, usize, u32) -> Option<f64> = Moments::covariance;
    let _: fn(&Moments, u32) -> Result<Vec<Matrix>> = Moments::autocovariances;
    let _: fn(&Moments) -> Result<Vec<Option<Vector>>> = Moments::variance_shares;
}

fn partial_solution_items(value: PartialSolution) {
    implements!(PartialSolution: Clone, Debug, Send, Sync);
    let PartialSolution {
        equilibrium,
        full_information,
        choices,
        ..
    } = value;
    let _: Equilibrium = equilibrium;
    let _: Solution = full_information;
    let _: Vec<usize> = choices;
}

fn path_items(value: Path) {
    implements!(Path: Clone, Debug, PartialEq, Send, Sync);
    let Path {
        states,
        observations,
        shocks,
        ..
    } = value;
    let _: Matrix = states;
    let _: Matrix = observations;
    let _: Matrix = shocks;
}

fn policy_model_items() {
    implements!(PolicyModel: Clone, Debug, Send, Sync);
    let _: fn(&PolicyModel) -> Result<PolicyOutcome> = PolicyModel::commitment;
    let _: fn(&PolicyModel) -> Result<PolicyOutcome> = PolicyModel::discretion;
    let _: fn(Matrix, Matrix, Matrix, &Matrix) -> Result<PolicyModel> = PolicyModel::new;
    let _: fn(PolicyModel, Matrix) -> Result<PolicyModel> = PolicyModel::with_estimates_in_dynamics;
    let _: fn(PolicyModel, Matrix, Matrix, &Matrix, f64) -> Result<PolicyModel> =
        PolicyModel::with_loss;
    let _: fn(PolicyModel, Matrix) -> Result<PolicyModel> = PolicyModel::with_estimates_in_targets;
    let _: fn(PolicyModel, Matrix, &Matrix) -> Result<PolicyModel> = PolicyModel::with_indicators;
    let _: fn(PolicyModel, Matrix) -> Result<PolicyModel> =
        PolicyModel::with_estimates_in_indicators;
    let _: fn(&PolicyModel, &SimpleRule) -> Result<Determinacy> = PolicyModel::rule_determinacy;
    let _: fn(&PolicyModel, &SimpleRule) -> Result<PolicyOutcome> = PolicyModel::under_rule;

    fn best_coefficients(
        this: &PolicyModel,
        rule: impl Fn(&[f64]) -> SimpleRule,
        guess: &[f64],
        start: Start,
    ) -> Result<Vec<f64>> {
        PolicyModel::best_coefficients(this, rule, guess, start)
    }
}

fn policy_outcome_items() {
    implements!(PolicyOutcome: Clone, Debug, Send, Sync);
    let _: fn(&PolicyOutcome, Start) -> Result<Loss> = PolicyOutcome::loss;
    let _: fn(&PolicyOutcome, Start) -> Result<Prior> = PolicyOutcome::prior;
    let _: fn(&PolicyOutcome) -> &EndogenousFilter = PolicyOutcome::filter;
    let _: fn(&PolicyOutcome) -> Matrix = PolicyOutcome::gain;
    let _: fn(&PolicyOutcome) -> UpdatingEquation = PolicyOutcome::updating_equation;
    let _: fn(&PolicyOutcome, Block) -> Response = PolicyOutcome::response;
    let _: fn(&PolicyOutcome, &[Block]) -> Result<Equilibrium> = PolicyOutcome::equilibrium;
}

fn prior_items() {
    implements!(Prior: Clone, Debug, Send, Sync);
    let _: fn(Vector, &Matrix) -> Result<Prior> = Prior::new;
    let _: fn(Vector) -> Result<Prior> = Prior::known;
    let _: fn(&StateSpace) -> Result<Prior> = Prior::stationary;
    let _: fn(&StateSpace) -> Result<Prior> = Prior::diffuse;
    let _: fn(&StateSpace) -> Result<Prior> = Prior::long_run;
    let _: fn(Prior, Matrix) -> Result<Prior> = Prior::with_diffuse_directions;
    let _: fn(Prior) -> Prior = Prior::about_first_period;
    let _: fn(&Prior) -> Result<Gaussian> = Prior::distribution;
}

fn real_time_filter_items() {
    implements!(RealTimeFilter: Clone, Debug, Send, Sync);
    let _: fn(&RealTimeFilter) -> &[FilterStep] = RealTimeFilter::steps;
    let _: fn(&RealTimeFilter, &Matrix, &Matrix) -> Result<TimeVarying> = RealTimeFilter::outcomes;
}

fn recovery_items() {
    implements!(Recovery: Clone, Debug, Send, Sync);
    let _: fn(&Recovery) -> Vec<bool> = Recovery::invertible;
    let _: fn(&Recovery) -> Vec<bool> = Recovery::recoverable;
    let _: fn(&Recovery, usize) -> Result<Vec<Matrix>> = Recovery::error_covariances;
    let _: fn(&Recovery) -> &Matrix = Recovery::eventual_error_covariance;
    let _: fn(&Recovery) -> Option<&[Root]> = Recovery::zeros;
}

fn reduced_form_items(value: ReducedForm) {
    implements!(ReducedForm: Clone, Debug, Send, Sync);
    let ReducedForm {
        economy,
        choices,
        choices_on_states,
        choices_on_indicators,
        rule,
        expectational_equations,
        required_information,
        determinacy,
        ..
    } = value;
    let _: Economy = economy;
    let _: Vec<usize> = choices;
    let _: Matrix = choices_on_states;
    let _: Matrix = choices_on_indicators;
    let _: Matrix = rule;
    let _: Vec<usize> = expectational_equations;
    let _: Matrix = required_information;
    let _: Determinacy = determinacy;
}

fn response_items(value: Response) {
    implements!(Response: Clone, Debug, Send, Sync);
    let Response {
        on_states,
        on_estimates,
        on_multipliers,
        ..
    } = value;
    let _: Matrix = on_states;
    let _: Matrix = on_estimates;
    let _: Matrix = on_multipliers;
}

fn revelation_items(value: Revelation) {
    implements!(Revelation: Clone, Copy, Debug, Eq, Hash, PartialEq, Send, Sync);
    match value {
        Revelation::Instant => {}
        Revelation::Asymptotic => {}
        Revelation::Never => {}
    }
}

fn saddle_path_items(value: SaddlePath) {
    implements!(SaddlePath: Clone, Debug, Send, Sync);
    let SaddlePath {
        transition,
        policy,
        determinacy,
        ..
    } = value;
    let _: Matrix = transition;
    let _: Matrix = policy;
    let _: Determinacy = determinacy;
}

fn simple_rule_items() {
    implements!(SimpleRule: Clone, Debug, Default, Send, Sync);
    let _: fn() -> SimpleRule = SimpleRule::new;
    let _: fn(SimpleRule, Matrix) -> SimpleRule = SimpleRule::on_estimates;
    let _: fn(SimpleRule, Matrix) -> SimpleRule = SimpleRule::on_forecasts;
    let _: fn(SimpleRule, Matrix) -> SimpleRule = SimpleRule::on_indicators;
}

fn smoothed_items(value: Smoothed) {
    implements!(Smoothed: Clone, Debug, Send, Sync);
    let Smoothed {
        initial_state,
        states,
        shocks,
        ..
    } = value;
    let _: Gaussian = initial_state;
    let _: Vec<Gaussian> = states;
    let _: Vec<Gaussian> = shocks;
}

fn solution_items(value: Solution) {
    implements!(Solution: Clone, Debug, Send, Sync);
    let Solution {
        transition,
        impact,
        determinacy,
        ..
    } = value;
    let _: Matrix = transition;
    let _: Matrix = impact;
    let _: Determinacy = determinacy;
    let _: fn(&Solution, Matrix) -> Result<StateSpace> = Solution::state_space;
}

fn start_items(value: Start) {
    implements!(Start: Clone, Copy, Debug, Eq, PartialEq, Send, Sync);
    match value {
        Start::PeriodZero => {}
        Start::Timeless => {}
        _ => {}
    }
}

fn state_space_items() {
    implements!(StateSpace: Clone, Debug, PartialEq, Send, Sync);
    let _: fn(&StateSpace) -> Result<Recovery> = StateSpace::recovery;
    let _: fn(&StateSpace, &Prior, &Matrix) -> Result<Filtered> = StateSpace::filter;
    let _: fn(&StateSpace, &Prior, &Matrix, usize) -> Result<Forecast> = StateSpace::forecast;
    let _: fn(&StateSpace, &Prior, &Matrix) -> Result<HistoricalDecomposition> =
        StateSpace::historical_decomposition;
    let _: fn(&StateSpace, &StateSpace, &Prior, &Matrix) -> Result<HistoricalDecomposition> =
        StateSpace::historical_decomposition_of;
    let _: fn(&StateSpace, f64) -> Result<StateSpace> = StateSpace::hodrick_prescott_cycle;
    let _: fn(&StateSpace, &Prior, &Matrix) -> Result<f64> = StateSpace::log_likelihood;
    let _: fn(&StateSpace, &Matrix, usize) -> Result<f64> = StateSpace::long_run_log_likelihood;
    let _: fn(&StateSpace) -> Result<Moments> = StateSpace::moments;
    let _: fn(&StateSpace, usize) -> Result<Vec<Matrix>> = StateSpace::impulse_responses;
    let _: fn(&StateSpace, usize) -> Result<Vec<Matrix>> = StateSpace::variance_decomposition;
    let _: fn(&StateSpace, &Prior, usize, u64) -> Result<Path> = StateSpace::simulate;
    let _: fn(&StateSpace, &Vector, &Matrix) -> Result<Path> = StateSpace::propagate;
    let _: fn(&StateSpace, &Prior, &Matrix) -> Result<Smoothed> = StateSpace::smooth;
    let _: fn(&StateSpace, &Prior, &Matrix, usize, u64) -> Result<Vec<Path>> =
        StateSpace::draw_histories;
    let _: fn(Matrix, Matrix, Matrix) -> Result<StateSpace> = StateSpace::new;
    let _: fn(Matrix, Matrix, &Matrix) -> Result<StateSpace> = StateSpace::from_joint_covariance;
    let _: fn(StateSpace, Matrix) -> Result<StateSpace> = StateSpace::with_noise_loading;
    let _: fn(StateSpace, &Matrix) -> Result<StateSpace> = StateSpace::with_measurement_errors;
    let _: fn(StateSpace, Vector) -> Result<StateSpace> = StateSpace::with_state_intercept;
    let _: fn(StateSpace, Vector) -> Result<StateSpace> = StateSpace::with_observation_intercept;
    let _: fn(&StateSpace, Matrix) -> Result<StateSpace> = StateSpace::observing;
    let _: fn(&StateSpace) -> &Matrix = StateSpace::transition;
    let _: fn(&StateSpace) -> &Matrix = StateSpace::shock_loading;
    let _: fn(&StateSpace) -> &Matrix = StateSpace::observation;
    let _: fn(&StateSpace) -> &Matrix = StateSpace::noise_loading;
    let _: fn(&StateSpace) -> &Vector = StateSpace::state_intercept;
    let _: fn(&StateSpace) -> &Vector = StateSpace::observation_intercept;
    let _: fn(&StateSpace) -> usize = StateSpace::states;
    let _: fn(&StateSpace) -> usize = StateSpace::observables;
    let _: fn(&StateSpace) -> usize = StateSpace::shocks;
    let _: fn(&StateSpace, usize) -> Result<Var> = StateSpace::population_var;
}

fn time_varying_items() {
    implements!(TimeVarying: Clone, Debug, PartialEq, Send, Sync);
    let _: fn(Vec<StateSpace>) -> Result<TimeVarying> = TimeVarying::new;
    let _: fn(&TimeVarying) -> &[StateSpace] = TimeVarying::periods;
    let _: fn(&TimeVarying, &Prior, &Matrix) -> Result<Filtered> = TimeVarying::filter;
    let _: fn(&TimeVarying, &Prior, &Matrix) -> Result<f64> = TimeVarying::log_likelihood;
    let _: fn(&TimeVarying, &Prior, &Matrix) -> Result<Smoothed> = TimeVarying::smooth;
    let _: fn(&TimeVarying, &Prior, &Matrix, usize, u64) -> Result<Vec<Path>> =
        TimeVarying::draw_histories;
    let _: fn(&TimeVarying, &Prior, &Matrix, usize) -> Result<Forecast> = TimeVarying::forecast;
    let _: fn(&TimeVarying, &Prior, u64) -> Result<Path> = TimeVarying::simulate;
    let _: fn(&TimeVarying, &Vector, &Matrix) -> Result<Path> = TimeVarying::propagate;
    let _: fn(&TimeVarying, usize, usize) -> Result<Vec<Matrix>> = TimeVarying::impulse_responses;
    let _: fn(&TimeVarying, &Prior) -> Result<Forecast> = TimeVarying::moments;
}

fn updating_equation_items(value: UpdatingEquation) {
    implements!(UpdatingEquation: Clone, Debug, Send, Sync);
    let UpdatingEquation {
        on_forecast,
        on_indicators,
        on_multipliers,
        ..
    } = value;
    let _: Matrix = on_forecast;
    let _: Matrix = on_indicators;
    let _: Matrix = on_multipliers;
}

fn var_items() {
    implements!(Var: Clone, Debug, PartialEq, Send, Sync);
    let _: fn(&Matrix, usize) -> Result<VarFit> = Var::estimate;
    let _: fn(Vector, Vec<Matrix>, Matrix) -> Result<Var> = Var::new;
    let _: fn(&Var) -> &Vector = Var::intercept;
    let _: fn(&Var) -> &[Matrix] = Var::coefficients;
    let _: fn(&Var) -> &Matrix = Var::covariance;
    let _: fn(&Var) -> Result<Matrix> = Var::long_run_impact;
    let _: fn(&Var, &Matrix) -> Result<StateSpace> = Var::state_space;
}

fn var_fit_items() {
    implements!(VarFit: Clone, Debug, Send, Sync);
    let _: fn(&VarFit) -> &Var = VarFit::var;
    let _: fn(&VarFit) -> &[usize] = VarFit::periods;
    let _: fn(&VarFit) -> &Matrix = VarFit::residuals;

    fn bootstrap(
        this: &VarFit,
        statistic: impl Fn(&Var) -> Result<Vec<Matrix>>,
        probability: f64,
        replications: usize,
        seed: u64,
    ) -> Result<Bands> {
        VarFit::bootstrap(this, statistic, probability, replications, seed)
    }
}

fn verdict_items(value: Verdict) {
    implements!(Verdict: Clone, Copy, Debug, Eq, Hash, PartialEq, Send, Sync);
    match value {
        Verdict::Unique => {}
        Verdict::Indeterminate => {}
        Verdict::NoStableSolution => {}
    }
}
