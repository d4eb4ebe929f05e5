//! `just bench`: every solver, and the whole step from parameters to likelihood, at each size.

use std::cell::LazyCell;
use std::time::Duration;

use criterion::{BenchmarkId, Criterion, SamplingMode};
use infoset::Prior;
use infoset_bench::{Case, Lyapunov, Result, Riccati, SIZES, Series, VARIANTS, sectors};
use infoset_model::Likelihood;

/// Times `work` on each variant in turn. A size that the arguments leave out is never prepared.
fn at_each_size<Input, Output>(
    criterion: &mut Criterion,
    name: &str,
    prepare: impl Fn(usize) -> Result<Input>,
    work: impl Fn(&Input, usize) -> Result<Output>,
) {
    let mut group = criterion.benchmark_group(name);
    group.sampling_mode(SamplingMode::Flat);
    for states in SIZES {
        let input = LazyCell::new(|| prepare(states).expect("the input is valid"));
        let mut variant = 0;
        group.bench_function(BenchmarkId::from_parameter(states), |bencher| {
            let input = &*input;
            bencher.iter(|| {
                variant = (variant + 1) % VARIANTS;
                work(input, variant).expect("the problem has a solution")
            });
        });
    }
    group.finish();
}

fn matrix_equations(criterion: &mut Criterion) {
    at_each_size(
        criterion,
        "riccati",
        |n| Ok(Riccati::new(n)),
        Riccati::solve,
    );
    at_each_size(
        criterion,
        "lyapunov",
        |n| Ok(Lyapunov::new(n)),
        Lyapunov::solve,
    );
}

fn expectations(criterion: &mut Criterion) {
    let prepare = |states| {
        let case = sectors(states)?;
        (0..VARIANTS)
            .map(|k| case.equations(k))
            .collect::<Result<Vec<_>>>()
    };
    at_each_size(criterion, "expectations/solve", prepare, |all, k| {
        Ok(all[k].0.solve()?)
    });
    at_each_size(criterion, "expectations/process", prepare, |all, k| {
        let (equations, observed) = &all[k];
        Ok(equations.process(observed, None)?)
    });
}

fn filters(criterion: &mut Criterion) {
    at_each_size(
        criterion,
        "likelihood",
        Series::random,
        Series::log_likelihood,
    );
    at_each_size(criterion, "filter", Series::random, |series, k| {
        let model = &series.models[k];
        Ok(model.filter(&Prior::long_run(model)?, &series.data)?)
    });
    at_each_size(criterion, "smoother", Series::random, |series, k| {
        let model = &series.models[k];
        Ok(model.smooth(&Prior::long_run(model)?, &series.data)?)
    });
}

fn whole_step(criterion: &mut Criterion) {
    for (name, informed) in [("full", true), ("imperfect", false)] {
        let prepare = |states| {
            let case = sectors(states)?;
            // All price indices but one: fewer signals than shocks, so the state is never revealed.
            let seen = (!informed).then(|| &case.model.observables()[1..]);
            Ok((case.likelihood(seen)?, case))
        };
        let work =
            |(likelihood, case): &(Likelihood, Case), k: usize| Ok(likelihood.at(&case.points[k])?);
        at_each_size(criterion, &format!("step/{name}"), prepare, work);
        let work = |(likelihood, case): &(Likelihood, Case), k: usize| {
            Ok(likelihood.gradient(&case.points[k], &mut case.points[k].clone())?)
        };
        at_each_size(criterion, &format!("gradient/{name}"), prepare, work);
    }
}

fn main() {
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(Duration::from_millis(200))
        .measurement_time(Duration::from_secs(1))
        .nresamples(10_000)
        .configure_from_args();
    for group in [matrix_equations, expectations, filters, whole_step] {
        group(&mut criterion);
    }
    criterion.final_summary();
}
