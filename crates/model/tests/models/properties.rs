//! Printing and reading again changes nothing, and damaged files are refused without a panic.

use infoset_model::{Command, Likelihood, Linearization, ModelFile, Settings};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::Config;

use crate::likelihood::{plainly, some_data};
use crate::{file, parse, seeded};

const EVERYTHING: &str = r#"// infoset: agents_observe y a
@#define lags = 2
var y $y$ (long_name='Output'), c k a g; varexo e u; varexo_det d;
parameters alpha beta w_lag_1; predetermined_variables k;
rate = 1d-2; % MATLAB
alpha = .3; beta = 1/(1 + rate);
set_param_value('w_lag_1', 0.1)
model(use_dll);
  # r = alpha*y(+1)/k(+1);
  [name='Euler', mcp='c > 0'] 1/c = beta*r/c(+1);
  y - exp(a)*k^alpha;
  k(+1) = y - c + d;
  [dynamic] a = 0.5*a(-@{lags}) + adl(a, 'w', [1]) + e + u(-1);
  [static] a = 0;
  g = EXPECTATION(-1)(diff(y))/STEADY_STATE(y) + max(c, -c^-2);
end;
initval; y = 0.5; c = 0.4; k = 0.2; end;
histval; a(-1) = 0.1; end;
Sigma_e = [1 (-0.1); 2];
shocks; var e; stderr 0.1; var u = 0.2; corr e, u = 0.5; var y = 1; var e; periods 1:2; values 1; end;
varobs y c; /* a comment */
estimated_params; alpha, 0.3, beta_pdf, , , 0, 1; stderr e, 1; corr e, u, 0; end;
resid; steady; check;
for i = 1:2, disp([i' 'text']); end
verbatim;
  figure
end;
optim_weights; y 1; end;
stoch_simul(order=1, irf_shocks=(e, u), conditional_variance_decomposition=[1:4]) y;
forecast(periods=3); calib_smoother(datafile='data.csv');
"#;

const PLANNER: &str = "var p x; varexo u; parameters b; b = 0.9; trend_var(growth_factor=1) A;
model(linear); p = b*p(+1) + x/A + u; end; steady_state_model; t = 0; p = t; end;
planner_objective p^2 + x^2; discretionary_policy(instruments=(x), planner_discount=b);";

const ESTIMATED: &str = "var y x; varexo e u; parameters a b c; a = 0.5; b = 2; c = b/4;
model; log(y) = a*log(y(-1)) + e; x = b*y + c*x(+1) + u; end;
initval; y = 1; x = 4; end; varobs y x;
shocks; var e = 1; var u = c; corr e, u = 0.3; var x = 1; end;
estimated_params;
a, 0.4, 0, 0.9, beta_pdf, 0.5, 0.2, , , 0.3;
b, gamma_pdf, 2, 1;
stderr e, inv_gamma_pdf, 1, inf;
stderr y, weibull_pdf, 1, 0.5;
corr y, x, uniform_pdf, , , -1, 1;
end;
estimated_params_init(use_calibration); b, 3; end;
estimated_params_bounds; b, 1, 9; end;
options_.mh_drop = 0.2;
estimation(presample=2, mode_compute=4, posterior_sampler_options=('particles', 9), loglinear) y;
stoch_simul;
";

/// Goes through the steps as a caller would, with every likelihood checked by the plain route.
fn estimate(file: &ModelFile) -> usize {
    let _ = file.estimation();
    let (mut steps, mut compared) = (file.steps(), 0);
    while let Some(Ok(step)) = steps.next() {
        let model = &step.model;
        let _ = (model.fingerprint(), model.estimation_warnings());
        let (Command::Estimation(_), Ok(parameters)) = (step.command, model.estimated_parameters())
        else {
            continue;
        };
        let values: Vec<f64> = parameters.iter().map(|x| 0.9 * x.start()).collect();
        steps.adopt(&values);
        let data = some_data(model);
        if let Ok(likelihood) = Likelihood::new(model, data.clone(), None) {
            let moved = model.with_estimates(&values).ok();
            let plain = moved.and_then(|moved| plainly(&moved, &data, None));
            let compiled = likelihood.with_presample(1).at(&values);
            match (compiled, plain.filter(|x| x.is_finite())) {
                (Ok(a), Some(b)) if (a - b).abs() <= 1e-7 * b.abs().max(1.0) => compared += 1,
                (Err(_), None) => {}
                outcomes => panic!("{outcomes:?}\n{file}"),
            }
        }
    }
    compared
}

/// The systems at every command, without the places that printing moves.
fn systems(file: &ModelFile) -> Vec<Option<Linearization>> {
    let models =
        std::iter::once(file.model()).chain(file.steps().map(|step| step.map(|step| step.model)));
    let system = |model: infoset_model::Model| {
        let _ = (model.residuals(), model.initial_deviations());
        let mut system = model.linearize().ok()?;
        system
            .equations
            .iter_mut()
            .for_each(|equation| equation.1 = None);
        Some(system)
    };
    models.map(|model| model.ok().and_then(system)).collect()
}

#[track_caller]
fn check_round_trip(original: &ModelFile) {
    let printed = original.to_string();
    let again = parse(&printed).unwrap_or_else(|error| panic!("{error}\n{printed}"));
    assert_eq!(again.to_string(), printed);
    assert_eq!(systems(&again), systems(original), "{printed}");
}

#[test]
fn every_kind_of_statement_prints_and_reads_back() {
    for text in [EVERYTHING, PLANNER] {
        let file = file(text);
        assert!(systems(&file).iter().all(Option::is_some));
        check_round_trip(&file);
    }
    assert_eq!(estimate(&file(ESTIMATED)), 1);
}

/// Expressions with few parentheses, so that precedence decides their meaning.
fn expression() -> impl Strategy<Value = String> {
    let leaf = select(vec![
        "x", "x(-1)", "x(+2)", "e", "2", "0.3", "1.5e-7", "1d20",
    ])
    .prop_map(str::to_owned);
    leaf.prop_recursive(5, 40, 2, |inner| {
        let forms = vec![
            "A + B",
            "A - B",
            "A*B",
            "A/B",
            "-A",
            "(A)",
            "-(A)",
            "((A)^2)",
            "(2^-(A))",
            "(-(A)^(B))",
            "A < B",
            "A == B",
            "max(A, B)",
            "atan(A)",
        ];
        (select(forms), inner.clone(), inner)
            .prop_map(|(form, a, b)| form.replace('A', &a).replace('B', &b))
    })
}

fn mutate(text: &str, edits: &[(Index, Index, u8, &str)]) -> Vec<u8> {
    let mut bytes = text.as_bytes().to_vec();
    for (place, other, kind, token) in edits {
        let (at, from) = (place.index(bytes.len() + 1), other.index(bytes.len() + 1));
        let short = |start: usize| start..bytes.len().min(start + 1 + from % 12);
        let line_start = |at: usize| {
            bytes[..at]
                .iter()
                .rposition(|&b| b == b'\n')
                .map_or(0, |i| i + 1)
        };
        let (range, replacement) = match kind % 6 {
            0 => (short(at), Vec::new()),
            1 => (at..at, bytes[short(from)].to_vec()),
            2 => (at..at, vec![from as u8]),
            3 => (
                line_start(at)..line_start(at),
                bytes[line_start(from)..]
                    .split_inclusive(|&b| b == b'\n')
                    .next()
                    .unwrap_or_default()
                    .to_vec(),
            ),
            _ => (at..at, token.as_bytes().to_vec()),
        };
        bytes.splice(range, replacement);
    }
    bytes
}

const TOKENS: [&str; 30] = [
    ";",
    "(",
    ")",
    "[",
    "]",
    "'",
    "\"",
    "$",
    "=",
    ",",
    "\n",
    "-",
    "^",
    "#",
    "/*",
    "%",
    "...",
    "é",
    "0",
    "9",
    "1e308*",
    "nan*",
    "(-3)",
    " end; ",
    "\nif x\n",
    " var ",
    "\nload f\n",
    ".",
    "\nM_.params",
    "\noptions_.",
];

proptest! {
    #![proptest_config(seeded())]

    #[test]
    fn expressions_print_and_read_back(expression in expression()) {
        check_round_trip(&file(&format!("var x y; varexo e; model; x = 0.7; y = {expression}; end; initval; e = 0.2; end;")));
    }
}

proptest! {
    #![proptest_config(Config { cases: 16 * seeded().cases, ..seeded() })]

    #[test]
    fn mutated_files_are_refused_with_a_place_or_read_back(
        text in select(vec![EVERYTHING, PLANNER]),
        edits in prop::collection::vec((any::<Index>(), any::<Index>(), any::<u8>(), select(TOKENS.to_vec())), 1..4),
    ) {
        match ModelFile::parse("test.mod", &mutate(text, &edits), &Settings::default()) {
            Ok(file) => check_round_trip(&file),
            Err(error) => prop_assert!(error.location().is_some() || error.kind() == infoset_model::ErrorKind::Read, "{error}"),
        }
    }

    #[test]
    fn mutated_estimations_never_panic_and_keep_to_the_plain_route(
        edits in prop::collection::vec((any::<Index>(), any::<Index>(), any::<u8>(), select(TOKENS.to_vec())), 1..3),
    ) {
        if let Ok(file) = ModelFile::parse("test.mod", &mutate(ESTIMATED, &edits), &Settings::default()) {
            estimate(&file);
        }
    }
}
