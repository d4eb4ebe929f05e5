//! Franco's (2020) lecture on the news-and-noise model of Blanchard, L'Huillier and Lorenzoni.

mod model;
