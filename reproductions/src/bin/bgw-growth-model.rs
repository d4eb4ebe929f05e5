//! Regenerates `bgw-growth-model`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::bgw::growth_model::REPRODUCTION)
}
