//! Independent streams of random numbers from one seed.

use infoset_linalg::Vector;
use rand::{RngExt, SeedableRng};
use rand_distr::{Open01, StandardNormal};

pub type Generator = rand_chacha::ChaCha8Rng;

/// What a stream is for. The numbers are part of the checkpoint format.
#[derive(Clone, Copy)]
pub enum Purpose {
    Start = 1,
    ModeSearch = 2,
    Chain = 3,
    Particle = 4,
    Resampling = 5,
    Bridge = 6,
    Harmonic = 7,
}

/// The key of a family of streams.
#[derive(Clone, Copy)]
pub struct Streams([u64; 4]);

impl Streams {
    /// The streams of one chain or population, which is number `index` of those with this seed.
    pub fn new(purpose: Purpose, seed: u64, index: usize) -> Self {
        Self([seed, purpose as u64, index as u64, 0])
    }

    pub fn at_stage(mut self, stage: usize) -> Self {
        self.0[3] = stage as u64;
        self
    }

    pub fn stream(self, number: usize) -> Generator {
        let bytes = self.0.map(u64::to_le_bytes);
        let mut generator = Generator::from_seed(std::array::from_fn(|i| bytes[i / 8][i % 8]));
        generator.set_stream(number as u64);
        generator
    }
}

/// Never zero or one.
pub fn uniform(generator: &mut Generator) -> f64 {
    generator.sample(Open01)
}

pub fn normal(generator: &mut Generator) -> f64 {
    generator.sample(StandardNormal)
}

pub fn normals(generator: &mut Generator, count: usize) -> Vector {
    Vector::from_fn(count, |_, _| normal(generator))
}
