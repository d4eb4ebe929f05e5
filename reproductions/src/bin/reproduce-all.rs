//! Regenerates every result and the gallery.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main_all(
        infoset_reproductions::CATALOGUE,
        infoset_reproductions::commit!(),
    )
}
