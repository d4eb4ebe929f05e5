//! Citations.

use crate::harness::Reproduction;

/// An entry for this version of a result, and one for its paper.
pub(crate) fn render(reproduction: &Reproduction) -> String {
    let id = reproduction.id;
    let version = env!("CARGO_PKG_VERSION");
    let title = latex(reproduction.title);
    let reference = latex(&reproduction.reference());
    let paper = reproduction.source.paper().bibtex;
    format!(
        r"@misc{{infoset-{id},
  author       = {{{{The infoset developers}}}},
  title        = {{{{{title}}}}},
  howpublished = {{Software: infoset, version {version}, result \texttt{{{id}}}}},
  version      = {{{version}}},
  note         = {{Reproduces {reference}}}
}}

{paper}"
    )
}

/// Characters that pdfLaTeX cannot set as they are, and the commands that replace them in text.
const TEXT: (&str, &str) = (
    "\\{}&%$#_~^§–—‘’“”áéíóúñ",
    r#"\textbackslash{} \textbraceleft{} \textbraceright{} \& \% \$ \# \_ \textasciitilde{}
       \textasciicircum{} \S{} -- --- ` ' `` '' {\'a} {\'e} {\'i} {\'o} {\'u} {\~n}"#,
);

/// The same for mathematics.
const MATH: (&str, &str) = (
    "<>|≤≥≠→∞×−²αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
    r"< > | \leq \geq \neq \to \infty \times - {}^2 \alpha \beta \gamma \delta \varepsilon \zeta \eta
      \theta \iota \kappa \lambda \mu \nu \xi \pi \rho \sigma \tau \upsilon \varphi \chi \psi \omega
      \Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Phi \Psi \Omega",
);

fn latex(text: &str) -> String {
    let command = |(characters, commands): (&str, &'static str), c| {
        commands
            .split_whitespace()
            .nth(characters.chars().position(|known| known == c)?)
    };
    text.chars()
        .map(|c| match (command(TEXT, c), command(MATH, c)) {
            (Some(text), _) => text.to_owned(),
            (_, Some(math)) => format!("${math}$"),
            _ => c.to_string(),
        })
        .collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_special_character_has_one_command() {
        for (characters, commands) in [TEXT, MATH] {
            assert_eq!(
                characters.chars().count(),
                commands.split_whitespace().count()
            );
        }
        assert_eq!(
            latex("Cerdá, §2–3: λ_k > 5% & Ω"),
            r"Cerd{\'a}, \S{}2--3: $\lambda$\_k $>$ 5\% \& $\Omega$"
        );
    }
}
