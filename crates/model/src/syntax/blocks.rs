//! The contents of blocks, up to their `end;`.

use super::cursor::Cursor;
use super::{Assignment, Body, Equation, Estimated, Expr, ModelItem, Name, Shock, Target, Trend};
use crate::fault::{Fault, Result};
use crate::words::has;

impl Cursor<'_> {
    pub fn block(&mut self, head: &Name) -> Result<Body> {
        Ok(match head.text.as_str() {
            "model" | "model_replace" => Body::Model(self.entries(head, Self::model_item)?),
            "observation_trends" => Body::Trends(self.entries(head, Self::trend)?),
            "shocks" => Body::Shocks(self.entries(head, Self::shock)?),
            "histval" => Body::Assignments(self.entries(head, |cursor| cursor.assignment(true))?),
            "initval" | "endval" | "steady_state_model" => {
                Body::Assignments(self.entries(head, |cursor| cursor.assignment(false))?)
            }
            _ => Body::Estimated(self.entries(head, Self::estimated)?),
        })
    }

    pub fn skip_block(&mut self, head: &Name) -> Result<()> {
        self.entries(head, |cursor| cursor.balanced(&[';']))
            .map(drop)
    }

    fn entries<T>(
        &mut self,
        head: &Name,
        entry: impl Fn(&mut Self) -> Result<T>,
    ) -> Result<Vec<T>> {
        let mut entries = Vec::new();
        while !self.eat_keyword("end") {
            if self.peek().is_none()
                || has(
                    "model initval shocks steady_state_model stoch_simul varobs",
                    self.peek_word(),
                )
            {
                let message = format!("this `{}` block has no `end;`", head.text);
                return Err(self
                    .comment_fault()
                    .unwrap_or_else(|| Fault::syntax(head.at, message)));
            }
            if !self.eat(";") {
                entries.push(entry(self)?);
                self.expect(";")?;
            }
        }
        self.expect(";")?;
        Ok(entries)
    }

    fn model_item(&mut self) -> Result<ModelItem> {
        if self.eat("#") {
            let name = self.name()?;
            self.expect("=")?;
            return Ok(ModelItem::Local(name, self.expression()?));
        }
        let mut tags = Vec::new();
        while self.eat("[") {
            tags.extend(self.settings(']')?);
        }
        let at = self.start();
        let left = self.expression()?;
        let right = if self.eat("=") {
            Some(self.expression()?)
        } else {
            None
        };
        Ok(ModelItem::Equation(Equation {
            at,
            tags,
            left,
            right,
        }))
    }

    fn assignment(&mut self, dated: bool) -> Result<Assignment> {
        let several = self.eat("[");
        let mut targets = vec![self.name()?];
        while several && !self.eat("]") {
            self.eat(",");
            targets.push(self.name()?);
        }
        let date = if dated && self.eat("(") {
            Some(self.date()?)
        } else {
            None
        };
        self.expect("=")?;
        Ok(Assignment {
            targets,
            date,
            value: self.expression()?,
        })
    }

    fn shock(&mut self) -> Result<Shock> {
        let correlation = self.eat_keyword("corr");
        if !correlation && !self.eat_keyword("var") {
            let word = self.peek_word();
            return Err(self
                .expected("`var`, `corr` or `end`")
                .suggest(word, ["var", "corr", "end"]));
        }
        let name = self.name()?;
        if self.eat(",") || correlation {
            let other = self.name()?;
            self.expect("=")?;
            let make = if correlation {
                Shock::Correlation
            } else {
                Shock::Covariance
            };
            return Ok(make(name, other, self.expression()?));
        }
        if self.eat("=") {
            return Ok(Shock::Variance(name, self.expression()?));
        }
        self.expect(";")?;
        if self.eat_keyword("stderr") {
            return Ok(Shock::Deviation(name, self.expression()?));
        }
        if !self.eat_keyword("periods") {
            let word = self.peek_word();
            return Err(self
                .expected("`stderr` or `periods`")
                .suggest(word, ["stderr", "periods"]));
        }
        let periods = self.balanced(&[';'])?;
        self.expect(";")?;
        if !self.eat_keyword("values") {
            return Err(self.expected("`values`"));
        }
        Ok(Shock::Path(name, periods, self.balanced(&[';'])?))
    }

    fn trend(&mut self) -> Result<Trend> {
        Ok(Trend {
            observable: self.name()?,
            slope: self.expression()?,
        })
    }

    fn estimated(&mut self) -> Result<Estimated> {
        let target = if self.eat_keyword("stderr") {
            Target::Deviation(self.name()?)
        } else if self.eat_keyword("corr") {
            let first = self.name()?;
            self.expect(",")?;
            Target::Correlation(first, self.name()?)
        } else {
            Target::Parameter(self.name()?)
        };
        let mut fields = Vec::new();
        while self.eat(",") {
            fields.push(match self.peek() {
                Some(',' | ';') => None,
                _ => Some(self.expression()?),
            });
        }
        Ok(Estimated { target, fields })
    }

    /// The matrix after `Sigma_e =`.
    pub fn triangle(&mut self) -> Result<Vec<Vec<Expr>>> {
        self.expect("[")?;
        let (mut rows, mut row) = (Vec::new(), Vec::new());
        while !self.eat("]") {
            if self.eat(";") {
                rows.push(std::mem::take(&mut row));
            } else {
                row.push(self.signed(true)?);
                self.eat(",");
            }
        }
        rows.extend((!row.is_empty()).then_some(row));
        self.expect(";")?;
        Ok(rows)
    }
}
