//! From a syntax tree to the graph. A [`Scope`] says what the names mean.

use std::f64::consts::{FRAC_1_SQRT_2, TAU};

use crate::algebra::{Binary, Graph, Id, Unary};
use crate::fault::{Fault, Result, count};
use crate::limits;
use crate::syntax::{Expr, Name};
use crate::words::has;

/// Functions of the normal and lognormal distributions, each with or without a mean and a deviation.
const DISTRIBUTIONS: &str = "normcdf normpdf norminv logncdf lognpdf logninv";

pub trait Scope {
    /// Whether series have leads and lags here.
    const DYNAMIC: bool = false;

    /// What a name stands for, if it is known.
    fn meaning(&mut self, graph: &mut Graph, name: &Name) -> Option<Result<Id>>;

    /// The error for a name that is not.
    fn unknown(&self, name: &Name) -> Fault;

    /// A function that is not built in.
    fn call(&mut self, _: &mut Graph, name: &Name, _: &[Expr]) -> Result<Id> {
        Err(outside_function(name))
    }

    fn steady_state(&mut self, _: &mut Graph, at: usize, _of: Id) -> Result<Id> {
        Err(Fault::syntax(
            at,
            "`STEADY_STATE` belongs in the `model` block",
        ))
    }

    fn expectation(&mut self, _: &mut Graph, at: usize, _date: i32, _of: Id) -> Result<Id> {
        Err(Fault::syntax(
            at,
            "`EXPECTATION` belongs in the `model` block",
        ))
    }
}

pub fn functions<'a>() -> impl Iterator<Item = &'a str> {
    let others = ["max", "min", "diff", "adl", "STEADY_STATE", "EXPECTATION"];
    let named = Unary::NAMED.iter().map(|entry| entry.0);
    named.chain(DISTRIBUTIONS.split(' ')).chain(others)
}

pub fn outside_function(name: &Name) -> Fault {
    Fault::unsupported(
        name.at,
        format!("`{name}` is not a built-in function, and MATLAB functions are not run"),
    )
    .suggest(&name.text, functions())
}

pub fn lower<S: Scope>(expr: &Expr, graph: &mut Graph, scope: &mut S) -> Result<Id> {
    match expr {
        Expr::Number(value) => Ok(graph.constant(*value)),
        Expr::Name(name) => named(name, graph, scope),
        Expr::Text(Name { at, .. }) | Expr::List(at, _) => {
            Err(Fault::unsupported(*at, "expected a single number"))
        }
        Expr::Negate(inner) => lower(inner, graph, scope).map(|x| graph.unary(Unary::Negate, x)),
        Expr::Chain(first, links) => {
            let mut total = lower(first, graph, scope)?;
            for (operator, operand) in links {
                let operand = lower(operand, graph, scope)?;
                total = graph.binary(*operator, total, operand);
            }
            Ok(total)
        }
        Expr::Call(name, arguments) => call(name, arguments, graph, scope),
        Expr::Expectation { at, date, of } => {
            let of = lower(of, graph, scope)?;
            scope.expectation(graph, *at, checked_shift(*date, *at)?, of)
        }
    }
}

fn named(name: &Name, graph: &mut Graph, scope: &mut impl Scope) -> Result<Id> {
    match scope.meaning(graph, name) {
        Some(meaning) => meaning,
        None if name.is("inf") => Ok(graph.constant(f64::INFINITY)),
        None if name.is("nan") => Ok(graph.constant(f64::NAN)),
        None => Err(scope.unknown(name)),
    }
}

pub fn checked_shift(periods: i32, at: usize) -> Result<i32> {
    if (-limits::SHIFT..=limits::SHIFT).contains(&periods) {
        return Ok(periods);
    }
    Err(Fault::limit(
        at,
        format!("a lead or lag is longer than {} periods", limits::SHIFT),
    ))
}

fn call<S: Scope>(name: &Name, arguments: &[Expr], graph: &mut Graph, scope: &mut S) -> Result<Id> {
    graph.check_size(name.at)?;
    let date = match arguments {
        [only] => only.integer(),
        _ => None,
    };
    let built_in = functions().any(|function| name.is(function));
    if (date.is_some() || !built_in)
        && let Some(meaning) = scope.meaning(graph, name)
    {
        return dated::<S>(name, meaning?, date, graph);
    }
    if !built_in {
        return match (Unary::of_matlab(&name.text), arguments) {
            (Some(function), [x]) if !S::DYNAMIC => {
                lower(x, graph, scope).map(|x| graph.unary(function, x))
            }
            _ => scope.call(graph, name, arguments),
        };
    }
    if S::DYNAMIC && name.is("adl") {
        return distributed_lag(name, arguments, graph, scope);
    }
    let mut values = Vec::new();
    for argument in arguments {
        values.push(lower(argument, graph, scope)?);
    }
    match values[..] {
        [x] if name.is("steady_state") => scope.steady_state(graph, name.at, x),
        _ => function::<S>(name, &values, graph),
    }
}

fn dated<S: Scope>(name: &Name, meaning: Id, date: Option<i32>, graph: &mut Graph) -> Result<Id> {
    match date {
        Some(date) if S::DYNAMIC => Ok(graph.shift(meaning, checked_shift(date, name.at)?)),
        // To MATLAB, the first element of a number is the number.
        Some(1) => Ok(meaning),
        Some(_) => Err(Fault::syntax(
            name.at,
            format!("`{name}` has no leads or lags outside the `model` block"),
        )),
        None => Err(Fault::syntax(
            name.at,
            format!("`{name}` is not a function, and a lead or lag must be a whole number"),
        )
        .help(format!("to multiply, write `{name}*(...)`"))),
    }
}

fn function<S: Scope>(name: &Name, values: &[Id], graph: &mut Graph) -> Result<Id> {
    let lower_case = name.text.to_ascii_lowercase();
    let unary = Unary::NAMED.iter().find(|entry| entry.0 == lower_case);
    Ok(match (lower_case.as_str(), values, unary) {
        (_, &[x], Some(entry)) => graph.unary(entry.1, x),
        ("max", &[a, b], _) => graph.binary(Binary::Max, a, b),
        ("min", &[a, b], _) => graph.binary(Binary::Min, a, b),
        (function, &[x], _) if has(DISTRIBUTIONS, function) => {
            let standard = [0.0, 1.0].map(|value| graph.constant(value));
            distribution(graph, function, x, standard)
        }
        (function, &[x, mean, deviation], _) if has(DISTRIBUTIONS, function) => {
            distribution(graph, function, x, [mean, deviation])
        }
        ("diff" | "adl", ..) if !S::DYNAMIC => {
            return Err(Fault::unsupported(
                name.at,
                format!("`{name}` belongs in the `model` block"),
            ));
        }
        ("diff", &[x], _) => {
            let lagged = graph.shift(x, -1);
            graph.binary(Binary::Subtract, x, lagged)
        }
        _ => {
            return Err(Fault::syntax(
                name.at,
                format!("`{name}` does not take {}", count(values.len(), "argument")),
            ));
        }
    })
}

/// One of [`DISTRIBUTIONS`] at `x`.
fn distribution(graph: &mut Graph, function: &str, x: Id, [mean, deviation]: [Id; 2]) -> Id {
    let (family, kind) = function.split_at(4);
    let in_logs = family == "logn";
    if kind == "inv" {
        let score = graph.unary(Unary::NormalQuantile, x);
        let gap = graph.binary(Binary::Multiply, deviation, score);
        let point = graph.binary(Binary::Add, mean, gap);
        return match in_logs {
            true => graph.unary(Unary::Exp, point),
            false => point,
        };
    }
    let (point, width) = match in_logs {
        true => (
            graph.unary(Unary::Log, x),
            graph.binary(Binary::Multiply, deviation, x),
        ),
        false => (x, deviation),
    };
    let gap = graph.binary(Binary::Subtract, point, mean);
    let score = graph.binary(Binary::Divide, gap, deviation);
    let standard = normal(graph, kind, score);
    match kind {
        "cdf" => standard,
        _ => graph.binary(Binary::Divide, standard, width),
    }
}

fn normal(graph: &mut Graph, kind: &str, score: Id) -> Id {
    let (inner, outer, operand, factor) = match kind {
        "cdf" => (-FRAC_1_SQRT_2, Unary::Erfc, score, 0.5),
        _ => (
            -0.5,
            Unary::Exp,
            graph.binary(Binary::Multiply, score, score),
            TAU.sqrt().recip(),
        ),
    };
    let (inner, factor) = (graph.constant(inner), graph.constant(factor));
    let argument = graph.binary(Binary::Multiply, inner, operand);
    let value = graph.unary(outer, argument);
    graph.binary(Binary::Multiply, factor, value)
}

/// `adl(x, 'a', [1, 3])` is `a_lag_1*x(-1) + a_lag_3*x(-3)`; a number in place of the list means every lag up to it.
fn distributed_lag(
    name: &Name,
    arguments: &[Expr],
    graph: &mut Graph,
    scope: &mut impl Scope,
) -> Result<Id> {
    let usage = || Fault::syntax(name.at, "expected `adl(expression, 'name', lags)`");
    let (series, prefix, lags) = match arguments {
        [series, Expr::Text(prefix)] => (series, prefix, Some(vec![1])),
        [series, Expr::Text(prefix), Expr::List(_, lags)] => {
            (series, prefix, lags.iter().map(Expr::integer).collect())
        }
        [series, Expr::Text(prefix), last] => {
            let last = checked_shift(last.integer().ok_or_else(usage)?, name.at)?;
            (series, prefix, Some((1..=last).collect()))
        }
        _ => return Err(usage()),
    };
    let series = lower(series, graph, scope)?;
    let mut total = graph.constant(0.0);
    for lag in lags.ok_or_else(usage)? {
        let weight = named(
            &Name {
                text: format!("{prefix}_lag_{lag}"),
                at: prefix.at,
            },
            graph,
            scope,
        )?;
        let lagged = graph.shift(series, -checked_shift(lag, name.at)?);
        let term = graph.binary(Binary::Multiply, weight, lagged);
        total = graph.binary(Binary::Add, total, term);
        graph.check_size(name.at)?;
    }
    Ok(total)
}
