//! Decompositions with correlated shocks and with measurement errors.

use serde_json::{Value, json};

use crate::{Desk, assert_near, assert_starts, numbers};

const CORRELATIONS: &str = "corr e, u = 0.5; corr u, v = -0.3;";

/// The values from Dynare 5.3 below are for this model and these data.
fn desk(shocks: &str, correlations: &str) -> Desk {
    let desk = Desk::with(&format!(
        "var x y; varexo {shocks};
         model(linear); x = 0.5*x(-1) + e + 0.3*v; y = 0.4*y(+1) + 0.2*x + u - v; end;
         shocks; var e = 1; var u = 4; var v = 0.25; {correlations} var y = 1.5; end;
         varobs x y;
         stoch_simul(order=1, irf=0, conditional_variance_decomposition=[1 4]);"
    ));
    desk.write("d.csv", "x,y\n0.3,-0.2\n2,0.1\n1,1\n-0.5,0.7\n");
    desk
}

#[test]
fn contributions_of_correlated_shocks_are_dynares_in_any_order() {
    let ordinary = [
        ("e", [0.047_400_107, 0.460_568_653, 0.236_350_298]),
        ("u", [-0.093_817_637, 0.447_411_421, 0.470_641_774]),
        ("v", [-0.058_577_105, -0.313_745_856, 0.088_816_727]),
        (
            "initial state",
            [0.022_850_398, 0.011_425_199, 0.005_712_600],
        ),
    ];
    let singular = [
        ("e", [0.021_140_568, 0.409_305_189, 0.215_003_371]),
        ("u", [0.169_124_540, 3.189_879_241, 0.082_806_210]),
        ("v", [-0.091_118_864, -0.782_742_162, 0.161_389_126]),
        (
            "initial state",
            [0.046_471_417, 0.023_235_708, 0.011_617_854],
        ),
    ];
    for (correlations, parts) in [(CORRELATIONS, ordinary), ("corr e, u = 1;", singular)] {
        for order in ["e u v", "v u e"] {
            let smooth = desk(order, correlations).json("smooth model.mod --data d.csv");
            for (source, expected) in parts {
                assert_starts(&smooth["decomposition"]["y"][source], &expected);
            }
        }
    }
}

#[test]
fn under_partial_information_contributions_follow_the_printed_shocks_in_any_order() {
    let smooth = |order: &str, correlations: &str| {
        desk(order, correlations).json("smooth model.mod --data d.csv --agents-observe y")
    };
    for correlations in [CORRELATIONS, "corr e, u = 1;"] {
        let [one, other] = ["e u v", "v u e"].map(|order| smooth(order, correlations));
        for source in ["e", "u", "v", "initial state"] {
            let expected = numbers(&one["decomposition"]["y"][source]);
            assert_starts(&other["decomposition"]["y"][source], &expected);
        }
    }
    // Whatever agents see, x = 0.5·x(−1) + e + 0.3·v.
    let found = smooth("v u e", CORRELATIONS);
    for (shock, impact) in [("e", 1.0), ("u", 0.0), ("v", 0.3)] {
        let mut part = 0.0;
        for (t, size) in numbers(&found["shocks"][shock]).into_iter().enumerate() {
            part = 0.5 * part + impact * size;
            assert_near(&found["decomposition"]["x"][shock][t], part, 1e-10);
        }
    }
}

#[test]
fn responses_and_shares_say_that_the_order_matters() {
    let (correlated, independent) = (desk("v u e", "corr e, u = 0.5;"), desk("v u e", ""));
    for line in ["irf model.mod", "moments model.mod"] {
        assert_eq!(correlated.json(line)["orthogonalised"], json!(["u", "e"]));
        assert!(correlated.text(line).contains("u, e are correlated"));
        assert_eq!(independent.json(line)["orthogonalised"], json!([]));
        assert!(!independent.text(line).contains("correlated"));
    }
}

#[track_caller]
fn assert_shares(found: &Value, expected: [f64; 4]) {
    for (source, share) in ["e", "u", "v", "measurement error"]
        .into_iter()
        .zip(expected)
    {
        assert_near(&found[source], share, 1e-8);
    }
}

#[test]
fn shares_with_measurement_errors_are_dynares() {
    let desk = desk("e u v", CORRELATIONS);
    let run = desk.json("run model.mod");
    for moments in [
        &desk.json("moments model.mod --horizons 1,4"),
        &run["steps"][0],
    ] {
        let whole = &moments["variance_decomposition_with_errors"];
        assert_shares(
            &whole["y"],
            [0.231_052_200, 0.522_526_981, 0.027_529_262, 0.218_891_557],
        );
        assert_near(&whole["x"]["measurement error"], 0.0, 0.0);
        let ahead = &moments["conditional_variance_decomposition_with_errors"];
        assert_shares(
            &ahead["1"]["y"],
            [0.228_723_039, 0.524_148_121, 0.027_554_722, 0.219_574_118],
        );
        assert_shares(
            &ahead["4"]["y"],
            [0.231_015_918, 0.522_552_234, 0.027_529_658, 0.218_902_190],
        );
        assert!(moments["variance_decomposition"]["y"]["measurement error"].is_null());
    }
    assert!(
        desk.text("moments model.mod")
            .contains("with measurement errors")
    );
}

#[test]
fn the_hp_filter_applies_to_the_measurement_error_too() {
    // Both parts are white noise, so any filter leaves their shares as they are.
    let desk = Desk::with(
        "var y z; varexo e; model(linear); y = e; z = y; end;
         shocks; var e = 3; var y = 1; end; varobs y;",
    );
    let moments = desk.json("moments model.mod --hp-filter 1600");
    let shares = &moments["variance_decomposition_with_errors"];
    assert_near(&shares["y"]["measurement error"], 0.25, 1e-10);
    assert!(shares["z"].is_null());
    let unobserved = desk.json("moments model.mod --variables z");
    assert!(unobserved["variance_decomposition_with_errors"].is_null());
}
