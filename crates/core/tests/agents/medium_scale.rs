//! An economy with the equations of Smets and Wouters's, and round coefficients, in which firms see
//! productivity and the nominal rate with private noise.

use infoset::AgentsModel;

use crate::economies::*;

#[rustfmt::skip]
fn equations(noise: f64) -> Equations {
    Equations::new(
        "pi sa pii sr mc z rk k inv q c y l w r kp zf rkf kf invf qf cf yf lf wf rf kpf \
         a b g qs ms sp sw mp mw dy dc dinv dw",
        "ea eb eg eqs em ep ew na nr",
        &[
            &[(-1.0, "pi"), (1.0, "pii"), (1.0, "sp")],
            &[(-1.0, "sa"), (1.0, "a"), (noise, "na")],
            &[(-1.0, "pii"), (0.8, "pi+"), (0.19, "pi-"), (0.025, "mc")],
            &[(-1.0, "sr"), (1.0, "r"), (0.25 * noise, "nr")],
            &[(-1.0, "mc"), (0.19, "rk"), (0.81, "w"), (-1.0, "a")],
            &[(-1.0, "z"), (0.85, "rk")],
            &[(-1.0, "rk"), (1.0, "w"), (1.0, "l"), (-1.0, "k")],
            &[(-1.0, "k"), (1.0, "kp-"), (1.0, "z")],
            &[(-1.0, "inv"), (0.5, "inv-"), (0.5, "inv+"), (0.09, "q"), (1.0, "qs")],
            &[(-1.0, "q"), (-1.0, "r"), (1.0, "pi+"), (8.0, "b"), (0.03, "rk+"), (0.965, "q+")],
            &[(-1.0, "c"), (0.41, "c-"), (0.59, "c+"), (0.14, "l"), (-0.14, "l+"), (-0.12, "r"), (0.12, "pi+"), (1.0, "b")],
            &[(-1.0, "y"), (0.65, "c"), (0.17, "inv"), (1.0, "g"), (0.19, "z")],
            &[(-1.0, "y"), (0.3, "k"), (1.3, "l"), (1.6, "a")],
            &[(-1.007, "w"), (0.5, "w-"), (0.5, "w+"), (0.29, "pi-"), (-0.79, "pi"), (0.5, "pi+"), (0.013, "l"), (0.024, "c"), (-0.017, "c-"), (1.0, "sw")],
            &[(-1.0, "r"), (0.39, "pi"), (0.235, "y"), (-0.235, "yf"), (-0.22, "y-"), (0.22, "yf-"), (0.81, "r-"), (1.0, "ms")],
            &[(-1.0, "kp"), (0.97, "kp-"), (0.03, "inv"), (0.33, "qs")],
            &[(-1.0, "a"), (0.19, "rkf"), (0.81, "wf")],
            &[(-1.0, "zf"), (0.85, "rkf")],
            &[(-1.0, "rkf"), (1.0, "wf"), (1.0, "lf"), (-1.0, "kf")],
            &[(-1.0, "kf"), (1.0, "kpf-"), (1.0, "zf")],
            &[(-1.0, "invf"), (0.5, "invf-"), (0.5, "invf+"), (0.09, "qf"), (1.0, "qs")],
            &[(-1.0, "qf"), (-1.0, "rf"), (8.0, "b"), (0.03, "rkf+"), (0.965, "qf+")],
            &[(-1.0, "cf"), (0.41, "cf-"), (0.59, "cf+"), (0.14, "lf"), (-0.14, "lf+"), (-0.12, "rf"), (1.0, "b")],
            &[(-1.0, "yf"), (0.65, "cf"), (0.17, "invf"), (1.0, "g"), (0.19, "zf")],
            &[(-1.0, "yf"), (0.3, "kf"), (1.3, "lf"), (1.6, "a")],
            &[(-1.0, "wf"), (1.9, "lf"), (3.4, "cf"), (-2.4, "cf-")],
            &[(-1.0, "kpf"), (0.97, "kpf-"), (0.03, "invf"), (0.33, "qs")],
            &[(-1.0, "a"), (0.95, "a-"), (0.45, "ea")],
            &[(-1.0, "b"), (0.18, "b-"), (0.24, "eb")],
            &[(-1.0, "g"), (0.97, "g-"), (0.52, "eg"), (0.23, "ea")],
            &[(-1.0, "qs"), (0.71, "qs-"), (0.45, "eqs")],
            &[(-1.0, "ms"), (0.12, "ms-"), (0.24, "em")],
            &[(-1.0, "sp"), (0.9, "sp-"), (1.0, "mp"), (-0.74, "mp-")],
            &[(-1.0, "sw"), (0.97, "sw-"), (1.0, "mw"), (-0.88, "mw-")],
            &[(-1.0, "mp"), (0.14, "ep")],
            &[(-1.0, "mw"), (0.24, "ew")],
            &[(-1.0, "dy"), (1.0, "y"), (-1.0, "y-")],
            &[(-1.0, "dc"), (1.0, "c"), (-1.0, "c-")],
            &[(-1.0, "dinv"), (1.0, "inv"), (-1.0, "inv-")],
            &[(-1.0, "dw"), (1.0, "w"), (-1.0, "w-")],
        ],
    )
}

fn model(noise: f64) -> AgentsModel {
    let model = equations(noise)
        .seen_by(&[&[1, 3]])
        .with_choice(2, 0, 2)
        .unwrap();
    (model
        .with_average(0, 0)
        .unwrap()
        .with_idiosyncratic(&[7, 8]))
    .unwrap()
}

#[test]
fn forty_variables_are_solved_to_the_tolerance() {
    let solution = model(1.0).with_tolerance(1e-2).unwrap().solve().unwrap();
    assert!(solution.approximation.unwrap().error <= 1e-6);
    let members: Vec<usize> = (0..40).filter(|&j| solution.idiosyncratic[j]).collect();
    assert_eq!(members, [1, 2, 3]);
    // The economy with flexible prices has nothing to learn, and inflation has.
    let informed = solution.full_information().unwrap();
    let both = |j| [&solution.variables, &informed].map(|process| response(process, j, 0, 20));
    let [potential, inflation] = [22, 0].map(both);
    assert_close(&potential[0], &potential[1], 1e-9);
    assert!(inflation[0][0].abs() < 0.5 * inflation[1][0].abs());
}
