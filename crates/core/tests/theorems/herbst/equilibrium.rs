//! From the agents' problems to the log-linear equations.

use approx::assert_abs_diff_eq;
use infoset::Vector;
use infoset::nalgebra::dvector;
use infoset_oracles::dense::largest;
use infoset_oracles::herbst::{Nonlinear, jacobian};
use infoset_oracles::random::Draws;
use proptest::prelude::*;

fn economy(draws: &mut Draws) -> Nonlinear {
    Nonlinear {
        tau: draws.uniform(0.5, 5.0),
        nu: draws.uniform(0.05, 0.6),
        phi: draws.uniform(1.0, 100.0),
        beta: draws.uniform(0.9, 1.0),
        gamma: draws.uniform(1.0, 1.05),
        pi: draws.uniform(0.98, 1.2),
        g: draws.uniform(1.0, 2.0),
        psi: [(); 2].map(|()| draws.uniform(0.0, 3.0)),
        rho: [(); 3].map(|()| draws.uniform(0.0, 0.99)),
    }
}

fn slope(f: impl Fn(f64) -> f64, at: f64) -> f64 {
    jacobian(|x| dvector![f(x[0])], &dvector![at])[0]
}

/// The household's marginal utility of consumption, from its utility function.
fn marginal_utility(tau: f64, consumption: f64, technology: f64) -> f64 {
    slope(
        |log| (log.exp() / technology).powf(1.0 - tau) / (1.0 - tau),
        consumption.ln(),
    ) / consumption
}

/// The gain to one firm from raising this period's log price, per unit of output, when A = 1 today.
fn gain_from_raising_the_price(model: &Nonlinear, chi_h: f64, now: &Vector, next: &Vector) -> f64 {
    let (now, next) = (now.map(f64::exp), next.map(f64::exp));
    let (growth, today) = (
        model.gamma * next[4],
        marginal_utility(model.tau, now[5], 1.0),
    );
    let wage = chi_h / today;
    let discount = model.beta * marginal_utility(model.tau, next[5] * growth, growth) / today;
    let cost = |inflation: f64| model.phi / 2.0 * (inflation - model.pi).powi(2);
    let profit = |log_price: f64| {
        let price = log_price.exp();
        (price - wage - cost(now[1] * price)) * price.powf(-1.0 / model.nu) * now[0]
            - discount * cost(next[1] / price) * next[0] * growth
    };
    slope(profit, 0.0) / now[0]
}

fn residuals(model: &Nonlinear, now: &Vector, next: &Vector) -> Vector {
    model.residuals(now.as_slice(), now.as_slice(), next.as_slice(), &[0.0; 3])
}

#[test]
fn herbst_steady_state_needs_a_unit_weight_on_hours() {
    let model = Nonlinear {
        tau: 2.0,
        nu: 0.5,
        ..economy(&mut Draws::new(1))
    };
    let gain = |chi_h, state: &Vector| gain_from_raising_the_price(&model, chi_h, state, state);
    let printed = model.steady_state();
    assert_abs_diff_eq!(gain(1.0, &printed), 0.0, epsilon = 1e-9);
    assert_abs_diff_eq!(gain(2.0, &printed), 1.0, epsilon = 1e-9);
    let mut corrected = printed;
    (corrected[0], corrected[5]) = ((model.g * 0.5).ln(), 0.5_f64.ln());
    assert_abs_diff_eq!(gain(2.0, &corrected), 0.0, epsilon = 1e-9);
}

#[test]
fn herbst_log_linear_rule_needs_the_steady_state_factor() {
    // f(x) = x² around 2.
    let (level, derivative) = (4.0, slope(|x| x * x, 2.0));
    let error = |factor: f64, tilde: f64| {
        (2.0 * tilde.exp()).powi(2) - (level + factor * derivative * tilde)
    };
    let order = |factor| (error(factor, 1e-3) / error(factor, 1e-4)).log10();
    assert_abs_diff_eq!(order(1.0), 1.0, epsilon = 0.01);
    assert_abs_diff_eq!(order(2.0), 2.0, epsilon = 0.01);
}

#[test]
fn herbst_local_approximation_has_an_error_of_second_order() {
    let f = |y: f64, shock: f64| 0.8 * y.sin() + (0.5 * shock).exp_m1() + y * shock;
    let (on_lag, on_shock) = (slope(|y| f(y, 0.0), 0.0), slope(|shock| f(0.0, shock), 0.0));
    let shocks = Draws::new(3).vector(50);
    let error = |sigma: f64| {
        let (mut exact, mut first_order, mut worst) = (0.0, 0.0, 0.0_f64);
        for shock in &shocks {
            (exact, first_order) = (
                f(exact, sigma * shock),
                on_lag * first_order + on_shock * shock,
            );
            worst = largest(&[worst, exact - sigma * first_order]);
        }
        worst
    };
    assert_abs_diff_eq!((error(1e-3) / error(1e-4)).log10(), 2.0, epsilon = 0.01);
}

proptest! {
    #![proptest_config(crate::seeded())]

    #[test]
    fn herbst_demand_and_price_index_maximise_a_final_producers_profit_at_zero(seed: u64, nu in 0.05..0.9, goods in 2..8usize) {
        let prices = Draws::new(seed).vector(goods).map(|x| (0.1 * x).exp());
        let index = prices.map(|p| p.powf((nu - 1.0) / nu)).mean().powf(nu / (nu - 1.0));
        let log_demand = prices.map(|p| -(p / index).ln() / nu);
        let profit = |logs: &Vector| {
            let inputs = logs.map(f64::exp);
            dvector![index * inputs.map(|y| y.powf(1.0 - nu)).mean().powf(1.0 / (1.0 - nu)) - prices.component_mul(&inputs).mean()]
        };
        prop_assert!(profit(&log_demand)[0].abs() < 1e-12);
        prop_assert!(largest(&jacobian(profit, &log_demand)) < 1e-9);
    }

    #[test]
    fn herbst_euler_equation_and_phillips_curve_are_the_first_order_conditions(seed: u64, chi_h in 0.5..2.0_f64) {
        let mut draws = Draws::new(seed);
        let model = economy(&mut draws);
        let [now, next] = [(); 2].map(|()| model.steady_state() + draws.vector(6) * 0.05);
        let printed = residuals(&model, &now, &next);

        let growth = model.gamma * next[4].exp();
        let discount = marginal_utility(model.tau, next[5].exp() * growth, growth) / marginal_utility(model.tau, now[5].exp(), 1.0);
        assert_abs_diff_eq!(model.beta * discount * (now[2] - next[1]).exp() - 1.0, printed[0], epsilon = 1e-7);

        let with_weight = printed[1] + (1.0 - chi_h) * (model.tau * now[5]).exp() / model.nu;
        assert_abs_diff_eq!(gain_from_raising_the_price(&model, chi_h, &now, &next), -with_weight, epsilon = 1e-6);
    }

    #[test]
    fn herbst_flexible_price_output_is_optimal_whatever_demand_and_inflation_are(seed: u64, chi_h in 0.5..2.0_f64) {
        let mut draws = Draws::new(seed);
        let model = Nonlinear { phi: 0.0, ..economy(&mut draws) };
        let [mut now, next] = [(); 2].map(|()| model.steady_state() + draws.vector(6) * 0.05);
        now[5] = ((1.0 - model.nu) / chi_h).ln() / model.tau;
        now[0] = now[5] + now[3];
        assert_abs_diff_eq!(gain_from_raising_the_price(&model, chi_h, &now, &next), 0.0, epsilon = 1e-7);
        assert_abs_diff_eq!(residuals(&model, &now, &next)[5], 0.0, epsilon = 1e-14);
    }

    #[test]
    fn herbst_log_linear_equations_are_the_derivatives_at_the_steady_state(seed: u64) {
        let mut draws = Draws::new(seed);
        let model = economy(&mut draws);
        let steady = model.steady_state();
        prop_assert!(largest(&residuals(&model, &steady, &steady)) < 1e-12);

        let dates = [(); 3].map(|()| {
            let mut deviation = draws.vector(6);
            deviation[5] = deviation[0] - deviation[3];
            deviation
        });
        let shocks = draws.vector(3);
        let along = |size: &Vector| {
            let [last, now, next] = dates.clone().map(|deviation| &steady + deviation * size[0]);
            model.residuals(last.as_slice(), now.as_slice(), next.as_slice(), (&shocks * size[0]).as_slice())
        };
        let linear = model.linear().residuals(dates[0].as_slice(), dates[1].as_slice(), dates[2].as_slice(), shocks.as_slice());
        let scales = dvector![model.tau, model.phi * model.pi.powi(2), 1.0, 1.0, 1.0];
        prop_assert!(largest(&(jacobian(along, &dvector![0.0]) - linear.component_mul(&scales).push(0.0))) < 1e-6);
    }

    #[test]
    fn herbst_cobb_douglas_is_linear_to_first_order_and_log_linear_exactly(seed: u64, alpha in 0.1..0.9) {
        let mut draws = Draws::new(seed);
        let output = |x: &Vector| dvector![x[0] * x[1].powf(alpha) * x[2].powf(1.0 - alpha)];
        let (steady, tilde) = (Vector::from_fn(3, |_, _| draws.uniform(0.5, 3.0)), draws.vector(3));
        let (a, k, n) = (steady[0], steady[1], steady[2]);
        let printed = dvector![k.powf(alpha) * n.powf(1.0 - alpha), alpha * a * (k / n).powf(alpha - 1.0), (1.0 - alpha) * a * (k / n).powf(alpha)];
        prop_assert!(largest(&(jacobian(output, &steady).transpose() - printed)) < 1e-9);
        let moved = output(&steady.component_mul(&tilde.map(f64::exp)))[0] / output(&steady)[0];
        assert_abs_diff_eq!(moved.ln(), tilde[0] + alpha * tilde[1] + (1.0 - alpha) * tilde[2], epsilon = 1e-12);
    }
}
