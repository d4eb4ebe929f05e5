//! Regenerates `sw-asymmetric-information`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(
        &infoset_reproductions::svensson::asymmetric_information::REPRODUCTION,
    )
}
