//! The map from data to positions along an axis.

/// Data that vary by less than this fraction of their size are drawn as constant.
const RESOLUTION: f64 = 1e-10;

/// An axis's range. On a log axis, `low` and `high` are base-10 logarithms. They always differ
/// by enough to carry ticks.
#[derive(Clone, Copy, Debug)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    pub log: bool,
}

impl Scale {
    /// A scale between two transformed values, widened if they are all but equal.
    pub fn new(low: f64, high: f64, log: bool) -> Self {
        let (low, high) = (finite(low), finite(high));
        let size = low.abs().max(high.abs());
        let margin =
            if high - low > (RESOLUTION * if log { size.max(1.0) } else { size }).max(1e-300) {
                0.0
            } else if log || size < 1e-290 {
                1.0
            } else {
                0.12 * size
            };
        Self {
            low: finite(low - margin),
            high: finite(high + margin),
            log,
        }
    }

    /// Half the range, which unlike the whole cannot overflow.
    pub fn half_span(&self) -> f64 {
        self.high / 2.0 - self.low / 2.0
    }

    /// The position of a value: 0 and 1 at the ends of the axis.
    pub fn unit(&self, value: f64) -> f64 {
        self.unit_of_transformed(transform(value, self.log))
    }

    /// The bound keeps far-off points finite, so that clipping never meets NaN.
    pub fn unit_of_transformed(&self, value: f64) -> f64 {
        ((value / 2.0 - self.low / 2.0) / self.half_span()).clamp(-1e12, 1e12)
    }
}

pub fn transform(value: f64, log: bool) -> f64 {
    if log { value.log10() } else { value }
}

pub fn finite(value: f64) -> f64 {
    value.clamp(f64::MIN, f64::MAX)
}
