//! Figures with `infoset-plot` 0.1.0. Frozen.

use infoset_plot::{Figure, Panel};

use super::Outcome;

#[test]
fn a_figure_is_written_in_three_formats() -> Outcome {
    let panel = Panel::new("Capital", "Quarters", "Percent");
    let figure =
        Figure::new("Responses").panel(panel.line("Halving", [0.0, 1.0, 2.0], [1.0, 0.5, 0.25]));
    assert!(figure.to_svg()?.starts_with("<svg"));
    assert!(figure.to_pdf()?.starts_with(b"%PDF"));
    assert!(figure.to_csv()?.contains("Halving,2,0.25,"));
    Ok(())
}
