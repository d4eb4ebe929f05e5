//! Regenerates `herbst-nk-responses`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::herbst::nk_responses::REPRODUCTION)
}
