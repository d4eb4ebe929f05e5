//! Any text as LaTeX, in ASCII and with balanced braces.

/// Characters that pdfLaTeX cannot set as they are, and the commands that replace them in text.
const TEXT: (&str, &str) = (
    "\\{}&%$#_~^§–—‘’“”áéíóúñàèäöüçãõ",
    r#"\textbackslash{} \textbraceleft{} \textbraceright{} \& \% \$ \# \_ \textasciitilde{}
       \textasciicircum{} \S{} -- --- ` ' `` '' {\'a} {\'e} {\'i} {\'o} {\'u} {\~n}
       {\`a} {\`e} {\"a} {\"o} {\"u} {\c{c}} {\~a} {\~o}"#,
);

/// The same for mathematics.
const MATH: (&str, &str) = (
    "<>|≤≥≠→∞×−²αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ",
    r"< > | \leq \geq \neq \to \infty \times - {}^2 \alpha \beta \gamma \delta \varepsilon \zeta \eta
      \theta \iota \kappa \lambda \mu \nu \xi \pi \rho \sigma \tau \upsilon \varphi \chi \psi \omega
      \Gamma \Delta \Theta \Lambda \Xi \Pi \Sigma \Phi \Psi \Omega",
);

/// What a typewriter font must show as it is typed. Two hyphens or commas would be a ligature.
const CODE: (&str, &str) = (
    "-,'`\"<>|\\{}_~^",
    r"-{} ,{} \textquotesingle{} \textasciigrave{} \symbol{34} \symbol{60} \symbol{62} \symbol{124}
      \symbol{92} \symbol{123} \symbol{125} \symbol{95} \symbol{126} \symbol{94}",
);

/// Running text. A character that has no command is given by its number, as `[U+7D4C]`.
pub(super) fn text(text: &str) -> String {
    text.chars().map(character).collect()
}

/// A command or a name, in a typewriter font.
pub(super) fn code(text: &str) -> String {
    let mut characters = text.chars().peekable();
    let mut set = String::new();
    while let Some(c) = characters.next() {
        match command(CODE, c) {
            Some(_) if "-,".contains(c) && characters.peek() != Some(&c) => set.push(c),
            Some(command) => set += command,
            None => set += &character(c),
        }
    }
    format!(r"\texttt{{{set}}}")
}

fn character(c: char) -> String {
    match (command(TEXT, c), command(MATH, c)) {
        (Some(text), _) => text.to_owned(),
        (_, Some(math)) => format!("${math}$"),
        _ if c == ' ' || c.is_ascii_graphic() => c.to_string(),
        _ => format!("[U+{:04X}]", u32::from(c)),
    }
}

fn command((characters, commands): (&str, &'static str), c: char) -> Option<&'static str> {
    commands
        .split_whitespace()
        .nth(characters.chars().position(|known| known == c)?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_special_character_has_one_command() {
        for (characters, commands) in [TEXT, MATH, CODE] {
            assert_eq!(
                characters.chars().count(),
                commands.split_whitespace().count()
            );
        }
        assert_eq!(
            text("Cerdá, §2–3: λ_k > 5% & Ω"),
            r"Cerd{\'a}, \S{}2--3: $\lambda$\_k $>$ 5\% \& $\Omega$"
        );
        assert_eq!(
            code("--data a-b_}%経\n"),
            r"\texttt{-{}-data a-b\symbol{95}\symbol{125}\%[U+7D4C][U+000A]}"
        );
    }
}
