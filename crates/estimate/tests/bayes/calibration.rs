//! Over many seeds, errors must be as large as they are said to be.

use infoset_estimate::{Draws, Metropolis, Smc};

use crate::conjugate::{Above, Regression};

const SEEDS: u64 = 60;

/// The root mean square of 60 standard normal errors is within 0.3 of one, but for once in 1000 times.
/// SMC takes the greater of two estimates of its error, so its `least` is lower.
fn check(above: Above, least: f64, names: &[&str], sample: impl Fn(&Regression, u64) -> Draws) {
    let exact = Regression::new(above);
    let errors = (0..SEEDS).map(|seed| {
        let draws = sample(&exact, seed);
        let variance = &draws.summaries()[0];
        let marginal = draws.marginal_likelihood(&exact.posterior).unwrap();
        let marginals = std::iter::once(marginal).chain(draws.harmonic_mean());
        let mut errors = vec![(variance.mean - exact.variance) / variance.monte_carlo_error];
        errors.extend(marginals.map(|it| (it.log - exact.log_marginal) / it.standard_error));
        errors
    });
    let errors: Vec<Vec<f64>> = errors.collect();
    for (k, name) in names.iter().enumerate() {
        let moment = |power| errors.iter().map(|it| it[k].powi(power)).sum::<f64>() / SEEDS as f64;
        let (bias, size) = (moment(1), moment(2).sqrt());
        println!("{above:?} {name}: bias {bias:.2}, size {size:.2}");
        assert!(bias.abs() < 0.45 && (least..1.3).contains(&size));
    }
}

#[test]
fn the_errors_of_chains_are_calibrated() {
    for above in [Above::Allowed, Above::Rejected] {
        check(
            above,
            0.7,
            &["mean", "bridge", "harmonic"],
            |exact, seed| {
                let mode = exact.posterior.mode(1, seed).unwrap();
                let settings = Metropolis::new(2000, seed).with_warmup(500);
                settings.sample(&exact.posterior, &mode, 2).unwrap()
            },
        );
    }
}

#[test]
fn the_errors_of_one_population_are_calibrated() {
    for above in [Above::Allowed, Above::Rejected] {
        check(above, 0.6, &["mean", "marginal"], |exact, seed| {
            Smc::new(300, seed).sample(&exact.posterior, 1).unwrap()
        });
    }
}

#[test]
fn the_errors_of_several_populations_are_calibrated() {
    check(
        Above::OutOfBounds,
        0.6,
        &["mean", "marginal"],
        |exact, seed| Smc::new(100, seed).sample(&exact.posterior, 4).unwrap(),
    );
}
