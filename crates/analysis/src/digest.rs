//! Digests, which say what model and what data a result is from.

use sha2::{Digest, Sha256};

use crate::Model;
use crate::sample::Sample;
use crate::solve::Source;

impl Model {
    /// A SHA-256 digest, in hexadecimal, of the equations, values, priors and declarations of who knows
    /// what. A Dynare file's name, layout and other comments do not count.
    pub fn digest(&self) -> String {
        let contents = match &self.source {
            Source::Equations(equations) => equations.contents(),
            Source::Matrices(file) => file.contents(),
        };
        let hasher = Sha256::new_with_prefix(contents).chain_update("\nagents ");
        let hasher = hasher.chain_update(self.information().identity());
        format!("{:x}", hasher.finalize())
    }
}

impl Sample {
    /// Its numbers, series by series. Every gap is alike, whichever NaN marks it.
    pub fn cells(&self) -> Vec<u8> {
        let cell = |x: &f64| if x.is_nan() { u64::MAX } else { x.to_bits() }.to_le_bytes();
        self.as_read.iter().flat_map(cell).collect()
    }

    /// Of the names, the numbers, and the options that change what is made of them.
    pub fn digest(&self) -> String {
        let heading = format!(
            "{} presample={} prefilter={} initial_variance={}\n",
            self.names.join(" "),
            self.presample,
            self.is_prefiltered(),
            self.initial_variance.unwrap_or(0.0),
        );
        let hasher = Sha256::new_with_prefix(heading).chain_update(self.cells());
        format!("{:x}", hasher.finalize())
    }
}
