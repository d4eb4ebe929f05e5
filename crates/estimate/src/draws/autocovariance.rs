//! Autocovariances at every lag, by the fast Fourier transform.

use std::f64::consts::TAU;

use nalgebra::Complex;

use super::diagnostics::mean;

/// For each lag below the chains' length, the mean over them of `Σ (xₜ − x̄)(xₜ₊ₖ − x̄) / length`.
pub fn autocovariances(chains: &[&[f64]]) -> Vec<f64> {
    let length = chains[0].len();
    // Padding to twice the length keeps the ends from wrapping round.
    let padded = (2 * length).next_power_of_two();
    let roots: Vec<Complex<f64>> = (0..padded / 2)
        .map(|k| (TAU * k as f64 / padded as f64).sin_cos())
        .map(|(sine, cosine)| Complex::new(cosine, -sine))
        .collect();
    let mut power = vec![Complex::new(0.0, 0.0); padded];
    for chain in chains {
        let centre = mean(chain);
        let mut series: Vec<_> = chain.iter().map(|x| Complex::from(x - centre)).collect();
        series.resize(padded, Complex::from(0.0));
        transform(&mut series, &roots);
        for (total, term) in power.iter_mut().zip(series) {
            total.re += term.norm_sqr();
        }
    }
    // The power is real and symmetric, so its transform is its inverse transform, but for a factor.
    transform(&mut power, &roots);
    let divisor = padded as f64 * length as f64 * chains.len() as f64;
    power[..length].iter().map(|sum| sum.re / divisor).collect()
}

/// The discrete Fourier transform in place, for a length that is a power of two, from 2 up.
fn transform(series: &mut [Complex<f64>], roots: &[Complex<f64>]) {
    let (length, bits) = (series.len(), series.len().ilog2());
    for i in 0..length {
        let reversed = i.reverse_bits() >> (usize::BITS - bits);
        if i < reversed {
            series.swap(i, reversed);
        }
    }
    for width in (1..=bits).map(|level| 1 << level) {
        for block in series.chunks_exact_mut(width) {
            let (evens, odds) = block.split_at_mut(width / 2);
            let roots = roots.iter().step_by(length / width);
            for ((even, odd), root) in evens.iter_mut().zip(odds).zip(roots) {
                let turned = *odd * root;
                (*even, *odd) = (*even + turned, *even - turned);
            }
        }
    }
}
