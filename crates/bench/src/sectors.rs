//! A model file of any size.

use std::fmt::Write;

use infoset::{Matrix, Prior};

use crate::{Case, PERIODS, Result, observables};

const PARAMETERS: &str = "
parameters backward forward link persistence spillover;
backward = 0.3; forward = 0.5; link = 0.1; persistence = 0.85; spillover = 0.05;
estimated_params;
  backward, 0.3; forward, 0.5; link, 0.1; persistence, 0.85; spillover, 0.05;
end;
";

/// A ring of sectors with two states each, a price `p` and a cost `u`, and a sample drawn from it.
///
/// Prices look backward and forward, and depend on the next sector's price. Costs spill over to the
/// next sector. The data are a few price indices, measured with error.
pub fn sectors(states: usize) -> Result<Case> {
    let (count, indices) = (states / 2, observables(states));
    let list = |stem: &str, length: usize| -> String {
        (0..length).map(|j| format!(" {stem}{j}")).collect()
    };
    let mut text = format!(
        "var{}{}{};\nvarexo{};{PARAMETERS}model(linear);\n",
        list("p", count),
        list("u", count),
        list("index", indices),
        list("e", count),
    );
    for j in 0..count {
        let (next, last) = ((j + 1) % count, (j + count - 1) % count);
        let share = 1.0 - 0.5 * j as f64 / count as f64;
        writeln!(
            text,
            "p{j} = backward*p{j}(-1) + forward*p{j}(+1) + link*p{next} + u{j};"
        )?;
        writeln!(
            text,
            "u{j} = {share}*persistence*u{j}(-1) + spillover*u{last}(-1) + e{j};"
        )?;
    }
    for k in 0..indices {
        let members: Vec<String> = (k..count)
            .step_by(indices)
            .map(|j| format!("p{j}"))
            .collect();
        writeln!(
            text,
            "index{k} = ({})/{};",
            members.join(" + "),
            members.len()
        )?;
    }
    writeln!(text, "end;\nvarobs{};\nshocks;", list("index", indices))?;
    for j in 0..count {
        writeln!(text, "var e{j}; stderr 1;")?;
    }
    for k in 0..indices {
        writeln!(text, "var index{k}; stderr 0.5;")?;
    }
    text += "end;\n";

    let mut case = Case::new(text, Matrix::zeros(0, indices))?;
    let process = case.careful_state_space(0, None)?;
    case.data = process
        .simulate(&Prior::stationary(&process)?, PERIODS, 5)?
        .observations;
    Ok(case)
}
