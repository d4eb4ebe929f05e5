//! Why there is no equilibrium, in the model's own names.

/// The core's error, with names in place of positions.
pub(super) fn explained(
    error: infoset::Error,
    states: &[String],
    variables: &[String],
    equation: impl Fn(usize) -> String,
) -> crate::Error {
    use infoset::Error;
    use infoset::linalg::Error as MatrixError;
    let cause = infoset_model::rejection(&error).cause();
    let message = match error {
        Error::Matrix(MatrixError::Undetectable { modulus, state, .. }) => format!(
            "what agents observe says nothing about a root of modulus {modulus:.6}, which involves {}, so their error \
             about it grows without bound; let them observe a variable that depends on it, if only with a lag",
            states.get(state).map_or("a hidden state", String::as_str)
        ),
        Error::InformationallyInfeasible { equation: row, error_variance, .. } => format!(
            "{} is not informationally feasible: it ties the agents' choices to a combination of the states that they \
             cannot infer (error variance {error_variance:.3e}); let them observe it, or declare which variable they choose in it, \
             as in --agent 'agents chooses VARIABLE in {}'",
            equation(row),
            row + 1
        ),
        Error::SingularIndicatorFeedback => {
            "what agents observe does not determine their estimates: their own response cancels the news in it, as when \
             policy fully stabilises an observed target; let them observe a variable that does not depend on their choices, \
             or add noise to the one that does"
                .to_owned()
        }
        Error::ChoiceNotDetermined { equation: row, variable, .. } => format!(
            "{} cannot determine the choice of `{}`: the other equations already say how it responds to what agents do \
             not know; choose a variable that no other equation defines",
            equation(row),
            variables.get(variable).map_or("?", String::as_str)
        ),
        Error::NotRevealing => format!("{error}; leave out --equilibrium, or let them observe more"),
        Error::Matrix(MatrixError::SingularPencil) => {
            "the equations do not determine the variables: at the steady state one equation follows from the others, or a \
             variable drops out of all of them"
                .to_owned()
        }
        other => other.to_string(),
    };
    crate::Error::at_values(cause, message)
}
