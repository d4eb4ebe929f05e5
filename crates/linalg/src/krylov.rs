//! Linear equations and fixed points, for maps that can only be applied.

use crate::kernels::{add_multiple, dot};

fn length(vector: &[f64]) -> f64 {
    dot(vector, vector).sqrt()
}

/// Pairs of an argument and its image under a linear map, with the images orthonormal.
#[derive(Default)]
struct Secants(Vec<(Vec<f64>, Vec<f64>)>);

impl Secants {
    /// Adds a pair, if more than the share `least` of its image is new.
    fn extend(&mut self, mut argument: Vec<f64>, mut image: Vec<f64>, least: f64) -> bool {
        let before = length(&image);
        self.explain(&mut argument, &mut image);
        let after = length(&image);
        let is_new = after > least * before;
        if is_new {
            (argument.iter_mut().chain(&mut image)).for_each(|x| *x /= after);
            self.0.push((argument, image));
        }
        is_new
    }

    /// Takes the known images out of `image`, and their arguments out of `argument`.
    fn explain(&self, argument: &mut [f64], image: &mut [f64]) {
        for (known_argument, known_image) in &self.0 {
            let weight = -dot(image, known_image);
            add_multiple(image, weight, known_image);
            add_multiple(argument, weight, known_argument);
        }
    }
}

/// The `x` of least residual `right − map(x)` in a Krylov space of at most `most` dimensions, which
/// stops growing once the residual has the share `tolerance` of `right`. The caller judges it.
pub fn least_residual(
    map: impl Fn(&[f64]) -> Vec<f64>,
    right: &[f64],
    tolerance: f64,
    most: usize,
) -> Vec<f64> {
    let (mut negative, mut residual) = (vec![0.0; right.len()], right.to_vec());
    let (mut secants, mut direction) = (Secants::default(), right.to_vec());
    for _ in 0..most.min(right.len()) {
        let (image, before) = (map(&direction), length(&residual));
        if !secants.extend(direction, image, 1e-12) {
            break;
        }
        secants.explain(&mut negative, &mut residual);
        let after = length(&residual);
        direction = match secants.0.last() {
            _ if after <= tolerance * length(right) => break,
            // A residual that hardly moved would add nothing to the space.
            Some((_, image)) if after > 0.9 * before => image.clone(),
            _ => residual.clone(),
        };
    }
    negative.iter().map(|x| -x).collect()
}

/// Anderson's (1965) acceleration of the iteration `x ← x + step(x)`.
#[derive(Default)]
pub struct Anderson {
    history: Vec<(Vec<f64>, Vec<f64>)>,
}

impl Anderson {
    /// The next point, from this one and its step, and the last few.
    pub fn next(&mut self, point: &[f64], step: &[f64]) -> Vec<f64> {
        const MEMORY: usize = 6;
        let difference = |a: &[f64], b: &[f64]| a.iter().zip(b).map(|(a, b)| a - b).collect();
        let plain: Vec<f64> = point.iter().zip(step).map(|(x, step)| x + step).collect();
        let mut secants = Secants::default();
        for (earlier, its_step) in self.history.iter().rev().take(MEMORY) {
            secants.extend(
                difference(&plain, earlier),
                difference(step, its_step),
                1e-4,
            );
        }
        let mut next = plain.clone();
        secants.explain(&mut next, &mut step.to_vec());
        self.history.push((plain, step.to_vec()));
        next
    }
}
