//! Regenerates `sw-noise-limits`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::svensson::noise_limits::REPRODUCTION,
    )
}
