//! Franco's lecture on news and noise.

mod consumers;
mod derivation;
mod economy;
mod reduced_form;
