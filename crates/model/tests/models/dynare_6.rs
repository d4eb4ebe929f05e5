//! Dynare 6's language, against the same models in Dynare 5's.

use infoset_model::ErrorKind::{Name, Value};

use crate::{AR, assert_close, assert_marked, failure, file, linearize, model, response, warnings};

const EDITED: &str = "var c k z w; varexo e; parameters a idle; a = 0.5; idle = 1;
    model;
      c = a*c(-1) + k + z + e;
      [name='capital'] k = 0.1*k(-1);
      [name='shifter', kind='old'] 2*z = c;
      [endogenous='w', kind='extra'] c*w = 1;
    end;
    initval; z = 1; w = 3; end;
";

#[test]
fn edits_give_the_model_that_is_written_out() {
    let edited = format!(
        "{EDITED} model_remove([name='shifter', kind='old'], kind='extra');
         model_replace('capital'); k = 0.9*k(-1) + e; end; var_remove idle;"
    );
    let plain = "var c k; varexo z e; parameters a; a = 0.5;
        model; c = a*c(-1) + k + z + e; k = 0.9*k(-1) + e; end; initval; z = 1; end;";
    for text in [edited.clone(), file(&edited).to_string()] {
        let (ours, expected) = (linearize(&text), linearize(plain));
        assert_eq!(
            (&ours.variables, &ours.lag, &ours.shock),
            (&expected.variables, &expected.lag, &expected.shock)
        );
        assert_close(ours.steady_state.as_slice(), &[2.0, 0.0]);
        assert_eq!(model(&text).parameters().len(), 1);
    }
}

#[test]
fn an_edit_that_cannot_be_made_is_refused_at_its_place() {
    for (edit, kind, part) in [
        ("model_remove(§'labour');", Name, "no earlier equation"),
        (
            "model_replace('capital', §[name='shifter', kind='new']); end;",
            Name,
            "no earlier equation",
        ),
        ("var_remove §a;", Name, "an equation has it"),
        ("var_remove §b;", Name, "not declared"),
        (
            "model; [name='two'] §c + k = 1; end; model_remove('two');",
            Value,
            "which variable",
        ),
        ("var LOG_q; var(log) §q;", Name, "already declared"),
    ] {
        let marked = format!("{EDITED}{edit}");
        assert_marked(&failure(&marked.replace('§', "")), &marked, kind, part);
    }
}

#[test]
fn a_variable_in_logs_has_its_logarithm_as_the_state() {
    let equation = "model; y = 2*y(-1)^0.8*exp(e); end;";
    let ahead = "predetermined_variables y; model; y(+1) = 2*y^0.8*exp(e); end;";
    for equations in [equation, ahead] {
        for start in ["initval; y = 20; end;", "steady_state_model; y = 32; end;"] {
            let text =
                format!("var(log) y; varexo e; {equations} {start} histval; y(0) = 64; end;");
            let system = linearize(&text);
            assert_eq!(system.variables, ["y", "LOG_y"]);
            assert_close(system.steady_state.as_slice(), &[32.0, 32.0_f64.ln()]);
            assert_close(&response(&system, "LOG_y", 3), &[1.0, 0.8, 0.64]);
            assert_close(&response(&system, "y", 2), &[32.0, 25.6]);
            assert_eq!(system.lag.column(0).amax(), 0.0);
            assert_close(
                &[model(&text).initial_deviations().unwrap()[1]],
                &[2.0_f64.ln()],
            );
        }
    }
    let deflated = "varexo e; trend_var(growth_factor=2) A; var(log, deflator=A) y;
        model; y = A^0.5*y(-1)^0.5*exp(e); end; initval; y = 1; end;";
    assert_close(
        linearize(deflated).steady_state.as_slice(),
        &[0.5, 0.5_f64.ln()],
    );
    assert_close(&response(&linearize(deflated), "LOG_y", 2), &[1.0, 0.5]);
}

#[test]
fn a_file_that_needs_dynare_6_adds_its_blocks_together() {
    let text = format!(
        "{AR}estimated_params; stderr e, gamma_pdf, 1, 0.5; stderr y, gamma_pdf, 1, 0.5; end;
         estimated_params_remove; stderr e; end;
         estimated_params; rho, normal_pdf, 0.5, 0.2, 0, 0.9; end;"
    );
    let parameters = model(&text).estimated_parameters().unwrap();
    assert_eq!(
        Vec::from_iter(parameters.iter().map(|one| one.name())),
        ["stderr y", "rho"]
    );
    assert_eq!(parameters[1].bounds(), (0.0, 0.9));
    assert!(model(&text).estimation_warnings().is_empty());
}

#[test]
fn its_new_options_are_accepted() {
    let commands = "model_options(static_mfs=1); steady(tolx=1e-9, fsolve_options=('TolX', 1));
        resid(non_zero); stoch_simul(nomodelsummary);";
    assert_eq!(warnings(&format!("{AR}{commands}")), [""; 0]);
}
