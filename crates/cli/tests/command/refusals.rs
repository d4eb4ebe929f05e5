//! Errors name their cause in the user's terms.

use crate::{Desk, SIGNAL};

#[test]
fn a_misspelt_name_gets_the_near_one() {
    let desk = Desk::new();
    desk.refuses(
        "irf examples/new_keynesian.mod --agents-observe infll",
        &["infll", "did you mean infl"],
    );
    desk.refuses(
        "irf examples/new_keynesian.mod --set kapa=1",
        &["kapa", "kappa"],
    );
    desk.refuses(
        "irf examples/new_keynesian.mod --set kappa=nan",
        &["finite"],
    );
    desk.refuses("irf examples/growth.mod --agents-observe y,y", &["twice"]);
    desk.refuses(
        "irf examples/growth.mod --agents-observe y --full-information",
        &["cannot be used with"],
    );
    desk.refuses("irf missing.mod", &["missing.mod"]);
    Desk::with(&SIGNAL.replace("rho*x", "rhoo*x"))
        .refuses("solve model.mod", &["model.mod:3:", "rho"]);
}

#[test]
fn indeterminate_and_explosive_models_show_their_roots() {
    Desk::new().refuses(
        "irf examples/new_keynesian.mod --set psi1=0.5",
        &["indeterminate", "moduli"],
    );
    Desk::with(&format!("{SIGNAL}stoch_simul;")).refuses(
        "run model.mod --set rho=1.25",
        &["model.mod:5:", "no stable solution", "1.2500"],
    );
}

#[test]
fn an_information_set_that_cannot_work_is_explained() {
    Desk::new().refuses(
        "irf examples/growth.mod --agents-observe nothing",
        &["k(-1)", "grows without bound"],
    );
    let model = SIGNAL.replace("var x s;", "var x s c;").replace(
        "s = x + w;",
        "s = x + w; [name='plan'] EXPECTATION(0)(c) = x;",
    );
    Desk::with(&model).refuses(
        "irf model.mod --agents-observe s",
        &["plan", "informationally feasible"],
    );
}

#[test]
fn stochastic_singularity_names_the_observables_and_the_date() {
    let desk = Desk::with(&format!(
        "{}varobs x s;",
        SIGNAL.replace("var w; stderr 1;", "")
    ));
    desk.write("data.csv", "date,x,s\n1990Q1,1,1\n1990Q2,2,2.5\n");
    desk.refuses(
        "likelihood model.mod --data data.csv",
        &[
            "stochastic singularity",
            "1990Q2",
            "determines s exactly from x",
        ],
    );
}

#[test]
fn unusable_data_are_refused_and_leave_no_files() {
    let desk = Desk::with(&format!("{SIGNAL}varobs x;"));
    desk.write("gap.csv", "date,x\n1990Q1,1\n1990Q2,1\n1990Q4,2\n");
    desk.refuses("smooth model.mod --data gap.csv --out out", &["1990Q4"]);
    assert!(!desk.path("out").exists());
    desk.write("x.csv", "x\n1\n2\n");
    desk.refuses(
        "smooth model.mod --data x.csv --first-obs 2 --nobs 2",
        &["periods 1 to 2"],
    );
    desk.refuses(
        "forecast model.mod --data x.csv --coverage 90",
        &["between 0 and 1"],
    );
    desk.refuses(
        "smooth model.mod --data x.csv --out x.csv",
        &["cannot make the folder"],
    );
    Desk::with(SIGNAL).refuses(
        "likelihood model.mod --data data/us-small-nk.csv",
        &["varobs"],
    );
}
