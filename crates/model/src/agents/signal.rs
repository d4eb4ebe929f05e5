//! One thing that an agent observes.

use crate::Agents;
use crate::algebra::{Binary, Graph, Id, Leaf, Series};
use crate::compile::{Kind, Scope, Symbols, lower, outside_function};
use crate::fault::{Fault, Result};
use crate::syntax::{Expr, Name};
use crate::words::words;

pub struct Signal {
    pub at: usize,
    pub text: String,
    /// The variable, if it is no more than that.
    pub variable: Option<usize>,
    /// The column among the shocks of each of its noises.
    pub noises: Vec<usize>,
    item: Expr,
}

/// A signal in a graph.
pub struct SignalTerms {
    /// Without its noises.
    pub value: Id,
    /// Each noise's column and standard deviation.
    pub noises: Vec<(usize, Id)>,
}

impl Signal {
    /// The item, unless it is `nothing`. Its noises are added to those of `agents`.
    pub fn new(
        at: usize,
        item: Expr,
        symbols: &Symbols,
        agents: &mut Agents,
    ) -> Result<Option<Self>> {
        let mut signal = Self {
            at,
            text: item.to_string(),
            variable: None,
            noises: Vec::new(),
            item,
        };
        if let Expr::Name(name) = &signal.item {
            if name.is("nothing") && symbols.get(&name.text).is_none() {
                return Ok(None);
            }
            let (kind, index) = symbols.among(name, &[Kind::Variable, Kind::Shock])?;
            signal.variable = (kind == Kind::Variable).then_some(index);
        }
        let is_series =
            |word: &&str| matches!(symbols.get(word), Some((Kind::Variable | Kind::Shock, _)));
        let subject = words(&signal.text).find(is_series).unwrap_or("signal");
        for (_, term) in terms(&signal.item) {
            let Some((function, _)) = noise(term, symbols) else {
                continue;
            };
            let stem = format!("{}_{subject}", function.text.to_ascii_lowercase());
            let mut names = [stem.clone()]
                .into_iter()
                .chain((2..).map(|count| format!("{stem}_{count}")));
            let name =
                names.find(|name| symbols.get(name).is_none() && !agents.noises.contains(name));
            let column = symbols.shocks.len() + agents.noises.len();
            agents.noises.extend(name);
            agents
                .idiosyncratic
                .extend(function.is("private_noise").then_some(column));
            signal.noises.push(column);
        }
        signal.lower(symbols, &mut Graph::default())?;
        Ok(Some(signal))
    }

    pub fn lower(&self, symbols: &Symbols, graph: &mut Graph) -> Result<SignalTerms> {
        let (mut value, mut sizes) = (graph.constant(0.0), Vec::new());
        let scope = &mut SignalScope(symbols);
        for (operator, term) in terms(&self.item) {
            let Some((function, arguments)) = noise(term, symbols) else {
                let term = lower(term, graph, scope)?;
                value = graph.binary(operator, value, term);
                continue;
            };
            let size = match arguments {
                [size] => Some(lower(size, graph, scope)?),
                _ => None,
            };
            if size
                .and_then(|size| graph.value(size))
                .is_some_and(|size| size < 0.0)
            {
                let message = format!("the standard deviation in `{term}` is negative");
                return Err(Fault::value(function.at, message));
            }
            sizes.push(size.filter(|&size| graph.degree(size) == 0).ok_or_else(|| {
                Fault::value(function.at, format!("`{function}` takes one standard deviation, which is an expression in the parameters"))
            })?);
        }
        if graph
            .leaves(&[value])
            .iter()
            .any(|leaf| matches!(leaf, Leaf::Dated(_, 1..)))
        {
            return Err(Fault::value(
                self.at,
                format!(
                    "`{}` has a lead, and nobody can observe the future",
                    self.text
                ),
            )
            .help("for news, let agents observe a shock that enters the model with a lag"));
        }
        if graph.degree(value) == 0 {
            return Err(Fault::value(
                self.at,
                format!(
                    "`{}` has no variable or shock, so there is nothing to observe in it",
                    self.text
                ),
            ));
        }
        Ok(SignalTerms {
            value,
            noises: self.noises.iter().copied().zip(sizes).collect(),
        })
    }
}

/// What is added or subtracted at the top of an expression.
fn terms(item: &Expr) -> Vec<(Binary, &Expr)> {
    match item {
        Expr::Chain(first, links)
            if matches!(links.first(), Some((Binary::Add | Binary::Subtract, _))) =>
        {
            let rest = links.iter().map(|(operator, term)| (*operator, term));
            [(Binary::Add, &**first)].into_iter().chain(rest).collect()
        }
        _ => vec![(Binary::Add, item)],
    }
}

fn is_noise(name: &Name) -> bool {
    name.is("noise") || name.is("private_noise")
}

/// The function and its arguments, if the term is a noise and not the lag of a series with that name.
fn noise<'a>(term: &'a Expr, symbols: &Symbols) -> Option<(&'a Name, &'a [Expr])> {
    let Expr::Call(name, arguments) = term else {
        return None;
    };
    let is_series = matches!(
        symbols.get(&name.text),
        Some((Kind::Variable | Kind::Shock, _))
    );
    let is_dated = is_series
        && matches!(&arguments[..], [date] if date.integer().is_some_and(|date| date <= 0));
    (is_noise(name) && !is_dated).then_some((name, arguments))
}

/// Variables are as results and data have them: at the end of the period, and without their trends.
struct SignalScope<'a>(&'a Symbols);

impl Scope for SignalScope<'_> {
    const DYNAMIC: bool = true;

    fn meaning(&mut self, graph: &mut Graph, name: &Name) -> Option<Result<Id>> {
        let (kind, index) = self.0.get(&name.text)?;
        let i = index as u32;
        Some(Ok(graph.leaf(match kind {
            Kind::Variable => Leaf::Dated(Series::Variable(i), 0),
            Kind::Shock => Leaf::Dated(Series::Shock(i), 0),
            Kind::Deterministic => Leaf::Exogenous(i),
            Kind::Parameter => Leaf::Parameter(i),
            Kind::Trend => {
                return Some(Err(Fault::name(
                    name.at,
                    format!("`{name}` is a trend, which agents know anyway"),
                )));
            }
        })))
    }

    fn unknown(&self, name: &Name) -> Fault {
        Fault::name(name.at, format!("`{name}` is not declared"))
            .suggest(&name.text, self.0.names())
    }

    fn call(&mut self, _: &mut Graph, name: &Name, arguments: &[Expr]) -> Result<Id> {
        Err(match arguments {
            _ if is_noise(name) => Fault::syntax(
                name.at,
                format!("`{name}` must be added to the whole signal, as in `y + {name}(2*sigma)`"),
            ),
            [date] if date.integer().is_some() => self.unknown(name),
            _ => outside_function(name).suggest(&name.text, ["noise", "private_noise"]),
        })
    }
}
