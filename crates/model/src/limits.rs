//! Bounds on a model file, far above any real one. Past them it is refused at once.

/// Parentheses, calls and signs inside one another.
pub const NESTING: usize = 200;
/// Variables, auxiliary ones included; also shocks.
pub const VARIABLES: usize = 5000;
/// Parameters.
pub const PARAMETERS: usize = 50_000;
/// Periods in a lead or a lag.
pub const SHIFT: i32 = 1000;
/// Operations written or visited while the equations are expanded and differentiated.
pub const OPERATIONS: usize = 10_000_000;
/// Periods, lags and horizons in the options of a command.
pub const PERIODS: usize = 10_000_000;
