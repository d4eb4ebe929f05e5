//! Regenerates `herbst-nk-forecast`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::herbst::nk_forecast::REPRODUCTION)
}
