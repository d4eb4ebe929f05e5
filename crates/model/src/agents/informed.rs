//! The model once it is settled who knows what.

use std::sync::Arc;

use infoset::LinearModel;

use super::roles::Roles;
use super::{Agent, Agents, Declarations, Declared, Signal};
use crate::compile::Structure;
use crate::fault::Fault;
use crate::model::Context;
use crate::source::Source;
use crate::syntax::{AgentClauses, default_agent, named_agent};
use crate::{Error, ErrorKind, Expanded, Model};

impl Model {
    /// The model under the file's declarations of who knows what, with `given` in their place.
    ///
    /// What agents observe, other than plain variables, becomes further variables of the
    /// [linearisation](Self::linearize), and its noises further shocks.
    pub fn with_agents(&self, given: &Declarations) -> Result<Self, Error> {
        let mut source = self.source.clone();
        let mut flags = Vec::new();
        let texts = (given.default.iter().map(|text| ("--agents-observe", text)))
            .chain(given.named.iter().map(|text| ("--agent", text)));
        for (flag, text) in texts.filter(|_| !given.is_full) {
            let from = Arc::make_mut(&mut source).append(Source::decode(
                flag,
                text.replace(['\n', '\r'], " ").as_bytes(),
            )?);
            let parse = if flag == "--agent" {
                named_agent
            } else {
                default_agent
            };
            // The last byte only keeps the place of the end within the flag.
            let parsed = parse(&source.text[..source.text.len() - 1], from);
            flags.push(parsed.map_err(|fault| fault.error(&source))?);
        }
        self.informed(source.clone(), given.is_full, flags)
            .map_err(|fault| fault.error(&source))
    }

    fn informed(
        &self,
        source: Arc<Expanded>,
        is_full: bool,
        flags: Vec<AgentClauses>,
    ) -> Result<Self, Fault> {
        let base = self
            .structure
            .without_signals
            .as_ref()
            .unwrap_or(&self.structure);
        let declared = Declared::read(&base.tree, &source.text, &base.symbols, &mut Vec::new())?;
        let mut agents = Agents {
            averages: declared.averages.clone(),
            idiosyncratic: declared.idiosyncratic.clone(),
            ..Agents::default()
        };
        let mut signals = Vec::new();
        let mut roles = Roles::default();
        if !is_full {
            let varobs = self
                .context
                .partial_information
                .then(|| self.observables())
                .filter(|names| !names.is_empty());
            roles = Roles::assign(declared, flags, varobs, base)?;
        }
        agents.expectations = roles.settle(base, &mut agents.warnings)?;
        // Signals that are not variables get their columns when the model is laid out again.
        let mut places = Vec::new();
        for role in roles.agents {
            let mut agent = Agent {
                name: role.name.text,
                is_default: role.is_default,
                choices: role.choices,
                ..Agent::default()
            };
            let count = role.observes.len();
            for (at, item) in role.observes {
                let Some(signal) = Signal::new(at, item, &base.symbols, &mut agents)? else {
                    if count > 1 {
                        let fault =
                            Fault::value(at, "`nothing` cannot be observed beside other items");
                        return Err(fault.help("leave out either `nothing` or the others"));
                    }
                    continue;
                };
                agent.observes.push(signal.text.clone());
                agent.signals.push(signal.variable.unwrap_or_default());
                if signal.variable.is_none() {
                    let twin = signals.iter().position(|other: &Signal| {
                        other.text == signal.text && signal.noises.is_empty()
                    });
                    places.push((
                        agents.agents.len(),
                        agent.signals.len() - 1,
                        twin.unwrap_or(signals.len()),
                    ));
                    signals.extend(twin.is_none().then_some(signal));
                }
            }
            agents.agents.push(agent);
        }
        if !agents.idiosyncratic.is_empty() && agents.averages.is_empty() {
            agents.warnings.push("no equation is tagged [average], so private shocks never cancel, and every variable that they move belongs to one member of the continuum".to_owned());
        }
        let structure = match signals.is_empty() {
            true => base.clone(),
            false => Arc::new(Structure::with_signals(base, &source, &signals)?),
        };
        for (agent, at, signal) in places {
            agents.agents[agent].signals[at] = structure.layout.signals[signal];
        }
        let context = Context {
            agents,
            ..Context::clone(&self.context)
        };
        Ok(Self::new(
            structure,
            source,
            Arc::new(context),
            self.values.given.clone(),
        ))
    }

    /// Who knows what, once [`with_agents`](Self::with_agents) has settled it.
    pub fn agents(&self) -> &Agents {
        &self.context.agents
    }

    /// An error if a variable in `varobs` belongs to one member of a continuum.
    pub fn require_aggregate_observables(&self) -> Result<(), Error> {
        let (agents, layout) = (self.agents(), &self.structure.layout);
        if agents.idiosyncratic.is_empty() || self.has_planner() {
            return Ok(());
        }
        let (n, shocks) = (
            layout.columns.len(),
            self.shocks().len() + agents.noises.len(),
        );
        let [lag, current, lead, expected, shocks] =
            layout.matrices(n, shocks, std::iter::repeat(1.0));
        let pattern = current + expected.resize_horizontally(n, 0.0);
        // Equations that are at fault are reported when they are solved.
        let own = LinearModel::new(lag, pattern, lead, shocks)
            .and_then(|equations| agents.model(equations)?.idiosyncratic_variables())
            .unwrap_or_default();
        let is_own = |name: &&String| {
            self.structure
                .symbols
                .get(name)
                .is_some_and(|(_, j)| own.get(j) == Some(&true))
        };
        let Some(name) = self.observables().iter().find(is_own) else {
            return Ok(());
        };
        let message = format!(
            "`{name}` is in `varobs`, but it belongs to one member of the continuum, since an idiosyncratic shock moves it"
        );
        Err(Error::new(ErrorKind::Value, message).with_help(format!(
            "observe its mean, defined by an equation `[average] mean = {name};`"
        )))
    }

    /// The name of an equation, counting from zero: its `name` tag, or else its number from one.
    pub fn equation_name(&self, row: usize) -> String {
        let tagged = self
            .structure
            .tree
            .equations()
            .nth(row)
            .and_then(|equation| equation.tag("name"));
        tagged.map_or((row + 1).to_string(), |name| name.text)
    }
}
