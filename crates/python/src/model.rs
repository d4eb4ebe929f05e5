//! A model file, its equilibrium, and what can be asked of them without sampling.

use std::sync::Arc;

use infoset_analysis::internal::with;
use infoset_analysis::{
    self as analysis, FilterOptions, ForecastOptions, IdentifyOptions, Information, MomentOptions,
    ParameterSet, ResponseOptions, RuleOptions, SimulationOptions, SmootherOptions, internal,
};
use infoset_report::Report;
use infoset_report::results::{
    forecast, identify, irf, likelihood, moments, reveal, rules, simulate, states,
};
use pyo3::prelude::*;

use crate::matrices::StateSpace;
use crate::refusal::Result;
use crate::requests::{Data, Sets, Source};
use crate::results::Results;
use crate::work::{Caller, parallel, serial};

pub type Listener<'a, 'py> = &'a Bound<'py, PyAny>;

#[pyclass(frozen, module = "infoset._native")]
pub struct Model {
    pub model: analysis::Model,
    #[pyo3(get)]
    pub digest: String,
    #[pyo3(get)]
    variables: Vec<String>,
    #[pyo3(get)]
    shocks: Vec<String>,
    #[pyo3(get)]
    observables: Vec<String>,
    #[pyo3(get)]
    parameters: Vec<(String, f64)>,
    #[pyo3(get)]
    information: String,
}

#[pymethods]
impl Model {
    #[new]
    fn new(listener: Listener, source: Source) -> PyResult<Self> {
        serial(listener, move |caller| {
            let settings = source.settings(&caller.monitor);
            let model = match &source.text {
                Some(text) => {
                    analysis::Model::parse(&source.path.to_string_lossy(), text, &settings)
                }
                None => analysis::Model::read(&source.path, &settings),
            }?;
            let outline = internal::outline(&model);
            Ok(Self {
                digest: model.digest(),
                variables: outline.variables,
                shocks: outline.shocks,
                observables: outline.observables,
                parameters: outline.parameters,
                information: model.information().to_string(),
                model: internal::anchored(model),
            })
        })
    }

    fn solve(&self, listener: Listener, sets: Sets) -> PyResult<Economy> {
        let (model, digest) = (self.model.clone(), self.digest.clone());
        serial(listener, move |caller| {
            let economy =
                internal::model_under(&model, &caller.monitor).solve(&sets.declared().one())?;
            Ok(Economy::new(economy, digest))
        })
    }

    fn identify(
        &self,
        listener: Listener,
        sets: Sets,
        at: &str,
        periods: Option<usize>,
        data: Option<Data>,
        prefilter: Option<bool>,
    ) -> PyResult<Results> {
        let (model, digest) = (self.model.clone(), self.digest.clone());
        let options = IdentifyOptions::default().at(match at {
            "calibration" => ParameterSet::Calibration,
            "prior-mean" => ParameterSet::PriorMean,
            "prior-mode" => ParameterSet::PriorMode,
            _ => ParameterSet::Start,
        });
        parallel(listener, move |caller| {
            let options = with(options, IdentifyOptions::periods, periods);
            let options = with(
                options,
                IdentifyOptions::data,
                data.map(Data::read).transpose()?,
            );
            let options = with(options, IdentifyOptions::prefilter, prefilter);
            let model = internal::model_under(&model, &caller.monitor);
            let found = model.identify(&sets.declared().one(), &options)?;
            Ok(Results::new(&digest, found, identify::report))
        })
    }
}

#[pyclass(frozen, module = "infoset._native")]
pub struct Economy {
    economy: Arc<analysis::Economy>,
    digest: String,
    #[pyo3(get)]
    variables: Vec<String>,
    #[pyo3(get)]
    shocks: Vec<String>,
    #[pyo3(get)]
    information: String,
}

impl Economy {
    pub fn new(economy: analysis::Economy, digest: String) -> Self {
        Self {
            variables: economy.variables().to_vec(),
            shocks: economy.shocks().to_vec(),
            information: economy.information().to_string(),
            economy: economy.into(),
            digest,
        }
    }

    /// The work of getting a result, and of saying how it is laid out.
    fn work<T: Send + Sync + 'static>(
        &self,
        compute: impl FnOnce(&analysis::Economy) -> Result<T> + Send + 'static,
        layout: fn(&(Information, T)) -> Report<'_>,
    ) -> impl FnOnce(&Caller) -> Result<Results> + Send + 'static {
        let (economy, digest) = (self.economy.clone(), self.digest.clone());
        move |caller| {
            let found = compute(&internal::economy_under(&economy, &caller.monitor))?;
            Ok(Results::new(
                &digest,
                (economy.information().clone(), found),
                layout,
            ))
        }
    }
}

#[pymethods]
impl Economy {
    fn rules(&self, listener: Listener, variables: Vec<String>) -> PyResult<Results> {
        let options = RuleOptions::default().variables(variables);
        let compute = move |economy: &analysis::Economy| Ok(economy.rules(&options)?);
        serial(
            listener,
            self.work(compute, |(seen, found)| rules::report(seen, found)),
        )
    }

    fn irf(
        &self,
        listener: Listener,
        variables: Vec<String>,
        shocks: Vec<String>,
        periods: usize,
        orders: usize,
    ) -> PyResult<Results> {
        let options = ResponseOptions::default()
            .variables(variables)
            .shocks(shocks);
        let options = options.periods(periods).orders(orders);
        let compute = move |economy: &analysis::Economy| Ok(economy.responses(&options)?);
        serial(
            listener,
            self.work(compute, |(seen, found)| irf::report(seen, found)),
        )
    }

    fn moments(
        &self,
        listener: Listener,
        variables: Vec<String>,
        hp_filter: Option<f64>,
        lags: u32,
        horizons: Vec<usize>,
    ) -> PyResult<Results> {
        let options = MomentOptions::default()
            .variables(variables)
            .hp_filter(hp_filter);
        let options = options.lags(lags).horizons(horizons);
        let compute = move |economy: &analysis::Economy| Ok(economy.moments(&options)?);
        serial(
            listener,
            self.work(compute, |(seen, found)| moments::report(seen, found)),
        )
    }

    fn simulate(
        &self,
        listener: Listener,
        variables: Vec<String>,
        periods: usize,
        drop: usize,
        seed: u64,
    ) -> PyResult<Results> {
        let options = SimulationOptions::default()
            .variables(variables)
            .periods(periods);
        let options = options.burn_in(drop).seed(seed);
        let compute = move |economy: &analysis::Economy| Ok(economy.simulate(&options)?);
        serial(
            listener,
            self.work(compute, |(seen, found)| simulate::report(seen, found)),
        )
    }

    fn reveal(&self, listener: Listener) -> PyResult<Results> {
        let compute = |economy: &analysis::Economy| Ok(economy.reveal()?);
        parallel(
            listener,
            self.work(compute, |(seen, found)| reveal::report(seen, found)),
        )
    }

    fn filter(&self, listener: Listener, variables: Vec<String>, data: Data) -> PyResult<Results> {
        let options = FilterOptions::default().variables(variables);
        let compute =
            move |economy: &analysis::Economy| Ok(economy.filter(&data.read()?, &options)?);
        serial(
            listener,
            self.work(compute, |(seen, found)| states::filtered(seen, found)),
        )
    }

    fn smooth(&self, listener: Listener, variables: Vec<String>, data: Data) -> PyResult<Results> {
        let options = SmootherOptions::default()
            .variables(variables)
            .decomposition(true);
        let compute =
            move |economy: &analysis::Economy| Ok(economy.smooth(&data.read()?, &options)?);
        serial(
            listener,
            self.work(compute, |(seen, found)| states::smoothed(seen, found)),
        )
    }

    fn forecast(
        &self,
        listener: Listener,
        variables: Vec<String>,
        data: Data,
        periods: usize,
        coverage: f64,
    ) -> PyResult<Results> {
        let options = ForecastOptions::default().variables(variables);
        let options = options.periods(periods).coverage(coverage);
        let compute =
            move |economy: &analysis::Economy| Ok(economy.forecast(Some(&data.read()?), &options)?);
        serial(
            listener,
            self.work(compute, |(seen, found)| forecast::report(seen, found)),
        )
    }

    fn likelihood(&self, listener: Listener, data: Data) -> PyResult<Results> {
        let compute = move |economy: &analysis::Economy| Ok(economy.likelihood(&data.read()?)?);
        serial(
            listener,
            self.work(compute, |(seen, found)| likelihood::report(seen, found)),
        )
    }

    fn state_space(&self, listener: Listener) -> PyResult<StateSpace> {
        let economy = self.economy.clone();
        serial(listener, move |_| Ok(economy.state_space()?.into()))
    }
}
