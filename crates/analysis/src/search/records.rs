//! The pieces of a search's work, and their form on disk.

use infoset_model::Uncounted;
use serde_json::{Value, json};

use super::Subset;
use super::store::Record;

/// Subsets that give the same economy.
pub(super) struct Merged {
    /// The smallest first.
    pub members: Vec<Subset>,
    pub is_full_information: bool,
    /// Empty if none was found.
    pub mode: Vec<f64>,
    /// Or why no mode was found.
    pub laplace: std::result::Result<f64, String>,
}

/// A subset's log-likelihood at each point and what it leaves out, or why it has none anywhere.
pub(super) type Probe = std::result::Result<(Vec<Option<f64>>, Uncounted), String>;

pub(super) fn list<T>(json: &Value, item: impl Fn(&Value) -> Option<T>) -> Option<Vec<T>> {
    json.as_array()?.iter().map(item).collect()
}

pub(super) fn count(json: &Value) -> Option<usize> {
    json.as_u64()?.try_into().ok()
}

fn failure(json: &Value) -> Option<String> {
    json["failure"].as_str().map(str::to_owned)
}

impl Record for Probe {
    fn to_json(&self) -> Value {
        match self {
            Ok((heights, counts)) => {
                json!({"log_likelihoods": heights, "diffuse": counts.diffuse, "redundant": counts.redundant})
            }
            Err(cause) => json!({"failure": cause}),
        }
    }

    fn from_json(json: &Value) -> Option<Self> {
        failure(json).map(Err).or_else(|| {
            let (diffuse, redundant) = (count(&json["diffuse"])?, count(&json["redundant"])?);
            let heights = list(&json["log_likelihoods"], |height| Some(height.as_f64()))?;
            Some(Ok((heights, Uncounted { diffuse, redundant })))
        })
    }
}

impl Record for Vec<Merged> {
    fn to_json(&self) -> Value {
        Value::from_iter(self.iter().map(|one| {
            json!({
                "members": one.members,
                "full_information": one.is_full_information,
                "mode": one.mode,
                "laplace": one.laplace.as_ref().ok(),
                "failure": one.laplace.as_ref().err(),
            })
        }))
    }

    fn from_json(json: &Value) -> Option<Self> {
        list(json, |one| {
            Some(Merged {
                members: list(&one["members"], count).filter(|members| !members.is_empty())?,
                is_full_information: one["full_information"].as_bool()?,
                mode: list(&one["mode"], Value::as_f64)?,
                laplace: failure(one).map(Err).or(one["laplace"].as_f64().map(Ok))?,
            })
        })
    }
}
