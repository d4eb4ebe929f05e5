//! `infoset estimate`.

mod figures;
pub(super) mod summary;

use infoset_analysis::{Fit, Information, ResponseBands, SampleSummary};

use crate::json::by_column;
use crate::{Json, Report};

pub fn report<'a>(
    information: &Information,
    fit: &'a Fit,
    bands: Option<&'a ResponseBands>,
) -> Report<'a> {
    let mut report = Report::about("estimate", information);
    report.describe(&fit.sample);
    summary::add(&mut report, fit);
    report.warn(&fit.warnings);
    if let Some(sampled) = fit.sampled() {
        figures::add_draws(&mut report, sampled);
    }
    if let Some(bands) = bands {
        report.warn(&bands.warnings);
        for band in &bands.shocks {
            figures::add_band(&mut report, band);
        }
    }
    report
}

/// The posterior's responses by themselves: their medians under `irf`, and the edges of their bands.
pub fn bands<'a>(sample: &SampleSummary, bands: &'a ResponseBands) -> Report<'a> {
    let mut report = Report::new("irf");
    report.describe(sample);
    report.warn(&bands.warnings);
    for band in &bands.shocks {
        for (key, table) in [
            ("irf", &band.median),
            ("lower", &band.lower),
            ("upper", &band.upper),
        ] {
            report.set(key, Json::single(&band.shock, by_column(table)));
        }
        figures::add_band(&mut report, band);
    }
    report
}
