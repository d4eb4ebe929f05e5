//! Reading, assigning and deleting the part of a matrix that one or two subscripts name.

use super::Result;
use super::matrix::{Budget, Matrix, check_shape};

pub(super) enum Subscript {
    /// A colon.
    All,
    /// Positions from zero, with the shape in which they were given.
    At(Vec<usize>, (usize, usize)),
}

impl Subscript {
    pub fn new(matrix: &Matrix, budget: &mut Budget) -> Result<Self> {
        budget.spend(matrix.rows, matrix.columns)?;
        if matrix.logical {
            let marked = (0..matrix.data.len()).filter(|&at| matrix.data[at] != 0.0);
            let positions: Vec<usize> = marked.collect();
            let shape = match matrix.shape() {
                (1, 1) => (positions.len(), positions.len()),
                (1, _) => (1, positions.len()),
                _ => (positions.len(), 1),
            };
            return Ok(Self::At(positions, shape));
        }
        let position = |&x: &f64| match x >= 1.0 && x.fract() == 0.0 {
            true => Ok(x as usize - 1),
            false => Err(format!("the subscript {x} is not a positive whole number")),
        };
        let positions = matrix.data.iter().map(position).collect::<Result<_>>()?;
        Ok(Self::At(positions, matrix.shape()))
    }

    fn count(&self, length: usize) -> usize {
        match self {
            Self::All => length,
            Self::At(positions, _) => positions.len(),
        }
    }

    fn get(&self, index: usize) -> usize {
        match self {
            Self::All => index,
            Self::At(positions, _) => positions[index],
        }
    }

    /// The length that holds every position, and is at least `length`.
    fn reach(&self, length: usize) -> usize {
        match self {
            Self::All => length,
            Self::At(positions, _) => positions.iter().fold(length, |most, at| most.max(at + 1)),
        }
    }

    fn within(&self, length: usize, matrix: &Matrix) -> Result<()> {
        match self.reach(length) {
            reach if reach > length => Err(format!(
                "the subscript {reach} is past the end of a {} matrix",
                matrix.size()
            )),
            _ => Ok(()),
        }
    }
}

const DIMENSIONS: &str = "a matrix takes one subscript or two";

pub(super) fn read(from: &Matrix, subscripts: &[Subscript], budget: &mut Budget) -> Result<Matrix> {
    let result = match subscripts {
        [only] => {
            only.within(from.data.len(), from)?;
            // Part of a vector lies as the vector does.
            let shape = match (only, from.shape()) {
                (Subscript::All, _) => (from.data.len(), 1),
                (Subscript::At(_, shape), (1, 1)) => *shape,
                (Subscript::At(at, (1, _) | (_, 1)), (1, _)) => (1, at.len()),
                (Subscript::At(at, (1, _) | (_, 1)), (_, 1)) => (at.len(), 1),
                (Subscript::At(_, shape), _) => *shape,
            };
            Matrix::from_fn(shape, budget, |i, j| from.data[only.get(j * shape.0 + i)])
        }
        [rows, columns] => {
            rows.within(from.rows, from)?;
            columns.within(from.columns, from)?;
            let shape = (rows.count(from.rows), columns.count(from.columns));
            Matrix::from_fn(shape, budget, |i, j| from.at(rows.get(i), columns.get(j)))
        }
        _ => Err(DIMENSIONS.into()),
    };
    Ok(result?.with_logical(from.logical))
}

/// Assigns `value`, or repeats it if it is one number. The target grows with zeros.
pub(super) fn assign(
    target: &mut Matrix,
    subscripts: &[Subscript],
    value: &Matrix,
    budget: &mut Budget,
) -> Result<()> {
    let logical = value.logical && (target.logical || target.data.is_empty());
    let (given, single) = (value.data.len(), value.data.len() == 1);
    let misfit = |places| {
        Err(format!(
            "{} values do not fit {places} places",
            value.size()
        ))
    };
    match subscripts {
        [only] => {
            let (length, count) = (target.data.len(), only.count(target.data.len()));
            if !single && given != count {
                return misfit(count.to_string());
            }
            match (only.reach(length), target.shape()) {
                (reach, _) if reach == length => {}
                (reach, (0, 0) | (1, _)) => grow(target, (1, reach), budget)?,
                (reach, (_, 1)) => grow(target, (reach, 1), budget)?,
                _ => only.within(length, target)?,
            }
            budget.work(count)?;
            (0..count).for_each(|at| target.data[only.get(at)] = value.data[at % given]);
        }
        [rows, columns] => {
            // In a new matrix, a colon takes its length from the value.
            let (height, width) = match (target.shape(), rows.count(0), columns.count(0)) {
                ((0, 0), 1, _) => (0, given),
                ((0, 0), _, 1) => (given, 0),
                ((0, 0), ..) => value.shape(),
                (shape, ..) => shape,
            };
            let part = (rows.count(height), columns.count(width));
            let vectors = part.0.min(part.1) == 1 && value.rows.min(value.columns) == 1;
            if !(single || part == value.shape() || vectors && part.0 * part.1 == given) {
                return misfit(format!("{}×{}", part.0, part.1));
            }
            let reach = |subscript: &Subscript, own, colon| match subscript {
                Subscript::All => colon,
                _ => subscript.reach(own),
            };
            let shape = (
                reach(rows, target.rows, height),
                reach(columns, target.columns, width),
            );
            grow(target, shape, budget)?;
            budget.spend(part.0, part.1)?;
            for at in 0..part.0 * part.1 {
                let (row, column) = (rows.get(at % part.0), columns.get(at / part.0));
                target.data[column * shape.0 + row] = value.data[at % given];
            }
        }
        _ => return Err(DIMENSIONS.into()),
    }
    target.logical = logical;
    Ok(())
}

fn grow(target: &mut Matrix, (rows, columns): (usize, usize), budget: &mut Budget) -> Result<()> {
    check_shape(rows, columns)?;
    if rows == target.rows || columns == 1 {
        budget.work(rows * columns - target.data.len())?;
        target.data.resize(rows * columns, 0.0);
        (target.rows, target.columns) = (rows, columns);
    } else {
        let inside = |i, j| i < target.rows && j < target.columns;
        let element = |i, j| if inside(i, j) { target.at(i, j) } else { 0.0 };
        *target = Matrix::from_fn((rows, columns), budget, element)?;
    }
    Ok(())
}

/// `x(1) = []`, `x(1, :) = []` or `x(:, 1) = []`
pub(super) fn delete(
    target: &mut Matrix,
    subscripts: &[Subscript],
    budget: &mut Budget,
) -> Result<()> {
    use Subscript::{All, At};

    budget.spend(target.rows, target.columns)?;
    let others = |subscript: &Subscript, length| -> Result<Subscript> {
        subscript.within(length, target)?;
        let mut kept = vec![true; length];
        (0..subscript.count(length)).for_each(|at| kept[subscript.get(at)] = false);
        let positions: Vec<usize> = (0..length).filter(|&at| kept[at]).collect();
        let shape = (1, positions.len());
        Ok(At(positions, shape))
    };
    let kept = match subscripts {
        [only @ At(..)] if target.rows == 1 => [All, others(only, target.columns)?],
        [only @ At(..)] if target.columns == 1 => [others(only, target.rows)?, All],
        [rows, All] => [others(rows, target.rows)?, All],
        [All, columns] => [All, others(columns, target.columns)?],
        _ => return Err("only whole rows, whole columns or parts of a vector are deleted".into()),
    };
    *target = read(target, &kept, budget)?;
    Ok(())
}
