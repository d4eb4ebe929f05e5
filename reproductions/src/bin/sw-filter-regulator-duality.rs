//! Regenerates `sw-filter-regulator-duality`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::svensson::filter_regulator_duality::REPRODUCTION,
    )
}
