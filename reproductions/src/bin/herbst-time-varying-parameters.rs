//! Regenerates `herbst-time-varying-parameters`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::herbst::time_varying_parameters::REPRODUCTION,
    )
}
