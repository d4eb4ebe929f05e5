//! Regenerates `bgw-real-time`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::bgw::real_time::REPRODUCTION)
}
