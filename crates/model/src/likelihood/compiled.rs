//! The steady state and the derivatives as one program in the estimated values.
//!
//! Calibrated values are folded in, and what the tapes share is computed once. The program never
//! rejects a point: if anything is amiss, it leaves the point to the full search.

use super::Numbers;
use super::newton::Stage;
use super::stages;
use crate::algebra::{Adjoint, Assembler, Binary, Id, Leaf, Replay, Routine, Unary};
use crate::estimated::EstimatedSet;
use crate::{Model, Vector};

/// How near the program must come to the full search at the starting values, relative to size.
const AGREEMENT: f64 = 1e-7;
/// A difference this small beside the largest number of its kind is rounding.
const ROUNDING: f64 = 1e-14;

pub struct Compiled {
    /// The estimated values come first.
    registers: Vec<f64>,
    stages: Vec<Stage>,
    rest: Routine,
    derivatives: Vec<usize>,
    means: Vec<usize>,
    slopes: Vec<usize>,
    /// What must be finite.
    guards: Vec<usize>,
    /// What must be within `tolerance` of zero.
    residuals: Vec<usize>,
    tolerance: f64,
    /// The registers from here on belong to `rest`, and from `plain` on to the adjoint.
    solved: usize,
    plain: usize,
    adjoint: Adjoint,
}

/// The program's registers at one point.
pub struct Trace<'a> {
    program: &'a Compiled,
    registers: Vec<f64>,
}

impl Compiled {
    /// `start` is the model at the starting values.
    pub fn new(start: &Model, estimated: &EstimatedSet, observables: &[usize]) -> Option<Self> {
        let (structure, context) = (&start.structure, &start.context);
        if structure.multipliers > 0 || (start.is_unchecked() && structure.calibration.is_none()) {
            return None;
        }
        let mut replay = Replay::new(&start.values.given, &context.guess, &context.exogenous);
        let mut assembler = Assembler::default();
        let inputs: Vec<Id> = (0..estimated.indices.len())
            .map(|k| replay.graph.leaf(Leaf::Parameter(k as u32)))
            .collect();
        for &input in &inputs {
            assembler.allocate(input, f64::NAN);
        }
        for (i, k) in estimated.declared() {
            replay.parameters[i] = inputs[k];
        }

        let (mut stages, mut zeroed, mut residuals) = (Vec::new(), Vec::new(), Vec::new());
        match &structure.calibration {
            Some(block) => {
                block.replay(&mut replay);
                if context.check {
                    residuals = structure.statics.replay_residuals(&mut replay);
                }
            }
            None => (stages, zeroed) = stages::build(start, &mut replay, &mut assembler)?,
        }
        if context.check || structure.calibration.is_none() {
            residuals.extend(replay.run(&structure.dynamic_only.1));
        }

        let layout = &structure.layout;
        let mut derivatives = replay.run(&layout.tape);
        let levels = derivatives.split_off(layout.entries.len());
        let mut means: Vec<Id> = observables.iter().map(|&i| levels[i]).collect();
        let slopes = start
            .trends()
            .map_or(Vec::new(), |trends| replay.run(&trends.tape));
        let Replay {
            mut graph,
            mut guards,
            variables,
            ..
        } = replay;
        if context.loglinear {
            for (value, entry) in derivatives.iter_mut().zip(&layout.entries) {
                if let Some(i) = entry.scale {
                    *value = graph.binary(Binary::Multiply, *value, variables[i]);
                }
            }
            let mut log = |&level: &Id| graph.unary(Unary::Log, level);
            means = means.iter().map(&mut log).collect();
            guards.extend(variables.iter().map(log));
        }
        guards.extend(derivatives.iter().chain(&means).chain(&slopes));
        guards.retain(|&id| !graph.value(id).is_some_and(f64::is_finite));
        guards.sort_unstable();
        guards.dedup();
        let roots = [&derivatives[..], &means, &slopes, &guards, &residuals].concat();
        let compiled = Self {
            stages,
            solved: assembler.registers.len(),
            rest: assembler.compute(&mut graph, &roots),
            plain: assembler.registers.len(),
            adjoint: Adjoint::new(
                &mut assembler,
                &mut graph,
                &[&derivatives[..], &means, &slopes, &zeroed].concat(),
            ),
            derivatives: assembler.places(&derivatives),
            means: assembler.places(&means),
            slopes: assembler.places(&slopes),
            guards: assembler.places(&guards),
            residuals: assembler.places(&residuals),
            tolerance: context.tolerance,
            registers: assembler.registers,
        };
        match (
            compiled.evaluate(&estimated.starts()),
            Numbers::of(start, observables),
        ) {
            (Some(quick), Ok(careful)) if !agree(&quick, &careful) => None,
            // The full search has checks that the program lacks.
            (Some(_), Err(_)) => None,
            _ => Some(compiled),
        }
    }

    /// There must be one value for each estimated parameter.
    pub fn evaluate(&self, values: &[f64]) -> Option<Numbers> {
        Some(self.run(values, self.plain)?.numbers())
    }

    /// The same, with what the way back needs.
    pub fn trace(&self, values: &[f64]) -> Option<Trace<'_>> {
        let mut trace = self.run(values, self.registers.len())?;
        self.adjoint.slopes.run(&mut trace.registers);
        Some(trace)
    }

    fn run(&self, values: &[f64], room: usize) -> Option<Trace<'_>> {
        let mut registers = self.registers[..room].to_vec();
        registers[..values.len()].copy_from_slice(values);
        let mut scratch = Vec::new();
        for stage in &self.stages {
            stage.solve(&mut registers, &mut scratch)?;
        }
        self.rest.run(&mut registers);
        let read = |&place: &usize| registers[place];
        let holds = self.guards.iter().map(read).all(f64::is_finite)
            && (self.residuals.iter().map(read)).all(|residual| residual.abs() <= self.tolerance);
        holds.then_some(Trace {
            program: self,
            registers,
        })
    }
}

impl Trace<'_> {
    pub fn numbers(&self) -> Numbers {
        let read = |places: &[usize]| places.iter().map(|&place| self.registers[place]).collect();
        Numbers {
            derivatives: read(&self.program.derivatives),
            means: Vector::from_vec(read(&self.program.means)),
            slopes: read(&self.program.slopes),
        }
    }

    /// Whether an entry of the equations that moves with the values is zero at these.
    pub fn has_vanished_entry(&self) -> bool {
        let before = &self.program.registers;
        (self.program.derivatives.iter()).any(|&at| self.registers[at] == 0.0 && before[at] != 0.0)
    }

    /// Adds the gradient of a function that has these derivatives with respect to the numbers.
    pub fn add_gradient(&self, adjoint: &Numbers, gradient: &mut [f64]) -> Option<()> {
        let (program, registers) = (self.program, &self.registers);
        let mut weights = vec![0.0; program.plain];
        let places = program
            .derivatives
            .iter()
            .chain(&program.means)
            .chain(&program.slopes);
        for (&place, weight) in places.zip(
            adjoint
                .derivatives
                .iter()
                .chain(&adjoint.means)
                .chain(&adjoint.slopes),
        ) {
            weights[place] += weight;
        }
        let mut end = program.solved;
        (program.adjoint).sweep(end..program.plain, registers, &mut weights);
        for stage in program.stages.iter().rev() {
            let own = stage.first()..end;
            program.adjoint.sweep(own.clone(), registers, &mut weights);
            let residuals = stage.weigh_residuals(registers, &weights)?;
            weights[own.clone()].fill(0.0);
            for (place, weight) in residuals {
                weights[place] += weight;
            }
            program.adjoint.sweep(own, registers, &mut weights);
            end = stage.first();
        }
        gradient
            .iter_mut()
            .zip(weights)
            .for_each(|(total, x)| *total += x);
        Some(())
    }
}

/// They may not if there are many steady states.
fn agree(a: &Numbers, b: &Numbers) -> bool {
    let are_close = |a: &[f64], b: &[f64]| {
        let noise = ROUNDING * b.iter().fold(0.0, |most, y| y.abs().max(most));
        (a.iter().zip(b)).all(|(x, y)| (x - y).abs() <= AGREEMENT * y.abs() + noise)
    };
    are_close(&a.derivatives, &b.derivatives) && are_close(a.means.as_slice(), b.means.as_slice())
}
