//! The standard forms of the families, without location or scale.

use std::f64::consts::{SQRT_2, TAU};

use statrs::function::beta::{beta_reg, ln_beta};
use statrs::function::erf::{erfc, erfc_inv};
use statrs::function::gamma::{gamma_lr, gamma_ur, ln_gamma};

/// Beyond this in both shapes, the beta's continued fraction is cut off before it converges.
const NEARLY_NORMAL: f64 = 1e5;

/// The law of a standardised variable `t`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Law {
    Normal,
    Uniform,
    Beta(f64, f64),
    /// `t` to this power is gamma with this shape. The power is 1 for the gamma, −2 and −1 for the
    /// inverse gammas, and free for the Weibull, whose shape is 1.
    PowerGamma {
        shape: f64,
        power: f64,
    },
}

#[derive(Clone, Copy, PartialEq)]
pub enum Tail {
    Lower,
    Upper,
}

impl Law {
    pub fn log_constant(self) -> f64 {
        match self {
            Self::Normal => -0.5 * TAU.ln(),
            Self::Uniform => 0.0,
            Self::Beta(a, b) => -ln_beta(a, b),
            Self::PowerGamma { shape, power } => power.abs().ln() - ln_gamma(shape),
        }
    }

    /// The log density less its constant. `rest` is the beta's `1 − t`, without cancellation.
    pub fn log_kernel(self, t: f64, rest: f64) -> f64 {
        // An exponent that is zero but for rounding must not decide the density at an end.
        let log_power = |base: f64, exponent: f64| match exponent.abs() {
            ..1e-12 => 0.0,
            _ => exponent * base.ln(),
        };
        match self {
            Self::Normal => -0.5 * t * t,
            Self::Uniform => 0.0,
            Self::Beta(a, b) => log_power(t, a - 1.0) + log_power(rest, b - 1.0),
            Self::PowerGamma { shape, power } => match t.abs().powf(power) {
                f64::INFINITY => f64::NEG_INFINITY,
                gamma => log_power(t, power * shape - 1.0) - gamma,
            },
        }
    }

    /// The derivative of [`Law::log_kernel`] in `t`.
    pub fn log_kernel_slope(self, t: f64, rest: f64) -> f64 {
        let of_power = |base: f64, exponent: f64| match exponent.abs() {
            ..1e-12 => 0.0,
            _ => exponent / base,
        };
        match self {
            Self::Normal => -t,
            Self::Uniform => 0.0,
            Self::Beta(a, b) => of_power(t, a - 1.0) - of_power(rest, b - 1.0),
            Self::PowerGamma { shape, power } => {
                of_power(t, power * shape - 1.0) - power * t.abs().powf(power - 1.0)
            }
        }
    }

    /// The probability below or above `t`.
    pub fn probability(self, tail: Tail, t: f64) -> f64 {
        let lower = tail == Tail::Lower;
        match self {
            Self::Normal => 0.5 * erfc(if lower { -t } else { t } / SQRT_2),
            Self::Uniform => if lower { t } else { 1.0 - t }.clamp(0.0, 1.0),
            Self::Beta(a, b) if lower => beta_below(a, b, t),
            Self::Beta(a, b) => beta_below(b, a, 1.0 - t),
            Self::PowerGamma { shape, power } => {
                let below = lower == (power > 0.0);
                match t.max(0.0).abs().powf(power) {
                    0.0 => f64::from(!below),
                    f64::INFINITY => f64::from(below),
                    gamma if below => gamma_lr(shape, gamma),
                    gamma => gamma_ur(shape, gamma),
                }
            }
        }
    }

    /// The inverse of [`Law::probability`].
    pub fn cut(self, tail: Tail, probability: f64) -> f64 {
        let lower = tail == Tail::Lower;
        let end = match self {
            Self::Normal if lower => return normal_quantile(probability),
            Self::Normal => return -normal_quantile(probability),
            Self::Uniform if lower => return probability,
            Self::Uniform => return 1.0 - probability,
            Self::Beta(..) => 1.0,
            Self::PowerGamma { .. } => f64::MAX,
        };
        bisect(0.0, end, |t| {
            (self.probability(tail, t) < probability) == lower
        })
    }
}

pub fn normal_quantile(probability: f64) -> f64 {
    -SQRT_2 * erfc_inv(2.0 * probability)
}

fn beta_below(a: f64, b: f64, t: f64) -> f64 {
    if t <= 0.0 || t >= 1.0 {
        return t.clamp(0.0, 1.0);
    }
    if a.min(b) < NEARLY_NORMAL {
        return beta_reg(a, b, t);
    }
    // Paulson's approximation: the cube root of a gamma variable is nearly normal.
    let (root, first, second) = ((t * b / ((1.0 - t) * a)).cbrt(), 9.0 * a, 9.0 * b);
    let gap = root * (1.0 - second.recip()) - (1.0 - first.recip());
    let deviation = (root * root / second + first.recip()).sqrt();
    Law::Normal.probability(Tail::Lower, gap / deviation)
}

/// The first number from `low` to `high`, neither negative, that is not `too_low`.
///
/// Such numbers are ordered as their bits are, so this takes at most 63 halvings.
pub fn bisect(low: f64, high: f64, too_low: impl Fn(f64) -> bool) -> f64 {
    let (mut low, mut high) = (low.to_bits(), high.to_bits());
    while high - low > 1 {
        let middle = low.midpoint(high);
        if too_low(f64::from_bits(middle)) {
            low = middle;
        } else {
            high = middle;
        }
    }
    f64::from_bits(high)
}
