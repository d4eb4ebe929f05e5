//! A statement that a number can prove false.

/// A statement, and the comparison that decides it.
///
/// [`Claim::new`] gives a `Claim<()>`, which a report does not accept until it has been compared
/// by [`equal`](Claim::equal), [`above`](Claim::above) or [`below`](Claim::below).
#[derive(Clone, Debug)]
#[must_use]
pub struct Claim<C = Check> {
    pub(crate) name: String,
    pub(crate) statement: String,
    pub(crate) oracle: String,
    pub(crate) erratum: Option<&'static str>,
    pub(crate) rough: bool,
    pub(crate) check: C,
}

/// A computed number set against what the oracle expects.
#[derive(Clone, Copy, Debug)]
pub struct Check {
    pub(crate) relation: Relation,
    pub(crate) expected: f64,
    pub(crate) computed: f64,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Relation {
    Within(f64),
    Above,
    Below,
}

impl Claim<()> {
    /// Starts a claim. `name` is its key in `claims.json`; `oracle` says what it is checked against.
    pub fn new(
        name: impl Into<String>,
        statement: impl Into<String>,
        oracle: impl Into<String>,
    ) -> Self {
        Self {
            name: name.into(),
            statement: statement.into(),
            oracle: oracle.into(),
            erratum: None,
            rough: false,
            check: (),
        }
    }

    /// Holds if |computed − expected| ≤ tolerance.
    pub fn equal(self, expected: f64, computed: f64, tolerance: f64) -> Claim {
        self.compare(Relation::Within(tolerance), expected, computed)
    }

    /// Holds if computed > bound.
    pub fn above(self, bound: f64, computed: f64) -> Claim {
        self.compare(Relation::Above, bound, computed)
    }

    /// Holds if computed < bound.
    pub fn below(self, bound: f64, computed: f64) -> Claim {
        self.compare(Relation::Below, bound, computed)
    }

    fn compare(self, relation: Relation, expected: f64, computed: f64) -> Claim {
        let Self {
            name,
            statement,
            oracle,
            erratum,
            rough,
            check: (),
        } = self;
        Claim {
            name,
            statement,
            oracle,
            erratum,
            rough,
            check: Check {
                relation,
                expected,
                computed,
            },
        }
    }
}

impl<C> Claim<C> {
    /// Marks the claim as correcting its paper. `key` is a heading of `docs/errata.md`.
    pub fn erratum(self, key: &'static str) -> Self {
        Self {
            erratum: Some(key),
            ..self
        }
    }
}

impl Claim {
    /// Marks an equality whose numbers are mostly rounding error, or magnify it. On another
    /// processor they may move as far as the tolerance.
    pub fn rough(self) -> Self {
        Self {
            rough: true,
            ..self
        }
    }

    /// Whether the comparison succeeds. It never does if any of its numbers is NaN or infinite.
    pub fn holds(&self) -> bool {
        let Check {
            relation,
            expected,
            computed,
        } = self.check;
        expected.is_finite()
            && computed.is_finite()
            && match relation {
                Relation::Within(tolerance) => {
                    tolerance.is_finite() && (computed - expected).abs() <= tolerance
                }
                Relation::Above => computed > expected,
                Relation::Below => computed < expected,
            }
    }
}
