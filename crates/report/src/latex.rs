//! Tables in LaTeX.

use infoset_estimate::Parameter;

use super::number;

/// Text that LaTeX sets as it stands.
pub fn escaped(text: &str) -> String {
    let escape = |c: char| match c {
        '\\' => r"\textbackslash{}".to_owned(),
        '^' => r"\textasciicircum{}".to_owned(),
        '~' => r"\textasciitilde{}".to_owned(),
        '<' => r"\textless{}".to_owned(),
        '>' => r"\textgreater{}".to_owned(),
        '|' => r"\textbar{}".to_owned(),
        '[' | ']' | '*' => format!("{{{c}}}"),
        '{' | '}' | '$' | '&' | '#' | '_' | '%' => format!(r"\{c}"),
        _ if c.is_control() => " ".to_owned(),
        _ => c.to_string(),
    };
    text.chars().map(escape).collect()
}

/// A number in math mode, or a dash for none.
pub fn math(value: f64) -> String {
    if value.is_nan() {
        return "--".to_owned();
    }
    let text = number(value).replace("inf", r"\infty");
    match text.split_once('e') {
        Some((digits, power)) => format!(r"${digits} \times 10^{{{power}}}$"),
        None => format!("${text}$"),
    }
}

/// A `tabular` that needs no package, set small to fit a page. Its first `words` columns are set flush left, and the cells
/// are LaTeX already.
pub fn tabular(words: usize, headings: &[&str], rows: &[Vec<String>]) -> String {
    let layout = "l".repeat(words) + &"r".repeat(headings.len() - words);
    let body: String = (rows.iter())
        .map(|row| format!("{} \\\\\n", row.join(" & ")))
        .collect();
    format!(
        "{{\\footnotesize\\setlength{{\\tabcolsep}}{{3pt}}\n\\begin{{tabular}}{{{layout}}}\n\\hline\n{} \\\\\n\\hline\n{body}\\hline\n\\end{{tabular}}}}\n",
        headings.join(" & ")
    )
}

/// The parameters, with their priors if `with_priors`, and the given columns.
pub fn latex(parameters: &[Parameter], with_priors: bool, columns: &[(&str, Vec<f64>)]) -> String {
    let mut headings = vec!["Parameter"];
    if with_priors {
        headings.extend(["Prior", "its mean", "its s.d."]);
    }
    headings.extend(columns.iter().map(|column| column.0));
    let row = |(i, parameter): (usize, &Parameter)| {
        let mut cells = vec![escaped(parameter.name())];
        if let Some(prior) = parameter.prior().filter(|_| with_priors) {
            cells.extend([
                escaped(&prior.family().to_string()),
                math(prior.mean()),
                math(prior.standard_deviation()),
            ]);
        }
        cells.extend(columns.iter().map(|column| math(column.1[i])));
        cells
    };
    let rows: Vec<_> = parameters.iter().enumerate().map(row).collect();
    tabular(1 + usize::from(with_priors), &headings, &rows)
}

#[test]
fn names_stay_text_in_latex() {
    assert_eq!(
        escaped(r"[a_b] \input{x} 5% & $"),
        r"{[}a\_b{]} \textbackslash{}input\{x\} 5\% \& \$"
    );
    assert_eq!(math(-2.5e-7), r"$-2.500 \times 10^{-7}$");
    assert_eq!(math(f64::INFINITY), r"$\infty$");
}
