//! Mixtures of normal distributions: skewed or fat-tailed, yet with every moment finite and known.

use std::f64::consts::TAU;

use crate::random::Draws;

/// One normal component of a [`Mixture`].
#[derive(Clone, Copy, Debug)]
pub struct Component {
    /// The chance of drawing from it.
    pub probability: f64,
    /// Its mean.
    pub mean: f64,
    /// Its standard deviation.
    pub deviation: f64,
}

/// A distribution with mean zero and variance one.
#[derive(Clone, Debug)]
pub struct Mixture(Vec<Component>);

impl Mixture {
    /// The standard normal distribution.
    pub fn normal() -> Self {
        Self(vec![Component {
            probability: 1.0,
            mean: 0.0,
            deviation: 1.0,
        }])
    }

    /// `N(shift, scale²)` with the given probability and otherwise `N(0, 1)`, then standardised.
    pub fn contaminated(probability: f64, shift: f64, scale: f64) -> Self {
        let usual = 1.0 - probability;
        let spread = (usual + probability * (scale * scale + usual * shift * shift)).sqrt();
        let component = |chance: f64, mean: f64, deviation: f64| Component {
            probability: chance,
            mean: (mean - probability * shift) / spread,
            deviation: deviation / spread,
        };
        Self(vec![
            component(usual, 0.0, 1.0),
            component(probability, shift, scale),
        ])
    }

    /// The components.
    pub fn components(&self) -> &[Component] {
        &self.0
    }

    /// One random value.
    pub fn draw(&self, draws: &mut Draws) -> f64 {
        let part = match self.0[..] {
            [_, rare] if draws.uniform(0.0, 1.0) < rare.probability => rare,
            _ => self.0[0],
        };
        part.mean + part.deviation * draws.normal()
    }

    /// The density at `x`.
    pub fn density(&self, x: f64) -> f64 {
        self.average(|m, s| (-0.5 * ((x - m) / s) * ((x - m) / s)).exp() / s) / TAU.sqrt()
    }

    /// The third moment.
    pub fn skewness(&self) -> f64 {
        self.average(|m, s| m.powi(3) + 3.0 * m * s * s)
    }

    /// The fourth moment, less the normal distribution's three.
    pub fn excess_kurtosis(&self) -> f64 {
        self.average(|m, s| m.powi(4) + 6.0 * (m * s).powi(2) + 3.0 * s.powi(4)) - 3.0
    }

    fn average(&self, f: impl Fn(f64, f64) -> f64) -> f64 {
        self.0
            .iter()
            .map(|part| part.probability * f(part.mean, part.deviation))
            .sum()
    }
}

/// The variance of `(a'e)(b'e)`, for independent `e` whose distributions repeat those in `laws`.
///
/// It gives a simulated second moment its exact standard error. Normal theory omits the kurtosis,
/// and an estimate from the sample is too small whenever the sample happens to lack outliers.
pub fn product_variance(a: &[f64], b: &[f64], laws: &[Mixture]) -> f64 {
    let dot = |x: &[f64], y: &[f64]| x.iter().zip(y).map(|(x, y)| x * y).sum::<f64>();
    let tails = (a.iter().zip(b).zip(laws.iter().cycle()))
        .map(|((a, b), law)| law.excess_kurtosis() * (a * b).powi(2));
    dot(a, a) * dot(b, b) + dot(a, b).powi(2) + tails.sum::<f64>()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn integral(law: &Mixture, f: impl Fn(f64) -> f64) -> f64 {
        (-300..=300)
            .map(|i| f64::from(i) * 0.125)
            .map(|x| 0.125 * law.density(x) * f(x))
            .sum()
    }

    #[test]
    fn the_moments_are_those_of_the_density() {
        let law = Mixture::contaminated(0.1, -4.0, 3.0);
        let moments = [1.0, 0.0, 1.0, law.skewness(), law.excess_kurtosis() + 3.0];
        for (power, moment) in (0..).zip(moments) {
            assert!((integral(&law, |x| x.powi(power)) - moment).abs() < 1e-10);
        }
    }

    #[test]
    fn the_variance_of_a_product_is_that_found_by_integration() {
        let laws = [
            Mixture::contaminated(0.1, -6.0, 1.0),
            Mixture::contaminated(0.05, 0.0, 6.0),
        ];
        let moment = |power: i32| {
            let product = |x: f64, y: f64| ((0.7 * x - 1.3 * y) * (2.0 * x + 0.4 * y)).powi(power);
            integral(&laws[0], |x| integral(&laws[1], |y| product(x, y)))
        };
        let variance = product_variance(&[0.7, -1.3], &[2.0, 0.4], &laws);
        assert!((moment(2) - moment(1).powi(2) - variance).abs() < 1e-9);
    }
}
