//! Estimation from a model file under dispersed information.

use infoset::Matrix;
use infoset_estimate::Posterior;
use infoset_model::{Declarations, Likelihood, Model};
use infoset_oracles::dense::largest;
use infoset_oracles::nominal_spending::Information;
use infoset_oracles::random::Draws;

use super::asset_market;
use super::economy::{Economy, parse};
use super::nominal_spending::{ALTERNATIVES, NOISE, closed_form, model};

#[test]
fn simulated_data_give_back_the_private_noise_and_favour_dispersed_information() {
    // The noise is far from the search's start, 4, and from the prior's mean, 5.
    let truth = [0.5, 0.6, 1.5, 1.0, 0.2];
    let data = closed_form(Information::Dispersed, &truth).simulate(400, &mut Draws::new(1));
    let [full, common, dispersed] = ALTERNATIVES.map(|(information, _)| {
        let model = model(information).unwrap();
        let likelihood = Likelihood::with_agents(&model, data.clone()).unwrap();
        let parameters = model.estimated_parameters().unwrap();
        let posterior = Posterior::new(parameters, |values| likelihood.at(values)).unwrap();
        posterior.mode(2, 1).unwrap()
    });
    for (estimate, truth) in dispersed.estimates().iter().zip(truth) {
        let error = estimate.standard_error().unwrap();
        assert!((estimate.value - truth).abs() < 3.0 * error, "{estimate:?}");
    }
    let noise = &dispersed.estimates()[NOISE];
    assert!(
        noise.standard_error().unwrap() < 0.1 * truth[NOISE],
        "{noise:?}"
    );
    for other in [full, common] {
        let log_odds = dispersed.laplace().unwrap() - other.laplace().unwrap();
        assert!(log_odds > 10.0, "{log_odds}");
    }
}

/// The asset market with its private noise estimated, and a sample of prices.
fn market() -> (Model, Matrix) {
    let text = format!(
        "{} varobs p; estimated_params; sigma_eta, 0.1; end;",
        asset_market::FILE
    );
    let model = parse(&text, &[])
        .unwrap()
        .with_agents(&Declarations::default());
    (model.unwrap(), Draws::new(2).matrix(200, 1))
}

/// The largest difference of this order in the log-likelihood, over noises with a constant ratio.
fn roughness(likelihood: &Likelihood, noises: &[f64], order: usize) -> f64 {
    let values: Vec<f64> = noises
        .iter()
        .map(|&x| likelihood.at(&[x]).unwrap())
        .collect();
    assert!(
        (values[0] - values[values.len() - 1]).abs() > 1e-3,
        "{values:?}"
    );
    let differenced = |values: Vec<f64>, _| values.windows(2).map(|x| x[1] - x[0]).collect();
    largest(&(0..order).fold(values, differenced))
}

#[test]
fn the_markets_likelihood_is_smooth_and_ignores_earlier_calls() {
    let (model, data) = market();
    let fresh = || Likelihood::with_agents(&model, data.clone()).unwrap();
    let likelihood = fresh();
    let noises: Vec<f64> = (0..60).map(|i| 0.1 * 1.002_f64.powi(i)).collect();
    let fourth = roughness(&likelihood, &noises, 4);
    assert!(fourth < 1e-6, "{fourth}");
    for noise in [0.3, 0.02, 0.1] {
        likelihood.at(&[50.0]).unwrap();
        assert_eq!(
            likelihood.at(&[noise]).unwrap(),
            fresh().at(&[noise]).unwrap()
        );
    }
}

/// A jump shows 35 times over in eighth differences. At the default tolerance they reach 2e-6.
#[test]
fn a_change_of_order_leaves_no_jump_in_the_likelihood_at_a_tight_tolerance() {
    const TOLERANCE: f64 = 1e-8;
    let (model, data) = market();
    let noises: Vec<f64> = (0..100).map(|i| 0.02 * 1.03_f64.powi(i)).collect();
    let order = |noise: f64| {
        let economy = Economy::of(&model.with_estimates(&[noise]).unwrap()).unwrap();
        let solution = economy
            .model()
            .unwrap()
            .with_tolerance(TOLERANCE)
            .unwrap()
            .solve();
        solution.unwrap().approximation.map(|reached| reached.order)
    };
    assert_ne!(order(noises[0]), order(noises[99]));
    let likelihood = Likelihood::with_agents(&model, data).unwrap();
    let eighth = roughness(&likelihood.with_tolerance(TOLERANCE), &noises, 8);
    assert!(eighth < 1e-6, "{eighth}");
}
