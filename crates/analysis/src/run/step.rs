//! The results of one of a file's commands.

use infoset::Determinacy;

use crate::{
    Fit, Forecast, Identification, Information, Labelled, Moments, ResponseBands, Responses,
    Reveal, Rules, Simulation, Smoothed, Views,
};

/// Which command a [`Step`] carried out.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum StepKind {
    /// `steady`.
    Steady,
    /// `check`.
    Check,
    /// `resid`.
    Resid,
    /// `stoch_simul`, `ramsey_policy` or `discretionary_policy`.
    StochSimul,
    /// `calib_smoother`.
    CalibSmoother,
    /// `shock_decomposition`.
    ShockDecomposition,
    /// `forecast`.
    Forecast,
    /// `estimation`.
    Estimation,
    /// `identification`.
    Identification,
    /// What a file without commands gets: its solution, moments and responses.
    Overview,
}

impl StepKind {
    /// The command's name.
    pub fn name(self) -> &'static str {
        match self {
            Self::Steady => "steady",
            Self::Check => "check",
            Self::Resid => "resid",
            Self::StochSimul => "stoch_simul",
            Self::CalibSmoother => "calib_smoother",
            Self::ShockDecomposition => "shock_decomposition",
            Self::Forecast => "forecast",
            Self::Estimation => "estimation",
            Self::Identification => "identification",
            Self::Overview => "overview",
        }
    }
}

/// One of a file's commands, with the results that it and its options ask for.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Step {
    /// Its place among the steps, from one. Those of `identification` are counted apart, since
    /// stored checkpoints are found by numbers that leave them out.
    pub number: usize,
    /// The command.
    pub kind: StepKind,
    /// Where the file has it.
    pub line: Option<usize>,
    /// The [digest](crate::Model::digest) of the model as it stands there.
    pub digest: String,
    /// What agents see.
    pub information: Information,
    /// Whether the file asks for no tables.
    pub noprint: bool,
    /// Whether the file asks for no figures.
    pub nograph: bool,
    /// Each variable's `value`, from `steady`.
    pub steady_state: Option<Labelled>,
    /// The roots, from `check`, unless there is a planner.
    pub determinacy: Option<Determinacy>,
    /// Each static equation's `residual`, from `resid`.
    pub residuals: Option<Labelled>,
    /// The decision rules.
    pub rules: Option<Rules>,
    /// The exact moments.
    pub moments: Option<Views<Moments>>,
    /// The impulse responses.
    pub responses: Option<Responses>,
    /// A random history.
    pub simulation: Option<Simulation>,
    /// What agents can infer.
    pub reveal: Option<Reveal>,
    /// The estimates, which later steps use.
    pub fit: Option<Fit>,
    /// The posterior of the responses.
    pub response_bands: Option<ResponseBands>,
    /// The smoothed variables and shocks.
    pub smoothed: Option<Smoothed>,
    /// The forecast.
    pub forecast: Option<Forecast>,
    /// What the observables can tell of the parameters.
    pub identification: Option<Identification>,
    /// Warnings about the step, beyond those in its results.
    pub warnings: Vec<String>,
}

impl Step {
    pub(super) fn new(number: usize, model: &crate::Model, information: Information) -> Self {
        Self {
            number,
            kind: StepKind::Overview,
            digest: model.digest(),
            line: None,
            information,
            noprint: false,
            nograph: false,
            steady_state: None,
            determinacy: None,
            residuals: None,
            rules: None,
            moments: None,
            responses: None,
            simulation: None,
            reveal: None,
            fit: None,
            response_bands: None,
            smoothed: None,
            forecast: None,
            identification: None,
            warnings: Vec::new(),
        }
    }

    /// Marks it as this command's, to be filled in.
    pub(super) fn of(&mut self, kind: StepKind) -> &mut Self {
        self.kind = kind;
        self
    }

    /// A name that is its own, such as `2-stoch_simul`. Its checkpoints' folder has it.
    pub fn name(&self) -> String {
        match self.kind {
            StepKind::Identification => format!("{}-{}", self.kind.name(), self.number),
            _ => format!("{}-{}", self.number, self.kind.name()),
        }
    }
}
