//! Priors against Dynare 5.3 and against quadrature.

use std::f64::consts::FRAC_PI_2;

use approx::{assert_abs_diff_eq, assert_relative_eq};
use infoset_estimate::Family::{
    Beta, Gamma, InverseGamma1, InverseGamma2, Normal, Uniform, Weibull,
};
use infoset_estimate::{Distribution, Parameter, Posterior};

use crate::{flat, prior};

#[test]
fn log_densities_are_those_of_dynare() {
    let record = include_str!("records/dynare.txt");
    assert_eq!(record.lines().count(), 22);
    for line in record.lines() {
        let (name, rest) = line.split_once(' ').unwrap();
        let family = match name {
            "normal" => Normal,
            "gamma" => Gamma,
            "beta" => Beta,
            "uniform" => Uniform,
            "inverse_gamma" => InverseGamma1,
            "inverse_gamma_2" => InverseGamma2,
            _ => Weibull,
        };
        let numbers: Vec<f64> = rest.split(' ').map(|it| it.parse().unwrap()).collect();
        let given = |i: usize| Some(numbers[i]).filter(|number| !number.is_nan());
        let prior = Distribution::new(family, given(0), given(1), given(2), given(3)).unwrap();
        for pair in numbers[4..].chunks(2) {
            let found = prior.log_density(pair[0]);
            assert!((found - pair[1]).abs() < 1e-7, "{found} in {line}");
        }
    }
}

#[test]
fn the_small_new_keynesian_model_has_the_log_prior_of_dynare() {
    let table = [
        (2.09, prior(Gamma, 2.0, 0.5)),
        (0.98, flat(0.0, 1.0)),
        (2.25, prior(Gamma, 1.5, 0.25)),
        (0.65, prior(Gamma, 0.5, 0.25)),
        (0.81, flat(0.0, 1.0)),
        (0.98, flat(0.0, 1.0)),
        (0.93, flat(0.0, 1.0)),
        (0.34, prior(Gamma, 0.5, 0.5)),
        (3.16, prior(Gamma, 7.0, 2.0)),
        (0.51, prior(Normal, 0.4, 0.2)),
        (0.19, prior(InverseGamma1, 0.5, 0.26)),
        (0.65, prior(InverseGamma1, 1.25, 0.65)),
        (0.24, prior(InverseGamma1, 0.63, 0.33)),
    ];
    let parameters = (table.iter().zip('a'..))
        .map(|(&(start, prior), name)| Parameter::new(name, start).with_prior(prior));
    let posterior = Posterior::new(parameters.collect(), |_| Ok(0.0)).unwrap();
    let log_prior = posterior.log_prior(&table.map(|(start, _)| start));
    assert_abs_diff_eq!(log_prior, -11.831_372_42, epsilon = 1e-8);
}

/// The tanh-sinh rule for the expectation of `function` between two values.
fn integral(prior: &Distribution, from: f64, to: f64, function: impl Fn(f64) -> f64) -> f64 {
    let term = |step: i32| {
        let t = f64::from(step) / 128.0;
        let inner = FRAC_PI_2 * t.sinh();
        let value = from + (to - from) / (1.0 + (-2.0 * inner).exp());
        let weight = 0.5 * (to - from) * FRAC_PI_2 * t.cosh() / inner.cosh().powi(2) / 128.0;
        weight * prior.log_density(value).exp() * function(value)
    };
    (-600..=600).map(term).filter(|term| term.is_finite()).sum()
}

fn shifted(family: infoset_estimate::Family, mean: f64, deviation: f64) -> Distribution {
    Distribution::new(family, Some(mean), Some(deviation), Some(-2.0), None).unwrap()
}

#[test]
fn densities_integrate_to_the_stated_moments_and_quantiles() {
    for prior in [
        prior(Normal, -3.0, 2.0),
        prior(Uniform, 1.0, 0.5),
        prior(Gamma, 0.5, 0.7),
        prior(Gamma, 3e-9, 1e-11),
        shifted(Gamma, 1.0, 0.4),
        prior(Beta, 0.1, 0.15),
        prior(Beta, 0.3, 3e-4),
        Distribution::new(Beta, Some(2.0), Some(0.5), Some(1.0), Some(5.0)).unwrap(),
        prior(InverseGamma1, 0.5, 0.15),
        prior(InverseGamma1, 1e6, 1e3),
        shifted(InverseGamma1, 1.0, 0.5),
        shifted(InverseGamma2, 1.0, 0.8),
        prior(Weibull, 0.4, 0.6),
        shifted(Weibull, 1.0, 0.1),
    ] {
        let (mean, deviation) = (prior.mean(), prior.standard_deviation());
        let (from, to) = (prior.quantile(1e-15), prior.quantile(1.0 - 1e-15));
        let moment = |power| integral(&prior, from, to, |x| ((x - mean) / deviation).powi(power));
        for (found, expected) in [(moment(0), 1.0), (moment(1), 0.0), (moment(2), 1.0)] {
            assert!((found - expected).abs() < 1e-6, "{found} for {prior:?}");
        }
        for share in [0.001, 0.3, 0.5, 0.95] {
            let found = integral(&prior, from, prior.quantile(share), |_| 1.0);
            assert!((found - share).abs() < 1e-6, "{found} for {prior:?}");
        }
        assert_eq!((prior.quantile(0.0), prior.quantile(1.0)), prior.support());
        assert!(prior.quantile(1.5).is_nan());
    }
}

#[test]
fn an_infinite_deviation_leaves_the_mean_right() {
    for family in [InverseGamma1, InverseGamma2] {
        let prior = prior(family, 0.02, f64::INFINITY);
        let decade = |k: i32| integral(&prior, 10_f64.powi(k), 10_f64.powi(k + 1), |x| x);
        assert_relative_eq!((-5..8).map(decade).sum::<f64>(), 0.02, max_relative = 1e-8);
    }
}

#[test]
fn the_density_at_an_end_of_the_support_is_its_limit() {
    let at_zero = |family, deviation| prior(family, 0.5, deviation).log_density(0.0);
    assert_abs_diff_eq!(at_zero(Gamma, 0.5), 2.0_f64.ln(), epsilon = 1e-13);
    assert_abs_diff_eq!(at_zero(Weibull, 0.5), 2.0_f64.ln(), epsilon = 1e-12);
    assert_eq!(at_zero(Gamma, 0.6), f64::INFINITY);
    for family in [Gamma, Beta, InverseGamma1, InverseGamma2, Weibull] {
        assert_eq!(at_zero(family, 0.2), f64::NEG_INFINITY);
        for outside in [-0.1, f64::INFINITY, f64::NAN] {
            let found = prior(family, 0.5, 0.2).log_density(outside);
            assert_eq!(found, f64::NEG_INFINITY);
        }
    }
}

#[test]
fn impossible_priors_are_refused_with_the_reason() {
    let (no, inf) = (f64::MIN, f64::INFINITY);
    for (family, numbers, reason) in [
        (Beta, [0.5, 0.5, no, no], "deviation below 0.5"),
        (Beta, [1.2, 0.1, no, no], "mean between 0 and 1"),
        (Beta, [0.5, 0.1, 1.0, 0.0], "lower end below"),
        (Gamma, [1.0, 0.1, 2.0, no], "mean above 2"),
        (Gamma, [1.0, inf, no, no], "finite standard deviation"),
        (Gamma, [1.0, 0.1, 0.0, 5.0], "no fourth parameter"),
        (Gamma, [1.0, 1e-9, no, no], "too narrow"),
        (Gamma, [1e-200, 1e200, no, no], "cannot be computed"),
        (Normal, [0.0, 0.0, no, no], "positive standard deviation"),
        (Normal, [f64::NAN, 1.0, no, no], "finite mean"),
        (Normal, [0.0, 1.0, 0.0, no], "no third parameter"),
        (Weibull, [1.0, no, no, no], "a mean and a standard"),
        (Uniform, [0.5, 0.1, 0.0, 1.0], "not both"),
        (Uniform, [no, no, 0.0, inf], "finite upper end"),
    ] {
        let [a, b, c, d] = numbers.map(|number| (number != no).then_some(number));
        let message = Distribution::new(family, a, b, c, d)
            .unwrap_err()
            .to_string();
        assert!(message.starts_with(&format!("the {family} prior")));
        assert!(message.contains(reason), "{message}");
    }
}

#[test]
fn extreme_moments_give_an_error_or_ordered_quantiles() {
    let sizes = [1e-300, 1e-20, 1e-4, 0.3, 1e4, 1e20, 1e300];
    for family in [
        Normal,
        Gamma,
        Beta,
        Uniform,
        InverseGamma1,
        InverseGamma2,
        Weibull,
    ] {
        for (mean, deviation) in sizes.iter().flat_map(|&mean| sizes.map(|it| (mean, it))) {
            if let Ok(prior) = Distribution::new(family, Some(mean), Some(deviation), None, None) {
                let quantiles = [0.01, 0.4, 0.99].map(|share| prior.quantile(share));
                assert!(quantiles.is_sorted(), "{quantiles:?} for {prior:?}");
                assert!(!prior.log_density(mean).is_nan(), "{prior:?}");
            }
        }
    }
}

#[test]
fn bounds_are_cut_to_the_support() {
    let parameter = Parameter::new("a", 0.5).with_prior(prior(Beta, 0.5, 0.2));
    assert_eq!(parameter.at_least(-1.0).at_most(0.9).bounds(), (0.0, 0.9));
}

#[test]
fn the_mode_is_the_highest_point_on_a_grid() {
    use infoset_estimate::Family::{Beta, Gamma, InverseGamma1, InverseGamma2, Normal, Weibull};
    for family in [Beta, Gamma, InverseGamma1, InverseGamma2, Normal, Weibull] {
        for (mean, deviation) in [(0.3, 0.1), (0.8, 0.2), (0.1, 0.15)] {
            let prior = Distribution::new(family, Some(mean), Some(deviation), None, None).unwrap();
            let height = |x: &f64| prior.log_density(*x);
            let grid = (1..20_000).map(|i| f64::from(i) / 20_000.0);
            let top = grid.max_by(|a, b| height(a).total_cmp(&height(b))).unwrap();
            assert!((prior.mode() - top).abs() < 1e-4, "{prior:?}");
        }
    }
}
