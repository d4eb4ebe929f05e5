//! Macro variables and functions, and the value of an expression.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use super::builtins::{BUILTINS, Builtin};
use super::directive::Function;
use super::expression::{Expression, Form, Iteration, Link};
use super::limits::{Budget, CALL_DEPTH};
use super::operators::{Operator, index, range};
use super::value::Value;
use super::{Fault, Outcome};

type Variables = BTreeMap<String, Value>;

#[derive(Default)]
pub(super) struct Evaluator {
    pub(super) globals: Variables,
    pub(super) functions: BTreeMap<String, Rc<Function>>,
    /// The names given with `-D` that nothing has read yet.
    pub(super) unread: BTreeSet<String>,
    pub(super) budget: Budget,
    /// The arguments of the function being run, which sees only these and the globals.
    locals: Option<Variables>,
    depth: usize,
}

impl Evaluator {
    pub(super) fn value(&mut self, expression: &Expression) -> Outcome<Value> {
        self.depth += 1;
        let value = self.compute(&expression.form);
        self.depth -= 1;
        value.map_err(|fault| fault.at(expression.origin))
    }

    pub(super) fn holds(&mut self, condition: &Expression) -> Outcome<bool> {
        self.value(condition)?
            .truth()
            .map_err(|fault| fault.at(condition.origin))
    }

    /// The value as it is written into the model.
    pub(super) fn printed(&mut self, expression: &Expression) -> Outcome<String> {
        let value = self.value(expression)?;
        self.budget.spend(value.printing_cost())?;
        Ok(value.to_string())
    }

    fn compute(&mut self, form: &Form) -> Outcome<Value> {
        CALL_DEPTH.check(self.depth)?;
        self.budget.spend(1)?;
        match form {
            Form::Constant(value) => Ok(value.clone()),
            Form::Variable(name) => self.look_up(name)?.ok_or_else(|| self.unknown(name)),
            Form::Defined(name) => Ok(Value::Boolean(
                self.look_up(name)?.is_some() || self.functions.contains_key(name),
            )),
            Form::IsVariable(name) => Ok(Value::Boolean(self.look_up(name)?.is_some())),
            Form::Call(name, arguments) => self.call(name, arguments),
            Form::Index(whole, indices) => index(
                &self.value(whole)?,
                &self.values(indices)?,
                &mut self.budget,
            ),
            Form::Array(items) => Value::array(self.values(items)?),
            Form::Tuple(items) => Value::tuple(self.values(items)?),
            Form::Comprehension(map, iteration) => {
                Value::array(self.select(map.as_deref(), iteration)?)
            }
            Form::Negative(inner) => Ok(Value::Real(-self.value(inner)?.real()?)),
            Form::Not(inner) => Ok(Value::Boolean(!self.holds(inner)?)),
            Form::Cast(target, inner) => {
                let value = self.value(inner)?;
                self.budget.spend(value.printing_cost())?;
                value.cast(*target)
            }
            Form::Chain(first, links) => self.chain(first, links),
        }
    }

    fn values(&mut self, expressions: &[Expression]) -> Outcome<Vec<Value>> {
        let mut values = Vec::with_capacity(expressions.len());
        for expression in expressions {
            values.push(self.value(expression)?);
        }
        Ok(values)
    }

    fn chain(&mut self, first: &Expression, links: &[Link]) -> Outcome<Value> {
        let mut left = self.value(first)?;
        for link in links {
            self.budget.spend(1)?;
            left = match link {
                Link::Operation(_, Operator::Or, _) if left.truth()? => Value::Boolean(true),
                Link::Operation(_, Operator::And, _) if !left.truth()? => Value::Boolean(false),
                Link::Operation(origin, operator, right) => {
                    let right = self.value(right)?;
                    let result = operator.apply(&left, &right, &mut self.budget);
                    result.map_err(|fault| fault.at(*origin))?
                }
                Link::Range(step, end) => {
                    let step = match step {
                        Some(step) => self.value(step)?.real()?,
                        None => 1.0,
                    };
                    range(
                        left.real()?,
                        step,
                        self.value(end)?.real()?,
                        &mut self.budget,
                    )?
                }
            };
        }
        Ok(left)
    }

    fn look_up(&mut self, name: &str) -> Outcome<Option<Value>> {
        self.budget.spend(name.len() / 32)?;
        let local = self.locals.as_ref().and_then(|locals| locals.get(name));
        if local.is_none() {
            self.unread.remove(name);
        }
        Ok(local.or_else(|| self.globals.get(name)).cloned())
    }

    /// Sets a variable. As in Dynare, that of a loop or a comprehension outlives it.
    pub(super) fn define(&mut self, name: &str, value: Value) -> Outcome<()> {
        self.budget.spend(2 + name.len() / 32)?;
        let scope = self.locals.as_mut().unwrap_or(&mut self.globals);
        scope.insert(name.to_owned(), value);
        Ok(())
    }

    fn unknown(&self, name: &str) -> Fault {
        let known = self.locals.iter().flatten().chain(&self.globals);
        Fault::new(format!("unknown macro variable `{name}`"))
            .with_help(format!(
                "define it with `@#define {name} = ...` or `-D {name}=...`"
            ))
            .suggesting(name, known.map(|(name, _)| name.as_str()))
    }

    fn call(&mut self, name: &str, arguments: &[Expression]) -> Outcome<Value> {
        self.budget.spend(4 + name.len() / 32)?;
        let arguments = self.values(arguments)?;
        let Some(function) = self.functions.get(name).cloned() else {
            return self.call_builtin(name, &arguments);
        };
        let (wanted, given) = (function.parameters.len(), arguments.len());
        if wanted != given {
            return Err(Fault::new(format!(
                "`{name}` takes {wanted} argument(s), not {given}"
            )));
        }
        let caller = self.locals.replace(Variables::new());
        for (parameter, argument) in function.parameters.iter().zip(arguments) {
            self.define(parameter, argument)?;
        }
        let value = self.value(&function.body);
        self.locals = caller;
        value
    }

    fn call_builtin(&mut self, name: &str, arguments: &[Value]) -> Outcome<Value> {
        let Some(builtin) = Builtin::named(name) else {
            let own = self.functions.keys().map(String::as_str);
            let known = own.chain(BUILTINS.iter().map(|&(name, _)| name));
            return Err(
                Fault::new(format!("unknown macro function `{name}`")).suggesting(name, known)
            );
        };
        self.budget
            .spend(arguments.iter().map(|argument| argument.size() / 8).sum())?;
        builtin.call(name, arguments)
    }

    /// The elements for which the condition holds, or what `map` makes of them.
    pub(super) fn select(
        &mut self,
        map: Option<&Expression>,
        iteration: &Iteration,
    ) -> Outcome<Vec<Value>> {
        let list = match self.value(&iteration.array)? {
            Value::Array(list) => list,
            other => return Err(other.is_not("an array").at(iteration.array.origin)),
        };
        let mut items = Vec::new();
        for item in &list.items {
            self.bind(iteration, item)?;
            if iteration
                .condition
                .as_ref()
                .map_or(Ok(true), |condition| self.holds(condition))?
            {
                items.push(map.map_or_else(|| Ok(item.clone()), |map| self.value(map))?);
            }
        }
        Ok(items)
    }

    /// Binds the iteration's names to an element.
    pub(super) fn bind(&mut self, iteration: &Iteration, item: &Value) -> Outcome<()> {
        self.budget.spend(1)?;
        match (&iteration.names[..], item) {
            ([name], _) => self.define(name, item.clone()),
            (names, Value::Tuple(parts)) if names.len() == parts.items.len() => {
                let mut pairs = names.iter().zip(&parts.items);
                pairs.try_for_each(|(name, part)| self.define(name, part.clone()))
            }
            (names, _) => {
                let (count, found) = (names.len(), item.to_string());
                let message = format!("expected a tuple of {count} elements, found `{found:.40}`");
                Err(Fault::new(message).at(iteration.array.origin))
            }
        }
    }
}
