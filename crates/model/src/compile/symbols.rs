//! The declared names.

use std::collections::HashMap;

use crate::fault::{Fault, Note, Result};
use crate::syntax::{Body, Declared, Name, Tree, find};
use crate::words::has;
use crate::{Symbol, limits};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Variable,
    Shock,
    /// Declared by `varexo_det`. Its index follows those of the shocks.
    Deterministic,
    Parameter,
    Trend,
}

impl Kind {
    fn declared_by(keyword: &str) -> Option<Self> {
        Some(match keyword {
            "var" => Self::Variable,
            "varexo" => Self::Shock,
            "varexo_det" => Self::Deterministic,
            "parameters" => Self::Parameter,
            "trend_var" | "log_trend_var" => Self::Trend,
            _ => return None,
        })
    }

    pub fn noun(self) -> &'static str {
        match self {
            Self::Variable => "a variable",
            Self::Shock => "a shock",
            Self::Deterministic => "a deterministic exogenous variable",
            Self::Parameter => "a parameter",
            Self::Trend => "a trend",
        }
    }
}

#[derive(Clone, Default)]
pub struct Symbols {
    pub variables: Vec<Symbol>,
    pub shocks: Vec<Symbol>,
    pub deterministic: Vec<Symbol>,
    pub parameters: Vec<Symbol>,
    pub trends: Vec<Symbol>,
    pub observables: Vec<String>,
    /// From the `// infoset: agents_observe` comment.
    pub agents_observe: Option<Vec<String>>,
    /// Each variable that `var(log)` declares, and the one that is added for its logarithm.
    pub logarithms: Vec<(usize, usize)>,
    /// Kind, index and place of declaration.
    index: HashMap<String, (Kind, usize, usize)>,
}

impl Symbols {
    pub fn new(tree: &Tree, text: &str, notes: &mut Vec<Note>) -> Result<Self> {
        let mut changed = HashMap::new();
        for (options, name) in tree.listed("change_type") {
            let kind = options
                .first()
                .and_then(|option| Kind::declared_by(&option.name.text));
            let kind = kind.ok_or_else(|| {
                Fault::syntax(
                    name.at,
                    "`change_type` needs a kind, as in `change_type(var)`",
                )
            })?;
            changed.insert(name.text.as_str(), kind);
        }
        let (mut symbols, mut in_logs) = (Self::default(), Vec::new());
        for statement in &tree.statements {
            let (Body::Declaration(entries), Some(kind)) =
                (&statement.body, Kind::declared_by(&statement.head.text))
            else {
                continue;
            };
            let known = "log deflator log_deflator growth_factor log_growth_factor";
            if let Some(option) = statement
                .options
                .iter()
                .find(|option| !has(known, &option.name.text.to_lowercase()))
            {
                let message = format!(
                    "the option `{}` of `{}` is not supported",
                    option.name, statement.head
                );
                return Err(Fault::unsupported(option.name.at, message)
                    .suggest(&option.name.text, known.split(' ')));
            }
            if find(&statement.options, "log").is_some() {
                in_logs.extend(entries.iter().map(|entry| &entry.name));
            }
            for entry in entries {
                symbols.declare(
                    entry,
                    changed
                        .get(entry.name.text.as_str())
                        .copied()
                        .unwrap_or(kind),
                )?;
            }
        }
        for name in in_logs {
            symbols.declare_logarithm(name)?;
        }
        for (kind, index, _) in symbols.index.values_mut() {
            if *kind == Kind::Deterministic {
                *index += symbols.shocks.len();
            }
        }
        symbols.observables = symbols.variable_names(tree.listed("varobs").map(|entry| entry.1))?;
        crate::agents::Declared::read(tree, text, &symbols, notes)?.record(&mut symbols)?;
        Ok(symbols)
    }

    fn declare(&mut self, entry: &Declared, kind: Kind) -> Result<()> {
        let name = &entry.name;
        match self.get(&name.text) {
            Some((earlier, _)) if earlier == kind => return Ok(()),
            Some((earlier, _)) => {
                return Err(Fault::name(
                    name.at,
                    format!("`{name}` is already declared as {}", earlier.noun()),
                ));
            }
            None => {}
        }
        let (list, limit, plural) = match kind {
            Kind::Variable => (&mut self.variables, limits::VARIABLES, "variables"),
            Kind::Shock => (&mut self.shocks, limits::VARIABLES, "shocks"),
            Kind::Deterministic => (
                &mut self.deterministic,
                limits::VARIABLES,
                "exogenous variables",
            ),
            Kind::Parameter => (&mut self.parameters, limits::PARAMETERS, "parameters"),
            Kind::Trend => (&mut self.trends, limits::VARIABLES, "trends"),
        };
        if list.len() == limit {
            return Err(Fault::limit(
                name.at,
                format!("the model has more than {limit} {plural}"),
            ));
        }
        self.index
            .insert(name.text.clone(), (kind, list.len(), name.at));
        let long_name = find(&entry.attributes, "long_name").and_then(|setting| setting.unquoted());
        list.push(Symbol {
            name: name.text.clone(),
            tex_name: entry.tex.clone(),
            long_name: long_name.map(str::to_owned),
        });
        Ok(())
    }

    fn declare_logarithm(&mut self, of: &Name) -> Result<()> {
        let (level, text) = (self.index_of(of, Kind::Variable)?, format!("LOG_{of}"));
        if self.logarithms.iter().any(|pair| pair.0 == level) {
            return Ok(());
        }
        if self.get(&text).is_some() {
            let message = format!("`var(log)` adds `{text}`, which is already declared");
            return Err(Fault::name(of.at, message));
        }
        self.logarithms.push((level, self.variables.len()));
        let entry = Declared {
            name: Name { text, at: of.at },
            tex: None,
            attributes: Vec::new(),
        };
        self.declare(&entry, Kind::Variable)
    }

    pub fn get(&self, name: &str) -> Option<(Kind, usize)> {
        self.index.get(name).map(|&(kind, index, _)| (kind, index))
    }

    pub fn declared_at(&self, name: &str) -> usize {
        self.index.get(name).map_or(0, |entry| entry.2)
    }

    pub fn exogenous(&self) -> usize {
        self.shocks.len() + self.deterministic.len()
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &str> {
        let list = match kind {
            Kind::Variable => &self.variables,
            Kind::Shock => &self.shocks,
            Kind::Deterministic => &self.deterministic,
            Kind::Parameter => &self.parameters,
            Kind::Trend => &self.trends,
        };
        list.iter().map(|symbol| symbol.name.as_str())
    }

    pub fn names(&self) -> impl Iterator<Item = &str> {
        let kinds = [
            Kind::Parameter,
            Kind::Variable,
            Kind::Shock,
            Kind::Deterministic,
            Kind::Trend,
        ];
        kinds.into_iter().flat_map(|kind| self.of_kind(kind))
    }

    /// A name that must be of one of some kinds, of which the first is named if it is not.
    pub fn among(&self, name: &Name, kinds: &[Kind]) -> Result<(Kind, usize)> {
        let message = match self.get(&name.text) {
            Some(found) if kinds.contains(&found.0) => return Ok(found),
            Some((kind, _)) => format!("`{name}` is {}, not {}", kind.noun(), kinds[0].noun()),
            None => format!("`{name}` is not declared as {}", kinds[0].noun()),
        };
        let fault = Fault::name(name.at, message);
        Err(fault.suggest(
            &name.text,
            kinds.iter().flat_map(|&kind| self.of_kind(kind)),
        ))
    }

    pub fn index_of(&self, name: &Name, kind: Kind) -> Result<usize> {
        Ok(self.among(name, &[kind])?.1)
    }

    /// Declared variables, each once.
    pub fn variable_names<'a>(
        &self,
        names: impl IntoIterator<Item = &'a Name>,
    ) -> Result<Vec<String>> {
        let mut seen = vec![false; self.variables.len()];
        let mut list = Vec::new();
        for name in names {
            if !std::mem::replace(&mut seen[self.index_of(name, Kind::Variable)?], true) {
                list.push(name.text.clone());
            }
        }
        Ok(list)
    }
}
