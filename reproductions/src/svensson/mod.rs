//! Svensson's (2006) slides on the Kalman filter and indicator variables, after Svensson and Woodford.

mod example;
pub mod gain_equivalence;
