//! The functions that data files use, with MATLAB's meanings.

use super::index::{self, Subscript};
use super::{Budget, Matrix, Operand, Result};

pub(super) enum Function {
    /// Of each element. The flag says that a negative one would give a complex number.
    Element(fn(f64) -> f64, bool),
    /// A matrix of one value, whose size the arguments give.
    Constant(f64),
    /// Of each column, or of a single row. The flag allows a second argument that says which.
    Columns(Transform, bool),
    Other(fn(&[Operand], &mut Budget) -> Result<Matrix>),
}

type Transform = fn(&[f64]) -> Vec<f64>;

const ARGUMENTS: &str = "these arguments are not read";

pub(super) fn unknown(name: &str) -> String {
    const INPUT: [&str; 9] = [
        "load",
        "xlsread",
        "csvread",
        "dlmread",
        "importdata",
        "readmatrix",
        "readtable",
        "dseries",
        "run",
    ];
    match INPUT.contains(&name) {
        true => format!("`{name}` is not read, since a data file may not open others"),
        false => format!("`{name}` is neither a variable nor a function that is read"),
    }
}

pub(super) fn find(name: &str) -> Option<Function> {
    use Function::{Columns, Constant, Element, Other};
    Some(match name {
        "log" => Element(f64::ln, true),
        "log2" => Element(f64::log2, true),
        "log10" => Element(f64::log10, true),
        "sqrt" => Element(f64::sqrt, true),
        "exp" => Element(f64::exp, false),
        "abs" => Element(f64::abs, false),
        "floor" => Element(f64::floor, false),
        "ceil" => Element(f64::ceil, false),
        "round" => Element(f64::round, false),
        "double" => Element(|x| x, false),

        "zeros" => Constant(0.0),
        "ones" => Constant(1.0),
        "NaN" | "nan" => Constant(f64::NAN),
        "Inf" | "inf" => Constant(f64::INFINITY),
        "pi" => Constant(std::f64::consts::PI),

        "sum" => Columns(|x| vec![x.iter().sum()], true),
        "mean" => Columns(|x| vec![mean(x)], true),
        "nanmean" => Columns(|x| vec![mean(&present(x))], true),
        "median" => Columns(|x| vec![median(x)], true),
        "var" => Columns(|x| vec![variance(x)], false),
        "std" => Columns(|x| vec![variance(x).sqrt()], false),
        "min" => Columns(|x| vec![x.iter().copied().fold(f64::NAN, f64::min)], false),
        "max" => Columns(|x| vec![x.iter().copied().fold(f64::NAN, f64::max)], false),
        "cumsum" => Columns(|x| running(x, 0.0, |a, b| a + b), true),
        "cumprod" => Columns(|x| running(x, 1.0, |a, b| a * b), true),
        "diff" => Columns(
            |x| x.windows(2).map(|pair| pair[1] - pair[0]).collect(),
            false,
        ),
        "demean" => Columns(demean, false),
        "detrend" => Other(detrend),

        "size" => Other(size),
        "numel" => Other(|x, _| Ok(Matrix::scalar(only(x)?.data.len() as f64))),
        "length" => Other(|x, _| {
            let (rows, columns) = only(x)?.shape();
            Ok(Matrix::scalar(rows.max(columns).min(rows * columns) as f64))
        }),
        "isnan" => Other(|x, budget| {
            Ok((only(x)?.map(budget, |x| f64::from(x.is_nan()))?).with_logical(true))
        }),
        "find" => Other(positions),
        "transpose" => Other(|x, budget| only(x)?.transposed(budget)),
        "flipud" => Other(|x, budget| {
            let x = only(x)?;
            rearranged(x, x.shape(), budget, |i, j| x.at(x.rows - 1 - i, j))
        }),
        "fliplr" => Other(|x, budget| {
            let x = only(x)?;
            rearranged(x, x.shape(), budget, |i, j| x.at(i, x.columns - 1 - j))
        }),
        "repmat" => Other(repeat),
        "reshape" => Other(reshape),
        _ => return None,
    })
}

impl Function {
    pub fn call(self, arguments: &[Operand], budget: &mut Budget) -> Result<Matrix> {
        match (self, arguments) {
            (Self::Element(function, complex), _) => {
                let x = only(arguments)?;
                match x.data.iter().find(|&&x| complex && x < 0.0) {
                    Some(negative) => Err(format!("{negative} would give a complex number")),
                    None => x.map(budget, function),
                }
            }
            (Self::Constant(value), _) => Matrix::from_fn(shape(arguments)?, budget, |_, _| value),
            (Self::Columns(transform, true), [x, along]) => {
                by_column(x.matrix()?, Some(dimension(along)?), transform, budget)
            }
            (Self::Columns(transform, _), _) => {
                by_column(only(arguments)?, None, transform, budget)
            }
            (Self::Other(function), _) => function(arguments, budget),
        }
    }
}

fn only(arguments: &[Operand]) -> Result<&Matrix> {
    match arguments {
        [only] => Ok(only.matrix()?),
        _ => Err("only the form with one argument is read".into()),
    }
}

fn count(x: f64) -> Result<usize> {
    match x >= 0.0 && x.fract() == 0.0 {
        true => Ok(x as usize),
        false => Err(format!("{x} is not a size")),
    }
}

/// 1 for down the columns, or 2 for along the rows.
fn dimension(operand: &Operand) -> Result<usize> {
    match operand.matrix()?.as_scalar()? {
        x @ (1.0 | 2.0) => Ok(x as usize),
        _ => Err("the dimension must be 1 or 2".into()),
    }
}

/// A size that is given as `n`, `rows, columns` or `[rows, columns]`.
fn shape(arguments: &[Operand]) -> Result<(usize, usize)> {
    let (rows, columns) = match arguments {
        [] => (1.0, 1.0),
        [both] => match both.matrix()?.data[..] {
            [side] => (side, side),
            [rows, columns] => (rows, columns),
            _ => return Err(ARGUMENTS.into()),
        },
        [rows, columns] => (rows.matrix()?.as_scalar()?, columns.matrix()?.as_scalar()?),
        _ => return Err(ARGUMENTS.into()),
    };
    Ok((count(rows)?, count(columns)?))
}

fn by_column(
    x: &Matrix,
    along: Option<usize>,
    transform: Transform,
    budget: &mut Budget,
) -> Result<Matrix> {
    if x.data.is_empty() {
        return Err("the matrix is empty".into());
    }
    if along.map_or(x.rows == 1, |along| along == 2) {
        return by_column(&x.transposed(budget)?, Some(1), transform, budget)?.transposed(budget);
    }
    budget.spend(x.rows, x.columns)?;
    let data: Vec<f64> = x.data.chunks(x.rows).flat_map(transform).collect();
    if data.is_empty() {
        return Err("one number is too few".into());
    }
    Ok(Matrix {
        rows: data.len() / x.columns,
        columns: x.columns,
        data,
        logical: false,
    })
}

fn present(x: &[f64]) -> Vec<f64> {
    x.iter().copied().filter(|x| !x.is_nan()).collect()
}

fn mean(x: &[f64]) -> f64 {
    x.iter().sum::<f64>() / x.len() as f64
}

fn demean(x: &[f64]) -> Vec<f64> {
    let mean = mean(x);
    x.iter().map(|x| x - mean).collect()
}

fn variance(x: &[f64]) -> f64 {
    demean(x).iter().map(|x| x * x).sum::<f64>() / (x.len() - 1).max(1) as f64
}

fn median(x: &[f64]) -> f64 {
    let mut sorted = present(x);
    if sorted.len() < x.len() {
        return f64::NAN;
    }
    let mut smallest = |rank| *sorted.select_nth_unstable_by(rank, f64::total_cmp).1;
    smallest((x.len() - 1) / 2).midpoint(smallest(x.len() / 2))
}

fn running(x: &[f64], mut total: f64, combine: fn(f64, f64) -> f64) -> Vec<f64> {
    let next = |&x| {
        total = combine(total, x);
        total
    };
    x.iter().map(next).collect()
}

/// The residuals from a regression on a constant and, unless it is declined, on time.
fn detrend(arguments: &[Operand], budget: &mut Budget) -> Result<Matrix> {
    let linear: Transform = |x| {
        let time = demean(&(0..x.len()).map(|t| t as f64).collect::<Vec<_>>());
        let x = demean(x);
        let moment = |with: &[f64]| time.iter().zip(with).map(|(t, x)| t * x).sum::<f64>();
        let slope = moment(&x) / moment(&time).max(f64::MIN_POSITIVE);
        x.iter().zip(&time).map(|(x, t)| x - slope * t).collect()
    };
    let transform = match arguments {
        [_] => linear,
        [_, Operand::Text(kind)] if kind == "linear" => linear,
        [_, Operand::Text(kind)] if kind == "constant" => demean,
        [_, Operand::Matrix(order)] if order.data == [1.0] => linear,
        [_, Operand::Matrix(order)] if order.data == [0.0] => demean,
        _ => return Err(ARGUMENTS.into()),
    };
    by_column(arguments[0].matrix()?, None, transform, budget)
}

fn size(arguments: &[Operand], _: &mut Budget) -> Result<Matrix> {
    let sizes = |x: &Matrix| [x.rows as f64, x.columns as f64];
    Ok(match arguments {
        [x, along] => Matrix::scalar(sizes(x.matrix()?)[dimension(along)? - 1]),
        _ => Matrix::row(sizes(only(arguments)?).into()),
    })
}

/// `find`: where the elements are not zero.
fn positions(arguments: &[Operand], budget: &mut Budget) -> Result<Matrix> {
    let x = only(arguments)?;
    let numbered = Matrix::from_fn(x.shape(), budget, |i, j| (j * x.rows + i + 1) as f64)?;
    let mask = Subscript::new(&x.clone().with_logical(true), budget)?;
    index::read(&numbered, &[mask], budget)
}

/// A matrix of the elements of `x`, which is logical if `x` is.
fn rearranged(
    x: &Matrix,
    shape: (usize, usize),
    budget: &mut Budget,
    element: impl Fn(usize, usize) -> f64,
) -> Result<Matrix> {
    Ok(Matrix::from_fn(shape, budget, element)?.with_logical(x.logical))
}

fn repeat(arguments: &[Operand], budget: &mut Budget) -> Result<Matrix> {
    let [x, times @ ..] = arguments else {
        return Err(ARGUMENTS.into());
    };
    let (x, (down, across)) = (x.matrix()?, shape(times)?);
    let shape = (
        x.rows.saturating_mul(down),
        x.columns.saturating_mul(across),
    );
    rearranged(x, shape, budget, |i, j| x.at(i % x.rows, j % x.columns))
}

fn reshape(arguments: &[Operand], budget: &mut Budget) -> Result<Matrix> {
    let [x, sizes @ ..] = arguments else {
        return Err(ARGUMENTS.into());
    };
    let x = x.matrix()?;
    // `[]` stands for the length that fits.
    let open = |side: &Operand| side.matrix().is_ok_and(|side| side.data.is_empty());
    let given = |side: &Operand| count(side.matrix()?.as_scalar()?);
    let fitting = |side: &Operand| given(side).map(|side| x.data.len() / side.max(1));
    let (rows, columns) = match sizes {
        [rows, columns] if open(rows) => (fitting(columns)?, given(columns)?),
        [rows, columns] if open(columns) => (given(rows)?, fitting(rows)?),
        _ => shape(sizes)?,
    };
    if rows.checked_mul(columns) != Some(x.data.len()) {
        return Err(format!(
            "{} elements do not make {rows}×{columns}",
            x.data.len()
        ));
    }
    rearranged(x, (rows, columns), budget, |i, j| x.data[j * rows + i])
}
