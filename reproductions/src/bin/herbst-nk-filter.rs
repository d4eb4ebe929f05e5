//! Regenerates `herbst-nk-filter`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::herbst::nk_filter::REPRODUCTION)
}
