//! Regenerates `bgw-data-vintages`.

fn main() -> std::process::ExitCode {
    infoset_reproductions::harness::main(&infoset_reproductions::bgw::data_vintages::REPRODUCTION)
}
