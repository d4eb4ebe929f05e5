//! Exact derivatives, by one backward pass for each expression. Kinks follow Dynare's conventions.

use std::f64::consts::{FRAC_2_SQRT_PI, LOG10_E, TAU};

use super::Binary::{self, Add, Divide, Gate, Multiply, Power, Subtract};
use super::{Graph, Id, Leaf, Node, Series, Unary};

impl Graph {
    /// The derivative of `root` with respect to each series and date in it.
    pub fn gradient(&mut self, root: Id) -> Vec<(Series, i32, Id)> {
        let reached = self.reach_from_degree(&[root], 1);
        let zero = self.constant(0.0);
        let mut weights = vec![zero; reached.len()];
        if let Some(last) = weights.last_mut() {
            *last = self.constant(1.0);
        }
        let mut gradient = Vec::new();
        for (place, &id) in reached.iter().enumerate().rev() {
            let weight = weights[place];
            let mut pass = |graph: &mut Self, operand: Id, share: Id| {
                let total = &mut weights[graph.place(operand)];
                *total = graph.binary(Add, *total, share);
            };
            match self.node(id) {
                Node::Leaf(Leaf::Dated(series, date)) => gradient.push((series, date, weight)),
                Node::Unary(function, x) => {
                    let slope = self.slope(function, x, id);
                    let share = self.binary(Multiply, slope, weight);
                    pass(self, x, share);
                }
                Node::Binary(operator, a, b) => {
                    for (operand, first) in [(a, true), (b, false)] {
                        if self.degree(operand) > 0 {
                            let slope = self.partial(operator, [a, b, id], first);
                            let share = self.binary(Multiply, slope, weight);
                            pass(self, operand, share);
                        }
                    }
                }
                Node::Constant(_) | Node::Leaf(_) => {}
            }
        }
        gradient.reverse();
        gradient
    }

    /// The derivative of `y = function(x)`.
    pub(super) fn slope(&mut self, function: Unary, x: Id, y: Id) -> Id {
        let one = self.constant(1.0);
        let over = |graph: &mut Self, numerator: f64, denominator: Id| {
            let numerator = graph.constant(numerator);
            graph.binary(Divide, numerator, denominator)
        };
        let one_and_square = |graph: &mut Self, operator: Binary, z: Id| {
            let square = graph.binary(Multiply, z, z);
            graph.binary(operator, one, square)
        };
        match function {
            Unary::Negate => self.constant(-1.0),
            Unary::Matlab(_) => self.constant(f64::NAN),
            Unary::Exp => y,
            Unary::Log => over(self, 1.0, x),
            Unary::Log10 => over(self, LOG10_E, x),
            Unary::Sqrt => over(self, 0.5, y),
            Unary::Cbrt => {
                let square = self.binary(Multiply, y, y);
                over(self, 1.0 / 3.0, square)
            }
            Unary::Sign => self.constant(0.0),
            Unary::Abs => self.unary(Unary::Sign, x),
            Unary::Sin => self.unary(Unary::Cos, x),
            Unary::Cos => {
                let sine = self.unary(Unary::Sin, x);
                self.unary(Unary::Negate, sine)
            }
            Unary::Tan => one_and_square(self, Add, y),
            Unary::Tanh => one_and_square(self, Subtract, y),
            Unary::Sinh => self.unary(Unary::Cosh, x),
            Unary::Cosh => self.unary(Unary::Sinh, x),
            Unary::Atan | Unary::Atanh => {
                let operator = if function == Unary::Atan {
                    Add
                } else {
                    Subtract
                };
                let denominator = one_and_square(self, operator, x);
                over(self, 1.0, denominator)
            }
            Unary::Asin | Unary::Acos | Unary::Asinh | Unary::Acosh => {
                let (inverse, sign) = match function {
                    Unary::Asin => (Unary::Cos, 1.0),
                    Unary::Acos => (Unary::Sin, -1.0),
                    Unary::Asinh => (Unary::Cosh, 1.0),
                    _ => (Unary::Sinh, 1.0),
                };
                let denominator = self.unary(inverse, y);
                over(self, sign, denominator)
            }
            Unary::NormalQuantile => {
                let (square, factor) = (self.binary(Multiply, y, y), self.constant(-0.5));
                let exponent = self.binary(Multiply, factor, square);
                let kernel = self.unary(Unary::Exp, exponent);
                over(self, TAU.sqrt(), kernel)
            }
            Unary::Erf | Unary::Erfc => {
                let square = self.binary(Multiply, x, x);
                let growth = self.unary(Unary::Exp, square);
                let sign = if function == Unary::Erf { 1.0 } else { -1.0 };
                over(self, sign * FRAC_2_SQRT_PI, growth)
            }
        }
    }

    /// The derivative of `y = a operator b` with respect to `a` if `first`, and else to `b`.
    pub(super) fn partial(&mut self, operator: Binary, [a, b, y]: [Id; 3], first: bool) -> Id {
        let one = self.constant(1.0);
        match (operator, first) {
            (Add, _) | (Subtract, true) => one,
            (Subtract, false) => self.constant(-1.0),
            (Multiply | Gate, true) => b,
            (Multiply | Gate, false) => a,
            (Divide, true) => self.binary(Divide, one, b),
            (Divide, false) => {
                let ratio = self.binary(Divide, y, b);
                self.unary(Unary::Negate, ratio)
            }
            (Power, true) => {
                let lower = self.binary(Subtract, b, one);
                let power = self.binary(Power, a, lower);
                self.binary(Gate, b, power)
            }
            (Power, false) => {
                let log = self.unary(Unary::Log, a);
                self.binary(Gate, y, log)
            }
            (Binary::Max, true) => self.binary(Binary::AtLeast, a, b),
            (Binary::Max, false) => self.binary(Binary::Less, a, b),
            (Binary::Min, true) => self.binary(Binary::AtMost, a, b),
            (Binary::Min, false) => self.binary(Binary::Greater, a, b),
            _ => self.constant(0.0),
        }
    }
}
