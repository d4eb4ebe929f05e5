//! From a mean and a standard deviation to a family's own parameters.

use std::f64::consts::PI;

use statrs::function::gamma::ln_gamma;

use super::law::{Law, bisect};
use super::{Distribution, Family};

/// The least ratio of a standard deviation to the mean's distance from the ends of the support.
/// Below it the shapes exceed 10¹⁰, and rounding swamps the log density.
const NARROWEST: f64 = 1e-5;

/// The distribution, or what is wrong with it, to follow "the gamma prior".
pub fn fit(
    family: Family,
    mean: Option<f64>,
    deviation: Option<f64>,
    third: Option<f64>,
    fourth: Option<f64>,
) -> Result<Distribution, String> {
    let root = 3.0_f64.sqrt();
    let (mean, deviation, (lower, upper)) = match (family, mean, deviation, third, fourth) {
        (Family::Uniform, None, None, Some(lower), Some(upper)) => {
            check_ends(lower, upper)?;
            let deviation = 0.5 * (upper - lower) / root;
            (lower.midpoint(upper), deviation, (lower, upper))
        }
        (Family::Uniform, Some(mean), Some(deviation), None, None) => {
            check_moments(family, mean, deviation)?;
            let ends = (mean - root * deviation, mean + root * deviation);
            check_ends(ends.0, ends.1)?;
            (mean, deviation, ends)
        }
        (Family::Uniform, ..) => {
            return Err(
                "needs either a mean and a standard deviation, or its two ends as the \
                 third and fourth parameters, and not both"
                    .to_owned(),
            );
        }
        (_, Some(mean), Some(deviation), ..) => {
            check_moments(family, mean, deviation)?;
            let ends = support(family, third, fourth)?;
            check_room(family, mean, deviation, ends)?;
            (mean, deviation, ends)
        }
        _ => return Err("needs a mean and a standard deviation".to_owned()),
    };
    let (location, scale, law) = match family {
        Family::Normal => (mean, deviation, Law::Normal),
        Family::Uniform => (lower, upper - lower, Law::Uniform),
        Family::Beta => {
            let total = (mean - lower) / deviation * ((upper - mean) / deviation) - 1.0;
            let shape = |distance: f64| total * (distance / (upper - lower));
            let law = Law::Beta(shape(mean - lower), shape(upper - mean));
            (lower, upper - lower, law)
        }
        _ => {
            let (shape, power, scale) = power_gamma(family, (deviation / (mean - lower)).powi(2));
            let law = Law::PowerGamma { shape, power };
            (lower, scale * (mean - lower), law)
        }
    };
    let shapes_are_positive = match law {
        Law::Beta(a, b) => a > 0.0 && b > 0.0 && (a + b).is_finite(),
        Law::PowerGamma { shape, .. } => shape > 0.0,
        Law::Normal | Law::Uniform => true,
    };
    let constant = (shapes_are_positive.then(|| law.log_constant() - scale.ln()))
        .filter(|constant| constant.is_finite())
        .ok_or_else(|| {
            format!("cannot be computed with mean {mean:e} and standard deviation {deviation:e}")
        })?;
    Ok(Distribution {
        family,
        mean,
        deviation,
        support: (lower, upper),
        location,
        scale,
        law,
        constant,
    })
}

fn check_moments(family: Family, mean: f64, deviation: f64) -> Result<(), String> {
    let heavy = matches!(family, Family::InverseGamma1 | Family::InverseGamma2);
    if !mean.is_finite() {
        Err(format!("needs a finite mean, not {mean}"))
    } else if deviation.is_nan() || deviation <= 0.0 {
        Err(format!(
            "needs a positive standard deviation, not {deviation}"
        ))
    } else if deviation.is_infinite() && !heavy {
        Err("needs a finite standard deviation".to_owned())
    } else {
        Ok(())
    }
}

fn check_ends(lower: f64, upper: f64) -> Result<(), String> {
    if lower < upper && (upper - lower).is_finite() {
        return Ok(());
    }
    Err(format!(
        "needs a finite lower end below a finite upper end, not {lower} and {upper}"
    ))
}

fn support(family: Family, third: Option<f64>, fourth: Option<f64>) -> Result<(f64, f64), String> {
    let unused = |place: &str, given: Option<f64>, end: f64| match given {
        Some(value) if value != end => Err(format!(
            "takes no {place} parameter, but {value} is given; to cut it off, give the parameter a bound"
        )),
        _ => Ok(end),
    };
    let lower = third.unwrap_or(0.0);
    match family {
        Family::Normal => Ok((
            unused("third", third, f64::NEG_INFINITY)?,
            unused("fourth", fourth, f64::INFINITY)?,
        )),
        Family::Beta => {
            let upper = fourth.unwrap_or(1.0);
            check_ends(lower, upper).map(|()| (lower, upper))
        }
        _ if lower.is_finite() => Ok((lower, unused("fourth", fourth, f64::INFINITY)?)),
        _ => Err(format!("needs a finite lower end, not {lower}")),
    }
}

/// Requires moments that a distribution on the support can have.
fn check_room(family: Family, mean: f64, deviation: f64, ends: (f64, f64)) -> Result<(), String> {
    let (lower, upper) = ends;
    let widest = (mean - lower) * ((upper - mean) / (mean - lower)).sqrt();
    if mean <= lower && upper.is_infinite() {
        Err(format!("needs a mean above {lower}, not {mean}"))
    } else if mean <= lower || mean >= upper {
        Err(format!(
            "needs a mean between {lower} and {upper}, not {mean}"
        ))
    } else if family == Family::Beta && deviation >= widest {
        Err(format!(
            "with mean {mean} needs a standard deviation below {widest}, not {deviation}"
        ))
    } else if family != Family::Normal && deviation < NARROWEST * (mean - lower).min(upper - mean) {
        Err(format!(
            "is too narrow to compute with a standard deviation of {deviation:e}; \
             use a normal prior, or fix the parameter"
        ))
    } else {
        Ok(())
    }
}

/// The shape, power and scale that give a mean of one and this variance.
fn power_gamma(family: Family, variance: f64) -> (f64, f64, f64) {
    let target = variance.ln_1p();
    match family {
        Family::InverseGamma1 if variance.is_infinite() => (1.0, -2.0, PI.sqrt().recip()),
        Family::InverseGamma1 => {
            let excess = bisect(0.0, 1e12, |excess| inverse_gamma_spread(excess) > target);
            (1.0 + excess, -2.0, ((1.0 + variance) * excess).sqrt())
        }
        Family::InverseGamma2 => (2.0 + variance.recip(), -1.0, 1.0 + variance.recip()),
        Family::Weibull => {
            let spread = |k: f64| ln_gamma(1.0 + 2.0 / k) - 2.0 * ln_gamma(1.0 + 1.0 / k);
            let power = bisect(1e-4, 1e6, |k| spread(k) > target);
            (1.0, power, (-ln_gamma(1.0 + 1.0 / power)).exp())
        }
        _ => (variance.recip(), 1.0, variance),
    }
}

/// `ln(E t² / (E t)²)` when `t⁻²` is gamma with shape `1 + excess`.
fn inverse_gamma_spread(excess: f64) -> f64 {
    if excess < 50.0 {
        return 2.0 * (ln_gamma(excess + 1.0) - ln_gamma(excess + 0.5)) - excess.ln();
    }
    // Stirling's series, since the terms above cancel.
    0.25 / excess - excess.powi(-3) / 96.0 + excess.powi(-5) / 320.0
}
