//! The sample as a chain of single periods and long stretches, and the passes over covariances.

use std::ops::Range;

use infoset_linalg::internal::{column, times, transposed, zeros};

use super::period::{Law, Period};
use super::steady::SteadyState;
use super::stretch::Stretch;
use crate::Matrix;

/// From so many periods with the same gaps on, a stretch is the quicker.
const LONG: usize = 24;
/// The most numbers that are kept for the way back.
const ROOM: usize = 50_000_000;

pub enum Link {
    Period(Period),
    Stretch(Box<Stretch>),
}

/// The periods, each link with those that it covers.
pub struct Chain<'a> {
    pub law: &'a Law,
    pub links: Vec<(Range<usize>, Link)>,
    pub log_determinant: f64,
}

impl<'a> Chain<'a> {
    /// `data` has a column for each period. Without `steady`, every period is taken singly.
    pub fn new(
        law: &'a Law,
        steady: Option<&SteadyState>,
        mut covariance: Matrix,
        data: &Matrix,
    ) -> Option<Self> {
        let periods = data.ncols();
        let (mut links, mut log_determinant, mut first) = (Vec::new(), 0.0, 0);
        while first < periods {
            let seen = column(data, first);
            let is_alike = |&t: &usize| {
                (column(data, t).iter().zip(seen))
                    .fold(true, |all, (x, y)| all & (x.is_nan() == y.is_nan()))
            };
            let end = first + (first..periods).take_while(is_alike).count();
            let long = steady.filter(|_| end - first >= LONG);
            match long.and_then(|steady| steady.stretch(law, &covariance, seen, end - first)) {
                Some(stretch) => {
                    if end < periods {
                        covariance = stretch.next_covariance();
                    }
                    log_determinant += stretch.log_determinant;
                    links.push((first..end, Link::Stretch(Box::new(stretch))));
                }
                None => {
                    ((links.len() + end - first) * law.noise.len() <= ROOM).then_some(())?;
                    for t in first..end {
                        let period;
                        (period, covariance) = Period::new(law, covariance, seen)?;
                        log_determinant += period.log_determinant;
                        links.push((t..t + 1, Link::Period(period)));
                    }
                }
            }
            first = end;
        }
        Some(Self {
            law,
            links,
            log_determinant,
        })
    }

    /// The derivatives of the log determinant with respect to the law and to the first covariance.
    pub fn adjoint(&self) -> (Law, Matrix) {
        let (law, (rows, m)) = (self.law, self.law.system.shape());
        let mut adjoint = Law {
            system: zeros(rows, m),
            noise: zeros(rows, rows),
        };
        let mut later = zeros(m, m);
        for (_, link) in self.links.iter().rev() {
            later = match link {
                Link::Stretch(stretch) => stretch.pass_on(law, later, &mut adjoint),
                Link::Period(period) => {
                    let joint = period.joint_adjoint(&later, 1.0);
                    let half = period.pass_on(law, &joint, &mut adjoint);
                    let mut earlier = times(transposed(&law.system), &half);
                    earlier.fill_upper_triangle_with_lower_triangle();
                    earlier
                }
            };
        }
        (adjoint, later)
    }
}
