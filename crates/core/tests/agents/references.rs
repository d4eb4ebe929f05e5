//! Closed forms, and values found by projection on long moving averages.

use crate::economies::*;

/// The response of `impact / ((1 − aL)(1 − bL))`.
fn two_roots(impact: f64, a: f64, b: f64) -> Vec<f64> {
    let at = |t| impact * (a.powi(t) - b.powi(t)) / (a - b);
    (1..=60).map(at).collect()
}

#[test]
fn the_asset_market_has_the_projected_responses() {
    let solution = asset_market(0.95, 0.1).continuum(&[3, 1]).solve().unwrap();
    let supply = [-0.1122732, -0.1478433, -0.1674930, -0.1755994, -0.1756632];
    let noise = [-1.0901373, -0.0610355, -0.0407244, -0.0267663, -0.0173199];
    assert_close(&response(&solution.variables, 3, 0, 5), &supply, 1e-7);
    assert_close(&response(&solution.variables, 3, 1, 5), &noise, 1e-7);
    assert_eq!(response(&solution.variables, 3, 2, 5), [0.0; 5]);
    assert_eq!(solution.idiosyncratic, [false, true, true, false]);
    let reached = solution.approximation.unwrap();
    assert!(reached.error <= 1e-10 && reached.order <= 30, "{reached:?}");
}

#[test]
fn dispersed_information_is_myopia_and_anchoring() {
    let terms = [(1.0, "xi"), (0.6, "ai+"), (0.3, "a+")];
    let solution = game(0.9, 2.0, &terms).continuum(&[1]).solve().unwrap();
    let found = response(&solution.variables, 3, 0, 60);
    let projected = [1.5195522, 2.3403483, 2.7290267, 2.8547579, 2.8244702];
    assert_close(&found[..5], &projected, 1e-7);
    assert_close(&found, &two_roots(found[0], 0.9, 0.6401565702), 1e-8);
    let representative = Equations::new(
        "xi a",
        "u",
        &[
            &[(1.0, "xi"), (-0.9, "xi-"), (-1.0, "u")],
            &[
                (-1.0, "a"),
                (1.0, "xi"),
                (0.2466642408 * 0.9, "a+"),
                (0.5491817685, "a-"),
            ],
        ],
    );
    let process = representative.linear().process(&[1], None).unwrap();
    assert_close(&found, &response(&process, 0, 0, 60), 1e-8);
    assert_eq!(solution.approximation, None);
}

#[test]
fn the_beauty_contest_has_its_closed_form() {
    for (rho, alpha, sigma) in [(0.9, 0.5, 2.0), (0.99, 0.95, 5.0), (0.5, -3.0, 0.1)] {
        let terms = [(1.0 - alpha, "xi"), (alpha, "a")];
        let solution = game(rho, sigma, &terms).continuum(&[1]).solve().unwrap();
        let m: f64 = rho + 1.0 / rho + (1.0 - alpha) / (rho * sigma * sigma);
        let root = (m - (m * m - 4.0).sqrt()) / 2.0;
        let expected = two_roots(1.0 - root / rho, rho, root);
        assert_close(&response(&solution.variables, 3, 0, 60), &expected, 1e-10);
        assert_eq!(solution.approximation, None);
        // A member's action is the same filter of its own signal.
        let spread = (sigma * (1.0 - root / rho)).powi(2) / (1.0 - root * root);
        let dispersion = solution.dispersion().unwrap();
        assert_close(
            dispersion.as_slice(),
            &[0.0, sigma * sigma, spread, 0.0],
            1e-9,
        );
    }
}

#[test]
fn nominal_shocks_have_woodfords_real_effects() {
    for (weight, noise) in [
        (0.15, 2.0),
        (0.5, 30.0),
        (0.01, 2.0),
        (0.01, 30.0),
        (1e-3, 30.0),
    ] {
        let model = game(1.0, noise, &[(weight, "xi"), (1.0 - weight, "a")]).continuum(&[1]);
        let solution = model.solve().unwrap();
        let g: f64 = weight / (noise * noise);
        let k = (-g + (g * g + 4.0 * g).sqrt()) / 2.0;
        let prices: Vec<f64> = (1..=200).map(|t| 1.0 - (1.0 - k).powi(t)).collect();
        assert_close(&response(&solution.variables, 3, 0, 200), &prices, 1e-9);
        assert_close(
            &response(&model.process(&[3]).unwrap(), 0, 0, 200),
            &prices,
            1e-9,
        );
        assert_eq!(solution.approximation, None);
    }
}

#[test]
fn a_bank_beside_an_informed_public_is_solved_exactly() {
    let cases = [
        (0.25, [2.5839188, 0.4494517, 0.3460950]),
        (0.02, [1.8774039, 12.0799693, 0.3461950]),
    ];
    for (lambda, expected) in cases {
        let model = central_bank(lambda).seen_by(&[&[0, 5]]);
        let solution = model.with_choice(4, 0, 1).unwrap().solve().unwrap();
        let moments = solution.variables.moments().unwrap();
        let errors = solution.error_variances(0).unwrap();
        let found = [
            moments.variance(0).unwrap(),
            moments.variance(2).unwrap(),
            errors[3],
        ];
        assert_close(&found, &expected, 1e-7);
        assert_eq!([errors[0], errors[1], errors[5]], [0.0; 3]);
        assert_eq!(solution.approximation, None);
        // Two lagged variables, the bank's errors about them, and three shocks.
        assert!(solution.variables.states() <= 7);
        if lambda == 0.25 {
            let impact = solution.variables.impulse_responses(1).unwrap()[0].transpose();
            let expected = [
                -0.0380751, 1.5046727, 0.0404063, 0.1814873, -0.3222304, 0.3380137,
            ];
            assert_close(&impact.as_slice()[..6], &expected, 1e-7);
        }
    }
}
