//! Plain text for the terminal.

use super::{Ending, comparison, number};
use crate::harness::{Claim, Outcome, Reproduction};

const WIDTH: usize = 88;

/// What `--help` says about a result.
pub(crate) fn about(reproduction: &Reproduction) -> String {
    format!(
        "{}\n{}\n\n{}",
        reproduction.title,
        reproduction.reference(),
        wrap(reproduction.statement)
    )
}

/// What `--set` and `--data` can change.
pub(crate) fn inputs(reproduction: &Reproduction) -> String {
    let mut text = parameters(reproduction);
    if let Some(data) = reproduction.data {
        let needs = format!("Data: {}. The default is {}.", data.needs(), data.file);
        text += &format!("\n\n{}", wrap(&needs));
    }
    text
}

/// The parameters with their defaults and ranges.
fn parameters(reproduction: &Reproduction) -> String {
    if reproduction.parameters.is_empty() {
        return "This result has no parameters.".to_owned();
    }
    let rows = reproduction.parameters.iter().map(|parameter| {
        vec![
            format!(
                "  {} = {}",
                parameter.name,
                number::exact(parameter.default)
            ),
            format!("{} ({})", parameter.meaning, parameter.allowed()),
        ]
    });
    format!("Parameters:\n{}", align(rows.collect()))
}

/// One line per result.
pub(crate) fn list(catalogue: &[Reproduction]) -> String {
    let rows = catalogue.iter().map(|result| {
        vec![
            result.id.to_owned(),
            format!("{} [{}]", result.title, result.reference()),
        ]
    });
    align(rows.collect())
}

/// The small tables, claims and notes of one result.
pub(crate) fn report(outcome: &Outcome) -> String {
    let Outcome {
        reproduction,
        inputs,
        report,
    } = outcome;
    let title = inputs.title(reproduction);
    let mut blocks = vec![format!("{title}\n{}", reproduction.reference())];
    for (_, table) in report.tables.iter().filter(|(_, table)| table.is_small()) {
        blocks.push(format!(
            "{}\n{}",
            wrap(&table.caption),
            align(table.text(number::brief))
        ));
    }
    let mut rows = vec![
        ["claim", "expected", "computed", "verdict"]
            .map(String::from)
            .to_vec(),
    ];
    rows.extend(report.claims.iter().map(claim_row));
    blocks.push(align(rows));
    for claim in report.claims.iter().filter(|claim| !claim.holds()) {
        blocks.push(wrap(&format!("{} fails: {}", claim.name, claim.statement)));
    }
    blocks.extend(report.notes.iter().map(|note| wrap(note)));
    blocks.join("\n\n")
}

/// The claims of every result, and their count.
pub(crate) fn summary(endings: &[Ending]) -> String {
    let header = ["result", "claim", "expected", "computed", "verdict"];
    let mut rows = vec![header.map(String::from).to_vec()];
    let (mut claims, mut held, mut errors) = (0, 0, 0);
    for (reproduction, report) in endings {
        let id = reproduction.id;
        let Ok(report) = report else {
            errors += 1;
            rows.push([id, "", "", "", "ERROR"].map(String::from).to_vec());
            continue;
        };
        for claim in &report.claims {
            claims += 1;
            held += usize::from(claim.holds());
            rows.push([vec![id.to_owned()], claim_row(claim)].concat());
        }
    }
    let mut text = format!("{}\n\n{held} of {claims} claims hold.", align(rows));
    if errors > 0 {
        text += &format!(" {errors} of {} results ended in an error.", endings.len());
    }
    text
}

fn claim_row(claim: &Claim) -> Vec<String> {
    std::iter::once(claim.name.clone())
        .chain(comparison(claim))
        .collect()
}

/// Pads rows of equal length into columns.
fn align(rows: Vec<Vec<String>>) -> String {
    let mut widths = vec![0; rows.first().map_or(0, Vec::len)];
    for row in &rows {
        for (widest, cell) in widths.iter_mut().zip(row) {
            *widest = width(cell).max(*widest);
        }
    }
    let line = |row: &Vec<String>| {
        let padded: String = (row.iter().zip(&widths))
            .map(|(cell, widest)| cell.clone() + &" ".repeat(widest + 2 - width(cell)))
            .collect();
        padded.trim_end().to_owned()
    };
    rows.iter().map(line).collect::<Vec<_>>().join("\n")
}

fn wrap(text: &str) -> String {
    let mut lines: Vec<String> = Vec::new();
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if width(line) + 1 + width(word) <= WIDTH => line.extend([" ", word]),
            _ => lines.push(word.to_owned()),
        }
    }
    lines.join("\n")
}

/// Columns on screen. Combining accents, as in β̃, take none.
fn width(text: &str) -> usize {
    text.chars()
        .filter(|c| !('\u{300}'..='\u{36f}').contains(c))
        .count()
}
