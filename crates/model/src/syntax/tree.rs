//! The syntax tree. Every `at` is a byte offset into the expanded text.

use crate::algebra::Binary;

pub struct Tree {
    pub statements: Vec<Statement>,
    /// What follows each `// infoset:`.
    pub directives: Vec<Name>,
    /// Whether it has a statement that Dynare 5 does not.
    pub needs_dynare_6: bool,
}

#[derive(Clone, Debug)]
pub struct Name {
    pub text: String,
    pub at: usize,
}

impl Name {
    /// Whether this is the keyword, in any letter case.
    pub fn is(&self, keyword: &str) -> bool {
        self.text.eq_ignore_ascii_case(keyword)
    }
}

#[derive(Debug)]
pub enum Expr {
    Number(f64),
    Name(Name),
    /// A quoted string, as the argument of a function.
    Text(Name),
    /// `[1, 2]`, as the lags of `adl`.
    List(usize, Vec<Expr>),
    /// A function, or a lead or lag: only the declarations can tell.
    Call(Name, Vec<Expr>),
    Negate(Box<Expr>),
    /// Operators of one precedence, from left to right. Being flat, a long sum is not deep.
    Chain(Box<Expr>, Vec<(Binary, Expr)>),
    Expectation {
        at: usize,
        date: i32,
        of: Box<Expr>,
    },
}

impl Expr {
    /// The value of a whole number written as such, with or without a sign.
    pub fn integer(&self) -> Option<i32> {
        match self {
            Self::Number(x) if x.fract() == 0.0 => Some(*x as i32),
            Self::Negate(inner) => inner.integer().map(i32::saturating_neg),
            _ => None,
        }
    }

    /// Calls `visit` with each name in it, those of functions and quoted ones too.
    pub fn each_name<'a>(&'a self, visit: &mut impl FnMut(&'a Name)) {
        if let Self::Name(name) | Self::Text(name) | Self::Call(name, _) = self {
            visit(name);
        }
        match self {
            Self::Number(_) | Self::Name(_) | Self::Text(_) => {}
            Self::List(_, items) | Self::Call(_, items) => {
                items.iter().for_each(|item| item.each_name(visit));
            }
            Self::Negate(of) | Self::Expectation { of, .. } => of.each_name(visit),
            Self::Chain(first, links) => {
                first.each_name(visit);
                links.iter().for_each(|link| link.1.each_name(visit));
            }
        }
    }
}

/// An option of a command, an attribute of a declaration or a tag of an equation.
pub struct Setting {
    pub name: Name,
    /// What follows `=`, without comments.
    pub text: Option<String>,
    /// The same, if it is an expression.
    pub expr: Option<Expr>,
}

impl Setting {
    /// The value without its quotes.
    pub fn unquoted(&self) -> Option<&str> {
        let text = self.text.as_deref()?;
        let inside = |quote| text.strip_prefix(quote)?.strip_suffix(quote);
        Some(inside('\'').or_else(|| inside('"')).unwrap_or(text))
    }
}

pub fn find<'a>(settings: &'a [Setting], name: &str) -> Option<&'a Setting> {
    settings.iter().find(|setting| setting.name.is(name))
}

pub struct Statement {
    /// The keyword in lower case, or the parameter assigned; empty for MATLAB.
    pub head: Name,
    pub options: Vec<Setting>,
    pub body: Body,
}

pub enum Body {
    Declaration(Vec<Declared>),
    /// A command and the names after its options.
    Command(Vec<Name>),
    Assignment(Expr),
    Model(Vec<ModelItem>),
    /// `initval`, `endval`, `histval` or `steady_state_model`.
    Assignments(Vec<Assignment>),
    Shocks(Vec<Shock>),
    /// The rows of `Sigma_e`.
    Triangle(Vec<Vec<Expr>>),
    /// `estimated_params`, or its `_init`, `_bounds` or `_remove` block.
    Estimated(Vec<Estimated>),
    /// `observation_trends`: each observable and its slope.
    Trends(Vec<Trend>),
    Objective(Expr),
    Periods(Expr),
    /// A line of MATLAB or a `verbatim` block, as written and as understood.
    Matlab(String, Vec<Native>),
    /// A command or block that is not carried out, as written.
    Skipped(String),
}

pub struct Declared {
    pub name: Name,
    pub tex: Option<String>,
    pub attributes: Vec<Setting>,
}

pub enum ModelItem {
    Local(Name, Expr),
    Equation(Equation),
}

pub struct Equation {
    pub at: usize,
    pub tags: Vec<Setting>,
    pub left: Expr,
    pub right: Option<Expr>,
}

impl Equation {
    /// The value of a tag, at the tag's place.
    pub fn tag(&self, name: &str) -> Option<Name> {
        let tag = find(&self.tags, name)?;
        Some(Name {
            text: tag.unquoted()?.to_owned(),
            at: tag.name.at,
        })
    }
}

pub struct Assignment {
    /// Several only in `[a, b] = f(x)`.
    pub targets: Vec<Name>,
    /// The period in `histval`.
    pub date: Option<i32>,
    pub value: Expr,
}

pub enum Shock {
    Deviation(Name, Expr),
    Variance(Name, Expr),
    Covariance(Name, Name, Expr),
    Correlation(Name, Name, Expr),
    /// `periods` and `values`, as written.
    Path(Name, String, String),
}

pub struct Trend {
    pub observable: Name,
    pub slope: Expr,
}

pub struct Estimated {
    pub target: Target,
    /// The fields after the name. The shape of a prior is an [`Expr::Name`].
    pub fields: Vec<Option<Expr>>,
}

pub enum Target {
    Parameter(Name),
    Deviation(Name),
    Correlation(Name, Name),
}

impl Target {
    pub fn at(&self) -> usize {
        let (Self::Parameter(name) | Self::Deviation(name) | Self::Correlation(name, _)) = self;
        name.at
    }
}

/// One MATLAB statement.
pub struct Native {
    pub at: usize,
    /// Without comments.
    pub text: String,
    pub action: Action,
    /// The condition of `if` or `elseif`, or what is assigned to a field, if that is a scalar expression.
    pub value: Option<Expr>,
}

pub enum Action {
    /// `if`, `for`, `while`, `switch`, `try`, with what is assigned there, as in `if (a) b = 1`.
    Open(Vec<String>),
    /// `else`, `case` and the like.
    Branch(Vec<String>),
    Close,
    /// `name = scalar expression`.
    Scalar(Name, Expr),
    /// `set_param_value('name', value)`; the value is absent if it is not a scalar expression.
    SetParameter(Name, Option<Expr>),
    /// Any other assignment, with its targets up to their first field, such as `M_.params`.
    Assign(Vec<String>),
    /// A function or script, by its first word.
    Call(String),
}

impl Tree {
    /// The equations that are rows of the dynamic model, in order.
    pub fn equations(&self) -> impl Iterator<Item = &Equation> {
        let items = self
            .statements
            .iter()
            .flat_map(|statement| match &statement.body {
                Body::Model(items) => &items[..],
                _ => &[],
            });
        items.filter_map(|item| match item {
            ModelItem::Equation(equation)
                if ["bind", "static"]
                    .iter()
                    .all(|tag| find(&equation.tags, tag).is_none()) =>
            {
                Some(equation)
            }
            _ => None,
        })
    }

    /// The names listed by every `keyword` command, each with that command's options.
    pub fn listed<'a>(
        &'a self,
        keyword: &'a str,
    ) -> impl Iterator<Item = (&'a [Setting], &'a Name)> {
        self.statements.iter().flat_map(move |statement| {
            let names = match &statement.body {
                Body::Command(names) if statement.head.text == keyword => &names[..],
                _ => &[],
            };
            names.iter().map(|name| (&statement.options[..], name))
        })
    }
}
