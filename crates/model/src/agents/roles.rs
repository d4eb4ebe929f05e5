//! Which agent observes and chooses what, when the flags are laid over the file.

use super::declared::{Declared, Tagged};
use crate::compile::{Kind, Structure};
use crate::fault::{Fault, Result, count, list};
use crate::syntax::{AgentClauses, Expr, Name, Tree};

/// The default agent's name, unless it is given one.
const DEFAULT_NAME: &str = "agents";

pub struct Role {
    pub name: Name,
    pub is_default: bool,
    /// Whether a flag says what it observes.
    pub is_flag: bool,
    pub observes: Vec<(usize, Expr)>,
    /// Rows and variables.
    pub choices: Vec<(usize, usize)>,
}

#[derive(Default)]
pub struct Roles {
    pub agents: Vec<Role>,
    pub warnings: Vec<String>,
}

impl Role {
    /// A flag may not repeat an item, which a file's line always could.
    fn new(name: Name, items: Vec<(usize, Expr)>, is_flag: bool) -> Result<Self> {
        let (mut observes, mut seen) = (Vec::new(), std::collections::HashSet::new());
        for (at, item) in items {
            let text = item.to_string();
            if seen.insert(text.clone()) || text.contains("noise(") {
                observes.push((at, item));
            } else if is_flag {
                return Err(Fault::value(
                    at,
                    format!("the list of what agents observe names {text} twice"),
                ));
            }
        }
        let is_default = name.text.is_empty();
        let text = if is_default {
            DEFAULT_NAME.to_owned()
        } else {
            name.text
        };
        Ok(Self {
            name: Name { text, at: name.at },
            is_default,
            is_flag,
            observes,
            choices: Vec::new(),
        })
    }
}

impl Roles {
    /// `varobs` is what the default agent sees if nothing else says.
    pub fn assign(
        declared: Declared,
        flags: Vec<AgentClauses>,
        varobs: Option<&[String]>,
        base: &Structure,
    ) -> Result<Self> {
        let Declared {
            default,
            named,
            mut tagged,
            unchosen,
            ..
        } = declared;
        let has_own_default = default.is_some();
        let mut roles = Self::default();
        if let Some(names) = varobs {
            let item = |text: &String| {
                (
                    base.at,
                    Expr::Name(Name {
                        text: text.clone(),
                        at: base.at,
                    }),
                )
            };
            roles.observe(Role::new(
                Name {
                    text: String::new(),
                    at: base.at,
                },
                names.iter().map(item).collect(),
                false,
            )?);
        }
        let from_file = default.into_iter().chain(named).map(|agent| (agent, false));
        let mut stated: Vec<(String, bool)> = Vec::new();
        for (
            AgentClauses {
                name,
                observes,
                chooses,
            },
            is_flag,
        ) in from_file.chain(flags.into_iter().map(|agent| (agent, true)))
        {
            for clause in [
                observes.as_ref().map(|_| true),
                chooses.as_ref().map(|_| false),
            ]
            .into_iter()
            .flatten()
            .filter(|_| is_flag)
            {
                if stated.contains(&(name.text.clone(), clause)) {
                    return Err(Fault::value(
                        name.at,
                        format!("the agent `{name}` is declared twice"),
                    )
                    .help("list all that it observes, and all that it chooses, in one flag"));
                }
                stated.push((name.text.clone(), clause));
            }
            if let Some(chooses) = chooses {
                let rows = chooses
                    .iter()
                    .map(|(_, equation)| row_of(equation, &base.tree))
                    .collect::<Result<Vec<_>>>()?;
                let is_replaced = |tag: &Tagged| {
                    tag.agent.as_ref().map_or(rows.contains(&tag.row), |agent| {
                        is_flag && agent.text == name.text
                    })
                };
                tagged.retain(|tag| !is_replaced(tag));
                tagged.extend(
                    chooses
                        .into_iter()
                        .zip(rows)
                        .map(|((variable, _), row)| Tagged {
                            row,
                            agent: Some(name.clone()),
                            variable,
                        }),
                );
            }
            match observes {
                Some(items) => roles.observe(Role::new(name, items, is_flag)?),
                None => roles.name_default(name, &stated),
            }
        }
        if let Some(agent) = unchosen
            .iter()
            .find(|agent| roles.position(&agent.text).is_some())
        {
            return Err(Fault::value(
                agent.at,
                format!("this equation is `{agent}`'s, but does not say what it chooses"),
            )
            .help("add `chooses='VARIABLE'`"));
        }
        roles.promote_sole_agent(&tagged, has_own_default);
        let (named, unnamed): (Vec<_>, Vec<_>) = tagged.iter().partition(|tag| tag.agent.is_some());
        if let [sole] = &roles.agents[..]
            && sole.is_flag
            && !sole.is_default
            && !named.is_empty()
            && !unnamed.is_empty()
        {
            roles.warnings.push(format!(
                "`{}` is the only agent, so it also chooses {}, whose tags name none; to keep those better informed, say what they see with --agents-observe",
                sole.name,
                list(unnamed.iter().map(|tag| tag.variable.text.as_str()))
            ));
        }
        for tag in &tagged {
            roles.choose(tag, base)?;
        }
        match roles.agents.iter().find(|role| !role.is_default && role.choices.is_empty()) {
            Some(idle) => Err(Fault::value(idle.name.at, format!("the agent `{}` chooses nothing, so what it observes has no effect", idle.name))
                .help(format!("tag an equation with [agent='{0}', chooses='x'], or add `chooses x in EQUATION` to `{0}`'s declaration", idle.name))),
            None => Ok(roles),
        }
    }

    fn position(&self, name: &str) -> Option<usize> {
        self.agents.iter().position(|role| role.name.text == name)
    }

    fn default_agent(&self) -> Option<usize> {
        self.agents.iter().position(|role| role.is_default)
    }

    /// Adds the agent, in place of any earlier declaration of it.
    fn observe(&mut self, role: Role) {
        match if role.is_default {
            self.default_agent()
        } else {
            None
        }
        .or(self.position(&role.name.text))
        {
            Some(at) => {
                self.agents[at] = Role {
                    is_default: role.is_default || self.agents[at].is_default,
                    ..role
                }
            }
            None => self.agents.push(role),
        }
    }

    /// A new name with only choices is the default agent's.
    fn name_default(&mut self, name: Name, stated: &[(String, bool)]) {
        let is_new =
            self.position(&name.text).is_none() && !stated.contains(&(name.text.clone(), true));
        if let Some(at) = self
            .default_agent()
            .filter(|&at| is_new && self.agents[at].name.text == DEFAULT_NAME)
        {
            self.agents[at].name = name;
        }
    }

    /// The only named agent is the default one if it chooses nothing. A flag then prevails over the
    /// file, and a line of the file over `varobs`.
    fn promote_sole_agent(&mut self, tagged: &[Tagged], has_own_default: bool) {
        let default = self.default_agent();
        let named: Vec<usize> = (0..self.agents.len())
            .filter(|&at| Some(at) != default)
            .collect();
        let [sole] = named[..] else { return };
        let is_its = |tag: &Tagged| {
            tag.agent.as_ref().map_or(default.is_none(), |agent| {
                agent.text == self.agents[sole].name.text
            })
        };
        if tagged.iter().any(is_its) {
            return;
        }
        let dropped = default.map(|default| {
            match (self.agents[default].is_flag, self.agents[sole].is_flag) {
                (true, false) => Some(sole),
                (false, is_flag) if is_flag || !has_own_default => Some(default),
                _ => None,
            }
        });
        if dropped != Some(None) {
            self.agents[sole].is_default = true;
            dropped.flatten().map(|at| self.agents.remove(at));
        }
    }

    fn choose(&mut self, tag: &Tagged, base: &Structure) -> Result<()> {
        let (variable, at) = (
            base.symbols.index_of(&tag.variable, Kind::Variable)?,
            tag.variable.at,
        );
        let names = || self.agents.iter().map(|role| role.name.text.as_str());
        let agent = match (&tag.agent, self.default_agent()) {
            (Some(name), _) => self.position(&name.text).ok_or_else(|| {
                Fault::name(name.at, format!("nothing says what the agent `{name}` observes"))
                    .help(format!("declare it with `// infoset: agent {name} observes ...`, or with `--agent '{name} observes ...'`"))
                    .suggest(&name.text, names())
            })?,
            (None, Some(default)) => default,
            (None, None) if self.agents.is_empty() => return Ok(()),
            (None, None) if self.agents.len() == 1 => 0,
            (None, None) => {
                return Err(Fault::value(at, format!("there are several agents, so this choice of `{}` needs `agent='NAME'`", tag.variable))
                    .help(format!("the agents are {}", list(names()))));
            }
        };
        for &(row, chosen) in self.agents.iter().flat_map(|role| &role.choices) {
            let label = &base.labels[row].text;
            if chosen == variable {
                return Err(Fault::value(
                    at,
                    format!(
                        "`{}` is chosen twice: it is already chosen in {label}",
                        tag.variable
                    ),
                ));
            } else if row == tag.row {
                let name = &base.symbols.variables[chosen].name;
                return Err(Fault::value(
                    at,
                    format!(
                        "{label} already determines the choice of `{name}`, and can determine only one"
                    ),
                ));
            }
        }
        self.agents[agent].choices.push((tag.row, variable));
        Ok(())
    }
}

/// The row with this `name` tag, or else this number.
fn row_of(wanted: &Name, tree: &Tree) -> Result<usize> {
    let names: Vec<Option<Name>> = tree
        .equations()
        .map(|equation| equation.tag("name"))
        .collect();
    let rows: Vec<usize> = (0..names.len())
        .filter(|&row| {
            names[row]
                .as_ref()
                .is_some_and(|name| name.text == wanted.text)
        })
        .collect();
    let known = || names.iter().flatten().map(|name| name.text.as_str());
    match (&rows[..], wanted.text.parse::<usize>()) {
        ([row], _) => Ok(*row),
        ([], Ok(number)) if (1..=names.len()).contains(&number) => Ok(number - 1),
        ([], Ok(_)) => Err(Fault::name(
            wanted.at,
            format!(
                "there is no equation {wanted}: the model has {}",
                count(names.len(), "equation")
            ),
        )),
        ([], Err(_)) => Err(
            Fault::name(wanted.at, format!("no equation is named `{wanted}`"))
                .help(match known().next() {
                    Some(_) => format!(
                        "the names are {}; a number from 1 serves too",
                        list(known())
                    ),
                    None => {
                        "the equations have no `name` tags, so give its number, counting from 1"
                            .to_owned()
                    }
                })
                .suggest(&wanted.text, known()),
        ),
        _ => Err(
            Fault::name(wanted.at, format!("several equations are named `{wanted}`"))
                .help("give its number, counting from 1"),
        ),
    }
}
