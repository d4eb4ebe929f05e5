//! What a MATLAB statement does to the model, or may do.

use std::io::Read;
use std::sync::Arc;

use super::{Doubt, Interpreter};
use crate::compile::Kind;
use crate::fault::Fault;
use crate::syntax::{Action, Expr, Name, Native};
use crate::words::{excerpt, has, words};

/// Functions that run code, or bring in values, from elsewhere.
const OPAQUE: &str = "eval evalc evalin assignin feval run source dynare load set_parameters \
    set_all_parameters load_params_and_steady_state";

/// Words that are safe alone on a line. Any other is taken for a script.
const HARMLESS: &str = "axis beep box break cd clc clear clearvars clf close collect_latex_files \
    colorbar continue date dbstop diary drawnow dynare_version echo figure format gca gcf grid hold \
    home keyboard legend ls M_ more oo_ options_ orient pause print profile pwd return rng save shg \
    skipline tic toc warning who whos write_latex_definitions write_latex_parameter_table \
    write_latex_prior_table generate_trace_plots send_endogenous_variables_to_workspace \
    send_exogenous_variables_to_workspace send_irfs_to_workspace";

/// Where Dynare keeps the model, its results and its options.
const STRUCTURES: &str = "M_ oo_ options_";

/// Fields of `M_` that only name things.
const LABELS: &str = "fname dname endo_names_tex endo_names_long exo_names_tex exo_names_long \
    param_names_tex param_names_long";

impl<'a> Interpreter<'a> {
    pub(super) fn matlab(&mut self, part: &'a Native) {
        let doubt = Arc::new(
            Fault::unsupported(part.at, "this line of MATLAB is not run, and may change it").help(
                "write the value as a plain assignment or in a `shocks` block, or remove the line",
            ),
        );
        let mut carried_out = false;
        match &part.action {
            Action::Open(targets) => {
                self.control.push(part.at);
                targets
                    .iter()
                    .for_each(|target| self.overwrite(target, part, &doubt));
            }
            Action::Branch(targets) => {
                targets
                    .iter()
                    .for_each(|target| self.overwrite(target, part, &doubt));
                return self.side_effects(part, &doubt);
            }
            Action::Close if self.control.pop().is_some() => return,
            Action::Close => {}
            Action::Scalar(name, value) => carried_out = self.scalar(name, value, part, &doubt),
            Action::SetParameter(name, value) => match self.symbols().get(&name.text) {
                Some((Kind::Parameter, index)) => {
                    if let Some(expr) = value {
                        self.origins.assign(name, expr);
                    }
                    let value = value
                        .as_ref()
                        .and_then(|value| self.evaluate(value, part.at, true).ok());
                    let value = value.unwrap_or_else(|| Err(doubt.clone()));
                    carried_out = value.is_ok();
                    self.set_parameter(index, value);
                }
                _ => {
                    let fault = self.symbols().index_of(name, Kind::Parameter).err();
                    self.options.doubt = fault.map(Arc::new);
                }
            },
            Action::Assign(targets) if solves_again(&part.text) => {
                targets
                    .iter()
                    .filter(|target| !has(STRUCTURES, target))
                    .for_each(|target| self.overwrite(target, part, &doubt));
                self.doubt_calibrated(&doubt);
            }
            Action::Assign(targets) => targets
                .iter()
                .for_each(|target| self.overwrite(target, part, &doubt)),
            Action::Call(word) if word == "return" && self.control.is_empty() => {
                if self.remaining.by_ref().count() > 0 {
                    let message = "as in Dynare, nothing after this `return` is carried out";
                    self.note(part.at, message.into());
                }
                return;
            }
            Action::Call(word) => self.call(word, part, &doubt),
        }
        if !carried_out {
            self.side_effects(part, &doubt);
            for word in words(&part.text).skip(1) {
                self.unread.remove(word);
            }
            self.skipped.push((part.at, excerpt(&part.text)));
        }
    }

    /// `name = value`, and whether it could be carried out.
    fn scalar(&mut self, name: &'a Name, expr: &Expr, part: &'a Native, doubt: &Doubt) -> bool {
        if has(STRUCTURES, &name.text) {
            self.overwrite(&name.text, part, doubt);
            return false;
        }
        let value = self
            .evaluate(expr, part.at, true)
            .unwrap_or_else(|fault| Err(fault.into()));
        match self.symbols().get(&name.text) {
            Some((Kind::Parameter, i)) if self.parameters[i].as_ref().is_ok_and(|value| value.is_nan()) => {
                self.origins.assign(name, expr);
                self.set_parameter(i, value.clone());
            }
            Some((Kind::Parameter, i)) if self.fixed[i].is_some() => {
                self.workspace.insert(&name.text, self.parameters[i].clone());
                return true;
            }
            Some((Kind::Parameter, _)) => self.note(
                name.at,
                format!("as in Dynare, this leaves the parameter `{name}` unchanged, because it is within MATLAB code; start a new line with it"),
            ),
            None if value.is_ok() => {
                self.origins.assign(name, expr);
                self.unread.insert(&name.text, name.at);
            }
            _ => {}
        }
        let known = value.is_ok();
        self.workspace.insert(&name.text, value);
        known
    }

    /// An assignment of something unknown to `target`, such as `x` or `M_.params`.
    fn overwrite(&mut self, target: &'a str, part: &Native, doubt: &Doubt) {
        match target.split_once('.').unwrap_or((target, "")) {
            ("M_", "params") => self.doubt_parameters(doubt),
            ("M_", "Sigma_e" | "H" | "Correlation_matrix" | "Correlation_matrix_ME") => {
                self.shocks.doubt = Some(doubt.clone())
            }
            ("M_", "endo_histval" | "exo_histval") => self.history = Err(doubt.clone()),
            ("M_", "det_shocks" | "sigma_e_is_diagonal") => {}
            ("M_", field) if has(LABELS, field) => {}
            ("M_", _) => {
                self.doubt_parameters(doubt);
                self.shocks.suspect(doubt);
            }
            ("oo_", "steady_state") => self.variables.fill(Err(doubt.clone())),
            ("oo_", "exo_steady_state" | "exo_det_steady_state") => {
                self.exogenous.fill(Err(doubt.clone()))
            }
            ("oo_", _) => {}
            ("options_", field) => self.matlab_option(field, part, doubt),
            (name, _) => drop(self.workspace.insert(name, Err(doubt.clone()))),
        }
    }

    fn call(&mut self, word: &str, part: &'a Native, doubt: &Doubt) {
        let is_bare = part.text == word;
        let is_value = self.workspace.contains_key(word) || self.symbols().get(word).is_some();
        if word == "load" {
            self.load(part, doubt);
        } else if is_bare && !is_value && !has(HARMLESS, word) {
            self.doubt_everything(doubt);
        } else if is_value
            && ["+=", "-=", "*=", "/=", "++", "--"]
                .iter()
                .any(|mark| part.text.contains(mark))
        {
            self.overwrite(&part.text[..word.len()], part, doubt);
        }
    }

    /// `load file a b` sets only `a` and `b`.
    fn load(&mut self, part: &'a Native, doubt: &Doubt) {
        let separator = |c: char| c.is_whitespace() || "(),".contains(c);
        let arguments = part
            .text
            .split(separator)
            .filter(|argument| !argument.is_empty());
        let names: Vec<&str> = arguments
            .skip(2)
            .map(|argument| argument.trim_matches(['\'', '"']))
            .collect();
        let plain = |name: &&str| !name.is_empty() && crate::words::first_word(name) == *name;
        // In `load(file, name)` the names are the values of variables, unless they are quoted.
        let literal = !part.text.contains('(')
            || part.text.matches(['\'', '"']).count() == 2 * (names.len() + 1);
        if names.is_empty() || !literal || !names.iter().all(plain) {
            return self.doubt_everything(doubt);
        }
        names
            .into_iter()
            .for_each(|name| self.overwrite(name, part, doubt));
    }

    /// Calls anywhere in a statement that may reach the model through MATLAB's global variables.
    fn side_effects(&mut self, part: &Native, doubt: &Doubt) {
        let is_setter = matches!(part.action, Action::SetParameter(..));
        for word in words(&without_strings(&part.text)) {
            match word {
                "load" if !matches!(part.action, Action::Open(_) | Action::Branch(_)) => {}
                "set_param_value" if !is_setter => self.doubt_parameters(doubt),
                "set_shock_stderr_value" => self.shocks.doubt = Some(doubt.clone()),
                _ if self.workspace.contains_key(word) => {}
                _ if has(OPAQUE, word) || self.is_meddling_function(word) => {
                    self.doubt_everything(doubt)
                }
                _ => {}
            }
        }
    }

    /// Whether `NAME.m`, beside the model, looks as if it changed the model.
    fn is_meddling_function(&self, name: &str) -> bool {
        const READ: u64 = 1 << 20;
        let path = self
            .program
            .path
            .as_ref()
            .map(|path| path.with_file_name(format!("{name}.m")));
        let Some(path) = path.filter(|path| path.is_file()) else {
            return false;
        };
        let mut bytes = Vec::new();
        if std::fs::File::open(path)
            .and_then(|file| file.take(READ).read_to_end(&mut bytes))
            .is_err()
        {
            return true;
        }
        let text = String::from_utf8_lossy(&bytes);
        let mut lines = text
            .lines()
            .map(|line| line.split('%').next().unwrap_or_default());
        let assigns_model =
            |statement: &str| statement.trim_start().starts_with("M_") && statement.contains('=');
        !words(&text).any(|word| word == "function")
            || lines.any(|line| {
                line.split([';', ',']).any(assigns_model)
                    || words(line).any(|word| {
                        has(
                            "set_param_value set_shock_stderr_value set_parameters assignin evalin",
                            word,
                        )
                    })
            })
    }

    pub(super) fn doubt_parameters(&mut self, doubt: &Doubt) {
        for index in 0..self.parameters.len() {
            self.set_parameter(index, Err(doubt.clone()));
        }
    }

    /// The parameters that `steady_state_model` sets whenever the model is solved.
    pub(super) fn doubt_calibrated(&mut self, doubt: &Doubt) {
        if let Some(calibration) = &self.program.structure.calibration {
            for index in (0..self.parameters.len()).filter(|&i| calibration.sets_parameter(i)) {
                self.set_parameter(index, Err(doubt.clone()));
            }
        }
    }

    fn doubt_everything(&mut self, doubt: &Doubt) {
        self.doubt_parameters(doubt);
        self.shocks.suspect(doubt);
        self.workspace
            .values_mut()
            .for_each(|value| *value = Err(doubt.clone()));
        self.workspace_doubt = Some(doubt.clone());
    }
}

/// Whether an assignment is MATLAB's form of `stoch_simul`, which hands back the structures it got.
fn solves_again(text: &str) -> bool {
    let code: String = text.split_whitespace().collect();
    code.split_once("=stoch_simul(M_,options_,oo_,")
        .is_some_and(|(targets, _)| {
            ["[info,oo_,options_,M_]", "[info,oo_,options_]"].contains(&targets)
        })
}

/// A quote that follows a value is a transpose, not the start of a string.
fn without_strings(text: &str) -> String {
    let mut code = String::new();
    let mut open = None;
    for c in text.chars() {
        let after_value =
            code.ends_with(|c| crate::words::is_word_character(c) || ")]}.".contains(c));
        match (open, c) {
            (Some(quote), _) if quote == c => open = None,
            (Some(_), _) => {}
            (None, '\'') if after_value => {}
            (None, '\'' | '"') => {
                open = Some(c);
                code.push(' ');
            }
            (None, _) => code.push(c),
        }
    }
    code
}
