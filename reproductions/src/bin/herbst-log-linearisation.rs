//! Regenerates `herbst-log-linearisation`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::herbst::log_linearisation::REPRODUCTION,
    )
}
