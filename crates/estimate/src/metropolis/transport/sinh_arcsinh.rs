//! Jones and Pewsey's (2009) sinh–arcsinh transformation, which takes the skew and the heavy tails
//! out of one coordinate.
//!
//! ```text
//! y = m + s (sinh(δ asinh((u − m)/s) − ε) + sinh ε) / (δ cosh ε)
//! ```
//!
//! It leaves `m` where it is, with a slope of one.

/// `s`, in standard deviations.
const WIDTH: f64 = 2.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct SinhArcsinh {
    /// `m`.
    pub centre: f64,
    /// `s`.
    pub scale: f64,
    /// `ε`.
    pub skew: f64,
    /// `δ`. A half makes exponential tails normal.
    pub power: f64,
}

/// The transformation at one point.
pub struct Image {
    /// `y`.
    pub value: f64,
    /// `dy/du`.
    pub slope: f64,
    /// The derivative of the log of the slope in `u`.
    growth: f64,
}

impl Image {
    /// The derivative in `y` of the log density of `y`, from the same for `u`.
    pub fn score(&self, of_coordinate: f64) -> f64 {
        (of_coordinate - self.growth) / self.slope
    }
}

impl SinhArcsinh {
    /// The identity, for a coordinate with about this mean and standard deviation.
    pub fn identity(centre: f64, deviation: f64) -> Self {
        Self {
            centre,
            scale: WIDTH * deviation,
            skew: 0.0,
            power: 1.0,
        }
    }

    /// Whether a search may give it.
    pub fn is_sound(&self) -> bool {
        self.scale > 0.0 && self.skew.abs() <= 1.0 && (0.3..=1.3).contains(&self.power)
    }

    /// The function from `u` to its image.
    pub fn forward(self) -> impl Fn(f64) -> Image {
        let (sinh_skew, cosh_skew) = sinh_cosh(self.skew);
        move |coordinate| {
            let gap = (coordinate - self.centre) / self.scale;
            let root = (1.0 + gap * gap).sqrt();
            let asinh = (gap.abs() + root).ln().copysign(gap);
            let (sinh, cosh) = sinh_cosh(self.power * asinh - self.skew);
            Image {
                value: self.centre + self.scale * (sinh + sinh_skew) / (self.power * cosh_skew),
                slope: cosh / (cosh_skew * root),
                growth: (self.power * sinh / cosh - gap / root) / (root * self.scale),
            }
        }
    }

    /// `u` from `y`.
    pub fn inverse(&self, value: f64) -> f64 {
        let (sinh_skew, cosh_skew) = sinh_cosh(self.skew);
        let sinh = (value - self.centre) / self.scale * self.power * cosh_skew - sinh_skew;
        self.centre + self.scale * ((sinh.asinh() + self.skew) / self.power).sinh()
    }

    /// The skew and power with about the least loss, by a compass search from these.
    ///
    /// `pull` times their squared distance from the identity is added to the loss.
    pub fn improved(self, pull: f64, loss: impl Fn(Self) -> f64) -> Self {
        let cost = |it: Self| loss(it) + pull * (it.skew.powi(2) + (it.power - 1.0).powi(2));
        let (mut best, mut least) = (self, cost(self));
        for step in [0.25, 0.25, 0.12, 0.12, 0.06, 0.03] {
            for (skew, power) in [(step, 0.0), (0.0, -step)] {
                let moved = |sign: f64| Self {
                    skew: best.skew + sign * skew,
                    power: best.power + sign * power,
                    ..best
                };
                let trials = [moved(1.0), moved(-1.0)].into_iter().filter(Self::is_sound);
                if let Some(better) = trials.map(|it| (it, cost(it))).find(|it| it.1 < least) {
                    (best, least) = better;
                }
            }
        }
        best
    }
}

fn sinh_cosh(angle: f64) -> (f64, f64) {
    let growth = angle.exp();
    let decay = growth.recip();
    (0.5 * (growth - decay), 0.5 * (growth + decay))
}

#[test]
fn the_inverse_and_the_derivatives_are_those_of_the_transformation() {
    let map = SinhArcsinh {
        centre: 3.0,
        scale: 0.2,
        skew: -0.6,
        power: 0.5,
    };
    let at = map.forward();
    for u in [-40.0, 2.7, 3.0, 3.1, 9.0] {
        let (down, up) = (at(u - 1e-6), at(u + 1e-6));
        assert!((map.inverse(at(u).value) - u).abs() < 1e-12);
        assert!(((up.value - down.value) / 2e-6 - at(u).slope).abs() < 1e-8);
        assert!(((up.slope / down.slope).ln() / 2e-6 - at(u).growth).abs() < 1e-8);
    }
}
