//! One seed gives one result, on any threads and with any pauses.

use infoset_estimate::{Chain, Draws, Kernel, Metropolis, Population, Smc};

use crate::conjugate::{Above, Regression};

const KERNELS: [Kernel; 3] = [Kernel::RandomWalk, Kernel::Independence, Kernel::Nuts];

#[test]
fn one_thread_and_three_give_the_same_bits() {
    let posterior = Regression::with(Above::Rejected, true).posterior;
    let run = |threads, seed| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build();
        pool.unwrap().install(|| {
            let mode = posterior.mode(4, seed).unwrap();
            let [walk, fitted, nuts] = KERNELS.map(|kernel| {
                (Metropolis::new(300, seed).with_kernel(kernel)).sample(&posterior, &mode, 3)
            });
            let particles = Smc::new(100, seed).sample(&posterior, 2);
            [walk, fitted, nuts, particles]
                .map(Result::unwrap)
                .map(|draws| {
                    let marginal = draws.marginal_likelihood(&posterior).unwrap();
                    (mode.values(), draws.summaries(), marginal, draws)
                })
        })
    };
    let (one, other_seed) = (run(1, 1), run(1, 2));
    assert!(one == run(3, 1));
    for ((.., draws), (.., other)) in one.iter().zip(&other_seed) {
        assert_ne!(draws.values(0, 50), draws.values(1, 50));
        assert_ne!(draws.values(1, 50), other.values(0, 50));
        assert_ne!(draws.values(0, 50), other.values(0, 50));
    }
}

#[test]
fn a_chain_that_is_sliced_saved_and_extended_gives_the_same_bits() {
    for (kernel, usual) in KERNELS.into_iter().zip([2200, 550, 103]) {
        check_slices(kernel, usual);
    }
}

fn check_slices(kernel: Kernel, usual_warmup: usize) {
    let posterior = Regression::with(Above::Rejected, kernel == Kernel::Nuts).posterior;
    let mode = posterior.mode(1, 3).unwrap();
    for warmup in [None, Some(0), Some(1), Some(333)] {
        let settings = |draws| {
            let settings = Metropolis::new(draws, 3).with_kernel(kernel);
            warmup.map_or(settings, |steps| settings.with_warmup(steps))
        };
        let whole = settings(400).sample(&posterior, &mode, 2).unwrap();
        let chains = [(0, 1), (1, 97)].map(|(index, slice)| {
            let mut chain = Chain::start(&posterior, &mode, &settings(150), index).unwrap();
            for draws in [150, 400] {
                chain.extend_to(draws).unwrap();
                while !chain.is_finished() {
                    chain = Chain::from_bytes(&chain.to_bytes("a"), &posterior, "a").unwrap();
                    chain.advance(&posterior, slice).unwrap();
                }
            }
            assert_eq!(*chain.settings(), settings(400));
            assert_eq!(chain.steps_done(), warmup.unwrap_or(usual_warmup) + 400);
            chain
        });
        assert!(Draws::from_chains(&posterior, &chains).unwrap() == whole);
    }
}

#[test]
fn a_population_that_is_saved_at_every_stage_gives_the_same_bits() {
    let (posterior, settings) = (Regression::new(Above::Rejected).posterior, Smc::new(60, 4));
    let mut population = Population::start(&posterior, &settings, 0).unwrap();
    while !population.is_finished() {
        let before = population.temperature();
        population = Population::from_bytes(&population.to_bytes("a"), &posterior, "a").unwrap();
        population.advance(&posterior).unwrap();
        assert!(population.temperature() > before);
    }
    population.advance(&posterior).unwrap();
    let resumed = Draws::from_populations(&posterior, &[population]).unwrap();
    assert!(resumed == settings.sample(&posterior, 1).unwrap());
}
