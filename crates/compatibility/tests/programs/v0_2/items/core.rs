//! Every documented item that `infoset` 0.2.0 adds. Frozen.

use std::fmt::Debug;
use std::hash::Hash;

use infoset::{
    AgentsModel, AgentsSolution, Approximation, Densities, Economy, EndogenousFilter, Equilibrium,
    Error, GeneralForm, Inference, LinearModel, Marginals, Matrix, Moments, PolicyModel, Prior,
    Result, SecondStart, Selection, StateSpace, Vector,
};

fn agents_model_items() {
    implements!(AgentsModel: Clone, Debug, Send, Sync);
    let _: f64 = AgentsModel::TOLERANCE;
    let _: fn(LinearModel, Vec<Vec<usize>>) -> Result<AgentsModel> = AgentsModel::new;
    let _: fn(AgentsModel, usize, usize) -> Result<AgentsModel> = AgentsModel::with_expectations;
    let _: fn(AgentsModel, usize, usize, usize) -> Result<AgentsModel> = AgentsModel::with_choice;
    let _: fn(AgentsModel, usize, usize) -> Result<AgentsModel> = AgentsModel::with_average;
    let _: fn(AgentsModel, &[usize]) -> Result<AgentsModel> = AgentsModel::with_idiosyncratic;
    let _: fn(AgentsModel, f64) -> Result<AgentsModel> = AgentsModel::with_tolerance;
    let _: fn(AgentsModel, Selection) -> AgentsModel = AgentsModel::with_selection;
    let _: fn(&AgentsModel) -> Result<Vec<bool>> = AgentsModel::idiosyncratic_variables;
    let _: fn(&AgentsModel) -> Result<AgentsSolution> = AgentsModel::solve;
    let _: fn(&AgentsModel, &[usize]) -> Result<StateSpace> = AgentsModel::process;
    let _: fn(&AgentsModel, &AgentsSolution) -> Result<SecondStart> = AgentsModel::second_start;
}

fn agents_solution_items(value: AgentsSolution) {
    implements!(AgentsSolution: Clone, Debug, Send, Sync);
    let AgentsSolution {
        variables,
        idiosyncratic,
        approximation,
        ..
    } = value;
    let _: StateSpace = variables;
    let _: Vec<bool> = idiosyncratic;
    let _: Option<Approximation> = approximation;
    let _: fn(&AgentsSolution, usize, &[usize], usize) -> Result<StateSpace> =
        AgentsSolution::average_expectations;
    let _: fn(&AgentsSolution, &[usize]) -> Result<StateSpace> = AgentsSolution::process;
    let _: fn(&AgentsSolution) -> Result<StateSpace> = AgentsSolution::full_information;
    let _: fn(&AgentsSolution) -> Result<StateSpace> = AgentsSolution::variables_and_estimates;
    let _: fn(&AgentsSolution, usize) -> Result<StateSpace> = AgentsSolution::estimates;
    let _: fn(&AgentsSolution, usize) -> Result<StateSpace> = AgentsSolution::errors;
    let _: fn(&AgentsSolution, usize) -> Result<Vector> = AgentsSolution::error_variances;
    let _: fn(&AgentsSolution) -> Result<Vector> = AgentsSolution::dispersion;
}

fn approximation_items(value: Approximation) {
    implements!(Approximation: Clone, Copy, Debug, PartialEq, Send, Sync);
    let Approximation { order, error, .. } = value;
    let _: usize = order;
    let _: f64 = error;
}

fn densities_items(value: Densities) {
    implements!(Densities: Clone, Debug, Send, Sync);
    let Densities {
        log_densities,
        is_diffuse,
        redundant_observations,
        ..
    } = value;
    let _: Vec<f64> = log_densities;
    let _: bool = is_diffuse;
    let _: usize = redundant_observations;
}

fn economy_items() {
    let _: fn(&Economy) -> Result<EndogenousFilter> = Economy::filter_from_known_trends;
}

fn endogenous_filter_items() {
    let _: fn(&EndogenousFilter, &Matrix) -> Result<Vector> = EndogenousFilter::error_variances;
}

fn equilibrium_items() {
    let _: fn(&Equilibrium, &[usize]) -> Result<StateSpace> = Equilibrium::process;
    let _: fn(&Equilibrium, &[usize]) -> Result<Equilibrium> = Equilibrium::also_observing;
    let _: fn(&Equilibrium) -> bool = Equilibrium::is_revealing;
    let _: fn(&Equilibrium) -> Result<bool> = Equilibrium::has_revealing_alternative;
}

fn error_items(value: Error) {
    match value {
        Error::ChoiceNotDetermined {
            equation, variable, ..
        } => {
            let _: usize = equation;
            let _: usize = variable;
        }
        Error::NotRevealing => {}
        Error::AgentsUnsettled {
            error,
            order,
            tolerance,
            ..
        } => {
            let _: f64 = error;
            let _: usize = order;
            let _: f64 = tolerance;
        }
        Error::TooLarge { bytes, .. } => {
            let _: usize = bytes;
        }
        _ => {}
    }
}

fn general_form_items() {
    let _: fn(GeneralForm, Selection) -> GeneralForm = GeneralForm::with_selection;
}

fn inference_items() {
    implements!(Inference<'_>: Clone, Copy, Debug, Send, Sync);

    fn starting_from<'a>(this: Inference<'a>, prior: &'a Prior) -> Result<Inference<'a>> {
        Inference::starting_from(this, prior)
    }

    fn log_densities<'a>(this: &Inference<'a>) -> Result<Densities> {
        Inference::log_densities(this)
    }

    fn with_memory<'a>(this: Inference<'a>, bytes: usize) -> Inference<'a> {
        Inference::with_memory(this, bytes)
    }

    fn filtered<'a>(this: &Inference<'a>) -> Result<Marginals> {
        Inference::filtered(this)
    }

    fn forecast<'a>(this: &Inference<'a>, horizon: usize) -> Result<Marginals> {
        Inference::forecast(this, horizon)
    }

    fn smoothed<'a>(this: &Inference<'a>) -> Result<(Marginals, Matrix)> {
        Inference::smoothed(this)
    }
}

fn linear_model_items() {
    let _: fn(LinearModel, usize, usize) -> Result<LinearModel> = LinearModel::with_choice;
    let _: fn(LinearModel, Selection) -> LinearModel = LinearModel::with_selection;
    let _: fn(&LinearModel) -> Result<Vec<(usize, usize)>> = LinearModel::undeclared_choices;
}

fn marginals_items(value: Marginals) {
    implements!(Marginals: Clone, Debug, Send, Sync);
    let Marginals {
        means,
        standard_deviations,
        ..
    } = value;
    let _: Matrix = means;
    let _: Matrix = standard_deviations;
}

fn moments_items() {
    let _: fn(&Moments, u32) -> Result<Vec<Option<Vec<f64>>>> = Moments::own_autocovariances;
}

fn policy_model_items() {
    let _: fn(PolicyModel, Selection) -> PolicyModel = PolicyModel::with_selection;
}

fn second_start_items(value: SecondStart) {
    implements!(SecondStart: Clone, Debug, Send, Sync);
    match value {
        SecondStart::Same => {}
        SecondStart::Different {
            solution, distance, ..
        } => {
            let _: Box<AgentsSolution> = solution;
            let _: f64 = distance;
        }
        SecondStart::Failed(field0) => {
            let _: Error = field0;
        }
        _ => {}
    }
}

fn selection_items(value: Selection) {
    implements!(Selection: Clone, Copy, Debug, Default, Eq, Hash, PartialEq, Send, Sync);
    match value {
        Selection::Minimal => {}
        Selection::Revealing => {}
        Selection::Either => {}
        _ => {}
    }
}

fn state_space_items() {
    let _: fn(&StateSpace, &Matrix) -> Result<Vec<Matrix>> = StateSpace::contributions;
    let _: fn(&StateSpace, &Matrix) -> Result<Densities> = StateSpace::log_densities;
    let _: fn(StateSpace) -> StateSpace = StateSpace::with_unknown_start;

    fn infer<'a>(
        this: &'a StateSpace,
        variables: &'a Matrix,
        data: &'a Matrix,
    ) -> Result<Inference<'a>> {
        StateSpace::infer(this, variables, data)
    }
}
