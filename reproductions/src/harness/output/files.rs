//! The files in a result's folder.

use serde_json::{Map, Value, json};

use super::number;
use crate::harness::claim::Relation;
use crate::harness::parameter::Kind;
use crate::harness::release::VERSION;
use crate::harness::{Claim, Outcome, Result, Table};

/// The name and contents of every file.
pub(crate) fn render(outcome: &Outcome) -> Result<Vec<(String, Vec<u8>)>> {
    let mut files = Vec::new();
    for (name, figure) in outcome.figures() {
        files.push((format!("{name}.svg"), figure.to_svg()?.into_bytes()));
        files.push((format!("{name}.pdf"), figure.to_pdf()?));
        files.push((format!("{name}.csv"), figure.to_csv()?.into_bytes()));
    }
    for (name, table) in outcome.tables() {
        files.push((format!("{name}.csv"), csv(table).into_bytes()));
    }
    files.push(("claims.json".to_owned(), claims_json(outcome).into_bytes()));
    Ok(files)
}

fn csv(table: &Table) -> String {
    let quote = |cell: &String| {
        if cell.contains([',', '"', '\n', '\r']) {
            format!("\"{}\"", cell.replace('"', "\"\""))
        } else {
            cell.clone()
        }
    };
    (table.text(number::exact).iter())
        .map(|row| row.iter().map(quote).collect::<Vec<_>>().join(",") + "\n")
        .collect()
}

pub(crate) fn claims_json(outcome: &Outcome) -> String {
    let Outcome {
        reproduction,
        inputs,
        report,
    } = outcome;
    let parameters: Map<String, Value> = (inputs.values.iter())
        .map(|&(parameter, value)| {
            let value = match parameter.kind {
                Kind::Real => json!(value),
                Kind::Count => json!(value as u64),
            };
            (parameter.name.to_owned(), value)
        })
        .collect();
    let mut file = json!({
        "format": 1,
        "version": VERSION,
        "id": reproduction.id,
        "source": reproduction.reference(),
        "parameters": parameters,
        "seed": inputs.seed(),
    });
    if let Some(sample) = &inputs.sample {
        file["data"] = json!({"file": sample.file, "sha256": sample.sha256});
    }
    file["claims"] = report.claims.iter().map(claim_json).collect();
    format!("{file:#}\n")
}

/// An inequality has its bound as `expected`. A number that is not finite becomes `null`.
fn claim_json(claim: &Claim) -> Value {
    let (tolerance, relation) = match claim.check.relation {
        Relation::Within(tolerance) => (tolerance, None),
        Relation::Above => (0.0, Some("above")),
        Relation::Below => (0.0, Some("below")),
    };
    let mut entry = json!({
        "name": claim.name,
        "statement": claim.statement,
        "oracle": claim.oracle,
        "expected": claim.check.expected,
        "computed": claim.check.computed,
        "tolerance": tolerance,
        "holds": claim.holds(),
    });
    if let Some(relation) = relation {
        entry["relation"] = relation.into();
    }
    if claim.rough {
        entry["rough"] = true.into();
    }
    if let Some(erratum) = claim.erratum {
        entry["erratum"] = erratum.into();
    }
    entry
}
