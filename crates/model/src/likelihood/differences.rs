//! The gradient by differences, for points that the exact route leaves.

use infoset_estimate::Rejection;

/// The first step, as a share of the value or of [`SMALLEST`].
const STEP: f64 = 1e-4;
const SMALLEST: f64 = 1e-2;
/// The step is cut to a tenth, at most so many times.
const CUTS: usize = 6;
/// With a larger second difference, a step is over 1e-3 of the standard error that it implies.
const BEND: f64 = 1e-6;

/// Fills `gradient` for a log-likelihood that is `value` at `values`.
pub fn by_differences(
    function: impl Fn(&[f64]) -> Result<f64, Rejection>,
    values: &[f64],
    value: f64,
    gradient: &mut [f64],
) -> Result<(), Rejection> {
    let mut point = values.to_vec();
    for (k, entry) in gradient.iter_mut().enumerate() {
        let change = |step: f64| {
            point[k] = values[k] + step;
            Ok(function(&point)? - value)
        };
        *entry = slope(change, STEP * values[k].abs().max(SMALLEST))?;
        point[k] = values[k];
    }
    Ok(())
}

/// The slope at zero, to second order. It is one-sided if the other side has no likelihood.
fn slope(
    mut change: impl FnMut(f64) -> Result<f64, Rejection>,
    mut step: f64,
) -> Result<f64, Rejection> {
    let mut with_bend = |step: f64| match (change(step), change(-step)) {
        (Ok(up), Ok(down)) => Ok(((up - down) / (2.0 * step), up + down)),
        (up, down) => {
            let (step, near) = up.map_or(down.map(|x| (-step, x)), |x| Ok((step, x)))?;
            let far = change(2.0 * step)?;
            Ok(((4.0 * near - far) / (2.0 * step), far - 2.0 * near))
        }
    };
    let mut found: Result<(f64, f64), Rejection> = with_bend(step);
    for _ in 0..CUTS {
        step *= 0.1;
        let bend = found.as_ref().map_or(f64::INFINITY, |found| found.1.abs());
        if bend <= BEND {
            break;
        }
        match with_bend(step) {
            // Curvature would have fallen a hundredfold, so this is the likelihood's own error.
            Ok((_, finer)) if finer.abs() > 0.3 * bend => break,
            Err(_) if found.is_ok() => break,
            finer => found = finer,
        }
    }
    Ok(found?.0)
}
