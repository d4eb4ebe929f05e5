//! What a file's comments and tags declare.

use super::Signal;
use crate::compile::{Kind, Symbols};
use crate::fault::{Fault, Note, Result};
use crate::syntax::{AgentClauses, Expr, Name, Tree, default_agent, find, named_agent};
use crate::words::words;
use crate::{Agents, nearest};

const DIRECTIVES: [&str; 3] = ["agents_observe", "agent", "idiosyncratic"];
const TAGS: [&str; 3] = ["agent", "chooses", "average"];

/// An equation that is tagged `chooses`.
pub struct Tagged {
    pub row: usize,
    pub agent: Option<Name>,
    pub variable: Name,
}

#[derive(Default)]
pub struct Declared {
    pub default: Option<AgentClauses>,
    pub named: Vec<AgentClauses>,
    pub tagged: Vec<Tagged>,
    /// Equations that name an agent and no choice.
    pub unchosen: Vec<Name>,
    pub averages: Vec<(usize, usize)>,
    pub idiosyncratic: Vec<usize>,
}

/// The items as text, each once.
pub fn texts(clauses: &AgentClauses) -> Vec<String> {
    let mut texts: Vec<String> = Vec::new();
    for text in clauses
        .observes
        .iter()
        .flatten()
        .map(|item| item.1.to_string())
    {
        texts.extend((!texts.contains(&text)).then_some(text));
    }
    texts
}

impl Declared {
    pub fn read(tree: &Tree, text: &str, symbols: &Symbols, notes: &mut Vec<Note>) -> Result<Self> {
        let mut declared = Self::default();
        for directive in &tree.directives {
            declared.add_directive(directive, text, symbols, notes)?;
        }
        for (row, equation) in tree.equations().enumerate() {
            for tag in equation.tags.iter().map(|tag| &tag.name) {
                let is_slip =
                    |known: &&str| !tag.is(known) && strsim::osa_distance(&tag.text, known) == 1;
                notes.extend(TAGS.into_iter().find(is_slip).map(|near| Note {
                    at: tag.at,
                    message: format!("the tag `{tag}` is ignored; did you mean `{near}`?"),
                }));
            }
            let agent = equation.tag("agent");
            match (equation.tag("chooses"), find(&equation.tags, "chooses")) {
                (Some(variable), _) => {
                    symbols.index_of(&variable, Kind::Variable)?;
                    declared.tagged.push(Tagged {
                        row,
                        agent,
                        variable,
                    });
                }
                (None, Some(tag)) => {
                    return Err(Fault::syntax(
                        tag.name.at,
                        "`chooses` needs a variable, as in `chooses='c'`",
                    ));
                }
                (None, None) => declared.unchosen.extend(agent),
            }
            if let Some(tag) = find(&equation.tags, "average").filter(|tag| tag.text.is_none()) {
                let (Expr::Name(name), Some(_), None) =
                    (&equation.left, &equation.right, equation.tag("chooses"))
                else {
                    return Err(Fault::syntax(
                        tag.name.at,
                        "an `[average]` equation has one variable alone on its left, and no choice",
                    ));
                };
                declared
                    .averages
                    .push((row, symbols.index_of(name, Kind::Variable)?));
            }
        }
        Ok(declared)
    }

    /// Checks the items, and notes in `symbols` what the released accessors give.
    pub fn record(self, symbols: &mut Symbols) -> Result<()> {
        let default = self.default.as_ref().map(texts);
        for (at, item) in self
            .default
            .into_iter()
            .chain(self.named)
            .filter_map(|agent| agent.observes)
            .flatten()
        {
            Signal::new(at, item, symbols, &mut Agents::default())?;
        }
        symbols.agents_observe = default;
        Ok(())
    }

    fn add_directive(
        &mut self,
        directive: &Name,
        text: &str,
        symbols: &Symbols,
        notes: &mut Vec<Note>,
    ) -> Result<()> {
        let named = |word: &str| Name {
            text: word.to_owned(),
            at: word.as_ptr().addr() - text.as_ptr().addr(),
        };
        let text = &text[..directive.at + directive.text.len()];
        let mut names = words(&text[directive.at..]).map(named);
        let Some(word) = names.next() else {
            return Ok(());
        };
        let rest = word.at + word.text.len();
        if word.is("agents_observe") {
            let agent = default_agent(text, rest)?;
            if self
                .default
                .as_ref()
                .is_some_and(|earlier| texts(earlier) != texts(&agent))
            {
                return Err(Fault::value(
                    word.at,
                    "an earlier `agents_observe` lists other variables",
                )
                .help("keep one of them"));
            }
            self.default = Some(agent);
        } else if word.is("agent") {
            let agent = named_agent(text, rest)?;
            if self
                .named
                .iter()
                .any(|earlier| earlier.name.text == agent.name.text)
            {
                return Err(Fault::value(
                    agent.name.at,
                    format!("the agent `{}` is declared twice", agent.name),
                )
                .help("list all that it observes on one line"));
            }
            self.named.push(agent);
        } else if word.is("idiosyncratic") {
            let shocks = names
                .map(|name| symbols.index_of(&name, Kind::Shock))
                .collect::<Result<Vec<_>>>()?;
            if shocks.is_empty() {
                return Err(Fault::syntax(
                    word.at,
                    "`idiosyncratic` needs the names of some shocks",
                ));
            }
            self.idiosyncratic.extend(shocks);
            self.idiosyncratic.sort_unstable();
            self.idiosyncratic.dedup();
        } else if let Some(near) = nearest(&word.text, DIRECTIVES)
            .or(word.text.starts_with("agent").then_some(DIRECTIVES[0]))
        {
            return Err(
                Fault::syntax(word.at, format!("unknown directive `{word}`"))
                    .help(format!("did you mean `{near}`?")),
            );
        } else {
            let message = "this comment is ignored: the directives are `agents_observe`, `agent` and `idiosyncratic`".into();
            notes.push(Note {
                at: word.at,
                message,
            });
        }
        Ok(())
    }
}
