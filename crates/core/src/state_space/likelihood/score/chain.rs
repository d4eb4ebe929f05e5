//! The sample as a chain of long stretches and the runs between them, and the passes over covariances.

use std::ops::Range;

use infoset_linalg::internal::{column, zeros};

use super::period::Law;
use super::run::Run;
use super::steady::SteadyState;
use super::stretch::Stretch;
use crate::Matrix;

/// From so many periods with the same gaps on, a stretch is the quicker.
const LONG: usize = 40;
/// The most numbers that a run keeps for the way back.
const ROOM: usize = 50_000_000;

pub enum Link {
    Run(Box<Run>),
    /// With the periods that it covers.
    Stretch(Box<Stretch>, Range<usize>),
}

pub struct Chain<'a> {
    pub law: &'a Law,
    pub links: Vec<Link>,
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
        let mut chain = Self {
            law,
            links: Vec::new(),
            log_determinant: 0.0,
        };
        let (periods, mut done, mut end) = (data.ncols(), 0, 0);
        while let Some(steady) = steady.filter(|_| end < periods) {
            let (first, seen) = (end, column(data, end));
            let is_alike = |&t: &usize| {
                let pairs = column(data, t).iter().zip(seen);
                pairs.fold(true, |all, (x, y)| all & (x.is_nan() == y.is_nan()))
            };
            end += (first..periods).take_while(is_alike).count();
            if end - first < LONG {
                continue;
            }
            chain.add_run(&mut covariance, data, done..first)?;
            done = first;
            if let Some(stretch) = steady.stretch(law, &covariance, seen, end - first) {
                if end < periods {
                    covariance = stretch.next_covariance();
                }
                chain.log_determinant += stretch.log_determinant;
                chain
                    .links
                    .push(Link::Stretch(Box::new(stretch), first..end));
                done = end;
            }
        }
        chain.add_run(&mut covariance, data, done..periods)?;
        Some(chain)
    }

    fn add_run(
        &mut self,
        covariance: &mut Matrix,
        data: &Matrix,
        periods: Range<usize>,
    ) -> Option<()> {
        if !periods.is_empty() {
            (periods.len() * self.law.noise.len() <= ROOM).then_some(())?;
            let run = Run::new(self.law, covariance, data, periods)?;
            self.log_determinant += run.log_determinant();
            self.links.push(Link::Run(Box::new(run)));
        }
        Some(())
    }

    /// The derivatives of the log determinant with respect to the law and to the first covariance.
    pub fn adjoint(&self) -> (Law, Matrix) {
        let (law, (rows, m)) = (self.law, self.law.system.shape());
        let mut adjoint = Law {
            system: zeros(rows, m),
            noise: zeros(rows, rows),
        };
        let mut later = zeros(m, m);
        for link in self.links.iter().rev() {
            match link {
                Link::Stretch(stretch, _) => later = stretch.pass_on(law, later, &mut adjoint),
                Link::Run(run) => run.pass_on(&mut later, &mut adjoint),
            }
        }
        (adjoint, later)
    }
}
