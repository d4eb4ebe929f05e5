//! Everything that the `infoset` command computes, as a library.
//!
//! A [`Model`], an [`Information`] set and [`Data`] go in. Results with names, periods and warnings
//! come out.
//!
//! ```
//! use infoset_analysis::{Information, Model, ResponseOptions, Settings};
//!
//! fn main() -> infoset_analysis::Result<()> {
//! #   std::env::set_current_dir(concat!(env!("CARGO_MANIFEST_DIR"), "/../..")).unwrap();
//!     let model = Model::read("examples/growth.mod", &Settings::default())?;
//!     let economy = model.solve(&Information::observing(["r"]))?;
//!     let responses = economy.responses(&ResponseOptions::default().periods(20))?;
//!
//!     // Households who see only the return on capital cut consumption on good news.
//!     let consumption = responses.get("e", "c").expect("the file declares both");
//!     assert!(consumption[0] < 0.0);
//!     Ok(())
//! }
//! ```
//!
//! | Command | Call |
//! |---|---|
//! | `solve`, `irf`, `moments` | [`Economy::rules`], [`Economy::responses`], [`Economy::moments`] |
//! | `simulate`, `reveal` | [`Economy::simulate`], [`Economy::reveal`] |
//! | `filter`, `smooth` | [`Economy::filter`], [`Economy::smooth`] |
//! | `forecast`, `likelihood` | [`Economy::forecast`], [`Economy::likelihood`] |
//! | `estimate`, `compare` | [`Model::estimation`], [`Model::comparison`] |
//! | `compare --search` | [`Model::search`] |
//! | `identify` | [`Model::identify`] |
//! | `run` | [`run()`] |
//!
//! Nothing is printed. A [`Monitor`] hears of progress, and can cancel the work. A request that
//! cannot fit in memory is refused before it starts, with [`ErrorKind::Memory`].
//!
//! Works cited by author and year are listed in the repository's `docs/references.md`.

/// The builder method that all options with a list of variables have.
macro_rules! variables_option {
    () => {
        /// Reports only these variables, in this order. An empty list leaves the default.
        #[must_use]
        pub fn variables(mut self, names: impl IntoIterator<Item = impl Into<String>>) -> Self {
            self.variables = names.into_iter().map(Into::into).collect();
            self
        }
    };
}

mod cautions;
mod correlation;
mod data;
mod digest;
mod economy;
mod error;
mod estimation;
mod forecast;
mod frames;
mod identification;
mod inference;
mod information;
#[doc(hidden)]
pub mod internal;
mod labelled;
mod likelihood;
mod measured;
mod memory;
mod model;
mod moments;
mod monitor;
mod names;
mod odds;
mod responses;
mod reveal;
mod rules;
mod run;
mod sample;
mod search;
mod simulation;
mod smoothing;
mod solve;
mod views;
mod workers;

pub use cautions::UsesUnseen;
pub use data::Data;
pub use economy::Economy;
pub use error::{Error, ErrorKind};
pub use estimation::{
    BandOptions, Curve, Densities, Estimation, Fit, LogDensities, LogPosterior, Outcome,
    ResponseBand, ResponseBands, Sampled, Sampler, SamplerSettings,
};
pub use forecast::{Forecast, ForecastOptions, History};
pub use identification::{Identification, IdentifyOptions, OpenDirection, ParameterSet};
pub use information::{Agent, Information};
pub use labelled::Labelled;
pub use likelihood::Likelihood;
pub use model::{Model, Settings};
pub use moments::{MeasuredShares, MomentOptions, Moments};
pub use monitor::{Event, Monitor};
pub use odds::{Comparison, Odds, SetOdds};
pub use responses::{ResponseOptions, Responses, ShockResponses};
pub use reveal::{Candidate, Reveal};
pub use rules::{LawOfMotion, PartialRules, PlannerLoss, RuleOptions, Rules};
pub use run::{RunOptions, Step, StepKind, run};
pub use sample::SampleSummary;
pub use search::{Search, SearchOptions, Watched};
pub use simulation::{Simulation, SimulationOptions};
pub use smoothing::{Decomposition, FilterOptions, Inferred, Smoothed, SmootherOptions};
pub use views::{View, Views};

pub use infoset::{Approximation, Determinacy, Loss, Matrix, Revelation, Selection, Verdict};
pub use infoset_data::{DataFrame, Table};
pub use infoset_model::DynareVersion;

/// The result of anything in this crate that can fail.
pub type Result<T> = std::result::Result<T, Error>;

#[cfg(doctest)]
#[doc = include_str!("../../../README.md")]
struct Readme;

/// The README's copy is only compiled, since it cannot say which folder to run in.
#[test]
fn the_readme_shows_the_example_that_is_run() {
    let shown = (include_str!("lib.rs").lines())
        .map_while(|line| line.strip_prefix("//!"))
        .map(|line| line.strip_prefix(' ').unwrap_or(line))
        .filter(|line| !line.starts_with("# "))
        .collect::<Vec<_>>()
        .join("\n");
    let example = shown.split("```").nth(1).unwrap();
    assert!(
        include_str!("../../../README.md")
            .replace('\r', "")
            .contains(example)
    );
}
