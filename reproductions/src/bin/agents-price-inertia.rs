//! Regenerates `agents-price-inertia`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::agents::price_inertia::REPRODUCTION,
    )
}
