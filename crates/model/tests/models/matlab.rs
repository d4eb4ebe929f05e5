//! MATLAB lines: carried out, skipped, or a reason to stop.

use infoset_model::{ModelFile, Settings};

use crate::{AR, assert_mentions, failure, file, linearize, model, warnings};

fn rho_after(lines: &str) -> f64 {
    model(&format!("{AR}{lines}\nstoch_simul;")).parameter_values()[0]
}

#[test]
fn plain_assignments_are_carried_out() {
    assert_eq!(rho_after("half = rho/2 % no semicolon\nrho = half;"), 0.25);
    assert_eq!(
        rho_after("a = 2; b = a.^2 + ... why\n 4;\nrho = 1/b;"),
        0.125
    );
    assert_eq!(
        rho_after("set_param_value('rho', get_param_by_name('rho') + 0.25)"),
        0.75
    );
    assert_eq!(
        warnings(&format!("{AR}x = 0.1;\nset_param_value('rho', x);")),
        [""; 0]
    );
}

#[test]
fn matlab_reads_the_copy_of_a_parameter_as_in_dynare() {
    assert_eq!(
        rho_after("set_param_value('rho', rho/2);\nset_param_value('rho', rho/2);"),
        0.25
    );
    let text = format!("{AR}x = 1; rho = 0.9;");
    assert_eq!(model(&text).parameter_values(), [0.5]);
    assert!(warnings(&text)[0].contains("unchanged"));
}

#[test]
fn harmless_lines_are_listed_in_one_warning() {
    let text = format!(
        "{AR}close all; clc
        disp('it''s 100% (fine; end'), z = [1 2; ...
           3 4]';
        [a, b] = size(z')
        for i = 1:3, if z(end) > 1, plot(z(i, :)); else fprintf(\"load\"); end, end
        options_.TeX = 1; s = load('results.mat');
        verbatim;
          figure
        end;
        write_latex_dynamic_model(write_equation_tags);
        shock_groups(name=g); 'All; of it' = e; end;
        shocks; var e; periods 1:2, 4; values 0.1 (2*rho); end;
        stoch_simul;"
    );
    let [warning] = &warnings(&text)[..] else {
        panic!("{:?}", warnings(&text))
    };
    for part in [
        "`close all` (line 6)",
        "`[a, b] = size(z')` (line 9)",
        "`figure` (line 13)",
        "`shock_groups`",
        "periods",
    ] {
        assert!(warning.contains(part), "{warning}");
    }
    assert_eq!(linearize(&text).shock_covariance[0], 4.0);
}

#[test]
fn a_line_that_may_change_a_number_stops_the_next_command() {
    for lines in [
        "M_.params(k) = 0.9;",
        "M_.Sigma_e(1, 1) = 1;",
        "[oo_, M_] = f(M_);",
        "load calibration",
        "load(name, which)",
        "load file M_",
        "my_calibration;",
        "eval('rho = 1');",
        "load_params_and_steady_state('saved.txt');",
        "set_param_value('rho', fzero(@f, 1));",
        "set_param_value(names{1}, 1);",
        "set_shock_stderr_value('e', 1);",
        "options_.hp_filter = lambda;",
        "options_.unheard_of = 1;",
        "oo_.steady_state(1) = 2;",
        "if flag, set_param_value('rho', 1); end",
        "x = f(1);\nrho = x;",
        "rho = oo_.mean(1);",
        "x = 1; if (flag) x = 2; end\nrho = x;",
        "x = 1; for x = 1:2, end\nrho = x;",
        "x = 1; x += 1;\nrho = x;",
        "if flag M_.params(1) = 2; end",
        "if flag, else load file; end",
        "x = 1; load file x\nrho = x;",
        "homotopy_setup; rho, 0.9; end;",
        "osr_params rho; osr;",
        "estimated_params; rho, 0.1; end; method_of_moments(datafile=d, optim=('MaxIter', 2));",
        "estimated_params; stderr e, 0.1; end; dynare_sensitivity;",
    ] {
        let file = file(&format!(
            "{AR}stoch_simul;\n{lines}\nstoch_simul;\nstoch_simul;"
        ));
        let steps: Vec<_> = file.steps().collect();
        assert!(
            file.model().is_ok() && steps.len() == 2 && steps[0].is_ok(),
            "{lines}"
        );
        let error = steps[1].as_ref().expect_err(lines);
        assert_eq!(error.location().unwrap().line, 7, "{error}");
        assert_mentions(error, "`stoch_simul` on line");
    }
}

#[test]
fn statements_inside_matlab_control_flow_stop() {
    assert_mentions(
        &failure(&format!("{AR}if flag\nrho = 0.9;\nend\nstoch_simul;")),
        "test.mod:7:1",
    );
    assert_mentions(
        &failure(&format!(
            "{AR}if flag\nshocks; var e = 1; end;\nend\nstoch_simul;"
        )),
        "covariance",
    );
    assert_mentions(
        &failure(&format!("{AR}for i = 1:2\nstoch_simul;\nend")),
        "loop or condition of line 6",
    );
}

#[test]
fn a_doubt_ends_when_the_value_is_set_again_or_is_not_needed() {
    assert_eq!(rho_after("M_.params(1) = f(2);\nrho = 0.1;"), 0.1);
    assert_eq!(rho_after("load file other"), 0.5);
    assert_eq!(rho_after("parameters unused; unused = f(2);"), 0.5);
    assert_eq!(linearize(&format!("load file\n{AR}")).lag[0], -0.5);
    assert!(
        file(&format!("{AR}M_.Sigma_e = 1;\nsteady;"))
            .steps()
            .all(|step| step.is_ok())
    );
}

#[test]
fn matlab_files_beside_the_model_are_noticed() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let read = || {
        ModelFile::read(&folder.path().join("ar.mod"), &Settings::default())
            .unwrap()
            .model()
    };
    write("ar.mod", &format!("{AR}helper(1);\nstoch_simul;"));
    write("helper.m", "function helper(x)\ndisp(x)");
    assert!(read().is_ok());
    write(
        "helper.m",
        "function helper(x)\nglobal M_\nM_.params(1) = x;",
    );
    assert_mentions(&read().unwrap_err(), "the parameter `rho`");
    write("ar_steadystate.m", "function f\nset_param_value('rho', 0);");
    assert_mentions(&read().unwrap_err(), "`ar_steadystate.m`");
}

#[test]
fn nothing_after_a_return_is_carried_out() {
    let text = format!("{AR}stoch_simul;\nreturn\nrho = 0.9;\nstoch_simul;");
    assert_eq!(file(&text).steps().count(), 1);
    assert!(warnings(&text)[0].contains("`return`"));
    assert_eq!(rho_after("return;\nrho = 0.9;"), 0.5);
    assert_eq!(rho_after("if failed, return; end\nrho = 0.9;"), 0.9);
}

#[test]
fn options_that_change_no_result_do_not_stop_a_command() {
    for line in [
        "options_.Schur_vec_tol = 1e-6;",
        "options_.riccati_tol = 1e-9; options_.newrat.hess = 2; options_.gstep(1) = 1e-3;",
        "options_.fast_kalman_filter = 1; options_.lyapunov_fp = true; options_.slowc = 0.5;",
        "options_.varlist = {'y'};",
        "options_.SpectralDensity.trigger = 1;",
        "options_.contemporaneous_correlation = true;",
    ] {
        assert_eq!(rho_after(line), 0.5, "{line}");
    }
}

#[test]
fn the_check_of_the_steady_state_can_be_turned_off_from_matlab() {
    let text = format!("{AR}steady_state_model; y = 1; end;\n");
    assert!(model(&text).linearize().is_err());
    let unchecked = format!("{text}options_.steadystate.nocheck = 1;\nstoch_simul;");
    assert_eq!(linearize(&unchecked).lag[0], -0.5);
}

#[test]
fn solving_from_matlab_changes_only_calibrated_parameters() {
    let call = "[info, oo_, options_, M_] = stoch_simul(M_, options_, oo_, var_list_);";
    assert_eq!(rho_after(call), 0.5);
    let sweep = format!("for i = 1:3\nset_param_value('rho', i/4);\n{call}\nend\n");
    assert_eq!(rho_after(&format!("{sweep}rho = 0.1;")), 0.1);
    for lines in [
        sweep,
        format!("parameters a; a = 0; steady_state_model; a = 0.2; end;\n{call}\nrho = a;"),
    ] {
        let error = failure(&format!("{AR}{lines}\nstoch_simul;"));
        assert_mentions(&error, "the parameter `rho`");
    }
}

#[test]
fn conditions_on_known_values_are_followed() {
    let cases = "if a == 1\nrho = 0.1;\nelseif a > 1 && ~(b | a == 4)\n if b, disp('x'), else\nrho = 0.2;\n end\nelse\nrho = 0.3;\nend";
    for (a, b, expected) in [
        (1, 0, 0.1),
        (2, 0, 0.2),
        (2, 1, 0.3),
        (4, 0, 0.3),
        (0, 0, 0.3),
    ] {
        assert_eq!(rho_after(&format!("a = {a}; b = {b};\n{cases}")), expected);
    }
    // Nothing counts in a branch that is not taken, whatever it holds.
    let idle = "if rho > 1 || 0\nfor i = 1:2\nmy_script;\nstoch_simul(partial_information);\nend\nestimated_params; rho, 0.1; end;\nend\n";
    let text = format!("{AR}stoch_simul;\n{idle}stoch_simul;");
    assert_eq!((file(&text).steps().count(), warnings(&text).len()), (2, 0));
    assert!(
        model(&text).agents_observe().is_none() && model(&text).estimated_parameters().is_err()
    );
    assert_eq!(rho_after("if 1\nreturn\nend\nrho = 0.9;"), 0.5);
    assert_eq!(
        rho_after("p.half = 0.25; p.on = true;\nif p.on\nrho = p.half;\nend"),
        0.25
    );
    assert_mentions(
        &failure(&format!("{AR}if 0\nrho = 0.9;\nstoch_simul;")),
        "has no `end`",
    );
    assert_mentions(
        &failure(&format!(
            "{AR}if 0\nelseif flag\nelse\nrho = 0.9;\nend\nstoch_simul;"
        )),
        "not run",
    );
    let unsure = format!("{AR}stoch_simul;\nif flag\nestimated_params; rho, 0.1; end;\nend");
    assert_mentions(
        &model(&unsure).estimated_parameters().unwrap_err(),
        "not run",
    );
}

#[test]
fn the_normal_and_lognormal_functions_invert_each_other() {
    // The quantile is from tables.
    assert!((rho_after("rho = norminv(0.975, -3, 2);") - 0.919_927_969).abs() < 1e-9);
    assert!((rho_after("rho = logncdf(logninv(0.3, 1, 2), 1, 2);") - 0.3).abs() < 1e-12);
    let system = linearize(
        "var y z w; varexo e; model; y = 2 + e; z = logncdf(y, 0.1, 0.5); w = norminv(z, 0.1, 0.5); end;
         initval; y = 2; z = 0.8; end;",
    );
    let density = rho_after("rho = lognpdf(2, 0.1, 0.5);");
    crate::assert_close(&crate::response(&system, "z", 1), &[density]);
    crate::assert_close(&crate::response(&system, "w", 1), &[0.5]);
}

#[test]
fn parameters_are_set_and_read_by_their_places() {
    for lines in [
        "M_.params(1) = 0.9;",
        "M_.params(strcmp('rho', M_.param_names)) = M_.params(1) + 0.4;",
        "if isequal(rho, 0.5) && strcmpi('US', 'us')\nrho = 0.9;\nend",
        "x = 1; rho = 0.9;\nfor i = 1:M_.param_nbr, eval(sprintf('M_.params(%d) = %s;', i, M_.param_names{i})); end",
        "set_param_value('rho', 0.45);\nfor i = 1:1, eval([M_.param_names{i} ' = M_.params(' int2str(i) ');']); end\nset_param_value('rho', 2*rho);",
    ] {
        assert_eq!(rho_after(lines), 0.9, "{lines}");
    }
    let options = "options_.irf = 3; options_.conditional_variance_decomposition = [1 4];";
    assert_eq!(warnings(&format!("{AR}{options}")), [""; 0]);
}

#[test]
fn a_matlab_file_is_cleared_only_if_every_way_to_the_parameters_is_known() {
    let folder = tempfile::tempdir().unwrap();
    let write = |name: &str, text: &str| std::fs::write(folder.path().join(name), text).unwrap();
    let is_cleared = |lines: &str| {
        write("ar.mod", &format!("{AR}{lines}\nstoch_simul;"));
        let file = ModelFile::read(&folder.path().join("ar.mod"), &Settings::default());
        file.unwrap().model().is_ok()
    };
    write("script.m", "% The production function\nrho = 0.9;");
    assert!(is_cleared("close script") && !is_cleared("script();"));
    for (body, is_harmless) in [
        (
            "global M_\nfor i = 1:1, eval([M_.param_names{i} ' = M_.params(' int2str(i) ');']); end",
            true,
        ),
        ("options_.irf = 1;", true),
        ("global M_\neval(['M_.params(' num2str(1) ') = r;'])", false),
        ("global M_\nfor i = 1:1 M_.params(i) = r; end", false),
        ("global options_\noptions_.hp_filter = r;", false),
    ] {
        write("helper.m", &format!("function helper(r)\n{body}"));
        assert_eq!(is_cleared("helper(1);"), is_harmless, "{body}");
    }

    let read =
        "for i = 1:M.param_nbr, eval([M.param_names{i} ' = M.params(' int2str(i) ');']); end";
    let back = "for i = 1:M.param_nbr, eval(['p(' num2str(i) ') = ' M.param_names{i} ';']); end";
    for (body, is_harmless) in [
        (
            format!(
                "rho = NaN;\n{read}\ny = 0\ny\np = NaN(1, 1);\n{back}\neval(['ys(' int2str(1) ') = ' name ';']);"
            ),
            true,
        ),
        (format!("rho = M.params(1);\n{back}"), true),
        (format!("{read}\nrho = 0.9;\np = M.params;"), true),
        (format!("{read}\np(i) = eval(M.param_names{{i}});"), true),
        (format!("{read}\nrho = 0.9;\n{back}"), false),
        (format!("rho = M.params(1)*0.9;\n{back}"), false),
        (format!("{read}\nload values\n{back}"), false),
        (format!("{read}\nscript;\n{back}"), false),
        (
            format!("{read}\naddpath('sub'); other_steadystate;\n{back}"),
            false,
        ),
        (format!("{read}\nrun('sub/other.m');\n{back}"), false),
        ("p = M.params; p(1) = 0.9;".to_owned(), false),
        ("p = M.params*2;".to_owned(), false),
        (
            "rho = 0.9; command = ['p(1) = ' 'rho']; eval(command);".to_owned(),
            false,
        ),
        (
            "s.rho = 0.9; p(i) = eval(['s.' M.param_names{i}]);".to_owned(),
            false,
        ),
    ] {
        let header = "function [ys, p, check] = ar_steadystate(ys, exo, M, options)";
        write("ar_steadystate.m", &format!("{header}\n{body}"));
        assert_eq!(is_cleared(""), is_harmless, "{body}");
    }
}
