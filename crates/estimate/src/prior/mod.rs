//! Prior distributions, given by their moments as in Dynare.

mod law;
mod moments;

use std::fmt;

use crate::{Error, Result};
use law::{Law, Tail};
pub(crate) use law::{bisect, normal_quantile};

/// A family of prior distributions.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Family {
    // Checkpoints hash these by position, so new ones go last.
    /// On the whole line.
    Normal,
    /// Above a shift.
    Gamma,
    /// Between two bounds.
    Beta,
    /// Flat between two bounds.
    Uniform,
    /// For a standard deviation: the inverse of its square is gamma. Dynare's type 1.
    InverseGamma1,
    /// For a variance: its inverse is gamma. Dynare's type 2.
    InverseGamma2,
    /// Above a shift.
    Weibull,
}

impl Family {
    /// A name for programs, in snake case.
    pub fn key(self) -> &'static str {
        match self {
            Self::Normal => "normal",
            Self::Gamma => "gamma",
            Self::Beta => "beta",
            Self::Uniform => "uniform",
            Self::InverseGamma1 => "inverse_gamma_1",
            Self::InverseGamma2 => "inverse_gamma_2",
            Self::Weibull => "weibull",
        }
    }
}

impl fmt::Display for Family {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.pad(match self {
            Self::Normal => "normal",
            Self::Gamma => "gamma",
            Self::Beta => "beta",
            Self::Uniform => "uniform",
            Self::InverseGamma1 => "inverse gamma",
            Self::InverseGamma2 => "inverse gamma 2",
            Self::Weibull => "Weibull",
        })
    }
}

/// The prior distribution of one parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Distribution {
    family: Family,
    mean: f64,
    deviation: f64,
    support: (f64, f64),
    /// The parameter is `location + scale × t`, where `t` follows `law`.
    location: f64,
    scale: f64,
    law: Law,
    /// The part of the log density that does not vary.
    constant: f64,
}

impl Distribution {
    /// The member of `family` with this mean and standard deviation.
    ///
    /// | Family | `third` | `fourth` | |
    /// |---|---|---|---|
    /// | normal | | | |
    /// | gamma, Weibull | lower end, or 0 | | |
    /// | both inverse gammas | lower end, or 0 | | `deviation` may be infinite |
    /// | beta | lower end, or 0 | upper end, or 1 | |
    /// | uniform | lower end | upper end | either both moments or both ends |
    ///
    /// The moments are those of the parameter itself, with any shift. It is an error if no member
    /// has them, or if a finite end is given where the family has none.
    pub fn new(
        family: Family,
        mean: Option<f64>,
        deviation: Option<f64>,
        third: Option<f64>,
        fourth: Option<f64>,
    ) -> Result<Self> {
        moments::fit(family, mean, deviation, third, fourth)
            .map_err(|problem| Error::Prior { family, problem })
    }

    /// Its family.
    pub fn family(&self) -> Family {
        self.family
    }

    /// Its mean.
    pub fn mean(&self) -> f64 {
        self.mean
    }

    /// Where its density is highest; the mean if that is everywhere, or at both ends.
    pub fn mode(&self) -> f64 {
        let standard = match self.law {
            Law::Beta(a, b) if a >= 1.0 && b >= 1.0 && a + b > 2.0 => (a - 1.0) / (a + b - 2.0),
            Law::Beta(a, b) if (a < 1.0) != (b < 1.0) => f64::from(b < 1.0),
            Law::PowerGamma { shape, power } => {
                (shape - power.recip()).max(0.0).powf(power.recip())
            }
            Law::Normal | Law::Uniform | Law::Beta(..) => return self.mean,
        };
        self.location + self.scale * standard
    }

    /// Its standard deviation, which may be infinite.
    pub fn standard_deviation(&self) -> f64 {
        self.deviation
    }

    /// The lower and upper ends of its range, which may be infinite.
    pub fn support(&self) -> (f64, f64) {
        self.support
    }

    /// The log density: `−∞` outside the support, and at its ends the limit, which may be `+∞`.
    pub fn log_density(&self, value: f64) -> f64 {
        let (lower, upper) = self.support;
        if !(value.is_finite() && lower <= value && value <= upper) {
            return f64::NEG_INFINITY;
        }
        self.log_density_between(value, value - lower, upper - value)
    }

    /// The log density at a value that is `above` the lower end and `below` the upper one.
    pub(crate) fn log_density_between(&self, value: f64, above: f64, below: f64) -> f64 {
        let (t, rest) = self.standardised_between(value, above, below);
        self.constant + self.law.log_kernel(t, rest)
    }

    /// The derivative of the log density at a value within the support.
    pub(crate) fn log_density_slope(&self, value: f64) -> f64 {
        let (lower, upper) = self.support;
        self.log_density_slope_between(value, value - lower, upper - value)
    }

    /// The derivative of [`Distribution::log_density_between`].
    pub(crate) fn log_density_slope_between(&self, value: f64, above: f64, below: f64) -> f64 {
        let (t, rest) = self.standardised_between(value, above, below);
        self.law.log_kernel_slope(t, rest) / self.scale
    }

    fn standardised_between(&self, value: f64, above: f64, below: f64) -> (f64, f64) {
        let t = match self.law {
            Law::Normal => self.standardised(value),
            _ => above / self.scale,
        };
        (t, below / self.scale)
    }

    /// The value below which the parameter lies with this probability; NaN unless that is from 0 to 1.
    pub fn quantile(&self, probability: f64) -> f64 {
        match probability {
            0.0 => self.support.0,
            1.0 => self.support.1,
            0.0..=0.5 => self.cut(Tail::Lower, probability),
            0.5..=1.0 => self.cut(Tail::Upper, 1.0 - probability),
            _ => f64::NAN,
        }
    }

    /// The probability between two bounds.
    pub(crate) fn mass(&self, bounds: (f64, f64)) -> f64 {
        let (_, from, to) = self.stretch(bounds);
        (to - from).abs()
    }

    /// The quantile of the part between two bounds. It may change in any release.
    #[doc(hidden)]
    pub fn quantile_within(&self, bounds: (f64, f64), probability: f64) -> f64 {
        let (tail, from, to) = self.stretch(bounds);
        (self.cut(tail, from + probability * (to - from))).clamp(bounds.0, bounds.1)
    }

    /// The probability beyond each bound, in the tail where rounding does not hide their difference.
    fn stretch(&self, (lower, upper): (f64, f64)) -> (Tail, f64, f64) {
        let beyond = |tail, value| self.law.probability(tail, self.standardised(value));
        let tail = if beyond(Tail::Lower, lower) > 0.5 {
            Tail::Upper
        } else {
            Tail::Lower
        };
        (tail, beyond(tail, lower), beyond(tail, upper))
    }

    fn standardised(&self, value: f64) -> f64 {
        (value - self.location) / self.scale
    }

    /// The value that cuts off a tail of this probability.
    fn cut(&self, tail: Tail, probability: f64) -> f64 {
        let value = self.location + self.scale * self.law.cut(tail, probability);
        value.clamp(self.support.0, self.support.1)
    }
}
