//! Regenerates `herbst-arma`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::herbst::arma::REPRODUCTION)
}
