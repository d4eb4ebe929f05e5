//! Regenerates `agents-asset-market`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::agents::asset_market::REPRODUCTION)
}
