//! What a MATLAB statement does to the model, or may do.

use std::sync::Arc;

use super::matlab_files::Beside;
use super::workspace::Value;
use super::{Doubt, Interpreter};
use crate::compile::Kind;
use crate::fault::Fault;
use crate::syntax::{Action, Expr, Name, Native};
use crate::words::{excerpt, first_word, has, is_word_character, words};

/// Functions that run code, or bring in values, from elsewhere.
const OPAQUE: &str = "eval evalc evalin assignin feval run source dynare load set_parameters \
    set_all_parameters load_params_and_steady_state";

/// Words that are safe alone on a line. Any other is taken for a script.
pub const HARMLESS: &str = "axis beep box break cd clc clear clearvars clf close collect_latex_files \
    colorbar continue date dbstop diary drawnow dynare_version echo figure format gca gcf grid hold \
    home keyboard legend ls M_ more oo_ options_ orient pause print profile pwd return rng save shg \
    skipline tic toc warning who whos write_latex_definitions write_latex_parameter_table \
    write_latex_prior_table generate_trace_plots send_endogenous_variables_to_workspace \
    send_exogenous_variables_to_workspace send_irfs_to_workspace display_parameter_values \
    collapse_figures_in_tabgroup";

/// Where Dynare keeps the model, its results and its options.
pub const STRUCTURES: &str = "M_ oo_ options_";

/// Fields of `M_` that only name things.
const LABELS: &str = "fname dname endo_names_tex endo_names_long exo_names_tex exo_names_long \
    param_names_tex param_names_long";

impl<'a> Interpreter<'a> {
    /// Deals with the first of the remaining statements of a line.
    pub(super) fn matlab(&mut self, parts: &'a [Native]) {
        let part = &parts[0];
        let may_copy = self.control.is_empty() && matches!(part.action, Action::Open(_));
        if part.at < self.resume_at
            || (may_copy && !self.is_passing_over() && self.parameter_loop(parts).is_some())
            || self.follow(part)
        {
            return;
        }
        let doubt = Arc::new(
            Fault::unsupported(part.at, "this line of MATLAB is not run, and may change it").help(
                "write the value as a plain assignment or in a `shocks` block, or remove the line",
            ),
        );
        let mut carried_out = false;
        match &part.action {
            Action::Open(targets) => {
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
            Action::Close => {}
            Action::Scalar(..) | Action::Assign(_) if self.assign_other(part, &doubt) => return,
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
            Action::Assign(targets) if matches!(&targets[..], [only] if only.starts_with("options_.")) =>
            {
                carried_out = self.matlab_option(&targets[0]["options_.".len()..], part, &doubt);
            }
            Action::Assign(targets) => targets
                .iter()
                .for_each(|target| self.overwrite(target, part, &doubt)),
            Action::Call(word) if word == "return" && self.control.is_empty() => {
                return self.stop(part.at);
            }
            Action::Call(word) if word == "load" => {
                carried_out = self.load(&part.text, None, part, &doubt)
            }
            Action::Call(word) if has("cd chdir", word) => {
                carried_out = self.change_folder(&part.text)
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

    /// Deals with the assignment of text, of a file's contents, or of a field of the user's own
    /// structure, and tells whether this was one.
    fn assign_other(&mut self, part: &Native, doubt: &Doubt) -> bool {
        let Some((target, code)) = part.text.split_once('=') else {
            return false;
        };
        let (target, code) = (target.trim(), code.trim());
        if target.starts_with("M_.params(") && self.control.is_empty() {
            let assignment = self.copying(&part.text, part.at, false).flatten();
            let known = assignment.filter(|(_, value)| value.is_ok());
            return known
                .map(|(index, value)| self.set_parameter(index, value))
                .is_some();
        }
        let is_named = target
            .split('.')
            .all(|word| !word.is_empty() && first_word(word) == word);
        if !is_named || !self.control.is_empty() {
            return false;
        }
        if let ("M_.params", Some(Value::Array(_, values))) = (target, self.workspace.get(code))
            && values.len() == self.parameters.len()
        {
            for (index, &value) in values.clone().iter().enumerate() {
                self.set_parameter(index, Ok(value));
            }
            return true;
        }
        if has(STRUCTURES, first_word(target)) {
            return false;
        }
        if first_word(code) == "load" {
            if !self.load(code, Some(target), part, doubt) {
                self.skipped.push((part.at, excerpt(&part.text)));
            }
            return true;
        }
        let number = (part.value.as_ref()).and_then(|expr| self.evaluate(expr, part.at, true).ok());
        let number = number.filter(|known| known.is_ok()).map(Value::Number);
        let Some(value) = number.or_else(|| self.text_of(code).map(Value::Text)) else {
            return false;
        };
        self.workspace.set(target, value);
        true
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
                self.workspace.set_number(&name.text, self.parameters[i].clone());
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
        self.workspace.set_number(&name.text, value);
        known
    }

    /// An assignment of something unknown to `target`, such as `x` or `M_.params`.
    pub(super) fn overwrite(&mut self, target: &str, part: &Native, doubt: &Doubt) {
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
            ("options_", field) => drop(self.matlab_option(field, part, doubt)),
            (name, _) => self.workspace.set_number(name, Err(doubt.clone())),
        }
    }

    fn call(&mut self, word: &str, part: &'a Native, doubt: &Doubt) {
        let is_bare = part.text == word;
        let is_value = self.workspace.has(word) || self.symbols().get(word).is_some();
        if is_bare && !is_value && !has(HARMLESS, word) {
            self.doubt_everything(doubt);
        } else if is_value
            && ["+=", "-=", "*=", "/=", "++", "--"]
                .iter()
                .any(|mark| part.text.contains(mark))
        {
            self.overwrite(&part.text[..word.len()], part, doubt);
        }
    }

    /// Calls anywhere in a statement that may reach the model through MATLAB's global variables.
    fn side_effects(&mut self, part: &Native, doubt: &Doubt) {
        let is_setter = matches!(part.action, Action::SetParameter(..));
        // In `close all` the second word is text.
        let after = part.text[first_word(&part.text).len()..].strip_prefix(' ');
        let has_only_text = matches!(part.action, Action::Call(_))
            && after.is_some_and(|rest| rest.trim_start().starts_with(is_word_character));
        for word in
            words(&without_strings(&part.text)).take(if has_only_text { 1 } else { usize::MAX })
        {
            match word {
                "load" if !matches!(part.action, Action::Open(_) | Action::Branch(_)) => {}
                "cd" | "chdir" if !matches!(part.action, Action::Call(_)) => {
                    self.workspace.folder = None
                }
                "save" => self.note_saved(&part.text),
                "set_param_value" if !is_setter => self.doubt_parameters(doubt),
                "set_shock_stderr_value" => self.shocks.doubt = Some(doubt.clone()),
                _ if self.workspace.has(word) => {}
                _ if has(OPAQUE, word)
                    || Beside::read(self.program.path.as_deref(), word).meddles() =>
                {
                    self.doubt_everything(doubt)
                }
                _ => {}
            }
        }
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

    pub(super) fn doubt_everything(&mut self, doubt: &Doubt) {
        self.doubt_parameters(doubt);
        self.shocks.suspect(doubt);
        self.workspace.doubt_all(doubt);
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
pub fn without_strings(text: &str) -> String {
    let mut code = String::new();
    let mut open = None;
    for c in text.chars() {
        let after_value = code.ends_with(|c| is_word_character(c) || ")]}.".contains(c));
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
