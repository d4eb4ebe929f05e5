//! `estimated_params`: every form of line, every mistake, and the model at other values.

use infoset_estimate::{Family, Parameter};
use infoset_model::ErrorKind::{self, Name, Syntax, Unsupported, Value};
use infoset_model::{ModelFile, Settings};
use nalgebra::dmatrix;

use crate::{assert_close, assert_marked, assert_mentions, file, model, warnings};

const INF: f64 = f64::INFINITY;

const HEAD: &str = "var y x; varexo e u v; parameters a b c; a = 0.5; b = 2; c = 3;
model; y = a*y(-1) + b*e + v; x = c + u; end; varobs y x;
shocks; var e = 4; var u = 9; end;
";

#[track_caller]
fn estimated(blocks: &str) -> Vec<Parameter> {
    let parameters = model(&format!("{HEAD}{blocks}")).estimated_parameters();
    parameters.unwrap_or_else(|error| panic!("{error}"))
}

fn starts(parameters: &[Parameter]) -> Vec<f64> {
    parameters.iter().map(Parameter::start).collect()
}

fn estimation_warnings(text: &str) -> Vec<String> {
    let warnings = model(text).estimation_warnings();
    warnings.iter().map(ToString::to_string).collect()
}

#[test]
fn lines_without_priors_give_a_name_a_start_and_bounds() {
    for (line, name, start, bounds) in [
        ("a, 0.1", "a", 0.1, (-INF, INF)),
        ("a, b/4, -c, sqrt(b*8)", "a", 0.5, (-3.0, 4.0)),
        ("a, 0.1, , 1", "a", 0.1, (-INF, 1.0)),
        ("a, 0.1, -Inf, inf", "a", 0.1, (-INF, INF)),
        ("a, 0.1, 0, NaN", "a", 0.1, (0.0, INF)),
        ("stderr e, 1", "stderr e", 1.0, (0.0, INF)),
        ("STDERR y, 1, -5, 5", "stderr y", 1.0, (0.0, 5.0)),
        ("corr u, e, 0", "corr u,e", 0.0, (-1.0, 1.0)),
        ("corr y,x, 0.2, -3, 0.5", "corr y,x", 0.2, (-1.0, 0.5)),
    ] {
        let only = &estimated(&format!("estimated_params; {line}; end;"))[0];
        assert_eq!(
            (only.name(), only.start(), only.bounds(), only.prior()),
            (name, start, bounds, None)
        );
    }
}

#[test]
fn lines_with_priors_start_at_the_mean_unless_they_say_otherwise() {
    use Family::*;
    let (unit, half, whole) = ((0.0, 1.0), (0.0, INF), (-INF, INF));
    #[rustfmt::skip]
    let cases = [
        ("a, beta_pdf, 0.6, 0.1", Beta, [0.6, 0.6, 0.1], unit),
        ("a, 0.3, BETA_PDF, 0.6, 0.1", Beta, [0.3, 0.6, 0.1], unit),
        ("a, , 0.2, 7, Beta_Pdf, 0.6, 0.1", Beta, [0.6, 0.6, 0.1], (0.2, 1.0)),
        ("a, 0.3, , , beta_pdf, 0, 0.1, -1, b, 0.4", Beta, [0.3, 0.0, 0.1], (-1.0, 2.0)),
        ("a, normal_pdf, -b, c/2, , , 0.4", Normal, [-2.0, -2.0, 1.5], whole),
        ("a, gamma_pdf, 2, 0.5", Gamma, [2.0, 2.0, 0.5], half),
        ("a, gamma_pdf, 2, 0.5, 1", Gamma, [2.0, 2.0, 0.5], (1.0, INF)),
        ("a, uniform_pdf, , , 1, 4", Uniform, [2.5, 2.5, 1.5 / 3_f64.sqrt()], (1.0, 4.0)),
        ("a, uniform_pdf, 0, 1/sqrt(3)", Uniform, [0.0, 0.0, 3_f64.sqrt().recip()], (-1.0, 1.0)),
        ("stderr e, inv_gamma_pdf, 1, inf", InverseGamma1, [1.0, 1.0, INF], half),
        ("stderr e, inv_gamma1_pdf, 1, 2", InverseGamma1, [1.0, 1.0, 2.0], half),
        ("stderr x, inv_gamma2_pdf, 1, 2", InverseGamma2, [1.0, 1.0, 2.0], half),
        ("stderr e, weibull_pdf, 1, 0.5, 0.1", Weibull, [1.0, 1.0, 0.5], (0.1, INF)),
        ("stderr e, normal_pdf, 1, 2", Normal, [1.0, 1.0, 2.0], half),
        ("corr e, u, normal_pdf, 0, 2", Normal, [0.0, 0.0, 2.0], (-1.0, 1.0)),
    ];
    for (line, family, numbers, bounds) in cases {
        let only = &estimated(&format!("estimated_params; {line}; end;"))[0];
        let prior = only.prior().unwrap();
        assert_eq!(
            (
                prior.family(),
                [only.start(), prior.mean(), prior.standard_deviation()],
                only.bounds()
            ),
            (family, numbers, bounds),
            "{line}"
        );
    }
}

#[test]
fn later_blocks_amend_lines_and_values_are_those_at_the_block() {
    let parameters = estimated(
        "estimated_params; corr e, u, 0; b, c, 0, 5; stderr e, 1; end; c = 100;
        estimated_params_init; corr u, e, 0.25; end;
        estimated_params_bounds; b, 1, c; end;",
    );
    let names: Vec<&str> = parameters.iter().map(Parameter::name).collect();
    assert_eq!(names, ["corr e,u", "b", "stderr e"]);
    assert_eq!(starts(&parameters), [0.25, 3.0, 1.0]);
    assert_eq!(parameters[1].bounds(), (1.0, 100.0));
    let late = estimated("stoch_simul; estimated_params; b, 7; end;");
    assert_eq!(starts(&late), [7.0]);
}

#[test]
fn use_calibration_fills_the_starts_that_are_not_given() {
    let init = "estimated_params_init(use_calibration); b, 7; end;";
    let plain = estimated(&format!(
        "shocks; var e, u = 3; end;
        estimated_params; a; b; c, 9; stderr u; corr e, u; corr y, x; end; {init} a = 0.25;"
    ));
    assert_eq!(starts(&plain), [0.25, 7.0, 9.0, 3.0, 0.5, 0.0]);
    let with_priors = estimated(&format!(
        "shocks; var x = 0; end; estimated_params; a, beta_pdf, 0.7, 0.1; stderr e, gamma_pdf, 1, 1;
        stderr v, gamma_pdf, 5, 1; stderr x, inv_gamma_pdf, 6, 1; end; {init}"
    ));
    assert_eq!(starts(&with_priors), [0.5, 2.0, 5.0, 6.0]);
}

#[test]
fn setting_an_estimated_parameter_gives_its_start() {
    let text = format!("{HEAD}estimated_params; a, 0.1, 0, 1; b, 1; end;");
    let set = |value| {
        let file = ModelFile::parse("a", text.as_bytes(), &Settings::default().set("a", value));
        file.unwrap().model().unwrap()
    };
    assert_eq!(
        starts(&set(0.7).estimated_parameters().unwrap()),
        [0.7, 1.0]
    );
    let moved = set(0.7).with_estimates(&[0.2, 5.0]).unwrap();
    assert_eq!(moved.parameter_values(), [0.2, 5.0, 3.0]);
    assert_mentions(&set(2.0).estimated_parameters().unwrap_err(), "`--set`");
}

#[test]
fn a_mistake_has_its_place_and_stops_only_estimation() {
    #[rustfmt::skip]
    let cases: &[(&str, ErrorKind, &str)] = &[
        ("a, 1; §a, 2", Name, "already estimated on line 4"),
        ("corr e, u, 0; corr §u, e, 0", Name, "already estimated"),
        ("§A, 1", Name, "did you mean `a`"),
        ("§e, 1", Name, "did you mean `stderr e`"),
        ("stderr §a, 1", Name, "not a shock"),
        ("corr §e, y, 0", Value, "measurement error"),
        ("corr §e, e, 0", Value, "with itself"),
        ("a, §unknown", Name, "neither declared"),
        ("§a, log(-1)", Value, "not a real number"),
        ("§a, 1, 0", Syntax, "wrong number of fields"),
        ("§a, 1, 0, normal_pdf, 0, 1", Syntax, "wrong number of fields"),
        ("§a, normal_pdf, 0", Syntax, "wrong number of fields"),
        ("§a, normal_pdf, 0, 1, , , , 1", Syntax, "wrong number of fields"),
        ("a, §gama_pdf, 1, 1", Name, "did you mean `gamma_pdf`"),
        ("a, §beta_pdf, 0.5, 0.6", Value, "for `a`, the beta prior"),
        ("a, §gamma_pdf, -1, 1", Value, "the gamma prior"),
        ("a, §normal_pdf, 0, 0", Value, "the normal prior"),
        ("a, §uniform_pdf, 1, 1, 0, 2", Value, "the uniform prior"),
        ("§a, 1, 2, 0", Value, "at least 2 and at most 0"),
        ("§a, 3, 2, 4, beta_pdf, 0.5, 0.1", Value, "at least 2 and at most 1"),
        ("§a, 3, 0, 1", Value, "starts at 3, which is outside"),
        ("§a, inf", Value, "outside"),
        ("§a, , 0.7, 1, beta_pdf, 0.5, 0.1", Value, "its prior mean"),
        ("stderr §e, -1", Value, "outside its range of 0"),
        ("corr §e, u, 0, , , gamma_pdf, 1, 0.1", Value, "prior density is zero"),
        ("§a", Value, "neither a starting value nor a prior"),
        ("a, beta_pdf, 0.5, 0.1; §b, 1", Value, "`b` has no prior, though `a`"),
        ("§dsge_prior_weight, uniform_pdf, , , 0, 2", Unsupported, "DSGE-VAR"),
        ("§c, 1; end; steady_state_model; c = 2; y = 0; x = c", Value, "`steady_state_model` sets"),
        ("a, 0, 0, 1; end; estimated_params_init; §a, 2", Value, "outside"),
        ("a, 0; end; estimated_params_init; §a, 2, 3", Syntax, "expected `a, start;`"),
        ("a, 0; end; estimated_params_bounds; §a, 3, 2", Value, "no range"),
        ("a, 0; end; estimated_params_init(§use_calibraton)", Name, "did you mean"),
        ("a, 0; end; §filter_initial_state; y(0) = 1", Unsupported, "uses data"),
        ("a, 0; end; §irf_calibration; y, e, +", Unsupported, "changes what is estimated"),
    ];
    for &(lines, kind, part) in cases {
        let marked = format!("{HEAD}estimated_params; {lines}; end; stoch_simul;");
        let file = file(&marked.replace('§', ""));
        let step = file.steps().next().unwrap().unwrap();
        assert!(step.model.linearize().is_ok(), "{lines}");
        let error = file.model().unwrap().estimated_parameters().unwrap_err();
        assert_marked(&error, &marked, kind, part);
    }
    let error = model(HEAD).estimated_parameters().unwrap_err();
    assert!(error.location().is_some());
    assert_mentions(&error, "`estimated_params`");
}

#[test]
fn values_that_will_not_follow_an_estimate_are_warned_of_only_in_estimation() {
    let text = "var y; varexo e u w; parameters a b c d idle later; a = 0.5; idle = 1;
        twice = 2*a;
        b = twice + 1;
        c = b; d = a; later = a; later = 1;
        model; y = a*y(-1) + (b + c + d + later)*e + u; end; varobs y;
        shocks; var e; stderr d/2; var u; stderr a; var w = 1; end;
        estimated_params; a, 0.5; d, 1; stderr u, 1;
        idle, 1; stderr w, 1; end;";
    let expected = [
        "3:9: `b` is computed here from `a`",
        "4:9: `c` is computed here from `a`",
        "6:21: the variance of `e` is computed here from `a`, `d`",
        "8:9: the data say nothing about `idle`: it enters no equation",
        "8:25: the data say nothing about `stderr w`",
    ];
    let found = estimation_warnings(text);
    assert_eq!(found.len(), expected.len(), "{found:#?}");
    for (found, expected) in found.iter().zip(expected) {
        assert!(found.contains(expected), "{found}");
    }
    assert_eq!(warnings(text), [""; 0]);
}

#[test]
fn lines_that_have_no_effect_are_warned_of() {
    let first = "estimated_params; a, 0; end;";
    for (blocks, part) in [
        ("estimated_params; b, 1; end;", Some("replaces")),
        ("estimated_params(overwrite); b, 1; end;", None),
        ("estimated_params_init; b, 1; end;", Some("ignored")),
        (
            "estimated_params(overwrite); corr e, v, 0; end;",
            Some("is zero"),
        ),
    ] {
        assert_eq!(estimated(&format!("{first}{blocks}")).len(), 1);
        let found = estimation_warnings(&format!("{HEAD}{first}{blocks}"));
        assert_eq!(found.len(), usize::from(part.is_some()), "{found:?}");
        assert!(part.is_none_or(|part| found[0].contains(part)), "{found:?}");
    }
}

#[test]
fn estimates_keep_calibrated_correlations_and_calibrated_covariances() {
    let model = model(&format!(
        "{HEAD}shocks; corr e, v = 0.5; var u, e = 1; var x = 4; end;
        estimated_params; stderr v, 1; b, 1; stderr e, 1; corr x, y, 0; stderr y, 1; end;"
    ));
    let system = (model.with_estimates(&[3.0, 7.0, 4.0, -0.25, 5.0]).unwrap())
        .linearize()
        .unwrap();
    assert_eq!(
        system.shock_covariance,
        dmatrix![16.0, 1.0, 6.0; 1.0, 9.0, 0.0; 6.0, 0.0, 9.0]
    );
    assert_eq!(
        system.measurement_covariance,
        dmatrix![25.0, -2.5; -2.5, 4.0]
    );
    assert_close(&[system.shock[(0, 0)]], &[-7.0]);
    for (values, part) in [
        (&[3.0, 7.0][..], "got 2 values for 5"),
        (&[3.0, f64::NAN, 4.0, 0.0, 5.0], "`b` is NaN"),
        (&[-3.0, 7.0, 4.0, 0.0, 5.0], "`stderr v`"),
        (&[3.0, 7.0, 4.0, 1.5, 5.0], "`corr y,x` is 1.5"),
        (&[3.0, 7.0, 0.1, 0.0, 5.0], "not positive semidefinite"),
    ] {
        assert_mentions(&model.with_estimates(values).unwrap_err(), part);
    }
}

#[test]
fn a_file_that_restricts_the_prior_stops_estimation() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("m.mod");
    std::fs::write(&path, format!("{HEAD}estimated_params; a, 0; end;")).unwrap();
    std::fs::write(folder.path().join("m_prior_restrictions.m"), "").unwrap();
    let model = (ModelFile::read(&path, &Settings::default()).unwrap()).model();
    let error = model.unwrap().estimated_parameters().unwrap_err();
    assert_mentions(&error, "m_prior_restrictions.m");
}
