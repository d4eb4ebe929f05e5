//! The operations, and their values.

use std::f64::consts::SQRT_2;

use libm::{erf, erfc, lgamma, tgamma};
use statrs::function::erf::erfc_inv;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Unary {
    Negate,
    Exp,
    Log,
    Log10,
    Sqrt,
    Cbrt,
    Sign,
    Abs,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Erf,
    Erfc,
    /// The quantile function of the standard normal distribution.
    NormalQuantile,
    /// Found only outside the `model` block, so never differentiated.
    Matlab(u8),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Binary {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    Max,
    Min,
    Less,
    Greater,
    AtMost,
    AtLeast,
    Equal,
    Unequal,
    /// A product that is zero if its first factor is, even if the second is infinite.
    Gate,
}

impl Unary {
    pub const NAMED: [(&str, Self); 22] = [
        ("exp", Self::Exp),
        ("log", Self::Log),
        ("ln", Self::Log),
        ("log10", Self::Log10),
        ("sqrt", Self::Sqrt),
        ("cbrt", Self::Cbrt),
        ("sign", Self::Sign),
        ("abs", Self::Abs),
        ("sin", Self::Sin),
        ("cos", Self::Cos),
        ("tan", Self::Tan),
        ("asin", Self::Asin),
        ("acos", Self::Acos),
        ("atan", Self::Atan),
        ("sinh", Self::Sinh),
        ("cosh", Self::Cosh),
        ("tanh", Self::Tanh),
        ("asinh", Self::Asinh),
        ("acosh", Self::Acosh),
        ("atanh", Self::Atanh),
        ("erf", Self::Erf),
        ("erfc", Self::Erfc),
    ];

    pub fn apply(self, x: f64) -> f64 {
        match self {
            Self::Negate => -x,
            Self::Exp => x.exp(),
            Self::Log => x.ln(),
            Self::Log10 => x.log10(),
            Self::Sqrt => x.sqrt(),
            Self::Cbrt => x.cbrt(),
            Self::Sign if x == 0.0 => 0.0,
            Self::Sign => x.signum(),
            Self::Abs => x.abs(),
            Self::Sin => x.sin(),
            Self::Cos => x.cos(),
            Self::Tan => x.tan(),
            Self::Asin => x.asin(),
            Self::Acos => x.acos(),
            Self::Atan => x.atan(),
            Self::Sinh => x.sinh(),
            Self::Cosh => x.cosh(),
            Self::Tanh => x.tanh(),
            Self::Asinh => x.asinh(),
            Self::Acosh => x.acosh(),
            Self::Atanh => x.atanh(),
            Self::Erf => erf(x),
            Self::Erfc => erfc(x),
            Self::NormalQuantile if (0.0..=1.0).contains(&x) => -SQRT_2 * erfc_inv(2.0 * x),
            Self::NormalQuantile => f64::NAN,
            Self::Matlab(index) => OF_MATLAB[usize::from(index)].1(x),
        }
    }

    /// A function that calibrations use, though Dynare does not have it.
    pub fn of_matlab(name: &str) -> Option<Self> {
        let index = OF_MATLAB.iter().position(|entry| entry.0 == name)?;
        Some(Self::Matlab(index as u8))
    }
}

type Function = fn(f64) -> f64;

const OF_MATLAB: [(&str, Function); 9] = [
    ("floor", f64::floor),
    ("ceil", f64::ceil),
    ("round", f64::round),
    ("fix", f64::trunc),
    ("log2", f64::log2),
    ("log1p", f64::ln_1p),
    ("expm1", f64::exp_m1),
    ("gamma", tgamma),
    ("gammaln", |x| if x > 0.0 { lgamma(x) } else { f64::NAN }),
];

/// `a + b`, or zero if that is only the rounding of its terms.
///
/// Left in, such a coefficient could not be told from a real one in small units, and could tie a
/// stationary variable to a unit root.
#[inline(always)]
pub fn net(a: f64, b: f64) -> f64 {
    const ROUNDING: f64 = 2e-14;
    let sum = a + b;
    if sum.abs() < ROUNDING * a.abs() {
        0.0
    } else {
        sum
    }
}

impl Binary {
    pub fn apply(self, a: f64, b: f64) -> f64 {
        match self {
            Self::Add => net(a, b),
            Self::Subtract => net(a, -b),
            Self::Multiply => a * b,
            Self::Divide => a / b,
            Self::Gate if a == 0.0 => 0.0,
            Self::Gate => a * b,
            // The rest would turn an undefined operand into a number.
            _ if a.is_nan() || b.is_nan() => f64::NAN,
            Self::Power => a.powf(b),
            Self::Max => a.max(b),
            Self::Min => a.min(b),
            Self::Less => f64::from(a < b),
            Self::Greater => f64::from(a > b),
            Self::AtMost => f64::from(a <= b),
            Self::AtLeast => f64::from(a >= b),
            Self::Equal => f64::from(a == b),
            Self::Unequal => f64::from(a != b),
        }
    }
}
